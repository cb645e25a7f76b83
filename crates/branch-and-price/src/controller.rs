//! Steps a [`ColumnGeneration`] with a policy, and writes what happens into the incumbent.

use base::{Task, WorkBudget};

use crate::generation::{ColumnGeneration, Status};
use crate::incumbent::Incumbent;
use crate::policy::{PricingPolicy, PricingSchedule};

/// What a node's bound says about the whole problem.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    /// The root, which is taken to convergence whatever the incumbent.
    Root,
    /// A node of the tree; the other open nodes have at least this bound.
    Node(f64),
    /// A dive or a trial, given at most this many iterations. It proves nothing.
    Trial(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    Converged,
    /// It holds no plan better than the incumbent.
    PrunedByBound,
    Infeasible,
    Stalled,
}

pub struct Controller<'a> {
    pub incumbent: &'a Incumbent,
    pub budget: &'a WorkBudget,
    pub policy: PricingPolicy,
    /// Tactics leave the bound to the very end, so a root that is still open at this second goes on without.
    pub tactics_end: f64,
}

impl Controller<'_> {
    /// Brings the generation's cutoff up to date, and says whether its bound is past it.
    pub fn is_pruned_by_bound(&self, generation: &mut ColumnGeneration) -> bool {
        if let Some(cost) = self.incumbent.best_cost() {
            generation.cutoff = generation.master.scale.cutoff(cost);
        }
        generation.bound > generation.cutoff
    }

    /// Generates columns until that is settled. The master may have been changed just before.
    pub fn converge<'b>(&'b self, generation: &'b mut ColumnGeneration, scope: Scope) -> Task<'b, NodeStatus> {
        Box::pin(async move {
            let status = self.iterate(generation, scope).await;
            if status == NodeStatus::Stalled && !matches!(scope, Scope::Trial(_)) {
                self.incumbent.write(|progress| match generation.pricing.iter().any(|it| it.pricer.out_of_memory) {
                    true => progress.out_of_memory = true,
                    false => progress.numerical_trouble = true,
                });
            }
            status
        })
    }

    async fn iterate(&self, generation: &mut ColumnGeneration, scope: Scope) -> NodeStatus {
        let scale = generation.master.scale;
        if !generation.solve_master(self.budget).await {
            return NodeStatus::Stalled;
        }
        let mut schedule = (scope == Scope::Root).then(|| PricingSchedule::new(generation));
        for _ in 0..if let Scope::Trial(iterations) = scope { iterations } else { usize::MAX } {
            if self.is_pruned_by_bound(generation) && scope != Scope::Root {
                return NodeStatus::PrunedByBound;
            }
            if !matches!(scope, Scope::Trial(_)) {
                generation.adopt(self.incumbent.take_shared_columns(), self.budget).await;
            }
            schedule.take_if(|_| self.incumbent.seconds() > self.tactics_end);
            let (choice, step) = self.policy.step(generation, schedule.as_mut(), self.budget).await;
            if let Some(plan) = generation.master.plan() {
                self.incumbent.offer(plan);
            }
            match scope {
                Scope::Root => self.incumbent.raise_bound(scale.round_up(generation.bound)),
                Scope::Node(others) => self.incumbent.raise_bound(scale.round_up(generation.bound.min(others))),
                Scope::Trial(_) => {}
            }
            // While a box holds the duals, the value is that of a looser problem.
            let shown = scope == Scope::Root && !generation.master.is_in_phase_one() && !generation.master.is_boxed();
            let value = shown.then(|| scale.ticks(generation.master.value()));
            self.incumbent.record_iteration(value, choice);
            match step.status {
                Status::Open => {}
                Status::Converged if self.is_pruned_by_bound(generation) && scope != Scope::Root => {
                    return NodeStatus::PrunedByBound;
                }
                Status::Converged => return NodeStatus::Converged,
                Status::Infeasible => return NodeStatus::Infeasible,
                Status::Stalled => break,
            }
        }
        NodeStatus::Stalled
    }
}
