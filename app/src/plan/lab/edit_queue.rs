//! Changes by hand take their turns, and each is checked by a worker before it takes effect.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use messages::{Reply, Request, Task};
use solver_core::editing::{Change, Handwork, Reviewed};
use solver_core::{Locks, Outline, Plan, Report, Review};

use super::{Lab, Phase};
use crate::browser::worker_client::{CRASHED, WorkerClient};
use crate::plan::settings::Settings;
use crate::plan::source::Source;

/// It fails with the cause in words.
type Turn = Pin<Box<dyn Future<Output = Result<(), String>>>>;

#[derive(Clone, Copy)]
pub struct EditQueue {
    pub is_checking: RwSignal<bool>,
    /// How many changes were refused. After each, the fields go back to the values in force.
    pub refusals: RwSignal<usize>,
    pub(super) history: RwSignal<super::History>,
    /// The id of what was last moved by hand.
    pub(super) last_moved: StoredValue<Option<String>>,
    pub(super) is_forecasting: StoredValue<bool>,
    client: WorkerClient,
    /// The JSON of the instance that its worker holds.
    held: StoredValue<Option<Arc<Vec<u8>>>>,
    /// Each with the title of its failure.
    queue: StoredValue<VecDeque<(String, Turn)>, LocalStorage>,
    /// Counts the projects, so that a late answer about an earlier one is dropped.
    epoch: StoredValue<u32>,
}

impl EditQueue {
    pub fn new() -> Self {
        let (is_checking, refusals, history, last_moved, is_forecasting, held, epoch) = Default::default();
        Self {
            is_checking,
            refusals,
            history,
            last_moved,
            is_forecasting,
            client: WorkerClient::new(),
            held,
            queue: StoredValue::new_local(VecDeque::new()),
            epoch,
        }
    }

    pub fn clear(self) {
        self.epoch.update_value(|epoch| *epoch += 1);
        self.queue.write_value().clear();
        self.last_moved.set_value(None);
        self.client.dismiss();
    }
}

/// An instance and a plan that have been checked, and are yet to be shown.
pub struct Checked {
    pub source: Source,
    pub settings: Settings,
    pub outline: Outline,
    pub review: Option<Review>,
    pub locks: Locks,
    /// The plan's ids that the instance does not have, and that were left out.
    pub unknown: Vec<String>,
}

impl Lab {
    pub(super) fn enqueue(self, failure: impl Into<String>, turn: impl Future<Output = Result<(), String>> + 'static) {
        self.enqueue_boxed(failure.into(), Box::pin(turn));
    }

    fn enqueue_boxed(self, failure: String, turn: Turn) {
        self.edits.queue.write_value().push_back((failure, turn));
        if self.edits.is_checking.get_untracked() {
            return;
        }
        self.edits.is_checking.set(true);
        spawn_local(async move {
            let next = || self.edits.queue.write_value().pop_front();
            while let Some((failure, turn)) = next() {
                let epoch = self.edits.epoch.get_value();
                if let Some(cause) = turn.await.err().filter(|_| epoch == self.edits.epoch.get_value()) {
                    self.feedback.complain(failure, cause.lines().map(str::to_owned).collect());
                    self.edits.refusals.update(|count| *count += 1);
                }
            }
            self.edits.is_checking.set(false);
        });
    }

    /// Does something at once, or after the changes that are under way.
    pub(super) fn in_turn(self, act: impl FnOnce() + 'static) {
        if !self.edits.is_checking.get_untracked() {
            return untrack(act);
        }
        self.enqueue("", async move {
            act();
            Ok(())
        });
    }

    /// Does something after the present event, and after the changes that this brings.
    pub fn after_changes(self, act: impl FnOnce() + 'static) {
        spawn_local(async move { self.in_turn(act) });
    }

    /// An answer that comes after its project was closed is an empty failure.
    pub(super) async fn ask(self, request: Request) -> Result<Reply, String> {
        let epoch = self.edits.epoch.get_value();
        self.edits.held.update_value(|held| _ = held.take_if(|_| !self.edits.client.is_running()));
        let reply = self.edits.client.ask(request).await?;
        if epoch == self.edits.epoch.get_value() { Ok(reply) } else { Err(String::new()) }
    }

    /// Asks about the instance of `source`, which has been imported.
    pub(super) async fn ask_about(self, source: &Source, work: Handwork, task: Task) -> Result<Reply, String> {
        let (edits, json) = (self.edits, &source.imported.as_ref().ok_or(CRASHED)?.json);
        let is_held = edits.client.is_running() && edits.held.read_value().as_ref() == Some(json);
        edits.held.set_value(is_held.then(|| Arc::clone(json)));
        let reply = self.ask(Request::Do((!is_held).then(|| json.to_vec()), Box::new(work), task)).await?;
        edits.held.set_value(Some(Arc::clone(json)));
        Ok(reply)
    }

    /// Does `task` to some work on `source`.
    pub(super) async fn check_work(
        self,
        (source, settings): (Source, Settings),
        work: Handwork,
        task: Task,
    ) -> Result<Checked, String> {
        let source = self.imported(source, &settings).await?;
        let Reply::Reviewed(reviewed) = self.ask_about(&source, work, task).await? else {
            return Err(CRASHED.to_owned());
        };
        let (outline, Reviewed { work, review, unknown }) = *reviewed;
        let source = Source { edits: Arc::new(work.edits), ..source };
        Ok(Checked { source, settings, outline, review, locks: work.locks, unknown })
    }

    /// Makes a change to the open work.
    pub(super) async fn check(self, change: Change) -> Result<Checked, String> {
        self.check_work(self.in_force()?, self.document.handwork(), Task::Change(change)).await
    }

    /// Checks the open work with a plan that has come from its own.
    pub(super) async fn check_plan(self, plan: Plan) -> Result<Checked, String> {
        let work = Handwork { plan: Some(plan), ..self.document.handwork() };
        self.check_work(self.in_force()?, work, Task::Change(Change::Check)).await
    }

    /// The open file, with the settings in force.
    pub(super) fn in_force(self) -> Result<(Source, Settings), String> {
        Ok((self.document.source.get_untracked().ok_or("No instance is open.")?, self.document.applied.get_untracked()))
    }

    /// Shows what was checked. `proof` must be that of a run on the same instance.
    pub(super) fn present(
        self,
        Checked { source, settings, outline, review, locks, .. }: Checked,
        proof: Option<Report>,
        phase: Phase,
    ) {
        self.end(phase);
        self.document.locked.set(locks);
        self.document.review.set(review.map(Arc::new));
        self.show_outline(Arc::new(outline));
        self.feedback.notice.set(None);
        self.document.applied.set(settings);
        self.document.source.set(Some(source));
        self.judge(proof);
    }

    /// Makes the result on show from the plan on show. Bounds that were proven under locks end with those locks.
    pub(super) fn judge(self, proof: Option<Report>) {
        let proof = proof
            .filter(|proof| proof.locked.iter().all(|ids| self.document.locked.read().lists().any(|it| it == ids)));
        let mut report = self
            .document
            .review
            .read()
            .as_ref()
            .map(|review| Report::of_review(review, proof.as_ref()))
            .or(proof.clone());
        let outline = self.document.outline.get();
        report
            .iter_mut()
            .for_each(|it| (it.notes, it.left_out) = (outline.notes.sentences(), outline.left_out.clone()));
        if proof.is_none() {
            self.solver.events.set(Vec::new());
            self.solver.decision.set(None);
        }
        self.document.proof.set_value(proof);
        self.document.report.set(report);
    }
}
