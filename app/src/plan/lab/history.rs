//! Undo and redo.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::{Event, Locks, Outline, Plan, Report, Review};

use super::runs::Kept;
use super::{Lab, Phase, new_project};
use crate::plan::settings::Settings;
use crate::plan::source::Source;

const MOST_STEPS: usize = 100;
/// An earlier instance of more bytes than this is not kept for Undo, but imported again.
const LARGEST_KEPT: usize = 2 << 20;

/// All that a change can touch. The large parts are shared.
struct Moment {
    source: Option<Source>,
    outline: Arc<Outline>,
    review: Option<Arc<Review>>,
    reports: [Option<Report>; 2],
    locked: Locks,
    runs: Vec<Kept>,
    events: Vec<Event>,
    phase: Phase,
    settings: Settings,
}

#[derive(Default)]
pub struct History {
    past: Vec<Moment>,
    future: Vec<Moment>,
}

impl Lab {
    fn moment(self) -> Moment {
        Moment {
            source: self.document.source.get_untracked(),
            outline: self.document.outline.get_untracked(),
            review: self.document.review.get_untracked(),
            reports: [self.document.report.get_untracked(), self.document.proof.get_value()],
            locked: self.document.locked.get_untracked(),
            runs: self.document.runs.get_untracked(),
            events: self.solver.events.get_untracked(),
            phase: self.resting_phase(),
            settings: self.document.applied.get_untracked(),
        }
    }

    /// Makes the present a step that can be returned to.
    pub(super) fn remember(self) {
        let (moment, mut history) = (self.moment(), self.edits.history.write());
        history.future.clear();
        let latest = moment.source.as_ref().and_then(|source| source.imported.as_ref());
        for source in history.past.iter_mut().filter_map(|moment| moment.source.as_mut()) {
            source.imported.take_if(|own| own.json.len() > LARGEST_KEPT && Some(&*own) != latest);
        }
        history.past.push(moment);
        if history.past.len() > MOST_STEPS {
            history.past.remove(0);
        }
    }

    /// As [`Lab::remember`], before a change of the user's own, which makes a sample their project.
    pub(super) fn checkpoint(self) {
        self.remember();
        if untrack(|| self.document.is_sample()) {
            self.document.project.set(Some(new_project()));
        }
    }

    pub(super) fn earlier_plan(self) -> Option<Plan> {
        self.edits
            .history
            .read_untracked()
            .past
            .iter()
            .rev()
            .find_map(|moment| Some(moment.review.as_ref()?.plan.clone()))
    }

    pub fn can_travel(self, forward: bool) -> bool {
        let history = self.edits.history.read();
        !if forward { &history.future } else { &history.past }.is_empty()
    }

    /// Redoes a step, or undoes one.
    pub fn travel(self, forward: bool) {
        self.in_turn(move || {
            let moment = {
                let History { past, future } = &mut *self.edits.history.write();
                let (from, to) = if forward { (future, past) } else { (past, future) };
                from.pop().inspect(|_| to.push(self.moment()))
            };
            let Some(Moment {
                source,
                outline,
                review,
                reports: [report, proof],
                locked,
                runs,
                events,
                phase,
                settings,
            }) = moment
            else {
                return;
            };
            self.end(phase);
            self.document.source.set(source);
            self.show_outline(outline);
            self.document.review.set(review);
            self.document.report.set(report);
            self.document.proof.set_value(proof);
            self.document.locked.set(locked);
            self.document.runs.set(runs);
            self.solver.events.set(events);
            self.document.settings.set(settings.clone());
            self.document.applied.set(settings);
            self.solver.decision.set(None);
            self.feedback.notice.set(None);
            self.feedback.said.set(if forward { "Redone." } else { "Undone." }.to_owned());
        });
    }
}
