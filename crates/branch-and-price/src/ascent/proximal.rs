//! A master without a simplex: the augmented Lagrangian, minimised one variable at a time (Hildreth).
//!
//! Each dual is its centre plus a step times its row's residual. So the duals move no farther than the
//! columns force them to, and a sweep costs one look at each entry, however many rows there are.

use std::ops::Range;
use std::rc::Rc;

use base::{Cost, PortableRng, WorkBudget};
use fastrand::Rng;
use lp::Bounds;
use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use crate::formulation::Column;
use crate::master::Master;

/// The rows that are no items are in most columns. Scaled down, they do not hold every variable back.
const SHARED_ROW_SCALE: f64 = 0.25;
/// The targets of the rows with a range are updated each time this many variables have had their turn.
const TURNS_BETWEEN_TARGETS: usize = 32;
/// Later sweeps pass over the variables whose reduced cost is above this share of the step.
const NEARLY_USED: f64 = 0.1;
/// Momentum begins after the centre has moved this many times without turning back. Any earlier, it only makes the
/// duals oscillate.
const CALM_MOVES: u32 = 10;
const MOST_MOMENTUM: f64 = 0.9;
/// It ends once the squared residuals have risen by this factor.
const MOST_RISE: f64 = 1.5;

#[derive(Clone)]
struct Variable {
    cost: f64,
    value: f64,
    /// As of its latest turn.
    reduced: f64,
    /// One over the sum of its squared entries.
    mobility: f64,
    entries: Range<u32>,
    column: Option<Rc<(Column, Cost)>>,
}

impl Variable {
    /// Takes its best value while the others keep theirs, and returns the work.
    #[inline]
    fn take_turn(&mut self, entries: &[(u32, f32)], duals: &mut [f64], step: f64) -> usize {
        let entries = part(entries, &self.entries);
        self.reduced =
            self.cost - entries.iter().map(|&(row, entry)| f64::from(entry) * duals[row as usize]).sum::<f64>();
        if self.reduced >= 0.0 && self.value == 0.0 {
            return 10 + entries.len();
        }
        let value = self.value - self.reduced * self.mobility / step;
        let value = if value > 0.0 { value } else { 0.0 };
        let fall = step * (value - std::mem::replace(&mut self.value, value));
        entries.iter().for_each(|&(row, entry)| duals[row as usize] -= fall * f64::from(entry));
        25 + 2 * entries.len()
    }
}

/// All but `scale` are of the scaled row.
#[derive(Clone, Copy)]
struct Row {
    scale: f64,
    limits: Bounds,
    /// Within the limits, what the row's sum is pulled toward.
    target: f64,
    centre: f64,
    /// Its dual when the centre last moved.
    earlier: f64,
}

#[derive(Clone)]
pub struct ProximalMaster {
    variables: Vec<Variable>,
    entries: Vec<(u32, f32)>,
    known: FxHashSet<Rc<(Column, Cost)>>,
    rows: Vec<Row>,
    duals: Vec<f64>,
    /// How far a residual of one moves a dual.
    pub step: f64,
    /// How often in a row the centre has moved on without turning back.
    streak: u32,
    /// The least sum of squared residuals during that.
    least_squares: f64,
    random: Rng,
}

impl ProximalMaster {
    /// With the rows and static columns of `master`, around these duals.
    pub fn new(master: &Master, duals: &[f64], step: f64, seed: u64) -> Self {
        let row = |(at, dual): (usize, &f64)| {
            let is_item = (1..=master.formulation.items()).contains(&at);
            let scale = if is_item { 1.0 } else { SHARED_ROW_SCALE / master.formulation.largest_factor(at) };
            let (limits, centre) = ((scale * master.limits(at).0, scale * master.limits(at).1), dual / scale);
            Row { scale, limits, target: limits.0.max(0.0).min(limits.1), centre, earlier: centre }
        };
        let rows: Vec<Row> = duals.iter().enumerate().map(row).collect();
        let (duals, (variables, entries, known)) = (rows.iter().map(|row| row.centre).collect(), Default::default());
        let mut this = Self {
            variables,
            entries,
            known,
            rows,
            duals,
            step,
            streak: 0,
            least_squares: 0.0,
            random: Rng::with_seed(seed),
        };
        master.static_entries().for_each(|(cost, entry)| this.push(cost, &[entry], None, 0.0));
        this
    }

