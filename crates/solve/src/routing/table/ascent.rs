//! Raising the bound of the fleet sizes whose bound is lowest.
//!
//! On larger instances most pricings are quick ones, which only estimate a bound. The best duals are priced exactly now and then.

use std::rc::Rc;

use base::{Cost, Node, TERMINAL, Work, WorkBudget};
use branch_and_price::{FleetBound, FleetSizes, Formulation, Incumbent, capacity_cuts};

use super::master::Master;
use super::parts::{Part, Priced};
use super::pricing::{Effort, Pricing};

/// Half the width of the first box around the duals, and its limits. Here and below, a customer's mean share of the plan's cost counts as 1.
const FIRST_WIDTH: f64 = 0.15;
const WIDTHS: (f64, f64) = (0.02, 1e3);
/// Routes are priced at this share of the way from the best duals to the master's.
const BOLDNESS: f64 = 0.6;
/// The box grows by the first factor after a pricing that keeps half of the master's promise, and shrinks by the second after one that gains nothing.
const WIDENING: f64 = 1.5;
const NARROWING: f64 = 0.85;
/// Sizes count as solved although the box holds their duals, once it is this wide.
const WIDE: f64 = 0.5;
/// The shares of the gap that the master may still promise when sizes are split, and when they count as solved.
const SPLIT_AT: f64 = 0.3;
const SOLVED_AT: f64 = 0.15;
/// The first round of cuts and finer grids gains most, so it comes before any split. It is due once the master promises less than the
/// gap, and there have been this many pricings.
const FIRST_PRICINGS: usize = 10;
/// Work stays with some sizes until their bound is this share of the gap above the lowest, since a change costs many pivots.
const LEAD: f64 = 0.15;
/// Where the plan is poor, the gap counts as at most this share of its cost. Where it is good, as at least this.
const GAPS: (f64, f64) = (0.005, 0.1);
/// On the finest grids it ends once a round of cuts and memories closes less than this share of the gap.
const SLOW_ROUND: f64 = 0.02;
/// It ends after this many pricings in a row that each close less than this share of the gap. That happens where costs differ so
/// much in size that the table's numbers cannot hold them.
const MOST_IDLE: usize = 40;
const IDLE_GAIN: f64 = 0.002;
/// A class that the master does not use is priced once in this many times.
const ALL_CLASSES_EVERY: usize = 4;
/// A class is in use if the master has more than this many of its vehicles.
const LEAST_USE: f64 = 0.1;
/// The limit on cuts, for each customer.
const CUTS_A_CUSTOMER: usize = 2;
/// With fewer customers, a quick pricing is hardly quicker.
const QUICK_FROM: usize = 50;
/// An exact pricing is due once all else has taken this many times its work since the last.
const WORK_BETWEEN_PROOFS: Work = 5;

/// What the ascent begins from. Its costs are in the master's units, but for the last two, which are in ticks.
pub struct Start {
    /// By customer, after the terminal.
    pub duals: Vec<f64>,
    pub sizes: FleetSizes,
    /// One for each kind of load that gives capacity cuts.
    pub loads: Vec<Formulation>,
    /// By class.
    pub fixed_costs: Vec<f64>,
    pub unit: f64,
    pub plan_cost: f64,
}

pub struct TableAscent<'a> {
    pricing: Pricing,
    master: Master,
    /// Together they hold every plan. The first is being worked on.
    parts: Vec<Part>,
    /// The exact pricings so far.
    proofs: Vec<Rc<Priced>>,
    loads: Vec<Formulation>,
    fixed_costs: Vec<f64>,
    /// The ticks of cost that count as 1 in the master.
    unit: f64,
    plan_cost: f64,
    /// The bound at the latest round of cuts.
    tightened_at: Option<f64>,
    pricings: usize,
    idle_pricings: usize,
    proof_due_at: Work,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
}

impl<'a> TableAscent<'a> {
    pub fn new(
        start: Start,
        pricing: Pricing,
        master: Master,
        (incumbent, budget): (&'a Incumbent, &'a WorkBudget),
    ) -> Self {
        let Start { duals, sizes, loads, fixed_costs, unit, plan_cost } = start;
        Self {
            pricing,
            master,
            parts: vec![Part::unpriced(sizes, duals, FIRST_WIDTH)],
            proofs: Vec::new(),
            loads,
            fixed_costs,
            unit,
            plan_cost,
            tightened_at: None,
            pricings: 0,
            idle_pricings: 0,
            proof_due_at: 0,
            incumbent,
            budget,
        }
    }

