//! What a customer may ask for beside windows and loads.

use base::{Cost, Time};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The highest priority of a stop.
pub const MOST_URGENT: u32 = 100;

/// Service may start after a window's end, at a cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lateness {
    /// The stop's windows include this. So the time that was promised lies this long before each end.
    pub allowed: Time,
    /// Ticks of cost for a tick of time.
    pub rate: f64,
}

impl Lateness {
    /// Of a start that is `late` after the promised time, which may be negative.
    #[inline]
    pub fn cost_of(self, late: Time) -> Cost {
        Cost((self.rate * late.0.max(0) as f64 + 0.5) as i64)
    }
}

/// The vehicles that a stop would rather have, such as that of its regular driver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preference {
    /// Types, in order.
    pub vehicles: Vec<usize>,
    /// What any other adds.
    pub cost: Cost,
}

/// How long a stop takes with one type of vehicle, in place of its usual times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OwnTimes {
    pub vehicle: usize,
    pub setup: Time,
    pub service: Time,
}

/// What a stop has to do with others. Stops are tied by having the same name here, and an empty name ties none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Ties {
    /// These stops are all on one route, or all left out.
    pub together: String,
    /// Among those, a stop comes after all with a lower number.
    pub sequence: Option<u32>,
    /// No two stops that have one of these names in common are on one route.
    pub apart: Vec<String>,
    /// Exactly one of these stops is served, such as a customer's home or its locker.
    pub one_of: String,
}

/// A stop's part in the plan that is under way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "StopProgress")]
pub struct Progress {
    /// The id of the stop before it on its route; empty for the first.
    pub previous: String,
    pub stage: Stage,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Stage {
    /// It has been served, or its vehicle is on the way there. It keeps its place and its time.
    Done {
        /// When its service starts.
        starts: f64,
        /// The id of the depot at which the vehicle reloaded just before it, if it did.
        reload: Option<String>,
        next: Onward,
    },
    /// Its goods are loaded, so it stays on the trip of the stop with this id.
    Aboard(String),
    /// It can still go anywhere.
    Open,
}

/// Where a vehicle can go on to from a stop that is done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Onward {
    Anywhere,
    /// It has left for a depot.
    Depot,
    /// It has broken down.
    Nowhere,
}
