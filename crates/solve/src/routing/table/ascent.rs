//! Raising the bound of the fleet sizes whose bound is lowest.

use std::rc::Rc;

use base::{Cost, Node, TERMINAL, WorkBudget};
use branch_and_price::{FleetBound, FleetSizes, Formulation, Incumbent, capacity_cuts};

use super::master::Master;
use super::pricing::Pricing;

/// Half the width of the first box around the duals, and its limits. Here and below, a customer's mean share of the plan's cost counts as 1.
const FIRST_WIDTH: f64 = 0.15;
const WIDTHS: (f64, f64) = (0.02, 1e3);
/// Routes are priced at this share of the way from the best duals to the master's.
const BOLDNESS: f64 = 0.7;
/// The box grows by the first factor after a pricing that keeps half of the master's promise, and shrinks by the second after one that gains nothing.
const WIDENING: f64 = 1.5;
const NARROWING: f64 = 0.85;
/// Sizes count as solved although the box holds their duals, once it is this wide.
const WIDE: f64 = 0.5;
/// The shares of the gap that the master may still promise when sizes are split, and when they count as solved.
const SPLIT_AT: f64 = 0.3;
const SOLVED_AT: f64 = 0.15;
/// Work stays with some sizes until their bound is this share of the gap above the lowest, since a change costs many pivots.
const LEAD: f64 = 0.1;
/// Where the plan is poor, the gap counts as at most this share of its cost. Where it is good, as at least this.
const GAPS: (f64, f64) = (0.005, 0.1);
/// On the finest grids it ends once a round of cuts and memories closes less than this share of the gap.
const SLOW_ROUND: f64 = 0.02;
/// It ends after this many pricings in a row that each close less than this share of the gap. That happens where costs differ so
/// much in size that the table's numbers cannot hold them.
const MOST_IDLE: usize = 40;
const IDLE_GAIN: f64 = 0.002;
/// A class that the present sizes do not use is priced once in this many times, for the sake of the other sizes.
const ALL_CLASSES_EVERY: usize = 4;
/// A class gets a finer grid only if the master uses more than this many of its vehicles.
const LEAST_USE: f64 = 0.1;
/// The limit on cuts, for each customer.
const CUTS_A_CUSTOMER: usize = 2;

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

/// The duals of one pricing, by row, and what it proved.
struct Priced {
    duals: Vec<f64>,
    bound: FleetBound,
}

/// The plans whose fleet has some sizes.
struct Part {
    sizes: FleetSizes,
    /// In ticks.
    bound: f64,
    /// The pricing that gave that bound, and half the width of the box around its duals.
    best: Rc<Priced>,
    width: f64,
}

impl Part {
    fn take_if_better(&mut self, priced: &Rc<Priced>) {
        let bound = priced.bound.within(&self.sizes);
        if bound > self.bound {
            (self.bound, self.best) = (bound, Rc::clone(priced));
        }
    }
}

pub struct Ascent<'a> {
    pricing: Pricing,
    master: Master,
    /// Together they hold every plan. The first is being worked on.
    parts: Vec<Part>,
    history: Vec<Rc<Priced>>,
    loads: Vec<Formulation>,
    fixed_costs: Vec<f64>,
    /// The ticks of cost that count as 1 in the master.
    unit: f64,
    plan_cost: f64,
    /// The bound at the latest round of cuts.
    tightened_at: f64,
    idle_pricings: usize,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
}

impl<'a> Ascent<'a> {
    pub fn new(
        start: Start,
        pricing: Pricing,
        master: Master,
        (incumbent, budget): (&'a Incumbent, &'a WorkBudget),
    ) -> Self {
        let Start { duals, sizes, loads, fixed_costs, unit, plan_cost } = start;
        let bound = FleetBound { constant: f64::NEG_INFINITY, by_path: vec![0.0; fixed_costs.len()] };
        let whole =
            Part { sizes, bound: f64::NEG_INFINITY, best: Rc::new(Priced { duals, bound }), width: FIRST_WIDTH };
        let (parts, history, tightened_at) = (vec![whole], Vec::new(), f64::NEG_INFINITY);
        Self {
            pricing,
            master,
            parts,
            history,
            loads,
            fixed_costs,
            unit,
            plan_cost,
            tightened_at,
            idle_pricings: 0,
            incumbent,
            budget,
        }
    }

    pub async fn run(mut self) {
        while self.parts[0].sizes.is_possible() && !self.incumbent.read().is_optimal() && self.step().await.is_some() {}
    }

