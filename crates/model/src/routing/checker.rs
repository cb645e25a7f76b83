//! Drives a route from the instance's raw data. It uses no logic of pricing or the search.

use base::{Cost, Load, Node, Time};

use super::fleet::VehicleType;
use super::instance::Routing;
use super::route::{Route, Total, Visit};
use super::route_limits::RouteLimit;
use super::ticks::units;
use super::timetable::{Call, Timetable, least_duration};
use super::travel::Leg;
use super::working_day::Breaks;

impl Routing {
    /// The cost and timetable of a route that is not empty. A depot in `path` is a reload. Broken rules go to `faults`.
    pub fn drive(&self, vehicle: usize, path: &[Node], faults: &mut Vec<String>) -> (Cost, Route) {
        let (own, notation) = (&self.fleet.types[vehicle], &self.notation);
        let (start, end) = (self.depot(own.start), own.end.map(|end| self.depot(end)));
        let barred = path.iter().map(|&customer| &self.stops[customer]).filter(|stop| !stop.admits(vehicle));
        faults.extend(barred.map(|stop| format!("vehicle {} may not serve customer {}", own.name, stop.label())));
        let mut places = [&[start], path, end.as_slice()].concat();
        if let Some(at) = places.windows(2).position(|leg| !self.leg(leg[0], leg[1]).exists()) {
            let [from, to] = [at, at + 1].map(|at| self.stops[places[at]].label());
            faults.push(format!("there is no road from {from} to {to}"));
            places.truncate(at + 1);
        }
        let driven = &path[..path.len().min(places.len() - 1)];
        let calls = self.calls(own, &places, driven.len());
        let timetable = Timetable::of(&calls, own);
        let (begins, returns) = (timetable.times[0].1, timetable.times[calls.len() - 1].1);
        faults.extend(places.iter().zip(&timetable.times).filter_map(|(&place, times)| self.lateness(place, times.1)));
        if returns > own.closes {
            let (late, closes) = (notation.rounded(returns, f64::ceil), notation.rounded(own.closes, f64::floor));
            faults.push(format!("it is done at {late}, and the hours of vehicle {} end at {closes}", own.name));
        }
        let peak_loads = self.carry(own, driven, faults).0.into_iter().take(notation.kinds_of_load());
        self.check_working_time(own, &calls, &timetable, faults);
        self.check_order(own, path, faults);

        let legs: Vec<Leg> = places.windows(2).map(|leg| self.leg(leg[0], leg[1])).collect();
        let totals = self.check_limits(own, path, &legs, faults);
        let legs = legs.iter().map(|leg| leg.distance);
        let driving: Cost = calls.iter().map(|call| own.wage.of_leg(call.travel)).sum();
        let cost = legs.clone().map(|leg| own.leg_cost(leg)).sum::<Cost>() + driving + own.fixed_cost;
        let load: Load = driven.iter().map(|&place| self.stops[place].demand()).sum();
        let mut route = Route {
            leaves: notation.time(begins + calls[0].service),
            visits: Vec::with_capacity(driven.len()),
            returns: notation.time(returns),
            distance: units(legs.sum()),
            load: units(load.0),
            vehicle: self.fleet.is_listed().then_some(vehicle),
            start,
            end,
            reloads: Vec::new(),
            breaks: timetable.breaks.iter().map(|&(from, to)| (notation.time(from), notation.time(to))).collect(),
            peak_loads: peak_loads.map(|load| units(load.0)).collect(),
            duration: notation.time(returns - begins),
            totals,
        };
        for ((&stop, call), &(arrives, starts)) in driven.iter().zip(&calls[1..]).zip(&timetable.times[1..]) {
            let [arrives, starts, leaves] = [arrives, starts, starts + call.service].map(|time| notation.time(time));
            let visit = Visit { stop, arrives, starts, leaves };
            if self.is_customer(stop) {
                route.visits.push(visit)
            } else {
                route.reloads.push((route.visits.len(), visit))
            }
        }
        (cost + own.wage.of_duration(returns - begins), route)
    }

    /// Of a route whose roads exist; `None` if it has no legal timetable.
    pub fn least_duration(&self, vehicle: &VehicleType, path: impl Iterator<Item = Node>) -> Option<Time> {
        let end = vehicle.end.map(|end| self.depot(end));
        let places: Vec<usize> = [self.depot(vehicle.start)].into_iter().chain(path).chain(end).collect();
        least_duration(&self.calls(vehicle, &places, places.len() - 1 - usize::from(end.is_some())), vehicle)
    }

    /// `places` are the start, the `on_the_way` stops and reloads, and perhaps the end. A depot's service time is that of loading,
    /// and so does not count at the end.
    fn calls(&self, vehicle: &VehicleType, places: &[usize], on_the_way: usize) -> Vec<Call<'_>> {
        let call = |at: usize| {
            let Some(&place) = places.get(at) else {
                return Call { stop: None, travel: Time::ZERO, not_before: Time::ZERO, service: Time::ZERO };
            };
            let (stop, is_depot) = (&self.stops[place], !self.is_customer(place));
            let trip = places[at + 1..].iter().take_while(|&&next| is_depot && self.is_customer(next));
            let service = match at {
                _ if at > on_the_way => Time::ZERO,
                1.. if is_depot => vehicle.reload_time(stop),
                _ => stop.service,
            };
            Call {
                stop: Some(stop),
                travel: if at == 0 { Time::ZERO } else { Time(self.leg(places[at - 1], place).time) },
                not_before: trip.map(|&next| self.stops[next].release).fold(vehicle.opens, Time::max),
                service,
            }
        };
        (0..on_the_way + 2).map(call).collect()
    }

    /// What the route has of each thing that its vehicle limits.
    fn check_limits(&self, own: &VehicleType, path: &[Node], legs: &[Leg], faults: &mut Vec<String>) -> Vec<Total> {
        let notation = &self.notation;
        let check = |(limit, most): (RouteLimit, i64)| {
            let used = match limit {
                RouteLimit::Stops => path.iter().filter(|&&place| self.is_customer(place)).count() as i64,
                RouteLimit::Distance => legs.iter().map(|leg| leg.distance).sum(),
                RouteLimit::Driving => legs.iter().map(|leg| leg.time).sum(),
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

    fn check_working_time(&self, own: &VehicleType, calls: &[Call], timetable: &Timetable, faults: &mut Vec<String>) {
        let notation = &self.notation;
        let duration = timetable.times[calls.len() - 1].1 - timetable.times[0].1;
        let longest_service = calls.iter().map(|call| call.service).max().unwrap_or_default();
        let unbroken = if let Breaks::AfterWork { work, .. } = own.breaks { Some(work) } else { None };
        for (what, taken, limit) in [
            ("it takes", duration, own.max_duration),
            ("its travel and service come to", calls.iter().map(|call| call.travel + call.service).sum(), own.max_work),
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
            ("finishes at", stop.service)
        } else {
            ("reaches", Time::ZERO)
        };
        let closes = stop.windows().last().map_or(stop.closes, |window| window.latest);
        let (late, closes) =
            (notation.rounded(starts + service, f64::ceil), notation.rounded(closes + service, f64::floor));
        Some(format!("it {verb} {name} at {late}, which closes at {closes}"))
    }
}
