//! The timetable: trips with their prizes, and beneath them the duties in use.

use solver_core::figures::clock;
use solver_core::pictures::gantt::lanes;
use solver_core::pictures::svg::{Svg, escaped};
use solver_core::pictures::{Axis, Scene, Size};
use solver_core::teaching::Timetable;

use super::marks;
use super::town::{candidate, shows_prizes};
use crate::learn::figures::number;
use crate::learn::lesson_state::{LessonState, outline_of};

const TOP: f64 = 26.0;

pub fn draw(state: &LessonState, timetable: &Timetable, size: Size) -> String {
    let (trips, solution) = (&timetable.trips, state.solution());
    let axis = Axis::new(&Scene { outline: outline_of(&state.study.case).into(), ..Scene::default() }, size.0);
    let (mut svg, lanes) = (Svg(axis.labels()), lanes(trips));
    let lane_count = lanes.iter().max().map_or(0, |last| last + 1);
    let row = ((size.1 - TOP - 4.0) / (1.5 * lane_count as f64 + solution.len() as f64 + 2.0)).clamp(1.0, 26.0);
    for (node, (trip, lane)) in (1..).zip(trips.iter().zip(lanes)) {
        let (span, middle) = (axis.span(trip.start, trip.end), TOP + 1.5 * row * (lane as f64 + 0.5));
        let class = if shows_prizes(state) { "timed prized" } else { "timed" };
        let title = format!("{}: {} to {}", escaped(&trip.id), clock(trip.start), clock(trip.end));
        svg.add(format_args!(r#"<g class="{class}" {}><title>{title}</title>"#, marks::item_button(state, node)));
        svg.bar("", span, middle, 1.25 * row);
        svg.close();
        let has_room = shows_prizes(state) && span.1 - span.0 > 44.0;
        let prize = if has_room { format!(": {}", number(state.frame().duals[node].round())) } else { String::new() };
        svg.text("caption middle", ((span.0 + span.1) / 2.0, middle), &(state.name(node) + &prize));
    }
    let first = TOP + row * (1.5 * lane_count as f64 + 1.2);
    let used = solution.iter().map(|(column, value)| (&column.path[..], Some(*value)));
    for (at, (path, value)) in candidate(state).map(|path| (path, None)).into_iter().chain(used).enumerate() {
        let (middle, class) =
            (first + row * at as f64, value.map_or("candidate".to_owned(), |_| marks::colour(state, path)));
        let spans: Vec<_> = path.iter().map(|&node| axis.span(trips[node - 1].start, trips[node - 1].end)).collect();
        svg.add(format_args!(r#"<g class="duty {class}" {}>"#, marks::column(state, path)));
        svg.bar("travel", (spans[0].0, spans[spans.len() - 1].1), middle, 1.2);
        spans.iter().for_each(|&span| svg.bar("piece", span, middle, row * (0.15 + 0.55 * value.unwrap_or(1.0))));
        svg.text("tick end", (30.0, middle), &value.map_or(String::new(), |value| format!("×{}", number(value))));
        svg.close();
    }
    marks::picture(svg, size, "The trips, and the duties in use")
}
