//! Distances and travel times between stops.

use serde::{Deserialize, Serialize};

use super::instance::{Stop, TICKS, ticks};
use crate::pricing::Node;

/// How straight-line distances are rounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rounding {
    /// Cut off after the first decimal, as in the exact literature on Solomon's instances.
    Tenths,
    /// To the nearest millionth.
    Exact,
    /// To the nearest whole number.
    Integer,
}

impl Rounding {
    pub(crate) fn apply(self, distance: f64) -> i64 {
        match self {
            // The nudge keeps a distance such as 0.3, which no float holds, from losing a tenth.
            Self::Tenths => ((distance * 10.0 + 1e-9) as i64).saturating_mul(TICKS / 10),
            Self::Exact => ticks(distance),
            Self::Integer => (distance.round() as i64).saturating_mul(TICKS),
        }
    }
}

/// How distances and times follow from positions, where they do. Stops can then be moved and added.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metric {
    /// How much longer a road is than the straight line, or the great circle.
    pub detour: f64,
    pub rounding: Rounding,
    /// Distance an hour. Without it, travel takes as long as the rounded distance.
    pub speed: Option<f64>,
}

impl Metric {
    /// That of the benchmarks.
    pub const fn straight(rounding: Rounding) -> Self {
        Self { detour: 1.0, rounding, speed: None }
    }
}

/// A square table of ticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    size: usize,
    values: Vec<i64>,
}

impl Matrix {
    /// Stands for an arc that cannot be driven. A few of them can be added without overflow.
    pub const MISSING: i64 = 1 << 60;

    pub fn from_fn(size: usize, value: impl Fn(Node, Node) -> i64) -> Self {
        let values = (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
        Self { size, values: values.map(|(from, to)| value(from, to)).collect() }
    }

    pub fn euclidean(stops: &[Stop], rounding: Rounding) -> Self {
        Self::from_fn(stops.len(), |from, to| rounding.apply(stops[from].straight_line(&stops[to])))
    }

    /// The longest arc that can be driven.
    pub fn longest(&self) -> i64 {
        self.values.iter().copied().filter(|&value| value < Self::MISSING).max().unwrap_or_default()
    }

    #[inline]
    pub fn get(&self, from: Node, to: Node) -> i64 {
        self.values[from * self.size + to]
    }

    #[inline]
    pub fn row(&self, from: Node) -> &[i64] {
        &self.values[from * self.size..][..self.size]
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.size, |from, to| self.get(to, from))
    }
}
