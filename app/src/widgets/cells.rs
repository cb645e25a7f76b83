//! Stops and trips as rows of text that the user can change.

use solver_core::figures::clock;
use solver_core::{Notation, Positions, StopOutline, TripOutline, clock_time, is_clock_time};

/// A table whose first column names the rows, and cannot be changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    pub titles: Vec<&'static str>,
    /// Of the first columns; empty for one without.
    pub units: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

pub fn parse_number(text: &str) -> Result<f64, String> {
    let value = text.trim().replace('−', "-").parse::<f64>().ok().filter(|value| value.is_finite());
    value.ok_or_else(|| format!("“{text}” is not a number such as 12 or 0.5"))
}

pub fn parse_count(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("“{text}” is not a whole number"))
}

/// A length of time, as minutes or with its hours: `480`, `480 min`, `8:00`, `8 h`, `7.5 h` or `7 h 30`.
pub fn parse_minutes(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace("hours", "h").replace("hour", "h").replace(',', ".");
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|value| value.is_finite() && *value >= 0.0);
    let text = text.trim().trim_end_matches("min");
    match text.split_once(['h', ':']) {
        None => number(text).filter(|_| !text.contains('.')),
        Some((hours, "")) if text.ends_with('h') => Some(60.0 * number(hours)?),
        Some((hours, minutes)) => {
            let minutes = minutes.trim().trim_end_matches('h').trim_end();
            let minutes = number(minutes).filter(|&it| it < 60.0 && (minutes.len() == 2 || !text.contains(':')))?;
            Some(60.0 * number(hours)? + minutes)
        }
    }
}

/// Among clock times a bare number would more likely be an hour than the minute that it stands for.
fn parse_moment(text: &str, is_clock: bool) -> Result<f64, String> {
    match is_clock || is_clock_time(text) {
        true => clock_time(text.trim()).map(|seconds| seconds as f64 / 60.0),
        false => parse_number(text),
    }
}

fn plain(value: f64) -> String {
    ((value * 1e6).round() / 1e6).to_string()
}

/// What a window's end is shown with, where the user thinks in latest finishes.
fn finish_offset(stop: &StopOutline, notation: &Notation, is_depot: bool) -> f64 {
    if notation.latest_finish && !is_depot { stop.service } else { 0.0 }
}

/// Positions are listed only if stops can be moved.
pub fn of_stops(stops: &[StopOutline], notation: &Notation, is_movable: bool) -> Cells {
    let position = if notation.positions == Positions::Globe { ["Latitude", "Longitude"] } else { ["x", "y"] };
    let titles =
        ["Stop", "Demand", "Opens", "Closes", "Service"].into_iter().chain(position.into_iter().filter(|_| is_movable));
    Cells {
        titles: titles.collect(),
        units: ["", &notation.load_unit, "", "", if notation.minutes { "min" } else { "" }].map(str::to_owned).into(),
        rows: stops.iter().enumerate().map(|(at, stop)| stop_texts(stop, notation, at == 0).into()).collect(),
    }
}

pub fn stop_texts(stop: &StopOutline, notation: &Notation, is_depot: bool) -> [String; 7] {
    let closes = stop.closes + finish_offset(stop, notation, is_depot);
    let closes = if closes.is_finite() { notation.moment(closes) } else { String::new() };
    let opens = notation.moment(stop.opens);
    let [first, second] = if notation.positions == Positions::Globe { [stop.y, stop.x] } else { [stop.x, stop.y] };
    [stop.name.clone(), plain(stop.demand), opens, closes, plain(stop.service), plain(first), plain(second)]
}

/// The stop with one cell changed. An empty end is no end.
pub fn with_stop_cell(
    stop: &StopOutline,
    (column, text): (usize, &str),
    notation: &Notation,
    is_depot: bool,
) -> Result<StopOutline, String> {
    let (mut stop, is_empty) = (stop.clone(), text.trim().is_empty());
    stop.closes += finish_offset(&stop, notation, is_depot);
    let column_of_x = if notation.positions == Positions::Globe { 6 } else { 5 };
    match column {
        1 => stop.demand = parse_number(text)?,
        2 => stop.opens = if is_empty { 0.0 } else { parse_moment(text, notation.clock)? },
        3 => stop.closes = if is_empty { f64::INFINITY } else { parse_moment(text, notation.clock)? },
        4 => stop.service = parse_number(text)?,
        _ if column == column_of_x => stop.x = parse_number(text)?,
        _ => stop.y = parse_number(text)?,
    }
    stop.closes -= finish_offset(&stop, notation, is_depot);
    Ok(stop)
}

pub fn of_trips(trips: &[TripOutline]) -> Cells {
    let rows = trips.iter().map(|trip| vec![trip.id.clone(), clock(trip.start), clock(trip.end)]);
    Cells { titles: vec!["Trip", "Start", "End"], units: Vec::new(), rows: rows.collect() }
}

pub fn with_trip_cell(trip: &TripOutline, (column, text): (usize, &str)) -> Result<TripOutline, String> {
    let mut trip = trip.clone();
    *if column == 1 { &mut trip.start } else { &mut trip.end } = parse_moment(text, true)?;
    Ok(trip)
}

#[cfg(test)]
mod tests {
    use solver_core::ReadOptions;

    use super::*;

    #[test]
    fn a_length_of_time_may_be_written_with_its_hours() {
        for text in ["450", "450 min", "7:30", "07:30 h", "7.5 h", "7,5 Hours", "7h30", "7 h 30 min"] {
            assert_eq!(parse_minutes(text), Some(450.0), "{text}");
        }
        for text in ["", "7:", "7:3", "7:75", "7.5", "1,000", "-1", "long"] {
            assert_eq!(parse_minutes(text), None, "{text}");
        }
    }

    #[test]
    fn a_cell_reads_back_as_it_was_typed_and_leaves_the_others() {
        let mut options = ReadOptions::default();
        options.latest_finish = true;
        let file = b"name,x,y,opens,closes,service\nDepot,0,0,6:00,18:00,0\nA,1,2,8:00,9:00,10\n";
        let outline = solver_core::Instance::read(file, &options).unwrap().outline();
        let (stop, notation) = (&outline.stops[1], &outline.notation);
        for (column, text) in (1..).zip(["2.5", "07:15", "25:10", "20", "-3", "4"]).chain([(3, "")]) {
            let mut expected = stop_texts(stop, notation, false);
            expected[column] = text.to_owned();
            assert_eq!(
                stop_texts(&with_stop_cell(stop, (column, text), notation, false).unwrap(), notation, false),
                expected
            );
        }
        for (column, text) in [(1, "1,5"), (2, "9"), (3, "soon"), (5, "inf")] {
            assert!(with_stop_cell(stop, (column, text), notation, false).unwrap_err().contains(text));
        }
    }
}
