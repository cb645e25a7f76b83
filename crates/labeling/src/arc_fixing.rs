//! Shrinking a subproblem by reduced cost.
//!
//! A plan that beats the incumbent has no path whose reduced cost exceeds the gap between the
//! incumbent and the Lagrangian bound. Arcs on no other path are dropped, and once the other
//! paths are few they are all enumerated.

use base::{Node, TERMINAL, WorkBudget};

use crate::completion::{CompletionBounds, NoBounds, Opposite};
use crate::enumeration::{Room, enumerate};
use crate::label::Extender;
use crate::labeler::{Call, Labeler};
use crate::labeling::{Effort, label};
use crate::mirror::Mirror;
use crate::network::{Arc, Network};
use crate::pool::Pool;
use crate::resource::{Direction, LabelOrder, Relaxation};

/// Enumeration keeps what dominance removes, so it needs at least this many times as many labels.
const PARTIAL_PATHS_PER_LABEL: usize = 3;

pub enum Reduction {
    Smaller { network: Network, enumeration_failed: bool },
    Enumerated(Pool),
}

impl<R: LabelOrder, B: CompletionBounds<R::State>> Labeler<R, B> {
    pub(crate) async fn fix_arcs(&self, call: Call<'_>, gap: f64, most_partial_paths: usize) -> Option<Reduction> {
        let Call { pricer, priced, budget } = call;
        let (arcs, horizon, (_, rest)) = (priced.all_arcs(), self.resources.horizon(), self.halves(pricer));
        let forward = self.extender(call, &arcs, Direction::Forward, pricer.relaxation);
        let backward = self.extender(call, &arcs, Direction::Backward, pricer.relaxation);
        let limits = |consumed| self.limits(pricer, Effort::Exact, consumed, gap);
        // Each labeling is pruned by the one before it.
        let half = label(&backward, &NoBounds, limits(rest), budget).await.ok()?;
        let mirror = Mirror::of(call);
        let (starts, ends) = if let Some(mirror) = &mirror {
            let half = Opposite::new(&forward, mirror.reflect(&forward, &half), rest);
            let ends = label(&backward, &half, limits(horizon), budget).await.ok()?;
            budget.spend(Mirror::WORK * (half.labels.count + ends.count)).await;
            (Opposite::new(&forward, mirror.reflect(&forward, &ends), horizon), ends)
        } else {
            let starts = label(&forward, &Opposite::new(&backward, half, rest), limits(horizon), budget).await.ok()?;
            let starts = Opposite::new(&forward, starts, horizon);
            let ends = label(&backward, &starts, limits(horizon), budget).await.ok()?;
            (starts, ends)
        };
        let ends = Opposite::new(&backward, ends, horizon);

        let earliest = least_consumed(&forward, &starts, &ends, gap, budget).await;
        let latest = match mirror {
            Some(_) => self.reversed(priced.network, &earliest),
            None => least_consumed(&backward, &ends, &starts, gap, budget).await,
        };
        drop(starts);
        let is_useful = |arc: usize| earliest[arc].max(latest[arc]) <= horizon;
        let enumerates = PARTIAL_PATHS_PER_LABEL * ends.labels.count <= most_partial_paths;
        if enumerates {
            let useful: Vec<u32> = arcs.into_iter().filter(|&arc| is_useful(arc as usize)).collect();
            let strict = self.extender(call, &useful, Direction::Forward, Relaxation::None);
            let room = Room::new(most_partial_paths, limits(horizon).labels);
            if let Some(pool) = enumerate(&strict, priced.network, &ends, (gap, room), budget).await {
                return Some(Reduction::Enumerated(pool));
            }
        }
        let network = priced.network.edited(|k, mut arc: Arc| {
            is_useful(k).then(|| {
                arc.limits = [arc.limits[0].min(horizon - latest[k]), arc.limits[1].min(horizon - earliest[k])];
                arc
            })
        });
        Some(Reduction::Smaller { network, enumeration_failed: enumerates })
    }

    /// What [`least_consumed`] would give backward, on a symmetric network, from what it gave forward.
    fn reversed(&self, network: &Network, forward: &[i64]) -> Vec<i64> {
        let (resources, origin) = (&self.resources, self.resources.origin(Direction::Forward));
        let backward = |arc: &Arc| {
            let own = resources.consumed(&resources.extend(Direction::Forward, &origin, TERMINAL, arc.head())?);
            Some(forward[network.find(arc.head(), arc.tail())?] - own)
        };
        network.arcs().iter().map(|arc| backward(arc).unwrap_or(i64::MAX)).collect()
    }
}

/// For each arc, the least of the main resource before crossing it on a path cheaper than `gap`.
async fn least_consumed<R: LabelOrder>(
    extender: &Extender<'_, R>,
    own: &Opposite<'_, R>,
    opposite: &Opposite<'_, R>,
    gap: f64,
    budget: &WorkBudget,
) -> Vec<i64> {
    let mut least = vec![i64::MAX; extender.links.count()];
    for (id, label) in own.labels.iter() {
        let (consumed, mut work) = (extender.resources.consumed(&label.state), 0);
        for link in extender.links.from(label.node as Node) {
            work += 6;
            if consumed < least[link.arc as usize]
                && let Some(state) = extender.reach(label, link)
                && label.cost + link.cost + opposite.cheapest(link.to as Node, &state) < gap
                && opposite.any_partner(&extender.child(label, id, link, state), gap, &mut work, |_, _| true)
            {
                least[link.arc as usize] = consumed;
            }
        }
        budget.spend(work).await;
    }
    least
}
