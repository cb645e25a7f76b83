//! A routing instance.

use std::sync::{Arc, OnceLock};

use base::{Cost, Load, Node, SortBy, Time};

use super::fleet::{Fleet, VehicleType};
use super::matrix::Matrix;
use super::metric::Metric;
use super::ticks::UNLIMITED;
use super::windows::Windows;
use crate::error::Fault;
use crate::limits::MOST_VEHICLE_CLASSES;
use crate::notation::Notation;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stop {
    pub id: String,
    /// Empty unless the file has a name beside the id.
    pub name: String,
    pub x: f64,
    pub y: f64,
    pub demand: Load,
    pub opens: Time,
    /// The latest start of service.
    pub closes: Time,
    pub service: Time,
    /// What leaving it out costs; `None` if it must be served.
    pub prize: Option<Cost>,
    /// The types that may serve it, in order; `None` for all.
    pub vehicles: Option<Vec<usize>>,
}

impl Stop {
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }

    pub fn straight_line(&self, other: &Self) -> f64 {
        let (across, up) = (self.x - other.x, self.y - other.y);
        (across * across + up * up).sqrt()
    }

    pub fn admits(&self, vehicle: usize) -> bool {
        self.vehicles.as_ref().is_none_or(|allowed| allowed.binary_search(&vehicle).is_ok())
    }
}

/// What a [`Routing`] is made of. Whoever fills it in has checked each value by itself.
pub struct RoutingParts {
    /// The first depot, the customers, and then any further depots.
    pub stops: Vec<Stop>,
    pub further_depots: usize,
    pub fleet: Fleet,
    pub distances: Matrix,
    /// By default the distances. They lack the same arcs.
    pub times: Option<Matrix>,
    pub notation: Notation,
    pub metric: Option<Metric>,
}

impl RoutingParts {
    /// One depot, times that are the distances, and no units.
    pub fn new(stops: Vec<Stop>, fleet: Fleet, distances: Matrix) -> Self {
        Self { stops, further_depots: 0, fleet, distances, times: None, notation: Notation::default(), metric: None }
    }

    pub fn build(self) -> Result<Routing, Fault> {
        let routing = self.assemble();
        let longest_service = routing.stops.iter().map(|stop| stop.service.0).max().unwrap_or_default();
        let longest_leg = routing.times.longest().saturating_add(longest_service);
        let (longest, dearest_prize) =
            (routing.distances.longest(), routing.stops.iter().filter_map(|stop| stop.prize).max());
        let dearest = |it: &VehicleType| it.leg_cost(longest).0.max(longest).saturating_add(it.fixed_cost.0);
        let dearest_leg =
            routing.fleet.types.iter().map(dearest).chain(dearest_prize.map(|it| it.0)).max().unwrap_or_default();
        let whole_plan = longest_leg.max(dearest_leg).saturating_mul(2 * routing.stops.len() as i64);
        let left_out = routing.shortfall_penalty().0.saturating_mul(routing.stops.len() as i64);
        if whole_plan >= UNLIMITED || left_out >= 16 * UNLIMITED {
            return Err(Fault::general("the distances, times or costs are too large to add up; use a larger unit"));
        }
        if routing.classes.len() > MOST_VEHICLE_CLASSES {
            return Err(Fault::general(format!(
                "the fleet has more kinds of vehicle than the limit of {MOST_VEHICLE_CLASSES}"
            )));
        }
        Ok(routing)
    }

    fn assemble(self) -> Routing {
        let Self { stops, further_depots, fleet, distances, times, notation, metric } = self;
        let (distances, customers) = (Arc::new(distances), stops.len() - 1 - further_depots);
        let times = times.map_or_else(|| Arc::clone(&distances), Arc::new);
        let classes = find_classes(&fleet, &stops);
        Routing { stops, customers, fleet, notation, metric, distances, times, classes, windows: OnceLock::new() }
    }
}

/// It stops at one class more than is allowed.
fn find_classes(fleet: &Fleet, stops: &[Stop]) -> Vec<Vec<usize>> {
    let restricted: Vec<&Stop> = stops.iter().filter(|stop| stop.vehicles.is_some()).collect();
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for (vehicle, own) in fleet.types.iter().enumerate() {
        let is_alike = |class: &&mut Vec<usize>| {
            own.is_like(&fleet.types[class[0]])
                && restricted.iter().all(|stop| stop.admits(vehicle) == stop.admits(class[0]))
        };
        match classes.iter_mut().find(is_alike) {
            Some(class) => class.push(vehicle),
            None => classes.push(vec![vehicle]),
        }
        if classes.len() > MOST_VEHICLE_CLASSES {
            break;
        }
    }
    classes
}

