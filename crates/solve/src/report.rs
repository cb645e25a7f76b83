//! The result of a run, as `colgen solve --json` prints it and the page exports it.

use std::collections::BTreeMap;

use base::Pruning;
use branch_and_price::{Choice, Progress, TACTICS};
use model::runs::Blocks;
use model::{Kind, Obstacle, Outline, Plan, PlannedBlock, PlannedDuty, PlannedRoute, RESULT_VERSION, Review};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::run::{Method, Policy};

/// What is known about an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// No plan is better than this one.
    Optimal,
    /// There is a plan, and perhaps a better one.
    Feasible,
    /// It is proven that there is no plan.
    Infeasible,
    /// No plan has been found, and none has been ruled out.
    Unknown,
}

impl Status {
    pub(crate) fn of(progress: &Progress) -> Self {
        match progress.best {
            Some(_) if progress.is_optimal() => Self::Optimal,
            Some(_) => Self::Feasible,
            None if progress.infeasible => Self::Infeasible,
            None => Self::Unknown,
        }
    }
}

/// The result of a run so far. Costs are in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub format_version: u32,
    /// Routes or duties.
    pub problem: Kind,
    /// What is known.
    pub status: Status,
    /// The cost of the plan, by the checker.
    pub cost: Option<f64>,
    /// No plan costs less.
    pub lower_bound: Option<f64>,
    /// The value of the root master LP, converged and before cuts.
    pub root_bound: Option<f64>,
    /// The time from the start until the root converged.
    pub root_seconds: Option<f64>,
    /// Iterations of column generation.
    pub iterations: u64,
    /// Nodes of the branch-and-price tree.
    pub nodes: u64,
    /// The time since the start.
    pub seconds: f64,
    /// The method that ran.
    pub method: Method,
    /// Who picked the prunings.
    pub policy: Policy,
    /// The seed of the run.
    pub seed: u64,
    /// Whether the generated columns held no plan, so that diving or repair had to make one.
    pub repaired: bool,
    /// Whether the proof was cut short by the memory budget.
    pub memory_limit_reached: bool,
    /// Whether the proof was cut short by numerical trouble, such as rounding errors in the simplex.
    /// The bound holds all the same.
    #[serde(default)]
    pub numerical_trouble: bool,
    /// Why there is no plan, if that is proven.
    pub obstacles: Vec<Obstacle>,
    /// The customers or trips that were left out because no plan can hold them. The other fields
    /// speak of the rest alone.
    #[serde(default)]
    pub left_out: Vec<Obstacle>,
    /// On a day under way, the names of the vehicles that have broken down before their first stop.
    #[serde(default)]
    pub out_of_service: Vec<String>,
    /// What the reader assumed, estimated, rounded or did not read.
    #[serde(default)]
    pub notes: Vec<String>,
    /// The cost of [`Options::start`](crate::Options::start), if that was a legal plan.
    #[serde(default)]
    pub start_cost: Option<f64>,
    /// The routes or duties that were locked. The status and the bounds speak only of plans that have them.
    #[serde(default)]
    pub locked: Vec<Vec<String>>,
    /// The dual of each customer or trip in the converged root LP: what serving it adds to that LP's value.
    #[serde(default)]
    pub duals: BTreeMap<String, f64>,
    /// The rules that `plan` breaks. The solver's own plans break none; one that was changed by hand may.
    #[serde(default)]
    pub broken_rules: Vec<String>,
    /// The ids on each route or duty, in order and without the depot. Empty if there is no plan.
    pub plan: Vec<Vec<String>>,
    /// The name of each route's vehicle, where the instance lists its vehicles; or that of each duty's type.
    #[serde(default)]
    pub vehicles: Vec<String>,
    /// The optional stops that `plan` leaves out. Their prizes are part of its cost.
    #[serde(default)]
    pub unserved: Vec<String>,
    /// How many of those have no prize, and are left out only because the fleet is too small. Of two plans, the one
    /// with fewer is the better, and the bounds speak only of plans with no more.
    #[serde(default)]
    pub shortfall: usize,
    /// The routes of `plan`, with their times and loads.
    #[serde(default)]
    pub routes: Vec<PlannedRoute>,
    /// The duties of `plan`, with their pieces.
    #[serde(default)]
    pub duties: Vec<PlannedDuty>,
    /// The blocks that those are cut from, where there is a garage.
    #[serde(default)]
    pub blocks: Vec<PlannedBlock>,
}

