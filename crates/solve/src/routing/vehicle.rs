//! One class of vehicles as a network. The rules that one arc decides are here, and the others in its resources.

use std::sync::Arc;

use base::{Cost, Node, TERMINAL, Time};
use labeling::{Direction, Graph, Relaxation};
use model::routing::{Collections, Loads, Pin, RouteLimits, Routing, VehicleType};

use super::calls::{Call, Calls, LOADS};
use super::relaxed::{Charges, as_labels_pay};
use super::roads::Roads;

/// The kinds of neighbour that a stop may have on a route, as bits.
mod neighbour {
    pub const TERMINAL: u8 = 1;
    pub const RELOAD: u8 = 2;
    /// A stop that only collects, and any other.
    pub const BACKHAUL: u8 = 4;
    pub const OTHER: u8 = 8;
    pub const ANY: u8 = 15;
}

/// What a node is to its neighbours, and what it allows before and after it.
#[derive(Clone, Copy)]
struct Order {
    kind: u8,
    before: u8,
    after: u8,
}

pub struct Vehicle {
    pub routing: Arc<Routing>,
    /// Its place among [`Routing::classes`].
    pub class: usize,
    /// Its first member in the fleet, and that one's rules with the pay as labels take it.
    pub member: usize,
    pub own: VehicleType,
    pub count: Option<usize>,
    pub calls: Calls,
    /// Whether one window and one load for each stop say all, beside any limits.
    pub has_basic_resources: bool,
    /// What a tick of travel and service costs on the arcs.
    rate: f64,
    /// Whether its paths are single trips, or may hold several.
    has_trips: bool,
    /// By customer, after the terminal.
    orders: Vec<Order>,
    /// `None` where a leg costs just its distance and its time.
    charges: Option<Charges>,
}

/// One for each class. `shares` adds, by type of vehicle, to what a tick of travel and service costs.
pub fn vehicles(routing: &Arc<Routing>, shares: &[f64]) -> Vec<Arc<Vehicle>> {
    let mut known: Vec<(&VehicleType, Arc<Roads>)> = Vec::new();
    let has_basic_nodes = routing.has_basic_stops() && !routing.fleet.has_reloads();
    let vehicle = |(class, members): (usize, &Vec<usize>)| {
        let given = &routing.fleet.types[members[0]];
        let shared = known.iter().find(|it| Roads::are_shared_by(it.0, given)).map(|it| Arc::clone(&it.1));
        let (roads, own) = (shared.unwrap_or_else(|| Arc::new(Roads::new(routing, given))), as_labels_pay(given));
        known.push((given, Arc::clone(&roads)));
        let share = members.iter().filter_map(|&it| shares.get(it).copied()).reduce(f64::min).unwrap_or_default();
        Vehicle {
            routing: Arc::clone(routing),
            class,
            member: members[0],
            charges: Charges::of(routing, members[0]),
            count: routing.fleet.count(members.iter().copied()),
            calls: Calls::new(routing, &roads, class),
            has_basic_resources: has_basic_nodes
                && VehicleType { limits: RouteLimits::default(), ..given.clone() }.is_basic(),
            rate: own.wage.rate + share,
            has_trips: routing.fleet.has_reloads() || !shares.is_empty(),
            orders: (0..=routing.customers).map(|node| order(routing, members[0], node)).collect(),
            own,
        }
    };
    routing.classes().iter().enumerate().map(vehicle).map(Arc::new).collect()
}

fn order(routing: &Routing, vehicle: usize, node: Node) -> Order {
    use neighbour::{ANY, BACKHAUL, OTHER, TERMINAL};
    if node == base::TERMINAL {
        return Order { kind: TERMINAL, before: BACKHAUL | OTHER, after: BACKHAUL | OTHER };
    }
    let (stop, collections) = (&routing.stops[node], routing.fleet.collections);
    let only = |holds: bool, kinds: u8| if holds { kinds } else { ANY };
    let is_pickup = stop.shipment.as_ref().map(|shipment| shipment.is_pickup);
    let follows_delivery = stop.collects() && collections == Collections::BackhaulsAfterDelivery;
    let before = only(!stop.admits(vehicle), 0)
        & only(stop.pin == Some(Pin::First), TERMINAL)
        & only(is_pickup == Some(false) || follows_delivery, BACKHAUL | OTHER);
    let after = only(!stop.admits(vehicle), 0)
        & only(stop.pin == Some(Pin::Last), TERMINAL)
        & only(is_pickup == Some(true), BACKHAUL | OTHER)
        & only(stop.collects() && collections != Collections::Anywhere, ANY & !OTHER);
    Order { kind: if stop.collects() && stop.demands == Loads::ZERO { BACKHAUL } else { OTHER }, before, after }
}

impl Vehicle {
    /// Of a customer's window.
    pub fn width(&self, customer: Node) -> i64 {
        let opening = &self.calls.all[customer].openings[0];
        if self.calls.is_timed { opening.latest - opening.earliest } else { 0 }
    }

