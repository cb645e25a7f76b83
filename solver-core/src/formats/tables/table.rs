//! A sheet with a header, whose columns have meanings.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::columns::{Column, Title, find, guess_problem, recognise};
use super::decimals::Decimals;
use super::sheet::{HEADER_ROWS, Row, Sheet};
use super::times::split_date;
use crate::formats::error::{Fault, InputError, listed, quoted};
use crate::formats::number::number;
use crate::formats::{MOST_CUSTOMERS, ReadOptions, TablePreview};
use crate::instance::Kind;

const PREVIEWED_ROWS: usize = 5;
const PREVIEWED_COLUMNS: usize = 60;
const NUMBERS: [Column; 8] =
    [Column::X, Column::Y, Column::Demand, Column::Opens, Column::Closes, Column::Service, Column::Start, Column::End];

pub struct Table {
    pub problem: Kind,
    pub header: Row,
    pub rows: Vec<Row>,
    columns: BTreeMap<Column, usize>,
    delimiter: Option<u8>,
    pub(super) decimals: Decimals,
    /// Times that come with a date count from the midnight before the earliest.
    pub(super) first_day: Option<Date>,
}

impl Table {
    pub fn new(mut sheet: Sheet, options: &ReadOptions) -> Result<Self, Fault> {
        let header = take_header(&mut sheet, options)?;
        let problem = options.problem.unwrap_or_else(|| guess_problem(&header, options));
        let columns = recognise(&header, problem, &options.columns);
        let cells = |wanted: &[Column]| -> Vec<&str> {
            let places = wanted.iter().filter_map(|column| columns.get(column));
            places.flat_map(|&at| sheet.rows.iter().map(move |row| row.cell(at))).collect()
        };
        // No degrees run into thousands, and plane coordinates seldom all do.
        let mut coordinates = cells(&[Column::X, Column::Y]);
        if !coordinates.iter().all(|cell| *cell == "0" || cell.contains(['.', ','])) {
            coordinates.clear();
        }
        coordinates.extend(cells(&[Column::Latitude, Column::Longitude]));
        let decimals = Decimals::infer(&sheet, options.decimal_mark, cells(&NUMBERS).into_iter(), &coordinates);
        let first_day = cells(&[Column::Opens, Column::Closes, Column::Start, Column::End])
            .into_iter()
            .filter_map(|cell| split_date(cell).0)
            .min();
        Ok(Self { problem, header, rows: sheet.rows, columns, delimiter: sheet.delimiter, decimals, first_day })
    }

    pub fn has(&self, column: Column) -> bool {
        self.columns.contains_key(&column)
    }

