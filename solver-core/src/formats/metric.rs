//! Distances and times from positions.

use super::globe::Point;
use super::number::ticks_up;
use crate::notation::{Notation, Positions};
use crate::routing::{Matrix, Metric, Stop, TICKS};

impl Metric {
    /// The length of the road between any two of `stops`, before rounding.
    pub(super) fn lengths(self, stops: &[Stop], positions: Positions) -> impl Fn(usize, usize) -> f64 + use<> {
        let spots: Vec<(Stop, Point)> = stops.iter().map(|stop| (stop.clone(), Point::new(stop.y, stop.x))).collect();
        move |from, to| match positions {
            Positions::Globe => self.detour * spots[from].1.kilometres_to(spots[to].1),
            _ => self.detour * spots[from].0.straight_line(&spots[to].0),
        }
    }

    /// The distances between `stops`, and the times.
    pub(crate) fn matrices(self, stops: &[Stop], notation: &Notation) -> [Matrix; 2] {
        let (length, unit) = (self.lengths(stops, notation.positions), notation.time_ticks());
        let distance = |from: usize, to: usize| self.rounding.apply(length(from, to));
        let time = |from: usize, to: usize| match self.speed {
            Some(speed) => ticks_up(length(from, to) * (60.0 / speed), unit),
            None => distance(from, to).saturating_mul(unit / TICKS),
        };
        let matrix = |ticks: &dyn Fn(usize, usize) -> i64| {
            Matrix::from_fn(stops.len(), |from, to| ticks(from, to).min(Matrix::MISSING - 1))
        };
        [matrix(&distance), matrix(&time)]
    }
}
