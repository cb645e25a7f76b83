//! Column generation as an environment, with the paper's two rewards.

use std::rc::Rc;

use base::{MILLISECOND, Pruning, Work, WorkBudget, finish};
use branch_and_price::{Action, ColumnGeneration, Incumbent, Observation, Status, Techniques, solve_integer_master};
use solve::Problem;

use crate::learner::Playable;

/// An episode is cut off after this much work, and its integer master after a tenth of it.
const MOST_WORK: Work = 10_000 * MILLISECOND;

pub struct PaperEpisode {
    pub generation: ColumnGeneration,
    pub incumbent: Incumbent,
    budget: WorkBudget,
    is_cut_off: bool,
}

impl PaperEpisode {
    pub fn new(problem: &Rc<Problem>, seed: u64) -> Self {
        let (budget, incumbent) = (WorkBudget::default(), problem.incumbent(Box::new(|| 0.0)));
        let generation = finish(ColumnGeneration::new(&problem.formulation, Techniques::PAPER, &[], seed, &budget));
        Self { generation, incumbent, budget, is_cut_off: false }
    }

    /// `100 ^ (LP value / integer value)`, or nothing if the generated columns hold no plan.
    fn final_reward(&self) -> f32 {
        let master = &self.generation.master;
        finish(self.budget.within(MOST_WORK / 10, solve_integer_master(master, true, &self.incumbent, &self.budget)));
        let ratio = |cost| (master.value() / master.scale.units(cost)).min(1.0);
        self.incumbent.best_cost().map_or(0.0, |cost| 100_f64.powf(ratio(cost)) as f32)
    }
}

impl Playable for PaperEpisode {
    fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }
    fn observe(&self) -> Observation {
        self.generation.observe()
    }

    fn step(&mut self, action: usize) -> (f32, bool) {
        let (step, work_left) = (
            self.generation.step(Action::Stages(Some(Pruning::ALL[action])), &self.budget),
            MOST_WORK.saturating_sub(self.budget.spent()),
        );
        let Some(step) = finish(self.budget.within(work_left, step)) else {
            self.is_cut_off = true;
            return (-1.0, true);
        };
        if let Some(plan) = self.generation.master.plan() {
            self.incumbent.offer(plan);
        }
        match step.status {
            Status::Open => (step.reward(), false),
            Status::Converged => (step.reward() + self.final_reward(), true),
            Status::Infeasible | Status::Stalled => (step.reward(), true),
        }
    }
}
