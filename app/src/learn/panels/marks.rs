//! What links the panels. A mark `data-is` something, such as `i3` for item 3, `c5` for a column,
//! `a1-2` for an arc or `l7` for a label, and pointing at it lights all that its `data-lights` names.

use solver_core::pictures::Size;
use solver_core::pictures::svg::{COLOURS, Svg, escaped};

use crate::learn::lesson_state::{Feature, LessonState, legs};
use crate::learn::narration::ALGORITHM;

pub fn mark(own: &str, others: &str) -> String {
    format!(r#"data-is="{own}" data-lights="{own} {others}""#)
}

/// The items of a path and its arcs, with or without the way home.
pub fn along(path: &[usize], is_closed: bool) -> String {
    let arcs = legs(path).take(path.len() + usize::from(is_closed)).map(|(tail, head)| format!("a{tail}-{head} "));
    arcs.chain(path.iter().map(|item| format!("i{item} "))).collect()
}

pub fn item(node: usize) -> String {
    mark(&format!("i{node}"), "")
}

pub fn arc((tail, head): (usize, usize)) -> String {
    mark(&format!("a{tail}-{head}"), &format!("i{tail} i{head}"))
}

fn place_of(state: &LessonState, path: &[usize]) -> Option<usize> {
    state.study.columns.iter().position(|column| column.path == path)
}

pub fn column(state: &LessonState, path: &[usize]) -> String {
    let own = place_of(state, path).map_or_else(|| format!("p{path:?}").replace(' ', ""), |place| format!("c{place}"));
    mark(&own, &along(path, true))
}

/// A column keeps its colour for the whole run.
pub fn colour(state: &LessonState, path: &[usize]) -> String {
    format!(
        "c{}",
        place_of(state, path).unwrap_or_else(|| path.iter().fold(0, |sum, node| (3 * sum + node) % COLOURS)) % COLOURS
    )
}

/// What makes a shape a button.
pub fn shape_button(action: &str, name: &str) -> String {
    format!(r#"data-act="{action}" role="button" tabindex="0" aria-label="{}""#, escaped(name))
}

/// A click on an item adds it to the student's column, extends their label, or else shows its labels.
pub fn item_button(state: &LessonState, node: usize) -> String {
    let verbs = [(Feature::Path, "add"), (Feature::Labeling, "extend")];
    let verb = verbs.into_iter().find(|verb| state.has(verb.0)).map_or("node", |verb| verb.1);
    item(node)
        + " "
        + &shape_button(&format!("{verb} {node}"), &format!("{} {}", state.nouns()[0], state.full_name(node)))
}

pub fn button(action: &str, is_pressed: Option<bool>, attributes: &str, text: &str) -> String {
    let pressed = is_pressed.map(|is_pressed| format!(r#"aria-pressed="{is_pressed}""#)).unwrap_or_default();
    format!(r#"<button type="button" data-act="{action}" {pressed} {attributes}>{}</button>"#, escaped(text))
}

pub fn picture(svg: Svg, (width, height): Size, name: &str) -> String {
    format!(
        r#"<svg class="chalk" role="group" aria-label="{name}" viewBox="0 0 {width:.0} {height:.0}">{}</svg>"#,
        svg.0
    )
}

/// A table of figures, whose second column is the rows' names.
pub fn table(name: &str, titles: &[&str], rows: &str) -> String {
    let titles: String = titles.iter().map(|title| format!(r#"<th scope="col">{title}</th>"#)).collect();
    format!(
        r#"<div class="sheet" tabindex="0" role="group" aria-label="{name}"><table class="labels"><thead><tr>{titles}</tr></thead><tbody>{rows}</tbody></table></div>"#
    )
}

pub fn bar(share: f64) -> String {
    format!(r#"<svg aria-hidden="true"><rect width="{:.1}%" height="100%"/></svg>"#, 100.0 * share.clamp(0.0, 1.0))
}

pub fn empty(text: &str) -> String {
    format!(r#"<p class="empty">{text}</p>"#)
}

pub fn not_before(line: usize) -> String {
    empty(&format!("Step on to line {}: {}.", line + 1, ALGORITHM[line].to_lowercase()))
}
