//! Stops and trips from plain data, with each value checked.

use crate::duties::{SECONDS, Trip};
use crate::error::{Fault, quoted};
use crate::limits::{LARGEST, LATEST_HOUR};
use crate::notation::{Notation, Positions, clock};
use crate::outline::{LatenessOutline, OwnTimesOutline, PreferenceOutline, ShipmentOutline, StopOutline, TripOutline};
use crate::routing::{
    Lateness, Loads, MOST_LOADS, MOST_URGENT, OwnTimes, Preference, Shipment, Stage, Stop, TICKS, UNLIMITED, ticks,
};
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

/// Ticks of cost for a tick of time, from the cost of a unit of time.
pub fn rate(name: &str, cost: f64, notation: &Notation) -> Result<f64, String> {
    Ok(amount(name, cost)? / (notation.time_ticks() / TICKS) as f64)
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
    let service = if notation.latest_finish && !is_depot {
        stop.service + time("the setup time", row.setup, notation)?
    } else {
        Time::ZERO
    };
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
        let longest_ride = given.longest_ride.map(|most| time("the longest ride", most, notation)).transpose()?;
        if longest_ride.is_some() && !given.is_pickup {
            return Err("the longest ride of a shipment belongs to its pickup".to_owned());
        }
        Ok(Shipment { name: given.name.clone(), loads, is_pickup: given.is_pickup, longest_ride })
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

/// `stop` with what the customer asks for beside windows, loads and vehicles.
fn with_wishes(mut stop: Stop, row: &StopOutline, notation: &Notation) -> Result<Stop, String> {
    within("the priority", row.priority.into(), 0.0, MOST_URGENT.into())?;
    if row.ties.sequence.is_some() && row.ties.together.is_empty() {
        return Err(
            "it has a place in a sequence, so it needs the name of the stops that it goes together with".to_owned()
        );
    }
    if let Some(Stage::Done { starts, .. }) = row.progress.as_ref().map(|it| &it.stage) {
        time("the time at which it was served", *starts, notation)?;
    }
    if let Some(LatenessOutline { allowed, cost }) = row.lateness {
        let allowed = time("the lateness that is allowed", allowed, notation)?;
        stop.allow_lateness(Lateness { allowed, rate: rate("the cost of lateness", cost, notation)? });
    }
    Ok(Stop {
        setup: time("the setup time", row.setup, notation)?,
        priority: row.priority,
        ties: row.ties.clone(),
        progress: row.progress.clone(),
        ..stop
    })
}

/// `stop` with the row's rules about particular vehicles. `place` finds one in the fleet by its name; those that it does not find are passed over.
pub fn with_vehicles(
    stop: Stop,
    row: &StopOutline,
    notation: &Notation,
    place: &dyn Fn(&str) -> Result<Option<usize>, String>,
) -> Result<Stop, Fault> {
    let places = |names: &Vec<String>| {
        let mut places: Vec<usize> =
            names.iter().filter_map(|name| place(name).transpose()).collect::<Result<_, _>>()?;
        places.sort_unstable();
        places.dedup();
        Ok::<_, String>(places)
    };
    let preference = |PreferenceOutline { vehicles, cost }: &PreferenceOutline| {
        Ok::<_, String>(Preference {
            vehicles: places(vehicles)?,
            cost: Cost(ticks(amount("the cost of another vehicle", *cost)?)),
        })
    };
    let own_times = |own: &OwnTimesOutline| {
        let (setup, service) =
            (time("the setup time", own.setup, notation)?, time("the service time", own.service, notation)?);
        Ok::<_, String>(place(&own.vehicle)?.map(|vehicle| OwnTimes { vehicle, setup, service }))
    };
    let read = || {
        let mut own_times: Vec<OwnTimes> =
            row.own_times.iter().filter_map(|it| own_times(it).transpose()).collect::<Result<_, _>>()?;
        own_times.sort_by_key(|own| own.vehicle);
        if own_times.windows(2).any(|pair| pair[0].vehicle == pair[1].vehicle) {
            return Err("it has its own times twice for one vehicle".to_owned());
        }
        let vehicles = row.vehicles.as_ref().map(places).transpose()?;
        Ok(Stop { vehicles, preference: row.preference.as_ref().map(preference).transpose()?, own_times, ..stop })
    };
    read().map_err(|cause: String| Fault::general(format!("stop {}: {cause}", quoted(&row.id))))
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
            site: row.site.clone(),
            service: time("the service time", row.service, notation)?,
            ..Stop::default()
        };
        let bare = with_windows(stop, row, is_depot, notation)?;
        let stop = with_goods(bare.clone(), row, notation)?;
        if is_depot && stop != bare {
            return Err("a depot can have no demand, pickup, shipment, release, prize or pin".to_owned());
        }
        let stop = with_wishes(stop, row, notation)?;
        if is_depot && (stop != bare || row.preference.is_some() || !row.own_times.is_empty()) {
            return Err(
                "a depot can have no setup, lateness, priority, ties, progress, preference or own times".to_owned()
            );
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
