//! VROOM's JSON input. As VROOM does, a plan serves as many tasks as it can, and then costs least.

mod amounts;
mod json;
mod roads;

use amounts::Amounts;
use base::{Cost, Load, Time};
use json::{Json, LARGEST_INTEGER};
use model::error::{Fault, InputError, quoted};
use model::limits::{LARGEST, MOST_CUSTOMERS, MOST_DEPOTS, MOST_VEHICLE_TYPES};
use model::notation::MINUTE;
use model::routing::{
    Break, Breaks, Fleet, Matrix, RouteLimit, RouteLimits, RoutingParts, Shipment, Stop, TICKS, Travel, UNLIMITED,
    VehicleType, Wage, Window, sketch,
};
use model::{Notation, Plan, Positions, Remarks, VroomIds, VroomTask};
use roads::{Location, Measure, Roads};
use rustc_hash::FxHashSet;
use serde_json::Value;

use crate::assembly::{ROUTING_OPTIONS, hourly};
use crate::{ReadOptions, globe};

pub const SECOND: i64 = MINUTE / 60;
/// The name of the depot from which a vehicle without a start is at its first task at once.
pub const ANYWHERE: &str = "Anywhere";
const DAY: u64 = 24 * 3600;
/// The highest priority that VROOM takes.
const MOST_URGENT: u64 = 100;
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

