//! The instances of a training or a race.

use leptos::prelude::*;
use leptos::task::spawn_local;
use messages::{Reply, Request};
use solver_core::Kind;
use solver_core::duties::generate_trips;
use solver_core::routing::{Layout, generate_customers};

use crate::browser::job::Job;
use crate::plan::lab::{Lab, Work, kind_of};
use crate::plan::source::{Imported, Source};
use crate::projects::Projects;
use crate::projects::format::is_json_with;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Generated(Kind),
    Open,
    Files,
}

#[derive(Clone, Copy)]
pub struct Batch {
    lab: Lab,
    projects: Projects,
    pub origin: RwSignal<Origin>,
    pub size: RwSignal<usize>,
    pub count: RwSignal<usize>,
    pub files: RwSignal<Vec<(Source, Kind)>>,
    /// Files that wait to be read, which one worker at a time does.
    pub unread: RwSignal<Vec<Source>>,
    reader: StoredValue<Option<Job>, LocalStorage>,
}

/// Instances that differ by `seed`, and for routes in their layout too.
pub fn generate(kind: Kind, size: usize, count: usize, seed: u64) -> Vec<Source> {
    let instance = |number: usize| {
        let seed = seed.wrapping_mul(1000).wrapping_add(number as u64);
        let (name, text) = if kind == Kind::Duties {
            ("trips", generate_trips(size, seed))
        } else {
            let layout = [Layout::Random, Layout::Clustered, Layout::Mixed][number % 3];
            ("customers", generate_customers(size, layout, false, seed))
        };
        Source::new(format!("{size} {name}, no. {}", number + 1), text.into_bytes())
    };
    (0..count).map(instance).collect()
}

impl Batch {
    pub fn new(lab: Lab, projects: Projects, size: usize, count: usize) -> Self {
        Self {
            lab,
            projects,
            origin: RwSignal::new(Origin::Generated(Kind::Routing)),
            size: RwSignal::new(size),
            count: RwSignal::new(count),
            files: RwSignal::default(),
            unread: RwSignal::default(),
            reader: StoredValue::new_local(None),
        }
    }

    /// The instances, or what is missing.
    pub fn gather(self, seed: u64) -> Result<(Kind, Vec<Source>), String> {
        match self.origin.get() {
            Origin::Generated(kind) => Ok((kind, generate(kind, self.size.get(), self.count.get(), seed))),
            Origin::Open => {
                let mut source = self.lab.document.source.get().ok_or("No instance is open.")?;
                *source.reading_mut() =
                    self.lab.document.settings.read().order(self.lab.kind(), &source.reading)?.reading;
                Ok((self.lab.kind(), vec![source]))
            }
            Origin::Files => {
                let (sources, kinds): (Vec<_>, Vec<_>) = self.files.get().into_iter().unzip();
                Ok((*kinds.first().ok_or("Add at least one file.")?, sources))
            }
        }
    }

    pub fn add(self, name: String, bytes: Vec<u8>) {
        if !is_json_with(&bytes, "project_version") {
            return self.queue(Source::new(name, bytes));
        }
        spawn_local(async move {
            match self.projects.read(&bytes).await {
                Ok((source, work, _)) => self.add_project(source, &work),
                Err(cause) => self.leave_out(&name, &cause),
            }
        });
    }

    /// Adds the saved projects that are of the kind of the latest, and not there yet.
    pub fn add_projects(self) {
        spawn_local(async move {
            let all = self.projects.all().await;
            let Some(is_timetable) = all.first().map(|latest| latest.0.is_timetable) else {
                return self.lab.feedback.complain(
                    "There are no projects yet".to_owned(),
                    vec!["Each file that you open under Solve becomes one.".to_owned()],
                );
            };
            for (source, work) in all.into_iter().filter(|it| it.0.is_timetable == is_timetable) {
                let (files, unread) = (self.files.get(), self.unread.get());
                if files.iter().map(|file| &file.0).chain(&unread).all(|other| other.bytes != source.bytes) {
                    self.add_project(source, &work);
                }
            }
        });
    }

    fn add_project(self, source: Source, work: &Work) {
        let reading = work.settings.reading(source.is_timetable, &work.reading);
        match reading.and_then(|reading| Ok(Source { reading: reading.into(), ..work.source(source.clone())? })) {
            Ok(source) => self.queue(source),
            Err(cause) => self.leave_out(&source.name, &cause),
        }
    }

    fn queue(self, source: Source) {
        self.origin.set(Origin::Files);
        self.unread.write().push(source);
        if self.unread.read_untracked().len() == 1 {
            self.read_next();
        }
    }

    fn read_next(self) {
        let next = self.unread.read_untracked().first().cloned();
        let reader = next.and_then(|source| {
            self.lab.feedback.start_job(Request::Import(source.own_problem()), move |reply| {
                self.take(source.clone(), reply);
                self.unread.write().remove(0);
                self.read_next();
            })
        });
        self.reader.set_value(reader);
    }

    fn take(self, mut source: Source, reply: Reply) {
        let Reply::Imported(reading) = reply else { return self.lab.feedback.report_crash() };
        let cause = match reading.outcome {
            Ok((outline, json)) => {
                source.imported = Some(Imported { reading: source.reading.clone(), json: json.into() });
                let kind = kind_of(&outline);
                if self.files.read_untracked().iter().all(|file| file.1 == kind) {
                    return self.files.write().push((source, kind));
                }
                "routes and duties cannot be in one batch".to_owned()
            }
            Err(error) if error.faults.iter().all(|fault| fault.option.is_some()) => {
                format!("{error}. Answer this under Solve, and then add your projects here")
            }
            Err(error) => error.to_string(),
        };
        self.leave_out(&source.name, &cause);
    }

    fn leave_out(self, name: &str, cause: &str) {
        let title = "Not every file was added";
        let earlier = self.lab.feedback.notice.get_untracked().filter(|notice| notice.title == title);
        let lines = earlier.into_iter().flat_map(|notice| notice.lines).chain([format!("{name}: {cause}")]);
        self.lab.feedback.complain(title.to_owned(), lines.collect());
    }
}
