//! Undo and redo.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::internal::Review;
use solver_core::{Event, Outline, Report};

use super::runs::Kept;
use super::{Lab, Phase, SAMPLE_PROJECT, new_project};
use crate::messages::Plan;
use crate::settings::Settings;
use crate::source::Source;

const MOST_STEPS: usize = 100;

/// All that a change can touch. The large parts are shared.
struct Moment {
    source: Option<Source>,
    outline: Arc<Outline>,
    review: Option<Arc<Review>>,
    reports: [Option<Report>; 2],
    locked: Plan,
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
            source: self.source.get_untracked(),
            outline: self.outline.get_untracked(),
            review: self.review.get_untracked(),
            reports: [self.report.get_untracked(), self.proof.get_value()],
            locked: self.locked.get_untracked(),
            runs: self.runs.get_untracked(),
            events: self.events.get_untracked(),
            phase: self.resting_phase(),
            settings: self.applied.get_untracked(),
        }
    }

    /// Makes the present a step that can be returned to.
    pub(super) fn remember(self) {
        let (moment, mut history) = (self.moment(), self.history.write());
        history.future.clear();
        history.past.push(moment);
        if history.past.len() > MOST_STEPS {
            history.past.remove(0);
        }
    }

    /// As [`Lab::remember`], before a change of the user's own, which makes a sample their project.
    pub(super) fn checkpoint(self) {
        self.remember();
        if self.project.read_untracked().as_deref().is_none_or(|key| key == SAMPLE_PROJECT) {
            self.project.set(Some(new_project()));
        }
    }

    pub(super) fn earlier_plan(self) -> Option<Plan> {
        self.history.read_untracked().past.iter().rev().find_map(|moment| Some(moment.review.as_ref()?.plan.clone()))
    }

    pub fn can_travel(self, forward: bool) -> bool {
        let history = self.history.read();
        !if forward { &history.future } else { &history.past }.is_empty()
    }

    /// Redoes a step, or undoes one.
    pub fn travel(self, forward: bool) {
        self.in_turn(move || {
            let moment = {
                let History { past, future } = &mut *self.history.write();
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
            self.source.set(source);
            self.show_outline(outline);
            self.review.set(review);
            self.report.set(report);
            self.proof.set_value(proof);
            self.locked.set(locked);
            self.runs.set(runs);
            self.events.set(events);
            self.settings.set(settings.clone());
            self.applied.set(settings);
            self.decision.set(None);
            self.notice.set(None);
            self.said.set(if forward { "Redone." } else { "Undone." }.to_owned());
        });
    }
}
