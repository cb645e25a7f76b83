//! Capping a fixed cost that outweighs all other costs.
//!
//! Once the cost that every path has exceeds the most that the rest of any plan can cost, plans rank
//! by their number of paths first, however large it is. So the master can work with a smaller one,
//! which leaves the other costs within its precision.

use base::{Cost, TERMINAL};
use labeling::Network;

use crate::formulation::Formulation;

/// The cap exceeds the other costs by one part in this many, so that a bound which falls just short of a
/// number of paths still proves that number.
const MARGIN: i64 = 16;

#[derive(Clone, Copy, Debug)]
pub struct CappedFixedCost {
    /// What every path pays on its first arc, and on its last.
    first: Cost,
    last: Cost,
    /// No plan's other costs add up to more.
    others: Cost,
    /// What stands in for the two.
    cap: Cost,
}

impl CappedFixedCost {
    /// `None` unless the fixed cost dominates. Every cost is a multiple of `resolution`.
    pub fn of(formulation: &Formulation, networks: &[&Network], resolution: Cost) -> Option<Self> {
        let (ends, nodes) = (networks.iter().filter_map(|network| network.cheapest_ends()), formulation.nodes());
        let (first, last) = ends.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))?;
        // A plan enters each node at most once, and leaves it for the terminal at most once.
        (1..nodes).all(|node| formulation.packing_sets().is_packed(node)).then_some(())?;
        let mut highest_costs = vec![[0; 2]; nodes];
        for arc in networks.iter().flat_map(|network| network.arcs()) {
            let cost = arc.cost - if arc.tail() == TERMINAL { first } else { Cost::ZERO };
            let (entry, cost) = match arc.head() {
                TERMINAL => (&mut highest_costs[arc.tail()][1], cost - last),
                node => (&mut highest_costs[node][0], cost),
            };
            *entry = cost.0.max(*entry);
        }
        let floor = formulation.subproblems.iter().map(|subproblem| subproblem.graph.cost_floor()).max()?;
        let top_ups = (floor - first - last).0.max(0).saturating_mul(nodes as i64);
        let statics = formulation.static_columns.iter().map(|column| column.cost.0.saturating_mul(column.most as i64));
        let others = highest_costs.into_iter().flatten().chain(statics).chain([top_ups]).fold(0, i64::saturating_add);
        let cap = others.saturating_add((others / resolution.0 / MARGIN + 1) * resolution.0);
        (cap < (first + last).0).then_some(Self { first, last, others: Cost(others), cap: Cost(cap) })
    }

    /// What the cap takes off each path.
    pub fn rebate(&self) -> Cost {
        self.first + self.last - self.cap
    }

    pub fn network(&self, network: &Network) -> Network {
        network.edited(|_, mut arc| {
            match (arc.tail(), arc.head()) {
                (TERMINAL, _) => arc.cost += self.cap - self.first,
                (_, TERMINAL) => arc.cost -= self.last,
                _ => {}
            }
            Some(arc)
        })
    }

    /// A plan's cost under the cap. The cost itself tells how many paths the plan has.
    pub fn capped(&self, plan: Cost) -> Cost {
        Cost(plan.0 - self.rebate().0 * (plan.0 / (self.first + self.last).0))
    }

    /// The inverse. It never falls, so it also turns a bound into a bound.
    pub fn uncapped(&self, plan: Cost) -> Cost {
        let (paths, rest) = (plan.0 / self.cap.0, plan.0 % self.cap.0);
        let (paths, rest) = if rest > self.others.0 { (paths + 1, 0) } else { (paths, rest) };
        Cost((self.first + self.last).0.saturating_mul(paths).saturating_add(rest))
    }
}
