//! The places where trips start and end. The platforms of a station are one place.

use std::collections::{BTreeMap, BTreeSet};

use super::files::Files;
use crate::duties::{Places, SECONDS, Transfers};
use crate::formats::error::{Fault, InputError, listed, quoted};
use crate::formats::globe::{self, Point, latitude, longitude};
use crate::formats::number::ticks_up;
use crate::formats::tables::flat_transfers;
use crate::formats::{MOST_PLACES, Notes, ReadOptions};
use crate::routing::Matrix;

struct Stop {
    name: String,
    parent: String,
    point: Point,
}

/// The places of `stops`, and the place of each stop.
pub fn read<'a>(
    files: &mut Files,
    stops: &BTreeSet<&'a str>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Places, BTreeMap<&'a str, usize>), InputError> {
    let platforms = read_stops(files, stops)?;
    let parents = platforms.values().map(|stop| &stop.parent[..]).filter(|parent| !parent.is_empty()).collect();
    let stations = read_stops(files, &parents)?;
    let (mut places, mut numbers): (Vec<&Stop>, BTreeMap<&str, usize>) = Default::default();
    let place_of = stops.iter().map(|&id| {
        let (key, stop) = stations
            .get_key_value(&platforms[id].parent)
            .map_or((id, &platforms[id]), |(key, station)| (&key[..], station));
        let number = *numbers.entry(key).or_insert(places.len());
        places.extend((number == places.len()).then_some(stop));
        (id, number)
    });
    let place_of = place_of.collect();
    let transfers = match options.transfer {
        Some(_) => flat_transfers(options.transfer, notes),
        None => estimate_transfers(&places, options, notes)?,
    };
    Ok((Places { names: places.iter().map(|stop| stop.name.clone()).collect(), transfers }, place_of))
}

fn read_stops(files: &mut Files, wanted: &BTreeSet<&str>) -> Result<BTreeMap<String, Stop>, InputError> {
    let mut stops = BTreeMap::new();
    files.each_row(
        "stops.txt",
        ["stop_id", "stop_lat", "stop_lon", "stop_name?", "parent_station?"],
        |[id, north, east, name, parent]| {
            if !wanted.contains(&*id.text()) {
                return Ok(());
            }
            let point = Point::new(north.parse(latitude)?, east.parse(longitude)?);
            let name = if name.text().is_empty() { id.text() } else { name.text() }.into_owned();
            match stops.insert(id.text().into_owned(), Stop { name, parent: parent.text().into_owned(), point }) {
                Some(_) => Err(id.fault(format!("{} is listed twice", quoted(&id.text())))),
                None => Ok(()),
            }
        },
    )?;
    let absent: Vec<&&str> = wanted.iter().filter(|id| !stops.contains_key(**id)).collect();
    if absent.is_empty() {
        Ok(stops)
    } else {
        Err(Fault::general(format!("stops.txt lacks stops that the feed refers to: {}", listed(&absent))).into())
    }
}

fn estimate_transfers(places: &[&Stop], options: &ReadOptions, notes: &mut Notes) -> Result<Transfers, Fault> {
    if places.len() > MOST_PLACES {
        return Err(Fault::asking(
            "lines",
            format!(
                "the trips start and end at {} places, and the limit is {MOST_PLACES}; pick fewer lines",
                places.len()
            ),
        ));
    }
    let (speed, detour) = (options.speed.unwrap_or(globe::SPEED), options.detour.unwrap_or(globe::DETOUR));
    notes.push(format!(
        "A driver's time between places is an estimate: the great circle times {detour} for detours, at {speed} km/h, rounded up to whole minutes."
    ));
    let hours = |from: usize, to: usize| detour * places[from].point.kilometres_to(places[to].point) / speed;
    Ok(Transfers::Table(Matrix::from_fn(places.len(), |from, to| SECONDS * ticks_up(hours(from, to), 60))))
}
