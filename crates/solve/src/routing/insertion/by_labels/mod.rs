//! Judging insertions by the labels of a route's two parts. An insertion may add, move or drop a reload beside it.

mod labels;
mod trial;

use std::ops::Range;
use std::sync::Arc;

use base::{Cost, Node, TERMINAL, legs};
use labeling::{Direction, Resource};
use labels::Labels;
use model::routing::{Loads, Matrix};
use trial::Trial;

use crate::routing::calls::{Calls, LOADS};
use crate::routing::resources::{Day, State, Sums, Totals};
use crate::routing::vehicle::Vehicle;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// The work of extending a state by an arc, and that of the checker's timetable for a stop.
const EXTENSION: usize = 25;
const TIMETABLE: usize = 90;
/// In traffic, the checker follows a route three times.
const TIMETABLE_IN_TRAFFIC: usize = 3 * TIMETABLE;

/// A class of vehicles with any rules.
pub struct ByLabels {
    network: Arc<Vehicle>,
    calls: Calls,
    day: Day,
    /// By direction.
    origins: [State; 2],
    totals: Option<Totals>,
    lengths: Lengths,
    times_into: Arc<Matrix>,
    timetable_work: usize,
}

/// What a hopeless detour is told by: distances, or else times.
struct Lengths {
    out_of: Arc<Matrix>,
    into: Arc<Matrix>,
    /// What a tick of them costs.
    rate: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    /// The arcs that take the item, and the delivery of its shipment. Without one they are the same.
    first: usize,
    last: usize,
    /// The reloads before the item, and after the last of the two.
    reloads: [usize; 2],
}

impl ByLabels {
    pub fn new(vehicle: &Arc<Vehicle>) -> Self {
        let roads = &vehicle.calls.roads;
        let (out_of, into, rate) = match vehicle.own.distance_cost {
            0.0 => (&roads.times, roads.times_into(), vehicle.own.wage.driving_rate),
            rate => (&roads.distances, &roads.distances_into, rate),
        };
        let day = Day::new(vehicle);
        Self {
            network: Arc::clone(vehicle),
            calls: vehicle.calls.clone(),
            origins: [Direction::Forward, Direction::Backward].map(|direction| day.origin(direction)),
            day,
            totals: Totals::of(vehicle),
            timetable_work: if vehicle.routing.has_traffic(vehicle.own.pace) {
                TIMETABLE_IN_TRAFFIC
            } else {
                TIMETABLE
            },
            times_into: Arc::clone(roads.times_into()),
            lengths: Lengths { out_of: Arc::clone(out_of), into: Arc::clone(into), rate },
        }
    }
    #[inline(never)]
    fn advance(&self, state: &mut State, from: Node, to: Node) -> Option<()> {
        self.day.advance(Direction::Forward, state, from, to)
    }

    /// The cost of a path that the rules pass; `None` if it breaks what they omit.
    fn true_cost(&self, path: &[Node]) -> Option<Cost> {
        (!self.calls.omits_loads || self.carries(path)).then_some(())?;
        legs(path).all(|(tail, head)| self.network.arc(tail, head).is_some()).then_some(())?;
        let places = path.iter().filter_map(|&node| self.calls.at(node, true));
        let places = places.flat_map(|(call, reload)| reload.into_iter().chain([call])).map(|call| call.place);
        self.network.routing.cost_of_journey(self.network.member, places)
    }

    /// With every kind of load.
    fn carries(&self, path: &[Node]) -> bool {
        let (mut aboard, mut peak) = (Loads::ZERO, Loads::ZERO);
        path.iter().map(|&node| self.calls.nodes.split(node)).all(|(customer, reload)| {
            let stop = &self.network.routing.stops[customer];
            if reload > 0 {
                (aboard, peak) = Default::default();
            }
            aboard = stop.aboard_after(aboard + stop.demands);
            peak = (peak + stop.demands).max(aboard);
            peak.fits(self.network.own.capacities)
        })
    }

    /// States only count the shipments. This sees that each delivery has its own pickup.
    fn has_whole_shipments(&self, path: &[Node], aboard: &mut Vec<Node>) -> bool {
        aboard.clear();
        path.iter().map(|&node| self.item_of(node)).all(|item| match self.pair_of(item) {
            Some([pickup, _]) if pickup == item => {
                aboard.push(item);
                true
            }
            Some([pickup, _]) => aboard.iter().position(|&it| it == pickup).map(|at| aboard.swap_remove(at)).is_some(),
            None => true,
        })
    }

