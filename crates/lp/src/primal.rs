//! Primal simplex with steepest-edge pricing and Harris's ratio test on shifted bounds.

use wide::f64x2;

use super::factor::dot;
use super::{Bounds, Lp, OPTIMALITY, Outcome, Place, SMALLEST_PIVOT};
use base::WorkBudget;

/// Far below the feasibility tolerance, so that taking the shifts back rarely costs a pivot.
const SHIFT: f64 = 1e-9;

impl Lp {
    pub(super) async fn primal_simplex(&mut self, budget: &WorkBudget) -> Outcome {
        let mut room: Vec<Bounds> = (0..self.rows()).map(|at| self.shifted_bounds(self.basis[at])).collect();
        for j in 0..self.variables.len() {
            if self.variables[j].edge == 0.0 && self.variables[j].freedom() != 0.0 {
                let column = self.tableau_column(j);
                self.variables[j].edge = 1.0 + dot(&column, &column);
                budget.spend(self.factor().solve_work()).await;
            }
        }
        while let Some(entering) = self.steepest() {
            let column = self.tableau_column(entering);
            let variable = &self.variables[entering];
            let (sign, range) = (variable.freedom(), variable.upper - variable.lower);
            match self.blocking(sign, &column, &room).filter(|&(_, step)| step < range) {
                Some((position, step)) => {
                    self.update_prices(entering, position, &column);
                    self.advance(entering, sign * step, &column);
                    let place = if sign * column[position] > 0.0 { Place::Lower } else { Place::Upper };
                    self.exchange(entering, position, place, &column);
                    room[position] = self.shifted_bounds(entering);
                }
                None if range.is_finite() => {
                    self.advance(entering, sign * range, &column);
                    self.variables[entering].place = if sign > 0.0 { Place::Upper } else { Place::Lower };
                }
                None if self.factor().is_fresh() => return Outcome::Unbounded,
                None => {
                    self.factor = None;
                    return Outcome::Unfinished;
                }
            }
            if self.factor().needs_refactorization() {
                if !self.factorise(budget) {
                    return Outcome::Unfinished;
                }
                self.compute_values();
                self.compute_reduced_costs(|_| 0.0);
            }
            budget.spend(self.pivot_work()).await;
        }
        Outcome::Optimal
    }

    fn shifted_bounds(&mut self, variable: usize) -> Bounds {
        let shift = self.jitter(SHIFT);
        let variable = &self.variables[variable];
        (variable.lower.min(variable.value) - shift, variable.upper.max(variable.value) + shift)
    }

    fn steepest(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (j, variable) in self.variables.iter().enumerate() {
            let slope = variable.freedom() * variable.reduced;
            if slope < -OPTIMALITY && slope * slope > best_score * variable.edge {
                (best, best_score) = (Some(j), slope * slope / variable.edge);
            }
        }
        best
    }

    /// The basic variable that stops the move first, and the length of the move. Among near ties
    /// the largest pivot wins.
    fn blocking(&self, sign: f64, column: &[f64], room: &[Bounds]) -> Option<(usize, f64)> {
        let blockers = || {
            let moving = column.iter().enumerate().filter(|(_, entry)| entry.abs() > SMALLEST_PIVOT);
            moving.map(|(position, &entry)| {
                let (value, (lower, upper)) = (self.variables[self.basis[position]].value, room[position]);
                let distance = if sign * entry > 0.0 { value - lower } else { upper - value };
                (position, distance.max(0.0), entry.abs())
            })
        };
        let reach = blockers().map(|(_, distance, speed)| (distance + SHIFT / 2.0) / speed).fold(f64::MAX, f64::min);
        let tied = blockers().filter(|&(_, distance, speed)| distance / speed <= reach);
        let (position, distance, speed) = tied.max_by(|a, b| a.2.total_cmp(&b.2))?;
        Some((position, distance.max(SHIFT / 100.0) / speed))
    }

    /// Goldfarb and Reid's recurrence for the edge lengths, in one pass with the reduced costs.
    fn update_prices(&mut self, entering: usize, position: usize, column: &[f64]) {
        let row = self.inverse_row(position);
        let overlap = self.factor().solve_transposed(column.to_vec());
        let pairs: Vec<f64x2> =
            row.iter().zip(overlap).map(|(&r, o)| f64x2::from_array([r / column[position], o])).collect();
        let (reduced, edge) = (self.variables[entering].reduced, 1.0 + dot(column, column));
        for (j, variable) in self.variables.iter_mut().enumerate() {
            if variable.freedom() != 0.0 && j != entering {
                let [ratio, overlap] = self.columns.dot(j, &pairs).to_array();
                variable.reduced -= ratio * reduced;
                let updated = variable.edge - 2.0 * ratio * overlap + ratio * ratio * edge;
                variable.edge = updated.max(1.0 + ratio * ratio);
            }
        }
    }
}
