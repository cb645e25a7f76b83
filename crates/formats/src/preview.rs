//! What a reader understood of a file, for the user to correct.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::FleetRow;
use super::tables::Column;
use super::{ReadOptions, read_instance};
use model::InputError;
use model::notation::Positions;
use model::{Instance, Kind, Outline};
use streets::{Size, Wanted};

/// What was understood of a file. A benchmark file leaves nothing to choose, and has neither part.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// Set if the file is a table.
    pub table: Option<TablePreview>,
    /// Set if the file is a GTFS feed.
    pub feed: Option<FeedPreview>,
    /// For VROOM's input, the size that each of its profiles stands for.
    #[serde(default)]
    pub profile_sizes: Vec<Size>,
}

/// The top of a table, and the meaning of its columns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TablePreview {
    /// Whether it was taken to list stops or trips.
    pub problem: Kind,
    /// The sheets of a workbook, starting with the one that was read.
    pub sheets: Vec<String>,
    /// The title of each column.
    pub headers: Vec<String>,
    /// The first few rows below the header.
    pub rows: Vec<Vec<String>>,
    /// How many rows there are in all.
    pub row_count: usize,
    /// The place of each column that was found, counted from 0.
    pub columns: BTreeMap<Column, usize>,
    /// The id of each stop, in the order of the table.
    pub ids: Vec<String>,
    #[serde(default)]
    pub understood: Understood,
}

impl TablePreview {
    /// The places of the columns that are asked about, and have no meaning.
    pub fn asked_places(&self) -> impl Iterator<Item = usize> {
        self.understood.doubtful.iter().copied().filter(|place| self.columns.values().all(|read| read != place))
    }

    /// Those of them that hold back no row.
    pub fn unexplained_places(&self) -> impl Iterator<Item = usize> {
        self.asked_places().filter(|place| !self.understood.held.contains_key(place))
    }

    /// Whether some row has this id, or this name in any cell.
    pub(crate) fn may_have_row(&self, name: &String) -> bool {
        self.ids.contains(name)
            || self.understood.rows.iter().flat_map(|row| &row.cells).any(|cell| cell.eq_ignore_ascii_case(name))
    }
}

/// Every row of a table with the values that were read from it, for the page.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Understood {
    /// In the order of their lines.
    pub rows: Vec<RowPreview>,
    /// The places of the columns that a question is about.
    pub doubtful: Vec<usize>,
    /// By the place of a status or a remark, the lines that it may take out of the plan.
    pub held: BTreeMap<usize, Vec<usize>>,
    /// The names of the sheets that a question is about.
    pub doubtful_sheets: Vec<String>,
    /// The columns that travel with their rows as text, each with whether drivers see it.
    pub texts: BTreeMap<usize, bool>,
    /// What some columns say, for which there is no [`Column`].
    pub roles: BTreeMap<usize, String>,
    pub fleet_columns: Vec<FleetColumn>,
    /// Where the rows belong to different days, the words for those.
    pub days: Vec<String>,
    /// Whether service must be over when a window closes.
    pub latest_finish: bool,
    /// That of each vehicle in use.
    pub sizes: Vec<Size>,
    pub positions: Positions,
    /// Its x and y, which may be longitude and latitude.
    pub depot: Option<(f64, f64)>,
    /// The table of vehicles, if there is one.
    pub fleet: Vec<FleetRow>,
    pub has_collections: bool,
    pub load_unit: String,
    /// Where the other depots lie.
    pub further_depots: Vec<(f64, f64)>,
    /// Those of the rows without a position.
    pub addresses: Vec<String>,
    pub doubts: Vec<Doubt>,
}

/// A column of the table of vehicles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FleetColumn {
    pub header: String,
    /// In words; `None` if it is not read.
    pub meaning: Option<String>,
    /// Its first cell that holds something.
    pub example: String,
    pub is_doubtful: bool,
    /// Whether a cell, such as "in the workshop", may take its vehicle out of the plan.
    pub may_hold_back: bool,
}

/// An address that the extract does not place for sure.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub address: String,
    /// Best first: the name of each, and its position as `LAT, LON`.
    pub matches: Vec<(String, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RowPreview {
    pub line: usize,
    /// As they are written. Long ones are cut short.
    pub cells: Vec<String>,
    /// By the place of its cell, each value as it was understood.
    pub values: BTreeMap<usize, String>,
    pub spot: Option<(f64, f64)>,
    pub is_depot: bool,
    pub is_skipped: bool,
    pub is_hidden: bool,
    /// That of its stop.
    pub id: Option<String>,
    /// Whether its stop was changed by hand after the import, or removed.
    pub is_edited: bool,
    pub is_removed: bool,
}

impl Understood {
    pub(super) fn row_mut(&mut self, line: usize) -> Option<&mut RowPreview> {
        self.rows.binary_search_by_key(&line, |row| row.line).ok().map(|at| &mut self.rows[at])
    }
}

/// The days and lines of a feed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FeedPreview {
    /// The first day of its calendar, as `YYYY-MM-DD`.
    pub first_day: String,
    /// The last day.
    pub last_day: String,
    /// A day with the most trips.
    pub busiest_day: String,
    /// The lines that run on the chosen day.
    pub lines: Vec<Line>,
    /// With a garage: its position, and those where trips start and end.
    #[serde(default)]
    pub termini: Vec<(f64, f64)>,
}

/// A line of a feed, which GTFS calls a route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Line {
    /// Its `route_id`.
    pub id: String,
    /// Its short name, or else its long one.
    pub name: String,
    /// Its long name, if it has both.
    pub description: String,
    /// Its trips on the chosen day.
    pub trips: usize,
}

impl Preview {
    /// That of a table. Any other file is refused, as one that `option` is not for.
    pub fn of_table(bytes: &[u8], options: &ReadOptions, option: &str) -> Result<TablePreview, InputError> {
        match Self::read(bytes, options) {
            (Self { table: Some(table), .. }, _) => Ok(table),
            (Self { feed: None, .. }, Err(error)) => Err(error),
            _ => Err(model::Fault::asking(option, "a mapping is for tables of stops or trips").into()),
        }
    }

    /// Reads as [`Instance::read`] does, and tells what was understood even if that fails.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> (Self, Result<Instance, InputError>) {
        let mut preview = Self::default();
        let outcome = read_instance(bytes, options, &mut preview);
        (preview, outcome)
    }

    /// The places and addresses that an extract has to be searched for. `outline` is that of the same reading, if it gave one.
    pub fn wanted(&self, outline: Option<&Outline>) -> Wanted {
        let table = self.table.as_ref().map(|table| &table.understood);
        let on_globe = table.filter(|it| it.positions == Positions::Globe);
        let rows = on_globe
            .into_iter()
            .flat_map(|it| it.rows.iter().filter_map(|row| row.spot).chain(it.depot).chain(it.further_depots.clone()));
        let read = outline.filter(|it| it.notation.positions == Positions::Globe).into_iter().flat_map(Outline::spots);
        Wanted {
            spots: rows.chain(read).chain(self.feed.iter().flat_map(|feed| feed.termini.clone())).collect(),
            addresses: table.map(|it| it.addresses.clone()).unwrap_or_default(),
            sizes: match self.feed {
                Some(_) => vec![Size::BUS],
                None => Size::largest_of_each_kind(table.map_or(&self.profile_sizes, |it| &it.sizes).iter().copied()),
            },
        }
    }
}
