//! The vehicles of a VRPLIB file: all alike, or one a row in the sections that PyVRP adds.

use base::{Cost, Load, Time};
use model::error::quoted;
use model::limits::MOST_VEHICLE_TYPES;
use model::routing::{Fleet, Loads, Reload, RouteLimit, Stop, UNLIMITED, VehicleType, ticks};
use model::{Fault, InputError};

use super::document::{Document, node};
use super::loads_in;
use crate::number::{count, non_negative};
use crate::{Notes, ReadOptions};

/// A smaller cost of a unit of distance is meant as it stands.
const LEAST_IN_HUNDREDTHS: f64 = 10.0;
const ALLOWED: &str = "VEHICLES_ALLOWED_CLIENTS_SECTION";
const RELOADS: &str = "VEHICLES_RELOAD_DEPOT_SECTION";
pub const SECTIONS: [&str; 9] = [
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_MAX_DISTANCE_SECTION",
    "VEHICLES_MAX_RELOADS_SECTION",
    "CAPACITY_SECTION",
    "VEHICLES_DEPOT_SECTION",
    RELOADS,
    ALLOWED,
];

/// `nodes` are in the file's order, and learn who may serve them. `depots` are places among them.
pub fn read(
    document: &Document,
    nodes: &mut [Stop],
    (depots, kinds): (&[usize], usize),
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Fleet, InputError> {
    // Times are the distances here, so without service a limit on travel and service is one on the distance.
    // That is quicker to solve.
    let takes_longer = nodes.iter().any(|node| node.service > Time::ZERO)
        || options.reload.or(options.margin).is_some()
        || options.traffic.is_some();
    let limit_distance = |vehicle: &mut VehicleType, most: f64| match takes_longer {
        true => vehicle.limits = vehicle.limits.at_most(RouteLimit::Distance, Some(ticks(most))),
        false => vehicle.max_work = vehicle.max_work.into_iter().chain([Time(ticks(most))]).min(),
    };
    let limit_reloads =
        |vehicle: &mut VehicleType, most: f64| vehicle.limits[RouteLimit::Trips] = Some(most as i64 + 1);
    let amount = |keyword: &str| document.value(keyword, non_negative).map(|value| value.map(ticks));
    let mut common = VehicleType {
        capacities: Loads::up_to(Load(amount("CAPACITY")?.unwrap_or(UNLIMITED))),
        fixed_cost: Cost(amount("VEHICLES_FIXED_COST")?.unwrap_or_default()),
        distance_cost: document.value("VEHICLES_UNIT_DISTANCE_COST", non_negative)?.unwrap_or(1.0),
        max_duration: amount("VEHICLES_MAX_DURATION")?.map(Time),
        max_work: amount("DISTANCE")?.map(Time),
        ..VehicleType::default()
    };
    document
        .value("VEHICLES_MAX_DISTANCE", non_negative)?
        .into_iter()
        .for_each(|most| limit_distance(&mut common, most));
    document.value("VEHICLES_MAX_RELOADS", non_negative)?.into_iter().for_each(|most| limit_reloads(&mut common, most));
    let vehicles = document.value("VEHICLES", count)?;
    if depots.len() > 1 && !document.has("VEHICLES_DEPOT_SECTION") {
        let cause = "with several depots, a VEHICLES_DEPOT_SECTION must say where each vehicle is";
        return Err(document.fault("DEPOT_SECTION", cause).into());
    }
    let Some(section) = SECTIONS.into_iter().find(|section| document.has(section)) else {
        return Ok(Fleet::uniform(common, vehicles));
    };
    let vehicles = vehicles.filter(|vehicles| (1..=MOST_VEHICLE_TYPES).contains(vehicles));
    let vehicles = vehicles
        .ok_or_else(|| document.fault(section, format!("it needs VEHICLES, from 1 to {MOST_VEHICLE_TYPES}")))?;
    let numbered = |number: usize| VehicleType { name: number.to_string(), count: Some(1), ..common.clone() };
    let mut types: Vec<VehicleType> = (1..=vehicles).map(numbered).collect();

    // The published files of this type keep their costs whole that way, and so have costs of distance such as 100.
    let least_rate = document
        .words(SECTIONS[1])
        .skip(1)
        .step_by(2)
        .map(|(_, word)| non_negative(word).ok())
        .reduce(|a, b| Some(a?.min(b?)));
    let has_hundredths = document.word("TYPE").is_some_and(|problem| problem == "HFVRP")
        && (least_rate.flatten() >= Some(LEAST_IN_HUNDREDTHS) || options.is_stored());
    if has_hundredths && SECTIONS[..2].iter().any(|section| document.has(section)) {
        notes.push(
            "The vehicles' costs are taken to be hundredths, as in the published files of the type HFVRP.".to_owned(),
        );
    }
    let unit = if has_hundredths { 100.0 } else { 1.0 };
    type Setter<'a> = &'a dyn Fn(&mut VehicleType, f64);
    let setters: [Setter; 5] = [
        &|vehicle, value| vehicle.fixed_cost = Cost(ticks(value / unit)),
        &|vehicle, value| vehicle.distance_cost = value / unit,
        &|vehicle, value| vehicle.max_duration = Some(Time(ticks(value))),
        &limit_distance,
        &limit_reloads,
    ];
    let mut faults = document.each_row("CAPACITY_SECTION", ("vehicle", vehicles), |vehicle, words| {
        types[vehicle].capacities = loads_in(words, ("vehicle", kinds), Loads::UNLIMITED)?;
        Ok(())
    });
    for (section, set) in SECTIONS.into_iter().zip(setters) {
        faults.extend(document.each_row(section, ("vehicle", vehicles), |vehicle, words| {
            set(&mut types[vehicle], non_negative(only(words)?)?);
            Ok(())
        }));
    }
    let depot = |word: &str| {
        let place = node(word, nodes.len())?;
        depots.iter().position(|&depot| depot == place).ok_or_else(|| format!("node {} is no depot", quoted(word)))
    };
    faults.extend(document.each_row("VEHICLES_DEPOT_SECTION", ("vehicle", vehicles), |vehicle, words| {
        let depot = depot(only(words)?)?;
        (types[vehicle].start, types[vehicle].end) = (depot, Some(depot));
        Ok(())
    }));
    faults.extend(document.each_row(RELOADS, ("vehicle", vehicles), |vehicle, words| {
        let mut depots: Vec<usize> = words.iter().map(|word| depot(word)).collect::<Result<_, _>>()?;
        depots.sort_unstable();
        depots.dedup();
        types[vehicle].reload = (!depots.is_empty()).then_some(Reload { depots, ..Reload::default() });
        Ok(())
    }));
    faults.extend(read_allowed(document, nodes, depots, vehicles));
    InputError::unless_empty(faults).map(|()| Fleet::of(types))
}

fn only<'a>(words: &[&'a str]) -> Result<&'a str, String> {
    if let [only] = words { Ok(only) } else { Err(format!("expected a vehicle and 1 more, and found {}", words.len())) }
}

fn read_allowed(document: &Document, nodes: &mut [Stop], depots: &[usize], vehicles: usize) -> Vec<Fault> {
    let mut allowed = vec![Vec::new(); nodes.len()];
    let faults = document.each_row(ALLOWED, ("vehicle", vehicles), |vehicle, words| {
        words.iter().try_for_each(|word| node(word, nodes.len()).map(|place| allowed[place].push(vehicle)))
    });
    for (place, mut allowed) in
        allowed.into_iter().enumerate().filter(|(place, _)| document.has(ALLOWED) && !depots.contains(place))
    {
        allowed.sort_unstable();
        allowed.dedup();
        nodes[place].vehicles = Some(allowed).filter(|allowed| allowed.len() < vehicles);
    }
    faults
}