    fn push(&mut self, cost: f64, entries: &[(usize, f64)], column: Option<Rc<(Column, Cost)>>, value: f64) {
        let start = self.entries.len();
        self.entries.extend(entries.iter().map(|&(row, entry)| (row as u32, (self.rows[row].scale * entry) as f32)));
        let mobility = 1.0 / self.entries[start..].iter().map(|&(_, entry)| f64::from(entry * entry)).sum::<f64>();
        let entries = start as u32..self.entries.len() as u32;
        self.variables.push(Variable { cost, value, reduced: 0.0, mobility, entries, column });
    }

    /// Returns whether the column is new.
    pub fn add(&mut self, master: &Master, column: Column, cost: Cost, value: f64, budget: &WorkBudget) -> bool {
        budget.count(600 + (60 + 3 * master.cuts().len()) * column.path.len());
        let column = Rc::new((column, cost));
        let is_new = self.known.insert(Rc::clone(&column));
        if is_new {
            self.push(master.objective_entry(cost), &master.entries_of(&column.0), Some(column), value);
        }
        is_new
    }

    pub fn duals(&self) -> Vec<f64> {
        self.rows.iter().zip(&self.duals).map(|(row, dual)| row.scale * dual).collect()
    }

    pub fn variables(&self) -> usize {
        self.variables.len()
    }

    /// Every column with its value and its reduced cost.
    pub fn columns(&self) -> impl Iterator<Item = (&Column, f64, f64)> {
        self.variables.iter().filter_map(|it| Some((&it.column.as_deref()?.0, it.value, it.reduced)))
    }

