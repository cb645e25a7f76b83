//! Taking over the work on the last list, when a newer one is opened.

use leptos::prelude::*;
use solver_core::editing::{Differences, Handwork, Succession};

use super::{Lab, Work};
use crate::plan::settings::Settings;
use crate::plan::source::Source;

/// The work on another file.
#[derive(Clone)]
pub struct Inherited {
    pub source: Source,
    settings: Settings,
    work: Handwork,
    /// How the open file differs, once that is known.
    pub differences: Differences,
}

impl Lab {
    /// What the open project would leave to the next file. One without a plan passes on what it was left.
    pub(super) fn legacy(self) -> Option<Inherited> {
        let (source, settings) = self.in_force().ok().filter(|_| !self.document.is_sample())?;
        let (work, differences) = (self.document.handwork(), Differences::default());
        match work.plan {
            Some(_) => Some(Inherited { source, settings, work, differences }),
            None => Some(Inherited { differences, ..self.document.inherited.get()? }),
        }
    }

    /// Offers the plan of an earlier project to an open one that has none, as when that file was first opened.
    pub fn inherit(self, source: Source, Work { settings, by_hand: work, .. }: Work) {
        let inherited = Inherited { source, settings, work, differences: Differences::default() };
        // The user has not asked for this, so a project that cannot be compared is no failure.
        self.enqueue("", async move {
            let (open, _) = self.in_force()?;
            if open.is_timetable == inherited.source.is_timetable
                && let Ok((_, differences)) = self.merged(&inherited, &open).await
            {
                self.document.inherited.set(Some(Inherited { differences, ..inherited }));
            }
            Ok(())
        });
    }

    /// The inherited work as work on `source`, which has been imported.
    async fn merged(self, inherited: &Inherited, source: &Source) -> Result<(Handwork, Differences), String> {
        let (mut old, mut work) =
            (self.imported(inherited.source.clone(), &inherited.settings).await?, inherited.work.clone());
        if let Some(bare) = self.uncorrected(&old, &inherited.settings).await {
            (work, old) = (self.carry_over(work, [&old, &bare], Succession::Uncorrected).await?.0, bare);
        }
        self.carry_over(work, [&old, source], Succession::NewerList).await
    }

    /// A table without what was changed in its preview. A change that it cannot be read without stays in, since the
    /// next list raises that question anew. `None` if that leaves none, and for blocks, whose tasks take no edits.
    async fn uncorrected(self, source: &Source, settings: &Settings) -> Option<Source> {
        for (drops_cells, drops_skips) in [(true, true), (true, false), (false, true)] {
            let mut bare = source.clone();
            bare.reading_mut().mended_cells.retain(|_| !drops_cells);
            bare.reading_mut().skip_rows.retain(|_| !drops_skips);
            if bare.reading != source.reading
                && bare.reading.garage.is_none()
                && let Ok(bare) = self.imported(bare, settings).await
            {
                return Some(bare);
            }
        }
        None
    }

    pub(super) fn compare_with_last_list(self) {
        let Some((inherited, source)) = untrack(|| self.document.inherited.get().zip(self.document.source.get()))
        else {
            return;
        };
        if inherited.source.is_timetable != source.is_timetable || self.document.review.read_untracked().is_some() {
            return;
        }
        self.enqueue("This file cannot be compared with the last one", async move {
            let (_, differences) = self.merged(&inherited, &source).await?;
            self.document.inherited.set(Some(Inherited { differences, ..inherited }));
            Ok(())
        });
    }

    /// Takes over the plan of the file that was open before, with its locks, edits and settings.
    pub fn refit(self) {
        self.enqueue("The last plan cannot be kept", async move {
            let ((source, mut settings), inherited) =
                (self.in_force()?, self.document.inherited.get().ok_or("There is none.")?);
            settings.fill_from(&inherited.settings);
            let (source, own) = self.follow(source, &settings, self.document.handwork()).await?;
            let (mut work, differences) = self.merged(&inherited, &source).await?;
            work.edits.overlay(&own.edits);
            self.repair_work((source, settings.clone()), work, differences.added_ids).await?;
            self.document.settings.set(settings);
            Ok(())
        });
    }
}
