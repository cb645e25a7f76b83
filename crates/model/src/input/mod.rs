//! Instances as plain data, in the user's units. Each kind is built with every value checked, and can be stated again.

mod conditions;
mod routing;
mod run_cut;
mod table;
mod timetable;
mod travel;

pub use conditions::{PeriodInput, ProfileInput, SPEED_FACTORS, TrafficInput, UnderWayInput};

pub use routing::RoutingInput;
pub use run_cut::RunCutInput;
use rustc_hash::FxHashSet;
pub use table::optional_rows;
pub use timetable::{PlaceName, TimetableInput};

use crate::error::{Fault, quoted};
use crate::rows;

pub fn expect_count(name: &str, count: usize, least: usize, most: usize) -> Result<(), Fault> {
    rows::within(&format!("the number of {name}"), count as f64, least as f64, most as f64)
        .map(drop)
        .map_err(Fault::general)
}

/// `what` is such as "trip needs an id".
pub fn expect_distinct<'a>(what: &str, mut names: impl Iterator<Item = &'a str>) -> Result<(), Fault> {
    let mut seen = FxHashSet::default();
    match names.find(|&name| name.is_empty() || !seen.insert(name)) {
        None => Ok(()),
        Some("") => Err(Fault::general(format!("each {what} of its own, and one has none"))),
        Some(name) => Err(Fault::general(format!("each {what} of its own, and {} is there twice", quoted(name)))),
    }
}

/// `name`, or else `name (2)` and so on, whichever is not yet `taken`.
pub(crate) fn free_name(name: &str, taken: &mut FxHashSet<String>) -> String {
    let mut names = [name.to_owned()].into_iter().chain((2..).map(|number: usize| format!("{name} ({number})")));
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}
