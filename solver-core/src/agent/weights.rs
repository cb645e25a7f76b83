//! The file format of trained weights, and the sets that are built in.

use serde::{Deserialize, Serialize};

use super::network::Layer;
use crate::formats::{Fault, InputError};
use crate::generation::FEATURES;
use crate::instance::Kind;
use crate::pricing::Pruning;

const FORMAT_VERSION: u32 = 1;

/// A trained Q-network for one of the problems.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Weights(Stored);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Stored {
    weights_version: u32,
    problem: Kind,
    /// How they were made.
    origin: String,
    layers: Vec<Layer>,
}

#[derive(Deserialize)]
struct Version {
    weights_version: u32,
}

impl Weights {
    pub(super) fn new(problem: Kind, origin: String, layers: Vec<Layer>) -> Self {
        Self(Stored { weights_version: FORMAT_VERSION, problem, origin, layers })
    }

    pub(crate) fn shipped(kind: Kind) -> Self {
        let bytes: &[u8] = match kind {
            Kind::Routing => include_bytes!("../../weights/routing.json"),
            Kind::Duties => include_bytes!("../../weights/duties.json"),
        };
        Self::read(bytes).expect("a test reads the shipped weights")
    }

    /// Reads what [`Weights::to_json`] wrote.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        let Version { weights_version } = serde_json::from_slice(bytes)?;
        if weights_version != FORMAT_VERSION {
            let cause = format!("these weights have format version {weights_version}, and need a newer Colgen Lab");
            return Err(Fault::general(cause).into());
        }
        Ok(serde_json::from_slice(bytes)?)
    }

    /// The weights as a versioned JSON file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("numbers and strings can always be written") + "\n"
    }

    pub(crate) fn layers(&self) -> &[Layer] {
        &self.0.layers
    }

    pub(crate) fn expect_kind(&self, kind: Kind) -> Result<(), Fault> {
        let cause =
            || format!("the weights are for {:?}, and the instance is one of {kind:?}", self.0.problem).to_lowercase();
        if self.0.problem == kind { Ok(()) } else { Err(Fault::general(cause())) }
    }
}

impl TryFrom<Stored> for Weights {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        let mut width = FEATURES;
        for (number, layer) in (1..).zip(&stored.layers) {
            if layer.biases.is_empty() || layer.weights.len() != width * layer.biases.len() {
                return Err(format!("layer {number} does not take {width} inputs"));
            }
            if !layer.weights.iter().chain(&layer.biases).all(|value| value.is_finite()) {
                return Err(format!("layer {number} holds a number that is too large"));
            }
            width = layer.biases.len();
        }
        if width != Pruning::ALL.len() {
            return Err(format!("the network has {width} outputs, and there are {} prunings", Pruning::ALL.len()));
        }
        Ok(Self(stored))
    }
}

impl From<Weights> for Stored {
    fn from(weights: Weights) -> Self {
        weights.0
    }
}
