//! Lagrangian ascent: column generation around a master that needs no simplex.
//!
//! On hundreds of rows it comes near the optimal duals many times sooner than the simplex does, and has a
//! bound on the way. It never reaches them exactly, so the simplex takes over for a proof.

mod core;
mod diving;
mod neighbourhood;
mod pricing;
mod proximal;
mod schedule;

use std::rc::Rc;

use base::{MILLISECOND, Task, Work, WorkBudget};
use labeling::Effort;
use proximal::ProximalMaster;
use schedule::PricingSchedule;

use self::core::Core;
use crate::controller::Controller;
use crate::formulation::{Column, Formulation};
use crate::generation::{ColumnGeneration, dual_estimate};
use crate::master::TYPICAL_COLUMN;
use crate::techniques::Techniques;

/// The first duals are this share of those that the plan suggests, since a first plan is about so far off.
const FIRST_DUALS: f64 = 0.95;
/// The master's step, as a share of the mean dual. A third of it or three times as much does nearly as well.
const STEP: f64 = 0.15;
/// The step of an instance whose costs are nearly all zero.
const LEAST_STEP: f64 = 1e-4 * TYPICAL_COLUMN;
/// Instances with at least this many items get small neighbourhoods. That halves the labels, and weakens the bound
/// little.
const SHORT_MEMORY_ITEMS: usize = 600;
/// The limit on the members of such a neighbourhood.
const SHORT_MEMORY_NEIGHBOURS: usize = 4;
/// The centre moves at least this many times between two pricings.
const MIN_MOVES: usize = 2;
/// The centre moves at most this many times between two pricings.
const MAX_MOVES: usize = 8;
/// Beyond its minimum of moves, the master goes on only while its work is below this multiple of the last pricing's.
const MASTER_SHARE: u64 = 2;
/// The sweeps after each move.
const SWEEPS: usize = 12;
/// The master drops columns once it has more than this many per row.
const MAX_COLUMNS_PER_ROW: usize = 13;
/// The master then keeps this many columns per row. With fewer, pricing finds the same ones again and again.
const KEPT_COLUMNS_PER_ROW: usize = 7;
/// The ascent has converged once the master's residual is below this, and either the bound is tight or pricing has
/// nothing left to gain.
const CONVERGED_RESIDUAL: f64 = 0.004;
/// The bound is tight when it is within this share of the master's value.
const CONVERGED_GAP: f64 = 1e-3;
/// Pricing has nothing left to gain when no pricing level is expected to gain this much.
const CONVERGED_GAIN: f64 = 2e-6;
/// The ascent gives up after this many iterations. Only duals that never settle reach this limit.
const MOST_ITERATIONS: usize = 2_000;
/// Exact labeling that is given up after less work than this may only have come too early.
const TOO_SLOW: Work = 300 * MILLISECOND;
/// The simplex starts with this many columns per row.
const HANDED_OVER: usize = 3;
/// The simplex starts with its duals held in a box, whose size is this share of the step.
const BOX: f64 = 0.2;

#[derive(Clone)]
pub struct Ascent {
    /// Its master only lends its rows.
    generation: ColumnGeneration,
    master: ProximalMaster,
    cores: Vec<Core>,
    schedule: PricingSchedule,
    seed: u64,
}

