//! Training, one instance at a time: first the duals and the arcs from solved instances, and then the Q-network by episodes.

use base::{MILLISECOND, PortableRng, Task, Work};
use branch_and_price::{Column, View};
use fastrand::Rng;
use model::{Fault, InputError, Instance, Kind};
use solve::{ActionSet, Episode, Layer, Method, Part, Problem, Weights};

use crate::device::{Device, DeviceError};
use crate::examples::{SupervisedLearner, first_plan};
use crate::fast_episode::FastEpisode;
use crate::held_episode::HeldEpisode;
use crate::instances;
use crate::learner::{Hyperparameters, Learner, Tally};
use crate::meter::PATIENCE;
use crate::network::{HIDDEN, random_layers};
use crate::paper_episode::PaperEpisode;

/// Exploration falls to its last value over this share of the episodes, and the learning rate falls
/// to a tenth over the rest.
const EXPLORING_SHARE: f64 = 0.6;
const LAST_EXPLORATION: f64 = 0.05;
/// Weights that are already good are explored from with care.
const FINE_TUNING_EXPLORATION: f64 = 0.2;
/// The episodes on each instance, where work is rewarded. They share one run that sets its unit.
const VISITS: usize = 3;
/// The most work for that run. A generated instance that takes more is passed over.
const MOST_ON_GENERATED: Work = 600 * MILLISECOND;
const MOST_ON_GIVEN: Work = 5_000 * MILLISECOND;
/// New formats round weights to this many steps a unit, which halves a file and changes no choice that matters.
const PRECISION: f32 = 1e4;

type Played = Result<Option<Episode>, DeviceError>;

pub(crate) fn hidden_layers(part: Part) -> &'static [usize] {
    match part {
        Part::QValues => &HIDDEN,
        Part::Duals => &[32, 32],
        Part::Arcs => &[16, 16],
    }
}

