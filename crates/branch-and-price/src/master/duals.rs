//! The master's duals, what each subproblem sees of them, and the bound that they give.

use std::sync::Arc;

use base::TERMINAL;
use labeling::{LeastReducedCost, TOLERANCE};

use super::Master;
use crate::cuts::Cut;
use crate::fleets::FleetSizes;
use crate::formulation::Row;

/// A smaller dual of a cut or a side row is rounding noise, and may have the wrong sign.
const NOISE: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Duals {
    /// One for each row of the formulation.
    pub rows: Vec<f64>,
    pub by_subproblem: Vec<labeling::Duals>,
    /// Each dual of a side row or a cut, times the limit that it presses against.
    limit_terms: Vec<f64>,
}

impl Master {
    pub fn duals(&self) -> Duals {
        self.duals_from(self.row_duals())
    }

    /// From one dual for each row, cuts too.
    pub(crate) fn duals_from(&self, duals: &[f64]) -> Duals {
        let (formulation, mut rows) = (&*self.formulation, duals[..self.formulation.rows()].to_vec());
        let pressed = |(least, most): (f64, f64), dual: f64| {
            Some(if dual > 0.0 { least } else { most }).filter(|limit| limit.is_finite() && dual.abs() > NOISE)
        };
        let mut limit_terms = Vec::new();
        for row in (0..formulation.side_rows.len()).map(|side| formulation.place(Row::Side(side))) {
            let dual = &mut rows[row];
            match pressed(self.limits(row), *dual) {
                Some(limit) => limit_terms.push(*dual * limit),
                None => *dual = 0.0,
            }
        }
        let mut cuts = Vec::new();
        for (cut, &dual) in self.cuts.iter().zip(&duals[rows.len()..]) {
            if let Some(limit) = pressed(cut.limits(), dual) {
                limit_terms.push(dual * limit);
                cuts.push((&**cut, dual));
            }
        }
        let by_subproblem = (0..formulation.subproblems.len()).map(|it| self.seen_by(it, &rows, &cuts)).collect();
        Duals { rows, by_subproblem, limit_terms }
    }

    fn seen_by(&self, subproblem: usize, rows: &[f64], cuts: &[(&Cut, f64)]) -> labeling::Duals {
        let formulation = &*self.formulation;
        let nodes = (0..formulation.nodes()).map(|node| formulation.item_of(node).map_or(0.0, |item| rows[item]));
        let mut duals =
            labeling::Duals { cost_weight: self.cost_weight(), nodes: nodes.collect(), ..Default::default() };
        duals.nodes[TERMINAL] = self.dual_of_a_path(subproblem, rows);
        for (side, row) in formulation.side_rows.iter().enumerate() {
            for &(flow, factor) in row.terms.iter().filter(|(flow, _)| flow.concerns(subproblem)) {
                let dual = f64::from(factor) * rows[formulation.place(Row::Side(side))];
                match flow.tail {
                    Some(tail) => duals.arcs.push(((tail, flow.head), dual)),
                    None => duals.nodes[flow.head] += dual,
                }
            }
        }
        for &(cut, dual) in cuts {
            match cut {
                Cut::Capacity { inside, weights, .. } => {
                    duals.sets.push((Arc::clone(inside), dual * weights[subproblem]))
                }
                Cut::SubsetRow(cut) => duals.subset_rows.push((Arc::clone(cut), dual)),
            }
        }
        duals
    }

    /// From the rows that count paths.
    fn dual_of_a_path(&self, subproblem: usize, rows: &[f64]) -> f64 {
        rows[0]
            + if self.formulation.has_several_subproblems() {
                rows[self.formulation.paths_row(Some(subproblem))]
            } else {
                0.0
            }
    }

    /// No plan that is better than `cutoff` costs less. All rows are relaxed but those that count paths, and
    /// each path pays its subproblem's least reduced cost. A margin keeps rounding errors from lifting the
    /// bound by a whole step of cost.
    pub(crate) fn lagrangian_bound(&self, duals: &Duals, least: &[LeastReducedCost], cutoff: f64) -> f64 {
        let by_path = self.bound_at(duals, least.iter().map(|least| least.get()), cutoff);
        // Far from the optimum it is much better that no two paths can both be the best at one node.
        let sets = self.formulation.packing_sets();
        let disjoint: Option<f64> = least.iter().map(|least| least.of_disjoint_paths()).sum();
        let by_node = disjoint.filter(|_| (1..sets.nodes()).all(|node| sets.is_packed(node)));
        by_node.map_or(by_path, |sum| by_path.max(sum + self.bound_at(duals, least.iter().map(|_| -TOLERANCE), cutoff)))
    }

    fn bound_at(&self, duals: &Duals, least: impl Iterator<Item = f64>, cutoff: f64) -> f64 {
        let (formulation, cheapest) = (&*self.formulation, self.scale.cheapest_column);
        let has_floor = cheapest > 0.0 && !self.is_in_phase_one();
        // A plan with more paths than this cannot beat the incumbent.
        let affordable = if has_floor { ((cutoff + TOLERANCE) / cheapest) as usize } else { usize::MAX };
        let path_costs: Vec<f64> =
            least.enumerate().map(|(it, least)| self.dual_of_a_path(it, &duals.rows) + least).collect();
        let counts = self.fleet_sizes(affordable).cheapest_counts(&path_costs);

        let items = (1..=formulation.items()).map(|item| duals.rows[item] * self.limits(item).0);
        let statics = self.static_columns().map(|(_, column)| {
            let dual = column.coefficient() * duals.rows[formulation.place(column.row)];
            (self.cost_weight() * column.cost.0 as f64 - dual).min(0.0) * column.most as f64
        });
        let terms = items.chain(duals.limit_terms.iter().copied()).chain(statics);
        let paths = counts.iter().zip(&path_costs).map(|(&count, cost)| count as f64 * cost);
        // Huge duals that cancel leave a rounding error above the tolerance.
        let size: f64 = terms.clone().chain(paths.clone()).map(f64::abs).sum();
        let worth = terms.sum::<f64>() - 8.0 * f64::EPSILON * size;
        let lowest = path_costs.iter().copied().fold(0.0, f64::min);
        if formulation.is_covering() && lowest < 0.0 && has_floor {
            // Farley's bound: the number of paths is at most the optimum over the cheapest column.
            return worth / (1.0 - lowest / cheapest) - TOLERANCE;
        }
        worth + paths.sum::<f64>() - TOLERANCE
    }

    /// The limits on the paths of each subproblem and of all, where at most `affordable` can be in a better plan.
    fn fleet_sizes(&self, affordable: usize) -> FleetSizes {
        let (fewest, most) = self.path_limits(None);
        let by_subproblem = (0..self.formulation.subproblems.len()).map(|it| self.path_limits(Some(it))).collect();
        FleetSizes { all: (fewest, most.min(affordable)), by_subproblem }
    }
}
