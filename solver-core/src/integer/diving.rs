//! Diving: fix the fullest column, generate columns for what is left, and repeat.

use fastrand::Rng;

use super::decision::fix_paths;
use crate::generation::{Driver, Generation, INTEGRALITY, Scope};
use crate::pricing::{Node, Path, Problem, is_elementary};

const ITERATIONS_A_LEVEL: usize = 15;
/// How often a dive may take back its last choice.
const SECOND_THOUGHTS: usize = 6;

/// Offers the ledger any plan that it reaches. `noise` blurs the choice of column.
pub async fn dive<P: Problem>(start: &Generation<'_, P>, driver: &Driver<'_>, noise: f64, random: &mut Rng) {
    let mut current = start.clone();
    current.hurried = true;
    let mut regretted: Vec<Path> = Vec::new();
    while regretted.len() <= SECOND_THOUGHTS {
        if let Some(plan) = current.master.plan() {
            driver.ledger.offer(plan);
            return;
        }
        let mut solution = current.master.solution();
        solution.retain(|&(path, _)| is_elementary(path) && !regretted.iter().any(|other| other == path));
        let (whole, fractional): (Vec<_>, Vec<_>) =
            solution.into_iter().partition(|&(_, value)| value > 1.0 - INTEGRALITY);
        let scored = fractional.iter().map(|&(path, value)| (path, value + noise * random.f64()));
        let Some((choice, _)) = scored.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        let fixed: Vec<&[Node]> = whole.iter().map(|&(path, _)| path).chain([choice]).collect();

        let mut next = current.clone();
        driver.pace.spend(next.master.size()).await;
        fix_paths(&mut next, &fixed, driver.pace);
        driver.converge(&mut next, Scope::Trial(ITERATIONS_A_LEVEL)).await;
        if driver.is_beaten(&mut next) || next.master.uses_artificials() || next.master.value() > next.cutoff {
            regretted.push(choice.to_vec());
        } else {
            next.master.shed_columns(usize::MAX, f64::INFINITY);
            current = next;
        }
    }
}
