//! A stop's further rules as plain data.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Service may start after the end of a window, at a cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LatenessOutline {
    /// The most that it may be late.
    pub allowed: f64,
    /// What each unit of time costs that it is late.
    #[serde(default)]
    pub cost: f64,
}

/// The vehicles that a stop would rather have, such as that of its regular driver.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PreferenceOutline {
    /// Their names.
    pub vehicles: Vec<String>,
    /// What any other vehicle adds to the cost.
    pub cost: f64,
}

/// How long a stop takes with one vehicle, in place of its usual times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct OwnTimesOutline {
    /// The vehicle's name.
    pub vehicle: String,
    #[serde(default)]
    pub setup: f64,
    #[serde(default)]
    pub service: f64,
}