#[derive(Debug)]
pub struct Routing {
    /// The first depot, the customers, and then any further depots. A customer's place is its node.
    pub stops: Vec<Stop>,
    pub customers: usize,
    pub fleet: Fleet,
    pub notation: Notation,
    pub metric: Option<Metric>,
    pub distances: Arc<Matrix>,
    pub times: Arc<Matrix>,
    classes: Vec<Vec<usize>>,
    pub(super) windows: OnceLock<Vec<Arc<Windows>>>,
}

impl Routing {
    /// The types that are interchangeable, in groups.
    pub fn classes(&self) -> &[Vec<usize>] {
        &self.classes
    }

    /// A depot's place among the stops.
    pub fn depot(&self, depot: usize) -> usize {
        if depot == 0 { 0 } else { self.customers + depot }
    }

    pub fn further_depots(&self) -> usize {
        self.stops.len() - 1 - self.customers
    }

    pub fn is_optional(&self, customer: Node) -> bool {
        self.fleet.serves_most || self.stops[customer].prize.is_some()
    }

    /// The parts of the same instance with only some of its customers.
    pub fn parts(&self, customers: &[Node]) -> RoutingParts {
        let places: Vec<usize> =
            [0].iter().chain(customers).copied().chain(self.customers + 1..self.stops.len()).collect();
        let part = |matrix: &Matrix| Matrix::from_fn(places.len(), |from, to| matrix.get(places[from], places[to]));
        RoutingParts {
            stops: places.iter().map(|&place| self.stops[place].clone()).collect(),
            further_depots: self.further_depots(),
            fleet: self.fleet.clone(),
            distances: part(&self.distances),
            times: (!Arc::ptr_eq(&self.distances, &self.times)).then(|| part(&self.times)),
            notation: self.notation.clone(),
            metric: self.metric,
        }
    }

    /// The same instance with only some of its customers, and with a fleet that differs only in its numbers.
    pub(crate) fn keeping(&self, customers: &[Node], fleet: Fleet) -> Self {
        RoutingParts { fleet, ..self.parts(customers) }.assemble()
    }

    /// The demand of the stops that every plan serves.
    pub fn required_demand(&self) -> Load {
        (1..=self.customers).filter(|&node| !self.is_optional(node)).map(|node| self.stops[node].demand).sum()
    }

    /// The fewest vehicles that can carry that; `None` if all together cannot.
    pub fn least_vehicles(&self) -> Option<usize> {
        let mut types: Vec<&VehicleType> = self.fleet.types.iter().collect();
        types.sort_by_whole(|vehicle| -vehicle.capacity.0);
        let (mut left, mut vehicles) = (i128::from(self.required_demand().0), 0);
        for vehicle in types {
            let capacity = i128::from(vehicle.capacity.0.max(1));
            let taken = ((left.max(0) + capacity - 1) / capacity).min(vehicle.count.map_or(i128::MAX, |it| it as i128));
            (left, vehicles) = (left - taken * capacity, vehicles + taken);
        }
        (left <= 0).then(|| usize::try_from(vehicles).unwrap_or(usize::MAX))
    }

    /// Where the fleet serves as many stops as it can, what the solver charges for each one without a prize
    /// that is left out: more than any plan costs. Otherwise zero.
    pub fn shortfall_penalty(&self) -> Cost {
        if !self.fleet.serves_most {
            return Cost::ZERO;
        }
        let longest_from =
            |place: usize| self.distances.row(place).iter().copied().filter(|&it| it < Matrix::MISSING).max();
        let dearest = |cost: &dyn Fn(&VehicleType) -> i64| self.fleet.types.iter().map(cost).max().unwrap_or_default();
        let leaving = |vehicle: &VehicleType, place: usize| vehicle.leg_cost(longest_from(place).unwrap_or_default()).0;
        let starting = dearest(&|it| leaving(it, self.depot(it.start)).saturating_add(it.fixed_cost.0));
        let routes = self.fleet.size().unwrap_or(usize::MAX).min(self.customers);
        let steepest = self.fleet.types.iter().max_by(|a, b| a.distance_cost.total_cmp(&b.distance_cost));
        let stops = (1..=self.customers)
            .map(|node| steepest.map_or(0, |it| leaving(it, node)).max(self.stops[node].prize.unwrap_or_default().0));
        // A round figure keeps the costs' common divisor, by which bounds are rounded up.
        let most = stops.fold(starting.saturating_mul(routes as i64), i64::saturating_add);
        Cost((most / super::TICKS + 1).saturating_mul(super::TICKS))
    }
}
