//! A vehicle as plain data, and the way from that to a [`VehicleType`] and back.

use std::collections::BTreeMap;

use base::{Cost, Load, Time};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::breaks::BreakRule;
use super::{StopOutline, endless};
use crate::error::{Fault, quoted};
use crate::input::{ProfileInput, SPEED_FACTORS};
use crate::limits::LARGEST;
use crate::notation::Notation;
use crate::routing::{
    Breaks, Loads, MOST_LOADS, Pace, Profile, Reload, RouteLimit, RouteLimits, Routing, TICKS, UNLIMITED, VehicleType,
    Wage, ticks, ticks_down, units,
};
use crate::rows;

/// Where a vehicle's route ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RouteEnd {
    /// Where it started.
    #[default]
    Start,
    /// At its last stop, once that is served.
    LastStop,
    /// At the depot with this id.
    Depot(String),
}

/// One vehicle, or several that are alike, in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct VehicleOutline {
    /// What plans call it. If the fleet has only this type, it may be empty.
    pub name: String,
    /// How many there are, if that is limited.
    pub count: Option<usize>,
    /// What one carries, if that is limited.
    pub capacity: Option<f64>,
    /// The same for each further kind of load.
    pub further_capacities: Vec<Option<f64>>,
    /// What each one that is used adds to the cost.
    pub fixed_cost: f64,
    /// What a unit of its distance costs.
    pub distance_cost: f64,
    /// What a unit of time costs, from the beginning of its route to the end.
    pub time_cost: f64,
    /// What a unit of time costs on top of that while it drives.
    pub driving_cost: f64,
    /// The same for setup and service at stops.
    pub service_cost: f64,
    /// A shorter route is paid as if it took this long.
    pub guaranteed_time: f64,
    pub overtime: Option<Overtime>,
    /// For even days: what the square of its route's duration costs.
    pub long_day_cost: f64,
    /// The id of the depot where it starts. It may be empty where there is only one.
    pub start: String,
    pub end: RouteEnd,
    /// When its hours begin.
    pub opens: f64,
    /// When they end. Without an end it is null, or in Rust infinity.
    #[serde(with = "endless")]
    #[schemars(with = "Option<f64>")]
    pub closes: f64,
    /// Its route begins no later.
    pub latest_start: Option<f64>,
    /// The longest that its route may take, with all waiting.
    pub max_duration: Option<f64>,
    /// The most travel and service on its route, without waiting.
    pub max_work: Option<f64>,
    /// The most of other things that add up along its route.
    pub limits: BTreeMap<RouteLimit, f64>,
    /// Set if it may make several trips.
    pub reload: Option<ReloadRule>,
    pub breaks: Option<BreakRule>,
    /// The name of its profile. Without one it takes the instance's own distances and times.
    pub profile: String,
    /// How many times as fast as those it is.
    pub speed_factor: f64,
    /// The most distance that it covers in 60 units of time. With kilometres and minutes it is in km/h.
    pub top_speed: Option<f64>,
    /// Whether traffic does not slow it, as with a bicycle.
    pub avoids_traffic: bool,
}

/// A premium on long routes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Overtime {
    /// The duration from which it is paid.
    pub after: f64,
    /// What a unit of time then costs, on top of the usual cost.
    pub premium: f64,
}

/// A call at a depot on the way, which unloads what was collected and loads the next trip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ReloadRule {
    /// How long it takes; by default the depot's service time.
    pub time: Option<f64>,
    /// The ids of the depots at which it may; by default the one where the vehicle starts.
    pub depots: Vec<String>,
    /// Whether it also calls at one of them after its last stop, as a refuse lorry does at a tip. It takes the one on the shortest way home.
    pub ends_empty: bool,
}

/// Of each kind of load, its limit if it has one.
pub(super) fn limits_of(loads: Loads, notation: &Notation) -> Vec<Option<f64>> {
    loads.0[..notation.kinds_of_load()].iter().map(|load| (load.0 != UNLIMITED).then(|| units(load.0))).collect()
}

