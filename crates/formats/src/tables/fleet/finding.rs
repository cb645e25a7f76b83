//! Finding a table of vehicles, its header and its rows.

use std::collections::{BTreeMap, BTreeSet};

use model::error::{Fault, InputError, quoted};
use model::limits::MOST_VEHICLE_TYPES;

use super::super::columns::FleetField;
use super::super::fields::Field;
use super::super::header::{HEADER_ROWS, WIDEST_HEADER};
use super::super::profile::{Content, Profile};
use super::super::recognition::Meanings;
use super::super::row_filters::is_total;
use super::super::sheet::{Row, Sheet};
use super::super::spelling::window_ends;
use super::super::table::Table;
use super::super::units::figure_in;
use super::super::vocabulary::{Concept, Words};
use super::super::{delimited, workbook_as};
use super::FleetTable;
use super::headers::meaning;
use super::terms::{Term, Terms};
use crate::{ReadOptions, text};

impl FleetTable {
    /// The table that the options give, or else a sheet that is named for vehicles, which is taken out of `sheets`.
    pub fn find(sheets: &mut Vec<Sheet>, options: &ReadOptions) -> Result<Option<Self>, InputError> {
        let is_fleet = |sheet: &Sheet| {
            let name = sheet.name.as_deref().unwrap_or_default().to_lowercase();
            let is_chosen = options.sheet.as_ref().is_some_and(|wanted| wanted.to_lowercase() == name);
            let is_named = Terms::of(&name).has_any(&[Term::Vehicle, Term::Vehicles]) && !options.ignores(&name);
            is_named && !is_chosen && !sheet.is_hidden && header_of(sheet, options).is_some()
        };
        let is_needed = |sheet: &Sheet| {
            let is_ruled_out = sheet.is_hidden || sheet.name.as_ref().is_some_and(|name| options.ignores(name));
            options.capacity.is_none() && options.sheet.is_none() && !is_ruled_out && lists_capacities(sheet, options)
        };
        match &options.fleet {
            Some(bytes) if bytes.is_empty() => Ok(None),
            Some(bytes) => {
                let read = || {
                    let mut sheets = workbook_as(bytes, options)?
                        .map_or_else(|| Ok::<_, InputError>(vec![delimited(&text::decode(bytes)?)?]), Ok)?;
                    let at = sheets
                        .iter()
                        .position(is_fleet)
                        .or_else(|| sheets.iter().position(|it| header_of(it, options).is_some()))
                        .or_else(|| sheets.iter().position(|it| names_vehicles(it, options)));
                    let cause = "no header has a column for the vehicle, and one for its number, capacity, cost, depot or hours";
                    Ok(Self::new(
                        sheets.swap_remove(at.ok_or_else(|| Fault::on_line(1, cause))?),
                        "the fleet".to_owned(),
                        options,
                    ))
                };
                read().map(Some).map_err(|error: InputError| in_part(error, "the fleet"))
            }
            None if sheets.len() < 2 => Ok(None),
            None => Ok(sheets
                .iter()
                .position(is_fleet)
                .or_else(|| sheets.iter().skip(1).position(is_needed).map(|at| at + 1))
                .map(|at| {
                    let part = format!("sheet {}", quoted(sheets[at].name.as_deref().unwrap_or_default()));
                    Self { is_found: true, ..Self::new(sheets.remove(at), part, options) }
                })),
        }
    }

