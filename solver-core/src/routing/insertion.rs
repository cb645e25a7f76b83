//! Judging an insertion into a route in constant time.

use super::instance::Routing;
use super::matrix::Matrix;
use crate::pricing::{Node, TERMINAL, legs};
use crate::quantity::{Cost, Load, Time};
use crate::search::{Appraisal, Insertion, Offer, Tour};

/// One arc of a route.
#[derive(Clone, Copy, Debug)]
struct Leg {
    from: u32,
    to: u32,
    distance: Cost,
    earliest_departure: Time,
    /// The latest start of service at `to` that keeps the rest of the route on time.
    latest_arrival: Time,
}

#[derive(Debug, Default)]
pub struct Legs {
    legs: Vec<Leg>,
    load: Load,
}

impl Routing {
    /// The cheapest insertion that `allows` accepts, given its position and the arc that it replaces.
    #[inline]
    pub(super) fn cheapest_allowed(
        &self,
        route: &Legs,
        item: Node,
        offer: &mut Offer,
        allows: impl Fn(usize, Node, Node) -> bool,
    ) -> Option<usize> {
        let stop = &self.reach[item];
        offer.work += 4;
        if route.load + stop.demand > self.fleet.capacity {
            return None;
        }
        let (into, out_of) = (self.distances_into.row(item), self.distances.row(item));
        let mut best = None;
        offer.work += 8 + 2 * route.legs.len();
        for (position, leg) in route.legs.iter().enumerate() {
            let (from, to) = (leg.from as Node, leg.to as Node);
            let detour = Cost(into[from] + out_of[to]) - leg.distance;
            if detour < offer.price && detour.0 < Matrix::MISSING / 2 {
                let start = stop.earliest.max(leg.earliest_departure + self.travel(from, item));
                let in_time =
                    start <= stop.latest && start + stop.service + self.travel(item, to) <= leg.latest_arrival;
                if in_time && allows(position, from, to) && offer.improve(detour) {
                    best = Some(position);
                }
            }
        }
        best
    }
}

impl Insertion for Routing {
    type Cache = Legs;

    fn appraise(&self, items: &[Node], cache: &mut Legs) -> Option<Appraisal> {
        cache.legs.clear();
        cache.load = Load::ZERO;
        let (mut start, mut cost) = (self.reach[TERMINAL].earliest, self.fleet.charge);
        for (from, to) in legs(items) {
            let (stop, distance) = (&self.reach[to], self.distance(from, to));
            let earliest_departure = start + self.reach[from].service;
            start = stop.earliest.max(earliest_departure + self.travel(from, to));
            if start > stop.latest || distance.0 >= Matrix::MISSING {
                return None;
            }
            cache.legs.push(Leg {
                from: from as u32,
                to: to as u32,
                distance,
                earliest_departure,
                latest_arrival: stop.latest,
            });
            cache.load += stop.demand;
            cost += distance;
        }
        let mut latest = self.reach[TERMINAL].latest;
        for leg in cache.legs.iter_mut().rev() {
            leg.latest_arrival = leg.latest_arrival.min(latest);
            latest = leg.latest_arrival
                - self.travel(leg.from as Node, leg.to as Node)
                - self.reach[leg.from as Node].service;
        }
        (cache.load <= self.fleet.capacity).then_some(Appraisal { cost, flaw: Cost::ZERO })
    }

    #[inline]
    fn cheapest_insertion(&self, tour: &Tour<Legs>, item: Node, offer: &mut Offer) -> Option<usize> {
        self.cheapest_allowed(&tour.cache, item, offer, |_, _, _| true)
    }

    fn separation(&self, a: Node, b: Node) -> i64 {
        self.distances.get(a, b).min(self.distances_into.get(a, b))
    }

    fn priorities(&self, item: Node) -> [i64; 3] {
        let stop = &self.reach[item];
        [stop.demand.0, self.distances.get(TERMINAL, item), (stop.earliest - stop.latest).0]
    }

    fn path_charge(&self) -> Cost {
        self.fleet.charge
    }
}
