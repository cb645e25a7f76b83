//! The master of the table's routes. A box holds its duals, and so it is always feasible.
//!
//! Its rows are the number of all routes, the customers, the number of routes of each class, the allowances, and the cuts.

use std::ops::Range;
use std::sync::Arc;

use base::{Node, WorkBudget};
use branch_and_price::{Cut, FleetSizes};
use lp::{Bounds, Lp, Outcome};

use super::allowances::Allowance;
use super::pricing::{Duals, Route};

const ANY_AMOUNT: Bounds = (0.0, f64::INFINITY);
/// Less than this is rounding noise, in a value or a reduced cost.
const NOISE: f64 = 1e-6;
/// A route comes back from the pool if it gains this much.
const GAINFUL: f64 = 1e-3;
/// With more routes than this for each row, the LP keeps half, and the others wait in the pool.
const ROUTES_A_ROW: usize = 6;
/// The pool keeps this many routes for each row.
const POOLED_A_ROW: usize = 60;
/// An allowance's dual bears on every stop of a route at once, so its box has this share of a customer's width.
const ALLOWANCE_WIDTH: f64 = 0.3;

/// A row whose dual is part of the bound.
struct Priced {
    row: usize,
    limit: f64,
    /// The duals that give a bound.
    valid: Bounds,
    width: f64,
}

enum Variable {
    Route(Pooled),
    /// It makes up for a lack in a priced row or for an excess, at the price of the box's edge.
    Edge {
        priced: usize,
        is_upper: bool,
    },
    Other,
}

struct Pooled {
    route: Route,
    entries: Vec<(usize, f64)>,
}

impl Pooled {
    fn reduced_cost(&self, duals: &[f64]) -> f64 {
        self.route.cost - self.entries.iter().map(|&(row, value)| duals[row] * value).sum::<f64>()
    }
}

/// The trips that enter a set of customers, weighted by class, reach some number.
struct EntryCut {
    inside: Arc<[bool]>,
    weights: Vec<f64>,
}

impl EntryCut {
    fn coefficient(&self, route: &Route) -> f64 {
        let is_inside = |place: Node| self.inside.get(place) == Some(&true);
        self.weights[route.class]
            * route.places.windows(2).filter(|leg| !is_inside(leg[0]) && is_inside(leg[1])).count() as f64
    }
}

pub struct Master {
    lp: Lp,
    variables: Vec<Variable>,
    pool: Vec<Pooled>,
    priced: Vec<Priced>,
    cuts: Vec<EntryCut>,
    customers: usize,
    classes: usize,
    allowances: Range<usize>,
    idle: f64,
}

impl Master {
    /// `prizes` are by customer, after the terminal. A route that serves nobody stands ready at the cost `idle`.
    pub fn new(prizes: &[f64], classes: usize, allowances: &[Allowance], idle: f64) -> Self {
        let (customers, first) = (prizes.len() - 1, prizes.len() + classes);
        let customer =
            |(row, &prize): (usize, &f64)| Priced { row, limit: 1.0, valid: (f64::NEG_INFINITY, prize), width: 1.0 };
        let allowance =
            |(row, it): (usize, &Allowance)| Priced { row, limit: 0.0, valid: (0.0, it.price), width: ALLOWANCE_WIDTH };
        let priced =
            prizes.iter().enumerate().skip(1).map(customer).chain((first..).zip(allowances).map(allowance)).collect();
        let (lp, variables, pool, cuts) = Default::default();
        let mut master = Self {
            lp,
            variables,
            pool,
            priced,
            cuts,
            customers,
            classes,
            allowances: first..first + allowances.len(),
            idle,
        };
        master.pool_all();
        master
    }

    fn add_edges(&mut self, priced: usize) {
        for (is_upper, entry) in [(true, 1.0), (false, -1.0)] {
            self.lp.add_column(0.0, ANY_AMOUNT, [(self.priced[priced].row, entry)]);
            self.variables.push(Variable::Edge { priced, is_upper });
        }
    }

    pub fn cuts(&self) -> usize {
        self.cuts.len()
    }

