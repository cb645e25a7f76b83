//! Times in a table, however they are spelled.

use jiff::civil::Date;

use super::columns::Column;
use super::decimals::DecimalMark;
use super::sheet::Row;
use super::table::Table;
use crate::formats::error::{Fault, quoted};
use crate::formats::number::{clock_time, is_clock_time, plain_minutes};
use crate::instance::Kind;

pub const DAY: f64 = 24.0 * 60.0;

#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub minutes: f64,
    pub is_clock: bool,
    /// A clock time without a date does not say which day it is on.
    pub may_be_tomorrow: bool,
}

impl Moment {
    /// As the end of something that starts at `start`: half a day or more before it is the next day.
    pub fn after(self, start: f64) -> f64 {
        if self.may_be_tomorrow && start - self.minutes >= DAY / 2.0 { self.minutes + DAY } else { self.minutes }
    }
}

/// The date in front of a time, if there is one, and the rest.
pub fn split_date(text: &str) -> (Option<Date>, &str) {
    let dated = text.split_once([' ', 'T']).filter(|(date, _)| date.len() == "2000-01-01".len());
    dated.and_then(|(date, time)| Some((Some(date.parse().ok()?), time.trim()))).unwrap_or((None, text))
}

impl Table {
    /// Reads `text`, which is the cell or a part of it. Plain numbers are in the header's unit, or minutes.
    pub fn moment(&self, row: &Row, column: Column, text: &str) -> Result<Moment, Fault> {
        let (date, time) = split_date(text);
        let is_clock = date.is_some() || is_clock_time(time);
        let minutes = if is_clock {
            let days = date.zip(self.first_day).map_or(0, |(date, first)| (date - first).get_days());
            clock_time(time).map(|seconds| seconds as f64 / 60.0 + DAY * f64::from(days)).map_err(Fault::general)
        } else {
            let (figure, unit) = match ["minutes", "mins", "min"].iter().find_map(|unit| time.strip_suffix(unit)) {
                Some(figure) => (figure.trim_end(), 1.0),
                None => (time, self.title(column).minutes().unwrap_or(1.0)),
            };
            self.expect_no_thousands(figure)
                .and_then(|()| self.decimals.plain(figure))
                .and_then(|plain| plain_minutes(&plain).map_err(Fault::general))
                .map(|value| value * unit)
        };
        let minutes = minutes.map_err(|fault| self.locate(fault, row, column))?;
        Ok(Moment { minutes, is_clock, may_be_tomorrow: is_clock && date.is_none() })
    }

    /// No trip starts a minute after midnight and some thousandths, but many do after 1,000 minutes.
    fn expect_no_thousands(&self, figure: &str) -> Result<(), Fault> {
        match figure.split_once('.') {
            Some((whole, part))
                if self.problem == Kind::Duties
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

    /// Small plain numbers, as in `7.30` or a time cell's `0.3125`, are unlikely to be the minutes that
    /// we take them for. `suspect` says which cells would show that.
    pub fn refuse_hours(&self, columns: &[Column], suspect: fn(f64) -> bool) -> Result<(), Fault> {
        let cells = columns.iter().filter(|&&column| self.title(column).minutes().is_none());
        let cells = cells.flat_map(|&column| self.rows.iter().map(move |row| (row, column)));
        let mut culprit = None;
        for (row, column) in cells {
            match self.moment(row, column, self.cell(row, column)) {
                Ok(Moment { is_clock: false, minutes, .. }) if minutes > 30.0 => return Ok(()),
                Ok(Moment { is_clock: false, minutes, .. }) if suspect(minutes) => {
                    culprit = culprit.or(Some((row, column)))
                }
                _ => {}
            }
        }
        culprit.map_or(Ok(()), |(row, column)| {
            let text = quoted(self.cell(row, column));
            Err(self.fault(row, column, format!("{text} may be minutes, hours or a clock time; write times as 7:30, or end the header in (min) or (h)")))
        })
    }
}
