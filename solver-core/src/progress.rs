//! How far a run has come.

use schemars::JsonSchema;
use serde::Serialize;

use crate::{Fault, Instance, Report, Status};

/// Seconds. A route that is still too long for a day after this ends the run with its question.
const EARLY_QUESTION: f64 = 2.0;

/// The figures of a run so far, in the instance's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the start.
    pub seconds: f64,
    pub status: Status,
    /// That of the best plan.
    pub cost: Option<f64>,
    /// No plan costs less.
    pub lower_bound: Option<f64>,
    /// The share of the cost that a better plan could save at most.
    pub gap: Option<f64>,
    /// Iterations of column generation.
    pub iterations: u64,
    /// Nodes of the branch-and-price tree.
    pub nodes: u64,
}

impl Progress {
    pub fn of(report: &Report) -> Self {
        let &Report { seconds, status, cost, lower_bound, iterations, nodes, .. } = report;
        Self { seconds, status, cost, lower_bound, gap: report.gap(), iterations, nodes }
    }
}

/// What must be answered before the plan of `report` can be used.
pub fn question_about(instance: &Instance, report: &Report) -> Option<Fault> {
    let instance = Some(instance).filter(|it| it.may_ask_about_plans())?;
    instance.question_about(&instance.check(report.whole_plan()).ok()?)
}

/// Whether a run should end now, since its plan will raise a question that more time does not settle.
pub fn must_ask(instance: &Instance, report: &Report) -> bool {
    report.seconds > EARLY_QUESTION
        && question_about(instance, report).is_some_and(|question| question.option.is_some())
}
