//! What a table of stops and its fleet say in place of an option, and what they must say for a plan to be drivable.

use std::borrow::Cow;

use base::Time;
use model::error::{Fault, quoted};
use model::notation::MINUTE;
use model::routing::{Breaks, Routing, UNLIMITED, VehicleType};
use streets::Size;

use super::columns::{Column, FleetField, WINDOWS};
use super::entry::Entry;
use super::findings::Findings;
use super::fleet::{FleetTable, Vehicle};
use super::loads;
use super::spelling::is_nothing;
use super::table::Table;
use super::time_units::DAY;
use super::topics::{Topic, Topics};
use super::units::kilograms_in;
use crate::ReadOptions;

/// `options`, with the fleet's speed, and with service that ends within opening hours.
pub fn of_table<'a>(
    table: &Table,
    fleet: Option<&(&FleetTable, Vec<Vehicle>)>,
    options: &'a ReadOptions,
    findings: &mut Findings,
) -> Cow<'a, ReadOptions> {
    let mut options = Cow::Borrowed(options);
    let headers = WINDOWS[0].map(|column| table.cell(&table.header, column));
    let opening_hours = headers.into_iter().find(|header| Topics::of(header).has(Topic::Opening));
    if let Some(header) =
        opening_hours.filter(|_| !options.latest_start && !options.latest_finish && !options.is_stored())
    {
        findings.note(format!("Service ends within the hours under {}.", quoted(header)));
        options.to_mut().latest_finish = true;
    }
    findings.understood.latest_finish = options.latest_finish;
    if let Some(speed) = fleet.and_then(|(fleet, vehicles)| fleet.shared_speed(vehicles, table, &options, findings)) {
        options.to_mut().speed = Some(speed);
    }
    findings.understood.sizes = match fleet {
        Some((_, vehicles)) => {
            let all = vehicles.iter().zip(sizes(table, vehicles, &options));
            all.filter(|(vehicle, _)| vehicle.count != Some(0)).map(|(_, size)| size).collect()
        }
        None => vec![Size::for_payload(payload(table, options.capacity))],
    };
    options
}

/// In kilograms, where the loads are weights.
fn payload(table: &Table, capacity: Option<f64>) -> Option<f64> {
    Some(capacity? * kilograms_in(&loads::unit_of(table, Column::Demand))?)
}

pub fn sizes(table: &Table, vehicles: &[Vehicle], options: &ReadOptions) -> Vec<Size> {
    let capacity = |vehicle: &Vehicle| vehicle.figure(FleetField::CapacityFor(0)).or(options.capacity);
    vehicles.iter().map(|vehicle| vehicle.size(payload(table, capacity(vehicle)), options.is_stored())).collect()
}

/// Gives the user's minutes to each stop that has none. A list with clock times must have some.
pub fn fill_in_service(
    table: &Table,
    customers: &mut [Entry],
    has_clock: bool,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    if let Some(minutes) = options.service {
        customers.iter_mut().filter(|entry| !entry.has_service).for_each(|entry| entry.service = minutes);
    } else if has_clock
        && options.service_per_unit.is_none()
        && customers.iter().all(|entry| !entry.has_service)
        && !customers.is_empty()
        && !options.is_stored()
    {
        let cause = "the list has times of day, and does not say how long a stop takes; give the minutes at a stop";
        findings.ask(Fault::asking("service", cause).at(table.header.line, ""));
    }
}

/// What is unloaded counts, and what is collected.
pub fn add_time_for_loads(customers: &mut [Entry], options: &ReadOptions) {
    for entry in customers {
        let load = entry.demands[0].unwrap_or_default() + entry.pickups[0].unwrap_or_default();
        entry.service += options.service_per_unit.unwrap_or_default() * load;
    }
}

