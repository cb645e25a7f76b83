//! The master's unit of cost, chosen so that absolute tolerances suit every instance.

use base::{Cost, Node, TERMINAL};
use labeling::{Network, TOLERANCE};

use super::fixed_cost::CappedFixedCost;
use crate::formulation::Formulation;

/// What the median trip out to one item and back costs in the master.
pub const TYPICAL_COLUMN: f64 = 500.0;
/// The largest factor by which costs are scaled up. Beyond it, rounding errors come near the simplex's tolerances.
const MOST_MAGNIFICATION: f64 = 100.0;

/// The artificial variables first cost twice the most expensive trip to one item and back. That trip counts as at least
/// this many typical columns.
const MIN_PENALTY_BASE: f64 = 2.0;
/// That trip counts as at most this many typical columns.
const MAX_PENALTY_BASE: f64 = 100.0;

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
    /// See [`Formulation::negligible`].
    negligible: Cost,
    /// By how much the bound of a converged master may fall short of its value, in the master's units.
    uncertainty: f64,
    /// Whether rounding may also put a column's cost a few ticks below the checker's.
    is_rounded: bool,
    fixed_cost: Option<CappedFixedCost>,
}

impl Scale {
    pub(crate) fn of(formulation: &Formulation, networks: &[&Network]) -> Self {
        Self::with_rebate(formulation, networks, Cost::ZERO)
    }

    /// `rebate` has been taken off every path of the networks.
    fn with_rebate(formulation: &Formulation, networks: &[&Network], rebate: Cost) -> Self {
        let cost = |network: &Network, tail, head| network.find(tail, head).map(|arc| network.arcs()[arc].cost);
        let alone = |node: Node| {
            let costs = networks.iter().zip(&formulation.subproblems).filter_map(|(network, own)| {
                let surcharge = formulation.surcharges.as_ref().and_then(|_| own.labeling.surcharge(&[node]));
                Some(cost(network, TERMINAL, node)? + cost(network, node, TERMINAL)? + surcharge.unwrap_or_default())
            });
            costs.min()
        };
        let mut lone: Vec<Cost> =
            (1..formulation.nodes()).filter_map(alone).filter(|&cost| cost > Cost::ZERO).collect();
        lone.sort_by_cached_key(|cost| cost.0);
        let floors: Vec<Cost> =
            formulation.subproblems.iter().map(|it| (it.graph.cost_floor() - rebate).max(Cost::ZERO)).collect();
        let statics = formulation.static_columns.iter().map(|column| column.cost);
        let costs = networks.iter().flat_map(|network| network.arcs()).map(|arc| arc.cost).chain(statics.clone());
        let typical = lone.get(lone.len() / 2).copied().or_else(|| costs.clone().max());
        let weight = TYPICAL_COLUMN / typical.map_or(1, |cost| cost.0.max(1)) as f64;
        let step = formulation.surcharges.as_ref().map(|surcharges| surcharges.step);
        let resolution = floors.iter().copied().chain(step).chain(costs).fold(0, |divisor, cost| match divisor {
            1 => 1,
            _ if divisor > 0 && cost.0 % divisor == 0 => divisor,
            _ => num_integer::gcd(divisor, cost.0),
        });
        let cheapest = networks
            .iter()
            .zip(&floors)
            .filter_map(|(network, &floor)| network.cheapest_ends().map(|(first, last)| (first + last).max(floor)));
        let units = |cost: Option<Cost>| weight * cost.unwrap_or_default().0 as f64;
        let penalty_base =
            units(lone.last().copied()).clamp(MIN_PENALTY_BASE * TYPICAL_COLUMN, MAX_PENALTY_BASE * TYPICAL_COLUMN);
        Self {
            weight,
            resolution: Cost(if formulation.is_relaxation() { 1 } else { resolution.max(1) }),
            cheapest_column: units(cheapest.min()),
            penalty: 2.0 * penalty_base.max(units(statics.max())),
            negligible: formulation.negligible,
            uncertainty: 2.0 * TOLERANCE * formulation.nodes() as f64,
            is_rounded: formulation.is_relaxation(),
            fixed_cost: None,
        }
    }

