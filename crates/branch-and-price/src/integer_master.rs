//! The integer master: the best plan among the generated columns, by microlp.

use std::sync::Arc;
use std::time::Duration;

use base::{MILLISECOND, Task, Work, WorkBudget};
use microlp::{ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, SolveOutcome, Variable};

use crate::formulation::{Column, Formulation, StaticColumn};
use crate::incumbent::Incumbent;
use crate::master::{INTEGRALITY, Master};

/// microlp returns control after this many branch-and-bound nodes.
const SLICE_NODES: u64 = 10;
/// microlp also returns control after this long, even inside a node.
const SLICE_TIME: Duration = Duration::from_millis(100);

/// The work spent on finding microlp an incumbent, for which it has no heuristics of its own.
const HEAD_START: Work = 300 * MILLISECOND;

/// Offers the incumbent each plan that it finds. `converged` says that the master's reduced costs are
/// those of an optimum, so that columns whose reduced cost exceeds the incumbent's gap can be left out.
pub fn solve_integer_master<'a>(
    master: &'a Master,
    converged: bool,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
) -> Task<'a, ()> {
    Box::pin(async move {
        let sets = master.formulation.packing_sets();
        if !master.formulation.is_covering() {
            let mut elementary = master.clone();
            elementary.remove_box();
            elementary.ban_unless(|column| sets.is_elementary(&column.path));
            budget.within(HEAD_START, round_depth_first(elementary, incumbent, budget)).await;
        }
        let best = incumbent.best_columns().unwrap_or_default();
        let gap = incumbent.best_cost().filter(|_| converged).map(|cost| master.scale.units(cost) - master.value());
        let useful = master.columns().filter(|&(column, _, reduced)| {
            sets.is_elementary(&column.path) && (gap.is_none_or(|gap| reduced <= gap) || best.contains(column))
        });
        let columns = useful.map(|(column, cost, _)| (column, master.scale.units(cost)));
        if let Some(program) = IntegerProgram::new(master, columns) {
            program.solve(master, converged, incumbent, budget).await;
        }
    })
}

