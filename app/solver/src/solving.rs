//! Reporting on a run.

use messages::{Progress, Reply};
use solver_core::{BrokenRules, Decision, Event, Instance, Plan, Report};

use crate::{Inbox, Outcome, reply};

/// The seconds until the first report, which is soon so that a plan shows at once.
const FIRST_SLICE: f64 = 0.03;
/// Large plans take the page longer to draw, so they come less often: each second at this many items.
const ITEMS_A_SECOND: f64 = 1000.0;
/// A run changes less as it ages, and drawing it slows the solver on a small machine. So a slice lasts this share of
/// the time so far, within these seconds.
const SLICE_SHARE: f64 = 0.4;
const SLICES: (f64, f64) = (0.1, 0.5);

/// A run, with or without a Q-network.
pub trait Solving {
    /// Returns whether it has ended.
    fn advance(&mut self, seconds: f64) -> impl Future<Output = Result<bool, Reply>>;
    fn offer(&mut self, plan: &Plan) -> Result<(), BrokenRules>;
    fn news(&mut self) -> (Report, Vec<Event>, Option<Decision>);
}

pub async fn drive(mut run: impl Solving, instance: &Instance, inbox: &Inbox) -> Outcome {
    reply(&Reply::Read(Box::new(instance.outline())));
    let (mut reported, mut ended, mut age) = (None, false, 0.0);
    while !ended {
        inbox.listen().await;
        inbox.offers.take().iter().try_for_each(|plan| run.offer(plan)).map_err(|_| Reply::Crashed)?;
        let slice =
            (SLICE_SHARE * age).clamp(SLICES.0, SLICES.1).max((instance.size() as f64 / ITEMS_A_SECOND).min(1.0));
        let seconds = if reported.is_none() { FIRST_SLICE } else { slice };
        age += seconds;
        ended = run.advance(seconds).await?;
        let (report, events, decision) = run.news();
        let standing = report.cost.map(|cost| (report.shortfall, cost));
        let is_new = std::mem::replace(&mut reported, standing) != standing;
        let review = is_new.then(|| instance.review(&report.whole_plan()));
        reply(&Reply::Progress(Box::new(Progress { report, review, events, decision, ended })));
    }
    Ok(())
}
