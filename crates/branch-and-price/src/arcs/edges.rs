//! The variables of the arc formulation, and their costs.

use std::sync::Arc;

use base::{Cost, Node, TERMINAL, WorkBudget};
use labeling::Graph;

/// An arc, or on symmetric costs an edge, with its lower end first.
pub type Edge = (Node, Node);

/// What the median cheapest arc out of a node costs in the LP.
const TYPICAL_ARC: f64 = 10.0;

pub struct Edges {
    graph: Arc<dyn Graph>,
    pub nodes: usize,
    /// Whether one variable stands for both directions.
    pub is_symmetric: bool,
    /// What is taken off each arc from the terminal, and off each to it. The number of paths pays that instead, so that
    /// a large fixed cost or a remote depot does not dwarf the other costs.
    rebates: (Cost, Cost),
    /// Every plan costs a multiple of this.
    pub resolution: Cost,
    /// The LP's units in one tick.
    pub weight: f64,
}

impl Edges {
    pub async fn of(graph: &Arc<dyn Graph>, nodes: usize, budget: &WorkBudget) -> Self {
        let excess = |tail: Node, head: Node| Some(graph.arc_cost(tail, head)? - graph.arc_cost(head, tail)?);
        let offset = (1..nodes).find_map(|node| excess(TERMINAL, node));
        let mut is_symmetric = offset.is_some() && (1..nodes).all(|node| excess(TERMINAL, node).or(offset) == offset);
        let (mut resolution, mut cheapest) = (0, Vec::new());
        for tail in 0..nodes {
            let costs = (0..nodes).filter(|&head| head != tail).filter_map(|head| graph.arc_cost(tail, head));
            resolution =
                costs.clone().fold(resolution, |it, cost| if it == 1 { 1 } else { num_integer::gcd(it, cost.0) });
            cheapest.extend(costs.filter(|&cost| cost > Cost::ZERO).min().map(|cost| cost.0));
            is_symmetric &= (1..tail).all(|head| excess(tail, head).is_none_or(|excess| excess == Cost::ZERO));
            budget.spend(50 * nodes).await;
        }
        cheapest.sort_by_cached_key(|&cost| cost);
        let last = (1..nodes).filter_map(|node| graph.arc_cost(node, TERMINAL)).min().unwrap_or_default();
        let first = match offset {
            Some(offset) if is_symmetric => offset + last,
            _ => (1..nodes).filter_map(|node| graph.arc_cost(TERMINAL, node)).min().unwrap_or_default(),
        };
        Self {
            graph: Arc::clone(graph),
            nodes,
            is_symmetric,
            rebates: (first, last),
            resolution: Cost(resolution.max(1)),
            weight: TYPICAL_ARC / cheapest.get(cheapest.len() / 2).map_or(1.0, |&cost| cost as f64),
        }
    }

    /// The variable that an arc counts in.
    pub fn of_arc(&self, (tail, head): (Node, Node)) -> Edge {
        if self.is_symmetric && head < tail { (head, tail) } else { (tail, head) }
    }

    /// In the LP's units; `None` if there is no such variable.
    pub fn cost(&self, (tail, head): Edge) -> Option<f64> {
        (tail != head && self.of_arc((tail, head)) == (tail, head)).then_some(())?;
        let cost = self.arc_cost(tail, head).or_else(|| self.arc_cost(head, tail).filter(|_| self.is_symmetric))?;
        Some(self.weight * cost.0 as f64)
    }

    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let cost = self.graph.arc_cost(tail, head)?;
        Some(match (tail, head) {
            (TERMINAL, _) => cost - self.rebates.0,
            (_, TERMINAL) => cost - self.rebates.1,
            _ => cost,
        })
    }

    pub fn path_cost(&self) -> f64 {
        self.weight * (self.rebates.0 + self.rebates.1).0 as f64
    }

    /// The rows that count the edges at its two ends.
    pub fn rows(&self, (tail, head): Edge) -> [usize; 2] {
        [tail, if self.is_symmetric { head } else { self.nodes + head }]
    }
}
