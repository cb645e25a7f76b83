//! An instance as a versioned file. Projects store it and workers receive it, so its JSON is a stored format.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use buses::BusInput;
use model::error::{Fault, InputError};
use model::roads::Streets;
use model::routing::{MOST_URGENT, Rounding};
use model::runs::Agreement;
use model::{Instance, Model, Remarks, RoutingInput, RunCutInput, TimetableInput};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use streets::StreetMap;

use crate::assembly::{self, ROUTING_OPTIONS};
use crate::{ReadOptions, json};

pub const INSTANCE_VERSION: u32 = 1;
/// The key that tells such a file from other JSON.
pub(crate) const VERSION_KEY: &str = "instance_version";
/// Lists and objects that lie deeper than this, such as a stop or a row of a matrix, are written on one line.
const INDENTED_LEVELS: usize = 3;
/// Its output repeats that many figures at each step.
const MOST_VROOM_LOADS: usize = 10_000;

/// A problem for Colgen Lab. It has exactly one of `routes`, `timetable`, `buses` and `run_cut`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "Colgen Lab instance")]
#[schemars(extend("oneOf" = [
    { "required": ["routes"] }, { "required": ["timetable"] }, { "required": ["buses"] }, { "required": ["run_cut"] },
]))]
#[non_exhaustive]
pub struct InstanceData {
    /// The version of this format.
    #[schemars(range(min = 1, max = INSTANCE_VERSION))]
    instance_version: u32,
    /// Where an editor finds this schema. It is not read.
    #[serde(rename = "$schema", default, skip_serializing_if = "Option::is_none")]
    schema_address: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub routes: Option<RoutingInput>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timetable: Option<TimetableInput>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub buses: Option<BusInput>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub run_cut: Option<RunCutInput>,
    #[serde(default)]
    pub remarks: Remarks,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub streets: Option<StreetData>,
}

/// Real streets, as `colgen convert --streets` takes them from an extract. Routes travel on them.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct StreetData {
    #[serde(default)]
    rounding: Rounding,
    /// A project's streets, in base 64.
    map: String,
}

impl Default for InstanceData {
    fn default() -> Self {
        let (routes, timetable, buses, run_cut, remarks, streets) = Default::default();
        Self {
            instance_version: INSTANCE_VERSION,
            schema_address: None,
            routes,
            timetable,
            buses,
            run_cut,
            remarks,
            streets,
        }
    }
}

impl InstanceData {
    /// The data that builds this instance again. Buses that were scheduled keep their blocks.
    pub fn of(instance: &Instance) -> Self {
        let streets = instance.remarks.streets.as_ref();
        let mut data = Self {
            remarks: Remarks::clone(&instance.remarks),
            streets: streets.map(|it| StreetData { rounding: it.rounding, map: STANDARD.encode(it.roads.to_bytes()) }),
            ..Self::default()
        };
        match &instance.model {
            Model::Routing(routing) => data.routes = Some(RoutingInput::of(routing)),
            Model::Duties(duties) => data.timetable = Some(TimetableInput::of(duties)),
            Model::Runs(cut) => data.run_cut = Some(RunCutInput::of(cut)),
        }
        data
    }

    /// Checks every value, and schedules any buses.
    pub fn build(&self) -> Result<Instance, InputError> {
        self.build_under(&ReadOptions::default())
    }

    fn build_under(&self, options: &ReadOptions) -> Result<Instance, InputError> {
        let streets = self.streets.as_ref().map(StreetData::open).transpose()?;
        let mut remarks = Remarks { streets, ..self.remarks.clone() };
        if remarks.vroom.as_ref().is_some_and(|ids| ids.kinds_of_load > MOST_VROOM_LOADS) {
            return Err(Fault::general(format!("VROOM's amounts can have up to {MOST_VROOM_LOADS} figures")).into());
        }
        let instance: Instance = match (&self.routes, &self.timetable, &self.buses, &self.run_cut) {
            (Some(routes), None, None, None) => {
                let mut parts = assembly::under_options(routes.parts(remarks.streets.as_ref())?, options);
                // The first files of this version have VROOM's priorities only among their remarks.
                for stop in parts.stops.iter_mut().filter(|stop| stop.priority == 0) {
                    let task = remarks.vroom.as_ref().and_then(|ids| ids.tasks.get(&stop.id));
                    stop.priority = task.map_or(0, |task| task.priority.min(MOST_URGENT.into()) as u32);
                }
                assembly::with_fleet(parts, options, &mut remarks.notes)?
            }
            (None, Some(timetable), None, None) => timetable.build()?.into(),
            (None, None, Some(buses), None) => buses.build(&mut remarks.notes)?.into(),
            (None, None, None, Some(run_cut)) => run_cut.build()?.into(),
            _ => {
                let cause = "an instance has exactly one of \"routes\", \"timetable\", \"buses\" and \"run_cut\"";
                return Err(Fault::general(cause).into());
            }
        };
        Ok(instance.with_remarks(remarks))
    }

