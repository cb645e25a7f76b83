//! Pricing across the subproblems.

use std::sync::Arc;

use base::{Path, Pruning, WorkBudget};
use labeling::{Effort, LeastReducedCost, Network, Pool, PricedNetwork, Pricer, Prune};

use super::ColumnGeneration;
use super::jobs::{Goal, PricingJob};
use crate::formulation::Column;
use crate::master::Duals;

/// A subproblem as branching and arc fixing have left it.
#[derive(Clone)]
pub struct PricingProblem {
    pub network: Arc<Network>,
    pub pricer: Pricer,
    /// At the root, the arcs with the best learned scores: few, and more.
    pub(crate) thin: Vec<Arc<Network>>,
    /// Once there is a pool, it takes the place of labeling.
    pub(crate) pool: Option<Pool>,
    /// The gap when enumeration last failed.
    pub(crate) enumeration_failed_at: f64,
}

impl PricingProblem {
    pub(super) fn new(network: Network, pricer: Pricer) -> Self {
        Self { network: Arc::new(network), pricer, thin: Vec::new(), pool: None, enumeration_failed_at: f64::INFINITY }
    }

    pub(super) fn size(&self) -> usize {
        self.pool
            .as_ref()
            .map_or(32 * self.network.arcs().len() + self.pricer.neighbourhoods.size(), |pool| 8 * pool.len())
    }
}

/// What exact pricing has proved about each subproblem, and the columns that it found.
pub(super) type Proof = (Vec<LeastReducedCost>, Vec<Column>);

impl ColumnGeneration {
    /// Columns that are negative at `duals`, on the networks that a pruning at one value leaves. Of
    /// `efforts`, each subproblem takes the first that finds any.
    pub(super) async fn search(
        &mut self,
        duals: &Duals,
        pruning: Option<(Pruning, f64)>,
        efforts: &[Effort],
        budget: &WorkBudget,
    ) -> Vec<Column> {
        let mut found = Vec::new();
        for (PricingProblem { network, pricer, pool, .. }, duals) in self.pricing.iter_mut().zip(&duals.by_subproblem) {
            let priced = PricedNetwork::new(network, duals);
            let goal = if pool.is_some() {
                Goal::Proof
            } else {
                let (kept, work_per_arc) = match pruning {
                    Some((pruning, value)) => (pruning.keep(value, &priced, &mut self.random), pruning.work_per_arc()),
                    None => (priced.all_arcs(), 0),
                };
                budget.spend((3 + work_per_arc) * network.arcs().len()).await;
                Goal::Columns { kept, efforts }
            };
            found.push(PricingJob { pricer, pool: pool.as_ref(), priced, goal }.run(budget).await.paths);
        }
        in_turns(found)
    }

    /// The same on the thin networks of one level.
    pub(super) async fn search_thin(
        &mut self,
        duals: &Duals,
        level: usize,
        effort: Effort,
        budget: &WorkBudget,
    ) -> Vec<Column> {
        let mut found = Vec::new();
        for (PricingProblem { thin, pricer, .. }, duals) in self.pricing.iter_mut().zip(&duals.by_subproblem) {
            let priced = PricedNetwork::new(&thin[level], duals);
            budget.spend(3 * priced.costs.len()).await;
            let goal = Goal::Columns { kept: priced.all_arcs(), efforts: &[effort] };
            found.push(PricingJob { pricer, pool: None, priced, goal }.run(budget).await.paths);
        }
        in_turns(found)
    }

    /// `None` if some subproblem's labels do not fit the memory.
    pub(super) async fn prove(&mut self, duals: &Duals, budget: &WorkBudget) -> Option<Proof> {
        let (mut least, mut found) = (Vec::new(), Vec::new());
        for (PricingProblem { network, pricer, pool, .. }, duals) in self.pricing.iter_mut().zip(&duals.by_subproblem) {
            let priced = PricedNetwork::new(network, duals);
            let result = PricingJob { pricer, pool: pool.as_ref(), priced, goal: Goal::Proof }.run(budget).await;
            least.push(result.least?);
            found.push(result.paths);
        }
        Some((least, in_turns(found)))
    }
}

/// The best path of each subproblem, then the second best of each, and so on. Ranked by reduced cost,
/// the largest vehicle's paths would crowd out the rest.
pub(super) fn in_turns(by_subproblem: Vec<Vec<Path>>) -> Vec<Column> {
    let ranked = by_subproblem.into_iter().enumerate().flat_map(|(subproblem, paths)| {
        paths.into_iter().enumerate().map(move |(rank, path)| (rank, Column { subproblem, path }))
    });
    let mut ranked: Vec<(usize, Column)> = ranked.collect();
    ranked.sort_by_cached_key(|&(rank, _)| rank as i64);
    ranked.into_iter().map(|(_, column)| column).collect()
}
