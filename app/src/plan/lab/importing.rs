//! When the settings or the answers change, the file is imported again, and the work is carried over to the new instance.

use std::sync::Arc;

use leptos::prelude::*;
use messages::{Reading, Reply, Request, Task};
use solver_core::editing::{Change, Differences, Handwork, Succession};
use solver_core::{Locks, Outline};

use super::Lab;
use crate::browser::worker_client::CRASHED;
use crate::plan::settings::Settings;
use crate::plan::source::{Imported, Source};

const BEFORE_CHANGE: &str = "Before the change";

impl Lab {
    /// `source` with the instance that it gives under `settings`.
    pub(super) async fn imported(self, mut source: Source, settings: &Settings) -> Result<Source, String> {
        let reading = settings.reading(source.is_timetable, &source.reading)?;
        if source.instance(&reading).is_some() {
            return Ok(source);
        }
        let Reply::Imported(imported) = self.ask(Request::Import(source.file(&reading))).await? else {
            return Err(CRASHED.to_owned());
        };
        let Reading { preview, outcome } = *imported;
        let (_, json) = outcome.map_err(|error| error.to_string())?;
        if !source.is_timetable {
            let answers = source.reading_mut();
            (answers.capacity, answers.vehicles) = (reading.capacity, reading.vehicles);
        }
        source.headers = preview.table.map(|table| table.headers).unwrap_or_default();
        Ok(Source { imported: Some(Imported { reading: Arc::new(reading), json: Arc::new(json) }), ..source })
    }

    /// `work`, which was done on `old`, as work on `new`. Both have been imported.
    pub(super) async fn carry_over(
        self,
        work: Handwork,
        [old, new]: [&Source; 2],
        succession: Succession,
    ) -> Result<(Handwork, Differences), String> {
        let old = old.imported.as_ref().ok_or(CRASHED)?.json.to_vec();
        match self.ask_about(new, work, Task::CarryOver(old, succession)).await? {
            Reply::Carried(carried) => Ok(*carried),
            _ => Err(CRASHED.to_owned()),
        }
    }

    /// The open file as `source` and `settings` have it, with `work` carried over from the instance in force.
    pub(super) async fn follow(
        self,
        source: Source,
        settings: &Settings,
        work: Handwork,
    ) -> Result<(Source, Handwork), String> {
        let new = self.imported(source, settings).await?;
        if work == Handwork::default() {
            return Ok((new, work));
        }
        let (old, applied) = self.in_force()?;
        let old = self.imported(old, &applied).await?;
        let (work, _) = self.carry_over(work, [&old, &new], Succession::SameFile).await?;
        Ok((new, work))
    }

    /// Checks the plan against the settings as they now are. Those that make no sense wait for Solve to name them.
    pub fn apply_settings(self) {
        self.enqueue("The settings do not suit this instance", async move {
            let ((source, old), new) = (self.in_force()?, self.document.settings.get());
            let [before, after] = [&old, &new].map(|settings| settings.reading(source.is_timetable, &source.reading));
            if before == after && old != new {
                self.checkpoint();
                self.document.applied.set(new);
            } else if before != after && after.is_ok() {
                self.recheck(source, new, "Changed the settings").await?;
            }
            Ok(())
        });
    }

    /// Checks the plan against the open file as it is now read, which has given `outline`.
    pub(super) fn read_anew(self, source: Source, outline: Outline) {
        self.enqueue("The settings do not suit the file as it is now read", async move {
            let (old, mut settings) = self.in_force()?;
            settings.follow(&old.reading, &source.reading, &outline);
            let has_new_roads = old.attachments() != source.attachments();
            self.recheck(source, settings.clone(), "Changed how the file is read").await?;
            self.document.settings.set(settings);
            for run in self.document.runs.write().iter_mut().filter(|_| has_new_roads) {
                (run.work.instance, run.work.proof, run.bound) = (None, None, None);
            }
            self.compare_with_last_list();
            Ok(())
        });
    }

    /// Reads the open table with its largest orders in several loads, and solves it.
    pub fn split_orders(self) {
        self.enqueue("The orders cannot be split", async move {
            let (mut source, settings) = self.in_force()?;
            source.reading_mut().split_orders = true;
            self.recheck(source, settings, "Split the orders that no vehicle can carry").await?;
            self.solve();
            Ok(())
        });
    }

    /// Carries the plan over to another instance. If that lacks some of its stops or trips, the whole plan is kept as a run.
    async fn recheck(self, source: Source, settings: Settings, deed: &str) -> Result<(), String> {
        let before = self.work_to_save().ok_or("No instance is open.")?;
        let (source, work) = self.follow(source, &settings, before.by_hand.clone()).await?;
        let size = |work: &Handwork| work.plan.iter().flat_map(|plan| &plan.lists).map(Vec::len).sum::<usize>();
        let has_shrunk = size(&work) < size(&before.by_hand);
        let mut checked = self.check_work((source, settings), work, Task::Change(Change::Check)).await?;
        let has_lost_some = has_shrunk || !checked.unknown.is_empty();
        let mut whole = (has_lost_some && !self.is_kept()).then(|| self.as_run(BEFORE_CHANGE)).flatten();
        // A run that found nothing leaves the plan before it.
        if let Some(run) = whole.as_mut().filter(|run| run.work.by_hand.plan.is_none()) {
            (run.work, run.bound) = (before, None);
        }
        let advice = whole.as_ref().map(|_| " The plan as it was is kept under Costs and runs.");
        checked.review.take_if(|review| review.plan.lists.is_empty() && !review.is_legal());
        if checked.review.is_none() {
            checked.locks = Locks::default();
        }
        self.adopt(checked, false, deed);
        self.document.runs.write().extend(whole);
        self.feedback.said.update(|said| said.extend(advice));
        Ok(())
    }
}
