//! The master's duals as one subproblem sees them, and what they make of its network.

use std::sync::Arc;

use base::{Cost, Node, legs};

use crate::network::Network;
use crate::resource::Direction;
use crate::subset_row::{CutSet, SubsetRow};

/// A reduced cost counts as negative below minus this, in the master's units.
pub const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Default)]
pub struct Duals {
    /// The master's units in one tick of cost; zero in phase one.
    pub cost_weight: f64,
    /// What a visit to each node earns. The terminal is visited once by each path.
    pub nodes: Vec<f64>,
    /// What single arcs earn.
    pub arcs: Vec<((Node, Node), f64)>,
    /// What each entry into a set of nodes earns.
    pub sets: Vec<(Arc<[bool]>, f64)>,
    /// These duals are negative.
    pub subset_rows: Vec<(Arc<SubsetRow>, f64)>,
}

/// How often a path enters a set of nodes.
pub fn entries_into(inside: &[bool], path: &[Node]) -> usize {
    legs(path).filter(|&(tail, head)| !inside[tail] && inside[head]).count()
}

impl Duals {
    pub fn reduced_cost(&self, path: &[Node], cost: Cost) -> f64 {
        let nodes: f64 = legs(path).map(|(_, head)| self.nodes[head]).sum();
        let arcs = self.arcs.iter().map(|(arc, dual)| (legs(path).filter(|leg| leg == arc).count(), dual));
        let sets = self.sets.iter().map(|(inside, dual)| (entries_into(inside, path), dual));
        let subset_rows = self.subset_rows.iter().map(|(cut, dual)| (cut.coefficient(path), dual));
        let others: f64 = arcs.chain(sets).chain(subset_rows).map(|(count, dual)| dual * count as f64).sum();
        self.cost_weight * cost.0 as f64 - nodes - others
    }
}

/// Duals spread over a network.
pub struct PricedNetwork<'a> {
    pub network: &'a Network,
    pub duals: &'a Duals,
    /// The reduced cost of each arc.
    pub costs: Vec<f64>,
    pub penalties: Penalties,
}

impl<'a> PricedNetwork<'a> {
    pub fn new(network: &'a Network, duals: &'a Duals) -> Self {
        let mut inside_of = vec![CutSet::default(); network.nodes()];
        for (set, (inside, _)) in duals.sets.iter().enumerate() {
            (0..inside.len()).filter(|&node| inside[node]).for_each(|node| inside_of[node].insert(set));
        }
        let rewards: Vec<f64> = duals.sets.iter().map(|&(_, dual)| dual).collect();
        let costs = network.arcs().iter().map(|arc| {
            let cost = duals.cost_weight * arc.cost.0 as f64 - duals.nodes[arc.head()];
            if rewards.is_empty() {
                cost
            } else {
                cost - (inside_of[arc.head()] & !inside_of[arc.tail()]).sum(&rewards)
            }
        });
        let mut costs: Vec<f64> = costs.collect();
        for (arc, dual) in duals.arcs.iter().filter_map(|&((tail, head), dual)| Some((network.find(tail, head)?, dual)))
        {
            costs[arc] -= dual;
        }
        Self { network, duals, costs, penalties: Penalties::new(network, duals) }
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
    fn new(network: &Network, duals: &Duals) -> Self {
        let mut penalties = Self::default();
        let mut unforgetting = CutSet::default();
        for (cut, dual) in &duals.subset_rows {
            let SubsetRow { members, memory, .. } = &**cut;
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

    /// A visit to `node` alone.
    pub fn visit(&self, pending: CutSet, node: Node) -> (CutSet, f64) {
        let visit = self.member_of.get(node).copied().unwrap_or_default();
        (pending ^ visit, (pending & visit).sum(&self.amounts))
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
