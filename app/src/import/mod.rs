//! Taking in a file. It is read in a worker of its own, and replaces the open work only once it
//! reads without a fault, so a bad file leaves that work, even a run, as it is.

pub mod answers;
pub mod extracts;
mod questions;
pub mod samples;
pub mod views;

use leptos::prelude::*;
use leptos::task::spawn_local;
use messages::{Reading, Reply, Request};
use solver_core::{ANY_GARAGE, Column, Fault, Kind, Mapping, Outline, Preview, ReadOptions, TablePreview, numbered};

use crate::browser::job::Job;
use crate::import::extracts::Extracts;
use crate::import::samples::{FIRST, FIRST_INSTANCE, SAMPLES};
use crate::plan::lab::Lab;
use crate::plan::source::{Imported, Source};
use crate::projects::Projects;
use crate::projects::format::is_json_with;
use crate::widgets::fields::accepts_all_fields;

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
    /// Whether the draft began with the answers that were given for an earlier file.
    pub is_recalled: RwSignal<bool>,
    /// How often the user has pressed Solve while the draft had faults.
    pub reminders: RwSignal<usize>,
    pub extracts: Extracts,
    reader: StoredValue<Option<Job>, LocalStorage>,
}

fn sample(index: usize) -> Source {
    let sample = &SAMPLES[index];
    let mut source =
        Source { sample: Some(index), ..Source::new(sample.name.to_owned(), (sample.generate)().into_bytes()) };
    *source.reading_mut() = sample.reading();
    source
}

/// What is about the file itself, and not about the meaning of its columns.
fn without_answers(reading: &ReadOptions) -> ReadOptions {
    let (mut bare, reading) = (ReadOptions::default(), reading.clone());
    (bare.sheet, bare.encoding, bare.as_in_version_2) = (reading.sheet, reading.encoding, reading.as_in_version_2);
    (bare.mended_cells, bare.skip_rows) = (reading.mended_cells, reading.skip_rows);
    bare
}

impl Import {
    pub fn new(lab: Lab, projects: Projects) -> Self {
        let (draft, preview, faults, busy, is_recalled, reminders) = Default::default();
        let import = Self {
            lab,
            projects,
            panel: RwSignal::new(Panel::Closed),
            draft,
            preview,
            faults,
            busy,
            is_recalled,
            reminders,
            extracts: Extracts::new(),
            reader: StoredValue::new_local(None),
        };
        Effect::watch(move || lab.document.source.track(), move |(), _, _| import.follow_open_file(), false);
        import
    }

    /// Settings and Undo also change the answers on the open file, which the panel may be showing.
    fn follow_open_file(self) {
        let is_at_rest = self.busy.read_untracked().is_none()
            && self.faults.read_untracked().is_empty()
            && !self.lab.edits.is_checking.get_untracked();
        let (draft, open) = (self.draft.get_untracked(), self.lab.document.source.get_untracked());
        let is_stale = open.is_some_and(|open| {
            open.is_same_work(&draft) && (open.reading != draft.reading || open.attachments() != draft.attachments())
        });
        if is_stale && is_at_rest && self.panel.get_untracked() == Panel::Preview {
            self.review();
        }
    }

