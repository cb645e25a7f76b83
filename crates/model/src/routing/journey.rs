//! A route as a list of calls, with its timetable and its cost.

use base::{Cost, Node, Time};

use super::fleet::VehicleType;
use super::globe::Point;
use super::instance::Routing;
use super::loads::Loads;
use super::route::Charge;
use super::route_limits::RouteLimit;
use super::stop::Stop;
use super::ticks::ticks;
use super::timetable::Timetable;
use super::timing::{Aim, Call, NEVER};
use super::traffic::Drive;
use super::windows::Window;
use crate::notation::Positions;

/// A pickup is put off until its ride is short enough, which may lengthen others. That is tried this many times.
const MOST_DELAYS: usize = 12;

pub(super) struct Journey<'a> {
    routing: &'a Routing,
    vehicle: usize,
    /// The start, the stops and reloads, and perhaps the end.
    pub places: Vec<usize>,
    /// One for each of those, and one for the end in any case.
    pub calls: Vec<Call<'a>>,
    pub timetable: Timetable<'a>,
}

impl Routing {
    /// The start, `path`, the tip where the vehicle must call at one last, and its end, if it has one.
    pub(super) fn places_of(&self, vehicle: &VehicleType, path: impl Iterator<Item = Node>) -> Vec<usize> {
        let mut places: Vec<usize> = [self.depot(vehicle.start)].into_iter().chain(path).collect();
        let last = places[places.len() - 1];
        places.extend(self.last_tip(vehicle, last).filter(|_| self.is_customer(last)));
        places.extend(vehicle.end.map(|end| self.depot(end)));
        places
    }

    /// For a vehicle that must end empty, the depot at which it unloads after its last stop: that of the shortest way home.
    pub fn last_tip(&self, vehicle: &VehicleType, last_stop: Node) -> Option<usize> {
        vehicle.ends_empty().then_some(())?;
        let distance = |from: usize, to: usize| self.leg_at(vehicle.pace, from, to).distance;
        let tips = vehicle.reload_depots().iter().map(|&depot| self.depot(depot));
        tips.min_by_key(|&tip| distance(last_stop, tip) + vehicle.end.map_or(0, |end| distance(tip, self.depot(end))))
    }

    /// The setup that a stop needs after a call at another place, with a type of vehicle.
    pub fn setup_after(&self, vehicle: usize, previous: usize, stop: Node) -> Time {
        let setup = self.stops[stop].times_with(vehicle).0;
        if setup == Time::ZERO || self.is_same_place(previous, stop) { Time::ZERO } else { setup }
    }

    /// The setup and service that a stop takes with a type of vehicle on every route, and whether it may take a setup on top.
    pub fn sure_service(&self, vehicle: usize, stop: Node) -> (Time, bool) {
        let is_shared = |own: Node| {
            let has_setup = self.stops[own].setup > Time::ZERO || !self.stops[own].own_times.is_empty();
            has_setup && (0..self.stops.len()).any(|other| other != own && self.is_same_place(other, own))
        };
        let (setup, service) = self.stops[stop].times_with(vehicle);
        let may_be_spared = setup > Time::ZERO
            && self.shared_places.get_or_init(|| (0..self.stops.len()).map(is_shared).collect())[stop];
        (if may_be_spared { service } else { setup + service }, may_be_spared)
    }

    fn is_same_place(&self, one: usize, other: usize) -> bool {
        match (&self.stops[one].site[..], &self.stops[other].site[..]) {
            ("", _) | (_, "") => self.leg(one, other) == Default::default(),
            (one, other) => one == other,
        }
    }

    /// The cost of a route whose roads exist. `None` if it breaks a rule of time, or has a stop on the wrong trip or beside the
    /// wrong others. Loads are not looked at, and stops that belong with its own may still be missing.
    pub fn cost_of_journey(&self, vehicle: usize, path: impl Iterator<Item = Node>) -> Option<Cost> {
        let own = &self.fleet.types[vehicle];
        let places = self.places_of(own, path);
        let on_the_way = places.len() - 1 - usize::from(own.end.is_some());
        self.broken_ties(&places[1..=on_the_way], false).is_empty().then_some(())?;
        let journey = Journey::new(self, vehicle, (places, on_the_way), Aim::Cost)?;
        let keeps = |limit: Option<Time>, used: &dyn Fn() -> Time| limit.is_none_or(|most| used() <= most);
        (journey.timetable.is_valid
            && keeps(own.max_work, &|| journey.work())
            && keeps(own.limits[RouteLimit::Driving].map(Time), &|| journey.driving())
            && journey.long_rides().next().is_none())
        .then(|| journey.cost())
    }
}

