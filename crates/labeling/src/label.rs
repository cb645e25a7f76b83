//! Partial paths and their extension.

use crate::duals::{Penalties, PricedNetwork};
use crate::links::{Link, Links};
use crate::neighbourhoods::{Memory, Neighbourhoods};
use crate::packing::PackingSets;
use crate::resource::{Direction, LabelOrder, Relaxation};
use crate::subset_row::CutSet;
use base::{Node, TERMINAL};

/// A stored label: its node, and its place in that node's store.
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
pub struct Extender<'a, R> {
    pub resources: &'a R,
    pub direction: Direction,
    pub links: Links,
    pub sets: &'a PackingSets,
    pub penalties: &'a Penalties,
    /// What a tick of cost adds to a reduced cost.
    pub cost_weight: f64,
    neighbourhoods: &'a Neighbourhoods,
    pub relaxation: Relaxation,
}

impl<'a, R: LabelOrder> Extender<'a, R> {
    pub fn new(
        (resources, neighbourhoods): (&'a R, &'a Neighbourhoods),
        priced: &'a PricedNetwork,
        kept: &[u32],
        direction: Direction,
        relaxation: Relaxation,
    ) -> Self {
        let links = Links::new(priced.network, &priced.costs, kept, direction);
        Self {
            resources,
            direction,
            links,
            sets: priced.network.packing_sets(),
            penalties: &priced.penalties,
            cost_weight: priced.duals.cost_weight,
            neighbourhoods,
            relaxation,
        }
    }

    pub fn origin(&self, direction: Direction) -> Label<R::State> {
        let state = self.resources.origin(direction);
        let (cuts, parent) = Default::default();
        Label { cost: 0.0, state, memory: 0, cuts, parent, node: TERMINAL as u32, length: 0 }
    }

    /// The cheap half of an extension: the resources after crossing `link`, if that is allowed.
    #[inline(always)]
    pub fn reach(&self, label: &Label<R::State>, link: &Link) -> Option<R::State> {
        let (from, to) = (label.node as Node, link.to as Node);
        let state = self.resources.extend(self.direction, &label.state, from, to)?;
        let allowed =
            self.resources.consumed(&state) <= link.limit && !self.neighbourhoods.forbids(label.memory, from, to);
        allowed.then(|| self.kept(state))
    }

    /// What a label keeps of a state.
    #[inline(always)]
    pub fn kept(&self, state: R::State) -> R::State {
        match self.relaxation {
            Relaxation::Full => self.resources.relax(state),
            Relaxation::Extra if R::HAS_EXTRA => self.resources.relax_extra(state),
            _ => self.resources.normalise(state),
        }
    }

    /// The other half, for a `state` that `reach` gave.
    #[inline(always)]
    pub fn child(&self, label: &Label<R::State>, parent: LabelId, link: &Link, state: R::State) -> Label<R::State> {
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
