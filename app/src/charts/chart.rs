//! The master's value, the bound and the best plan over time.

use plotters::prelude::IntoLogRange;
use solver_core::Event;
use solver_core::pictures::Size;

use super::plot::{BEST, BOUND, MASTER, plot, time_label};

const FIRST_SECOND: f64 = 1e-3;

/// A line that holds each value until the next, and the last one until `end`.
fn steps(events: &[Event], value: fn(&Event) -> Option<f64>, end: Option<f64>) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    for (time, value) in events.iter().filter_map(|event| Some((event.seconds.max(FIRST_SECOND), value(event)?))) {
        match points.last() {
            Some(&(_, held)) if held == value => {}
            Some(&(_, held)) => points.extend([(time, held), (time, value)]),
            None => points.push((time, value)),
        }
    }
    points.extend(end.zip(points.last().map(|point| point.1)));
    points
}

/// The first values are far from the last, so the range shows where the lines end up.
fn value_range(lines: &[Vec<(f64, f64)>]) -> Option<(f64, f64)> {
    let ends = lines.iter().filter_map(|line| Some(line.last()?.1));
    let (low, high) = (ends.clone().reduce(f64::min)?, ends.reduce(f64::max)?);
    let values = || lines.iter().flatten().map(|point| point.1);
    let (least, most) = (values().fold(low, f64::min).max(0.96 * low), values().fold(high, f64::max).min(1.12 * high));
    let margin = (0.08 * (most - least)).max(1e-4 * high).max(0.05);
    Some((least - margin, most + margin))
}

/// Labels crowd toward the end of each power of ten, so only 1, 2 and 5 get one.
fn sparse_label(time: &f64) -> String {
    if format!("{time:.0e}").starts_with(['1', '2', '5']) { time_label(time) } else { String::new() }
}

/// A whole SVG document; `None` while there is nothing to show.
pub fn draw(events: &[Event], seconds: f64, size: Size) -> Option<String> {
    let start = events.first()?.seconds.max(FIRST_SECOND);
    let end = seconds.max(2.0 * start);
    let lines = [
        steps(events, |event| event.master, None),
        steps(events, |event| event.lower_bound, Some(end)),
        steps(events, |event| event.cost, Some(end)),
    ];
    let range = value_range(&lines)?;
    plot(size, ((start..end).log_scale(), sparse_label), range, lines.into_iter().zip([MASTER, BOUND, BEST]))
}
