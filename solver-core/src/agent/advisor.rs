//! The Q-network at work in a run: it answers the run's questions, and remembers the latest.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::device::{Device, DeviceError};
use super::network::QNetwork;
use super::weights::Weights;
use crate::generation::{Mailbox, Observation};
use crate::pace::finish;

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
    weights: Weights,
    pub mailbox: Rc<Mailbox>,
    network: Option<(Device, QNetwork)>,
    latest: Option<(Observation, Vec<f32>)>,
}

impl Advisor {
    pub fn new(weights: Weights) -> Self {
        Self { weights, mailbox: Rc::default(), network: None, latest: None }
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