    /// A scale that tells more plans apart, with the networks whose costs go with it, unless those stay.
    /// `None` if this one is as good.
    pub(crate) fn refined(&self, formulation: &Formulation, networks: &[&Network]) -> Option<(Self, Vec<Network>)> {
        if self.uncertainty <= self.units(self.resolution) {
            return None;
        }
        let fixed_cost = CappedFixedCost::of(formulation, networks, self.resolution)
            .filter(|_| !self.is_rounded && formulation.surcharges.is_none());
        let capped: Vec<Network> =
            fixed_cost.iter().flat_map(|cap| networks.iter().map(|it| cap.network(it))).collect();
        let scale = fixed_cost
            .map_or(*self, |cap| Self::with_rebate(formulation, &capped.iter().collect::<Vec<_>>(), cap.rebate()));
        let lack = scale.uncertainty / scale.units(scale.resolution.max(scale.negligible));
        // Static columns that already dwarf the paths leave no room.
        let room = 2.0 * MAX_PENALTY_BASE * TYPICAL_COLUMN * MOST_MAGNIFICATION / scale.penalty;
        let factor = lack.min(room).clamp(1.0, MOST_MAGNIFICATION);
        let [weight, cheapest_column, penalty] =
            [scale.weight, scale.cheapest_column, scale.penalty].map(|it| factor * it);
        let scale = Self { weight, cheapest_column, penalty, fixed_cost, ..scale };
        (fixed_cost.is_some() || factor > 1.0).then_some((scale, capped))
    }

    pub fn units(&self, cost: Cost) -> f64 {
        self.weight * cost.0 as f64
    }

    pub fn ticks(&self, units: f64) -> f64 {
        units / self.weight
    }

    /// What the master and the network make of a path's cost.
    pub fn column_cost(&self, cost: Cost) -> Cost {
        self.fixed_cost.map_or(cost, |cap| cost - cap.rebate())
    }

    /// The least cost that a plan can have at or above a bound.
    pub fn round_up(&self, bound: f64) -> Cost {
        let steps = (self.ticks(bound) / self.resolution.0 as f64).ceil().max(0.0) as i64;
        let cost = Cost(self.resolution.0.saturating_mul(steps));
        self.fixed_cost.map_or(cost, |cap| cap.uncapped(cost))
    }

    /// A bound above this rules out every plan that is better than one of cost `incumbent`, by more
    /// than is negligible.
    pub fn cutoff(&self, incumbent: Cost) -> f64 {
        let incumbent = self.fixed_cost.map_or(incumbent, |cap| cap.capped(incumbent));
        let uncertainty = if self.is_rounded { f64::INFINITY } else { self.uncertainty };
        self.units(incumbent) - self.units(self.resolution).max(uncertainty.min(self.units(self.negligible)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(weight: f64, resolution: i64, negligible: i64) -> Scale {
        let (resolution, negligible) = (Cost(resolution), Cost(negligible));
        Scale {
            weight,
            resolution,
            cheapest_column: 0.0,
            penalty: 1.0,
            negligible,
            uncertainty: 4.0,
            is_rounded: false,
            fixed_cost: None,
        }
    }

    #[test]
    fn a_bound_rounds_up_to_a_step_even_past_32_bits() {
        assert_eq!([-1.0, 3.0, 3.1, 5e9].map(|bound| scale(0.5, 2, 0).round_up(bound).0), [0, 6, 8, 10_000_000_000]);
    }

    #[test]
    fn the_cutoff_forgives_the_masters_uncertainty_only_as_far_as_that_is_negligible() {
        assert_eq!([0, 3, 50].map(|negligible| scale(1.0, 1, negligible).cutoff(Cost(100))), [99.0, 97.0, 96.0]);
    }
}
