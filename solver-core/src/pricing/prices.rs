//! The master's duals, and what they make of the network.

use std::rc::Rc;

use super::cut::{Cut, CutSet};
use super::network::Network;
use super::problem::{Direction, Node, legs};
use crate::quantity::Cost;

/// A reduced cost counts as negative below minus this, in the master's units.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Prices {
    /// The master's units in one tick of cost; zero in phase one.
    pub cost_weight: f64,
    /// The dual of each node's row. The terminal's row counts the paths.
    pub nodes: Vec<f64>,
    /// The cuts with a dual other than zero.
    pub cuts: Vec<(Rc<Cut>, f64)>,
}

impl Prices {
    pub fn reduced_cost(&self, path: &[Node], cost: Cost) -> f64 {
        let nodes: f64 = legs(path).map(|(_, head)| self.nodes[head]).sum();
        let cuts: f64 = self.cuts.iter().map(|(cut, dual)| dual * cut.coefficient(path) as f64).sum();
        self.cost_weight * cost.0 as f64 - nodes - cuts
    }
}

/// Prices spread over a network.
pub struct PricedNetwork<'a> {
    pub network: &'a Network,
    pub prices: &'a Prices,
    /// The reduced cost of each arc.
    pub costs: Vec<f64>,
    pub penalties: Penalties,
}

impl<'a> PricedNetwork<'a> {
    pub fn new(network: &'a Network, prices: &'a Prices) -> Self {
        let (mut inside_of, mut rewards) = (vec![CutSet::default(); network.nodes()], Vec::new());
        for (cut, dual) in &prices.cuts {
            if let Cut::Capacity { inside, .. } = &**cut {
                (0..inside.len()).filter(|&node| inside[node]).for_each(|node| inside_of[node].insert(rewards.len()));
                rewards.push(*dual);
            }
        }
        let costs = network.arcs().iter().map(|arc| {
            let cost = prices.cost_weight * arc.cost.0 as f64 - prices.nodes[arc.head()];
            if rewards.is_empty() {
                cost
            } else {
                cost - (inside_of[arc.head()] & !inside_of[arc.tail()]).sum(&rewards)
            }
        });
        Self { network, prices, costs: costs.collect(), penalties: Penalties::new(network, prices) }
    }

    pub fn all_arcs(&self) -> Vec<u32> {
        (0..self.costs.len() as u32).collect()
    }
}

/// What the subset-row cuts charge. A path's state is the set of cuts with an odd visit pending.
#[derive(Debug, Default)]
pub struct Penalties {
    pub amounts: Vec<f64>,
    member_of: Vec<CutSet>,
    remembered_by: Vec<CutSet>,
}

impl Penalties {
    fn new(network: &Network, prices: &Prices) -> Self {
        let mut penalties = Self::default();
        let mut unforgetting = CutSet::default();
        for (cut, dual) in &prices.cuts {
            let Cut::SubsetRow { members, memory } = &**cut else { continue };
            let bit = penalties.amounts.len();
            penalties.amounts.push(-dual);
            penalties.member_of.resize(network.nodes(), CutSet::default());
            penalties.remembered_by.resize(network.arcs().len(), CutSet::default());
            members.iter().for_each(|&node| penalties.member_of[node].insert(bit));
            match memory {
                None => unforgetting.insert(bit),
                Some(memory) => {
                    for arc in memory.iter().filter_map(|&(tail, head)| network.find(tail, head)) {
                        penalties.remembered_by[arc].insert(bit);
                    }
                }
            }
        }
        penalties.remembered_by.iter_mut().for_each(|cuts| *cuts = *cuts | unforgetting);
        penalties
    }

    /// Crosses an arc whose head is `head`. Returns the new state and the charge.
    #[inline(always)]
    pub fn cross(&self, direction: Direction, pending: CutSet, arc: usize, head: Node) -> (CutSet, f64) {
        if self.amounts.is_empty() {
            return (pending, 0.0);
        }
        let (visit, memory) = (self.member_of[head], self.remembered_by[arc]);
        match direction {
            Direction::Forward => ((pending & memory) ^ visit, (pending & memory & visit).sum(&self.amounts)),
            Direction::Backward => ((pending ^ visit) & memory, (pending & visit).sum(&self.amounts)),
        }
    }
}
