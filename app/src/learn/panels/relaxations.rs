//! The bounds of several models of one instance, side by side.

use solver_core::pictures::svg::escaped;
use solver_core::teaching::{Model, Relaxation};

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState, Solution};

fn name(model: &Model) -> String {
    match model {
        Model::Compact => "LP of the compact model".to_owned(),
        Model::NgRoutes(neighbourhoods) if neighbourhoods[0].len() == 1 => "No memory".to_owned(),
        Model::NgRoutes(neighbourhoods) => format!("ng-routes of size {}", neighbourhoods[0].len()),
        Model::Elementary => "LP over elementary routes".to_owned(),
        Model::CapacityCut => "With a capacity cut".to_owned(),
        Model::SubsetRowCut => "And a subset-row cut".to_owned(),
        Model::BestPlan => "Best plan".to_owned(),
    }
}

fn neighbourhoods(state: &LessonState) -> Option<String> {
    let Model::NgRoutes(all) = &state.relaxation()?.model else { return None };
    let own = |item: usize| {
        let members: Vec<String> = all[item].iter().map(|&member| state.name(member)).collect();
        format!(
            "<span {}>N<sub>{}</sub> = {{{}}}</span>",
            marks::item(item),
            escaped(&state.name(item)),
            escaped(&members.join(", "))
        )
    };
    (all[0].len() > 1)
        .then(|| format!(r#"<p class="neighbourhoods">{}</p>"#, (1..=state.items()).map(own).collect::<String>()))
}

/// While a question is open, those after the chosen one are kept back.
pub fn draw(state: &LessonState) -> String {
    let all = &state.study.relaxations;
    let chosen = if let Solution::Relaxation(place) = state.selection.solution { Some(place) } else { None };
    let (highest, is_asked) = (all.iter().map(|it| it.value).fold(1e-9, f64::max), state.has(Feature::HiddenTotal));
    let row = |(at, relaxation): (usize, &Relaxation)| {
        let is_told = !is_asked || Some(at) <= chosen;
        let (value, share) =
            if is_told { (number(relaxation.value), relaxation.value / highest) } else { ("?".to_owned(), 0.0) };
        let labels = relaxation.labels.filter(|_| is_told).map(|labels| format!("{labels} labels")).unwrap_or_default();
        let state = if is_asked { "disabled" } else { "" };
        format!(
            r#"<li>{}{}<b>{value}</b><small>{labels}</small></li>"#,
            marks::button(&format!("relaxation {at}"), Some(chosen == Some(at)), state, &name(&relaxation.model)),
            marks::bar(share),
        )
    };
    match all.is_empty() {
        true => marks::empty("The LP must be solved before models can be compared."),
        false => format!(
            r#"<ul class="bars">{}</ul>{}"#,
            all.iter().enumerate().map(row).collect::<String>(),
            neighbourhoods(state).unwrap_or_default()
        ),
    }
}
