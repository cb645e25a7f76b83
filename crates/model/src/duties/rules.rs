//! What makes a duty legal.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The rules of a duty, in minutes. Fields left out of a rules file take the paper's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    pub(crate) rules_version: u32,
    /// The most driving in a duty.
    pub max_driving: u32,
    /// The most driving without a break.
    pub max_continuous_driving: u32,
    /// A gap of at least this long counts as a break.
    pub min_break: u32,
    /// The least gap between two trips.
    pub min_gap: u32,
    /// Working time before the first trip.
    pub sign_on: u32,
    /// Working time after the last trip.
    pub sign_off: u32,
    /// The least working time, from sign-on to sign-off.
    pub min_working: u32,
    /// Whether a shorter duty is paid as if it had the least working time. Otherwise it is illegal.
    pub pays_minimum: bool,
    /// The most working time.
    pub max_working: u32,
    /// The most trips in a duty, if there is a limit.
    pub max_trips: Option<u32>,
    /// What a duty costs on top of its working time.
    pub driver_cost: u32,
}

impl Rules {
    /// The values that the authors of the RLHH paper used.
    pub const PAPER: Self = Self {
        rules_version: 1,
        max_driving: 480,
        max_continuous_driving: 240,
        min_break: 30,
        min_gap: 3,
        sign_on: 10,
        sign_off: 15,
        min_working: 240,
        pays_minimum: false,
        max_working: 720,
        max_trips: Some(10),
        driver_cost: 1_440,
    };

    /// The values of the bus driver sample of OR-Tools, which puts fewest drivers first.
    pub const ORTOOLS: Self =
        Self { max_driving: 540, min_gap: 2, min_working: 390, max_trips: None, driver_cost: 100_000, ..Self::PAPER };

    /// For real timetables: any number of trips, and a short duty is paid up to the minimum.
    pub const TRANSIT: Self = Self {
        max_driving: 540,
        max_continuous_driving: 270,
        min_gap: 2,
        pays_minimum: true,
        max_trips: None,
        ..Self::PAPER
    };

    /// What is wrong with the rules themselves.
    pub(crate) fn faults(&self) -> Vec<String> {
        const WEEK: u32 = 7 * 24 * 60;
        const DEAREST_DRIVER: u32 = 1_000_000;
        if self.rules_version != Self::PAPER.rules_version {
            return vec![format!("the rules have format version {}, and need a newer Colgen Lab", self.rules_version)];
        }
        let limits = [
            ("the most driving", self.max_driving, 1, WEEK),
            ("the most driving without a break", self.max_continuous_driving, 1, WEEK),
            ("the shortest break", self.min_break, 0, WEEK),
            ("the least gap between trips", self.min_gap, 0, WEEK),
            ("the sign-on time", self.sign_on, 0, WEEK),
            ("the sign-off time", self.sign_off, 0, WEEK),
            ("the most working time", self.max_working, 1, WEEK),
            ("the least working time", self.min_working, 0, self.max_working),
            ("the most trips in a duty", self.max_trips.unwrap_or(1), 1, DEAREST_DRIVER),
            ("the cost of a driver", self.driver_cost, 0, DEAREST_DRIVER),
        ];
        let broken = limits.into_iter().filter(|&(_, value, least, most)| value < least || value > most);
        broken
            .map(|(name, value, least, most)| format!("{name} is {value}, and must be from {least} to {most}"))
            .collect()
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self::PAPER
    }
}
