//! Training, one episode at a time.

use std::pin::Pin;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::device::{Device, DeviceError};
use super::fast_episode::{Baseline, FastEpisode};
use super::learner::{Hyperparameters, Learner, Tally};
use super::network::{Layer, random_layers};
use super::paper_episode::PaperEpisode;
use super::repertoire::Repertoire;
use super::weights::Weights;
use crate::duties::generate_trips;
use crate::formats::{Fault, InputError, ReadOptions};
use crate::instance::{Instance, Kind, with_problem};
use crate::pace::{MILLISECOND, Work, finish};
use crate::routing::{Layout, generate_customers, generate_varied};
use crate::run::Method;

/// Exploration falls to its last value over this share of the episodes, and the learning rate falls
/// to a tenth over the rest.
const EXPLORING_SHARE: f64 = 0.6;
const LAST_EXPLORATION: f64 = 0.05;
/// Weights that are already good are explored from with care.
const FINE_TUNING_EXPLORATION: f64 = 0.2;
/// Episodes of the fast engine on each instance, which share one run of the rule.
const VISITS: usize = 4;
/// The most work for that run. A generated instance that takes more is passed over.
const MOST_ON_GENERATED: Work = 800 * MILLISECOND;
const MOST_ON_GIVEN: Work = 5_000 * MILLISECOND;

type Played = Result<Option<Episode>, DeviceError>;

/// The first exploration from random weights, and the learner's settings.
fn recipe(repertoire: Repertoire) -> (f64, Hyperparameters) {
    let learning_rate = 5e-4;
    match repertoire {
        // At the paper's discount of 0.95 the agent hurries to the final reward, and leaves too few columns.
        Repertoire::Prunings => {
            (0.9, Hyperparameters { discount: 0.99, lookahead: 1, learning_rate, updates: 0.25, target_period: 250 })
        }
        Repertoire::Tactics => {
            (0.3, Hyperparameters { discount: 1.0, lookahead: 3, learning_rate, updates: 4.0, target_period: 200 })
        }
    }
}

/// The settings of a training.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrainingOptions {
    /// How many instances are solved.
    pub episodes: usize,
    /// The same seed and instances give the same weights.
    pub seed: u64,
    /// The instances to draw from. If there are none, they are generated.
    pub instances: Vec<Instance>,
    /// The method to train for. [`Method::Root`] and [`Method::Full`] share their weights.
    pub method: Method,
    /// Weights to fine-tune, in place of random ones.
    pub start: Option<Weights>,
}

impl Default for TrainingOptions {
    fn default() -> Self {
        Self { episodes: 400, seed: 1, instances: Vec::new(), method: Method::Paper, start: None }
    }
}

/// What happened in one episode.
#[derive(Clone, Debug, Serialize, Deserialize)]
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

/// Trains a Q-network by Double DQN. Each item of the iterator is one episode on the CPU.
pub struct Trainer {
    kind: Kind,
    options: TrainingOptions,
    /// The network as the latest episode left it.
    layers: Vec<Layer>,
    learner: Option<(Device, Learner)>,
    visiting: Option<(Instance, Baseline)>,
    played: usize,
    random: Rng,
}

impl Trainer {
    /// It fails if an instance is empty, or if an instance or the weights are of another kind.
    pub fn new(kind: Kind, options: TrainingOptions) -> Result<Self, InputError> {
        let is_unfit = |instance: &Instance| instance.kind() != kind || instance.size() == 0;
        if let Some(at) = options.instances.iter().position(is_unfit) {
            let cause = format!("instance {} is empty, or is not one of {kind:?}", at + 1);
            return Err(Fault::general(cause.to_lowercase()).into());
        }
        let mut random = Rng::with_seed(options.seed);
        let layers = match &options.start {
            Some(weights) => {
                weights.expect_kind(kind)?;
                weights.expect_method(options.method)?;
                weights.layers().to_vec()
            }
            None => random_layers(Repertoire::of(options.method).shape(), &mut random),
        };
        Ok(Self { kind, options, layers, learner: None, visiting: None, played: 0, random })
    }

    /// The network as it is now. `origin` is stored with it, to say how it was made.
    pub fn weights(&self, origin: &str) -> Weights {
        Weights::new(self.kind, self.options.method, origin.to_owned(), self.layers.clone())
    }

    /// Plays the next episode on `device`; `None` after the last. A change of device keeps the
    /// network, and forgets the stored experience.
    pub async fn next_on(&mut self, device: &Device) -> Result<Option<Episode>, DeviceError> {
        self.boxed_episode(device).await
    }

