//! What a column's cells look like, whatever its header says.

use rustc_hash::FxHashSet;

use super::coordinates::{is_angle, pair};
use super::dates::split_date;
use super::decimals::DecimalMark;
use super::sheet::{Row, UNEVALUATED};
use super::spelling::{half_day, is_nothing, is_round_the_clock, split_unit, usual_clock, window_ends, windows_in};
use super::title::Title;
use super::vocabulary::Concept;
use crate::number::clock_time;

/// The number of cells that are looked at to tell what a column holds.
const SAMPLE: usize = 300;
/// No value is this long.
const LONGEST_VALUE: usize = 200;
/// Units that a figure in a cell may have.
pub const LOAD_UNITS: [Concept; 3] = [Concept::Weight, Concept::Volume, Concept::Count];
pub const TIME_UNITS: [Concept; 5] =
    [Concept::Millisecond, Concept::Second, Concept::Minute, Concept::Hour, Concept::Day];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Number,
    /// A number with a unit of load, or of time.
    Load,
    Duration,
    Angle,
    /// Two coordinates.
    Pair,
    /// A time of day, with a date or without.
    Clock,
    Date,
    /// Two times, of which one at least is written as a clock time.
    ClockRange,
    NumberRange,
    /// The morning or the afternoon.
    HalfDay,
    Text,
}

impl Content {
    pub fn of(cell: &str) -> Self {
        let is_number =
            |text: &str| [DecimalMark::Point, DecimalMark::Comma].iter().any(|mark| mark.read(text).is_some());
        let is_clock = |text: &str| clock_time(&usual_clock(split_date(text).map_or(text, |dated| dated.time))).is_ok();
        let has_unit = |units: &[Concept]| split_unit(cell, units).is_some_and(|(figure, ..)| is_number(figure));
        match cell {
            _ if cell.len() > LONGEST_VALUE => Self::Text,
            _ if is_number(cell) || cell == UNEVALUATED => Self::Number,
            _ if split_date(cell).is_some_and(|dated| dated.is_midnight()) => Self::Date,
            _ if is_clock(cell) => Self::Clock,
            _ if has_unit(&LOAD_UNITS) => Self::Load,
            _ if has_unit(&TIME_UNITS) => Self::Duration,
            _ if is_angle(cell) => Self::Angle,
            _ if half_day(cell).is_some() => Self::HalfDay,
            _ => match window_ends(cell) {
                Some(ends) if ends.iter().any(|end| is_clock(end)) => Self::ClockRange,
                _ if pair(cell).is_some() => Self::Pair,
                Some(_) => Self::NumberRange,
                None if let [first, _, ..] = &windows_in(cell)[..] => {
                    if first.iter().any(|end| is_clock(end)) {
                        Self::ClockRange
                    } else {
                        Self::NumberRange
                    }
                }
                // One with a remark.
                None if cell
                    .split([',', ';', '/', '&', '|'])
                    .any(|part| window_ends(part).is_some_and(|ends| ends.iter().all(|end| is_clock(end)))) =>
                {
                    Self::ClockRange
                }
                None => Self::Text,
            },
        }
    }

    pub fn is_value(self) -> bool {
        ![Self::Text, Self::HalfDay].contains(&self)
    }
}

/// A column, as far as its meaning can be told from its header and its cells.
#[derive(Clone, Debug)]
pub struct Profile {
    pub title: Title,
    /// Of the sampled cells that hold something.
    contents: Vec<Content>,
    distinct: usize,
    /// Whether most cells have two decimals, as money does.
    pub has_cents: bool,
    /// Whether most cells have four decimals or more, as degrees do.
    pub has_fine_decimals: bool,
    /// Whether most cells are times to the second, as a machine records them.
    pub has_seconds: bool,
}

impl Profile {
    pub fn new(header: &str, rows: &[Row], place: usize) -> Self {
        let cells = rows.iter().map(|row| row.cell(place)).filter(|cell| !cell.is_empty()).take(SAMPLE);
        let cells: Vec<&str> = cells.filter(|cell| !is_nothing(cell)).collect();
        let distinct = cells.iter().collect::<FxHashSet<_>>().len();
        let decimals = |cell: &str| {
            cell.rsplit_once(['.', ',']).map_or(0, |(_, end)| end.bytes().take_while(u8::is_ascii_digit).count())
        };
        let mostly =
            |holds: fn(usize) -> bool| 2 * cells.iter().filter(|cell| holds(decimals(cell))).count() > cells.len();
        let (has_cents, has_fine_decimals) = (mostly(|decimals| decimals == 2), mostly(|decimals| decimals >= 4));
        let to_the_second = cells.iter().filter_map(|cell| cell.split(':').nth(2)?.get(..2)).filter(|&it| it != "00");
        let has_seconds = 2 * to_the_second.count() > cells.len();
        let mut contents: Vec<Content> = cells.iter().map(|cell| Content::of(cell)).collect();
        // Among windows, `24h` is one of them. Elsewhere it is a duration.
        if contents.contains(&Content::ClockRange) {
            let all_day = contents.iter_mut().zip(&cells).filter(|(_, cell)| is_round_the_clock(cell));
            all_day.for_each(|(content, _)| *content = Content::ClockRange);
        }
        Self { title: Title::new(header), contents, distinct, has_cents, has_fine_decimals, has_seconds }
    }

    pub fn is_empty(&self) -> bool {
        self.contents.is_empty()
    }

    /// Whether most cells are of these kinds. The rest may be slips, which reading will name.
    pub fn holds(&self, kinds: &[Content]) -> bool {
        2 * self.contents.iter().filter(|content| kinds.contains(content)).count() > self.contents.len()
    }

    pub fn has_some(&self, kinds: &[Content]) -> bool {
        self.contents.iter().any(|content| kinds.contains(content))
    }

    pub fn is_all_text(&self) -> bool {
        !self.is_empty() && self.contents.iter().all(|content| !content.is_value())
    }

    pub fn is_constant(&self) -> bool {
        self.distinct == 1 && self.contents.len() > 1
    }

    pub fn is_day_of_service(&self) -> bool {
        use Concept::{Customer, Date, Day, Destination, Service};
        self.holds(&[Content::Date]) && self.title.words.are_only(&[Date, Day, Destination, Service, Customer])
    }

    pub fn varies(&self) -> bool {
        self.distinct > 1
    }

    /// As a column of kinds has.
    pub fn has_few_values(&self) -> bool {
        self.distinct <= 8
    }

    pub fn has_repeats(&self) -> bool {
        self.distinct < self.contents.len()
    }

    pub fn says(&self, concepts: &[Concept]) -> bool {
        self.title.words.has_any(concepts)
    }
}
