//! The routes that the search has seen. Those of different plans may make a better one, which no short series of moves reaches.

use std::collections::VecDeque;

use base::{Cost, Node, Work, WorkBudget};
use branch_and_price::Column;
use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::cover::{Cover, Set};
use super::solution::Solution;
use super::{Insertion, Route, Violation};

/// The pool forgets its older half once it has this many routes for each item, or this many bytes.
const ROUTES_AN_ITEM: usize = 200;
const MOST_BYTES: usize = 20 << 20;
/// The LP's time grows much faster than its rows. So a larger plan is recombined in parts of about this many items.
pub const PART: usize = 250;

struct Seen {
    column: Column,
    cost: Cost,
    /// How many routes had been seen by then.
    at: u64,
}

pub struct Pool {
    /// By item, and then by subproblem, a random number. Their sum stands for a route's items and subproblem.
    codes: Vec<u64>,
    /// The cheapest route with each sum.
    routes: FxHashMap<u64, Seen>,
    items: usize,
    seen: u64,
    bytes: usize,
}

impl Seen {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.column.path[..])
    }
}

impl Pool {
    pub fn new(items: usize, subproblems: usize) -> Self {
        let mut random = Rng::with_seed(0);
        let codes = (0..=items + subproblems).map(|_| random.u64(..)).collect();
        Self { codes, routes: FxHashMap::default(), items, seen: 0, bytes: 0 }
    }

    fn code(&self, rules: &impl Insertion, subproblem: usize, nodes: &[Node]) -> u64 {
        nodes.iter().fold(self.codes[1 + self.items + subproblem], |sum, &node| sum ^ self.codes[rules.item_of(node)])
    }

    pub fn note<R: Insertion>(&mut self, rules: &R, route: &Route<R::Cache>) {
        if route.items.is_empty() || route.evaluation.violation != Violation::NONE {
            return;
        }
        self.seen += 1;
        let (code, cost, at) = (self.code(rules, route.subproblem, &route.items), route.evaluation.cost, self.seen);
        match self.routes.get_mut(&code) {
            Some(known) if known.cost <= cost => known.at = at,
            _ => {
                let seen =
                    Seen { column: Column { subproblem: route.subproblem, path: route.items.clone() }, cost, at };
                self.bytes += seen.bytes();
                self.bytes -= self.routes.insert(code, seen).map_or(0, |old| old.bytes());
            }
        }
        if self.routes.len() > ROUTES_AN_ITEM * self.items || self.bytes > MOST_BYTES {
            let mut ages: Vec<u64> = self.routes.values().map(|seen| seen.at).collect();
            let middle = *ages.select_nth_unstable(self.routes.len() / 2).1;
            self.routes.retain(|_, seen| seen.at >= middle);
            self.bytes = self.routes.values().map(Seen::bytes).sum();
        }
    }

    /// Replaces the routes near `seed` by the cheapest known ones that it finds with at most `work`. Returns the whole plan, if that
    /// has changed. `neighbours` are by item.
    pub async fn recombine<R: Insertion>(
        &self,
        solution: &Solution<'_, R>,
        (seed, neighbours): (Node, &[Vec<Node>]),
        (work, budget): (Work, &WorkBudget),
    ) -> Option<Vec<Column>> {
        let (rules, (row_of, items)) = (&*solution.rules[0], part_around(solution, seed, neighbours));
        let (own, mut plan): (Vec<Column>, Vec<Column>) =
            solution.columns().into_iter().partition(|column| row_of[rules.item_of(column.path[0])].is_some());
        let rows = |column: &Column| {
            let served = column.path.iter().map(|&node| row_of[rules.item_of(node)]);
            served.chain([Some(items), Some(items + 1 + column.subproblem)]).collect::<Option<Vec<usize>>>()
        };
        let mut known: Vec<(&Seen, Vec<usize>)> =
            self.routes.values().filter_map(|it| Some((it, rows(&it.column)?))).collect();
        // The order of a hash map differs between machines.
        known.sort_unstable_by_key(|(seen, _)| seen.at);
        budget.spend(50 * self.routes.len() + 200 * known.len()).await;
        let mut columns: Vec<&Column> = own.iter().collect();
        let routes = solution.used().filter(|route| row_of[rules.item_of(route.items[0])].is_some());
        let costs: Vec<Cost> = routes.map(|route| route.evaluation.cost).collect();
        let unit = (costs.iter().copied().sum::<Cost>().0 as f64 / own.len().max(1) as f64).max(1.0);
        let set = |rows: Vec<usize>, cost: Cost| Set { rows, cost: cost.0 as f64 / unit };
        let mut sets: Vec<Set> =
            own.iter().zip(costs).filter_map(|(column, cost)| Some(set(rows(column)?, cost))).collect();
        let mut start: Vec<usize> = (0..sets.len()).collect();
        for (seen, rows) in known {
            columns.push(&seen.column);
            sets.push(set(rows, seen.cost));
        }
        for (item, row) in row_of.iter().enumerate().filter_map(|(item, row)| Some((item, (*row)?))) {
            let is_left_out = solution.route_of[item].is_none();
            // A required item is worth more than all routes of the part.
            let required = Cost((unit * (own.len() + 1) as f64) as i64);
            start.extend(is_left_out.then_some(sets.len()));
            let may_stay_out = is_left_out || !solution.unserved.is_empty();
            sets.extend(solution.prizes[item].or(may_stay_out.then_some(required)).map(|cost| set(vec![row], cost)));
        }

        let mut cover = Cover::new(&sets, (items, &solution.limits_beside(&plan)), start.clone(), budget);
        budget.within(work, cover.improve()).await;
        (cover.best != start).then_some(())?;
        plan.extend(cover.best.iter().filter_map(|&set| columns.get(set).copied().cloned()));
        Some(without_repeats(plan, solution))
    }
}

/// By item its row, if it is in the part, and the number of rows. The part has whole routes, and the items that are left out near those.
fn part_around<R: Insertion>(
    solution: &Solution<R>,
    seed: Node,
    neighbours: &[Vec<Node>],
) -> (Vec<Option<usize>>, usize) {
    let (mut row_of, mut rows) = (vec![None; solution.items() + 1], 0);
    let (mut queue, mut is_queued) = (VecDeque::from([seed]), vec![false; row_of.len()]);
    let mut others = 1..=solution.items();
    while let Some(item) = queue.pop_front().or_else(|| others.next()).filter(|_| rows < PART) {
        queue.extend(neighbours[item].iter().filter(|&&other| !std::mem::replace(&mut is_queued[other], true)));
        if row_of[item].is_none() {
            for &node in solution.route_of[item].map_or(&[item][..], |at| &solution.routes[at].items) {
                (row_of[solution.rules[0].item_of(node)], rows) = (Some(rows), rows + 1);
            }
        }
    }
    (row_of, rows)
}

/// A cover may have an item on several routes. It stays on the first.
fn without_repeats<R: Insertion>(mut plan: Vec<Column>, solution: &Solution<R>) -> Vec<Column> {
    let mut is_served = vec![false; solution.items() + 1];
    for Column { subproblem, path } in &mut plan {
        let (rules, removed) = (&solution.rules[*subproblem], &mut Vec::new());
        while let Some(at) = path.iter().position(|&node| is_served[rules.item_of(node)]) {
            rules.remove(path, at..at + 1, removed);
        }
        rules.repair(path, removed, 0);
        path.iter().for_each(|&node| is_served[rules.item_of(node)] = true);
    }
    plan.retain(|column| !column.path.is_empty());
    plan
}
