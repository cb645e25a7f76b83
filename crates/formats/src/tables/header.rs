//! Finding a table's header, which may have a title above it, take two rows, or be missing.

use super::fields::Field;
use super::profile::Content;
use super::recognition::find;
use super::sheet::{Row, Sheet};
use super::title::Title;
use super::vocabulary::Concept::{self, *};
use crate::ReadOptions;
use crate::number::number;
use model::Kind;
use model::error::Fault;

/// The header is sought among this many rows, since a title may stand above it.
pub const HEADER_ROWS: usize = 20;
/// No table has a header this wide, but a matrix does, and need not be searched.
pub const WIDEST_HEADER: usize = 256;
/// The words of a header that is worth one column each.
const TOPICS: [&[Concept]; 12] = [
    &[Latitude, X],
    &[Longitude, Y],
    &[Position],
    &[Id, Order, Trip],
    &[Name, Customer],
    &[Address, Line],
    &[Demand, Weight, Volume, Count],
    &[From, Start, Departure],
    &[Until, End, Arrival],
    &[Window],
    &[Service, Duration],
    &[Type],
];

pub fn has_values(row: &Row) -> bool {
    row.cells.iter().take(WIDEST_HEADER).any(|cell| !cell.is_empty() && Content::of(cell).is_value())
}

/// How many columns a row would name, if it were the header: by standard names or the user's choices, and by its words.
fn merit(row: &Row, options: &ReadOptions) -> [usize; 2] {
    let titles: Vec<Title> = row.cells.iter().take(WIDEST_HEADER).map(|cell| Title::new(cell)).collect();

    let by_words = matches(&titles, TOPICS.len(), &|at, title| title.words.has_any(TOPICS[at]));
    // A row of data may well hold words such as "shop" and "delivery".
    let values =
        titles.iter().zip(&row.cells).filter(|(_, cell)| !cell.is_empty() && Content::of(cell).is_value()).count();
    [standard_merit(row, options), by_words.saturating_sub(values)]
}

/// The number of standard names in a row, and of the headers that the user has chosen.
pub fn standard_merit(row: &Row, options: &ReadOptions) -> usize {
    let titles: Vec<Title> = row.cells.iter().take(WIDEST_HEADER).map(|cell| Title::new(cell)).collect();
    let [stops, trips] = [Kind::Routing, Kind::Duties].map(|problem| {
        let fields = Field::all(problem);
        matches(&titles, fields.len(), &|at, title| fields[at].standard_rank(title).is_some())
    });
    let chosen = options.columns.values().filter(|choice| !choice.starts_with('#') && find(row, choice).is_some());
    chosen.count() + stops.max(trips)
}

/// How many of the topics have a title of their own that `fits` them.
fn matches(titles: &[Title], topics: usize, fits: &dyn Fn(usize, &Title) -> bool) -> usize {
    let mut free: Vec<&Title> = titles.iter().collect();
    (0..topics).filter_map(|topic| Some(free.remove(free.iter().position(|title| fits(topic, title))?))).count()
}

fn score(row: &Row, options: &ReadOptions) -> usize {
    merit(row, options).into_iter().max().unwrap_or_default()
}

impl Sheet {
    /// The first of the early rows that name the most columns, and how many that is. One with values beneath it goes
    /// before one without, which may be a legend.
    pub fn header(&self, options: &ReadOptions) -> Option<(usize, usize)> {
        let rows = self.rows.iter().take(HEADER_ROWS).enumerate().filter(|(_, row)| row.filled() > 1);
        let scores = rows.map(|(at, row)| (at, score(row, options))).filter(|&(_, score)| score > 0);
        let heads_values =
            |at: usize| !options.is_stored() && self.rows[at + 1..].iter().take(HEADER_ROWS).any(has_values);
        scores.rev().max_by_key(|&(at, score)| (score > 1 && heads_values(at), score))
    }

