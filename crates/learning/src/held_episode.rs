//! The paper's method as an environment whose reward is minus the counted work, in units of what never pruning takes.

use base::{Work, WorkBudget, finish};
use branch_and_price::{Action, ColumnGeneration, HeldPruning, Observation, Status, Techniques};
use solve::Problem;

use crate::learner::Playable;
use crate::meter::Meter;

#[derive(Clone)]
pub struct HeldEpisode {
    generation: ColumnGeneration,
    holding: HeldPruning,
    pub meter: Meter,
}

impl HeldEpisode {
    pub fn new(problem: &Problem, seed: u64, unit: Work) -> Self {
        let generation =
            finish(ColumnGeneration::new(&problem.formulation, Techniques::PAPER, &[], seed, &WorkBudget::default()));
        Self { generation, holding: HeldPruning::default(), meter: Meter::new(unit) }
    }

    /// `None` if it runs out of patience.
    pub fn work_without_pruning(&self) -> Option<Work> {
        let Self { mut generation, mut meter, .. } = self.clone();
        while !meter.charge(async |budget| generation.step(Action::Stages(None), budget).await.status).1 {}
        meter.spent_in_time()
    }
}

impl Playable for HeldEpisode {
    fn observe(&self) -> Observation {
        self.holding.observe(&self.generation)
    }

    fn step(&mut self, pruning: usize) -> (f32, bool) {
        let Self { generation, holding, meter } = self;
        meter.charge(async |budget| {
            loop {
                let status = holding.step(generation, pruning, budget).await.status;
                if status != Status::Open || holding.ongoing().is_none() {
                    return status;
                }
            }
        })
    }

    fn fork(&self) -> Option<Box<dyn Playable>> {
        Some(Box::new(self.clone()))
    }
}
