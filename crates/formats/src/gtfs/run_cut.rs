//! A feed with a garage: its blocks, and the calls within its trips.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use model::duties::FeedIds;
use model::routing::Point;
use model::runs::{MINUTE, RunCut, Seconds};
use model::{Fault, InputError};
use rustc_hash::FxHashMap;
use streets::{Size, StreetMap};

use super::files::{Files, STOP_TIMES};
use super::stations::{self, Stop};
use super::{Day, places, zone};
use crate::number::clock_time;
use crate::{Notes, Preview, ReadOptions, street_maps};
use buses::{Call, Timetable, Trip};

/// Of all the day's trips together.
const MOST_CALLS: usize = 2_000_000;
const FAR_GARAGE: Seconds = 5 * 60 * MINUTE;

/// Roads are taken to be this much longer than the straight lines between a trip's stops.
const WINDING: f64 = 1.1;

/// The number, the stop and the arrival of a call. Feeds may give times only at some stops.
type Stated = (u64, String, Option<i64>);
type Calls<'a> = FxHashMap<&'a str, Vec<Stated>>;

/// The kilometres from a trip's first call to each, in straight lines.
fn kilometres(calls: &[Stated], stops: &BTreeMap<String, Stop>) -> Vec<f64> {
    let (mut sum, mut before) = (0.0, None::<Point>);
    let so_far = |call: &Stated| {
        if let Some(stop) = stops.get(&call.1) {
            sum += before.replace(stop.point).map_or(0.0, |before| before.kilometres_to(stop.point));
        }
        sum
    };
    calls.iter().map(so_far).collect()
}

/// Gives each call between two timed ones a time, to the minute, by the distance along the trip.
fn interpolate(calls: &mut [Stated], kilometres: &[f64]) {
    let timed: Vec<(usize, i64)> = calls.iter().enumerate().filter_map(|(at, call)| Some((at, call.2?))).collect();
    for &[(first, start), (last, end)] in timed.array_windows() {
        for at in first + 1..last {
            let share = (kilometres[at] - kilometres[first]) / (kilometres[last] - kilometres[first]).max(1e-9);
            calls[at].2 = Some(start + 60 * (share * (end - start) as f64 / 60.0).round() as i64);
        }
    }
}

/// The tasks of a stored project were cut at the calls with times alone.
fn read_calls<'a>(files: &mut Files, day: &'a Day, options: &ReadOptions) -> Result<Calls<'a>, InputError> {
    let (mut calls, mut count): (Calls, usize) = (day.trips.iter().map(|trip| (&trip.id[..], Vec::new())).collect(), 0);
    let columns = ["trip_id", "stop_sequence", "stop_id?", "arrival_time?", "departure_time?"];
    files.each_row(STOP_TIMES, columns, |[id, sequence, stop, arrival, departure]| {
        let time = [arrival, departure].iter().find_map(|field| clock_time(&field.text()).ok());
        let is_of_use = time.is_some() || (!options.is_stored() && !stop.text().is_empty());
        if let (Some(calls), Ok(number), true) = (calls.get_mut(&*id.text()), sequence.text().parse(), is_of_use) {
            count += 1;
            if count > MOST_CALLS {
                return Err(id.fault(format!("the day's trips have more than the limit of {MOST_CALLS} calls")));
            }
            calls.push((number, stop.text().into_owned(), time));
        }
        Ok(())
    })?;
    calls.values_mut().for_each(|calls| calls.sort_by_key(|call| call.0));
    Ok(calls)
}

