//! A route as the checker has driven it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::route_limits::RouteLimit;
use crate::figures::{amount, loads};
use crate::notation::Notation;
use crate::outline::Outline;

/// One customer on a checked route, or a reload.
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
    /// How long after the end of its window service starts, or zero.
    #[serde(default)]
    pub late: f64,
}

impl Visit {
    /// Such as "12 min late". Minutes are rounded up.
    pub fn lateness_in_words(&self, notation: &Notation) -> String {
        format!("{} late", if notation.minutes { amount(self.late.ceil(), "min") } else { amount(self.late, "") })
    }
}

/// What a route can cost beside its vehicle, its distance and its hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Charge {
    Lateness,
    Tolls,
    OtherVehicle,
    Changes,
    Spread,
    LongDay,
}

impl Charge {
    pub const ALL: [Self; 6] =
        [Self::Lateness, Self::Tolls, Self::OtherVehicle, Self::Changes, Self::Spread, Self::LongDay];

    /// In the account of a plan's cost.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Lateness => "Lateness",
            Self::Tolls => "Tolls",
            Self::OtherVehicle => "Not the preferred vehicle",
            Self::Changes => "Changes to the earlier plan",
            Self::Spread => "Routes that spread",
            Self::LongDay => "Long days",
        }
    }
}

/// A checked route, in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// When it leaves the depot, which is as late as it can without ending later.
    pub leaves: f64,
    /// Its customers in order.
    pub visits: Vec<Visit>,
    /// When it reaches its end, or else finishes at its last stop.
    pub returns: f64,
    /// Its length.
    pub distance: f64,
    /// The sum of its customers' demands.
    pub load: f64,
    /// Its vehicle's place in [`Outline::fleet`](crate::Outline::fleet), where the instance lists vehicles.
    pub vehicle: Option<usize>,
    /// Where it starts, for [`Outline::place`](crate::Outline::place).
    pub start: usize,
    /// Where it ends; `None` at its last stop.
    pub end: Option<usize>,
    /// Each call at a depot on the way, with the number of visits before it.
    pub reloads: Vec<(usize, Visit)>,
    /// When each of the driver's breaks starts and ends.
    pub breaks: Vec<(f64, f64)>,
    /// The most that is aboard at once, of each kind of load.
    pub peak_loads: Vec<f64>,
    /// From the start of loading to the end.
    pub duration: f64,
    /// One for each limit of its vehicle.
    pub totals: Vec<Total>,
    /// Those that are not zero.
    #[serde(default)]
    pub charges: Vec<(Charge, f64)>,
    /// Whether its vehicle has broken down after its last stop. The way home is then only counted.
    #[serde(default)]
    pub has_broken_down: bool,
}

/// What a route has of something that its vehicle limits, in the instance's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Total {
    pub limit: RouteLimit,
    pub used: f64,
    pub most: f64,
}

impl Total {
    /// Such as "distance 96 km of at most 120 km".
    pub fn in_words(self, notation: &Notation) -> String {
        let [used, most] = [self.used, self.most].map(|value| self.limit.figure(value, notation));
        format!("{} {used} of at most {most}", self.limit.noun())
    }
}

/// What a driver does between the start and the end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity<'a> {
    Visit(&'a Visit),
    Reload(&'a Visit),
    Break(f64, f64),
}

impl Route {
    /// Visits and reloads, in order.
    pub fn calls(&self) -> impl Iterator<Item = &Visit> + Clone {
        let reloads = |before: usize| self.reloads.iter().filter(move |it| it.0 == before).map(|it| &it.1);
        let visits = self.visits.iter().enumerate().flat_map(move |(at, visit)| reloads(at).chain([visit]));
        visits.chain(reloads(self.visits.len()))
    }

    /// Its start, its calls and its end.
    pub fn places(&self) -> impl Iterator<Item = usize> + Clone {
        [self.start].into_iter().chain(self.calls().map(|call| call.stop)).chain(self.end)
    }

    /// For each call, what is aboard of each kind of load as the vehicle leaves it.
    pub fn loads_aboard(&self, outline: &Outline) -> Vec<Vec<f64>> {
        let calls: Vec<usize> = self.calls().map(|call| call.stop).collect();
        let is_stop = |place: &usize| (1..outline.stops.len()).contains(place);
        let change = |aboard: &mut Vec<f64>, loads: Vec<f64>, sign: f64| {
            aboard.iter_mut().zip(loads).for_each(|(sum, load)| *sum += sign * load);
        };
        let loaded_for = |trip: &[usize]| {
            let mut aboard = vec![0.0; outline.notation.kinds_of_load()];
            for stop in trip.iter().take_while(|place| is_stop(place)).map(|&place| &outline.stops[place]) {
                change(&mut aboard, [&[stop.demand][..], &stop.further_demands].concat(), 1.0);
            }
            aboard
        };
        let mut aboard = loaded_for(&calls);
        let after = |(at, place): (usize, &usize)| {
            if is_stop(place) {
                change(&mut aboard, outline.stops[*place].unloaded(), -1.0);
                change(&mut aboard, outline.stops[*place].loaded(), 1.0);
            } else {
                aboard = loaded_for(&calls[at + 1..]);
            }
            aboard.clone()
        };
        calls.iter().enumerate().map(after).collect()
    }

    /// Whether it is one trip, on which the most aboard is the sum of the demands.
    pub fn is_fullest_at_start(&self) -> bool {
        self.reloads.is_empty() && self.peak_loads.first().is_none_or(|&peak| peak == self.load)
    }

    /// Such as "load 450 kg, 2.5 m3".
    pub fn load_in_words(&self, notation: &Notation) -> String {
        format!(
            "{} {}",
            if self.is_fullest_at_start() { "load" } else { "most aboard" },
            loads(&self.peak_loads, notation)
        )
    }

    /// The visits and reloads with the breaks.
    pub fn activities(&self) -> Vec<Activity<'_>> {
        let (mut all, mut breaks) = (Vec::new(), self.breaks.iter().peekable());
        for call in self.calls() {
            while let Some(&(from, to)) = breaks.next_if(|pause| pause.1 <= call.starts) {
                all.push(Activity::Break(from, to));
            }
            let is_reload = self.reloads.iter().any(|it| std::ptr::eq(&it.1, call));
            all.push(if is_reload { Activity::Reload(call) } else { Activity::Visit(call) });
        }
        all.extend(breaks.map(|&(from, to)| Activity::Break(from, to)));
        all
    }
}