    /// What a change adds to a route's cost, given that of its arcs and the forward state at the head of arc `at`.
    #[inline]
    fn price(&self, cache: &Labels, arcs: Cost, state: &State, at: usize) -> Option<Cost> {
        let rest = &cache.after(at);
        self.day.concatenates(state, rest).then(|| arcs + self.day.surcharge(state, rest) - cache.surcharge)
    }

    /// Whether a route keeps its limits once each of the `chains` of nodes has taken the place of the arc at its position.
    fn keeps_limits(&self, route: &Route<Labels>, chains: &[(usize, &[Node])]) -> bool {
        let Some(totals) = &self.totals else { return true };
        let replace = |sums: Sums, &(arc, chain): &(usize, &[Node])| {
            let tail = arc.checked_sub(1).map_or(TERMINAL, |before| route.items[before]);
            let without = totals.plus(sums, (tail, route.items.get(arc).copied().unwrap_or(TERMINAL)), -1);
            let tails = [tail].into_iter().chain(chain.iter().copied());
            tails.zip(chain.iter().copied()).fold(without, |sums, arc| totals.plus(sums, arc, 1))
        };
        totals.allows(&chains.iter().fold(route.cache.sums, replace))
    }

    /// The distance between two places, perhaps by way of one of the vehicle's reloads.
    #[inline(always)]
    fn distance(&self, from: usize, reload: usize, to: usize) -> i64 {
        let distances = &self.lengths.out_of;
        let Some(depot) = reload.checked_sub(1).map(|at| self.calls.reloads()[at].place) else {
            return distances.get(from, to);
        };
        distances.get(from, depot) + distances.get(depot, to)
    }

    /// The same for the time, with that of the reload.
    #[inline(always)]
    fn time(&self, from: usize, reload: usize, to: usize) -> i64 {
        let times = &self.calls.roads.times;
        let Some(depot) = reload.checked_sub(1).map(|at| &self.calls.reloads()[at]) else { return times.get(from, to) };
        times.get(from, depot.place) + depot.service + times.get(depot.place, to)
    }

    /// No longer detour can cost less than `price`.
    #[inline]
    fn longest_detour(&self, price: Cost) -> i64 {
        let rate = self.lengths.rate;
        if rate > 0.0 { (price.0 as f64 / rate) as i64 } else { i64::MAX }.min(Matrix::MISSING / 2)
    }
}

impl Insertion for ByLabels {
    type Cache = Labels;
    type Placement = Placement;

    fn work_per_node(&self) -> usize {
        EXTENSION + if self.day.is_exact() { 0 } else { self.timetable_work }
    }

    fn evaluate(&self, path: &[Node], cache: &mut Labels) -> Option<Evaluation> {
        let day = &self.day;
        (!day.has_shipments() || self.has_whole_shipments(path, &mut cache.shipments)).then_some(())?;
        let (cost, overhead) = self.label(path, cache)?;
        Some(Evaluation {
            cost: if day.is_exact() { cost } else { self.true_cost(path)? },
            violation: Violation::NONE,
            overhead,
        })
    }

    fn inherit(cache: &mut Labels, old: &Labels) {
        cache.copy_from(old);
    }

    fn cheapest_insertion(&self, route: &Route<Labels>, item: Node, best: &mut BestInsertion) -> Option<Placement> {
        let (calls, own, cache) = (&self.calls, &self.calls.all[item].loads, &route.cache);
        best.work += 6;
        if calls.reloads().is_empty() {
            let (first, last) = (&calls.all[route.items[0]], cache.before(route.items.len()).aboard);
            let loads = |kind: usize| [first.loads[0][kind] + cache.loads_around(0)[1][kind], last.carried[kind]];
            let fits = |kind: usize| (0..2).all(|side| loads(kind)[side] + own[side][kind] <= calls.capacities[kind]);
            (0..LOADS).all(fits).then_some(())?;
        }
        self.totals.as_ref().is_none_or(|totals| totals.has_room_for_a_stop(&route.cache.sums)).then_some(())?;
        best.work += 25;
        let longest_detour = self.longest_detour(best.price);
        let window = (calls.all[item].openings[0].earliest, calls.all[item].openings[0].latest);
        let mut trial =
            Trial { vehicle: self, route, item, window, best, longest_detour, found: None, unchecked: Vec::new() };
        match self.pair_of(item) {
            Some([_, delivery]) => trial.place_shipment(delivery),
            None => trial.place_stop(),
        }
        if !trial.unchecked.is_empty() {
            trial.check();
        }
        trial.found
    }

