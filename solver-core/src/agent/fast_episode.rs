//! The root of the fast engine as an environment. The reward is minus the counted work, in units of
//! what the rule takes on the same instance, so that easy and hard instances weigh alike.

use super::learner::Environment;
use super::replay::Transition;
use crate::generation::{Campaign, Generation, Observation, Status, Techniques};
use crate::ledger::Ledger;
use crate::pace::{Pace, Work, finish};
use crate::pricing::{Path, Problem};
use crate::search::{Insertion, Search};

/// An episode is cut off after this many times the rule's work, and loses one more.
const PATIENCE: Work = 3;
/// The price of leaving the rule's advice. Chance moves an episode's work by more than most choices
/// do, and without a price the network follows that noise.
const DEPARTURE: f32 = 0.15;

/// What the episodes on one instance share.
#[derive(Clone, Debug)]
pub struct Baseline {
    plan: Vec<Path>,
    work: Work,
    pub converged: bool,
}

impl Baseline {
    /// Runs the rule for at most `most_work`, and returns its steps too, to be learned from.
    pub fn measure<P: Insertion>(problem: &P, ledger: &Ledger, seed: u64, most_work: Work) -> (Self, Vec<Transition>) {
        finish(Search::new(problem, ledger, &Pace::default(), seed).next_round(f64::INFINITY));
        let plan = ledger.best_paths().unwrap_or_default();
        let mut baseline = Self { plan, work: most_work / PATIENCE, converged: false };
        let mut episode = FastEpisode::new(problem, &baseline, seed);
        let (mut steps, mut current) = (Vec::new(), Some(episode.observe()));
        while let Some(state) = current {
            let action = episode.campaign.by_rule();
            let (reward, ended) = episode.step(action);
            current = (!ended).then(|| episode.observe());
            steps.push(Transition { state: state.features, action, reward, next: current.clone() });
        }
        (baseline.work, baseline.converged) = (episode.pace.spent().max(1), episode.pace.spent() <= most_work);
        steps.iter_mut().for_each(|step| step.reward *= episode.unit as f32 / baseline.work as f32);
        steps.retain(|_| baseline.converged);
        (baseline, steps)
    }
}

pub struct FastEpisode<'a, P> {
    generation: Generation<'a, P>,
    campaign: Campaign,
    pace: Pace,
    unit: Work,
}

impl<'a, P: Problem> FastEpisode<'a, P> {
    pub fn new(problem: &'a P, baseline: &Baseline, seed: u64) -> Self {
        let generation = finish(Generation::new(problem, Techniques::ALL, &baseline.plan, seed, &Pace::default()));
        Self { generation, campaign: Campaign::default(), pace: Pace::default(), unit: baseline.work }
    }

    async fn play_spell(
        generation: &mut Generation<'a, P>,
        campaign: &mut Campaign,
        tactic: usize,
        pace: &Pace,
    ) -> Status {
        loop {
            let status = campaign.step(generation, tactic, pace).await.status;
            if status != Status::Open || campaign.ongoing().is_none() {
                return status;
            }
        }
    }
}

impl<P: Problem> Environment for FastEpisode<'_, P> {
    fn observe(&self) -> Observation {
        self.campaign.observe(&self.generation)
    }

    fn step(&mut self, action: usize) -> (f32, bool) {
        let (before, pace) = (self.pace.spent(), &self.pace);
        let departure = if action == self.campaign.by_rule() { 0.0 } else { DEPARTURE };
        let spell = Self::play_spell(&mut self.generation, &mut self.campaign, action, pace);
        let status = finish(pace.within((PATIENCE * self.unit).saturating_sub(before), spell));
        let reward = -((pace.spent() - before) as f32 / self.unit as f32) - departure;
        match status {
            Some(Status::Open) if pace.spent() <= PATIENCE * self.unit => (reward, false),
            Some(Status::Converged | Status::Infeasible) => (reward, true),
            _ => (reward - 1.0, true),
        }
    }
}
