//! The arcs that pricing may use.

use std::sync;

use base::{Cost, Node, TERMINAL, legs};

use crate::links::Link;
use crate::packing::PackingSets;
use crate::resource::Relaxation;

/// The arcs of a subproblem, and their costs.
pub trait Graph: Send + Sync {
    /// `None` where no plan needs the arc.
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost>;

    /// What an arc takes of three resources, for the agent's features.
    fn consumption(&self, _tail: Node, _head: Node) -> [f64; 3] {
        [0.0; 3]
    }

    /// A path whose arcs cost less than this is paid up to it. Only resources that are labeled in one
    /// direction can have such a floor.
    fn cost_floor(&self) -> Cost {
        Cost::ZERO
    }

    /// Whether the reverse of each path has arcs too, is as feasible, and costs the same, with the main resource a sum
    /// over its nodes. The arcs from the terminal may all cost one amount more than those to it.
    fn is_symmetric(&self) -> bool {
        false
    }

    /// What exact labeling leaves out at first, and at the most.
    fn loosest_relaxation(&self) -> Relaxation {
        Relaxation::Full
    }

    /// Where good paths need expensive arcs too, such as breaks: an arc's kind, below 4, and its rank among those of
    /// its kind.
    fn kind_and_rank(&self, _tail: Node, _head: Node) -> Option<(usize, Cost)> {
        None
    }

    /// The most nodes on one path, where some may repeat.
    fn most_visits(&self) -> Option<usize> {
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    tail: u32,
    head: u32,
    pub cost: Cost,
    /// By direction, the most of the main resource worth having after crossing the arc.
    pub limits: [i64; 2],
}

impl Arc {
    #[inline]
    pub fn tail(&self) -> Node {
        self.tail as Node
    }

    #[inline]
    pub fn head(&self) -> Node {
        self.head as Node
    }

    #[inline]
    pub fn is_inner(&self) -> bool {
        self.tail != 0 && self.head != 0
    }
}

/// Arcs in order of tail, then head. An arc's number is its place in that order.
#[derive(Clone, Debug)]
pub struct Network {
    arcs: Vec<Arc>,
    starts: Vec<usize>,
    sets: sync::Arc<PackingSets>,
}

impl Network {
    pub fn complete(graph: &dyn Graph, sets: &sync::Arc<PackingSets>) -> Self {
        Self::of(sync::Arc::clone(sets), all_arcs(graph, sets).collect())
    }

    /// The bytes that pricing needs for the complete network, before any label: each arc with its
    /// number, its reduced cost at two sets of duals, and its link in each direction.
    pub fn bytes(graph: &dyn Graph, sets: &PackingSets, is_bidirectional: bool) -> usize {
        let links = size_of::<Link>() * if is_bidirectional { 2 } else { 1 };
        all_arcs(graph, sets).count().saturating_mul(size_of::<Arc>() + size_of::<u32>() + 2 * size_of::<f64>() + links)
    }

    fn of(sets: sync::Arc<PackingSets>, mut arcs: Vec<Arc>) -> Self {
        arcs.shrink_to_fit();
        let starts = (0..=sets.nodes()).map(|node| arcs.partition_point(|arc| arc.tail() < node)).collect();
        Self { arcs, starts, sets }
    }

    #[inline]
    pub fn packing_sets(&self) -> &sync::Arc<PackingSets> {
        &self.sets
    }

    /// The network of the arcs that `edit` returns, given each arc and its number.
    pub fn edited(&self, mut edit: impl FnMut(usize, Arc) -> Option<Arc>) -> Self {
        Self::of(
            sync::Arc::clone(&self.sets),
            self.arcs.iter().enumerate().filter_map(|(k, &arc)| edit(k, arc)).collect(),
        )
    }

    #[inline]
    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn arcs(&self) -> &[Arc] {
        &self.arcs
    }

    #[inline]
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

    /// The least cost of an arc from the terminal, and of one to it; `None` if no path is left.
    pub fn cheapest_ends(&self) -> Option<(Cost, Cost)> {
        let first = self.arcs[self.leaving(TERMINAL)].iter().map(|arc| arc.cost).min();
        first.zip(self.arcs.iter().filter(|arc| arc.head() == TERMINAL).map(|arc| arc.cost).min())
    }
}

fn all_arcs(graph: &dyn Graph, sets: &PackingSets) -> impl Iterator<Item = Arc> {
    let nodes = sets.nodes();
    let pairs = (0..nodes).flat_map(move |tail| (0..nodes).map(move |head| (tail, head)));
    pairs.filter(|&(tail, head)| tail.max(head) != TERMINAL && !sets.share_a_set(tail, head)).filter_map(
        |(tail, head)| {
            let cost = graph.arc_cost(tail, head)?;
            Some(Arc { tail: tail as u32, head: head as u32, cost, limits: [i64::MAX; 2] })
        },
    )
}