struct IntegerProgram<'a> {
    problem: Problem,
    columns: Vec<(Variable, &'a Column)>,
    statics: Vec<(Variable, &'a StaticColumn)>,
    entries: usize,
}

impl<'a> IntegerProgram<'a> {
    /// `None` if some row has no column that could meet it.
    fn new(master: &'a Master, columns: impl Iterator<Item = (&'a Column, f64)>) -> Option<Self> {
        let (formulation, mut problem) = (&*master.formulation, Problem::new(OptimizationDirection::Minimize));
        let mut variable = |cost: f64, most: usize| match most {
            1 => problem.add_binary_var(cost),
            _ => problem.add_integer_var(cost, (0, most as i32)),
        };
        let copies = if formulation.is_covering() { master.path_limits(None).1 } else { 1 };
        let columns: Vec<_> = columns.map(|(column, cost)| (variable(cost, copies), column)).collect();
        let statics: Vec<_> =
            formulation.static_columns.iter().map(|it| (variable(master.scale.units(it.cost), it.most), it)).collect();
        let mut rows: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); formulation.rows()];
        for &(variable, column) in &columns {
            formulation.entries(column).into_iter().for_each(|(row, value)| rows[row].push((variable, value)));
        }
        statics.iter().for_each(|&(variable, it)| rows[formulation.place(it.row)].push((variable, it.coefficient())));
        let entries = rows.iter().map(Vec::len).sum();
        for (row, (least, most)) in rows.into_iter().zip(formulation.row_limits()) {
            if row.is_empty() {
                (least..=most).contains(&0.0).then_some(())?;
            } else if least == most {
                problem.add_constraint(row, ComparisonOp::Eq, least);
            } else {
                let sides = [(ComparisonOp::Ge, least), (ComparisonOp::Le, most)].into_iter();
                sides
                    .filter(|side| side.1.is_finite())
                    .for_each(|(op, limit)| problem.add_constraint(row.clone(), op, limit));
            }
        }
        (!columns.is_empty()).then_some(Self { problem, columns, statics, entries })
    }

    /// The value of each variable in `plan`, if the program has all its columns.
    fn values_in(&self, plan: &[Column], formulation: &Formulation) -> Option<Vec<(Variable, f64)>> {
        let (mut sums, limits) = (vec![0.0; formulation.rows()], formulation.row_limits());
        plan.iter().flat_map(|column| formulation.entries(column)).for_each(|(row, value)| sums[row] += value);
        let copies =
            self.columns.iter().map(|&(it, column)| (it, plan.iter().filter(|&used| used == column).count() as f64));
        let misses = self.statics.iter().map(|&(it, column)| {
            let row = formulation.place(column.row);
            (it, if column.is_surplus { sums[row] - limits[row].1 } else { limits[row].0 - sums[row] }.max(0.0))
        });
        let is_whole =
            !plan.is_empty() && plan.iter().all(|used| self.columns.iter().any(|&(_, column)| column == used));
        is_whole.then(|| copies.chain(misses).collect())
    }

    async fn solve(self, master: &Master, converged: bool, incumbent: &Incumbent, budget: &WorkBudget) {
        let mut options = SolveOptions::default();
        (options.node_limit, options.time_limit) = (Some(SLICE_NODES), Some(SLICE_TIME));
        // Its presolve cannot be paused, and finds little in set partitioning.
        options.presolve = false;
        options.warm_start = self.values_in(&incumbent.best_columns().unwrap_or_default(), &master.formulation);
        let mut resume = ResumeOptions::default();
        (resume.node_limit, resume.time_limit) = (options.node_limit, options.time_limit);
        let (mut outcome, mut pivots) = (self.problem.solve_with(options), 0);
        while let Ok(state) = outcome {
            if let SolveOutcome::Solution(solution) = &state {
                let chosen =
                    |&(it, column): &(_, &Column)| vec![column.clone(); solution.var_value(it).round() as usize];
                incumbent.offer(self.columns.iter().flat_map(chosen).collect());
            }
            // microlp does not know that costs are whole, and would search on for a fraction of a unit.
            let meets_bound = |best| converged && master.value() > master.scale.cutoff(best) + 1e-6;
            if state.is_optimal() || incumbent.best_cost().is_some_and(meets_bound) {
                return;
            }
            let new_pivots = state.stats().lp_iterations - std::mem::replace(&mut pivots, state.stats().lp_iterations);
            // On a small master, the nodes themselves cost more than their few pivots.
            budget.count((6 * self.entries).saturating_mul(new_pivots as usize).max(MILLISECOND as usize));
            budget.pause().await;
            outcome = state.resume_with(resume.clone());
        }
    }
}

/// Takes the fullest fractional column, or on the way back bans it, and solves the LP again.
async fn round_depth_first(master: Master, incumbent: &Incumbent, budget: &WorkBudget) {
    let sets = Arc::clone(master.formulation.packing_sets());
    let mut open = vec![master];
    while let Some(mut master) = open.pop() {
        let cutoff = incumbent.best_cost().map_or(f64::INFINITY, |best| master.scale.cutoff(best));
        if !master.solve(budget).await || master.uses_artificials() || master.value() > cutoff {
            continue;
        }
        if let Some(plan) = master.plan() {
            incumbent.offer(plan);
        }
        master.shed_columns(usize::MAX, cutoff - master.value());
        let fractional = master.solution().into_iter().filter(|&(_, value)| value < 1.0 - INTEGRALITY);
        let Some(fullest) = fractional.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(column, _)| column.clone()) else {
            continue;
        };
        let mut without = master.clone();
        without.ban_unless(|column| *column != fullest);
        let is_taken = |&node: &usize| fullest.path.iter().any(|&own| sets.share_a_set(own, node));
        master.ban_unless(|column| *column == fullest || !column.path.iter().any(is_taken));
        master.require_nodes(fullest.path.iter().copied());
        budget.spend(master.size()).await;
        open.extend([without, master]);
    }
}