    /// Its square tables by their names. A package passes those as arrays, which is far quicker than JSON.
    pub fn matrices_mut(&mut self) -> Vec<(&'static str, &mut Option<Vec<Vec<f64>>>)> {
        let of_routes =
            self.routes.iter_mut().flat_map(|it| [("distances", &mut it.distances), ("times", &mut it.times)]);
        let of_timetable = self.timetable.iter_mut().map(|it| ("transfers", &mut it.transfers));
        of_routes.chain(of_timetable).chain(self.buses.iter_mut().map(|it| ("transfers", &mut it.transfers))).collect()
    }

    pub fn to_json(&self) -> String {
        json::to_text(self, INDENTED_LEVELS)
    }

    pub fn from_json(text: &str) -> Result<Self, InputError> {
        json::from_text(text, VERSION_KEY, INSTANCE_VERSION)
    }

    /// The JSON Schema of this format.
    pub fn schema() -> String {
        json::to_text(&schemars::schema_for!(Self), usize::MAX)
    }

    /// Lays the options that are no rule of a vehicle over the data, and refuses those that have no place in it.
    fn take(&mut self, options: &ReadOptions) -> Result<(), InputError> {
        let of_routes = [ROUTING_OPTIONS, &["capacity2", "capacity3"]].concat();
        options.expect_only(&[if self.routes.is_some() { &of_routes } else { &[] }], "this instance")?;
        let mut taken = Vec::new();
        if let Some(routes) = &mut self.routes {
            let has_matrix = routes.distances.is_some();
            let rounding = match &mut self.streets {
                Some(streets) => Some(&mut streets.rounding),
                None => (!has_matrix).then(|| &mut routes.estimate.get_or_insert_default().rounding),
            };
            taken.extend(rounding.zip(options.rounding).map(|(own, given)| *own = given).map(|()| "rounding"));
            taken.push("capacity");
            routes.estimate.take_if(|estimate| self.streets.is_some() && *estimate == Default::default());
        }
        if let Some(timetable) = &mut self.timetable {
            (timetable.rules, timetable.drivers) =
                (options.rules.unwrap_or(timetable.rules), options.vehicles.or(timetable.drivers));
            taken.extend(options.work_rules.is_none().then_some("rules"));
        }
        if let Some(buses) = &mut self.buses {
            buses.drivers = options.vehicles.or(buses.drivers);
            if let Some(rules) = &options.work_rules {
                (buses.rule_set, buses.rules) = (None, Some(rules.clone()));
                taken.push("rules");
            }
        }
        if let Some(cut) = &mut self.run_cut {
            cut.drivers = options.vehicles.or(cut.drivers);
            if let (Agreement::Work(own), Some(rules)) = (&mut cut.rules, &options.work_rules) {
                // The places for breaks were settled when the blocks were cut.
                taken.extend((own.break_places == rules.break_places).then_some("rules"));
                own.clone_from(rules);
            }
        }
        let given = [
            ("customers", "keeping the first stops or trips", options.customers.is_some()),
            ("rounding", "a rounding", options.rounding.is_some()),
            ("capacity", "a capacity", options.capacity.is_some()),
            ("rules", "such a set of rules", options.rules.is_some() || options.work_rules.is_some()),
            ("reliefs", "a choice of relief points", options.reliefs.is_some()),
            ("reblock", "chaining the trips anew", options.reblock),
            ("layover", "a least layover", options.layover.is_some()),
            ("longest_stand", "a longest stand", options.longest_stand.is_some()),
        ];
        let idle = given.into_iter().filter(|(option, _, is_given)| *is_given && !taken.contains(option));
        let fault = |(option, name, _)| Fault::asking(option, format!("{name} does not apply to this instance"));
        InputError::unless_empty(idle.map(fault).collect())
    }
}

impl StreetData {
    fn open(&self) -> Result<Streets, Fault> {
        let bytes = STANDARD.decode(&self.map).map_err(|_| Fault::general("the streets are damaged"))?;
        Ok(Streets { roads: Arc::new(StreetMap::from_bytes(&bytes).map_err(Fault::general)?), rounding: self.rounding })
    }
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Instance, InputError> {
    let mut data = InstanceData::from_json(text)?;
    data.take(options)?;
    data.build_under(options)
}

/// The part of [`InstanceData`] that routes without streets need. A program that uses only this is spared the rest.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Routes {
    instance_version: u32,
    routes: RoutingInput,
    remarks: Remarks,
}

/// A sound instance of routes without streets, and `None` for any other file.
pub fn read_routes(bytes: &[u8]) -> Option<Instance> {
    let data: Routes = serde_json::from_slice(bytes).ok()?;
    let instance = Instance::from_stops(&data.routes).ok().filter(|_| data.instance_version == INSTANCE_VERSION)?;
    Some(instance.with_remarks(data.remarks))
}

/// The JSON of such an instance, and `None` for any other.
pub fn write_routes(instance: &Instance) -> Option<String> {
    let routes = RoutingInput::of(instance.routing().filter(|_| instance.remarks.streets.is_none())?);
    let data = Routes { instance_version: INSTANCE_VERSION, routes, remarks: Remarks::clone(&instance.remarks) };
    Some(json::to_text(&data, INDENTED_LEVELS))
}
