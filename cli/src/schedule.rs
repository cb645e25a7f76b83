//! A plan in words: the ids on each route or duty and, for a planner's file, its times.

use solver_core::figures::{clock, duration};
use solver_core::routing::Activity;
use solver_core::runs::{self, Blocks, Event, events};
use solver_core::{Details, Duty, Instance, Kind, Outline, Report, Route};

use crate::summary::figure;

pub fn lines(instance: &Instance, report: &Report) -> Vec<String> {
    let (outline, checked) = (instance.outline(), instance.check(report.whole_plan()).unwrap_or_default());
    let name = if report.problem == Kind::Duties { "Duty" } else { "Route" };
    let has_spaces = report.plan.iter().flatten().any(|id| id.contains(char::is_whitespace));
    let mut lines = Vec::new();
    for (at, ids) in report.plan.iter().enumerate() {
        let vehicle = checked.routes.get(at).and_then(|route| route.vehicle);
        let vehicle = vehicle.map(|vehicle| format!(" ({})", outline.vehicle_label(vehicle))).unwrap_or_default();
        if let Some((buses, duty)) =
            outline.blocks.as_ref().filter(|buses| buses.garage.is_some()).zip(checked.duties.get(at))
        {
            lines.extend(run_sheet(
                (buses, &outline.details),
                duty,
                &format!("Duty #{} ({})", at + 1, report.vehicles[at]),
            ));
            continue;
        }
        lines.push(format!("{name} #{}{vehicle}: {}", at + 1, ids.join(if has_spaces { ", " } else { " " })));
        if let Some(route) = checked.routes.get(at).filter(|_| outline.notation.minutes) {
            lines.extend(route_sheet(&outline, route));
        }
        if let Some(duty) =
            checked.duties.get(at).filter(|_| !outline.trips[0].from.is_empty() && outline.blocks.is_none())
        {
            lines.extend(duty_sheet(&outline, duty));
        }
    }
    if !report.unserved.is_empty() {
        let ids: std::collections::BTreeSet<&String> = report.unserved.iter().collect();
        let unserved = outline.stops.iter().skip(1).filter(|stop| ids.contains(&stop.id));
        let names: Vec<&str> = unserved.map(|stop| &stop.name[..]).collect();
        lines.push(format!("Not served ({}): {}", names.len(), names.join(", ")));
    }
    lines
}

fn route_sheet(outline: &Outline, route: &Route) -> Vec<String> {
    let (notation, depot) = (&outline.notation, &outline.place(route.start).name);
    let line = |time: f64, what: &str| format!("  {:>7}  {what}", notation.moment(time));
    let visits = route.activities().into_iter().map(|activity| match activity {
        Activity::Visit(visit) if visit.late > 0.0 => {
            line(visit.starts, &format!("{}, {}", outline.stops[visit.stop].name, visit.lateness_in_words(notation)))
        }
        Activity::Visit(visit) => line(visit.starts, &outline.stops[visit.stop].name),
        Activity::Reload(visit) => line(visit.starts, &format!("reloads at {}", outline.place(visit.stop).name)),
        Activity::Break(from, to) => line(from, &format!("break until {}", notation.moment(to))),
    });
    let amount = |value: f64, unit: &str| format!("{} {unit}", figure(value)).trim_end().to_owned();
    let loads = route.peak_loads.iter().enumerate().map(|(kind, &load)| amount(load, notation.load_unit_of(kind)));
    let load = format!(
        "{} {}",
        if route.is_fullest_at_start() { "load" } else { "most aboard" },
        loads.collect::<Vec<_>>().join(", ")
    );
    let distance = amount(route.distance, &notation.distance_unit);
    let end = match route.end {
        _ if route.has_broken_down => "has broken down; its way home is only counted".to_owned(),
        Some(end) if end == route.start => format!("back at {depot}"),
        Some(end) => format!("ends at {}", outline.place(end).name),
        None => "done".to_owned(),
    };
    let back = line(route.returns, &format!("{end} (distance {distance}, {load})"));
    let totals = route.totals.iter().map(|total| format!("  {:>7}  {}", "", total.in_words(notation)));
    [line(route.leaves, &format!("leaves {depot}"))].into_iter().chain(visits).chain([back]).chain(totals).collect()
}

fn duty_sheet(outline: &Outline, duty: &Duty) -> Vec<String> {
    let trips = duty.trips.iter().map(|&at| &outline.trips[at]).map(|trip| {
        let line = if trip.line.is_empty() { String::new() } else { format!("{}: ", trip.line) };
        ((trip.start, trip.end), format!("{line}{} to {}", trip.from, trip.to))
    });
    let others = [(&duty.transfers, "to the next trip"), (&duty.breaks, "break")];
    let mut rows: Vec<_> = trips
        .chain(others.iter().flat_map(|&(spans, what)| spans.iter().map(move |&span| (span, what.to_owned()))))
        .collect();
    rows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let moment = |time: f64| outline.notation.moment(outline.details.local(time));
    rows.into_iter().map(|((from, to), what)| format!("  {}-{}  {what}", moment(from), moment(to))).collect()
}

/// A line for each piece, and for what lies between them.
fn run_sheet((buses, details): (&Blocks, &Details), duty: &Duty, title: &str) -> Vec<String> {
    let clock = |minutes: f64| clock(details.local(minutes));
    let all = events(buses, duty);
    let piece = |event: &Event| event.aboard.map(|(task, _)| duty.pieces.partition_point(|&first| first <= task));
    let rows = all.chunk_by(|a, b| piece(a).is_some() && piece(a) == piece(b)).map(|same| {
        let (first, last) = (&same[0], &same[same.len() - 1]);
        let [from, to] = [first.places[0], last.places[1]].map(|place| &buses.places[place].name);
        let what = match first.aboard {
            Some((task, _)) => {
                format!("block {}, {from} to {to}", buses.blocks[buses.tasks[duty.trips[task]].block].name)
            }
            None if from == to => format!("{} at {from}", first.activity.name().to_lowercase()),
            None => format!("{} to {to}", first.activity.name().to_lowercase()),
        };
        let breaks = same
            .iter()
            .filter(|it| it.aboard.is_some() && it.activity == runs::Activity::Break)
            .map(|it| clock(it.span.0));
        let breaks = breaks.reduce(|all, next| format!("{all}, {next}")).map(|times| format!("; breaks at {times}"));
        format!("  {}-{}  {what}{}", clock(first.span.0), clock(last.span.1), breaks.unwrap_or_default())
    });
    [format!("{title}: {} of work, {} paid", duration(duty.work), duration(duty.paid))]
        .into_iter()
        .chain(rows)
        .collect()
}