impl Report {
    /// The result of no run at all.
    pub(crate) fn blank(problem: Kind) -> Self {
        Self {
            format_version: RESULT_VERSION,
            problem,
            status: Status::Unknown,
            cost: None,
            lower_bound: None,
            root_bound: None,
            root_seconds: None,
            iterations: 0,
            nodes: 0,
            seconds: 0.0,
            method: Method::default(),
            policy: Policy::default(),
            seed: 0,
            repaired: false,
            memory_limit_reached: false,
            numerical_trouble: false,
            obstacles: Vec::new(),
            left_out: Vec::new(),
            out_of_service: Vec::new(),
            notes: Vec::new(),
            start_cost: None,
            locked: Vec::new(),
            duals: BTreeMap::new(),
            broken_rules: Vec::new(),
            plan: Vec::new(),
            vehicles: Vec::new(),
            unserved: Vec::new(),
            shortfall: 0,
            routes: Vec::new(),
            duties: Vec::new(),
            blocks: Vec::new(),
        }
    }

    /// A plan that was made by hand as a result. `proof` is that of a run on the same instance, whose bounds hold for it too.
    pub fn of_review(review: &Review, proof: Option<&Self>) -> Self {
        let mut report = proof.cloned().unwrap_or_else(|| Self::blank(review.problem));
        report.cost = review.is_legal().then_some(review.walked.cost);
        // Where the fleet serves as many as it can, the proof speaks only of plans that leave out as many.
        if std::mem::replace(&mut report.shortfall, review.shortfall) != review.shortfall {
            (report.lower_bound, report.root_bound) = (None, None);
        }
        report.status = match report.cost {
            Some(cost) if report.lower_bound.is_some_and(|bound| cost <= bound) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if report.status == Status::Infeasible => Status::Infeasible,
            None => Status::Unknown,
        };
        (report.plan, report.vehicles) = (review.plan.lists.clone(), review.plan.vehicles.clone());
        (report.broken_rules, report.unserved) = (review.broken_rules(), review.skipped.clone());
        report
    }

    /// The same with `routes`, `duties` and `blocks`, from the review of its plan.
    pub fn with_typed_plan(self, review: &Review, outline: &Outline) -> Self {
        let blocks = outline.blocks.as_ref().map(Blocks::planned).unwrap_or_default();
        Self { routes: review.planned_routes(outline), duties: review.planned_duties(outline), blocks, ..self }
    }

    /// Its plan with the vehicles, as a run takes it to start from.
    pub fn whole_plan(&self) -> Plan {
        Plan::new(&self.plan, &self.vehicles)
    }

    /// The share of the cost that a better plan could save at most.
    pub fn gap(&self) -> Option<f64> {
        let (cost, bound) = self.cost.zip(self.lower_bound)?;
        Some(if cost > 0.0 { (cost - bound) / cost } else { 0.0 })
    }
}

/// A moment of a run: an iteration, a better plan or a better bound.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// The time since the start.
    pub seconds: f64,
    /// The value of the root's restricted master, which is no bound.
    pub master: Option<f64>,
    /// The proven bound.
    pub lower_bound: Option<f64>,
    /// The cost of the best plan.
    pub cost: Option<f64>,
    /// Set if the event is an iteration.
    pub iteration: Option<Iteration>,
}

/// The pricing of one iteration.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Iteration {
    /// `None` if nothing was pruned, or not by one of the five.
    pub pruning: Option<Pruning>,
    /// Whether the pruned network gave a column.
    pub succeeded: bool,
    tactic: Option<usize>,
    is_own: bool,
    /// The paper's reward for a pruning. For a tactic of the fast engine it is minus the counted milliseconds.
    pub reward: Option<f32>,
}

impl Iteration {
    pub(crate) fn of(Choice { pruning, tactic, is_own, succeeded, reward }: Choice) -> Self {
        Self { pruning, succeeded, tactic, is_own, reward }
    }

    /// The name of what was picked.
    pub fn action(&self) -> String {
        match (self.tactic, self.pruning) {
            (Some(tactic), _) => TACTICS[tactic].name.to_owned(),
            (None, Some(pruning)) => format!("{pruning:?}").to_uppercase(),
            (None, None) => if self.is_own { "Own" } else { "No pruning" }.to_owned(),
        }
    }
}