    fn new(mut sheet: Sheet, part: String, options: &ReadOptions) -> Self {
        let header = take_header(&mut sheet, options);
        let (mut fields, mut unread, mut profiles) =
            (BTreeMap::<FleetField, Vec<usize>>::new(), Vec::new(), Vec::new());
        for (place, field, profile) in meanings(&header, &sheet.rows, options) {
            let title = header.cell(place);
            let is_ignored = options.ignores(title) || picked(title, options) == Some("");
            match field {
                _ if is_ignored => {}
                Some(field) => fields.entry(field).or_default().push(place),
                None if profile.is_empty() => {}
                None => unread.push((place, !profile.holds(&[Content::Text]))),
            }
            profiles.push(profile);
        }
        // Half of a rule is none.
        let has = |field: FleetField| fields.contains_key(&field);
        let has_times = |&place: &usize| sheet.rows.iter().any(|row| window_ends(row.cell(place)).is_some());
        let has_ends = has(FleetField::BreakOpens) && has(FleetField::BreakCloses);
        let is_placed = has(FleetField::BreakWindow)
            || has(FleetField::BreakAfter)
            || fields.get(&FleetField::Break).into_iter().flatten().any(has_times);
        let rules = [
            (
                has_ends
                    || (has(FleetField::Break)
                        && is_placed
                        && !has(FleetField::BreakOpens)
                        && !has(FleetField::BreakCloses)),
                "break",
                "a break needs a column \"Break\" for its length, and \"Break window\" or \"Break after\"",
            ),
            (
                fields.get(&FleetField::SecondBreak).into_iter().flatten().any(has_times)
                    || (has(FleetField::SecondBreak) && has(FleetField::SecondBreakWindow)),
                "second break",
                "a second break needs both \"Break 2\" and \"Break 2 window\"",
            ),
            (
                has(FleetField::OvertimeAfter) && has(FleetField::OvertimeCost),
                "overtime",
                "overtime needs both \"Overtime after\" and \"Overtime per hour\"",
            ),
        ];
        let mut advice = Vec::new();
        for (_, rule, remedy) in rules.into_iter().filter(|rule| !rule.0) {
            let parts = Field::of_vehicles().iter().filter(|field| field.rule == rule);
            let is_part = |&field: &FleetField, _: &mut _| parts.clone().any(|part| part.column == field.into());
            let places: Vec<usize> = fields.extract_if(.., is_part).flat_map(|(_, places)| places).collect();
            advice.extend(places.iter().map(|&place| (place, remedy)));
            unread.extend(places.into_iter().map(|place| (place, true)));
        }
        unread.sort_unstable();
        let columns =
            fields.into_iter().flat_map(|(field, places)| places.into_iter().map(move |at| (field.into(), at)));
        let (note_on_struck_rows, mark) =
            (sheet.note_on_struck_rows(), options.decimal_mark.filter(|_| options.fleet.is_none()));
        let mut table = Table::of((sheet, Some(part)), header, profiles, Meanings::of_vehicles(columns), mark);
        table.skip(table.rows.iter().map(is_total).collect());
        let ends_in_sums = ends_in_sums(&table);
        table.skip((1..=table.rows.len()).map(|number| ends_in_sums && number == table.rows.len()).collect());
        Self { table, is_found: false, note_on_struck_rows, unread, advice }
    }
}

/// Removes the header and what stands above it. Two rows are one header if they name more together, or as much where
/// the lower one has units and names no vehicle.
fn take_header(sheet: &mut Sheet, options: &ReadOptions) -> Row {
    let at = header_of(sheet, options).unwrap_or_default();
    let score = |header: &Row, last: usize| named_fields(header, &sheet.rows[last + 1..], options).len();
    let joined = sheet.two_row_header(at, |header| score(header, at));
    let is_one = |(both, last): &(Row, usize)| {
        let may_be_units = *last > at && sheet.rows[*last].cell(0).is_empty();
        score(both, *last) + usize::from(may_be_units) > score(&sheet.rows[at], at)
    };
    let joined = joined.filter(|joined| is_one(joined) && !options.is_stored());
    let (header, last) = joined.unwrap_or_else(|| (sheet.rows[at].clone(), at));
    sheet.rows.drain(..=last);
    header
}

/// Whether the last row holds sums: by its words, or since it has no name and its figures add up.
fn ends_in_sums(table: &Table) -> bool {
    let Some((last, others)) = table.rows.split_last().filter(|(_, others)| !others.is_empty()) else { return false };
    let figure = |row: &Row, at: usize| table.plain(figure_in(row.cell(at))).ok()?.parse::<f64>().ok();
    let adds_up = |at: usize| {
        let sum: f64 = others.iter().filter_map(|row| figure(row, at)).sum();
        others.len() > 1 && figure(last, at).is_some_and(|own| own > 0.0 && (own - sum).abs() < 1e-6 * own)
    };
    let is_nameless =
        table.has(FleetField::Name.into()) && table.places(FleetField::Name).all(|at| last.cell(at).is_empty());
    let mut figures = table.places(FleetField::Capacity).chain(table.places(FleetField::Count));
    last.cells.iter().any(|cell| Words::of(cell).has(Concept::Total)) || (is_nameless && figures.any(adds_up))
}

