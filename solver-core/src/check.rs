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

    pub(crate) fn paths(&self, plan: &[Vec<String>]) -> Result<Vec<Path>, BrokenRules> {
        let nodes: FxHashMap<&str, Node> = (1..=self.size()).map(|node| (self.id(node), node)).collect();
        let unknown = plan.iter().flatten().filter(|id| !nodes.contains_key(id.as_str()));
        let messages: Vec<_> = unknown.map(|id| format!("there is no {} {id}", self.nouns()[0])).collect();
        if !messages.is_empty() {
            return Err(BrokenRules { messages });
        }
        Ok(plan.iter().map(|ids| ids.iter().map(|id| nodes[id.as_str()]).collect()).collect())
    }

    pub(crate) fn check_paths(&self, paths: &[Path]) -> Result<(Cost, CheckedPlan), BrokenRules> {
        let [item, path_name, worker] = self.nouns();
        let (mut messages, mut visits) = (Vec::new(), vec![0; self.size() + 1]);
        paths.iter().flatten().for_each(|&node| visits[node] += 1);
        for (node, &count) in visits.iter().enumerate().skip(1) {
            match count {
                0 => messages.push(format!("{item} {} is in no {path_name}", self.id(node))),
                1 => {}
                _ => messages.push(format!("{item} {} is served {count} times", self.id(node))),
            }
        }

        let (mut cost, mut checked) = (Cost::ZERO, CheckedPlan::default());
        for (number, path) in (1..).zip(paths).filter(|(_, path)| !path.is_empty() && path.len() <= self.size()) {
            let mut faults = Vec::new();
            match &self.0 {
                Model::Routing(routing) => add(routing.drive(path, &mut faults), &mut cost, &mut checked.routes),
                Model::Duties(duties) => add(duties.walk(path, &mut faults), &mut cost, &mut checked.duties),
            }
            messages.extend(faults.into_iter().map(|fault| format!("{path_name} {number}: {fault}")));
        }
        let (used, limit) = match &self.0 {
            Model::Routing(routing) => (checked.routes.len(), routing.fleet.vehicles),
            Model::Duties(duties) => (checked.duties.len(), duties.drivers),
        };
        if let Some(limit) = limit.filter(|&limit| used > limit) {
            messages.push(format!("the plan needs {used} {worker}s, and the limit is {limit}"));
        }
        checked.cost = self.units(cost.0 as f64);
        if messages.is_empty() { Ok((cost, checked)) } else { Err(BrokenRules { messages }) }
    }

    fn nouns(&self) -> [&'static str; 3] {
        match self.0 {
            Model::Routing(_) => ["customer", "route", "vehicle"],
            Model::Duties(_) => ["trip", "duty", "driver"],
        }
    }
}

fn add<T>((cost, sheet): (Cost, T), total: &mut Cost, sheets: &mut Vec<T>) {
    *total = Cost(total.0.saturating_add(cost.0));
    sheets.push(sheet);
}
