//! Whole paths from forward and backward labels.

use super::label::{Extender, LabelId};
use super::opposite::Opposite;
use super::prices::TOLERANCE;
use super::problem::{Node, Path, Problem, TERMINAL};
use super::sweep::Labels;
use crate::pace::Pace;

/// The cheapest paths of negative reduced cost, at most `wanted`, best first. Each forward label
/// gives at most one. A path is joined on the arc where it passes `midpoint` or reaches the sink.
pub async fn join<P: Problem>(
    extender: &Extender<'_, P>,
    forward: &Labels<P::State>,
    backward: &Opposite<'_, P>,
    (midpoint, wanted): (i64, usize),
    pace: &Pace,
) -> Vec<(f64, Path)> {
    let mut found: Vec<(f64, LabelId, LabelId)> = Vec::new();
    let trim = |found: &mut Vec<(f64, LabelId, LabelId)>| {
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.truncate(wanted);
    };
    let (mut ceiling, mut work) = (-TOLERANCE, 0);
    for (id, label) in forward.iter() {
        let mut links = extender.links.from(label.node as Node);
        if midpoint >= extender.problem.span() {
            links = &links[..links.partition_point(|link| link.to as Node == TERMINAL)];
        }
        let mut best = (ceiling, None);
        for link in links {
            if label.cost + link.cost + backward.least(link.to as Node) >= best.0 {
                continue;
            }
            work += 20;
            let Some(state) = extender.reach(label, link) else { continue };
            let crosses = link.to as Node == TERMINAL || extender.problem.progress(&state) > midpoint;
            if crosses && label.cost + link.cost + backward.cheapest(link.to as Node, &state) < best.0 {
                work += 40;
                let mut child = extender.child(label, id, link, state);
                if link.to as Node == TERMINAL {
                    child.cost += extender.cost_weight * extender.problem.shortfall(&state).0 as f64;
                }
                backward.any_partner(&child, best.0, &mut work, |partner, cost| {
                    if cost < best.0 {
                        best = (cost, Some(partner));
                    }
                    false
                });
            }
        }
        found.extend(best.1.map(|partner| (best.0, id, partner)));
        if found.len() == 2 * wanted {
            trim(&mut found);
            ceiling = found[wanted - 1].0;
        }
        work += 10 + 2 * links.len();
        if work > 100_000 {
            pace.spend(std::mem::take(&mut work)).await;
        }
    }
    pace.count(work);
    trim(&mut found);
    let paths = found.into_iter().map(|(cost, first, second)| {
        let mut path: Path = forward.trail(first).collect();
        path.reverse();
        path.extend(backward.labels.trail(second));
        (cost, path)
    });
    paths.collect()
}
