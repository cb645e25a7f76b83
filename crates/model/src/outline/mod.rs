//! An instance as plain data, for drawing it.

mod breaks;
pub(crate) mod endless;
mod stop;
mod stop_rules;
mod vehicle;

pub use breaks::{BreakOutline, BreakRule, BreakWindow};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
pub use stop::{ShipmentOutline, StopOutline};
pub use stop_rules::{LatenessOutline, OwnTimesOutline, PreferenceOutline};
pub use vehicle::{Overtime, ReloadRule, RouteEnd, VehicleOutline};

use crate::details::Details;
use crate::duties::{Places, Rules, SECONDS, Trip};
use crate::instance::Obstacle;
use crate::instance::{Instance, Model};
use crate::notation::{Notation, Positions};
use crate::notes::Notes;
use crate::roads::Backdrop;
use crate::runs::{Blocks, WorkRules};

/// A trip, in minutes after midnight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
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
    /// The agency and mode that run it. A driver keeps to one.
    #[serde(default)]
    pub operator: String,
}

impl TripOutline {
    /// A trip without a line or places.
    pub fn new(id: &str, start: f64, end: f64) -> Self {
        let (line, from, to, operator) = Default::default();
        Self { id: id.to_owned(), start, end, line, from, to, operator }
    }

    pub(crate) fn of(trip: &Trip, places: &Places) -> Self {
        Self {
            id: trip.id.clone(),
            start: trip.start.0 as f64 / SECONDS as f64,
            end: trip.end.0 as f64 / SECONDS as f64,
            line: trip.line.clone(),
            from: places.name(trip.from).to_owned(),
            to: places.name(trip.to).to_owned(),
            operator: places.operators.get(trip.operator).cloned().unwrap_or_default(),
        }
    }
}

/// What an instance holds. The fields of the other problem are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Outline {
    /// The first depot, then the customers.
    pub stops: Vec<StopOutline>,
    /// The capacity of the largest vehicle, if it is limited.
    pub capacity: Option<f64>,
    /// The trips, in the order of the file; or the tasks into which blocks are cut.
    pub trips: Vec<TripOutline>,
    /// The duty rules of a timetable without blocks.
    pub rules: Option<Rules>,
    /// The most vehicles or drivers.
    pub vehicles: Option<usize>,
    /// What each vehicle that is used adds to the cost, at the least.
    pub vehicle_cost: f64,
    /// The longest that a route may take.
    pub max_duration: Option<f64>,
    /// The units of all these.
    pub notation: Notation,
    /// What the reader assumed, estimated, rounded or did not read.
    pub notes: Notes,
    /// The customers or trips that were left out because no plan can hold them.
    pub left_out: Vec<Obstacle>,
    /// Whether a table has orders that no vehicle can carry, and that could be split.
    pub can_split_orders: bool,
    /// Whether distances and times follow from the stops' positions.
    pub is_measured: bool,
    /// Whether the trips come from a GTFS feed.
    pub is_from_feed: bool,
    /// The depots beside the first.
    pub further_depots: Vec<StopOutline>,
    /// The vehicles, where the instance lists them. Otherwise they are all alike.
    pub fleet: Vec<VehicleOutline>,
    /// Whether the plan leaves out as few stops as it must, where the fleet cannot serve all.
    pub serves_most: bool,
    /// Whether the instance comes from VROOM's JSON.
    pub is_from_vroom: bool,
    /// Whether some vehicle may reload.
    pub has_reloads: bool,
    /// Whether the time of some vehicle costs anything.
    pub has_wages: bool,
    /// The rules under which duties are cut from blocks, unless they are those of a benchmark file.
    pub work_rules: Option<WorkRules>,
    /// The buses' day, where duties are cut from blocks.
    pub blocks: Option<Blocks>,
    pub details: Details,
    /// Real streets, to draw beneath a plan.
    pub backdrop: Option<Backdrop>,
}

impl Outline {
    pub fn is_timetable(&self) -> bool {
        self.rules.is_some() || self.blocks.is_some()
    }

