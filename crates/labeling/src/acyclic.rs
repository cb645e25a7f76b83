//! Exact labeling where each node fixes the main resource, as a trip does the time.
//!
//! A node draws its labels from all before it when its turn comes. Extended at once, they would wait there by
//! the million with nothing yet to dominate them.

use base::{Node, TERMINAL, WorkBudget};
use ordered_float::OrderedFloat;

use crate::completion::CompletionBounds;
use crate::label::{Extender, LabelId};
use crate::labeling::{Abort, Labels, Limits, WORK_BETWEEN_LOOKS, is_dominated};
use crate::links::Link;
use crate::resource::LabelOrder;

pub async fn label<R: LabelOrder>(
    extender: &Extender<'_, R>,
    bounds: &impl CompletionBounds<R::State>,
    limits: Limits,
    budget: &WorkBudget,
) -> Result<Labels<R::State>, Abort> {
    let (resources, nodes) = (extender.resources, extender.sets.nodes());
    let mut entering: Vec<Vec<(u32, &Link)>> = vec![Vec::new(); nodes];
    for tail in 0..nodes {
        extender.links.from(tail).iter().for_each(|link| entering[link.to as Node].push((tail as u32, link)));
    }
    let mut order: Vec<Node> = (TERMINAL + 1..nodes).collect();
    order.sort_by_cached_key(|&node| resources.fixed_at(node));
    let (mut labels, mut work) = (Labels::origin(extender, extender.direction), 10 * extender.links.count());
    // The cost, the parent, and the link's place among those that enter.
    let mut promising: Vec<(f64, LabelId, u32)> = Vec::new();
    for node in order {
        for (&(tail, link), at) in entering[node].iter().zip(0..) {
            let parents = &labels.stores[tail as Node].labels;
            for (parent, place) in parents.iter().zip(0..) {
                let cost = parent.cost + link.cost;
                let is_promising = |state| bounds.least(node, &state).is_none_or(|rest| cost + rest < limits.ceiling);
                if extender.reach(parent, link).is_some_and(is_promising) {
                    promising.push((cost, LabelId { node: tail, place }, at));
                }
            }
            work += 5 + 8 * parents.len();
        }
        if labels.count + promising.len() / 4 > limits.labels {
            return Err(Abort::OutOfMemory);
        }
        promising.sort_by_cached_key(|it| OrderedFloat(it.0));
        for (_, id, at) in promising.drain(..) {
            let (parent, link) = (labels.get(id), entering[node][at as usize].1);
            let Some(child) = extender.reach(parent, link).map(|state| extender.child(parent, id, link, state)) else {
                continue;
            };
            work += 80;
            if !is_dominated(extender, &limits, &labels.stores[node], (&child, 0), &mut work) {
                labels.stores[node].push(child, resources.keys(&child.state));
                labels.count += 1;
            }
            if work > WORK_BETWEEN_LOOKS {
                budget.spend(std::mem::take(&mut work)).await;
            }
        }
        budget.spend(std::mem::take(&mut work)).await;
    }
    Ok(labels)
}