    fn lowest(&self) -> (usize, f64) {
        let bounds = self.parts.iter().map(|part| part.bound).enumerate();
        bounds.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// `None` once the bound can rise no further.
    async fn step(&mut self) -> Option<()> {
        let (lowest, bound) = self.lowest();
        let best = self.incumbent.best_cost().map_or(f64::INFINITY, |cost| cost.0 as f64);
        let gap = (best - bound).clamp(GAPS.0 * self.plan_cost, GAPS.1 * self.plan_cost).max(1.0);
        if self.parts[0].bound > bound + LEAD * gap {
            self.turn_to(lowest).await;
        }
        let part = &mut self.parts[0];
        self.master.confine(&part.sizes, &part.best.duals, part.width);

        let promised = self.unit * self.master.solve(self.budget).await? - part.bound;
        let is_held = self.master.is_held_by_box() && part.width < WIDE;
        if promised <= SPLIT_AT * gap
            && let Some(sizes) = part.sizes.split(&self.master.counts(), &self.fixed_costs)
        {
            self.split(sizes);
            if !self.parts.is_empty() {
                self.turn_to(self.lowest().0).await;
            }
        } else if self.idle_pricings > MOST_IDLE {
            return None;
        } else if promised > SOLVED_AT * gap {
            let before = part.bound;
            self.price(promised).await;
            self.idle_pricings =
                if self.parts[0].bound - before > IDLE_GAIN * gap { 0 } else { self.idle_pricings + 1 };
        } else if is_held {
            part.width *= 2.0;
        } else if self.parts[0].bound > bound {
            self.turn_to(lowest).await;
        } else {
            self.tighten(gap).await?;
        }
        (!self.parts.is_empty()).then_some(())
    }

    fn split(&mut self, sizes: Vec<FleetSizes>) {
        let whole = self.parts.swap_remove(0);
        for sizes in sizes {
            let mut part = Part { sizes, best: Rc::clone(&whole.best), ..whole };
            self.history.iter().for_each(|priced| part.take_if_better(priced));
            self.budget.count(100 * self.history.len());
            self.parts.push(part);
        }
    }

    async fn turn_to(&mut self, part: usize) {
        self.parts.swap(0, part);
        let Part { sizes, best, .. } = &self.parts[0];
        let classes = best.bound.by_path.iter().zip(&sizes.by_subproblem);
        let least: Vec<f64> =
            classes.map(|(least, size)| if size.1 > 0 { least / self.unit } else { f64::NEG_INFINITY }).collect();
        self.master.restart(&best.duals, &least, self.budget).await;
    }

    /// Prices all classes once. `promised` is the rise of the first part's bound, in ticks, that the master expects at its own duals.
    async fn price(&mut self, promised: f64) {
        let (before, centre) = (self.parts[0].bound, Rc::clone(&self.parts[0].best));
        let (duals, worth) = self.master.duals_toward(&centre.duals, if before.is_finite() { BOLDNESS } else { 0.0 });
        let mut by_path = Vec::new();
        for class in 0..self.fixed_costs.len() {
            if self.parts[0].sizes.by_subproblem[class].1 == 0 && !self.history.len().is_multiple_of(ALL_CLASSES_EVERY)
            {
                by_path.push(f64::NEG_INFINITY);
                continue;
            }
            let seen = self.master.seen_by(class, &duals);
            let (least, routes) = self.pricing.cheapest(class, &seen, self.budget).await;
            self.master.add(routes);
            by_path.push(least * self.unit);
        }
        let priced = Rc::new(Priced { duals, bound: FleetBound { constant: worth * self.unit, by_path } });
        self.parts.iter_mut().for_each(|part| part.take_if_better(&priced));
        self.incumbent.write(|progress| progress.fleet_bounds.push(priced.bound.clone()));
        self.history.push(Rc::clone(&priced));
        let part = &mut self.parts[0];
        let change = match (part.bound - before) / (BOLDNESS * promised) {
            0.5.. => WIDENING,
            kept if kept > 0.0 => 1.0,
            _ => NARROWING,
        };
        part.width = (part.width * change).clamp(WIDTHS.0, WIDTHS.1);
        let of_all =
            |bound: FleetBound| self.parts.iter().map(|part| bound.within(&part.sizes)).fold(f64::INFINITY, f64::min);
        let bound = self.scaled_down(&priced.bound).map(of_all).fold(self.lowest().1, f64::max);
        self.incumbent.raise_bound(Cost(bound.min(i64::MAX as f64 / 4.0) as i64));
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
        let (bound, customers) = (self.parts[0].bound, self.loads[0].items());
        let is_slow = bound - std::mem::replace(&mut self.tightened_at, bound) < SLOW_ROUND * gap;
        let mut has_changed =
            self.pricing.forbid_cycles(self.master.solution().map(|(route, _)| route), self.budget).await;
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
        let mut is_finer = false;
        for (class, _) in self.master.counts().into_iter().enumerate().filter(|&(_, count)| count > LEAST_USE) {
            is_finer |= self.pricing.refine(class, self.budget).await;
        }
        (is_finer || (has_changed && !is_slow)).then_some(())?;
        self.master.renew(|route| self.pricing.renewed(route), self.budget).await;
        self.turn_to(0).await;
        self.parts.iter_mut().for_each(|part| part.width = part.width.min(FIRST_WIDTH));
        Some(())
    }
}
