//! A race between settings of the solver, as the page runs it.

use leptos::prelude::*;
use solver_core::Options;

use crate::job::Job;
use crate::lab::Lab;
use crate::messages::{Reply, Request};
use crate::source::Source;
use crate::standings::Standings;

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
        self.lab.devices.stop_timing();
        let (entrants, options): (Vec<_>, Vec<_>) = entrants.into_iter().unzip();
        let method = options.first().map(|options| options.method).unwrap_or_default();
        let instances = sources.iter().map(|source| source.name.clone()).collect();
        self.standings.set(Standings { method, instances, entrants, laps: Vec::new() });
        let job =
            self.lab.start_job(Request::Race(sources.iter().map(Source::file).collect(), options), move |reply| {
                match reply {
                    Reply::Raced(lap) => return self.standings.write().record(*lap),
                    Reply::Finished => {}
                    Reply::Refused(error) => self.lab.refuse("The race cannot be run".to_owned(), &error),
                    _ => self.lab.report_crash(),
                }
                self.stop();
            });
        self.is_running.set(job.is_some());
        self.job.set_value(job);
    }

    pub fn stop(self) {
        self.job.set_value(None);
        self.is_running.set(false);
    }
}
