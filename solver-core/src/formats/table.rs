//! Delimited text with a header.

use super::error::Fault;

/// The header is sought among this many rows, since a title may stand above it.
const HEADER_ROWS: usize = 20;

pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    /// The place of the first of `names` that a cell spells, whatever its case and punctuation.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        let plain = |cell: &String| cell.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        names.iter().find_map(|name| self.cells.iter().position(|cell| plain(cell) == *name))
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub struct Table {
    pub header: Row,
    pub rows: Vec<Row>,
    delimiter: u8,
}

impl Table {
    /// Splits `text` by the delimiter under which some early row passes `is_header`.
    pub fn find(text: &str, is_header: impl Fn(&Row) -> bool) -> Option<Self> {
        [b',', b';', b'\t', b'|'].into_iter().find_map(|delimiter| {
            let mut rows = rows(text, delimiter);
            let header = rows.by_ref().take(HEADER_ROWS).find(&is_header)?;
            Some(Self { header, rows: rows.collect(), delimiter })
        })
    }

    /// Parses a cell. Where commas do not separate cells, they may be decimal commas.
    pub fn parse<T>(&self, row: &Row, column: usize, parse: impl Fn(&str) -> Result<T, String>) -> Result<T, Fault> {
        let cell = row.cell(column);
        let parsed = parse(cell).or_else(|cause| match cell.split_once(',') {
            Some((_, decimals)) if self.delimiter != b',' && decimals.len() != 3 => parse(&cell.replace(',', ".")),
            _ => Err(cause),
        });
        parsed.map_err(|cause| self.fault(row, column, cause))
    }

    pub fn fault(&self, row: &Row, column: usize, cause: impl Into<String>) -> Fault {
        Fault::in_cell(row.line, self.header.cell(column), cause)
    }

    /// A row whose cells cannot be matched to the header's. A row needs at least `needed` cells.
    pub fn misshapen(&self, row: &Row, needed: usize) -> Option<Fault> {
        let (filled, width) = (row.cells.iter().rposition(|cell| !cell.is_empty())? + 1, self.header.cells.len());
        if filled > width {
            return Some(Fault::on_line(row.line, format!("the row has {filled} cells, and the header {width}")));
        }
        let swallows_rows = |cell: &String| {
            cell.lines().skip(1).any(|line| line.matches(char::from(self.delimiter)).count() + 1 >= needed)
        };
        row.cells.iter().any(swallows_rows).then(|| Fault::on_line(row.line, "a quotation mark is not closed"))
    }
}

/// The rows that are not blank.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> + '_ {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let rows = reader.into_records().map_while(Result::ok).map(|record| {
        // The position lies before any empty lines that the reader skipped.
        let (line, byte) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let skipped = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
        Row { line: line + skipped, cells: record.iter().map(|cell| unquoted(cell.trim()).to_owned()).collect() }
    });
    rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// Quotes that follow a space are not the CSV reader's to remove.
fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(|inner| !inner.contains('"')).unwrap_or(cell)
}
