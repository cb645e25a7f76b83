//! The integer master: the best plan among the generated columns, by microlp.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem, ResumeOptions, SolveOptions, SolveOutcome, Variable};

use crate::generation::{INTEGRALITY, Master};
use crate::ledger::Ledger;
use crate::pace::{MILLISECOND, Pace, Work};
use crate::pricing::{Path, TERMINAL, is_elementary};

/// microlp comes back after this many nodes, or after this long inside a node.
const SLICE: (u64, Duration) = (10, Duration::from_millis(100));

/// The work spent on finding microlp an incumbent, for which it has no heuristics of its own.
const HEAD_START: Work = 300 * MILLISECOND;

/// Offers the ledger each plan that it finds. `converged` says that the master's reduced costs are
/// those of an optimum, so that columns dearer than the incumbent's gap can be left out.
pub async fn solve_integer_master(master: &Master, converged: bool, ledger: &Ledger, pace: &Pace) {
    let mut elementary = master.clone();
    elementary.remove_box();
    elementary.ban_unless(is_elementary);
    pace.within(HEAD_START, round_depth_first(elementary, ledger, pace)).await;

    let incumbent = ledger.best_paths().unwrap_or_default();
    let gap = ledger.best_cost().filter(|_| converged).map(|cost| master.scale.units(cost) - master.value());
    let columns = master.columns().filter(|(column, reduced)| {
        is_elementary(&column.path) && (gap.is_none_or(|gap| *reduced <= gap) || incumbent.contains(&column.path))
    });

    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables: Vec<(Variable, &Path)> =
        columns.map(|(column, _)| (problem.add_binary_var(master.scale.units(column.cost)), &column.path)).collect();
    let mut rows = vec![Vec::new(); master.rows() - master.cuts().len()];
    for &(variable, path) in &variables {
        path.iter().chain(&[TERMINAL]).for_each(|&node| rows[node].push((variable, 1.0)));
    }
    if rows.iter().any(Vec::is_empty) {
        return;
    }
    let pivot_work = 6 * rows.iter().map(Vec::len).sum::<usize>();
    for (node, row) in rows.into_iter().enumerate() {
        match node {
            TERMINAL => problem.add_constraint(row, ComparisonOp::Le, master.path_limits().1 as f64),
            _ => problem.add_constraint(row, ComparisonOp::Eq, 1.0),
        }
    }

    let mut options = SolveOptions::default();
    (options.node_limit, options.time_limit) = (Some(SLICE.0), Some(SLICE.1));
    // Its presolve cannot be paused, and finds little in set partitioning.
    options.presolve = false;
    if !incumbent.is_empty() && incumbent.iter().all(|path| variables.iter().any(|(_, column)| *column == path)) {
        options.warm_start =
            Some(variables.iter().map(|&(v, path)| (v, f64::from(incumbent.contains(path)))).collect());
    }
    let mut resume = ResumeOptions::default();
    (resume.node_limit, resume.time_limit) = (options.node_limit, options.time_limit);
    let (mut outcome, mut pivots) = (problem.solve_with(options), 0);
    while let Ok(state) = outcome {
        if let SolveOutcome::Solution(solution) = &state {
            let chosen = variables.iter().filter(|&&(variable, _)| solution.var_value(variable) > 0.5);
            ledger.offer(chosen.map(|&(_, path)| path.clone()).collect());
        }
        if state.is_optimal() {
            return;
        }
        let new_pivots = state.stats().lp_iterations - std::mem::replace(&mut pivots, state.stats().lp_iterations);
        pace.count(pivot_work * new_pivots as usize);
        pace.pause().await;
        outcome = state.resume_with(resume.clone());
    }
}

/// Takes the fullest fractional column, or on the way back bans it, and solves the LP again.
async fn round_depth_first(master: Master, ledger: &Ledger, pace: &Pace) {
    let mut open = vec![master];
    while let Some(mut master) = open.pop() {
        let cutoff = ledger.best_cost().map_or(f64::INFINITY, |best| master.scale.cutoff(best));
        if !master.solve(pace).await || master.uses_artificials() || master.value() > cutoff {
            continue;
        }
        if let Some(plan) = master.plan() {
            ledger.offer(plan);
        }
        master.shed_columns(usize::MAX, cutoff - master.value());
        let fractional = master.solution().into_iter().filter(|&(_, value)| value < 1.0 - INTEGRALITY);
        let Some(fullest) = fractional.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(path, _)| path.to_vec()) else {
            continue;
        };
        let mut without = master.clone();
        without.ban_unless(|path| path != fullest);
        master.ban_unless(|path| path == fullest || path.iter().all(|item| !fullest.contains(item)));
        pace.spend(master.size()).await;
        open.extend([without, master]);
    }
}
