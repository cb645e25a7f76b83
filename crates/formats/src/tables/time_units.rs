//! What the plain numbers in a column of times stand for. The user's answer goes first, then the
//! header's unit, then what the values can only be. If that leaves two readings, the reader asks.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::columns::Column;
use super::fields::{Field, Holds};
use super::findings::Findings;
use super::sheet::Row;
use super::spelling::windows_in;
use super::table::Table;
use super::title::Title;
use super::vocabulary::{Concept, Words};
use crate::ReadOptions;
use crate::number::clock_time;
use model::Kind;
use model::error::{Fault, quoted};
use model::limits::LATEST_HOUR;

pub const DAY: f64 = 24.0 * 60.0;
/// Up to this, a plain number that is typed for a time is likelier to be hours than minutes.
const MOST_HOURS: f64 = 24.0;
/// A break or a reload of fewer minutes is likelier to be in hours.
const SHORTEST_PAUSE: f64 = 5.0;
/// If this many ends of windows all lie in the daytime, that is no chance.
const TELLING_FIGURES: usize = 6;
/// A service that usually takes more minutes than this is likelier to be in seconds.
const LONGEST_VISIT: f64 = 240.0;
/// The same where the visits are to deliver a load.
const LONGEST_DELIVERY: f64 = 120.0;

/// What a time means that is written as a plain number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// Seconds.
    Seconds,
    /// Minutes.
    Minutes,
    /// Hours, so that 9.5 is half past nine.
    Hours,
    /// Days, as in a spreadsheet's time cell that has lost its format.
    Days,
    /// Hours and minutes, as in 930 or 9.30.
    Clock,
}

impl TimeUnit {
    /// `None` for clock times.
    pub(super) fn minutes(self) -> Option<f64> {
        match self {
            Self::Seconds => Some(1.0 / 60.0),
            Self::Minutes => Some(1.0),
            Self::Hours => Some(60.0),
            Self::Days => Some(DAY),
            Self::Clock => None,
        }
    }
}

/// The minutes in a unit; `None` for clock times.
pub fn minutes_in(unit: Concept) -> Option<f64> {
    match unit {
        Concept::Millisecond => Some(1.0 / 60_000.0),
        Concept::Second => TimeUnit::Seconds.minutes(),
        Concept::Hour => TimeUnit::Hours.minutes(),
        Concept::Day => TimeUnit::Days.minutes(),
        Concept::Clock => None,
        _ => Some(1.0),
    }
}

/// `None` for minutes, which need no note.
fn unit_name(unit: Option<Concept>) -> Option<&'static str> {
    match unit? {
        Concept::Millisecond => Some("milliseconds"),
        Concept::Second => Some("seconds"),
        Concept::Hour => Some("hours"),
        Concept::Day => Some("days"),
        Concept::Clock => Some("clock times"),
        _ => None,
    }
}

/// The unit of time that a header names.
pub fn stated_unit(title: &Title) -> Option<Concept> {
    use Concept::*;
    // The m of m3 is no minute.
    if Words::of(&title.unit).are_only(&[Volume]) {
        return None;
    }
    let by_last_word = (title.unit.eq_ignore_ascii_case("hours")).then_some(Hour);
    title.unit_among(&[Clock, MinutesSeconds, Millisecond, Second, Minute, Hour, Day]).or(by_last_word)
}

/// How one column writes its times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimeStyle {
    /// The minutes in one of its plain numbers; `None` if those are clock times.
    pub scale: Option<f64>,
    /// The minutes to the first day's midnight, where the numbers count from a date long ago.
    pub origin: f64,
    /// Whether `4:30` is minutes and seconds.
    pub has_no_hours: bool,
    /// Whether the unit is only the usual one, for want of any sign.
    pub is_assumed: bool,
    pub doubt: Doubt,
}

/// Which plain numbers are asked about one by one. A table of vehicles has too few rows to show its unit by its values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    None,
    /// All but whole hours of the day.
    UnlessHour,
    /// Those that may be the hours of a day's work.
    IfHours,
    /// Those that may be the hours of a pause.
    IfFewHours,
}

impl Doubt {
    /// `plain` is `text` with a decimal point.
    pub fn settle(self, plain: &str, text: &str) -> Result<(), Fault> {
        let cause = match (self, plain.parse::<f64>()) {
            (Self::UnlessHour, Err(_)) => return clock_time(text).map(drop).map_err(Fault::general),
            (Self::UnlessHour, Ok(value)) if value > MOST_HOURS || value.fract() != 0.0 => {
                format!("{} may be read in several ways; write a time such as 7:30", quoted(text))
            }
            (Self::IfHours, Ok(value @ 0.0..=MOST_HOURS))
            | (Self::IfFewHours, Ok(value @ f64::MIN_POSITIVE..SHORTEST_PAUSE)) => {
                format!("{} may be hours or minutes; write {value} h or {value} min", quoted(text))
            }
            _ => return Ok(()),
        };
        Err(Fault::general(cause))
    }
}

