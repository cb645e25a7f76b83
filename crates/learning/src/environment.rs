//! The trainer's episodes, for learners from outside.

use std::rc::Rc;

use base::{MILLISECOND, Work, finish};
use branch_and_price::{Column, Observation, View};
use model::{Fault, InputError, Instance, Kind};
use solve::{ActionSet, Layer, Method, Part, Problem, Weights};

use crate::device::Device;
use crate::examples::first_plan;
use crate::fast_episode::FastEpisode;
use crate::learner::Playable;
use crate::meter::PATIENCE;
use crate::paper_episode::PaperEpisode;

/// The work that the rule gets to solve the root. Where it needs more, this is the unit of the reward.
const MOST_FOR_THE_RULE: Work = 10_000 * MILLISECOND;
/// The seed of the first plan, and of the rule's run that sets the unit. Both are the same in every episode.
const PREPARING_SEED: u64 = 1;

/// Column generation on one instance, in which the caller picks how each iteration prices.
pub struct Environment {
    problem: Rc<Problem>,
    /// Set for the fast engine.
    start: Option<FastStart>,
    episode: Option<Episode>,
    /// That of the episode as it stands.
    observation: Observation,
    has_ended: bool,
}

struct FastStart {
    plan: Vec<Column>,
    /// The shipped networks of the duals and of the arcs.
    predictors: [Vec<Layer>; 2],
    unit: Work,
}

enum Episode {
    Paper(Box<PaperEpisode>),
    Fast(Box<FastEpisode>),
}

/// What came of one action.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    pub reward: f32,
    /// Whether column generation is over.
    pub is_finished: bool,
    /// Whether the episode was ended before that, for its work.
    pub is_cut_off: bool,
}

impl FastStart {
    fn new(problem: &Rc<Problem>) -> Self {
        let weights = Weights::shipped(problem.instance.kind(), Method::Root);
        let predictors = [Part::Duals, Part::Arcs].map(|part| weights.layers(part).to_vec());
        let mut start =
            Self { plan: first_plan(problem, PREPARING_SEED), predictors, unit: MOST_FOR_THE_RULE / PATIENCE };
        start.unit = start.episode(problem, PREPARING_SEED).measure_rule().map_or(MOST_FOR_THE_RULE, |(work, _)| work);
        start
    }

    fn episode(&self, problem: &Problem, seed: u64) -> FastEpisode {
        let device = &Device::cpu();
        let episode =
            FastEpisode::new((problem, &self.plan), (View::Free, &self.predictors), (seed, self.unit), device);
        finish(episode).expect("the CPU does not fail")
    }
}

impl Environment {
    /// The paper's for [`Method::Paper`], and otherwise the root of the fast engine. It must be reset before its first step.
    pub fn new(instance: &Instance, method: Method) -> Result<Self, InputError> {
        if let Some(obstacle) = instance.obstacles().into_iter().next() {
            return Err(Fault::general(format!("the instance has no plan: {}", obstacle.message)).into());
        }
        if instance.size() == 0 {
            return Err(Fault::general("the instance has no stop or trip").into());
        }
        Problem::expect_one_piece(instance)?;
        let problem = Problem::new(instance);
        let start = (method != Method::Paper).then(|| FastStart::new(&problem));
        let observation = Observation { features: Vec::new(), allowed: Vec::new() };
        Ok(Self { problem, start, episode: None, observation, has_ended: false })
    }

    /// The names of the actions, and those of the features for an instance of this kind.
    pub fn names(method: Method, kind: Kind) -> [Vec<String>; 2] {
        let action_set = ActionSet::of(method, false);
        [action_set.actions(), action_set.features(kind)]
    }

    /// Begins an episode. The same seed and actions repeat it.
    pub fn reset(&mut self, seed: u64) {
        let episode = match &self.start {
            Some(start) => Episode::Fast(Box::new(start.episode(&self.problem, seed))),
            None => Episode::Paper(Box::new(PaperEpisode::new(&self.problem, seed))),
        };
        self.observation = match &episode {
            Episode::Paper(paper) => paper.observe(),
            Episode::Fast(fast) => fast.observe(),
        };
        (self.episode, self.has_ended) = (Some(episode), false);
    }

    /// The state, as the Q-network sees it.
    pub fn features(&self) -> &[f32] {
        &self.observation.features
    }

    /// For each action, whether it is open. A tactic is closed after it has failed, until the master changes.
    pub fn allowed(&self) -> &[bool] {
        &self.observation.allowed
    }

    /// What the fast engine's rule would pick.
    pub fn action_of_rule(&self) -> Option<usize> {
        if let Some(Episode::Fast(fast)) = &self.episode { Some(fast.by_rule()) } else { None }
    }

    /// The value of the restricted master, in the instance's units.
    pub fn master_value(&self) -> Option<f64> {
        let master = match self.episode.as_ref()? {
            Episode::Paper(paper) => &paper.generation.master,
            Episode::Fast(fast) => &fast.generation.master,
        };
        Some(self.problem.instance.units(master.scale.ticks(master.value())))
    }

    /// In the paper's episodes, that of the best plan so far.
    pub fn cost(&self) -> Option<f64> {
        let Episode::Paper(paper) = self.episode.as_ref()? else { return None };
        paper.incumbent.best_cost().map(|cost| self.problem.instance.units(cost.0 as f64))
    }

    /// In place of an action that is closed, the rule's is taken.
    pub fn step(&mut self, action: usize) -> Result<Outcome, InputError> {
        let of_rule = self.action_of_rule();
        let episode = self.episode.as_mut().filter(|_| !self.has_ended);
        let episode = episode.ok_or_else(|| Fault::general("no episode is under way; reset the environment"))?;
        let unknown = || Fault::general(format!("there is no action {action}"));
        let is_open = *self.observation.allowed.get(action).ok_or_else(unknown)?;
        let playable: &mut dyn Playable = match episode {
            Episode::Paper(paper) => &mut **paper,
            Episode::Fast(fast) => &mut **fast,
        };
        let (reward, has_ended) = playable.step(of_rule.filter(|_| !is_open).unwrap_or(action));
        let is_cut_off = has_ended && playable.is_cut_off();
        // An iteration that was cut off leaves the master half solved.
        if !is_cut_off {
            self.observation = playable.observe();
        }
        self.has_ended = has_ended;
        Ok(Outcome { reward, is_finished: has_ended && !is_cut_off, is_cut_off })
    }
}
