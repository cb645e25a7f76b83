//! XLSX and ODS workbooks. Cells become the text that a user would type for them.

use std::collections::BTreeMap;
use std::io::{BufReader, Cursor};

use calamine::{Data, Ods, Reader, Xlsx};
use jiff::SignedDuration;
use quick_xml::events::{BytesStart, Event};

use super::sheet::{MOST_CELLS, MOST_ROWS, Row, Sheet, too_large};
use crate::formats::archive::{Archive, Content, damaged};
use crate::formats::error::Fault;
use crate::formats::number::LATEST_HOUR;

const LARGEST_UNPACKED: u64 = 256 << 20;
/// Cells can repeat a shared text, so their size is counted apart from the file's.
const MOST_TEXT: usize = 100 << 20;

/// The sheets that are not empty; at least one.
pub fn workbook(mut archive: Archive, content: Content) -> Result<Vec<Sheet>, Fault> {
    archive.expect_unpacked_size(LARGEST_UNPACKED)?;
    let (file, mut book) = (Cursor::new(archive.bytes), Book::default());
    if content == Content::Xlsx {
        let mut xlsx = Xlsx::new(file).map_err(damaged)?;
        for name in xlsx.sheet_names() {
            let mut cells = match xlsx.worksheet_cells_reader(&name) {
                Err(calamine::XlsxError::NotAWorksheet(_)) => continue,
                cells => cells.map_err(damaged)?,
            };
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                let (row, column) = cell.get_position();
                book.set(row as usize, column as usize, &cell.get_value().clone().into())?;
            }
            book.finish_sheet(name);
        }
    } else {
        expect_few_repeats(&mut archive)?;
        for (name, range) in Ods::new(file).map_err(damaged)?.worksheets() {
            let (top, left) = range.start().unwrap_or_default();
            range
                .used_cells()
                .try_for_each(|(row, column, value)| book.set(top as usize + row, left as usize + column, value))?;
            book.finish_sheet(name);
        }
    }
    if book.sheets.is_empty() { Err(Fault::general("the workbook is empty")) } else { Ok(book.sheets) }
}

/// A few bytes of an ODS file can repeat a cell millions of times, and calamine would unfold them all.
fn expect_few_repeats(archive: &mut Archive) -> Result<(), Fault> {
    let index = archive.paths.iter().position(|path| path.eq_ignore_ascii_case("content.xml")).unwrap_or_default();
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(archive.entry(index)?.0)), Vec::new());
    let repeats = |tag: &BytesStart, name: &str| {
        tag.try_get_attribute(name)
            .ok()
            .flatten()
            .and_then(|count| count.value.parse::<u32>().ok())
            .map_or(1.0, f64::from)
    };
    // The cells of earlier sheets, the place in this one, and how far its values reach.
    let (mut earlier, mut row, mut column, mut extent) = (0.0, 0.0, 0.0, (0.0, 0.0_f64));
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "table" => (earlier, row, extent) = (earlier + extent.0 * extent.1, 0.0, (0.0, 0.0)),
                "table-row" => (row, column) = (row + repeats(&tag, "table:number-rows-repeated"), 0.0),
                "table-cell" | "covered-table-cell" => {
                    column += repeats(&tag, "table:number-columns-repeated");
                    if tag.attributes_raw().contains("value") || tag.attributes_raw().contains("formula") {
                        extent = (row, extent.1.max(column));
                    }
                }
                _ => {}
            },
            _ => {}
        }
        if earlier + extent.0 * extent.1 > MOST_CELLS as f64 {
            return Err(too_large());
        }
    }
}

#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    rows: BTreeMap<usize, Vec<String>>,
    cells: usize,
    text: usize,
}

impl Book {
    fn set(&mut self, row: usize, column: usize, value: &Data) -> Result<(), Fault> {
        let text = typed(value);
        if text.is_empty() {
            return Ok(());
        }
        let cells = self.rows.entry(row).or_default();
        self.cells = self.cells.saturating_add(column.saturating_add(1).saturating_sub(cells.len()));
        self.text += text.len();
        if self.cells > MOST_CELLS || self.text > MOST_TEXT {
            return Err(too_large());
        }
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
        if self.rows.len() > MOST_ROWS { Err(too_large()) } else { Ok(()) }
    }

    fn finish_sheet(&mut self, name: String) {
        let mut rows: Vec<Row> = std::mem::take(&mut self.rows)
            .into_iter()
            .map(|(row, cells)| Row { line: row.saturating_add(1), cells })
            .collect();
        let blank = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        if let Some(margin) = rows.iter().map(blank).min() {
            rows.iter_mut().for_each(|row| drop(row.cells.drain(..margin)));
            self.sheets.push(Sheet { name: Some(name), delimiter: None, rows });
        }
    }
}

fn typed(value: &Data) -> String {
    let clock = |seconds: f64| {
        let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
        let short = format!("{sign}{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
        if seconds.is_multiple_of(60) { short } else { format!("{short}:{:02}", seconds % 60) }
    };
    match value {
        Data::DateTime(time) if time.is_duration() || !(LATEST_HOUR as f64 / 24.0..3e6).contains(&time.as_f64()) => {
            clock(86_400.0 * time.as_f64())
        }
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, millisecond) = time.to_ymd_hms_milli();
            let seconds =
                f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + f64::from(second) + f64::from(millisecond) / 1e3;
            format!("{year:04}-{month:02}-{day:02} {}", clock(seconds))
        }
        Data::DurationIso(text) => {
            text.parse().map_or_else(|_| text.clone(), |time: SignedDuration| clock(time.as_secs_f64()))
        }
        other => other.to_string().trim().to_owned(),
    }
}
