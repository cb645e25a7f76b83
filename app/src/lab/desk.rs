//! Changes by hand take their turns, and each is checked by a worker before it takes effect.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::internal::Review;
use solver_core::{Outline, ReadOptions, Report};

use super::{Lab, Phase};
use crate::consultant::{CRASHED, Consultant};
use crate::messages::{Chore, Reply, Request};
use crate::settings::Settings;
use crate::source::Source;

/// It fails with the cause in words.
type Turn = Pin<Box<dyn Future<Output = Result<(), String>>>>;

#[derive(Clone, Copy)]
pub struct Desk {
    consultant: Consultant,
    /// What the consultant has read.
    held: StoredValue<Option<(Source, ReadOptions)>>,
    /// Each with the title of its failure.
    queue: StoredValue<VecDeque<(String, Turn)>, LocalStorage>,
    /// Counts the projects, so that a late answer about an earlier one is dropped.
    epoch: StoredValue<u32>,
}

impl Desk {
    pub fn new() -> Self {
        let (held, epoch) = Default::default();
        Self { consultant: Consultant::new(), held, queue: StoredValue::new_local(VecDeque::new()), epoch }
    }

    pub fn clear(self) {
        self.epoch.update_value(|epoch| *epoch += 1);
        self.queue.write_value().clear();
        self.consultant.dismiss();
    }
}

/// An instance and a plan that have been checked, and are yet to be shown.
pub struct Checked {
    pub source: Source,
    pub settings: Settings,
    pub outline: Outline,
    pub review: Option<Review>,
    /// The plan's ids that the instance does not have, and that were left out.
    pub unknown: Vec<String>,
}

impl Lab {
    pub(super) fn enqueue(self, failure: impl Into<String>, turn: impl Future<Output = Result<(), String>> + 'static) {
        self.enqueue_boxed(failure.into(), Box::pin(turn));
    }

    fn enqueue_boxed(self, failure: String, turn: Turn) {
        self.desk.queue.write_value().push_back((failure, turn));
        if self.is_checking.get_untracked() {
            return;
        }
        self.is_checking.set(true);
        spawn_local(async move {
            let next = || self.desk.queue.write_value().pop_front();
            while let Some((failure, turn)) = next() {
                let epoch = self.desk.epoch.get_value();
                if let Some(cause) = turn.await.err().filter(|_| epoch == self.desk.epoch.get_value()) {
                    self.complain(failure, cause.lines().map(str::to_owned).collect());
                    self.refusals.update(|count| *count += 1);
                }
            }
            self.is_checking.set(false);
        });
    }

    /// Does something at once, or after the changes that are under way.
    pub(super) fn in_turn(self, act: impl FnOnce() + 'static) {
        if !self.is_checking.get_untracked() {
            return untrack(act);
        }
        self.enqueue("", async move {
            act();
            Ok(())
        });
    }

    pub(super) async fn ask(self, source: &Source, settings: &Settings, chore: Chore) -> Result<Reply, String> {
        let (desk, epoch) = (self.desk, self.desk.epoch.get_value());
        let wanted = (source.clone(), settings.reading(source.is_timetable, &source.reading)?);
        let is_held = desk.consultant.is_running() && desk.held.read_value().as_ref() == Some(&wanted);
        desk.held.set_value(None);
        let reply = desk.consultant.ask(Request::Do((!is_held).then(|| source.file_with(&wanted.1)), chore)).await?;
        desk.held.set_value(Some(wanted));
        if epoch == desk.epoch.get_value() { Ok(reply) } else { Err(String::new()) }
    }

    pub(super) async fn check(self, source: Source, settings: Settings, chore: Chore) -> Result<Checked, String> {
        match self.ask(&source, &settings, chore).await? {
            Reply::Reviewed(reviewed) => {
                let (outline, review, unknown) = *reviewed;
                Ok(Checked { source, settings, outline, review, unknown })
            }
            _ => Err(CRASHED.to_owned()),
        }
    }

    /// The open file, with the settings in force.
    pub(super) fn in_force(self) -> Result<(Source, Settings), String> {
        Ok((self.source.get_untracked().ok_or("No instance is open.")?, self.applied.get_untracked()))
    }

    /// Shows what was checked. `proof` must be that of a run on the same instance.
    pub(super) fn present(
        self,
        Checked { source, settings, outline, review, .. }: Checked,
        proof: Option<Report>,
        phase: Phase,
    ) {
        self.end(phase);
        self.locked
            .update(|locked| locked.retain(|ids| review.as_ref().is_none_or(|review| review.plan.contains(ids))));
        self.review.set(review.map(Arc::new));
        self.show_outline(Arc::new(outline));
        self.notice.set(None);
        self.applied.set(settings);
        self.source.set(Some(source));
        self.judge(proof);
    }

    /// Makes the result on show from the plan on show. Bounds that were proven under locks end with those locks.
    pub(super) fn judge(self, proof: Option<Report>) {
        let proof = proof.filter(|proof| proof.locked.iter().all(|ids| self.locked.read().contains(ids)));
        let mut report = self.review.read().as_ref().map(|review| review.report(proof.as_ref())).or(proof.clone());
        let outline = self.outline.get();
        report.iter_mut().for_each(|it| (it.notes, it.left_out) = (outline.notes.clone(), outline.left_out.clone()));
        if proof.is_none() {
            self.events.set(Vec::new());
            self.decision.set(None);
        }
        self.proof.set_value(proof);
        self.report.set(report);
    }
}
