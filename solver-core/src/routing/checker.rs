//! Drives a route from the instance's raw data. It shares no logic with pricing or the search.

use serde::{Deserialize, Serialize};

use super::instance::{Routing, units};
use super::matrix::Matrix;
use crate::pricing::Node;
use crate::quantity::{Cost, Load, Time};

/// One customer on a checked route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Visit {
    /// Its place among the instance's stops, where the depot is 0.
    pub stop: usize,
    /// When the vehicle gets there.
    pub arrives: f64,
    /// When service starts.
    pub starts: f64,
    /// When service ends and the vehicle drives on.
    pub leaves: f64,
}

/// A checked route, in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// When it leaves the depot: just in time for its first customer, or later to keep to a longest duration.
    pub leaves: f64,
    /// Its customers in order.
    pub visits: Vec<Visit>,
    /// When it is back at the depot.
    pub returns: f64,
    /// Its length.
    pub distance: f64,
    /// The sum of its customers' demands.
    pub load: f64,
}

/// The times at one stop.
struct Call {
    stop: Node,
    arrives: Time,
    starts: Time,
}

impl Routing {
    /// The cost and timetable of a route that is not empty. Broken rules go to `faults`.
    pub fn drive(&self, customers: &[Node], faults: &mut Vec<String>) -> (Cost, Route) {
        let (fleet, notation, depot) = (&self.fleet, &self.notation, &self.stops[0]);
        let mut nodes = [&[0], customers, &[0]].concat();
        let is_road =
            |leg: &[Node]| self.distances.get(leg[0], leg[1]).max(self.times.get(leg[0], leg[1])) < Matrix::MISSING;
        if let Some(at) = nodes.windows(2).position(|leg| !is_road(leg)) {
            let [from, to] = [at, at + 1].map(|at| self.stops[nodes[at]].label());
            faults.push(format!("there is no road from {from} to {to}"));
            nodes.truncate(at + 1);
        }
        let mut calls = self.calls(&nodes, depot.opens);
        calls[1..].iter().for_each(|call| faults.extend(self.lateness(call)));
        calls = self.calls(&nodes, depot.opens + self.useful_delay(&calls));

        let distance: Cost = nodes.windows(2).map(|leg| self.distance(leg[0], leg[1])).sum();
        let load: Load = nodes.iter().filter(|&&node| node != 0).map(|&node| self.stops[node].demand).sum();
        if load > fleet.capacity {
            faults.push(format!("it carries {}, and the capacity is {}", units(load.0), units(fleet.capacity.0)));
        }
        let (begins, returns) = (calls[0].starts, calls[calls.len() - 1].arrives);
        let waiting: Time = calls.iter().map(|call| call.starts - call.arrives).sum();
        for (what, taken, limit) in [
            ("it takes", returns - begins, fleet.max_duration),
            ("its travel and service come to", returns - begins - waiting, fleet.max_work),
        ] {
            if let Some(limit) = limit.filter(|&limit| taken > limit) {
                let (taken, limit) = (notation.length(taken, f64::ceil), notation.length(limit, f64::floor));
                faults.push(format!("{what} {taken}, and the most is {limit}"));
            }
        }

        let visits = calls.iter().filter(|call| call.stop != 0).map(|&Call { stop, arrives, starts }| {
            let [arrives, starts, leaves] =
                [arrives, starts, starts + self.stops[stop].service].map(|time| notation.time(time));
            Visit { stop, arrives, starts, leaves }
        });
        let [leaves, returns] = [begins + depot.service, returns].map(|time| notation.time(time));
        let route =
            Route { leaves, visits: visits.collect(), returns, distance: units(distance.0), load: units(load.0) };
        (distance + fleet.charge, route)
    }

    fn calls(&self, nodes: &[Node], begins: Time) -> Vec<Call> {
        let mut calls = vec![Call { stop: 0, arrives: begins, starts: begins }];
        for (at, leg) in nodes.windows(2).enumerate() {
            let arrives = calls[at].starts + self.stops[leg[0]].service + Time(self.times.get(leg[0], leg[1]));
            calls.push(Call { stop: leg[1], arrives, starts: arrives.max(self.stops[leg[1]].opens) });
        }
        calls
    }

    /// A vehicle leaves just in time for its first customer. Where its duration is limited, it leaves
    /// later still, as long as that saves waiting and makes it late nowhere.
    fn useful_delay(&self, calls: &[Call]) -> Time {
        let (mut waited, mut most) = (Time::ZERO, Time(i64::MAX));
        for call in calls.iter().take(if self.fleet.max_duration.is_some() { calls.len() } else { 2 }) {
            waited += call.starts - call.arrives;
            most = most.min(waited + (self.stops[call.stop].closes - call.starts).max(Time::ZERO));
        }
        waited.min(most)
    }

    fn lateness(&self, call: &Call) -> Option<String> {
        let (stop, notation) = (&self.stops[call.stop], &self.notation);
        if call.starts <= stop.closes {
            return None;
        }
        let place = if call.stop == 0 { "the depot".to_owned() } else { format!("customer {}", stop.label()) };
        let (verb, service) = if notation.latest_finish && call.stop != 0 {
            ("finishes at", stop.service)
        } else {
            ("reaches", Time::ZERO)
        };
        let (late, closes) =
            (notation.rounded(call.starts + service, f64::ceil), notation.rounded(stop.closes + service, f64::floor));
        Some(format!("it {verb} {place} at {late}, which closes at {closes}"))
    }
}
