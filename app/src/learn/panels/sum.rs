//! A column's reduced cost, term by term.

use solver_core::pictures::svg::escaped;
use solver_core::teaching::Case;
use solver_core::teaching::Column;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{DUALS, Feature, LABELS, LessonState, NOISE, legs};
use crate::learn::names::VEHICLES;

fn term(attributes: &str, value: f64, caption: &str) -> String {
    let value = if value < -NOISE { format!("({})", number(value)) } else { number(value) };
    format!(r#"<span class="summand" {attributes}><b>{value}</b><small>{}</small></span>"#, escaped(caption))
}

fn line(name: &str, terms: &[String], total: Option<f64>) -> String {
    let total = total.map_or("?".to_owned(), number);
    format!(r#"<div class="line"><span>{name}</span><div>{}<i>=</i><b>{total}</b></div></div>"#, terms.join("<i>+</i>"))
}

fn cost_terms(state: &LessonState, column: &Column) -> Vec<String> {
    let costs: Option<Vec<f64>> = legs(&column.path).map(|arc| state.arc_cost(arc)).collect();
    let Some(costs) = costs.filter(|_| !matches!(state.study.case, Case::Rolls(_)) && !state.frame().in_phase_one)
    else {
        return vec![term("", state.counted(column.cost), &format!("one {}", state.nouns()[1]))];
    };
    let name = |(tail, head)| format!("{}→{}", state.name(tail), state.name(head));
    let mut terms: Vec<String> =
        legs(&column.path).zip(&costs).map(|(arc, &cost)| term(&marks::arc(arc), cost, &name(arc))).collect();
    let shortfall = column.cost - costs.iter().sum::<f64>();
    terms.extend(
        (shortfall > NOISE).then(|| term("", shortfall, column.vehicle.map_or("paid minimum", |it| VEHICLES[it]))),
    );
    terms
}

fn written_out(state: &LessonState, column: &Column) -> String {
    let (duals, cost) = (&state.frame().duals, state.counted(column.cost));
    let mut prizes: Vec<String> =
        column.path.iter().map(|&node| term(&marks::item(node), duals[node], &state.name(node))).collect();
    prizes.extend((duals[0].abs() > NOISE).then(|| term(&marks::item(0), duals[0], "fleet")));
    prizes.extend(column.vehicle.map(|it| term("", state.vehicle_dual(column.vehicle), VEHICLES[it])));
    let (reduced, is_told) = (state.reduced_cost(column), !state.has(Feature::HiddenTotal));
    let (class, words) = if reduced < -NOISE { ("negative", "worth adding") } else { ("", "not worth adding") };
    let result = match is_told {
        true => format!(
            r#"<span>{} − {}</span><i>=</i><b class="{class}">{}</b><small>{words}</small>"#,
            number(cost),
            number(cost - reduced),
            number(reduced)
        ),
        false => "<b>?</b>".to_owned(),
    };
    line("Cost", &cost_terms(state, column), is_told.then_some(cost))
        + &line("Duals", &prizes, is_told.then_some(cost - reduced))
        + &format!(r#"<div class="line result"><span>Reduced</span><div>{result}</div></div>"#)
}

fn builder(state: &LessonState) -> String {
    let is_on = |item: usize| (!matches!(state.study.case, Case::Rolls(_))).then(|| state.recipe.path.contains(&item));
    let button =
        |item: usize| marks::button(&format!("add {item}"), is_on(item), &marks::item(item), &state.name(item));
    let (items, clear) =
        ((1..=state.items()).map(button).collect::<String>(), marks::button("clear", None, "", "Clear"));
    format!(r#"<div class="tabs" role="group" aria-label="Your column"><span>Add</span>{items}{clear}</div>"#)
}

pub fn draw(state: &LessonState) -> String {
    let (noun, column_check) = (state.nouns()[1], state.study.column_check.as_ref());
    let own = state.own_column();
    let chosen = state.selection.column.map(|column| &state.columns()[column]);
    let body = match own.as_ref().or(chosen).or(state.best()) {
        _ if !state.has_reached(DUALS) => marks::not_before(DUALS),
        None if state.has(Feature::Path) => marks::empty(&format!("Your {noun} is empty.")),
        None if state.has_reached(LABELS) => marks::empty("Pricing found no column."),
        None => marks::empty("Click a column’s number in the restricted master, or step on to line 4."),
        Some(column) => {
            let faults = column_check.iter().flat_map(|column_check| &column_check.faults);
            let faults: String =
                faults.map(|fault| format!(r#"<p class="fault">Not legal: {}.</p>"#, escaped(fault))).collect();
            let (mark, name) = (marks::column(state, &column.path), escaped(&state.column_name(column)).into_owned());
            let rest = if faults.is_empty() { written_out(state, column) } else { faults };
            format!(
                r#"<div class="sheet sum" tabindex="0" role="group" aria-label="The terms"><p {mark}>The {noun} <b>{name}</b></p>{rest}</div>"#
            )
        }
    };
    if state.has(Feature::Path) { builder(state) + &body } else { body }
}
