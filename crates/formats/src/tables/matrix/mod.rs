//! Matrices of distances and travel times that come beside a table.

mod grid;
mod legs;
mod osrm;

use rustc_hash::FxHashMap;

use super::decimals::Decimals;
use super::sheet::Sheet;
use super::time_units::{minutes_in, stated_unit};
use super::title::Title;
use super::vocabulary::Concept;
use super::words::tokens;
use super::{delimited, workbook_as};
use crate::number::{clock_time, non_negative};
use crate::{MOST_PLACES, Notes, ReadOptions, text};
use model::error::{Fault, InputError};

const NO_ROAD: [&str; 9] = ["", "-", "–", "x", "inf", "infinity", "null", "na", "n/a"];

/// The id and the name of a stop or place, either of which a matrix may use.
pub type Label = [String; 2];

/// A value from each stop to each other, in the order of the table.
#[derive(Default)]
pub struct Values {
    size: usize,
    /// Infinite where there is no road.
    values: Vec<f64>,
}

impl Values {
    fn without_roads(size: usize) -> Self {
        Self { size, values: vec![f64::INFINITY; size * size] }
    }

    fn set(&mut self, from: usize, to: usize, value: f64) {
        self.values[from * self.size + to] = value;
    }

    pub fn get(&self, from: usize, to: usize) -> Option<f64> {
        if from == to { Some(0.0) } else { Some(self.values[from * self.size + to]).filter(|value| value.is_finite()) }
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        let size = self.size;
        (0..size).flat_map(move |from| (0..size).map(move |to| (from, to))).filter(|(from, to)| from != to)
    }

    /// Gives each leg that `is_void` the value of the way back.
    fn mirror(&mut self, is_void: impl Fn(&Self, usize, usize) -> bool, notes: &mut Notes) {
        let void: Vec<(usize, usize)> = self.pairs().filter(|&(from, to)| is_void(self, from, to)).collect();
        void.into_iter().for_each(|(from, to)| self.set(from, to, self.values[to * self.size + from]));
        notes.push_once("The matrix has each leg in one direction only, and the way back is taken to be the same.");
    }
}

/// Finds stops by id or name.
struct Stops<'a> {
    labels: &'a [Label],
    by_id: FxHashMap<&'a str, usize>,
    /// By lower-case id or name.
    places: FxHashMap<String, usize>,
    /// By [`bare`] id or name; `None` where two stops share that.
    by_letters: FxHashMap<Vec<String>, Option<usize>>,
}

impl<'a> Stops<'a> {
    fn new(labels: &'a [Label]) -> Self {
        // Ids come last, so that they win over names.
        let known = [1, 0]
            .into_iter()
            .flat_map(|side| labels.iter().enumerate().map(move |(at, label)| (label[side].to_lowercase(), at)));
        let by_id = labels.iter().enumerate().rev().map(|(at, [id, _])| (&id[..], at)).collect();
        let mut by_letters = FxHashMap::default();
        for (letters, at) in known.clone().filter_map(|(label, at)| Some((bare(&label)?, at))) {
            by_letters.entry(letters).or_insert(Some(at)).take_if(|other| *other != at);
        }
        Self { labels, by_id, places: known.filter(|(label, _)| !label.is_empty()).collect(), by_letters }
    }

    fn find(&self, cell: &str) -> Option<usize> {
        let exact = self.by_id.get(cell).or_else(|| self.places.get(&cell.to_lowercase())).copied();
        exact.or_else(|| *self.by_letters.get(&bare(&cell.to_lowercase())?)?)
    }
}

/// The words of a label that has accents, without them. macOS writes an accent as a sign of its own.
fn bare(label: &str) -> Option<Vec<String>> {
    (!label.is_ascii()).then(|| tokens(label)).filter(|words| !words.is_empty())
}

