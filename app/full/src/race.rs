//! A race: one run at a time, on the CPU, so that the times can be compared.

use solver_core::{Options, Run};

use crate::read;
use messages::{File, RaceResult, Reply};
use solver::{Outcome, reply, stopwatch};

const SLICE: f64 = 0.25;
/// A browser compiles the solver further once it has run, which would handicap the first entrant.
const WARM_UP: f64 = 0.3;

pub fn race(files: &[File], entrants: &[Options]) -> Outcome {
    for (number, file) in files.iter().enumerate() {
        let instance = read(file)?;
        for options in entrants.iter().filter(|_| number == 0) {
            Run::new(&instance, options, stopwatch())?.advance(WARM_UP);
        }
        for (entrant, options) in entrants.iter().enumerate() {
            let (mut run, mut ended) = (Run::new(&instance, options, stopwatch())?, false);
            while !ended {
                ended = run.advance(SLICE);
                let (report, events) = (run.brief_report(), run.take_events());
                reply(&Reply::Raced(Box::new(RaceResult {
                    instance: number,
                    entrant,
                    cost: report.cost,
                    seconds: report.seconds,
                    root_seconds: report.root_seconds,
                    root_bound: report.root_bound,
                    iterations: report.iterations,
                    curve: events.iter().filter_map(|event| Some((event.seconds, event.master?))).collect(),
                    ended,
                })));
            }
        }
    }
    reply(&Reply::Finished);
    Ok(())
}
