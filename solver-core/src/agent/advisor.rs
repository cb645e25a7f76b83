//! The Q-network at work in a run: it answers the run's questions, and remembers the latest.

use std::cell::LazyCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::device::{Device, DeviceError};
use super::network::QNetwork;
use super::weights::Weights;
use crate::generation::{Mailbox, Observation};
use crate::instance::Kind;
use crate::pace::finish;
use crate::run::Method;

/// The state at the latest choice, and what the Q-network made of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decision {
    /// Each feature of the state in plain words, with its value.
    pub features: Vec<(String, f32)>,
    /// Each action with its Q-value; `None` for one that had just failed, and could not be picked.
    pub actions: Vec<(String, Option<f32>)>,
    /// The place in `actions` of the one that was picked.
    pub picked: usize,
}

pub struct Advisor {
    /// The shipped weights are parsed on first use, which under the rule may never come.
    weights: LazyCell<Weights, Box<dyn FnOnce() -> Weights>>,
    pub mailbox: Rc<Mailbox>,
    network: Option<(Device, QNetwork)>,
    latest: Option<(Observation, Vec<f32>)>,
}

impl Advisor {
    pub fn new(weights: Box<dyn FnOnce() -> Weights>) -> Self {
        Self { weights: LazyCell::new(weights), mailbox: Rc::default(), network: None, latest: None }
    }

    /// Answers the question in the mailbox, if there is one. After an error it stays there.
    pub async fn answer(&mut self, device: &Device) -> Result<(), DeviceError> {
        let Some(observation) = self.mailbox.question.take() else { return Ok(()) };
        self.network.take_if(|(used, _)| used != device);
        let (_, network) =
            self.network.get_or_insert_with(|| (device.clone(), QNetwork::new(self.weights.layers(), &device.0)));
        let values = network.values(&observation.features).await;
        let values = values.inspect_err(|_| self.mailbox.question.set(Some(observation.clone())))?;
        self.mailbox.answer.set(Some(observation.best(&values)));
        self.latest = Some((observation, values));
        Ok(())
    }

    pub fn decision(&self) -> Option<Decision> {
        if let Some((observation, picked)) = &*self.mailbox.overheard.borrow() {
            let network = QNetwork::new(self.weights.layers(), &Device::cpu().0);
            return Some(self.explain(observation, &finish(network.values(&observation.features)).ok()?, *picked));
        }
        self.latest.as_ref().map(|(observation, values)| self.explain(observation, values, observation.best(values)))
    }

    fn explain(&self, observation: &Observation, values: &[f32], picked: usize) -> Decision {
        let repertoire = self.weights.repertoire();
        let plain = observation.features.iter().map(|feature| feature.sinh());
        let open = values.iter().zip(&observation.allowed).map(|(&value, allowed)| allowed.then_some(value));
        Decision {
            features: repertoire.features(self.weights.problem()).into_iter().zip(plain).collect(),
            actions: repertoire.actions().into_iter().zip(open).collect(),
            picked,
        }
    }
}

/// The shipped network of the paper's method, on the CPU.
pub struct Opinion(QNetwork);

impl Opinion {
    pub fn new(kind: Kind) -> Self {
        Self(QNetwork::new(Weights::shipped(kind, Method::Paper).layers(), &Device::cpu().0))
    }

    /// The action that it would pick, and the Q-value of each.
    pub fn of(&self, observation: &Observation) -> (usize, Vec<f32>) {
        let values = finish(self.0.values(&observation.features)).expect("the CPU does not fail");
        (observation.best(&values), values)
    }
}