/// Whether the first row has a column of names, and others that only the stops' table may explain.
fn names_vehicles(sheet: &Sheet, options: &ReadOptions) -> bool {
    let Some((header, rows)) = sheet.rows.split_first() else { return false };
    header.filled() > 1 && meanings(header, rows, options).any(|(_, field, _)| field == Some(FleetField::Name))
}

/// Whether a sheet with some other name plainly lists vehicles and what they carry, and has no positions of stops.
fn lists_capacities(sheet: &Sheet, options: &ReadOptions) -> bool {
    let Some(at) = header_of(sheet, options) else { return false };
    let columns: Vec<_> = meanings(&sheet.rows[at], &sheet.rows[at + 1..], options).collect();
    let has = |holds: fn(FleetField, &Profile) -> bool| {
        columns.iter().any(|(_, field, it)| field.is_some_and(|f| holds(f, it)))
    };
    has(|field, profile| field == FleetField::Name && profile.says(&[Concept::Vehicle]))
        && has(|field, profile| field == FleetField::Capacity && profile.says(&[Concept::Vehicle]))
        && !has(|field, _| matches!(field, FleetField::Coordinate { .. }))
}

fn in_part(mut error: InputError, part: &str) -> InputError {
    error.faults.iter_mut().for_each(|fault| fault.option = Some("fleet".into()));
    error.within(part)
}

/// The header that the user has given a column in place of its own.
pub(super) fn picked<'a>(title: &str, options: &'a ReadOptions) -> Option<&'a str> {
    options
        .fleet_columns
        .iter()
        .find(|(own, _)| own.trim().to_lowercase() == title.to_lowercase())
        .map(|(_, meaning)| &meaning[..])
}

fn meanings<'a>(
    header: &'a Row,
    rows: &'a [Row],
    options: &'a ReadOptions,
) -> impl Iterator<Item = (usize, Option<FleetField>, Profile)> + 'a {
    let rows = &rows[..rows.len().min(MOST_VEHICLE_TYPES)];
    (0..header.cells.len().min(WIDEST_HEADER)).map(move |place| {
        let title = picked(header.cell(place), options).unwrap_or(header.cell(place));
        let (profile, cells) =
            (Profile::new(title, rows, place), rows.iter().map(|row| row.cell(place)).collect::<Vec<_>>());
        let field = match options.is_stored() && picked(header.cell(place), options).is_none() {
            true => super::headers_of_version_2::meaning(title, &profile, cells.iter().copied()),
            false => meaning(title, &profile, &cells),
        };
        (place, field.filter(|_| !title.is_empty()), profile)
    })
}

/// The different fields that a row would name, if it were the header of `rows`.
fn named_fields(header: &Row, rows: &[Row], options: &ReadOptions) -> BTreeSet<FleetField> {
    let fields = meanings(header, rows, options).filter(|(place, ..)| !Content::of(header.cell(*place)).is_value());
    fields.filter_map(|(_, field, _)| field).filter(|&it| it != FleetField::HasSkill).collect()
}

/// The place of the first row that names most of what a fleet has, and something beside a name.
fn header_of(sheet: &Sheet, options: &ReadOptions) -> Option<usize> {
    let score = |at: usize| {
        let fields = named_fields(&sheet.rows[at], &sheet.rows[at + 1..], options);
        let is_telling =
            fields.len() > 1 || (fields.iter().any(|&it| it != FleetField::Name) && sheet.rows[at].filled() > 1);
        is_telling.then_some((fields.len(), std::cmp::Reverse(at)))
    };
    (0..sheet.rows.len().min(HEADER_ROWS)).filter_map(score).max().map(|(_, at)| at.0)
}
