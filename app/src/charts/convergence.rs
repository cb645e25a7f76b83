//! The master's value over time, for each entrant of a race.

use messages::RaceResult;
use solver_core::pictures::Size;

use super::plot::{plot, series, time_label};

/// The first values can be a hundred times the last, so the range stops at this many.
const HIGHEST: f64 = 1.6;

pub fn draw(results: &[&RaceResult], size: Size) -> Option<String> {
    let points = || results.iter().flat_map(|result| &result.curve);
    let ends = || results.iter().filter_map(|result| result.curve.last());
    let low = points().map(|point| point.1).reduce(f64::min)?;
    let ceiling = ends().map(|point| point.1).fold(HIGHEST * low, f64::max);
    let high = points().map(|point| point.1).fold(low, f64::max).min(ceiling);
    let (end, margin) = (ends().map(|point| point.0).fold(1e-3, f64::max), (0.04 * (high - low)).max(0.05));
    let lines = results.iter().map(|result| (result.curve.clone(), series(result.entrant)));
    plot(size, (0.0..1.02 * end, time_label), (low - margin, high + margin), lines)
}
