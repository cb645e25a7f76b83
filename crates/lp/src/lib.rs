//! A bounded revised simplex for master problems.
//!
//! It minimises `c·x` subject to `A x − s = 0`, where each row's limits are the bounds of its
//! slack `s`. The basis survives every edit: primal simplex goes on after new columns, dual simplex
//! after new rows or tighter bounds. Degeneracy is met by shifting bounds (primal) or costs (dual)
//! by tiny random amounts, which are taken back before a solution is reported.

mod basis;
mod dual;
mod elimination;
mod factor;
mod matrix;
mod primal;
#[cfg(test)]
mod tests;

use base::{Task, WorkBudget};
use factor::Factor;
use matrix::Sparse;

const FEASIBILITY: f64 = 1e-7;
const OPTIMALITY: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;
/// Primal and dual simplex take turns at removing each other's shifts; two turns are usual.
const MOST_TURNS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    Infeasible,
    Unbounded,
    /// Stopped at a limit, or by rounding errors.
    Unfinished,
}

/// A lower and an upper limit, of which at least one is finite.
pub type Bounds = (f64, f64);

/// Where a variable rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Basic,
    Lower,
    Upper,
}

#[derive(Clone, Debug)]
struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    place: Place,
    value: f64,
    reduced: f64,
    /// The squared length of its simplex edge; zero while unknown.
    edge: f64,
}

impl Variable {
    fn new(cost: f64, (lower, upper): Bounds, place: Place) -> Self {
        Self { cost, lower, upper, place, value: 0.0, reduced: 0.0, edge: 0.0 }
    }

    /// The sign of the move that it could make on entering the basis; zero if it cannot.
    fn freedom(&self) -> f64 {
        match self.place {
            Place::Lower if self.lower < self.upper => 1.0,
            Place::Upper if self.lower < self.upper => -1.0,
            _ => 0.0,
        }
    }

    fn violation(&self) -> f64 {
        (self.lower - self.value).max(self.value - self.upper)
    }
}

/// A linear program with its current basis. Slacks are numbered among the other variables.
#[derive(Clone, Debug)]
pub struct Lp {
    columns: Sparse,
    variables: Vec<Variable>,
    slacks: Vec<usize>,
    basis: Vec<usize>,
    duals: Vec<f64>,
    /// `None` after the rows changed.
    factor: Option<Factor>,
    random: fastrand::Rng,
}

impl Default for Lp {
    fn default() -> Self {
        Self {
            columns: Sparse::default(),
            variables: Vec::new(),
            slacks: Vec::new(),
            basis: Vec::new(),
            duals: Vec::new(),
            factor: None,
            random: fastrand::Rng::with_seed(1),
        }
    }
}

impl Lp {
    #[inline]
    pub fn rows(&self) -> usize {
        self.slacks.len()
    }

    pub fn entries(&self) -> usize {
        self.columns.entries()
    }

    /// Appends a variable; `entries` names each row at most once.
    pub fn add_column(&mut self, cost: f64, bounds: Bounds, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.columns.push(entries);
        self.variables.push(Variable::new(cost, bounds, Place::Lower));
    }

    /// Appends rows, and one slack variable for each. `entries(variable)` lists that variable's
    /// coefficients, with the new rows counted from zero.
    pub fn add_rows(&mut self, limits: &[Bounds], mut entries: impl FnMut(usize) -> Vec<(usize, f64)>) {
        let first = self.rows();
        let old = std::mem::take(&mut self.columns);
        for variable in 0..old.len() {
            let new = entries(variable).into_iter().map(|(row, value)| (first + row, value));
            self.columns.push(old.get(variable).chain(new));
        }
        for &bounds in limits {
            self.columns.push([(self.rows(), -1.0)]);
            self.slacks.push(self.variables.len());
            self.basis.push(self.variables.len());
            self.variables.push(Variable::new(0.0, bounds, Place::Basic));
            self.duals.push(0.0);
        }
        self.factor = None;
    }

    /// Drops the marked variables and renumbers the rest. A marked slack must be basic and takes
    /// its row along; any other marked variable must rest at zero.
    pub fn remove(&mut self, dropped: &[bool]) {
        let row_numbers = renumber(self.slacks.iter().map(|&slack| dropped[slack]));
        let numbers = renumber(dropped.iter().copied());
        let old = std::mem::take(&mut self.columns);
        for variable in (0..old.len()).filter(|&variable| !dropped[variable]) {
            self.columns.push(old.get(variable).filter_map(|(row, v)| Some((row_numbers[row]?, v))));
        }
        retain_numbered(&mut self.variables, &numbers);
        retain_numbered(&mut self.duals, &row_numbers);
        for list in [&mut self.slacks, &mut self.basis] {
            *list = list.iter().filter_map(|&variable| numbers[variable]).collect();
        }
        if row_numbers.contains(&None) {
            self.factor = None;
        }
    }

