//! Switches for the parts of the engine that change its speed and never its answer.

use base::{MILLISECOND, Work};

#[derive(Clone, Copy, Debug)]
pub struct Techniques {
    /// Columns added in one iteration.
    pub columns: usize,
    /// The size of the first ng-neighbourhoods.
    pub neighbours: usize,
    /// Whether columns may be ng-routes. Otherwise they are elementary.
    pub ng_routes: bool,
    pub bidirectional: bool,
    /// Whether a pruned network is priced by beam search alone.
    pub heuristic_rungs: bool,
    /// Dual smoothing, and a box around the duals that the first plan suggests.
    pub stabilisation: bool,
    pub clean_up: bool,
    pub local_search: bool,
    pub diving: bool,
    pub capacity_cuts: bool,
    pub subset_rows: bool,
    pub arc_fixing: bool,
    pub enumeration: bool,
    pub strong_branching: bool,
    /// The size from which a Lagrangian ascent comes before the simplex, in items whose paths are easy to label.
    pub ascent_from: usize,
    /// In the tree, in-out separation prices a node whose exact labeling takes more than this.
    pub in_out_from: Work,
    /// Whether a few long paths are also proved on arcs.
    pub branch_and_cut: bool,
    /// Bytes for labels; as many again go to the open nodes of the tree.
    pub memory: usize,
}

impl Techniques {
    pub const ALL: Self = Self {
        columns: 100,
        neighbours: 8,
        ng_routes: true,
        bidirectional: true,
        heuristic_rungs: true,
        stabilisation: true,
        clean_up: true,
        local_search: true,
        diving: true,
        capacity_cuts: true,
        subset_rows: true,
        arc_fixing: true,
        enumeration: true,
        strong_branching: true,
        ascent_from: 120,
        in_out_from: 12 * MILLISECOND,
        branch_and_cut: true,
        memory: 300 << 20,
    };

    /// Algorithm 1 of the paper.
    pub const PAPER: Self = Self {
        columns: 1,
        ng_routes: false,
        heuristic_rungs: false,
        stabilisation: false,
        clean_up: false,
        ..Self::ALL
    };

    /// With the memory that a network of `bytes` leaves to the labels and the tree, if it leaves any.
    pub fn beside_network(self, bytes: usize) -> Option<Self> {
        Some(Self { memory: self.memory.checked_sub(bytes.div_ceil(2))?, ..self })
    }
}
