//! Which fleet to try next. A vehicle costs too much to be saved or exchanged by chance, so the search is held to one fleet at a time.
//!
//! The candidates are the fleets near that of the best plan. Each trial of one is twice as long as its last, and the one that
//! promises most for its work goes next. A fleet whose proven bound is above the best plan is not tried.

use std::collections::BTreeMap;

use base::Cost;
use branch_and_price::{Column, FleetBound, FleetSizes};

/// With more subproblems there are too many fleets, and with more routes each differs too little for a trial to pay.
const FEW_SUBPROBLEMS: usize = 6;
const FEW_ROUTES: usize = 30;
/// A fleet that has not been tried is taken to cost this share of its change in fixed costs more. The rest is made up for by driving.
const FIXED_SHARE: f64 = 0.7;
/// A trial may end this share of the plan's driving above what its fleet could reach. Each trial divides that by [`SETTLING`].
const FIRST_DOUBT: f64 = 0.15;
const SETTLING: f64 = 1.4;
/// A fleet's best plan is taken to cost this many times its bound at the least.
const ABOVE_BOUND: f64 = 1.03;
/// The chance that a longer trial serves all falls by the factor e with each this share of the items that the last one left out.
/// Each trial divides that share by [`HARDENING`], down to a number of items.
const FIRST_SLACK: f64 = 0.03;
const HARDENING: f64 = 1.2;
const LEAST_SLACK: f64 = 0.5;
/// The shares of a mean route's items that a fleet is taken to lose with a vehicle, and may gain by exchanging one.
const LOST_WITH_A_VEHICLE: f64 = 0.6;
const GAINED_BY_EXCHANGE: f64 = 0.25;

/// By subproblem, how many routes it may have.
pub type Fleet = Vec<usize>;

/// Where the trials of a fleet have got to.
pub struct Trials {
    pub count: u32,
    pub columns: Vec<Column>,
    pub cost: Cost,
    pub unserved: usize,
}

/// A fleet to try.
pub struct Prospect {
    pub fleet: Fleet,
    /// The share of the best plan's cost that it is expected to save, for the work of a first trial.
    pub gain: f64,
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

    /// How many items a fleet that has not been tried would leave out, judging by the others. The best plan has `routes`.
    fn guess_unserved(&self, fleet: &[usize], routes: usize) -> f64 {
        let (size, route) = (fleet.iter().sum::<usize>() as f64, self.items as f64 / routes as f64);
        let from_other = |(other, trials): (&Fleet, &Trials)| {
            let exchanged: usize = fleet.iter().zip(other).map(|(own, other)| own.saturating_sub(*other)).sum();
            let lost = other.iter().sum::<usize>() as f64 - size;
            trials.unserved as f64 + route * (LOST_WITH_A_VEHICLE * lost - GAINED_BY_EXCHANGE * exchanged as f64)
        };
        let from_plan = route * LOST_WITH_A_VEHICLE * (routes as f64 - size - 1.0).max(0.0);
        self.tried.iter().filter(|it| it.1.unserved > 0).map(from_other).fold(from_plan, f64::max)
    }

    /// Of the fleets that may beat the best `plan`, which costs `best`.
    pub fn most_promising(&self, plan: &[Column], best: Cost, bounds: &[FleetBound]) -> Option<Prospect> {
        let count = |subproblem: usize| plan.iter().filter(|column| column.subproblem == subproblem).count();
        let (own, best): (Fleet, f64) = ((0..self.fixed_costs.len()).map(count).collect(), best.0 as f64);
        let (driving, items) = ((best - self.fixed_cost(&own)).max(1.0), self.items as f64);
        let prospect = |fleet: Fleet| {
            let bound = bounds.iter().map(|bound| bound.at(&fleet)).fold(0.0, f64::max);
            let (count, cost, unserved) = match self.tried.get(&fleet) {
                Some(trials) => {
                    let unserved = trials.unserved as f64;
                    (f64::from(trials.count.min(100)), trials.cost.0 as f64 + unserved * driving / items, unserved)
                }
                None => {
                    let change = FIXED_SHARE * (self.fixed_cost(&fleet) - self.fixed_cost(&own));
                    (0.0, best + change + FIRST_DOUBT * driving, self.guess_unserved(&fleet, plan.len()))
                }
            };
            let doubt = FIRST_DOUBT * driving / libm::pow(SETTLING, count);
            let saving = expected_saving(best - (cost - doubt).max(ABOVE_BOUND * bound), doubt / 4.0);
            let chance = libm::exp(-unserved / (LEAST_SLACK + FIRST_SLACK * items / libm::pow(HARDENING, count)));
            let gain = chance * saving / best / libm::exp2(count);
            (fleet != own && bound < best).then_some(Prospect { fleet, gain })
        };
        let prospects = self.near(&own).into_iter().chain(self.tried.keys().cloned()).filter_map(prospect);
        prospects.max_by(|a, b| a.gain.total_cmp(&b.gain))
    }
}

/// The mean of a saving that is logistically distributed around a `guess`, where a loss counts as nothing.
fn expected_saving(guess: f64, spread: f64) -> f64 {
    guess.max(0.0) + spread * libm::log1p(libm::exp(-(guess / spread).abs()))
}

/// The routes of a plan that a fleet has vehicles for. Those with the most items stay.
pub fn cut_down(mut plan: Vec<Column>, fleet: &Fleet) -> Vec<Column> {
    plan.sort_by_key(|column| std::cmp::Reverse(column.path.len()));
    let mut free = fleet.clone();
    plan.retain(|column| free[column.subproblem].checked_sub(1).map(|left| free[column.subproblem] = left).is_some());
    plan
}
