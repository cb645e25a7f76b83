//! The fast engine's agent: what it has picked, and what it thought of each tactic.

use solver_core::teaching::Choice;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState};

pub fn history(state: &LessonState) -> String {
    let now = state.selection.point;
    let row = |(at, choice): (usize, &Choice)| {
        format!(
            r#"<tr class="{}"><td>{}</td><th scope="row">{}</th><td>{}</td><td>{}</td><td>{}</td></tr>"#,
            if at == now { "best" } else { "" },
            at + 1,
            choice.open[choice.picked].0,
            choice.columns,
            number(choice.work),
            number(choice.value),
        )
    };
    let rows: String = state.study.choices.iter().enumerate().take(now.saturating_add(1)).map(row).collect();
    marks::table("The choices", &["No.", "Tactic", "Columns", "Work", "Value"], &rows)
}

pub fn q_values(state: &LessonState) -> String {
    let Some(choice) = state.study.choices.get(state.selection.point) else {
        return marks::empty("There is no such choice.");
    };
    let row = |(at, (name, value)): (usize, &(String, f32))| {
        let class = if at == choice.picked && !state.has(Feature::HiddenFinds) { "best picked" } else { "" };
        format!(
            r#"<tr class="{class}"><td>{}</td><th scope="row">{name}</th><td>{}</td></tr>"#,
            at + 1,
            format!("{value:.3}").replace('-', "−")
        )
    };
    marks::table(
        "The Q-values",
        &["No.", "Tactic", "Q-value"],
        &choice.open.iter().enumerate().map(row).collect::<String>(),
    )
}
