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
    is_timed: bool,
    /// The capacity, with any overload that is allowed.
    most_load: Load,
    /// The distance that one tick of cost pays for; `None` where that is one tick.
    distance_for_a_cost: Option<f64>,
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
        let (day, ends, capacity) = (calls.day, basic.ends, vehicle.own.capacity());
        let leniency = Leniency::of(&vehicle.routing, &calls.roads, calls.is_timed);
        Self {
            own: vehicle.own.clone(),
            roads: Arc::clone(&calls.roads),
            ends: [
                Segment::visit(Window { latest: ends.latest.min(day.latest), ..day }, basic.nodes[TERMINAL].service),
                Segment::visit(Window { earliest: ends.earliest.max(day.earliest), ..day }, Time::ZERO),
            ],
            leniency,
            distance_for_a_cost: Some(1.0 / vehicle.own.distance_cost).filter(|&distance| distance != 1.0),
            most_load: capacity + Load(leniency.overload.map_or(0, |_| capacity.0 / 2)),
            is_timed: calls.is_timed,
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
            _ if load > self.most_load => None,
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
        let travel = |leg: &Leg| self.travel(leg);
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

    /// The arc between two nodes, without its times.
    #[inline]
    fn leg(&self, tail: Node, head: Node) -> Leg {
        let (from, to) = self.places(tail, head);
        let (distance, latest_arrival) = (self.roads.distances.get(from, to), self.basic.nodes[head].window.latest);
        Leg { from: from as u32, to: to as u32, distance, earliest_departure: Time::ZERO, latest_arrival }
    }

    #[inline]
    fn travel(&self, leg: &Leg) -> Time {
        self.basic.times.get(leg.from as usize, leg.to as usize)
    }

    /// When the vehicle can leave the `item` that it reaches by `leg`.
    #[inline]
    fn departure(&self, leg: &Leg, item: Node) -> Time {
        let stop = &self.basic.nodes[item];
        stop.window.earliest.max(leg.earliest_departure + self.travel(leg)) + stop.service
    }

    /// When service must start at the `item` that the vehicle leaves by `leg`.
    #[inline]
    fn latest_start(&self, item: Node, leg: &Leg) -> Time {
        let stop = &self.basic.nodes[item];
        stop.window.latest.min(leg.latest_arrival - self.travel(leg) - stop.service)
    }

    /// Gives all legs their times. `None` if the vehicle comes too late somewhere.
    fn time_by_windows(&self, items: &[Node], legs: &mut [Leg]) -> Option<()> {
        let terminal = &self.basic.nodes[TERMINAL];
        legs[0].earliest_departure = terminal.window.earliest + terminal.service;
        for (at, &item) in items.iter().enumerate() {
            legs[at + 1].earliest_departure = self.departure(&legs[at], item);
            (legs[at + 1].earliest_departure - self.basic.nodes[item].service <= legs[at].latest_arrival)
                .then_some(())?;
        }
        let last = &legs[items.len()];
        (terminal.window.earliest.max(last.earliest_departure + self.travel(last)) <= last.latest_arrival)
            .then_some(())?;
        for (at, &item) in items.iter().enumerate().rev() {
            legs[at].latest_arrival = self.latest_start(item, &legs[at + 1]);
        }
        Some(())
    }

    /// The same after an insertion at `position`, as far as times change in either direction. Returns how many legs that are.
    fn retime_around(&self, position: usize, items: &[Node], legs: &mut [Leg]) -> usize {
        let mut changed = 0;
        for (at, &item) in items.iter().enumerate().skip(position) {
            let departure = self.departure(&legs[at], item);
            if std::mem::replace(&mut legs[at + 1].earliest_departure, departure) == departure && at > position {
                break;
            }
            changed += 1;
        }
        for (at, &item) in items[..=position].iter().enumerate().rev() {
            let latest = self.latest_start(item, &legs[at + 1]);
            if std::mem::replace(&mut legs[at].latest_arrival, latest) == latest && at < position {
                break;
            }
            changed += 1;
        }
        changed
    }
}

impl Insertion for ByTimes {
    type Cache = Legs;
    type Placement = usize;

    fn work_per_node(&self) -> usize {
        if self.is_timed { 6 } else { 4 }
    }

