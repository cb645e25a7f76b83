//! Partial paths and their extension.

use super::cut::CutSet;
use super::links::{Link, Links};
use super::neighbourhoods::{Memory, Neighbourhoods};
use super::prices::{Penalties, PricedNetwork};
use super::problem::{Direction, Node, Problem, TERMINAL};

/// A stored label: its node, and its place on that node's shelf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LabelId {
    pub node: u32,
    pub place: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Label<S> {
    pub cost: f64,
    pub state: S,
    pub memory: Memory,
    pub cuts: CutSet,
    pub parent: LabelId,
    pub node: u32,
    pub length: u32,
}

/// Everything needed to extend labels in one direction.
pub struct Extender<'a, P> {
    pub problem: &'a P,
    pub direction: Direction,
    pub links: Links,
    pub penalties: &'a Penalties,
    /// What a tick of cost adds to a reduced cost.
    pub cost_weight: f64,
    neighbourhoods: &'a Neighbourhoods,
    /// Whether the resources that seldom bind are left out.
    loose: bool,
}

impl<'a, P: Problem> Extender<'a, P> {
    pub fn new(
        (problem, neighbourhoods): (&'a P, &'a Neighbourhoods),
        priced: &'a PricedNetwork,
        kept: &[u32],
        direction: Direction,
        loose: bool,
    ) -> Self {
        let links = Links::new(priced.network, &priced.costs, kept, direction);
        Self {
            problem,
            direction,
            links,
            penalties: &priced.penalties,
            cost_weight: priced.prices.cost_weight,
            neighbourhoods,
            loose,
        }
    }

    pub fn origin(&self) -> Label<P::State> {
        let state = self.problem.origin(self.direction);
        let (cuts, parent) = Default::default();
        Label { cost: 0.0, state, memory: 0, cuts, parent, node: TERMINAL as u32, length: 0 }
    }

    /// The cheap half of an extension: the resources after crossing `link`, if that is allowed.
    #[inline(always)]
    pub fn reach(&self, label: &Label<P::State>, link: &Link) -> Option<P::State> {
        let (from, to) = (label.node as Node, link.to as Node);
        let state = self.problem.extend(self.direction, &label.state, from, to)?;
        let allowed =
            self.problem.progress(&state) <= link.limit && !self.neighbourhoods.forbids(label.memory, from, to);
        allowed.then(|| if self.loose { self.problem.loosen(state) } else { state })
    }

    /// The other half, for a `state` that `reach` gave.
    #[inline(always)]
    pub fn child(&self, label: &Label<P::State>, parent: LabelId, link: &Link, state: P::State) -> Label<P::State> {
        let (from, to) = (label.node as Node, link.to as Node);
        let head = if self.direction == Direction::Forward { to } else { from };
        let (cuts, charge) = self.penalties.cross(self.direction, label.cuts, link.arc as usize, head);
        let memory = self.neighbourhoods.carry(label.memory, from, to);
        Label {
            cost: label.cost + link.cost + charge,
            state,
            memory,
            cuts,
            parent,
            node: link.to,
            length: label.length + 1,
        }
    }
}
