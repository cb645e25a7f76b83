//! Which fleet to try next. A vehicle costs too much to be saved or exchanged by chance, so the search is held to one fleet at a time.
//!
//! The candidates are the fleets near that of the best plan. Each trial of one is twice as long as its last, and the most
//! promising goes next. A fleet whose proven bound is above the best plan is not tried.

use std::collections::BTreeMap;

use base::Cost;
use branch_and_price::{Column, FleetBound, FleetSizes};

/// With more subproblems there are too many fleets, and with more routes each differs too little for a trial to pay.
const FEW_SUBPROBLEMS: usize = 6;
const FEW_ROUTES: usize = 30;
/// A fleet that has not been tried is taken to cost this share of its change in fixed costs more. The rest is made up for by driving.
const FIXED_SHARE: f64 = 0.5;
/// The first trial of a fleet may end this share of the plan's driving above what it could reach. Each further one divides that by [`SETTLING`].
const FIRST_DOUBT: f64 = 0.2;
const SETTLING: f64 = 1.5;
/// An item that a trial leaves out counts as this many times the mean cost of one, and more with each trial.
const ABSENCE: f64 = 1.3;
/// A fleet that has been tried counts as this share of the plan's cost worse, and more with each trial, so that others get their turn.
const STALENESS: f64 = 0.003;

/// By subproblem, how many routes it may have.
pub type Fleet = Vec<usize>;

/// Where the trials of a fleet have got to.
pub struct Trials {
    pub count: u32,
    pub columns: Vec<Column>,
    pub cost: Cost,
    pub unserved: usize,
}

pub struct Fleets {
    fixed_costs: Vec<Cost>,
    sizes: FleetSizes,
    items: usize,
    pub tried: BTreeMap<Fleet, Trials>,
}

impl Fleets {
    pub fn new(fixed_costs: Vec<Cost>, sizes: FleetSizes, items: usize) -> Self {
        Self { fixed_costs, sizes, items, tried: BTreeMap::new() }
    }

    /// Whether trials pay, for a plan with this number of routes.
    pub fn are_few(&self, routes: usize) -> bool {
        self.fixed_costs.len() <= FEW_SUBPROBLEMS && routes <= FEW_ROUTES
    }

    fn fixed_cost(&self, fleet: &[usize]) -> f64 {
        fleet.iter().zip(&self.fixed_costs).map(|(&count, cost)| count as f64 * cost.0 as f64).sum()
    }

    /// Those with up to two vehicles taken away and up to two added, of which there are three at most.
    fn near(&self, fleet: &[usize]) -> Vec<Fleet> {
        // The last choice stands for no vehicle.
        let kinds = fleet.len();
        let pairs = || (0..=kinds).flat_map(move |first| (first..=kinds).map(move |second| [first, second]));
        let changed = |(taken, added): ([usize; 2], [usize; 2])| {
            (taken[1] == kinds || added[1] == kinds).then_some(())?;
            let mut new = fleet.to_vec();
            added.into_iter().filter(|&it| it < kinds).for_each(|it| new[it] += 1);
            for it in taken.into_iter().filter(|&it| it < kinds) {
                new[it] = new[it].checked_sub(1)?;
            }
            let is_allowed = (self.sizes.all.0.max(1)..=self.sizes.all.1).contains(&new.iter().sum())
                && new.iter().zip(&self.sizes.by_subproblem).all(|(&count, size)| count <= size.1);
            is_allowed.then_some(new)
        };
        pairs().flat_map(|taken| pairs().map(move |added| (taken, added))).filter_map(changed).collect()
    }

    /// The fleet that is most likely to beat the best `plan`, which costs `best`, and whether it is likely at all.
    pub fn most_promising(&self, plan: &[Column], best: Cost, bounds: &[FleetBound]) -> Option<(Fleet, bool)> {
        let count = |subproblem: usize| plan.iter().filter(|column| column.subproblem == subproblem).count();
        let (own, best): (Fleet, f64) = ((0..self.fixed_costs.len()).map(count).collect(), best.0 as f64);
        let doubt = FIRST_DOUBT * (best - self.fixed_cost(&own));
        let hope = |fleet: Fleet| {
            let bound = bounds.iter().map(|bound| bound.at(&fleet)).fold(0.0, f64::max);
            let hope = match self.tried.get(&fleet) {
                Some(trials) => {
                    let settled = libm::pow(SETTLING, f64::from(trials.count.min(100)));
                    let absent = trials.unserved as f64 * ABSENCE * best / self.items as f64;
                    trials.cost.0 as f64 + (absent + STALENESS * best) * settled - doubt / settled
                }
                None => best + FIXED_SHARE * (self.fixed_cost(&fleet) - self.fixed_cost(&own)) - doubt / 2.0,
            };
            (fleet != own && bound < best).then_some((hope.max(bound), fleet))
        };
        let hopes = self.near(&own).into_iter().chain(self.tried.keys().cloned()).filter_map(hope);
        hopes.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(hope, fleet)| (fleet, hope < best))
    }
}

/// The routes of a plan that a fleet has vehicles for. Those with the most items stay.
pub fn cut_down(mut plan: Vec<Column>, fleet: &Fleet) -> Vec<Column> {
    plan.sort_by_key(|column| std::cmp::Reverse(column.path.len()));
    let mut free = fleet.clone();
    plan.retain(|column| free[column.subproblem].checked_sub(1).map(|left| free[column.subproblem] = left).is_some());
    plan
}
