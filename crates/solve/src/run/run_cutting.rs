//! The method `full` for a run cut. Its plans come from dives, since the search moves single tasks too blindly.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use base::{PortableRng, WorkBudget, until};
use branch_and_price::{Ascent, Completion, Formulation, Techniques};
use fastrand::Rng;
use model::runs::RunCut;

use super::methods::Solver;

/// The search's work for each unit of the proof's, once the ascent has begun.
const SEARCH_SHARE: f64 = 0.02;
/// Each task counts this many times toward the size from which the ascent is worthwhile.
const TASK_SIZE: usize = 3;
/// By these shares of the time limit, the ascent on the relaxation gives way to the real one, and that to a dive.
const RELAXATION_ENDS: f64 = 0.2;
const DIVE_BEGINS: f64 = 0.45;
/// How often the beam is doubled before exact labeling, which is far easier at good duals.
const WIDENINGS: u32 = 3;
/// A dive near the plan frees a random number of duties, at least this many.
const MIN_FREED_DUTIES: usize = 8;
/// The upper end of that random number of duties.
const MAX_FREED_DUTIES: usize = 30;
/// Such a dive takes up to this share off the columns' values, at random.
const NOISE: f64 = 0.4;
/// Such dives get as much work as the proof. Their share is halved after this many failures in a row per duty.
const PATIENCE: f64 = 1.0;
/// With more duties than this, a proof is out of reach, and patience grows with their square.
const PROVABLE: f64 = 30.0;

impl Solver<'_> {
    pub(super) async fn cut_runs(
        &self,
        state_space: &Rc<Formulation>,
        techniques: Techniques,
        search: &mut dyn Completion,
    ) {
        let (controller, formulation, seed) = (&self.controller, &self.problem.formulation, self.options.seed);
        let (incumbent, budget) = (controller.incumbent, controller.budget);
        let (first, used) =
            (incumbent.best_columns().unwrap_or_default(), || incumbent.seconds() / self.options.time_limit);
        // Without a plan, a task that is no duty by itself may well rule any out, which only the simplex can prove.
        let has_hard_task = |cut: &RunCut| (1..=cut.tasks.len()).any(|node| cut.fault_alone(node).is_some());
        let is_doubtful = first.is_empty() && self.problem.instance.run_cut().is_some_and(has_hard_task);
        if TASK_SIZE * formulation.items() < techniques.ascent_from || is_doubtful {
            return self.prove_from(self.start(techniques).await, techniques.local_search.then_some(search)).await;
        }
        self.turns.most_ratio.set(SEARCH_SHARE);
        let mut relaxed = Ascent::new(state_space, techniques, &first, seed, budget).await;
        until(|| used() > RELAXATION_ENDS, async {
            relaxed.converge_roughly(controller).await;
            relaxed.persevere(controller).await;
        })
        .await;
        let mut ascent = relaxed.tightened(formulation, &first, budget).await;
        until(|| used() > DIVE_BEGINS, ascent.converge_roughly(controller)).await;
        if techniques.diving {
            self.dive_from(&ascent, search, 0.0, &mut Rng::with_seed(seed)).await;
        }
        let (best_ascent, share) = (RefCell::new(Rc::new(ascent.clone())), Cell::new(1.0));
        // A proof that is cut short leaves the time to the dives.
        let is_settled = || incumbent.read().is_optimal() || incumbent.read().infeasible;
        let proof = async {
            // The quotas may rule out any plan, and the duals have then run away.
            if incumbent.best_cost().is_none() {
                self.prove_from(self.start(techniques).await, None).await;
                return self.idle_until(is_settled).await;
            }
            for widening in 1..=WIDENINGS {
                ascent.widen(widening);
                ascent.converge_roughly(controller).await;
                best_ascent.replace(Rc::new(ascent.clone().narrowed()));
            }
            ascent.converge(controller).await;
            let ascent = ascent.narrowed();
            best_ascent.replace(Rc::new(ascent.clone()));
            self.prove_from(ascent.into_generation(&incumbent.best_columns().unwrap_or_default(), budget).await, None)
                .await;
            self.idle_until(is_settled).await;
        };
        let own_budget = &WorkBudget::default();
        match techniques.diving {
            true => {
                self.turns
                    .alternate(proof, (Box::pin(self.dive_near(&best_ascent, &share, own_budget)), own_budget), &share)
                    .await
            }
            false => proof.await,
        }
    }

    /// It never ends. `best_ascent` is the ascent with the best duals so far, and `share` gets the work that these dives deserve.
    async fn dive_near(&self, best_ascent: &RefCell<Rc<Ascent>>, share: &Cell<f64>, budget: &WorkBudget) {
        let (incumbent, random, mut failures) =
            (self.controller.incumbent, &mut Rng::with_seed(self.options.seed), 0.0);
        loop {
            let (ascent, before) = (Rc::clone(&best_ascent.borrow()), incumbent.best_cost());
            let (plan, paths) =
                (incumbent.best_columns().unwrap_or_default(), random.between(MIN_FREED_DUTIES, MAX_FREED_DUTIES));
            incumbent.offer(ascent.dive_near(&plan, paths, (budget, NOISE * random.f64(), random)).await);
            failures = if incumbent.best_cost() < before { 0.0 } else { failures + 1.0 };
            let duties = plan.len().max(1) as f64;
            share.set(1.0 / (1.0 + failures / (PATIENCE * duties * (duties / PROVABLE).max(1.0).powi(2))));
        }
    }
}
