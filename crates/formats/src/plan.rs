//! Plans to be checked: our JSON result, VROOM's, a CVRPLIB `.sol` file, lines of numbers, TODS, or a table.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde_json::Value;

use model::error::quoted;
use model::runs::{Seconds, TaskSpan, TripRow};
use model::{Fault, InputError, Instance, Kind, Piece, Plan, PlannedDuty, RESULT_VERSION};

use crate::archive::Archive;
use crate::number::{count, non_negative};
use crate::plan_table::{self, Lists};
use crate::tables::{Sheet, delimited, workbook};
use crate::text::decode;

/// A plan as a file states it, not yet checked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PlanFile {
    /// The ids on each route or duty.
    pub plan: Vec<Vec<String>>,
    /// The cost that the file claims.
    pub cost: Option<f64>,
    /// The name of each route's vehicle; in a `.sol` file, its number.
    vehicles: Vec<String>,
    format: Format,
    /// A table's lists if they are taken for duties, where that gives others.
    duties: Option<Lists>,
    /// What a JSON result says of its tasks, by which they are known under other relief points.
    spans: Vec<TaskSpan>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Format {
    #[default]
    Table,
    Json,
    Sol,
}

#[derive(Deserialize)]
struct Stored {
    format_version: Option<u32>,
    plan: Option<Vec<Vec<Value>>>,
    cost: Option<f64>,
    #[serde(default)]
    vehicles: Value,
    #[serde(default)]
    routes: Value,
    #[serde(default)]
    duties: Value,
}

