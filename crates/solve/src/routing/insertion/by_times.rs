//! Judging an insertion into a route in constant time.

use std::sync::Arc;

use base::{Cost, Load, Node, TERMINAL, Time, legs};
use model::routing::{Matrix, Routing, VehicleType, Window};

use super::segment::Segment;
use crate::routing::resources::Basic;
use crate::routing::roads::Roads;
use crate::routing::vehicle::Vehicle;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// On a route of more arcs than this, it pays to search for the first that is late enough for a window.
const LONG_ROUTE: usize = 16;

/// The share of a mean trip's cost for a mean load too much, or a mean trip's time. It is small, since weights can only raise it.
const FIRST_RATE: f64 = 1.0 / 64.0;

/// A class of vehicles with basic rules.
pub struct ByTimes {
    own: VehicleType,
    roads: Arc<Roads>,
    basic: Basic,
    /// The beginning and the end of any route.
    ends: [Segment; 2],
    leniency: Leniency,
}

/// One arc of a route, between places.
#[derive(Clone, Copy, Debug)]
struct Leg {
    from: u32,
    to: u32,
    distance: i64,
    earliest_departure: Time,
    /// The latest start of service at `to` that keeps the rest of the route on time.
    latest_arrival: Time,
}

#[derive(Debug, Default)]
pub struct Legs {
    legs: Vec<Leg>,
    load: Load,
    /// Where windows alone do not decide: for each arc, the route up to its tail and from its head on.
    segments: Vec<[Segment; 2]>,
}

/// What the search charges for a tick of load above the capacity, and for one of lateness. `None` where it allows none.
#[derive(Clone, Copy, Debug, Default)]
struct Leniency {
    overload: Option<f64>,
    lateness: Option<f64>,
}

impl Leniency {
    /// Vehicles that differ are few of a kind, and filled to the brim. The search can only get from one such plan
    /// to another through infeasible ones.
    fn of(routing: &Routing, roads: &Roads, is_timed: bool) -> Self {
        let customers = (1..=routing.customers).filter(|&node| roads.distances.get(0, node) < Matrix::MISSING);
        let total = |of: &dyn Fn(Node) -> i64| customers.clone().map(|node| of(node) as f64).sum::<f64>();
        let cost = total(&|node| routing.fleet.types[0].leg_cost(roads.distances.get(0, node)).0).max(1.0);
        let rate = |amount: f64| (routing.classes().len() > 1).then(|| FIRST_RATE * cost / amount.max(1.0));
        let time = total(&|node| roads.times.get(0, node) + routing.stops[node].service.0);
        Self {
            overload: rate(total(&|node| routing.stops[node].demand().0)),
            lateness: rate(time).filter(|_| is_timed),
        }
    }
}

/// Never zero, and never so large that a plan's sum could overflow.
#[inline]
fn charge(rate: f64, excess: i64) -> Cost {
    Cost(((rate * excess as f64) as i64).min(1 << 48) + 1)
}

/// The first arc from `start` on whose detour is below `longest`. As a function of its own, the search's hottest
/// loop keeps its values in registers in wasm too.
#[inline(never)]
fn next_short_detour(
    legs: &[Leg],
    start: usize,
    (into, out_of): (&[i64], &[i64]),
    longest: i64,
) -> Option<(usize, i64)> {
    let detours = legs[start..].iter().map(|leg| into[leg.from as usize] + out_of[leg.to as usize] - leg.distance);
    (start..).zip(detours).find(|&(_, detour)| detour < longest)
}

impl ByTimes {
    pub fn new(vehicle: &Arc<Vehicle>) -> Self {
        let (basic, calls) = (Basic::new(vehicle), &vehicle.calls);
        let (day, ends) = (calls.day, basic.ends);
        Self {
            own: vehicle.own.clone(),
            roads: Arc::clone(&calls.roads),
            ends: [
                Segment::visit(Window { latest: ends.latest.min(day.latest), ..day }, basic.nodes[TERMINAL].service),
                Segment::visit(Window { earliest: ends.earliest.max(day.earliest), ..day }, Time::ZERO),
            ],
            leniency: Leniency::of(&vehicle.routing, &calls.roads, calls.is_timed),
            basic,
        }
    }

    #[inline]
    fn places(&self, tail: Node, head: Node) -> (usize, usize) {
        (self.basic.nodes[tail].places[0] as usize, self.basic.nodes[head].places[1] as usize)
    }
    /// `None` if the load is not allowed.
    #[inline]
    fn overload(&self, load: Load) -> Option<Cost> {
        match (load - self.own.capacity()).0 {
            ..=0 => Some(Cost::ZERO),
            excess if excess > self.own.capacity().0 / 2 => None,
            excess => Some(charge(self.leniency.overload?, excess)),
        }
    }

    /// `None` if a route with this timing is not allowed.
    #[inline]
    fn lateness(&self, route: &Segment) -> Option<Cost> {
        let above = |time: Time, limit: Option<Time>| limit.map_or(Time::ZERO, |limit| (time - limit).max(Time::ZERO));
        match (route.time_warp + above(route.duration, self.own.max_duration) + above(route.busy, self.own.max_work)).0
        {
            ..=0 => Some(Cost::ZERO),
            excess if excess >= Matrix::MISSING / 2 => None,
            excess => Some(charge(self.leniency.lateness?, excess)),
        }
    }

    #[inline]
    fn uses_segments(&self) -> bool {
        self.basic.duration.is_some() || self.leniency.lateness.is_some()
    }

    #[inline]
    fn segment(&self, item: Node) -> Segment {
        Segment::visit(self.basic.nodes[item].window, self.basic.nodes[item].service)
    }

