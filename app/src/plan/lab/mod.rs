//! The state of planning, in parts by their jobs. What the user does to it may touch several, and is on [`Lab`].

mod document;
mod edit_queue;
mod editing;
mod forecast;
mod history;
mod importing;
mod inheriting;
mod pieces;
mod repairing;
pub mod runs;
mod selection;
mod solving;
mod under_way;

use std::sync::Arc;

use document::Document;
pub use document::Phase;
use edit_queue::EditQueue;
use solver_core::pictures::Focus;

use history::History;
use leptos::prelude::*;
pub use runs::Work;
use selection::Selection;
pub use selection::{Forecast, Tool};
use solver_core::{Kind, Locks, Outline};
use solving::Solver;

use super::preferences::Preferences;
use crate::plan::source::Source;
use crate::widgets::feedback::Feedback;

/// Samples share one project until the user changes them, so that trying them leaves no litter.
pub const SAMPLE_PROJECT: &str = "sample";

#[derive(Clone, Copy)]
pub struct Lab {
    pub document: Document,
    pub solver: Solver,
    pub edits: EditQueue,
    pub selection: Selection,
    pub feedback: Feedback,
    pub preferences: Preferences,
}

pub fn kind_of(outline: &Outline) -> Kind {
    if outline.is_timetable() { Kind::Duties } else { Kind::Routing }
}

pub fn new_project() -> String {
    format!("{:.0}-{:.0}", js_sys::Date::now(), 1e9 * js_sys::Math::random())
}

impl Lab {
    pub fn new() -> Self {
        let (selection, feedback) = Default::default();
        let document = Document::new();
        let preferences = Preferences::load(Memo::new(move |_| document.benchmark()));
        Self { document, solver: Solver::new(feedback), edits: EditQueue::new(), selection, feedback, preferences }
    }

    pub fn kind(self) -> Kind {
        kind_of(&self.document.outline.read())
    }

    /// The words for an item and for a list of them.
    pub fn nouns(self) -> [&'static str; 2] {
        match self.kind() {
            _ if self.document.outline.read().blocks.is_some() => ["Task", "Duty"],
            Kind::Duties => ["Trip", "Duty"],
            _ => ["Stop", "Route"],
        }
    }

    /// The id and the name of the stop or trip at a place of the outline; `None` for the depot.
    pub fn item(self, place: usize) -> Option<(String, String)> {
        let outline = self.document.outline.read();
        let stop = outline.stops.get(place).filter(|_| place > 0).map(|stop| stop.id.clone());
        stop.or(outline.trips.get(place).map(|trip| trip.id.clone())).zip(outline.labels().into_iter().nth(place))
    }

    /// Shows a file that has been read. The open file read in another way stays the same project, with its plan.
    pub fn open(self, source: Source, outline: Outline) {
        let is_same = |open: &Source| open.is_same_work(&source) && open.is_timetable == source.is_timetable;
        if self.document.source.read_untracked().as_ref().is_some_and(is_same) {
            return self.read_anew(source, outline);
        }
        let inherited = untrack(|| self.legacy());
        self.begin_project(if source.sample.is_some() { SAMPLE_PROJECT.to_owned() } else { new_project() });
        self.end(Phase::Idle);
        self.document.settings.write().suit(&source.reading, &outline);
        self.document.applied.set(self.document.settings.get_untracked());
        self.document.locked.set(Locks::default());
        self.clear(outline);
        self.document.source.set(Some(source));
        self.document.inherited.set(inherited);
        self.compare_with_last_list();
    }

    fn begin_project(self, key: String) {
        self.document.project.set(Some(key));
        self.edits.history.set(History::default());
        self.document.runs.set(Vec::new());
        self.document.inherited.set(None);
        self.selection.select(Focus::default());
        self.document.window.set(None);
        self.edits.clear();
    }

    /// Shows an instance without a plan or a run.
    fn clear(self, outline: Outline) {
        self.document.review.set(None);
        self.document.report.set(None);
        self.document.proof.set_value(None);
        self.solver.events.set(Vec::new());
        self.solver.decision.set(None);
        self.feedback.notice.set(None);
        self.feedback.said.set(String::new());
        self.show_outline(Arc::new(outline));
    }

    fn show_outline(self, outline: Arc<Outline>) {
        self.selection.focus.set(Focus::default());
        let shown = self.document.outline.get_untracked();
        if (shown.stops.len(), shown.trips.len()) != (outline.stops.len(), outline.trips.len()) {
            self.selection.picked.set(None);
        }
        if shown != outline {
            self.document.outline.set(outline);
        }
    }
}
