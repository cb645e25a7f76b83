//! The file format of trained weights, and the sets that are built in.

use branch_and_price::{ARC_FEATURES, ITEM_FEATURES, ITEM_OUTPUTS, View};
use model::{Fault, InputError, Kind};
use serde::{Deserialize, Serialize};

use super::action_set::ActionSet;
use crate::run::Method;

const FORMAT_VERSION: u32 = 3;
/// The networks of the first release are still written as it wrote them.
const FIRST_RELEASE: u32 = 2;

/// The networks of one set of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    QValues,
    Duals,
    Arcs,
}

/// The trained networks for one of the problems, and either the paper's method or the other two.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Weights(Stored);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Stored {
    weights_version: u32,
    problem: Kind,
    /// Version 1 knew the paper's method alone.
    #[serde(default = "paper")]
    method: Method,
    /// How they were made.
    origin: String,
    layers: Vec<Layer>,
    /// Each is empty where it is not used.
    #[serde(default)]
    duals: Vec<Layer>,
    #[serde(default)]
    arcs: Vec<Layer>,
}

impl Stored {
    fn action_set(&self) -> ActionSet {
        match ActionSet::of(self.method, self.weights_version > FIRST_RELEASE) {
            ActionSet::Tactics(_) if self.weights_version <= FIRST_RELEASE => ActionSet::Tactics(View::Advised),
            action_set => action_set,
        }
    }
}

impl Part {
    pub const ALL: [Self; 3] = [Self::QValues, Self::Duals, Self::Arcs];

    /// The numbers of inputs and of outputs.
    pub fn shape(self, action_set: ActionSet) -> (usize, usize) {
        match self {
            Self::QValues => action_set.shape(),
            Self::Duals => (ITEM_FEATURES, ITEM_OUTPUTS),
            Self::Arcs => (ARC_FEATURES, 1),
        }
    }
}

/// One layer as plain numbers. `weights` holds a row of outputs for each input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub weights: Vec<f32>,
    pub biases: Vec<f32>,
}

/// By plain sums. The rows of `inputs` lie back to back, and so do those of the result.
pub(crate) fn outputs(layers: &[Layer], inputs: &[f32]) -> Vec<f32> {
    let of_row = |row: &[f32]| {
        layers.iter().enumerate().fold(row.to_vec(), |inputs, (depth, layer)| {
            let mut outputs = layer.biases.clone();
            for (&input, row) in inputs.iter().zip(layer.weights.chunks(layer.biases.len())) {
                let activation = if depth == 0 { input } else { input.max(0.0) };
                outputs.iter_mut().zip(row).for_each(|(output, weight)| *output += activation * weight);
            }
            outputs
        })
    };
    inputs.chunks(layers[0].weights.len() / layers[0].biases.len()).flat_map(of_row).collect()
}

fn paper() -> Method {
    Method::Paper
}

#[derive(Deserialize)]
struct Version {
    weights_version: Option<u32>,
}

impl Weights {
    pub fn new(problem: Kind, action_set: ActionSet, origin: String, [layers, duals, arcs]: [Vec<Layer>; 3]) -> Self {
        let is_released = matches!(action_set, ActionSet::Prunings | ActionSet::Tactics(View::Advised));
        let weights_version = if is_released { FIRST_RELEASE } else { FORMAT_VERSION };
        Self(Stored { weights_version, problem, method: action_set.method(), origin, layers, duals, arcs })
    }

    /// The weights that are built in.
    pub fn shipped(kind: Kind, method: Method) -> Self {
        match (kind, method) {
            (Kind::Routing, Method::Paper) => Self::built_in(include_bytes!("../../weights/routing-paper.json")),
            (_, Method::Paper) => Self::built_in(include_bytes!("../../weights/duties-paper.json")),
            _ => Self::shipped_for_tactics(kind),
        }
    }

    pub(crate) fn shipped_for_tactics(kind: Kind) -> Self {
        if kind == Kind::Routing { Self::for_tactics_on_routes() } else { Self::for_tactics_on_duties() }
    }

    pub(crate) fn for_tactics_on_routes() -> Self {
        Self::built_in(include_bytes!("../../weights/routing-root.json"))
    }

    pub(crate) fn for_tactics_on_duties() -> Self {
        Self::built_in(include_bytes!("../../weights/duties-root.json"))
    }

