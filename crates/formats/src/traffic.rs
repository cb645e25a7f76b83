//! Speeds by the time of day, as a user gives them: a name, a short list, a table, or the JSON of an instance's traffic.

use model::error::{Fault, InputError, quoted};
use model::routing::{RoutingParts, Traffic};
use model::{PeriodInput, TrafficInput};

use crate::number::clock_time;
use crate::tables;

/// The name of [`Traffic::typical_town`].
pub const TYPICAL_TRAFFIC: &str = "town";
/// A header needs one of these, since a delay or a factor on the time would say the opposite.
const SPEED_WORDS: [&str; 6] = ["speed", "tempo", "geschwindigkeit", "vitesse", "veloci", "snelheid"];
/// A higher figure without a percent sign is likelier to be km/h, or a percentage, than a multiple.
const HIGHEST_PLAIN_SPEED: f64 = 3.0;

pub fn read(text: &str, parts: &RoutingParts) -> Result<Traffic, Fault> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let asking = |cause: String| Fault::asking("traffic", format!("the traffic: {cause}"));
    let input = match text {
        _ if text.starts_with('{') => {
            serde_json::from_str(text).map_err(|error| asking(InputError::from(error).to_string()))?
        }
        _ if !parts.notation.minutes => {
            return Err(asking("it is given by the clock, and this file's times are not minutes".to_owned()));
        }
        _ if text.eq_ignore_ascii_case(TYPICAL_TRAFFIC) => return Ok(Traffic::typical_town()),
        _ => TrafficInput { periods: periods(text).map_err(asking)?, is_daily: true, ..TrafficInput::default() },
    };
    // Its matrices have the depots first.
    let (depots, places) = (1 + parts.further_depots, parts.stops.len());
    let order: Vec<usize> = [0].into_iter().chain(depots..places).chain(1..depots).collect();
    input.in_ticks(&order, &parts.notation)
}

/// It follows the notes on travel times.
pub fn note(text: &str) -> String {
    let source = match text.trim().eq_ignore_ascii_case(TYPICAL_TRAFFIC) {
        true => "as on a typical town's working day, with 70% of the speed in the rush hours. That is an assumption",
        false => "as you have given it",
    };
    format!("Traffic then changes the travel times by the hour, {source}.")
}

/// From `7:00=70%, 9:00=100%`, or from a table with a time and a speed on each row, below any header.
fn periods(text: &str) -> Result<Vec<PeriodInput>, String> {
    let mut rows: Vec<Vec<String>> = match text.contains('=') {
        true => text.split([',', ';', '\n']).map(|entry| entry.split('=').map(str::to_owned).collect()).collect(),
        false => tables::delimited(text).map_err(|fault| fault.cause)?.rows.into_iter().map(|row| row.cells).collect(),
    };
    rows.iter_mut().for_each(|row| row.retain(|cell| !cell.trim().is_empty()));
    rows.retain(|row| !row.is_empty());
    let has_header = rows.len() > 1 && !rows[0].concat().contains(char::is_numeric);
    let title = rows.first().filter(|_| has_header).and_then(|header| header.last());
    if let Some(title) = title.filter(|title| !SPEED_WORDS.iter().any(|word| title.to_lowercase().contains(word))) {
        return Err(format!(
            "{} may not be speeds; give shares of the usual speed, under the header Speed",
            quoted(title)
        ));
    }
    let period = |row: &Vec<String>| match &row[..] {
        [from, speed] => Ok(PeriodInput {
            starts: clock_time(from.trim())? as f64 / 60.0,
            speeds: vec![share(speed.trim())?],
            times: None,
        }),
        _ => Err(format!(
            "{} is neither {TYPICAL_TRAFFIC}, nor a time with a speed such as 7:00=70%",
            quoted(&row.join(" "))
        )),
    };
    let mut periods: Vec<PeriodInput> = rows[usize::from(has_header)..].iter().map(period).collect::<Result<_, _>>()?;
    periods.sort_by(|one, other| one.starts.total_cmp(&other.starts));
    match periods.len() {
        0 | 1 => {
            Err("each speed lasts until the next time, so give at least two, as in 7:00=70%, 9:00=100%".to_owned())
        }
        _ => Ok(periods),
    }
}

/// Of the usual speed.
fn share(cell: &str) -> Result<f64, String> {
    let figure = cell.trim_end_matches('%').trim_end().replace(',', ".").parse::<f64>().ok();
    let share =
        if cell.ends_with('%') { figure.map(|it| it / 100.0) } else { figure.filter(|&it| it <= HIGHEST_PLAIN_SPEED) };
    share.ok_or_else(|| format!("{} is no share of the usual speed, such as 70% or 0.7", quoted(cell)))
}
