//! A route or duty as lines of text, and finding a stop or trip.

use solver_core::duties::Duty;
use solver_core::figures::{amount, clock, counted, duration, loads, number};
use solver_core::routing::{Activity as Step, Route};
use solver_core::runs::{Activity, Blocks, events};
use solver_core::{Outline, Review};

/// Minutes from which a layover is worth a line.
const LONG_LAYOVER: f64 = 10.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    /// The stop or trip, by its place in the outline.
    pub item: Option<usize>,
    pub order: Option<usize>,
    pub time: String,
    pub title: String,
    pub facts: String,
    /// The other cells of its row in the user's table.
    pub details: String,
}

fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// Without its date, which a route's heading has.
fn time_of_day(outline: &Outline, time: f64) -> String {
    outline.notation.moment(time).rsplit(' ').next().unwrap_or_default().to_owned()
}

/// What the clocks show, even on a day when they change.
fn on_the_clock(outline: &Outline, minutes: f64) -> String {
    clock(outline.details.local(minutes))
}

fn length(outline: &Outline, time: f64) -> String {
    if outline.notation.minutes { duration(time) } else { number(time) }
}

/// The title of a route or duty, and its figures.
pub fn heading(outline: &Outline, review: &Review, at: usize) -> [String; 2] {
    let Some(route) = review.walked.routes.get(at) else {
        let duty = &review.walked.duties[at];
        let parts = match duty.pieces.len() {
            0 => counted(duty.trips.len(), "trip", "trips"),
            pieces => counted(pieces, "piece", "pieces"),
        };
        let hours = format!("{}–{}", on_the_clock(outline, duty.signs_on), on_the_clock(outline, duty.signs_off));
        let title = joined([
            Some(format!("Duty {}", review.plan.number(at))),
            duty.duty_type.map(|_| review.plan.vehicle(at).to_owned()),
        ]);
        return [
            title,
            joined([hours, parts, format!("{} h paid", number((duty.paid / 6.0).round() / 10.0))].map(Some)),
        ];
    };
    let hours = format!("{}–{}", outline.notation.moment(route.leaves), time_of_day(outline, route.returns));
    let distance = amount((10.0 * route.distance).round() / 10.0, &outline.notation.distance_unit);
    let title = joined([
        Some(format!("Route {}", review.plan.number(at))),
        route.vehicle.map(|vehicle| outline.vehicle_label(vehicle)),
    ]);
    [title, joined([hours, counted(route.visits.len(), "stop", "stops"), distance].map(Some))]
}

/// What names a stop or trip anywhere.
pub fn named(outline: &Outline, item: usize) -> Line {
    let (id, title, facts) = match outline.trips.get(item) {
        Some(trip) => {
            let way = (!trip.from.is_empty()).then(|| format!("{} → {}", trip.from, trip.to));
            (&trip.id, trip.id.clone(), joined([(!trip.line.is_empty()).then(|| format!("line {}", trip.line)), way]))
        }
        None => {
            let stop = outline.place(item);
            let kind = if (1..outline.stops.len()).contains(&item) { "Customer" } else { "Depot" };
            let is_number = stop.name.bytes().all(|byte| byte.is_ascii_digit());
            (&stop.id, if is_number { format!("{kind} {}", stop.name) } else { stop.name.clone() }, String::new())
        }
    };
    Line { item: Some(item), title, facts, details: details_of(outline, id), ..Line::default() }
}

fn details_of(outline: &Outline, id: &str) -> String {
    joined(outline.details.of(id).map(|(_, cell)| Some(cell.clone())))
}

pub fn lines(outline: &Outline, review: &Review, at: usize) -> Vec<Line> {
    match (review.walked.routes.get(at), review.walked.duties.get(at), &outline.blocks) {
        (Some(route), ..) => of_route(outline, route),
        (_, Some(duty), Some(buses)) => of_run(outline, buses, duty),
        (_, Some(duty), None) => of_duty(outline, duty),
        _ => Vec::new(),
    }
}

