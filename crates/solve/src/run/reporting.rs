//! What a run has to show, in the user's ids and units.

use base::Cost;
use model::Plan;

use super::Run;
use crate::report::{Event, Iteration, Report, Status};

/// A share of the root's value.
const ROOT_NOISE: f64 = 1e-6;

impl Run {
    /// The result so far, without the typed plan, which takes a walk by the checker.
    pub fn report(&self) -> Report {
        let (progress, instance, locked) = (self.incumbent.read(), &self.remainder.rest, &self.remainder.locked);
        let status = Status::of(&progress);
        let mut obstacles = self.obstacles.clone();
        if status == Status::Infeasible && obstacles.is_empty() {
            obstacles.push(instance.last_obstacle(&self.problem.remedies.borrow()));
        }
        self.remainder.put_in_context(&mut obstacles);
        let mut columns = progress.best.as_ref().map_or_else(Vec::new, |best| best.columns.clone());
        columns.sort();
        let (lists, penalty) = (self.problem.assigned(&columns), self.penalty());
        let (plan, unserved) = match progress.best {
            Some(_) => {
                let own = instance.plan_of(&lists);
                let plan = Plan {
                    lists: locked
                        .lists
                        .iter()
                        .cloned()
                        .chain(own.lists.into_iter().map(|ids| self.remainder.expanded(ids)))
                        .collect(),
                    vehicles: [locked.vehicles.clone(), own.vehicles].concat(),
                    numbers: Vec::new(),
                };
                (plan, instance.unserved(&lists).into_iter().map(|node| instance.id(node).to_owned()).collect())
            }
            None => Default::default(),
        };
        let millionths = |value: f64| (value * 1e6).round() / 1e6;
        // With stops that cannot be served, a dual is mostly the penalty for that.
        let duals =
            progress.duals.iter().enumerate().skip(1).take(if penalty == Cost::ZERO { instance.size() } else { 0 });
        let lower_bound = self.shown_bound(progress.bound());
        let root = progress.root.map(|(ticks, _)| millionths(self.shown(ticks, penalty)));
        Report {
            status,
            cost: progress.best.as_ref().map(|best| self.shown_exactly(best.cost, penalty)),
            lower_bound,
            // The simplex's tolerances can leave its value a little above what its duals prove.
            root_bound: root.map(|root| {
                lower_bound.filter(|&bound| root - bound < ROOT_NOISE * root).map_or(root, |bound| root.min(bound))
            }),
            root_seconds: progress.root.map(|(_, seconds)| seconds),
            iterations: progress.iterations,
            nodes: progress.nodes,
            seconds: self.seconds,
            method: self.options.method,
            policy: self.options.policy_in_effect(),
            seed: self.options.seed,
            repaired: progress.repaired,
            memory_limit_reached: progress.out_of_memory && status != Status::Optimal,
            numerical_trouble: progress.numerical_trouble && status != Status::Optimal,
            obstacles,
            left_out: instance.remarks.left_out.clone(),
            out_of_service: instance.remarks.out_of_service.clone(),
            notes: instance.remarks.notes.sentences(),
            start_cost: self.start_cost,
            locked: [&locked.lists[..], &self.remainder.pieces].concat(),
            duals: duals
                .map(|(node, &ticks)| (instance.id(node).to_owned(), millionths(instance.units(ticks))))
                .collect(),
            plan: plan.lists,
            vehicles: plan.vehicles,
            unserved,
            shortfall: instance.shortfall(&lists),
            ..Report::blank(instance.kind())
        }
    }

    /// What has happened since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        let penalty = self.penalty();
        let events = self.incumbent.take_milestones().into_iter().map(|milestone| Event {
            seconds: milestone.seconds,
            master: milestone.master.map(|ticks| self.shown(ticks, penalty)),
            lower_bound: self.shown_bound(milestone.bound),
            cost: milestone.best.map(|cost| self.shown_exactly(cost, self.problem.penalty_in(cost))),
            iteration: milestone.iteration.map(Iteration::of),
        });
        events.collect()
    }

    /// What the best plan pays in the formulation for the stops that the fleet cannot serve. Less that, a bound
    /// holds for the plans that serve at least as many.
    fn penalty(&self) -> Cost {
        self.problem.penalty_in(self.incumbent.best_cost().unwrap_or_default())
    }

    /// `None` as long as a plan may exist that serves more stops.
    fn shown_bound(&self, bound: Option<Cost>) -> Option<f64> {
        let penalty = self.penalty();
        bound.filter(|&bound| bound >= penalty).map(|bound| self.shown_exactly(bound, penalty))
    }

    fn shown(&self, ticks: f64, penalty: Cost) -> f64 {
        self.remainder.total((ticks - penalty.0 as f64).max(0.0))
    }

    /// A float could not hold the sum with the penalty to a tick.
    fn shown_exactly(&self, cost: Cost, penalty: Cost) -> f64 {
        self.shown((cost - penalty).0 as f64, Cost::ZERO)
    }
}
