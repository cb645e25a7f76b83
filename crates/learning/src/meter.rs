//! The reward of counted work.

use base::{Work, WorkBudget, finish};
use branch_and_price::Status;

/// An episode is cut off after this many units, and loses one more.
pub const PATIENCE: Work = 3;

#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The work that costs a reward of 1.
    pub unit: Work,
    spent: Work,
}

impl Meter {
    pub fn new(unit: Work) -> Self {
        Self { unit, spent: 0 }
    }

    /// `None` if it was cut off.
    pub fn spent_in_time(self) -> Option<Work> {
        (self.spent <= PATIENCE * self.unit).then_some(self.spent.max(1))
    }

    /// Does some iterations. Returns their reward, and whether the episode has ended.
    pub fn charge(&mut self, iterations: impl AsyncFnOnce(&WorkBudget) -> Status) -> (f32, bool) {
        let budget = &WorkBudget::default();
        let status = finish(budget.within((PATIENCE * self.unit).saturating_sub(self.spent), iterations(budget)));
        self.spent += budget.spent();
        let reward = -(budget.spent() as f32 / self.unit as f32);
        match status {
            Some(Status::Open) if self.spent_in_time().is_some() => (reward, false),
            Some(Status::Converged | Status::Infeasible) => (reward, true),
            _ => (reward - 1.0, true),
        }
    }
}
