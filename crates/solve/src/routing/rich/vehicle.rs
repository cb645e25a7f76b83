//! One class of vehicles as a network.

use std::sync::Arc;
use std::sync::OnceLock;

use base::{Cost, Node, TERMINAL, Time};
use branch_and_price::Subproblem;
use labeling::{Direction, Graph, Labeler, Relaxation};
use model::routing::{Collections, Loads, Matrix, Pin, Routing, VehicleType};

use super::calls::{Call, LOADS};
use super::rules::Rules;
use crate::routing::roads::Roads;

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

/// What the search tells a hopeless detour by: distances, or else times.
pub struct Lengths {
    pub out_of: Arc<Matrix>,
    pub into: Arc<Matrix>,
    /// What a tick of them costs.
    pub rate: f64,
}

impl Lengths {
    fn of(vehicle: &VehicleType, roads: &Roads) -> Self {
        let (out_of, into, rate) = match vehicle.distance_cost {
            0.0 => (&roads.times, roads.times_into(), vehicle.wage.driving_rate),
            rate => (&roads.distances, &roads.distances_into, rate),
        };
        Self { out_of: Arc::clone(out_of), into: Arc::clone(into), rate }
    }
}

pub struct Vehicle {
    pub(super) lengths: Lengths,
    pub(super) routing: Arc<Routing>,
    pub(super) own: VehicleType,
    count: Option<usize>,
    /// What a tick of travel and service costs on the arcs.
    rate: f64,
    /// Whether its paths are single trips, or may hold several.
    has_trips: bool,
    pub(super) rules: Rules,
    /// By customer, after the terminal.
    orders: Vec<Order>,
    quickest: Arc<OnceLock<Option<Matrix>>>,
}

/// One for each class. `shares` adds, by type of vehicle, to what a tick of travel and service costs.
pub fn vehicles(routing: &Arc<Routing>, roads: &Arc<Roads>, shares: &[f64]) -> Vec<Arc<Vehicle>> {
    let quickest = Arc::default();
    let vehicle = |(class, members): (usize, &Vec<usize>)| Vehicle {
        lengths: Lengths::of(&routing.fleet.types[members[0]], roads),
        routing: Arc::clone(routing),
        own: routing.fleet.types[members[0]].clone(),
        count: routing.fleet.count(members.iter().copied()),
        rate: routing.fleet.types[members[0]].wage.rate
            + members.iter().filter_map(|&it| shares.get(it).copied()).reduce(f64::min).unwrap_or_default(),
        has_trips: routing.fleet.has_reloads() || !shares.is_empty(),
        rules: Rules::new(routing, roads, class),
        orders: (0..=routing.customers).map(|node| order(routing, members[0], node)).collect(),
        quickest: Arc::clone(&quickest),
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
    Order { kind: if stop.collects() && stop.demands() == Loads::ZERO { BACKHAUL } else { OTHER }, before, after }
}

impl Vehicle {
    pub fn subproblem(self: &Arc<Self>) -> Subproblem {
        let labeling = Arc::new(Labeler::new(self.rules.listing_shipments(&self.routing, &self.quickest)));
        Subproblem { graph: Arc::clone(self) as Arc<dyn Graph>, labeling, most_paths: self.count }
    }

    /// Of a customer's window.
    pub fn width(&self, customer: Node) -> i64 {
        let opening = &self.rules.calls[customer].openings[0];
        if self.rules.day.is_some() { opening.latest - opening.earliest } else { 0 }
    }

    /// The cost of the driving on an arc, and its travel and service; `None` if the order of stops or the roads forbid it.
    #[inline(always)]
    pub(super) fn arc(&self, tail: Node, head: Node) -> Option<(Cost, i64)> {
        let ((from, _), (to, reload)) = (self.rules.calls_at(tail, false)?, self.rules.calls_at(head, true)?);
        let [first, second] = [tail, head].map(|node| self.orders[self.rules.nodes.customer(node)]);
        let (next, previous) =
            if reload.is_some() { (neighbour::RELOAD, neighbour::RELOAD) } else { (second.kind, first.kind) };
        (first.after & next != 0 && second.before & previous != 0).then_some(())?;
        let leg = |from: &Call, to: &Call| {
            let roads = &self.rules.roads;
            let (distance, time) = (roads.distances.get(from.place, to.place), roads.times.get(from.place, to.place));
            (distance < Matrix::MISSING)
                .then(|| (self.own.leg_cost(distance) + self.own.wage.of_leg(Time(time)), from.service + time))
        };
        let Some(depot) = reload else { return leg(from, to) };
        let (there, onward) = (leg(from, depot)?, leg(depot, to)?);
        Some((there.0 + onward.0, there.1 + onward.1))
    }

    /// The same with the wage for that time, and without the fixed cost.
    #[inline(always)]
    pub(super) fn paid_arc(&self, tail: Node, head: Node) -> Option<Cost> {
        self.arc(tail, head).map(|(cost, busy)| cost + Cost((self.rate * busy as f64) as i64))
    }
}

impl Graph for Vehicle {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let (rules, (_, busy)) = (&self.rules, self.arc(tail, head)?);
        let ((from, _), (to, reload)) = (rules.calls_at(tail, false)?, rules.calls_at(head, true)?);
        let fit = |side: usize, kind: usize| from.loads[side][kind] + to.loads[side][kind] <= rules.capacities[kind];
        let is_backward_shipment =
            to.loads_shipment == Some(Direction::Forward) && self.routing.partner(to.place) == Some(from.place);
        let usable = self.count != Some(0)
            && (from.is_depot || to.is_depot || from.place != to.place)
            && !is_backward_shipment
            && (rules.day.is_none() || from.openings[0].earliest + busy <= to.openings[0].latest)
            && (reload.is_some() || (0..LOADS).all(|kind| fit(0, kind) && fit(1, kind)));
        let fixed_cost = if tail == TERMINAL { self.own.fixed_cost } else { Cost::ZERO };
        Some(self.paid_arc(tail, head)? + fixed_cost).filter(|_| usable)
    }

    /// A vehicle reloads because its load binds, so that must stay.
    fn loosest_relaxation(&self) -> Relaxation {
        if self.has_trips && self.rules.most_handled.is_none() { Relaxation::Extra } else { Relaxation::Full }
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let calls = self.rules.calls_at(tail, false).zip(self.rules.calls_at(head, true));
        let Some(((_, busy), ((from, _), (to, _)))) = self.arc(tail, head).zip(calls) else { return [0.0; 3] };
        let waiting = to.openings[0].earliest - from.openings[0].latest - busy;
        [busy, to.loads[0][0] + to.loads[1][0], waiting.max(0)].map(|ticks| ticks as f64)
    }
}
