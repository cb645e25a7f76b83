//! From bytes to instances and plans. The kind of a file is recognised from its content.

mod error;
mod number;
mod plan;
mod solomon;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod trips;

use serde::{Deserialize, Serialize};

use crate::duties::Rules;
use crate::instance::Instance;
use crate::routing::Rounding;
pub use error::{Fault, InputError};
pub use plan::PlanFile;

/// The most bytes in a file.
pub const LARGEST_FILE: usize = 50 << 20;
const MOST_CUSTOMERS: usize = 2_000;
const MOST_TRIPS: usize = 5_000;

/// What supplies or overrides the content of a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Keeps only the first customers or trips.
    pub customers: Option<usize>,
    /// How distances are rounded. Solomon files default to tenths.
    pub rounding: Option<Rounding>,
    /// The capacity of a vehicle.
    pub capacity: Option<f64>,
    /// The most vehicles, or the most drivers.
    pub vehicles: Option<usize>,
    /// The duty rules. They default to the paper's.
    pub rules: Option<Rules>,
}

pub fn read_instance(bytes: &[u8], options: &ReadOptions) -> Result<Instance, InputError> {
    let text = text::decode(bytes)?;
    if let Some(table) = trips::find_table(&text) {
        trips::read(&table, options).map(Instance::from)
    } else if solomon::is_solomon(&text) {
        solomon::read(&text, options).map(Instance::from)
    } else {
        let line = text.lines().position(|line| !line.trim().is_empty()).unwrap_or_default() + 1;
        Err(Fault::on_line(
            line,
            "this is neither a Solomon file (with VEHICLE and CUSTOMER sections) nor a timetable \
             (a CSV file with a header that names a start and an end column)",
        )
        .into())
    }
}

impl Rules {
    /// Reads rules from a JSON object with the fields of this type.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        let rules: Self = serde_json::from_str(&text::decode(bytes)?)?;
        InputError::unless_empty(rules.faults().into_iter().map(Fault::general).collect())?;
        Ok(rules)
    }
}
