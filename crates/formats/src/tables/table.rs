//! A sheet with a header, whose columns have meanings.

use std::collections::BTreeMap;

use super::columns::Column;
use super::dates::Dates;
use super::day_column::DayColumn;
use super::decimals::{DecimalMark, Decimals};
use super::fields::Holds;
use super::fleet::FleetTable;
use super::further_columns::{Search, kind_column};
use super::header::WIDEST_HEADER;
use super::positions::Spot;
use super::profile::{Content, LOAD_UNITS, Profile};
use super::recognition::{Meanings, find};
use super::row_filters::is_total;
use super::sheet::{Row, Sheet, UNEVALUATED};
use super::spelling::{is_nothing, split_unit, windows_in};
use super::time_units::TimeStyle;
use super::title::Title;
use super::trip_columns::settle_repeated_times;
use super::units::figure_in;
use crate::preview::{RowPreview, Understood};
use crate::{LONGEST_CELL, ReadOptions, TablePreview};
use model::Kind;
use model::error::{Fault, InputError, MOST_FAULTS, quoted};
use model::limits::MOST_CUSTOMERS;
use model::limits::MOST_TRIPS;

const PREVIEWED_ROWS: usize = 5;
const PREVIEWED_COLUMNS: usize = 60;
const PREVIEWED_LETTERS: usize = 200;
pub const POSITIONS: [Column; 5] = [Column::X, Column::Y, Column::Latitude, Column::Longitude, Column::Position];

pub struct Table {
    /// What faults say that they are in, for a table beside the main one.
    pub part: Option<String>,
    pub header: Row,
    /// Without those that are left out.
    pub rows: Vec<Row>,
    /// The number of each row among all, from 1.
    numbers: Vec<usize>,
    /// Rows that the user skips, and those that hold sums or remarks.
    pub skipped: Vec<Row>,
    /// The lines of those that are skipped because they are cancelled.
    pub cancelled: Vec<usize>,
    pub days: Option<DayColumn>,
    pub hidden_columns: Vec<usize>,
    pub profiles: Vec<Profile>,
    pub meanings: Meanings,
    pub delimiter: Option<u8>,
    pub decimals: Decimals,
    pub dates: Dates,
    pub time_styles: BTreeMap<Column, TimeStyle>,
    /// The columns that say yes or no to a skill of the fleet, each with that skill.
    pub skill_columns: Vec<(usize, String)>,
    /// The column that marks rows as pickups or deliveries.
    pub kind_column: Option<usize>,
    /// By line, where a row without a position is, or why that is not known.
    pub looked_up: BTreeMap<usize, Result<Spot, Fault>>,
}

impl Table {
    pub fn new(mut sheet: Sheet, options: &ReadOptions, fleet: Option<&FleetTable>) -> Result<Self, Fault> {
        let header = sheet.take_header(options)?;
        for (line, place, text) in options.mended_cells.iter().filter(|cell| cell.1 < WIDEST_HEADER) {
            if let Some(row) = sheet.rows.iter_mut().find(|row| row.line == *line) {
                row.set(*place, text.trim().to_owned());
                row.merged.retain(|merged| merged != place);
            }
        }
        if let Some(line) = options.skip_rows.iter().find(|&&line| sheet.rows.iter().all(|row| row.line != line)) {
            return Err(Fault::asking("skip_rows", format!("there is no row {line} below the header")));
        }
        if !options.is_stored() {
            unwrap_lists_of_one(&mut sheet.rows);
        }
        let (skipped, rows): (Vec<_>, Vec<_>) =
            (1..).zip(std::mem::take(&mut sheet.rows)).partition(|(_, row)| options.skip_rows.contains(&row.line));
        let (numbers, rows): (Vec<usize>, Vec<Row>) = rows.into_iter().unzip();
        // A workbook's column may have cells and no header.
        let filled = rows.iter().filter(|_| sheet.delimiter.is_none()).map(Row::filled).max().unwrap_or_default();
        let mut header = header;
        header.cells.resize(header.cells.len().max(filled), String::new());
        let profiles: Vec<Profile> =
            (0..header.cells.len().min(WIDEST_HEADER)).map(|at| Profile::new(header.cell(at), &rows, at)).collect();
        let mut meanings = Meanings::new(&header, &profiles, options, fleet.is_some());
        if meanings.problem == Kind::Routing {
            let search = Search { meanings: &mut meanings, header: &header, rows: &rows, profiles: &profiles, options };
            search.run(&fleet.map(FleetTable::capacity_headers).unwrap_or_default());
        }
        if meanings.problem == Kind::Duties {
            settle_repeated_times(&mut meanings, profiles.len(), &rows, options);
        }
        let is_open = |at: &usize| !meanings.ignored.contains(at) && !meanings.texts.contains(at);
        let kind_column = kind_column(&profiles, &rows).filter(|at| meanings.problem == Kind::Routing && is_open(at));

        let skipped = skipped.into_iter().map(|(_, row)| row).collect();
        let sheet = Sheet { rows, ..sheet };
        let mut table = Self {
            numbers,
            skipped,
            kind_column,
            ..Self::of((sheet, None), header, profiles, meanings, options.decimal_mark)
        };
        table.skip_sums();
        table.skip_standing();
        if !options.is_stored() {
            table.skip_cancelled();
            table.days = table.find_days();
            table.skip_other_days(options);
        }
        Ok(table)
    }

