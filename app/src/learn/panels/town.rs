//! The map: duals as prizes, and the solution as routes as wide as their values.

use solver_core::StopOutline;
use solver_core::pictures::Size;
use solver_core::pictures::projection::{Point, Projection};
use solver_core::pictures::svg::{Svg, escaped};
use solver_core::teaching::{Case, RoutingCase};

use super::marks;
use super::network::{bow, node};
use crate::learn::figures::number;
use crate::learn::lesson_state::{DUALS, Feature, LessonState, NOISE, Solution, legs};

const MARGIN: f64 = 38.0;
/// A map that is less high than this has smaller marks.
const ROOMY: f64 = 280.0;
/// With more customers than this, only their prizes are written out.
const MOST_DESCRIBED: usize = 6;

fn roominess(size: Size) -> f64 {
    (size.1 / ROOMY).min(1.0)
}

pub fn projection(state: &LessonState, size: Size) -> Projection {
    Projection::fit(
        &state.anchor,
        size,
        (MARGIN * roominess(size)).max(if state.has(Feature::Path) { 30.0 } else { 0.0 }),
    )
}

pub fn shows_prizes(state: &LessonState) -> bool {
    state.has_reached(DUALS) && state.selection.solution == Solution::Master
}

/// The student's own column, or else the one that pricing has found.
pub fn candidate(state: &LessonState) -> Option<&[usize]> {
    let own = Some(&state.recipe.path[..]).filter(|path| !path.is_empty());
    own.or(state.entering().map(|column| &column.path[..]))
}

pub fn keys(state: &LessonState) -> Vec<(&'static str, &'static str)> {
    let is_own = !state.recipe.path.is_empty();
    let keys = [
        (("prize", "Dual"), shows_prizes(state) && !matches!(state.study.case, Case::Rolls(_))),
        (("weighted", "In use"), matches!(state.study.case, Case::Routes(_))),
        (("member", "In the cut"), state.relaxation().is_some_and(|it| it.violated.is_some())),
        (("entering", if is_own { "Chosen" } else { "New" }), candidate(state).is_some()),
    ];
    keys.into_iter().filter_map(|(key, is_shown)| is_shown.then_some(key)).collect()
}

pub fn window_and_load(town: &RoutingCase, stop: &StopOutline) -> String {
    let closes = if stop.closes.is_finite() { town.notation.moment(stop.closes) } else { String::new() };
    format!("{}–{closes}, load {}", town.notation.moment(stop.opens), number(stop.demand))
}

/// Routes that share a road bow by different amounts, so that each can be seen.
fn route(
    svg: &mut Svg,
    state: &LessonState,
    points: &[Point],
    path: &[usize],
    (class, width, bend): (&str, f64, f64),
) -> String {
    let bows: Vec<_> = legs(path).map(|(tail, head)| bow(points[tail], points[head], bend, 4.0 + width)).collect();
    let (line, tips): (String, String) = bows.into_iter().unzip();
    svg.add(format_args!(r#"<g class="{class}" {}>"#, marks::column(state, path)));
    svg.add(format_args!(r#"<path class="line" stroke-width="{width:.1}" d="{line}"/><path class="tip" d="{tips}"/>"#));
    escaped(&state.path_name(path)).into_owned()
}

pub fn draw(state: &LessonState, town: &RoutingCase, size: Size) -> String {
    let (mut svg, inside) = (Svg::default(), |(x, y): Point| (x.clamp(0.0, size.0), y.clamp(0.0, size.1)));
    let projection = projection(state, size);
    let points: Vec<Point> = town.stops.iter().map(|stop| inside(projection.place((stop.x, stop.y)))).collect();
    let duals = &state.frame().duals;
    let richest = state.study.frames[0].duals.iter().chain(duals).fold(NOISE, |most, dual| dual.abs().max(most));
    for item in (1..points.len()).filter(|_| shows_prizes(state)) {
        let ((x, y), radius) =
            (points[item], 10.0 + 15.0 * roominess(size).powi(2) * (duals[item].abs() / richest).sqrt());
        let class = if duals[item] < -NOISE { "prize fine" } else { "prize" };
        svg.add(format_args!(
            r#"<circle class="{class}" {} cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#,
            marks::item(item)
        ));
    }
    for &member in state.relaxation().iter().flat_map(|it| &it.violated).flat_map(|cut| &cut.members) {
        svg.add(format_args!(
            r#"<circle class="member" cx="{:.1}" cy="{:.1}" r="17"/>"#,
            points[member].0, points[member].1
        ));
    }
    for &(tail, head, flow) in state.relaxation().iter().flat_map(|it| &it.flows) {
        let ((line, tip), width) = (bow(points[tail], points[head], 0.14, 4.0 + 4.5 * flow), (4.5 * flow).max(0.8));
        svg.add(format_args!(r#"<g class="route c0" {}><title>{}</title>"#, marks::arc((tail, head)), number(flow)));
        svg.add(format_args!(
            r#"<path class="line" stroke-width="{width:.1}" d="{line}"/><path class="tip" d="{tip}"/></g>"#
        ));
    }
    let is_backdrop = state.has(Feature::Path) || !state.recipe.path.is_empty();
    for (at, (column, value)) in state.solution().into_iter().enumerate() {
        let class =
            format!("route {} {}", marks::colour(state, &column.path), if is_backdrop { "backdrop" } else { "" });
        let name = route(&mut svg, state, &points, &column.path, (&class, 4.5 * value, 0.05 + 0.045 * (at % 4) as f64));
        svg.add(format_args!("<title>{name}, used {} times</title></g>", number(value)));
    }
    if let Some(path) = candidate(state) {
        let name = route(&mut svg, state, &points, path, ("route candidate", 2.0, -0.05));
        svg.add(format_args!("<title>{name}</title></g>"));
    }
    for (at, (stop, &(x, y))) in town.stops.iter().zip(&points).enumerate() {
        let grip =
            if state.has(Feature::Drag) && town.is_movable() { format!(r#"data-drag="{at}""#) } else { String::new() };
        node(&mut svg, state, at, (x, y), (10.0, &grip));
        if at > 0 && shows_prizes(state) {
            svg.text("amount middle", (x, y - 20.0), &number(duals[at]));
        }
        if at > 0 && state.items() <= MOST_DESCRIBED && (size.1 >= ROOMY || state.has(Feature::Path)) {
            svg.text("note middle", (x.max(46.0).min(size.0 - 46.0), y + 22.0), &window_and_load(town, stop));
        }
    }
    marks::picture(svg, size, "Map of the customers and routes")
}
