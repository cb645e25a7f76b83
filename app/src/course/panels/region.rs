//! The dual region of two widths, as each column cuts it.

use solver_core::internal::Column;

use super::marks;
use super::plane::Plane;
use crate::course::board::{Board, DUALS};
use crate::course::region::{optimal_corners, pieces, region};
use crate::figures::number;
use crate::pictures::Size;
use crate::pictures::projection::Point;

const EXTENT: f64 = 1.08;

/// Where a pattern is worth exactly one roll.
fn boundary(column: &Column) -> [Point; 2] {
    match pieces(column) {
        (0.0, b) => [(0.0, 1.0 / b), (EXTENT, 1.0 / b)],
        (a, 0.0) => [(1.0 / a, 0.0), (1.0 / a, EXTENT)],
        (a, b) => [(1.0 / a, 0.0), (0.0, 1.0 / b)],
    }
}

pub fn draw(board: &Board, size: Size) -> String {
    let Some(optimal) = optimal_corners(board) else {
        return marks::empty("The dual region can be drawn for two widths.");
    };
    let plane = Plane { across: (0.0, EXTENT), up: (0.0, EXTENT), left: 58.0, size };
    let mut svg = plane.axes(&format!("price of width {}", board.name(1)), (0.1, 0.1), number);
    svg.add(format_args!(r#"<g transform="translate(14 {:.0}) rotate(-90)">"#, size.1 / 2.0 - 12.0));
    svg.text("tick middle", (0.0, 0.0), &format!("price of width {}", board.name(2)));
    svg.close();
    let columns = || board.columns().iter().chain(board.entering());
    svg.add(format_args!(r#"<path class="cut-off" d="{}z"/>"#, plane.path(region(board.columns()))));
    svg.add(format_args!(r#"<path class="region" d="{}z"/>"#, plane.path(region(columns()))));
    for (place, column) in columns().enumerate() {
        let class =
            if place < board.columns().len() { marks::colour(board, &column.path) } else { "candidate".to_owned() };
        let (line, name) = (plane.path(boundary(column)), board.path_name(&column.path));
        svg.add(format_args!(
            r#"<g class="route {class}" {}><title>Column {}: {name}</title><path class="line" d="{line}"/><path class="reach" d="{line}"/></g>"#,
            marks::column(board, &column.path),
            place + 1,
        ));
    }
    if board.has_reached(DUALS) {
        let duals = (board.frame().duals[1], board.frame().duals[2]);
        let (place, text) = (plane.place(duals), format!("{}, {}", number(duals.0), number(duals.1)));
        svg.add(format_args!(r#"<path class="optimal" d="{}"/>"#, plane.path(optimal)));
        plane.dot(&mut svg, &format!(r#"class="point dual" {}"#, marks::mark("duals", "i1 i2")), duals, (5.5, &text));
        let (class, shift) = if duals.0 > 0.7 { ("amount end", -10.0) } else { ("amount", 10.0) };
        svg.text(class, (place.0 + shift, place.1 - 11.0), &text);
    }
    marks::picture(svg, size, "The prices that the master’s columns allow")
}
