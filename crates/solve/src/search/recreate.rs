//! Putting unserved items back, each where it costs least.

use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, MILLISECOND, Node, PortableRng, WorkBudget};
use fastrand::Rng;

use super::absences::Absences;
use super::candidates::Candidates;
use super::solution::Solution;
use super::{BestInsertion, Evaluation, Insertion, Penalties, Searchable, Ties};

/// Greedy insertion hardly ever opens a route, so one time in this many it is made to.
const NEW_ROUTE_ODDS: u8 = 20;
/// The share of new routes that get a vehicle at random. The cheapest for one item is often too small for those that will join it.
const RANDOM_VEHICLES: f64 = 0.3;
/// With more items and more routes than this, most routes pass far from any given item, so an insertion tries nearby ones first.
const MANY_ITEMS: usize = 150;
const MANY_ROUTES: usize = 8;

/// The share of the moves that try every route all the same, since a long arc may pass by.
const FULL_SCANS: f64 = 0.1;
/// The work between two pauses within one move.
const LONGEST_STRETCH: usize = 2 * MILLISECOND as usize;
/// The most that trying an item on a route of its own takes of that.
const ROUTE_ALONE: usize = 2_000;
/// Items go in at random, or by one of the priorities. These are about Christiaens and Vanden Berghe's weights.
const ORDERS: [Option<usize>; 6] = [None, None, Some(0), Some(0), Some(1), Some(2)];

/// On what terms items go back.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub penalties: Penalties,
    /// An optional item is left out unless it adds less than this many times its prize: some pay only together.
    pub optimism: f64,
    /// With these, a required item is left out if it adds more than its price.
    pub absences: Option<&'a Absences>,
    /// The move is given up once its items have added more than this, served or not.
    pub most_added: Option<Cost>,
}

pub struct Recreate<'a> {
    priorities: &'a [[i64; 3]],
    ties: &'a Ties,
    /// By item, once it has been offered a place: each subproblem that can serve it alone, cheapest first.
    alone: Vec<Option<Vec<(usize, Evaluation)>>>,
    opens_routes: bool,
    /// By item, its nearest, where only their routes are worth trying.
    neighbours: Option<Rc<[Vec<Node>]>>,
    /// Kept between moves, since allocating is slow in wasm.
    waiting: Vec<Node>,
    candidates: Candidates,
}

impl<'a> Recreate<'a> {
    pub fn new<R: Insertion>(model: &'a Searchable<R>, neighbours: &Rc<[Vec<Node>]>, has_optional_items: bool) -> Self {
        let priorities = &model.neighbourhood.priorities;
        let alone = vec![None; priorities.len()];
        // Where routes are alike and expensive, one more never pays.
        let opens_routes = model.rules.len() > 1 || has_optional_items || model.rules[0].fixed_cost() == Cost::ZERO;
        let neighbours = (model.neighbourhood.is_local && priorities.len() > MANY_ITEMS).then(|| Rc::clone(neighbours));
        let ties = &model.neighbourhood.ties;
        Self {
            priorities,
            ties,
            alone,
            opens_routes,
            neighbours,
            waiting: Vec::new(),
            candidates: Candidates::default(),
        }
    }

    /// Whether no vehicle can serve an item by itself.
    pub fn is_hopeless<R: Insertion>(&mut self, rules: &[Arc<R>], item: Node) -> bool {
        self.alone[item].get_or_insert_with(|| routes_alone(rules, item)).is_empty()
    }

