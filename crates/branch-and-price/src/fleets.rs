//! Bounds that depend on how many paths each subproblem has, and ranges of those numbers to branch on.

use ordered_float::OrderedFloat;

use crate::formulation::Formulation;

/// A count this near to a whole number is not branched on.
const NEARLY_WHOLE: f64 = 0.02;

/// No plan costs less than a constant, plus an amount for each path by its subproblem. One exact pricing of all subproblems gives
/// such a bound, whatever fleet its duals were meant for.
#[derive(Clone, Debug)]
pub struct FleetBound {
    /// In ticks.
    pub constant: f64,
    pub by_path: Vec<f64>,
}

/// The least and the most paths.
#[derive(Clone, Debug)]
pub struct FleetSizes {
    pub all: (usize, usize),
    pub by_subproblem: Vec<(usize, usize)>,
}

impl FleetBound {
    /// For the plans with just these numbers of paths.
    pub fn at(&self, counts: &[usize]) -> f64 {
        let used = counts.iter().zip(&self.by_path).filter(|(count, _)| **count > 0);
        self.constant + used.map(|(&count, amount)| count as f64 * amount).sum::<f64>()
    }

    /// For all plans of these sizes.
    pub fn within(&self, sizes: &FleetSizes) -> f64 {
        self.at(&sizes.cheapest_counts(&self.by_path))
    }
}

impl FleetSizes {
    /// Those that a formulation allows.
    pub fn of(formulation: &Formulation) -> Self {
        let most = |limit: Option<usize>| limit.unwrap_or(usize::MAX).min(formulation.items());
        Self {
            all: (formulation.least_paths, most(formulation.most_paths)),
            by_subproblem: formulation.subproblems.iter().map(|it| (0, most(it.most_paths))).collect(),
        }
    }

    /// The number of paths of each subproblem that costs least, where one path of each has these `costs`.
    pub(crate) fn cheapest_counts(&self, costs: &[f64]) -> Vec<usize> {
        let mut counts: Vec<usize> = self.by_subproblem.iter().map(|size| size.0).collect();
        let mut order: Vec<usize> = (0..costs.len()).collect();
        order.sort_by_cached_key(|&it| OrderedFloat(costs[it]));
        for it in order {
            let wanted = if costs[it] > 0.0 { self.all.0 } else { self.all.1 };
            let room = self.by_subproblem[it].1.saturating_sub(counts[it]);
            counts[it] += room.min(wanted.saturating_sub(counts.iter().sum()));
        }
        counts
    }

    pub fn is_possible(&self) -> bool {
        let (least, most) = self.by_subproblem.iter().fold((0, 0), |sums, size| (sums.0 + size.0, sums.1 + size.1));
        least.max(self.all.0) <= most.min(self.all.1)
    }

    /// Parts that hold all these sizes but not the fractional `counts`; `None` if those are whole. The number of all paths is split first,
    /// and then the count whose fraction is worth most by `fixed_costs`.
    pub fn split(&self, counts: &[f64], fixed_costs: &[f64]) -> Option<Vec<Self>> {
        let fraction = |count: f64| Some((count - count.round()).abs()).filter(|&it| it > NEARLY_WHOLE);
        let own =
            counts.iter().enumerate().filter_map(|(it, &count)| Some((fraction(count)? * (1.0 + fixed_costs[it]), it)));
        let (subproblem, count) = match counts.iter().sum::<f64>() {
            total if fraction(total).is_some() => (None, total),
            _ => own.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, it)| (Some(it), counts[it]))?,
        };
        let part = |is_upper: bool| {
            let mut sizes = self.clone();
            let size = if let Some(it) = subproblem { &mut sizes.by_subproblem[it] } else { &mut sizes.all };
            *size = if is_upper { (count as usize + 1, size.1) } else { (size.0, count as usize) };
            sizes
        };
        Some([false, true].map(part).into_iter().filter(Self::is_possible).collect())
    }
}
