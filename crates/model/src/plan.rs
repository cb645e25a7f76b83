//! A plan in the user's ids, and in the instance's own numbers.

use base::{Node, Path};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::error::quoted;
use crate::instance::{Instance, Model};

/// The version of the JSON result, which is also a file of a plan.
pub const RESULT_VERSION: u32 = 1;

/// Who serves what, in which order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Plan {
    /// The ids on each route or duty.
    pub lists: Vec<Vec<String>>,
    /// The name of each route's vehicle, or of each duty's type. A route without one, or with an empty one, gets the best that is left.
    pub vehicles: Vec<String>,
    /// The number of each list, rising. Empty where they count from 1 without a gap.
    pub numbers: Vec<usize>,
}

impl<T: AsRef<[Vec<String>]> + ?Sized> From<&T> for Plan {
    fn from(lists: &T) -> Self {
        Self::new(lists.as_ref(), &[])
    }
}

impl From<&Self> for Plan {
    fn from(plan: &Self) -> Self {
        plan.clone()
    }
}

impl Plan {
    pub fn new(lists: &[Vec<String>], vehicles: &[String]) -> Self {
        Self { lists: lists.to_vec(), vehicles: vehicles.to_vec(), numbers: Vec::new() }
    }

    /// What a route or duty is called by.
    pub fn number(&self, list: usize) -> usize {
        self.numbers.get(list).copied().unwrap_or(list + 1)
    }

    /// The number of the route or duty that has `id`.
    pub fn number_with(&self, id: &String) -> Option<usize> {
        self.home(id).map(|list| self.number(list))
    }

    /// The place of the route or duty that has `id`.
    pub fn home(&self, id: &String) -> Option<usize> {
        self.lists.iter().position(|ids| ids.contains(id))
    }

    /// The place of the route or duty with this number.
    pub fn numbered(&self, number: usize) -> Option<usize> {
        (0..self.lists.len()).find(|&list| self.number(list) == number)
    }

    /// Numbers that are not one a list, or do not rise, are passed over.
    pub(crate) fn set_numbers(&mut self, numbers: Vec<usize>) {
        let rise = numbers.first() > Some(&0) && numbers.is_sorted_by(|earlier, later| earlier < later);
        let has_gap = numbers.last() > Some(&numbers.len());
        self.numbers = if numbers.len() == self.lists.len() && rise && has_gap { numbers } else { Vec::new() };
    }

    pub fn vehicle(&self, list: usize) -> &str {
        self.vehicles.get(list).map_or("", String::as_str)
    }

    /// The lists that `keep` accepts, given their places, each with its vehicle.
    pub fn filtered(&self, keep: impl Fn(usize) -> bool) -> Self {
        let kept = (0..self.lists.len()).filter(|&at| keep(at));
        let vehicles = kept.clone().filter_map(|at| self.vehicles.get(at).cloned()).collect();
        Self { lists: kept.map(|at| self.lists[at].clone()).collect(), vehicles, numbers: Vec::new() }
    }
}

/// A route with its place among the fleet's types, or a duty with its place among any types of duty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assigned {
    pub vehicle: usize,
    pub path: Path,
}

impl Instance {
    pub fn nodes(&self) -> FxHashMap<&str, Node> {
        (1..=self.size()).map(|node| (self.id(node), node)).collect()
    }

    /// Whether a node of a path is a customer or a trip, and no reload.
    pub fn is_item(&self, node: Node) -> bool {
        (1..=self.size()).contains(&node)
    }

    /// The paths of the ids that exist, and a message for each that does not. Where vehicles may reload, a depot
    /// between two stops is a reload, and any other is passed over.
    pub fn known_paths(&self, lists: &[Vec<String>]) -> (Vec<Path>, Vec<String>) {
        let mut nodes = self.nodes();
        if let Some(routing) = self.routing().filter(|routing| routing.fleet.has_reloads()) {
            for place in (0..=routing.further_depots()).map(|depot| routing.depot(depot)) {
                nodes.entry(self.id(place)).or_insert(place);
            }
        }
        let unknown = lists.iter().flatten().filter(|id| !nodes.contains_key(id.as_str()));
        let known = |ids: &Vec<String>| ids.iter().filter_map(|id| nodes.get(id.as_str()).copied()).collect();
        let paths = lists.iter().map(|ids| self.without_idle_reloads(known(ids)));
        (paths.collect(), unknown.map(|id| format!("there is no {} {id}", self.nouns()[0])).collect())
    }

    pub fn without_idle_reloads(&self, mut path: Path) -> Path {
        let mut follows_item = false;
        path.retain(|&node| std::mem::replace(&mut follows_item, self.is_item(node)) || follows_item);
        path.pop_if(|node| !self.is_item(*node));
        path
    }

    /// `path` without the items that `is_taken` has, which gets the others.
    pub fn untaken(&self, mut path: Path, is_taken: &mut [bool]) -> Path {
        path.retain(|&node| !self.is_item(node) || !std::mem::replace(&mut is_taken[node], true));
        self.without_idle_reloads(path)
    }

    /// Every list of a plan with its vehicle, and a message for each id or vehicle that does not exist.
    pub fn resolve(&self, plan: &Plan) -> (Vec<Assigned>, Vec<String>) {
        let (paths, mut unknown) = self.known_paths(&plan.lists);
        let vehicles = match &self.model {
            Model::Routing(routing) if routing.fleet.is_listed() => {
                let places: FxHashMap<&str, usize> =
                    routing.fleet.types.iter().map(|it| &it.name[..]).zip(0..).collect();
                let given = (0..paths.len()).map(|at| {
                    let name = Some(plan.vehicle(at)).filter(|name| !name.is_empty() && !paths[at].is_empty())?;
                    unknown
                        .extend((!places.contains_key(name)).then(|| format!("there is no vehicle {}", quoted(name))));
                    places.get(name).copied()
                });
                routing.assign(&paths, &given.collect::<Vec<_>>())
            }
            Model::Runs(cut) => {
                let given = |at: usize| cut.duty_types().iter().position(|own| own.name == plan.vehicle(at));
                cut.assign_types(&paths, &(0..paths.len()).map(given).collect::<Vec<_>>())
            }
            _ => vec![0; paths.len()],
        };
        (vehicles.into_iter().zip(paths).map(|(vehicle, path)| Assigned { vehicle, path }).collect(), unknown)
    }

    /// It names vehicles only where the instance does.
    pub fn plan_of(&self, assigned: &[Assigned]) -> Plan {
        let ids = |list: &Assigned| list.path.iter().map(|&node| self.id(node).to_owned()).collect();
        let fleet = self.routing().map(|routing| &routing.fleet).filter(|fleet| fleet.is_listed());
        let vehicles =
            fleet.iter().flat_map(|fleet| assigned.iter().map(|list| fleet.types[list.vehicle].name.clone()));
        let types =
            assigned.iter().filter_map(|duty| Some(self.run_cut()?.duty_types().get(duty.vehicle)?.name.clone()));
        Plan {
            lists: assigned.iter().map(ids).collect(),
            vehicles: vehicles.chain(types).collect(),
            numbers: Vec::new(),
        }
    }
}