    /// The rows of a sheet below `header`, with the way in which its figures and dates are written.
    pub fn of(
        (sheet, part): (Sheet, Option<String>),
        header: Row,
        profiles: Vec<Profile>,
        meanings: Meanings,
        mark: Option<DecimalMark>,
    ) -> Self {
        let (mut figures, mut coordinates, mut degrees, mut moments) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut ends_of_windows: Vec<String> = Vec::new();
        for (column, at) in meanings.all() {
            let cells = sheet.rows.iter().map(|row| row.cell(at));
            match column.field().holds {
                // People type a break as 1.5 h or 1,5 h whatever their program does, so such cells say nothing of the mark.
                Holds::Text | Holds::Count | Holds::Distance | Holds::Work | Holds::Pause | Holds::Permission => {}
                Holds::Weekdays => {}
                Holds::Coordinate => coordinates.extend(cells),
                Holds::Degrees => degrees.extend(cells),
                Holds::Window => ends_of_windows.extend(cells.flat_map(windows_in).flatten()),
                Holds::Date => moments.extend(cells),
                Holds::Moment => {
                    figures.extend(cells.clone().filter(|_| part.is_none()));
                    moments.extend(cells);
                }
                _ if part.is_some() => figures.extend(cells.map(figure_in)),
                _ => figures.extend(cells.map(|cell| split_unit(cell, &LOAD_UNITS).map_or(cell, |split| split.0))),
            }
        }
        // No degrees run into thousands, and plane coordinates seldom all do.
        if coordinates.iter().all(|cell| *cell == "0" || cell.contains(['.', ','])) {
            degrees.extend(&coordinates);
        }
        let decimals = Decimals::infer(&sheet, mark, coordinates.into_iter().chain(figures), &degrees);
        let dates = Dates::infer(moments.into_iter().chain(ends_of_windows.iter().map(String::as_str)));
        Self {
            part,
            header,
            numbers: (1..=sheet.rows.len()).collect(),
            rows: sheet.rows,
            skipped: Vec::new(),
            cancelled: Vec::new(),
            days: None,
            hidden_columns: sheet.hidden_columns,
            profiles,
            meanings,
            delimiter: sheet.delimiter,
            decimals,
            dates,
            time_styles: BTreeMap::new(),
            skill_columns: Vec::new(),
            kind_column: None,
            looked_up: BTreeMap::new(),
        }
    }

    /// Moves to the skipped rows each for which `is_aside` has a yes.
    pub fn skip(&mut self, is_aside: Vec<bool>) {
        let numbered = std::mem::take(&mut self.rows).into_iter().zip(std::mem::take(&mut self.numbers));
        for ((row, number), is_aside) in numbered.zip(is_aside) {
            if is_aside {
                self.skipped.push(row);
            } else {
                self.rows.push(row);
                self.numbers.push(number);
            }
        }
        self.skipped.sort_by_key(|row| row.line);
    }

    /// Whether it has the columns that its kind of table needs.
    pub fn is_whole(&self, options: &ReadOptions) -> bool {
        match self.problem() {
            Kind::Duties => self.has(Column::Start) && (self.has(Column::End) || self.has(Column::RunningTime)),
            _ => {
                self.meanings.has_positions()
                    || options.distances.is_some()
                    || options.times.is_some()
                    || !self.address_columns().is_empty()
            }
        }
    }

    pub fn problem(&self) -> Kind {
        self.meanings.problem
    }

    pub fn place(&self, column: Column) -> Option<usize> {
        self.meanings.places.get(&column).copied()
    }

