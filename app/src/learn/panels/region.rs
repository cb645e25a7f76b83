//! The dual region of two widths, as each column cuts it.

use solver_core::pictures::Size;
use solver_core::pictures::projection::Point;
use solver_core::teaching::Column;

use super::marks;
use super::plane::Plane;
use crate::learn::figures::number;
use crate::learn::lesson_state::{DUALS, LessonState};
use crate::learn::region::{optimal_corners, pieces, region};

const EXTENT: f64 = 1.08;

/// Where a pattern is worth exactly one roll.
fn boundary(column: &Column) -> [Point; 2] {
    match pieces(column) {
        (0.0, b) => [(0.0, 1.0 / b), (EXTENT, 1.0 / b)],
        (a, 0.0) => [(1.0 / a, 0.0), (1.0 / a, EXTENT)],
        (a, b) => [(1.0 / a, 0.0), (0.0, 1.0 / b)],
    }
}

pub fn draw(state: &LessonState, size: Size) -> String {
    let Some(optimal) = optimal_corners(state) else {
        return marks::empty("The dual region can be drawn for two widths.");
    };
    let plane = Plane { across: (0.0, EXTENT), up: (0.0, EXTENT), left: 58.0, size };
    let mut svg = plane.axes(&format!("price of width {}", state.name(1)), (0.1, 0.1), number);
    svg.add(format_args!(r#"<g transform="translate(14 {:.0}) rotate(-90)">"#, size.1 / 2.0 - 12.0));
    svg.text("tick middle", (0.0, 0.0), &format!("price of width {}", state.name(2)));
    svg.close();
    let columns = || state.columns().iter().chain(state.entering());
    svg.add(format_args!(r#"<path class="cut-off" d="{}z"/>"#, plane.path(region(state.columns()))));
    svg.add(format_args!(r#"<path class="region" d="{}z"/>"#, plane.path(region(columns()))));
    for (place, column) in columns().enumerate() {
        let class =
            if place < state.columns().len() { marks::colour(state, &column.path) } else { "candidate".to_owned() };
        let (line, name) = (plane.path(boundary(column)), state.path_name(&column.path));
        svg.add(format_args!(
            r#"<g class="route {class}" {}><title>Column {}: {name}</title><path class="line" d="{line}"/><path class="reach" d="{line}"/></g>"#,
            marks::column(state, &column.path),
            place + 1,
        ));
    }
    if state.has_reached(DUALS) {
        let duals = (state.frame().duals[1], state.frame().duals[2]);
        let (place, text) = (plane.place(duals), format!("{}, {}", number(duals.0), number(duals.1)));
        svg.add(format_args!(r#"<path class="optimal" d="{}"/>"#, plane.path(optimal)));
        plane.dot(&mut svg, &format!(r#"class="point dual" {}"#, marks::mark("duals", "i1 i2")), duals, (5.5, &text));
        let (class, shift) = if duals.0 > 0.7 { ("amount end", -10.0) } else { ("amount", 10.0) };
        svg.text(class, (place.0 + shift, place.1 - 11.0), &text);
    }
    marks::picture(svg, size, "The prices that the master’s columns allow")
}
