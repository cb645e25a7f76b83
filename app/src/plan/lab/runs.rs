//! Work as plain data, and the runs that are kept side by side. Projects store both, so their JSON is a stored format.

use std::sync::Arc;

use leptos::prelude::*;
use messages::Task;
use serde::{Deserialize, Serialize};
use solver_core::editing::{Change, Handwork};
use solver_core::figures::{duration, number};
use solver_core::{ReadOptions, Report};

use super::edit_queue::Checked;
use super::{Lab, Phase};
use crate::plan::settings::Settings;
use crate::plan::source::{Imported, Source};

/// Everything about the open work but its files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub reading: ReadOptions,
    pub settings: Settings,
    pub by_hand: Handwork,
    pub proof: Option<Report>,
    pub phase: Phase,
    /// What those answers and settings gave, as JSON. A project keeps it among its files. Without it, the file is
    /// imported again.
    #[serde(skip)]
    pub instance: Option<Arc<Vec<u8>>>,
}

impl Work {
    /// `file` as this work has it.
    pub fn source(&self, file: Source) -> Result<Source, String> {
        let reading = Arc::new(self.settings.reading(file.is_timetable, &self.reading)?);
        let imported = self.instance.clone().map(|json| Imported { reading, json });
        let (reading, edits) = (Arc::new(self.reading.clone()), Arc::new(self.by_hand.edits.clone()));
        Ok(Source { reading, edits, imported, ..file })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    pub name: String,
    pub work: Work,
    pub cost: Option<f64>,
    pub bound: Option<f64>,
    pub parts: Vec<(String, f64)>,
    pub broken_rules: usize,
    /// In words.
    #[serde(default)]
    pub longest_day: Option<String>,
}

impl Lab {
    pub fn work(self) -> Option<Work> {
        let (source, settings) = (self.document.source.get()?, self.document.applied.get());
        let in_effect = settings.reading(source.is_timetable, &source.reading).ok();
        Some(Work {
            reading: (*source.reading).clone(),
            instance: in_effect.and_then(|reading| source.instance(&reading).cloned()),
            settings,
            by_hand: self.document.handwork(),
            proof: self.document.proof.get_value(),
            phase: self.document.phase.get(),
        })
    }

    /// While a run has no plan of its own, the one that it replaced is saved in its place.
    pub fn work_to_save(self) -> Option<Work> {
        let mut work = self.work()?;
        if let Some(plan) = self.earlier_plan().filter(|_| work.by_hand.plan.is_none() && work.phase != Phase::Idle) {
            (work.by_hand.plan, work.proof, work.phase) = (Some(plan), None, Phase::Rechecked);
        }
        Some(work)
    }

    /// The open work as a run; `None` before there is any result.
    pub fn as_run(self, name: &str) -> Option<Kept> {
        let (review, report) = (self.document.review.get(), self.document.report.get()?);
        let in_words = if self.document.outline.read().notation.minutes { duration } else { number };
        Some(Kept {
            name: name.to_owned(),
            work: Work { phase: self.resting_phase(), ..self.work()? },
            cost: review.as_ref().map(|review| review.walked.cost),
            bound: report.lower_bound,
            longest_day: review.as_ref().and_then(|review| review.walked.longest_day()).map(in_words),
            parts: review.map(|review| review.parts.clone()).unwrap_or_default(),
            broken_rules: report.broken_rules.len(),
        })
    }

    pub fn is_kept(self) -> bool {
        let work = self.work();
        self.document.runs.read().iter().any(|run| Some(&run.work) == work.as_ref())
    }

    pub(super) fn add_run(self, name: &str) {
        let run = self.as_run(name);
        self.document.runs.write().extend(run);
    }

    pub fn keep_run(self, name: String) {
        self.in_turn(move || {
            let name = if name.is_empty() { format!("Run {}", self.document.runs.read().len() + 1) } else { name };
            self.checkpoint();
            self.add_run(&name);
        });
    }

    pub fn drop_run(self, place: usize) {
        let run = self.document.runs.read().get(place).cloned();
        self.in_turn(move || {
            let place = self.document.runs.read().iter().position(|other| Some(other) == run.as_ref());
            if let Some(place) = place {
                self.checkpoint();
                self.document.runs.write().remove(place);
            }
        });
    }

    pub fn show_run(self, place: usize) {
        let Some(run) = self.document.runs.read().get(place).cloned() else { return };
        self.enqueue("That run cannot be shown", async move {
            self.take_up(self.in_force()?.0, run.work, || self.checkpoint()).await?;
            self.feedback.said.set(format!("Showing {}.", run.name));
            Ok(())
        });
    }

    /// Opens stored work in place of the open project. `opened` is called if that succeeds.
    pub fn restore(
        self,
        (key, name): (String, String),
        stored: impl Future<Output = Result<(Source, Work, Vec<Kept>), String>> + 'static,
        opened: impl FnOnce() + 'static,
    ) {
        self.enqueue(format!("{name} could not be opened"), async move {
            let (source, work, runs) = stored.await?;
            let was_solving = work.phase == Phase::Solving;
            self.take_up(source, work, || self.begin_project(key)).await?;
            self.document.runs.set(runs);
            let advice = "The solve was interrupted, and its best plan kept. Improve goes on from it.";
            self.feedback
                .said
                .set(if was_solving && self.document.review.read().is_some() { advice } else { "" }.to_owned());
            opened();
            Ok(())
        });
    }

    async fn take_up(self, source: Source, work: Work, before_showing: impl FnOnce()) -> Result<(), String> {
        let in_force = (work.source(source)?, work.settings.clone());
        let checked = self.check_work(in_force, work.by_hand.clone(), Task::Change(Change::Check)).await?;
        let proof = match work.proof {
            Some(proof) if work.instance.is_none() && !self.is_confirmed(&proof, &checked).await? => None,
            proof => proof,
        };
        before_showing();
        self.document.settings.set(work.settings);
        self.solver.events.set(Vec::new());
        self.solver.decision.set(None);
        self.present(checked, proof, if work.phase == Phase::Solving { Phase::Stopped } else { work.phase });
        Ok(())
    }

    /// Whether a proof is for an instance that had to be imported again, which a later release may read better. It is if
    /// its plan is still valid, at the same cost. One without a plan needs a reading that never changes.
    async fn is_confirmed(self, proof: &Report, Checked { source, settings, .. }: &Checked) -> Result<bool, String> {
        let Some(cost) = proof.cost else { return Ok(source.reading.is_stored()) };
        let work = Handwork { edits: (*source.edits).clone(), plan: Some(proof.whole_plan()), ..Handwork::default() };
        let checked = self.check_work((source.clone(), settings.clone()), work, Task::Change(Change::Check)).await?;
        Ok(checked.unknown.is_empty() && checked.review.is_some_and(|it| it.is_legal() && it.walked.cost == cost))
    }
}