/// The first exploration from random weights, and the learner's settings.
fn recipe(action_set: ActionSet) -> (f64, Hyperparameters) {
    // At the paper's discount of 0.95 the agent hurries to the final reward, and leaves too few columns.
    let printed = Hyperparameters {
        discount: 0.99,
        lookahead: 1,
        learning_rate: 5e-4,
        updates: 0.25,
        target_period: 250,
        rollouts: 0.0,
    };
    let by_work = Hyperparameters { discount: 1.0, lookahead: 3, target_period: 200, ..printed };
    match action_set {
        ActionSet::Prunings => (0.9, printed),
        ActionSet::HeldPrunings => (0.5, Hyperparameters { lookahead: 8, updates: 1.0, rollouts: 0.01, ..by_work }),
        ActionSet::Tactics(_) => (0.3, Hyperparameters { updates: 2.0, rollouts: 0.1, ..by_work }),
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
    /// For [`Method::Root`], how many instances the duals and the arcs' scores are learned from, before the episodes. By
    /// default it is each given instance, or a generated one for each episode.
    pub examples: Option<usize>,
    /// For [`Method::Paper`], whether the reward is minus the counted work, in place of the paper's.
    pub rewards_work: bool,
    /// Whether new models of the duals and arcs have no hidden layers.
    pub is_linear: bool,
}

impl Default for TrainingOptions {
    fn default() -> Self {
        let (instances, start, examples, rewards_work, is_linear) = Default::default();
        Self { episodes: 400, seed: 1, method: Method::Paper, instances, start, examples, rewards_work, is_linear }
    }
}

/// Each item is one episode on the CPU.
impl Iterator for Trainer {
    type Item = Episode;

    fn next(&mut self) -> Option<Episode> {
        base::finish(self.next_on(&Device::cpu())).expect("the CPU does not fail")
    }
}

impl Trainer {
    /// [`Trainer::learn_example_on`] the CPU.
    pub fn learn_example(&mut self) {
        base::finish(self.learn_example_on(&Device::cpu())).expect("the CPU does not fail");
    }
}

/// An instance that episodes are played on, with its first plan and its unit of work.
struct Visit {
    instance: Instance,
    plan: Vec<Column>,
    unit: Work,
}

pub struct Trainer {
    kind: Kind,
    action_set: ActionSet,
    options: TrainingOptions,
    /// Of each [`Part`], as the latest instance left them.
    layers: [Vec<Layer>; 3],
    supervised: Option<SupervisedLearner>,
    /// The instances that are yet to be learned from.
    examples_left: usize,
    learner: Option<(Device, Learner)>,
    visit: Option<Visit>,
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
        options.instances.iter().try_for_each(Problem::expect_one_piece)?;
        let (mut random, mut action_set) =
            (Rng::with_seed(options.seed), ActionSet::of(options.method, options.rewards_work));
        let layers = match &options.start {
            Some(weights) => {
                weights.expect_kind(kind)?;
                weights.expect_method(options.method)?;
                if options.rewards_work && weights.action_set() == ActionSet::Prunings {
                    return Err(
                        Fault::general("the weights were trained on the paper's reward, and not on work").into()
                    );
                }
                action_set = weights.action_set();
                Part::ALL.map(|part| weights.layers(part).to_vec())
            }
            None => Part::ALL.map(|part| match part {
                Part::Duals | Part::Arcs if action_set != ActionSet::Tactics(View::Free) => Vec::new(),
                Part::Duals | Part::Arcs if options.is_linear => {
                    random_layers(part.shape(action_set), &[], &mut random)
                }
                _ => random_layers(part.shape(action_set), hidden_layers(part), &mut random),
            }),
        };
        if options.examples.is_some_and(|count| count > 0) && layers.iter().any(Vec::is_empty) {
            return Err(
                Fault::general("examples teach duals and arcs, and these weights have no networks for them").into()
            );
        }
        let usual = if options.instances.is_empty() { options.episodes } else { options.instances.len() };
        let examples_left = if layers.iter().any(Vec::is_empty) { 0 } else { options.examples.unwrap_or(usual) };
        let supervised = (examples_left > 0).then(|| SupervisedLearner::new(options.start.is_some(), random.fork()));
        Ok(Self {
            kind,
            action_set,
            options,
            layers,
            supervised,
            examples_left,
            learner: None,
            visit: None,
            played: 0,
            random,
        })
    }

    /// The networks as they are now. `origin` is stored with them, to say how they were made.
    pub fn weights(&self, origin: &str) -> Weights {
        let mut parts = self.layers.clone();
        if self.action_set != ActionSet::Prunings {
            let numbers =
                parts.iter_mut().flatten().flat_map(|layer| layer.weights.iter_mut().chain(&mut layer.biases));
            numbers.for_each(|number| *number = (*number * PRECISION).round() / PRECISION);
        }
        Weights::new(self.kind, self.action_set, origin.to_owned(), parts)
    }

    pub fn examples_left(&self) -> usize {
        self.examples_left
    }

    /// Learns the duals and arcs of one more instance, if any is left.
    pub fn learn_example_on<'a>(&'a mut self, device: &'a Device) -> Task<'a, Result<(), DeviceError>> {
        Box::pin(async move {
            let Some(mut supervised) = self.supervised.take() else { return Ok(()) };
            let given = self
                .examples_left
                .checked_rem(self.options.instances.len())
                .map(|at| self.options.instances[at].clone());
            let problem = Problem::new(&given.unwrap_or_else(|| instances::varied(self.kind, &mut self.random)));
            let outcome = supervised.learn_from(&problem, self.examples_left == 1, &mut self.layers[1..], device).await;
            self.examples_left -= usize::from(outcome.is_ok());
            self.supervised = (self.examples_left > 0).then_some(supervised);
            outcome
        })
    }

    /// Plays the next episode on `device`; `None` after the last. A change of device keeps the
    /// network, and forgets the stored experience.
    pub fn next_on<'a>(&'a mut self, device: &'a Device) -> Task<'a, Played> {
        Box::pin(self.play(device))
    }

    async fn play(&mut self, device: &Device) -> Played {
        while self.examples_left > 0 {
            self.learn_example_on(device).await?;
        }
        if self.played == self.options.episodes {
            return Ok(None);
        }
        let (first, mut settings) = recipe(self.action_set);
        let first = if self.options.start.is_some() { FINE_TUNING_EXPLORATION } else { first };
        let progress = self.played as f64 / self.options.episodes as f64;
        let exploration = first + (LAST_EXPLORATION - first) * (progress / EXPLORING_SHARE).min(1.0);
        settings.learning_rate *= ((1.0 - progress) / (1.0 - EXPLORING_SHARE)).clamp(0.1, 1.0);

        let mut learner = match self.learner.take() {
            Some((used, learner)) if used == *device => learner,
            _ => Learner::new(&self.layers[0], settings, device, self.random.fork()),
        };
        learner.settings = settings;
        let (tally, cost) = match self.action_set {
            ActionSet::Prunings => self.play_paper(&mut learner, exploration).await?,
            _ => (self.play_for_work(&mut learner, exploration, device).await?, None),
        };
        self.layers[0] = learner.network().to_layers().await?;
        (self.learner, self.played) = (Some((device.clone(), learner)), self.played + 1);
        let loss = tally.losses.iter().fold(0.0, |sum, loss| sum + loss) / tally.losses.len().max(1) as f32;
        let mut episode = Episode::default();
        (episode.reward, episode.loss, episode.exploration) = (tally.reward, loss, exploration);
        (episode.actions, episode.cost) = (tally.actions, cost);
        Ok(Some(episode))
    }

    async fn play_paper(
        &mut self,
        learner: &mut Learner,
        exploration: f64,
    ) -> Result<(Tally, Option<f64>), DeviceError> {
        let (instance, seed) = (self.draw_instance().without_fleet_limit(), self.random.u64(..));
        let mut episode = PaperEpisode::new(&Problem::new(&instance), seed);
        let tally = learner.play(&mut episode, exploration).await?;
        Ok((tally, episode.incumbent.best_cost().map(|cost| instance.units(cost.0 as f64))))
    }

    async fn play_for_work(
        &mut self,
        learner: &mut Learner,
        exploration: f64,
        device: &Device,
    ) -> Result<Tally, DeviceError> {
        let visit = match self.visit.take() {
            Some(visit) if !self.played.is_multiple_of(VISITS) => visit,
            _ => self.measure_next_instance(learner, device).await?,
        };
        let (problem, seed) = (Problem::new(&visit.instance), self.random.u64(..));
        let tally = match self.action_set {
            ActionSet::Tactics(view) => {
                let episode =
                    FastEpisode::new((&problem, &visit.plan), (view, &self.layers[1..]), (seed, visit.unit), device);
                learner.play(&mut episode.await?, exploration).await?
            }
            _ => learner.play(&mut HeldEpisode::new(&problem, seed, visit.unit), exploration).await?,
        };
        self.visit = Some(visit);
        Ok(tally)
    }

    async fn measure_next_instance(&mut self, learner: &mut Learner, device: &Device) -> Result<Visit, DeviceError> {
        let is_given = !self.options.instances.is_empty();
        let unit = if is_given { MOST_ON_GIVEN } else { MOST_ON_GENERATED } / PATIENCE;
        loop {
            let (mut instance, seed, mut plan) = (self.draw_instance(), self.random.u64(..), Vec::new());
            let work = if let ActionSet::Tactics(view) = self.action_set {
                let problem = Problem::new(&instance);
                plan = first_plan(&problem, seed);
                let episode =
                    FastEpisode::new((&problem, &plan), (view, &self.layers[1..]), (seed, unit), device).await?;
                episode.measure_rule().map(|(work, mut steps)| {
                    learner.remember(&mut steps);
                    work
                })
            } else {
                instance = instance.without_fleet_limit();
                HeldEpisode::new(&Problem::new(&instance), seed, 2 * unit).work_without_pruning()
            };
            if let Some(unit) = work.or(is_given.then_some(MOST_ON_GIVEN)) {
                return Ok(Visit { instance, plan, unit });
            }
        }
    }

    fn draw_instance(&mut self) -> Instance {
        match (self.random.pick(&self.options.instances), self.action_set) {
            (Some(instance), _) => instance.clone(),
            (_, ActionSet::Prunings) if self.kind == Kind::Routing => {
                instances::as_in_the_paper(self.kind, 25..=35, &mut self.random)
            }
            (_, ActionSet::Prunings) => instances::as_in_the_paper(self.kind, 50..=60, &mut self.random),
            (_, ActionSet::HeldPrunings) => instances::as_in_the_paper(self.kind, 50..=100, &mut self.random),
            (_, ActionSet::Tactics(_)) => instances::varied(self.kind, &mut self.random),
        }
    }
}
