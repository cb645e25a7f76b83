//! The map: duals as prizes, and the solution as routes as wide as their values.

use solver_core::internal::{Case, Town};

use super::marks;
use super::network::{bow, node};
use crate::course::board::{Board, DUALS, Feature, NOISE, Solution, legs};
use crate::figures::number;
use crate::pictures::Size;
use crate::pictures::projection::{Point, Projection};
use crate::pictures::svg::{Svg, escaped};

const MARGIN: f64 = 38.0;
/// A map that is less high than this has smaller marks.
const ROOMY: f64 = 280.0;
/// With more customers than this, only their prizes are written out.
const MOST_DESCRIBED: usize = 6;

fn roominess(size: Size) -> f64 {
    (size.1 / ROOMY).min(1.0)
}

pub fn projection(board: &Board, size: Size) -> Projection {
    Projection::fit(&board.anchor, size, MARGIN * roominess(size))
}

pub fn shows_prizes(board: &Board) -> bool {
    board.has_reached(DUALS) && board.branch().is_none() && board.gaze.solution != Solution::Plan
}

/// The student's own column, or else the one that pricing has found.
pub fn candidate(board: &Board) -> Option<&[usize]> {
    let own = Some(&board.recipe.path[..]).filter(|path| !path.is_empty());
    own.or(board.entering().map(|column| &column.path[..]))
}

pub fn keys(board: &Board) -> Vec<(&'static str, &'static str)> {
    let is_own = !board.recipe.path.is_empty();
    let keys = [
        (("prize", "Dual"), shows_prizes(board) && !matches!(board.study.case, Case::Rolls(_))),
        (("weighted", "In use"), matches!(board.study.case, Case::Routes(_))),
        (("entering", if is_own { "Chosen" } else { "New" }), candidate(board).is_some()),
    ];
    keys.into_iter().filter_map(|(key, is_shown)| is_shown.then_some(key)).collect()
}

/// Routes that share a road bow by different amounts, so that each can be seen.
fn route(
    svg: &mut Svg,
    board: &Board,
    points: &[Point],
    path: &[usize],
    (class, width, bend): (&str, f64, f64),
) -> String {
    let bows: Vec<_> = legs(path).map(|(tail, head)| bow(points[tail], points[head], bend, 4.0 + width)).collect();
    let (line, tips): (String, String) = bows.into_iter().unzip();
    svg.add(format_args!(r#"<g class="{class}" {}>"#, marks::column(board, path)));
    svg.add(format_args!(r#"<path class="line" stroke-width="{width:.1}" d="{line}"/><path class="tip" d="{tips}"/>"#));
    escaped(&board.path_name(path)).into_owned()
}

pub fn draw(board: &Board, town: &Town, size: Size) -> String {
    let (mut svg, inside) = (Svg::default(), |(x, y): Point| (x.clamp(0.0, size.0), y.clamp(0.0, size.1)));
    let points: Vec<Point> = projection(board, size).places(&town.stops).into_iter().map(inside).collect();
    let duals = &board.frame().duals;
    let richest = board.study.frames[0].duals.iter().chain(duals).fold(NOISE, |most, dual| dual.abs().max(most));
    for item in (1..points.len()).filter(|_| shows_prizes(board)) {
        let ((x, y), radius) =
            (points[item], 10.0 + 15.0 * roominess(size).powi(2) * (duals[item].abs() / richest).sqrt());
        let class = if duals[item] < -NOISE { "prize fine" } else { "prize" };
        svg.add(format_args!(
            r#"<circle class="{class}" {} cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#,
            marks::item(item)
        ));
    }
    let is_backdrop = board.has(Feature::Path) || !board.recipe.path.is_empty();
    for (at, (column, value)) in board.solution().into_iter().enumerate() {
        let class =
            format!("route {} {}", marks::colour(board, &column.path), if is_backdrop { "backdrop" } else { "" });
        let name = route(&mut svg, board, &points, &column.path, (&class, 4.5 * value, 0.05 + 0.045 * (at % 4) as f64));
        svg.add(format_args!("<title>{name}, used {} times</title></g>", number(value)));
    }
    if let Some(path) = candidate(board) {
        let name = route(&mut svg, board, &points, path, ("route candidate", 2.0, -0.05));
        svg.add(format_args!("<title>{name}</title></g>"));
    }
    for (at, (stop, &(x, y))) in town.stops.iter().zip(&points).enumerate() {
        let grip =
            if board.has(Feature::Drag) && town.is_movable() { format!(r#"data-drag="{at}""#) } else { String::new() };
        node(&mut svg, board, at, (x, y), (10.0, &grip));
        if at > 0 && shows_prizes(board) {
            svg.text("amount middle", (x, y - 20.0), &number(duals[at]));
        }
        if at > 0 && board.items() <= MOST_DESCRIBED && size.1 >= ROOMY {
            let closes = if stop.closes.is_finite() { town.notation.moment(stop.closes) } else { String::new() };
            let text = format!("{}–{closes}, load {}", town.notation.moment(stop.opens), number(stop.demand));
            svg.text("note middle", (x.max(46.0).min(size.0 - 46.0), y + 22.0), &text);
        }
    }
    marks::picture(svg, size, "Map of the customers and routes")
}
