//! The answers on how to read a table, for the next one with the same headers. Its JSON is a stored format.

use model::error::{Fault, InputError, listed};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{ReadOptions, TablePreview, json};

pub(crate) const VERSION_KEY: &str = "mapping_version";
const VERSION: u32 = 1;

/// What each column of a table means, with the other answers that hold for the next day's list too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mapping {
    pub headers: Vec<String>,
    #[serde(rename = "reading")]
    pub answers: ReadOptions,
}

/// How answers name the column at `place`.
pub fn numbered(place: usize) -> String {
    format!("#{}", place + 1)
}

/// The inverse; `None` for a choice by a header.
fn place_of(choice: &str) -> Option<usize> {
    choice.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
}

/// Whether the choice of a depot is two coordinates, and not a row.
pub fn is_position(depot: &str) -> bool {
    depot.contains([',', ';', ' ']) && depot.chars().all(|sign| !sign.is_alphabetic() || "NSEWnsew".contains(sign))
}

impl Mapping {
    /// The user's `options`, with this mapping's answers for the table in `file` wherever they say nothing.
    pub fn under(&self, options: ReadOptions, file: &[u8]) -> Result<ReadOptions, InputError> {
        let table = crate::Preview::of_table(file, &self.for_finding_the_table(&options), "mapping")?;
        Ok(options.over(self.answers_for(&table)?))
    }

    /// `answers` are those under which the table with these `headers` was read.
    pub fn new(headers: &[String], answers: &ReadOptions) -> Self {
        Self { headers: headers.to_vec(), answers: lasting(answers) }
    }

    /// Whether it says anything, and is for a table that has a header. Without one, nothing shows that a file is like it.
    pub fn is_of_use(&self) -> bool {
        self.headers.first().is_some_and(|first| first != "Column 1") && self.answers != ReadOptions::default()
    }

    /// The same with each column of `table` by its header, also where the reader found its meaning by itself.
    pub fn naming_every_column(mut self, table: &TablePreview) -> Self {
        let read = table.columns.iter().filter(|_| table.headers.first().is_some_and(|first| first != "Column 1"));
        self.answers.columns.extend(read.map(|(&column, &place)| (column, numbered(place))));
        self.answers.problem = Some(table.problem);
        let ReadOptions { columns, ignore, text_columns, .. } = &mut self.answers;
        for choice in columns.values_mut().chain(ignore).chain(text_columns) {
            let header = place_of(choice).and_then(|place| self.headers.get(place));
            let is_unique = |header: &&String| {
                self.headers.iter().filter(|it| it.to_lowercase() == header.to_lowercase()).count() == 1
            };
            let is_plain = |header: &&String| !header.is_empty() && !header.starts_with('#');
            header.filter(is_unique).filter(is_plain).into_iter().for_each(|header| choice.clone_from(header));
        }
        self
    }

    /// `options`, with as much of the mapping as it takes to find the header of a table like its own.
    pub fn for_finding_the_table(&self, options: &ReadOptions) -> ReadOptions {
        let named = self.answers.columns.iter().filter(|(_, choice)| place_of(choice).is_none());
        let columns = named.map(|(&column, choice)| (column, choice.clone())).collect();
        options.clone().over(ReadOptions {
            columns,
            problem: self.answers.problem,
            garage: self.answers.garage.clone(),
            ..ReadOptions::default()
        })
    }

