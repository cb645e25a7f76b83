//! Whole paths from forward and backward labels.

use crate::completion::Opposite;
use crate::duals::TOLERANCE;
use crate::label::{Extender, Label, LabelId};
use crate::labeling::{Labels, WORK_BETWEEN_LOOKS};
use crate::links::Link;
use crate::resource::LabelOrder;
use base::WorkBudget;
use base::{Node, Path, TERMINAL};
use ordered_float::OrderedFloat;

/// A path as its reduced cost, its forward label and its backward one.
type Joint = (f64, LabelId, LabelId);

/// Which paths of negative reduced cost are wanted.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// The best paths, up to this number. Each forward label gives at most one.
    Best(usize),
    /// For each node, the best that is joined there. Every path has a node whose best costs no more.
    ByNode,
}

/// A path is concatenated on the arc where it passes `midpoint` or reaches the sink. They come best first.
pub async fn concatenate<R: LabelOrder>(
    extender: &Extender<'_, R>,
    forward: &Labels<R::State>,
    backward: &Opposite<'_, R>,
    (midpoint, wanted): (i64, Wanted),
    budget: &WorkBudget,
) -> Vec<(f64, Path)> {
    let mut found: Vec<Joint> = Vec::new();
    let trim = |found: &mut Vec<Joint>| {
        found.sort_by_cached_key(|it| OrderedFloat(it.0));
        if let Wanted::Best(count) = wanted {
            found.truncate(count);
        }
    };
    let (mut ceiling, mut work) = (-TOLERANCE, 0);
    for (id, label) in forward.iter().filter(|(_, label)| extender.resources.consumed(&label.state) <= midpoint) {
        let mut links = extender.links.from(label.node as Node);
        if midpoint >= extender.resources.horizon() {
            links = &links[..links.partition_point(|link| link.to as Node == TERMINAL)];
        }
        let mut best_over = |links: &[Link], ceiling: f64| {
            best_joint(extender, backward, (id, label), links, (midpoint, ceiling), &mut work)
        };
        match wanted {
            Wanted::Best(count) => {
                found.extend(best_over(links, ceiling));
                if found.len() == 2 * count {
                    trim(&mut found);
                    ceiling = found[count - 1].0;
                }
            }
            // The terminal is on every path, so its arcs stand for their heads.
            Wanted::ByNode if label.node as Node == TERMINAL => {
                found.extend(links.chunks(1).filter_map(|link| best_over(link, ceiling)));
            }
            // Labels come node by node.
            Wanted::ByNode => match found.last_mut().filter(|rival| rival.1.node == id.node) {
                Some(rival) => *rival = best_over(links, rival.0).unwrap_or(*rival),
                None => found.extend(best_over(links, ceiling)),
            },
        }
        work += 10 + 2 * links.len();
        if work > WORK_BETWEEN_LOOKS {
            budget.spend(std::mem::take(&mut work)).await;
        }
    }
    budget.count(work);
    trim(&mut found);
    let paths = found.into_iter().map(|(cost, first, second)| {
        let mut path: Path = forward.trail(first).collect();
        path.reverse();
        path.extend(backward.labels.trail(second));
        (cost, path)
    });
    paths.collect()
}

/// The best path below `ceiling` that goes on from a forward label over one of `links`.
fn best_joint<R: LabelOrder>(
    extender: &Extender<'_, R>,
    backward: &Opposite<'_, R>,
    (id, label): (LabelId, &Label<R::State>),
    links: &[Link],
    (midpoint, ceiling): (i64, f64),
    work: &mut usize,
) -> Option<Joint> {
    let mut best = (ceiling, None);
    for link in links {
        if label.cost + link.cost + backward.least_at(link.to as Node) >= best.0 {
            continue;
        }
        *work += R::EXTENSION_WORK;
        let Some(state) = extender.reach(label, link) else { continue };
        let crosses = link.to as Node == TERMINAL || extender.resources.consumed(&state) > midpoint;
        if crosses && label.cost + link.cost + backward.cheapest(link.to as Node, &state) < best.0 {
            *work += 40;
            let mut child = extender.child(label, id, link, state);
            if link.to as Node == TERMINAL {
                child.cost += extender.cost_weight * extender.resources.shortfall(&state).0 as f64;
            }
            backward.any_partner(&child, best.0, work, |partner, cost| {
                if cost < best.0 {
                    best = (cost, Some(partner));
                }
                false
            });
        }
    }
    best.1.map(|partner| (best.0, id, partner))
}
