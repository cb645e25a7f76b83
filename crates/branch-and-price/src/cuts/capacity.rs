//! Rounded capacity cuts: the paths that enter a set of items must be able to carry its load.
//!
//! With capacities `q` and entries `x` by subproblem, that is `Σ q·x ≥ load`. Dividing by one of the
//! capacities and mixed-integer rounding give the cut; with one capacity it is `x ≥ ⌈load / q⌉`.

use std::collections::BTreeMap;

use base::{Load, Node, TERMINAL, WorkBudget, legs};
use ordered_float::OrderedFloat;

use super::Cut;
use crate::formulation::{Capacities, Column, Formulation};

/// Weaker cuts cost more in the master than they gain.
const LEAST_VIOLATION: f64 = 0.05;
/// The limit on cuts in one round. Cuts on overlapping sets mostly repair each other's violation.
const MOST_CUTS: usize = 30;
/// Larger coefficients would strain the simplex.
const MOST_WEIGHT: f64 = 50.0;

/// The master's solution as flows, by class of capacity.
struct Support {
    /// The distinct capacities, and each subproblem's place among them.
    capacities: Vec<Load>,
    classes: Vec<usize>,
    /// By node, its load if every plan visits it, and else `None`.
    loads: Vec<Option<Load>>,
    /// By class and node.
    visits: Vec<Vec<f64>>,
    /// By node, each neighbour with a class and its flow in both directions.
    adjacent: Vec<Vec<(Node, usize, f64)>>,
}

/// A subproblem, an arc, and a flow on it. An arc may come many times.
pub type ArcFlow = (usize, (Node, Node), f64);

pub fn flows_of(solution: &[(&Column, f64)]) -> Vec<ArcFlow> {
    solution
        .iter()
        .flat_map(|&(column, value)| legs(&column.path).map(move |arc| (column.subproblem, arc, value)))
        .collect()
}

/// Grows a set from each node, always by the node with the most flow to and from the set, and tries the set of all.
pub async fn separate(flows: &[ArcFlow], formulation: &Formulation, budget: &WorkBudget) -> Vec<Cut> {
    let Some(capacities) = &formulation.capacities else { return Vec::new() };
    let (support, mut found) = (Support::new(flows, formulation, capacities), Vec::<(f64, Cut)>::new());
    for seed in (1..formulation.nodes()).chain([TERMINAL]) {
        budget.spend(100 * formulation.nodes()).await;
        let Some(best) = (if seed == TERMINAL { support.on_all_nodes() } else { support.grow(seed) }) else { continue };
        if found.iter().all(|old| old.1 != best.1) {
            found.push(best);
        }
    }
    found.sort_by_cached_key(|it| OrderedFloat(-it.0));
    found.into_iter().take(MOST_CUTS).map(|(_, cut)| cut).collect()
}

impl Support {
    fn new(arcs: &[ArcFlow], formulation: &Formulation, given: &Capacities) -> Self {
        let (nodes, penalties) = (formulation.nodes(), formulation.penalties());
        let mut capacities = given.by_subproblem.clone();
        capacities.sort_by_cached_key(|capacity| capacity.0);
        capacities.dedup();
        let classes: Vec<usize> =
            given.by_subproblem.iter().map(|own| capacities.partition_point(|it| it < own)).collect();
        let is_certain = |node: Node| {
            formulation.packing_sets().members(node).len() == 1
                && formulation.item_of(node).is_some_and(|item| penalties[item].is_none())
        };
        let (mut flows, mut visits) = (BTreeMap::new(), vec![vec![0.0; nodes]; capacities.len()]);
        for &(subproblem, (tail, head), value) in arcs {
            let class = classes[subproblem];
            visits[class][head] += value;
            if tail != TERMINAL && head != TERMINAL {
                *flows.entry((tail, head, class)).or_default() += value;
                *flows.entry((head, tail, class)).or_default() += value;
            }
        }
        let mut adjacent = vec![Vec::new(); nodes];
        flows.into_iter().for_each(|((a, b, class), flow)| adjacent[a].push((b, class, flow)));
        let loads = (0..nodes).map(|node| is_certain(node).then(|| given.loads[node])).collect();
        Self { capacities, classes, loads, visits, adjacent }
    }

    /// The most violated of the sets on the way.
    fn grow(&self, seed: Node) -> Option<(f64, Cut)> {
        let (mut pull, mut inside) = (vec![0.0_f64; self.loads.len()], vec![false; self.loads.len()]);
        let (mut frontier, mut entries, mut load) =
            (vec![seed], vec![0.0; self.capacities.len()], self.loads[seed].map(|_| Load::ZERO)?);
        let mut best: Option<(f64, Cut)> = None;
        while let Some(at) = (0..frontier.len()).max_by(|&a, &b| pull[frontier[a]].total_cmp(&pull[frontier[b]])) {
            let node = frontier.swap_remove(at);
            entries.iter_mut().zip(&self.visits).for_each(|(entries, visits)| *entries += visits[node]);
            for &(other, class, flow) in &self.adjacent[node] {
                if inside[other] {
                    entries[class] -= flow;
                } else {
                    frontier.extend((pull[other] == 0.0).then_some(other));
                    pull[other] += flow;
                }
            }
            inside[node] = true;
            load += self.loads[node].unwrap_or_default();
            let to_beat = best.as_ref().map_or(LEAST_VIOLATION, |best| best.0 + 1e-6);
            best = self.most_violated(&inside, load, &entries, to_beat).or(best);
        }
        best
    }

    /// Its entries are the paths, so this cut asks for a fleet that can carry everything.
    fn on_all_nodes(&self) -> Option<(f64, Cut)> {
        let inside: Vec<bool> = (0..self.loads.len()).map(|node| node != TERMINAL).collect();
        let paths: Vec<f64> = self.visits.iter().map(|visits| visits[TERMINAL]).collect();
        let load = self.loads.iter().flatten().copied().reduce(|sum, load| sum + load)?;
        self.most_violated(&inside, load, &paths, LEAST_VIOLATION)
    }

    fn most_violated(&self, inside: &[bool], load: Load, entries: &[f64], mut to_beat: f64) -> Option<(f64, Cut)> {
        let (load, mut best) = (load.0.max(1), None);
        for divisor in self.capacities.iter().map(|capacity| capacity.0.max(1)) {
            let (least, rest) = ((load - 1) / divisor + 1, (load - 1) % divisor + 1);
            let weight = |capacity: Load| {
                let carried = capacity.0.clamp(1, load);
                (carried / divisor) as f64 + (carried % divisor).min(rest) as f64 / rest as f64
            };
            let entered: f64 =
                self.capacities.iter().zip(entries).map(|(&capacity, entries)| weight(capacity) * entries).sum();
            // In entries of the largest capacity, so that a small divisor does not inflate it.
            let largest = weight(self.capacities[self.capacities.len() - 1]);
            let violation = (least as f64 - entered) / largest;
            if violation > to_beat && largest <= MOST_WEIGHT {
                let weights = self.classes.iter().map(|&class| weight(self.capacities[class])).collect();
                best = Some((violation, Cut::Capacity { inside: inside.into(), weights, least: least as usize }));
                to_beat = violation + 1e-6;
            }
        }
        best
    }
}
