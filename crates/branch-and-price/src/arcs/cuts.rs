//! Cuts on edges. Each holds for arcs too, with an edge as the sum of its two directions.

use std::sync::Arc;

use base::{Node, TERMINAL, legs};

use super::edges::{Edge, Edges};
use crate::master::INTEGRALITY;

/// The edges that cross the border of `inside` count once, and the `marked` ones as they say. In all that is at least `least`.
#[derive(Debug)]
pub struct EdgeCut {
    pub inside: Arc<[bool]>,
    pub marked: Vec<(Edge, f64)>,
    pub least: f64,
}

impl EdgeCut {
    /// Rules out one path.
    pub fn against(path: &[Node], edges: &Edges) -> Self {
        // An edge at the terminal can be used twice, which must not make up for a missing inner one.
        let inner = if edges.is_symmetric { -3.0 } else { -1.0 };
        let weighted = |arc: Edge| (edges.of_arc(arc), if arc.0.min(arc.1) == TERMINAL { -1.0 } else { inner });
        let marked: Vec<(Edge, f64)> = legs(path).map(weighted).collect();
        let least = 1.0 + marked.iter().map(|&(_, weight)| weight).sum::<f64>();
        Self { inside: vec![false; edges.nodes].into(), marked, least }
    }

    #[inline]
    pub fn coefficient(&self, edge: Edge) -> f64 {
        let marked = self.marked.iter().find(|it| it.0 == edge);
        marked.map_or(f64::from(self.inside[edge.0] != self.inside[edge.1]), |it| it.1)
    }
}

/// Blossom inequalities (Edmonds): paths cross the border of a set an even number of times. So with an odd number
/// of whole edges across it, the teeth, there must be one more. The sets tried are those that fractional edges connect.
///
/// `values` has each edge once, with its lower end first.
pub fn blossoms(values: &[(Edge, f64)], nodes: usize, is_single_path: bool) -> Vec<EdgeCut> {
    // A path with one node uses its edge at the terminal twice.
    let is_tooth =
        |&&((low, _), value): &&(Edge, f64)| value > 1.0 - INTEGRALITY && (low != TERMINAL || is_single_path);
    let mut leaders: Vec<Node> = (0..nodes).collect();
    for &((a, b), _) in values.iter().filter(|it| !is_tooth(it)) {
        let (old, new) = (leaders[a], leaders[b]);
        leaders.iter_mut().filter(|leader| **leader == old).for_each(|leader| *leader = new);
    }
    let blossom = |handle: Node| {
        let crossing = values.iter().filter(|&&((a, b), _)| (leaders[a] == handle) != (leaders[b] == handle));
        let teeth: Vec<Edge> = crossing.map(|&(edge, _)| edge).collect();
        (teeth.len() % 2 == 1).then(|| EdgeCut {
            inside: leaders.iter().map(|&leader| leader == handle).collect(),
            least: 1.0 - teeth.len() as f64,
            marked: teeth.iter().flat_map(|&(a, b)| [((a, b), -1.0), ((b, a), -1.0)]).collect(),
        })
    };
    (0..nodes).filter(|&node| leaders[node] == node).filter_map(blossom).collect()
}
