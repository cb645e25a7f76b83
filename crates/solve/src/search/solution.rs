//! A plan in the making, with cheap undo.

use std::sync::Arc;

use base::{Cost, Node};
use branch_and_price::{Column, Formulation};

use super::fleets::Fleet;
use super::quotas::Quotas;
use super::{Evaluation, Insertion, Route, Violation};

pub struct Solution<'a, R: Insertion> {
    pub rules: &'a [Arc<R>],
    /// By item, what leaving it out costs where that is allowed.
    pub prizes: Vec<Option<Cost>>,
    all_prizes: Cost,
    /// Where the plan serves as many items as it can: by item, what leaving it out costs. Such items count as required.
    shortfalls: Option<Vec<Cost>>,

    /// Of all routes, with the prizes of the items that they do not serve.
    sum: Evaluation,
    /// By subproblem, how many more routes it may have.
    free: Vec<usize>,
    pub most_routes: usize,
    /// The same two as the formulation has them, without any route.
    whole_fleet: (Vec<usize>, usize),
    /// Whether it is held to a fleet whose fixed costs count as paid, used or not.
    is_fleet_paid: bool,
    used: usize,
    quotas: Quotas,
    pub routes: Vec<Route<R::Cache>>,
    /// The items that wait for a route. Between moves those are the required ones alone.
    pub unserved: Vec<Node>,
    pub route_of: Vec<Option<usize>>,
    /// The routes changed since the last `commit` or `undo`, as they were.
    saved: Vec<(usize, Route<R::Cache>)>,
    saved_unserved: Vec<Node>,
    spares: Vec<Route<R::Cache>>,
    pub work: usize,
}

impl<'a, R: Insertion> Solution<'a, R> {
    pub fn empty(rules: &'a [Arc<R>], formulation: &Formulation) -> Self {
        let (routes, saved, saved_unserved, spares) = Default::default();
        let mut prizes = formulation.penalties();
        let shortfalls = formulation.shortfall_penalty.map(|least| {
            // An item that may not be left out at all counts as much as the most urgent, and the checker sees to the rest.
            let highest = prizes.iter().flatten().copied().fold(least, Cost::max);
            let shortfall = |prize: &mut Option<Cost>| {
                if prize.is_none() { highest } else { prize.take_if(|it| *it >= least).unwrap_or_default() }
            };
            prizes.iter_mut().map(shortfall).collect()
        });
        let all_prizes = prizes.iter().flatten().copied().sum();
        let free: Vec<usize> = formulation.subproblems.iter().map(|it| it.most_paths.unwrap_or(usize::MAX)).collect();
        let most_routes = formulation.most_paths.unwrap_or(usize::MAX);
        Self {
            rules,
            all_prizes,
            shortfalls,

            sum: Evaluation { cost: all_prizes, ..Evaluation::default() },
            prizes,
            whole_fleet: (free.clone(), most_routes),
            is_fleet_paid: false,
            free,
            most_routes,
            used: 0,
            quotas: Quotas::of(formulation),
            routes,
            unserved: Vec::new(),
            route_of: vec![None; formulation.items() + 1],
            saved,
            saved_unserved,
            spares,
            work: 0,
        }
    }

    /// Becomes a plan that keeps within the whole fleet.
    pub fn load(&mut self, columns: &[Column]) {
        self.load_within(columns, None);
    }

    /// Becomes a plan that keeps within `fleet`, and is held to that.
    pub fn load_within(&mut self, columns: &[Column], fleet: Option<&Fleet>) {
        self.undo();
        (0..self.routes.len()).for_each(|at| self.edit(at, |items, unserved| unserved.append(items)));
        self.commit();
        self.routes.clear();

        self.free.clone_from(fleet.unwrap_or(&self.whole_fleet.0));
        (self.most_routes, self.is_fleet_paid) = (self.whole_fleet.1, fleet.is_some());
        for column in columns {
            let route = self.empty_route();
            self.edit_as(route, column.subproblem, |items, _| items.extend(&column.path));
        }
        self.unserved = self.left_out().filter(|&item| self.prizes[item].is_none()).collect();
        self.commit();
    }

    pub fn items(&self) -> usize {
        self.route_of.len() - 1
    }

