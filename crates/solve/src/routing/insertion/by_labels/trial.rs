//! Trying one item in each arc of a route.

use std::ops::Range;

use base::{Cost, Node, TERMINAL};

use super::labels::Gap;
use super::{ByLabels, EXTENSION, Labels, Placement};
use crate::routing::calls::LOADS;
use crate::routing::resources::State;
use crate::search::{BestInsertion, Insertion, Route};

/// The search for the best placement of one item in one route.
pub(super) struct Trial<'a, 'b> {
    pub(super) vehicle: &'a ByLabels,
    pub(super) route: &'a Route<Labels>,
    pub(super) item: Node,
    /// When its service can start, from the first moment to the last.
    pub(super) window: (i64, i64),
    pub(super) best: &'a mut BestInsertion<'b>,
    pub(super) longest_detour: i64,
    pub(super) found: Option<Placement>,
    pub(super) unchecked: Vec<Unchecked>,
}

/// A placement with its price as labels see it, which includes that of its `overhead`.
pub(super) struct Unchecked {
    price: Cost,
    overhead: Cost,
    placement: Placement,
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
        let price = vehicle.price(&route.cache, joined.added + overhead, &state, placement.last)?;
        if vehicle.day.may_omit_a_rule() {
            self.unchecked.extend((price < self.best.price).then_some(Unchecked { price, overhead, placement }));
            // Where labels are nearly right, an early check narrows the search for the other arcs.
            if !vehicle.calls.is_relaxed {
                self.check();
            }
        } else if self.best.improve(price) {
            (self.found, self.longest_detour) = (Some(placement), vehicle.longest_detour(price));
        }
        Some(())
    }

    /// Has the checker time the placements that labels could not settle. The most promising comes first, which spares most others.
    pub(super) fn check(&mut self) {
        let (vehicle, route, mut path) = (self.vehicle, self.route, Vec::new());
        self.unchecked.sort_by_key(|it| it.price);
        for Unchecked { price, overhead, placement } in self.unchecked.drain(..) {
            if price >= self.best.price {
                return;
            }
            path.clone_from(&route.items);
            vehicle.insert(&mut path, self.item, placement);
            self.best.work += vehicle.timetable_work * path.len();
            if vehicle.true_cost(&path).is_some_and(|cost| self.best.improve(cost + overhead - route.evaluation.cost)) {
                (self.found, self.longest_detour) = (Some(placement), vehicle.longest_detour(self.best.price));
            }
        }
    }

    /// The reloads that may come after a stop that is inserted into an arc, or before it.
    #[inline]
    fn reloads(&self, is_at_terminal: bool) -> Range<usize> {
        0..1 + if is_at_terminal { 0 } else { self.vehicle.calls.reloads().len() }
    }

    /// The arcs that the windows of `customer` leave.
    fn arcs_in_time(&self, customer: Node) -> Range<usize> {
        let (gaps, call) = (&self.route.cache.gaps, &self.vehicle.calls.all[customer]);
        if !self.vehicle.calls.is_timed {
            return 0..gaps.len();
        }
        let first = gaps.partition_point(|gap| gap.due < call.openings[0].earliest + call.service);
        first..gaps.partition_point(|gap| gap.leaves <= call.openings[0].latest).max(first)
    }

    /// Most arcs have no time or no space for a stop, which a few sums tell.
    pub(super) fn place_stop(&mut self) {
        let (vehicle, item, arcs) = (self.vehicle, self.item, self.arcs_in_time(self.item));
        let (into, out_of) = (vehicle.lengths.into.row(item), vehicle.lengths.out_of.row(item));
        let (times_into, times_out_of) = (vehicle.times_into.row(item), vehicle.calls.roads.times.row(item));
        let call = &vehicle.calls.all[item];
        self.best.work += 3 * arcs.len();
        for (arc, gap) in arcs.clone().zip(&self.route.cache.gaps[arcs]) {
            let (from, to) = (gap.from as usize, gap.to as usize);
            // A reload seldom makes a way shorter or quicker. One branch for all tests is easier to predict than one for each.
            let is_near = into[from] + out_of[to] - gap.distance < self.longest_detour;
            if is_near & self.has_time(gap, times_into[from], call.service + times_out_of[to]) {
                self.try_arc(arc);
            }
        }
    }

    /// Whether a gap has time for the way to the stop, and for its service and the way on.
    #[inline(always)]
    fn has_time(&self, gap: &Gap, there: i64, onward: i64) -> bool {
        let (opens, closes) = self.window;
        !self.vehicle.calls.is_timed
            | (there + onward <= gap.room) & (opens + onward <= gap.due) & (gap.leaves + there <= closes)
    }

    /// With and without a reload on either side of the stop.
    #[inline(never)]
    fn try_arc(&mut self, arc: usize) {
        let (vehicle, cache, item) = (self.vehicle, &self.route.cache, self.item);
        let (gap, call, head) =
            (&cache.gaps[arc], &vehicle.calls.all[item], &vehicle.calls.all[cache.legs[arc].way.head as usize]);
        let (from, to, [earlier, later]) = (gap.from as usize, gap.to as usize, cache.loads_around(arc));
        for before in self.reloads(arc == 0) {
            for after in self.reloads(arc + 1 == cache.gaps.len()) {
                self.best.work += 8;
                let fits = |kind: usize| {
                    let earlier = if before == 0 { earlier[kind] } else { 0 };
                    let later = if after == 0 { head.loads[0][kind] + later[kind] } else { 0 };
                    earlier + call.loads[0][kind] + later <= vehicle.calls.capacities[kind]
                };
                if (0..LOADS).all(fits)
                    && vehicle.distance(from, before, item) + vehicle.distance(item, after, to) - gap.distance
                        < self.longest_detour
                    && self.has_time(
                        gap,
                        vehicle.time(from, before, item),
                        call.service + vehicle.time(item, after, to),
                    )
                {
                    let placement = Placement { first: arc, last: arc, reloads: [before, after] };
                    self.consider(
                        (self.up_to(arc), &cache.before(arc)),
                        vehicle.calls.nodes.join(item, before),
                        placement,
                    );
                }
            }
        }
    }

    pub(super) fn place_shipment(&mut self, delivery: Node) {
        let (legs, arcs) = (&self.route.cache.gaps, self.arcs_in_time(delivery));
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
        let (start, mut state) = (self.up_to(first), route.cache.before(first));
        let mut carrying = self.go(start, vehicle.calls.nodes.join(self.item, before))?;
        self.best.work += EXTENSION;
        vehicle.advance(&mut state, start.at, carrying.at)?;
        let (legs, mut reached) = (&route.cache.gaps, first);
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
