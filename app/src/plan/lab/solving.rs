//! Running the solver and its helpers.

use std::sync::Arc;

use leptos::prelude::*;
use messages::{Progress, Reply, Request, Role};
use solver_core::editing::{Edits, Handwork};
use solver_core::{Decision, Event, Method, Outline, Plan, Review};

use super::{Lab, Phase, SAMPLE_PROJECT};
use crate::agent::devices::{Devices, Processor};
use crate::agent::library::Library;
use crate::browser::job::Job;
use crate::plan::changes::in_words;
use crate::plan::settings::{DRIVERS, LONGEST_DAY, Order, Settings, VEHICLES};
use crate::plan::source::Source;
use crate::widgets::feedback::Feedback;
use crate::widgets::fields::accepts_all_fields;

/// Short runs end before further workers would have loaded.
const HELP_AFTER_SECONDS: f64 = 0.5;
/// What is left of the longest day when it is shortened once.
const SHORTER_DAY: f64 = 0.9;
/// Each worker reads its own copy of the instance, which past this size costs more than its help is worth.
const LARGEST_SHARED: usize = 30 << 20;
const UNSUITED: &str = "The settings or the locks do not suit this instance";

#[derive(Default)]
struct Jobs {
    solver: Option<Job>,
    helpers: Vec<Job>,
}

/// The latest run, and what the next one has to work with.
#[derive(Clone, Copy)]
pub struct Solver {
    pub events: RwSignal<Vec<Event>>,
    pub decision: RwSignal<Option<Decision>>,
    /// Where the latest run's Q-network ran, and whether its weights were the user's own.
    pub agent: RwSignal<(Processor, bool)>,
    pub devices: Devices,
    pub library: Library,
    jobs: StoredValue<Jobs, LocalStorage>,
}

impl Solver {
    pub(super) fn new(feedback: Feedback) -> Self {
        let (agent, jobs) = (RwSignal::new((Processor::Cpu, false)), StoredValue::new_local(Jobs::default()));
        let (events, decision) = Default::default();
        Self { events, decision, agent, devices: Devices::find(), library: Library::load(feedback.notice), jobs }
    }
}

impl Lab {
    /// Solves for as many stops as the fleet can serve, or for all again.
    pub fn serve_most(self, serves_most: bool) {
        self.start(false, move |edits| edits.serves_most = serves_most);
    }

    pub fn skip_impossible(self, skips: bool) {
        self.start(false, move |edits| edits.skips_impossible = skips);
    }

    /// A vehicle for each customer, or a driver for each trip, is as good as no limit.
    pub fn lift_fleet_limit(self) {
        let outline = self.document.outline.get_untracked();
        let (field, count) =
            if outline.is_timetable() { (DRIVERS, outline.trips.len()) } else { (VEHICLES, outline.stops.len() - 1) };
        self.document.settings.write().set_text(field, count.to_string());
        self.solve();
    }

    /// Keeps the run on show, so that the next one can be held against it.
    pub fn shorten_longest_day(self) {
        self.in_turn(move || {
            let Some(longest) = self.document.review.read().as_ref().and_then(|it| it.walked.longest_day()) else {
                return;
            };
            if !self.is_kept() {
                self.add_run(&format!("Run {}", self.document.runs.read().len() + 1));
            }
            self.document.settings.write().set_text(LONGEST_DAY, (SHORTER_DAY * longest).floor().to_string());
        });
        self.improve();
    }

    /// The open file with its settings; `None`, after saying why, if those make no sense.
    pub fn order(self) -> Option<(Source, Order)> {
        let (source, kind) = (self.document.source.get_untracked()?, untrack(|| self.kind()));
        let order = self.document.settings.read_untracked().order(kind, &source.reading);
        let mut order =
            order.map_err(|cause| self.feedback.complain("A setting needs mending".to_owned(), vec![cause])).ok()?;
        order.options.weights = untrack(|| self.solver.library.get(kind, order.options.method));
        Some((source, order))
    }

    /// False, after saying why, if a field holds what cannot be used. Nothing is solved or saved past such a field.
    pub fn has_sound_fields(self) -> bool {
        self.order().is_some() && accepts_all_fields()
    }

    /// Answers the question of a route that outlasts a working day.
    pub fn limit_the_day(self, hours: u32) {
        self.document.settings.write().set_text(LONGEST_DAY, (60 * hours).to_string());
        self.improve();
    }

    /// Solves from nothing but the locked routes or duties.
    pub fn solve(self) {
        self.start(false, |_| ());
    }

    pub fn improve(self) {
        self.start(true, |_| ());
    }

    pub(super) fn start(self, improves: bool, change: impl FnOnce(&mut Edits) + 'static) {
        self.in_turn(move || {
            let Some((source, order)) = self.order().filter(|_| accepts_all_fields()) else { return };
            let settings = self.document.settings.get();
            if source.instance(&order.reading).is_some() {
                return self.begin((source, self.document.handwork()), (settings, order), improves, change);
            }
            self.enqueue(UNSUITED, async move {
                let followed = self.follow(self.in_force()?.0, &settings, self.document.handwork()).await?;
                self.begin(followed, (settings, order), improves, change);
                Ok(())
            });
        });
    }

    /// `source` has been imported under `settings`, and `work` is for that instance.
    fn begin(
        self,
        (mut source, mut work): (Source, Handwork),
        (settings, mut order): (Settings, Order),
        improves: bool,
        change: impl FnOnce(&mut Edits),
    ) {
        // The first sample has not been read yet, and so is nothing to go back to.
        if **self.document.outline.read() != Outline::default() {
            self.remember();
        }
        if self.document.phase.get() == Phase::Handmade && !self.is_kept() {
            self.add_run("Before solving");
        }
        change(&mut work.edits);
        source.edits = Arc::new(work.edits);
        (order.options.locked, order.options.start) = (work.locks, work.plan.filter(|_| improves).unwrap_or_default());
        self.document.project.update(|key| _ = key.get_or_insert_with(|| SAMPLE_PROJECT.to_owned()));
        self.run(source, (settings, order), None);
    }

