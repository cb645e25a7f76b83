//! VROOM's JSON input. As VROOM does, a plan serves the highest sum of priorities, then as many tasks as it can, and then costs least.

mod amounts;
mod json;
mod roads;
mod streets;
mod tasks;
mod vehicles;

use std::sync::Arc;

use ::streets::StreetMap;
use amounts::Amounts;
use base::{Load, Time};
use json::{Json, LARGEST_INTEGER};
use model::error::{Fault, InputError, quoted};
use model::limits::{MOST_IN_ONE_PIECE, MOST_VEHICLE_TYPES};
use model::notation::MINUTE;
use model::routing::{Conditions, Fleet, RoutingParts, Stop, Travel, UNLIMITED, VehicleType, Window, sketch};
use model::{Notation, Plan, Positions, Remarks, VroomIds};
use roads::{Location, Matrices, Measure, Roads};
use rustc_hash::FxHashSet;
use serde_json::Value;

use crate::assembly::ROUTING_OPTIONS;
use crate::{Preview, ReadOptions, globe};

pub const SECOND: i64 = MINUTE / 60;
/// The name of the depot from which a vehicle without a start is at its first task at once.
pub const ANYWHERE: &str = "Anywhere";
const DAY: u64 = 24 * 3600;

/// The kinds of task. Each has ids of its own, so those of a shipment's ends carry the kind.
pub const TASKS: [&str; 3] = ["job", "pickup", "delivery"];

fn task_id(kind: &str, id: u64) -> String {
    if kind == TASKS[0] { id.to_string() } else { format!("{kind} {id}") }
}

struct Reader<'a> {
    roads: Roads<'a>,
    ids: VroomIds,
    amounts: Amounts,
    /// The `type` of each vehicle.
    kinds: Vec<String>,
    depots: Vec<Location>,
    /// By vehicle.
    skills: Vec<Vec<u64>>,
}

pub fn read(
    text: &str,
    (options, map): (&ReadOptions, Option<&Arc<StreetMap>>),
    remarks: &mut Remarks,
    preview: &mut Preview,
) -> Result<RoutingParts, InputError> {
    let value: Value = serde_json::from_str(text)?;
    let input = Json::root(&value);
    if ["vehicles", "jobs", "shipments"].iter().all(|key| !value[key].is_array()) || input.get("plan").is_some() {
        let cause = "a JSON file is an instance only with \"instance_version\", or as VROOM's input; if this is an OSRM table, open the table of stops and add this as its matrix";
        return Err(Fault::on_line(1, cause).into());
    }
    let vehicles = input.required("vehicles")?.items()?;
    if !(1..=MOST_VEHICLE_TYPES).contains(&vehicles.len()) {
        return Err(Fault::general(format!("vehicles: there must be from 1 to {MOST_VEHICLE_TYPES}")).into());
    }
    let roads = Roads::of(&input, &vehicles, options.is_stored())?;
    let amounts = Amounts::of(&input, &vehicles)?;
    let taken: Vec<&str> = ROUTING_OPTIONS
        .iter()
        .copied()
        .filter(|option| !["fleet", "reload", "traffic", "margin"].contains(option))
        .collect();
    options.expect_only(
        &[&taken, if roads.is_estimated() { &["speed", "detour", "streets"] } else { &[] }],
        "this input of VROOM",
    )?;
    let ids = VroomIds {
        origin: origin(&value) as i64,
        has_distances: roads.measure == Measure::Kilometres,
        metres: roads.spare_distances(),
        kinds_of_load: amounts.kinds,
        ..VroomIds::default()
    };
    let mut reader = Reader { roads, ids, amounts, kinds: Vec::new(), depots: Vec::new(), skills: Vec::new() };

    let types: Vec<VehicleType> = vehicles.iter().map(|it| reader.vehicle(it)).collect::<Result<_, _>>()?;
    let mut places = reader.tasks(&input)?;
    places.truncate(options.customers.unwrap_or(usize::MAX));
    if places.len() > MOST_IN_ONE_PIECE {
        return Err(
            Fault::general(format!("there are {} tasks, and the limit is {MOST_IN_ONE_PIECE}", places.len())).into()
        );
    }
    expect_distinct("vehicles", types.iter().map(|it| &it.name))?;
    expect_distinct("tasks of one kind", places.iter().map(|it| &it.0.id))?;
    let mut depots = (1..).zip(&reader.depots).map(|(number, &location): (usize, _)| {
        let name = if location == Location::default() { ANYWHERE } else { "" }.to_owned();
        (Stop { id: format!("Depot {number}"), name, closes: Time(UNLIMITED), ..Stop::default() }, location)
    });
    places.splice(..0, depots.next());
    places.extend(depots);
    reader.settle_setups(&mut places);
    let (stops, locations): (Vec<Stop>, Vec<Location>) = places.into_iter().unzip();
    let mut parts =
        reader.assemble((stops, &locations), Fleet { serves_most: true, ..Fleet::of(types) }, options, remarks);
    let sizes: Vec<_> = reader.roads.profiles.iter().map(Matrices::size_on_streets).collect();
    preview.profile_sizes = sizes.iter().copied().flatten().collect();
    if let Some(map) = map {
        streets::put_on(&mut parts, (&sizes, &locations), (map, options), remarks)?;
    }
    reader.limit_travel(&vehicles, &mut parts)?;
    remarks.vroom = Some(reader.ids);
    Ok(parts)
}

