//! Reading a file, and solving it.

use solver_core::{Device, Preview, Run};

use super::{Inbox, Outcome, reply, stopwatch};
use crate::messages::{File, Progress, Reading, Reply, Role};

pub async fn open(file: File, role: Role, device: &Device, inbox: &Inbox) -> Outcome {
    let clock = stopwatch();
    let (preview, outcome) = Preview::read(&file.bytes, &file.reading);
    drop(file);
    let (instance, options, is_helper) = match role {
        Role::Read => {
            let outcome = outcome.map(|instance| instance.outline());
            reply(&Reply::Previewed(Box::new(Reading { preview, outcome })));
            return Ok(());
        }
        Role::Solve(options) => (outcome?, options, false),
        Role::Help(options) => (outcome?, options, true),
    };
    let mut run =
        if is_helper { Run::helper(&instance, &options, clock) } else { Run::new(&instance, &options, clock)? };
    reply(&Reply::Read(Box::new(instance.outline())));
    let (mut reported_cost, mut ended) = (None, false);
    while !ended {
        inbox.listen().await;
        inbox.offers.take().iter().try_for_each(|plan| run.offer(plan)).map_err(|_| Reply::Crashed)?;
        // Large plans take the page longer to draw, so they come less often.
        let seconds = if reported_cost.is_none() { 0.03 } else { (instance.size() as f64 / 1000.0).clamp(0.1, 1.0) };
        ended = run.advance_on(device, seconds).await?;
        let (report, events, decision) = (run.report(), run.take_events(), run.decision());
        let is_new = std::mem::replace(&mut reported_cost, report.cost) != report.cost;
        let review = is_new.then(|| instance.review(&report.plan));
        reply(&Reply::Progress(Box::new(Progress { report, review, events, decision, ended })));
    }
    Ok(())
}
