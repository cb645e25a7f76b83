//! Line charts, by plotters.

use std::error::Error;

use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use solver_core::figures::number;
use solver_core::pictures::Size;

pub type Points = Vec<(f64, f64)>;

// The style sheet finds the lines by these colours, and replaces them with the theme's.
pub const MASTER: RGBColor = RGBColor(1, 0, 0);
pub const BOUND: RGBColor = RGBColor(2, 0, 0);
pub const BEST: RGBColor = RGBColor(3, 0, 0);
const GRID: RGBColor = RGBColor(4, 0, 0);
pub const FAINT: RGBColor = RGBColor(5, 0, 0);

pub fn series(number: usize) -> RGBColor {
    RGBColor(0, 1, number as u8)
}

pub fn time_label(&time: &f64) -> String {
    if time < 1.0 { format!("{} ms", number(1000.0 * time)) } else { format!("{} s", number(time)) }
}

/// A whole SVG document; `None` if there is no room for one.
pub fn plot<X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>>(
    (width, height): Size,
    (across, label): (X, fn(&f64) -> String),
    (low, high): (f64, f64),
    lines: impl IntoIterator<Item = (Points, RGBColor)>,
) -> Option<String> {
    if width <= 120.0 || height <= 50.0 {
        return None;
    }
    let mut svg = String::new();
    let value_label = |&value: &f64| if high - low < 0.1 { format!("{value:.3}") } else { number(value) };
    let decimals = if high - low < 5.0 { 3 } else { 0 };
    let draw = |svg: &mut String| -> Result<(), Box<dyn Error>> {
        let area = SVGBackend::with_string(svg, (width as u32, height as u32)).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin_top(8)
            .margin_right(22)
            .x_label_area_size(22)
            .y_label_area_size(24 + 7 * (number(high.round()).len() + decimals).max(3) as u32)
            .build_cartesian_2d(across, low..high)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .axis_style(GRID)
            .x_labels(width as usize / 60)
            .y_labels(height as usize / 28)
            .x_label_formatter(&label)
            .y_label_formatter(&value_label)
            .draw()?;
        for (line, colour) in lines {
            // A line enters at the edge of the range; it does not run along it.
            let first =
                line.iter().position(|point| (low..=high).contains(&point.1)).unwrap_or_default().saturating_sub(1);
            let points = line[first..].iter().map(|&(across, value)| (across, value.clamp(low, high)));
            chart.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
        }
        Ok(area.present()?)
    };
    draw(&mut svg).ok().map(|()| svg)
}
