//! The method `full`: a bound at once, better ones soon, and a proof where one is to be had.

use std::cell::Cell;
use std::rc::Rc;

use base::{MILLISECOND, Task, Work, until};
use branch_and_price::{
    Ascent, Column, ColumnGeneration, Completion, Controller, Formulation, NodeStatus, Techniques, branch_and_cut,
    branch_and_price, quick_bound,
};

use fastrand::Rng;

use super::methods::{Search, Solver};

/// With more routes than this, labeling does better than branch and cut.
const FEW_PATHS: usize = 8;
/// The result reports the root's value and duals. So if optimality is proven before the root is solved, the root gets
/// this much more work, plus half of the work spent until the proof.
const ROOT_WORK_AFTER_PROOF: Work = 1_000 * MILLISECOND;
/// The root gets no such extra work if the plan is a single route with more stops than this.
const MAX_STOPS_FOR_ROOT_AFTER_PROOF: usize = 20;
/// Where pricing makes many labels, each item counts this many times toward the size from which the ascent is
/// worthwhile.
const MANY_LABELS: usize = 3;
/// A single route of up to this many stops is soon proven optimal, so the search gets little work.
const SHORT_TOUR_STOPS: usize = 110;
/// The limit on the search's work for each unit of the proof's, on such a route.
const SHORT_TOUR_SEARCH_RATIO: f64 = 0.1;
/// The search's work for each unit of the ascent's: where it rivals the ascent's dives, and where they do far better.
const BESIDE_ASCENT: f64 = 1.0;
const BESIDE_DIVES: f64 = 0.1;
/// The limit on the search's work for each unit of the tree's, at [`BESIDE_TREE_ITEMS`] items. It is low because the
/// tree rounds its own solutions into plans.
const BESIDE_TREE_RATIO: f64 = 0.1;
/// The number of items at which that ratio applies. The ratio scales with the square of the number of items.
const BESIDE_TREE_ITEMS: f64 = 100.0;
/// By these shares of the time limit, the ascent on a relaxation or a warm-up gives way to the real one, and that to its dive.
const RELAXATION_ENDS: f64 = 0.5;
const WARM_UP_ENDS: f64 = 0.25;
const DIVE_BEGINS: f64 = 0.6;
/// After that dive there is a good bound, and exact labeling may never end. It gets this many times the work so far.
const EXACT_ASCENT: Work = 4;
/// Where exact labeling fails on routes, the ascent on a relaxation gets this many times the work so far.
const RELAXED_ASCENT: Work = 6;
/// With reloads, exact labeling is hopeless on routes of this many stops, so the table comes first.
const LONG_ROUTE: usize = 12;
/// Without reloads, the table takes over from exact labeling that has failed only with this many stops. With fewer, a proof is still likely.
const TABLE_FROM: usize = 150;
/// The ascent starts from a plan. If the search has none yet, the ascent waits for this much work per item.
const PLAN_AWAITED: Work = 3 * MILLISECOND;

/// Each dive after the first takes up to this share off the columns' values, at random, so that it goes elsewhere.
const DIVING_NOISE: f64 = 0.7;
/// Dives give way to the simplex after one failed dive per this many items. Larger instances dive for longer, because a
/// proof is less likely there.
const ITEMS_A_FAILURE: usize = 30;

impl<'a> Solver<'a> {
    pub(super) async fn solve_fully(&self, search: Option<&mut Search<'a>>) {
        let (formulation, incumbent) = (&self.problem.formulation, self.controller.incumbent);
        incumbent.raise_bound(match formulation.least_cost {
            Some(bound) => bound,
            None => quick_bound(formulation, self.controller.budget).await,
        });
        self.beside(search, self.prove()).await;
    }

