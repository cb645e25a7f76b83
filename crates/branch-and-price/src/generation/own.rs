//! A pruning or a pricer that the user supplies. It is only ever the first stage of pricing, so no bound rests on it.

use std::fmt;
use std::sync::Arc;

use base::{Node, Path, TERMINAL, WorkBudget};
use labeling::{Effort, Graph, PricedNetwork};
use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use super::ColumnGeneration;
use super::jobs::{Goal, PricingJob};
use super::pricing::in_turns;
use crate::formulation::{Column, Formulation};
use crate::master::Duals;

/// The counted work of describing one arc. What the user's function does with it is not counted.
const WORK_PER_ARC: usize = 20;

/// One pricing problem, at the duals of one iteration. Costs are in the instance's units.
///
/// Every path starts and ends at node 0. Node `k` is the stop or trip at place `k - 1`; further nodes are the same stops
/// after a reload.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PricingNetwork {
    /// Counts the kinds of vehicle, or the types of duty, from 0.
    pub subproblem: usize,
    /// By node, what a visit earns. Node 0 is visited once by each path.
    pub duals: Vec<f64>,
    /// By arc, the node that it leaves. The arcs are in order of tail, and then of head.
    pub tails: Vec<u32>,
    pub heads: Vec<u32>,
    pub costs: Vec<f64>,
    /// The cost less the dual of the head, and less those of any branching decisions and capacity cuts.
    pub reduced_costs: Vec<f64>,
    /// For routes: the time, the load, and the least waiting. For duties: the working time, the driving, and the driving
    /// without a break before it, or in a run cut the wait. They are 0 on the arcs of node 0.
    pub resources: Vec<[f64; 3]>,
}

type Function<T> = Arc<dyn Fn(&PricingNetwork) -> T + Send + Sync>;

/// A first stage of pricing of one's own. Where it gives no column, the engine's own stages follow, and exact pricing
/// has the last word.
#[derive(Clone)]
pub enum OwnPricing {
    /// For each arc, whether labeling may use it. The arcs of node 0 are always kept.
    Pruning(Function<Vec<bool>>),
    /// Paths without node 0. Those that are feasible and have a negative reduced cost enter the master, the best first,
    /// as many as an iteration may add.
    Pricer(Function<Vec<Path>>),
}

impl OwnPricing {
    pub fn pruning(keep: impl Fn(&PricingNetwork) -> Vec<bool> + Send + Sync + 'static) -> Self {
        Self::Pruning(Arc::new(keep))
    }

    pub fn pricer(paths: impl Fn(&PricingNetwork) -> Vec<Vec<usize>> + Send + Sync + 'static) -> Self {
        Self::Pricer(Arc::new(paths))
    }
}

impl fmt::Debug for OwnPricing {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if matches!(self, Self::Pruning(_)) { "Pruning" } else { "Pricer" })
    }
}

impl PartialEq for OwnPricing {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pruning(own), Self::Pruning(other)) => Arc::ptr_eq(own, other),
            (Self::Pricer(own), Self::Pricer(other)) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

/// The user's function, with the units in which it thinks.
pub struct OwnStage {
    pub pricing: OwnPricing,
    /// The ticks in one unit of cost.
    pub cost_ticks: f64,
    /// The same for each of the three resources.
    pub resource_ticks: [f64; 3],
}

impl OwnStage {
    /// `master_ticks` is the ticks in one of the master's units.
    fn describe(
        &self,
        subproblem: usize,
        graph: &dyn Graph,
        priced: &PricedNetwork,
        master_ticks: f64,
    ) -> PricingNetwork {
        let (arcs, factor) = (priced.network.arcs(), master_ticks / self.cost_ticks);
        let resources = |at: usize| {
            let arc = &arcs[at];
            let ticks = if arc.is_inner() { graph.consumption(arc.tail(), arc.head()) } else { [0.0; 3] };
            std::array::from_fn(|at| ticks[at] / self.resource_ticks[at])
        };
        PricingNetwork {
            subproblem,
            duals: priced.duals.nodes.iter().map(|dual| dual * factor).collect(),
            tails: arcs.iter().map(|arc| arc.tail() as u32).collect(),
            heads: arcs.iter().map(|arc| arc.head() as u32).collect(),
            costs: arcs.iter().map(|arc| arc.cost.0 as f64 / self.cost_ticks).collect(),
            reduced_costs: priced.costs.iter().map(|cost| cost * factor).collect(),
            resources: (0..arcs.len()).map(resources).collect(),
        }
    }
}

/// Whether a path has only nodes of the formulation, and serves no item twice.
fn is_elementary(path: &[Node], formulation: &Formulation) -> bool {
    let mut served = FxHashSet::default();
    let is_new = |&node: &Node| {
        node != TERMINAL
            && node < formulation.nodes()
            && formulation.item_of(node).is_none_or(|item| served.insert(item))
    };
    !path.is_empty() && path.iter().all(is_new)
}

impl ColumnGeneration {
    /// The columns of the user's stage that are negative at `duals`. `efforts` label a pruned network.
    pub(super) async fn price_by_own(
        &mut self,
        own: &OwnStage,
        duals: &Duals,
        efforts: &[Effort],
        budget: &WorkBudget,
    ) -> Vec<Column> {
        let (formulation, master_ticks) = (&self.master.formulation, self.master.scale.ticks(1.0));
        let mut found = Vec::new();
        for (subproblem, (problem, duals)) in self.pricing.iter_mut().zip(&duals.by_subproblem).enumerate() {
            let (priced, arcs) = (PricedNetwork::new(&problem.network, duals), problem.network.arcs());
            let described =
                own.describe(subproblem, &*formulation.subproblems[subproblem].graph, &priced, master_ticks);
            budget.spend(WORK_PER_ARC * arcs.len()).await;
            found.push(match &own.pricing {
                _ if problem.pool.is_some() => Vec::new(),
                OwnPricing::Pruning(keep) => {
                    let mask = keep(&described);
                    let kept = (0..arcs.len()).filter(|&at| !arcs[at].is_inner() || mask.get(at) == Some(&true));
                    let goal = Goal::Columns { kept: kept.map(|at| at as u32).collect(), efforts };
                    PricingJob { pricer: &mut problem.pricer, pool: None, priced, goal }.run(budget).await.paths
                }
                OwnPricing::Pricer(paths) => {
                    let mut paths = paths(&described);
                    paths.retain(|path| is_elementary(path, formulation) && problem.network.holds(path));
                    let reduced_cost =
                        |path: &Path| problem.pricer.path_cost(path).map_or(0.0, |cost| duals.reduced_cost(path, cost));
                    paths.sort_by_cached_key(|path| OrderedFloat(reduced_cost(path)));
                    paths
                }
            });
            // The user's function may be slow, and its work is not counted, so the clock is looked at after each call.
            budget.pause().await;
        }
        let mut columns = in_turns(found);
        columns.retain(|column| self.is_negative(column, duals));
        columns
    }
}
