//! Which pruning was picked in each iteration.

use solver_core::pictures::Size;
use solver_core::pictures::svg::Svg;
use solver_core::{Event, Iteration, Pruning};

/// The rows of the strip: the five prunings, and none.
pub const ROWS: [(Option<Pruning>, &str, &str); 6] = [
    (Some(Pruning::Be1), "BE1", "Cheap arcs"),
    (Some(Pruning::Be2), "BE2", "Best arcs overall"),
    (Some(Pruning::Be3), "BE3", "Best arcs of each node"),
    (Some(Pruning::Bn), "BN", "Arcs drawn by dual"),
    (Some(Pruning::Bp), "BP", "Shortest paths"),
    (None, "None", "No pruning"),
];
const LEFT: f64 = 42.0;
const RIGHT: f64 = 50.0;
const FOOT: f64 = 22.0;
const NARROWEST_MARK: f64 = 2.0;

/// One column an iteration. Where they outnumber the pixels, a column stands for several, and is
/// as tall in each row as that pruning's share of them.
pub fn draw(events: &[Event], (width, height): Size) -> String {
    let iterations: Vec<Iteration> = events.iter().filter_map(|event| event.iteration).collect();
    let (mut svg, room, row) = (Svg::default(), (width - LEFT - RIGHT).max(10.0), (height - FOOT) / ROWS.len() as f64);
    let together = (iterations.len() as f64 * NARROWEST_MARK / room).ceil().max(1.0) as usize;
    let mark = (room / iterations.len().div_ceil(together).max(1) as f64).min(14.0);
    for (at, (pruning, name, meaning)) in ROWS.into_iter().enumerate() {
        let (middle, tall) = ((at as f64 + 0.5) * row, (row - 4.0).max(1.0));
        svg.add(format_args!("<g><title>{meaning}</title>"));
        svg.bar("lane", (LEFT, LEFT + room), middle, tall);
        svg.text("tick end", (LEFT - 8.0, middle), name);
        for (class, needs_success) in [("picked", false), ("succeeded", true)] {
            let counts =
                |iteration: &&Iteration| iteration.pruning == pruning && (iteration.succeeded || !needs_success);
            let marks = iterations.chunks(together).enumerate().filter_map(|(column, group)| {
                let share = group.iter().filter(counts).count() as f64 / group.len() as f64;
                let (x, y, wide) =
                    (LEFT + column as f64 * mark, middle + tall / 2.0, if mark > 4.0 { mark - 1.0 } else { mark });
                (share > 0.0).then(|| format!("M{x:.1} {y:.1}v{:.1}h{wide:.1}V{y:.1}z", -share * tall))
            });
            svg.add(format_args!(r#"<path class="{class}" d="{}"/>"#, marks.collect::<String>()));
        }
        let count = iterations.iter().filter(|iteration| iteration.pruning == pruning).count();
        svg.text("tick end count", (width - 10.0, middle), &solver_core::figures::number(count as f64));
        svg.close();
    }
    if !iterations.is_empty() {
        let caption = format!("iterations 1 to {}", solver_core::figures::number(iterations.len() as f64));
        svg.text("tick", (LEFT, height - FOOT / 2.0), &caption);
    }
    svg.0
}
