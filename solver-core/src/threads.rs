//! Driving a run, with helpers that search for plans on further threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use crate::{BrokenRules, Event, Fault, InputError, Instance, Method, Options, Plan, Report, Run};

/// Seconds between exchanges of the best plan.
const SLICE: f64 = 0.05;

/// The best plan of any thread, with the stops that it cannot serve and its cost.
#[derive(Default)]
struct Exchange(Mutex<Option<(Rank, Plan)>>);

type Rank = (usize, f64);

impl Exchange {
    fn trade(&self, run: &mut Run) -> Result<(), BrokenRules> {
        let (report, mut best) = (run.brief_report(), self.0.lock().unwrap_or_else(PoisonError::into_inner));
        match (&*best, report.cost.map(|cost| (report.shortfall, cost))) {
            (Some((shared, plan)), own) if own.is_none_or(|own| own > *shared) => run.offer(plan)?,
            (_, Some(own)) => *best = Some((own, report.whole_plan())),
            (_, None) => {}
        }
        Ok(())
    }
}

/// Makes a whole run, whose time limit counts from `began`. After each slice, `watch` sees the result so far and what has
/// happened in that slice, and says whether to go on. It also sees the end.
pub fn solve_on_threads(
    instance: &Instance,
    options: &Options,
    threads: u64,
    began: Instant,
    mut watch: impl FnMut(&Report, Vec<Event>) -> bool,
) -> Result<Report, InputError> {
    let clock = move || began.elapsed().as_secs_f64();
    let (exchange, ended) = (&Exchange::default(), &AtomicBool::new(false));
    // Whole plans of that size cannot be merged, so the threads share out the parts of one.
    let mut own = options.clone();
    own.further_threads = threads.saturating_sub(1) as usize;
    let mut run = Run::new(instance, &own, clock)?;
    let has_helpers = options.method == Method::Full && !run.goes_by_parts();
    std::thread::scope(|scope| {
        for helper in (1..threads).filter(|_| has_helpers) {
            let mut options = options.clone();
            options.seed = options.seed.wrapping_add(helper);
            scope.spawn(move || {
                let mut run = Run::helper(instance, &options, clock);
                loop {
                    let finished = run.advance(SLICE);
                    run.take_events();
                    if exchange.trade(&mut run).is_err() || finished || ended.load(Ordering::Relaxed) {
                        return;
                    }
                }
            });
        }
        // Also on a panic, which would otherwise wait for the helpers' time limit.
        scopeguard::defer!(ended.store(true, Ordering::Relaxed));
        while !run.advance(SLICE) && exchange.trade(&mut run).is_ok() && watch(&run.brief_report(), run.take_events()) {
        }
    });
    exchange.trade(&mut run).map_err(|broken| Fault::general(broken.to_string()))?;
    let report = run.report();
    watch(&report, run.take_events());
    Ok(report)
}