    pub fn add_cuts(&mut self, cuts: Vec<Cut>, budget: &WorkBudget) {
        let (first_row, first_cut, mut limits) = (self.lp.rows(), self.cuts.len(), Vec::new());
        for cut in cuts {
            if let Cut::Capacity { inside, weights, least } = cut {
                self.cuts.push(EntryCut { inside, weights: weights.to_vec() });
                limits.push((least as f64, least as f64));
            }
        }
        let new = &self.cuts[first_cut..];
        let entries = |route: &Route| -> Vec<_> {
            new.iter().map(|cut| cut.coefficient(route)).enumerate().filter(|it| it.1 != 0.0).collect()
        };
        self.lp.add_rows(&limits, |at| {
            if let Variable::Route(it) = &self.variables[at] { entries(&it.route) } else { Vec::new() }
        });
        let in_use =
            self.variables.iter_mut().filter_map(|it| if let Variable::Route(it) = it { Some(it) } else { None });
        for pooled in in_use.chain(&mut self.pool) {
            pooled.entries.extend(entries(&pooled.route).into_iter().map(|(cut, value)| (first_row + cut, value)));
            budget.count(2 * new.len() * pooled.route.places.len());
        }
        self.variables.extend(limits.iter().map(|_| Variable::Other));
        for (row, &(limit, _)) in (first_row..).zip(&limits) {
            self.priced.push(Priced { row, limit, valid: ANY_AMOUNT, width: 1.0 });
            self.add_edges(self.priced.len() - 1);
        }
    }