impl TimeStyle {
    pub const ASSUMED: Self =
        Self { scale: Some(1.0), origin: 0.0, has_no_hours: false, is_assumed: true, doubt: Doubt::None };

    pub fn of(scale: Option<f64>) -> Self {
        Self { scale, is_assumed: false, ..Self::ASSUMED }
    }
}

/// A plain number in a column of times.
pub struct Figure<'a> {
    pub row: &'a Row,
    pub column: Column,
    pub value: f64,
    /// With a decimal point.
    text: String,
}

impl Figure<'_> {
    fn decimals(&self) -> &str {
        self.text.split_once('.').map_or("", |(_, decimals)| decimals)
    }
}

enum Verdict {
    Usual,
    /// With what the note calls the reading.
    Evident(TimeStyle, &'static str),
    /// With what the figure may be.
    Open(&'static str),
}

impl Table {
    /// Those above zero.
    pub fn figures(&self, columns: &[Column]) -> Vec<Figure<'_>> {
        let cells = self
            .rows
            .iter()
            .flat_map(|row| columns.iter().filter(|&&it| self.has(it)).map(move |&column| (row, column)));
        let figures = cells.flat_map(|(row, column)| {
            let cell = self.cell(row, column);
            let texts =
                if column.field().holds == Holds::Window { windows_in(cell).concat() } else { vec![cell.to_owned()] };
            texts.into_iter().filter_map(move |text| {
                let text = self.decimals.plain(&text).ok()?.into_owned();
                Some(Figure {
                    row,
                    column,
                    value: text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0)?,
                    text,
                })
            })
        });
        figures.collect()
    }

    pub fn question(&self, figure: &Figure, may_be: &str) -> Fault {
        let option = if figure.column == Column::Service { "service_unit" } else { "time_unit" };
        let cause = format!("{} may be {may_be}; say which", quoted(self.cell(figure.row, figure.column)));
        self.locate(Fault::asking(option, cause), figure.row, figure.column)
    }

    /// The columns that hold moments or windows.
    fn timed_columns(&self) -> Vec<Column> {
        let timed = Field::all(self.problem()).iter().filter(|it| [Holds::Moment, Holds::Window].contains(&it.holds));
        timed.map(|field| field.column).filter(|&column| self.has(column)).collect()
    }

    pub fn find_time_units(&mut self, options: &ReadOptions, findings: &mut Findings) {
        let (stated, unstated): (Vec<Column>, Vec<Column>) = self.timed_columns().into_iter().partition(|&column| {
            let title = self.title(column);
            options.time_unit.is_some() || stated_unit(&title).is_some() || has_unknown_unit(&title)
        });
        let mut styles = Vec::new();
        for columns in stated.chunks(1).chain([&unstated[..]]).filter(|columns| !columns.is_empty()) {
            let style = match options.time_unit {
                Some(unit) => self.anchored(TimeStyle::of(unit.minutes())),
                None => self.settle(columns, |figures| self.judge_moments(&self.title(columns[0]), figures), findings),
            };
            styles.extend(columns.iter().map(|&column| (column, style)));
        }
        let counts_seconds = styles.iter().any(|(_, style)| style.scale == TimeUnit::Seconds.minutes());
        styles.push((Column::Service, self.service_style(counts_seconds, options, findings)));
        for column in super::wishes::DURATIONS.into_iter().chain([Column::RunningTime]) {
            let unit = stated_unit(&self.title(column));
            styles.push((column, unit.map_or(TimeStyle::ASSUMED, |unit| TimeStyle::of(minutes_in(unit)))));
        }
        self.time_styles = styles.into_iter().collect();
    }

    /// Counts from the first day's midnight where the figures count from a date long ago.
    fn anchored(&self, style: TimeStyle) -> TimeStyle {
        let least = self.figures(&self.timed_columns()).iter().map(|figure| figure.value).min_by(f64::total_cmp);
        let least = least.zip(style.scale).map_or(0.0, |(least, scale)| least * scale);
        TimeStyle { origin: if least > 366.0 * DAY { (least / DAY).floor() * DAY } else { 0.0 }, ..style }
    }