fn aside(time: String, title: &str, facts: String) -> Line {
    Line { time, title: title.to_owned(), facts, ..Line::default() }
}

fn of_route(outline: &Outline, route: &Route) -> Vec<Line> {
    let (time, notation) = (|time: f64| time_of_day(outline, time), &outline.notation);
    let has_loads = route.peak_loads.iter().any(|&load| load > 0.0);
    let start = joined([Some("leaves".to_owned()), has_loads.then(|| route.load_in_words(notation))]);
    let mut lines = vec![aside(time(route.leaves), &named(outline, route.start).title, start)];
    let (mut aboard, mut order) = (route.loads_aboard(outline).into_iter(), 0);
    for step in route.activities() {
        let visit = match step {
            Step::Visit(visit) | Step::Reload(visit) => visit,
            Step::Break(from, to) => {
                lines.push(aside(time(from), "Break", length(outline, to - from)));
                continue;
            }
        };
        let aboard = aboard.next().filter(|_| has_loads).map(|aboard| format!("{} aboard", loads(&aboard, notation)));
        if matches!(step, Step::Reload(_)) {
            lines.push(aside(
                time(visit.starts),
                &format!("Reload at {}", named(outline, visit.stop).title),
                joined([aboard]),
            ));
            continue;
        }
        let stop = &outline.stops[visit.stop];
        let moved = |verb: &str, all: Vec<f64>| {
            all.iter().any(|&it| it > 0.0).then(|| format!("{verb} {}", loads(&all, notation)))
        };
        let resting: f64 =
            route.breaks.iter().map(|it| (it.1.min(visit.starts) - it.0.max(visit.arrives)).max(0.0)).sum();
        let wait = Some(visit.starts - visit.arrives - resting).filter(|&wait| wait >= 0.5);
        let wait = wait.map(|wait| format!("waits {}", length(outline, wait)));
        order += 1;
        let facts = joined([
            (visit.late > 0.0).then(|| visit.lateness_in_words(notation)),
            wait,
            moved("drop", stop.unloaded()),
            moved("collect", stop.loaded()),
            aboard,
        ]);
        lines.push(Line { order: Some(order), time: time(visit.starts), facts, ..named(outline, visit.stop) });
    }
    let end = route.end.map_or_else(|| "End of the route".to_owned(), |end| named(outline, end).title);
    lines.push(aside(time(route.returns), &end, String::new()));
    lines
}

fn of_duty(outline: &Outline, duty: &Duty) -> Vec<Line> {
    let mut lines = vec![aside(on_the_clock(outline, duty.signs_on), "Sign-on", String::new())];
    for (order, &item) in (1..).zip(&duty.trips) {
        let (trip, line) = (&outline.trips[item], named(outline, item));
        let rest = duty.breaks.iter().find(|rest| rest.1 == trip.start);
        lines.extend(rest.map(|&(from, to)| aside(on_the_clock(outline, from), "Break", duration(to - from))));
        let facts = joined([line.facts.clone(), format!("until {}", on_the_clock(outline, trip.end))].map(Some));
        lines.push(Line {
            order: Some(order),
            time: on_the_clock(outline, trip.start),
            title: format!("Trip {}", trip.id),
            facts,
            ..line
        });
    }
    lines.push(aside(on_the_clock(outline, duty.signs_off), "Sign-off", String::new()));
    lines
}