impl<'a> Journey<'a> {
    /// With a valid timetable if there is one, and otherwise with the one that breaks the fewest rules.
    pub fn best_of(routing: &'a Routing, vehicle: usize, places: (Vec<usize>, usize)) -> Self {
        let valid = Self::new(routing, vehicle, places.clone(), Aim::Tidy).filter(|it| it.timetable.is_valid);
        let Some(journey) = valid.or_else(|| Self::new(routing, vehicle, places, Aim::AnyWay)) else {
            unreachable!("a route that may be late has a timetable")
        };
        journey
    }

    /// `on_the_way` counts the stops and reloads among the `places`. `None` if the aim allows no timetable.
    pub fn new(
        routing: &'a Routing,
        vehicle: usize,
        (places, on_the_way): (Vec<usize>, usize),
        aim: Aim,
    ) -> Option<Self> {
        let (own, mut calls) = (&routing.fleet.types[vehicle], calls(routing, vehicle, &places, on_the_way));
        let timetable = Timetable::of(&mut calls, own, aim)?;
        let mut journey = Self { routing, vehicle, places, calls, timetable };
        for _ in 0..MOST_DELAYS {
            let delays: Vec<_> = journey
                .long_rides()
                .map(|(at, ride, most)| (at, journey.timetable.times[at].1 + ride - most))
                .collect();
            if delays.is_empty() {
                break;
            }
            let mut calls = journey.calls.clone();
            delays.into_iter().for_each(|(at, starts)| calls[at].limits.earliest = starts);
            let Some(timetable) = Timetable::of(&mut calls, own, aim).filter(|it| it.is_valid) else { break };
            (journey.calls, journey.timetable) = (calls, timetable);
        }
        Some(journey)
    }

    fn own(&self) -> &VehicleType {
        &self.routing.fleet.types[self.vehicle]
    }

    fn distances(&self) -> impl Iterator<Item = i64> {
        self.places.windows(2).map(|leg| self.routing.leg_at(self.own().pace, leg[0], leg[1]).distance)
    }

    pub fn distance(&self) -> i64 {
        self.distances().sum()
    }

    pub fn cost(&self) -> Cost {
        let (own, duration) = (self.own(), self.timetable.duration());
        let driving: Cost = self.distances().map(|distance| own.leg_cost(distance)).sum();
        let hours = own.wage.of_duration(duration) - own.wage.of_long_day(duration) + self.pay_for_work();
        own.fixed_cost + driving + hours + Charge::ALL.into_iter().map(|charge| self.charge(charge)).sum()
    }

    pub fn charge(&self, charge: Charge) -> Cost {
        let (routing, own) = (self.routing, self.own());
        match charge {
            Charge::Lateness => self.late_cost(),
            Charge::Tolls => self.places.windows(2).map(|leg| routing.toll(own.pace, leg[0], leg[1])).sum(),
            Charge::OtherVehicle => self.places.iter().map(|&place| routing.stops[place].cost_with(self.vehicle)).sum(),
            Charge::Changes => routing.change_cost(&self.places),
            Charge::Spread => self.spread_cost(),
            Charge::LongDay => own.wage.of_long_day(self.timetable.duration()),
        }
    }

    pub fn driving(&self) -> Time {
        self.timetable.travel(&self.calls).sum()
    }

    /// Travel and service.
    pub fn work(&self) -> Time {
        self.driving() + self.calls.iter().map(|call| call.service).sum()
    }

    /// Each shipment that is aboard for too long: the call of its pickup, its ride, and the most that it may take.
    pub fn long_rides(&self) -> impl Iterator<Item = (usize, Time, Time)> {
        self.places.iter().enumerate().filter_map(|(at, &place)| {
            let most = self.routing.stops[place].shipment.as_ref().filter(|it| it.is_pickup)?.longest_ride?;
            let delivery =
                at + self.places[at..].iter().position(|&other| Some(other) == self.routing.partner(place))?;
            let ride = self.timetable.times[delivery].1 - self.timetable.times[at].1 - self.calls[at].service;
            (ride > most).then_some((at, ride, most))
        })
    }

    fn late_cost(&self) -> Cost {
        let of_call = |(call, times): (&Call, &(Time, Time))| {
            call.stop.and_then(|stop| Some(stop.lateness?.cost_of(stop.late_by(times.1)))).unwrap_or_default()
        };
        self.calls.iter().zip(&self.timetable.times).map(of_call).sum()
    }

