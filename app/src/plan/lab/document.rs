//! The open work: what a project saves, and what undo brings back.

use std::sync::Arc;

use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use solver_core::editing::Handwork;
use solver_core::pictures::Scene;
use solver_core::{Locks, Outline, Plan, Report, Review};

use super::inheriting::Inherited;
use super::runs::Kept;
use crate::plan::settings::Settings;
use crate::plan::source::Source;

const DEFAULT_CORES: usize = 4;
/// With more stops than this, the plans of a run are drawn coarsely until it ends.
const MOST_DETAILED: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Idle,
    Solving,
    Stopped,
    Ended,
    /// The solver's plan stands, but the instance has changed.
    Rechecked,
    /// The plan was changed by hand, or loaded.
    Handmade,
}

#[derive(Clone, Copy)]
pub struct Document {
    /// The key that it is saved under; `None` while there is nothing of the user's in it.
    pub project: RwSignal<Option<String>>,
    pub source: RwSignal<Option<Source>>,
    pub outline: RwSignal<Arc<Outline>>,
    pub review: RwSignal<Option<Arc<Review>>>,
    /// The result on show, which is that of the plan on show.
    pub report: RwSignal<Option<Report>>,
    /// The latest run's own result, for as long as its bounds hold.
    pub(super) proof: StoredValue<Option<Report>>,
    pub locked: RwSignal<Locks>,
    pub runs: RwSignal<Vec<Kept>>,
    pub phase: RwSignal<Phase>,
    /// The settings as they are being typed, and those that the plan on show was checked with.
    pub settings: RwSignal<Settings>,
    pub applied: RwSignal<Settings>,
    /// The minutes that the charts of a run cut are zoomed to.
    pub window: RwSignal<Option<(f64, f64)>>,
    /// The work on the file that was open before.
    pub inherited: RwSignal<Option<Inherited>>,
    faulty: Memo<Vec<String>>,
    is_fleeting: Memo<bool>,
}

impl Document {
    pub(super) fn new() -> Self {
        let cores = (window().navigator().hardware_concurrency() as usize / 2).clamp(2, DEFAULT_CORES);
        let report: RwSignal<Option<Report>> = RwSignal::default();
        let faulty = Memo::new(move |_| {
            report.read().iter().flat_map(|report| &report.obstacles).filter_map(|it| it.id.clone()).collect()
        });
        let (project, source, review, proof, locked, runs, inherited) = Default::default();
        let (outline, phase) = (RwSignal::<Arc<Outline>>::default(), RwSignal::new(Phase::Idle));
        let is_fleeting =
            Memo::new(move |_| phase.get() == Phase::Solving && outline.read().stops.len() > MOST_DETAILED);
        let [settings, applied] = [(); 2].map(|()| RwSignal::new(Settings::new(cores)));
        Self {
            project,
            source,
            outline,
            review,
            report,
            proof,
            locked,
            runs,
            phase,
            settings,
            applied,
            window: RwSignal::default(),
            inherited,
            faulty,
            is_fleeting,
        }
    }

    /// Whether there is nothing of the user's own in it.
    pub fn is_sample(self) -> bool {
        self.project.read().as_deref().is_none_or(|key| key == super::SAMPLE_PROJECT)
    }

    /// The name of the open file, if it is in a format of researchers.
    pub(super) fn benchmark(self) -> Option<String> {
        let source = self.source.read();
        Some(source.as_ref().filter(|it| !it.has_choices && !self.outline.read().is_from_vroom)?.name.clone())
    }

    pub fn plan(self) -> Option<Plan> {
        self.review.read().as_ref().map(|review| review.plan.clone())
    }

    /// What the route or duty at a place is called by.
    pub fn number(self, list: usize) -> usize {
        self.review.read().as_ref().map_or(list + 1, |review| review.plan.number(list))
    }

    /// The edits, the plan and its locks.
    pub fn handwork(self) -> Handwork {
        let edits = self.source.read().as_ref().map(|source| (*source.edits).clone()).unwrap_or_default();
        Handwork { edits, plan: self.plan(), locks: self.locked.get() }
    }

    pub fn is_locked(self, ids: &Vec<String>) -> bool {
        self.locked.read().whole.lists.contains(ids)
    }

    pub fn scene(self) -> Scene {
        let review = self.review.get();
        let lists = review.iter().flat_map(|review| review.plan.lists.iter().enumerate());
        let locked = lists.filter(|(_, ids)| self.is_locked(ids)).map(|(at, _)| at).collect();
        let (faulty, locked_tasks, window) = (self.faulty.get(), self.locked.read().pieces.concat(), self.window.get());
        let (outline, is_fleeting) = (self.outline.get(), self.is_fleeting.get());
        Scene { outline, review, locked, faulty, locked_tasks, window, is_fleeting, ..Scene::default() }
    }
}