    /// The cost of the driving on an arc, and its travel and service; `None` if the order of stops or the roads forbid it.
    #[inline(always)]
    pub fn arc(&self, tail: Node, head: Node) -> Option<(Cost, i64)> {
        let ((from, _), (to, reload)) = (self.calls.at(tail, false)?, self.calls.at(head, true)?);
        let [first, second] = [tail, head].map(|node| self.orders[self.calls.nodes.customer(node)]);
        let (next, previous) =
            if reload.is_some() { (neighbour::RELOAD, neighbour::RELOAD) } else { (second.kind, first.kind) };
        (first.after & next != 0 && second.before & previous != 0).then_some(())?;
        let change = match &self.charges {
            Some(_) => self.routing.cost_of_following(self.calls.nodes.customer(tail), self.calls.nodes.customer(head)),
            None => Cost::ZERO,
        };
        let Some(depot) = reload else { return self.leg(from, to).map(|(cost, busy)| (cost + change, busy)) };
        let (there, onward) = (self.leg(from, depot)?, self.leg(depot, to)?);
        Some((there.0 + onward.0 + change, there.1 + onward.1))
    }

    #[inline(always)]
    fn leg(&self, from: &Call, to: &Call) -> Option<(Cost, i64)> {
        let leg = Some(self.calls.leg(from, to)).filter(|leg| leg.exists())?;
        let cost = match &self.charges {
            Some(charges) => charges.of_leg(&self.routing, &self.own, from.place, to.place),
            None => self.own.leg_cost(leg.distance) + self.own.wage.of_leg(Time(leg.time)),
        };
        Some((cost, from.service + leg.time))
    }

    /// The same for one leg, between two of its [`Calls`].
    pub fn between_calls(&self, from: usize, to: usize) -> Option<(Cost, i64)> {
        let (calls, end) = (&self.calls.all, self.calls.end);
        (from != to && from != end && to != TERMINAL && !(calls[from].is_depot && calls[to].is_depot)).then_some(())?;
        let allowed = match (from > end, to > end) {
            (true, _) => self.orders[to].before,
            (_, true) => self.orders[from].after,
            _ => return self.arc(from, if to == end { TERMINAL } else { to }),
        };
        self.leg(&calls[from], &calls[to]).filter(|_| allowed & neighbour::RELOAD != 0)
    }

    /// By the ties between stops, and by what is done.
    fn may_follow(&self, tail: Node, head: Node) -> bool {
        let routing = &self.routing;
        (tail == TERMINAL || head == TERMINAL || !routing.may_not_precede(tail, head))
            && (routing.done_at(head).is_none() || routing.links(head).previous == tail)
            && [TERMINAL, head].contains(&routing.links(tail).next_done)
    }

    /// An arc's cost with the wage for its time, and without the fixed cost.
    #[inline(always)]
    pub fn paid_arc(&self, tail: Node, head: Node) -> Option<Cost> {
        self.arc(tail, head).map(|arc| self.with_wage(arc))
    }

    #[inline(always)]
    pub fn with_wage(&self, (cost, busy): (Cost, i64)) -> Cost {
        cost + Cost((self.rate * busy as f64) as i64)
    }
}

impl Graph for Vehicle {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let (calls, (driving, busy)) = (&self.calls, self.arc(tail, head)?);
        let ((from, _), (to, reload)) = (calls.at(tail, false)?, calls.at(head, true)?);
        let fit = |side: usize, kind: usize| from.loads[side][kind] + to.loads[side][kind] <= calls.capacities[kind];
        let is_backward_shipment =
            to.loads_shipment == Some(Direction::Forward) && self.routing.partner(to.place) == Some(from.place);
        let usable = self.count != Some(0)
            && (from.is_depot || to.is_depot || from.place != to.place)
            && !is_backward_shipment
            && (!calls.is_relaxed || self.may_follow(calls.nodes.customer(tail), calls.nodes.customer(head)))
            && (!calls.is_timed || from.openings[0].earliest + busy <= to.openings[0].latest)
            && (reload.is_some() || (0..LOADS).all(|kind| fit(0, kind) && fit(1, kind)))
            && !(self.has_basic_resources && calls.roads.is_out_of_turn(tail, head));
        let fixed_cost = if tail == TERMINAL { self.own.fixed_cost } else { Cost::ZERO };
        usable.then(|| self.with_wage((driving, busy)) + fixed_cost)
    }

    fn is_symmetric(&self) -> bool {
        let is_untimed = self.has_basic_resources && self.own.is_basic() && !self.has_trips && !self.calls.is_timed;
        is_untimed && self.own.end == Some(self.own.start) && self.calls.roads.is_symmetric()
    }

    /// A vehicle reloads because its load binds, so that must stay.
    fn loosest_relaxation(&self) -> Relaxation {
        if self.has_trips && self.calls.most_handled.is_none() { Relaxation::Extra } else { Relaxation::Full }
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let calls = self.calls.at(tail, false).zip(self.calls.at(head, true));
        let Some(((_, busy), ((from, _), (to, _)))) = self.arc(tail, head).zip(calls) else { return [0.0; 3] };
        let stop = &self.routing.stops[self.calls.nodes.customer(head)];
        let waiting = (to.openings[0].earliest - from.openings[0].latest - busy).max(0);
        let [busy, waiting] = [busy, waiting].map(|time| if self.calls.is_timed { time } else { 0 });
        [busy, (stop.demand() + stop.pickups.first()).0, waiting].map(|ticks| ticks as f64)
    }
}
