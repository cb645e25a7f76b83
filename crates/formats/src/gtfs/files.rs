//! The files of a feed, read row by row without unpacking them whole.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Read;

use crate::text::to_text;
use csv::ByteRecord;

use crate::archive::{Archive, damaged, too_large_unpacked};
use model::error::{Fault, InputError, MOST_FAULTS, quoted};

pub const STOP_TIMES: &str = "stop_times.txt";
/// Of this file only two rows a trip are kept, so it may be far larger than the others.
const LARGEST_STOP_TIMES: u64 = 2 << 30;
const LARGEST_OTHER: u64 = 200 << 20;
const LONGEST_ROW: u64 = 1 << 20;
/// The most services, lines or frequencies.
const MOST_KEPT: usize = 500_000;

pub struct Files<'a> {
    archive: Archive<'a>,
    /// The folder of the feed's files within the archive, with its slash.
    folder: String,
    /// The files that hold the very same row twice, each with how often.
    pub repeats: BTreeMap<&'static str, usize>,
}

/// A value of a row.
pub struct Field<'a> {
    column: &'a str,
    bytes: &'a [u8],
    pub line: usize,
}

impl Field<'_> {
    /// GTFS asks for UTF-8, but feeds that went through a spreadsheet may not keep to it.
    pub fn text(&self) -> Cow<'_, str> {
        to_text(self.bytes.trim_ascii(), None).0
    }

    pub fn parse<T>(&self, parse: impl FnOnce(&str) -> Result<T, String>) -> Result<T, Fault> {
        parse(&self.text()).map_err(|cause| self.fault(cause))
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::in_cell(self.line, self.column, cause)
    }

    /// Keeps `row` under this id. The very same row again is only counted; another under that id is a fault.
    pub fn add_once<T: PartialEq>(
        &self,
        rows: &mut BTreeMap<String, T>,
        row: T,
        repeats: &mut usize,
    ) -> Result<(), Fault> {
        match rows.get(&*self.text()) {
            Some(earlier) if *earlier == row => *repeats += 1,
            Some(_) => {
                return Err(self.fault(format!("{} is listed twice, with different values", quoted(&self.text()))));
            }
            None => drop(rows.insert(self.text().into_owned(), row)),
        }
        Ok(())
    }

    /// Refuses this row if `kept` like it are too many already.
    pub fn expect_room(&self, kept: usize) -> Result<(), Fault> {
        if kept < MOST_KEPT { Ok(()) } else { Err(self.fault(format!("there are more than the limit of {MOST_KEPT}"))) }
    }
}

impl<'a> Files<'a> {
    pub fn new(archive: Archive<'a>) -> Result<Self, Fault> {
        let folder_of = |path: &String| Some(path.to_lowercase().strip_suffix(STOP_TIMES)?.to_owned());
        let folders: Vec<String> = archive
            .paths
            .iter()
            .filter_map(folder_of)
            .filter(|folder| folder.is_empty() || folder.ends_with('/'))
            .collect();
        match <[String; 1]>::try_from(folders) {
            Ok([folder]) => Ok(Self { archive, folder, repeats: BTreeMap::new() }),
            Err(none) if none.is_empty() => Err(Fault::general(format!(
                "this zip file is neither a workbook nor a GTFS feed: it has no {STOP_TIMES}"
            ))),
            Err(_) => Err(Fault::general("this zip file holds several GTFS feeds; pack one alone")),
        }
    }

    fn index(&self, file: &str) -> Option<usize> {
        let wanted = format!("{}{file}", self.folder);
        self.archive.paths.iter().position(|path| path.to_lowercase() == wanted)
    }

    pub fn note_repeats(&mut self, file: &'static str, count: usize) {
        if count > 0 {
            *self.repeats.entry(file).or_default() += count;
        }
    }

    pub fn has(&self, file: &str) -> bool {
        self.index(file).is_some()
    }

    /// Visits each row of `file` with its values in `columns`. A column that ends in `?` may be absent.
    pub fn each_row<const N: usize>(
        &mut self,
        file: &str,
        columns: [&str; N],
        mut visit: impl FnMut([Field; N]) -> Result<(), Fault>,
    ) -> Result<(), InputError> {
        let index = self.index(file).ok_or_else(|| Fault::general(format!("the feed has no {file}")))?;
        let largest = if file == STOP_TIMES { LARGEST_STOP_TIMES } else { LARGEST_OTHER };
        let mut read = || {
            let (mut entry, size) = self.archive.entry(index)?;
            if size > largest {
                return Err(too_large_unpacked(largest).into());
            }
            let (mut rows, mut places, mut faults) = (Rows::new(&mut entry, largest), None, Vec::new());
            while let Some((line, row)) = rows.next()?.filter(|_| faults.len() < MOST_FAULTS) {
                let Some(places) = &places else {
                    places = Some(find_columns(row, line, columns)?);
                    continue;
                };
                let value = |at: usize| places[at].and_then(|place| row.get(place)).unwrap_or_default();
                let field = |at: usize| Field { column: columns[at].trim_end_matches('?'), bytes: value(at), line };
                faults.extend(visit(std::array::from_fn(field)).err());
            }
            InputError::unless_empty(faults)
        };
        read().map_err(|error| error.within(file))
    }
}

fn find_columns<const N: usize>(
    header: &ByteRecord,
    line: usize,
    columns: [&str; N],
) -> Result<[Option<usize>; N], Fault> {
    let is_named = |cell: &[u8], name: &str| {
        to_text(cell, None).0.trim_matches([' ', '\t', '\r', '"', '\u{feff}']).eq_ignore_ascii_case(name)
    };
    let places = columns.map(|column| header.iter().position(|cell| is_named(cell, column.trim_end_matches('?'))));
    match columns.iter().zip(&places).find(|(column, place)| place.is_none() && !column.ends_with('?')) {
        Some((column, _)) => Err(Fault::on_line(
            line,
            format!("the header has no column {column}; GTFS files are UTF-8 text with commas"),
        )),
        None => Ok(places),
    }
}

struct Rows<'a> {
    reader: csv::Reader<std::io::Take<&'a mut dyn Read>>,
    row: ByteRecord,
    largest: u64,
}

impl<'a> Rows<'a> {
    fn new(entry: &'a mut dyn Read, largest: u64) -> Self {
        // Left to find line ends itself, the reader would count the lines of a CRLF file one short.
        let reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .terminator(csv::Terminator::Any(b'\n'))
            .from_reader(entry.take(0));
        Self { reader, row: ByteRecord::new(), largest }
    }

    /// The next row that is not blank, with its line.
    fn next(&mut self) -> Result<Option<(usize, &ByteRecord)>, Fault> {
        let width = self.row.len();
        let swallows_rows = |cell: &[u8]| {
            cell.split(|&byte| byte == b'\n').skip(1).any(|line| line.split(|&byte| byte == b',').count() >= width)
        };
        loop {
            self.reader.get_mut().set_limit(LONGEST_ROW);
            let has_row = self.reader.read_byte_record(&mut self.row).map_err(damaged)?;
            let line = self.row.position().map_or(0, |at| at.line() as usize);
            if self.reader.get_ref().limit() == 0
                || (self.row.as_slice().contains(&b'\n') && self.row.iter().any(swallows_rows))
            {
                return Err(Fault::on_line(line, "the row is too long, or a quotation mark is not closed"));
            }
            if self.reader.position().byte() > self.largest {
                return Err(too_large_unpacked(self.largest));
            }
            if !has_row || !self.row.as_slice().trim_ascii().is_empty() {
                return Ok(has_row.then_some((line, &self.row)));
            }
        }
    }
}
