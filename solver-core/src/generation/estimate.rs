//! A guess at the optimal duals, from a good plan.

use super::scale::Scale;
use crate::pricing::{Path, Problem, TERMINAL, legs};

/// Each path's cost shared out among its items. An item bears half of each arc to another item, and
/// of the arcs at the terminal a share that grows with the cost of serving it alone.
pub fn duals(problem: &impl Problem, plan: &[Path], scale: Scale) -> Vec<f64> {
    let cost = |tail, head| problem.arc_cost(tail, head).map_or(0.0, |cost| scale.units(cost));
    let mut duals = vec![0.0; problem.items() + 1];
    for path in plan {
        let mut overhead = 0.0;
        for (tail, head) in legs(path) {
            if tail == TERMINAL || head == TERMINAL {
                overhead += cost(tail, head);
            } else {
                duals[tail] += cost(tail, head) / 2.0;
                duals[head] += cost(tail, head) / 2.0;
            }
        }
        let remoteness = |item| cost(TERMINAL, item) + cost(item, TERMINAL) + 1e-9;
        let total: f64 = path.iter().map(|&item| remoteness(item)).sum();
        path.iter().for_each(|&item| duals[item] += overhead * remoteness(item) / total);
    }
    duals
}