    /// Empty if the table has no such column.
    pub fn cell<'a>(&self, row: &'a Row, column: Column) -> &'a str {
        self.columns.get(&column).map_or("", |&at| row.cell(at))
    }

    pub fn title(&self, column: Column) -> Title {
        Title::new(self.cell(&self.header, column))
    }

    /// The id of the row at `at`: its id, its name, or else its number from 1.
    pub fn id(&self, at: usize) -> String {
        let given = [Column::Id, Column::Name].into_iter().map(|column| self.cell(&self.rows[at], column));
        given.into_iter().find(|id| !id.is_empty()).map_or_else(|| (at + 1).to_string(), str::to_owned)
    }

    /// A fault for each of these rows whose id was used before.
    pub fn repeated_ids(&self, rows: impl Iterator<Item = usize>) -> Vec<Fault> {
        let (mut lines, column) = (BTreeMap::new(), if self.has(Column::Id) { Column::Id } else { Column::Name });
        let word = if self.delimiter.is_some() { "line" } else { "row" };
        let repeated = rows.filter_map(|at| {
            let first = lines.insert(self.id(at), self.rows[at].line)?;
            Some(self.fault(
                &self.rows[at],
                column,
                format!("the id {} is also on {word} {first}", quoted(&self.id(at))),
            ))
        });
        repeated.collect()
    }

    /// Parses a cell that holds a number.
    pub fn parse(&self, row: &Row, column: Column, parse: fn(&str) -> Result<f64, String>) -> Result<f64, Fault> {
        let plain = self.decimals.plain(self.cell(row, column));
        plain.and_then(|plain| parse(&plain).map_err(Fault::general)).map_err(|fault| self.locate(fault, row, column))
    }

    pub fn fault(&self, row: &Row, column: Column, cause: impl Into<String>) -> Fault {
        self.locate(Fault::general(cause), row, column)
    }

    pub fn locate(&self, fault: Fault, row: &Row, column: Column) -> Fault {
        fault.at(row.line, self.cell(&self.header, column))
    }

    /// Asks for a column that the table must have.
    pub fn lacks(&self, cause: &str) -> Fault {
        Fault::asking("columns", format!("the header has no {cause}")).at(self.header.line, "")
    }

    /// A row that is no stop or trip, or whose cells cannot be matched to the header's.
    pub fn misshapen(&self, row: &Row) -> Option<Fault> {
        let is_total = ["total", "totals", "sum"].iter().any(|word| row.cell(0).eq_ignore_ascii_case(word));
        if is_total && self.rows.last().is_some_and(|last| last.line == row.line) {
            return Some(Fault::on_line(
                row.line,
                "this looks like a row of totals; remove it, or give it another name",
            ));
        }
        let (delimiter, filled, width) = (char::from(self.delimiter?), row.filled(), self.header.cells.len());
        if filled > width {
            return Some(Fault::on_line(row.line, format!("the row has {filled} cells, and the header {width}")));
        }
        let needed = self.columns.values().max().map_or(width, |last| last + 1);
        let swallows_rows =
            |cell: &String| cell.lines().skip(1).any(|line| line.matches(delimiter).count() + 1 >= needed);
        row.cells.iter().any(swallows_rows).then(|| Fault::on_line(row.line, "a quotation mark is not closed"))
    }

    pub fn expect_known_columns(&self, options: &ReadOptions) -> Result<(), InputError> {
        let unknown = options.columns.iter().filter(|(_, choice)| !choice.is_empty()).filter_map(|(column, choice)| {
            match find(&self.header, choice) {
                None => Some(self.lacks(&format!("column {}", quoted(choice)))),
                Some(_) if self.has(*column) => None,
                Some(_) => {
                    Some(Fault::asking("columns", format!("this kind of table has no use for {}", quoted(choice))))
                }
            }
        });
        InputError::unless_empty(unknown.collect())
    }

    pub fn unread_columns(&self) -> Option<String> {
        let is_unread = |&at: &usize| self.columns.values().all(|&read| read != at) && !self.header.cell(at).is_empty();
        let unread: Vec<&str> = (0..self.header.cells.len()).filter(is_unread).map(|at| self.header.cell(at)).collect();
        (!unread.is_empty()).then(|| format!("Columns not read: {}.", listed(&unread)))
    }

    pub fn preview(&self, sheets: Vec<String>) -> TablePreview {
        let width =
            self.header.filled().max(self.columns.values().max().map_or(0, |last| last + 1)).min(PREVIEWED_COLUMNS);
        let shown = |row: &Row| (0..width).map(|at| row.cell(at).chars().take(60).collect()).collect();
        let stops = if self.problem == Kind::Routing { self.rows.len().min(MOST_CUSTOMERS + 1) } else { 0 };
        TablePreview {
            problem: self.problem,
            sheets,
            headers: shown(&self.header),
            rows: self.rows.iter().take(PREVIEWED_ROWS).map(shown).collect(),
            row_count: self.rows.len(),
            columns: self.columns.clone(),
            ids: (0..stops).map(|at| self.id(at)).collect(),
        }
    }
}

/// Removes the header and what stands above it. Where no row names two columns that we know, the
/// header is the first of the widest rows; if that holds numbers, the table has none.
fn take_header(sheet: &mut Sheet, options: &ReadOptions) -> Result<Row, Fault> {
    let top = sheet.rows.iter().take(HEADER_ROWS).enumerate();
    let widest = top.filter(|(_, row)| row.filled() > 1).rev().max_by_key(|(_, row)| row.filled()).map(|(at, _)| at);
    let named = sheet.header(options).filter(|&(_, score)| score > 1).map(|(at, _)| at);
    let Some(at) = named.or(widest.filter(|_| sheet.rows.len() > 1)) else {
        let cause = "this is neither a table of stops or trips, a GTFS feed, nor a Solomon or VRPLIB file";
        return Err(Fault::on_line(sheet.rows.first().map_or(1, |row| row.line), cause));
    };
    let is_value = |cell: &String| number(&cell.replace([',', ':'], "")).is_ok();
    if named.is_none() && sheet.rows[at].cells.iter().any(is_value) {
        let width = sheet.rows[at].filled();
        // Earlier rows with values are data with some blanks, not a title.
        let first = sheet.rows.iter().position(|row| row.filled() > 1 && row.cells.iter().any(is_value)).unwrap_or(at);
        sheet.rows.drain(..first);
        return Ok(Row {
            line: sheet.rows[0].line,
            cells: (1..=width).map(|number| format!("Column {number}")).collect(),
        });
    }
    Ok(sheet.rows.drain(..=at).next_back().unwrap_or_default())
}
