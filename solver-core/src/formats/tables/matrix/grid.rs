//! A matrix in a sheet: from each row to each column. Rows and columns have labels, in any order,
//! or else follow the order of the table.

use rustc_hash::FxHashMap;

use super::{Label, Values};
use crate::formats::error::{Fault, InputError, MOST_FAULTS, listed, quoted};
use crate::formats::number::{non_negative, number};
use crate::formats::tables::decimals::{DecimalMark, Decimals};
use crate::formats::tables::sheet::{Row, Sheet};

const NO_ROAD: [&str; 9] = ["", "-", "–", "x", "inf", "infinity", "null", "na", "n/a"];

fn is_no_road(cell: &str) -> bool {
    NO_ROAD.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

struct Stops<'a> {
    labels: &'a [Label],
    /// By lower-case id or name.
    places: FxHashMap<String, usize>,
}

impl Stops<'_> {
    fn find(&self, cell: &str) -> Option<usize> {
        let exact = || self.labels.iter().position(|[id, _]| id == cell);
        exact().or_else(|| self.places.get(&cell.to_lowercase()).copied())
    }

    /// The stop of each label. Each stop must have one; labels of other stops are passed over.
    fn of(&self, cells: &[&str], side: &str) -> Result<Vec<Option<usize>>, Fault> {
        let found: Vec<Option<usize>> = cells.iter().map(|cell| self.find(cell)).collect();
        let mut counts = vec![0; self.labels.len()];
        found.iter().flatten().for_each(|&stop| counts[stop] += 1);
        for (what, is_wrong) in
            [("no", (|count| count == 0) as fn(usize) -> bool), ("more than one", |count| count > 1)]
        {
            let wrong: Vec<&str> = self
                .labels
                .iter()
                .zip(&counts)
                .filter(|&(_, &count)| is_wrong(count))
                .map(|([id, _], _)| &id[..])
                .collect();
            if !wrong.is_empty() {
                return Err(Fault::general(format!("it has {what} {side} for {}", listed(&wrong))));
            }
        }
        Ok(found)
    }
}

pub fn read(sheet: &Sheet, labels: &[Label], mark: Option<DecimalMark>) -> Result<Values, InputError> {
    let size = labels.len();
    // Ids come last, so that they win over names.
    let known = [1, 0]
        .into_iter()
        .flat_map(|side| labels.iter().enumerate().map(move |(at, label)| (label[side].to_lowercase(), at)));
    let stops = Stops { labels, places: known.filter(|(label, _)| !label.is_empty()).collect() };
    let is_title = |row: &&Row| row.filled() == 1 && !is_value(row.cell(0));
    let rows = &sheet.rows[sheet.rows.iter().take_while(is_title).count()..];
    let width = rows.iter().map(Row::filled).max().unwrap_or_default();
    if rows.len() > 2 * width + 2 || width > 2 * rows.len() + 2 || rows.is_empty() {
        return Err(Fault::general(format!(
            "a matrix is square, but this has {} rows and {width} columns",
            rows.len()
        ))
        .into());
    }

    let top: Vec<&str> = rows[0].cells[..rows[0].filled()].iter().map(String::as_str).collect();
    let names_stops = number(top[0]) != Ok(0.0) && top[1..].iter().all(|cell| stops.find(cell).is_some());
    let has_header = rows.len() > size || names_stops || !top[1..].iter().all(|cell| is_value(cell));
    let has_corner = has_header && (stops.find(top[0]).is_none() || top[1..].contains(&top[0]));
    let body = &rows[usize::from(has_header)..];
    let columns = match has_header {
        true => stops.of(&top[usize::from(has_corner)..], "column")?,
        false => (0..size).map(Some).collect(),
    };
    let margin = usize::from(has_corner || width > columns.len());
    let sources = match margin {
        0 if body.len() == columns.len() => columns.clone(),
        0 => return Err(Fault::general(format!("it has {} rows, and needs {}", body.len(), columns.len())).into()),
        _ => stops.of(&body.iter().map(|row| row.cell(0)).collect::<Vec<_>>(), "row")?,
    };
    // Without a header, the columns are in the order of the rows.
    let columns = if has_header { columns } else { sources.clone() };

    let decimals = Decimals::infer(
        sheet,
        mark,
        body.iter().flat_map(|row| row.cells.iter().skip(margin)).map(String::as_str),
        &[],
    );
    let (mut values, mut faults) = (Values::without_roads(size), Vec::new());
    for (row, from) in body.iter().zip(sources).filter_map(|(row, from)| Some((row, from?))) {
        let needed = margin + columns.len();
        if row.filled() > needed || (sheet.delimiter.is_some() && row.cells.len() < needed) {
            faults.push(Fault::on_line(row.line, format!("the row has {} cells, and needs {needed}", row.filled())));
            continue;
        }
        for (cell, to) in row.cells.iter().skip(margin).zip(&columns).filter_map(|(cell, to)| Some((cell, (*to)?))) {
            match value(cell, &decimals) {
                Ok(value) => values.set(from, to, value),
                Err(fault) if faults.len() < MOST_FAULTS => {
                    faults.push(fault.at(row.line, &format!("to {}", quoted(&labels[to][0]))))
                }
                Err(_) => {}
            }
        }
    }
    InputError::unless_empty(faults).map(|()| values)
}

fn is_value(cell: &str) -> bool {
    is_no_road(cell) || cell.chars().all(|c| !c.is_alphabetic()) || number(cell).is_ok()
}

fn value(cell: &str, decimals: &Decimals) -> Result<f64, Fault> {
    if is_no_road(cell) { Ok(f64::INFINITY) } else { non_negative(&decimals.plain(cell)?).map_err(Fault::general) }
}
