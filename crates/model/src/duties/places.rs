//! Where trips start and end, and how long a driver needs from one place to another.

use crate::routing::Matrix;
use base::Time;

/// Seconds between two different places; [`Matrix::MISSING`] where there is no way.
#[derive(Clone, Debug)]
pub enum Transfers {
    Flat(Time),
    Table(Matrix),
}

#[derive(Clone, Debug)]
pub struct Places {
    /// Empty in a timetable without places.
    pub names: Vec<String>,
    pub transfers: Transfers,
    /// The agencies and modes that serve the places, where a file tells them apart.
    pub operators: Vec<String>,
}

impl Default for Places {
    fn default() -> Self {
        Self { names: Vec::new(), transfers: Transfers::Flat(Time::ZERO), operators: Vec::new() }
    }
}

impl Places {
    /// The time between places that a driver cannot get between.
    pub const NO_WAY: Time = Time(Matrix::MISSING);
    pub fn name(&self, place: usize) -> &str {
        self.names.get(place).map_or("", String::as_str)
    }

    /// It is working time, but neither driving nor a break.
    #[inline]
    pub fn transfer(&self, from: usize, to: usize) -> Time {
        match &self.transfers {
            _ if from == to => Time::ZERO,
            Transfers::Flat(time) => *time,
            Transfers::Table(times) => Time(times.get(from, to)),
        }
    }
}