    /// Ends only with a proof. Where none is to be had, it leaves the time to the search.
    async fn prove(&self) {
        let (incumbent, budget, memory) = (self.controller.incumbent, self.controller.budget, self.techniques.memory);
        let paths = incumbent.best_columns().map_or(usize::MAX, |plan| plan.len());
        let items = self.problem.formulation.items();
        let proofs = async {
            if self.techniques.branch_and_cut && self.problem.suits_arcs && paths <= FEW_PATHS {
                if paths == 1 && items <= SHORT_TOUR_STOPS {
                    self.turns.most_ratio.set(SHORT_TOUR_SEARCH_RATIO);
                }
                let arcs = branch_and_cut(&self.problem.formulation, memory / 2, incumbent, budget);
                let columns = self.prove_by_columns(Techniques { memory: memory / 4 * 3, ..self.techniques });
                self.turns.race([arcs, columns]).await;
            } else {
                self.prove_by_columns(self.techniques).await;
            }
        };
        let (proven_at, has_hopeless_root) = (Cell::new(None), paths == 1 && items > MAX_STOPS_FOR_ROOT_AFTER_PROOF);
        let is_done = || {
            incumbent.read().is_optimal() && {
                self.turns.most_ratio.set(0.0);
                proven_at.set(proven_at.get().or(Some(budget.spent())));
                let is_late = proven_at.get().is_some_and(|at| budget.spent() > at + at / 2 + ROOT_WORK_AFTER_PROOF);
                incumbent.read().root.is_some() || has_hopeless_root || is_late
            }
        };
        until(is_done, proofs).await;
        self.idle_until(|| incumbent.read().is_optimal() || incumbent.read().infeasible).await;
    }

    /// Leaves the time to the search.
    pub(super) async fn idle_until(&self, is_over: impl Fn() -> bool) {
        while !is_over() {
            self.controller.budget.count(20 * MILLISECOND as usize);
            self.controller.budget.pause().await;
        }
    }

