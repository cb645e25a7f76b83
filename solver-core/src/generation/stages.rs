//! The stages of pricing in one iteration: the pruning's ladder, a beam on the complete network,
//! and exact labeling. Each runs only if those before it found too few columns.

use std::rc::Rc;

use super::smoothing::Smoothing;
use super::stepper::Generation;
use crate::pace::{MILLISECOND, Pace, Work};
use crate::pricing::{Effort, LeastReducedCost, Path, PricedNetwork, Prices, Problem, Pruning};

/// Under cuts, exact labeling that takes less than this is used at once.
const CHEAP: Work = 15 * MILLISECOND;
/// Exact labeling that takes more than this waits until the beam finds nothing at all.
const DEAR: Work = 200 * MILLISECOND;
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
}

impl Stages {
    pub const FRESH: Self = Self { effort: Effort::Narrow, failures: 0, rest: 0, exact_work: 0 };
}

impl<P: Problem> Generation<'_, P> {
    /// Whether the next step is worth pruning. After a ladder has failed, the fast engine goes
    /// straight to the complete network for a while, and for longer with each further failure.
    pub fn wants_pruning(&self) -> bool {
        self.wants_heuristics() && self.stages.rest == 0
    }

    fn wants_heuristics(&self) -> bool {
        let is_cheap = (1..CHEAP).contains(&self.stages.exact_work) && !self.master.cuts().is_empty();
        self.pool.is_none() && (self.hurried || !is_cheap)
    }

    /// A heuristic stage succeeds with this many columns.
    pub(super) fn enough(&self) -> usize {
        if self.techniques.heuristic_rungs { self.techniques.columns.div_ceil(5) } else { 1 }
    }

    /// Columns from the ladder or the beam, and whether the ladder gave them.
    pub(super) async fn price_heuristically(
        &mut self,
        pruning: Option<Pruning>,
        prices: &Prices,
        pace: &Pace,
    ) -> (Vec<Path>, bool) {
        if !self.wants_heuristics() {
            return (Vec::new(), false);
        }
        let network = Rc::clone(&self.network);
        let smoothed = self.techniques.stabilisation.then(|| self.smoothing.next(&self.master)).flatten();
        let priced = PricedNetwork::new(&network, smoothed.as_ref().unwrap_or(prices));
        pace.spend(3 * network.arcs().len()).await;
        self.stages.rest = self.stages.rest.saturating_sub(1);
        if let Some(pruning) = pruning
            && let Some(paths) = self.climb_ladder(pruning, &priced, prices, pace).await
        {
            return (paths, true);
        }

        let all = priced.all_arcs();
        let mut paths = self.pricer.search(&priced, &all, self.stages.effort, pace).await;
        paths.retain(|path| self.is_negative(path, prices));
        if paths.len() < self.enough() && (smoothed.is_some() || self.stages.effort == Effort::Narrow) {
            self.smoothing = Smoothing::at(self.master.duals(), &self.master);
            paths.extend(self.pricer.search(&PricedNetwork::new(&network, prices), &all, Effort::Wide, pace).await);
            if self.techniques.heuristic_rungs {
                self.stages.effort = Effort::Wide;
            }
        }
        (paths, false)
    }

    /// Tries the pruning's values in order, on `priced`, for columns that are negative at `prices`.
    async fn climb_ladder(
        &mut self,
        pruning: Pruning,
        priced: &PricedNetwork<'_>,
        prices: &Prices,
        pace: &Pace,
    ) -> Option<Vec<Path>> {
        let efforts = [Some(self.stages.effort), (!self.techniques.heuristic_rungs).then_some(Effort::Exact)];
        for &value in pruning.ladder() {
            let kept = pruning.keep(value, priced, &mut self.random);
            pace.spend(pruning.work_per_arc() * priced.costs.len()).await;
            for effort in efforts.into_iter().flatten() {
                let mut paths = self.pricer.search(priced, &kept, effort, pace).await;
                paths.retain(|path| self.is_negative(path, prices));
                if paths.len() >= self.enough() {
                    self.stages.failures = 0;
                    return Some(paths);
                }
            }
        }
        if self.techniques.heuristic_rungs {
            self.stages.failures += 1;
            self.stages.rest = 1 << self.stages.failures.min(MOST_DOUBLINGS);
        }
        None
    }

    /// `None` if it is barred, does not fit the memory, or is dear and not yet `needed`.
    pub(super) async fn price_exactly(
        &mut self,
        prices: &Prices,
        needed: bool,
        pace: &Pace,
    ) -> Option<(LeastReducedCost, Vec<Path>)> {
        let (network, before) = (Rc::clone(&self.network), pace.spent());
        if let Some(pool) = &self.pool {
            return Some(pool.prove(&PricedNetwork::new(&network, prices), pace).await);
        }
        if self.hurried || (!needed && self.stages.exact_work > DEAR) {
            return None;
        }
        let proof = self.pricer.prove(&PricedNetwork::new(&network, prices), pace).await;
        self.stages.exact_work = pace.spent() - before;
        proof
    }
}
