//! Listing every elementary path below a reduced cost.
//!
//! Of two paths over the same items only the cheaper can be in a best plan, so partial paths are
//! compared only when they hold the same items and end at the same one, and then by true cost.

use rustc_hash::FxHashMap;

use super::label::{Extender, Label, LabelId};
use super::network::Network;
use super::opposite::Opposite;
use super::pool::Pool;
use super::problem::{Node, Problem, TERMINAL};
use crate::pace::Pace;
use crate::quantity::Cost;

struct Partial<S> {
    label: Label<S>,
    cost: Cost,
    /// The exclusive or of its items' random signatures.
    items: u128,
    last_step: Step,
    /// The previous partial path with the same items and end.
    rival: Option<u32>,
    dominated: bool,
}

/// An arc, and the step before it.
#[derive(Clone, Copy)]
struct Step {
    arc: u32,
    previous: Option<u32>,
}

fn arcs_backward(steps: &[Step], last: Option<u32>) -> impl Iterator<Item = u32> + '_ {
    std::iter::successors(last, |&at| steps[at as usize].previous).map(|at| steps[at as usize].arc)
}

/// `None` if it takes more than `most` partial paths.
pub async fn enumerate<P: Problem>(
    extender: &Extender<'_, P>,
    network: &Network,
    ends: &Opposite<'_, P>,
    (gap, most): (f64, usize),
    pace: &Pace,
) -> Option<Pool> {
    let (problem, mut random) = (extender.problem, fastrand::Rng::with_seed(0));
    let signatures: Vec<u128> = (0..network.nodes()).map(|_| random.u128(..)).collect();
    let mut steps: Vec<Step> = Vec::new();
    let mut finished: FxHashMap<u128, (Cost, Step)> = FxHashMap::default();
    let mut visited_by = vec![None; network.nodes()];
    let mut layer = vec![(extender.origin(), Cost::ZERO, 0, None)];
    while !layer.is_empty() {
        let mut next: Vec<Partial<P::State>> = Vec::new();
        let mut newest: FxHashMap<(u32, u128), u32> = FxHashMap::default();
        for &(ref label, cost, items, step) in &layer {
            arcs_backward(&steps, step).for_each(|arc| visited_by[network.arcs()[arc as usize].head()] = step);
            let mut work = 100;
            for link in extender.links.from(label.node as Node) {
                let node = link.to as Node;
                work += 6;
                let fresh = step.is_none() || visited_by[node] != step;
                let Some(state) = extender.reach(label, link).filter(|_| fresh) else { continue };
                if label.cost + link.cost + ends.cheapest(node, &state) >= gap {
                    continue;
                }
                let label = extender.child(label, LabelId::default(), link, state);
                if !ends.any_partner(&label, gap, &mut work, |_, _| true) {
                    continue;
                }
                work += 150;
                let cost = cost + network.arcs()[link.arc as usize].cost;
                let last_step = Step { arc: link.arc, previous: step };
                if node == TERMINAL {
                    let best = finished.entry(items).or_insert((cost, last_step));
                    if cost < best.0 {
                        *best = (cost, last_step);
                    }
                    continue;
                }
                let items = items ^ signatures[node];
                let rival = newest.get(&(link.to, items)).copied();
                let partial = Partial { label, cost, items, last_step, rival, dominated: false };
                if survives(problem, &partial, &mut next) {
                    newest.insert((link.to, items), next.len() as u32);
                    next.push(partial);
                }
            }
            if steps.len() + next.len() > most {
                return None;
            }
            pace.spend(work).await;
        }
        layer.clear();
        for partial in next.into_iter().filter(|partial| !partial.dominated) {
            layer.push((partial.label, partial.cost, partial.items, Some(steps.len() as u32)));
            steps.push(partial.last_step);
        }
    }
    let paths = finished.into_values().map(|(_, last)| {
        let mut arcs: Vec<u32> = [last.arc].into_iter().chain(arcs_backward(&steps, last.previous)).collect();
        arcs.reverse();
        arcs
    });
    Some(Pool::new(paths))
}

/// Compares a new partial path with its rivals, and marks those that it dominates.
fn survives<P: Problem>(problem: &P, new: &Partial<P::State>, others: &mut [Partial<P::State>]) -> bool {
    let beats = |a: &Partial<P::State>, b: &Partial<P::State>| {
        a.cost <= b.cost && problem.dominates(&a.label.state, &b.label.state)
    };
    let mut rival = new.rival;
    while let Some(at) = rival {
        let other = &mut others[at as usize];
        if beats(other, new) {
            return false;
        }
        other.dominated |= beats(new, other);
        rival = other.rival;
    }
    true
}
