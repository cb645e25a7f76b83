//! Judging insertions by the labels of a route's two parts. An insertion may add, move or drop a reload beside it.

use std::ops::Range;
use std::sync::Arc;

use base::{Cost, Node, TERMINAL, legs};
use labeling::{Direction, Resource};
use model::routing::{Loads, Matrix};

use crate::routing::calls::{Amounts, Calls, LOADS};
use crate::routing::resources::{Day, State, Sums, Totals};
use crate::routing::vehicle::Vehicle;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// The work of extending a state by an arc, and that of the checker's timetable for a stop.
const EXTENSION: usize = 25;
const TIMETABLE: usize = 90;

/// A class of vehicles with any rules.
pub struct ByLabels {
    network: Arc<Vehicle>,
    calls: Calls,
    day: Day,
    totals: Option<Totals>,
    lengths: Lengths,
}

/// What a hopeless detour is told by: distances, or else times.
struct Lengths {
    out_of: Arc<Matrix>,
    into: Arc<Matrix>,
    /// What a tick of them costs.
    rate: f64,
}

/// One arc of a route, between places.
#[derive(Clone, Copy, Debug)]
struct Leg {
    from: u32,
    to: u32,
    /// With the way through a reload.
    distance: i64,
    cost: Cost,
}

#[derive(Debug, Default)]
pub struct Labels {
    legs: Vec<Leg>,
    /// For each arc, the route up to its tail and from its head on.
    forward: Vec<State>,
    backward: Vec<State>,
    surcharge: Cost,
    /// What is delivered and collected in all.
    loads: [Amounts; 2],
    /// Toward the vehicle's limits.
    sums: Sums,
    /// Scratch space for the shipments that are aboard.
    aboard: Vec<Node>,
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
        Self {
            network: Arc::clone(vehicle),
            calls: vehicle.calls.clone(),
            day: Day::new(vehicle),
            totals: Totals::of(vehicle),
            lengths: Lengths { out_of: Arc::clone(out_of), into: Arc::clone(into), rate },
        }
    }
    #[inline(never)]
    fn advance(&self, state: &mut State, from: Node, to: Node) -> Option<()> {
        self.day.advance(Direction::Forward, state, from, to)
    }

    /// The cost of a path that the rules pass; `None` if it breaks what they omit.
    fn true_cost(&self, path: &[Node]) -> Option<Cost> {
        let own = &self.network.own;
        (!self.calls.omits_loads || self.carries(path)).then_some(())?;
        let driving = legs(path).map(|(tail, head)| Some(self.network.arc(tail, head)?.0)).sum::<Option<Cost>>()?;
        let places = path.iter().filter_map(|&node| self.calls.at(node, true));
        let places = places.flat_map(|(call, reload)| reload.into_iter().chain([call])).map(|call| call.place);
        Some(own.fixed_cost + driving + own.wage.of_duration(self.network.routing.least_duration(own, places)?))
    }

    /// With every kind of load.
    fn carries(&self, path: &[Node]) -> bool {
        let (mut aboard, mut peak) = (Loads::ZERO, Loads::ZERO);
        path.iter().map(|&node| self.calls.nodes.split(node)).all(|(customer, reload)| {
            let stop = &self.network.routing.stops[customer];
            if reload > 0 {
                (aboard, peak) = Default::default();
            }
            aboard = match &stop.shipment {
                Some(shipment) if shipment.is_pickup => aboard + shipment.loads,
                Some(shipment) => aboard - shipment.loads,
                None => aboard,
            } + stop.pickups;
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
        let rest = &cache.backward[at];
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

    /// No longer detour can cost less than `price`.
    #[inline]
    fn longest_detour(&self, price: Cost) -> i64 {
        let rate = self.lengths.rate;
        if rate > 0.0 { (price.0 as f64 / rate) as i64 } else { i64::MAX }.min(Matrix::MISSING / 2)
    }
}

/// The search for the best placement of one item in one route.
struct Trial<'a, 'b> {
    vehicle: &'a ByLabels,
    route: &'a Route<Labels>,
    item: Node,
    best: &'a mut BestInsertion<'b>,
    longest_detour: i64,
    found: Option<Placement>,
}

/// A partial route with new nodes in it.
#[derive(Clone, Copy)]
struct Changed {
    at: Node,
    /// What its arcs cost more than the old ones.
    added: Cost,
}

impl Trial<'_, '_> {
    /// The route as it is, up to the tail of an arc.
    #[inline]
    fn up_to(&self, arc: usize) -> Changed {
        Changed { at: arc.checked_sub(1).map_or(TERMINAL, |before| self.route.items[before]), added: Cost::ZERO }
    }

    #[inline]
    fn go(&self, from: Changed, to: Node) -> Option<Changed> {
        Some(Changed { at: to, added: from.added + self.vehicle.network.paid_arc(from.at, to)? })
    }

    /// Goes on to the head of an arc of the route, in its place.
    #[inline]
    fn rejoin(&self, from: Changed, arc: usize, reload: usize) -> Option<Changed> {
        let next = self.go(from, self.head(arc, reload))?;
        Some(Changed { added: next.added - self.route.cache.legs[arc].cost, ..next })
    }

    /// The head of an arc of the route, as the node with this reload.
    #[inline]
    fn head(&self, arc: usize, reload: usize) -> Node {
        let nodes = self.vehicle.calls.nodes;
        self.route.items.get(arc).map_or(TERMINAL, |&node| nodes.join(nodes.customer(node), reload))
    }

    fn keeps_limits(&self, Placement { first, last, reloads }: Placement) -> bool {
        let (vehicle, new) = (self.vehicle, self.vehicle.calls.nodes.join(self.item, reloads[0]));
        let head = self.head(last, reloads[1]);
        match vehicle.pair_of(self.item) {
            None => vehicle.keeps_limits(self.route, &[(first, &[new, head])]),
            Some([_, delivery]) if first == last => {
                vehicle.keeps_limits(self.route, &[(first, &[new, delivery, head])])
            }
            Some([_, delivery]) => {
                vehicle.keeps_limits(self.route, &[(first, &[new, self.head(first, 0)]), (last, &[delivery, head])])
            }
        }
    }

    /// `state` is that of `from`, which goes on to `new`, the last node that is inserted.
    fn consider(&mut self, (from, state): (Changed, &State), new: Node, placement: Placement) -> Option<()> {
        let (vehicle, route) = (self.vehicle, self.route);
        self.best.work += 12;
        let joined = self.rejoin(self.go(from, new)?, placement.last, placement.reloads[1])?;
        (joined.added - route.cache.surcharge < self.best.price).then_some(())?;
        if vehicle.totals.is_some() {
            self.best.work += EXTENSION;
            self.keeps_limits(placement).then_some(())?;
        }
        let mut state = *state;
        self.best.work += 2 * EXTENSION;
        vehicle.advance(&mut state, from.at, new)?;
        vehicle.advance(&mut state, new, joined.at)?;
        let mut price = vehicle.price(&route.cache, joined.added, &state, placement.last)?;
        if price < self.best.price && vehicle.day.may_omit_a_rule() {
            let mut path = route.items.clone();
            vehicle.insert(&mut path, self.item, placement);
            self.best.work += TIMETABLE * path.len();
            price = vehicle.true_cost(&path)? - route.evaluation.cost;
        }
        if self.best.improve(price) {
            (self.found, self.longest_detour) = (Some(placement), vehicle.longest_detour(price));
        }
        Some(())
    }

    /// The reloads that may come after a stop that is inserted into an arc, or before it.
    #[inline]
    fn reloads(&self, is_at_terminal: bool) -> Range<usize> {
        0..1 + if is_at_terminal { 0 } else { self.vehicle.calls.reloads().len() }
    }

    /// The arcs that the windows of `customer` leave.
    fn arcs_in_time(&self, customer: Node) -> Range<usize> {
        let (cache, call) = (&self.route.cache, &self.vehicle.calls.all[customer]);
        if !self.vehicle.calls.is_timed {
            return 0..cache.legs.len();
        }
        let first = cache.backward.partition_point(|state| state.time() > call.openings[1].latest);
        first..cache.forward.partition_point(|state| state.time() <= call.openings[0].latest).max(first)
    }

    fn place_stop(&mut self) {
        let (vehicle, legs, item) = (self.vehicle, &self.route.cache.legs, self.item);
        let (into, out_of) = (vehicle.lengths.into.row(item), vehicle.lengths.out_of.row(item));
        for arc in self.arcs_in_time(item) {
            let (leg, reloads) = (&legs[arc], self.reloads(arc + 1 == legs.len()));
            let (from, to) = (leg.from as usize, leg.to as usize);
            self.best.work += 3;
            // A reload seldom makes a way shorter.
            if into[from] + out_of[to] - leg.distance >= self.longest_detour {
                continue;
            }
            for before in self.reloads(arc == 0) {
                let (there, new) =
                    (vehicle.distance(from, before, item) - leg.distance, vehicle.calls.nodes.join(item, before));
                for after in reloads.clone() {
                    self.best.work += 4;
                    if there + vehicle.distance(item, after, to) < self.longest_detour {
                        let placement = Placement { first: arc, last: arc, reloads: [before, after] };
                        self.consider((self.up_to(arc), &self.route.cache.forward[arc]), new, placement);
                    }
                }
            }
        }
    }

    fn place_shipment(&mut self, delivery: Node) {
        let (legs, arcs) = (&self.route.cache.legs, self.arcs_in_time(delivery));
        for first in self.arcs_in_time(self.item).take_while(|&first| first < arcs.end) {
            for before in self.reloads(first == 0) {
                let there = self.vehicle.distance(legs[first].from as usize, before, self.item) - legs[first].distance;
                self.best.work += 5;
                if there + self.vehicle.distance(self.item, 0, legs[first].to as usize) < self.longest_detour {
                    self.place_delivery(
                        delivery,
                        arcs.clone(),
                        Placement { first, last: first, reloads: [before, 0] },
                        there,
                    );
                }
            }
        }
    }

    /// With the pickup as in `placement`, where the way to it is longer by `there` than the arc that it replaces.
    fn place_delivery(&mut self, delivery: Node, arcs: Range<usize>, placement: Placement, there: i64) -> Option<()> {
        let (vehicle, route, Placement { first, reloads: [before, _], .. }) = (self.vehicle, self.route, placement);
        let (start, mut state) = (self.up_to(first), route.cache.forward[first]);
        let mut carrying = self.go(start, vehicle.calls.nodes.join(self.item, before))?;
        self.best.work += EXTENSION;
        vehicle.advance(&mut state, start.at, carrying.at)?;
        let (legs, mut reached) = (&route.cache.legs, first);
        let pickup_detour = there + vehicle.distance(self.item, 0, legs[first].to as usize);
        for last in first.max(arcs.start)..arcs.end {
            let so_far = match last == first {
                true => there + vehicle.distance(self.item, 0, delivery),
                false => pickup_detour + vehicle.distance(legs[last].from as usize, 0, delivery) - legs[last].distance,
            };
            for after in self.reloads(last + 1 == legs.len()) {
                self.best.work += 5;
                if so_far + vehicle.distance(delivery, after, legs[last].to as usize) >= self.longest_detour {
                    continue;
                }
                while reached < last {
                    // A shipment stays on one trip.
                    (reached == first || route.items[reached] == vehicle.item_of(route.items[reached])).then_some(())?;
                    let next = self.rejoin(carrying, reached, 0)?;
                    self.best.work += EXTENSION;
                    vehicle.advance(&mut state, carrying.at, next.at)?;
                    (carrying, reached) = (next, reached + 1);
                }
                self.consider((carrying, &state), delivery, Placement { first, last, reloads: [before, after] });
            }
        }
        Some(())
    }
}

impl Insertion for ByLabels {
    type Cache = Labels;
    type Placement = Placement;

    fn work_per_node(&self) -> usize {
        2 * EXTENSION + if self.day.is_exact() { 0 } else { TIMETABLE }
    }

    fn evaluate(&self, path: &[Node], cache: &mut Labels) -> Option<Evaluation> {
        let day = &self.day;
        (!day.has_shipments() || self.has_whole_shipments(path, &mut cache.aboard)).then_some(())?;
        cache.legs.clear();
        cache.forward.clear();
        cache.backward.clear();
        (cache.loads, cache.sums) = Default::default();
        let (mut state, mut cost) = (day.origin(Direction::Forward), self.network.own.fixed_cost);
        for (tail, head) in legs(path) {
            let (from, to, own) =
                (self.calls.at(tail, false)?.0, self.calls.at(head, true)?.0, self.network.paid_arc(tail, head)?);
            let distance = self.distance(from.place, self.calls.nodes.split(head).1, to.place);
            cache.legs.push(Leg { from: from.place as u32, to: to.place as u32, distance, cost: own });
            cache.loads = [0, 1].map(|side| std::array::from_fn(|kind| cache.loads[side][kind] + to.loads[side][kind]));
            if let Some(totals) = &self.totals {
                cache.sums = totals.extend(Direction::Forward, &cache.sums, tail, head)?;
            }
            cache.forward.push(state);
            day.advance(Direction::Forward, &mut state, tail, head)?;
            cost += own;
        }
        let (mut rest, mut head) = (day.origin(Direction::Backward), TERMINAL);
        cache.surcharge = day.surcharge(&state, &rest);
        cache.backward.push(rest);
        for &tail in path.iter().rev() {
            day.advance(Direction::Backward, &mut rest, std::mem::replace(&mut head, tail), tail)?;
            cache.backward.push(rest);
        }
        cache.backward.reverse();
        Some(Evaluation { cost: if day.is_exact() { cost } else { self.true_cost(path)? }, violation: Violation::NONE })
    }

    fn cheapest_insertion(&self, route: &Route<Labels>, item: Node, best: &mut BestInsertion) -> Option<Placement> {
        let (calls, own) = (&self.calls, &self.calls.all[item].loads);
        let fits = |side: usize, kind: usize| route.cache.loads[side][kind] + own[side][kind] <= calls.capacities[kind];
        best.work += 6;
        (!calls.reloads().is_empty() || (0..LOADS).all(|kind| fits(0, kind) && fits(1, kind))).then_some(())?;
        self.totals.as_ref().is_none_or(|totals| totals.has_room_for_a_stop(&route.cache.sums)).then_some(())?;
        best.work += 25;
        let longest_detour = self.longest_detour(best.price);
        let mut trial = Trial { vehicle: self, route, item, best, longest_detour, found: None };
        match self.pair_of(item) {
            Some([_, delivery]) => trial.place_shipment(delivery),
            None => trial.place_stop(),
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

    #[inline]
    fn item_of(&self, node: Node) -> Node {
        self.calls.nodes.customer(node)
    }

    #[inline]
    fn pair_of(&self, item: Node) -> Option<[Node; 2]> {
        let is_pickup = self.calls.all[item].loads_shipment? == Direction::Forward;
        self.network.routing.partner(item).map(|partner| if is_pickup { [item, partner] } else { [partner, item] })
    }

    /// A reload within the string stays.
    fn remove(&self, path: &mut Vec<Node>, string: Range<usize>, removed: &mut Vec<Node>) {
        let nodes = self.calls.nodes;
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
            let mut state = cache.forward[at];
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