    fn pooled(&self, route: Route) -> Pooled {
        let mut served: Vec<Node> =
            route.places.iter().copied().filter(|it| (1..=self.customers).contains(it)).collect();
        served.sort_unstable();
        let visits = served.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as f64));
        let unused = route.unused.iter().map(|&(at, share)| (self.allowances.start + at, share));
        let cuts = (self.allowances.end..).zip(self.cuts.iter().map(|cut| cut.coefficient(&route)));
        let entries = [(0, 1.0)].into_iter().chain(visits).chain([(1 + self.customers + route.class, 1.0)]);
        let entries = entries.chain(unused).chain(cuts).filter(|entry| entry.1 != 0.0).collect();
        Pooled { route, entries }
    }

    pub fn add(&mut self, routes: impl IntoIterator<Item = Route>) {
        routes.into_iter().for_each(|route| self.take_in(self.pooled(route)));
    }

    fn take_in(&mut self, pooled: Pooled) {
        self.lp.add_column(pooled.route.cost, ANY_AMOUNT, pooled.entries.iter().copied());
        self.variables.push(Variable::Route(pooled));
    }

    /// Replaces each route by what `renewed` makes of it. The master must then [`Master::restart`].
    pub async fn renew(&mut self, renewed: impl Fn(Route) -> Option<Route>, budget: &WorkBudget) {
        self.pool_all();
        for Pooled { route, .. } in std::mem::take(&mut self.pool) {
            budget.spend((100 + self.cuts.len()) * route.places.len()).await;
            self.pool.extend(renewed(route).map(|route| self.pooled(route)));
        }
    }

    /// Holds the duals within `width` of those at `centre`, where rows that it lacks have none.
    pub fn confine(&mut self, sizes: &FleetSizes, centre: &[f64], width: f64) {
        let counts = (1 + self.customers..).zip(&sizes.by_subproblem).chain([(0, &sizes.all)]);
        for (row, &(least, most)) in counts {
            self.lp.set_bounds(self.lp.slack(row), (least as f64, most as f64));
        }
        for (at, variable) in self.variables.iter().enumerate() {
            if let &Variable::Edge { priced, is_upper } = variable {
                let Priced { row, valid, width: own, .. } = self.priced[priced];
                let (dual, reach) = (centre.get(row).copied().unwrap_or_default(), width * own);
                self.lp.set_cost(at, if is_upper { valid.1.min(dual + reach) } else { -valid.0.max(dual - reach) });
            }
        }
    }

    /// The least cost after one look into the pool; `None` if the simplex fails.
    pub async fn solve(&mut self, budget: &WorkBudget) -> Option<f64> {
        (self.lp.solve(budget).await == Outcome::Optimal).then_some(())?;
        self.shed_routes();
        let costs = self.pool.iter().map(|pooled| pooled.reduced_cost(self.lp.duals())).collect();
        if self.take_from_pool(costs, (self.lp.rows() / 2, -GAINFUL), budget).await > 0 {
            (self.lp.solve(budget).await == Outcome::Optimal).then_some(())?;
        }
        Some(self.lp.objective())
    }

    /// Takes in at most `most` routes whose `costs` are least and below `limit`. Returns their number.
    async fn take_from_pool(&mut self, costs: Vec<f64>, (most, limit): (usize, f64), budget: &WorkBudget) -> usize {
        budget.spend(self.pool.iter().map(|pooled| 10 + pooled.entries.len()).sum()).await;
        let mut cheap: Vec<f64> = costs.iter().copied().filter(|&cost| cost < limit).collect();
        let Some(last) = cheap.len().min(most).checked_sub(1) else { return 0 };
        let (threshold, mut costs) = (*cheap.select_nth_unstable_by(last, f64::total_cmp).1, costs.into_iter());
        let taken: Vec<Pooled> =
            self.pool.extract_if(.., |_| costs.next().is_some_and(|cost| cost <= threshold)).collect();
        taken.into_iter().for_each(|pooled| self.take_in(pooled));
        last + 1
    }

    /// Begins a new LP with the routes that are best at these `duals`, where that of each class costs `least`. That takes fewer
    /// pivots than going on from a distant basis.
    pub async fn restart(&mut self, duals: &[f64], least: &[f64], budget: &WorkBudget) {
        self.pool_all();
        let mut duals = duals.to_vec();
        duals.resize(self.lp.rows(), 0.0);
        let above_least = |pooled: &Pooled| pooled.reduced_cost(&duals) - least[pooled.route.class];
        let costs = self.pool.iter().map(above_least).collect();
        self.take_from_pool(costs, (ROUTES_A_ROW / 2 * self.lp.rows(), f64::INFINITY), budget).await;
    }

    /// Leaves an LP without routes.
    fn pool_all(&mut self) {
        let routes = self
            .variables
            .drain(..)
            .filter_map(|it| if let Variable::Route(pooled) = it { Some(pooled) } else { None });
        self.pool.extend(routes);
        let mut limits = vec![(0.0, 0.0); self.allowances.end + self.cuts.len()];
        self.priced.iter().for_each(|priced| limits[priced.row] = (priced.limit, priced.limit));
        self.lp = Lp::default();
        self.lp.add_rows(&limits, |_| Vec::new());
        for class in 0..self.classes {
            self.lp.add_column(self.idle, ANY_AMOUNT, [(0, 1.0), (1 + self.customers + class, 1.0)]);
        }
        self.variables = (0..limits.len() + self.classes).map(|_| Variable::Other).collect();
        (0..self.priced.len()).for_each(|priced| self.add_edges(priced));
    }

    /// Moves the routes of the highest reduced costs to the pool if there are too many.
    fn shed_routes(&mut self) {
        let is_idle = |&at: &usize| matches!(self.variables[at], Variable::Route(_)) && !self.lp.is_basic(at);
        let mut costs: Vec<f64> =
            (0..self.variables.len()).filter(is_idle).map(|at| self.lp.reduced_cost(at)).collect();
        let most = ROUTES_A_ROW * self.lp.rows();
        if costs.len() <= most {
            return;
        }
        let threshold = *costs.select_nth_unstable_by(most / 2, f64::total_cmp).1;

        let dropped: Vec<bool> =
            (0..self.variables.len()).map(|at| is_idle(&at) && self.lp.reduced_cost(at) > threshold).collect();
        for (at, variable) in std::mem::take(&mut self.variables).into_iter().enumerate() {
            match variable {
                Variable::Route(pooled) if dropped[at] => self.pool.push(pooled),
                variable => self.variables.push(variable),
            }
        }
        self.lp.remove(&dropped);
        self.pool.drain(..self.pool.len().saturating_sub(POOLED_A_ROW * self.lp.rows()));
    }

    /// Whether the box keeps the latest solution from being a true one.
    pub fn is_held_by_box(&self) -> bool {
        self.variables.iter().enumerate().any(|(at, variable)| match *variable {
            Variable::Edge { priced, is_upper } if self.lp.value(at) > NOISE => {
                let (least, most) = self.priced[priced].valid;
                self.lp.cost(at) != if is_upper { most } else { -least }
            }
            _ => false,
        })
    }

    pub fn solution(&self) -> impl Iterator<Item = (&Route, f64)> {
        self.variables.iter().enumerate().filter_map(|(at, variable)| match variable {
            Variable::Route(pooled) if self.lp.value(at) > NOISE => Some((&pooled.route, self.lp.value(at))),
            _ => None,
        })
    }

    /// By class, the number of routes in the latest solution.
    pub fn counts(&self) -> Vec<f64> {
        (0..self.classes).map(|class| self.lp.value(self.lp.slack(1 + self.customers + class))).collect()
    }

    /// By row, valid duals at this `share` of the way from `centre` to those of the latest solution, and what the rows' limits
    /// are worth at them.
    pub fn duals_toward(&self, centre: &[f64], share: f64) -> (Vec<f64>, f64) {
        let mut duals = vec![0.0; self.lp.rows()];
        for &Priced { row, valid, .. } in &self.priced {
            let from = centre.get(row).copied().unwrap_or_default();
            duals[row] = (from + share * (self.lp.duals()[row] - from)).clamp(valid.0, valid.1);
        }
        let worth = self.priced.iter().map(|priced| duals[priced.row] * priced.limit).sum();
        (duals, worth)
    }

    pub fn seen_by<'a>(&'a self, class: usize, duals: &'a [f64]) -> Duals<'a> {
        let sets = self.cuts.iter().zip(&duals[self.allowances.end..]).filter(|(_, dual)| **dual > 0.0);
        Duals {
            customers: &duals[..=self.customers],
            allowances: &duals[self.allowances.clone()],
            sets: sets.map(|(cut, dual)| (&cut.inside[..], dual * cut.weights[class])).collect(),
        }
    }
}
