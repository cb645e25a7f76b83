//! The ng-route relaxation of elementary paths (Baldacci, Mingozzi and Roberti).
//!
//! A path remembers a visit for as long as it moves among nodes that have the visited one as a
//! neighbour, and never returns to a node that it remembers. Neighbourhoods grow where cycles show.

use std::sync::Arc;

use crate::network::Network;
use crate::packing::PackingSets;
use base::Node;
use base::ones_of;

/// The remembered nodes, as bits of the current node's neighbourhood.
pub type Memory = u64;

const ABSENT: u8 = u8::MAX;

#[derive(Clone, Debug)]
pub struct Neighbourhoods {
    members: Vec<Vec<Node>>,
    /// For each pair of nodes, the second one's place among the first one's neighbours.
    places: Vec<u8>,
    /// For each pair of nodes, the first one's neighbours that are forgotten between the two. Empty while none are.
    forgotten: Vec<Memory>,
    sets: Arc<PackingSets>,
}

impl Neighbourhoods {
    /// For each node, the `size` nearest that it has arcs both to and from.
    pub fn nearest(network: &Network, size: usize) -> Self {
        let (nodes, arcs) = (network.nodes(), network.arcs());
        let sets = Arc::clone(network.packing_sets());
        let mut this =
            Self { sets, forgotten: Vec::new(), members: vec![Vec::new(); nodes], places: vec![ABSENT; nodes * nodes] };
        for node in 1..nodes {
            let mut leaving: Vec<_> = arcs[network.leaving(node)].iter().filter(|arc| arc.is_inner()).collect();
            leaving.sort_by_cached_key(|arc| arc.cost.0);
            for arc in leaving.iter().filter(|arc| network.find(arc.head(), node).is_some()).take(size) {
                this.add(node, arc.head());
            }
        }
        this
    }

    pub(crate) fn nodes(&self) -> usize {
        self.members.len()
    }

    /// Roughly its bytes.
    pub fn size(&self) -> usize {
        self.places.len() + size_of_val(&self.forgotten[..])
    }

    fn add(&mut self, node: Node, neighbour: Node) {
        let row = node * self.members.len();
        if self.places[row + neighbour] == ABSENT
            && self.sets.is_packed(neighbour)
            && !self.sets.share_a_set(node, neighbour)
        {
            // To remember a node is to remember its packing set.
            for &member in self.sets.members(neighbour) {
                self.places[row + member] = self.members[node].len() as u8;
            }
            self.members[node].push(neighbour);
        }
    }

    #[inline]
    fn bit(&self, node: Node, neighbour: Node) -> Memory {
        Memory::checked_shl(1, self.places[node * self.members.len() + neighbour].into()).unwrap_or(0)
    }

    #[inline]
    pub fn forbids(&self, memory: Memory, at: Node, next: Node) -> bool {
        memory & self.bit(at, next) != 0
    }

    #[inline(always)]
    pub fn carry(&self, memory: Memory, from: Node, to: Node) -> Memory {
        let members = &self.members[from];
        let memory = memory & !self.forgotten_on(from, to);
        ones_of(memory).fold(self.bit(to, from), |carried, place| carried | self.bit(to, members[place]))
    }

    #[inline(always)]
    fn forgotten_on(&self, from: Node, to: Node) -> Memory {
        self.forgotten.get(from * self.members.len() + to).copied().unwrap_or(0)
    }

    fn remembers(&self, node: Node, between: &[Node]) -> bool {
        between.iter().all(|&other| self.bit(other, node) != 0)
            && between.windows(2).all(|leg| self.forgotten_on(leg[0], leg[1]) & self.bit(leg[0], node) == 0)
    }

    pub fn allows(&self, path: &[Node]) -> bool {
        self.sets.cycles(path).all(|(node, between)| !self.remembers(node, between))
    }

    /// Forbids each cycle of `path` whose neighbourhoods stay within `largest` members. Returns
    /// whether any is newly forbidden. With `on_arcs`, new neighbours are remembered on the cycle's own arcs alone.
    pub fn forbid_cycles(&mut self, path: &[Node], largest: usize, on_arcs: bool) -> bool {
        let (largest, nodes) = (largest.min(Memory::BITS as usize), self.members.len());
        let (sets, mut grown) = (Arc::clone(&self.sets), false);
        for (node, between) in sets.cycles(path) {
            let lacking: Vec<Node> = between.iter().copied().filter(|&other| self.bit(other, node) == 0).collect();
            if self.remembers(node, between) || lacking.iter().any(|&other| self.members[other].len() >= largest) {
                continue;
            }
            lacking.iter().for_each(|&other| self.add(other, node));
            if on_arcs {
                self.forgotten.resize(nodes * nodes, 0);
            }
            if !self.forgotten.is_empty() {
                for &other in &lacking {
                    (1..nodes).for_each(|next| self.set_forgotten(node, (other, next), on_arcs));
                }
                between.windows(2).for_each(|leg| self.set_forgotten(node, (leg[0], leg[1]), false));
            }
            grown = true;
        }
        grown
    }

    /// In both directions, so that a path and its reverse are alike.
    fn set_forgotten(&mut self, node: Node, (a, b): (Node, Node), is_forgotten: bool) {
        for (from, to) in [(a, b), (b, a)] {
            let bit = self.bit(from, node);
            let entry = &mut self.forgotten[from * self.members.len() + to];
            *entry = if is_forgotten { *entry | bit } else { *entry & !bit };
        }
    }
}
