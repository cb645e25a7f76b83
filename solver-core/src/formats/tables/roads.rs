//! The distances and travel times between the stops of a table: from matrices, or else estimated.

use super::columns::Column;
use super::matrix::{Label, Matrices};
use super::table::Table;
use crate::formats::error::{Fault, InputError};
use crate::formats::globe;
use crate::formats::number::ticks_up;
use crate::formats::{Notes, ReadOptions};
use crate::notation::{MINUTE, Notation, Positions};
use crate::routing::{Matrix, Metric, Rounding, Stop, sketch};

/// One unit of distance a minute, as in the benchmarks.
const PLANE_SPEED: f64 = 60.0;

/// `order` gives the table's row for each stop. Stops without positions get some for the map.
pub fn between(
    stops: &mut [Stop],
    (table, order): (&Table, &[usize]),
    options: &ReadOptions,
    notation: &mut Notation,
    notes: &mut Notes,
) -> Result<(Matrix, Matrix, Option<Metric>), InputError> {
    let label = |at: usize| [table.id(at), table.cell(&table.rows[at], Column::Name).to_owned()];
    let labels: Vec<Label> = (0..table.rows.len()).map(label).collect();
    let given = Matrices::read(options, &labels, notes)?;
    let (is_globe, is_sketch) = (notation.positions == Positions::Globe, notation.positions == Positions::Sketch);
    if given.in_kilometres {
        notation.distance_unit = "km".to_owned();
    } else if is_sketch && given.distances.is_none() {
        notation.distance_unit = "min".to_owned();
    }
    let speed = options.speed.unwrap_or(if notation.distance_unit == "km" { globe::SPEED } else { PLANE_SPEED });
    let detour = options.detour.unwrap_or(if is_globe { globe::DETOUR } else { 1.0 });
    let rounding = options.rounding.unwrap_or(Rounding::Exact);
    if options.speed.is_none() && given.times.is_none() && !["", "km"].contains(&&notation.distance_unit[..]) {
        return Err(Fault::asking(
            "speed",
            format!("distances are in {}; say how many of those a vehicle goes in an hour", notation.distance_unit),
        )
        .into());
    }

    let metric = Metric { detour, rounding, speed: Some(speed) };
    let estimate = metric.lengths(stops, notation.positions);
    let leg = |from: usize, to: usize| {
        let minutes = given.times.as_ref().map(|times| times.get(order[from], order[to]));
        let distance = match &given.distances {
            Some(distances) => distances.get(order[from], order[to])?,
            None if is_sketch => minutes??,
            None => estimate(from, to),
        };
        Some((distance, minutes.unwrap_or(Some(distance * (60.0 / speed)))?))
    };
    let matrix = |ticks: &dyn Fn((f64, f64)) -> i64| {
        Matrix::from_fn(stops.len(), |from, to| {
            leg(from, to).map_or(Matrix::MISSING, |leg| ticks(leg).min(Matrix::MISSING - 1))
        })
    };
    let (distances, times) =
        (matrix(&|(distance, _)| rounding.apply(distance)), matrix(&|(_, minutes)| ticks_up(minutes, MINUTE)));

    notes.push(match given.distances {
        Some(_) if is_globe && !given.in_kilometres => {
            "Distances come from the matrix, and are taken to be km.".to_owned()
        }
        Some(_) => "Distances come from the matrix.".to_owned(),
        None if is_sketch => "There are no distances, so a plan costs its minutes of travel.".to_owned(),
        None if is_globe => format!(
            "Distances are estimates: the great circle times {detour} for detours. For real roads, add a matrix."
        ),
        None if detour == 1.0 => "Distances are straight lines.".to_owned(),
        None => format!("Distances are straight lines times {detour} for detours."),
    });
    notes.push(match (&given.times, &notation.distance_unit[..]) {
        (Some(_), _) => "Travel times come from the matrix, rounded up by less than a millisecond.".to_owned(),
        (None, "") => format!(
            "Travel times assume {speed} units of distance an hour, and are rounded up by less than a millisecond."
        ),
        (None, unit) => {
            format!("Travel times are estimates at {speed} {unit}/h, rounded up by less than a millisecond.")
        }
    });
    match rounding {
        Rounding::Exact => {}
        Rounding::Tenths => {
            notes.push("Distances are cut to tenths in the cost, but not in the travel times.".to_owned())
        }
        Rounding::Integer => {
            notes.push("Distances are rounded to whole numbers in the cost, but not in the travel times.".to_owned())
        }
    }
    if is_sketch {
        sketch(stops, &distances);
    }
    Ok((distances, times, (given.distances.is_none() && given.times.is_none()).then_some(metric)))
}
