//! A plan as a table: a row for each stop or trip, with its route or duty. Our own schedules are such tables.

use rustc_hash::FxHashMap;

use super::error::{Fault, InputError, quoted};
use super::number::number;
use super::tables::{HEADER_ROWS, Sheet};
use crate::instance::Kind;

/// Titles in order of preference.
const ROUTES: [&str; 6] = ["duty", "run", "route", "tour", "vehicle", "driver"];
/// Among trips, a route is more likely a bus line, and a vehicle a bus.
const DUTIES: [&str; 6] = ["duty", "run", "driver", "route", "tour", "vehicle"];
const ITEMS: [&str; 8] = ["id", "trip_id", "stop_id", "trip", "stop", "customer", "name", "address"];
const ORDERS: [&str; 3] = ["order", "sequence", "position"];

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A user's text for a CSV file. The apostrophe keeps a spreadsheet from reading it as a formula.
pub fn as_text(text: &str) -> String {
    format!("{}{text}", if looks_like_formula(text) { "'" } else { "" })
}

/// The lists of ids, in the order of their numbers if they have some; `None` if the sheet has no such columns.
pub fn read(sheet: &Sheet, kind: Kind) -> Option<Result<Vec<Vec<String>>, InputError>> {
    let path_titles = if kind == Kind::Duties { DUTIES } else { ROUTES };
    let (start, [path, item], order) = sheet.rows.iter().take(HEADER_ROWS).enumerate().find_map(|(at, header)| {
        let place =
            |title: &&str| header.cells.iter().position(|cell| cell.replace(' ', "_").eq_ignore_ascii_case(title));
        let [path, item, order] = [&path_titles[..], &ITEMS, &ORDERS].map(|titles| titles.iter().find_map(place));
        Some((at, [path?, item?], order))
    })?;
    let (header, mut faults, mut places) = (&sheet.rows[start], Vec::new(), FxHashMap::default());
    let mut paths: Vec<Vec<(f64, String)>> = Vec::new();
    for row in sheet.rows[start + 1..].iter().filter(|row| !row.cell(item).is_empty()) {
        let (name, id) = (row.cell(path), row.cell(item));
        let mut fault =
            |column: usize, cause: String| faults.push(Fault::in_cell(row.line, header.cell(column), cause));
        let rank =
            order.map_or(0.0, |order| number(row.cell(order)).map_err(|cause| fault(order, cause)).unwrap_or_default());
        if name.is_empty() {
            fault(path, format!("{} has none; leave its row out if it is not served", quoted(id)));
        }
        let id =
            id.strip_prefix('\'').filter(|rest| sheet.delimiter.is_some() && looks_like_formula(rest)).unwrap_or(id);
        let place = *places.entry(name).or_insert(paths.len());
        paths.resize(paths.len().max(place + 1), Vec::new());
        paths[place].push((rank, id.to_owned()));
    }
    paths.iter_mut().for_each(|path| path.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let mut labels: Vec<(&str, usize)> = places.into_iter().collect();
    labels.sort_by_key(|&(name, place)| (name.parse::<u64>().ok(), place));
    let plan = labels.into_iter().map(|(_, place)| paths[place].drain(..).map(|(_, id)| id).collect()).collect();
    Some(InputError::unless_empty(faults).map(|()| plan).map_err(|error| error.on_sheet(sheet.name.as_deref())))
}
