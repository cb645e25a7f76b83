//! A study's instance as a table that the student changes.

use solver_core::Field;
use solver_core::cutting::Order;
use solver_core::teaching::Case;
use solver_core::teaching::RoutingCase;

use crate::widgets::cells;
use crate::widgets::cells::{Cells, parse_count, parse_number};

pub fn cells_of(case: &Case) -> Cells {
    match case {
        Case::Rolls(stock) => {
            let row = |(number, order): (usize, &Order)| {
                vec![number.to_string(), order.width.to_string(), order.pieces.to_string()]
            };
            Cells {
                titles: vec!["Order", "Width", "Pieces"],
                units: Vec::new(),
                rows: (1..).zip(&stock.orders).map(row).collect(),
            }
        }
        Case::Routes(town) => cells::of_stops(&town.stops, &town.notation, &stop_fields(town)),
        Case::Duties(timetable) => cells::of_trips(&timetable.trips),
    }
}

fn stop_fields(town: &RoutingCase) -> Vec<&'static Field> {
    Field::edited_in(&town.stops, &town.notation, town.is_movable())
}

pub fn set_cell(case: &mut Case, row: usize, cell: (usize, &str)) -> Result<(), String> {
    match case {
        Case::Rolls(stock) if cell.0 == 1 => stock.orders[row].width = parse_count(cell.1)?,
        Case::Rolls(stock) => stock.orders[row].pieces = parse_count(cell.1)?,
        Case::Routes(town) => {
            town.stops[row] =
                stop_fields(town)[cell.0 - 1].typed_into_stop(&town.stops[row], cell.1, &town.notation, row == 0)?
        }
        Case::Duties(timetable) => {
            timetable.trips[row] = cells::trip_fields()[cell.0 - 1].typed_into_trip(&timetable.trips[row], cell.1)?
        }
    }
    Ok(())
}

/// The limit on a column that matters most, with its value.
pub fn limit_of(case: &Case) -> (&'static str, String) {
    match case {
        Case::Rolls(stock) => ("Width of a roll", stock.roll.to_string()),
        Case::Routes(town) => ("Capacity", town.capacity.map(|capacity| capacity.to_string()).unwrap_or_default()),
        Case::Duties(timetable) => ("Shortest break (min)", timetable.rules.min_break.to_string()),
    }
}

pub fn set_limit(case: &mut Case, text: &str) -> Result<(), String> {
    match case {
        Case::Rolls(stock) => stock.roll = parse_count(text)?,
        Case::Routes(town) => town.capacity = (!text.trim().is_empty()).then(|| parse_number(text)).transpose()?,
        Case::Duties(timetable) => timetable.rules.min_break = parse_count(text)?,
    }
    Ok(())
}

/// Adds an order for a width that has none, near a third of the roll.
pub fn add_order(case: &mut Case) {
    let Case::Rolls(stock) = case else { return };
    let is_free = |width: &u32| stock.orders.iter().all(|order| order.width != *width);
    let width = (stock.roll / 3..=stock.roll).find(is_free).unwrap_or(1);
    stock.orders.push(Order { width, pieces: 20 });
}
