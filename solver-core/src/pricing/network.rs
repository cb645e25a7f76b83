//! The arcs that pricing may use.

use super::problem::{Node, Problem, legs};
use crate::quantity::Cost;

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    tail: u32,
    head: u32,
    pub cost: Cost,
    /// By direction, the largest progress worth having after crossing the arc.
    pub limits: [i64; 2],
}

impl Arc {
    pub fn tail(&self) -> Node {
        self.tail as Node
    }

    pub fn head(&self) -> Node {
        self.head as Node
    }

    pub fn is_inner(&self) -> bool {
        self.tail != 0 && self.head != 0
    }
}

/// Arcs in order of tail, then head. An arc's number is its place in that order.
#[derive(Clone, Debug)]
pub struct Network {
    arcs: Vec<Arc>,
    starts: Vec<usize>,
}

impl Network {
    pub fn complete<P: Problem>(problem: &P) -> Self {
        let nodes = problem.items() + 1;
        let pairs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head)));
        let arcs = pairs.filter(|&(tail, head)| tail != head || (P::COVERS && head != 0)).filter_map(|(tail, head)| {
            let cost = problem.arc_cost(tail, head)?;
            Some(Arc { tail: tail as u32, head: head as u32, cost, limits: [i64::MAX; 2] })
        });
        Self::of(nodes, arcs.collect())
    }

    fn of(nodes: usize, arcs: Vec<Arc>) -> Self {
        let starts = (0..=nodes).map(|node| arcs.partition_point(|arc| arc.tail() < node)).collect();
        Self { arcs, starts }
    }

    /// The network of the arcs that `edit` returns, given each arc and its number.
    pub fn edited(&self, mut edit: impl FnMut(usize, Arc) -> Option<Arc>) -> Self {
        Self::of(self.nodes(), self.arcs.iter().enumerate().filter_map(|(k, &arc)| edit(k, arc)).collect())
    }

    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    pub fn leaving(&self, tail: Node) -> std::ops::Range<usize> {
        self.starts[tail]..self.starts[tail + 1]
    }

    pub fn find(&self, tail: Node, head: Node) -> Option<usize> {
        let at = self.arcs[self.leaving(tail)].binary_search_by_key(&head, Arc::head).ok()?;
        Some(self.starts[tail] + at)
    }

    pub fn holds(&self, path: &[Node]) -> bool {
        legs(path).all(|(tail, head)| self.find(tail, head).is_some())
    }
}