    /// For the paper's method, with the reward of counted work.
    pub fn shipped_for_work(kind: Kind) -> Self {
        match kind {
            Kind::Routing => Self::built_in(include_bytes!("../../weights/routing-work.json")),
            _ => Self::built_in(include_bytes!("../../weights/duties-work.json")),
        }
    }

    fn built_in(bytes: &[u8]) -> Self {
        Self::read(bytes).expect("a test reads the shipped weights")
    }

    /// Reads what [`Weights::to_json`] wrote, in this release or an earlier one.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        let text = &String::from_utf8_lossy(bytes);
        let Version { weights_version } = serde_json::from_str(text)?;
        let cause = match weights_version {
            Some(1..=FORMAT_VERSION) => return Ok(serde_json::from_str(text)?),
            None | Some(0) => "this is not a file of weights: it has no weights_version".to_owned(),
            Some(newer) => format!("these weights have format version {newer}, and need a newer Colgen Lab"),
        };
        Err(Fault::general(cause).into())
    }

    /// The problem that they were trained for.
    pub fn problem(&self) -> Kind {
        self.0.problem
    }

    /// [`Method::Paper`], or [`Method::Root`] for weights that serve it and [`Method::Full`].
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// How they were made.
    pub fn origin(&self) -> &str {
        &self.0.origin
    }

    /// The names of the actions that the network picks among.
    pub fn actions(&self) -> Vec<String> {
        self.action_set().actions()
    }

    /// The weights as a versioned JSON file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("numbers and strings can always be written") + "\n"
    }

    pub fn layers(&self, part: Part) -> &[Layer] {
        [&self.0.layers, &self.0.duals, &self.0.arcs][part as usize]
    }

    /// For a network that only looks on, which is not worth a device or the code of one.
    pub fn q_values(&self, features: &[f32]) -> Vec<f32> {
        outputs(&self.0.layers, features)
    }

    pub fn action_set(&self) -> ActionSet {
        self.0.action_set()
    }

    pub fn expect_method(&self, method: Method) -> Result<(), Fault> {
        let own = if self.0.method == Method::Paper { "the method paper" } else { "the methods root and full" };
        let cause = || format!("the weights are for {own}, and the method is {method:?}").to_lowercase();
        if (self.0.method == Method::Paper) == (method == Method::Paper) {
            Ok(())
        } else {
            Err(Fault::general(cause()))
        }
    }

    pub fn expect_kind(&self, kind: Kind) -> Result<(), Fault> {
        let cause =
            || format!("the weights are for {:?}, and the instance is one of {kind:?}", self.0.problem).to_lowercase();
        if self.0.problem == kind { Ok(()) } else { Err(Fault::general(cause())) }
    }
}

impl TryFrom<Stored> for Weights {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        let action_set = stored.action_set();
        let weights = Self::new(stored.problem, action_set, stored.origin, [stored.layers, stored.duals, stored.arcs]);
        for (part, of) in Part::ALL.into_iter().zip(["", " of the duals", " of the arcs"]) {
            let ((mut width, outputs), layers) = (part.shape(action_set), weights.layers(part));
            if part != Part::QValues && layers.is_empty() {
                continue;
            }
            if part != Part::QValues && action_set != ActionSet::Tactics(View::Free) {
                return Err(format!("only weights of version 3 for the method root can have a network{of}"));
            }
            for (number, layer) in (1..).zip(layers) {
                if layer.biases.is_empty() || layer.weights.len() != width * layer.biases.len() {
                    return Err(format!("layer {number}{of} does not take {width} inputs"));
                }
                if !layer.weights.iter().chain(&layer.biases).all(|value| value.is_finite()) {
                    return Err(format!("layer {number}{of} holds a number that is too large"));
                }
                width = layer.biases.len();
            }
            if width != outputs || layers.is_empty() {
                let wanted = if part == Part::QValues {
                    format!("there are {outputs} actions")
                } else {
                    format!("needs {outputs}")
                };
                return Err(format!("the network{of} has {width} outputs, and {wanted}"));
            }
        }
        Ok(weights)
    }
}

impl From<Weights> for Stored {
    fn from(weights: Weights) -> Self {
        weights.0
    }
}
