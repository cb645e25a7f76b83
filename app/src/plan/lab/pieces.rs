//! What a scheduler does to the pieces of a run cut, beside moving them.

use leptos::prelude::*;
use solver_core::editing::Change;

use super::Lab;

impl Lab {
    /// The ids of the piece that has the task at this place of the outline.
    fn piece_with(self, task: usize) -> Option<Vec<String>> {
        let review = self.document.review.get()?;
        let mut duties = review.walked.duties.iter().zip(&review.plan.lists);
        let (duty, ids, at) =
            duties.find_map(|(duty, ids)| Some((duty, ids, duty.trips.iter().position(|&it| it == task)?)))?;
        let next = duty.pieces.partition_point(|&first| first <= at);
        Some(ids[*duty.pieces.get(next.checked_sub(1)?)?..duty.pieces.get(next).copied().unwrap_or(ids.len())].to_vec())
    }

    /// Gives a task and the rest of its piece to a new driver.
    pub fn relieve_before(self, task: usize) {
        let Some(task) = self.item(task) else { return };
        self.enqueue("That piece cannot be cut", async move {
            self.plan_to_change(&task)?;
            let checked = self.check(Change::Relieve { id: task.0 }).await?;
            let duties = checked.review.as_ref().map_or(0, |review| review.plan.lists.len());
            self.adopt(checked, true, &format!("From {} on, the piece is duty {duties}", task.1));
            Ok(())
        });
    }

    /// A locked piece stays with one driver, who may be any.
    pub fn toggle_piece_lock(self, task: usize) {
        let Some(piece) = untrack(|| self.piece_with(task)) else { return };
        self.in_turn(move || {
            self.checkpoint();
            self.end(self.resting_phase());
            let was_locked = self.document.locked.read().pieces.contains(&piece);
            self.document.locked.update(|locks| match was_locked {
                true => locks.pieces.retain(|ids| *ids != piece),
                false => locks.pieces.push(piece),
            });
            self.feedback.said.set(
                if was_locked { "Unlocked the piece." } else { "Locked the piece: one driver takes all of it." }
                    .to_owned(),
            );
            self.judge(self.document.proof.get_value());
        });
    }
}
