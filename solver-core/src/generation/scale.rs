//! The master's unit of cost, chosen so that absolute tolerances suit every instance.

use crate::pricing::{Network, TERMINAL, TOLERANCE};
use crate::quantity::Cost;

/// What the median trip out to one item and back costs in the master.
pub const TYPICAL_COLUMN: f64 = 500.0;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    /// The master's units in one tick.
    pub weight: f64,
    /// Every plan costs a multiple of this.
    pub resolution: Cost,
    /// No column costs less, in the master's units.
    pub cheapest_column: f64,
    /// A first guess at a cost that no dual exceeds.
    pub penalty: f64,
    items: usize,
}

impl Scale {
    /// `floor` is the cost that a cheaper path is paid up to.
    pub fn of(network: &Network, floor: Cost) -> Self {
        let arcs = network.arcs();
        let cost = |tail, head| network.find(tail, head).map(|arc| arcs[arc].cost);
        let mut lone: Vec<Cost> =
            (1..network.nodes()).filter_map(|item| Some(cost(TERMINAL, item)? + cost(item, TERMINAL)?)).collect();
        lone.retain(|&cost| cost > Cost::ZERO);
        lone.sort_unstable();
        let typical = lone.get(lone.len() / 2).copied().or_else(|| arcs.iter().map(|arc| arc.cost).max());
        let weight = TYPICAL_COLUMN / typical.map_or(1, |cost| cost.0.max(1)) as f64;
        let first = arcs[network.leaving(TERMINAL)].iter().map(|arc| arc.cost).min().unwrap_or_default();
        let last = arcs.iter().filter(|arc| arc.head() == TERMINAL).map(|arc| arc.cost).min().unwrap_or_default();
        let resolution = arcs.iter().fold(floor.0, |divisor, arc| match divisor {
            1 => 1,
            _ if divisor > 0 && arc.cost.0 % divisor == 0 => divisor,
            _ => num_integer::gcd(divisor, arc.cost.0),
        });
        let dearest = lone.last().map_or(0.0, |cost| weight * cost.0 as f64);
        Self {
            weight,
            resolution: Cost(resolution.max(1)),
            cheapest_column: weight * (first + last).max(floor).0 as f64,
            penalty: 2.0 * dearest.clamp(2.0 * TYPICAL_COLUMN, 100.0 * TYPICAL_COLUMN),
            items: network.nodes() - 1,
        }
    }

    pub fn units(&self, cost: Cost) -> f64 {
        self.weight * cost.0 as f64
    }

    pub fn ticks(&self, units: f64) -> f64 {
        units / self.weight
    }

    /// The least cost that a plan can have at or above a bound.
    pub fn round_up(&self, bound: f64) -> Cost {
        let steps = (self.ticks(bound) / self.resolution.0 as f64).ceil().max(0.0) as i64;
        Cost(self.resolution.0.saturating_mul(steps))
    }

    /// A bound above this rules out every plan better than one of cost `incumbent`. Where costs are
    /// finer than pricing can tell apart, "better" means better by more than that.
    pub fn cutoff(&self, incumbent: Cost) -> f64 {
        self.units(incumbent) - self.units(self.resolution).max(2.0 * TOLERANCE * (self.items + 1) as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_rounds_up_to_a_step_even_past_32_bits() {
        let scale = Scale { weight: 0.5, resolution: Cost(2), cheapest_column: 0.0, penalty: 1.0, items: 1 };
        assert_eq!([-1.0, 3.0, 3.1, 5e9].map(|bound| scale.round_up(bound).0), [0, 6, 8, 10_000_000_000]);
    }
}
