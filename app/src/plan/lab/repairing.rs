//! Making a plan valid, or fitting late orders into it, with few changes.

use leptos::prelude::*;
use messages::Task;
use solver_core::editing::{Change, Handwork};

use super::Lab;
use crate::plan::changes::in_words;
use crate::plan::settings::Settings;
use crate::plan::source::Source;

impl Lab {
    pub fn repair(self) {
        self.enqueue("The plan cannot be mended", async move {
            let held = Vec::from_iter(self.edits.last_moved.get_value());
            self.repair_work(self.in_force()?, self.document.handwork(), held).await
        });
    }

    /// The `held` ids should be served, and stay where they are.
    pub(super) async fn repair_work(
        self,
        on: (Source, Settings),
        work: Handwork,
        held: Vec<String>,
    ) -> Result<(), String> {
        let before = work.plan.clone().ok_or("There is no plan.")?;
        let checked = self.check_work(on, work, Task::Change(Change::Repair { held: held.clone() })).await?;
        let Some(after) = checked.review.as_ref().filter(|review| review.is_legal()).map(|review| &review.plan) else {
            self.adopt(checked, true, "No few moves mend this plan, so it is solved anew");
            self.improve();
            return Ok(());
        };
        let is_undone =
            held.iter().any(|id| before.number_with(id).is_some_and(|it| after.number_with(id) != Some(it)));
        let start = if is_undone { "No legal plan was found that keeps your last move" } else { "Mended" };
        let deed = format!("{start}: {}", in_words(&checked.outline, &before, after));
        self.adopt(checked, true, &deed);
        Ok(())
    }
}