    // Without the box, every caller would compile the engine again.
    fn boxed_episode<'a>(&'a mut self, device: &'a Device) -> Pin<Box<dyn Future<Output = Played> + 'a>> {
        Box::pin(self.play(device))
    }

    async fn play(&mut self, device: &Device) -> Played {
        if self.played == self.options.episodes {
            return Ok(None);
        }
        let repertoire = Repertoire::of(self.options.method);
        let (first, mut settings) = recipe(repertoire);
        let first = if self.options.start.is_some() { FINE_TUNING_EXPLORATION } else { first };
        let progress = self.played as f64 / self.options.episodes as f64;
        let exploration = first + (LAST_EXPLORATION - first) * (progress / EXPLORING_SHARE).min(1.0);
        settings.learning_rate *= ((1.0 - progress) / (1.0 - EXPLORING_SHARE)).clamp(0.1, 1.0);

        let mut learner = match self.learner.take() {
            Some((used, learner)) if used == *device => learner,
            _ => Learner::new(&self.layers, settings, device, self.random.fork()),
        };
        learner.settings = settings;
        let (tally, cost) = match repertoire {
            Repertoire::Prunings => self.play_paper(&mut learner, exploration).await?,
            Repertoire::Tactics => (self.play_fast(&mut learner, exploration).await?, None),
        };
        self.layers = learner.network().to_layers().await?;
        (self.learner, self.played) = (Some((device.clone(), learner)), self.played + 1);
        let loss = tally.losses.iter().fold(0.0, |sum, loss| sum + loss) / tally.losses.len().max(1) as f32;
        Ok(Some(Episode { reward: tally.reward, loss, exploration, actions: tally.actions, cost }))
    }

    async fn play_paper(
        &mut self,
        learner: &mut Learner,
        exploration: f64,
    ) -> Result<(Tally, Option<f64>), DeviceError> {
        let (instance, seed) = (self.draw_instance().without_fleet_limit(), self.random.u64(..));
        let ledger = instance.ledger(Box::new(|| 0.0));
        let tally = with_problem!(instance, problem => {
            learner.play(&mut PaperEpisode::new(problem, &ledger, seed), exploration).await?
        });
        Ok((tally, ledger.best_cost().map(|cost| instance.units(cost.0 as f64))))
    }

    async fn play_fast(&mut self, learner: &mut Learner, exploration: f64) -> Result<Tally, DeviceError> {
        let (instance, baseline) = match self.visiting.take() {
            Some(visiting) if !self.played.is_multiple_of(VISITS) => visiting,
            _ => self.measure_next_instance(learner),
        };
        let seed = self.random.u64(..);
        let tally = with_problem!(instance, problem => {
            learner.play(&mut FastEpisode::new(problem, &baseline, seed), exploration).await?
        });
        self.visiting = Some((instance, baseline));
        Ok(tally)
    }

    fn measure_next_instance(&mut self, learner: &mut Learner) -> (Instance, Baseline) {
        let is_given = !self.options.instances.is_empty();
        let most_work = if is_given { MOST_ON_GIVEN } else { MOST_ON_GENERATED };
        loop {
            let (instance, seed) = (self.draw_instance(), self.random.u64(..));
            let ledger = instance.ledger(Box::new(|| 0.0));
            let (baseline, mut steps) =
                with_problem!(instance, problem => Baseline::measure(problem, &ledger, seed, most_work));
            learner.remember(&mut steps);
            if baseline.converged || is_given {
                return (instance, baseline);
            }
        }
    }

    fn draw_instance(&mut self) -> Instance {
        let random = &mut self.random;
        if let Some(instance) = random.choice(&self.options.instances) {
            return instance.clone();
        }
        let text = match (self.kind, Repertoire::of(self.options.method)) {
            (Kind::Routing, Repertoire::Prunings) => {
                let layout = [Layout::Clustered, Layout::Random, Layout::Mixed][random.u32(..3) as usize];
                generate_customers(random.u32(25..=35) as usize, layout, false, random.u64(..))
            }
            (Kind::Duties, Repertoire::Prunings) => generate_trips(random.u32(50..=60) as usize, random.u64(..)),
            (Kind::Routing, Repertoire::Tactics) => generate_varied(random.u32(40..=130) as usize, random),
            (Kind::Duties, Repertoire::Tactics) => generate_trips(random.u32(60..=170) as usize, random.u64(..)),
        };
        Instance::read(text.as_bytes(), &ReadOptions::default()).expect("the generators write valid files")
    }
}

impl Iterator for Trainer {
    type Item = Episode;

    fn next(&mut self) -> Option<Episode> {
        finish(self.next_on(&Device::cpu())).expect("the CPU does not fail")
    }
}
