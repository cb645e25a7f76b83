//! Finding a table of vehicles, its header and its rows.

use std::collections::BTreeMap;

use model::error::{Fault, InputError, quoted};
use model::limits::MOST_VEHICLE_TYPES;

use super::super::decimals::Decimals;
use super::super::header::{HEADER_ROWS, WIDEST_HEADER};
use super::super::profile::{Content, Profile};
use super::super::row_filters::is_total;
use super::super::sheet::{Row, Sheet};
use super::super::spelling::window_ends;
use super::super::vocabulary::{Concept, Words};
use super::super::{delimited, workbook_as};
use super::headers::{Field, meaning};
use super::sizes::MEASURES;
use super::terms::{Term, Terms};
use super::{FleetTable, cells};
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
        let at = header_of(&sheet, options).unwrap_or_default();
        let (mut fields, mut unread) = (BTreeMap::<Field, Vec<usize>>::new(), Vec::new());
        for (place, field, profile) in meanings(&sheet.rows[at], &sheet.rows[at + 1..], options) {
            let title = sheet.rows[at].cell(place);
            let is_ignored = options.ignores(title) || picked(title, options) == Some("");
            match field {
                _ if is_ignored => {}
                Some(field) => fields.entry(field).or_default().push(place),
                None if profile.is_empty() => {}
                None => unread.push((place, !profile.holds(&[Content::Text]))),
            }
        }
        // Half of a rule is none.
        let has = |field: Field| fields.contains_key(&field);
        let has_times = |&place: &usize| sheet.rows[at + 1..].iter().any(|row| window_ends(row.cell(place)).is_some());
        let has_ends = has(Field::BreakOpens) && has(Field::BreakCloses);
        let is_placed = has(Field::BreakWindow)
            || has(Field::BreakAfter)
            || fields.get(&Field::Break).into_iter().flatten().any(has_times);
        let rules: [(bool, &[Field], &str); 2] = [
            (
                has_ends || (has(Field::Break) && is_placed && !has(Field::BreakOpens) && !has(Field::BreakCloses)),
                &[Field::Break, Field::BreakWindow, Field::BreakAfter, Field::BreakOpens, Field::BreakCloses],
                "a break needs a column \"Break\" for its length, and \"Break window\" or \"Break after\"",
            ),
            (
                has(Field::OvertimeAfter) && has(Field::OvertimeCost),
                &[Field::OvertimeAfter, Field::OvertimeCost],
                "overtime needs both \"Overtime after\" and \"Overtime per hour\"",
            ),
        ];
        let mut advice = Vec::new();
        for (_, parts, remedy) in rules.into_iter().filter(|rule| !rule.0) {
            let places: Vec<usize> = parts.iter().filter_map(|field| fields.remove(field)).flatten().collect();
            advice.extend(places.iter().map(|&place| (place, remedy)));
            unread.extend(places.into_iter().map(|place| (place, true)));
        }
        unread.sort_unstable();
        let figures = [
            Field::Capacity,
            Field::FixedCost,
            Field::DistanceCost,
            Field::MaxDuration,
            Field::HourlyCost,
            Field::OvertimeCost,
            Field::Speed,
        ];
        let figures = [&figures[..], &MEASURES.map(Field::Size)].concat();
        let places = figures.iter().filter_map(|field| fields.get(field)).flatten();
        let cells =
            places.flat_map(|&place| sheet.rows[at + 1..].iter().map(move |row| cells::figure_in(row.cell(place))));
        let decimals = Decimals::infer(&sheet, options.decimal_mark.filter(|_| options.fleet.is_none()), cells, &[]);
        let mut rows = sheet.rows.split_off(at);
        let header = rows.remove(0);
        let totals = rows.extract_if(.., |row| is_total(row)).map(|row| row.line).collect();
        let note_on_struck_rows = sheet.note_on_struck_rows();
        let mut table =
            Self { part, is_found: false, header, rows, note_on_struck_rows, totals, fields, unread, advice, decimals };
        table.skip_total();
        table
    }

    /// Moves out the last row if it holds sums: by its words, or since it has no name and its figures add up.
    fn skip_total(&mut self) {
        let Some((last, others)) = self.rows.split_last().filter(|(_, others)| !others.is_empty()) else { return };
        let figure =
            |row: &Row, at: usize| self.decimals.plain(cells::figure_in(row.cell(at))).ok()?.parse::<f64>().ok();
        let adds_up = |&at: &usize| {
            let sum: f64 = others.iter().filter_map(|row| figure(row, at)).sum();
            others.len() > 1 && figure(last, at).is_some_and(|own| own > 0.0 && (own - sum).abs() < 1e-6 * own)
        };
        let (names, figures) = (self.places(Field::Name), [self.places(Field::Capacity), self.places(Field::Count)]);
        let is_nameless = !names.is_empty() && names.iter().all(|&at| last.cell(at).is_empty());
        if last.cells.iter().any(|cell| Words::of(cell).has(Concept::Total))
            || (is_nameless && figures.concat().iter().any(adds_up))
        {
            self.totals.extend(self.rows.pop().map(|row| row.line));
        }
    }
}

/// Whether the first row has a column of names, and others that only the stops' table may explain.
fn names_vehicles(sheet: &Sheet, options: &ReadOptions) -> bool {
    let Some((header, rows)) = sheet.rows.split_first() else { return false };
    header.filled() > 1 && meanings(header, rows, options).any(|(_, field, _)| field == Some(Field::Name))
}

/// Whether a sheet with some other name plainly lists vehicles and what they carry, and has no positions of stops.
fn lists_capacities(sheet: &Sheet, options: &ReadOptions) -> bool {
    let Some(at) = header_of(sheet, options) else { return false };
    let columns: Vec<_> = meanings(&sheet.rows[at], &sheet.rows[at + 1..], options).collect();
    let has =
        |holds: fn(Field, &Profile) -> bool| columns.iter().any(|(_, field, it)| field.is_some_and(|f| holds(f, it)));
    has(|field, profile| field == Field::Name && profile.says(&[Concept::Vehicle]))
        && has(|field, profile| field == Field::Capacity && profile.says(&[Concept::Vehicle]))
        && !has(|field, _| matches!(field, Field::Coordinate { .. }))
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
) -> impl Iterator<Item = (usize, Option<Field>, Profile)> + 'a {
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

/// The place of the first row that names most of what a fleet has, and something beside a name.
fn header_of(sheet: &Sheet, options: &ReadOptions) -> Option<usize> {
    let score = |at: usize| {
        let is_title = |place: &usize| !Content::of(sheet.rows[at].cell(*place)).is_value();
        let fields = meanings(&sheet.rows[at], &sheet.rows[at + 1..], options).filter(|(place, ..)| is_title(place));
        let mut fields: Vec<Field> =
            fields.filter_map(|(_, field, _)| field).filter(|&it| it != Field::HasSkill).collect();
        fields.sort_unstable();
        fields.dedup();
        let is_telling =
            fields.len() > 1 || (fields.iter().any(|&it| it != Field::Name) && sheet.rows[at].filled() > 1);
        is_telling.then_some((fields.len(), std::cmp::Reverse(at)))
    };
    (0..sheet.rows.len().min(HEADER_ROWS)).filter_map(score).max().map(|(_, at)| at.0)
}