impl PlanFile {
    /// Reads any of the formats, recognised by its content.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        if let Some(sheets) = workbook(bytes)? {
            let cause = "no sheet has a column for the route or duty, and one for the id or name";
            return from_sheets(&sheets).ok_or(Fault::general(cause))?;
        }
        if let Some((mut archive, _)) = Archive::open(bytes)? {
            return Self::read_text(&decode(&archive.file("run_events.txt")?)?);
        }
        Self::read_text(&decode(bytes)?)
    }

    fn read_text(text: &str) -> Result<Self, InputError> {
        if text.trim_start().starts_with('{') {
            return from_json(text);
        }
        from_sheets(&[delimited(text)?]).or_else(|| from_numbers(text).map(Ok)).unwrap_or_else(|| from_sol(text))
    }

    /// The plan for `instance`, with the vehicles that the file names.
    pub fn plan_for(&self, instance: &Instance) -> Plan {
        if let Some(of_the_day) = self.without_other_days(instance) {
            return of_the_day.plan_for(instance);
        }
        if let Some(cut) = instance.run_cut() {
            let Some((runs, types)) = &self.duties else {
                let successors = cut.successors(&self.spans);
                // One without a successor stays, so that the checker names it.
                let tasks = |id: &String| successors.get(id).filter(|ids| !ids.is_empty()).cloned();
                let renamed = |ids: &Vec<String>| {
                    ids.iter().flat_map(|id| tasks(id).unwrap_or_else(|| vec![id.clone()])).collect()
                };
                return Plan::new(&self.ids_for(instance).iter().map(renamed).collect::<Vec<_>>(), &self.vehicles);
            };
            let tasks = instance.nodes();
            let has_tasks = runs.iter().flatten().any(|row| tasks.contains_key(&row.trip[..]));
            return Plan::new(&if has_tasks { ids_of(runs) } else { cut.tasks_of_trips(runs) }, types);
        }
        let (numbers, types) =
            (vehicle_numbers(instance), instance.routing().map_or(&[][..], |routing| &routing.fleet.types));
        let name = |given: &String| match self.format {
            Format::Sol => {
                let vehicle =
                    given.parse().ok().and_then(|number| numbers.iter().position(|own| own.contains(&number)));
                vehicle.map_or_else(|| format!("#{given}"), |vehicle| types[vehicle].name.clone())
            }
            _ => given.clone(),
        };
        Plan {
            lists: self.ids_for(instance),
            vehicles: self.vehicles.iter().filter(|_| !numbers.is_empty()).map(name).collect(),
            numbers: Vec::new(),
        }
    }

    /// TODS may hold the runs of a whole week. Those of a service that has none of the day's trips are of another day.
    fn without_other_days(&self, instance: &Instance) -> Option<Self> {
        let ((runs, types), feed) = (self.duties.as_ref()?, instance.remarks.feed.as_ref()?);
        let trips: FxHashSet<&String> = feed.trips.values().map(|trip| &trip.trip).collect();
        let today: FxHashSet<&String> =
            runs.iter().flatten().filter(|row| trips.contains(&row.trip)).map(|row| &row.service).collect();
        let kept = runs.iter().zip(types).filter(|(rows, _)| rows.iter().any(|row| today.contains(&row.service)));
        let duties: Lists = kept.map(|(rows, own)| (rows.clone(), own.clone())).unzip();
        (1..runs.len()).contains(&duties.0.len()).then(|| Self { duties: Some(duties), ..self.clone() })
    }

    /// The lists in the ids of `instance`. A table may give stops by name, and may list the depot.
    ///
    /// A `.sol` file has numbers. For a VRPLIB file they count the nodes from 0, unless only the file's
    /// own numbers fit; where ids are no numbers, they count the customers or trips from 1.
    fn ids_for(&self, instance: &Instance) -> Vec<Vec<String>> {
        let renamed = |rename: &dyn Fn(&String) -> Option<String>| -> Vec<Vec<String>> {
            let duties =
                self.duties.as_ref().filter(|_| instance.kind() == Kind::Duties).map(|duties| ids_of(&duties.0));
            let plan = duties.as_ref().unwrap_or(&self.plan);
            plan.iter().map(|ids| ids.iter().filter_map(rename).collect()).collect()
        };
        let place = |id: &String| id.parse::<usize>().ok().filter(|place| listed_places(instance).contains(place));
        match self.format {
            Format::Json => self.plan.clone(),
            Format::Sol if has_named_ids(instance) && self.plan.iter().flatten().all(|id| place(id).is_some()) => {
                renamed(&|id| place(id).map(|node| instance.id(node).to_owned()))
            }
            Format::Sol if instance.remarks.solutions_count_from_zero => {
                let next = |id: &String| {
                    id.parse::<u32>().map_or_else(|_| id.clone(), |node| (u64::from(node) + 1).to_string())
                };
                let shifted = renamed(&|id| Some(next(id)));
                let is_known = |lists: &[Vec<String>]| instance.known_paths(lists).1.is_empty();
                if !is_known(&shifted) && is_known(&self.plan) { self.plan.clone() } else { shifted }
            }
            Format::Sol => self.plan.clone(),
            Format::Table => {
                let (nodes, outline) = (instance.nodes(), instance.outline());
                renamed(&|text| {
                    let mut named =
                        outline.places().enumerate().filter(|(_, stop)| stop.id == *text || stop.name == *text);
                    match (!nodes.contains_key(&text[..])).then(|| (named.next(), named.next())) {
                        Some((Some((node, stop)), None)) => {
                            listed_places(instance).contains(&node).then(|| stop.id.clone())
                        }
                        _ => Some(text.clone()),
                    }
                })
            }
        }
    }
}

/// What a plan's lists may hold: the customers or trips, and where vehicles reload the depots too.
pub(crate) fn listed_places(instance: &Instance) -> std::ops::Range<usize> {
    let reloading = instance.routing().filter(|routing| routing.fleet.has_reloads());
    reloading.map_or(1..instance.size() + 1, |routing| 0..routing.stops.len())
}

/// Whether some id is no number, and so cannot stand in a `.sol` file.
pub(crate) fn has_named_ids(instance: &Instance) -> bool {
    listed_places(instance).any(|node| instance.id(node).parse::<u64>().is_err())
}

/// The numbers that a `.sol` file has for the vehicles of each type, where the instance lists them. No type
/// has use for more than there are stops.
pub(crate) fn vehicle_numbers(instance: &Instance) -> Vec<std::ops::Range<usize>> {
    let (fleet, mut next) = (instance.routing().map(|routing| &routing.fleet).filter(|fleet| fleet.is_listed()), 1);
    let numbers = fleet.iter().flat_map(|fleet| &fleet.types).map(|vehicle| {
        let first = next;
        next += vehicle.count.unwrap_or(usize::MAX).min(instance.size().max(1));
        first..next
    });
    numbers.collect()
}