    /// The answers for `table`, whose columns may stand in another order. It fails if one that they name is missing.
    pub fn answers_for(&self, table: &TablePreview) -> Result<ReadOptions, Fault> {
        let (mut answers, mut missing) = (lasting(&self.answers), Vec::new());
        let mut moved = |choice: &mut String, is_needed: bool| {
            let place = place_of(choice);
            let header = place.and_then(|place| self.headers.get(place)).unwrap_or(choice).clone();
            let is_it = |own: &String| own.to_lowercase() == header.trim().to_lowercase();
            match table.headers.iter().position(is_it) {
                _ if choice.is_empty() || (place.is_some() && self.headers == table.headers) => {}
                Some(found) => *choice = numbered(found),
                None if is_needed => missing.push(header),
                // It may be a sheet, or a column of the fleet.
                None => return place.is_none() && !self.headers.iter().any(is_it),
            }
            true
        };
        answers.columns.values_mut().for_each(|choice| _ = moved(choice, true));
        for choices in [&mut answers.ignore, &mut answers.text_columns].into_iter().chain(&mut answers.for_drivers) {
            choices.retain_mut(|choice| moved(choice, false));
        }
        if !missing.is_empty() {
            return Err(Fault::general(format!("the mapping is for a table with the columns {}", listed(&missing))));
        }
        let has_fleet = answers.fleet.is_some() || !table.understood.fleet_columns.is_empty();
        let is_there = |name: &String| {
            name.starts_with('#') || table.sheets.iter().chain(&table.headers).any(|own| own.eq_ignore_ascii_case(name))
        };
        let is_of_fleet =
            |name: &String| table.understood.fleet_columns.iter().any(|it| it.header.eq_ignore_ascii_case(name));
        answers.ignore.retain(|name| is_there(name) || (has_fleet && is_of_fleet(name)));
        answers.depot.take_if(|depot| !is_position(depot) && !depot.contains('@') && !table.may_have_row(depot));
        // That yesterday's "on hold" did not count says nothing of today's.
        answers.text_columns.retain(|choice| table.understood.held.keys().all(|&place| numbered(place) != *choice));
        for column in table.understood.fleet_columns.iter().filter(|column| column.may_hold_back) {
            answers.fleet_columns.retain(|header, meaning| *header != column.header || !meaning.is_empty());
        }
        Ok(answers)
    }

    /// As a file. It leaves out the answers that are as usual, and a fleet, which is a file of its own.
    pub fn to_json(&self) -> String {
        let answers = ReadOptions { fleet: self.answers.fleet.clone().filter(Vec::is_empty), ..self.answers.clone() };
        #[derive(Serialize)]
        struct File<'a> {
            mapping_version: u32,
            headers: &'a [String],
            reading: serde_json::Map<String, Value>,
        }
        json::to_text(&File { mapping_version: VERSION, headers: &self.headers, reading: answers.given() }, 3)
    }

    pub fn from_json(text: &str) -> Result<Self, InputError> {
        let mapping: Self = json::from_text(text, VERSION_KEY, VERSION)?;
        // Answers that an earlier release has stored may have other fields, so `ReadOptions` passes over those.
        let (file, known) = (serde_json::from_str::<Value>(text)?, serde_json::to_value(ReadOptions::default())?);
        let unknown: Vec<&String> = file["reading"]
            .as_object()
            .into_iter()
            .flat_map(|it| it.keys())
            .filter(|key| known.get(key).is_none())
            .collect();
        match unknown.is_empty() {
            true => Ok(mapping),
            false => Err(Fault::general(format!("\"reading\" has the unknown keys {}", listed(&unknown))).into()),
        }
    }
}

/// What holds for the next day's list too. Rows, their numbers, the date and what was measured between the rows do not.
fn lasting(answers: &ReadOptions) -> ReadOptions {
    let mut lasting = ReadOptions {
        mended_cells: Vec::new(),
        skip_rows: Vec::new(),
        sheet: None,
        encoding: None,
        date: None,
        days: None,
        distances: None,
        times: None,
        streets: None,
        customers: None,
        best_matches: false,
        ignore_rest: false,
        skip_impossible: false,
        serve_most: false,
        split_orders: false,
        as_in_version_2: false,
        matrix_unit: None,
        ..answers.clone()
    };
    lasting.depot.take_if(|depot| depot.parse::<u64>().is_ok());
    lasting
}
