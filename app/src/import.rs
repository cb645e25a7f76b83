//! Taking in a file. It is read in a worker of its own, and replaces the open work only once it
//! reads without a fault, so a bad file leaves that work, even a run, as it is.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::{Fault, Preview, ReadOptions};

use crate::job::Job;
use crate::lab::Lab;
use crate::messages::{Reading, Reply, Role};
use crate::projects::Projects;
use crate::projects::format::is_json_with;
use crate::samples::{FIRST, SAMPLES};
use crate::source::Source;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Closed,
    Paste,
    Preview,
}

#[derive(Clone, Copy)]
pub struct Import {
    lab: Lab,
    pub projects: Projects,
    pub panel: RwSignal<Panel>,
    /// The file in the panel, which need not be the open one.
    pub draft: RwSignal<Source>,
    pub preview: RwSignal<Preview>,
    pub faults: RwSignal<Vec<Fault>>,
    /// The name of the file that is being read.
    pub busy: RwSignal<Option<String>>,
    reader: StoredValue<Option<Job>, LocalStorage>,
}

fn sample(index: usize) -> Source {
    let sample = &SAMPLES[index];
    let mut source =
        Source { sample: Some(index), ..Source::new(sample.name.to_owned(), (sample.generate)().into_bytes()) };
    source.reading_mut().capacity = sample.capacity;
    source
}

impl Import {
    pub fn new(lab: Lab, projects: Projects) -> Self {
        let (draft, preview, faults, busy) = Default::default();
        Self {
            lab,
            projects,
            panel: RwSignal::new(Panel::Closed),
            draft,
            preview,
            faults,
            busy,
            reader: StoredValue::new_local(None),
        }
    }

    /// Opens the user's latest work, or the sample that greets a new visitor.
    pub fn resume(self) {
        let is_idle =
            move || self.busy.read().is_none() && self.lab.source.read().is_none() && self.lab.notice.read().is_none();
        spawn_local(async move {
            if is_idle() && !self.projects.resume().await && is_idle() {
                self.read(sample(FIRST), Step::Welcome);
            }
        });
    }

    pub fn open_sample(self, index: usize) {
        self.read(sample(index), Step::Sample);
    }

    /// Takes an instance, a project, or a plan for the open instance.
    pub fn open_file(self, name: String, bytes: Vec<u8>) {
        if is_json_with(&bytes, "project_version") {
            self.close();
            self.projects.import(&name, &bytes);
        } else if is_json_with(&bytes, "format_version") || bytes.starts_with(b"Route #") {
            self.lab.load_plan(name, bytes);
        } else {
            self.read(Source::new(name, bytes), Step::NewFile);
        }
    }

    /// Shows how the open file was read.
    pub fn review(self) {
        self.lab.source.get_untracked().into_iter().for_each(|source| self.read(source, Step::Review));
    }

    pub fn edit(self, change: impl FnOnce(&mut Source)) {
        self.draft.update(change);
        self.read(self.draft.get_untracked(), Step::Edit);
    }

    pub fn choose(self, change: impl FnOnce(&mut ReadOptions)) {
        self.edit(|draft| change(draft.reading_mut()));
    }

    pub fn close(self) {
        self.reader.set_value(None);
        self.busy.set(None);
        self.panel.set(Panel::Closed);
    }

    /// Solves the open file, once any change that is under way has been read.
    pub fn solve(self) {
        if self.busy.read_untracked().is_some() && self.panel.get_untracked() == Panel::Preview {
            return self.read(self.draft.get_untracked(), Step::Solve);
        }
        self.panel.set(Panel::Closed);
        self.lab.solve();
    }

    fn read(self, mut source: Source, step: Step) {
        // The open file may have been changed by hand since the panel took its copy.
        if let Some(open) = self.lab.source.get_untracked().filter(|open| Arc::ptr_eq(&open.bytes, &source.bytes)) {
            let reading = source.reading_mut();
            (reading.edits, reading.skip_impossible) = (open.reading.edits.clone(), open.reading.skip_impossible);
        }
        let request = source.request(&source.reading, Role::Read);
        self.busy.set(Some(source.name.clone()));
        let reader = self.lab.start_job(request, move |reply| {
            self.reader.set_value(None);
            self.busy.set(None);
            match reply {
                Reply::Previewed(reading) => self.take(source.clone(), *reading, step),
                _ => self.lab.report_crash(),
            }
        });
        self.reader.set_value(reader);
    }

    fn take(self, mut source: Source, Reading { preview, outcome }: Reading, step: Step) {
        if let Some(feed) = preview.feed.as_ref().filter(|_| source.reading.date.is_none()) {
            source.reading_mut().date = Some(feed.busiest_day.clone());
            return self.read(source, step);
        }
        let has_choices = preview != Preview::default();
        let shows_panel = match step {
            Step::Welcome | Step::Sample => false,
            Step::NewFile | Step::Review => has_choices,
            Step::Edit => true,
            Step::Solve => outcome.is_err(),
        };
        self.panel.set(if shows_panel { Panel::Preview } else { Panel::Closed });
        self.draft.set(source.clone());
        // A choice that is refused at once leaves no preview, and the last one is needed to undo it.
        if has_choices || !matches!(step, Step::Edit | Step::Solve) {
            self.preview.set(preview);
        }
        self.faults.set(outcome.as_ref().err().map(|error| error.faults.clone()).unwrap_or_default());
        match outcome {
            Ok(_) if step == Step::Review => {}
            Ok(outline) => {
                self.lab.open(Source { has_choices, is_timetable: outline.rules.is_some(), ..source }, outline);
                if matches!(step, Step::Welcome | Step::Sample | Step::Solve) {
                    self.lab.solve();
                }
                if step == Step::Welcome {
                    self.lab.project.set(None);
                }
            }
            Err(_) if shows_panel => {}
            Err(error) => self.lab.refuse(format!("{} could not be read", source.name), &error),
        }
    }
}

/// Why a file is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Welcome,
    Sample,
    NewFile,
    Review,
    Edit,
    Solve,
}