/// The inverse, with every value checked.
pub(super) fn load_limits<'a>(name: &str, given: impl IntoIterator<Item = &'a Option<f64>>) -> Result<Loads, String> {
    let mut limits = Loads::UNLIMITED;
    for (kind, given) in given.into_iter().enumerate() {
        let own = limits.0.get_mut(kind).ok_or(format!("there can be up to {MOST_LOADS} kinds of load"))?;
        *own = given.map_or(Ok(*own), |it| rows::amount(name, it).map(|it| Load(ticks(it))))?;
    }
    Ok(limits)
}

impl Default for VehicleOutline {
    fn default() -> Self {
        Self::new("")
    }
}

impl VehicleOutline {
    /// Any number of vehicles without limits, which cost their distance and return to their depot.
    pub fn new(name: &str) -> Self {
        Self::in_units(
            &VehicleType { name: name.to_owned(), ..VehicleType::default() },
            &Notation::default(),
            &[],
            &|_| String::new(),
        )
    }

    pub(crate) fn of(vehicle: &VehicleType, routing: &Routing) -> Self {
        Self::in_units(vehicle, &routing.notation, &routing.conditions.profiles, &|depot| {
            routing.stops[routing.depot(depot)].id.clone()
        })
    }

    /// `depot_id` is given a depot's number.
    fn in_units(
        vehicle: &VehicleType,
        notation: &Notation,
        profiles: &[Profile],
        depot_id: &dyn Fn(usize) -> String,
    ) -> Self {
        let (capacities, pace) = (limits_of(vehicle.capacities, notation), vehicle.pace);
        let (time, wage) = (|time: Time| notation.moment_or_never(time), vehicle.wage);
        let per_unit = |rate: f64| rate * (notation.time_ticks() / TICKS) as f64;
        let reload = |reload: &Reload| ReloadRule {
            time: reload.time.map(time),
            depots: reload.depots.iter().map(|&depot| depot_id(depot)).collect(),
            ends_empty: reload.ends_empty,
        };
        Self {
            name: vehicle.name.clone(),
            count: vehicle.count,
            capacity: capacities[0],
            further_capacities: capacities[1..].to_vec(),
            fixed_cost: units(vehicle.fixed_cost.0),
            distance_cost: vehicle.distance_cost,
            time_cost: per_unit(wage.rate),
            driving_cost: per_unit(wage.driving_rate),
            service_cost: per_unit(wage.service_rate),
            guaranteed_time: time(wage.guaranteed),
            long_day_cost: per_unit(wage.long_day_rate.into()) * notation.time_ticks() as f64,
            overtime: wage.overtime.map(|(after, extra)| Overtime { after: time(after), premium: per_unit(extra) }),
            start: depot_id(vehicle.start),
            end: match vehicle.end {
                None => RouteEnd::LastStop,
                Some(end) if end == vehicle.start => RouteEnd::Start,
                Some(end) => RouteEnd::Depot(depot_id(end)),
            },
            opens: time(vehicle.opens),
            closes: time(vehicle.closes),
            latest_start: vehicle.latest_start.map(time),
            max_duration: vehicle.max_duration.map(time),
            max_work: vehicle.max_work.map(time),
            limits: vehicle.limits.iter().map(|(limit, most)| (limit, limit.in_units(most, notation))).collect(),
            reload: vehicle.reload.as_ref().map(reload),
            breaks: BreakRule::of(&vehicle.breaks, notation),
            profile: pace.profile.checked_sub(1).map(|at| profiles[at].name.clone()).unwrap_or_default(),
            speed_factor: pace.speed_factor,
            top_speed: pace.top_speed,
            avoids_traffic: pace.avoids_traffic,
        }
    }

