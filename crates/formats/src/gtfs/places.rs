//! A feed's stops as places where buses stand and drivers meet. Stops across the street from each other are one.

use std::collections::BTreeMap;
use std::sync::Arc;

use model::routing::{Point, ticks_up};
use model::runs::{MINUTE, Place, Seconds};
use rustc_hash::FxHashMap;
use streets::StreetMap;

use super::stations::{Stop, WIDEST_STATION};
use crate::{Notes, ReadOptions, globe};
use buses::{Trip, Way};

/// Kilometres within which any stops are one place.
const NEAR: f64 = 0.15;
/// The widest station in degrees of latitude, rounded up.
const BAND: f64 = 0.005;

/// The places, and that of each stop. The busiest stop of a place gives it its name and position.
pub fn gather(stops: &BTreeMap<String, Stop>, calls: &FxHashMap<&str, usize>) -> (Vec<Place>, BTreeMap<String, usize>) {
    let mut order: Vec<(&String, &Stop)> = stops.iter().collect();
    order.sort_by_key(|(id, _)| std::cmp::Reverse(calls.get(&id[..])));
    let (mut places, mut numbers) = (Vec::new(), BTreeMap::new());
    let mut bands: FxHashMap<i32, Vec<(usize, &Stop)>> = FxHashMap::default();
    for (id, stop) in order {
        let band = (stop.position.1 / BAND).floor() as i32;
        let neighbours = (band - 1..=band + 1).filter_map(|band| bands.get(&band)).flatten();
        let is_same = |other: &Stop| {
            let is_station = !stop.parent.is_empty() && stop.parent == other.parent;
            stop.point.kilometres_to(other.point) <= if is_station { WIDEST_STATION } else { NEAR }
        };
        let number =
            neighbours.filter(|(_, other)| is_same(other)).map(|&(number, _)| number).min().unwrap_or(places.len());
        if number == places.len() {
            bands.entry(band).or_default().push((number, stop));
            places.push(Place {
                id: id.clone(),
                name: stop.name.clone(),
                position: Some(stop.position),
                ..Place::default()
            });
        }
        numbers.insert(id.clone(), number);
    }
    (places, numbers)
}

/// A garage that is given as `LAT,LON`, under an id that no stop has.
pub fn garage_at(text: &str, is_taken: impl Fn(&str) -> bool) -> Option<Result<Place, String>> {
    let (north, east) =
        text.split_once(',').filter(|parts| [parts.0, parts.1].iter().all(|it| it.trim().parse::<f64>().is_ok()))?;
    let id = (0..).map(|dashes| "garage".to_owned() + &"-".repeat(dashes)).find(|id| !is_taken(id))?;
    let position = globe::latitude(north.trim()).and_then(|north| Ok((globe::longitude(east.trim())?, north)));
    Some(position.map(|position| Place { id, name: "Garage".to_owned(), position: Some(position), ..Place::default() }))
}

/// In whole minutes, rounded up.
pub fn on_streets(places: &[Place], map: &Arc<StreetMap>) -> Way {
    let (spots, map): (Vec<_>, _) = (places.iter().filter_map(|place| place.position).collect(), Arc::clone(map));
    Box::new(move |from, to| {
        map.leg(spots[from], spots[to]).seconds.div_ceil(60).clamp(1, 2 * 24 * 60) as Seconds * MINUTE
    })
}

pub fn ways(places: &[Place], trips: &[Trip], options: &ReadOptions, notes: &mut Notes) -> Way {
    if let Some(minutes) = options.transfer {
        notes.push(format!("An empty bus, or a driver without one, needs {minutes} min from one place to any other."));
        return Box::new(move |_, _| ticks_up(minutes, MINUTE.into()) as Seconds);
    }
    let (speed, detour) = (options.speed.unwrap_or(globe::SPEED), options.detour.unwrap_or(globe::DETOUR));
    notes.push(format!(
        "The time of an empty bus, or of a driver without one, is an estimate: the great circle times {detour} for detours, \
         at {speed} km/h, but no more than the fastest trip between the two places."
    ));
    let points: Vec<Point> =
        places.iter().filter_map(|place| place.position).map(|(east, north)| Point::new(north, east)).collect();
    let mut fastest: FxHashMap<(usize, usize), Seconds> = FxHashMap::default();
    // A train's speed says nothing of a bus. It counts only where there is no bus.
    let has_buses = trips.iter().any(|trip| trip.is_on_roads) && !options.is_stored();
    for (first, last) in trips
        .iter()
        .filter(|trip| trip.is_on_roads || !has_buses)
        .filter_map(|trip| trip.calls.first().zip(trip.calls.last()))
    {
        let time = fastest.entry((first.place.min(last.place), first.place.max(last.place))).or_insert(Seconds::MAX);
        *time = (last.time - first.time).min(*time);
    }
    Box::new(move |from, to| {
        // Two days are as good as no way.
        let minutes = ticks_up(detour * points[from].kilometres_to(points[to]) / speed, 60).clamp(1, 2 * 24 * 60);
        (minutes as Seconds * MINUTE).min(fastest.get(&(from.min(to), from.max(to))).copied().unwrap_or(Seconds::MAX))
    })
}