    fn run(self, source: Source, (settings, order): (Settings, Order), mut plan: Option<Plan>) {
        let is_agent = order.options.policy_in_effect().is_learned();
        let processor =
            if is_agent { self.solver.devices.choice.read_untracked().for_solving() } else { Processor::Cpu };
        self.solver.agent.set((processor, is_agent && order.options.weights.is_some()));
        self.solver.devices.stop_timing();
        let before = self.resting_phase();
        self.end(Phase::Solving);
        let request = Request::Open(source.problem(&order.reading), Role::Solve(Box::new(order.options.clone())));
        let (mut has_begun, earlier) = (false, self.document.review.get_untracked());
        let solver = Job::start_on(processor, request, move |reply| match reply {
            Reply::Read(outline) => {
                has_begun = true;
                self.document.applied.set(settings.clone());
                self.document.source.set(Some(source.clone()));
                self.document.locked.set(order.options.locked.clone());
                self.clear(*outline);
                plan.take().iter().for_each(|plan| self.offer(plan));
            }
            Reply::Progress(progress) => self.advance(*progress, (&source, &order), earlier.as_deref()),
            Reply::Refused(error) => {
                self.end(before);
                self.feedback.refuse(UNSUITED.to_owned(), &error);
            }
            failure if processor == Processor::WebGpu => {
                self.solver.devices.give_up(&failure);
                // Until this run has begun, the report on the page is that of other settings.
                let report = self.document.report.get_untracked().filter(|report| has_begun && report.cost.is_some());
                self.run(source.clone(), (settings.clone(), order.clone()), report.map(|report| report.whole_plan()));
            }
            _ => {
                self.end(Phase::Stopped);
                self.feedback.report_crash();
            }
        });
        if solver.is_none() {
            self.end(Phase::Stopped);
            self.feedback.report_crash();
        }
        self.solver.jobs.update_value(|jobs| jobs.solver = solver);
    }

    /// The page holds the latest plan, so there is nothing to wait for.
    pub fn stop(self) {
        self.end(Phase::Stopped);
    }

    /// `earlier` is the plan that was on show when the run began.
    fn advance(self, progress: Progress, (source, order): (&Source, &Order), earlier: Option<&Review>) {
        let Progress { mut report, review, events, decision, ended } = progress;
        let outline = self.document.outline.get_untracked();
        if let Some(mut review) = review {
            self.solver.jobs.with_value(|jobs| jobs.helpers.iter().for_each(|helper| helper.offer(&review.plan)));
            if let Some(earlier) = earlier {
                review.number_like(&earlier.plan);
                review.name_like(&earlier.plan, &outline);
            }
            self.document.review.set(Some(Arc::new(review)));
        }
        if let Some(review) = self.document.review.get_untracked() {
            Plan { lists: report.plan, vehicles: report.vehicles, .. } = review.plan.clone();
            if let Some(broken) = earlier.filter(|it| ended && !it.is_legal() && !order.options.start.lists.is_empty())
            {
                self.feedback.said.set(format!("Solved anew: {}.", in_words(&outline, &broken.plan, &review.plan)));
            }
        }
        let wants_help = order.options.method == Method::Full
            && report.seconds > HELP_AFTER_SECONDS
            && source.imported.as_ref().is_some_and(|imported| imported.json.len() < LARGEST_SHARED);
        if ended {
            self.end(Phase::Ended);
            if report.policy.is_learned() {
                self.solver.devices.time_once();
            }
        } else if wants_help && self.solver.jobs.with_value(|jobs| jobs.helpers.is_empty()) {
            let helpers = (1..order.cores)
                .filter_map(|number| self.start_helper(number, source, order, report.seconds))
                .collect();
            self.solver.jobs.update_value(|jobs| jobs.helpers = helpers);
        }
        if *self.solver.decision.read_untracked() != decision {
            self.solver.decision.set(decision);
        }
        self.solver.events.write().extend(events);
        self.document.proof.set_value(Some(report.clone()));
        self.document.report.set(Some(report));
    }

    /// A helper that fails is not missed: the solver has a search of its own.
    fn start_helper(self, number: usize, source: &Source, order: &Order, seconds_gone: f64) -> Option<Job> {
        let mut options = order.options.clone();
        options.seed = options.seed.wrapping_add(number as u64);
        options.time_limit -= seconds_gone + HELP_AFTER_SECONDS;
        Job::start(Request::Open(source.problem(&order.reading), Role::Help(Box::new(options))), move |reply| {
            if let Reply::Progress(progress) = reply
                && let Some(found) = &progress.review
                && self
                    .document
                    .review
                    .read_untracked()
                    .as_ref()
                    .is_none_or(|best| (found.shortfall, found.walked.cost) < (best.shortfall, best.walked.cost))
            {
                self.offer(&found.plan);
            }
        })
    }

    fn offer(self, plan: &Plan) {
        self.solver.jobs.with_value(|jobs| jobs.solver.iter().for_each(|solver| solver.offer(plan)));
    }

    /// The phase that is left if a run is ended now.
    pub fn resting_phase(self) -> Phase {
        match self.document.phase.get_untracked() {
            Phase::Solving => Phase::Stopped,
            phase => phase,
        }
    }

    pub(super) fn end(self, phase: Phase) {
        self.solver.jobs.update_value(|jobs| (jobs.solver, jobs.helpers) = Default::default());
        self.document.phase.set(phase);
    }
}
