//! What the Q-network did, as plain data.

use branch_and_price::Observation;
use serde::{Deserialize, Serialize};

use super::weights::Weights;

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
    #[serde(default)]
    pub prediction: Option<Prediction>,
}

/// What the networks said before the root LP, by the ids of the stops or trips.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Prediction {
    /// In the instance's units: what the first plan suggested, and what the network made of that.
    pub duals: Vec<(String, [f64; 2])>,
    /// The arcs of the thinner network, by places in `duals`.
    pub arcs: Vec<(usize, usize)>,
    /// Once the root LP is solved, the arcs that it uses.
    pub used: Vec<(usize, usize)>,
}

impl Decision {
    pub(crate) fn new(weights: &Weights, observation: &Observation, q_values: &[f32], picked: usize) -> Self {
        let plain = observation.features.iter().map(|feature| feature.sinh());
        let open = q_values.iter().zip(&observation.allowed).map(|(&value, allowed)| allowed.then_some(value));
        Self {
            features: weights.action_set().features(weights.problem()).into_iter().zip(plain).collect(),
            actions: weights.actions().into_iter().zip(open).collect(),
            picked,
            prediction: None,
        }
    }
}

/// What happened in one episode.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Episode {
    /// The sum of its rewards.
    pub reward: f32,
    /// The mean loss of its gradient steps.
    pub loss: f32,
    /// The probability of a random action.
    pub exploration: f64,
    /// How often each of [`Weights::actions`] was picked.
    pub actions: Vec<usize>,
    /// With the paper's method, the cost of the integer master's plan, if it has one.
    pub cost: Option<f64>,
}
