//! What a table of stops and its fleet say about each other.

use std::collections::BTreeSet;

use model::error::{Fault, InputError, listed, quoted};
use model::figures::counted;
use model::notation::MINUTE;
use model::routing::{Fleet, Stop, VehicleType};

use super::super::columns::{Column, DEMANDS, FleetField, PICKUPS};
use super::super::depot::Depot;
use super::super::entry::Entry;
use super::super::findings::Findings;
use super::super::loads;
use super::super::profile::Content;
use super::super::table::Table;
use super::capacities::LoadColumn;
use super::{Context, FleetTable, Needs, Vehicle};
use crate::assembly::with_options;
use crate::{Notes, ReadOptions};

/// The rows of a fleet, whose skills may give columns of the table a meaning. `None` for a sheet that cannot be
/// read, in a stored project that says what a vehicle carries without asking for that sheet.
pub fn read_fleet(
    table: &mut Table,
    fleet: &mut FleetTable,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Option<Vec<Vehicle>>, InputError> {
    let times = [Column::Opens, Column::Closes, Column::Window].into_iter().filter_map(|column| table.place(column));
    let has_clock =
        times.filter_map(|at| table.profiles.get(at)).any(|it| it.has_some(&[Content::Clock, Content::ClockRange]));
    let context = Context {
        has_clock: has_clock || fleet.has_clock_times() || !table.has(Column::X) || options.time_unit.is_some(),
        is_stored: options.is_stored(),
        time_unit: options.time_unit,
        is_on_globe: table.has(Column::Latitude),
        loads: std::array::from_fn(|kind| {
            let is_loaded =
                |column| table.rows.iter().any(|row| table.optional(row, column).is_some_and(|cell| cell != "0"));
            LoadColumn {
                has_loads: is_loaded(DEMANDS[kind]) || is_loaded(PICKUPS[kind]),
                has_capacity: options.capacities()[kind].is_some(),
                header: table.cell(&table.header, DEMANDS[kind]).to_owned(),
                title: table.title(DEMANDS[kind]),
                unit: loads::unit_of(table, DEMANDS[kind]),
            }
        }),
    };
    let mut notes = Notes::default();
    let (vehicles, shown) = fleet.read(&context, &mut notes);
    if let (Err(error), true) = (&vehicles, fleet.is_found && options.capacity.is_some() && options.is_stored()) {
        findings.warn(format!("The vehicles are not read, because of {}.", error.faults[0]));
        table.meanings.places.remove(&Column::Vehicles);
        return Ok(None);
    }
    findings.understood.fleet = shown;
    notes.iter().for_each(|note| findings.notes.add(note.clone()));
    table.skill_columns = vehicles.iter().flat_map(|vehicles| Needs::new(vehicles).flag_columns(table)).collect();
    let flags = fleet.table.places(FleetField::HasSkill);
    let mut used: Vec<usize> = flags.filter(|&at| Needs::is_asked_for(fleet.table.header.cell(at), table)).collect();
    used.extend(fleet.capacity_columns(&context).into_iter().flatten().flatten());
    let (doubtful, questions): (Vec<usize>, Vec<Fault>) = fleet.questions(&used, options).into_iter().unzip();
    findings.understood.fleet_columns = fleet.columns(&doubtful);
    findings.faults.extend(questions);
    let absent =
        options.fleet_columns.iter().filter(|(header, meaning)| !meaning.is_empty() && !fleet.has_column(header));
    findings.faults.extend(
        absent.map(|(it, _)| Fault::asking("fleet_columns", format!("the fleet has no column {}", quoted(it)))),
    );
    let vehicles = vehicles?;
    let unmatched = fleet.numbered_capacities().filter(|&kind| !table.has(DEMANDS[kind]));
    findings.faults.extend(unmatched.map(|kind| loads::lacks_load(table, kind)));
    let needs = Needs::new(&vehicles);
    needs.ask_about_others(table, findings);
    let skills: BTreeSet<&String> = vehicles.iter().flat_map(|vehicle| &vehicle.skills).collect();
    if !skills.is_empty() && table.skill_columns.is_empty() && !table.has(Column::Vehicles) {
        findings.note(format!("No stop asks for what some vehicles have: {}.", listed(&Vec::from_iter(skills))));
    }
    Ok(Some(vehicles))
}

/// A stop whose row names one of several depots admits only the vehicles that start there.
pub fn tie_to_depots<'a>(
    table: &Table,
    (depots, starts): (&[Depot], &[usize]),
    customers: impl Iterator<Item = (usize, &'a mut Entry)>,
    findings: &mut Findings,
) {
    let names = |depot: &Depot| {
        depot.rows.iter().flat_map(|&at| [table.id(at), table.label(at)]).chain(depot.name.clone()).collect()
    };
    let (names, mut tied): (Vec<Vec<String>>, _) = (depots.iter().map(names).collect(), 0);
    for (at, entry) in customers.filter(|_| depots.len() > 1) {
        let wanted = table.cell(&table.rows[at], Column::Depot).to_lowercase();
        if let Some(depot) = names.iter().position(|own| own.iter().any(|name| name.to_lowercase() == wanted)) {
            let is_admitted = |vehicle: &usize| entry.vehicles.as_ref().is_none_or(|own| own.contains(vehicle));
            entry.vehicles = Some((0..starts.len()).filter(|&it| starts[it] == depot).filter(is_admitted).collect());
            tied += 1;
        }
    }
    if tied > 0 {
        let (stops, column) = (counted(tied, "stop is", "stops are"), quoted(table.cell(&table.header, Column::Depot)));
        findings.note(format!("{stops} served only from the depot under {column}."));
    }
}

/// The fleet of a table that has none: any number of like vehicles at each depot.
pub fn like_vehicles(stops: &[Stop], depots: usize, options: &ReadOptions, findings: &mut Findings) -> Fleet {
    let vehicle = with_options(VehicleType::default(), options, MINUTE);
    if depots == 1 {
        return Fleet::uniform(vehicle, None);
    }
    findings.note(format!(
        "Each of the {depots} depots has as many vehicles as it needs. A table of vehicles can say otherwise."
    ));
    let homes = stops[..1].iter().chain(&stops[stops.len() + 1 - depots..]).enumerate();
    let at_depot = |(start, depot): (usize, &Stop)| VehicleType {
        name: format!("From {}", depot.id),
        start,
        end: Some(start),
        ..vehicle.clone()
    };
    Fleet::of(homes.map(at_depot).collect())
}
