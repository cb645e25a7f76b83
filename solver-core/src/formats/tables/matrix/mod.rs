//! Matrices of distances and travel times that come beside a table.

mod grid;
mod osrm;

use super::{delimited, workbook};
use crate::formats::archive::{Archive, Content};
use crate::formats::error::{Fault, InputError};
use crate::formats::{MOST_PLACES, Notes, ReadOptions, text};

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
}

#[derive(Default)]
pub struct Matrices {
    pub distances: Option<Values>,
    /// In minutes.
    pub times: Option<Values>,
    /// Whether the distances are known to be kilometres.
    pub in_kilometres: bool,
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
        let sheet = match Archive::open(bytes)? {
            Some((_, Content::Feed)) => return Err(Fault::general("this zip file is no workbook").into()),
            Some((archive, content)) => match <[_; 1]>::try_from(workbook(archive, content)?) {
                Ok([only]) => only,
                Err(_) => return Err(Fault::general("the workbook has several sheets; save the matrix alone").into()),
            },
            None => match text::decode(bytes)? {
                text if text.trim_start().starts_with('{') => {
                    return self.add_osrm(&text, is_times, labels.len(), notes);
                }
                text => delimited(&text)?,
            },
        };
        let values =
            grid::read(&sheet, labels, options.decimal_mark).map_err(|error| error.on_sheet(sheet.name.as_deref()))?;
        *(if is_times { &mut self.times } else { &mut self.distances }) = Some(values);
        Ok(())
    }

    fn add_osrm(&mut self, text: &str, is_times: bool, size: usize, notes: &mut Notes) -> Result<(), InputError> {
        let (kilometres, minutes) = osrm::read(text, size)?;
        if is_times && minutes.is_none() {
            return Err(Fault::general("the OSRM table has no \"durations\"").into());
        }
        if self.distances.is_none() {
            (self.in_kilometres, self.distances) = (kilometres.is_some(), kilometres);
        }
        self.times = minutes;
        let note = "An OSRM table has no names, so its rows are taken to be in the order of the file.".to_owned();
        notes.extend((!notes.contains(&note)).then_some(note));
        Ok(())
    }
}
