//! Limits on what adds up along a route. Instances, pricing, the search, the fleet's table and the exports all
//! work from the list of [`RouteLimit`]s.

use std::ops::{Index, IndexMut};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::ticks::TICKS;
use super::travel::Leg;
use crate::figures::{amount, duration};
use crate::notation::Notation;

/// Something that adds up along a route, over all its trips.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RouteLimit {
    /// The number of stops, without depots.
    Stops,
    /// The distance driven.
    Distance,
    /// The time spent driving, without service, waiting and breaks.
    Driving,
    /// The number of trips, which is one more than that of reloads.
    Trips,
}

/// What a limit is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitUnit {
    Count,
    Distance,
    Time,
}

impl RouteLimit {
    pub const ALL: [Self; 4] = [Self::Stops, Self::Distance, Self::Driving, Self::Trips];

    /// The title of its column in a table of vehicles, what it is called in a sentence, and its unit.
    const fn terms(self) -> (&'static str, &'static str, LimitUnit) {
        match self {
            Self::Stops => ("Most stops", "stops", LimitUnit::Count),
            Self::Distance => ("Max distance", "distance", LimitUnit::Distance),
            Self::Driving => ("Max driving time", "driving time", LimitUnit::Time),
            Self::Trips => ("Most trips", "trips", LimitUnit::Count),
        }
    }

    /// The ticks that one leg adds, with the stop at its end, if there is one. The checker does not ask this.
    #[inline]
    pub fn of_leg(self, leg: Leg, ends_at_stop: bool) -> i64 {
        match self {
            Self::Stops => ends_at_stop.into(),
            Self::Distance => leg.distance,
            Self::Driving => leg.time,
            Self::Trips => (!ends_at_stop).into(),
        }
    }

    pub const fn title(self) -> &'static str {
        self.terms().0
    }

    pub const fn noun(self) -> &'static str {
        self.terms().1
    }

    pub const fn unit(self) -> LimitUnit {
        self.terms().2
    }

    /// The ticks in one of the user's units.
    pub fn ticks_in_unit(self, notation: &Notation) -> i64 {
        match self.unit() {
            LimitUnit::Count => 1,
            LimitUnit::Distance => TICKS,
            LimitUnit::Time => notation.time_ticks(),
        }
    }

    pub fn in_units(self, ticks: i64, notation: &Notation) -> f64 {
        ticks as f64 / self.ticks_in_unit(notation) as f64
    }

    /// An amount in the user's units, such as "120 km".
    pub fn figure(self, value: f64, notation: &Notation) -> String {
        match self.unit() {
            LimitUnit::Distance => amount(value, &notation.distance_unit),
            LimitUnit::Time if notation.minutes => duration(value),
            _ => amount(value, ""),
        }
    }

    /// The same in a message, to hundredths. What exceeds a limit is rounded away from it, so that the two never look alike.
    pub(super) fn rounded(self, ticks: i64, notation: &Notation, round: fn(f64) -> f64) -> String {
        let value = round(100.0 * ticks as f64 / self.ticks_in_unit(notation) as f64) / 100.0;
        match self.unit() {
            LimitUnit::Time if notation.minutes => amount(value, "min"),
            _ => self.figure(value, notation),
        }
    }

    /// Such as "12 stops" or "a distance of 130.5 km".
    pub(super) fn in_words(self, ticks: i64, notation: &Notation, round: fn(f64) -> f64) -> String {
        match (self.unit(), self.rounded(ticks, notation, round)) {
            (LimitUnit::Count, count) => format!("{count} {}", self.noun()),
            (_, figure) => format!("a {} of {figure}", self.noun()),
        }
    }
}

/// The most that one vehicle's route may have of each, in ticks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RouteLimits([Option<i64>; RouteLimit::ALL.len()]);

impl RouteLimits {
    /// Those that are set.
    pub fn iter(self) -> impl Iterator<Item = (RouteLimit, i64)> {
        RouteLimit::ALL.into_iter().filter_map(move |limit| Some((limit, self[limit]?)))
    }

    /// With one limit lowered to `most`, if that is given and is lower.
    pub fn at_most(mut self, limit: RouteLimit, most: Option<i64>) -> Self {
        self[limit] = self[limit].into_iter().chain(most).min();
        self
    }
}

impl Index<RouteLimit> for RouteLimits {
    type Output = Option<i64>;

    fn index(&self, limit: RouteLimit) -> &Option<i64> {
        &self.0[limit as usize]
    }
}

impl IndexMut<RouteLimit> for RouteLimits {
    fn index_mut(&mut self, limit: RouteLimit) -> &mut Option<i64> {
        &mut self.0[limit as usize]
    }
}
