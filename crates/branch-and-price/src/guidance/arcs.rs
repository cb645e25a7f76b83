//! The arcs that are worth a score, and their features.

use base::{Node, WorkBudget};
use ordered_float::OrderedFloat;

use super::items::{ItemFeatures, TRAITS, nearest, squashed};
use crate::generation::ColumnGeneration;

pub const ARC_FEATURES: usize = 14 + 2 * TRAITS;
/// Each node has this many outgoing and incoming candidate arcs, chosen by reduced cost.
const CANDIDATES: usize = 24;

pub struct Candidates {
    /// Tails and heads, in order.
    pub arcs: Vec<(Node, Node)>,
    /// For each, back to back.
    pub features: Vec<f32>,
    nodes: usize,
}

impl Candidates {
    /// `duals` go by node.
    pub async fn of(generation: &ColumnGeneration, items: &ItemFeatures, duals: &[f64], budget: &WorkBudget) -> Self {
        let (network, scale) = (&generation.pricing[items.subproblem].network, generation.master.scale);
        let (all, graph) = (network.arcs(), &generation.formulation().subproblems[items.subproblem].graph);
        let cost = |k: usize| scale.units(all[k].cost) / items.unit;
        let reduced = |k: usize| cost(k) - (duals[all[k].tail()] + duals[all[k].head()]) / (2.0 * items.unit);
        let uses = |k: usize| graph.consumption(all[k].tail(), all[k].head());
        let best = nearest(network, CANDIDATES, reduced);
        budget.spend(12 * all.len()).await;
        let planned = items.homes.iter().enumerate().filter_map(|(node, home)| network.find(node, home.as_ref()?.1));
        let mut kept: Vec<usize> =
            best.iter().flatten().flatten().map(|it| it.1).chain(planned.filter(|&k| all[k].is_inner())).collect();
        kept.sort_unstable();
        kept.dedup();
        let typical =
            [0, 1, 2].map(|kind| kept.iter().map(|&k| uses(k)[kind]).sum::<f64>().max(1e-9) / kept.len() as f64);
        let mut features = Vec::with_capacity(ARC_FEATURES * kept.len());
        for &k in &kept {
            let (ends, key, used) = ([all[k].tail(), all[k].head()], reduced(k), uses(k));
            let rank = |side: usize| {
                4.0 * best[ends[side]][side].partition_point(|other| other.0 < key) as f64 / CANDIDATES as f64
            };
            let regret = |side: usize| key - best[ends[side]][side][0].0;
            let [from, to] = ends.map(|node| items.homes[node]);
            let values = [
                cost(k),
                key,
                rank(0),
                rank(1),
                regret(0),
                regret(1),
                f64::from(from.is_some_and(|home| home.1 == ends[1])),
                f64::from(to.is_some_and(|home| home.1 == ends[0])),
                f64::from(from.map(|home| home.0) == to.map(|home| home.0)),
                duals[ends[0]] / items.unit,
                duals[ends[1]] / items.unit,
                used[0] / typical[0],
                used[1] / typical[1],
                used[2] / typical[2],
            ];
            let [tail, head] = ends.map(|node| items.traits[node]);
            features.extend(
                values.map(squashed).into_iter().chain(tail).chain((0..TRAITS).map(|at| 3.0 * (head[at] - tail[at]))),
            );
        }
        budget.spend(250 * kept.len()).await;
        Self {
            arcs: kept.into_iter().map(|k| (all[k].tail(), all[k].head())).collect(),
            features,
            nodes: network.nodes(),
        }
    }

    /// Those that are among the `count` best out of their tail or into their head, in order.
    pub fn best(&self, scores: &[f32], count: usize) -> Vec<(Node, Node)> {
        let mut order: Vec<usize> = (0..self.arcs.len()).collect();
        order.sort_by_cached_key(|&k| OrderedFloat(-f64::from(scores[k])));
        let (mut seen, mut is_kept) = (vec![[0; 2]; self.nodes], vec![false; self.arcs.len()]);
        for k in order {
            let (tail, head) = self.arcs[k];
            is_kept[k] = seen[tail][0] < count || seen[head][1] < count;
            seen[tail][0] += 1;
            seen[head][1] += 1;
        }
        self.arcs.iter().zip(is_kept).filter(|it| it.1).map(|it| *it.0).collect()
    }
}
