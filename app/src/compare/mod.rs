//! A race between settings of the solver, as the page runs it.

pub mod batch;
pub mod gain;
pub mod standings;
pub mod views;

use leptos::prelude::*;
use messages::{Reply, Request};
use solver_core::Options;

use crate::browser::job::Job;
use crate::compare::standings::Standings;
use crate::plan::lab::Lab;
use crate::plan::source::Source;

#[derive(Clone, Copy)]
pub struct Race {
    lab: Lab,
    pub standings: RwSignal<Standings>,
    pub is_running: RwSignal<bool>,
    job: StoredValue<Option<Job>, LocalStorage>,
}

impl Race {
    pub fn new(lab: Lab) -> Self {
        Self { lab, standings: RwSignal::default(), is_running: RwSignal::default(), job: StoredValue::new_local(None) }
    }

    pub fn start(self, sources: &[Source], entrants: Vec<(String, Options)>) {
        // Other work would spoil the times.
        self.lab.solver.devices.stop_timing();
        let (entrants, options): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
        let (method, seed) = options.first().map(|options| (options.method, options.seed)).unwrap_or_default();
        let instances = sources.iter().map(|source| source.name.clone()).collect();
        self.standings.set(Standings { method, seed, instances, entrants, results: Vec::new() });
        let job = self.lab.feedback.start_job(
            Request::Race(sources.iter().map(Source::own_problem).collect(), options),
            move |reply| {
                match reply {
                    Reply::Raced(result) => return self.standings.write().record(*result),
                    Reply::Finished => {}
                    Reply::Refused(error) => self.lab.feedback.refuse("The race cannot be run".to_owned(), &error),
                    _ => self.lab.feedback.report_crash(),
                }
                self.stop();
            },
        );
        self.is_running.set(job.is_some());
        self.job.set_value(job);
    }

    pub fn stop(self) {
        self.job.set_value(None);
        self.is_running.set(false);
    }
}
