//! Who decides how an iteration prices.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use fastrand::Rng;

use super::bandit::Bandit;
use super::campaign::Campaign;
use super::features::{OBSERVATION_WORK, Observation};
use super::stepper::{Generation, Step};
use super::tactics::TACTICS;
use crate::pace::Pace;
use crate::pricing::{Problem, Pruning};

/// Below the root, where tactics are not used, their choosers always take this.
const IN_THE_TREE: Pruning = Pruning::Be1;

/// Carries questions out of a run and answers back in, since a GPU can only be awaited from outside.
#[derive(Default)]
pub struct Mailbox {
    pub question: Cell<Option<Observation>>,
    pub answer: Cell<Option<usize>>,
    /// The rule's latest state and choice, for whoever wants the network's opinion of them.
    pub overheard: RefCell<Option<(Observation, usize)>>,
}

impl Mailbox {
    async fn ask(&self, observation: Observation, pace: &Pace) -> usize {
        pace.count(OBSERVATION_WORK);
        self.answer.set(None);
        self.question.set(Some(observation));
        poll_fn(|_| self.answer.take().map_or(Poll::Pending, Poll::Ready)).await
    }
}

pub enum Chooser {
    Always(Option<Pruning>),
    Random(RefCell<Rng>),
    Bandit(RefCell<Bandit>),
    /// A network picks among the five prunings.
    AskedPruning(Rc<Mailbox>),
    /// A network picks among the tactics.
    AskedTactic(Rc<Mailbox>),
    TacticByRule(Rc<Mailbox>),
}

impl Chooser {
    /// Chooses, and makes the iteration. `campaign` is given at the root alone.
    pub(super) async fn step<P: Problem>(
        &self,
        generation: &mut Generation<'_, P>,
        campaign: Option<&mut Campaign>,
        pace: &Pace,
    ) -> (Option<Pruning>, Step) {
        if let (Self::AskedTactic(mailbox) | Self::TacticByRule(mailbox), Some(campaign)) = (self, campaign) {
            let tactic = match (campaign.ongoing(), self) {
                (Some(tactic), _) => tactic,
                (None, Self::AskedTactic(_)) => mailbox.ask(campaign.observe(generation), pace).await,
                (None, _) => {
                    mailbox.overheard.borrow_mut().insert((campaign.observe(generation), campaign.by_rule())).1
                }
            };
            let pruning = TACTICS[tactic].pruning.map(|(pruning, _)| pruning);
            return (pruning, campaign.step(generation, tactic, pace).await);
        }
        let pruning = match self {
            _ if !generation.wants_pruning() => None,
            Self::Always(pruning) => *pruning,
            Self::Random(random) => random.borrow_mut().choice(Pruning::ALL),
            Self::Bandit(bandit) => Some(bandit.borrow_mut().pick()),
            Self::AskedPruning(mailbox) => Some(Pruning::ALL[mailbox.ask(generation.observe(), pace).await]),
            Self::AskedTactic(_) | Self::TacticByRule(_) => Some(IN_THE_TREE),
        };
        let step = generation.step(pruning, pace).await;
        if let (Self::Bandit(bandit), Some(pruning)) = (self, pruning) {
            bandit.borrow_mut().learn(pruning, step.reward());
        }
        (pruning, step)
    }
}
