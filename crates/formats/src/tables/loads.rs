//! What each stop takes of a vehicle, and whether that is the load that the capacity is for.

use super::columns::{Column, DEMANDS, PICKUPS};
use super::findings::Findings;
use super::further_columns::{is_marked_as_pickup, kind_column};
use super::positions::median;
use super::profile::{Content, LOAD_UNITS, Profile};
use super::recognition::load_rank;
use super::sheet::Row;
use super::spelling::split_unit;
use super::table::Table;
use super::time_units::stated_unit;
use super::vocabulary::Concept::*;
use super::vocabulary::Words;
use super::words::tokens;
use crate::ReadOptions;
use crate::number::non_negative;
use base::Load;
use model::error::{Fault, quoted};
use model::figures::number;
use model::routing::TICKS;
use model::routing::ticks_down;
use model::routing::ticks_up;

/// Shares such as a third or a twelfth of a van have no end as decimals.
const LARGEST_DENOMINATOR: u8 = 100;
/// Whoever weighs to the gram seldom has a round load as large as this.
const LARGE_LOAD: u32 = 100;

/// How a table writes one column of loads.
pub struct LoadStyle {
    column: Column,
    pub unit: String,
    /// Some programs write what leaves the vehicle with a minus.
    is_negative: bool,
}

/// The header's, or else that of the first cell with one.
pub fn unit_of(table: &Table, column: Column) -> String {
    let in_cell = || table.rows.iter().find_map(|row| split_unit(table.cell(row, column), &LOAD_UNITS));
    let unit = Some(table.title(column).unit).filter(|unit| !unit.is_empty()).or_else(|| Some(in_cell()?.1.to_owned()));
    unit.unwrap_or_default()
}

impl LoadStyle {
    pub fn of(table: &Table, column: Column, options: &ReadOptions, findings: &mut Findings) -> Self {
        let figures = table.place(column).map(|at| figures(table, at)).unwrap_or_default();
        let is_negative = figures.iter().all(|&it| it <= 0.0) && figures.iter().filter(|&&it| it < 0.0).count() > 1;
        if is_negative {
            findings.note("All loads are written with a minus, which is left out.");
        }
        if options.decimal_mark.is_none() && table.delimiter.is_some() {
            ask_about_thousands(table, column, findings);
        }
        Self { column, unit: unit_of(table, column), is_negative }
    }

    /// `None` for a blank cell.
    pub fn read(&self, table: &Table, row: &Row) -> Result<Option<f64>, Fault> {
        let Some(cell) = table.share(row, self.column) else { return Ok(None) };
        let usual = &self.unit[..];
        let (figure, unit, _) = split_unit(cell, &LOAD_UNITS).unwrap_or((cell, usual, Demand));
        // A plural is the same unit.
        let [own, other] = [unit, usual].map(|unit| tokens(unit).concat().trim_end_matches(['s', 'n', 'e']).to_owned());
        if own != other && Words::of(usual).has_any(&LOAD_UNITS) {
            return Err(table.fault(
                row,
                self.column,
                format!("{} is not in {usual}, as the other loads are", quoted(cell)),
            ));
        }
        // Where rows are marked, the mark says which way a load goes.
        let drops_sign = self.is_negative || table.kind_column.is_some();
        let figure = figure.strip_prefix(['-', '−']).filter(|_| drops_sign).unwrap_or(figure);
        table.parse((row, self.column), figure, non_negative).map(Some)
    }
}

/// Pasted coordinates have points in any country, so they do not settle `1.200` beside a load of `950`.
fn ask_about_thousands(table: &Table, column: Column, findings: &mut Findings) {
    let figure = |row| {
        let cell = table.cell(row, column);
        split_unit(cell, &LOAD_UNITS).map_or(cell, |split| split.0)
    };
    let has_large = table.rows.iter().any(|row| figure(row).parse().is_ok_and(|load: u32| load >= LARGE_LOAD));
    let marked: Vec<&Row> = table.rows.iter().filter(|row| figure(row).contains(['.', ','])).collect();
    let may_be_thousands = marked.iter().all(|row| table.decimals.may_hide_thousands(figure(row)));
    if let Some(row) = marked.first().filter(|_| has_large && may_be_thousands) {
        let cause = format!(
            "{} may be in thousands, as other loads are large; say whether decimals follow a point or a comma",
            quoted(figure(row))
        );
        findings.ask(table.locate(Fault::asking("decimal_mark", cause), row, column));
    }
}

