//! The stages of pricing in one iteration: the pruning's ladder, a beam on the complete network,
//! and exact labeling. Each runs only if those before it found too few columns.

use base::{MILLISECOND, Pruning, Work, WorkBudget};
use labeling::{Effort, Prune};

use super::ColumnGeneration;
use super::own::OwnStage;
use super::pricing::Proof;
use super::smoothing::Smoothing;
use super::step::{Priced, Status};
use crate::formulation::Column;
use crate::master::Duals;

/// A heuristic stage succeeds if it finds 1 / `ENOUGH` of the columns that an iteration may add.
const ENOUGH: usize = 5;
/// Exact labeling follows if the heuristics find less than 1 / `TOO_FEW` of the columns needed to succeed.
const TOO_FEW: usize = 4;
/// Under cuts, exact labeling that takes less than this is used at once.
const CHEAP: Work = 15 * MILLISECOND;
/// Exact labeling that takes more than this waits until the beam finds nothing at all.
const EXPENSIVE: Work = 200 * MILLISECOND;
/// The rest after a failed ladder doubles at most this often.
const MOST_DOUBLINGS: u32 = 4;

/// How the stages have fared.
#[derive(Clone, Copy, Debug)]
pub struct Stages {
    /// Narrow, until that no longer finds enough.
    effort: Effort,
    /// Ladders that have failed in a row, and the iterations until the next is tried.
    failures: u32,
    rest: u32,
    /// What the latest exact labeling took.
    pub exact_work: Work,
    /// How often the wide beam is doubled in the tree.
    pub widening: u32,
}

impl Stages {
    pub const FRESH: Self = Self { effort: Effort::Narrow, failures: 0, rest: 0, exact_work: 0, widening: 0 };
}

impl ColumnGeneration {
    /// Whether the next step is worth pruning. After a ladder has failed, the fast engine goes
    /// straight to the complete network for a while, and for longer with each further failure.
    pub(crate) fn wants_pruning(&self) -> bool {
        self.wants_heuristics() && self.stages.rest == 0
    }

    fn wants_heuristics(&self) -> bool {
        let is_cheap = (1..CHEAP).contains(&self.stages.exact_work) && !self.master.cuts().is_empty();
        !self.is_enumerated() && (self.is_heuristic || !is_cheap)
    }

    /// A heuristic stage succeeds with this many columns.
    pub(super) fn enough(&self) -> usize {
        if self.techniques.heuristic_rungs { self.techniques.columns.div_ceil(ENOUGH) } else { 1 }
    }

    pub(super) async fn price_in_stages(
        &mut self,
        pruning: Option<Pruning>,
        duals: &Duals,
        budget: &WorkBudget,
    ) -> Priced {
        if let Some(priced) = self.price_in_out(duals, budget).await {
            return priced;
        }
        let (mut columns, pruning_succeeded) = self.price_heuristically(pruning, duals, budget).await;
        let widened = columns.len() < self.enough() && self.master.widen_box();
        let mut status = Status::Open;
        if !widened && columns.len() < self.enough().div_ceil(TOO_FEW) {
            match self.price_exactly(duals, columns.is_empty(), budget).await {
                Some((least, found)) => (status, columns) = (self.conclude(duals, &least, found.is_empty()), found),
                None if columns.is_empty() => status = Status::Stalled,
                None => {}
            }
        }
        Priced { columns, pruning_succeeded, status, was_idle: false }
    }

    /// Any column of the user's stage is a success, so that a pricer that gives one at a time is not passed over.
    pub(super) async fn price_after_own(&mut self, own: &OwnStage, duals: &Duals, budget: &WorkBudget) -> Priced {
        let efforts = &[self.stages.effort, Effort::Exact][..if self.techniques.heuristic_rungs { 1 } else { 2 }];
        let columns = self.price_by_own(own, duals, efforts, budget).await;
        if columns.is_empty() {
            return self.price_in_stages(None, duals, budget).await;
        }
        Priced { columns, pruning_succeeded: true, ..Priced::default() }
    }

    /// Columns from the ladder or the beam, and whether the ladder gave them.
    async fn price_heuristically(
        &mut self,
        pruning: Option<Pruning>,
        duals: &Duals,
        budget: &WorkBudget,
    ) -> (Vec<Column>, bool) {
        if !self.wants_heuristics() {
            return (Vec::new(), false);
        }
        let smoothed = self.techniques.stabilisation.then(|| self.smoothing.next(&self.master)).flatten();
        let tried = smoothed.as_ref().unwrap_or(duals);
        self.stages.rest = self.stages.rest.saturating_sub(1);
        if let Some(pruning) = pruning
            && let Some(columns) = self.climb_ladder(pruning, tried, duals, budget).await
        {
            return (columns, true);
        }

        let mut columns = self.search(tried, None, &[self.stages.effort], budget).await;
        columns.retain(|column| self.is_negative(column, duals));
        if columns.len() < self.enough() && (smoothed.is_some() || self.stages.effort == Effort::Narrow) {
            self.smoothing = Smoothing::at(self.master.row_duals(), &self.master);
            columns.extend(self.search(duals, None, &[Effort::Wide], budget).await);
            if self.techniques.heuristic_rungs {
                self.stages.effort = Effort::Wide;
            }
        }
        (columns, false)
    }

    /// Tries the pruning's values in order, at the duals `tried`, for columns that are negative at the master's `own`.
    async fn climb_ladder(
        &mut self,
        pruning: Pruning,
        tried: &Duals,
        own: &Duals,
        budget: &WorkBudget,
    ) -> Option<Vec<Column>> {
        let efforts = &[self.stages.effort, Effort::Exact][..if self.techniques.heuristic_rungs { 1 } else { 2 }];
        for &value in pruning.ladder() {
            let mut columns = self.search(tried, Some((pruning, value)), efforts, budget).await;
            columns.retain(|column| self.is_negative(column, own));
            if columns.len() >= self.enough() {
                self.stages.failures = 0;
                return Some(columns);
            }
        }
        if self.techniques.heuristic_rungs {
            self.stages.failures += 1;
            self.stages.rest = 1 << self.stages.failures.min(MOST_DOUBLINGS);
        }
        None
    }

    /// `None` if it is barred, does not fit the memory, or is expensive and not yet `needed`.
    pub(super) async fn price_exactly(&mut self, duals: &Duals, needed: bool, budget: &WorkBudget) -> Option<Proof> {
        if self.is_enumerated() {
            return self.prove(duals, budget).await;
        }
        if self.is_heuristic || (!needed && self.stages.exact_work > EXPENSIVE) {
            return None;
        }
        let before = budget.spent();
        let proof = self.prove(duals, budget).await;
        self.stages.exact_work = budget.spent() - before;
        proof
    }
}