    /// Removes the header and what stands above it. Where no row names two columns that we know, the
    /// header is the first of the widest rows; if that holds numbers, the table has none.
    pub fn take_header(&mut self, options: &ReadOptions) -> Result<Row, Fault> {
        let top = self.rows.iter().take(HEADER_ROWS).enumerate();
        let widest =
            top.filter(|(_, row)| row.filled() > 1).rev().max_by_key(|(_, row)| row.filled()).map(|(at, _)| at);
        let named = self.header(options).filter(|&(_, score)| score > 1).map(|(at, _)| at);
        let Some(at) = named.or(widest.filter(|_| self.rows.len() > 1)) else {
            let cause = "this is neither a table of stops or trips, a GTFS feed, nor a Solomon or VRPLIB file";
            return Err(Fault::on_line(self.rows.first().map_or(1, |row| row.line), cause));
        };
        let is_value = |cell: &String| number(&cell.replace([',', ':'], "")).is_ok();
        if named.is_none() && self.rows[at].cells.iter().any(is_value) {
            let cells = (1..=self.rows[at].filled()).map(|number| format!("Column {number}")).collect();
            // Earlier rows with values are data with some blanks, not a title.
            let first =
                self.rows.iter().position(|row| row.filled() > 1 && row.cells.iter().any(is_value)).unwrap_or(at);
            self.rows.drain(..first);
            return Ok(Row::new(self.rows[0].line, cells));
        }
        let (header, last) =
            self.two_row_header(at, |row| score(row, options)).unwrap_or_else(|| (self.rows[at].clone(), at));
        self.rows.drain(..=last);
        Ok(header)
    }

    /// The row at `at` joined with the one below or above, if that is a part of the header, and the place of the lower.
    pub fn two_row_header(&self, at: usize, score: impl Fn(&Row) -> usize) -> Option<(Row, usize)> {
        let own = &self.rows[at];
        let below =
            self.rows.get(at + 1).filter(|row| !has_values(row) && self.rows.get(at + 2).is_some_and(has_values));
        // A stop may have a name alone where a matrix gives its distances. A header says more than that.
        let is_heading = |row: &&Row| {
            let telling = [
                From, Until, Start, End, Latitude, Longitude, X, Y, Weight, Volume, Count, Minute, Second, Hour, Clock,
            ];
            row.cells.iter().skip(1).take(WIDEST_HEADER).any(|cell| Title::new(cell).words.has_any(&telling))
        };
        if let Some(below) = below.filter(is_heading) {
            return Some((joined(own, below), at + 1));
        }
        let above = self.rows[..at].last().filter(|row| row.line + 1 == own.line && !has_values(row))?;
        let fills_a_gap = (0..above.filled()).any(|place| own.cell(place).is_empty() && !above.cell(place).is_empty());
        let is_vague = |cell: &String| own.cells.iter().filter(|&other| other == cell && !cell.is_empty()).count() > 1;
        let helps = above.filled() > 1 && (fills_a_gap || own.cells.iter().take(WIDEST_HEADER).any(is_vague));
        Some((joined(above, own), at)).filter(|(both, _)| helps && score(both) >= score(own))
    }
}

/// A title in the upper row holds for the columns to its right, as far as those have only a lower one.
fn joined(upper: &Row, lower: &Row) -> Row {
    let mut group = "";
    let title = |place: usize| {
        let (above, below) = (upper.cell(place), lower.cell(place));
        let is_unit =
            Title::new(below).words.are_only(&[Weight, Volume, Minute, Second, Hour, Clock, Metre]) && below.len() < 8;
        group = if below.is_empty() || is_unit {
            ""
        } else if above.is_empty() {
            group
        } else {
            above
        };
        match (above, group) {
            _ if below.is_empty() || below == above => above.to_owned(),
            ("", "") => below.to_owned(),
            (_, "") => format!("{above} ({})", below.trim_matches(['(', ')', '[', ']'])),
            _ => format!("{group} {below}"),
        }
    };
    Row::new(upper.line, (0..upper.cells.len().max(lower.cells.len())).map(title).collect())
}
