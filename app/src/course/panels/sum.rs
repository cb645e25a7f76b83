//! A column's reduced cost, term by term.

use solver_core::internal::{Case, Column};

use super::marks;
use crate::course::board::{Board, DUALS, Feature, LABELS, NOISE, legs};
use crate::figures::number;
use crate::pictures::svg::escaped;

fn term(attributes: &str, value: f64, caption: &str) -> String {
    let value = if value < -NOISE { format!("({})", number(value)) } else { number(value) };
    format!(r#"<span class="summand" {attributes}><b>{value}</b><small>{}</small></span>"#, escaped(caption))
}

fn line(name: &str, terms: &[String], total: Option<f64>) -> String {
    let total = total.map_or("?".to_owned(), number);
    format!(r#"<div class="line"><span>{name}</span><div>{}<i>=</i><b>{total}</b></div></div>"#, terms.join("<i>+</i>"))
}

fn cost_terms(board: &Board, column: &Column) -> Vec<String> {
    let costs: Option<Vec<f64>> = legs(&column.path).map(|arc| board.arc_cost(arc)).collect();
    let Some(costs) = costs.filter(|_| !matches!(board.study.case, Case::Rolls(_)) && !board.frame().in_phase_one)
    else {
        return vec![term("", board.counted(column.cost), &format!("one {}", board.nouns()[1]))];
    };
    let name = |(tail, head)| format!("{}→{}", board.name(tail), board.name(head));
    let mut terms: Vec<String> =
        legs(&column.path).zip(&costs).map(|(arc, &cost)| term(&marks::arc(arc), cost, &name(arc))).collect();
    let shortfall = column.cost - costs.iter().sum::<f64>();
    terms.extend((shortfall > NOISE).then(|| term("", shortfall, "paid minimum")));
    terms
}

fn written_out(board: &Board, column: &Column) -> String {
    let (duals, cost) = (&board.frame().duals, board.counted(column.cost));
    let mut prizes: Vec<String> =
        column.path.iter().map(|&node| term(&marks::item(node), duals[node], &board.name(node))).collect();
    prizes.extend((duals[0].abs() > NOISE).then(|| term(&marks::item(0), duals[0], "fleet")));
    let (reduced, is_told) = (board.reduced_cost(&column.path, column.cost), !board.has(Feature::HiddenTotal));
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
    line("Cost", &cost_terms(board, column), is_told.then_some(cost))
        + &line("Duals", &prizes, is_told.then_some(cost - reduced))
        + &format!(r#"<div class="line result"><span>Reduced</span><div>{result}</div></div>"#)
}

fn builder(board: &Board) -> String {
    let is_on = |item: usize| (!matches!(board.study.case, Case::Rolls(_))).then(|| board.recipe.path.contains(&item));
    let button =
        |item: usize| marks::button(&format!("add {item}"), is_on(item), &marks::item(item), &board.name(item));
    let (items, clear) =
        ((1..=board.items()).map(button).collect::<String>(), marks::button("clear", None, "", "Clear"));
    format!(r#"<div class="tabs" role="group" aria-label="Your column"><span>Add</span>{items}{clear}</div>"#)
}

pub fn draw(board: &Board) -> String {
    let (noun, appraisal) = (board.nouns()[1], board.study.appraisal.as_ref());
    let own = appraisal.map(|appraisal| Column { path: board.recipe.path.clone(), cost: appraisal.cost });
    let chosen = board.gaze.column.map(|column| &board.columns()[column]);
    let body = match own.as_ref().or(chosen).or(board.best()) {
        _ if !board.has_reached(DUALS) => marks::not_before(DUALS),
        None if board.has(Feature::Path) => marks::empty(&format!("Your {noun} is empty.")),
        None if board.has_reached(LABELS) => marks::empty("Pricing found no column."),
        None => marks::empty("Click a column’s number in the master, or step on to line 4."),
        Some(column) => {
            let faults = appraisal.iter().flat_map(|appraisal| &appraisal.faults);
            let faults: String =
                faults.map(|fault| format!(r#"<p class="fault">Not legal: {}.</p>"#, escaped(fault))).collect();
            let (mark, name) =
                (marks::column(board, &column.path), escaped(&board.path_name(&column.path)).into_owned());
            let rest = if faults.is_empty() { written_out(board, column) } else { faults };
            format!(
                r#"<div class="sheet sum" tabindex="0" role="group" aria-label="The terms"><p {mark}>The {noun} <b>{name}</b></p>{rest}</div>"#
            )
        }
    };
    if board.has(Feature::Path) { builder(board) + &body } else { body }
}
