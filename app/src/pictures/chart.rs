//! The master's value, the bound and the best plan over time.

use std::error::Error;

use plotters::prelude::*;
use solver_core::Event;

use super::Size;
use crate::figures::number;

// The style sheet finds the lines by these colours, and replaces them with the theme's.
const MASTER: RGBColor = RGBColor(1, 0, 0);
const BOUND: RGBColor = RGBColor(2, 0, 0);
const BEST: RGBColor = RGBColor(3, 0, 0);
const GRID: RGBColor = RGBColor(4, 0, 0);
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

/// A whole SVG document; `None` while there is nothing to show.
pub fn draw(events: &[Event], seconds: f64, (width, height): Size) -> Option<String> {
    let start = events.first()?.seconds.max(FIRST_SECOND);
    let end = seconds.max(2.0 * start);
    let lines = [
        steps(events, |event| event.master, None),
        steps(events, |event| event.lower_bound, Some(end)),
        steps(events, |event| event.cost, Some(end)),
    ];
    let (low, high) = value_range(&lines).filter(|_| width > 120.0 && height > 50.0)?;
    let mut svg = String::new();
    let plot = |svg: &mut String| -> Result<(), Box<dyn Error>> {
        let area = SVGBackend::with_string(svg, (width as u32, height as u32)).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(8)
            .margin_right(22)
            .x_label_area_size(22)
            .y_label_area_size(24 + 7 * number(high.round()).len() as u32)
            .build_cartesian_2d((start..end).log_scale(), low..high)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(GRID)
            .x_labels(width as usize / 60)
            .y_labels(height as usize / 28)
            .x_label_formatter(&|&time| {
                if time < 1.0 { format!("{} ms", number(1000.0 * time)) } else { format!("{} s", number(time)) }
            })
            .y_label_formatter(&|&value| number(value))
            .draw()?;
        for (line, colour) in lines.iter().zip([MASTER, BOUND, BEST]) {
            // A line enters at the edge of the range; it does not run along it.
            let first =
                line.iter().position(|point| (low..=high).contains(&point.1)).unwrap_or_default().saturating_sub(1);
            let points = line[first..].iter().map(|&(time, value)| (time, value.clamp(low, high)));
            chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
        }
        Ok(area.present()?)
    };
    plot(&mut svg).ok().map(|()| svg)
}
