//! The distances of a VRPLIB file: a formula on the coordinates, or a matrix in one of nine layouts.

use super::document::Document;
use crate::number::{count, non_negative};
use model::error::{Fault, InputError, MOST_FAULTS, quoted};
use model::routing::{Matrix, Metric, Rounding, Stop, Travel, expect_few_for_a_matrix, ticks};

const SECTION: &str = "EDGE_WEIGHT_SECTION";
/// Keeps a product such as 0.3 × 10, which no float holds, from being rounded to its neighbour.
const NUDGE: f64 = 1e-9;

type Length = fn(&Stop, &Stop) -> f64;
type Round = fn(f64) -> f64;

/// The travel between the nodes in `order`, of which `depots` are depots. `rounding` takes the place of the file's.
pub fn read(
    document: &Document,
    nodes: &[Stop],
    (order, depots): (&[usize], usize),
    rounding: Option<Rounding>,
) -> Result<Travel, InputError> {
    let implied = if document.has(SECTION) { "EXPLICIT" } else { "EUC_2D" };
    let kind = document.word("EDGE_WEIGHT_TYPE").unwrap_or_else(|| implied.to_owned());
    let scale = document.value("SCALE", count)?.unwrap_or(1) as f64;
    if scale == 0.0 || (kind == "EXPLICIT" && scale != 1.0) {
        return Err(document.fault("SCALE", "it must be at least 1, and exactly 1 with an explicit matrix").into());
    }
    let straight = match &kind[..] {
        "EUC_2D" if scale == 1.0 => rounding.or(Some(Rounding::Integer)),
        "EXACT_2D" => rounding.or(Some(Rounding::Exact)),
        "EUC_2D" | "FLOOR_2D" | "CEIL_2D" => rounding,
        _ => None,
    };
    if straight.is_none() {
        expect_few_for_a_matrix(nodes.len() - depots)?;
    }
    if kind == "EXPLICIT" {
        let (weights, rounding) = (explicit(document, nodes.len())?, rounding.unwrap_or(Rounding::Exact));
        let weight =
            |from: usize, to: usize| if from == to { 0.0 } else { weights[order[from] * nodes.len() + order[to]] };
        return Ok(Travel::given(Matrix::from_fn(order.len(), |from, to| rounding.apply(weight(from, to))), None));
    }

    let (up, down): (Round, Round) = (|length| (length - NUDGE).ceil(), |length| (length + NUDGE).floor());
    let (measure, round): (Length, Round) = match &kind[..] {
        "EUC_2D" => (Stop::straight_line, f64::round),
        "EXACT_2D" => (Stop::straight_line, |length| length),
        "FLOOR_2D" => (Stop::straight_line, down),
        "CEIL_2D" => (Stop::straight_line, up),
        "MAN_2D" => (|a, b| (a.x - b.x).abs() + (a.y - b.y).abs(), f64::round),
        "MAX_2D" => (|a, b| (a.x - b.x).abs().max((a.y - b.y).abs()), f64::round),
        "ATT" => (|a, b| a.straight_line(b) / 10_f64.sqrt(), up),
        "GEO" => (geographical, |length| length.floor() + 1.0),
        _ => return Err(document.fault("EDGE_WEIGHT_TYPE", format!("{} is not supported", quoted(&kind))).into()),
    };
    if document.has(SECTION) || !document.has("NODE_COORD_SECTION") {
        return Err(document
            .fault("EDGE_WEIGHT_TYPE", format!("{kind} needs a NODE_COORD_SECTION, and no {SECTION}"))
            .into());
    }
    if let Some(rounding) = straight {
        return Ok(Travel::Estimated(Metric::straight(rounding)));
    }
    let distances = Matrix::from_fn(order.len(), |from, to| {
        let length = measure(&nodes[order[from]], &nodes[order[to]]);
        let as_in_file = || ticks(round(length * scale) / scale);
        if from == to { 0 } else { rounding.map_or_else(as_in_file, |rounding| rounding.apply(length)) }
    });
    Ok(Travel::given(distances, None))
}

/// TSPLIB's kilometres, from a latitude and a longitude written as degrees, point, minutes.
fn geographical(a: &Stop, b: &Stop) -> f64 {
    #[expect(clippy::approx_constant, reason = "the format defines its distances with this value of pi")]
    let radians = |written: f64| 3.141592 * (written.trunc() + written.fract() / 0.6) / 180.0;
    let [north_a, east_a, north_b, east_b] = [a.x, a.y, b.x, b.y].map(radians);
    let cosine = north_a.sin() * north_b.sin() + north_a.cos() * north_b.cos() * (east_a - east_b).cos();
    6378.388 * cosine.clamp(-1.0, 1.0).acos()
}

/// The full matrix, row by row.
fn explicit(document: &Document, size: usize) -> Result<Vec<f64>, InputError> {
    let layout = document.word("EDGE_WEIGHT_FORMAT").unwrap_or_else(|| "FULL_MATRIX".to_owned());
    // The columns of one triangle are the rows of the other.
    let is_listed: fn(usize, usize) -> bool = match &layout[..] {
        "FULL_MATRIX" => |_, _| true,
        "LOWER_ROW" | "UPPER_COL" => |row, column| column < row,
        "UPPER_ROW" | "LOWER_COL" => |row, column| column > row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, column| column <= row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, column| column >= row,
        _ => {
            return Err(document
                .fault("EDGE_WEIGHT_FORMAT", format!("{} is no layout of a matrix", quoted(&layout)))
                .into());
        }
    };
    let cells = || {
        (0..size)
            .flat_map(|row| (0..size).map(move |column| (row, column)))
            .filter(|&(row, column)| is_listed(row, column))
    };
    let (needed, found) = (cells().count(), document.words(SECTION).count());
    if needed != found {
        return Err(document
            .fault(SECTION, format!("{layout} for {size} nodes takes {needed} numbers, and there are {found}"))
            .into());
    }
    let (mut weights, mut faults) = (vec![0.0; size * size], Vec::new());
    for ((row, column), (line, word)) in cells().zip(document.words(SECTION)).filter(|((row, column), _)| row != column)
    {
        match non_negative(word) {
            Ok(weight) if is_listed(column, row) => weights[row * size + column] = weight,
            Ok(weight) => (weights[row * size + column], weights[column * size + row]) = (weight, weight),
            Err(cause) if faults.len() < MOST_FAULTS => {
                faults.push(Fault::in_cell(line, &format!("from node {} to {}", row + 1, column + 1), cause))
            }
            Err(_) => {}
        }
    }
    InputError::unless_empty(faults).map(|()| weights)
}