    pub fn set_cost(&mut self, variable: usize, cost: f64) {
        self.variables[variable].cost = cost;
    }

    pub fn set_bounds(&mut self, variable: usize, bounds: Bounds) {
        let variable = &mut self.variables[variable];
        (variable.lower, variable.upper) = bounds;
    }

    #[inline]
    pub fn bounds(&self, variable: usize) -> Bounds {
        (self.variables[variable].lower, self.variables[variable].upper)
    }

    #[inline]
    pub fn slack(&self, row: usize) -> usize {
        self.slacks[row]
    }

    #[inline]
    pub fn is_basic(&self, variable: usize) -> bool {
        self.variables[variable].place == Place::Basic
    }

    #[inline]
    pub fn value(&self, variable: usize) -> f64 {
        self.variables[variable].value
    }

    #[inline]
    pub fn reduced_cost(&self, variable: usize) -> f64 {
        self.variables[variable].reduced
    }

    #[inline]
    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    pub fn objective(&self) -> f64 {
        self.variables.iter().map(|variable| variable.cost * variable.value).sum()
    }

    #[inline]
    pub fn cost(&self, variable: usize) -> f64 {
        self.variables[variable].cost
    }

    /// What the latest solve's duals prove of the optimum, whatever its tolerances let pass. Every variable but the slacks
    /// must have finite bounds.
    pub fn dual_bound(&self) -> f64 {
        let mut duals = self.duals.clone();
        for (dual, &slack) in duals.iter_mut().zip(&self.slacks) {
            let Variable { lower, upper, .. } = self.variables[slack];
            *dual = if (if *dual > 0.0 { lower } else { upper }).is_finite() { *dual } else { 0.0 };
        }
        let sizes: Vec<f64> = duals.iter().map(|dual| dual.abs()).collect();
        let (mut sum, mut size) = (0.0, 0.0);
        for (j, variable) in self.variables.iter().enumerate() {
            let reduced = variable.cost - self.columns.dot(j, &duals);
            let value = if reduced == 0.0 {
                0.0
            } else if reduced > 0.0 {
                variable.lower
            } else {
                variable.upper
            };
            sum += reduced * value;
            size += value.abs()
                * (variable.cost.abs() + self.columns.get(j).map(|(row, entry)| entry.abs() * sizes[row]).sum::<f64>());
        }
        sum - 64.0 * f64::EPSILON * size
    }

    /// Optimises from the current basis.
    pub fn solve<'a>(&'a mut self, budget: &'a WorkBudget) -> Task<'a, Outcome> {
        Box::pin(self.optimise(budget))
    }

    async fn optimise(&mut self, budget: &WorkBudget) -> Outcome {
        for _ in 0..MOST_TURNS {
            self.restore(budget);
            let outcome = if self.basis.iter().any(|&j| self.variables[j].violation() > FEASIBILITY) {
                self.dual_simplex(usize::MAX, budget).await
            } else if self.variables.iter().any(|v| v.freedom() * v.reduced < -OPTIMALITY) {
                self.primal_simplex(budget).await
            } else {
                return Outcome::Optimal;
            };
            if matches!(outcome, Outcome::Infeasible | Outcome::Unbounded) {
                return outcome;
            }
        }
        self.restore(budget);
        Outcome::Unfinished
    }

    /// The objective after at most `pivots` dual pivots from a basis that was optimal before its
    /// bounds were tightened: a cheap estimate, from below, of the new optimum.
    pub fn estimate<'a>(&'a mut self, pivots: usize, budget: &'a WorkBudget) -> Task<'a, f64> {
        Box::pin(async move {
            self.restore(budget);
            match self.dual_simplex(pivots, budget).await {
                Outcome::Infeasible => f64::INFINITY,
                _ => self.objective(),
            }
        })
    }
}

fn renumber(dropped: impl Iterator<Item = bool>) -> Vec<Option<usize>> {
    let mut numbers = 0..;
    dropped.map(|dropped| if dropped { None } else { numbers.next() }).collect()
}

fn retain_numbered<T>(list: &mut Vec<T>, numbers: &[Option<usize>]) {
    let mut numbers = numbers.iter();
    list.retain(|_| numbers.next().is_some_and(Option::is_some));
}
