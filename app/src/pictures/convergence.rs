//! The master's value over time, for each entrant of a race.

use super::Size;
use super::plot::{plot, series, time_label};
use crate::messages::Lap;

/// The first values can be a hundred times the last, so the range stops at this many.
const HIGHEST: f64 = 1.6;

pub fn draw(laps: &[&Lap], size: Size) -> Option<String> {
    let points = || laps.iter().flat_map(|lap| &lap.curve);
    let ends = || laps.iter().filter_map(|lap| lap.curve.last());
    let low = points().map(|point| point.1).reduce(f64::min)?;
    let ceiling = ends().map(|point| point.1).fold(HIGHEST * low, f64::max);
    let high = points().map(|point| point.1).fold(low, f64::max).min(ceiling);
    let (end, margin) = (ends().map(|point| point.0).fold(1e-3, f64::max), (0.04 * (high - low)).max(0.05));
    let lines = laps.iter().map(|lap| (lap.curve.clone(), series(lap.entrant)));
    plot(size, (0.0..1.02 * end, time_label), (low - margin, high + margin), lines)
}
