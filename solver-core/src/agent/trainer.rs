//! Training, one episode at a time.

use fastrand::Rng;

use super::environment::PaperEpisode;
use super::learner::{Hyperparameters, Learner};
use super::network::random_layers;
use super::weights::Weights;
use crate::duties::generate_trips;
use crate::formats::{Fault, InputError, ReadOptions};
use crate::generation::FEATURES;
use crate::instance::{Instance, Kind, with_problem};
use crate::pricing::Pruning;
use crate::routing::{Layout, generate_customers};

/// Exploration falls from the first value to the second over this share of the episodes.
const EXPLORATION: (f64, f64, f64) = (0.9, 0.05, 0.6);

/// The settings of a training.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainingOptions {
    /// How many instances are solved.
    pub episodes: usize,
    /// The same seed and instances give the same weights.
    pub seed: u64,
    /// The instances to draw from. If there are none, they are generated in the paper's sizes.
    pub instances: Vec<Instance>,
}

impl Default for TrainingOptions {
    fn default() -> Self {
        Self { episodes: 400, seed: 1, instances: Vec::new() }
    }
}

/// What happened in one episode.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Episode {
    /// The sum of its rewards.
    pub reward: f32,
    /// The mean loss of its gradient steps.
    pub loss: f32,
    /// The probability of a random action.
    pub exploration: f64,
    /// How often each of [`Pruning::ALL`] was picked.
    pub actions: Vec<usize>,
}

/// Trains a Q-network by Double DQN. Each item of the iterator is one episode.
pub struct Trainer {
    kind: Kind,
    options: TrainingOptions,
    learner: Learner,
    played: usize,
    random: Rng,
}

impl Trainer {
    /// Starts from random weights. It fails if an instance is of another kind, or is empty.
    pub fn new(kind: Kind, options: TrainingOptions) -> Result<Self, InputError> {
        if let Some(at) = options.instances.iter().position(|instance| instance.kind() != kind || instance.size() == 0)
        {
            return Err(Fault::general(
                format!("instance {} is empty, or is not one of {kind:?}", at + 1).to_lowercase(),
            )
            .into());
        }
        let mut random = Rng::with_seed(options.seed);
        let layers = random_layers(FEATURES, Pruning::ALL.len(), &mut random);
        let learner = Learner::new(&layers, Hyperparameters::PAPER, random.fork());
        Ok(Self { kind, options, learner, played: 0, random })
    }

    /// The network as it is now. `origin` is stored with it, to say how it was made.
    pub fn weights(&self, origin: &str) -> Weights {
        Weights::new(self.kind, origin.to_owned(), self.learner.layers())
    }

    fn draw_instance(&mut self) -> Option<Instance> {
        let random = &mut self.random;
        if let Some(instance) = random.choice(&self.options.instances) {
            return Some(instance.clone());
        }
        let text = match self.kind {
            Kind::Routing => {
                let layout = random.choice([Layout::Clustered, Layout::Random, Layout::Mixed])?;
                generate_customers(random.usize(25..=35), layout, false, random.u64(..))
            }
            Kind::Duties => generate_trips(random.usize(50..=60), random.u64(..)),
        };
        Instance::read(text.as_bytes(), &ReadOptions::default()).ok()
    }
}

impl Iterator for Trainer {
    type Item = Episode;

    fn next(&mut self) -> Option<Episode> {
        if self.played == self.options.episodes {
            return None;
        }
        let (first, last, share) = EXPLORATION;
        let exploration =
            first + (last - first) * (self.played as f64 / (share * self.options.episodes as f64)).min(1.0);
        let (instance, seed) = (self.draw_instance()?, self.random.u64(..));
        let tally = with_problem!(instance, problem => {
            self.learner.play(&mut PaperEpisode::new(problem, instance.ledger(Box::new(|| 0.0)), seed), exploration)
        });
        self.played += 1;
        let loss = tally.loss / tally.actions.iter().sum::<usize>() as f32;
        Some(Episode { reward: tally.reward, loss, exploration, actions: tally.actions })
    }
}
