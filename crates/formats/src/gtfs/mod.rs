//! GTFS feeds: the trips of one service day, as a timetable or, with a garage, as blocks.

mod calendar;
mod day;
mod files;
mod frequencies;
mod links;
mod places;
mod routes;
mod run_cut;
mod selection;
mod stations;
mod stop_times;
mod zone;

use std::collections::BTreeSet;
use std::sync::Arc;

use streets::StreetMap;

use super::archive::Archive;
use super::{Notes, Preview, ReadOptions};
use base::Time;
use day::Day;
use files::Files;
use model::duties::{Duties, FeedIds, FeedTrip, Rules, Trip};
use model::error::{Fault, InputError, quoted};
use model::notation::clock;
use model::{ClockChange, Instance, Remarks};

/// How the note begins that says what the model without a garage is good for.
const ESTIMATE: &str = "Without a garage, this only estimates the number of drivers";

pub fn read(
    archive: Archive,
    (options, streets): (&ReadOptions, Option<&Arc<StreetMap>>),
    Remarks { notes, details, .. }: &mut Remarks,
    preview: &mut Preview,
) -> Result<(Instance, FeedIds), InputError> {
    let files = &mut Files::new(archive)?;
    options.expect_only(
        &[&["date", "lines", "speed", "detour", "transfer", "mix_agencies", "mix_modes", "garage", "streets"]],
        "a GTFS feed",
    )?;
    let day = Day::read(files, options, notes, preview)?;
    if streets.is_some() && options.garage.is_none() {
        return Err(
            Fault::asking("garage", "real streets are for duties from a garage; give one, or remove them").into()
        );
    }
    let date = calendar::date(options.date.as_deref().unwrap_or_default()).map_err(Fault::general)?;
    let mut feed = FeedIds { date: date.to_string().replace('-', ""), ..FeedIds::default() };
    details.date = Some(date.to_string());
    let instance: Instance = match options.garage {
        Some(_) => {
            feed.trips.extend(day.trips.iter().map(|trip| (trip.id.clone(), trip.named())));
            run_cut::read(files, &day, (options, streets), (notes, preview), &mut feed)?.into()
        }
        None => timetable(files, &day, options, notes, &mut feed)?.into(),
    };
    day.add_notes(files, notes);
    let hours = day.trips.iter().flat_map(|trip| {
        trip.repeats
            .as_deref()
            .unwrap_or(std::slice::from_ref(&trip.start))
            .iter()
            .flat_map(|&start| [start, start + trip.duration])
    });
    let is_felt = |change: &ClockChange| {
        // Sign-on and travel may take a while before the first trip, and after the last.
        let around = hours.clone().flat_map(|time| [time - 7200, time + 7200]);
        around.into_iter().any(|time| change.ahead[usize::from(time as f64 / 60.0 >= change.at)] != 0.0)
    };
    details.clock_change = zone::clock_change(&day.zone, date).filter(is_felt);
    if let Some(change) = details.clock_change {
        let [before, after] = change.ahead.map(|ahead| clock((change.at + ahead).rem_euclid(24.0 * 60.0)));
        notes.warn(format!(
                "The clocks go from {before} to {after} during this day. Lists, sheets and tables show local times. Charts, \
                 the names of tasks and TODS count the hours that pass, as the feed does."
            ),
        );
    }
    if options.garage.is_none() {
        notes.push(format!("{ESTIMATE}: they may change bus after any trip, and end anywhere. Give a garage for duties that can be run."));
    }
    Ok((instance, feed))
}

impl day::Scheduled {
    fn named(&self) -> FeedTrip {
        let (service, block) = (self.chosen.service.clone(), self.chosen.block.clone());
        FeedTrip { trip: self.id.clone(), service, stops: self.stops.clone(), block, repeats: self.repeats.is_some() }
    }
}

fn timetable(
    files: &mut Files,
    day: &Day,
    options: &ReadOptions,
    notes: &mut Notes,
    feed: &mut FeedIds,
) -> Result<Duties, InputError> {
    let stops: BTreeSet<&str> = day.trips.iter().flat_map(|trip| &trip.stops).map(String::as_str).collect();
    let (mut places, place_of) = stations::read(files, &stops, options, notes)?;
    places.operators.clone_from(&day.operators);
    let mut trips = Vec::new();
    for trip in &day.trips {
        let [from, to] = trip.stops.each_ref().map(|stop| place_of[&stop[..]]);
        for &at in trip.repeats.as_deref().unwrap_or(&[trip.start]) {
            let id = match trip.repeats {
                Some(_) => format!("{}@{:02}:{:02}:{:02}", trip.id, at / 3600, at / 60 % 60, at % 60),
                None => trip.id.clone(),
            };
            if feed.trips.insert(id.clone(), trip.named()).is_some() {
                return Err(Fault::general(format!("two trips would have the id {}", quoted(&id))).into());
            }
            let (start, end, line) = (Time(at), Time(at + trip.duration), trip.chosen.line.clone());
            trips.push(Trip { id, start, end, line, from, to, operator: trip.operator });
        }
    }
    trips.sort_by_key(|trip| trip.start);
    trips.truncate(options.customers.unwrap_or(usize::MAX));
    Ok(Duties::new(trips, places, options.rules.unwrap_or(Rules::TRANSIT), options.vehicles))
}
