//! Planning the rest of a day that has begun.

use leptos::prelude::*;
use solver_core::{DayUnderWay, Situation};

use super::Lab;

impl Lab {
    /// Takes the plan on show as the one that is being driven. `broken_down` has places in it.
    pub fn plan_from(self, now: f64, broken_down: Vec<usize>) {
        self.in_turn(move || {
            let Some(review) = self.document.review.get() else { return };
            let routes = review.planned_routes(&self.document.outline.read());
            self.start(true, move |edits| {
                let out_of_service = edits.under_way.iter().flat_map(|day| day.situation.lost_vehicles(&day.routes));
                let situation =
                    Situation { now, broken_down, change_cost: None, out_of_service: out_of_service.collect() };
                edits.under_way = Some(DayUnderWay { routes, situation });
            });
        });
    }

    pub fn free_whole_day(self) {
        self.edit("The whole day can be changed again".to_owned(), |edits, _| {
            edits.under_way = None;
            Ok(())
        });
    }
}
