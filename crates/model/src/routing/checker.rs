//! Drives a route from the instance's raw data. It uses no logic of pricing or the search.

use base::{Cost, Load, Node, Time};

use super::fleet::VehicleType;
use super::instance::Routing;
use super::journey::Journey;
use super::route::{Charge, Route, Total, Visit};
use super::route_limits::RouteLimit;
use super::ticks::units;

use super::under_way::WAS_DONE_AT;
use super::working_day::Breaks;

impl Routing {
    /// The cost and timetable of a route that is not empty. A depot in `path` is a reload. Broken rules go to `faults`.
    pub fn drive(&self, vehicle: usize, path: &[Node], faults: &mut Vec<String>) -> (Cost, Route) {
        let (own, notation) = (&self.fleet.types[vehicle], &self.notation);
        let (start, end) = (self.depot(own.start), own.end.map(|end| self.depot(end)));
        let barred = path.iter().map(|&customer| &self.stops[customer]).filter(|stop| !stop.admits(vehicle));
        faults.extend(barred.map(|stop| format!("vehicle {} may not serve customer {}", own.name, stop.label())));
        let mut places = self.places_of(own, path.iter().copied());
        let on_the_way = places.len() - 1 - usize::from(end.is_some());
        if let Some(at) = places.windows(2).position(|leg| !self.leg_at(own.pace, leg[0], leg[1]).exists()) {
            let [from, to] = [at, at + 1].map(|at| self.stops[places[at]].label());
            faults.push(format!("there is no road from {from} to {to}"));
            places.truncate(at + 1);
        }
        let on_the_way = on_the_way.min(places.len() - 1);
        let journey = Journey::best_of(self, vehicle, (places, on_the_way));
        let Journey { places, calls, timetable, .. } = &journey;
        let driven = &places[1..=on_the_way];
        let (begins, returns) = (timetable.times[0].1, timetable.times[calls.len() - 1].1);
        faults.extend(places.iter().zip(&timetable.times).filter_map(|(&place, times)| self.lateness(place, times.1)));
        if returns > own.closes {
            let (late, closes) = (notation.rounded(returns, f64::ceil), notation.rounded(own.closes, f64::floor));
            faults.push(format!("it is done at {late}, and the hours of vehicle {} end at {closes}", own.name));
        }
        if let Some(latest) = own.latest_start.filter(|&latest| begins > latest) {
            let (late, latest) = (notation.rounded(begins, f64::ceil), notation.rounded(latest, f64::floor));
            faults.push(format!("it begins at {late}, and the latest start of vehicle {} is {latest}", own.name));
        }
        let peak_loads = self.carry(own, driven, faults).0.into_iter().take(notation.kinds_of_load());
        self.check_working_time(own, &journey, faults);
        self.check_promises(&journey, faults);
        self.check_order(own, path, faults);
        faults.extend(self.broken_ties(path, true));

        let totals = self.check_limits(own, path, &journey, faults);
        let charges = Charge::ALL.map(|charge| (charge, units(journey.charge(charge).0)));
        let load: Load = driven.iter().map(|&place| self.stops[place].demand()).sum();
        let mut route = Route {
            leaves: notation.time(begins + calls[0].service),
            visits: Vec::with_capacity(driven.len()),
            returns: notation.time(returns),
            distance: units(journey.distance()),
            load: units(load.0),
            vehicle: self.fleet.is_listed().then_some(vehicle),
            start,
            end,
            reloads: Vec::new(),
            breaks: timetable.breaks.iter().map(|&(from, to)| (notation.time(from), notation.time(to))).collect(),
            peak_loads: peak_loads.map(|load| units(load.0)).collect(),
            duration: notation.time(returns - begins),
            totals,
            has_broken_down: path.iter().any(|&place| self.is_breakdown(place)),
            charges: charges.into_iter().filter(|it| it.1 > 0.0).collect(),
        };
        for ((&stop, call), &(arrives, starts)) in driven.iter().zip(&calls[1..]).zip(&timetable.times[1..]) {
            let times = [arrives, starts, starts + call.service, self.stops[stop].late_by(starts)];
            let [arrives, starts, leaves, late] = times.map(|time| notation.time(time));
            let visit = Visit { stop, arrives, starts, leaves, late };
            if self.is_customer(stop) {
                route.visits.push(visit)
            } else {
                route.reloads.push((route.visits.len(), visit))
            }
        }
        (journey.cost(), route)
    }

