//! The trips of one day on the chosen lines.

use std::collections::BTreeMap;

use super::calendar::{Calendar, date};
use super::files::Files;
use super::frequencies::Frequencies;
use super::routes::{self, Route};
use crate::{FeedPreview, Line, Notes, Preview, ReadOptions};
use model::error::{Fault, InputError, listed, quoted};
use model::limits::MOST_TRIPS;

#[derive(Clone, PartialEq)]
pub struct Chosen {
    /// Its name.
    pub line: String,
    pub service: String,
    pub operator: String,
    /// Empty where there is none, and without a garage.
    pub block: String,
    pub is_on_roads: bool,
}

/// By the trip's id.
pub type Selection = BTreeMap<String, Chosen>;

/// Returns the day's trips on the chosen lines, and with a garage those on the others.
pub fn select(
    files: &mut Files,
    frequencies: &Frequencies,
    options: &ReadOptions,
    notes: &mut Notes,
    preview: &mut Preview,
) -> Result<[Selection; 2], InputError> {
    // A bad date is reported once the preview can show the good ones.
    let day = options.date.as_deref().map(date).transpose();
    let (mut calendar, mut routes) = (Calendar::read(files)?, routes::read(files, options)?);
    // A line's id wins over another line's name.
    let called = |wanted: &String| -> Vec<String> {
        let by_name = routes.values().filter(|route| route.line.name.eq_ignore_ascii_case(wanted));
        let by_name = by_name.filter(|_| !routes.contains_key(wanted));
        routes.get(wanted).into_iter().chain(by_name).map(|route| route.line.id.clone()).collect()
    };
    let unknown: Vec<&String> = options.lines.iter().filter(|wanted| called(wanted).is_empty()).collect();
    let chosen: Vec<String> = options.lines.iter().flat_map(called).collect();
    let (mut selection, mut runs, mut dayless, mut repeats) = (Selection::new(), 0_usize, 0, 0);
    let mut others = Selection::new();
    files.each_row(
        "trips.txt",
        ["trip_id", "route_id", "service_id", "block_id?"],
        |[id, route, service, block]| {
            let is_new = !selection.contains_key(&*id.text());
            let often = if is_new { frequencies.runs(&id.text()) } else { 0 };
            let runs_today = calendar.count(&service.text(), often, day.clone().ok().flatten());
            dayless += usize::from(runs_today.is_none());
            if runs_today == Some(true) {
                let Route { line, operator, is_on_roads } = routes
                    .get_mut(&*route.text())
                    .ok_or_else(|| route.fault(format!("{} is not in routes.txt", quoted(&route.text()))))?;
                let is_chosen = options.lines.is_empty() || chosen.contains(&line.id);
                line.trips = line.trips.saturating_add(often);
                runs = runs.saturating_add(if is_chosen { often } else { 0 });
                let trip = || Chosen {
                    line: line.name.clone(),
                    service: service.text().into_owned(),
                    operator: operator.clone(),
                    block: options.garage.as_ref().map(|_| block.text().into_owned()).unwrap_or_default(),
                    is_on_roads: *is_on_roads,
                };
                if is_chosen && runs <= MOST_TRIPS {
                    id.add_once(&mut selection, trip(), &mut repeats)?;
                } else if !is_chosen && options.garage.is_some() {
                    id.expect_room(others.len())?;
                    others.insert(id.text().into_owned(), trip());
                }
            }
            Ok(())
        },
    )?;
    files.note_repeats("trips.txt", repeats);

    let [first_day, last_day, busiest_day] = calendar.landmarks()?.map(|day| day.to_string());
    let advice = format!("the feed runs from {first_day} to {last_day}, with the most trips on {busiest_day}");
    let mut lines: Vec<Line> = routes.into_values().map(|route| route.line).filter(|line| line.trips > 0).collect();
    lines.sort_by_cached_key(|line| (line.name.bytes().take_while(u8::is_ascii_digit).count(), line.name.clone()));
    let fault = match day {
        Err(cause) => Some(Fault::asking("date", format!("{cause}; {advice}"))),
        Ok(None) => Some(Fault::asking("date", format!("say which day to plan; {advice}"))),
        Ok(Some(day)) if lines.is_empty() => Some(Fault::asking("date", format!("no trip runs on {day}; {advice}"))),
        _ if !unknown.is_empty() => Some(Fault::asking("lines", format!("the feed has no line {}", listed(&unknown)))),
        Ok(Some(day)) if runs == 0 => Some(Fault::asking("lines", format!("the chosen lines have no trip on {day}"))),
        _ if runs > MOST_TRIPS => Some(Fault::asking(
            "lines",
            format!("there are {runs} trips, and the limit is {MOST_TRIPS}; pick fewer lines"),
        )),
        _ => None,
    };
    preview.feed = Some(FeedPreview { first_day, last_day, busiest_day, lines, termini: Vec::new() });
    if dayless > 0 {
        notes.push(format!("Trips whose service is in no calendar never run ({dayless} of them)."));
    }
    fault.map_or(Ok([selection, others]), |fault| Err(fault.into()))
}