fn from_sheets(sheets: &[Sheet]) -> Option<Result<PlanFile, InputError>> {
    let read = |kind: Kind| sheets.iter().find_map(|sheet| plan_table::read(sheet, kind));
    let duties = read(Kind::Duties)?.ok();
    let routes =
        read(Kind::Routing)?.or_else(|error| duties.as_ref().map(|lists| (lists.0.clone(), Vec::new())).ok_or(error));
    Some(routes.map(|(lists, vehicles)| PlanFile { plan: ids_of(&lists), vehicles, duties, ..PlanFile::default() }))
}

fn ids_of(lists: &[Vec<TripRow>]) -> Vec<Vec<String>> {
    lists.iter().map(|rows| rows.iter().map(|row| row.trip.clone()).collect()).collect()
}

/// A line of numbers for each route or duty, and nothing else.
fn from_numbers(text: &str) -> Option<PlanFile> {
    let plan = text
        .lines()
        .map(|line| line.split_whitespace().map(str::to_owned).collect::<Vec<_>>())
        .filter(|ids| !ids.is_empty());
    let is_plain =
        text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()) && !text.trim().is_empty();
    is_plain.then(|| PlanFile { plan: plan.collect(), format: Format::Json, ..PlanFile::default() })
}

fn from_json(text: &str) -> Result<PlanFile, InputError> {
    let stored: Stored = serde_json::from_str(text)?;
    if let Some(version) = stored.format_version.filter(|&version| version > RESULT_VERSION) {
        return Err(
            Fault::general(format!("the file has format version {version}, and needs a newer Colgen Lab")).into()
        );
    }
    if stored.plan.is_none() && stored.routes.is_array() {
        let Plan { lists, vehicles, .. } = crate::vroom::read_plan(&serde_json::json!({ "routes": stored.routes }))?;
        return Ok(PlanFile { plan: lists, vehicles, format: Format::Json, ..PlanFile::default() });
    }
    let id = |value: Value| match value {
        Value::String(id) => Ok(id),
        Value::Number(id) => Ok(id.to_string()),
        other => Err(Fault::general(format!("{} in \"plan\" is not an id", quoted(&other.to_string())))),
    };
    let lists = stored.plan.ok_or_else(|| Fault::general("the file has no \"plan\""))?;
    let plan = lists.into_iter().map(|list| list.into_iter().map(id).collect()).collect::<Result<_, _>>()?;
    // Other programs use this key for the size of the fleet.
    let vehicles = stored.vehicles.as_array().into_iter().flatten().cloned().map(id).collect::<Result<_, _>>()?;
    Ok(PlanFile { plan, vehicles, cost: stored.cost, format: Format::Json, duties: None, spans: spans(stored.duties) })
}

/// Other programs may use that key in their own way, and then there are none.
fn spans(duties: Value) -> Vec<TaskSpan> {
    let duties: Vec<PlannedDuty> = serde_json::from_value(duties).unwrap_or_default();
    let seconds = |minutes: f64| (60.0 * minutes.clamp(-1e6, 1e6)).round() as Seconds;
    let of_piece = |Piece { block, tasks, .. }| {
        tasks.into_iter().filter_map(move |task| {
            Some(TaskSpan { id: task.id, block: block.clone()?, start: seconds(task.start), end: seconds(task.end) })
        })
    };
    duties.into_iter().flat_map(|duty| duty.pieces).flat_map(of_piece).collect()
}

fn from_sol(text: &str) -> Result<PlanFile, InputError> {
    let mut file = PlanFile { format: Format::Sol, ..PlanFile::default() };
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let lower = line.to_lowercase();
        if lower.starts_with("route") {
            let (title, ids) =
                line.split_once(':').ok_or_else(|| Fault::on_line(number, "expected \"Route #1: 5 3 7\""))?;
            let vehicle = count(title.trim_start_matches(|it: char| !it.is_ascii_digit()).trim());
            file.vehicles.push(vehicle.unwrap_or(file.plan.len() + 1).to_string());
            file.plan.push(ids.split_whitespace().map(str::to_owned).collect());
        } else if let Some(cost) = lower.strip_prefix("cost") {
            let cost = non_negative(cost.trim_start_matches(':').trim());
            file.cost = Some(cost.map_err(|cause| Fault::on_line(number, cause))?);
        }
    }
    if file.plan.is_empty() {
        return Err(Fault::on_line(
            1,
            "this is neither a JSON result, nor a solution with lines such as \"Route #1: 5 3 7\", nor a table with the columns route (or duty) and id",
        )
        .into());
    }
    Ok(file)
}
