//! The fast engine's actions at the root: a pruning at one strength, and the labeling that goes with it.

use base::{Pruning, Work, WorkBudget};
use labeling::Effort;

use super::ColumnGeneration;
use super::smoothing::Smoothing;
use super::step::{Priced, Status};
use crate::formulation::Column;
use crate::master::Duals;

/// A search at smoothed duals that finds fewer columns is made again at the master's own.
const FEW: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Tactic {
    pub name: &'static str,
    /// A negative value mirrors BN.
    pub pruning: Option<(Pruning, f64)>,
    /// The level of the learned networks that it takes in place of a pruning.
    pub learned: Option<usize>,
    pub effort: Effort,
    smooths: bool,
}

const fn tactic(name: &'static str, pruning: Option<(Pruning, f64)>, effort: Effort) -> Tactic {
    Tactic { name, pruning, learned: None, effort, smooths: true }
}

const fn learned(name: &'static str, level: usize, effort: Effort) -> Tactic {
    Tactic { learned: Some(level), ..tactic(name, None, effort) }
}

/// The number of tactics that need no learned arcs.
pub const PLAIN_TACTICS: usize = 9;

/// In the order of the Q-network's outputs, so stored weights depend on it.
pub const TACTICS: [Tactic; 14] = [
    tactic("Mirrored BN 0.9, quick search", Some((Pruning::Bn, -0.9)), Effort::Narrow),
    tactic("BE3 0.1, quick search", Some((Pruning::Be3, 0.1)), Effort::Narrow),
    tactic("No pruning, quick search", None, Effort::Narrow),
    tactic("BE1 0.3, wide search", Some((Pruning::Be1, 0.3)), Effort::Wide),
    tactic("BE2 0.12, wide search", Some((Pruning::Be2, 0.12)), Effort::Wide),
    tactic("No pruning, wide search", None, Effort::Wide),
    tactic("BE3 0.1, exact", Some((Pruning::Be3, 0.1)), Effort::Exact),
    Tactic { smooths: false, ..tactic("BE3 0.25, exact", Some((Pruning::Be3, 0.25)), Effort::Exact) },
    Tactic { smooths: false, ..tactic("No pruning, exact", None, Effort::Exact) },
    learned("Few learned arcs, quick search", 0, Effort::Narrow),
    learned("Few learned arcs, wide search", 0, Effort::Wide),
    learned("Few learned arcs, exact", 0, Effort::Exact),
    learned("More learned arcs, wide search", 1, Effort::Wide),
    Tactic { smooths: false, ..learned("More learned arcs, exact", 1, Effort::Exact) },
];

impl Tactic {
    fn prunes(&self) -> bool {
        self.pruning.is_some() || self.learned.is_some()
    }
}

impl ColumnGeneration {
    pub(super) async fn price_by_tactic(
        &mut self,
        tactic: &Tactic,
        most: Work,
        duals: &Duals,
        budget: &WorkBudget,
    ) -> Priced {
        let (mut status, mut moved, mut columns) = (Status::Open, false, Vec::new());
        if tactic.prunes() || tactic.effort != Effort::Exact {
            if let Some(found) = budget.within(most, self.search_by(tactic, duals, budget)).await {
                // A quick search that finds little says nothing about the box.
                moved = tactic.effort != Effort::Narrow && found.len() < self.enough() && self.master.widen_box();
                columns = found;
            }
        } else if self.master.widen_box() {
            moved = true;
        } else if let Some(Some((least, found))) = budget.within(most, self.price_exactly(duals, true, budget)).await {
            (status, moved, columns) = (self.conclude(duals, &least, found.is_empty()), true, found);
        }
        let (pruning_succeeded, was_idle) = (!columns.is_empty() && tactic.prunes(), !moved && columns.is_empty());
        Priced { columns, pruning_succeeded, status, was_idle }
    }

    async fn search_at(&mut self, tactic: &Tactic, duals: &Duals, budget: &WorkBudget) -> Vec<Column> {
        match tactic.learned {
            Some(level) => self.search_thin(duals, level, tactic.effort, budget).await,
            None => self.search(duals, tactic.pruning, &[tactic.effort], budget).await,
        }
    }

    async fn search_by(&mut self, tactic: &Tactic, duals: &Duals, budget: &WorkBudget) -> Vec<Column> {
        let mut columns = Vec::new();
        let smoothed = (tactic.smooths && self.techniques.stabilisation).then(|| self.smoothing.next(&self.master));
        if let Some(smoothed) = smoothed.flatten().filter(|smoothed| smoothed.rows != duals.rows) {
            columns = self.search_at(tactic, &smoothed, budget).await;
            columns.retain(|column| self.is_negative(column, duals));
        }
        if columns.len() < FEW {
            self.smoothing = Smoothing::at(self.master.row_duals(), &self.master);
            let found = self.search_at(tactic, duals, budget).await;
            columns.extend(found.into_iter().filter(|column| self.is_negative(column, duals)));
        }
        columns
    }
}
