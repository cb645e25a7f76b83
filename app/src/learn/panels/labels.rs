//! The labels at one node, and which dominates which.

use solver_core::figures::counted;
use solver_core::pictures::svg::escaped;
use solver_core::teaching::{Label, Resource};

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LABELS, LessonState};

/// The cells of a label's path, cost and resources.
pub fn cells(state: &LessonState, label: &Label) -> String {
    let reading = |(resource, &value): (&Resource, &f64)| {
        format!("<td>{}</td>", if resource.is_moment { state.anchor.notation.moment(value) } else { number(value) })
    };
    format!(
        r#"<th scope="row">{}</th><td>{}</td>{}"#,
        escaped(&if label.path.is_empty() { state.name(0) } else { state.path_name(&label.path) }),
        number(label.cost),
        state.study.resources.iter().zip(&label.readings).map(reading).collect::<String>(),
    )
}

fn row(state: &LessonState, label: &Label) -> String {
    let is_on_best = state.best().is_some_and(|best| best.path.starts_with(&label.path));
    let (class, fate, rival) = match label.dropped_for {
        _ if state.has(Feature::HiddenFates) => ("", "?".to_owned(), String::new()),
        Some(better) => ("dropped", format!("<span>dominated </span>by {better}"), format!("l{better} ")),
        None if is_on_best => ("best", "on the best path".to_owned(), String::new()),
        None => ("", "kept".to_owned(), String::new()),
    };
    format!(
        r#"<tr class="{class}" {}><td>{}</td>{}<td class="fate">{fate}</td></tr>"#,
        marks::mark(&format!("l{}", label.number), &(rival + &marks::along(&label.path, false))),
        label.number,
        cells(state, label),
    )
}

pub fn draw(state: &LessonState) -> String {
    let Some(pricing) = state.pricing(LABELS) else { return marks::not_before(LABELS) };
    if pricing.labels.is_empty() {
        return marks::empty("There are too many labels to list, so the solver’s fast labeling did this step.");
    }
    let node = state.selection.node.or(pricing.best.as_ref().and_then(|best| best.path.last().copied())).unwrap_or(1);
    let tab =
        |item: usize| marks::button(&format!("node {item}"), Some(item == node), &marks::item(item), &state.name(item));
    let here: Vec<&Label> = pricing.labels.iter().filter(|label| label.path.last() == Some(&node)).collect();
    let unlisted = match pricing.tally[node].0 - here.len() {
        0 => String::new(),
        more => marks::empty(&format!("and {} more", counted(more, "label", "labels"))),
    };
    format!(
        r#"<div class="tabs" role="group" aria-label="Node"><span>At</span>{}</div>
<div class="sheet" tabindex="0" role="group" aria-label="Labels at the node"><table class="labels">
<thead><tr><th>No.</th><th>Path</th><th>Cost</th>{}<th class="fate">Fate</th></tr></thead><tbody>{}</tbody></table>{unlisted}</div>"#,
        (1..=state.items()).map(tab).collect::<String>(),
        state.study.resources.iter().map(|resource| format!("<th>{}</th>", resource.name)).collect::<String>(),
        here.iter().map(|label| row(state, label)).collect::<String>(),
    )
}
