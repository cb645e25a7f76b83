//! Rounded capacity cuts: a set of items must be entered at least as often as its load needs paths.

use rustc_hash::FxHashMap;

use crate::pricing::{Cut, Node, TERMINAL, legs};
use crate::quantity::Load;

const LEAST_VIOLATION: f64 = 0.05;
const MOST_CUTS: usize = 30;

/// Grows a set from each item, always by the item with the most flow to and from the set.
pub fn separate(solution: &[(&[Node], f64)], capacity: Load, weights: &[Load]) -> Vec<Cut> {
    let mut flows: FxHashMap<(Node, Node), f64> = FxHashMap::default();
    for &(path, value) in solution {
        for (a, b) in legs(path).filter(|&(a, b)| a != TERMINAL && b != TERMINAL) {
            *flows.entry((a, b)).or_default() += value;
            *flows.entry((b, a)).or_default() += value;
        }
    }
    let mut adjacent = vec![Vec::new(); weights.len()];
    flows.into_iter().for_each(|((a, b), flow)| adjacent[a].push((b, flow)));

    let mut found: Vec<(f64, Cut)> = Vec::new();
    for seed in 1..weights.len() {
        if let Some(best) =
            grow(seed, &adjacent, capacity, weights).filter(|new| found.iter().all(|old| old.1 != new.1))
        {
            found.push(best);
        }
    }
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().take(MOST_CUTS).map(|(_, cut)| cut).collect()
}

/// The most violated of the sets on the way.
fn grow(seed: Node, adjacent: &[Vec<(Node, f64)>], capacity: Load, weights: &[Load]) -> Option<(f64, Cut)> {
    let (mut pull, mut inside) = (vec![0.0_f64; weights.len()], vec![false; weights.len()]);
    let (mut frontier, mut entries, mut load) = (vec![seed], 0.0, Load::ZERO);
    let mut best: Option<(f64, Cut)> = None;
    while let Some(at) = (0..frontier.len()).max_by(|&a, &b| pull[frontier[a]].total_cmp(&pull[frontier[b]])) {
        let item = frontier.swap_remove(at);
        inside[item] = true;
        entries += 1.0 - pull[item];
        load += weights[item];
        for &(other, flow) in adjacent[item].iter().filter(|&&(other, _)| !inside[other]) {
            if pull[other] == 0.0 {
                frontier.push(other);
            }
            pull[other] += flow;
        }
        let least = (load.0 as u64).div_ceil(capacity.0.max(1) as u64).max(1) as usize;
        let violation = least as f64 - entries;
        if violation > best.as_ref().map_or(LEAST_VIOLATION, |best| best.0 + 1e-6) {
            best = Some((violation, Cut::Capacity { inside: inside.clone(), least }));
        }
    }
    best
}
