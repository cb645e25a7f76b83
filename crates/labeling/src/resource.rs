//! What limits a path.

use base::{Cost, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    #[inline]
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

/// Which of the resources that seldom bind are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relaxation {
    None,
    /// What [`LabelOrder::relax_extra`] forgets.
    Extra,
    /// What [`Resource::relax`] forgets.
    Full,
}

/// One resource of a partial path, in the user's units.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub name: &'static str,
    pub value: f64,
    /// Whether it is a time of day.
    pub is_moment: bool,
}

impl Reading {
    pub fn amount(name: &'static str, value: f64) -> Self {
        Self { name, value, is_moment: false }
    }

    pub fn moment(name: &'static str, value: f64) -> Self {
        Self { name, value, is_moment: true }
    }
}

/// A rule that a path must keep, as a state that is extended along its arcs.
///
/// A forward state at a node includes what that node consumes, and a backward state does not, so
/// that the two meet at a node without counting it twice.
pub trait Resource: Send + Sync {
    type State: Copy;

    fn origin(&self, direction: Direction) -> Self::State;

    /// `None` if the arc breaks the rule.
    fn extend(&self, direction: Direction, state: &Self::State, from: Node, to: Node) -> Option<Self::State>;

    /// Whether every completion of `worse` also completes `better`.
    fn dominates(&self, better: &Self::State, worse: &Self::State) -> bool;

    /// Whether a forward and a backward state at one node, in either order, make a feasible path.
    fn concatenates(&self, _one: &Self::State, _other: &Self::State) -> bool {
        true
    }

    /// A state with the same completions, that more others can be compared with.
    fn normalise(&self, state: Self::State) -> Self::State {
        state
    }

    /// Forgets what seldom binds; never what [`Monotone::consumed`] or [`Resource::shortfall`] read.
    fn relax(&self, state: Self::State) -> Self::State {
        state
    }

    /// By how much the arcs of a path that ends in `state` fall short of [`Graph::cost_floor`](crate::Graph::cost_floor).
    /// It is no larger in a dominating state.
    fn shortfall(&self, _state: &Self::State) -> Cost {
        Cost::ZERO
    }

    /// What the path that two states make costs beyond its arcs, such as pay for waiting. They are as for
    /// [`Resource::concatenates`]. It is no larger with a dominating state, or with a relaxed one.
    fn surcharge(&self, _one: &Self::State, _other: &Self::State) -> Cost {
        Cost::ZERO
    }

    /// Whether feasibility or the surcharge may depend on where a path's two halves meet. Each feasible path must
    /// pass wherever that is, at no more than its true cost.
    fn is_approximate(&self) -> bool {
        false
    }

    /// What dominance compares in a forward state, for a lesson to show.
    fn readings(&self, _state: &Self::State) -> Vec<Reading> {
        Vec::new()
    }
}

/// A resource that can be the main one, by which labels are put in buckets and the two directions meet.
pub trait Monotone: Resource {
    /// It never falls along a path, and stays within `0..=horizon`. For two states that concatenate, the sum does too.
    fn consumed(&self, state: &Self::State) -> i64;
    fn horizon(&self) -> i64;
}

/// How the labels of all of a subproblem's resources are stored and searched.
pub trait LabelOrder: Monotone {
    /// Whether paths can also be built backward. Arc fixing and enumeration need it.
    const BIDIRECTIONAL: bool;
    /// The labels that the narrow and the wide beam keep for each node and bucket.
    const BEAMS: [usize; 2];

    /// Whether a resource counts in dominance beside the main and the secondary one.
    const HAS_EXTRA: bool = false;

    /// Forgets that resource alone.
    fn relax_extra(&self, state: Self::State) -> Self::State {
        state
    }

    /// What a beam compares of a state, if it overlooks all that seldom binds.
    fn overlook(&self, state: Self::State) -> Self::State {
        self.relax(state)
    }

    /// As [`Resource::dominates`], where `better` costs `lead` ticks less so far. That may make up for a higher surcharge.
    #[inline]
    fn dominates_with_lead(&self, better: &Self::State, worse: &Self::State, _lead: f64) -> bool {
        self.dominates(better, worse)
    }

    /// Whether there are enough strict labels that it pays to label the relaxation first, and prune by that.
    fn is_guided_by_relaxation(&self) -> bool {
        false
    }

    /// Whether exact labeling also compares a new label with those that still wait. Without a
    /// [`LabelOrder::secondary_share`], nothing else keeps those few.
    const COMPARES_WAITING: bool = false;

    /// The work of extending a state.
    const EXTENSION_WORK: usize = 20;

    /// Whether each node fixes the main resource, which grows along every arc.
    const IS_ACYCLIC: bool = false;

    /// That amount.
    fn fixed_at(&self, _node: Node) -> i64 {
        0
    }

    /// Two figures that are no larger in a dominating state. They filter candidates by SIMD.
    fn keys(&self, state: &Self::State) -> [f32; 2] {
        [self.consumed(state) as f32, 0.0]
    }

    /// The largest keys of a state that concatenates with this one.
    fn room(&self, _state: &Self::State) -> [f32; 2] {
        [f32::MAX; 2]
    }

    /// If just one resource besides the main one and any extra one decides dominance, the share of it that is used.
    fn secondary_share(&self, _state: &Self::State) -> Option<f64> {
        None
    }
}
