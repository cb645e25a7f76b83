//! Shrinking the problem by reduced cost.
//!
//! A plan that beats the incumbent has no path whose reduced cost exceeds the gap between the
//! incumbent and the Lagrangian bound. Arcs on no other path are dropped, and once the other
//! paths are few they are all listed.

use super::enumeration::enumerate;
use super::label::Extender;
use super::network::{Arc, Network};
use super::opposite::{Opposite, Outlook};
use super::pool::Pool;
use super::pricer::Pricer;
use super::prices::PricedNetwork;
use super::problem::{Direction, Node, Problem};
use super::sweep::{Effort, sweep};
use crate::pace::Pace;

pub enum Reduction {
    Smaller { network: Network, listing_failed: bool },
    Listed(Pool),
}

impl<P: Problem> Pricer<'_, P> {
    /// Keeps what paths of reduced cost below `gap` need, listing them if that takes at most
    /// `most_partial_paths`. `None` if the labels do not fit the memory.
    pub async fn reduce(
        &self,
        priced: &PricedNetwork<'_>,
        gap: f64,
        most_partial_paths: usize,
        pace: &Pace,
    ) -> Option<Reduction> {
        let (arcs, span, (_, rest)) = (priced.all_arcs(), self.problem.span(), self.halves());
        let forward = self.extender(priced, &arcs, Direction::Forward, self.loose);
        let backward = self.extender(priced, &arcs, Direction::Backward, self.loose);
        let limits = |progress| self.limits(Effort::Exact, progress, gap);
        // Each sweep is pruned by the one before it.
        let half = sweep(&backward, &Outlook::new(&backward), limits(rest), pace).await.ok()?;
        let starts = sweep(&forward, &Opposite::new(&backward, half, rest), limits(span), pace).await.ok()?;
        let starts = Opposite::new(&forward, starts, span);
        let ends = Opposite::new(&backward, sweep(&backward, &starts, limits(span), pace).await.ok()?, span);

        let earliest = least_progress(&forward, &starts, &ends, gap, pace).await;
        let latest = least_progress(&backward, &ends, &starts, gap, pace).await;
        drop(starts);
        let is_useful = |arc: usize| earliest[arc].max(latest[arc]) <= span;
        let lists = starts_few_paths(&ends, most_partial_paths);
        if lists {
            let useful: Vec<u32> = arcs.into_iter().filter(|&arc| is_useful(arc as usize)).collect();
            let strict = self.extender(priced, &useful, Direction::Forward, false);
            let most = most_partial_paths.min(limits(span).labels);
            if let Some(pool) = enumerate(&strict, priced.network, &ends, (gap, most), pace).await {
                return Some(Reduction::Listed(pool));
            }
        }
        let network = priced.network.edited(|k, mut arc: Arc| {
            is_useful(k).then(|| {
                arc.limits = [arc.limits[0].min(span - latest[k]), arc.limits[1].min(span - earliest[k])];
                arc
            })
        });
        Some(Reduction::Smaller { network, listing_failed: lists })
    }
}

/// Enumeration keeps what dominance removes, so it needs many times as many labels.
fn starts_few_paths<P: Problem>(ends: &Opposite<P>, most_partial_paths: usize) -> bool {
    3 * ends.labels.count <= most_partial_paths
}

/// For each arc, the least progress before crossing it on a path cheaper than `gap`.
async fn least_progress<P: Problem>(
    extender: &Extender<'_, P>,
    own: &Opposite<'_, P>,
    opposite: &Opposite<'_, P>,
    gap: f64,
    pace: &Pace,
) -> Vec<i64> {
    let mut least = vec![i64::MAX; extender.links.count()];
    for (id, label) in own.labels.iter() {
        let (progress, mut work) = (extender.problem.progress(&label.state), 0);
        for link in extender.links.from(label.node as Node) {
            work += 6;
            if progress < least[link.arc as usize]
                && let Some(state) = extender.reach(label, link)
                && label.cost + link.cost + opposite.cheapest(link.to as Node, &state) < gap
                && opposite.any_partner(&extender.child(label, id, link, state), gap, &mut work, |_, _| true)
            {
                least[link.arc as usize] = progress;
            }
        }
        pace.spend(work).await;
    }
    least
}
