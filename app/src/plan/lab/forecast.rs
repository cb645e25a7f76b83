//! What a drop would do, while the stop is still held.

use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::Review;
use solver_core::editing::Change;

use super::{Forecast, Lab};

fn faults(review: &Review) -> impl Iterator<Item = &String> {
    review.faults.iter().flatten().chain(&review.other_faults)
}

impl Lab {
    /// Asks about one target at a time, until the answer is for the one that the pointer is on.
    pub fn forecast_drop(self) {
        let wanted = move || {
            let (item, target) =
                self.selection.dragged.get_untracked().zip(self.selection.focus.get_untracked().path)?;
            let is_known = self.selection.forecast.read_untracked().as_ref().is_some_and(|it| it.target == target);
            (!is_known && !self.edits.is_checking.get_untracked()).then_some((item, target))
        };
        if std::mem::replace(&mut self.edits.is_forecasting.write_value(), true) {
            return;
        }
        spawn_local(async move {
            while let Some((item, target)) = wanted() {
                let forecast = self.forecast(item, target).await;
                let forecast =
                    forecast.unwrap_or_else(|cause| Forecast { target, added_cost: None, faults: vec![cause] });
                if self.selection.dragged.get_untracked() == Some(item) {
                    self.selection.forecast.set(Some(forecast));
                }
            }
            self.edits.is_forecasting.set_value(false);
        });
    }

    async fn forecast(self, item: usize, target: usize) -> Result<Forecast, String> {
        let (item, now) = self.item(item).zip(self.document.review.get()).ok_or("There is no plan.")?;
        let plan = self.plan_to_change(&item)?;
        if plan.lists.get(target).is_some_and(|ids| self.document.is_locked(ids)) {
            return Err(format!("{} {} is locked.", self.nouns()[1], plan.number(target)));
        }
        let then =
            self.check(Change::Move { id: item.0, target: Some(target) }).await?.review.ok_or("There is no plan.")?;
        let new = faults(&then).filter(|fault| faults(&now).all(|old| old != *fault));
        Ok(Forecast { target, added_cost: Some(then.walked.cost - now.walked.cost), faults: new.cloned().collect() })
    }
}
