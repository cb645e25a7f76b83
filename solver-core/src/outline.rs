//! An instance as plain data, for drawing it.

use serde::{Deserialize, Serialize};

use crate::duties::Rules;
use crate::instance::{Instance, Model};

/// A stop in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StopOutline {
    /// Its id in the file.
    pub id: String,
    /// Its position from west to east.
    pub x: f64,
    /// Its position from south to north.
    pub y: f64,
    /// What it takes of a vehicle's capacity.
    pub demand: f64,
    /// The earliest start of service.
    pub opens: f64,
    /// The latest start of service.
    pub closes: f64,
    /// How long service takes.
    pub service: f64,
}

/// A trip, in minutes after midnight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TripOutline {
    /// Its id in the file.
    pub id: String,
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
}

/// What an instance holds. The fields of the other problem are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outline {
    /// The depot, then the customers.
    pub stops: Vec<StopOutline>,
    /// The capacity of a vehicle.
    pub capacity: Option<f64>,
    /// The trips, in the order of the file.
    pub trips: Vec<TripOutline>,
    /// The duty rules.
    pub rules: Option<Rules>,
    /// The most vehicles or drivers.
    pub vehicles: Option<usize>,
}

impl Instance {
    /// The instance as plain data.
    pub fn outline(&self) -> Outline {
        let units = |ticks: i64| self.units(ticks as f64);
        match &self.0 {
            Model::Routing(routing) => {
                let stops = routing.stops.iter().map(|stop| {
                    let [demand, opens, closes, service] =
                        [stop.demand.0, stop.opens.0, stop.closes.0, stop.service.0].map(units);
                    StopOutline { id: stop.id.clone(), x: stop.x, y: stop.y, demand, opens, closes, service }
                });
                let capacity = Some(units(routing.fleet.capacity.0));
                Outline { stops: stops.collect(), capacity, vehicles: routing.fleet.vehicles, ..Outline::default() }
            }
            Model::Duties(duties) => {
                let trips = duties.trips.iter().map(|trip| TripOutline {
                    id: trip.id.clone(),
                    start: units(trip.start.0),
                    end: units(trip.end.0),
                });
                Outline {
                    trips: trips.collect(),
                    rules: Some(duties.rules),
                    vehicles: duties.drivers,
                    ..Outline::default()
                }
            }
        }
    }
}
