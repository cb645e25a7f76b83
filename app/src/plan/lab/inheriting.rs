//! Taking over the work on the last list, when a newer one is opened.

use leptos::prelude::*;
use solver_core::editing::{Differences, Handwork, Succession};

use super::Lab;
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

    /// The inherited work as work on `source`, which has been imported.
    async fn merged(self, inherited: &Inherited, source: &Source) -> Result<(Handwork, Differences), String> {
        let old = self.imported(inherited.source.clone(), &inherited.settings).await?;
        self.carry_over(inherited.work.clone(), [&old, source], Succession::NewerList).await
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