    pub fn left_out(&self) -> impl Iterator<Item = Node> + '_ {
        (1..=self.items()).filter(|&item| self.route_of[item].is_none())
    }

    /// By item, how many times as much it matters as the least urgent; empty where all must be served.
    pub fn urgencies(&self) -> Vec<f64> {
        let all = self.shortfalls.iter().flatten().map(|it| it.0 as f64);
        let least = all.clone().skip(1).filter(|&it| it > 0.0).fold(f64::INFINITY, f64::min);
        all.map(|it| (it / least).max(1.0)).collect()
    }

    pub fn may_fall_short(&self) -> bool {
        self.shortfalls.is_some()
    }

    /// How much the unserved items matter. Of two plans, the one with less is the better at any cost.
    pub fn missing(&self) -> Cost {
        let weighted = |shortfalls: &Vec<Cost>| self.unserved.iter().map(|&item| shortfalls[item]).sum();
        self.shortfalls.as_ref().map_or(Cost(self.unserved.len() as i64), weighted)
    }

    /// Its cost in the formulation, if it is a valid plan.
    pub fn cost(&self) -> Option<Cost> {
        let total = self.total();
        let is_valid = total.violation == Violation::NONE && (self.unserved.is_empty() || self.may_fall_short());
        is_valid.then(|| total.cost + self.missing())
    }

    /// Where a plan may fall short, makes the unserved items optional that are hopeless. They are then offered a place only in passing.
    pub fn give_up(&mut self, mut is_hopeless: impl FnMut(Node) -> bool) {
        if let Some(shortfalls) = &self.shortfalls {
            for item in self.unserved.extract_if(.., |item| is_hopeless(*item)) {
                self.prizes[item] = Some(shortfalls[item]);
                self.all_prizes += shortfalls[item];
                self.sum.cost += shortfalls[item];
            }
            self.commit();
        }
    }

    /// The fleet that it is held to, if that is not the whole.
    pub fn held_to(&self) -> Option<Fleet> {
        let used = |subproblem: usize| self.used().filter(|route| route.subproblem == subproblem).count();
        self.is_fleet_paid
            .then(|| self.free.iter().enumerate().map(|(subproblem, free)| free + used(subproblem)).collect())
    }

    /// The most routes that its fleet has room for beside some `columns`: in all, and then by subproblem.
    pub fn limits_beside(&self, columns: &[Column]) -> Vec<usize> {
        let mut limits = self.held_to().unwrap_or_else(|| self.whole_fleet.0.clone());
        columns.iter().for_each(|column| limits[column.subproblem] -= 1);
        [vec![self.whole_fleet.1 - columns.len()], limits].concat()
    }

    pub fn has_optional_items(&self) -> bool {
        self.all_prizes > Cost::ZERO
    }

    pub fn used(&self) -> impl Iterator<Item = &Route<R::Cache>> + Clone {
        self.routes.iter().filter(|route| !route.items.is_empty())
    }

    pub fn route_count(&self) -> usize {
        self.used
    }

    pub fn has_quotas(&self) -> bool {
        !self.quotas.is_empty()
    }

    /// Whether a route may change to this subproblem.
    pub fn has_vehicle(&self, subproblem: usize) -> bool {
        self.free[subproblem] > 0
    }

    pub fn may_open(&self, subproblem: usize) -> bool {
        self.used < self.most_routes && self.has_vehicle(subproblem)
    }

    /// The part of a route's cost that is paid whether or not it is driven.
    #[inline]
    pub fn sunk_cost(&self, subproblem: usize) -> Cost {
        if self.is_fleet_paid { self.rules[subproblem].fixed_cost() } else { Cost::ZERO }
    }

    /// That of the vehicles which have no route.
    pub fn idle_cost(&self) -> Cost {
        let idle = self.free.iter().enumerate().take(if self.is_fleet_paid { usize::MAX } else { 0 });
        idle.map(|(subproblem, &count)| self.sunk_cost(subproblem) * count).sum()
    }

    pub fn columns(&self) -> Vec<Column> {
        self.used().map(|route| Column { subproblem: route.subproblem, path: route.items.clone() }).collect()
    }

    pub fn total(&self) -> Evaluation {
        let missed = self.quotas.missed_by(self.used().map(|route| route.subproblem));
        Evaluation { cost: self.sum.cost + missed.cost, violation: self.sum.violation + missed.violation, ..self.sum }
    }

    pub fn empty_route(&mut self) -> usize {
        self.routes.iter().position(|route| route.items.is_empty()).unwrap_or_else(|| {
            self.routes.push(Route::default());
            self.routes.len() - 1
        })
    }

    /// The routes changed since the last `commit` or `undo`.
    pub fn changed(&self) -> impl Iterator<Item = usize> + '_ {
        self.saved.iter().map(|&(at, _)| at)
    }

    pub fn edit(&mut self, at: usize, change: impl FnOnce(&mut Vec<Node>, &mut Vec<Node>)) {
        self.edit_as(at, self.routes[at].subproblem, change);
    }

    /// Lets `change` edit a route's items and the unserved ones, and gives the route to `subproblem`. Without
    /// the triangle inequality even a removal can make a route infeasible; then all its items become unserved.
    pub fn edit_as(&mut self, at: usize, subproblem: usize, change: impl FnOnce(&mut Vec<Node>, &mut Vec<Node>)) {
        self.count(at, false);
        self.save(at);
        let (route, unserved_before) = (&mut self.routes[at], self.unserved.len());
        let rules = &*self.rules[subproblem];
        change(&mut route.items, &mut self.unserved);
        rules.repair(&mut route.items, &mut self.unserved, unserved_before);
        let evaluation = if route.items.is_empty() { None } else { rules.evaluate(&route.items, &mut route.cache) };
        if evaluation.is_none() {
            self.unserved.extend(route.items.drain(..).map(|node| rules.item_of(node)));
        }
        (route.subproblem, route.evaluation, route.prizes) = (subproblem, evaluation.unwrap_or_default(), Cost::ZERO);
        if self.all_prizes > Cost::ZERO {
            route.prizes = route.items.iter().filter_map(|&node| self.prizes[rules.item_of(node)]).sum();
        }
        self.work += 40 + rules.work_per_node() * route.items.len();
        route.items.iter().for_each(|&node| self.route_of[rules.item_of(node)] = Some(at));
        self.unserved[unserved_before..].iter().for_each(|&item| self.route_of[item] = None);
        self.count(at, true);
    }

    /// Puts an item at a placement that was found for this route, or at the default one on an empty route.
    pub fn insert(&mut self, at: usize, subproblem: usize, item: Node, placement: R::Placement) {
        let rules = &*self.rules[subproblem];
        if !rules.can_splice() || self.routes[at].items.is_empty() {
            return self.edit_as(at, subproblem, |nodes, _| rules.insert(nodes, item, placement));
        }
        self.count(at, false);
        let is_first_change = self.save(at);
        let source = self.saved.last().filter(|_| is_first_change).map(|(_, old)| &old.cache);
        self.work += rules.splice(&mut self.routes[at], source, (item, placement));
        self.routes[at].prizes += self.prizes[item].unwrap_or_default();
        self.route_of[item] = Some(at);
        self.count(at, true);
    }

    /// Keeps a route for `undo` and puts a copy in its place, unless that has been done. Returns whether it did so now.
    fn save(&mut self, at: usize) -> bool {
        if self.changed().any(|saved| saved == at) {
            return false;
        }
        let (mut copy, old) = (self.spares.pop().unwrap_or_default(), &self.routes[at]);
        copy.items.clone_from(&old.items);
        (copy.subproblem, copy.evaluation, copy.prizes) = (old.subproblem, old.evaluation, old.prizes);
        R::inherit(&mut copy.cache, &old.cache);
        self.saved.push((at, std::mem::replace(&mut self.routes[at], copy)));
        true
    }

    /// Takes every shortcut on the routes that have changed.
    pub fn take_shortcuts(&mut self) {
        for place in 0..self.saved.len() {
            let at = self.saved[place].0;
            while let Some((position, node)) = self.rules[self.routes[at].subproblem].shortcut(&self.routes[at]) {
                self.edit(at, |nodes, _| nodes[position] = node);
            }
        }
    }

    /// Adds a route to the sums and takes its vehicle from the fleet, or does the reverse. In the middle of a swap the count may wrap.
    fn count(&mut self, at: usize, takes: bool) {
        let Route { subproblem, ref items, evaluation, prizes, .. } = self.routes[at];
        if items.is_empty() {
            return;
        }
        let (sum, change) = (&mut self.sum, if takes { 1 } else { -1 });
        sum.cost += Cost(change as i64 * (evaluation.cost - prizes).0);
        sum.overhead += change as i64 * evaluation.overhead;
        sum.violation = if takes { sum.violation + evaluation.violation } else { sum.violation - evaluation.violation };
        self.free[subproblem] = self.free[subproblem].wrapping_add_signed(-change);
        self.used = self.used.wrapping_add_signed(change);
    }

    pub fn commit(&mut self) {
        self.spares.extend(self.saved.drain(..).map(|(_, route)| route));
        self.saved_unserved.clone_from(&self.unserved);
    }

    pub fn undo(&mut self) {
        let rules = &*self.rules[0];
        for &(at, _) in &self.saved {
            self.routes[at].items.iter().for_each(|&node| self.route_of[rules.item_of(node)] = None);
        }
        while let Some((at, route)) = self.saved.pop() {
            route.items.iter().for_each(|&node| self.route_of[rules.item_of(node)] = Some(at));
            self.count(at, false);
            self.spares.push(std::mem::replace(&mut self.routes[at], route));
            self.count(at, true);
        }
        self.unserved.clone_from(&self.saved_unserved);
    }
}