fn expect_distinct<'a>(what: &str, mut ids: impl Iterator<Item = &'a String>) -> Result<(), Fault> {
    let mut seen = FxHashSet::default();
    ids.find(|&id| !seen.insert(id))
        .map_or(Ok(()), |id| Err(Fault::general(format!("two {what} have the id {}", quoted(id)))))
}

/// Where times are timestamps, the midnight before the first; one earlier if a vehicle may set out at any time.
fn origin(input: &Value) -> u64 {
    let list = |key: &str| input[key].as_array().into_iter().flatten();
    let tasks = list("jobs").chain(list("shipments").flat_map(|it| [&it["pickup"], &it["delivery"]]));
    let tasks = tasks.chain(list("vehicles").filter_map(|vehicle| vehicle["breaks"].as_array()).flatten());
    let hours = list("vehicles").map(|vehicle| vehicle["time_window"][0].as_u64());
    let starts = tasks.filter_map(|task| task["time_windows"][0][0].as_u64()).chain(hours.clone().flatten());
    let first = starts.filter(|&start| start > 366 * DAY).min().unwrap_or_default();
    let is_free = hours.into_iter().any(|start| start.is_none_or(|start| start < first));
    (first / DAY).saturating_sub(is_free.into()) * DAY
}

impl Reader<'_> {
    fn window(&self, given: &Json) -> Result<Window, Fault> {
        let ends: Vec<u64> = given.items()?.iter().map(|end| end.integer(LARGEST_INTEGER)).collect::<Result<_, _>>()?;
        let time = |seconds: u64| Time((seconds as i64 - self.ids.origin).max(0) * SECOND);
        match ends[..] {
            [_, end] if (end as i64) < self.ids.origin => {
                Err(given.fault("it is over before the day of the other windows"))
            }
            [start, LARGEST_INTEGER] => Ok(Window { earliest: time(start), latest: Time(UNLIMITED) }),
            [start, end] if start <= end => Ok(Window { earliest: time(start), latest: time(end) }),
            _ => Err(given.fault("expected [start, end], in that order")),
        }
    }

    /// In order. There are none if all are over before the day of the other windows.
    fn windows(&self, owner: &Json) -> Result<Vec<Window>, Fault> {
        let given = owner.list("time_windows")?;
        let is_over = |it: &&Json| it.value[1].as_i64().is_some_and(|end| (0..self.ids.origin).contains(&end));
        let mut windows: Vec<Window> =
            given.iter().filter(|it| !is_over(it)).map(|it| self.window(it)).collect::<Result<_, _>>()?;
        windows.extend(given.is_empty().then_some(Window { earliest: Time::ZERO, latest: Time(UNLIMITED) }));
        windows.sort_by_key(|window| window.earliest);
        Ok(windows)
    }

    fn assemble(
        &mut self,
        (mut stops, locations): (Vec<Stop>, &[Location]),
        mut fleet: Fleet,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> RoutingParts {
        let ((travel, profiles), mut notation) = (self.roads.between(locations, options), Notation::default());
        let is_placed = |it: &Location| it.position.is_some() || it.index.is_none();
        (notation.minutes, notation.clock) = (true, true);
        notation.further_load_units = vec![String::new(); self.amounts.kept.len().saturating_sub(1)];
        notation.positions = if locations.iter().all(is_placed) { Positions::Globe } else { Positions::Sketch };
        let somewhere = locations.iter().find_map(|it| it.position).unwrap_or_default();
        for (stop, location) in stops.iter_mut().zip(locations) {
            (stop.x, stop.y) = location.position.unwrap_or(somewhere);
            self.ids.location_indices.extend(location.index.map(|index| (stop.id.clone(), index)));
        }
        if let (Positions::Sketch, Travel::Given([distances, times])) = (notation.positions, &travel) {
            sketch(&mut stops, if distances.longest() > 0 { distances } else { times });
        }
        if self.amounts.kept.is_empty() {
            fleet
                .types
                .iter_mut()
                .for_each(|vehicle| vehicle.capacities = vehicle.capacities.with_first(Load(UNLIMITED)));
        }
        let (unit, note) = match self.roads.measure {
            Measure::Kilometres if self.roads.is_estimated() => {
                let (detour, speed) = (
                    options.detour.unwrap_or(globe::DETOUR),
                    self.roads.profiles.iter().map(|it| it.speed(options).to_string()).collect::<Vec<_>>().join(" or "),
                );
                (
                    "km",
                    format!(
                        "The file has no matrix, so travel is estimated: the great circle times {detour}, at {speed} km/h."
                    ),
                )
            }
            Measure::Kilometres => ("km", "Distances and travel times come from the file's matrices.".to_owned()),
            Measure::Seconds => ("s", "The file has no distances, so seconds of travel stand in for them.".to_owned()),
            Measure::Costs => ("", "The matrix of costs stands in for distances.".to_owned()),
        };
        notation.distance_unit = unit.to_owned();
        remarks.notes.extend(remarks.streets.is_none().then_some(note));
        RoutingParts {
            stops,
            further_depots: self.depots.len() - 1,
            fleet,
            travel,
            conditions: Conditions { profiles, ..Conditions::default() },
            notation,
        }
    }
}

