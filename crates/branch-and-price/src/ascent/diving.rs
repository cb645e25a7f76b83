//! Diving without a simplex: fix the fullest columns, ascend a little on what is left, and repeat.

use std::ops::RangeInclusive;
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
/// Each level of a dive fixes more paths as the time limit nears, so that the dive ends in fewer levels.
const PACES: [Pace; 4] = [
    Pace { from_time_used: 0.0, fixed_share: 0.05 },
    Pace { from_time_used: 0.7, fixed_share: 0.12 },
    Pace { from_time_used: 0.82, fixed_share: 0.25 },
    Pace { from_time_used: 0.9, fixed_share: 0.5 },
];
/// The minimum and maximum number of ascent iterations at each level of a dive.
const ITERATIONS: RangeInclusive<usize> = 3..=10;
/// After its minimum of iterations, a level ends once the master's residual is at most this.
pub(super) const SETTLED: f64 = 0.02;

/// How fast a dive fixes columns.
struct Pace {
    /// The share of the time limit from which this pace applies.
    from_time_used: f64,
    /// A level fixes at least this share of the paths that are left.
    fixed_share: f64,
}

impl Ascent {
    /// Returns feasible columns, which may leave some items unserved. `noise` blurs the choice of columns.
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
            let share = PACES.iter().rfind(|pace| time_used() >= pace.from_time_used).unwrap_or(&PACES[0]).fixed_share;
            let chosen = self.fullest_columns(&plan, share, noise, random);
            if chosen.is_empty() {
                return plan;
            }
            self.fix(&chosen, budget).await;
            plan.extend(chosen);
            self.settle(ITERATIONS, settled, budget).await;
        }
    }

    /// Runs the minimum of `iterations`, and goes on up to the maximum while the residual is above `settled`.
    pub(super) async fn settle(&mut self, iterations: RangeInclusive<usize>, settled: f64, budget: &WorkBudget) {
        let (least, most) = iterations.into_inner();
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
