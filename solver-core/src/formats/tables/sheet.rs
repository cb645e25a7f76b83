//! Rows of cells, wherever they came from.

use super::columns::known_headers;
use crate::formats::ReadOptions;
use crate::formats::error::Fault;

/// The header is sought among this many rows, since a title may stand above it.
pub const HEADER_ROWS: usize = 20;
pub const MOST_ROWS: usize = 200_000;
pub const MOST_CELLS: usize = 10_000_000;

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The number of cells up to the last that is not blank.
    pub fn filled(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub struct Sheet {
    /// Set for the sheets of a workbook.
    pub name: Option<String>,
    /// Set for text.
    pub delimiter: Option<u8>,
    /// Those that are not blank.
    pub rows: Vec<Row>,
}

impl Sheet {
    /// The first of the early rows that name the most columns, and how many that is.
    pub fn header(&self, options: &ReadOptions) -> Option<(usize, usize)> {
        let rows = self.rows.iter().take(HEADER_ROWS).enumerate().filter(|(_, row)| row.filled() > 1);
        let scores = rows.map(|(at, row)| (at, known_headers(row, options))).filter(|&(_, score)| score > 0);
        scores.rev().max_by_key(|&(_, score)| score)
    }
}

pub fn too_large() -> Fault {
    Fault::general(format!("the table is larger than the limit of {MOST_ROWS} rows or {MOST_CELLS} cells"))
}
