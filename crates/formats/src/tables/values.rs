//! One cell, read by what its field holds, and written so that it reads back the same.

use model::error::{Fault, quoted};
use model::notation::clock;

use super::columns::Column;
use super::fields::Holds;
use super::spelling::{says_yes_or_no, window_ends};
use super::table::Table;
use super::units::{MILE, figure_in, kilometres_in};
use super::weekdays::Weekdays;
use super::words::tokens;
use crate::number::{count, non_negative};

/// Minutes. A longer time with a colon is likelier to be a time of day than a length of work.
const LONGEST_USUAL_WORK: f64 = 10.0 * 60.0;
/// Words for fractions and multiples of a currency.
const OTHER_MONEY: [&str; 6] = ["ct", "cent", "cents", "p", "pence", "k"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// A time is in minutes, a speed in km/h, and a size in tonnes or metres.
    Figure(f64),
    /// A distance or the cost of one, and the kilometres in its unit, where the cell or the header names that.
    ByDistance(f64, Option<f64>),
    /// In minutes. An end may be open.
    Window([Option<f64>; 2]),
    Answer(bool),
    Days(Weekdays),
}

impl Table {
    /// Reads `text`, which is a cell of `column`. The fault has no place yet. Texts, positions and loads depend on
    /// other cells, and have readers of their own.
    pub fn value(&self, column: Column, text: &str) -> Result<Value, Fault> {
        let header = self.cell(&self.header, column);
        let minutes = || self.moment_in(column, text).map(|moment| moment.minutes);
        let figure = match column.field().holds {
            Holds::Text | Holds::Coordinate | Holds::Degrees | Holds::Load => {
                return Err(Fault::general(format!("{} has a rule of its own", column.field().title)));
            }
            Holds::Count => count(&self.amount(text)?.to_string()).map_err(Fault::general)? as f64,
            Holds::Money => self.money(text, header)?,
            Holds::MoneyPerDistance => return self.money_per_distance(text, header),
            Holds::Distance => return self.distance(text, header),
            Holds::Speed => self.speed(text, header)?,
            Holds::Size(measure) => {
                let cause = || format!("{} is no size of a vehicle, such as 3.5 {}", quoted(text), measure.unit());
                let size = measure.likely(self.amount(figure_in(text))?, &tokens(&format!("{text} {header}")));
                size.ok_or_else(|| Fault::general(cause()))?
            }
            Holds::Date | Holds::Moment | Holds::Duration => minutes()?,
            Holds::Window => return self.window(column, text).map(Value::Window),
            Holds::Weekdays => {
                let cause = || format!("{} are no days of the week, such as Mon-Fri or Tue, Thu", quoted(text));
                return Weekdays::read(text).map(Value::Days).ok_or_else(|| Fault::general(cause()));
            }
            Holds::Work => expect_work(minutes()?, text)?,
            Holds::Pause => match self.window(column, text) {
                Ok(ends @ [Some(_), Some(_)]) => return Ok(Value::Window(ends)),
                _ => minutes()?,
            },
            Holds::Permission => match says_yes_or_no(text) {
                Some(answer) => return Ok(Value::Answer(answer)),
                None => minutes().map_err(|_| {
                    Fault::general(format!("{} is neither yes, no, nor a time such as 20 min", quoted(text)))
                })?,
            },
        };
        Ok(Value::Figure(figure))
    }

    /// A number with a decimal point and no other mark.
    pub fn plain(&self, figure: &str) -> Result<String, Fault> {
        self.decimals.plain(figure).map(Into::into).map_err(|question| match self.part {
            // The user's answer on decimals is for the main file.
            Some(_) => Fault::general(format!(
                "{} may have decimals or thousands; write it without a mark, or with other than three decimals",
                quoted(figure)
            )),
            None => question,
        })
    }

    pub fn amount(&self, figure: &str) -> Result<f64, Fault> {
        non_negative(&self.plain(figure)?).map_err(Fault::general)
    }

    fn money(&self, text: &str, header: &str) -> Result<f64, Fault> {
        // Beside an order, words may change what a figure means, as in "10 per pallet".
        if self.part.is_none() {
            let has_sign = text.contains(['€', '$', '£']) && !text.contains(char::is_alphabetic);
            return self.amount(if has_sign { figure_in(text) } else { text });
        }
        let words = tokens(&format!("{text} {header}"));
        if words.iter().any(|word| OTHER_MONEY.contains(&&word[..])) {
            let cause =
                format!("{} may be in another unit of money than the other costs; write all in one", quoted(text));
            return Err(Fault::general(cause));
        }
        self.amount(Some(figure_in(text)).filter(|figure| !figure.is_empty()).unwrap_or(text))
    }