    fn time_by_segments(&self, items: &[Node], cache: &mut Legs) -> Option<Cost> {
        let travel = |leg: &Leg| self.basic.times.get(leg.from as usize, leg.to as usize);
        let [mut before, mut after] = self.ends;
        cache.segments.push([before, after]);
        for (leg, &item) in cache.legs.iter().zip(items) {
            before = before.then(travel(leg), &self.segment(item));
            cache.segments.push([before, after]);
        }
        for (at, &item) in items.iter().enumerate().rev() {
            after = self.segment(item).then(travel(&cache.legs[at + 1]), &after);
            cache.segments[at][1] = after;
        }
        self.lateness(&self.ends[0].then(travel(&cache.legs[0]), &after))
    }

    fn note_latest_arrivals(&self, items: &[Node], legs: &mut [Leg]) {
        let mut latest = self.basic.nodes[TERMINAL].window.latest;
        for (leg, &tail) in legs[1..].iter_mut().zip(items).rev() {
            leg.latest_arrival = leg.latest_arrival.min(latest);
            latest = leg.latest_arrival
                - self.basic.times.get(leg.from as usize, leg.to as usize)
                - self.basic.nodes[tail].service;
        }
        legs[0].latest_arrival = legs[0].latest_arrival.min(latest);
    }
}

impl Insertion for ByTimes {
    type Cache = Legs;
    type Placement = usize;

    fn evaluate(&self, items: &[Node], cache: &mut Legs) -> Option<Evaluation> {
        cache.legs.clear();
        cache.segments.clear();
        cache.load = items.iter().map(|&item| self.basic.demands[item]).sum();
        let load = self.overload(cache.load)?;
        let (mut start, mut cost) = (self.basic.nodes[TERMINAL].window.earliest, self.own.fixed_cost);
        let may_be_late = self.leniency.lateness.is_some();
        for (tail, head) in legs(items) {
            let ((from, to), window) = (self.places(tail, head), self.basic.nodes[head].window);
            let (distance, earliest_departure) =
                (self.roads.distances.get(from, to), start + self.basic.nodes[tail].service);
            start = if may_be_late {
                window.earliest
            } else {
                window.earliest.max(earliest_departure + self.basic.times.get(from, to))
            };
            if start > window.latest || distance >= Matrix::MISSING {
                return None;
            }
            let (from, to) = (from as u32, to as u32);
            cache.legs.push(Leg { from, to, distance, earliest_departure, latest_arrival: window.latest });
            cost += self.own.leg_cost(distance);
        }
        if !may_be_late {
            self.note_latest_arrivals(items, &mut cache.legs);
        }
        let time = if self.uses_segments() { self.time_by_segments(items, cache)? } else { Cost::ZERO };
        Some(Evaluation { cost, violation: Violation { load, time }, overhead: 0 })
    }

    #[inline]
    fn cheapest_insertion(&self, route: &Route<Legs>, item: Node, best: &mut BestInsertion) -> Option<usize> {
        best.work += 4;
        let (stop, legs, before) = (&self.basic.nodes[item], &route.cache.legs, route.evaluation.violation);
        let load = self.overload(route.cache.load + self.basic.demands[item])? - before.load;
        let (surcharge, rate) = (best.penalties.price(Violation { load, ..Violation::NONE }), self.own.distance_cost);
        if surcharge > best.price.max(Cost::ZERO)
            || (best.penalties.are_strict && load > Cost::ZERO)
            || stop.window.earliest > stop.window.latest
        {
            return None;
        }
        let longest_detour = |price: Cost| {
            let left = (price - surcharge).0;
            if rate == 1.0 { left } else { (left as f64 / rate) as i64 }.min(Matrix::MISSING / 2)
        };
        let positions = if legs.len() > LONG_ROUTE && self.leniency.lateness.is_none() {
            best.work += 30;
            let first = legs.partition_point(|leg| leg.latest_arrival < stop.window.earliest + stop.service);
            first..first + legs[first..].partition_point(|leg| leg.earliest_departure <= stop.window.latest)
        } else {
            0..legs.len()
        };
        let (into, out_of) = (self.roads.distances_into.row(item), self.roads.distances.row(item));
        let (mut found, mut longest) = (None, longest_detour(best.price));
        best.work += 8 + 2 * positions.len();
        let (mut next, legs) = (positions.start, &legs[..positions.end]);
        while let Some((position, detour)) = next_short_detour(legs, next, (into, out_of), longest) {
            let (from, to, leg) = (legs[position].from as usize, legs[position].to as usize, &legs[position]);
            next = position + 1;
            let (there, onward) = (self.basic.times.get(from, item), self.basic.times.get(item, to));
            let lateness = if self.uses_segments() {
                best.work += 10;
                let [head, tail] = &route.cache.segments[position];
                let time = self.lateness(&head.then(there, &self.segment(item)).then(onward, tail));
                let added = time.map(|time| Violation { time: time - before.time, ..Violation::NONE });
                added.filter(|&it| best.penalties.allow(it)).map(|it| best.penalties.price(it))
            } else {
                let start = stop.window.earliest.max(leg.earliest_departure + there);
                (start <= stop.window.latest && start + stop.service + onward <= leg.latest_arrival)
                    .then_some(Cost::ZERO)
            };
            if lateness.is_some_and(|lateness| best.improve(surcharge + lateness + self.own.leg_cost(detour))) {
                (found, longest) = (Some(position), longest_detour(best.price));
            }
        }
        found
    }

    fn insert(&self, items: &mut Vec<Node>, item: Node, position: usize) {
        items.insert(position, item);
    }

    fn fixed_cost(&self) -> Cost {
        self.own.fixed_cost
    }
}
