//! An instance of either problem.

use std::collections::BTreeMap;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use base::Node;

use crate::details::Details;
use crate::duties::{Duties, FeedIds, SECONDS};
use crate::error::InputError;
use crate::notes::Notes;
use crate::plan::Assigned;
use crate::roads::Streets;
use crate::routing::{Remedy, Routing, TICKS};
use crate::runs::RunCut;

/// The problems that can be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Vehicle routing with time windows.
    Routing,
    /// Bus driver scheduling.
    Duties,
}

/// A valid instance. Clones share their data.
#[derive(Clone, Debug)]
pub struct Instance {
    pub model: Model,
    pub remarks: Arc<Remarks>,
}

/// One reason why an instance has no plan.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Obstacle {
    /// The customer or trip at fault, if it is one alone.
    pub id: Option<String>,
    /// The reason, with its figures.
    pub message: String,
}

impl Obstacle {
    pub fn at(id: &str, message: String) -> Self {
        Self { id: Some(id.to_owned()), message }
    }

    pub fn general(message: String) -> Self {
        Self { id: None, message }
    }
}

/// What a file says beside the problem itself. No plan's cost depends on it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Remarks {
    /// What was assumed, estimated, rounded or not read.
    pub notes: Notes,
    /// The customers or trips that no plan can hold, where the user asked for the rest to be planned.
    pub left_out: Vec<Obstacle>,
    /// On a day under way, the names of the vehicles that have broken down before their first stop.
    pub out_of_service: Vec<String>,
    /// Whether a table has orders that no vehicle can carry, and that could be split.
    pub can_split_orders: bool,
    /// The table's other columns.
    pub details: Details,
    /// Whether times are real ones, and nothing limits the length of some driver's day.
    pub lacks_hours: bool,
    /// Whether `.sol` files give each id less one, as they do for VRPLIB instances.
    pub solutions_count_from_zero: bool,
    pub feed: Option<FeedIds>,
    pub vroom: Option<VroomIds>,
    /// For the map.
    #[serde(skip)]
    pub streets: Option<Streets>,
}

/// What VROOM's output repeats of its input.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct VroomIds {
    /// The file's second at which times begin.
    pub origin: i64,
    /// The row of the file's matrices for each stop or depot, by its id.
    pub location_indices: BTreeMap<String, usize>,
    /// By its name, each vehicle's description, and the id and the description of each of its breaks.
    pub vehicles: BTreeMap<String, (String, Vec<(u64, String)>)>,
    pub tasks: BTreeMap<String, VroomTask>,
    /// How many figures the file's amounts have.
    pub kinds_of_load: usize,
    /// The file's matrix of distances, where the instance has its matrix of costs in their place.
    pub metres: Vec<Vec<u32>>,
    /// Whether the instance's distances are the file's own, or estimates, in km.
    pub has_distances: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct VroomTask {
    /// What is delivered there, and what is collected, as the file gives them. Either may be empty.
    pub amounts: [Vec<u64>; 2],
    /// The seconds of its service that the file calls setup.
    pub setup: i64,
    pub priority: u64,
}

#[derive(Clone, Debug)]
pub enum Model {
    Routing(Arc<Routing>),
    Duties(Arc<Duties>),
    Runs(Arc<RunCut>),
}

/// A way of making instances from files. The readers are a layer above this one.
pub trait Reader {
    fn read(&self, bytes: &[u8]) -> Result<Instance, InputError>;
}

impl Instance {
    /// Reads an instance's JSON, a table of stops or trips, a GTFS feed, VROOM's input or a benchmark file,
    /// recognised by its content. `options` are a `ReadOptions`.
    pub fn read(bytes: &[u8], options: &impl Reader) -> Result<Self, InputError> {
        options.read(bytes)
    }

