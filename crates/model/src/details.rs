//! What a table says beside what the solver needs, such as addresses and phone numbers. It stays text.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A change of the clocks during the planned day. A plan counts the minutes that really pass, and so must be shown by this.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ClockChange {
    /// In the plan's minutes.
    pub at: f64,
    /// The minutes by which the clocks are ahead of the plan's, before that moment and from then on.
    pub ahead: [f64; 2],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Details {
    /// The day that is planned, as `YYYY-MM-DD`, where the file names one.
    pub date: Option<String>,
    pub clock_change: Option<ClockChange>,
    /// Whether the ids are only the numbers of the table's rows, and so do not last.
    pub ids_count_rows: bool,
    pub titles: Vec<String>,
    /// Those of the titles that drivers see. The others stay in the office.
    pub for_drivers: Vec<String>,
    /// By the id of a stop or trip, its cell under each title.
    pub cells: BTreeMap<String, Vec<String>>,
}

impl Details {
    /// What the clocks show at a minute of the plan.
    pub fn local(&self, minutes: f64) -> f64 {
        minutes + self.clock_change.map_or(0.0, |change| change.ahead[usize::from(minutes >= change.at)])
    }

    /// Each title with its cell, where that is not empty.
    pub fn of(&self, id: &str) -> impl Iterator<Item = (&String, &String)> {
        self.titles.iter().zip(self.cells.get(id).into_iter().flatten()).filter(|(_, cell)| !cell.is_empty())
    }

    /// As [`Details::of`], for what is handed to a driver.
    pub fn for_driver(&self, id: &str) -> impl Iterator<Item = (&String, &String)> {
        self.of(id).filter(|(title, _)| self.for_drivers.contains(title))
    }
}
