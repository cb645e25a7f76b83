//! Dual simplex with steepest-edge row choice and Harris's ratio test on shifted costs.

use super::factor::dot;
use super::{FEASIBILITY, Lp, Outcome, Place, SMALLEST_PIVOT};
use base::WorkBudget;

const SHIFT: f64 = 1e-8;

impl Lp {
    pub(super) async fn dual_simplex(&mut self, most_pivots: usize, budget: &WorkBudget) -> Outcome {
        let mut shifts = vec![0.0; self.variables.len()];
        for j in 0..shifts.len() {
            self.shift_to_dual_feasible(j, &mut shifts);
        }
        let mut weights = vec![1.0; self.rows()];
        for _ in 0..most_pivots {
            let Some(position) = self.most_violated(&weights) else { return Outcome::Optimal };
            let leaving = self.basis[position];
            let variable = &self.variables[leaving];
            let (place, excess) = if variable.value < variable.lower {
                (Place::Lower, variable.value - variable.lower)
            } else {
                (Place::Upper, variable.value - variable.upper)
            };
            let inverse_row = self.inverse_row(position);
            let free = (0..shifts.len()).filter(|&j| self.variables[j].freedom() != 0.0);
            let row: Vec<(usize, f64)> = free.map(|j| (j, self.columns.dot(j, &inverse_row))).collect();
            let choice = self.first_to_reach_zero(&row, excess.signum());
            let choice = choice.map(|(entering, entry)| (entering, entry, self.tableau_column(entering)));
            let agrees = |entry: f64, column: &[f64]| (column[position] - entry).abs() < 1e-6 * entry.abs();
            match choice {
                Some((entering, entry, column)) if self.factor().is_fresh() || agrees(entry, &column) => {
                    if self.variables[entering].reduced * self.variables[entering].freedom() <= 0.0 {
                        self.shift_to_dual_feasible(entering, &mut shifts);
                    }
                    let step = self.variables[entering].reduced / entry;
                    for &(j, entry) in row.iter().filter(|&&(j, _)| j != entering) {
                        self.variables[j].reduced -= step * entry;
                    }
                    self.update_weights(&mut weights, position, inverse_row, &column);
                    self.advance(entering, excess / column[position], &column);
                    self.exchange(entering, position, place, &column);
                }
                None if self.factor().is_fresh() => return Outcome::Infeasible,
                _ => self.factor = None,
            }
            if self.factor.as_ref().is_none_or(|factor| factor.needs_refactorization()) {
                if !self.factorise(budget) {
                    return Outcome::Unfinished;
                }
                self.compute_values();
                self.compute_reduced_costs(|j| shifts[j]);
            }
            budget.spend(self.pivot_work()).await;
        }
        Outcome::Unfinished
    }

    fn shift_to_dual_feasible(&mut self, j: usize, shifts: &mut [f64]) {
        let margin = self.jitter(SHIFT);
        let variable = &mut self.variables[j];
        let sign = variable.freedom();
        let shift = sign * ((-sign * variable.reduced).max(0.0) + margin);
        variable.reduced += shift;
        shifts[j] += shift;
    }

    fn most_violated(&self, weights: &[f64]) -> Option<usize> {
        let violations = self.basis.iter().map(|&j| self.variables[j].violation()).enumerate();
        let scores = violations.filter(|&(_, by)| by > FEASIBILITY).map(|(at, by)| (at, by * by / weights[at]));
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(position, _)| position)
    }

    /// The entering variable and its entry in the pivot row. Among near ties the largest wins.
    fn first_to_reach_zero(&self, row: &[(usize, f64)], sign: f64) -> Option<(usize, f64)> {
        let candidates = || {
            row.iter().filter_map(|&(j, entry)| {
                let variable = &self.variables[j];
                let eligible = sign * variable.freedom() * entry > SMALLEST_PIVOT;
                eligible.then(|| (j, entry, (variable.freedom() * variable.reduced).max(0.0)))
            })
        };
        let reach = candidates().map(|(_, entry, slack)| (slack + SHIFT / 2.0) / entry.abs()).fold(f64::MAX, f64::min);
        let tied = candidates().filter(|&(_, entry, slack)| slack / entry.abs() <= reach);
        tied.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).map(|(j, entry, _)| (j, entry))
    }

    /// Forrest and Goldfarb's recurrence for the squared lengths of the inverse's rows.
    fn update_weights(&self, weights: &mut [f64], position: usize, inverse_row: Vec<f64>, column: &[f64]) {
        let length = dot(&inverse_row, &inverse_row);
        let overlaps = self.factor().solve(inverse_row);
        for ((weight, entry), overlap) in weights.iter_mut().zip(column).zip(overlaps) {
            let ratio = entry / column[position];
            let added = ratio * ratio * length;
            // The weights start as guesses, so the recurrence alone could turn them negative.
            *weight = (*weight - 2.0 * ratio * overlap + added).max(0.1 * added.max(1.0));
        }
        weights[position] = length / (column[position] * column[position]);
    }
}