    pub async fn run(mut self) {
        while self.parts[0].sizes.is_possible() && !self.incumbent.read().is_optimal() && self.step().await.is_some() {}
    }

    /// The part with the least of some value, and that value.
    fn least(&self, value: impl Fn(&Part) -> f64) -> (usize, f64) {
        self.parts.iter().map(value).enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// `None` once the bound can rise no further.
    async fn step(&mut self) -> Option<()> {
        let (weakest, _) = self.least(|part| part.proven);
        let awaits_proof = self.parts[weakest].estimate > self.parts[weakest].proven;
        if awaits_proof && self.budget.spent() > self.proof_due_at {
            self.prove(weakest).await;
            return Some(());
        }
        let (lowest, bound) = self.least(|part| part.estimate);
        let best = self.incumbent.best_cost().map_or(f64::INFINITY, |cost| cost.0 as f64);
        let gap = (best - bound).clamp(GAPS.0 * self.plan_cost, GAPS.1 * self.plan_cost).max(1.0);
        if self.parts[0].estimate > bound + LEAD * gap {
            self.turn_to(lowest).await;
        }
        let part = &mut self.parts[0];
        self.master.confine(&part.sizes, &part.best.duals, part.width);

        let promised = self.unit * self.master.solve(self.budget).await? - part.estimate;
        let is_held = self.master.is_held_by_box() && part.width < WIDE;
        if self.tightened_at.is_none() && promised <= gap && self.pricings >= FIRST_PRICINGS {
            self.tighten(gap).await;
        } else if promised <= SPLIT_AT * gap
            && let Some(sizes) = part.sizes.split(&self.master.counts(), &self.fixed_costs)
        {
            self.split(sizes);
            if !self.parts.is_empty() {
                self.turn_to(self.least(|part| part.estimate).0).await;
            }
        } else if self.idle_pricings > MOST_IDLE {
            return None;
        } else if promised > SOLVED_AT * gap {
            let before = part.estimate;
            self.advance(promised).await;
            self.idle_pricings =
                if self.parts[0].estimate - before > IDLE_GAIN * gap { 0 } else { self.idle_pricings + 1 };
        } else if is_held {
            part.width *= 2.0;
        } else if part.estimate > bound {
            self.turn_to(lowest).await;
        } else if awaits_proof {
            self.prove(weakest).await;
        } else {
            self.tighten(gap).await?;
        }
        (!self.parts.is_empty()).then_some(())
    }

    fn split(&mut self, sizes: Vec<FleetSizes>) {
        let whole = self.parts.swap_remove(0);
        self.budget.count(100 * sizes.len() * self.proofs.len());
        self.parts.extend(sizes.into_iter().map(|sizes| whole.within(sizes, &self.proofs)));
    }

    async fn turn_to(&mut self, part: usize) {
        self.parts.swap(0, part);
        let Part { sizes, best, .. } = &self.parts[0];
        let classes = best.bound.by_path.iter().zip(&sizes.by_subproblem);
        let least: Vec<f64> =
            classes.map(|(least, size)| if size.1 > 0 { least / self.unit } else { f64::NEG_INFINITY }).collect();
        self.master.restart(&best.duals, &least, self.budget).await;
    }

    /// Prices once, between the first part's best duals and the master's. `promised` is the rise of its bound, in ticks, that the master expects.
    async fn advance(&mut self, promised: f64) {
        let (before, centre) = (self.parts[0].estimate, Rc::clone(&self.parts[0].best));

        let duals = self.master.duals_toward(&centre.duals, if before.is_finite() { BOLDNESS } else { 0.0 });
        let effort =
            if self.loads[0].items() < QUICK_FROM || !before.is_finite() { Effort::Exact } else { Effort::Quick };
        let prices_all = self.pricings.is_multiple_of(ALL_CLASSES_EVERY);
        let is_wanted = |(count, size): (f64, &(usize, usize))| match effort {
            Effort::Exact => size.1 > 0 || prices_all,
            Effort::Quick => size.1 > 0 && (count > 0.0 || prices_all),
        };
        let classes: Vec<bool> =
            self.master.counts().into_iter().zip(&self.parts[0].sizes.by_subproblem).map(is_wanted).collect();
        self.pricings += 1;
        let priced = self.price(duals, effort, &classes).await;
        match effort {
            Effort::Exact => self.note_proof(priced),
            Effort::Quick => self.parts[0].take_estimate(&priced),
        }
        let part = &mut self.parts[0];
        let change = match (part.estimate - before) / (BOLDNESS * promised) {
            0.5.. => WIDENING,
            kept if kept > 0.0 => 1.0,
            _ => NARROWING,
        };
        part.width = (part.width * change).clamp(WIDTHS.0, WIDTHS.1);
    }

    /// Prices all classes exactly at a part's best duals, and replaces its estimate by what is proven.
    async fn prove(&mut self, part: usize) {
        let duals = self.master.duals_toward(&self.parts[part].best.duals, 0.0);
        let (start, classes) = (self.budget.spent(), vec![true; self.fixed_costs.len()]);
        let priced = self.price(duals, Effort::Exact, &classes).await;
        self.proof_due_at = self.budget.spent() + WORK_BETWEEN_PROOFS * (self.budget.spent() - start);
        self.note_proof(priced);
        self.parts[part].forget_estimate(&self.proofs);
    }

    /// Gives the master the best routes of some `classes`.
    async fn price(&mut self, (duals, worth): (Vec<f64>, f64), effort: Effort, classes: &[bool]) -> Rc<Priced> {
        let mut found = vec![None; classes.len()];
        for (class, least) in found.iter_mut().enumerate().filter(|&(class, _)| classes[class]) {
            let (own, routes) =
                self.pricing.cheapest(class, &self.master.seen_by(class, &duals), effort, self.budget).await;
            self.master.add(routes);
            *least = Some(own * self.unit);
        }
        // Nothing is proven of the others. They are likely to be no better than any of these.
        let others =
            found.iter().flatten().copied().filter(|_| effort == Effort::Quick).fold(f64::NEG_INFINITY, f64::max);
        let by_path = found.into_iter().map(|least| least.unwrap_or(others)).collect();
        Rc::new(Priced { duals, bound: FleetBound { constant: worth * self.unit, by_path } })
    }

    fn note_proof(&mut self, priced: Rc<Priced>) {
        self.parts.iter_mut().for_each(|part| part.take_proof(&priced));
        self.incumbent.write(|progress| progress.fleet_bounds.push(priced.bound.clone()));
        let of_all = |bound: FleetBound| self.least(|part| bound.within(&part.sizes).max(part.proven)).1;
        let bound = self.scaled_down(&priced.bound).map(of_all).fold(self.least(|part| part.proven).1, f64::max);
        self.incumbent.raise_bound(Cost(bound.min(i64::MAX as f64 / 4.0) as i64));
        self.proofs.push(priced);
    }

    /// Without duals a route costs at least its vehicle, and the least reduced cost is concave in them. So a share of some duals gives
    /// a bound too, and a far better one while they are too high. These are the shares at which some class's routes stop gaining.
    fn scaled_down(&self, bound: &FleetBound) -> impl Iterator<Item = FleetBound> {
        let classes = || bound.by_path.iter().zip(&self.fixed_costs).map(|(&least, fixed)| (least, fixed * self.unit));
        let shares = classes().filter(|&(least, _)| least < 0.0).map(|(least, fixed)| fixed / (fixed - least));
        shares.filter(|&share| share > 0.0).map(move |share| FleetBound {
            constant: share * bound.constant,
            by_path: classes().map(|(least, fixed)| share * least + (1.0 - share) * fixed).collect(),
        })
    }

    /// Cuts off the master's solution. `None` if that cannot be done, or no longer pays.
    async fn tighten(&mut self, gap: f64) -> Option<()> {
        let (bound, customers) = (self.parts[0].estimate, self.loads[0].items());
        let is_slow = self.tightened_at.replace(bound).is_some_and(|last| bound - last < SLOW_ROUND * gap);
        let mut is_finer = false;
        for (class, _) in self.master.counts().into_iter().enumerate().filter(|&(_, count)| count > LEAST_USE) {
            is_finer |= self.pricing.refine(class, self.budget).await;
        }
        let mut has_changed = self.pricing.forbid_cycles(self.master.solution().collect(), self.budget).await;
        let mut flows = Vec::new();
        for (route, value) in self.master.solution() {
            let stop = |place: Node| if place <= customers { place } else { TERMINAL };
            flows.extend(route.places.windows(2).map(|leg| (route.class, (stop(leg[0]), stop(leg[1])), value)));
        }
        for loads in &self.loads {
            if self.master.cuts() < CUTS_A_CUSTOMER * customers {
                let cuts = capacity_cuts(&flows, loads, self.budget).await;
                has_changed |= !cuts.is_empty();
                self.master.add_cuts(cuts, self.budget);
            }
        }
        self.master.renew(|route| self.pricing.renewed(route), self.budget).await;
        self.turn_to(0).await;
        self.parts.iter_mut().for_each(|part| part.width = part.width.min(FIRST_WIDTH));
        (is_finer || (has_changed && !is_slow)).then_some(())
    }
}
