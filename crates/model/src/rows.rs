//! Stops and trips from plain data, with each value checked.

use crate::duties::{SECONDS, Trip};
use crate::error::{Fault, quoted};
use crate::limits::{LARGEST, LATEST_HOUR};
use crate::notation::{Notation, Positions, clock};
use crate::outline::{ShipmentOutline, StopOutline, TripOutline};
use crate::routing::{Loads, MOST_LOADS, Shipment, Stop, UNLIMITED, ticks};
use base::{Cost, Load, Time};

/// `value`, unless it is out of range or no number.
pub fn within(name: &str, value: f64, least: f64, most: f64) -> Result<f64, String> {
    let fault = || format!("{name} is {value}, and must be from {least} to {most}");
    (least..=most).contains(&value).then_some(value).ok_or_else(fault)
}

pub fn amount(name: &str, value: f64) -> Result<f64, String> {
    within(name, value, 0.0, LARGEST)
}

pub fn time(name: &str, value: f64, notation: &Notation) -> Result<Time, String> {
    amount(name, value).map(|value| in_ticks(value, notation))
}

fn in_ticks(time: f64, notation: &Notation) -> Time {
    Time((time * notation.time_ticks() as f64).round() as i64)
}

/// Infinity is the end of what never ends.
pub fn time_or_never(name: &str, value: f64, notation: &Notation) -> Result<Time, String> {
    if value == f64::INFINITY { Ok(Time(UNLIMITED)) } else { time(name, value, notation) }
}

/// A time of a timetable.
pub fn seconds(name: &str, minutes: f64) -> Result<Time, String> {
    within(name, minutes, 0.0, 60.0 * LATEST_HOUR as f64).map(|minutes| Time((minutes * SECONDS as f64).round() as i64))
}

fn loads<'a>(name: &str, values: impl IntoIterator<Item = &'a f64>) -> Result<Loads, String> {
    let mut loads = Loads::ZERO;
    for (kind, &value) in values.into_iter().enumerate() {
        let load = loads.0.get_mut(kind).ok_or_else(|| format!("there can be up to {MOST_LOADS} kinds of load"))?;
        *load = Load(ticks(amount(name, value)?));
    }
    Ok(loads)
}

/// `stop` with the row's windows.
fn with_windows(stop: Stop, row: &StopOutline, is_depot: bool, notation: &Notation) -> Result<Stop, String> {
    // Rows hold the latest start of service. Where the user thinks in latest finishes, that may lie before the window.
    let service = if notation.latest_finish && !is_depot { stop.service } else { Time::ZERO };
    let end = |name: &str, time: f64| match time {
        f64::INFINITY => Ok(Time(UNLIMITED)),
        _ => within(name, time, 0.0 - notation.time(service), LARGEST).map(|time| in_ticks(time, notation)),
    };
    let (opens, closes) = (time("the opening time", row.opens, notation)?, end("the closing time", row.closes)?);
    if closes + service < opens {
        let (closes, opens) = (notation.moment(notation.time(closes + service)), notation.moment(row.opens));
        return Err(format!("the window closes at {closes}, which leaves no time after it opens at {opens}"));
    }
    if !row.gaps.is_sorted_by(|a, b| a.0 <= b.0 && a.1 <= b.1) || row.gaps.iter().any(|(from, to)| from >= to) {
        return Err("the gaps between its windows are not in order".to_owned());
    }
    let gap = |&(from, to): &(f64, f64)| Ok((end("a window's end", from)?, time("a window's start", to, notation)?));
    Ok(Stop { opens, closes, gaps: row.gaps.iter().map(gap).collect::<Result<_, String>>()?, ..stop })
}

/// `stop` with the row's loads, and its other rules that no depot has.
fn with_goods(stop: Stop, row: &StopOutline, notation: &Notation) -> Result<Stop, String> {
    let shipment = |given: &ShipmentOutline| {
        let loads = loads("a shipment", &given.loads)?;
        Ok::<_, String>(Shipment { name: given.name.clone(), loads, is_pickup: given.is_pickup })
    };
    Ok(Stop {
        demands: loads("the demand", [&row.demand].into_iter().chain(&row.further_demands))?,
        pickups: loads("a pickup", &row.pickups)?,
        shipment: row.shipment.as_ref().map(shipment).transpose()?,
        release: time("the release time", row.release, notation)?,
        prize: row.prize.map(|prize| amount("the prize", prize)).transpose()?.map(|prize| Cost(ticks(prize))),
        pin: row.pin,
        ..stop
    })
}

/// Any vehicle may serve it.
pub fn stop(row: &StopOutline, is_depot: bool, notation: &Notation) -> Result<Stop, Fault> {
    let read = || {
        let coordinate = |value: f64, axis: &str, (angle, most): (&str, f64)| match notation.positions {
            Positions::Globe => within(angle, value, -most, most),
            _ => within(axis, value, -LARGEST, LARGEST),
        };
        let stop = Stop {
            id: row.id.clone(),
            name: if row.name == row.id { String::new() } else { row.name.clone() },
            x: coordinate(row.x, "x", ("the longitude", 180.0))?,
            y: coordinate(row.y, "y", ("the latitude", 90.0))?,
            service: time("the service time", row.service, notation)?,
            ..Stop::default()
        };
        let bare = with_windows(stop, row, is_depot, notation)?;
        let stop = with_goods(bare.clone(), row, notation)?;
        if is_depot && stop != bare {
            return Err("a depot can have no demand, pickup, shipment, release, prize or pin".to_owned());
        }
        Ok(stop)
    };
    let name = if row.name.is_empty() { &row.id } else { &row.name };
    read().map_err(|cause: String| Fault::general(format!("stop {}: {cause}", quoted(name))))
}

/// The numbers are those of where it starts and ends, and of who runs it.
pub fn trip(row: &TripOutline, [from, to, operator]: [usize; 3]) -> Result<Trip, Fault> {
    let read = || {
        let (start, end) = (seconds("the start in minutes", row.start)?, seconds("the end in minutes", row.end)?);
        if end <= start {
            return Err(format!("it ends at {}, which is not after its start at {}", clock(row.end), clock(row.start)));
        }
        Ok(Trip { id: row.id.clone(), start, end, line: row.line.clone(), from, to, operator })
    };
    read().map_err(|cause: String| Fault::general(format!("trip {}: {cause}", quoted(&row.id))))
}
