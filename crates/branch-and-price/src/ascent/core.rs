//! The few arcs of a large network that good columns mostly use.

use std::rc::Rc;

use base::{Path, legs};
use labeling::Network;

/// Each node keeps this many of the cheapest arcs into it, and out of it.
const NEAREST: usize = 16;

#[derive(Clone)]
pub struct Core {
    complete: Rc<Network>,
    is_kept: Vec<bool>,
    /// `None` after it has grown.
    network: Option<Rc<Network>>,
}

impl Core {
    pub const WORK_PER_ARC: usize = 25;

    pub fn of(complete: &Rc<Network>) -> Self {
        let (arcs, count) = (complete.arcs(), NEAREST);
        let mut is_kept: Vec<bool> = arcs.iter().map(|arc| !arc.is_inner()).collect();
        let mut sides = vec![[Vec::new(), Vec::new()]; complete.nodes()];
        for (k, arc) in (0_u32..).zip(arcs).filter(|(_, arc)| arc.is_inner()) {
            for (node, side) in [(arc.tail(), 0), (arc.head(), 1)] {
                let nearest = &mut sides[node][side];
                if nearest.len() < count || (arc.cost, k) < nearest[count - 1] {
                    nearest.insert(nearest.partition_point(|&other| other < (arc.cost, k)), (arc.cost, k));
                    nearest.truncate(count);
                }
            }
        }
        sides.iter().flatten().flatten().for_each(|&(_, k)| is_kept[k as usize] = true);
        Self { complete: Rc::clone(complete), is_kept, network: None }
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

    pub fn network(&mut self) -> Rc<Network> {
        let build = || Rc::new(self.complete.edited(|k, arc| self.is_kept[k].then_some(arc)));
        Rc::clone(self.network.get_or_insert_with(build))
    }
}
