//! A stop as plain data.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{LatenessOutline, OwnTimesOutline, PreferenceOutline, endless};
use crate::routing::{Pin, Progress, Ties};

/// A stop in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StopOutline {
    /// What plans call it. It lasts from one list to the next, as an order's number does.
    pub id: String,
    /// What it is shown as; by default its id.
    #[serde(default)]
    pub name: String,
    /// Its position from west to east, which may be a longitude. Beside a matrix of distances it may be left out.
    #[serde(default = "nowhere")]
    pub x: f64,
    /// Its position from south to north, which may be a latitude.
    #[serde(default = "nowhere")]
    pub y: f64,
    /// What it takes of a vehicle's capacity.
    #[serde(default)]
    pub demand: f64,
    /// The earliest start of service.
    #[serde(default)]
    pub opens: f64,
    /// The latest start of service; without one it is null, or in Rust infinity.
    #[serde(with = "endless", default = "endless::never")]
    #[schemars(with = "Option<f64>")]
    pub closes: f64,
    /// How long service takes.
    #[serde(default)]
    pub service: f64,
    /// What leaving it out costs; without a prize it must be served.
    #[serde(default)]
    pub prize: Option<f64>,
    /// The names of the vehicles that may serve it; by default all may.
    #[serde(default)]
    pub vehicles: Option<Vec<String>>,
    /// What it takes of each further capacity.
    #[serde(default)]
    pub further_demands: Vec<f64>,
    /// What is collected there for the depot, of each kind of load.
    #[serde(default)]
    pub pickups: Vec<f64>,
    /// The shipment that begins or ends there.
    #[serde(default)]
    pub shipment: Option<ShipmentOutline>,
    /// Where it has several windows, the times between them, in order: the end of one, and the start of the next.
    #[serde(default)]
    pub gaps: Vec<(f64, f64)>,
    /// Loading for its trip begins no earlier.
    #[serde(default)]
    pub release: f64,
    /// Whether it must be the first or the last stop of its route.
    #[serde(default)]
    pub pin: Option<Pin>,
    /// The time for parking and the like. It comes before the service, unless the vehicle's last call was at the same place.
    #[serde(default)]
    pub setup: f64,
    /// Stops with the same name here are at one place. Without one, those are that are no distance apart.
    #[serde(default)]
    pub site: String,
    /// Other setup and service times, for some vehicles.
    #[serde(default)]
    pub own_times: Vec<OwnTimesOutline>,
    #[serde(default)]
    pub lateness: Option<LatenessOutline>,
    /// From 0 to 100. Where a plan serves most, the highest sum of these comes before the number of stops.
    #[serde(default)]
    pub priority: u32,
    #[serde(default)]
    pub preference: Option<PreferenceOutline>,
    #[serde(default)]
    pub ties: Ties,
    #[serde(default)]
    pub progress: Option<Progress>,
}

/// One end of a load that goes from one stop to another, on one trip of one vehicle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ShipmentOutline {
    /// The same at both ends.
    pub name: String,
    /// Of each kind of load, the same at both ends.
    pub loads: Vec<f64>,
    /// Whether it begins here.
    pub is_pickup: bool,
    /// At the pickup, the most time from the end of that to the start of the delivery.
    #[serde(default)]
    pub longest_ride: Option<f64>,
}

fn nowhere() -> f64 {
    f64::NAN
}

impl StopOutline {
    /// A stop that is always open, takes no time and has no demand.
    pub fn new(id: &str, x: f64, y: f64) -> Self {
        let (id, name, closes) = (id.to_owned(), id.to_owned(), f64::INFINITY);
        let (demand, opens, service, prize, vehicles, release, pin) = Default::default();
        let (further_demands, pickups, shipment, gaps) = Default::default();
        let (setup, site, own_times, lateness, priority, preference, ties, progress) = Default::default();
        Self {
            id,
            name,
            x,
            y,
            demand,
            opens,
            closes,
            service,
            prize,
            vehicles,
            further_demands,
            pickups,
            shipment,
            gaps,
            release,
            pin,
            setup,
            site,
            own_times,
            lateness,
            priority,
            preference,
            ties,
            progress,
        }
    }

    /// Its setup and its service. Where windows end with the latest finish, this much must lie within them.
    pub fn usual_call(&self) -> f64 {
        self.setup + self.service
    }

    /// Of each kind of load, what it gets from the depot or by its shipment.
    pub fn unloaded(&self) -> Vec<f64> {
        self.with_shipment([&[self.demand][..], &self.further_demands].concat(), false)
    }

    /// The same for what is collected there. It is empty where nothing is.
    pub fn loaded(&self) -> Vec<f64> {
        self.with_shipment(self.pickups.clone(), true)
    }

    fn with_shipment(&self, mut loads: Vec<f64>, is_pickup: bool) -> Vec<f64> {
        if let Some(shipment) = self.shipment.as_ref().filter(|it| it.is_pickup == is_pickup) {
            loads.resize(loads.len().max(shipment.loads.len()), 0.0);
            loads.iter_mut().zip(&shipment.loads).for_each(|(sum, load)| *sum += load);
        }
        loads
    }

    /// The window in which service that starts at `time` lies, or else the nearest before it.
    pub fn window_at(&self, time: f64) -> (f64, f64) {
        let begun = self.windows().take_while(|window| window.0 <= time).last();
        begun.unwrap_or((self.opens, self.closes))
    }

    /// The earliest and the latest start of service in each of its windows.
    pub fn windows(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let starts = [self.opens].into_iter().chain(self.gaps.iter().map(|gap| gap.1.max(self.opens)));
        let windows = starts.zip(self.gaps.iter().map(|gap| gap.0.min(self.closes)).chain([self.closes]));
        windows.filter(|(start, end)| start <= end || self.gaps.is_empty())
    }
}