    /// For the stops' distances from their centre.
    fn spread_cost(&self) -> Cost {
        let (routing, rate) = (self.routing, self.routing.conditions.spread_cost);
        if rate == 0.0 {
            return Cost::ZERO;
        }
        let stops = self.places.iter().filter(|&&place| routing.is_customer(place)).map(|&place| &routing.stops[place]);
        let (count, first) = (stops.clone().count().max(1) as f64, stops.clone().next().unwrap_or(&routing.stops[0]));
        let (across, up) = routing.distance_of_a_step(first);
        let (x, y) = stops.clone().fold((0.0, 0.0), |(x, y), stop| (x + stop.x / count, y + stop.y / count));
        let from_centre = |stop: &Stop| ((across * (stop.x - x)).powi(2) + (up * (stop.y - y)).powi(2)).sqrt();
        Cost(ticks(rate * stops.map(from_centre).sum::<f64>()))
    }

    /// What the vehicle's wage adds for driving, and for service.
    fn pay_for_work(&self) -> Cost {
        let at_stops = self.places.iter().zip(&self.calls).filter(|(place, _)| self.routing.is_customer(**place));
        let service: Cost = at_stops.map(|(_, call)| self.own().wage.of_service(call.service)).sum();
        service + self.calls.iter().map(|call| self.own().wage.of_leg(call.travel.usual)).sum()
    }
}

impl Routing {
    /// No stop is farther from the centre of its route.
    pub(super) fn widest_spread(&self) -> f64 {
        let width = |of: fn(&Stop) -> f64| {
            let values = self.stops.iter().map(of);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        // A degree of longitude is never longer than one of latitude.
        (width(|stop| stop.x) + width(|stop| stop.y)) * self.distance_of_a_step(&self.stops[0]).1
    }

    /// How far it is to add 1 to x, and to y, near a stop.
    pub(super) fn distance_of_a_step(&self, near: &Stop) -> (f64, f64) {
        const STEP: f64 = 0.01;
        let to = |y: f64, x: f64| Point::new(near.y, near.x).kilometres_to(Point::new(near.y + y, near.x + x)) / STEP;
        if self.notation.positions == Positions::Globe { (to(0.0, STEP), to(STEP, 0.0)) } else { (1.0, 1.0) }
    }
}

/// A depot's service time is that of loading, and so does not count at the end.
fn calls<'a>(routing: &'a Routing, vehicle: usize, places: &[usize], on_the_way: usize) -> Vec<Call<'a>> {
    let own = &routing.fleet.types[vehicle];
    let weighs_loads = own.breaks.in_windows().iter().any(|pause| pause.most_load != Loads::UNLIMITED);
    let (mut aboard, any_time) = (Loads::ZERO, Window { earliest: own.opens, latest: NEVER });
    let call = |at: usize| {
        let arriving = aboard;
        let Some(&place) = places.get(at) else {
            return Call {
                stop: None,
                travel: Drive::steady(Time::ZERO),
                aboard,
                limits: any_time,
                service: Time::ZERO,
            };
        };
        let (stop, is_depot) = (&routing.stops[place], !routing.is_customer(place));
        let trip = &places[at + 1..]
            [..places[at + 1..].iter().take_while(|&&next| is_depot && routing.is_customer(next)).count()];
        if weighs_loads {
            aboard = if is_depot {
                trip.iter().fold(Loads::ZERO, |sum, &it| sum + routing.stops[it].demands)
            } else {
                stop.aboard_after(aboard)
            };
        }
        let service = match at {
            _ if at > on_the_way => Time::ZERO,
            0 => stop.service,
            _ if is_depot => own.reload_time(stop),
            _ => routing.setup_after(vehicle, places[at - 1], place) + stop.times_with(vehicle).1,
        };
        let limits = match routing.done_at(place) {
            Some(starts) => Window { earliest: starts, latest: starts },
            None => Window {
                earliest: routing.ready_for(trip).max(own.opens).max(routing.not_before(place)),
                latest: own.latest_start.filter(|_| at == 0).unwrap_or(NEVER),
            },
        };
        let travel =
            if at == 0 { Drive::steady(Time::ZERO) } else { routing.drive_at(own.pace, places[at - 1], place) };
        Call { stop: Some(stop), travel, aboard: arriving, limits, service }
    };
    (0..on_the_way + 2).map(call).collect()
}
