//! The pricing network, with the arcs that a pruning kept and dropped.

use std::f64::consts::TAU;

use solver_core::pictures::Size;
use solver_core::pictures::projection::{Point, Projection};
use solver_core::pictures::svg::{Svg, escaped};
use solver_core::teaching::Case;

use super::marks;
use crate::learn::figures::number;
use crate::learn::lesson_state::{Feature, LessonState, NETWORK, NOISE, legs, outline_of};

/// Past this many, arcs lie so close that a wide margin for the pointer only costs time.
const MOST_PADDED_ARCS: usize = 200;

/// A curve that bows out by `bend` of its length, and an arrowhead of `tip` pixels on it.
pub fn bow(from: Point, to: Point, bend: f64, tip: f64) -> (String, String) {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let pull = ((from.0 + to.0) / 2.0 - bend * dy, (from.1 + to.1) / 2.0 + bend * dx);
    let line = format!("M{:.1} {:.1}Q{:.1} {:.1} {:.1} {:.1}", from.0, from.1, pull.0, pull.1, to.0, to.1);
    let (x, y) = ((from.0 + to.0) / 4.0 + pull.0 / 2.0, (from.1 + to.1) / 4.0 + pull.1 / 2.0);
    let (u, v) = (0.6 * tip * dx / dx.hypot(dy).max(1.0), 0.6 * tip * dy / dx.hypot(dy).max(1.0));
    let corners = [(x + u, y + v), (x - u - 0.7 * v, y - v + 0.7 * u), (x - u + 0.7 * v, y - v - 0.7 * u)];
    (line, format!("M{}z", corners.map(|(x, y)| format!("{x:.1} {y:.1}")).join(" ")))
}

pub fn node(svg: &mut Svg, state: &LessonState, at: usize, (x, y): Point, (radius, attributes): (f64, &str)) {
    if at == 0 {
        let (side, name) = (1.5 * radius, state.name(0));
        svg.add(format_args!(r#"<g class="base" {} {attributes}><title>{name}</title>"#, marks::item(0)));
        svg.bar("", (x - side / 2.0, x + side / 2.0), y, side);
    } else {
        let class = if state.selection.node == Some(at) { "node chosen" } else { "node" };
        let name = escaped(&state.full_name(at)).into_owned();
        svg.add(format_args!(
            r#"<g class="{class}" {} {attributes}><title>{name}</title>"#,
            marks::item_button(state, at)
        ));
        svg.add(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#));
        svg.text("middle", (x, y), &state.name(at));
    }
    svg.close();
}

/// Customers lie as on the map; widths and trips go round a ring.
fn layout(state: &LessonState, size: Size, margin: f64) -> Vec<Point> {
    if let Case::Routes(_) = &state.study.case {
        let outline = outline_of(&state.study.case);
        return Projection::fit(&outline, size, margin).places(&outline);
    }
    ring(state, size, margin)
}

pub fn ring(state: &LessonState, size: Size, margin: f64) -> Vec<Point> {
    let (up, nodes) = ((size.1 / 2.0 - 1.6 * margin).max(1.0), state.items() + 1);
    let across = (size.0 / 2.0 - 1.6 * margin).min(1.8 * up);
    let angles = (0..nodes).map(|node| TAU * node as f64 / nodes as f64);
    angles.map(|angle| (size.0 / 2.0 - across * angle.cos(), size.1 / 2.0 - up * angle.sin())).collect()
}

/// The network with `kept` of its arcs, and `best` as the path that was found in it.
pub fn sketch(state: &LessonState, kept: Option<&[bool]>, best: &[usize], (size, radius): (Size, f64)) -> Svg {
    let (mut svg, points, prices) = (Svg::default(), layout(state, size, 2.0 * radius), state.prices());
    let mut arcs: Vec<_> = (state.study.arcs.iter().enumerate())
        .map(|(at, &(tail, head, cost))| {
            let reduced = state.counted(cost) - prices[head];
            let layer = match () {
                () if !best.is_empty() && legs(best).any(|leg| leg == (tail, head)) => 3,
                () if kept.is_some_and(|kept| !kept[at]) => 0,
                () => 1 + usize::from(reduced < -NOISE),
            };
            (layer, (tail, head), reduced)
        })
        .collect();
    arcs.sort_by_key(|arc| arc.0);
    let is_padded = arcs.len() <= MOST_PADDED_ARCS;
    for (layer, (tail, head), reduced) in arcs {
        let (x, y) = points[tail];
        let (line, tip) = match tail == head {
            true => (format!("M{x:.1} {y:.1}c20 -30 40 16 0 0"), String::new()),
            false => bow(points[tail], points[head], 0.12, if layer == 3 { 0.8 } else { 0.55 } * radius),
        };
        let (class, name) =
            (["dropped", "dear", "cheap", "found"][layer], format!("{}→{}", state.name(tail), state.name(head)));
        let reach = if is_padded { format!(r#"<path class="reach" d="{line}"/>"#) } else { String::new() };
        svg.add(format_args!(
            r#"<g class="arc {class}" {}><title>{}: {}</title><path class="line" d="{line}"/><path class="tip" d="{tip}"/>{reach}</g>"#,
            marks::arc((tail, head)),
            escaped(&name),
            if state.has(Feature::HiddenTotal) { "?".to_owned() } else { number(reduced) },
        ));
    }
    points.into_iter().enumerate().for_each(|(at, point)| node(&mut svg, state, at, point, (radius, "")));
    svg
}

pub fn keys(state: &LessonState) -> Vec<(&'static str, &'static str)> {
    let is_pruned = state.pricing(NETWORK).is_some_and(|pricing| pricing.kept.is_some());
    let keys = [
        (("cheap", "Negative"), true),
        (("dear", "Positive"), true),
        (("dropped", "Dropped"), is_pruned),
        (("found", "Best"), state.best().is_some()),
    ];
    keys.into_iter().filter_map(|(key, is_shown)| (is_shown && state.has_reached(NETWORK)).then_some(key)).collect()
}

pub fn draw(state: &LessonState, size: Size) -> String {
    if !state.has_reached(NETWORK) {
        return marks::not_before(NETWORK);
    }
    let kept = state.pricing(NETWORK).and_then(|pricing| Some(&pricing.kept.as_ref()?.1[..]));
    let best = state.best().map_or(&[][..], |best| &best.path);
    marks::picture(sketch(state, kept, best, (size, 10.0)), size, "The pricing network")
}
