//! The concepts of a table of vehicles, whose words are in `data/fleet.txt`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::super::words::{Dictionary, Vocabulary, WordsIn};

const LIST: &str = include_str!("../../../data/fleet.txt");

pub type Terms = WordsIn<Term>;

/// The top of the list explains these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[rustfmt::skip]
pub enum Term {
    Name, Number, Vehicle, Vehicles, Kind, Driver, Count,
    Available, Status, Absent,
    Capacity, Weight, Volume, Pieces,
    Money, Fixed, Variable, Per, Running, Overtime, Period,
    Time, Hour, Minute, Second, Day, Duration, Shift, Window, Break, After, Reload,
    Most, Least, Earliest, Latest, Stops, Route, Range, Driving,
    Start, End, Returns,
    Place, Home, Latitude, Longitude, Coordinates,
    Gross, Height, Width, Length, Metre, Distance, Speed,
    Skills, Equipment,
    Lorry, Bus, Bicycle, Motor,
    Rule, Filler,
}

impl Vocabulary for Term {
    const FILLER: Self = Self::Filler;

    fn dictionary() -> &'static Dictionary {
        static DICTIONARY: LazyLock<Dictionary> = LazyLock::new(|| Dictionary::of::<Term>(LIST));
        &DICTIONARY
    }

    fn place(self) -> u8 {
        self as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_list_is_understood() {
        super::super::super::words::assert_is_understood::<Term>(LIST);
    }
}