fn service(owner: &Json) -> Result<Time, Fault> {
    Ok(Time(owner.optional("service", LARGEST_INTEGER)?.unwrap_or_default() as i64 * SECOND))
}

/// The plan in VROOM's output.
pub fn read_plan(output: &Value) -> Result<Plan, Fault> {
    let mut plan = Plan::default();
    for route in Json::root(output).list("routes")? {
        let mut ids = Vec::new();
        for step in route.required("steps")?.items()? {
            let kind = step.text("type")?;
            if TASKS.contains(&kind) {
                ids.push(task_id(
                    kind,
                    step.get("job")
                        .filter(|_| step.get("id").is_none())
                        .map_or_else(|| step.id(), |id| id.integer(u64::MAX))?,
                ));
            }
        }
        plan.lists.push(ids);
        plan.vehicles.push(route.required("vehicle")?.integer(u64::MAX)?.to_string());
    }
    Ok(plan)
}

/// The fault of JSON that begins with a comment, which would otherwise be taken for a table.
pub fn leading_comment(text: &str) -> Option<Fault> {
    let is_commented = ["//", "/*", "#"].iter().any(|mark| text.trim_start().starts_with(mark));
    let has_json =
        text.lines().any(|line| line.rsplit("*/").next().is_some_and(|rest| rest.trim_start().starts_with('{')));
    (is_commented && has_json)
        .then(|| Fault::on_line(1, "this is JSON with a comment, which JSON does not allow; remove the comment"))
}