/// A capacity, rounded against the plan.
pub fn in_ticks_down(capacity: f64) -> Load {
    Load(model::routing::ticks_down(capacity, TICKS))
}

/// Rounded up, so that no overload looks legal. A simple fraction goes down, so that three thirds fill one van.
pub fn in_ticks(demand: f64) -> Load {
    let is_whole = |value: f64| value.round() > 0.0 && (value - value.round()).abs() < 1e-13 * value;
    let is_fraction = demand < 1e3 && (2..=LARGEST_DENOMINATOR).any(|parts| is_whole(demand * f64::from(parts)));
    Load(if is_fraction { ticks_down(demand, TICKS) } else { ticks_up(demand, TICKS) })
}

/// The figures of a column, read leniently.
fn figures(table: &Table, place: usize) -> Vec<f64> {
    let figure = |cell: &str| {
        table.decimals.plain(split_unit(cell, &LOAD_UNITS).map_or(cell, |split| split.0)).ok()?.parse().ok()
    };
    table.rows.iter().filter_map(|row| figure(row.cell(place))).collect()
}

/// Stops at an unread column that the capacity may be meant for.
pub fn ask_about_others(table: &Table, options: &ReadOptions, findings: &mut Findings) {
    ask_about_factors(table, options, findings);
    let Some(capacity) = options.capacity.filter(|_| !options.columns.contains_key(&Column::Demand)) else { return };
    // A capacity is hardly meant for a column that all fits one vehicle, or of which most rows fit none.
    let binds = |&at: &usize| {
        let figures = figures(table, at);
        figures.iter().sum::<f64>() > capacity && median(figures.into_iter()) <= capacity
    };
    let is_load = |&at: &usize| load_rank(&table.profiles[at]).is_some() && !table.profiles[at].says(&[Pickup]);
    let read = table.place(Column::Demand);
    let rivals: Vec<usize> = match read.and_then(|at| table.profiles.get(at)) {
        Some(column) if column.says(&[Demand]) => Vec::new(),
        Some(_) if read.is_some_and(|at| median(figures(table, at).into_iter()) > capacity) => {
            table.unread().filter(is_load).filter(|&at| median(figures(table, at).into_iter()) <= capacity).collect()
        }
        Some(_) => table.unread().filter(is_load).filter(binds).collect(),
        None => {
            let may_be_load = |&at: &usize| {
                let column = &table.profiles[at];
                let is_other = column.says(&[Id, Order, Other, Money, Time, Date, Latitude, Longitude, X, Y, Type])
                    || column.title.is_blank()
                    || stated_unit(&column.title).is_some();
                let is_figure = column.holds(&[Content::Number, Content::Load])
                    && figures(table, at).iter().sum::<f64>() > capacity;
                (is_figure && !is_other) || (column.says(&[Demand, Weight, Volume]) && column.is_all_text())
            };
            table.unread().filter(may_be_load).collect()
        }
    };
    if rivals.is_empty() {
        if read.is_none() {
            findings.note("No column is read as a load, so the capacity limits nothing.");
        }
        return;
    }
    let places: Vec<usize> = read.into_iter().chain(rivals).collect();
    let cause = match &places[..] {
        [only] => format!(
            "the capacity may be for {}; pick that as the demand, or ignore it",
            quoted(&table.column_name(*only))
        ),
        _ => format!("the capacity may be for any of {}; pick one as the demand", table.column_names(&places)),
    };
    findings.ask_about(table, &places, Fault::asking("columns", cause).at(table.header.line, ""));
}