pub fn read(
    files: &mut Files,
    day: &Day,
    (options, streets): (&ReadOptions, Option<&Arc<StreetMap>>),
    (notes, preview): (&mut Notes, &mut Preview),
    feed: &mut FeedIds,
) -> Result<RunCut, InputError> {
    let (mut calls, garage) = (read_calls(files, day, options)?, options.garage.as_deref().unwrap_or_default());
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    calls.values().flatten().for_each(|call| *counts.entry(&call.1).or_default() += 1);
    let ends: BTreeSet<&str> = day.trips.iter().flat_map(|trip| &trip.stops).map(String::as_str).collect();
    stations::expect_stops(files, &ends)?;
    // A call at a stop without a position is no place for a relief, and no fault.
    let stops = stations::read_sound_stops(files, &counts.keys().copied().chain(ends).chain([garage]).collect())?;
    let (mut places, numbers) = places::gather(&stops, &counts);
    let mut lengths = FxHashMap::default();
    for (&id, calls) in &mut calls {
        let along = kilometres(calls, &stops);
        interpolate(calls, &along);
        lengths.insert(id, WINDING * along.last().copied().unwrap_or_default());
    }
    let (mut aliases, parents): (Vec<(String, usize)>, _) =
        (numbers.clone().into_iter().collect(), stops.values().zip(numbers.values()));
    aliases
        .extend(parents.filter(|(stop, _)| !stop.parent.is_empty()).map(|(stop, &place)| (stop.parent.clone(), place)));
    if let Some(place) = places::garage_at(garage, |id| stops.contains_key(id)).filter(|_| !stops.contains_key(garage))
    {
        feed.lacks_garage = true;
        aliases.push((garage.to_owned(), places.len()));
        places.push(place.map_err(|cause| Fault::asking("garage", cause))?);
    }

    let mut trips = Vec::new();
    for trip in &day.trips {
        let call = |stop: &String, time: i64| {
            Some(Call { place: *numbers.get(stop)?, stop: stop.clone(), time: time as Seconds })
        };
        let (start, end) = (trip.start, trip.start + trip.duration);
        let Some((first, last)) = call(&trip.stops[0], start).zip(call(&trip.stops[1], end)) else { continue };
        let mut pattern = vec![first];
        for call in calls[&trip.id[..]].iter().filter_map(|(_, stop, time)| call(stop, (*time)?)) {
            let is_onward = pattern.last().is_some_and(|before| before.place != call.place && before.time < call.time);
            pattern.extend((is_onward && call.time < last.time).then_some(call));
        }
        pattern.pop_if(|call| call.place == last.place && call.time > start as Seconds);
        pattern.push(last);
        for &begins in trip.repeats.as_deref().unwrap_or(&[start]) {
            let calls = pattern
                .iter()
                .map(|call| Call { time: call.time + (begins - start) as Seconds, ..call.clone() })
                .collect();
            trips.push(Trip {
                id: trip.id.clone(),
                line: trip.chosen.line.clone(),
                block: if trip.repeats.is_some() && options.is_stored() {
                    String::new()
                } else {
                    trip.chosen.block.clone()
                },
                operator: trip.operator,
                is_empty_run: false,
                is_on_roads: trip.chosen.is_on_roads,
                kilometres: lengths[&trip.id[..]],
                goes_on_as: day.links.get(&trip.id).cloned().unwrap_or_default(),
                calls,
            });
        }
    }
    if day.operators.len() > 1 {
        notes.warn("Several agencies or modes share one garage. To plan each from its own, pick its lines.");
    }
    files.each_row("routes.txt", ["agency_id?"], |[agency]| {
        feed.agency.extend(feed.agency.is_empty().then(|| agency.text()));
        Ok(())
    })?;
    let mut unsaid = Notes::default();
    let way = places::ways(&places, &trips, options, if streets.is_some() { &mut unsaid } else { notes });
    let mut timetable = Timetable {
        trips,
        places,
        aliases,
        way,
        estimate: None,
        usual_rules: "us",
        other_blocks: day.other_blocks.clone(),
    };
    let ends = timetable.trips.iter().flat_map(|trip| [0, trip.calls.len() - 1].map(|at| trip.calls[at].place));
    let termini: BTreeSet<usize> = ends.chain(timetable.find(garage)).collect();
    let termini: Vec<_> =
        termini.iter().map(|&at| &timetable.places[at]).filter_map(|it| Some((&it.name[..], it.position?))).collect();
    preview.feed.iter_mut().for_each(|feed| feed.termini = termini.iter().map(|place| place.1).collect());
    if let Some(map) = streets {
        let used = street_maps::for_sizes(map, &[Size::BUS], notes)?;
        street_maps::check_places((&used, options), &termini, "lines", notes)?;
        timetable.estimate = Some(std::mem::replace(&mut timetable.way, places::on_streets(&timetable.places, map)));
    }
    if options.work_rules.is_none() && options.rules.is_none() && !options.is_stored() {
        timetable.usual_rules = zone::rules_of(&day.zone, notes)?;
    }
    let cut = timetable.schedule(&options.for_buses()?, notes)?;
    let nearest = cut
        .tasks
        .iter()
        .flat_map(|task| &task.movements)
        .filter(|it| Some(it.from) == cut.garage && it.activity.is_driving());
    if let Some(time) = nearest.map(|it| it.end - it.start).min().filter(|&time| time > FAR_GARAGE) {
        notes.warn(format!(
            "No bus needs less than {} min from the garage. Are its latitude and longitude swapped?",
            time / MINUTE
        ));
    }
    Ok(cut)
}