    /// Of a field that several columns may have.
    pub fn places<C: Into<Column>>(&self, column: C) -> impl Iterator<Item = usize> + use<'_, C> {
        let column = column.into();
        self.meanings.all().filter(move |&(own, _)| own == column).map(|(_, place)| place)
    }

    pub fn has(&self, column: Column) -> bool {
        self.meanings.has(column)
    }

    /// Empty if the table has no such column.
    pub fn cell<'a>(&self, row: &'a Row, column: Column) -> &'a str {
        self.place(column).map_or("", |at| row.cell(at))
    }

    /// A cell that may be left blank, in whatever way.
    pub fn optional<'a>(&self, row: &'a Row, column: Column) -> Option<&'a str> {
        Some(self.cell(row, column)).filter(|cell| !is_nothing(cell))
    }

    /// As [`Table::optional`], for what adds up: a cell that is merged over several rows counts once.
    pub fn share<'a>(&self, row: &'a Row, column: Column) -> Option<&'a str> {
        self.optional(row, column).filter(|_| self.place(column).is_some_and(|at| !row.merged.contains(&at)))
    }

    pub fn title(&self, column: Column) -> Title {
        Title::new(self.cell(&self.header, column))
    }

    /// A column as a message names it.
    pub fn column_name(&self, place: usize) -> String {
        Some(self.header.cell(place))
            .filter(|title| !title.is_empty())
            .map_or_else(|| format!("#{}", place + 1), str::to_owned)
    }

    /// The id of the row at `at`: its id, its name, or else its number from 1. Another row may have the same.
    pub fn id(&self, at: usize) -> String {
        self.given_id(&self.rows[at]).map_or_else(|| self.numbers[at].to_string(), str::to_owned)
    }

    pub fn given_id<'a>(&self, row: &'a Row) -> Option<&'a str> {
        let gives_ids = |column: &Column| !(self.meanings.is_standard && self.meanings.by_words.contains(column));
        let mut given = [Column::Id, Column::Name].into_iter().filter(gives_ids).map(|column| self.cell(row, column));
        given.find(|id| !id.is_empty())
    }

    /// What people call the row at `at`.
    pub fn label(&self, at: usize) -> String {
        Some(self.cell(&self.rows[at], Column::Name))
            .filter(|name| !name.is_empty())
            .map_or_else(|| self.id(at), str::to_owned)
    }

    /// "line" or "row", as the user's program would say.
    pub fn row_word(&self) -> &'static str {
        if self.delimiter.is_some() { "line" } else { "row" }
    }

    /// Parses `text`, which is the number in a cell.
    pub fn parse(
        &self,
        (row, column): (&Row, Column),
        text: &str,
        parse: fn(&str) -> Result<f64, String>,
    ) -> Result<f64, Fault> {
        let plain = self.plain(text);
        plain.and_then(|plain| parse(&plain).map_err(Fault::general)).map_err(|fault| self.locate(fault, row, column))
    }

    pub fn fault(&self, row: &Row, column: Column, cause: impl Into<String>) -> Fault {
        self.locate(Fault::general(cause), row, column)
    }

    pub fn locate(&self, fault: Fault, row: &Row, column: Column) -> Fault {
        self.locate_at(fault, row.line, self.place(column))
    }

    pub fn locate_at(&self, fault: Fault, line: usize, place: Option<usize>) -> Fault {
        let mut fault = fault.at(line, &place.map(|place| self.column_name(place)).unwrap_or_default());
        if let Some(part) = &self.part {
            (fault.part, fault.option) = (Some(part[..].into()), Some("fleet".into()));
        }
        fault
    }

    /// Asks for a column that the table must have.
    pub fn lacks(&self, cause: &str) -> Fault {
        Fault::asking("columns", format!("the header has no {cause}")).at(self.header.line, "")
    }

    /// A row that is no stop or trip, or whose cells cannot be matched to the header's.
    pub fn misshapen(&self, row: &Row) -> Option<Fault> {
        if self.rows.last().is_some_and(|last| last.line == row.line) && is_total(row) {
            return Some(Fault::on_line(row.line, "this looks like a row of totals; skip it, or give it another name"));
        }
        let (delimiter, filled, width) = (char::from(self.delimiter?), row.filled(), self.header.cells.len());
        if filled > width {
            return Some(Fault::on_line(row.line, format!("the row has {filled} cells, and the header {width}")));
        }
        let needed = self.meanings.places.values().max().map_or(width, |last| last + 1);
        // An address on several lines has commas too, but not the values of a row.
        let swallows_rows = |cell: &String| {
            let values =
                || cell.split([delimiter, '\n']).filter(|part| Content::of(part.trim()).is_value()).take(2).count();
            cell.lines().skip(1).any(|line| line.matches(delimiter).count() + 1 >= needed)
                && (values() == 2 || filled < needed)
        };
        row.cells.iter().any(swallows_rows).then(|| Fault::on_line(row.line, "a quotation mark is not closed"))
    }

    pub fn expect_known_columns(
        &self,
        options: &ReadOptions,
        fleet: Option<&FleetTable>,
        sheets: &[String],
    ) -> Result<(), InputError> {
        let unknown = options.columns.iter().filter(|(_, choice)| !choice.is_empty()).filter_map(|(column, choice)| {
            match find(&self.header, choice) {
                None => Some(self.lacks(&format!("column {}", quoted(choice)))),
                Some(_) if Column::of(self.problem()).any(|own| own == *column) => None,
                Some(_) => {
                    Some(Fault::asking("columns", format!("this kind of table has no use for {}", quoted(choice))))
                }
            }
        });
        let is_of_fleet = |choice: &str| fleet.is_some_and(|it| it.has_column(choice));
        let is_sheet = |choice: &str| sheets.iter().any(|name| name.to_lowercase() == choice.trim().to_lowercase());
        let named = (options.ignore.iter().filter(|it| !is_of_fleet(it) && !is_sheet(it)).map(|it| ("ignore", it)))
            .chain(options.text_columns.iter().map(|it| ("text_columns", it)))
            .chain(options.for_drivers.iter().flatten().map(|it| ("for_drivers", it)));
        let absent = named
            .filter(|(_, choice)| find(&self.header, choice).is_none())
            .map(|(option, choice)| Fault::asking(option, format!("the header has no column {}", quoted(choice))));
        InputError::unless_empty(unknown.chain(absent).collect())
    }

    /// Refuses the cells that are to be read, and that have no value or one without end.
    pub fn expect_readable_cells(&self) -> Result<(), InputError> {
        let cells = self.rows.iter().flat_map(|row| self.meanings.places.keys().map(move |&column| (row, column)));
        let faults = cells.filter_map(|(row, column)| match self.cell(row, column) {
            UNEVALUATED => {
                let cause = "this formula has no stored value; open the workbook in a spreadsheet program and save it, or skip the row";
                Some(self.locate(Fault::asking("skip_rows", cause), row, column))
            }
            cell if cell.len() > LONGEST_CELL && cell.chars().nth(LONGEST_CELL).is_some() => {
                Some(self.misshapen(row).unwrap_or_else(|| {
                    self.fault(row, column, format!("the cell is longer than the limit of {LONGEST_CELL} characters"))
                }))
            }
            _ => None,
        });
        InputError::unless_empty(faults.take(MOST_FAULTS).collect())
    }

    pub fn preview(&self, sheets: Vec<String>) -> TablePreview {
        let last_used =
            (0..self.profiles.len()).rfind(|&at| !self.profiles[at].is_empty() || !self.meanings.is_free(at));
        let width = self.header.filled().max(last_used.map_or(0, |last| last + 1)).min(PREVIEWED_COLUMNS);
        let shown = |row: &Row| (0..width).map(|at| row.cell(at).chars().take(PREVIEWED_LETTERS).collect()).collect();
        let most = if self.problem() == Kind::Routing { MOST_CUSTOMERS + 1 } else { MOST_TRIPS };
        let all = [(&self.rows, false), (&self.skipped, true)].into_iter().flat_map(|(rows, is_skipped)| {
            rows.iter().take(most).map(move |row| RowPreview {
                line: row.line,
                cells: shown(row),
                is_skipped,
                is_hidden: row.is_hidden,
                ..RowPreview::default()
            })
        });
        let mut rows: Vec<RowPreview> = all.collect();
        rows.sort_by_key(|row| row.line);
        let stops = if self.problem() == Kind::Routing { self.rows.len().min(most) } else { 0 };
        TablePreview {
            problem: self.problem(),
            sheets,
            headers: shown(&self.header),
            rows: self.rows.iter().take(PREVIEWED_ROWS).map(shown).collect(),
            row_count: self.rows.len(),
            columns: self.meanings.places.clone(),
            ids: (0..stops).map(|at| self.id(at).chars().take(LONGEST_CELL).collect()).collect(),
            understood: Understood { rows, ..Understood::default() },
        }
    }
}

/// Programs write a load of one kind as a list of one, as in `[400]`.
fn unwrap_lists_of_one(rows: &mut [Row]) {
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        let inner = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).map(str::trim);
        if let Some(figure) = inner.filter(|inner| inner.parse::<f64>().is_ok()) {
            *cell = figure.to_owned();
        }
    }
}
