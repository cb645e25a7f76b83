//! One time in a table, however it is spelled.

use super::columns::{Column, FleetField};
use super::dates::split_date;
use super::decimals::DecimalMark;
use super::profile::TIME_UNITS;
use super::sheet::Row;
use super::spelling::{split_unit, usual_clock};
use super::table::Table;
use super::time_units::{DAY, TimeStyle, minutes_in};
use crate::number::{clock_time, is_clock_time, non_negative, plain_minutes};
use model::Kind;
use model::error::{Fault, quoted};
use model::limits::LARGEST;
use model::limits::LATEST_HOUR;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub minutes: f64,
    pub is_clock: bool,
    /// A clock time without a date does not say which day it is on.
    pub may_be_tomorrow: bool,
    /// Whether it stands for all of the day that it begins.
    pub is_whole_day: bool,
}

impl Moment {
    pub fn plain(minutes: f64) -> Self {
        Self { minutes, is_clock: false, may_be_tomorrow: false, is_whole_day: false }
    }

    pub fn on_the_clock(text: &str) -> Result<Self, String> {
        let minutes = clock_time(&usual_clock(text))? as f64 / 60.0;
        Ok(Self { is_clock: true, may_be_tomorrow: true, ..Self::plain(minutes) })
    }

    pub fn is_dated(self) -> bool {
        self.is_clock && !self.may_be_tomorrow
    }

    /// As the end of something that starts at `start`: half a day or more before it is the next day.
    pub fn after(self, start: f64) -> f64 {
        if self.may_be_tomorrow && start - self.minutes >= DAY / 2.0 { self.minutes + DAY } else { self.minutes }
    }
}

impl Table {
    /// Reads `text`, which is the cell or a part of it.
    pub fn moment(&self, row: &Row, column: Column, text: &str) -> Result<Moment, Fault> {
        self.moment_in(column, text).map_err(|fault| self.locate(fault, row, column))
    }

    pub fn moment_in(&self, column: Column, text: &str) -> Result<Moment, Fault> {
        let style = self.time_styles.get(&column).copied().unwrap_or(TimeStyle::ASSUMED);
        self.time(text, style, column.field().holds.is_duration())
    }

    /// One of two times in a cell, which is a moment even where the column's single times are durations.
    pub fn end_of_window(&self, column: Column, text: &str) -> Result<Moment, Fault> {
        let is_pause = column.field().holds.is_duration();
        self.moment_in(if is_pause { FleetField::BreakWindow.into() } else { column }, text)
    }

    fn time(&self, text: &str, style: TimeStyle, is_duration: bool) -> Result<Moment, Fault> {
        // Days count from the first date of the main table, so no other can have dates.
        if let Some(dated) = split_date(text).filter(|_| !is_duration && self.part.is_none()) {
            let time = if dated.time.is_empty() { "0:00" } else { dated.time };
            let minutes =
                Moment::on_the_clock(time).and_then(|time| Ok(time.minutes + self.dates.offset(&dated, text)?));
            let is_whole_day = dated.time.is_empty() || self.dates.are_whole_days;
            return Ok(Moment {
                is_clock: true,
                is_whole_day,
                ..Moment::plain(minutes.map_err(Fault::general)?.max(0.0))
            });
        }
        if let Some((first, seconds)) = text.split_once(':').filter(|(_, rest)| style.has_no_hours && rest.len() == 2) {
            let [minutes, seconds] = [first, seconds].map(|part| non_negative(part).map_err(Fault::general));
            return Ok(Moment::plain(minutes? + seconds? / 60.0));
        }
        // A fleet has too few rows to show whether "7.30 h" is a clock time, or "noon" a length of time.
        let is_main = self.part.is_none();
        let is_clock = if is_main || !is_duration { is_clock_time(&usual_clock(text)) } else { is_clock_time(text) };
        let with_unit = split_unit(text, &TIME_UNITS).filter(|(figure, ..)| !figure.contains(':'));
        match with_unit {
            Some((figure, _, unit)) if is_duration || (is_main && !is_clock) => {
                self.figure(figure, TimeStyle { scale: minutes_in(unit), ..TimeStyle::ASSUMED })
            }
            _ if is_clock => Moment::on_the_clock(text).map_err(Fault::general),
            _ if is_duration && style.scale.is_none() && text.len() <= 2 => self.figure(text, TimeStyle::ASSUMED),
            _ => self.figure(text, style),
        }
    }

    fn figure(&self, text: &str, style: TimeStyle) -> Result<Moment, Fault> {
        self.expect_no_thousands(text, style)?;
        let plain = self.plain(text)?;
        style.doubt.settle(&plain, text)?;
        let Some(scale) = style.scale else { return without_colon(&plain).map_err(Fault::general) };
        let value = match plain.parse::<f64>() {
            Ok(value) if style.origin > 0.0 && value.is_finite() && value >= 0.0 => Ok(value),
            _ if style.is_assumed => plain_minutes(&plain),
            _ => non_negative(&plain),
        };
        let minutes = (value.map_err(Fault::general)? * scale - style.origin).max(0.0);
        if minutes > LARGEST {
            return Err(Fault::general(format!("{} is more than the limit of {LARGEST} minutes", quoted(text))));
        }
        // A share of a day, or a count from long ago, has too few digits to hit its second.
        let is_rough = scale == DAY || style.origin > 0.0;
        Ok(Moment::plain(if is_rough { (minutes * 60.0).round() / 60.0 } else { minutes }))
    }

    /// No trip starts a minute after midnight and some thousandths, but many do after 1,000 minutes.
    fn expect_no_thousands(&self, figure: &str, style: TimeStyle) -> Result<(), Fault> {
        match figure.split_once('.') {
            Some((whole, part))
                if self.problem() == Kind::Duties
                    && style.scale == Some(1.0)
                    && whole.len() == 1
                    && whole != "0"
                    && part.len() == 3
                    && self.decimals.mark != Some(DecimalMark::Comma) =>
            {
                Err(Fault::general(format!(
                    "in {} the point may separate thousands or decimals; write it without",
                    quoted(figure)
                )))
            }
            _ => Ok(()),
        }
    }
}

/// The clock time in `9`, `9.30` or `930`.
fn without_colon(figure: &str) -> Result<Moment, String> {
    let value = non_negative(figure)?;
    let digits = if value < 100.0 { (100.0 * value).round() } else { value };
    let time = Moment::on_the_clock(&format!("{}:{:02}", (digits / 100.0).floor(), digits % 100.0));
    time.map_err(|_| format!("{} is no clock time such as 930 or 9.30, up to {LATEST_HOUR} hours", quoted(figure)))
}
