//! One pricing of the ascent.

use std::sync::Arc;

use base::{Work, WorkBudget};
use labeling::{Effort, LeastReducedCost, PricedNetwork, Relaxation};

use super::Ascent;
use super::schedule::PricingLevel;
use crate::formulation::Column;
use crate::master::Duals;

impl Ascent {
    /// Adds the columns that a level finds, and raises the bound if it gives one. No level tries harder than `most`.
    /// False if it was given up.
    pub(super) async fn price(&mut self, level: PricingLevel, most: Effort, budget: &WorkBudget) -> bool {
        let (before, duals) = (budget.spent(), self.generation.master.duals_from(&self.master.duals()));
        // Exact labeling can take very long while the duals are far off.
        let allowance = match level.effort {
            Effort::Exact => before.max(2 * self.schedule.expected_work(level) as Work),
            _ => Work::MAX,
        };
        let gain =
            budget.within(allowance, self.label(level, &duals, budget)).await.flatten().map(|(least, columns)| {
                if let Some(least) = least {
                    let bound = self.generation.master.lagrangian_bound(&duals, &least, self.generation.cutoff);
                    self.generation.bound = self.generation.bound.max(bound);
                }
                self.take_in(columns, level, &duals, budget)
            });
        self.share_relaxation();
        self.schedule.record(level, most, gain, budget.spent() - before);
        gain.is_some()
    }

    /// A resource that binds in one subproblem mostly binds in all, and the bound is no better than the loosest's.
    fn share_relaxation(&mut self) {
        let pricing = &mut self.generation.pricing;
        let tightest = pricing.iter().map(|problem| problem.pricer.relaxation).min().unwrap_or(Relaxation::Full);
        pricing.iter_mut().for_each(|problem| problem.pricer.relaxation = tightest);
    }

    /// What is proved of every subproblem, and the columns. `None` if the labels do not fit the memory.
    async fn label(
        &mut self,
        level: PricingLevel,
        duals: &Duals,
        budget: &WorkBudget,
    ) -> Option<(Option<Vec<LeastReducedCost>>, Vec<Column>)> {
        let (mut all_least, mut columns) = (Vec::new(), Vec::new());
        for (subproblem, (problem, core)) in self.generation.pricing.iter_mut().zip(&mut self.cores).enumerate() {
            let network = if level.is_complete { Arc::clone(&problem.network) } else { core.network() };
            if !level.is_complete {
                self.schedule.thinning = problem.network.arcs().len() as f64 / network.arcs().len().max(1) as f64;
            }
            budget.spend(3 * network.arcs().len()).await;
            let priced = PricedNetwork::new(&network, &duals.by_subproblem[subproblem]);
            let (least, paths) = problem.pricer.search_all(&priced, level.effort, budget).await?;
            all_least.push(least.filter(|_| level.is_complete));
            columns.extend(paths.into_iter().map(|path| Column { subproblem, path }));
        }
        Some((all_least.into_iter().collect(), columns))
    }

    /// Returns the gain: the sum of the new columns' squared reduced costs, over that of the solution's squared costs.
    fn take_in(&mut self, columns: Vec<Column>, level: PricingLevel, duals: &Duals, budget: &WorkBudget) -> f64 {
        let mut squares = 0.0;
        for column in columns {
            let Some(cost) = self.generation.cost_of(&column) else { continue };
            if level.is_complete {
                self.cores[column.subproblem].include(&column.path);
            }
            let reduced = duals.by_subproblem[column.subproblem].reduced_cost(&column.path, cost);
            if self.master.add(&self.generation.master, column, cost, 0.0, budget) {
                squares += reduced * reduced;
            }
        }
        let (value, paths) = (self.master.value(), self.master.solution().map(|(_, value)| value).sum::<f64>());
        squares * paths.max(1.0) / (value * value).max(1.0)
    }
}
