//! Rules that the search may break on its way, at a price that it adjusts.

use std::ops::{Add, Sub};

use base::Cost;

/// The range of the penalty weight on violations. At the top, the smallest violation outweighs the most expensive
/// vehicle.
const WEIGHTS: std::ops::RangeInclusive<i64> = 2..=1_000_000_000_000;
/// With one kind of route, no vehicle has to be outweighed, and a lower weight is quicker to come down from.
const MOST_FOR_ONE_KIND: i64 = 100_000;

/// By how much a route or a plan misses its rules of load, and those of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Violation {
    pub load: Cost,
    pub time: Cost,
}

impl Violation {
    pub const NONE: Self = Self { load: Cost::ZERO, time: Cost::ZERO };
}

impl Add for Violation {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { load: self.load + other.load, time: self.time + other.time }
    }
}

impl Sub for Violation {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { load: self.load - other.load, time: self.time - other.time }
    }
}

/// The weight of each kind of violation.
#[derive(Clone, Copy, Debug)]
pub struct Penalties {
    load: i64,
    time: i64,
    /// What a tick of travel or reloading is worth, where the fleet is short of time.
    pub overhead: f64,
    /// Whether no rule may be broken at any price.
    pub are_strict: bool,
}

impl Penalties {
    pub const LEAST: Self = Self { load: *WEIGHTS.start(), time: *WEIGHTS.start(), overhead: 0.0, are_strict: false };
    pub const MOST: Self = Self { load: *WEIGHTS.end(), time: *WEIGHTS.end(), overhead: 0.0, are_strict: false };

    pub fn strict_if(self, are_strict: bool) -> Self {
        Self { are_strict, ..self }
    }

    #[inline]
    pub fn allow(self, violation: Violation) -> bool {
        !self.are_strict || violation == Violation::NONE
    }

    #[inline]
    pub fn of_overhead(self, time: i64) -> Cost {
        Cost((self.overhead * time as f64) as i64)
    }

    /// It stops short of overflowing the sum over a plan.
    #[inline]
    pub fn price(self, violation: Violation) -> Cost {
        // Nearly always so, and wasm has no instruction for the products.
        if violation == Violation::NONE {
            return Cost::ZERO;
        }
        let weighted = |amount: Cost, weight: i64| amount.0.saturating_mul(weight).clamp(-1 << 59, 1 << 59);
        Cost(weighted(violation.load, self.load) + weighted(violation.time, self.time))
    }

    /// Each weight settles where about two thirds of the plans that it is shown break its rules.
    pub fn adjust(&mut self, violation: Violation, is_mixed: bool) {
        let most = if is_mixed { *WEIGHTS.end() } else { MOST_FOR_ONE_KIND };
        for (weight, amount) in [(&mut self.load, violation.load), (&mut self.time, violation.time)] {
            let next = if amount > Cost::ZERO { *weight * 21 / 20 + 1 } else { *weight * 9 / 10 };
            *weight = next.clamp(*WEIGHTS.start(), most);
        }
    }
}