    /// The columns in use, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&Column, f64)> {
        self.columns().filter(|&(_, value, _)| value > 0.0).map(|(column, value, _)| (column, value))
    }

    /// What the duals would prove if no column were negative at them.
    pub fn value(&self) -> f64 {
        self.rows.iter().zip(&self.duals).map(|(row, dual)| dual * row.target).sum()
    }

    /// How far the solution is from meeting a row, in the quadratic mean.
    pub fn residual(&self) -> f64 {
        let squares: f64 = self.residuals().iter().map(|residual| residual * residual).sum();
        (squares / self.rows.len() as f64).sqrt()
    }

    fn residuals(&self) -> Vec<f64> {
        let mut residuals: Vec<f64> = self.rows.iter().map(|row| row.target).collect();
        for variable in self.variables.iter().filter(|it| it.value > 0.0) {
            for &(row, entry) in part(&self.entries, &variable.entries) {
                residuals[row as usize] -= variable.value * f64::from(entry);
            }
        }
        residuals
    }

    /// Moves the centre to the duals, and on in the direction that they have been going (Nesterov).
    pub fn recentre(&mut self) {
        let moves = self.rows.iter().zip(&self.duals).map(|(row, dual)| (dual - row.centre) * (dual - row.earlier));
        let (goes_on, residuals) = (moves.sum::<f64>() > 0.0, self.residuals());
        let squares: f64 = residuals.iter().map(|residual| residual * residual).sum();
        // The sweeps are too few to be exact, and momentum can blow their errors up.
        (self.streak, self.least_squares) = match goes_on && squares < MOST_RISE * self.least_squares {
            true => (self.streak + 1, squares.min(self.least_squares)),
            false => (0, squares),
        };
        let speed = f64::from(self.streak.saturating_sub(CALM_MOVES));
        let momentum = (speed / (speed + 3.0)).min(MOST_MOMENTUM);
        for ((row, dual), residual) in self.rows.iter_mut().zip(&mut self.duals).zip(residuals) {
            (row.centre, row.earlier) = (*dual + momentum * (*dual - row.earlier), *dual);
            *dual = row.centre + self.step * residual;
        }
    }

    /// One sweep over all variables, and `sweeps` more over those that are in use or nearly so.
    pub async fn descend(&mut self, sweeps: usize, budget: &WorkBudget) {
        let is_ranged = |&row: &usize| self.rows[row].limits.0 < self.rows[row].limits.1;
        let ranged: Vec<usize> = (0..self.rows.len()).filter(is_ranged).collect();
        let mut order: Vec<u32> = (0..self.variables.len() as u32).collect();
        let mut work =
            self.variables.iter_mut().map(|it| it.take_turn(&self.entries, &mut self.duals, self.step)).sum::<usize>();
        order.retain(|&at| self.variables[at as usize].reduced < NEARLY_USED * self.step);
        // Neighbours in the list are alike, and converge slowly in turn. The copy is read in order, which spares the cache.
        self.random.permute(&mut order);
        let mut entries = Vec::new();
        let mut active: Vec<(u32, Variable)> = order
            .into_iter()
            .map(|at| {
                let (variable, start) = (&self.variables[at as usize], entries.len() as u32);
                entries.extend_from_slice(part(&self.entries, &variable.entries));
                (at, Variable { entries: start..entries.len() as u32, column: None, ..*variable })
            })
            .collect();
        work += 40 * active.len();
        let mut parts: Vec<usize> = (0..active.len()).step_by(TURNS_BETWEEN_TARGETS).collect();
        for _ in 0..sweeps {
            self.random.permute(&mut parts);
            for &start in &parts {
                ranged.iter().for_each(|&row| self.retarget(row));
                let turns = active[start..].iter_mut().take(TURNS_BETWEEN_TARGETS);
                work += 3 * ranged.len()
                    + turns.map(|(_, it)| it.take_turn(&entries, &mut self.duals, self.step)).sum::<usize>();
            }
            budget.spend(std::mem::take(&mut work)).await;
        }
        for (at, copy) in active {
            let variable = &mut self.variables[at as usize];
            (variable.value, variable.reduced) = (copy.value, copy.reduced);
        }
        ranged.iter().for_each(|&row| self.retarget(row));
    }

    #[inline]
    fn retarget(&mut self, at: usize) {
        let row = &mut self.rows[at];
        let wanted = row.target - self.duals[at] / self.step;
        row.target = wanted.max(row.limits.0).min(row.limits.1);
        self.duals[at] = self.step * (row.target - wanted);
    }

    /// Takes columns with these entries into the plan, and drops those that fail `allowed`.
    pub fn fix(&mut self, entries: &[(usize, f64)], allowed: impl Fn(&Column) -> bool) {
        for &(row, entry) in entries {
            let row = &mut self.rows[row];
            let entry = row.scale * entry;
            (row.limits, row.target) = ((row.limits.0 - entry, row.limits.1 - entry), row.target - entry);
        }
        self.variables.retain(|variable| variable.column.as_ref().is_none_or(|column| allowed(&column.0)));
    }

    /// Keeps `most` variables: the fullest, and then those of least reduced cost.
    pub fn shed_columns(&mut self, most: usize, budget: &WorkBudget) {
        budget.count(200 * self.variables.len());
        let rank = |it: &Variable| match it.column {
            None => f64::NEG_INFINITY,
            Some(_) if it.value > 0.0 => -it.value,
            Some(_) => it.reduced.max(0.0),
        };
        self.variables.sort_by_cached_key(|it| OrderedFloat(rank(it)));
        let kept = most.max(self.variables.partition_point(|it| it.column.is_none())).min(self.variables.len());
        for column in self.variables.drain(kept..).filter_map(|it| it.column) {
            self.known.remove(&column);
        }
        let old = std::mem::take(&mut self.entries);
        for variable in &mut self.variables {
            let start = self.entries.len() as u32;
            self.entries.extend(part(&old, &variable.entries));
            variable.entries = start..self.entries.len() as u32;
        }
    }
}

#[inline]
fn part<'a>(entries: &'a [(u32, f32)], range: &Range<u32>) -> &'a [(u32, f32)] {
    &entries[range.start as usize..range.end as usize]
}
