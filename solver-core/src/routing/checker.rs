//! Drives a route from the instance's raw data. It shares no logic with pricing or the search.

use serde::{Deserialize, Serialize};

use super::instance::{Routing, units};
use super::matrix::Matrix;
use crate::pricing::Node;
use crate::quantity::{Cost, Load};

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
    /// When it leaves the depot: just in time for its first customer.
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

impl Routing {
    /// The cost and timetable of a route that is not empty. Broken rules go to `faults`.
    pub fn drive(&self, customers: &[Node], faults: &mut Vec<String>) -> (Cost, Route) {
        let depot = &self.stops[0];
        let (mut at, mut clock) = (0, depot.opens + depot.service);
        let (mut distance, mut load, mut visits) = (Cost::ZERO, Load::ZERO, Vec::new());
        let mut leaves = clock;
        for &next in customers.iter().chain(&[0]) {
            let stop = &self.stops[next];
            if self.distance(at, next).0.max(self.travel(at, next).0) >= Matrix::MISSING {
                faults.push(format!("there is no road from {} to {}", self.stops[at].id, stop.id));
                break;
            }
            if at == 0 {
                clock = clock.max(stop.opens - self.travel(at, next));
                leaves = clock;
            }
            distance += self.distance(at, next);
            let arrives = clock + self.travel(at, next);
            if arrives > stop.closes {
                let place = if next == 0 { "the depot".to_owned() } else { format!("customer {}", stop.id) };
                faults.push(format!(
                    "it reaches {place} at {}, which closes at {}",
                    units(arrives.0),
                    units(stop.closes.0)
                ));
            }
            (at, clock) = (next, arrives);
            if next != 0 {
                let starts = arrives.max(stop.opens);
                clock = starts + stop.service;
                load += stop.demand;
                visits.push(Visit {
                    stop: next,
                    arrives: units(arrives.0),
                    starts: units(starts.0),
                    leaves: units(clock.0),
                });
            }
        }
        if load > self.fleet.capacity {
            faults.push(format!("it carries {}, and the capacity is {}", units(load.0), units(self.fleet.capacity.0)));
        }
        let [leaves, returns, length, load] = [leaves.0, clock.0, distance.0, load.0].map(units);
        (distance, Route { leaves, visits, returns, distance: length, load })
    }
}
