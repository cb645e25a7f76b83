//! How an instance's figures are written, so that a plan comes back in the terms of its file.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::routing::{TICKS, UNLIMITED, Window};
use base::Time;

/// Ticks in a minute of a table of stops. Both seconds and decimal minutes are then whole.
pub const MINUTE: i64 = 6 * TICKS;

/// Minutes.
pub const DAY: f64 = 24.0 * 60.0;

/// What the coordinates of the stops are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Positions {
    /// Points of a plane.
    #[default]
    Plane,
    /// Longitude and latitude, in degrees.
    Globe,
    /// The file has none, so they were made up to suit the distances.
    Sketch,
}

/// The units of an instance.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Notation {
    /// Whether times are minutes. Those of benchmark files have no unit.
    pub minutes: bool,
    /// Whether moments are shown as clock times.
    pub clock: bool,
    /// Such as `km`; empty if it is not known.
    pub distance_unit: String,
    /// Such as `kg`; empty if it is not known.
    pub load_unit: String,
    /// What the coordinates are.
    pub positions: Positions,
    /// Whether the file's windows end with the latest finish of service, not its latest start.
    pub latest_finish: bool,
    /// The unit or the name of each kind of load after the first.
    pub further_load_units: Vec<String>,
    /// Where a plan spans several dates, each from the first, as `YYYY-MM-DD`. Times count from the first one's midnight.
    pub dates: Vec<String>,
}

impl Notation {
    /// A moment as the file would write it. Without dates, hours go on past 24, as in timetables.
    pub fn moment(&self, time: f64) -> String {
        let day = ((time.round() / DAY) as usize).min(self.dates.len().saturating_sub(1));
        match self.dates.get(day) {
            Some(date) => format!("{date} {}", clock(time - DAY * day as f64)),
            None if self.clock => clock(time),
            None => ((time * 100.0).round() / 100.0).to_string(),
        }
    }

    pub fn kinds_of_load(&self) -> usize {
        1 + self.further_load_units.len()
    }

    pub fn load_unit_of(&self, kind: usize) -> &str {
        kind.checked_sub(1).map_or(&self.load_unit, |at| self.further_load_units.get(at).map_or("", String::as_str))
    }

    /// What follows a load in a message, where there are several kinds.
    pub(crate) fn load_suffix(&self, kind: usize) -> String {
        match self.load_unit_of(kind) {
            _ if kind == 0 && self.further_load_units.is_empty() => String::new(),
            "" => format!(" of load {}", kind + 1),
            unit => format!(" {unit}"),
        }
    }

    /// Windows in a message.
    pub(crate) fn spans(&self, windows: &[Window]) -> String {
        let span = |window: &Window| match (self.rounded(window.earliest, f64::ceil), window.latest) {
            (from, latest) if latest == window.earliest => format!("at {from}"),
            (from, Time(UNLIMITED..)) => format!("from {from}"),
            (from, latest) => format!("from {from} to {}", self.rounded(latest, f64::floor)),
        };
        windows.iter().map(span).collect::<Vec<_>>().join(" or ")
    }

    pub fn time_ticks(&self) -> i64 {
        if self.minutes { MINUTE } else { TICKS }
    }

    pub fn time(&self, time: Time) -> f64 {
        time.0 as f64 / self.time_ticks() as f64
    }

    /// As [`Notation::time`], with infinity for the end of what never ends.
    pub fn moment_or_never(&self, time: Time) -> f64 {
        if time.0 == UNLIMITED { f64::INFINITY } else { self.time(time) }
    }

    /// A moment in a message. A missed limit is rounded away from it, so that the two never look alike.
    pub(crate) fn rounded(&self, time: Time, round: fn(f64) -> f64) -> String {
        if self.clock { self.moment(round(self.time(time))) } else { self.short(time, round) }
    }

    /// A duration in a message.
    pub(crate) fn length(&self, time: Time, round: fn(f64) -> f64) -> String {
        self.short(time, round) + if self.minutes { " min" } else { "" }
    }

    fn short(&self, time: Time, round: fn(f64) -> f64) -> String {
        if self.minutes { round(time.0 as f64 / (MINUTE / 100) as f64) / 100.0 } else { self.time(time) }.to_string()
    }
}

/// Minutes after midnight as a clock time.
pub fn clock(minutes: f64) -> String {
    let rounded = minutes.round() as i64;
    let rounded = if rounded < 0 { rounded.rem_euclid(24 * 60) } else { rounded };
    format!("{:02}:{:02}", rounded / 60, rounded % 60)
}
