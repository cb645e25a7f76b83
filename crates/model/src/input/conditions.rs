//! Profiles, traffic and a day under way, as plain data.

use std::sync::Arc;

use base::Cost;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::travel::GivenTravel;
use super::{expect_count, table};
use crate::error::Fault;
use crate::limits::MOST_PERIODS;
use crate::notation::{DAY, Notation};
use crate::roads::{RoadUser, Streets};
use crate::routing::{Matrix, Metric, Period, Profile, Stop, TICKS, Traffic, Travel, UnderWay, ticks, units};
use crate::rows;

/// The slowest and the fastest that traffic or a vehicle may be, in multiples of the usual speed.
pub const SPEED_FACTORS: (f64, f64) = (0.01, 100.0);

type Rows = Option<Vec<Vec<f64>>>;

/// The roads of some vehicles.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ProfileInput {
    pub name: String,
    /// In an instance with real streets, whose roads these vehicles take. It takes the place of the next three.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub roads: Option<RoadUser>,
    /// This and the next two are as in the instance itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Metric>,
    #[serde(deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub distances: Rows,
    #[serde(deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub times: Rows,
    /// What each leg costs on top of its distance and its time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolls: Rows,
}

/// Speeds by the time of day. A vehicle changes its speed on the way, so leaving later never means arriving earlier.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct TrafficInput {
    /// In order. Each lasts until the next starts. The first also holds before it starts, unless they are daily.
    pub periods: Vec<PeriodInput>,
    /// Whether they start anew every 24 hours. Times must then be minutes.
    pub is_daily: bool,
    /// For each leg, the class of its roads, from 0. Without it, all are of class 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub road_classes: Option<Vec<Vec<u8>>>,
    /// The share that is added to every travel time for safety, such as 0.1.
    pub margin: f64,
}

/// A part of the day.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PeriodInput {
    pub starts: f64,
    /// By class of road, a multiple of the usual speed. The last holds for all further classes. By default it is 1.
    pub speeds: Vec<f64>,
    /// The travel times in this period, for vehicles without a profile.
    #[serde(deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub times: Rows,
}

/// Set where the day has begun. Each stop's `progress` then says how far it has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct UnderWayInput {
    pub now: f64,
    /// What it costs if a stop follows another than in the earlier plan.
    #[serde(default)]
    pub change_cost: f64,
}

impl ProfileInput {
    pub(super) fn of(profile: &Profile, places: &[usize], notation: &Notation) -> Self {
        let (distances, times) = GivenTravel::matrices_of(&profile.travel, places, notation);
        let tolls = profile.tolls.as_ref().map(|tolls| table::rows(tolls, places, TICKS));
        let roads = profile.travel.streets().map(|streets| streets.roads.user());
        Self { name: profile.name.clone(), roads, estimate: profile.travel.metric(), distances, times, tolls }
    }

    pub(super) fn in_ticks(
        &self,
        (stops, order): (&[Stop], &[usize]),
        streets: Option<&Streets>,
        notation: &Notation,
    ) -> Result<Profile, Fault> {
        let given = GivenTravel { estimate: self.estimate, distances: &self.distances, times: &self.times };
        let tolls = self.tolls.as_ref().map(|rows| table::matrix("tolls", rows, order, TICKS)).transpose()?;
        if tolls.as_ref().is_some_and(|tolls| tolls.values().contains(&Matrix::MISSING)) {
            return Err(Fault::general("tolls must be finite; to close a road, leave out its distance"));
        }
        let travel = match self.roads {
            None => given.in_ticks(stops, order, notation)?,
            Some(_) if (&self.estimate, &self.distances, &self.times) != (&None, &None, &None) => {
                return Err(Fault::general("a profile's \"roads\" do not go with an estimate or a matrix"));
            }
            Some(user) => Travel::Streets(streets.and_then(|streets| streets.of_user(user)).ok_or_else(|| {
                Fault::general(format!("a profile takes the roads of a {}, and the instance has none", user.name()))
            })?),
        };
        Ok(Profile { name: self.name.clone(), travel, tolls: tolls.map(Arc::new) })
    }
}

impl UnderWayInput {
    pub(super) fn of(under_way: UnderWay, notation: &Notation) -> Self {
        Self { now: notation.time(under_way.now), change_cost: units(under_way.change_cost.0) }
    }

    pub(super) fn in_ticks(self, notation: &Notation) -> Result<UnderWay, String> {
        let change_cost = Cost(ticks(rows::amount("the cost of a change", self.change_cost)?));
        Ok(UnderWay { now: rows::time("the time", self.now, notation)?, change_cost })
    }
}

impl TrafficInput {
    /// `places` are those of the instance, in the order of its data.
    pub fn of(traffic: &Traffic, places: &[usize], notation: &Notation) -> Self {
        let period = |it: &Period| PeriodInput {
            starts: notation.time(it.starts),
            speeds: it.speeds.clone(),
            times: it.times.as_ref().map(|times| table::rows(times, places, notation.time_ticks())),
        };
        let classes = |all: &Arc<Matrix>| {
            places.iter().map(|&from| places.iter().map(|&to| all.get(from, to) as u8).collect()).collect()
        };
        Self {
            periods: traffic.periods.iter().map(period).collect(),
            is_daily: traffic.is_daily,
            road_classes: traffic.road_classes.as_ref().map(classes),
            margin: traffic.margin,
        }
    }

    /// With every value checked. `order` gives, for each place of the instance, its row in the matrices.
    pub fn in_ticks(&self, order: &[usize], notation: &Notation) -> Result<Traffic, Fault> {
        expect_count("periods of traffic", self.periods.len(), 0, MOST_PERIODS)?;
        let fault = |cause: String| Fault::general(format!("the traffic: {cause}"));
        if !self.periods.is_sorted_by(|earlier, later| earlier.starts < later.starts) {
            return Err(fault("its periods are not in order".to_owned()));
        }
        if self.is_daily && (!notation.minutes || self.periods.iter().any(|period| period.starts >= DAY)) {
            return Err(fault("daily periods need times in minutes, and must start within 24 hours".to_owned()));
        }
        let period = |it: &PeriodInput| {
            let speeds =
                it.speeds.iter().map(|&speed| rows::within("a speed", speed, SPEED_FACTORS.0, SPEED_FACTORS.1));
            let speeds =
                speeds.chain(it.speeds.is_empty().then_some(Ok(1.0))).collect::<Result<_, _>>().map_err(fault)?;
            let times =
                it.times.as_ref().map(|rows| table::matrix("times of a period", rows, order, notation.time_ticks()));
            let starts = rows::time("the start of a period", it.starts, notation).map_err(fault)?;
            Ok(Period { starts, speeds, times: times.transpose()?.map(Arc::new) })
        };
        let classes = |rows: &Vec<Vec<u8>>| {
            let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.iter().copied().map(f64::from).collect()).collect();
            table::matrix("classes of roads", &rows, order, 1).map(Arc::new)
        };
        Ok(Traffic {
            periods: self.periods.iter().map(period).collect::<Result<_, Fault>>()?,
            is_daily: self.is_daily,
            road_classes: self.road_classes.as_ref().map(classes).transpose()?,
            margin: rows::within("the safety margin", self.margin, 0.0, 2.0).map_err(fault)?,
        })
    }
}