/// Gives the user's load to each stop whose demand is missing. `customers` come with the places of their rows.
///
/// A blank says "nothing" in a list with collections, where the stop has goods of another kind, and in a column that is mostly blank, unless that holds weights.
pub fn fill_in_loads<'a>(
    table: &Table,
    customers: impl Iterator<Item = (usize, &'a mut Entry)>,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    // All goods weigh something.
    let is_weight = kilograms_in(&loads::unit_of(table, Column::Demand)).is_some();
    let is_missing = |(at, entry): &(usize, &mut Entry)| {
        let has_any = |loads: &[Option<f64>]| loads.iter().flatten().any(|&load| load > 0.0);
        let cell = table.cell(&table.rows[*at], Column::Demand);
        (cell.is_empty() || (is_weight && is_nothing(cell)))
            && entry.shipment.is_none()
            && !has_any(&entry.pickups)
            && (is_weight || !has_any(&entry.demands))
    };
    let (missing, others): (Vec<_>, Vec<_>) = customers.partition(is_missing);
    let is_usual = |filled: usize| filled >= missing.len() || (is_weight && filled > 0);
    if let Some(load) = options.blank_load {
        missing.into_iter().for_each(|(_, entry)| entry.demands[0] = Some(load));
    } else if findings.faults.is_empty()
        && !table.has(Column::Pickup)
        && !missing.is_empty()
        && is_usual(others.iter().filter(|it| it.1.demands[0].is_some()).count())
    {
        let lines: Vec<usize> = missing.iter().map(|&(at, _)| table.rows[at].line).collect();
        let (column, lines) = (quoted(table.cell(&table.header, Column::Demand)), table.lines(&lines));
        findings.ask(Fault::asking(
            "blank_load",
            format!("{column} is blank on {lines}; fill it in, or give the load of a blank cell, which may be 0"),
        ));
    }
}

/// When a vehicle can first leave, and when it must be done.
fn hours_of(routing: &Routing, vehicle: &VehicleType) -> (Time, Time) {
    let depot = |depot: usize| &routing.stops[routing.depot(depot)];
    (
        vehicle.opens.max(depot(vehicle.start).opens),
        vehicle.end.map_or(vehicle.closes, |end| vehicle.closes.min(depot(end).closes)),
    )
}

/// Whether some vehicle could be out for any length of time.
pub fn lacks_hours(routing: &Routing) -> bool {
    let is_unbounded =
        |vehicle: &VehicleType| vehicle.max_duration.is_none() && hours_of(routing, vehicle).1.0 >= UNLIMITED;
    routing.fleet.types.iter().any(|vehicle| vehicle.count != Some(0) && is_unbounded(vehicle))
}

/// A break that no route could ever need is not what its owner meant. A "Break after" may well be out of reach
/// on a short shift, and so is asked about only if that holds for all vehicles.
pub fn ask_about_idle_breaks(routing: &Routing, fleet: &FleetTable, vehicles: &[Vehicle], findings: &mut Findings) {
    let dates = routing.fleet.types.len() / vehicles.len();
    let rows = vehicles.iter().zip(routing.fleet.types.iter().step_by(dates)).filter(|it| it.1.count != Some(0));
    let mut after_work = Vec::new();
    for (row, vehicle) in rows {
        let (begins, ends) = hours_of(routing, vehicle);
        let longest = vehicle.max_duration.unwrap_or(Time(UNLIMITED)).min(ends - begins).min(Time(DAY as i64 * MINUTE));
        match &vehicle.breaks {
            Breaks::InWindows { breaks, .. } => {
                let mut windows =
                    breaks.iter().flat_map(|pause| pause.windows.iter().map(|window| (window, pause.length)));
                if windows.all(|(window, length)| window.earliest + length <= begins || window.latest >= ends) {
                    let cause = "the break can never fall due, since its window lies outside this vehicle's hours; give times of \
                        day within those, use \"Break after\", or leave the break blank";
                    findings.ask(fleet.fault(row.line, cause));
                }
            }
            Breaks::AfterWork { work, .. } => after_work.push((row.line, *work >= longest)),
            Breaks::None => {}
        }
    }
    if let Some(&(line, _)) = after_work.first().filter(|_| after_work.iter().all(|it| it.1)) {
        let cause = "the break can never fall due, since no vehicle may work that long; give a shorter time, or leave the break blank";
        findings.ask(fleet.fault(line, cause));
    }
}