impl Ascent {
    /// Starts at the duals that `plan` suggests.
    pub fn new<'a>(
        formulation: &'a Rc<Formulation>,
        mut techniques: Techniques,
        plan: &'a [Column],
        seed: u64,
        budget: &'a WorkBudget,
    ) -> Task<'a, Self> {
        if formulation.items() >= SHORT_MEMORY_ITEMS {
            techniques.neighbours = techniques.neighbours.min(SHORT_MEMORY_NEIGHBOURS);
        }
        Box::pin(async move {
            let mut generation = ColumnGeneration::without_columns(formulation, techniques, seed, budget).await;
            generation.master.require_paths(formulation.conflicting_items);
            let mut centre = dual_estimate::from_plan(formulation, plan, generation.master.scale);
            centre.iter_mut().for_each(|dual| *dual *= FIRST_DUALS);
            let step = (STEP * centre.iter().sum::<f64>() / formulation.items() as f64).max(LEAST_STEP);
            let (master, mut cores) = (ProximalMaster::new(&generation.master, &centre, step, seed), Vec::new());
            for (problem, subproblem) in generation.pricing.iter_mut().zip(&formulation.subproblems) {
                problem.pricer.spreads = true;
                cores.push(Core::of(&problem.network, &*subproblem.graph));
                budget.spend(Core::WORK_PER_ARC * problem.network.arcs().len()).await;
            }
            let mut this = Self { generation, master, cores, schedule: PricingSchedule::default(), seed };
            plan.iter().for_each(|column| this.adopt(column, 0.0, budget));
            this
        })
    }

    /// Goes on with the same duals and the feasible columns, for a formulation of which this one's is a relaxation.
    pub fn tightened<'a>(
        self,
        formulation: &'a Rc<Formulation>,
        plan: &'a [Column],
        budget: &'a WorkBudget,
    ) -> Task<'a, Self> {
        let (techniques, scale, bound) =
            (self.generation.techniques, self.generation.master.scale, self.generation.bound);
        let (relaxed, seed) = (self.master, self.seed);
        Box::pin(async move {
            let mut this = Self::new(formulation, techniques, plan, seed, budget).await;
            let factor = this.generation.master.scale.weight / scale.weight;
            let centre: Vec<f64> = relaxed.duals().iter().map(|dual| factor * dual).collect();
            this.master = ProximalMaster::new(&this.generation.master, &centre, this.master.step, seed);
            this.generation.bound = factor * bound * (1.0 - 4.0 * f64::EPSILON);
            relaxed.columns().for_each(|(column, value, _)| this.adopt(column, value, budget));
            plan.iter().for_each(|column| this.adopt(column, 0.0, budget));
            this
        })
    }

    fn adopt(&mut self, column: &Column, value: f64, budget: &WorkBudget) {
        if let Some(cost) = self.generation.cost_of(column) {
            self.cores[column.subproblem].include(&column.path);
            self.master.add(&self.generation.master, column.clone(), cost, value, budget);
        }
    }

    /// It ends early where the labels do not fit the memory.
    pub fn converge<'a>(&'a mut self, controller: &'a Controller) -> Task<'a, ()> {
        Box::pin(async { _ = self.iterate(Effort::Exact, controller, Self::is_out_of_memory).await })
    }

    /// The same, unless a second resource makes exact labeling too slow or too large. Returns whether it has converged.
    pub fn try_to_converge<'a>(&'a mut self, controller: &'a Controller) -> Task<'a, bool> {
        Box::pin(self.iterate(Effort::Exact, controller, Self::needs_relaxing))
    }

    /// It tries exact labeling again and again, which gets easier as the duals settle.
    pub fn persevere<'a>(&'a mut self, controller: &'a Controller) -> Task<'a, ()> {
        Box::pin(async { _ = self.iterate(Effort::Exact, controller, |_| false).await })
    }

    /// Without exact labeling. Only completion bounds then give a bound.
    pub fn converge_roughly<'a>(&'a mut self, controller: &'a Controller) -> Task<'a, ()> {
        Box::pin(async { _ = self.iterate(Effort::Wide, controller, |_| false).await })
    }

    /// From now on, the width of the wide beam is doubled `times` times.
    pub fn widen(&mut self, times: u32) {
        self.generation.pricing.iter_mut().for_each(|problem| problem.pricer.widening = times);
        self.schedule.forget(Effort::Wide);
    }

    pub fn narrowed(mut self) -> Self {
        self.widen(0);
        self
    }

    fn is_out_of_memory(&self) -> bool {
        self.generation.pricing.iter().any(|problem| problem.pricer.out_of_memory)
    }

    fn needs_relaxing(&self) -> bool {
        let is_too_hard = self.is_out_of_memory() || self.schedule.latest_work > TOO_SLOW;
        is_too_hard && self.generation.pricing.iter().any(|problem| problem.pricer.can_relax())
    }

    /// Converges without the resources that seldom bind. It must then be [tightened](Self::tightened).
    pub fn converge_without_rules<'a>(&'a mut self, controller: &'a Controller) -> Task<'a, ()> {
        self.generation.pricing.iter_mut().for_each(|problem| problem.pricer.relax());
        self.persevere(controller)
    }

    /// Raises the bound on a copy that leaves out as few resources as will let it converge.
    pub fn converge_relaxed<'a>(&'a self, controller: &'a Controller) -> Task<'a, ()> {
        Box::pin(async {
            let mut copy = self.clone();
            loop {
                copy.schedule = PricingSchedule::default();
                copy.generation.pricing.iter_mut().for_each(|problem| problem.pricer.relax());
                if copy.try_to_converge(controller).await {
                    return;
                }
            }
        })
    }

    /// False if exact labeling was given up and `gives_way` holds.
    async fn iterate(&mut self, most: Effort, controller: &Controller<'_>, gives_way: fn(&Self) -> bool) -> bool {
        let (&Controller { incumbent, budget, .. }, scale) = (controller, self.generation.master.scale);
        for _ in 0..MOST_ITERATIONS {
            if controller.is_pruned_by_bound(&mut self.generation) {
                break;
            }
            let (level, value) = (self.schedule.choose(most, true), self.master.value());
            let has_priced = self.price(level, most, budget).await;
            incumbent.raise_bound(scale.round_up(self.generation.bound));
            incumbent.record_iteration(None, crate::Choice::default());
            if !has_priced && gives_way(self) {
                return false;
            }
            let is_tight = self.generation.bound >= (1.0 - CONVERGED_GAP) * value;
            let is_spent = has_priced
                && level.is_complete
                && level.effort == most
                && self.schedule.expected_gain(most) < CONVERGED_GAIN;
            if (is_tight || is_spent) && self.master.residual() < CONVERGED_RESIDUAL {
                break;
            }
            self.descend(budget).await;
        }
        true
    }

    async fn descend(&mut self, budget: &WorkBudget) {
        let before = budget.spent();
        for moves in 0..MAX_MOVES {
            if moves < MIN_MOVES || budget.spent() - before < MASTER_SHARE * self.schedule.latest_work {
                self.master.recentre();
                self.master.descend(SWEEPS, budget).await;
            }
        }
        if self.master.variables() > MAX_COLUMNS_PER_ROW * self.generation.master.rows() {
            self.master.shed_columns(KEPT_COLUMNS_PER_ROW * self.generation.master.rows(), budget);
        }
        self.schedule.master_work = budget.spent() - before;
    }

    /// Starts at `duals` instead, which go by node.
    pub fn start_at(&mut self, duals: &[f64], budget: &WorkBudget) {
        let mut centre = duals.to_vec();
        centre.resize(self.generation.formulation().rows(), 0.0);
        let fresh = ProximalMaster::new(&self.generation.master, &centre, self.master.step, self.seed);
        let old = std::mem::replace(&mut self.master, fresh);
        old.columns().for_each(|(column, ..)| self.adopt(column, 0.0, budget));
    }

    /// The duals by row, and each column in use with its value.
    pub fn solution(&self) -> (Vec<f64>, impl Iterator<Item = (&Column, f64)>) {
        (self.master.duals(), self.master.solution())
    }

    /// Starts the simplex near these duals, from the best columns and those of `plan`.
    pub fn into_generation<'a>(self, plan: &'a [Column], budget: &'a WorkBudget) -> Task<'a, ColumnGeneration> {
        let Self { mut generation, mut master, .. } = self;
        Box::pin(async move {
            generation.pricing.iter_mut().for_each(|problem| problem.pricer.spreads = false);
            generation.hold_duals(&master.duals(), &|_| BOX * master.step);
            master.shed_columns(HANDED_OVER * generation.master.rows(), budget);
            let columns: Vec<Column> = master.columns().map(|(column, ..)| column).chain(plan).cloned().collect();
            generation.start(&columns, budget).await;
            generation
        })
    }
}