    fn prove_by_columns(&self, techniques: Techniques) -> Task<'_, ()> {
        Box::pin(async move {
            let incumbent = self.controller.incumbent;
            let Some(techniques) = self.beside_network(techniques) else { return };
            let size = self.problem.formulation.items() * if self.problem.has_few_labels() { 1 } else { MANY_LABELS };
            let is_large = size >= techniques.ascent_from || self.has_long_routes_with_reloads();
            if is_large && techniques.local_search {
                let (budget, items) = (self.controller.budget, self.problem.formulation.items() as Work);
                budget.within(PLAN_AWAITED * items, self.idle_until(|| incumbent.best_cost().is_some())).await;
            }
            let mut search = self.problem.local_search(incumbent, self.controller.budget, self.options.seed);
            if let Some(state_space) = self.problem.state_space() {
                return self.cut_runs(state_space, techniques, &mut *search).await;
            }

            let generation = if is_large && incumbent.best_cost().is_some() {
                self.ascend(techniques, &mut *search).await
            } else {
                self.start(techniques).await
            };
            self.prove_from(generation, techniques.local_search.then_some(&mut *search as &mut dyn Completion)).await;
        })
    }

    fn has_long_routes_with_reloads(&self) -> bool {
        let routes = self.controller.incumbent.best_columns().map(|plan| plan.len());
        self.problem.instance.routing().is_some_and(|routing| routing.fleet.has_reloads())
            && routes.is_some_and(|routes| (1..=self.problem.formulation.items() / LONG_ROUTE).contains(&routes))
    }

    /// The root, and then the tree.
    pub(super) async fn prove_from(&self, mut generation: ColumnGeneration, completion: Option<&mut dyn Completion>) {
        match self.solve_root(&mut generation).await {
            NodeStatus::Converged => {
                let size = self.problem.formulation.items() as f64 / BESIDE_TREE_ITEMS;
                self.turns.most_ratio.update(|ratio| ratio.min(BESIDE_TREE_RATIO * size * size));
                let completion = completion.map(|it| it as &mut dyn Completion);
                let tree = branch_and_price(generation, &self.controller, completion, self.options.seed);
                until(|| self.controller.incumbent.read().is_optimal(), tree).await;
            }
            NodeStatus::Infeasible => {}
            NodeStatus::Stalled | NodeStatus::PrunedByBound => self.dive(&generation).await,
        }
    }

    /// Returns whether the plan got better.
    pub(super) async fn dive_from(
        &self,
        ascent: &Ascent,
        search: &mut dyn Completion,
        noise: f64,
        random: &mut Rng,
    ) -> bool {
        let incumbent = self.controller.incumbent;
        let columns =
            ascent.dive(&self.controller, noise, random, &|| incumbent.seconds() / self.options.time_limit).await;
        let before = incumbent.best_cost();
        search.complete(&columns, 0.0).await;
        incumbent.best_cost() < before
    }

    async fn bound_by_table(&self, techniques: Techniques) {
        let Controller { incumbent, budget, .. } = self.controller;
        let plan = incumbent.best_columns().unwrap_or_default();
        if let Some(table) = self.problem.bound_by_table(plan, techniques.memory, (incumbent, budget)) {
            table.await;
        }
    }

    /// An ascent that has the bound and the duals of its loosest relaxation.
    async fn warmed_up(&self, formulation: &Rc<Formulation>, techniques: Techniques, plan: &[Column]) -> Ascent {
        let (controller, budget) = (&self.controller, self.controller.budget);
        let mut ascent = Ascent::new(formulation, techniques, plan, self.options.seed, budget).await;
        let is_late = || controller.incumbent.seconds() > WARM_UP_ENDS * self.options.time_limit;
        until(is_late, ascent.converge_without_rules(controller)).await;
        ascent.tightened(formulation, plan, budget).await
    }

    async fn ascend(&self, techniques: Techniques, search: &mut dyn Completion) -> ColumnGeneration {
        let (controller, seed) = (&self.controller, self.options.seed);
        let (incumbent, budget) = (controller.incumbent, controller.budget);
        let (plan, used) =
            (incumbent.best_columns().unwrap_or_default(), || incumbent.seconds() / self.options.time_limit);
        let random = &mut Rng::with_seed(seed);
        let usual_ratio = self.turns.most_ratio.get();
        let (mut ascent, has_converged) = match self.problem.relaxation() {
            Some(relaxation) => {
                self.turns.most_ratio.set(BESIDE_DIVES);
                let mut relaxed = Ascent::new(&relaxation, techniques, &plan, seed, budget).await;
                until(|| used() > RELAXATION_ENDS, relaxed.converge_roughly(controller)).await;
                (relaxed.tightened(&self.problem.formulation, &plan, budget).await, false)
            }
            None => {
                self.turns.most_ratio.set(BESIDE_ASCENT.min(usual_ratio));
                let trips = self.problem.trips();
                let items = self.problem.formulation.items();
                let begins_with_table = self.has_long_routes_with_reloads();
                if begins_with_table {
                    self.bound_by_table(techniques).await;
                }
                if let Some(trips) = &trips {
                    let mut ascent = self.warmed_up(&trips.formulation, techniques, &trips.split(&plan)).await;
                    until(|| used() > RELAXATION_ENDS, ascent.persevere(controller)).await;
                }
                let (formulation, plan) = (&self.problem.formulation, incumbent.best_columns().unwrap_or(plan));
                let mut ascent = match self.problem.has_shipments() && trips.is_none() {
                    true => self.warmed_up(formulation, techniques, &plan).await,
                    false => Ascent::new(formulation, techniques, &plan, seed, budget).await,
                };
                let has_converged = ascent.try_to_converge(controller).await;
                if !has_converged && !begins_with_table && (trips.is_some() || items >= TABLE_FROM) {
                    self.bound_by_table(techniques).await;
                }
                if !has_converged && trips.is_none() {
                    budget.within(RELAXED_ASCENT * budget.spent(), ascent.converge_relaxed(controller)).await;
                }
                (ascent, has_converged)
            }
        };
        if !has_converged {
            until(|| used() > DIVE_BEGINS, ascent.converge_roughly(controller)).await;
            if techniques.diving {
                self.dive_from(&ascent, search, 0.0, random).await;
            }
            budget.within(EXACT_ASCENT * budget.spent(), ascent.converge(controller)).await;
        }
        let (mut noise, mut failures) = (0.0, 0);
        while techniques.diving
            && !incumbent.read().is_optimal()
            && failures < self.problem.formulation.items().div_ceil(ITEMS_A_FAILURE)
        {
            failures += usize::from(!self.dive_from(&ascent, search, noise, random).await);
            noise = DIVING_NOISE;
        }
        self.turns.most_ratio.set(usual_ratio);
        ascent.into_generation(&incumbent.best_columns().unwrap_or_default(), budget).await
    }
}
