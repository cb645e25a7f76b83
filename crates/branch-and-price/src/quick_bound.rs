//! A bound that needs no LP and no labeling, for the first second.
//!
//! Each of two ways shares out a plan's cost among its nodes, and takes the least that each share can be.

use base::{Cost, Node, TERMINAL, Task, WorkBudget};
use labeling::Graph;

use crate::formulation::Formulation;

/// The work of asking a graph for one arc.
const WORK_PER_ARC: usize = 8;
/// With more pairs of nodes in all subproblems, shortest paths would take seconds.
const MOST_PAIRS: usize = 20_000_000;
const NONE: i64 = i64::MAX / 4;

/// For a formulation in which each node has an item, and each item is served once.
pub fn quick_bound<'a>(formulation: &'a Formulation, budget: &'a WorkBudget) -> Task<'a, Cost> {
    Box::pin(async move { by_neighbours(formulation, budget).await.max(by_load(formulation, budget).await) })
}

/// The two cheapest arcs at one side of a node, each with its other end.
#[derive(Clone, Copy)]
struct Cheapest([(i64, Node); 2]);

impl Cheapest {
    fn note(&mut self, cost: i64, other: Node) {
        if cost < self.0[1].0 {
            self.0 = [self.0[0].min((cost, other)), self.0[0].max((cost, other))];
        }
    }
}

/// A node bears half of the arc into it and of the one out of it, which join it to different nodes. Each path
/// also bears the rest of its first and last arc.
async fn by_neighbours(formulation: &Formulation, budget: &WorkBudget) -> Cost {
    let nodes = formulation.nodes();
    let cheapest = |tail: Node, head: Node| {
        let costs = formulation.subproblems.iter().filter_map(|subproblem| subproblem.graph.arc_cost(tail, head));
        costs.min().map_or(NONE, |cost| cost.0)
    };
    let mut sides = vec![[Cheapest([(NONE, TERMINAL); 2]); 2]; nodes];
    for tail in 1..nodes {
        for head in (1..nodes).filter(|&head| head != tail) {
            let cost = cheapest(tail, head);
            let half = if cost == NONE { NONE } else { cost / 2 };
            sides[head][0].note(half, tail);
            sides[tail][1].note(half, head);
        }
        budget.spend(WORK_PER_ARC * nodes * formulation.subproblems.len()).await;
    }
    let (mut shares, mut rests) = (vec![0; nodes], [Vec::new(), Vec::new()]);
    for node in 1..nodes {
        let ends = [cheapest(TERMINAL, node), cheapest(node, TERMINAL)];
        let [into, out_of] = [0, 1].map(|side| {
            let [first, second] = sides[node][side].0;
            let borne = ends[side].min(second.0);
            rests[side].extend((ends[side] < NONE).then_some(ends[side] - borne));
            [first, second, (borne, TERMINAL)]
        });
        let pairs =
            into.iter().flat_map(|a| out_of.iter().filter(|b| a.1 != b.1 || a.1 == TERMINAL).map(|b| a.0 + b.0));
        shares[node] = pairs.min().unwrap_or(NONE);
    }
    rests.iter_mut().for_each(|rests| rests.sort_by_cached_key(|&rest| rest));
    let by_paths = rests.iter().flat_map(|rests| rests.iter().take(formulation.least_paths));
    Cost(by_paths.fold(total(formulation, &shares).0, |sum, &rest| sum.saturating_add(rest)))
}

/// A path costs at least the cheapest round trip through any of its nodes, and a node bears the share of that
/// which its load is of the capacity.
async fn by_load(formulation: &Formulation, budget: &WorkBudget) -> Cost {
    let nodes = formulation.nodes();
    let is_quick = nodes * nodes <= MOST_PAIRS / formulation.subproblems.len().max(1);
    let Some(capacities) = formulation.capacities.as_ref().filter(|_| is_quick) else { return Cost::ZERO };
    let mut shares = vec![NONE; nodes];
    for (subproblem, capacity) in formulation.subproblems.iter().zip(&capacities.by_subproblem) {
        let there = distances(&*subproblem.graph, nodes, false, budget).await;
        let back = distances(&*subproblem.graph, nodes, true, budget).await;
        for node in (1..nodes).filter(|&node| there[node].max(back[node]) < NONE) {
            let weighted = i128::from(there[node] + back[node]) * i128::from(capacities.loads[node].0.min(capacity.0));
            shares[node] = shares[node].min((weighted / i128::from(capacity.0.max(1))) as i64);
        }
    }
    total(formulation, &shares)
}

/// An item bears the least share of its nodes, and no more than leaving it out costs.
fn total(formulation: &Formulation, by_node: &[i64]) -> Cost {
    let mut shares = vec![NONE; formulation.items() + 1];
    for (item, &share) in by_node.iter().enumerate().filter_map(|(node, it)| Some((formulation.item_of(node)?, it))) {
        shares[item] = shares[item].min(share);
    }
    let borne = shares.iter().zip(formulation.penalties()).skip(1).map(|(&share, penalty)| match penalty {
        Some(penalty) => share.min(penalty.0),
        None if share >= NONE => 0,
        None => share,
    });
    Cost(borne.fold(0, i64::saturating_add))
}

/// From the terminal, or to it, by Dijkstra's method for dense graphs.
async fn distances(graph: &dyn Graph, nodes: usize, is_backward: bool, budget: &WorkBudget) -> Vec<i64> {
    let (mut distances, mut open, mut from) = (vec![NONE; nodes], (1..nodes).collect::<Vec<Node>>(), TERMINAL);
    distances[TERMINAL] = 0;
    loop {
        for &to in &open {
            if let Some(cost) = if is_backward { graph.arc_cost(to, from) } else { graph.arc_cost(from, to) } {
                distances[to] = distances[to].min(distances[from] + cost.0);
            }
        }
        budget.spend(2 * WORK_PER_ARC * open.len()).await;
        let Some(nearest) = (0..open.len()).min_by_key(|&at| distances[open[at]]) else { return distances };
        from = open.swap_remove(nearest);
    }
}