    fn insert(&self, path: &mut Vec<Node>, item: Node, Placement { first, last, reloads }: Placement) {
        let nodes = self.calls.nodes;
        for (arc, reload) in [(first, 0), (last, reloads[1])] {
            if let Some(head) = path.get_mut(arc) {
                *head = nodes.join(nodes.customer(*head), reload);
            }
        }
        if let Some([_, delivery]) = self.pair_of(item) {
            path.insert(last, delivery);
        }
        path.insert(first, nodes.join(item, reloads[0]));
    }

    fn fixed_cost(&self) -> Cost {
        self.network.own.fixed_cost
    }

    fn may_reload(&self) -> bool {
        !self.calls.reloads().is_empty()
    }

    #[inline]
    fn item_of(&self, node: Node) -> Node {
        self.calls.nodes.customer(node)
    }

    #[inline]
    fn pair_of(&self, item: Node) -> Option<[Node; 2]> {
        let is_pickup = self.calls.all[item].loads_shipment? == Direction::Forward;
        self.network.routing.partner(item).map(|partner| if is_pickup { [item, partner] } else { [partner, item] })
    }

    /// A reload within the string stays, and so do the stops that are done.
    fn remove(&self, path: &mut Vec<Node>, mut string: Range<usize>, removed: &mut Vec<Node>) {
        let (nodes, routing) = (self.calls.nodes, &self.network.routing);
        if routing.conditions.under_way.is_some() {
            string.start += path[string.clone()]
                .iter()
                .take_while(|&&node| routing.done_at(nodes.customer(node)).is_some())
                .count();
        }
        let reload = path[string.clone()].iter().map(|&node| nodes.split(node).1).max().unwrap_or_default();
        if let Some(next) = path.get_mut(string.end).filter(|_| reload > 0) {
            *next = nodes.join(nodes.customer(*next), reload);
        }
        removed.extend(path.drain(string));
    }

    fn repair(&self, path: &mut Vec<Node>, removed: &mut Vec<Node>, from: usize) {
        for at in from..removed.len() {
            let partner = self.network.routing.partner(self.item_of(removed[at]));
            if let Some(position) = partner.and_then(|it| path.iter().position(|&node| self.item_of(node) == it)) {
                self.remove(path, position..position + 1, removed);
            }
        }
        removed[from..].iter_mut().chain(path.first_mut()).for_each(|node| *node = self.item_of(*node));
    }

    /// Drops a reload.
    fn shortcut(&self, route: &Route<Labels>) -> Option<(usize, Node)> {
        let is_needless = |&(at, item): &(usize, Node)| {
            let (cache, tail) = (&route.cache, route.items[at - 1]);
            let [before, after] = cache.loads_around(at);
            let fits = |kind: usize| {
                before[kind] + self.calls.all[item].loads[0][kind] + after[kind] <= self.calls.capacities[kind]
            };
            if !(0..LOADS).all(fits) {
                return false;
            }
            let mut state = cache.before(at);
            let direct = self.advance(&mut state, tail, item).and_then(|()| self.network.paid_arc(tail, item));
            let price = direct.and_then(|cost| self.price(cache, cost - cache.legs[at].cost, &state, at));
            let is_valid = || self.true_cost(&[&route.items[..at], &[item], &route.items[at + 1..]].concat()).is_some();
            price.is_some_and(|price| price <= Cost::ZERO)
                && self.keeps_limits(route, &[(at, &[item])])
                && (!self.day.may_omit_a_rule() || is_valid())
        };
        let items = route.items.iter().map(|&node| self.item_of(node)).enumerate();
        items.filter(|&(at, item)| item != route.items[at]).find(is_needless)
    }
}
