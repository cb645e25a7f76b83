//! A schedule and its summary as a workbook.

use model::Fault;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::schedule::{Cell, Schedule};
use crate::LONGEST_CELL;

/// In characters. A wider column would push the others off the screen.
const WIDEST_COLUMN: usize = 60;

/// Excel counts in UTF-16, and will not open a workbook with a longer cell.
fn within_limit(text: &str) -> String {
    if text.encode_utf16().count() <= LONGEST_CELL {
        return text.to_owned();
    }
    let mut length = '…'.len_utf16();
    let fits = |letter: &char| {
        length += letter.len_utf16();
        length <= LONGEST_CELL
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// The first row is the header. A cell that is written as text is never a formula.
fn fill(sheet: &mut Worksheet, rows: &[&Vec<Cell>]) -> Result<(), XlsxError> {
    // These hours go on past 24.
    let (plain, bold, clock) = (Format::new(), Format::new().set_bold(), Format::new().set_num_format("[hh]:mm"));
    for (row, cells) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(*cells) {
            match cell {
                Cell::Blank => continue,
                Cell::Text(text) => sheet.write_string_with_format(
                    row,
                    column,
                    within_limit(text),
                    if row == 0 { &bold } else { &plain },
                )?,
                Cell::Number(value) => sheet.write_number(row, column, *value)?,
                Cell::Clock(minutes) => {
                    let days = minutes.round() / 1440.0;
                    sheet.write_number_with_format(
                        row,
                        column,
                        if days < 0.0 { days.rem_euclid(1.0) } else { days },
                        &clock,
                    )?
                }
            };
        }
    }
    for column in 0..rows[0].len() {
        let lengths = rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.shown().chars().count());
        sheet.set_column_width(column as u16, (lengths.max().unwrap_or_default().min(WIDEST_COLUMN) + 2) as f64)?;
    }
    sheet.set_freeze_panes(1, 0).map(drop)
}

pub fn write(schedule: &Schedule, summary: &[Vec<Cell>]) -> Result<Vec<u8>, Fault> {
    let header: Vec<Cell> = schedule.titles.iter().cloned().map(Cell::Text).collect();
    let write = || {
        let mut book = Workbook::new();
        // With a fixed date, one plan gives one file.
        book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
        fill(
            book.add_worksheet().set_name("Plan")?,
            &[&header].into_iter().chain(schedule.rows()).collect::<Vec<_>>(),
        )?;
        fill(book.add_worksheet().set_name("Summary")?, &summary.iter().collect::<Vec<_>>())?;
        book.save_to_buffer()
    };
    write().map_err(|error| Fault::general(format!("the workbook cannot be written: {error}")))
}
