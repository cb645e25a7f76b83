//! An instance as plain data, for drawing it.

use serde::{Deserialize, Serialize};

use crate::duties::Rules;
use crate::instance::{Instance, Model};
use crate::notation::Notation;
use crate::quantity::Time;
use crate::report::Obstacle;
use crate::routing::{Fleet, UNLIMITED};

/// A stop in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StopOutline {
    /// Its id in the file.
    pub id: String,
    /// Its name, where the file has one beside the id; otherwise the id.
    #[serde(default)]
    pub name: String,
    /// Its position from west to east, which may be a longitude.
    pub x: f64,
    /// Its position from south to north, which may be a latitude.
    pub y: f64,
    /// What it takes of a vehicle's capacity.
    pub demand: f64,
    /// The earliest start of service.
    pub opens: f64,
    /// The latest start of service; infinite if the window has no end.
    #[serde(with = "endless")]
    pub closes: f64,
    /// How long service takes.
    pub service: f64,
}

/// JSON has no infinity, so it is written as null.
mod endless {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(time: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        time.is_finite().then_some(time).serialize(serializer)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<f64, D::Error> {
        Ok(Option::deserialize(deserializer)?.unwrap_or(f64::INFINITY))
    }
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
    /// Its line; empty if the file names none.
    #[serde(default)]
    pub line: String,
    /// Where it starts; empty in a timetable without places.
    #[serde(default)]
    pub from: String,
    /// Where it ends.
    #[serde(default)]
    pub to: String,
}

/// What an instance holds. The fields of the other problem are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Outline {
    /// The depot, then the customers.
    pub stops: Vec<StopOutline>,
    /// The capacity of a vehicle, if it is limited.
    pub capacity: Option<f64>,
    /// The trips, in the order of the file.
    pub trips: Vec<TripOutline>,
    /// The duty rules.
    pub rules: Option<Rules>,
    /// The most vehicles or drivers.
    pub vehicles: Option<usize>,
    /// What each vehicle that is used adds to the cost.
    pub vehicle_cost: f64,
    /// The longest that a route may take.
    pub max_duration: Option<f64>,
    /// The units of all these.
    pub notation: Notation,
    /// What the reader assumed, estimated, rounded or did not read.
    pub notes: Vec<String>,
    /// The customers or trips that were left out because no plan can hold them.
    pub left_out: Vec<Obstacle>,
    /// Whether distances and times follow from the stops' positions.
    pub is_measured: bool,
    /// Whether the trips come from a GTFS feed.
    pub is_from_feed: bool,
}

impl Instance {
    /// The instance as plain data.
    pub fn outline(&self) -> Outline {
        let units = |ticks: i64| self.units(ticks as f64);
        let common = Outline { notes: self.1.notes.clone(), left_out: self.1.left_out.clone(), ..Outline::default() };
        match &self.0 {
            Model::Routing(routing) => {
                let time = |time: Time| if time.0 == UNLIMITED { f64::INFINITY } else { routing.notation.time(time) };
                let stops = routing.stops.iter().map(|stop| {
                    let [opens, closes, service] = [stop.opens, stop.closes, stop.service].map(time);
                    let (id, name, demand) = (stop.id.clone(), stop.label().to_owned(), units(stop.demand.0));
                    StopOutline { id, name, x: stop.x, y: stop.y, demand, opens, closes, service }
                });
                let Fleet { vehicles, capacity, charge, max_duration, max_work } = routing.fleet;
                Outline {
                    stops: stops.collect(),
                    capacity: (capacity.0 != UNLIMITED).then(|| units(capacity.0)),
                    vehicles,
                    vehicle_cost: units(charge.0),
                    max_duration: max_duration.or(max_work).map(time),
                    notation: routing.notation.clone(),
                    is_measured: routing.metric.is_some(),
                    ..common
                }
            }
            Model::Duties(duties) => {
                let trips = duties.trips.iter().map(|trip| TripOutline {
                    id: trip.id.clone(),
                    start: units(trip.start.0),
                    end: units(trip.end.0),
                    line: trip.line.clone(),
                    from: duties.places.name(trip.from).to_owned(),
                    to: duties.places.name(trip.to).to_owned(),
                });
                Outline {
                    trips: trips.collect(),
                    rules: Some(duties.rules),
                    vehicles: duties.drivers,
                    is_from_feed: self.1.feed.is_some(),
                    notation: Notation { minutes: true, clock: true, ..Notation::default() },
                    ..common
                }
            }
        }
    }
}
