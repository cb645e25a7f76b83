//! Plans from the master's solution: its fullest columns, completed by a local search.

use base::Task;
use fastrand::Rng;
use ordered_float::OrderedFloat;

use crate::controller::Controller;
use crate::formulation::Column;
use crate::generation::ColumnGeneration;

/// Rounding gets this share of all the work spent.
const WORK_SHARE: f64 = 0.1;
/// After this many failures in a row, an attempt's work counts double, so rounding runs less often while it fails.
const FAILURES_TO_DOUBLE_WORK: f64 = 15.0;
/// Up to this share comes off each column's value, at random, so that each attempt goes elsewhere.
const NOISE: f64 = 0.8;
/// A column can be chosen only if more than this share of its items is not yet covered by a chosen column.
const MIN_FREE_SHARE: f64 = 0.6;
/// A column's value is weighted by its share of uncovered items to this power, which favours columns that stay whole.
const FREE_SHARE_EXPONENT: f64 = 8.0;

pub trait Completion {
    /// Makes a plan of good columns that may lack some items, polishes it, and offers it to the incumbent.
    /// The larger `freedom` is, from 0 to 1, the further it may stray from them.
    fn complete<'a>(&'a mut self, columns: &'a [Column], freedom: f64) -> Task<'a, ()>;
}

pub struct Rounding<'a> {
    completion: Option<&'a mut dyn Completion>,
    random: Rng,
    /// The work spent on rounding. It is weighted more heavily after each failure.
    work: f64,
    failures: u32,
}

impl<'a> Rounding<'a> {
    pub fn new(completion: Option<&'a mut dyn Completion>, seed: u64) -> Self {
        Self { completion, random: Rng::with_seed(seed), work: 0.0, failures: 0 }
    }

    /// Tries for as long as it is within its share of the work.
    pub async fn consider(&mut self, generation: &ColumnGeneration, controller: &Controller<'_>) {
        let (Some(completion), budget) = (&mut self.completion, controller.budget) else { return };
        while self.work < WORK_SHARE * budget.spent() as f64 {
            let (before, was) = (budget.spent(), controller.incumbent.best_cost());
            completion.complete(&fullest_columns(generation, &mut self.random), self.random.f64()).await;
            self.failures = if controller.incumbent.best_cost() < was { 0 } else { self.failures + 1 };
            self.work +=
                (budget.spent() - before).max(1) as f64 * (1.0 + f64::from(self.failures) / FAILURES_TO_DOUBLE_WORK);
        }
    }
}

/// Each goes without the items that a fuller one has.
fn fullest_columns(generation: &ColumnGeneration, random: &mut Rng) -> Vec<Column> {
    let (sets, mut solution) = (generation.formulation().packing_sets(), generation.master.solution());
    solution.iter_mut().for_each(|it| it.1 *= 1.0 - NOISE * random.f64());
    let (mut is_taken, mut chosen) = (vec![false; sets.nodes()], Vec::<Column>::new());
    loop {
        let free_share = |column: &Column| {
            column.path.iter().filter(|&&node| !is_taken[sets.leader(node)]).count() as f64 / column.path.len() as f64
        };
        solution.retain(|(column, _)| free_share(column) > MIN_FREE_SHARE);
        solution.sort_by_cached_key(|&(column, value)| {
            OrderedFloat(value * libm::pow(free_share(column), FREE_SHARE_EXPONENT))
        });
        let Some((column, _)) = solution.pop() else { return chosen };
        let mut rest = Column { subproblem: column.subproblem, path: Vec::new() };
        for &node in &column.path {
            if !is_taken[sets.leader(node)] && rest.path.iter().all(|&other| !sets.share_a_set(node, other)) {
                rest.path.push(node);
            }
        }
        if generation.master.has_room_for(&rest, chosen.iter()) && generation.cost_of(&rest).is_some() {
            rest.path.iter().for_each(|&node| is_taken[sets.leader(node)] = sets.is_packed(node));
            chosen.push(rest);
        }
    }
}
