//! What vehicles carry.

use std::ops::{Add, Sub};

use base::{Load, Time};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::ticks::UNLIMITED;

/// Kinds of load, such as weight and volume.
pub const MOST_LOADS: usize = 4;

/// An amount of each kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Loads(pub [Load; MOST_LOADS]);

impl Loads {
    pub const ZERO: Self = Self([Load::ZERO; MOST_LOADS]);
    pub const UNLIMITED: Self = Self([Load(UNLIMITED); MOST_LOADS]);

    /// An amount of the first kind alone.
    pub fn only(first: Load) -> Self {
        Self::ZERO.with_first(first)
    }

    /// A capacity for the first kind alone.
    pub fn up_to(first: Load) -> Self {
        Self::UNLIMITED.with_first(first)
    }

    pub fn with_first(mut self, first: Load) -> Self {
        self.0[0] = first;
        self
    }

    #[inline]
    pub fn first(self) -> Load {
        self.0[0]
    }

    #[inline]
    pub fn fits(self, capacity: Self) -> bool {
        self.0.iter().zip(capacity.0).fold(true, |fits, (&load, most)| fits & (load <= most))
    }

    /// Kind by kind.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        Self(std::array::from_fn(|kind| self.0[kind].max(other.0[kind])))
    }
}

impl Add for Loads {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|kind| self.0[kind] + other.0[kind]))
    }
}

impl Sub for Loads {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|kind| self.0[kind] - other.0[kind]))
    }
}

/// One end of a load that goes from one stop to another, on one trip of one vehicle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shipment {
    /// The same at both ends, as are the loads.
    pub name: String,
    pub loads: Loads,
    pub is_pickup: bool,
    /// At the pickup, the most time from the end of that to the start of the delivery.
    pub longest_ride: Option<Time>,
}

/// Where on a trip goods may be collected for the depot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Collections {
    /// Before or after any delivery.
    #[default]
    Anywhere,
    /// Once something is collected, only stops follow that collect and get nothing.
    Backhauls,
    /// The same, and no trip begins with a collection.
    BackhaulsAfterDelivery,
}