pub fn read(text: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<RoutingParts, InputError> {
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
    let taken: Vec<&str> =
        ROUTING_OPTIONS.iter().copied().filter(|option| !["fleet", "reload"].contains(option)).collect();
    options
        .expect_only(&[&taken, if roads.is_estimated() { &["speed", "detour"] } else { &[] }], "this input of VROOM")?;
    let ids = VroomIds {
        origin: origin(&value) as i64,
        has_distances: roads.measure() == Measure::Kilometres,
        metres: roads.spare_distances(),
        kinds_of_load: amounts.kinds,
        ..VroomIds::default()
    };
    let mut reader = Reader { roads, ids, amounts, kinds: Vec::new(), depots: Vec::new(), skills: Vec::new() };

    let types: Vec<VehicleType> = vehicles.iter().map(|it| reader.vehicle(it)).collect::<Result<_, _>>()?;
    let mut places = reader.tasks(&input)?;
    places.truncate(options.customers.unwrap_or(usize::MAX));
    if places.len() > MOST_CUSTOMERS {
        return Err(
            Fault::general(format!("there are {} tasks, and the limit is {MOST_CUSTOMERS}", places.len())).into()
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
    reader.expect_setups_to_be_certain(&places)?;
    let (stops, locations): (Vec<Stop>, Vec<Location>) = places.into_iter().unzip();
    let parts = reader.assemble((stops, &locations), Fleet { serves_most: true, ..Fleet::of(types) }, options, remarks);
    reader.expect_idle_limits(&vehicles, &parts)?;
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

    fn depot(&mut self, location: Location) -> usize {
        self.depots.iter().position(|&known| known == location).unwrap_or_else(|| {
            self.depots.push(location);
            self.depots.len() - 1
        })
    }

    fn vehicle(&mut self, given: &Json) -> Result<VehicleType, Fault> {
        given.refuse_unless(&["speed_factor"], |factor| factor.as_f64() == Some(1.0))?;
        let (name, start, end) =
            (given.id()?.to_string(), self.roads.location(given, "start")?, self.roads.location(given, "end")?);
        start.or(end).ok_or_else(|| given.fault("it has neither a start nor an end"))?;
        let (start, end) = (self.depot(start.unwrap_or_default()), end.map(|end| self.depot(end)));
        if self.depots.len() > MOST_DEPOTS {
            return Err(given.fault(format!("vehicles can start and end at up to {MOST_DEPOTS} places")));
        }
        let hours = given.get("time_window").map(|it| self.window(&it)).transpose()?;
        let (capacity, mut breaks) = (given.integers("capacity", u64::MAX)?, Vec::new());
        for pause in given.list("breaks")? {
            let is_no_limit =
                |most: &Value| capacity.iter().enumerate().all(|(kind, &own)| most[kind].as_u64() >= Some(own));
            pause.refuse_unless(&["max_load"], is_no_limit)?;
            let windows = Some(self.windows(&pause)?).filter(|windows| !windows.is_empty());
            let windows = windows.ok_or_else(|| pause.fault("it is over before the day of the other windows"))?;
            breaks.push((
                Break { length: service(&pause)?, windows },
                (pause.id()?, pause.text("description")?.to_owned()),
            ));
        }
        // They are taken in the order of their first windows, however they are listed.
        breaks.sort_by_key(|(pause, _)| (pause.windows[0].earliest, pause.windows[0].latest));
        let (breaks, labels): (Vec<Break>, _) = breaks.into_iter().unzip();
        self.ids.vehicles.insert(name.clone(), (given.text("description")?.to_owned(), labels));
        self.kinds.push(given.text("type")?.to_owned());
        self.skills.push(given.integers("skills", u64::MAX)?);
        let capacities = self.amounts.capacities(&capacity);
        let most_tasks = given.optional("max_tasks", u64::MAX)?.map(|most| most.min(MOST_CUSTOMERS as u64) as i64);
        Ok(VehicleType {
            name,
            count: Some(1),
            capacities,
            start,
            end,
            opens: hours.map_or(Time::ZERO, |hours| hours.earliest),
            closes: hours.map_or(Time(UNLIMITED), |hours| hours.latest),
            limits: RouteLimits::default().at_most(RouteLimit::Stops, most_tasks),
            breaks: if breaks.is_empty() { Breaks::None } else { Breaks::InWindows { breaks, may_be_off_duty: false } },
            ..self.costs(given)?
        })
    }

    /// A vehicle that has only the costs of the given one.
    fn costs(&self, vehicle: &Json) -> Result<VehicleType, Fault> {
        let costs = vehicle.get("costs");
        costs
            .iter()
            .try_for_each(|costs| costs.refuse_unless(&["per_task_hour"], |cost| cost.as_f64() == Some(0.0)))?;
        let cost = |key: &str, usual: u64| {
            let given = costs.as_ref().map(|costs| costs.optional(key, LARGEST as u64)).transpose()?;
            Ok::<_, Fault>(given.flatten().unwrap_or(usual) as f64)
        };
        let (per_hour, per_km) = (cost("per_hour", 3600)?, cost("per_km", 0)?);
        let (distance_cost, per_hour) = match self.roads.measure() {
            Measure::Kilometres => (per_km, per_hour),
            Measure::Seconds if per_km == 0.0 => (per_hour / 3600.0, 0.0),
            Measure::Seconds => return Err(vehicle.fault("\"per_km\" needs a matrix of \"distances\"")),
            // VROOM lets such a matrix take the place of the cost of a kilometre.
            Measure::Costs if per_hour == 3600.0 => (1.0, 0.0),
            Measure::Costs => return Err(vehicle.fault("\"per_hour\" does not go with a matrix of \"costs\"")),
        };
        let wage = Wage { driving_rate: hourly(per_hour, MINUTE), ..Wage::default() };
        Ok(VehicleType {
            fixed_cost: Cost(cost("fixed", 0)? as i64 * TICKS),
            distance_cost,
            wage,
            ..VehicleType::default()
        })
    }

    /// `owner` has its skills and its priority. The amounts are what is delivered there, and what is collected.
    fn task(
        &mut self,
        [given, owner]: [&Json; 2],
        kind: &str,
        amounts: [Vec<u64>; 2],
    ) -> Result<(Stop, Location), Fault> {
        let is_for_no_vehicle =
            |times: &Value| times.as_object().is_some_and(|it| self.kinds.iter().all(|kind| !it.contains_key(kind)));
        given.refuse_unless(&["setup_per_type", "service_per_type"], is_for_no_vehicle)?;
        let location = self.roads.location(given, "location")?.ok_or_else(|| given.fault("it has no location"))?;
        let (needs, windows) = (owner.integers("skills", u64::MAX)?, self.windows(given)?);
        let is_able = |&it: &usize| needs.iter().all(|skill| self.skills[it].contains(skill)) && !windows.is_empty();
        let setup = given.optional("setup", LARGEST_INTEGER)?.unwrap_or_default() as i64;
        let mut stop = Stop {
            id: task_id(kind, given.id()?),
            name: given.text("description")?.to_owned(),
            service: service(given)? + Time(setup * SECOND),
            vehicles: Some((0..self.skills.len()).filter(is_able).collect::<Vec<_>>())
                .filter(|able| able.len() < self.skills.len()),
            ..Stop::default()
        };
        stop.set_windows(if windows.is_empty() { vec![Window::default()] } else { windows });
        let priority = owner.optional("priority", MOST_URGENT)?.unwrap_or_default();
        self.ids.tasks.insert(stop.id.clone(), VroomTask { amounts, setup, priority });
        Ok((stop, location))
    }

    fn tasks(&mut self, input: &Json) -> Result<Vec<(Stop, Location)>, Fault> {
        let (mut tasks, figures) = (Vec::new(), |owner: &Json, key: &str| owner.integers(key, u64::MAX));
        for job in input.list("jobs")? {
            // The older key counts only where neither of the others is there.
            let has_newer = job.get("delivery").or(job.get("pickup")).is_some();
            let amounts = [figures(&job, if has_newer { "delivery" } else { "amount" })?, figures(&job, "pickup")?];
            let [demands, pickups] = amounts.each_ref().map(|it| self.amounts.loads(it));
            let (stop, location) = self.task([&job, &job], TASKS[0], amounts)?;
            tasks.push((Stop { demands, pickups, ..stop }, location));
        }
        for shipment in input.list("shipments")? {
            let (name, amount) = (shipment.required("pickup")?.id()?.to_string(), figures(&shipment, "amount")?);
            for kind in &TASKS[1..] {
                let is_pickup = *kind == TASKS[1];
                let amounts = if is_pickup { [Vec::new(), amount.clone()] } else { [amount.clone(), Vec::new()] };
                let (stop, location) = self.task([&shipment.required(kind)?, &shipment], kind, amounts)?;
                let end = Shipment { name: name.clone(), loads: self.amounts.loads(&amount), is_pickup };
                tasks.push((Stop { shipment: Some(end), ..stop }, location));
            }
        }
        Ok(tasks)
    }

    /// VROOM spares the setup of a task that follows another at the same place. Here it is a part of the service.
    fn expect_setups_to_be_certain(&self, places: &[(Stop, Location)]) -> Result<(), Fault> {
        let is_same =
            |one: Location, other: Location| if one.index.is_some() { one.index == other.index } else { one == other };
        let mut set_up =
            places.iter().filter(|(stop, _)| self.ids.tasks.get(&stop.id).is_some_and(|task| task.setup > 0));
        match set_up.find(|(_, own)| places.iter().filter(|other| is_same(other.1, *own)).count() > 1) {
            Some((stop, _)) => Err(Fault::general(format!(
                "task {} has a \"setup\" and shares its location, which is not supported; add the setup to one task's \"service\"",
                quoted(&stop.id)
            ))),
            None => Ok(()),
        }
    }

    /// Limits on travel are not supported, so each must be one that no route can reach.
    fn expect_idle_limits(&self, vehicles: &[Json], parts: &RoutingParts) -> Result<(), Fault> {
        let Travel::Given([distances, times]) = &parts.travel else { return Ok(()) };
        let longest_route =
            |matrix: &Matrix| (0..parts.stops.len()).map(|from| matrix.longest_from(from) as f64).sum::<f64>();
        let seconds = longest_route(times) / SECOND as f64;
        let metres = match self.roads.measure() {
            Measure::Kilometres => 1000.0 * longest_route(distances) / TICKS as f64,
            _ => self.ids.metres.iter().flatten().max().map_or(0.0, |&it| f64::from(it) * parts.stops.len() as f64),
        };
        vehicles.iter().zip(&parts.fleet.types).try_for_each(|(given, own)| {
            let hours = ((own.closes - own.opens).0 / SECOND) as f64;
            given.refuse_unless(&["max_travel_time"], |most| most.as_f64() >= Some(seconds.min(hours)))?;
            given.refuse_unless(&["max_distance"], |most| most.as_f64() >= Some(metres))
        })
    }

    fn assemble(
        &mut self,
        (mut stops, locations): (Vec<Stop>, &[Location]),
        mut fleet: Fleet,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> RoutingParts {
        let ([distances, times], mut notation) = (self.roads.between(locations, options), Notation::default());
        let is_placed = |it: &Location| it.position.is_some() || it.index.is_none();
        (notation.minutes, notation.clock) = (true, true);
        notation.further_load_units = vec![String::new(); self.amounts.kept.len().saturating_sub(1)];
        notation.positions = if locations.iter().all(is_placed) { Positions::Globe } else { Positions::Sketch };
        let somewhere = locations.iter().find_map(|it| it.position).unwrap_or_default();
        for (stop, location) in stops.iter_mut().zip(locations) {
            (stop.x, stop.y) = location.position.unwrap_or(somewhere);
            self.ids.location_indices.extend(location.index.map(|index| (stop.id.clone(), index)));
        }
        if notation.positions == Positions::Sketch {
            sketch(&mut stops, &distances);
        }
        if self.amounts.kept.is_empty() {
            fleet
                .types
                .iter_mut()
                .for_each(|vehicle| vehicle.capacities = vehicle.capacities.with_first(Load(UNLIMITED)));
        }
        let (unit, note) = match self.roads.measure() {
            Measure::Kilometres if self.roads.is_estimated() => {
                let (detour, speed) = (options.detour.unwrap_or(globe::DETOUR), self.roads.speed(options));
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
        remarks.notes.push(note);
        RoutingParts {
            stops,
            further_depots: self.depots.len() - 1,
            fleet,
            travel: Travel::given(distances, Some(times)),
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