    pub fn with_remarks(self, remarks: Remarks) -> Self {
        Self { remarks: Arc::new(remarks), ..self }
    }
    /// The same instance, for planning the rest of the day on which these `routes` are being driven. What is done stays as it was.
    /// Stops that it does not have count as cancelled, and those that the routes do not have as new.
    pub fn from_moment(
        &self,
        routes: &[crate::PlannedRoute],
        situation: &crate::routing::Situation,
    ) -> Result<Self, crate::Fault> {
        if self.remarks.details.ids_count_rows && self.routing().is_some() {
            return Err(crate::Fault::general(
                "to tell what is done, the orders need ids that last; add a column of ids or names",
            ));
        }
        self.under_way(routes, situation)
    }

    /// The same for a caller that keeps track of the ids itself.
    pub(crate) fn under_way(
        &self,
        routes: &[crate::PlannedRoute],
        situation: &crate::routing::Situation,
    ) -> Result<Self, crate::Fault> {
        let routing = self
            .routing()
            .ok_or_else(|| crate::Fault::general("only routes can be planned from a moment of the day"))?;
        let remarks = Remarks { out_of_service: situation.lost_vehicles(routes), ..Remarks::clone(&self.remarks) };
        Ok(Self::from(routing.from_moment(routes, situation)?).with_remarks(remarks))
    }

    /// Which problem this is.
    pub fn kind(&self) -> Kind {
        match self.model {
            Model::Routing(_) => Kind::Routing,
            Model::Duties(_) | Model::Runs(_) => Kind::Duties,
        }
    }

    /// The number of customers or trips.
    pub fn size(&self) -> usize {
        match &self.model {
            Model::Routing(routing) => routing.customers,
            Model::Duties(duties) => duties.trips.len(),
            Model::Runs(cut) => cut.tasks.len(),
        }
    }

    /// The same instance with one more note on how it was read.
    pub fn noting(mut self, note: String) -> Self {
        Arc::make_mut(&mut self.remarks).notes.push(note);
        self
    }

    /// The reasons for having no plan that need no solving.
    pub fn obstacles(&self) -> Vec<Obstacle> {
        match &self.model {
            Model::Routing(routing) => routing.obstacles(),
            Model::Duties(duties) => duties.obstacles(),
            Model::Runs(cut) => cut.obstacles(),
        }
    }

    /// The reason when the solver has proved that there is no plan. For routes, it may have found `remedies` that give one.
    pub fn last_obstacle(&self, remedies: &[Remedy]) -> Obstacle {
        match &self.model {
            Model::Routing(routing) => routing.last_obstacle(remedies),
            Model::Duties(duties) => duties.last_obstacle(),
            Model::Runs(cut) => cut.last_obstacle(),
        }
    }

    /// Leaves out the customers or trips that no plan can hold, and then those that depended on them.
    pub fn without_the_impossible(mut self) -> Self {
        loop {
            let mut faulty: Vec<Obstacle> = self.obstacles().into_iter().filter(|it| it.id.is_some()).collect();
            if faulty.is_empty() {
                return self;
            }
            faulty.extend(self.other_ends(&faulty));
            let is_faulty = |node: Node| faulty.iter().any(|obstacle| obstacle.id.as_deref() == Some(self.id(node)));
            let kept: Vec<Node> = (1..=self.size()).filter(|&node| !is_faulty(node)).collect();
            self = self.keeping(&kept, &[]);
            Arc::make_mut(&mut self.remarks).left_out.extend(faulty);
        }
    }

    /// The ends of shipments that are lost with those at fault.
    fn other_ends(&self, faulty: &[Obstacle]) -> Vec<Obstacle> {
        let is_faulty = |node: Node| faulty.iter().any(|obstacle| obstacle.id.as_deref() == Some(self.id(node)));
        let lost = |node: Node| {
            let routing = self.routing()?;
            let partner = routing.partner(node).filter(|&partner| is_faulty(partner) && !is_faulty(node))?;
            let [own, other] = [node, partner].map(|it| routing.stops[it].label());
            Some(Obstacle::at(self.id(node), format!("{own} shares its shipment with {other}, which is left out.")))
        };
        (1..=self.size()).filter_map(lost).collect()
    }

