//! The best plan and bound of a run, shared by the proof and the search.

use std::cell::{Ref, RefCell};

use base::Cost;

use crate::fleets::FleetBound;
use crate::formulation::Column;
use crate::policy::Choice;

/// Iterations past this many leave no milestone of their own, so that a long run's trace stays small.
const MOST_MILESTONES: u64 = 20_000;
/// The master takes in only the newest columns of the search.
const MOST_SHARED: usize = 2_000;

/// Seconds since the run began.
pub type Clock = Box<dyn Fn() -> f64>;
/// The independent checker: a plan's cost, if it is feasible.
pub type Checker = Box<dyn Fn(&[Column]) -> Option<Cost>>;

#[derive(Clone, Debug)]
pub struct Plan {
    pub columns: Vec<Column>,
    pub cost: Cost,
}

/// The state of the run after an iteration or an improvement.
#[derive(Clone, Copy, Debug)]
pub struct Milestone {
    pub seconds: f64,
    /// The root master's value in ticks.
    pub master: Option<f64>,
    pub bound: Option<Cost>,
    pub best: Option<Cost>,
    /// Set for an iteration.
    pub iteration: Option<Choice>,
}

#[derive(Debug, Default)]
pub struct Progress {
    pub best: Option<Plan>,
    bound: Option<Cost>,
    /// The converged root master's value in ticks, and when it was reached.
    pub root: Option<(f64, f64)>,
    /// Its dual for each row, in ticks.
    pub duals: Vec<f64>,
    /// What is proven of each fleet, so that the search tries none that cannot win.
    pub fleet_bounds: Vec<FleetBound>,
    /// Feasible columns that make only part of a plan, for the search to complete.
    pub head_start: Vec<Column>,
    /// Whether it is proven that there is no plan.
    pub infeasible: bool,
    /// Whether the generated columns held no plan, and one was made by other means.
    pub repaired: bool,
    /// Whether a search outside the run has beaten its own, and that has found nothing better since.
    pub is_helped: bool,
    pub out_of_memory: bool,
    pub numerical_trouble: bool,
    pub iterations: u64,
    pub nodes: u64,
    milestones: Vec<Milestone>,
    shared: Vec<Column>,
}

impl Progress {
    /// Bounds are proven for the plans that beat the incumbent, so they hold only up to its cost.
    pub fn bound(&self) -> Option<Cost> {
        let free = self.best.as_ref().map(|best| best.cost).filter(|&cost| cost == Cost::ZERO);
        let bound = self.bound.or(free).filter(|_| !self.infeasible)?;
        Some(self.best.as_ref().map_or(bound, |best| bound.min(best.cost)))
    }

    pub fn is_optimal(&self) -> bool {
        self.best.as_ref().is_some_and(|best| self.bound() == Some(best.cost))
    }
}

pub struct Incumbent {
    clock: Clock,
    checker: Checker,
    progress: RefCell<Progress>,
}

impl Incumbent {
    pub fn new(clock: Clock, checker: Checker) -> Self {
        Self { clock, checker, progress: RefCell::default() }
    }

    pub fn seconds(&self) -> f64 {
        (self.clock)()
    }

    pub fn read(&self) -> Ref<'_, Progress> {
        self.progress.borrow()
    }

    pub fn write(&self, change: impl FnOnce(&mut Progress)) {
        change(&mut self.progress.borrow_mut());
    }

    pub fn best_cost(&self) -> Option<Cost> {
        self.read().best.as_ref().map(|best| best.cost)
    }

    pub fn best_columns(&self) -> Option<Vec<Column>> {
        self.read().best.as_ref().map(|best| best.columns.clone())
    }

    /// Keeps a plan if the checker passes it and it is the best so far. Returns whether it passed.
    pub fn offer(&self, columns: Vec<Column>) -> bool {
        let Some(cost) = (self.checker)(&columns) else { return false };
        if self.best_cost().is_none_or(|best| cost < best) {
            self.write(|progress| progress.best = Some(Plan { columns, cost }));
            self.milestone(None, None);
        }
        true
    }

    pub fn raise_bound(&self, bound: Cost) {
        if bound > self.read().bound.unwrap_or_default() {
            self.write(|progress| progress.bound = Some(bound));
            self.milestone(None, None);
        }
    }

    /// The search space is exhausted: the best plan is optimal, or there is none.
    pub fn close(&self) {
        self.write(|progress| match &progress.best {
            Some(best) => progress.bound = Some(best.cost),
            None => progress.infeasible = true,
        });
        self.milestone(None, None);
    }

    pub fn record_iteration(&self, master: Option<f64>, choice: Choice) {
        self.write(|progress| progress.iterations += 1);
        if self.read().iterations <= MOST_MILESTONES {
            self.milestone(master, Some(choice));
        }
    }

    fn milestone(&self, master: Option<f64>, iteration: Option<Choice>) {
        let milestone = Milestone {
            seconds: self.seconds(),
            master,
            bound: self.read().bound(),
            best: self.best_cost(),
            iteration,
        };
        self.write(|progress| progress.milestones.push(milestone));
    }

    pub fn take_milestones(&self) -> Vec<Milestone> {
        std::mem::take(&mut self.progress.borrow_mut().milestones)
    }

    /// Hands good columns from the search to the master.
    pub fn share_columns(&self, columns: Vec<Column>) {
        self.write(|progress| {
            progress.shared.extend(columns);
            progress.shared.drain(..progress.shared.len().saturating_sub(MOST_SHARED));
        });
    }

    pub fn take_shared_columns(&self) -> Vec<Column> {
        std::mem::take(&mut self.progress.borrow_mut().shared)
    }
}
