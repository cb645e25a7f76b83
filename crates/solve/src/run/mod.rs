//! One run of the solver, advanced in slices by its caller.

mod diagnosis;
mod full;
mod large;
mod methods;
mod options;
mod policy;
mod remainder;
mod reporting;
mod run_cutting;
#[cfg(test)]
mod tests;
mod turns;
mod warm_start;

use std::cell::Cell;
use std::rc::Rc;

use base::{Cost, Task, WorkBudget, resume};
use branch_and_price::{Clock, Controller, Incumbent, Techniques};
use methods::Solver;
use model::{BrokenRules, InputError, Instance, Obstacle, Plan};
pub use options::{Method, Options, Policy};
use policy::Network;
pub use policy::Question;
use remainder::Remainder;
use turns::Turns;

use crate::agent::Decision;
use crate::problem::Problem;

/// A solve in progress. It works only inside [`Run::work_until`], so stopping it is not calling that.
pub struct Run {
    remainder: Remainder,
    problem: Rc<Problem>,
    start_cost: Option<f64>,
    options: Options,
    incumbent: Rc<Incumbent>,
    /// Reasons for infeasibility that were plain from the start.
    obstacles: Vec<Obstacle>,
    task: Option<Task<'static, ()>>,
    network: Option<Network>,
    /// The incumbent's cost when its vehicles were last dealt anew.
    reassigned_at: Option<Cost>,
    seconds: f64,
}

impl Run {
    /// `clock` gives the seconds since the moment that the time limit counts from. It fails if the options
    /// do not suit the instance.
    pub fn new(instance: &Instance, options: &Options, clock: Clock) -> Result<Self, InputError> {
        Self::checked::<true>(instance, options, clock)
    }

    /// The same by [`Method::Full`], whatever the options say, or as a helper. `None` unless the instance has basic routes.
    /// A program that needs no other is smaller by microlp and by the other models.
    pub fn basic(
        instance: &Instance,
        options: &Options,
        helps: bool,
        clock: Clock,
    ) -> Option<Result<Self, InputError>> {
        instance.routing().filter(|routing| routing.is_basic() && !routing.is_large())?;
        let options = &Options { method: Method::Full, ..options.clone() };
        Some(if helps {
            Ok(Self::searching::<false>(instance, options, clock))
        } else {
            Self::checked::<false>(instance, options, clock)
        })
    }

    /// Refuses options whose policy, method and weights do not go together, or not with this kind of instance.
    pub fn expect_suitable(options: &Options, kind: model::Kind) -> Result<(), InputError> {
        Ok(policy::check(options, kind)?)
    }

    fn checked<const IS_WHOLE: bool>(instance: &Instance, options: &Options, clock: Clock) -> Result<Self, InputError> {
        Self::expect_suitable(options, instance.kind())?;
        let remainder = Remainder::new(instance, &options.locked)?;
        if options.method != Method::Full {
            Problem::expect_one_piece(&remainder.rest)?;
        }
        large::expect_enough_routes(&remainder.rest)?;
        Ok(Self::with_techniques::<IS_WHOLE>(remainder, options, options.techniques(), clock))
    }

    /// A run that only searches for plans.
    pub fn helper(instance: &Instance, options: &Options, clock: Clock) -> Self {
        Self::searching::<true>(instance, options, clock)
    }

    fn searching<const IS_WHOLE: bool>(instance: &Instance, options: &Options, clock: Clock) -> Self {
        // Locks that are refused leave no full run for this one to help.
        let remainder = Remainder::new(instance, &options.locked);
        let remainder = remainder.unwrap_or_else(|_| Remainder::all_of(instance));
        Self::with_task::<IS_WHOLE, _>(
            remainder,
            options,
            clock,
            async |problem: Rc<Problem>, options: Options, incumbent: Rc<Incumbent>| {
                if IS_WHOLE && let Some(task) = large::solve(&problem, &options, &incumbent, false) {
                    return task.await;
                }
                problem.local_search(&incumbent, &WorkBudget::default(), options.seed).run(options.time_limit).await;
            },
        )
    }

    fn with_techniques<const IS_WHOLE: bool>(
        remainder: Remainder,
        options: &Options,
        techniques: Techniques,
        clock: Clock,
    ) -> Self {
        let (policy, network) = policy::of::<IS_WHOLE>(options, &remainder.rest);
        let warm_start = if IS_WHOLE { network.as_ref().and_then(Network::warm_start) } else { None };
        let solve = async move |problem: Rc<Problem>, options: Options, incumbent: Rc<Incumbent>| {
            if IS_WHOLE && let Some(task) = large::solve(&problem, &options, &incumbent, true) {
                return task.await;
            }
            let (budget, search_budget) = (&WorkBudget::default(), &WorkBudget::default());
            let tactics_end = if options.method == Method::Full { options.time_limit / 2.0 } else { f64::INFINITY };
            let controller = Controller { incumbent: &incumbent, budget, policy, tactics_end };
            let (items, most_ratio) = (problem.formulation.items(), Cell::new(f64::INFINITY));
            let turns = Turns { incumbent: &incumbent, items, proof_budget: budget, search_budget, most_ratio };
            Solver { problem: &problem, options: &options, techniques, controller, turns, warm_start }
                .run::<IS_WHOLE>()
                .await;
            if techniques.local_search && incumbent.read().infeasible {
                diagnosis::find_remedies::<IS_WHOLE>(&problem, options.seed, budget).await;
            }
        };
        Self { network, ..Self::with_task::<IS_WHOLE, _>(remainder, options, clock, solve) }
    }

