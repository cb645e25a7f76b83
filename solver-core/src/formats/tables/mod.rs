//! Tables of stops or trips, as delimited text or in a workbook.

mod columns;
mod decimals;
mod delimited;
mod depot;
mod matrix;
mod roads;
mod sheet;
mod stops;
mod table;
mod times;
mod trips;
mod workbook;

pub use columns::Column;
pub use decimals::DecimalMark;
pub use delimited::delimited;
pub use sheet::{HEADER_ROWS, Sheet};
pub use trips::flat_transfers;
pub use workbook::workbook;

use super::error::{Fault, InputError, listed, quoted};
use super::{Notes, Preview, ReadOptions};
use crate::instance::{Instance, Kind};
use table::Table;

pub fn read(
    mut sheets: Vec<Sheet>,
    options: &ReadOptions,
    notes: &mut Notes,
    preview: &mut Preview,
) -> Result<Instance, InputError> {
    let sheet = sheets.remove(choose_sheet(&sheets, options)?);
    let (place, others): (_, Vec<String>) =
        (sheet.name.clone(), sheets.into_iter().filter_map(|sheet| sheet.name).collect());
    if !others.is_empty() {
        notes.push(format!("Sheets not read: {}.", listed(&others)));
    }
    let read = || {
        let table = Table::new(sheet, options)?;
        preview.table = Some(table.preview(place.iter().cloned().chain(others).collect()));
        table.expect_known_columns(options)?;
        notes.extend(table.unread_columns());
        Ok(match table.problem {
            Kind::Routing => stops::read(&table, options, notes)?.into(),
            Kind::Duties => trips::read(&table, options, notes)?.into(),
        })
    };
    read().map_err(|error: InputError| error.on_sheet(place.as_deref()))
}

/// The one that was asked for, or else the first of those with the best header.
fn choose_sheet(sheets: &[Sheet], options: &ReadOptions) -> Result<usize, Fault> {
    let Some(wanted) = &options.sheet else {
        let score = |&at: &usize| sheets[at].header(options).map_or(0, |(_, score)| score);
        return Ok((0..sheets.len()).rev().max_by_key(score).unwrap_or_default());
    };
    let found =
        sheets.iter().position(|sheet| sheet.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(wanted)));
    found.ok_or_else(|| Fault::asking("sheet", format!("no sheet with any content is named {}", quoted(wanted))))
}
