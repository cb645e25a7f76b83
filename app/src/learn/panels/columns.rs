//! The solution on show, as a list.

use solver_core::pictures::svg::escaped;
use solver_core::teaching::Column;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState};

pub fn draw(state: &LessonState) -> String {
    let cut = state.relaxation().and_then(|it| it.violated.as_ref()).filter(|_| !state.has(Feature::HiddenTotal));
    let row = |(at, &(column, value)): (usize, &(&Column, f64))| {
        format!(
            r#"<tr {}><td><i class="swatch {}"></i></td><th scope="row">{}</th><td>{}</td><td>{}</td>{}</tr>"#,
            marks::column(state, &column.path),
            marks::colour(state, &column.path),
            escaped(&state.column_name(column)),
            number(column.cost),
            number(value),
            cut.map(|cut| format!("<td>{}</td>", number(cut.coefficients[at]))).unwrap_or_default(),
        )
    };
    let solution = state.solution();
    let total = number(solution.iter().map(|(column, value)| value * column.cost).sum());
    let rows: String = solution.iter().enumerate().map(row).collect();
    let titles = [r#"<span class="unseen">Colour</span>"#, "Column", "Cost", "Value", "In the cut"];
    let foot = format!(r#"<tr class="best"><td></td><th scope="row">Total</th><td>{total}</td></tr>"#);
    match solution.is_empty() {
        true => marks::empty("There are no columns in this solution."),
        false => marks::table("The columns in use", &titles[..4 + usize::from(cut.is_some())], &(rows + &foot)),
    }
}
