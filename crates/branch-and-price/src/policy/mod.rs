//! Who decides how an iteration prices.

mod bandit;
mod features;
mod holding;
mod schedule;

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

pub use bandit::Bandit;
use base::{MILLISECOND, PortableRng, Pruning, WorkBudget};
use fastrand::Rng;
use features::OBSERVATION_WORK;
pub use features::{FEATURES, Observation, feature_names, observe};
pub use holding::HeldPruning;
pub use schedule::{PricingSchedule, View};

use crate::generation::{Action, ColumnGeneration, OwnStage, Step, TACTICS};

/// Below the root, where tactics are not used, their policies always take this.
const IN_THE_TREE: Pruning = Pruning::Be1;

/// Carries states out of a run and actions back in, since a GPU can only be awaited from outside.
#[derive(Default)]
pub struct AgentChannel {
    pub state: RefCell<Option<Observation>>,
    pub action: Cell<Option<usize>>,
    /// The rule's latest state and choice, for whoever wants the network's opinion of them.
    pub rules_latest: RefCell<Option<(Observation, usize)>>,
}

impl AgentChannel {
    async fn ask(&self, observation: Observation, budget: &WorkBudget) -> usize {
        budget.count(OBSERVATION_WORK);
        self.action.set(None);
        self.state.replace(Some(observation));
        poll_fn(|_| self.action.take().map_or(Poll::Pending, Poll::Ready)).await
    }
}

pub enum PricingPolicy {
    Always(Option<Pruning>),
    Random(RefCell<Rng>),
    Bandit(RefCell<Bandit>),
    Own(OwnStage),
    /// A network picks among the five prunings.
    AskedPruning(Rc<AgentChannel>),
    /// The same, for several iterations.
    AskedHeldPruning(Rc<AgentChannel>, Box<RefCell<HeldPruning>>),
    /// A network picks among the tactics.
    AskedTactic(Rc<AgentChannel>, View),
    TacticByRule(Rc<AgentChannel>),
}

/// How an iteration has priced, and what the agent that picks such actions gets for it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choice {
    pub pruning: Option<Pruning>,
    /// Its place among the [`TACTICS`].
    pub tactic: Option<usize>,
    /// Whether the user's own stage came first.
    pub is_own: bool,
    /// Whether a pruned network, or that stage, gave a column.
    pub succeeded: bool,
    /// The paper's reward for a pruning, and for a tactic minus its counted milliseconds.
    pub reward: Option<f32>,
}

impl Choice {
    fn of(pruning: Option<Pruning>, step: Step) -> Self {
        Self { pruning, succeeded: step.pruning_succeeded, reward: pruning.map(|_| step.reward()), ..Self::default() }
    }
}

impl PricingPolicy {
    /// Chooses, and makes the iteration. `schedule` is given at the root alone.
    pub(crate) async fn step(
        &self,
        generation: &mut ColumnGeneration,
        schedule: Option<&mut PricingSchedule>,
        budget: &WorkBudget,
    ) -> (Choice, Step) {
        if let Self::Own(own) = self
            && !generation.is_enumerated()
        {
            let step = generation.step(Action::Own(own), budget).await;
            return (Choice { is_own: true, reward: Some(step.reward()), ..Choice::of(None, step) }, step);
        }
        if let (Self::AskedTactic(channel, _) | Self::TacticByRule(channel), Some(schedule)) = (self, schedule) {
            let tactic = match (schedule.ongoing(), self) {
                (Some(tactic), _) => tactic,
                (None, &Self::AskedTactic(_, view)) => channel.ask(schedule.observe(generation, view), budget).await,
                (None, _) => {
                    channel
                        .rules_latest
                        .borrow_mut()
                        .insert((schedule.observe(generation, View::Free), schedule.by_rule()))
                        .1
                }
            };
            let (pruning, before) = (TACTICS[tactic].pruning.map(|(pruning, _)| pruning), budget.spent());
            let step = schedule.step(generation, tactic, budget).await;
            let reward = Some(-((budget.spent() - before) as f32) / MILLISECOND as f32);
            return (Choice { tactic: Some(tactic), reward, ..Choice::of(pruning, step) }, step);
        }
        if let Self::AskedHeldPruning(channel, holding) = self
            && generation.wants_pruning()
        {
            let mut own = holding.borrow().clone();
            let pruning = match own.ongoing() {
                Some(pruning) => pruning,
                None => channel.ask(own.observe(generation), budget).await,
            };
            let step = own.step(generation, pruning, budget).await;
            holding.replace(own);
            return (Choice::of(Some(Pruning::ALL[pruning]), step), step);
        }
        let pruning = match self {
            _ if !generation.wants_pruning() => None,
            Self::Always(pruning) => *pruning,
            Self::Own(_) => None,
            Self::Random(random) => random.borrow_mut().pick(&Pruning::ALL).copied(),
            Self::Bandit(bandit) => Some(bandit.borrow_mut().pick()),
            Self::AskedPruning(channel) => Some(Pruning::ALL[channel.ask(generation.observe(), budget).await]),
            Self::AskedHeldPruning(..) | Self::AskedTactic(..) | Self::TacticByRule(_) => Some(IN_THE_TREE),
        };
        let step = generation.step(Action::Stages(pruning), budget).await;
        if let (Self::Bandit(bandit), Some(pruning)) = (self, pruning) {
            bandit.borrow_mut().learn(pruning, step.reward());
        }
        (Choice::of(pruning, step), step)
    }
}
