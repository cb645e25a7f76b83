//! Diving without a simplex: fix the fullest columns, ascend a little on what is left, and repeat.

use std::rc::Rc;
use std::sync::Arc;

use base::{Task, WorkBudget};
use fastrand::Rng;
use labeling::Effort;
use ordered_float::OrderedFloat;

use super::Ascent;
use super::core::Core;
use crate::controller::Controller;
use crate::formulation::Column;

/// A column this full is fixed along with the fullest.
const NEARLY_WHOLE: f64 = 0.9;
/// From these shares of the time limit on, a level fixes at least these shares of the paths that are left.
const SHARES: [(f64, f64); 4] = [(0.0, 0.05), (0.7, 0.12), (0.82, 0.25), (0.9, 0.5)];
/// A level has between so many iterations, until the residual is this small.
const ITERATIONS: (usize, usize) = (3, 10);
pub(super) const SETTLED: f64 = 0.02;

impl Ascent {
    /// Returns legal columns, which may leave some items unserved. `noise` blurs the choice of columns.
    /// `time_used` gives the share of the time limit that has passed.
    pub fn dive<'a>(
        &'a self,
        controller: &'a Controller,
        noise: f64,
        random: &'a mut Rng,
        time_used: &'a dyn Fn() -> f64,
    ) -> Task<'a, Vec<Column>> {
        Box::pin(self.clone().dive_beside(Vec::new(), SETTLED, (controller.budget, noise, random), time_used))
    }

    /// Adds to `plan`, whose columns are fixed already. A level ends once the residual is below `settled`.
    pub(super) async fn dive_beside(
        mut self,
        mut plan: Vec<Column>,
        settled: f64,
        (budget, noise, random): (&WorkBudget, f64, &mut Rng),
        time_used: &dyn Fn() -> f64,
    ) -> Vec<Column> {
        loop {
            let share = SHARES.iter().rfind(|&&(from, _)| time_used() >= from).unwrap_or(&SHARES[0]).1;
            let chosen = self.fullest_columns(&plan, share, noise, random);
            if chosen.is_empty() {
                return plan;
            }
            self.fix(&chosen, budget).await;
            plan.extend(chosen);
            self.settle(ITERATIONS, settled, budget).await;
        }
    }

    /// Takes between so many iterations, until the residual is below `settled`.
    pub(super) async fn settle(&mut self, (least, most): (usize, usize), settled: f64, budget: &WorkBudget) {
        self.descend(budget).await;
        for iteration in 0..most {
            if iteration < least || self.master.residual() > settled {
                self.price(self.schedule.choose(Effort::Wide, false), Effort::Wide, budget).await;
                self.descend(budget).await;
            }
        }
    }

    /// They share no item, and keep within the limits on paths beside those of `plan`.
    fn fullest_columns(&self, plan: &[Column], share: f64, noise: f64, random: &mut Rng) -> Vec<Column> {
        let sets = self.generation.formulation().packing_sets();
        let mut used: Vec<(&Column, f64)> =
            self.master.solution().filter(|(column, _)| sets.is_elementary(&column.path)).collect();
        let least = (used.iter().map(|it| it.1).sum::<f64>() * share).ceil() as usize;
        used.iter_mut().filter(|it| it.1 <= NEARLY_WHOLE).for_each(|it| it.1 *= 1.0 - noise * random.f64());
        used.sort_by_cached_key(|it| OrderedFloat(-it.1));
        let (mut is_taken, mut chosen) = (vec![false; sets.nodes()], Vec::new());
        for (column, value) in used {
            if (chosen.len() < least || value > NEARLY_WHOLE)
                && column.path.iter().all(|&node| !is_taken[sets.leader(node)])
                && self.generation.master.has_room_for(column, plan.iter().chain(&chosen))
            {
                column.path.iter().for_each(|&node| is_taken[sets.leader(node)] = sets.is_packed(node));
                chosen.push(column.clone());
            }
        }
        chosen
    }

    pub(super) async fn fix(&mut self, columns: &[Column], budget: &WorkBudget) {
        let formulation = Rc::clone(self.generation.formulation());
        let sets = formulation.packing_sets();
        let mut is_served = vec![false; sets.nodes()];
        columns
            .iter()
            .flat_map(|column| &column.path)
            .flat_map(|&node| sets.members(node))
            .for_each(|&node| is_served[node] = true);
        let entries: Vec<_> = columns.iter().flat_map(|column| self.generation.master.entries_of(column)).collect();
        self.master.fix(&entries, |column| column.path.iter().all(|&node| !is_served[node]));
        for ((problem, core), own) in
            self.generation.pricing.iter_mut().zip(&mut self.cores).zip(&formulation.subproblems)
        {
            let network =
                problem.network.edited(|_, arc| (!is_served[arc.tail()] && !is_served[arc.head()]).then_some(arc));
            problem.network = Arc::new(network);
            *core = Core::of(&problem.network, &*own.graph);
            budget.spend(Core::WORK_PER_ARC * problem.network.arcs().len()).await;
        }
        self.master.solution().for_each(|(column, _)| self.cores[column.subproblem].include(&column.path));
    }
}