    /// The longest rides, and the times of the stops that are done.
    fn check_promises(&self, journey: &Journey, faults: &mut Vec<String>) {
        let notation = &self.notation;
        for (at, ride, most) in journey.long_rides() {
            let (ride, most) = (notation.length(ride, f64::ceil), notation.length(most, f64::floor));
            let name = self.stops[journey.places[at]].label();
            faults.push(format!("the shipment from {name} is aboard for {ride}, and the most is {most}"));
        }
        for (&place, &(_, starts)) in journey.places.iter().zip(&journey.timetable.times) {
            if let Some(done) = self.done_at(place).filter(|&done| done != starts) {
                let (late, done) = (notation.rounded(starts, f64::ceil), notation.rounded(done, f64::floor));
                faults.push(format!("it serves {} at {late}, {WAS_DONE_AT} {done}", self.stops[place].label()));
            }
        }
    }

    /// What the route has of each thing that its vehicle limits.
    fn check_limits(
        &self,
        own: &VehicleType,
        path: &[Node],
        journey: &Journey,
        faults: &mut Vec<String>,
    ) -> Vec<Total> {
        let notation = &self.notation;
        let check = |(limit, most): (RouteLimit, i64)| {
            let used = match limit {
                RouteLimit::Stops => path.iter().filter(|&&place| self.is_customer(place)).count() as i64,
                RouteLimit::Distance => journey.distance(),
                RouteLimit::Driving => journey.driving().0,
                RouteLimit::Trips => {
                    path.split(|&place| !self.is_customer(place)).filter(|trip| !trip.is_empty()).count() as i64
                }
            };
            if used > most {
                let (used, most) =
                    (limit.in_words(used, notation, f64::ceil), limit.rounded(most, notation, f64::floor));
                faults.push(format!("it has {used}, and the most is {most}"));
            }
            Total { limit, used: limit.in_units(used, notation), most: limit.in_units(most, notation) }
        };
        own.limits.iter().map(check).collect()
    }

    fn check_working_time(&self, own: &VehicleType, journey: &Journey, faults: &mut Vec<String>) {
        let (notation, Journey { calls, timetable, .. }) = (&self.notation, journey);
        let longest_service = calls.iter().map(|call| call.service).max().unwrap_or_default();
        let unbroken = if let Breaks::AfterWork { work, .. } = own.breaks { Some(work) } else { None };
        for (what, taken, limit) in [
            ("it takes", timetable.duration(), own.max_duration),
            ("its travel and service come to", journey.work(), own.max_work),
            ("its longest service leaves no break for", longest_service, unbroken),
        ] {
            if let Some(limit) = limit.filter(|&limit| taken > limit) {
                let (taken, limit) = (notation.length(taken, f64::ceil), notation.length(limit, f64::floor));
                faults.push(format!("{what} {taken}, and the most is {limit}"));
            }
        }
        if let Some(missed) = timetable.missed {
            let (length, windows) = (notation.length(missed.length, f64::ceil), notation.spans(&missed.windows));
            faults.push(format!("it has no time for the break of {length}, which must start {windows}"));
        }
    }

    fn lateness(&self, place: usize, starts: Time) -> Option<String> {
        let (stop, notation) = (&self.stops[place], &self.notation);
        if stop.windows().any(|window| starts <= window.latest) {
            return None;
        }
        let name = match self.is_customer(place) {
            true => format!("customer {}", stop.label()),
            false if self.further_depots() == 0 => "the depot".to_owned(),
            false => format!("depot {}", stop.label()),
        };
        let (verb, service) = if notation.latest_finish && self.is_customer(place) {
            ("finishes at", stop.usual_call())
        } else {
            ("reaches", Time::ZERO)
        };
        let closes = stop.windows().last().map_or(stop.closes, |window| window.latest);
        let (late, closes) =
            (notation.rounded(starts + service, f64::ceil), notation.rounded(closes + service, f64::floor));
        Some(format!("it {verb} {name} at {late}, which closes at {closes}"))
    }
}
