//! A fixed exercise for a device, to time it and to see that it computes what the CPU does.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::device::{Device, DeviceError};
use super::learner::{BATCH, Hyperparameters, Learner};
use super::network::random_layers;
use super::repertoire::Repertoire;
use super::replay::Transition;
use crate::generation::Observation;

/// Training steps that are timed, after a first that compiles the kernels.
const STEPS: usize = 5;
/// Decisions are repeated for this long, or this often, since a browser's clock is coarse.
const DECISIONS: (f64, usize) = (0.05, 500);
/// Rounding stays far below this, and one gradient step moves a weight by ten times as much.
const TOLERANCE: f32 = 1e-4;
const SETTINGS: Hyperparameters =
    Hyperparameters { discount: 0.9, lookahead: 1, learning_rate: 1e-3, updates: 1.0, target_period: 3 };

/// How a device did on a fixed series of decisions and training steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The time for the Q-values of one state.
    pub decision_seconds: f64,
    /// The time for one step of Double DQN.
    pub training_seconds: f64,
    values: Vec<f32>,
    weights: Vec<f32>,
}

impl Trial {
    /// Runs the series. `clock` gives seconds from any fixed moment.
    pub async fn run(device: &Device, clock: &dyn Fn() -> f64) -> Result<Self, DeviceError> {
        Self::with_settings(device, SETTINGS, clock).await
    }

    async fn with_settings(
        device: &Device,
        settings: Hyperparameters,
        clock: &dyn Fn() -> f64,
    ) -> Result<Self, DeviceError> {
        let (random, (inputs, actions)) = (&mut Rng::with_seed(1), Repertoire::Tactics.shape());
        let mut learner = Learner::new(&random_layers((inputs, actions), random), settings, device, random.fork());
        let state = |random: &mut Rng| (0..inputs).map(|_| 2.0 * random.f32() - 1.0).collect::<Vec<_>>();
        for number in 0..BATCH {
            let allowed = (0..actions).map(|action| action != number % actions).collect();
            let next = Some(Observation { features: state(random), allowed }).filter(|_| number % 8 > 0);
            learner.replay.push(Transition {
                state: state(random),
                action: number % actions,
                reward: random.f32(),
                next,
            });
        }

        let (mut values, mut training_seconds) = (Vec::new(), 0.0);
        for step in 0..=STEPS {
            let began = clock();
            learner.learn().await?;
            training_seconds += if step > 0 { (clock() - began) / STEPS as f64 } else { 0.0 };
            values.extend(learner.network().values(&state(random)).await?);
        }
        let (network, state, began, mut decisions) = (learner.network(), state(random), clock(), 0);
        while decisions == 0 || (clock() - began < DECISIONS.0 && decisions < DECISIONS.1) {
            network.values(&state).await?;
            decisions += 1;
        }
        let decision_seconds = (clock() - began) / decisions as f64;
        let layers = learner.network().to_layers().await?;
        let weights = layers.into_iter().flat_map(|layer| [layer.weights, layer.biases]).flatten().collect();
        Ok(Self { decision_seconds, training_seconds, values, weights })
    }

    /// The largest difference from another trial, in a Q-value or in a trained weight.
    pub fn difference(&self, other: &Self) -> f32 {
        let pairs = self.values.iter().zip(&other.values).chain(self.weights.iter().zip(&other.weights));
        pairs.map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap_or_default()
    }

    /// Whether the two differ by rounding alone.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.difference(other) < TOLERANCE
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pace::finish;

    #[test]
    fn a_trial_repeats_and_notices_training_that_is_slightly_wrong() {
        let trial = |settings| finish(Trial::with_settings(&Device::cpu(), settings, &|| 0.0)).unwrap();
        assert_eq!(trial(SETTINGS).difference(&trial(SETTINGS)), 0.0);
        assert!(!trial(SETTINGS).agrees_with(&trial(Hyperparameters { discount: 0.8, ..SETTINGS })));
        assert!(!trial(SETTINGS).agrees_with(&trial(Hyperparameters { learning_rate: 9e-4, ..SETTINGS })));
    }
}