    /// A required item stays unserved if it fits nowhere. Returns whether it got to the end; if not, `solution` must be undone.
    ///
    /// With thousands of items that takes seconds, so it pauses now and then. The same holds if it is cancelled there.
    pub async fn run<R: Insertion>(
        &mut self,
        solution: &mut Solution<'_, R>,
        Terms { penalties, optimism, absences, most_added }: Terms<'_>,
        random: &mut Rng,
        budget: &WorkBudget,
    ) -> bool {
        let mut left = most_added;
        let (mut waiting, mut candidates) = (std::mem::take(&mut self.waiting), std::mem::take(&mut self.candidates));
        std::mem::swap(&mut waiting, &mut solution.unserved);
        random.permute(&mut waiting);
        if let Some(measure) = ORDERS[random.below(ORDERS.len())] {
            waiting.sort_by_key(|&item| Reverse(self.priorities[item][measure]));
        }
        self.ties.put_bound_first(&mut waiting);
        let mut must_open = self.opens_routes && random.u8(..NEW_ROUTE_ODDS) == 0;
        let neighbours =
            self.neighbours.as_ref().filter(|_| solution.route_count() > MANY_ROUTES && random.f64() >= FULL_SCANS);
        let mut next_pause = solution.work + LONGEST_STRETCH;
        for item in waiting.drain(..) {
            if solution.work > next_pause {
                next_pause = solution.work + LONGEST_STRETCH;
                budget.pause().await;
            }
            let follower = solution.rules[0].pair_of(item).map(|pair| pair[1]);
            if follower == Some(item) || solution.rules[0].item_of(item) != item {
                continue;
            }
            if self.alone[item].is_none() {
                self.alone[item] = Some(routes_alone(solution.rules, item));
                next_pause = next_pause.saturating_sub(ROUTE_ALONE * solution.rules.len());
            }
            let must_open = std::mem::take(&mut must_open);
            let further = follower.and_then(|it| solution.prizes[it]).unwrap_or_default();
            let worth = |prize: Cost| Cost(((prize + further).0 as f64 * optimism) as i64);
            let absent =
                |absences: &Absences| absences.price(item) + follower.map_or(Cost::ZERO, |it| absences.price(it));
            let limit = solution.prizes[item].map_or_else(|| absences.map_or(Cost(i64::MAX), absent), worth);
            // The first of a group goes in at any price, and the others follow it. The move as a whole decides if that pays.
            let (group, own_route) = self.ties.group_of(item, solution);
            let limit = if group.is_empty() { limit } else { Cost(i64::MAX) };
            let alone = self.new_route(solution, (item, penalties), must_open, random).filter(|_| own_route.is_none());
            let alone = alone
                .map(|(it, evaluation)| (it, evaluation.price(penalties) - solution.sunk_cost(it)))
                .filter(|it| must_open || it.1 < limit);
            let mut best = BestInsertion { price: alone.map_or(limit, |it| it.1), penalties, work: 60, random };
            let mut found = None;
            if own_route.is_some() {
                found = best_among(solution, own_route.as_slice(), item, &mut best);
            } else if !(must_open && alone.is_some()) {
                candidates.begin(solution.routes.len());
                if let Some(neighbours) = neighbours {
                    best.work += 60;
                    found = best_among(solution, candidates.near(solution, item, &neighbours[item]), item, &mut best);
                }
                if neighbours.is_none() || (found.is_none() && solution.prizes[item].is_none()) {
                    best.work += 2 * solution.routes.len();
                    found = best_among(solution, candidates.others(solution, item), item, &mut best);
                }
            }
            solution.work += best.work;
            let added = if found.is_some() || alone.is_some() {
                best.price
            } else {
                solution.prizes[item].map_or(limit, |it| it + further)
            };
            // A new route may yet get a cheaper vehicle.
            left.take_if(|_| found.is_none() && alone.is_some() && solution.rules.len() > 1);
            left = left.map(|left| Cost(left.0.saturating_sub(added.0)));
            if left.is_some_and(|left| left < Cost::ZERO) {
                break;
            }
            match found
                .or_else(|| alone.map(|(subproblem, _)| (solution.empty_route(), subproblem, Default::default())))
            {
                Some((at, subproblem, placement)) => solution.insert(at, subproblem, item, placement),
                None => solution.unserved.extend([item].into_iter().chain(follower)),
            }
        }
        (self.waiting, self.candidates) = (waiting, candidates);
        self.ties.remove_parted(solution);
        let prizes = &solution.prizes;
        solution.unserved.retain(|&item| prizes[item].is_none());
        left.is_none_or(|left| left >= Cost::ZERO)
    }

    fn new_route<R: Insertion>(
        &self,
        solution: &Solution<R>,
        (item, penalties): (Node, Penalties),
        must_open: bool,
        random: &mut Rng,
    ) -> Option<(usize, Evaluation)> {
        let mut choices = self.alone[item]
            .as_ref()?
            .iter()
            .filter(|choice| solution.may_open(choice.0) && penalties.allow(choice.1.violation));
        let count = choices.clone().count();
        let is_random = count > 1 && (must_open || random.f64() < RANDOM_VEHICLES);
        choices.nth(if is_random { random.below(count) } else { 0 }).copied()
    }
}

fn routes_alone<R: Insertion>(rules: &[Arc<R>], item: Node) -> Vec<(usize, Evaluation)> {
    let (pair, mut scratch) = (rules[0].pair_of(item), R::Cache::default());
    let items = pair.as_ref().map_or(std::slice::from_ref(&item), |pair| pair);
    let choices = rules.iter().enumerate().filter_map(|(at, rules)| Some((at, rules.evaluate(items, &mut scratch)?)));
    let mut choices: Vec<_> = choices.collect();
    choices.sort_by_key(|(_, evaluation)| (evaluation.violation, evaluation.cost));
    choices
}

/// The route, its subproblem and the placement.
#[inline]
fn best_among<R: Insertion>(
    solution: &Solution<R>,
    routes: &[usize],
    item: Node,
    best: &mut BestInsertion,
) -> Option<(usize, usize, R::Placement)> {
    let mut found = None;
    for (at, route) in routes.iter().map(|&at| (at, &solution.routes[at])) {
        if let Some(placement) = solution.rules[route.subproblem].cheapest_insertion(route, item, best) {
            found = Some((at, route.subproblem, placement));
        }
    }
    found
}
