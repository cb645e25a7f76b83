//! The state of the page, and what the user can do to it.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::{CheckedPlan, Decision, Event, InputError, Kind, Method, Outline, Policy, Report};

use crate::devices::{Devices, Processor};
use crate::job::Job;
use crate::library::Library;
use crate::messages::{Progress, Reply, Request, Role};
use crate::pictures::{Focus, Scene};
use crate::settings::{DRIVERS, Order, Settings, VEHICLES};
use crate::source::Source;

/// Short runs end before further workers would have loaded.
const HELP_AFTER_SECONDS: f64 = 0.5;
/// Each worker reads its own copy of the file, which past this size costs more than its help is worth.
const LARGEST_SHARED: usize = 20 << 20;
const DEFAULT_CORES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Idle,
    Solving,
    Stopped,
    Ended,
}

/// Something that went wrong.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub title: String,
    pub lines: Vec<String>,
}

#[derive(Default)]
struct Jobs {
    solver: Option<Job>,
    helpers: Vec<Job>,
}

#[derive(Clone, Copy)]
pub struct Lab {
    pub source: RwSignal<Option<Source>>,
    pub has_choices: RwSignal<bool>,
    pub outline: RwSignal<Arc<Outline>>,
    pub plan: RwSignal<Option<Arc<CheckedPlan>>>,
    pub report: RwSignal<Option<Report>>,
    pub events: RwSignal<Vec<Event>>,
    pub decision: RwSignal<Option<Decision>>,
    /// Where the latest run's Q-network ran, and whether its weights were the user's own.
    pub agent: RwSignal<(Processor, bool)>,
    pub devices: Devices,
    pub library: Library,
    pub phase: RwSignal<Phase>,
    pub notice: RwSignal<Option<Notice>>,
    pub settings: RwSignal<Settings>,
    pub focus: RwSignal<Focus>,
    faulty: Memo<Vec<String>>,
    jobs: StoredValue<Jobs, LocalStorage>,
}

pub fn kind_of(outline: &Outline) -> Kind {
    if outline.rules.is_some() { Kind::Duties } else { Kind::Routing }
}

impl Lab {
    pub fn new() -> Self {
        let cores = (window().navigator().hardware_concurrency() as usize / 2).clamp(2, DEFAULT_CORES);
        let report: RwSignal<Option<Report>> = RwSignal::default();
        let notice = RwSignal::default();
        let faulty = move |_: Option<&_>| {
            report.read().iter().flat_map(|report| &report.obstacles).filter_map(|o| o.id.clone()).collect()
        };
        Self {
            source: RwSignal::default(),
            has_choices: RwSignal::default(),
            outline: RwSignal::default(),
            plan: RwSignal::default(),
            report,
            events: RwSignal::default(),
            phase: RwSignal::new(Phase::Idle),
            decision: RwSignal::default(),
            agent: RwSignal::new((Processor::Cpu, false)),
            devices: Devices::find(),
            library: Library::load(notice),
            notice,
            settings: RwSignal::new(Settings::new(cores)),
            focus: RwSignal::default(),
            faulty: Memo::new(faulty),
            jobs: StoredValue::new_local(Jobs::default()),
        }
    }

    pub fn kind(self) -> Kind {
        kind_of(&self.outline.read())
    }

    pub fn scene(self) -> Scene {
        Scene { outline: self.outline.get(), plan: self.plan.get().unwrap_or_default(), faulty: self.faulty.get() }
    }

    /// Replaces the open work. `has_choices` says whether the file can be read in other ways.
    pub fn open(self, source: Source, outline: Outline, has_choices: bool) {
        self.end(Phase::Idle);
        self.settings.write().suit(&outline);
        self.show(outline);
        self.has_choices.set(has_choices);
        self.source.set(Some(source));
    }

    pub fn skip_impossible(self, skips: bool) {
        self.source.write().iter_mut().for_each(|source| source.reading_mut().skip_impossible = skips);
        self.solve();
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

    pub fn solve(self) {
        self.order().into_iter().for_each(|(source, order)| self.run(source, order, None));
    }

    fn run(self, source: Source, order: Order, mut plan: Option<Vec<Vec<String>>>) {
        let is_agent = order.options.policy_in_effect() == Policy::Agent;
        let processor = if is_agent { self.devices.choice.read_untracked().for_solving() } else { Processor::Cpu };
        self.agent.set((processor, is_agent && order.options.weights.is_some()));
        self.devices.stop_timing();
        self.end(Phase::Solving);
        let request = source.request(&order.reading, Role::Solve(Box::new(order.options.clone())));
        let mut has_begun = false;
        let solver = Job::start_on(processor, request, move |reply| match reply {
            Reply::Read(outline) => {
                has_begun = true;
                self.show(*outline);
                plan.take().iter().for_each(|plan| self.offer(plan));
            }
            Reply::Progress(progress) => self.advance(*progress, &source, &order),
            Reply::Refused(error) => {
                self.end(Phase::Stopped);
                self.refuse("The settings do not suit this instance".to_owned(), &error);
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

    pub fn complain(self, title: String, lines: Vec<String>) {
        self.notice.set(Some(Notice { title, lines }));
    }

    pub fn start_job(self, request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Job> {
        let job = Job::start(request, on_reply);
        if job.is_none() {
            self.report_crash();
        }
        job
    }

    fn show(self, outline: Outline) {
        self.plan.set(None);
        self.report.set(None);
        self.events.set(Vec::new());
        self.decision.set(None);
        self.notice.set(None);
        self.focus.set(Focus::default());
        if **self.outline.read_untracked() != outline {
            self.outline.set(Arc::new(outline));
        }
    }

    fn advance(self, progress: Progress, source: &Source, order: &Order) {
        let Progress { report, plan, events, decision, ended } = progress;
        if let Some(plan) = plan {
            self.jobs.with_value(|jobs| jobs.helpers.iter().for_each(|helper| helper.offer(&report.plan)));
            self.plan.set(Some(Arc::new(plan)));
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
        self.report.set(Some(report));
    }

    /// A helper that fails is not missed: the solver has a search of its own.
    fn start_helper(self, number: usize, source: &Source, order: &Order, seconds_gone: f64) -> Option<Job> {
        let mut options = order.options.clone();
        options.seed = options.seed.wrapping_add(number as u64);
        options.time_limit -= seconds_gone + HELP_AFTER_SECONDS;
        Job::start(source.request(&order.reading, Role::Help(Box::new(options))), move |reply| {
            if let Reply::Progress(progress) = reply
                && let Some(plan) = &progress.plan
                && self.plan.read_untracked().as_ref().is_none_or(|best| plan.cost < best.cost)
            {
                self.offer(&progress.report.plan);
            }
        })
    }

    fn offer(self, plan: &[Vec<String>]) {
        self.jobs.with_value(|jobs| jobs.solver.iter().for_each(|solver| solver.offer(plan)));
    }

    fn end(self, phase: Phase) {
        self.jobs.update_value(|jobs| (jobs.solver, jobs.helpers) = Default::default());
        self.phase.set(phase);
    }

    pub fn refuse(self, title: String, error: &InputError) {
        self.complain(title, error.to_string().lines().map(str::to_owned).collect());
    }

    pub fn report_crash(self) {
        let advice = "What is on the page is kept. Try again, or reload the page if the solver could not be loaded.";
        self.complain("The solver stopped unexpectedly".to_owned(), vec![advice.to_owned()]);
    }
}
