//! The restricted master problem: the formulation's rows and the cuts, over the columns found so far.
//!
//! Artificial variables keep it feasible; `artificials.rs` decides what they cost.

mod artificials;
mod duals;
mod fixed_cost;
mod scale;

use std::rc::Rc;

use artificials::{Artificial, Artificials};
use base::{Cost, Node, WorkBudget};
pub use duals::Duals;
use lp::{Bounds, Lp, Outcome};
use ordered_float::OrderedFloat;
pub use scale::{Scale, TYPICAL_COLUMN};

use crate::cuts::Cut;
use crate::formulation::{Column, Formulation, Row, StaticColumn};

/// A value this close to a whole number counts as whole.
pub const INTEGRALITY: f64 = 1e-6;
const NON_NEGATIVE: Bounds = (0.0, f64::INFINITY);
const BANNED: Bounds = (0.0, 0.0);

#[derive(Clone, Debug)]
enum Role {
    Slack,
    Artificial(Artificial),
    /// Its place among the formulation's static columns.
    Static(usize),
    Column(Rc<(Column, Cost)>),
}

#[derive(Clone)]
pub struct Master {
    pub formulation: Rc<Formulation>,
    lp: Lp,
    /// What each variable of the LP stands for.
    roles: Vec<Role>,
    artificials: Artificials,
    pub scale: Scale,
    cuts: Vec<Rc<Cut>>,
}

impl Master {
    pub(crate) fn new(formulation: &Rc<Formulation>, scale: Scale) -> Self {
        let mut lp = Lp::default();
        lp.add_rows(&formulation.row_limits(), |_| Vec::new());
        let (roles, artificials) = (vec![Role::Slack; formulation.rows()], Artificials::new(scale.penalty));
        let mut master = Self { formulation: Rc::clone(formulation), lp, roles, artificials, scale, cuts: Vec::new() };
        master.add_artificials();
        for (place, column) in formulation.static_columns.iter().enumerate() {
            master.lp.add_column(
                scale.units(column.cost),
                NON_NEGATIVE,
                [(formulation.place(column.row), column.coefficient())],
            );
            master.roles.push(Role::Static(place));
        }
        master
    }

    pub(crate) async fn solve(&mut self, budget: &WorkBudget) -> bool {
        self.lp.solve(budget).await == Outcome::Optimal
    }

    /// See [`Lp::estimate`].
    pub(crate) async fn estimate(&mut self, pivots: usize, budget: &WorkBudget) -> f64 {
        self.lp.estimate(pivots, budget).await
    }

    pub fn value(&self) -> f64 {
        self.lp.objective()
    }

    pub fn row_duals(&self) -> &[f64] {
        self.lp.duals()
    }

    pub(crate) fn cuts(&self) -> &[Rc<Cut>] {
        &self.cuts
    }

    pub(crate) fn rows(&self) -> usize {
        self.lp.rows()
    }

    /// Roughly the bytes of a copy, and the work of making one.
    pub(crate) fn size(&self) -> usize {
        12 * self.lp.entries() + 80 * self.roles.len() + 400 * self.rows()
    }

    /// The least and the most that a row may add up to.
    pub(crate) fn limits(&self, row: usize) -> Bounds {
        self.lp.bounds(self.lp.slack(row))
    }

    /// Of one subproblem, or of all.
    pub fn path_limits(&self, subproblem: Option<usize>) -> (usize, usize) {
        let (least, most) = self.limits(self.formulation.paths_row(subproblem));
        (least as usize, most as usize)
    }