    /// Opens the user's latest work, or the sample that greets a new visitor.
    pub fn resume(self) {
        let is_idle = move || {
            self.busy.read().is_none()
                && self.lab.document.source.read().is_none()
                && self.lab.feedback.notice.read().is_none()
        };
        spawn_local(async move {
            if is_idle() && !self.projects.resume().await && is_idle() {
                // It has been imported already, so that the reader of tables need not load first.
                let (source, outline) = (sample(FIRST), Outline::default());
                let imported = Some(Imported::new(&source.reading, &outline, FIRST_INSTANCE.into()));
                self.lab.open(Source { has_choices: true, imported, ..source }, outline);
                self.lab.solve();
                self.lab.document.project.set(None);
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
            self.projects.import(name, bytes);
        } else if is_json_with(&bytes, "format_version") || bytes.starts_with(b"Route #") {
            self.lab.load_plan(name, bytes);
        } else {
            self.read(Source::new(name, bytes), Step::NewFile);
        }
    }

    /// Shows how the open file was read.
    pub fn review(self) {
        self.lab.document.source.get_untracked().into_iter().for_each(|source| self.read(source, Step::Review));
    }

    pub fn edit(self, change: impl FnOnce(&mut Source)) {
        let naming = self.column_of_ids();
        self.draft.update(|draft| {
            // A matrix, or another choice of columns, could give other ids, which no plan would fit.
            draft.reading_mut().columns.extend(naming.map(|(column, place)| (column, numbered(place))));
            change(draft);
        });
        self.read(self.draft.get_untracked(), Step::Edit);
    }

    /// Of a table of stops that has been read without a fault.
    fn column_of_ids(self) -> Option<(Column, usize)> {
        let preview = self.preview.read_untracked();
        let is_read = self.faults.read_untracked().is_empty() && self.busy.read_untracked().is_none();
        let table = preview.table.as_ref().filter(|_| is_read)?;
        let (id, row) = table.ids.first().zip(table.rows.first())?;
        let mut places = [Column::Id, Column::Name].into_iter().filter_map(|it| Some((it, *table.columns.get(&it)?)));
        places.find(|&(_, place)| row.get(place) == Some(id))
    }

    /// Reads another sheet, or this one as another kind of table. The earlier answers are of no use for that.
    pub fn start_afresh(self, problem: Option<Kind>, sheet: Option<String>) {
        let open = self.lab.document.source.get_untracked();
        self.edit(|draft| {
            let is_same_sheet = draft.reading.sheet == sheet;
            let mut reading = if is_same_sheet { without_answers(&draft.reading) } else { ReadOptions::default() };
            (reading.problem, reading.sheet) = (problem, sheet);
            (draft.matrices, draft.streets, *draft.reading_mut()) = (Default::default(), None, reading);
            let is_back = |open: &Source| {
                open.is_same_work(draft) && problem.is_none_or(|it| (it == Kind::Duties) == open.is_timetable)
            };
            if let Some(open) = open.filter(is_back) {
                *draft = open;
            }
        });
    }

    pub fn choose(self, change: impl FnOnce(&mut ReadOptions)) {
        self.edit(|draft| change(draft.reading_mut()));
    }

    /// Reads the draft as if no answer had ever been given for its headers.
    pub fn forget_answers(self) {
        self.preview.read_untracked().table.iter().for_each(|table| answers::remember(table, None));
        self.is_recalled.set(false);
        self.choose(|options| *options = without_answers(options));
    }

    /// Closes the panel. A change that is still being read takes effect.
    pub fn finish(self) {
        if self.faults.read_untracked().is_empty() && self.busy.read_untracked().is_some() {
            self.panel.set(Panel::Closed);
            self.read(self.draft.get_untracked(), Step::Finish);
        } else {
            self.close();
        }
    }

    pub fn close(self) {
        if let Some((name, _)) = self.extracts.progress.get_untracked() {
            self.lab.feedback.said.set(format!("Stopped reading {name}, so its streets are not used."));
        }
        self.extracts.stop();
        self.reader.set_value(None);
        self.busy.set(None);
        self.panel.set(Panel::Closed);
    }

    /// Solves the open file, once any change that is under way has been read. A file that still needs
    /// an answer stays in its panel.
    pub fn solve(self) {
        if !accepts_all_fields() {
            return;
        }
        if self.extracts.progress.read_untracked().is_some() {
            return self.extracts.solves_next.set_value(true);
        }
        if self.panel.get_untracked() == Panel::Preview {
            if self.busy.read_untracked().is_some() {
                return self.read(self.draft.get_untracked(), Step::Solve);
            }
            if !self.faults.read_untracked().is_empty() {
                return self.reminders.update(|count| *count += 1);
            }
            self.panel.set(Panel::Closed);
        }
        self.lab.solve();
    }

    fn read(self, source: Source, step: Step) {
        if !step.is_change() {
            self.extracts.stop();
        }
        let request = Request::Import(source.file(&source.reading));
        self.busy.set(Some(source.name.clone()));
        let reader = self.lab.feedback.start_job(request, move |reply| {
            self.reader.set_value(None);
            self.busy.set(None);
            match reply {
                Reply::Imported(reading) => self.take(source.clone(), *reading, step),
                _ => self.lab.feedback.report_crash(),
            }
        });
        self.reader.set_value(reader);
    }

    /// A new table with the answers for its like: those of the open project, with its streets, or else the browser's.
    fn recalled(self, source: &Source, table: &TablePreview) -> Option<Source> {
        let is_own = untrack(|| !self.lab.document.is_sample());
        let open = self.lab.document.source.get_untracked().filter(|open| is_own && open.headers == table.headers);
        let of_project = open.and_then(|open| {
            let mapping = Mapping::new(&open.headers, &open.reading);
            let is_of_use = mapping.is_of_use() || open.streets.is_some();
            Some((mapping.answers_for(table).ok().filter(|_| is_of_use)?, open.streets))
        });
        let (reading, streets) = of_project.or_else(|| Some((answers::recall(table)?, None)))?;
        Some(Source { reading: reading.into(), streets, ..source.clone() })
    }

    fn take(self, mut source: Source, Reading { preview, outcome }: Reading, step: Step) {
        let (outcome, json) = match outcome {
            Ok((outline, json)) => (Ok(outline), json),
            Err(error) => (Err(error), Vec::new()),
        };
        if let Some(feed) = preview.feed.as_ref().filter(|_| source.reading.date.is_none()) {
            let reading = source.reading_mut();
            (reading.date, reading.garage) = (Some(feed.busiest_day.clone()), Some(ANY_GARAGE.to_owned()));
            return self.read(source, step);
        }
        let new_table = preview.table.as_ref().filter(|_| step == Step::NewFile);
        if let Some(source) = new_table.and_then(|table| self.recalled(&source, table)) {
            return self.read(source, Step::Recall);
        }
        if let Some(table) = preview.table.as_ref().filter(|_| outcome.is_ok() && step.is_change()) {
            // Which load is meant was judged by the capacity, and must not come up again when that changes.
            let load = table.columns.get(&Column::Demand).filter(|_| source.reading.capacity.is_some());
            source.reading_mut().columns.extend(load.map(|&place| (Column::Demand, numbered(place))));
            if source.sample.is_none() {
                answers::remember(table, Some(&source.reading));
            }
        }
        if !step.is_change() {
            self.is_recalled.set(step == Step::Recall);
        }
        let has_choices = preview != Preview::default();
        source.headers = preview.table.as_ref().map(|table| table.headers.clone()).unwrap_or_default();
        self.extract_if_due(&source, (&preview, &outcome), step);
        let is_waiting = self.extracts.progress.read_untracked().is_some();
        let shows_panel = match step {
            _ if is_waiting => true,
            Step::Sample => false,
            Step::NewFile | Step::Review => has_choices,
            Step::Recall => true,
            Step::Edit => true,
            Step::Finish | Step::Solve => outcome.is_err(),
        };
        self.panel.set(if shows_panel { Panel::Preview } else { Panel::Closed });
        self.draft.set(source.clone());
        // A choice that is refused at once leaves no preview, and the last one is needed to undo it.
        if has_choices || !step.is_change() {
            self.preview.set(preview);
        }
        self.faults.set(outcome.as_ref().err().map(|error| error.faults.clone()).unwrap_or_default());
        match outcome {
            Ok(_) if step == Step::Review => {}
            Ok(outline) => {
                (source.has_choices, source.is_timetable) = (has_choices, outline.is_timetable());
                source.imported = Some(Imported::new(&source.reading, &outline, json));
                self.lab.open(Source { edits: Default::default(), ..source }, outline);
                if matches!(step, Step::Sample | Step::Solve) && !is_waiting {
                    self.lab.solve();
                }
            }
            Err(_) if shows_panel => {}
            Err(error) => self.lab.feedback.refuse(format!("{} could not be read", source.name), &error),
        }
    }
}

/// Why a file is being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Step {
    Sample,
    NewFile,
    /// A new file again, with the answers that were given for its like.
    Recall,
    Review,
    Edit,
    /// An edit, after which the panel closes.
    Finish,
    Solve,
}

impl Step {
    fn is_change(self) -> bool {
        matches!(self, Self::Edit | Self::Finish | Self::Solve)
    }
}
