//! Distances and times as plain data: an estimate, matrices, or some of each.

use std::sync::Arc;

use super::table;
use crate::error::Fault;
use crate::notation::Notation;
use crate::routing::{Matrix, Metric, Stop, TICKS, Travel};

type Rows = Option<Vec<Vec<f64>>>;

pub(super) struct GivenTravel<'a> {
    pub estimate: Option<Metric>,
    pub distances: &'a Rows,
    pub times: &'a Rows,
}

impl GivenTravel<'_> {
    /// The distances and the times between `places`, where they must be stated.
    pub fn matrices_of(travel: &Travel, places: &[usize], notation: &Notation) -> (Rows, Rows) {
        let (Travel::Given([distances, times]), unit) = (travel, notation.time_ticks()) else { return (None, None) };
        let has_own_times = !Arc::ptr_eq(distances, times) || unit != TICKS;
        (Some(table::rows(distances, places, TICKS)), has_own_times.then(|| table::rows(times, places, unit)))
    }

    /// `order` gives, for each of the `stops`, its row in the matrices.
    pub fn in_ticks(&self, stops: &[Stop], order: &[usize], notation: &Notation) -> Result<Travel, Fault> {
        let (metric, unit) =
            (self.estimate.unwrap_or_default().check().map_err(Fault::general)?, notation.time_ticks());
        let matrix = |name: &str, rows: &Option<Vec<Vec<f64>>>, unit: i64| {
            rows.as_ref().map(|rows| table::matrix(name, rows, order, unit)).transpose()
        };
        let (distances, times) = (matrix("distances", self.distances, TICKS)?, matrix("times", self.times, unit)?);
        if distances.is_none() && times.is_none() {
            return Ok(Travel::Estimated(metric));
        }
        let estimates = Travel::Estimated(metric).between(stops, notation);
        let distances = distances.unwrap_or_else(|| Matrix::from_fn(order.len(), |a, b| estimates.leg(a, b).distance));
        let times = times
            .unwrap_or_else(|| Matrix::from_fn(order.len(), |from, to| metric.time_for(distances.get(from, to), unit)));
        if [&distances, &times].iter().all(|matrix| matrix.values().iter().all(|&ticks| ticks < Matrix::MISSING)) {
            return Ok(Travel::given(distances, Some(times)));
        }
        // A road that one of the two lacks is missing from both.
        let on_roads = |all: &Matrix| {
            let is_road = |from, to| distances.get(from, to).max(times.get(from, to)) < Matrix::MISSING;
            Matrix::from_fn(order.len(), |from, to| if is_road(from, to) { all.get(from, to) } else { Matrix::MISSING })
        };
        Ok(Travel::given(on_roads(&distances), Some(on_roads(&times))))
    }
}