    /// Whether the limits on paths allow `column` beside `others`.
    pub(crate) fn has_room_for<'a>(&self, column: &Column, others: impl Iterator<Item = &'a Column> + Clone) -> bool {
        let alike = others.clone().filter(|other| other.subproblem == column.subproblem);
        others.count() < self.path_limits(None).1 && alike.count() < self.path_limits(Some(column.subproblem)).1
    }

    pub(crate) fn limit_paths(&mut self, subproblem: Option<usize>, (least, most): (usize, usize)) {
        let least = if least == 0 { f64::NEG_INFINITY } else { least as f64 };
        self.lp.set_bounds(self.lp.slack(self.formulation.paths_row(subproblem)), (least, most as f64));
    }

    pub(crate) fn side_limits(&self, side: usize) -> Bounds {
        self.limits(self.formulation.place(Row::Side(side)))
    }

    pub(crate) fn tighten_side_row(&mut self, side: usize, (least, most): Bounds) {
        let row = self.formulation.place(Row::Side(side));
        self.lp.set_bounds(self.lp.slack(row), (least.max(self.limits(row).0), most.min(self.limits(row).1)));
    }

    /// Asks for at least `count` paths in all, as far as they are allowed.
    pub(crate) fn require_paths(&mut self, count: usize) {
        let (least, most) = self.path_limits(None);
        self.limit_paths(None, (count.min(most).max(least), most));
    }

    /// Bans leaving out the items of these nodes.
    pub(crate) fn require_nodes(&mut self, nodes: impl Iterator<Item = Node>) {
        let mut is_required = vec![false; self.formulation.items() + 1];
        nodes.filter_map(|node| self.formulation.item_of(node)).for_each(|item| is_required[item] = true);
        let banned =
            self.static_columns().filter(|(_, column)| matches!(column.row, Row::Item(item) if is_required[item]));
        self.ban(banned.map(|(variable, _)| variable).collect());
    }

    /// A column's coefficients, in the cuts too.
    pub(crate) fn entries_of(&self, column: &Column) -> Vec<(usize, f64)> {
        let (mut entries, first_cut) = (self.formulation.entries(column), self.formulation.rows());
        entries.extend(coefficients(&self.cuts, column).map(|(cut, value)| (first_cut + cut, value)));
        entries
    }

    /// The cost and the one entry of each static column that is not banned.
    pub(crate) fn static_entries(&self) -> impl Iterator<Item = (f64, (usize, f64))> {
        let entry = |column: &StaticColumn| (self.formulation.place(column.row), column.coefficient());
        self.static_columns().map(move |(_, column)| (self.scale.units(column.cost), entry(column)))
    }

    pub(crate) fn add_column(&mut self, column: Column, cost: Cost, budget: &WorkBudget) {
        self.lp.add_column(self.objective_entry(cost), NON_NEGATIVE, self.entries_of(&column));
        budget.count(300 + 3 * self.cuts.len() * column.path.len());
        self.roles.push(Role::Column(Rc::new((column, cost))));
    }

    pub(crate) fn add_cuts(&mut self, cuts: Vec<Cut>, budget: &WorkBudget) {
        let cuts: Vec<Rc<Cut>> = cuts.into_iter().map(Rc::new).collect();
        let limits: Vec<_> = cuts.iter().map(|cut| cut.limits()).collect();
        self.lp.add_rows(&limits, |variable| match &self.roles[variable] {
            Role::Column(column) => {
                budget.count(3 * cuts.len() * column.0.path.len());
                coefficients(&cuts, &column.0).collect()
            }
            Role::Artificial(artificial) if artificial.meets_cuts => {
                limits.iter().map(|limits| limits.0).enumerate().filter(|&(_, least)| least > 0.0).collect()
            }
            _ => Vec::new(),
        });
        self.roles.extend(cuts.iter().map(|_| Role::Slack));
        self.cuts.extend(cuts);
    }

    /// Drops the cuts that the solution does not lean on.
    pub(crate) fn drop_idle_cuts(&mut self) {
        let mut dropped = vec![false; self.roles.len()];
        let mut slacks = (self.formulation.rows()..self.lp.rows()).map(|row| self.lp.slack(row));
        self.cuts.retain(|_| {
            slacks.next().is_some_and(|slack| {
                dropped[slack] = self.lp.is_basic(slack);
                !dropped[slack]
            })
        });
        self.remove(&dropped);
    }

    fn remove(&mut self, dropped: &[bool]) {
        self.lp.remove(dropped);
        let mut dropped = dropped.iter();
        self.roles.retain(|_| dropped.next() == Some(&false));
    }

    fn is_banned(&self, variable: usize) -> bool {
        self.lp.bounds(variable) == BANNED
    }

    fn ban(&mut self, variables: Vec<usize>) {
        variables.into_iter().for_each(|variable| self.lp.set_bounds(variable, BANNED));
    }

    /// Those that are not banned, each with its variable.
    fn static_columns(&self) -> impl Iterator<Item = (usize, &StaticColumn)> + Clone {
        self.roles.iter().enumerate().filter_map(|(variable, role)| match role {
            &Role::Static(place) if !self.is_banned(variable) => {
                Some((variable, &self.formulation.static_columns[place]))
            }
            _ => None,
        })
    }

    fn numbered_columns(&self) -> impl Iterator<Item = (usize, &(Column, Cost))> {
        self.roles.iter().enumerate().filter_map(|(variable, role)| match role {
            Role::Column(column) if !self.is_banned(variable) => Some((variable, &**column)),
            _ => None,
        })
    }

    /// Every column with its cost and its reduced cost.
    pub fn columns(&self) -> impl Iterator<Item = (&Column, Cost, f64)> {
        self.numbered_columns().map(|(variable, (column, cost))| (column, *cost, self.lp.reduced_cost(variable)))
    }

    /// The columns in use, with their values.
    pub fn solution(&self) -> Vec<(&Column, f64)> {
        let values = self.numbered_columns().map(|(variable, (column, _))| (column, self.lp.value(variable)));
        values.filter(|&(_, value)| value > INTEGRALITY).collect()
    }

    /// The solution as a plan, if it is whole.
    pub fn plan(&self) -> Option<Vec<Column>> {
        let solution = self.solution();
        let is_whole = solution.iter().all(|&(_, value)| (value - value.round()).abs() < INTEGRALITY);
        let copies = |(column, value): (&Column, f64)| vec![column.clone(); value.round() as usize];
        (is_whole && !self.uses_artificials()).then(|| solution.into_iter().flat_map(copies).collect())
    }

    /// Forces the columns that fail `allowed` to zero.
    pub fn ban_unless(&mut self, allowed: impl Fn(&Column) -> bool) {
        let banned = self.numbered_columns().filter(|(_, (column, _))| !allowed(column));
        self.ban(banned.map(|(variable, _)| variable).collect());
    }

    /// Of the unused columns, keeps the `most` of least reduced cost, and none above `ceiling`.
    pub(crate) fn shed_columns(&mut self, most: usize, ceiling: f64) {
        let idle = |variable: &usize| !self.lp.is_basic(*variable);
        let mut dropped: Vec<bool> = (0..self.roles.len())
            .map(|variable| !matches!(self.roles[variable], Role::Slack) && self.is_banned(variable) && idle(&variable))
            .collect();
        let mut unused: Vec<usize> = self.numbered_columns().map(|(variable, _)| variable).filter(idle).collect();
        unused.sort_by_cached_key(|&variable| OrderedFloat(self.lp.reduced_cost(variable)));
        for (rank, variable) in unused.into_iter().enumerate() {
            dropped[variable] = rank >= most || self.lp.reduced_cost(variable) > ceiling;
        }
        self.remove(&dropped);
    }
}

fn coefficients<'a>(cuts: &'a [Rc<Cut>], column: &'a Column) -> impl Iterator<Item = (usize, f64)> + 'a {
    cuts.iter().map(|cut| cut.coefficient(column)).enumerate().filter(|&(_, value)| value != 0.0)
}
