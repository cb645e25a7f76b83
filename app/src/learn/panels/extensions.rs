//! Labeling one extension at a time, by the solver or by the student.

use solver_core::pictures::Size;
use solver_core::pictures::svg::{Svg, escaped};
use solver_core::teaching::{Case, Label};

use super::labels::cells;
use super::marks;
use super::network::{bow, node, ring};
use super::town::window_and_load;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState, legs};

const BEND: f64 = 0.1;
/// How far along its arc a cost stands. In the middle, those of crossing arcs would meet.
const ALONG: f64 = 0.3;

/// The path of the newest or the taken label, and whether it has gone back to the depot.
fn path_on_show(state: &LessonState) -> (&[usize], bool) {
    let label = if state.has(Feature::Labeling) {
        state.hand_label(state.hand.taken)
    } else {
        state.labels().get(state.selection.point)
    };
    label.map(|label| (&label.path[..], false)).or(state.best().map(|best| (&best.path[..], true))).unwrap_or_default()
}

pub fn network(state: &LessonState, size: Size) -> String {
    let (mut svg, mut costs, points) = (Svg::default(), Svg::default(), ring(state, size, 21.0));
    let (path, is_closed) = path_on_show(state);
    let driven: Vec<(usize, usize)> = legs(path).take(path.len() + usize::from(is_closed)).collect();
    for &(tail, head, cost) in &state.study.arcs {
        let is_next = state.has(Feature::Labeling) && tail == path.last().copied().unwrap_or(0);
        let class = match driven.iter().position(|&leg| leg == (tail, head)) {
            Some(at) if at + 1 == driven.len() && !state.has(Feature::Labeling) => "found newest",
            Some(_) => "found",
            None if is_next => "cheap",
            None => "dear",
        };
        let (from, to) = (points[tail], points[head]);
        let (line, tip) = bow(from, to, BEND, 8.0);
        svg.add(format_args!(
            r#"<g class="arc {class}" {}><path class="line" pathLength="1" d="{line}"/><path class="tip" d="{tip}"/></g>"#,
            marks::arc((tail, head))
        ));
        let (dx, dy, out) = (to.0 - from.0, to.1 - from.1, 2.0 * ALONG * (1.0 - ALONG) * BEND);
        let place = (from.0 + ALONG * dx - out * dy, from.1 + ALONG * dy + out * dx);
        costs.text(
            if class == "dear" { "note middle" } else { "amount middle" },
            place,
            &number(cost - state.prices()[head]),
        );
    }
    svg.0 += &costs.0;
    if let Case::Routes(town) = &state.study.case {
        for (stop, &(x, y)) in town.stops.iter().zip(&points).skip(1) {
            let beyond = if y < size.1 / 2.0 { y - 21.0 } else { y + 21.0 };
            svg.text("note middle", (x.min(size.0 - 46.0), beyond), &window_and_load(town, stop));
        }
    }
    points.into_iter().enumerate().for_each(|(at, point)| node(&mut svg, state, at, point, (12.0, "")));
    marks::picture(svg, size, "The pricing network, with each arc’s reduced cost")
}

fn table(state: &LessonState, remark: &str, rows: &str) -> String {
    let resources = state.study.resources.iter().map(|resource| resource.name.as_str());
    let titles: Vec<&str> =
        ["No.", "Path", "Cost"].into_iter().chain(resources).chain([r#"<span class="unseen">Fate</span>"#]).collect();
    format!(
        r#"<p class="remark" role="status">{}</p>{}"#,
        escaped(remark),
        marks::table("The labels so far", &titles, rows)
    )
}

fn narrate(state: &LessonState) -> String {
    let Some(newest) = state.labels().get(state.selection.point) else {
        let best = state
            .best()
            .map(|best| format!("{}, at {}", state.path_name(&best.path), number(state.reduced_cost(best))));
        return format!(
            "Each label that was kept also goes back to the depot. The best route is {}.",
            best.unwrap_or("none".to_owned())
        );
    };
    let (from, before) = state
        .parent_of(newest)
        .map_or(("The empty path".to_owned(), 0.0), |it| (format!("Label {}", it.number), it.cost));
    let beaten =
        state.labels().iter().find(|label| label.dropped_for == Some(newest.number) && label.number < newest.number);
    let fate = match (newest.dropped_for.filter(|&better| better < newest.number), beaten) {
        (Some(better), _) => format!(" Label {better} dominates it."),
        (_, Some(worse)) => format!(" It dominates label {}.", worse.number),
        _ => String::new(),
    };
    let to = state.name(newest.path.last().copied().unwrap_or(0));
    format!(
        "{from} goes on to {to}: {} + ({}) = {}.{fate}",
        number(before),
        number(newest.cost - before),
        number(newest.cost)
    )
}

fn by_solver(state: &LessonState) -> String {
    let made = &state.labels()[..state.selection.point.saturating_add(1).min(state.labels().len())];
    let newest = made.last().map_or(0, |label| label.number);
    let row = |label: &Label| {
        let better = label.dropped_for.filter(|&better| better <= newest);
        let class = if better.is_some() {
            "dropped"
        } else if label.path == path_on_show(state).0 {
            "best"
        } else {
            ""
        };
        format!(
            r#"<tr class="{class}" {}><td>{}</td>{}<td class="fate">{}</td></tr>"#,
            marks::mark(&format!("l{}", label.number), &marks::along(&label.path, false)),
            label.number,
            cells(state, label),
            better.map(|better| format!("dominated by {better}")).unwrap_or_default(),
        )
    };
    table(state, &narrate(state), &made.iter().map(row).collect::<String>())
}

fn by_student(state: &LessonState) -> String {
    let hand = &state.hand;
    let row = |at: usize| {
        let (label, is_discarded) = (state.hand_label(at)?, hand.discarded.contains(&at));
        let take = format!(r#"aria-label="Take label {at}" {}"#, if is_discarded { "disabled" } else { "" });
        let discard =
            marks::button(&format!("discard {at}"), None, &format!(r#"aria-label="Discard label {at}""#), "Discard");
        Some(format!(
            r#"<tr class="{}" {}><td>{}</td>{}<td class="fate">{}</td></tr>"#,
            if is_discarded { "dropped" } else { "" },
            marks::mark(&format!("l{at}"), &marks::along(&label.path, false)),
            marks::button(&format!("take {at}"), Some(at == hand.taken), &take, &at.to_string()),
            cells(state, label),
            if is_discarded {
                "discarded"
            } else if at > 0 {
                &discard
            } else {
                ""
            },
        ))
    };
    let head = |node: usize| marks::button(&format!("extend {node}"), None, &marks::item(node), &state.name(node));
    format!(
        r#"<div class="tabs" role="group" aria-label="Extend"><span>Extend {} to</span>{}{}</div>{}"#,
        hand.taken,
        (1..=state.items()).chain([0]).map(head).collect::<String>(),
        marks::button("restart", None, "", "Clear"),
        table(state, &hand.remark, &(0..hand.made.len()).filter_map(row).collect::<String>()),
    )
}

pub fn labels(state: &LessonState) -> String {
    if state.has(Feature::Labeling) { by_student(state) } else { by_solver(state) }
}