    fn evaluate(&self, items: &[Node], cache: &mut Legs) -> Option<Evaluation> {
        cache.legs.clear();
        cache.segments.clear();
        cache.load = items.iter().map(|&item| self.basic.demands[item]).sum();
        let load = self.overload(cache.load)?;
        let mut cost = self.own.fixed_cost;
        for (tail, head) in legs(items) {
            let leg = self.leg(tail, head);
            if leg.distance >= Matrix::MISSING || self.basic.nodes[head].window.earliest > leg.latest_arrival {
                return None;
            }
            cost += self.own.leg_cost(leg.distance);
            cache.legs.push(leg);
        }
        if self.is_timed && self.leniency.lateness.is_none() {
            self.time_by_windows(items, &mut cache.legs)?;
        }
        let time = if self.uses_segments() { self.time_by_segments(items, cache)? } else { Cost::ZERO };
        Some(Evaluation { cost, violation: Violation { load, time }, overhead: 0 })
    }

    #[inline]
    fn may_have_room(&self, route: &Route<Legs>, item: Node) -> bool {
        route.cache.load + self.basic.demands[item] <= self.most_load
    }

    #[inline]
    fn cheapest_insertion(&self, route: &Route<Legs>, item: Node, best: &mut BestInsertion) -> Option<usize> {
        best.work += 4;
        let (stop, legs, before) = (&self.basic.nodes[item], &route.cache.legs, route.evaluation.violation);
        let load = self.overload(route.cache.load + self.basic.demands[item])? - before.load;
        let surcharge = best.penalties.price(Violation { load, ..Violation::NONE });
        if surcharge > best.price.max(Cost::ZERO)
            || (best.penalties.are_strict && load > Cost::ZERO)
            || stop.window.earliest > stop.window.latest
        {
            return None;
        }
        let longest_detour = |price: Cost| {
            let left = (price - surcharge).0;
            self.distance_for_a_cost.map_or(left, |distance| (left as f64 * distance) as i64).min(Matrix::MISSING / 2)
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

    #[inline]
    fn can_splice(&self) -> bool {
        !self.uses_segments()
    }

    fn splice(&self, route: &mut Route<Legs>, source: Option<&Legs>, (item, position): (Node, usize)) -> usize {
        let Route { items, cache, evaluation, .. } = route;
        if let Some(source) = source {
            cache.legs.clone_from(&source.legs);
            cache.load = source.load;
        }
        let neighbour = |at: usize| items.get(at).copied().unwrap_or(TERMINAL);
        let old = cache.legs[position];
        let there =
            Leg { earliest_departure: old.earliest_departure, ..self.leg(neighbour(position.wrapping_sub(1)), item) };
        let onward = Leg { latest_arrival: old.latest_arrival, ..self.leg(item, neighbour(position)) };
        items.insert(position, item);
        cache.legs[position] = onward;
        cache.legs.insert(position, there);
        cache.load += self.basic.demands[item];
        evaluation.cost +=
            self.own.leg_cost(there.distance) + self.own.leg_cost(onward.distance) - self.own.leg_cost(old.distance);
        evaluation.violation.load = self.overload(cache.load).expect("`cheapest_insertion` has allowed the load");
        let retimed = if self.is_timed { self.retime_around(position, items, &mut cache.legs) } else { 0 };
        50 + items.len() / 2 + 4 * retimed
    }

    fn fixed_cost(&self) -> Cost {
        self.own.fixed_cost
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::routing::vehicle::vehicles;

    #[test]
    fn a_spliced_route_is_the_same_as_one_that_is_judged_afresh() {
        let mut spliced = 0;
        for seed in 0..300 {
            let (instance, mut random) = (brute_force::routing(seed, 8), fastrand::Rng::with_seed(seed));
            let model::Model::Routing(routing) = &instance.model else { panic!() };
            let (rules, mut route) = (ByTimes::new(&vehicles(routing, &[])[0]), Route::<Legs>::default());
            for item in (1..=routing.customers).filter(|_| rules.can_splice()) {
                let (position, mut items, mut fresh) =
                    (random.usize(..=route.items.len()), route.items.clone(), Legs::default());
                items.insert(position, item);
                let Some(evaluation) = rules.evaluate(&items, &mut fresh) else { continue };
                if route.items.is_empty() {
                    (route.items, route.cache, route.evaluation) = (items, fresh, evaluation);
                    continue;
                }
                rules.splice(&mut route, None, (item, position));
                let expected = format!("{:?}", (items, fresh, evaluation));
                assert_eq!(format!("{:?}", (&route.items, &route.cache, route.evaluation)), expected, "seed {seed}");
                spliced += 1;
            }
        }
        assert!(spliced > 100, "{spliced}");
    }
}