    pub fn routing(&self) -> Option<&Routing> {
        if let Model::Routing(routing) = &self.model { Some(routing) } else { None }
    }

    pub fn run_cut(&self) -> Option<&RunCut> {
        if let Model::Runs(cut) = &self.model { Some(cut) } else { None }
    }

    /// The same instance with another run cut.
    pub fn with_run_cut(&self, cut: RunCut) -> Self {
        Self { model: Model::Runs(Arc::new(cut)), remarks: Arc::clone(&self.remarks) }
    }

    /// Whether a plan may leave the item out.
    pub fn is_optional(&self, node: Node) -> bool {
        self.routing().is_some_and(|routing| routing.is_optional(node))
    }

    /// The same instance with only some of its items, and without the vehicles or drivers of `taken`.
    pub fn keeping(&self, nodes: &[Node], taken: &[Assigned]) -> Self {
        self.with_limits(nodes, taken, |limit, vehicle| {
            let used = taken.iter().filter(|list| vehicle.is_none_or(|vehicle| list.vehicle == vehicle));
            Some(limit.saturating_sub(used.count()))
        })
    }

    pub fn without_fleet_limit(&self) -> Self {
        let mut free = self.with_limits(&(1..=self.size()).collect::<Vec<_>>(), &[], |_, _| None);
        if let Model::Runs(cut) = &mut free.model {
            Arc::make_mut(cut).drop_quotas();
        }
        free
    }

    /// `change` is given each limit on a type of vehicle, or on all vehicles or drivers.
    fn with_limits(
        &self,
        nodes: &[Node],
        taken: &[Assigned],
        change: impl Fn(usize, Option<usize>) -> Option<usize>,
    ) -> Self {
        let model = match &self.model {
            Model::Routing(routing) => {
                let mut fleet = routing.fleet.clone();
                fleet.most = fleet.most.and_then(|most| change(most, None));
                for (place, vehicle) in fleet.types.iter_mut().enumerate() {
                    vehicle.count = vehicle.count.and_then(|count| change(count, Some(place)));
                }
                Model::Routing(Arc::new(routing.keeping(nodes, fleet)))
            }
            Model::Duties(duties) => {
                let mut duties = duties.keeping(nodes);
                duties.drivers = duties.drivers.and_then(|most| change(most, None));
                Model::Duties(Arc::new(duties))
            }
            Model::Runs(cut) => {
                let mut cut = cut.keeping(nodes, taken.iter().map(|duty| duty.vehicle));
                cut.drivers = cut.drivers.and_then(|most| change(most, None));
                Model::Runs(Arc::new(cut))
            }
        };
        Self { model, remarks: Arc::clone(&self.remarks) }
    }

    pub fn units(&self, ticks: f64) -> f64 {
        match self.model {
            Model::Routing(_) => ticks / TICKS as f64,
            Model::Duties(_) | Model::Runs(_) => ticks / SECONDS as f64,
        }
    }

    pub fn id(&self, node: Node) -> &str {
        match &self.model {
            Model::Routing(routing) => &routing.stops[node].id,
            Model::Duties(duties) => &duties.trips[node - 1].id,
            Model::Runs(cut) => &cut.task(node).id,
        }
    }
}

impl From<Routing> for Instance {
    fn from(routing: Routing) -> Self {
        Self { model: Model::Routing(Arc::new(routing)), remarks: Arc::default() }
    }
}

impl From<Duties> for Instance {
    fn from(duties: Duties) -> Self {
        Self { model: Model::Duties(Arc::new(duties)), remarks: Arc::default() }
    }
}

impl From<RunCut> for Instance {
    fn from(cut: RunCut) -> Self {
        Self { model: Model::Runs(Arc::new(cut)), remarks: Arc::default() }
    }
}