    fn settle(
        &self,
        columns: &[Column],
        judge: impl FnOnce(&[Figure]) -> Verdict,
        findings: &mut Findings,
    ) -> TimeStyle {
        let (title, figures) = (self.title(columns[0]), self.figures(columns));
        let usual = stated_unit(&title).map_or(TimeStyle::ASSUMED, |unit| TimeStyle::of(minutes_in(unit)));
        let Some(first) = figures.first() else { return usual };
        let verdict = if has_unknown_unit(&title) {
            Verdict::Open("in any unit, as the header's is not known")
        } else {
            judge(&figures)
        };
        let style = match verdict {
            Verdict::Usual => {
                let reading = unit_name(stated_unit(&title));
                reading.into_iter().for_each(|reading| self.note_reading(first, reading, findings));
                usual
            }
            Verdict::Evident(style, reading) => {
                self.note_reading(first, reading, findings);
                style
            }
            Verdict::Open(may_be) => {
                findings.ask(self.question(figures.iter().find(|it| it.value.fract() > 0.0).unwrap_or(first), may_be));
                usual
            }
        };
        if columns == [Column::Service] { style } else { self.anchored(style) }
    }

    fn note_reading(&self, example: &Figure, reading: &str, findings: &mut Findings) {
        let (cell, column) =
            (self.cell(example.row, example.column), self.column_name(self.place(example.column).unwrap_or_default()));
        findings.note(format!("Times such as {} under {} are read as {reading}.", quoted(cell), quoted(&column)));
    }

    fn judge_moments(&self, title: &Title, figures: &[Figure]) -> Verdict {
        let all = |holds: &dyn Fn(&Figure) -> bool| figures.iter().all(holds);
        let within = |least: f64, most: f64| all(&|figure| (least..=most).contains(&figure.value));
        let any_above = |limit: f64| figures.iter().any(|figure| figure.value > limit);
        let evident = |unit: TimeUnit, reading| Verdict::Evident(TimeStyle::of(unit.minutes()), reading);
        let is_whole = all(&|figure| figure.value.fract() == 0.0);
        let are_quarters = all(&|figure| (4.0 * figure.value).fract() == 0.0);
        let is_dotted = within(0.0, 30.0)
            && !are_quarters
            && all(&|it| {
                it.decimals().is_empty()
                    || (it.decimals().len() == 2 && it.decimals() < "60" && it.decimals().ends_with(['0', '5']))
            });
        let is_military = is_whole
            && within(500.0, 2400.0)
            && all(&|figure| [0.0, 15.0, 30.0, 45.0].contains(&(figure.value % 100.0)));
        let may_be_military = is_whole && within(500.0, 2400.0) && all(&|figure| figure.value % 100.0 < 60.0);
        let are_ranges = all(&|figure| figure.column.field().holds == Holds::Window);
        let unit = stated_unit(title);
        let is_real = self.has(Column::Latitude) || self.has(Column::Position);
        match unit {
            Some(Concept::Hour) if is_dotted && !title.is_unit_in_brackets => evident(TimeUnit::Clock, "clock times"),
            Some(Concept::Hour) if may_be_military => evident(TimeUnit::Clock, "clock times"),
            Some(Concept::Hour) if is_dotted && all(&|it| ["", "00", "15", "30", "45"].contains(&it.decimals())) => {
                Verdict::Open("hours with decimals, or a clock time")
            }
            Some(_) => Verdict::Usual,
            None if self.problem() == Kind::Duties
                && within(0.0, 30.0)
                && !is_whole
                && !all(&|it| it.decimals().len() == 3 && it.value >= 1.0) =>
            {
                Verdict::Open("minutes, hours or a clock time")
            }
            None if self.problem() == Kind::Duties => Verdict::Usual,
            None if within(1e12, 4e12) => {
                Verdict::Evident(TimeStyle::of(minutes_in(Concept::Millisecond)), "milliseconds since 1970, in UTC")
            }
            None if within(1e9 + 1.0, 4e9) => evident(TimeUnit::Seconds, "seconds since 1970, in UTC"),
            None if figures.iter().any(|it| it.text.len() == 4 && it.text.starts_with('0'))
                && is_whole
                && within(0.0, 2400.0)
                && all(&|it| it.value % 100.0 < 60.0) =>
            {
                evident(TimeUnit::Clock, "clock times")
            }
            // On a plane, times are often in no unit at all.
            None if !is_real => Verdict::Usual,
            None if is_dotted => evident(TimeUnit::Clock, "clock times"),
            None if are_ranges && is_whole && within(0.0, 24.0) => evident(TimeUnit::Hours, "hours of the day"),
            None if are_quarters && within(4.0, 24.0) && any_above(10.0) && figures.len() >= TELLING_FIGURES => {
                evident(TimeUnit::Hours, "hours of the day")
            }
            None if within(0.0, 30.0) => Verdict::Open("minutes, hours or a clock time"),
            None if is_military
                && any_above(DAY)
                && all(&|it| it.value % 100.0 == 0.0 || it.value % 100.0 == 30.0)
                && !all(&|it| it.value % 30.0 == 0.0) =>
            {
                evident(TimeUnit::Clock, "clock times")
            }
            None if (is_military && !all(&|figure| figure.value % 60.0 == 0.0))
                || (may_be_military && any_above(DAY)) =>
            {
                Verdict::Open("minutes after midnight, or a clock time")
            }
            None if !is_whole && within(20_000.0, 80_000.0) => {
                Verdict::Open("seconds, or days as a spreadsheet counts them")
            }
            None if is_whole && any_above(60.0 * LATEST_HOUR as f64) && within(0.0, 120.0 * DAY) => {
                evident(TimeUnit::Seconds, "seconds after midnight")
            }
            None if any_above(60.0 * LATEST_HOUR as f64) && within(DAY, f64::MAX) => {
                Verdict::Open("minutes or seconds")
            }
            None => Verdict::Usual,
        }
    }

