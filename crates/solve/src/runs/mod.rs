//! Run cutting as a formulation.
//!
//! An item is a task, a subproblem a type of duty, and a side row a quota. What a duty is paid for its work, past the
//! guarantee, is on no arc.

mod austrian;
mod break_clock;
mod duty_type;
mod insertion;
mod tasks;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use austrian::Austrian;
use base::{Cost, Node, TERMINAL};
use branch_and_price::{Flow, Formulation, Row, SideRow, StaticColumn, Subproblem, Surcharges};
use duty_type::TypedDuties;
use insertion::Inserter;
use labeling::{Chronological, ChronologicalLabeler, Graph, Relaxed};
use model::runs::{Agreement, RunCut, Seconds};
use tasks::Tasks;

use crate::search::{Neighbourhood, SearchModel, Searchable};

/// The rules of one type of duty.
trait DutyRules: Chronological + Clone + 'static {
    fn tasks(&self) -> &Tasks;
    /// The cost of the arc from the terminal, or of that to it.
    fn first_cost(&self, node: Node) -> Option<Seconds>;
    fn last_cost(&self, node: Node) -> Option<Seconds>;
    /// `None` if no duty has one task right after the other.
    fn change_cost(&self, tail: Node, head: Node) -> Option<Seconds>;
    fn kind_and_rank(&self, connection: &Self::Connection) -> (usize, Seconds);
    /// What every duty costs at the least, in all and for each second of its tasks.
    fn least_costs(&self) -> (Seconds, f64);
    /// What each surcharge is a multiple of.
    fn step(&self) -> Seconds;

    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let cost = match (tail, head) {
            (TERMINAL, _) => self.first_cost(head),
            (_, TERMINAL) => self.last_cost(tail),
            _ => self.change_cost(tail, head),
        };
        cost.map(|cost| Cost(cost.into()))
    }
}

struct Arcs<R>(R);

impl<R: DutyRules> Graph for Arcs<R> {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        self.0.arc_cost(tail, head)
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let (first, second) = (self.0.tasks().span(tail), self.0.tasks().span(head));
        [second.end - first.end, second.end - second.start, second.start - first.end].map(f64::from)
    }

    fn kind_and_rank(&self, tail: Node, head: Node) -> Option<(usize, Cost)> {
        let (kind, rank) = self.0.kind_and_rank(&self.0.connection(tail, head));
        Some((kind, Cost(rank.into())))
    }
}

/// The formulation, its state-space relaxation, and the search.
pub fn formulate(cut: &RunCut) -> ([Formulation; 2], Box<dyn SearchModel>) {
    let tasks = Arc::new(Tasks::of(cut));
    match &cut.agreement {
        Agreement::Work(rules) => of_types(cut, TypedDuties::all(cut, rules, &tasks)),
        Agreement::Austrian(rules) => of_types(cut, vec![Austrian::new(rules, tasks)]),
    }
}

fn of_types<R: DutyRules>(cut: &RunCut, types: Vec<R>) -> ([Formulation; 2], Box<dyn SearchModel>) {
    let subproblems = types.iter().map(|own| Subproblem::new(Arcs(own.clone()), ChronologicalLabeler(own.clone())));
    let mut formulation = Formulation::partitioning(cut.tasks.len(), subproblems.collect());
    let lengths = cut.tasks.iter().map(|task| f64::from(task.end - task.start));
    let (platform, peak) = (lengths.clone().sum::<f64>(), cut.peak());
    (formulation.most_paths, formulation.least_paths, formulation.conflicting_items) = (cut.drivers, peak, peak);
    let of_a_duty = types.iter().map(|own| own.least_costs().0).min().unwrap_or_default();
    let rate = types.iter().map(|own| own.least_costs().1).fold(f64::INFINITY, f64::min);
    formulation.least_cost = Some((Cost(of_a_duty.into()) * peak).max(Cost((rate * platform) as i64 - 1)));
    formulation.surcharges = Some(Surcharges {
        step: Cost(types.iter().map(R::step).fold(0, num_integer::gcd).into()),
        shares: [0.0].into_iter().chain(lengths.map(|length| length / platform)).collect(),
    });
    for (side, quota) in cut.quotas().into_iter().enumerate() {
        let terms = quota.factors.iter().enumerate().map(|(own, &factor)| (Flow::paths_of(own), factor));
        formulation.side_rows.push(SideRow { terms: terms.collect(), limits: (quota.least as f64, f64::INFINITY) });
        let most = quota.least.max(0) as usize + 100 * cut.tasks.len();
        let missing = quota.penalty.map(|cost| StaticColumn { row: Row::Side(side), is_surplus: false, cost, most });
        formulation.static_columns.extend(missing);
    }
    let mut relaxation = formulation.clone();
    for (subproblem, own) in relaxation.subproblems.iter_mut().zip(&types) {
        subproblem.labeling = Arc::new(ChronologicalLabeler(Relaxed(own.clone())));
    }

    let (tasks, priorities) =
        (types[0].clone(), cut.tasks.iter().map(|task| [-task.start, -task.start, task.end].map(i64::from)));
    let separation = move |a: Node, b: Node| tasks.tasks().separation(a, b).into();
    let priorities = [[0; 3]].into_iter().chain(priorities).collect();
    let neighbourhood = Neighbourhood {
        priorities,
        separation: Box::new(separation),
        is_local: false,
        is_timed: true,
        ties: Default::default(),
    };
    let rules = types.into_iter().map(|own| Arc::new(Inserter(own))).collect();
    ([formulation, relaxation], Box::new(Searchable { rules, neighbourhood }))
}
