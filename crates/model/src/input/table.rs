//! Square tables of distances or times, as rows of the user's figures.

use crate::error::Fault;
use crate::routing::Matrix;
use crate::rows;

/// A way across the largest plane is longer than its largest coordinate.
const LONGEST: f64 = 1e11;

/// The matrix between the places `order` of `rows`. `unit` is the ticks in one of the user's units.
pub fn matrix(name: &str, rows: &[Vec<f64>], order: &[usize], unit: i64) -> Result<Matrix, Fault> {
    let size = order.len();
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        return Err(Fault::general(format!("the {name} must be {size} rows of {size}, one for each place in turn")));
    }
    let mut values = Vec::with_capacity(size * size);
    for &from in order {
        let (row, is_valid) = (&rows[from], |value: f64| value == f64::INFINITY || (0.0..=LONGEST).contains(&value));
        if let Some(to) = row.iter().position(|&value| !is_valid(value)) {
            rows::within(&format!("{name}[{from}][{to}]"), row[to], 0.0, LONGEST).map_err(Fault::general)?;
        }
        // Without SSE4, `round` is a call, and takes longer than all the rest.
        let ticks = |to: usize| ((row[to] * unit as f64 + 0.5) as i64).min(Matrix::MISSING);
        values.extend(order.iter().map(|&to| if to == from { 0 } else { ticks(to) }));
    }
    Ok(Matrix::of(size, values))
}

/// The inverse of [`matrix`].
pub fn rows(matrix: &Matrix, places: &[usize], unit: i64) -> Vec<Vec<f64>> {
    places.iter().map(|&from| row(matrix, from, places, unit)).collect()
}

pub fn row(matrix: &Matrix, from: usize, places: &[usize], unit: i64) -> Vec<f64> {
    let value = |ticks: i64| if ticks < Matrix::MISSING { ticks as f64 / unit as f64 } else { f64::INFINITY };
    let ticks = matrix.row(from);
    places.iter().map(|&to| value(ticks[to])).collect()
}

/// Reads rows in which null stands for infinity, as JSON writes it.
pub fn optional_rows<'a, D: serde::Deserializer<'a>>(from: D) -> Result<Option<Vec<Vec<f64>>>, D::Error> {
    #[derive(serde::Deserialize)]
    struct Cell(#[serde(with = "crate::outline::endless")] f64);
    let rows: Option<Vec<Vec<Cell>>> = serde::Deserialize::deserialize(from)?;
    Ok(rows.map(|rows| rows.into_iter().map(|row| row.into_iter().map(|cell| cell.0).collect()).collect()))
}