fn of_run(outline: &Outline, buses: &Blocks, duty: &Duty) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for event in events(buses, duty) {
        let (item, minutes) = (event.aboard.map(|(task, _)| duty.trips[task]), event.span.1 - event.span.0);
        let is_whole_task = item.is_some_and(|task| buses.tasks[task].movements.len() == 1);
        if event.activity == Activity::Layover && minutes < LONG_LAYOVER && !is_whole_task {
            continue;
        }
        let [from, to] = event.places.map(|place| &buses.places[place].name);
        let title = match event.aboard.filter(|it| event.activity == Activity::Trip && !it.1.line.is_empty()) {
            Some((_, movement)) => format!("Line {}", movement.line),
            None => event.activity.name().to_owned(),
        };
        let way = if from == to && !event.activity.is_driving() { from.clone() } else { format!("{from} → {to}") };
        let bus = item.map(|task| format!("bus {}", buses.blocks[buses.tasks[task].block].bus + 1));
        let (title, facts) = (joined([Some(title), bus]), joined([way, duration(minutes)].map(Some)));
        let trip = event.aboard.filter(|_| event.activity == Activity::Trip);
        let details = trip.map(|(_, movement)| details_of(outline, &movement.trip)).unwrap_or_default();
        lines.push(Line { item, time: on_the_clock(outline, event.span.0), title, facts, details, order: None });
    }
    lines
}

/// The stops or trips with every word of `query` somewhere in their row, those with it in their name first.
pub fn search(outline: &Outline, query: &str) -> Vec<Line> {
    let query = query.to_lowercase();
    let has_all = |text: &str| query.split_whitespace().all(|word| text.to_lowercase().contains(word));
    let unseen = |item: usize| match &outline.blocks {
        Some(buses) => {
            let block = &buses.blocks[buses.tasks[item].block];
            let movements = buses.tasks[item].movements.iter();
            let trips = movements
                .map(|it| Some(format!("{} {} {}", it.trip, buses.places[it.to].name, details_of(outline, &it.trip))));
            joined(trips.chain([Some(format!("block {}", block.name))]))
        }
        None => outline.stops.get(item).map(|stop| stop.id.clone()).unwrap_or_default(),
    };
    let all = (1..outline.stops.len()).chain(0..outline.trips.len()).map(|item| (named(outline, item), unseen(item)));
    let found =
        all.filter(|(line, unseen)| has_all(&format!("{} {} {} {unseen}", line.title, line.facts, line.details)));
    let (first, others): (Vec<Line>, Vec<Line>) = found.map(|it| it.0).partition(|line| has_all(&line.title));
    [first, others].concat()
}

#[cfg(test)]
mod tests {
    use solver_core::Plan;
    use solver_core::ReadOptions;

    use super::*;

    fn day() -> (Outline, Review) {
        let table = "Name,x,y,Demand (kg),Opens,Closes,Address\nDepot,0,0,0,7:00,18:00,\nFarm,0,10,4,8:00,8:00,2 Mill Lane\nMill,0,20,3,9:00,10:00,\n";
        let mut options = ReadOptions::default();
        (options.capacity, options.speed, options.service) = (Some(9.0), Some(60.0), Some(0.0));
        let instance = solver_core::Instance::read(table.as_bytes(), &options).unwrap();
        (instance.outline(), instance.review(&Plan::new(&[vec!["Farm".to_owned(), "Mill".to_owned()]], &[])))
    }

    #[test]
    fn a_route_reads_in_order_with_times_waiting_and_load() {
        let (outline, review) = day();
        let texts: Vec<String> = lines(&outline, &review, 0)
            .into_iter()
            .map(|it| joined([it.time, it.title, it.details, it.facts].map(Some)))
            .collect();
        let expected = [
            "07:50 · Depot · leaves · load 7 kg",
            "08:00 · Farm · 2 Mill Lane · drop 4 kg · 3 kg aboard",
            "09:00 · Mill · waits 50 min · drop 3 kg · 0 kg aboard",
            "09:20 · Depot",
        ];
        assert_eq!(texts, expected);
    }

    #[test]
    fn a_search_finds_names_before_addresses() {
        let found = |query| search(&day().0, query).into_iter().map(|line| line.title).collect::<Vec<_>>();
        assert_eq!(
            (found("MILL"), found("lane 2"), found("inn").len()),
            (vec!["Mill".into(), "Farm".into()], vec!["Farm".into()], 0)
        );
    }
}
