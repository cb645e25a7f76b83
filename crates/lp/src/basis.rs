//! What primal and dual simplex share: factorising, recomputing the solution, exchanging columns.

use super::factor::Factor;
use super::matrix::Sparse;
use super::{Lp, Place};
use base::WorkBudget;

impl Lp {
    /// Takes back all shifts and recomputes the solution of the current basis.
    pub(super) fn restore(&mut self, budget: &WorkBudget) {
        if self.factor.as_ref().is_none_or(Factor::needs_refactorization) {
            self.factorise(budget);
        }
        for variable in self.variables.iter_mut().filter(|v| v.place != Place::Basic) {
            let at_upper = variable.place == Place::Upper && variable.upper.is_finite();
            (variable.place, variable.value) = if at_upper || variable.lower.is_infinite() {
                (Place::Upper, variable.upper)
            } else {
                (Place::Lower, variable.lower)
            };
        }
        self.compute_values();
        self.compute_reduced_costs(|_| 0.0);
        budget.count(self.entries() + 10 * self.variables.len() + 2 * self.factor().solve_work());
    }

    pub(super) fn factor(&self) -> &Factor {
        self.factor.as_ref().expect("every solve begins by factorising")
    }

    /// Factorises afresh. Returns false if dependent columns had to give way to slacks.
    pub(super) fn factorise(&mut self, budget: &WorkBudget) -> bool {
        let mut intact = true;
        loop {
            let mut basis = Sparse::default();
            for &variable in &self.basis {
                basis.push(self.columns.get(variable));
            }
            match Factor::of(&basis) {
                Ok(factor) => {
                    budget.count(factor.build_work());
                    self.factor = Some(factor);
                    return intact;
                }
                Err(repairs) => {
                    intact = false;
                    for &(position, _) in &repairs {
                        self.variables[self.basis[position]].place = Place::Lower;
                    }
                    for (position, row) in repairs {
                        self.basis[position] = self.slacks[row];
                        self.variables[self.slacks[row]].place = Place::Basic;
                    }
                }
            }
        }
    }

    pub(super) fn compute_values(&mut self) {
        let mut rhs = vec![0.0; self.rows()];
        for (j, variable) in self.variables.iter().enumerate() {
            if variable.place != Place::Basic && variable.value != 0.0 {
                self.columns.add_to(j, -variable.value, &mut rhs);
            }
        }
        for (&j, value) in self.basis.iter().zip(self.factor().solve(rhs)) {
            self.variables[j].value = value;
        }
    }

    pub(super) fn compute_reduced_costs(&mut self, shift: impl Fn(usize) -> f64) {
        let costs = self.basis.iter().map(|&j| self.variables[j].cost + shift(j)).collect();
        self.duals = self.factor().solve_transposed(costs);
        for (j, variable) in self.variables.iter_mut().enumerate() {
            variable.reduced = match variable.place {
                Place::Basic => 0.0,
                _ => variable.cost + shift(j) - self.columns.dot(j, &self.duals),
            };
        }
    }

    /// A variable's column of the simplex tableau.
    pub(super) fn tableau_column(&self, variable: usize) -> Vec<f64> {
        let mut column = vec![0.0; self.rows()];
        self.columns.add_to(variable, 1.0, &mut column);
        self.factor().solve(column)
    }

    /// A row of the inverse of the basis.
    pub(super) fn inverse_row(&self, position: usize) -> Vec<f64> {
        let mut unit = vec![0.0; self.rows()];
        unit[position] = 1.0;
        self.factor().solve_transposed(unit)
    }

    /// Moves `entering` by `step`, and the basic variables along with it.
    pub(super) fn advance(&mut self, entering: usize, step: f64, column: &[f64]) {
        self.variables[entering].value += step;
        for (&j, entry) in self.basis.iter().zip(column) {
            self.variables[j].value -= step * entry;
        }
    }

    /// Puts `entering` into the basis at `position`; the variable there goes to `place`.
    pub(super) fn exchange(&mut self, entering: usize, position: usize, place: Place, column: &[f64]) {
        let pivot = column[position];
        let incoming = &mut self.variables[entering];
        incoming.place = Place::Basic;
        let reduced = std::mem::take(&mut incoming.reduced);
        let outgoing = &mut self.variables[std::mem::replace(&mut self.basis[position], entering)];
        outgoing.place = place;
        outgoing.reduced = -reduced / pivot;
        outgoing.edge = (1.0 + super::factor::dot(column, column)) / (pivot * pivot);
        if let Some(factor) = &mut self.factor {
            factor.update(position, column);
        }
    }

    pub(super) fn pivot_work(&self) -> usize {
        self.entries() + 8 * self.variables.len() + 10 * self.rows() + 3 * self.factor().solve_work()
    }

    /// A random amount between `size` and twice that.
    pub(super) fn jitter(&mut self, size: f64) -> f64 {
        size * (1.0 + self.random.f64())
    }
}
