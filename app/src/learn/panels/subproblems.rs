//! The best column of each type of vehicle.

use solver_core::pictures::svg::escaped;
use solver_core::teaching::Column;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LABELS, LessonState};
use crate::learn::names::VEHICLES;

pub fn draw(state: &LessonState) -> String {
    let Some(pricing) = state.pricing(LABELS) else { return marks::not_before(LABELS) };
    let row = |(vehicle, best): (usize, &Option<Column>)| {
        let best = best.as_ref()?;
        let is_told = vehicle == 0 || !state.has(Feature::HiddenTotal);
        Some(format!(
            r#"<tr {}><td>{}</td><th scope="row">{}</th><td>{}</td><td>{}</td><td><b>{}</b></td></tr>"#,
            marks::column(state, &best.path),
            VEHICLES[vehicle],
            escaped(&state.path_name(&best.path)),
            number(best.cost),
            number(state.vehicle_dual(best.vehicle)),
            if is_told { number(state.reduced_cost(best)) } else { "?".to_owned() },
        ))
    };
    let rows: String = pricing.best_by_vehicle.iter().enumerate().filter_map(row).collect();
    marks::table("The subproblems", &["Type", "Best route", "Cost", "Type’s dual", "Reduced cost"], &rows)
}
