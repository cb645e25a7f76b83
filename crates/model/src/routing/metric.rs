//! Distances and times from positions.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::globe::Point;
use super::matrix::Matrix;
use super::stop::Stop;
use super::ticks::{TICKS, ticks, ticks_up, units};
use super::travel::{Leg, Legs};
use crate::notation::{Notation, Positions};
use crate::rows;

/// How distances are rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Rounding {
    /// Cut off after the first decimal, as in the exact literature on Solomon's instances.
    Tenths,
    /// To the nearest millionth.
    #[default]
    Exact,
    /// To the nearest whole number.
    Integer,
    /// To the nearest thousandth.
    Thousandths,
}

impl Rounding {
    pub const ALL: [Self; 4] = [Self::Tenths, Self::Exact, Self::Integer, Self::Thousandths];

    /// A distance in ticks.
    pub fn apply(self, distance: f64) -> i64 {
        match self {
            // The nudge keeps a distance such as 0.3, which no float holds, from losing a tenth.
            Self::Tenths => ((distance * 10.0 + 1e-9) as i64).saturating_mul(TICKS / 10),
            Self::Exact => ticks(distance),
            Self::Integer => (distance.round() as i64).saturating_mul(TICKS),
            Self::Thousandths => ((distance * 1000.0).round() as i64).saturating_mul(TICKS / 1000),
        }
    }
}

/// How distances and times are estimated from positions.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Metric {
    /// How much longer a road is than the straight line, or than the great circle in km.
    pub detour: f64,
    /// How each leg's distance is rounded.
    pub rounding: Rounding,
    /// The distance in 60 units of time. Without it, travel takes as long as the rounded distance.
    pub speed: Option<f64>,
}

impl Default for Metric {
    fn default() -> Self {
        Self::straight(Rounding::Exact)
    }
}

impl Metric {
    /// That of the benchmarks.
    pub const fn straight(rounding: Rounding) -> Self {
        Self { detour: 1.0, rounding, speed: None }
    }

    pub fn check(self) -> Result<Self, String> {
        rows::within("the detour factor", self.detour, 1.0, 10.0)?;
        rows::within("the speed", self.speed.unwrap_or(1.0), 0.001, 1e12).map(|_| self)
    }

    /// The ticks of time for a distance in ticks. `unit` is the ticks in a unit of time.
    pub(crate) fn time_for(self, distance: i64, unit: i64) -> i64 {
        let time = match self.speed {
            Some(speed) => ticks_up(units(distance) * (60.0 / speed), unit),
            None => distance.saturating_mul(unit / TICKS),
        };
        if distance < Matrix::MISSING { time.min(Matrix::MISSING - 1) } else { Matrix::MISSING }
    }

    pub fn between(self, stops: &[Stop], notation: &Notation) -> Estimates {
        let spots = match notation.positions {
            Positions::Globe => Spots::Globe(stops.iter().map(|stop| Point::new(stop.y, stop.x)).collect()),
            _ => Spots::Plane(stops.iter().map(|stop| (stop.x, stop.y)).collect()),
        };
        Estimates { metric: self, spots, count: stops.len(), time_ticks: notation.time_ticks() }
    }
}

enum Spots {
    Plane(Vec<(f64, f64)>),
    Globe(Vec<Point>),
}

/// A metric on the places of one instance.
pub struct Estimates {
    metric: Metric,
    spots: Spots,
    count: usize,
    /// In the user's unit of time.
    time_ticks: i64,
}

impl Estimates {
    /// The length of a road, before rounding.
    #[inline]
    pub fn length(&self, from: usize, to: usize) -> f64 {
        let straight = match &self.spots {
            Spots::Globe(points) => points[from].kilometres_to(points[to]),
            Spots::Plane(points) => {
                let (across, up) = (points[from].0 - points[to].0, points[from].1 - points[to].1);
                (across * across + up * up).sqrt()
            }
        };
        self.metric.detour * straight
    }

    #[inline]
    fn of_length(&self, length: f64) -> Leg {
        let distance = self.metric.rounding.apply(length);
        let time = match self.metric.speed {
            Some(speed) => ticks_up(length * (60.0 / speed), self.time_ticks),
            None => distance.saturating_mul(self.time_ticks / TICKS),
        };
        Leg { distance: distance.min(Matrix::MISSING - 1), time: time.min(Matrix::MISSING - 1) }
    }
}

impl Legs for Estimates {
    #[inline]
    fn leg(&self, from: usize, to: usize) -> Leg {
        self.of_length(self.length(from, to))
    }

    /// No way is longer than that through the first place. The margin is for the rounding of floats.
    fn ceiling(&self) -> Leg {
        self.of_length(2.001 * (0..self.count).map(|place| self.length(0, place)).fold(0.0, f64::max))
    }
}