    fn with_task<const IS_WHOLE: bool, F: Future<Output = ()> + 'static>(
        remainder: Remainder,
        options: &Options,
        clock: Clock,
        task: impl FnOnce(Rc<Problem>, Options, Rc<Incumbent>) -> F,
    ) -> Self {
        let problem = Problem::of_any::<IS_WHOLE>(&remainder.rest);
        let start = &options.start;
        let (incumbent, obstacles) = (Rc::new(problem.incumbent(clock)), remainder.rest.obstacles());
        let (seconds, is_empty) = (incumbent.seconds(), remainder.rest.size() == 0);
        let usable = problem.columns(remainder.usable(start));
        if !incumbent.offer(usable.clone()) {
            incumbent.write(|progress| progress.head_start = usable);
        }
        if is_empty {
            incumbent.write(|progress| progress.root = Some((0.0, seconds)));
        }
        let is_settled = is_empty || !obstacles.is_empty();
        if is_settled {
            incumbent.close();
        }
        Self {
            start_cost: remainder.whole.check(start).ok().filter(|_| !start.lists.is_empty()).map(|plan| plan.cost),
            task: (!is_settled)
                .then(|| Box::pin(task(Rc::clone(&problem), options.clone(), Rc::clone(&incumbent))) as Task<()>),
            options: options.clone(),
            network: None,
            reassigned_at: None,
            remainder,
            problem,
            incumbent,
            obstacles,
            seconds,
        }
    }

    /// The whole instance, with what is locked.
    pub fn instance(&self) -> &Instance {
        &self.remainder.whole
    }

    /// Whether the stops that are not locked are too many for one piece. Helpers are then of little use.
    pub fn goes_by_parts(&self) -> bool {
        self.problem.instance.routing().is_some_and(|routing| routing.is_large())
    }

    /// What the run's clock shows.
    pub fn now(&self) -> f64 {
        self.incumbent.seconds()
    }

    /// Works until the clock shows `moment`, or the run ends, or it has a [`Run::question`]. Returns whether it has ended.
    pub fn work_until(&mut self, moment: f64) -> bool {
        while !self.is_asked()
            && let Some(task) = &mut self.task
        {
            let finished = resume(task.as_mut()).is_some();
            self.seconds = self.incumbent.seconds();
            if finished || self.seconds >= self.options.time_limit {
                self.task = None;
            } else if self.seconds >= moment {
                break;
            }
        }
        if !self.is_asked() {
            self.reassign_vehicles();
        }
        self.task.is_none()
    }

    /// Works for about `seconds`, and answers its own questions by plain sums. Returns whether it has ended.
    pub fn advance(&mut self, seconds: f64) -> bool {
        let slice_ends = self.now() + seconds;
        loop {
            if let Some(outputs) = self.question().map(|question| question.outputs()) {
                self.answer(outputs);
            }
            let has_ended = self.work_until(slice_ends);
            if !self.is_asked() || self.now() >= slice_ends {
                return has_ended;
            }
        }
    }

    /// The result so far, with `routes`, `duties` and `blocks`.
    pub fn typed_report(&self) -> crate::Report {
        let (report, instance) = (self.report(), self.instance());
        let review = instance.review_without_tracks(&report.whole_plan());
        report.with_typed_plan(&review, &instance.outline())
    }

    /// The best plan gets the cheapest vehicles for its routes, so that it costs the same when it is checked without them.
    fn reassign_vehicles(&mut self) {
        let is_mixed = self.problem.formulation.subproblems.len() > 1
            || self.problem.instance.routing().is_some_and(|routing| routing.classes().len() > 1);
        if is_mixed && self.reassigned_at != self.incumbent.best_cost() {
            let plan =
                self.remainder.rest.plan_of(&self.problem.assigned(&self.incumbent.best_columns().unwrap_or_default()));
            self.incumbent.offer(self.problem.columns(self.remainder.rest.resolve(&Plan::new(&plan.lists, &[])).0));
            self.reassigned_at = self.incumbent.best_cost();
        }
    }

    pub fn is_asked(&self) -> bool {
        self.task.is_some() && self.network.as_ref().is_some_and(Network::is_asked)
    }

    pub fn question(&self) -> Option<Question<'_>> {
        self.network.as_ref().filter(|_| self.task.is_some())?.question()
    }

    pub fn answer(&mut self, outputs: Vec<f32>) {
        if let Some(network) = &mut self.network {
            network.answer(outputs);
        }
    }

    /// The latest choice of the Q-network, or of [`Policy::Staged`] beside what the network makes of it.
    pub fn decision(&self) -> Option<Decision> {
        self.network.as_ref()?.decision()
    }

    /// Hands the run a plan found elsewhere, which it keeps if it is its best.
    pub fn offer(&mut self, plan: &Plan) -> Result<(), BrokenRules> {
        self.remainder.whole.check(plan)?;
        let before = self.incumbent.best_cost();
        self.incumbent.offer(self.problem.columns(self.remainder.usable(plan)));
        if self.incumbent.best_cost() < before {
            self.incumbent.write(|progress| progress.is_helped = true);
        }
        Ok(())
    }
}
