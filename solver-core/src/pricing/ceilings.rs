//! Costs at which a new label is certain to be dominated. One comparison with them spares most
//! extensions, before any resource is computed.
//!
//! They come from labels that remember no node, at their cost with every pending cut paid.

use super::problem::Node;
use super::sweep::BUCKETS;

const LEVELS: usize = 16;

pub struct Ceilings {
    nodes: usize,
    /// By level of burden and node, from the labels of finished buckets.
    settled: Vec<f64>,
    unfinished: Vec<(Node, f64, f64)>,
    /// By node and bucket, from unburdened labels of earlier buckets, even ones that still wait.
    coming: Vec<f64>,
}

impl Ceilings {
    pub fn new(nodes: usize) -> Self {
        let table = |rows: usize| vec![f64::INFINITY; rows * nodes];
        Self { nodes, settled: table(LEVELS + 1), unfinished: Vec::new(), coming: table(BUCKETS) }
    }

    /// By node, the ceilings that hold for every child of a label with `burden`.
    #[inline]
    pub fn settled(&self, burden: f64) -> &[f64] {
        &self.settled[(burden * LEVELS as f64) as usize * self.nodes..][..self.nodes]
    }

    #[inline]
    pub fn coming(&self, node: Node, bucket: usize) -> f64 {
        self.coming[node * BUCKETS + bucket]
    }

    pub fn note_waiting(&mut self, node: Node, bucket: usize, cost: f64) {
        let later = self.coming[node * BUCKETS..][bucket + 1..BUCKETS].iter_mut();
        later.take_while(|ceiling| **ceiling > cost).for_each(|ceiling| *ceiling = cost);
    }

    pub fn note_settled(&mut self, node: Node, burden: f64, cost: f64) {
        self.unfinished.push((node, burden, cost));
    }

    pub fn finish_bucket(&mut self) {
        for (node, burden, cost) in self.unfinished.drain(..) {
            let levels =
                self.settled[node..].iter_mut().step_by(self.nodes).skip((burden * LEVELS as f64).ceil() as usize);
            levels.take_while(|ceiling| **ceiling > cost).for_each(|ceiling| *ceiling = cost);
        }
    }
}
