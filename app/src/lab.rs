//! The state of the page, and what the user can do to it.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::{CheckedPlan, Event, InputError, Kind, Method, Outline, ReadOptions, Report};

use crate::job::Job;
use crate::messages::{Progress, Reply, Request, Role};
use crate::pictures::{Focus, Scene};
use crate::samples::SAMPLES;
use crate::settings::{Order, Settings};

/// Short runs end before further workers would have loaded.
const HELP_AFTER_SECONDS: f64 = 0.5;
const DEFAULT_CORES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    pub sample: Option<usize>,
    bytes: Arc<Vec<u8>>,
}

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
    reader: Option<Job>,
    solver: Option<Job>,
    helpers: Vec<Job>,
}

#[derive(Clone, Copy)]
pub struct Lab {
    pub source: RwSignal<Option<Source>>,
    pub outline: RwSignal<Arc<Outline>>,
    pub plan: RwSignal<Option<Arc<CheckedPlan>>>,
    pub report: RwSignal<Option<Report>>,
    pub events: RwSignal<Vec<Event>>,
    pub phase: RwSignal<Phase>,
    pub notice: RwSignal<Option<Notice>>,
    pub settings: RwSignal<Settings>,
    pub focus: RwSignal<Focus>,
    faulty: Memo<Vec<String>>,
    jobs: StoredValue<Jobs, LocalStorage>,
}

impl Lab {
    pub fn new() -> Self {
        let cores = (window().navigator().hardware_concurrency() as usize / 2).clamp(2, DEFAULT_CORES);
        let report: RwSignal<Option<Report>> = RwSignal::default();
        let faulty = move |_: Option<&_>| {
            report.read().iter().flat_map(|report| &report.obstacles).filter_map(|o| o.id.clone()).collect()
        };
        Self {
            source: RwSignal::default(),
            outline: RwSignal::default(),
            plan: RwSignal::default(),
            report,
            events: RwSignal::default(),
            phase: RwSignal::new(Phase::Idle),
            notice: RwSignal::default(),
            settings: RwSignal::new(Settings::new(cores)),
            focus: RwSignal::default(),
            faulty: Memo::new(faulty),
            jobs: StoredValue::new_local(Jobs::default()),
        }
    }

    pub fn kind(self) -> Kind {
        if self.outline.read().rules.is_some() { Kind::Duties } else { Kind::Routing }
    }

    pub fn scene(self) -> Scene {
        Scene { outline: self.outline.get(), plan: self.plan.get().unwrap_or_default(), faulty: self.faulty.get() }
    }

    pub fn open_sample(self, index: usize) {
        let sample = &SAMPLES[index];
        self.open(Source {
            name: sample.name.to_owned(),
            sample: Some(index),
            bytes: Arc::new((sample.generate)().into_bytes()),
        });
    }

    pub fn open_file(self, name: String, bytes: Vec<u8>) {
        self.open(Source { name, sample: None, bytes: Arc::new(bytes) });
    }

    /// Reads in a worker of its own, so that a bad file leaves the open work, even a run, as it is.
    fn open(self, source: Source) {
        let request =
            Request::Start { bytes: source.bytes.to_vec(), reading: ReadOptions::default(), role: Role::Read };
        let reader = self.start_job(request, move |reply| {
            match reply {
                Reply::Read(outline) => {
                    self.end(Phase::Idle);
                    self.show(outline);
                    self.settings.update(Settings::clear_overrides);
                    self.source.set(Some(source.clone()));
                    if source.sample.is_some() {
                        self.solve();
                    }
                }
                Reply::Refused(error) => self.refuse(format!("{} could not be read", source.name), &error),
                _ => self.report_crash(),
            }
            self.jobs.update_value(|jobs| jobs.reader = None);
        });
        self.jobs.update_value(|jobs| jobs.reader = reader);
    }

    pub fn solve(self) {
        let Some(source) = self.source.get_untracked() else { return };
        let order = match self.settings.read_untracked().order(untrack(|| self.kind())) {
            Ok(order) => order,
            Err(cause) => return self.complain("A setting needs mending".to_owned(), vec![cause]),
        };
        self.end(Phase::Solving);
        let role = Role::Solve(Box::new(order.options.clone()));
        let request = Request::Start { bytes: source.bytes.to_vec(), reading: order.reading.clone(), role };
        let solver = self.start_job(request, move |reply| match reply {
            Reply::Read(outline) => self.show(outline),
            Reply::Progress(progress) => self.advance(*progress, &source, &order),
            Reply::Refused(error) => {
                self.end(Phase::Stopped);
                self.refuse("The settings do not suit this instance".to_owned(), &error);
            }
            _ => {
                self.end(Phase::Stopped);
                self.report_crash();
            }
        });
        if solver.is_none() {
            self.end(Phase::Stopped);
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

    fn start_job(self, request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Job> {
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
        self.notice.set(None);
        self.focus.set(Focus::default());
        if **self.outline.read_untracked() != outline {
            self.outline.set(Arc::new(outline));
        }
    }

    fn advance(self, progress: Progress, source: &Source, order: &Order) {
        let Progress { report, plan, events, ended } = progress;
        if let Some(plan) = plan {
            self.jobs.with_value(|jobs| jobs.helpers.iter().for_each(|helper| helper.offer(&report.plan)));
            self.plan.set(Some(Arc::new(plan)));
        }
        let wants_help = order.options.method == Method::Full && report.seconds > HELP_AFTER_SECONDS;
        if ended {
            self.end(Phase::Ended);
        } else if wants_help && self.jobs.with_value(|jobs| jobs.helpers.is_empty()) {
            let helpers = (1..order.cores)
                .filter_map(|number| self.start_helper(number, source, order, report.seconds))
                .collect();
            self.jobs.update_value(|jobs| jobs.helpers = helpers);
        }
        self.events.write().extend(events);
        self.report.set(Some(report));
    }

    /// A helper that fails is not missed: the solver has a search of its own.
    fn start_helper(self, number: usize, source: &Source, order: &Order, seconds_gone: f64) -> Option<Job> {
        let mut options = order.options.clone();
        options.seed = options.seed.wrapping_add(number as u64);
        options.time_limit -= seconds_gone + HELP_AFTER_SECONDS;
        let request = Request::Start {
            bytes: source.bytes.to_vec(),
            reading: order.reading.clone(),
            role: Role::Help(Box::new(options)),
        };
        Job::start(request, move |reply| {
            if let Reply::Progress(progress) = reply
                && let Some(plan) = &progress.plan
                && self.plan.read_untracked().as_ref().is_none_or(|best| plan.cost < best.cost)
            {
                self.jobs.with_value(|jobs| jobs.solver.iter().for_each(|solver| solver.offer(&progress.report.plan)));
            }
        })
    }

    fn end(self, phase: Phase) {
        self.jobs.update_value(|jobs| (jobs.solver, jobs.helpers) = Default::default());
        self.phase.set(phase);
    }

    fn refuse(self, title: String, error: &InputError) {
        self.complain(title, error.to_string().lines().map(str::to_owned).collect());
    }

    fn report_crash(self) {
        let advice = "What is on the page is kept. Try again, or reload the page if the solver could not be loaded.";
        self.complain("The solver stopped unexpectedly".to_owned(), vec![advice.to_owned()]);
    }
}
