//! Running the solver and its helpers.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::{Method, Policy};

use super::{Lab, Phase, SAMPLE_PROJECT};
use crate::devices::Processor;
use crate::job::Job;
use crate::messages::{Progress, Reply, Role};
use crate::settings::{DRIVERS, Order, VEHICLES};
use crate::source::Source;

/// Short runs end before further workers would have loaded.
const HELP_AFTER_SECONDS: f64 = 0.5;
/// Each worker reads its own copy of the file, which past this size costs more than its help is worth.
const LARGEST_SHARED: usize = 20 << 20;

#[derive(Default)]
pub struct Jobs {
    solver: Option<Job>,
    helpers: Vec<Job>,
}

impl Lab {
    pub fn skip_impossible(self, skips: bool) {
        self.start(false, Some(skips));
    }

    /// A vehicle for each customer, or a driver for each trip, is as good as no limit.
    pub fn lift_fleet_limit(self) {
        let outline = self.outline.get_untracked();
        let (field, count) =
            if outline.rules.is_some() { (DRIVERS, outline.trips.len()) } else { (VEHICLES, outline.stops.len() - 1) };
        self.settings.write().set_text(field, count.to_string());
        self.solve();
    }

    /// The open file with its settings; `None`, after saying why, if those make no sense.
    pub fn order(self) -> Option<(Source, Order)> {
        let (source, kind) = (self.source.get_untracked()?, untrack(|| self.kind()));
        let order = self.settings.read_untracked().order(kind, &source.reading);
        let mut order = order.map_err(|cause| self.complain("A setting needs mending".to_owned(), vec![cause])).ok()?;
        order.options.weights = untrack(|| self.library.get(kind, order.options.method));
        Some((source, order))
    }

    /// Solves from nothing but the locked routes or duties.
    pub fn solve(self) {
        self.start(false, None);
    }

    pub fn improve(self) {
        self.start(true, None);
    }

    fn start(self, improves: bool, skips_impossible: Option<bool>) {
        self.in_turn(move || {
            let Some((mut source, mut order)) = self.order() else { return };
            self.remember();
            if self.phase.get() == Phase::Handmade && !self.is_kept() {
                self.add_run("Before solving");
            }
            if let Some(skips) = skips_impossible {
                (source.reading_mut().skip_impossible, order.reading.skip_impossible) = (skips, skips);
            }
            order.options.locked = self.locked.get();
            order.options.start = self.plan().filter(|_| improves).unwrap_or_default();
            self.project.update(|key| _ = key.get_or_insert_with(|| SAMPLE_PROJECT.to_owned()));
            self.run(source, order, None);
        });
    }

    fn run(self, source: Source, order: Order, mut plan: Option<Vec<Vec<String>>>) {
        let is_agent = order.options.policy_in_effect() == Policy::Agent;
        let processor = if is_agent { self.devices.choice.read_untracked().for_solving() } else { Processor::Cpu };
        self.agent.set((processor, is_agent && order.options.weights.is_some()));
        self.devices.stop_timing();
        let before = self.resting_phase();
        self.end(Phase::Solving);
        let request = source.request(&order.reading, Role::Solve(Box::new(order.options.clone())));
        let (mut has_begun, settings) = (false, self.settings.get_untracked());
        let solver = Job::start_on(processor, request, move |reply| match reply {
            Reply::Read(outline) => {
                has_begun = true;
                self.applied.set(settings.clone());
                self.source.set(Some(source.clone()));
                self.clear(*outline);
                plan.take().iter().for_each(|plan| self.offer(plan));
            }
            Reply::Progress(progress) => self.advance(*progress, &source, &order),
            Reply::Refused(error) => {
                self.end(before);
                self.refuse("The settings or the locks do not suit this instance".to_owned(), &error);
            }
            failure if processor == Processor::WebGpu => {
                self.devices.give_up(&failure);
                // Until this run has begun, the report on the page is that of other settings.
                let report = self.report.get_untracked().filter(|report| has_begun && report.cost.is_some());
                self.run(source.clone(), order.clone(), report.map(|report| report.plan));
            }
            _ => {
                self.end(Phase::Stopped);
                self.report_crash();
            }
        });
        if solver.is_none() {
            self.end(Phase::Stopped);
            self.report_crash();
        }
        self.jobs.update_value(|jobs| jobs.solver = solver);
    }

    /// The page holds the latest plan, so there is nothing to wait for.
    pub fn stop(self) {
        self.end(Phase::Stopped);
    }

    fn advance(self, progress: Progress, source: &Source, order: &Order) {
        let Progress { report, review, events, decision, ended } = progress;
        if let Some(review) = review {
            self.jobs.with_value(|jobs| jobs.helpers.iter().for_each(|helper| helper.offer(&report.plan)));
            self.review.set(Some(Arc::new(review)));
        }
        let wants_help = order.options.method == Method::Full
            && report.seconds > HELP_AFTER_SECONDS
            && source.bytes.len() < LARGEST_SHARED;
        if ended {
            self.end(Phase::Ended);
            if report.policy == Policy::Agent {
                self.devices.time_once();
            }
        } else if wants_help && self.jobs.with_value(|jobs| jobs.helpers.is_empty()) {
            let helpers = (1..order.cores)
                .filter_map(|number| self.start_helper(number, source, order, report.seconds))
                .collect();
            self.jobs.update_value(|jobs| jobs.helpers = helpers);
        }
        if *self.decision.read_untracked() != decision {
            self.decision.set(decision);
        }
        self.events.write().extend(events);
        self.proof.set_value(Some(report.clone()));
        self.report.set(Some(report));
    }

    /// A helper that fails is not missed: the solver has a search of its own.
    fn start_helper(self, number: usize, source: &Source, order: &Order, seconds_gone: f64) -> Option<Job> {
        let mut options = order.options.clone();
        options.seed = options.seed.wrapping_add(number as u64);
        options.time_limit -= seconds_gone + HELP_AFTER_SECONDS;
        Job::start(source.request(&order.reading, Role::Help(Box::new(options))), move |reply| {
            if let Reply::Progress(progress) = reply
                && let Some(found) = &progress.review
                && self.review.read_untracked().as_ref().is_none_or(|best| found.walked.cost < best.walked.cost)
            {
                self.offer(&progress.report.plan);
            }
        })
    }

    fn offer(self, plan: &[Vec<String>]) {
        self.jobs.with_value(|jobs| jobs.solver.iter().for_each(|solver| solver.offer(plan)));
    }

    /// The phase that is left if a run is ended now.
    pub fn resting_phase(self) -> Phase {
        match self.phase.get_untracked() {
            Phase::Solving => Phase::Stopped,
            phase => phase,
        }
    }

    pub(super) fn end(self, phase: Phase) {
        self.jobs.update_value(|jobs| (jobs.solver, jobs.helpers) = Default::default());
        self.phase.set(phase);
    }
}
