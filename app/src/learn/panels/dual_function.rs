//! The Lagrangian bound along the line from the stability centre to the restricted master's duals.

use solver_core::pictures::Size;

use super::marks;
use super::plane::Plane;
use crate::learn::figures::number;
use crate::learn::lesson_state::LessonState;

pub fn draw(state: &LessonState, size: Size) -> String {
    let (bounds, Some(lp_value)) = (&state.frame().dual_function, state.study.lp_value) else { return String::new() };
    let Some(lowest) = bounds.iter().copied().reduce(f64::min) else {
        return marks::empty("This iteration has no dual function.");
    };
    let margin = (0.1 * (lp_value - lowest)).max(1.0);
    let plane = Plane { across: (0.0, 1.0), up: (lowest - margin, lp_value + margin), left: 52.0, size };
    let mut svg = plane.axes("from the best duals so far (0) to the newest (1)", (0.1, 0.0), number);
    let points = bounds.iter().enumerate().map(|(at, &bound)| (at as f64 / (bounds.len() - 1) as f64, bound));
    svg.add(format_args!(r#"<path class="curve master" d="{}"/>"#, plane.path([(0.0, lp_value), (1.0, lp_value)])));
    let (right, top) = plane.place((1.0, lp_value));
    svg.text("note end", (right, top - 10.0), &format!("LP value {}", number(lp_value)));
    svg.add(format_args!(r#"<path class="curve bound" d="{}"/>"#, plane.path(points.clone())));
    for (at, point) in points.enumerate() {
        let (is_chosen, name) = (at == state.selection.point, format!("At {}: {}", number(point.0), number(point.1)));
        let attributes = format!(r#"class="point bound" {}"#, marks::shape_button(&format!("point {at}"), &name));
        plane.dot(&mut svg, &attributes, point, (if is_chosen { 7.0 } else { 4.5 }, &name));
        if is_chosen {
            svg.text("amount middle", (plane.place(point).0, plane.place(point).1 + 18.0), &number(point.1));
        }
    }
    marks::picture(svg, size, "The Lagrangian bound between two dual vectors")
}
