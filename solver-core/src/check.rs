//! The independent checker. Every plan passes it before it is kept, shown or exported.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::duties::Duty;
use crate::instance::{Instance, Model};
use crate::pricing::{Node, Path};
use crate::quantity::Cost;
use crate::routing::Route;

/// A plan that keeps every rule, with its times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedPlan {
    /// Its cost in the instance's units.
    pub cost: f64,
    /// Its routes, if it is a routing plan.
    pub routes: Vec<Route>,
    /// Its duties, if it is for a timetable.
    pub duties: Vec<Duty>,
}

/// The rules that a plan breaks. It displays one a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .messages.join("\n"))]
#[non_exhaustive]
pub struct BrokenRules {
    /// Each broken rule, with its figures.
    pub messages: Vec<String>,
}

impl Instance {
    /// Walks a plan, given as lists of ids, against the instance. Empty lists are passed over.
    pub fn check(&self, plan: &[Vec<String>]) -> Result<CheckedPlan, BrokenRules> {
        self.check_paths(&self.paths(plan)?).map(|(_, checked)| checked)
    }

    pub(crate) fn nodes(&self) -> FxHashMap<&str, Node> {
        (1..=self.size()).map(|node| (self.id(node), node)).collect()
    }

    /// The paths of the ids that exist, and a message for each that does not.
    pub(crate) fn known_paths(&self, plan: &[Vec<String>]) -> (Vec<Path>, Vec<String>) {
        let nodes = self.nodes();
        let unknown = plan.iter().flatten().filter(|id| !nodes.contains_key(id.as_str()));
        let paths = plan.iter().map(|ids| ids.iter().filter_map(|id| nodes.get(id.as_str()).copied()).collect());
        (paths.collect(), unknown.map(|id| format!("there is no {} {id}", self.nouns()[0])).collect())
    }

    pub(crate) fn paths(&self, plan: &[Vec<String>]) -> Result<Vec<Path>, BrokenRules> {
        let (paths, messages) = self.known_paths(plan);
        if messages.is_empty() { Ok(paths) } else { Err(BrokenRules { messages }) }
    }

    pub(crate) fn check_paths(&self, paths: &[Path]) -> Result<(Cost, CheckedPlan), BrokenRules> {
        let (mut messages, mut cost, mut checked) = (self.miscounts(paths), Cost::ZERO, CheckedPlan::default());
        for (number, path) in (1..).zip(paths).filter(|(_, path)| !path.is_empty() && path.len() <= self.size()) {
            let (own, faults) = self.walk(path, &mut checked);
            cost = Cost(cost.0.saturating_add(own.0));
            messages.extend(faults.into_iter().map(|fault| format!("{} {number}: {fault}", self.nouns()[1])));
        }
        messages.extend(self.excess(checked.routes.len() + checked.duties.len()));
        checked.cost = self.units(cost.0 as f64);
        if messages.is_empty() { Ok((cost, checked)) } else { Err(BrokenRules { messages }) }
    }

    /// A message for each item that is not served exactly once.
    pub(crate) fn miscounts(&self, paths: &[Path]) -> Vec<String> {
        let ([item, path_name, _], mut visits) = (self.nouns(), vec![0; self.size() + 1]);
        paths.iter().flatten().for_each(|&node| visits[node] += 1);
        let miscounted = (1..=self.size()).filter_map(|node| match visits[node] {
            0 => Some(format!("{item} {} is in no {path_name}", self.id(node))),
            1 => None,
            count => Some(format!("{item} {} is served {count} times", self.id(node))),
        });
        miscounted.collect()
    }

    /// Adds the times of a path that is not empty to `checked`. Returns its cost, and the rules that it breaks.
    pub(crate) fn walk(&self, path: &[Node], checked: &mut CheckedPlan) -> (Cost, Vec<String>) {
        let mut faults = Vec::new();
        let cost = match &self.0 {
            Model::Routing(routing) => keep(routing.drive(path, &mut faults), &mut checked.routes),
            Model::Duties(duties) => keep(duties.walk(path, &mut faults), &mut checked.duties),
        };
        (cost, faults)
    }

    pub(crate) fn excess(&self, paths: usize) -> Option<String> {
        let limit = self.fleet_limit().filter(|&limit| paths > limit)?;
        Some(format!("the plan needs {paths} {}s, and the limit is {limit}", self.nouns()[2]))
    }

    pub(crate) fn nouns(&self) -> [&'static str; 3] {
        match self.0 {
            Model::Routing(_) => ["customer", "route", "vehicle"],
            Model::Duties(_) => ["trip", "duty", "driver"],
        }
    }
}

fn keep<T>((cost, sheet): (Cost, T), sheets: &mut Vec<T>) -> Cost {
    sheets.push(sheet);
    cost
}
