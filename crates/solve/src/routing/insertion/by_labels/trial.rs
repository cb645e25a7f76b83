//! Trying one item in each arc of a route.

use std::ops::Range;

use base::{Cost, Node, TERMINAL};

use super::{ByLabels, EXTENSION, Labels, Placement, TIMETABLE};
use crate::routing::calls::{LOADS, NEVER};
use crate::routing::resources::State;
use crate::search::{BestInsertion, Insertion, Route};

/// The search for the best placement of one item in one route.
pub(super) struct Trial<'a, 'b> {
    pub(super) vehicle: &'a ByLabels,
    pub(super) route: &'a Route<Labels>,
    pub(super) item: Node,
    pub(super) best: &'a mut BestInsertion<'b>,
    pub(super) longest_detour: i64,
    pub(super) found: Option<Placement>,
}

/// A partial route with new nodes in it.
#[derive(Clone, Copy)]
struct Changed {
    at: Node,
    /// What its arcs cost more than the old ones.
    added: Cost,
    busy: i64,
}

impl Trial<'_, '_> {
    /// The route as it is, up to the tail of an arc.
    #[inline]
    fn up_to(&self, arc: usize) -> Changed {
        Changed {
            at: arc.checked_sub(1).map_or(TERMINAL, |before| self.route.items[before]),
            added: Cost::ZERO,
            busy: 0,
        }
    }

    #[inline]
    fn go(&self, from: Changed, to: Node) -> Option<Changed> {
        let arc = self.vehicle.network.arc(from.at, to)?;
        Some(Changed { at: to, added: from.added + self.vehicle.network.with_wage(arc), busy: from.busy + arc.1 })
    }

    /// Goes on to the head of an arc of the route, in its place.
    #[inline]
    fn rejoin(&self, from: Changed, arc: usize, reload: usize) -> Option<Changed> {
        let next = self.go(from, self.head(arc, reload))?;
        let leg = &self.route.cache.legs[arc];
        Some(Changed { added: next.added - leg.cost, busy: next.busy - leg.busy, ..next })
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
        let service = |item: Node| vehicle.calls.all[item].service;
        let own = vehicle.pair_of(self.item).map_or(service(self.item), |pair| service(pair[0]) + service(pair[1]));
        let overhead = self.best.penalties.of_overhead(joined.busy - own);
        (joined.added + overhead - route.cache.surcharge < self.best.price).then_some(())?;
        if vehicle.totals.is_some() {
            self.best.work += EXTENSION;
            self.keeps_limits(placement).then_some(())?;
        }
        let mut state = *state;
        self.best.work += 2 * EXTENSION;
        vehicle.advance(&mut state, from.at, new)?;
        vehicle.advance(&mut state, new, joined.at)?;
        let mut price = vehicle.price(&route.cache, joined.added + overhead, &state, placement.last)?;
        if price < self.best.price && vehicle.day.may_omit_a_rule() {
            let mut path = route.items.clone();
            vehicle.insert(&mut path, self.item, placement);
            self.best.work += TIMETABLE * path.len();
            price = vehicle.true_cost(&path)? + overhead - route.evaluation.cost;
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
        let first =
            cache.backward.len() - cache.backward.partition_point(|state| state.time() <= call.openings[1].latest);
        first..cache.forward.partition_point(|state| state.time() <= call.openings[0].latest).max(first)
    }

    /// Most arcs have no time or no space for a stop, which a few sums tell.
    pub(super) fn place_stop(&mut self) {
        let (vehicle, legs, item) = (self.vehicle, &self.route.cache.legs[..], self.item);
        let (into, out_of, call) =
            (vehicle.lengths.into.row(item), vehicle.lengths.out_of.row(item), &vehicle.calls.all[item]);
        let (opens, closes) =
            if vehicle.calls.is_timed { (call.openings[0].earliest, call.openings[0].latest) } else { (0, NEVER) };
        self.best.work += 2 * legs.len();
        for (arc, leg) in legs.iter().enumerate().take_while(|(_, leg)| leg.leaves <= closes) {
            let (from, to) = (leg.from as usize, leg.to as usize);
            // A reload seldom makes a way shorter.
            if leg.room < call.service
                || leg.due < opens + call.service
                || into[from] + out_of[to] - leg.distance >= self.longest_detour
            {
                continue;
            }
            'ways: for before in self.reloads(arc == 0) {
                let there = vehicle.time(from, before, item);
                for after in self.reloads(arc + 1 == legs.len()) {
                    self.best.work += 8;
                    let onward = call.service + vehicle.time(item, after, to);
                    if vehicle.calls.is_timed
                        && (there + onward > leg.room || opens + onward > leg.due || leg.leaves + there > closes)
                    {
                        if before + after == 0 {
                            break 'ways;
                        }
                        continue;
                    }
                    let aboard = |side: usize, kind: usize| {
                        if [before, after][side] == 0 { leg.delivered[side][kind] } else { 0 }
                    };
                    let fits = |kind: usize| {
                        aboard(0, kind) + call.loads[0][kind] + aboard(1, kind) <= vehicle.calls.capacities[kind]
                    };
                    let detour =
                        || vehicle.distance(from, before, item) + vehicle.distance(item, after, to) - leg.distance;
                    if (0..LOADS).all(fits) && detour() < self.longest_detour {
                        let placement = Placement { first: arc, last: arc, reloads: [before, after] };
                        let new = vehicle.calls.nodes.join(item, before);
                        self.consider((self.up_to(arc), &self.route.cache.forward[arc]), new, placement);
                    }
                }
            }
        }
    }

    pub(super) fn place_shipment(&mut self, delivery: Node) {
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