    /// The places on a map: longitude and latitude, or x and y.
    pub fn spots(&self) -> Vec<(f64, f64)> {
        let of_buses = self.blocks.iter().flat_map(|buses| &buses.places).filter_map(|place| place.position);
        self.places().map(|stop| (stop.x, stop.y)).chain(of_buses).collect()
    }

    /// The stops and then the further depots, which is how a [`Route`](crate::routing::Route) counts its places.
    pub fn places(&self) -> impl Iterator<Item = &StopOutline> + Clone {
        self.stops.iter().chain(&self.further_depots)
    }

    /// The id and the name of each customer, trip or task.
    pub fn items(&self) -> impl Iterator<Item = (&String, &String)> {
        let stops = self.stops.iter().skip(1).map(|stop| (&stop.id, &stop.name));
        stops.chain(self.trips.iter().map(|trip| (&trip.id, &trip.id)))
    }

    /// What each place, or each trip, is called where it must be told from the others: a name that several have gets its id.
    pub fn labels(&self) -> Vec<String> {
        let mut counts: rustc_hash::FxHashMap<&str, usize> = Default::default();
        self.places().for_each(|stop| *counts.entry(&stop.name).or_default() += 1);
        let label = |stop: &StopOutline| match counts[&stop.name[..]] > 1 && stop.id != stop.name {
            true => format!("{} ({})", stop.name, stop.id),
            false => stop.name.clone(),
        };
        self.places().map(label).chain(self.trips.iter().map(|trip| trip.id.clone())).collect()
    }

    /// A type of the fleet in running text, where a number alone would say nothing.
    pub fn vehicle_label(&self, vehicle: usize) -> String {
        let name = &self.fleet[vehicle].name;
        if name.bytes().all(|byte| byte.is_ascii_digit()) { format!("Vehicle {name}") } else { name.clone() }
    }

    /// The stop at the other end of a stop's shipment.
    pub fn other_end(&self, stop: &StopOutline) -> Option<&StopOutline> {
        let own = stop.shipment.as_ref()?;
        self.stops
            .iter()
            .find(|it| it.shipment.as_ref().is_some_and(|it| it.name == own.name && it.is_pickup != own.is_pickup))
    }

    /// One of [`Outline::places`].
    pub fn place(&self, place: usize) -> &StopOutline {
        self.stops.get(place).unwrap_or_else(|| &self.further_depots[place - self.stops.len()])
    }
}

impl Instance {
    /// The instance as plain data.
    pub fn outline(&self) -> Outline {
        let units = |ticks: i64| self.units(ticks as f64);
        let common = Outline {
            notes: self.remarks.notes.clone(),
            left_out: self.remarks.left_out.clone(),
            can_split_orders: self.remarks.can_split_orders,
            is_from_vroom: self.remarks.vroom.is_some(),
            details: self.remarks.details.clone(),
            backdrop: self.remarks.streets.as_ref().map(|streets| streets.roads.backdrop()),
            ..Outline::default()
        };
        match &self.model {
            Model::Routing(routing) => routing.outline(common),
            Model::Duties(duties) => Outline {
                trips: duties.trips.iter().map(|trip| TripOutline::of(trip, &duties.places)).collect(),
                rules: Some(duties.rules),
                vehicles: duties.drivers,
                is_from_feed: self.remarks.feed.is_some(),
                notation: Notation { minutes: true, clock: true, ..Notation::default() },
                ..common
            },
            Model::Runs(cut) => {
                let tasks = cut.tasks.iter().map(|task| TripOutline {
                    id: task.id.clone(),
                    start: units(task.start.into()),
                    end: units(task.end.into()),
                    line: task.lines(),
                    from: cut.places[task.from].name.clone(),
                    to: cut.places[task.to].name.clone(),
                    operator: String::new(),
                });
                let is_on_globe = cut.places.iter().all(|place| place.position.is_some());
                let positions = if is_on_globe { Positions::Globe } else { Positions::default() };
                Outline {
                    trips: tasks.collect(),
                    work_rules: cut.work_rules().cloned(),
                    blocks: Some(cut.buses.clone()),
                    vehicles: cut.drivers,
                    is_from_feed: self.remarks.feed.is_some(),
                    notation: Notation { minutes: true, clock: true, positions, ..Notation::default() },
                    ..common
                }
            }
        }
    }
}
