//! Column generation as an environment, with the paper's two rewards.

use super::learner::Environment;
use crate::generation::{Generation, Observation, Status, Techniques};
use crate::integer::solve_integer_master;
use crate::ledger::Ledger;
use crate::pace::{MILLISECOND, Pace, Work, finish};
use crate::pricing::{Problem, Pruning};

/// An episode is cut off after this much work, and its integer master after a tenth of it.
const MOST_WORK: Work = 10_000 * MILLISECOND;

pub struct PaperEpisode<'a, P> {
    generation: Generation<'a, P>,
    ledger: &'a Ledger,
    pace: Pace,
}

impl<'a, P: Problem> PaperEpisode<'a, P> {
    pub fn new(problem: &'a P, ledger: &'a Ledger, seed: u64) -> Self {
        let pace = Pace::default();
        let generation = finish(Generation::new(problem, Techniques::PAPER, &[], seed, &pace));
        Self { generation, ledger, pace }
    }

    /// `100 ^ (LP value / integer value)`, or nothing if the generated columns hold no plan.
    fn final_reward(&self) -> f32 {
        let master = &self.generation.master;
        finish(self.pace.within(MOST_WORK / 10, solve_integer_master(master, true, self.ledger, &self.pace)));
        let ratio = |cost| (master.value() / master.scale.units(cost)).min(1.0);
        self.ledger.best_cost().map_or(0.0, |cost| 100_f64.powf(ratio(cost)) as f32)
    }
}

impl<P: Problem> Environment for PaperEpisode<'_, P> {
    fn observe(&self) -> Observation {
        self.generation.observe()
    }

    fn step(&mut self, action: usize) -> (f32, bool) {
        let (step, work_left) =
            (self.generation.step(Some(Pruning::ALL[action]), &self.pace), MOST_WORK.saturating_sub(self.pace.spent()));
        let Some(step) = finish(self.pace.within(work_left, step)) else { return (-1.0, true) };
        if let Some(plan) = self.generation.master.plan() {
            self.ledger.offer(plan);
        }
        match step.status {
            Status::Open => (step.reward(), false),
            Status::Converged => (step.reward() + self.final_reward(), true),
            Status::Infeasible | Status::Stalled => (step.reward(), true),
        }
    }
}