fn is_no_road(cell: &str) -> bool {
    NO_ROAD.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// How the cells of one matrix are read.
struct Cells {
    decimals: Decimals,
    /// What a plain number is multiplied by.
    factor: f64,
    are_times: bool,
}

impl Cells {
    fn value(&self, cell: &str) -> Result<f64, Fault> {
        match cell {
            _ if is_no_road(cell) => Ok(f64::INFINITY),
            _ if self.are_times && cell.contains(':') => Ok(clock_time(cell).map_err(Fault::general)? as f64 / 60.0),
            _ => Ok(self.factor * non_negative(&self.decimals.plain(cell)?).map_err(Fault::general)?),
        }
    }
}

#[derive(Clone, Copy)]
pub struct DistanceUnit {
    pub name: &'static str,
    pub kilometres: f64,
}

const KILOMETRE: DistanceUnit = DistanceUnit { name: "km", kilometres: 1.0 };
pub const METRE: DistanceUnit = DistanceUnit { name: "m", kilometres: 0.001 };
const DISTANCE_UNITS: [(Concept, DistanceUnit); 3] = [
    (Concept::Kilometre, KILOMETRE),
    (Concept::Mile, DistanceUnit { name: "mi", kilometres: 1.609_344 }),
    (Concept::Metre, METRE),
];

#[derive(Default)]
pub struct Matrices {
    pub distances: Option<Values>,
    /// In minutes.
    pub times: Option<Values>,
    /// Set if the file names it.
    pub distance_unit: Option<DistanceUnit>,
    pub is_from_osrm: bool,
    /// Whether nothing names the unit of the times.
    pub are_minutes_assumed: bool,
}

impl Matrices {
    /// Reads the files in `options`. An OSRM table may give both matrices, but yields to another file.
    pub fn read(options: &ReadOptions, labels: &[Label], notes: &mut Notes) -> Result<Self, InputError> {
        let mut this = Self::default();
        for (bytes, is_times) in [(&options.distances, false), (&options.times, true)] {
            if let Some(bytes) = bytes {
                let part = if is_times { "the time matrix" } else { "the distance matrix" };
                this.add(bytes, is_times, (options, labels), notes).map_err(|error| error.within(part))?;
            }
        }
        Ok(this)
    }

    fn add(
        &mut self,
        bytes: &[u8],
        is_times: bool,
        (options, labels): (&ReadOptions, &[Label]),
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        if labels.len() > MOST_PLACES {
            return Err(
                Fault::general(format!("it would need {} rows, and the limit is {MOST_PLACES}", labels.len())).into()
            );
        }
        let sheet = match workbook_as(bytes, options)?.map(<[_; 1]>::try_from) {
            Some(Ok([only])) => only,
            Some(Err(_)) => return Err(Fault::general("the workbook has several sheets; save the matrix alone").into()),
            None if bytes.starts_with(b"PK\x03\x04") => {
                return Err(Fault::general("this zip file is no workbook").into());
            }
            None => match text::decode_as(bytes, options)?.0 {
                text if text.trim_start().starts_with('{') => {
                    return self.add_osrm(&text, is_times, labels.len(), notes);
                }
                text => delimited(&text)?,
            },
        };
        self.add_sheet(&sheet, is_times, (options, labels), notes)
            .map_err(|error| error.on_sheet(sheet.name.as_deref()))
    }

    fn add_sheet(
        &mut self,
        sheet: &Sheet,
        is_times: bool,
        (options, labels): (&ReadOptions, &[Label]),
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        let stops = Stops::new(labels);
        let legs = legs::Legs::of(sheet, &stops, is_times);
        // A grid names its unit in its corner, or in a title above.
        let corners = sheet.rows.iter().take(3).map(|row| row.cell(0)).filter(|cell| stops.find(cell).is_none());
        let titles: Vec<Title> =
            legs.as_ref().map_or_else(|| corners.map(Title::new).collect(), |legs| vec![legs.title()]);
        let stated = titles.iter().find_map(stated_unit).filter(|_| is_times);
        let chosen = options
            .matrix_unit
            .filter(|_| is_times)
            .map(|unit| unit.minutes().ok_or_else(|| Fault::asking("matrix_unit", "a matrix has no clock times")));
        let factor = chosen.transpose()?.or(stated.and_then(minutes_in));
        let values =
            sheet.rows.iter().flat_map(|row| &row.cells).filter(|cell| stops.find(cell).is_none()).map(String::as_str);
        let cells = Cells {
            decimals: Decimals::infer(sheet, options.decimal_mark, values, &[]),
            factor: factor.unwrap_or(1.0),
            are_times: is_times,
        };
        let values = match legs {
            Some(legs) => legs.read(&stops, &cells, notes)?,
            None => grid::read(sheet, &stops, &cells, notes)?,
        };
        if is_times {
            notes.extend(
                (cells.factor != 1.0 && options.matrix_unit.is_none())
                    .then(|| "The time matrix is read in the unit that it names.".to_owned()),
            );
            (self.times, self.are_minutes_assumed) = (Some(values), factor.is_none());
        } else {
            let unit = titles.iter().find_map(|title| title.unit_among(&DISTANCE_UNITS.map(|unit| unit.0)));
            self.distance_unit = DISTANCE_UNITS.into_iter().find(|it| Some(it.0) == unit).map(|it| it.1);
            self.distances = Some(values);
        }
        Ok(())
    }

    fn add_osrm(&mut self, text: &str, is_times: bool, size: usize, notes: &mut Notes) -> Result<(), InputError> {
        let osrm::Table { kilometres, minutes, estimates } = osrm::read(text, size)?;
        if is_times && minutes.is_none() {
            return Err(Fault::general("the OSRM table has no \"durations\"").into());
        }
        if self.distances.is_none() && kilometres.is_some() {
            (self.is_from_osrm, self.distance_unit, self.distances) = (true, Some(KILOMETRE), kilometres);
        }
        self.times = minutes;
        let order = "An OSRM table has no names, so its rows are taken to be in the order of the file.".to_owned();
        let estimates = (estimates > 0).then(|| {
            format!("OSRM found no road for {estimates} legs, so those are its estimates from the straight line.")
        });
        for note in [order].into_iter().chain(estimates) {
            notes.push_once(note);
        }
        Ok(())
    }
}