    fn service_style(&self, counts_seconds: bool, options: &ReadOptions, findings: &mut Findings) -> TimeStyle {
        let (unit, is_real) =
            (stated_unit(&self.title(Column::Service)), self.has(Column::Latitude) || self.has(Column::Position));
        let judge = |figures: &[Figure]| {
            let most_above =
                |limit: f64| 2 * figures.iter().filter(|figure| figure.value > limit).count() > figures.len();
            match () {
                () if unit.is_some() => Verdict::Usual,
                () if counts_seconds && most_above(59.0) => {
                    Verdict::Evident(TimeStyle::of(TimeUnit::Seconds.minutes()), "seconds, as the windows are")
                }
                () if is_real
                    && most_above(if options.capacity.is_some() { LONGEST_DELIVERY } else { LONGEST_VISIT }) =>
                {
                    Verdict::Open("seconds or minutes")
                }
                () if is_real
                    && !most_above(0.99)
                    && figures.iter().all(|figure| figure.value <= LONGEST_VISIT / 60.0) =>
                {
                    Verdict::Open("minutes, hours or days")
                }
                () => Verdict::Usual,
            }
        };
        let style = match options.service_unit {
            Some(unit) => TimeStyle::of(unit.minutes()),
            None => self.settle(&[Column::Service], judge, findings),
        };

        // What stands before the colon of each `4:30`.
        let with_colon = self.rows.iter().filter_map(|row| {
            let (first, rest) = self.cell(row, Column::Service).split_once(':')?;
            Some((row, first.parse::<f64>().ok().filter(|_| rest.len() == 2)?))
        });
        let with_colon: Vec<(&Row, f64)> = with_colon
            .filter(|(row, _)| self.cell(row, Column::Service).contains(|digit| ('1'..='9').contains(&digit)))
            .collect();
        let (Some(&(row, value)), count) = (with_colon.iter().max_by(|a, b| a.1.total_cmp(&b.1)), with_colon.len())
        else {
            return style;
        };
        let at_least = |least: f64| with_colon.iter().filter(|&&(_, first)| first >= least).count();
        let has_no_hours = match (options.service_unit, unit) {
            (Some(unit), _) => Some(unit == TimeUnit::Minutes),
            // A workbook's time cell of five minutes reaches us as 00:05, whatever its format.
            (_, Some(Concept::MinutesSeconds)) => Some(value > 0.0 || self.delimiter.is_some()),
            (_, Some(Concept::Minute)) if value == 0.0 => Some(false),
            (_, Some(Concept::Minute)) => (at_least(2.0) == count).then_some(true),
            (_, None) if 2 * at_least(LONGEST_VISIT / 60.0) > count || value >= 12.0 => None,
            _ => Some(false),
        };
        match has_no_hours {
            Some(true) => findings.note(format!(
                "Service times such as {} are read as minutes and seconds.",
                quoted(self.cell(row, Column::Service))
            )),
            Some(false) => {}
            None => findings.ask(self.question(
                &Figure { row, column: Column::Service, value, text: String::new() },
                "in hours or in minutes",
            )),
        }
        TimeStyle { has_no_hours: has_no_hours == Some(true), ..style }
    }
}

fn has_unknown_unit(title: &Title) -> bool {
    title.is_unit_in_brackets && stated_unit(title).is_none() && !Words::of(&title.unit).are_all_known()
}
