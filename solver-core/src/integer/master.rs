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
    let nodes = master.rows() - master.cuts().len();
    let covers = (1..nodes).any(|item| master.needs(item).1.is_infinite());
    if !covers {
        let mut elementary = master.clone();
        elementary.remove_box();
        elementary.ban_unless(is_elementary);
        pace.within(HEAD_START, round_depth_first(elementary, ledger, pace)).await;
    }

    let incumbent = ledger.best_paths().unwrap_or_default();
    let gap = ledger.best_cost().filter(|_| converged).map(|cost| master.scale.units(cost) - master.value());
    let columns = master.columns().filter(|(column, reduced)| {
        (covers || is_elementary(&column.path))
            && (gap.is_none_or(|gap| *reduced <= gap) || incumbent.contains(&column.path))
    });

    let (mut problem, most_paths) = (Problem::new(OptimizationDirection::Minimize), master.path_limits().1);
    let mut variable = |cost: f64| {
        if covers { problem.add_integer_var(cost, (0, most_paths as i32)) } else { problem.add_binary_var(cost) }
    };
    let variables: Vec<(Variable, &Path)> =
        columns.map(|(column, _)| (variable(master.scale.units(column.cost)), &column.path)).collect();
    let mut rows: Vec<Vec<(Variable, f64)>> = vec![Vec::new(); nodes];
    for &(variable, path) in &variables {
        for &node in path.iter().chain(&[TERMINAL]) {
            match rows[node].last_mut() {
                Some((last, visits)) if *last == variable => *visits += 1.0,
                _ => rows[node].push((variable, 1.0)),
            }
        }
    }
    if rows.iter().any(Vec::is_empty) {
        return;
    }
    let pivot_work = 6 * rows.iter().map(Vec::len).sum::<usize>();
    for (node, row) in rows.into_iter().enumerate() {
        match node {
            TERMINAL => problem.add_constraint(row, ComparisonOp::Le, most_paths as f64),
            _ => problem.add_constraint(
                row,
                if covers { ComparisonOp::Ge } else { ComparisonOp::Eq },
                master.needs(node).0,
            ),
        }
    }

    let copies = |path: &Path| incumbent.iter().filter(|&used| used == path).count() as f64;
    let mut options = SolveOptions::default();
    (options.node_limit, options.time_limit) = (Some(SLICE.0), Some(SLICE.1));
    // Its presolve cannot be paused, and finds little in set partitioning.
    options.presolve = false;
    if !incumbent.is_empty() && incumbent.iter().all(|path| variables.iter().any(|(_, column)| *column == path)) {
        options.warm_start = Some(variables.iter().map(|&(v, path)| (v, copies(path))).collect());
    }
    let mut resume = ResumeOptions::default();
    (resume.node_limit, resume.time_limit) = (options.node_limit, options.time_limit);
    let (mut outcome, mut pivots) = (problem.solve_with(options), 0);
    while let Ok(state) = outcome {
        if let SolveOutcome::Solution(solution) = &state {
            let chosen =
                |&(variable, path): &(_, &Path)| vec![path.clone(); solution.var_value(variable).round() as usize];
            ledger.offer(variables.iter().flat_map(chosen).collect());
        }
        // microlp does not know that costs are whole, and would search on for a fraction of a unit.
        let meets_bound = |best| converged && master.value() > master.scale.cutoff(best) + 1e-6;
        if state.is_optimal() || ledger.best_cost().is_some_and(meets_bound) {
            return;
        }
        let new_pivots = state.stats().lp_iterations - std::mem::replace(&mut pivots, state.stats().lp_iterations);
        // On a small master, the nodes themselves cost more than their few pivots.
        pace.count((pivot_work * new_pivots as usize).max(MILLISECOND as usize));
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
