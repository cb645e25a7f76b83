//! The fast engine's actions at the root: a pruning at one strength, and the labeling that goes with it.

use std::rc::Rc;

use super::smoothing::Smoothing;
use super::stepper::{Generation, Status, Step};
use crate::pace::{Pace, Work};
use crate::pricing::{Effort, Path, PricedNetwork, Prices, Problem, Pruning};

/// A search at smoothed duals that finds fewer columns is made again at the master's own.
const FEW: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Tactic {
    pub name: &'static str,
    /// A negative value mirrors BN.
    pub pruning: Option<(Pruning, f64)>,
    pub effort: Effort,
    smooths: bool,
}

const fn tactic(name: &'static str, pruning: Option<(Pruning, f64)>, effort: Effort) -> Tactic {
    Tactic { name, pruning, effort, smooths: true }
}

/// In the order of the Q-network's outputs, so stored weights depend on it.
pub const TACTICS: [Tactic; 9] = [
    tactic("Mirrored BN 0.9, quick search", Some((Pruning::Bn, -0.9)), Effort::Narrow),
    tactic("BE3 0.1, quick search", Some((Pruning::Be3, 0.1)), Effort::Narrow),
    tactic("No pruning, quick search", None, Effort::Narrow),
    tactic("BE1 0.3, wide search", Some((Pruning::Be1, 0.3)), Effort::Wide),
    tactic("BE2 0.12, wide search", Some((Pruning::Be2, 0.12)), Effort::Wide),
    tactic("No pruning, wide search", None, Effort::Wide),
    tactic("BE3 0.1, exact", Some((Pruning::Be3, 0.1)), Effort::Exact),
    Tactic { smooths: false, ..tactic("BE3 0.25, exact", Some((Pruning::Be3, 0.25)), Effort::Exact) },
    Tactic { smooths: false, ..tactic("No pruning, exact", None, Effort::Exact) },
];

impl<P: Problem> Generation<'_, P> {
    /// One iteration that prices by `tactic` alone, for at most `budget`, and so may find nothing and
    /// change nothing. It ends [`Status::Stalled`] only if the simplex fails.
    pub async fn try_tactic(&mut self, tactic: &Tactic, budget: Work, pace: &Pace) -> Step {
        let (before, prices) = (self.master.value(), self.prices());
        let (mut status, mut moved, mut paths) = (Status::Open, false, Vec::new());
        if tactic.pruning.is_some() || tactic.effort != Effort::Exact {
            if let Some(found) = pace.within(budget, self.search_by(tactic, &prices, pace)).await {
                // A quick search that finds little says nothing about the box.
                moved = tactic.effort != Effort::Narrow && found.len() < self.enough() && self.master.widen_box();
                paths = found;
            }
        } else if self.master.widen_box() {
            moved = true;
        } else if let Some(Some((least, found))) = pace.within(budget, self.price_exactly(&prices, true, pace)).await {
            (status, moved, paths) = (self.conclude(&prices, least, found.is_empty()), true, found);
        }
        let (found, moved) = (paths.len(), moved || !paths.is_empty());
        if moved && status == Status::Open {
            status = self.take_in(paths, pace).await;
        }
        let pruning_succeeded = found > 0 && tactic.pruning.is_some();
        Step { pruning_succeeded, improved: self.has_fallen_from(before), found, moved, status }
    }

    async fn search_by(&mut self, tactic: &Tactic, prices: &Prices, pace: &Pace) -> Vec<Path> {
        let mut paths = Vec::new();
        let smoothed = (tactic.smooths && self.techniques.stabilisation).then(|| self.smoothing.next(&self.master));
        if let Some(smoothed) = smoothed.flatten().filter(|smoothed| smoothed.nodes != prices.nodes) {
            paths = self.search_at(tactic, &smoothed, pace).await;
            paths.retain(|path| self.is_negative(path, prices));
        }
        if paths.len() < FEW {
            self.smoothing = Smoothing::at(self.master.duals(), &self.master);
            let found = self.search_at(tactic, prices, pace).await;
            paths.extend(found.into_iter().filter(|path| self.is_negative(path, prices)));
        }
        paths
    }

    async fn search_at(&mut self, tactic: &Tactic, prices: &Prices, pace: &Pace) -> Vec<Path> {
        let network = Rc::clone(&self.network);
        let priced = PricedNetwork::new(&network, prices);
        let (kept, work_per_arc) = match tactic.pruning {
            Some((pruning, value)) => (pruning.keep(value, &priced, &mut self.random), pruning.work_per_arc()),
            None => (priced.all_arcs(), 0),
        };
        pace.spend((3 + work_per_arc) * network.arcs().len()).await;
        self.pricer.search(&priced, &kept, tactic.effort, pace).await
    }
}
