//! One iteration: price as the caller says, conclude what that proves, and solve the master again.

use base::{Pruning, Task, Work, WorkBudget};
use labeling::{LeastReducedCost, TOLERANCE};
use rustc_hash::FxHashSet;

use super::ColumnGeneration;
use super::own::OwnStage;
use super::smoothing::Smoothing;
use super::tactics::Tactic;
use super::textbook::{Textbook, Trace};
use crate::formulation::Column;
use crate::master::Duals;

/// New columns are passed over once their nodes are, on average, in this many others.
const MOST_OVERLAP: usize = 30;
/// A clean-up keeps at least this many unused columns. With fewer, pricing has to find the same columns again.
const KEPT_COLUMNS_BASE: usize = 200;
/// A clean-up keeps this many more unused columns for every five rows of the master.
const KEPT_COLUMNS_PER_FIVE_ROWS: usize = 6;

/// How an iteration prices.
pub enum Action<'a> {
    /// The pruning's ladder, a beam on the complete networks, and exact labeling, until one finds enough.
    Stages(Option<Pruning>),
    /// The user's pruning or pricer, and then the same stages without a ladder.
    Own(&'a OwnStage),
    /// One tactic alone, with a limit on its work. It may find nothing and change nothing.
    Tactic(&'a Tactic, Work),
    /// Textbook labeling and one column, with a trace of what was tried.
    Textbook(Textbook<'a>, &'a mut Trace),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Open,
    /// No column has a negative reduced cost.
    Converged,
    /// Phase one has proved that the master has no solution.
    Infeasible,
    /// No column was found, and that proves nothing: exact pricing was barred or ran out of memory,
    /// or rounding errors defeated the simplex.
    Stalled,
}

/// What one iteration did.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Whether the pruned network gave the columns.
    pub pruning_succeeded: bool,
    /// Whether the master's value fell.
    pub improved: bool,
    /// How many columns pricing gave.
    pub found: usize,
    /// Whether the master changed at all.
    pub moved: bool,
    pub status: Status,
}

impl Step {
    /// The paper's reward for the pruning.
    pub fn reward(self) -> f32 {
        match (self.pruning_succeeded, self.improved) {
            (true, true) => 1.0,
            (true, false) => 0.0,
            (false, _) => -1.0,
        }
    }
}

/// What an action's pricing gave.
#[derive(Default)]
pub(super) struct Priced {
    pub columns: Vec<Column>,
    pub pruning_succeeded: bool,
    pub status: Status,
    /// It found and proved nothing, and left the master as it was.
    pub was_idle: bool,
}

impl ColumnGeneration {
    pub fn step<'a>(&'a mut self, action: Action<'a>, budget: &'a WorkBudget) -> Task<'a, Step> {
        Box::pin(async move {
            let (before, duals) = (self.master.value(), self.master.duals());
            let Priced { columns, pruning_succeeded, mut status, was_idle } = match action {
                Action::Stages(pruning) => self.price_in_stages(pruning, &duals, budget).await,
                Action::Own(own) => self.price_after_own(own, &duals, budget).await,
                Action::Tactic(tactic, most) => self.price_by_tactic(tactic, most, &duals, budget).await,
                Action::Textbook(textbook, trace) => self.price_by_textbook(textbook, trace, &duals, budget).await,
            };
            let found = columns.len();
            if status == Status::Open && !was_idle {
                self.clean_up();
                self.add(diverse(columns, self.techniques.columns, self.formulation().nodes()), budget);
                status = if self.solve_master(budget).await { Status::Open } else { Status::Stalled };
            }
            let improved = self.master.value() < before - TOLERANCE;
            Step { pruning_succeeded, improved, found, moved: !was_idle, status }
        })
    }

    /// What follows from exact pricing; `exhausted` if it found no column.
    pub(super) fn conclude(&mut self, duals: &Duals, least: &[LeastReducedCost], exhausted: bool) -> Status {
        let bound = self.master.lagrangian_bound(duals, least, self.cutoff);
        if self.master.is_in_phase_one() {
            return match exhausted {
                // Any real plan has value zero in phase one.
                _ if bound > TOLERANCE => Status::Infeasible,
                true => Status::Stalled,
                false => Status::Open,
            };
        }
        self.note_bound(duals, bound);
        if exhausted {
            self.smoothing = Smoothing::at(self.master.row_duals(), &self.master);
        }
        if exhausted && !self.master.uses_artificials() {
            return Status::Converged;
        }
        if exhausted {
            self.master.enter_phase_one();
            self.smoothing = Smoothing::default();
        }
        Status::Open
    }

    /// Sheds columns only after the value has moved, since on a plateau they would come back forever.
    fn clean_up(&mut self) {
        let keep = KEPT_COLUMNS_BASE + KEPT_COLUMNS_PER_FIVE_ROWS * self.master.rows() / 5;
        let moved = (self.master.value() - self.value_at_clean_up).abs() > TOLERANCE;
        if self.techniques.clean_up && moved && self.master.columns().count() > self.master.rows() + 3 * keep / 2 {
            self.master.shed_columns(keep, f64::INFINITY);
            self.value_at_clean_up = self.master.value();
        }
    }
}

/// The first `wanted` of `columns` that differ and do not crowd the same nodes.
fn diverse(mut columns: Vec<Column>, wanted: usize, nodes: usize) -> Vec<Column> {
    let (mut uses, mut seen) = (vec![0; nodes], FxHashSet::default());
    columns.retain(|column| {
        let crowding: usize = column.path.iter().map(|&node| uses[node]).sum();
        let fresh = crowding < MOST_OVERLAP * column.path.len() && seen.insert(column.clone());
        column.path.iter().for_each(|&node| uses[node] += usize::from(fresh));
        fresh
    });
    columns.truncate(wanted);
    columns
}