    /// With every value checked.
    pub(crate) fn vehicle_type(
        &self,
        depots: &[StopOutline],
        profiles: &[ProfileInput],
        notation: &Notation,
    ) -> Result<VehicleType, Fault> {
        let depot = |id: &String| {
            let only = (id.is_empty() && depots.len() == 1).then_some(0);
            only.or(depots.iter().position(|depot| depot.id == *id)).ok_or(format!("there is no depot {}", quoted(id)))
        };
        let optional_time = |name: &str, time: Option<f64>| time.map(|it| rows::time(name, it, notation)).transpose();
        let reload = |rule: &ReloadRule| {
            let depots = rule.depots.iter().map(depot).collect::<Result<_, _>>()?;
            Ok::<_, String>(Reload { depots, time: optional_time("a reload", rule.time)?, ends_empty: rule.ends_empty })
        };
        let read = || {
            if self.closes < self.opens {
                return Err(format!("its hours end at {}, before they begin at {}", self.closes, self.opens));
            }
            if let Some(latest) = self.latest_start.filter(|&latest| latest < self.opens) {
                return Err(format!("its latest start is {latest}, before its hours begin at {}", self.opens));
            }
            Ok(VehicleType {
                name: self.name.clone(),
                count: self.count,
                capacities: load_limits("the capacity", [&self.capacity].into_iter().chain(&self.further_capacities))?,
                fixed_cost: Cost(ticks(rows::amount("the fixed cost", self.fixed_cost)?)),
                distance_cost: rows::amount("the cost of a unit of distance", self.distance_cost)?,
                start: depot(&self.start)?,
                end: match &self.end {
                    RouteEnd::Start => Some(depot(&self.start)?),
                    RouteEnd::LastStop => None,
                    RouteEnd::Depot(id) => Some(depot(id)?),
                },
                opens: rows::time("the start of its hours", self.opens, notation)?,
                closes: rows::time_or_never("the end of its hours", self.closes, notation)?,
                latest_start: optional_time("the latest start", self.latest_start)?,
                max_duration: optional_time("the longest route", self.max_duration)?,
                max_work: optional_time("the most work", self.max_work)?,
                limits: self.route_limits(notation)?,
                reload: self.reload.as_ref().map(reload).transpose()?,
                breaks: self.breaks.as_ref().map_or(Ok(Breaks::None), |rule| rule.in_ticks(notation))?,
                wage: self.wage(notation)?,
                pace: self.pace(profiles)?,
            })
        };
        read().map_err(|cause: String| Fault::general(format!("vehicle {}: {cause}", quoted(&self.name))))
    }

    fn pace(&self, profiles: &[ProfileInput]) -> Result<Pace, String> {
        let names = [""].into_iter().chain(profiles.iter().map(|it| &it.name[..]));
        let (slowest, fastest) = SPEED_FACTORS;
        Ok(Pace {
            profile: { names }
                .position(|name| name == self.profile)
                .ok_or(format!("there is no profile {}", quoted(&self.profile)))?,
            speed_factor: rows::within("the speed factor", self.speed_factor, slowest, fastest)?,
            top_speed: self
                .top_speed
                .map(|speed| rows::within("the top speed", speed, slowest, LARGEST))
                .transpose()?,
            avoids_traffic: self.avoids_traffic,
        })
    }

    fn route_limits(&self, notation: &Notation) -> Result<RouteLimits, String> {
        self.limits.iter().try_fold(RouteLimits::default(), |limits, (&limit, &most)| {
            let most = rows::amount(&format!("the limit on the {}", limit.noun()), most)?;
            Ok(limits.at_most(limit, Some(ticks_down(most, limit.ticks_in_unit(notation)))))
        })
    }

    fn wage(&self, notation: &Notation) -> Result<Wage, String> {
        let rate = |name: &str, cost: f64| rows::rate(name, cost, notation);
        let overtime = |Overtime { after, premium }| {
            Ok::<_, String>((rows::time("the time before overtime", after, notation)?, rate("the premium", premium)?))
        };
        Ok(Wage {
            rate: rate("the cost of a unit of time", self.time_cost)?,
            overtime: self.overtime.map(overtime).transpose()?,
            driving_rate: rate("the cost of a unit of driving", self.driving_cost)?,
            service_rate: rate("the cost of a unit of service", self.service_cost)?,
            guaranteed: rows::time("the guaranteed time", self.guaranteed_time, notation)?,
            long_day_rate: (rate("the cost of a long day", self.long_day_cost)? / notation.time_ticks() as f64) as f32,
        })
    }
}
