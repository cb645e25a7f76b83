//! Tables of stops, trips or vehicles, as delimited text or in a workbook.
//!
//! A sheet gets a header, each column a profile of its cells and then perhaps a field from the lists in `fields`, and
//! each column of times a unit. Only then are rows read. What stays open on the way becomes a question.

mod addresses;
mod columns;
mod coordinates;
mod dates;
mod day_column;
mod days;
mod decimals;
mod defaults;
mod delimited;
mod depot;
mod entry;
mod fields;
mod findings;
mod fleet;
mod further_columns;
mod grid;
mod header;
mod joining;
mod loads;
mod matrix;
mod outlines;
mod positions;
mod profile;
mod recognition;
mod roads;
mod row_filters;
mod several_stops;
mod sheet;
mod spelling;
mod standard;
mod stops;
mod table;
mod texts;
mod time_units;
mod times;
mod title;
mod topics;
mod trip_columns;
mod trips;
mod units;
mod unread;
mod values;
mod vocabulary;
mod weekdays;
mod windows;
mod wishes;
mod words;
mod workbook;

pub use columns::{Column, FleetField};
pub use decimals::DecimalMark;
pub use delimited::delimited;
pub use fields::{Field, Holds, Offer};
pub use fleet::FleetTable;
pub use header::HEADER_ROWS;
pub use sheet::Sheet;
pub use standard::by_standard_names;
pub use time_units::TimeUnit;
pub use trips::flat_transfers;
pub use vocabulary::{Concept, Words};
pub use workbook::{workbook, workbook_as};

use std::sync::Arc;

use streets::StreetMap;

use super::{Notes, Preview, ReadOptions};
use findings::Findings;
use model::error::{Alternative, Fault, InputError, listed, quoted};
use model::{Instance, Kind, Remarks};
use table::Table;
use topics::{Topic, Topics};

/// The options that every table takes.
const OPTIONS: &[&str] =
    &["sheet", "columns", "ignore", "text_columns", "for_drivers", "skip_rows", "time_unit", "date", "days"];

pub fn read(
    mut sheets: Vec<Sheet>,
    (options, streets): (&ReadOptions, Option<&Arc<StreetMap>>),
    remarks: &mut Remarks,
    preview: &mut Preview,
) -> Result<Instance, InputError> {
    let all_names: Vec<String> = sheets.iter().filter_map(|sheet| sheet.name.clone()).collect();
    let mut fleet = FleetTable::find(&mut sheets, options)?;
    let mut sheet = sheets.remove(choose_sheet(&sheets, options)?);
    let mut names: Vec<String> = [&sheet].into_iter().chain(&sheets).filter_map(|sheet| sheet.name.clone()).collect();
    remarks.notes.extend([&sheet].into_iter().chain(&sheets).filter_map(Sheet::note_on_struck_rows));
    if !options.is_stored() {
        joining::join(&mut sheet, &mut sheets, options, &mut remarks.notes);
        names.sort_by_key(|name| Some(name) != sheet.name.as_ref());
    }
    if !sheets.is_empty() {
        let others: Vec<&String> = sheets.iter().filter_map(|sheet| sheet.name.as_ref()).collect();
        remarks.notes.push(format!("Sheets not read: {}.", listed(&others)));
    }
    let place = sheet.name.clone();
    let read = || {
        let mut table = table_of(sheet, options, fleet.as_ref(), &mut remarks.notes)?;
        let shown = preview.table.insert(table.preview(names));
        let findings = &mut Findings::new((options, streets), remarks, &mut shown.understood);
        findings.understood.held = table.held_lines();
        table.expect_known_columns(options, fleet.as_ref(), &all_names)?;
        table.expect_readable_cells()?;
        let outcome = read_table(&mut table, fleet.as_mut(), options, findings);
        // A table that lacks its main columns is not understood well enough to ask about the others.
        if table.is_whole(options) {
            table.ask_about_days(options, findings);
            table.ask_about_the_rest(options, findings);
        }
        ask_about_sheets(&sheets, options, findings);
        findings.conclude(outcome)
    };
    read().map_err(|error: InputError| error.on_sheet(place.as_deref()))
}

/// A grid of times becomes a list of trips first, unless its header names a start and an end.
fn table_of(
    sheet: Sheet,
    options: &ReadOptions,
    fleet: Option<&FleetTable>,
    notes: &mut Notes,
) -> Result<Table, Fault> {
    if options.problem != Some(Kind::Routing) && grid::may_be_grid(&sheet) {
        // Answers about columns are for the list, whose header the grid does not have.
        let is_list = |options| Table::new(sheet.clone(), options, fleet).is_ok_and(|table| table.is_whole(options));
        let plain = ReadOptions::default();
        let has_header = sheet.rows.iter().take(HEADER_ROWS).any(|row| !header::has_values(row));
        if !is_list(&plain) && !(is_list(options) && (has_header || options.columns.contains_key(&Column::Start))) {
            return Table::new(grid::as_trips(&sheet, options, notes)?, options, fleet);
        }
    }
    Table::new(sheet, options, fleet)
}

fn read_table(
    table: &mut Table,
    fleet: Option<&mut FleetTable>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Instance, InputError> {
    let fleet = match fleet.filter(|_| table.problem() == Kind::Routing) {
        Some(fleet) => fleet::read_fleet(table, fleet, options, findings)?.map(|vehicles| (&*fleet, vehicles)),
        None => None,
    };
    table.note_what_is_left_out(options, findings);
    table.show_texts(options, findings);
    table.find_time_units(options, findings);
    table.look_up_addresses(options, findings);
    let instance = match table.problem() {
        Kind::Duties => trips::read(table, options, findings)?,
        _ => {
            let options = defaults::of_table(table, fleet.as_ref(), options, findings);
            stops::read(table, fleet, &options, findings)?.into()
        }
    };
    findings.details.date = table.planned_day(options)?;
    Ok(instance)
}

/// A sheet of prose or of instructions is harmless. Whoever picks a sheet has said that the others are not meant.
fn ask_about_sheets(unread: &[Sheet], options: &ReadOptions, findings: &mut Findings) {
    let has_figures =
        |sheet: &&Sheet| !sheet.is_hidden && sheet.rows.iter().any(|row| row.filled() > 1 && header::has_values(row));
    let names = unread.iter().filter(has_figures).filter_map(|sheet| sheet.name.as_ref());
    let names = names.filter(|name| !Topics::of(name).are_only(&[Topic::Remark]));
    for name in names.filter(|name| !options.ignores(name) && !options.ignore_rest && options.sheet.is_none()) {
        let cause = format!(
            "the sheet {} has figures, and is not read; pick the sheet to plan, or ignore this one",
            quoted(name)
        );
        findings.understood.doubtful_sheets.push(name.clone());
        findings.ask(Fault::asking("sheet", cause).or(Alternative::Ignore));
    }
}

/// The one that was asked for, or else the first of the visible ones with the best header.
fn choose_sheet(sheets: &[Sheet], options: &ReadOptions) -> Result<usize, Fault> {
    let Some(wanted) = &options.sheet else {
        let merit = |&at: &usize| {
            let score = sheets[at].header(options).map_or(0, |(_, score)| score);
            (score > 1 && (!sheets[at].is_hidden), score)
        };
        return Ok((0..sheets.len()).rev().max_by_key(merit).unwrap_or_default());
    };
    let found =
        sheets.iter().position(|sheet| sheet.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(wanted)));
    found.ok_or_else(|| Fault::asking("sheet", format!("no sheet with any content is named {}", quoted(wanted))))
}