/// Stops at a column that the loads would have to be multiplied by: their unit, or the weight of one piece.
fn ask_about_factors(table: &Table, options: &ReadOptions, findings: &mut Findings) {
    let Some(read) = table.place(Column::Demand).and_then(|at| table.profiles.get(at)) else { return };
    let is_unit = |cell: &str| Words::of(cell).are_only(&[Weight]);
    let holds_units = |&at: &usize| {
        let mut units = table.rows.iter().map(|row| row.cell(at).to_lowercase()).filter(|cell| !cell.is_empty());
        let first = units.clone().next().unwrap_or_default();
        table.profiles[at].is_all_text() && units.clone().all(|cell| is_unit(&cell)) && units.any(|cell| cell != first)
    };
    let is_of_one_piece = |column: &Profile| column.says(&[Each]) && column.says(&[Weight]);
    let counts_pieces = |&at: &usize| table.profiles[at].says(&[Count]) && load_rank(&table.profiles[at]).is_some();
    let (factor, cause) = if let Some(at) = table.unread().find(holds_units) {
        (Some(at), "gives the loads in several units; write them in one")
    } else if options.columns.contains_key(&Column::Demand) || options.capacity.is_none() {
        return;
    } else if is_of_one_piece(read) {
        (
            table.unread().find(counts_pieces),
            "counts pieces, and the load is that of one; add a column with their product",
        )
    } else {
        let weight = table.unread().find(|&at| is_of_one_piece(&table.profiles[at]));
        (
            weight.filter(|_| read.says(&[Count])),
            "is the weight of one piece; if the capacity is a weight, add a column with each row's total",
        )
    };
    if let Some(at) = factor {
        let cause = format!("{} {cause}, or ignore it", quoted(&table.column_name(at)));
        findings.ask_about(table, &[at], Fault::asking("ignore", cause).at(table.header.line, ""));
    }
}

/// Says how collections are read, or that they are not.
pub fn note_collections(table: &Table, findings: &mut Findings) {
    let marks = kind_column(&table.profiles, &table.rows);
    let marked = table
        .rows
        .iter()
        .filter(|row| is_marked_as_pickup(row, marks) && table.optional(row, Column::Shipment).is_none());
    let lines: Vec<usize> = marked.map(|row| row.line).collect();
    match table.kind_column {
        _ if lines.is_empty() => {}
        Some(_) => findings.note(format!("Marked as pickups, whose loads go to the depot: {}.", table.lines(&lines))),
        None => findings.warn(format!(
            "Pickups are planned as deliveries, with their load aboard from the depot: {}. A shorter plan may exist.",
            table.lines(&lines)
        )),
    }
}

/// Stops at a kind of load that has no capacity, and at a capacity that has no load.
pub fn ask_for_further_capacities(table: &Table, totals: [f64; 3], options: &ReadOptions, findings: &mut Findings) {
    for kind in 1..DEMANDS.len() {
        let (option, column) =
            (format!("capacity{}", kind + 1), [DEMANDS[kind], PICKUPS[kind]].into_iter().find(|&it| table.has(it)));
        findings.faults.extend(match (column, options.capacities()[kind]) {
            (Some(column), None) if totals[kind] > 0.0 => {
                let (name, total) = (quoted(table.cell(&table.header, column)), number(totals[kind]));
                Some(Fault::asking(
                    &option,
                    format!("{name} adds up to {total}; say how much of that one vehicle carries"),
                ))
            }
            (None, Some(_)) => Some(lacks_load(table, kind)),
            _ => None,
        });
    }
}

pub fn lacks_load(table: &Table, kind: usize) -> Fault {
    let places: Vec<usize> = table.unread().filter(|&at| load_rank(&table.profiles[at]).is_some()).collect();
    let such_as = if places.is_empty() { String::new() } else { format!(", such as {}", table.column_names(&places)) };
    let cause = format!("there is a capacity for load {0}; pick its column as demand{0}{such_as}", kind + 1);
    Fault::asking("columns", cause).at(table.header.line, "")
}
