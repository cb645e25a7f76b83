//! The trips of one day on the chosen lines.

use std::collections::BTreeMap;

use super::calendar::{Calendar, date};
use super::files::Files;
use super::frequencies::Frequencies;
use crate::formats::error::{Fault, InputError, listed, quoted};
use crate::formats::{FeedPreview, Line, MOST_TRIPS, Notes, Preview, ReadOptions};

/// The name of the line of each chosen trip, and its service's id, by the trip's id.
pub type Selection = BTreeMap<String, [String; 2]>;

pub fn select(
    files: &mut Files,
    frequencies: &Frequencies,
    options: &ReadOptions,
    notes: &mut Notes,
    preview: &mut Preview,
) -> Result<Selection, InputError> {
    // A bad date is reported once the preview can show the good ones.
    let day = options.date.as_deref().map(date).transpose();
    let (mut calendar, mut lines) = (Calendar::read(files)?, read_lines(files)?);
    let is_chosen =
        |line: &Line| options.lines.is_empty() || options.lines.iter().any(|wanted| is_called(line, wanted));
    let (mut selection, mut runs, mut dayless) = (Selection::new(), 0_usize, 0);
    files.each_row("trips.txt", ["trip_id", "route_id", "service_id"], |[id, route, service]| {
        let (trip, often) = (id.text(), frequencies.runs(&id.text()));
        let runs_today = calendar.count(&service.text(), often, day.clone().ok().flatten());
        dayless += usize::from(runs_today.is_none());
        if runs_today == Some(true) {
            let line = lines
                .get_mut(&*route.text())
                .ok_or_else(|| route.fault(format!("{} is not in routes.txt", quoted(&route.text()))))?;
            line.trips = line.trips.saturating_add(often);
            runs = runs.saturating_add(if is_chosen(line) { often } else { 0 });
            let names = || [line.name.clone(), service.text().into_owned()];
            if is_chosen(line) && runs <= MOST_TRIPS && selection.insert(trip.to_string(), names()).is_some() {
                return Err(id.fault(format!("{} is listed twice", quoted(&trip))));
            }
        }
        Ok(())
    })?;

    let [first_day, last_day, busiest_day] = calendar.landmarks()?.map(|day| day.to_string());
    let advice = format!("the feed runs from {first_day} to {last_day}, with the most trips on {busiest_day}");
    let unknown: Vec<&String> =
        options.lines.iter().filter(|wanted| !lines.values().any(|line| is_called(line, wanted))).collect();
    let mut lines: Vec<Line> = lines.into_values().filter(|line| line.trips > 0).collect();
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
    preview.feed = Some(FeedPreview { first_day, last_day, busiest_day, lines });
    if dayless > 0 {
        notes.push(format!("Trips whose service is in no calendar never run ({dayless} of them)."));
    }
    fault.map_or(Ok(selection), |fault| Err(fault.into()))
}

fn is_called(line: &Line, wanted: &str) -> bool {
    line.id == wanted || line.name.eq_ignore_ascii_case(wanted)
}

fn read_lines(files: &mut Files) -> Result<BTreeMap<String, Line>, InputError> {
    let mut lines = BTreeMap::new();
    files.each_row("routes.txt", ["route_id", "route_short_name?", "route_long_name?"], |[id, short, long]| {
        id.expect_room(lines.len())?;
        let mut names = [short.text(), long.text()].into_iter().filter(|name| !name.is_empty());
        let (name, description) =
            (names.next().unwrap_or(id.text()).into_owned(), names.next().unwrap_or_default().into_owned());
        match lines.insert(id.text().into_owned(), Line { id: id.text().into_owned(), name, description, trips: 0 }) {
            Some(_) => Err(id.fault(format!("{} is listed twice", quoted(&id.text())))),
            None => Ok(()),
        }
    })?;
    Ok(lines)
}
