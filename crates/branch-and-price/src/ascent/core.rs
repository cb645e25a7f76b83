//! The few arcs of a large network that good columns mostly use.

use std::sync::Arc;

use base::{Path, legs};
use labeling::{Graph, Network};

/// Each node keeps this many of the cheapest arcs into it, and out of it.
const NEAREST: usize = 16;
/// Where arcs are of several kinds, each node keeps this many of each kind.
const NEAREST_OF_A_KIND: usize = 8;
const KINDS: usize = 4;

#[derive(Clone)]
pub struct Core {
    complete: Arc<Network>,
    is_kept: Vec<bool>,
    /// `None` after it has grown.
    network: Option<Arc<Network>>,
}

impl Core {
    pub const WORK_PER_ARC: usize = 25;

    pub fn of(complete: &Arc<Network>, graph: &dyn Graph) -> Self {
        let arcs = complete.arcs();
        let mut is_kept: Vec<bool> = arcs.iter().map(|arc| !arc.is_inner()).collect();
        let mut sides = vec![[const { Vec::new() }; 2 * KINDS]; complete.nodes()];
        for (k, arc) in (0_u32..).zip(arcs).filter(|(_, arc)| arc.is_inner()) {
            let ranked = graph.kind_and_rank(arc.tail(), arc.head());
            let (count, (kind, rank)) = ranked.map_or((NEAREST, (0, arc.cost)), |it| (NEAREST_OF_A_KIND, it));
            for (node, side) in [(arc.tail(), kind), (arc.head(), KINDS + kind)] {
                let nearest = &mut sides[node][side];
                if nearest.len() < count || (rank, k) < nearest[count - 1] {
                    nearest.insert(nearest.partition_point(|&other| other < (rank, k)), (rank, k));
                    nearest.truncate(count);
                }
            }
        }
        sides.iter().flatten().flatten().for_each(|&(_, k)| is_kept[k as usize] = true);
        Self { complete: Arc::clone(complete), is_kept, network: None }
    }

    /// Takes in the arcs of a path, and their reverses, which keeps a symmetric network so.
    pub fn include(&mut self, path: &Path) {
        let arcs = legs(path).flat_map(|(tail, head)| [(tail, head), (head, tail)]);
        for arc in arcs.filter_map(|(tail, head)| self.complete.find(tail, head)) {
            if !std::mem::replace(&mut self.is_kept[arc], true) {
                self.network = None;
            }
        }
    }

    pub fn network(&mut self) -> Arc<Network> {
        let build = || Arc::new(self.complete.edited(|k, arc| self.is_kept[k].then_some(arc)));
        Arc::clone(self.network.get_or_insert_with(build))
    }
}
