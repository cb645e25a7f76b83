//! Planning from a moment of the day.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{given_fields, options_from};
use crate::{Fault, InputError, Instance, Situation, rest_of_the_day, typed_moment};

/// What has happened on a day under way. These are the options of `colgen solve`.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct MomentOptions {
    /// A time such as "10:00", or a figure in the instance's unit, such as 600 minutes.
    now: Option<Time>,
    /// The routes whose vehicles can go no further, counted from 1.
    broken_down: Vec<usize>,
    /// What it costs to give a stop another vehicle, or another stop before it; by default a quarter of what a stop costs.
    change_cost: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a time such as \"10:00\", or a number")]
#[schemars(inline)]
enum Time {
    Figure(f64),
    Text(String),
}

/// The instance for the rest of the day on which `plan` is being driven. `options` are [`MomentOptions`].
pub fn from_moment(instance: &Instance, plan: &[u8], options: &str) -> Result<Instance, InputError> {
    let MomentOptions { now, broken_down, change_cost } = options_from(given_fields(options)?, &[])?;
    let now = now.and_then(|now| match now {
        Time::Figure(figure) => Some(figure),
        Time::Text(text) => typed_moment(&text, true),
    });
    let now = now.ok_or_else(|| Fault::general("now must be a time such as \"10:00\", or a number"))?;
    let broken_down = broken_down.iter().map(|number| number.checked_sub(1)).collect::<Option<_>>();
    let broken_down = broken_down.ok_or_else(|| Fault::general("broken_down counts routes from 1"))?;
    rest_of_the_day(instance, plan, Situation { now, broken_down, change_cost, ..Situation::default() })
}