    fn money_per_distance(&self, text: &str, header: &str) -> Result<Value, Fault> {
        let per = format!("{} {header}", text.split_once('/').unwrap_or_default().1).to_lowercase();
        let unit = per.split(|it: char| !it.is_alphabetic()).find_map(kilometres_in);
        let hundreds = if per.contains("100") { 100.0 } else { 1.0 };
        Ok(Value::ByDistance(self.money(text, header)? / hundreds, unit))
    }

    fn distance(&self, text: &str, header: &str) -> Result<Value, Fault> {
        let unit_in = |text: &str| tokens(text).iter().find_map(|word| kilometres_in(word));
        if text.contains(char::is_alphabetic) && unit_in(text).is_none() {
            return Err(Fault::general("write a distance in km, mi or m"));
        }
        Ok(Value::ByDistance(self.amount(figure_in(text))?, unit_in(text).or_else(|| unit_in(header))))
    }

    /// In km/h, or on a plane in its own unit an hour.
    fn speed(&self, text: &str, header: &str) -> Result<f64, Fault> {
        let is_in_miles = tokens(&format!("{text} {header}")).iter().any(|it| it == "mph" || it.starts_with("mi"));
        let speed = self.amount(figure_in(text))? * if is_in_miles { MILE } else { 1.0 };
        Some(speed).filter(|&speed| speed > 0.0).ok_or_else(|| Fault::general("a speed must be above 0"))
    }

    fn window(&self, column: Column, text: &str) -> Result<[Option<f64>; 2], Fault> {
        let cause = || Fault::general(format!("{} is no span of hours such as 7:00-16:00", quoted(text)));
        let [opens, closes] = window_ends(text).ok_or_else(cause)?.map(|end| {
            (!end.is_empty()).then(|| self.end_of_window(column, &end).map(|moment| moment.minutes)).transpose()
        });
        Ok([opens?, closes?])
    }
}

fn expect_work(minutes: f64, text: &str) -> Result<f64, Fault> {
    if text.contains(':') && minutes > LONGEST_USUAL_WORK {
        let cause =
            format!("{} may be a time of day, and must be a duration; write {} h", quoted(text), minutes / 60.0);
        return Err(Fault::general(cause));
    }
    Ok(minutes)
}

impl Value {
    pub fn figure(self) -> Option<f64> {
        if let Self::Figure(figure) = self { Some(figure) } else { None }
    }

    pub fn window(self) -> Option<[Option<f64>; 2]> {
        if let Self::Window(ends) = self { Some(ends) } else { None }
    }

    /// As a cell of a field that `holds` such values. Without a clock, moments are plain numbers.
    pub fn written(self, holds: Holds, has_clock: bool) -> String {
        let moment = |time: f64| if has_clock { clock(time) } else { time.to_string() };
        let unit = |kilometres: f64| match kilometres {
            1.0 => "km",
            1.0.. => "mi",
            _ => "m",
        };
        match (self, holds) {
            (Self::Answer(answer), _) => if answer { "yes" } else { "no" }.to_owned(),
            (Self::Days(days), _) => days.to_string(),
            (Self::Window(ends), _) => ends.map(|end| end.map(moment).unwrap_or_default()).join("-"),
            (Self::ByDistance(length, Some(kilometres)), Holds::Distance) => format!("{length} {}", unit(kilometres)),
            (Self::ByDistance(cost, Some(kilometres)), _) if kilometres != 1.0 => {
                format!("{cost}/{}", unit(kilometres))
            }
            (Self::Figure(time), Holds::Moment) => moment(time),
            (Self::Figure(size), Holds::Size(measure)) => {
                format!("{} {}", model::figures::number(size), measure.unit())
            }
            (Self::Figure(minutes), _) if holds.is_duration() => match minutes {
                60.0.. if minutes % 30.0 == 0.0 => format!("{} h", minutes / 60.0),
                _ => format!("{minutes} min"),
            },
            (Self::Figure(figure) | Self::ByDistance(figure, _), _) => figure.to_string(),
        }
    }
}

impl Holds {
    pub fn is_duration(self) -> bool {
        matches!(self, Self::Duration | Self::Work | Self::Pause | Self::Permission)
    }
}
