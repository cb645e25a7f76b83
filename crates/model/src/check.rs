//! The independent checker. Every plan passes it before it is kept, shown or exported.

use base::{Cost, Node};
use serde::{Deserialize, Serialize};

use crate::duties::Duty;
use crate::instance::{Instance, Model};
use crate::plan::{Assigned, Plan};
use crate::routing::Route;

/// A plan that keeps every rule, with its times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckedPlan {
    /// Its cost in the instance's units, with the prizes of the stops that it leaves out.
    pub cost: f64,
    /// Its routes, if it is a routing plan.
    pub routes: Vec<Route>,
    /// Its duties, if it is for a timetable.
    pub duties: Vec<Duty>,
}

impl CheckedPlan {
    /// The duration of its longest route.
    pub fn longest_day(&self) -> Option<f64> {
        self.routes.iter().map(|route| route.duration).reduce(f64::max)
    }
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
    /// Walks a [`Plan`], or bare lists of ids, against the instance. Empty lists are passed over. A route without a
    /// vehicle gets the one that suits it best.
    pub fn check(&self, plan: impl Into<Plan>) -> Result<CheckedPlan, BrokenRules> {
        let (assigned, messages) = self.resolve(&plan.into());
        if messages.is_empty() { Ok(self.check_assigned(&assigned)?.1) } else { Err(BrokenRules { messages }) }
    }

    pub fn check_assigned(&self, plan: &[Assigned]) -> Result<(Cost, CheckedPlan), BrokenRules> {
        let (mut messages, mut cost, mut checked) = (self.miscounts(plan), self.forgone(plan), CheckedPlan::default());
        for (number, list) in (1..).zip(plan).filter(|(_, list)| (1..=2 * self.size()).contains(&list.path.len())) {
            let (own, faults) = self.walk(list, &mut checked);
            cost = Cost(cost.0.saturating_add(own.0));
            messages.extend(faults.into_iter().map(|fault| format!("{} {number}: {fault}", self.nouns()[1])));
        }
        messages.extend(self.excess(plan));
        checked.cost = self.units(cost.0 as f64);
        if messages.is_empty() { Ok((cost, checked)) } else { Err(BrokenRules { messages }) }
    }

    fn visits(&self, plan: &[Assigned]) -> Vec<usize> {
        let mut visits = vec![0; self.size() + 1];
        plan.iter().flat_map(|list| &list.path).filter(|&&node| self.is_item(node)).for_each(|&node| visits[node] += 1);
        visits
    }

    /// The items that no list holds.
    pub fn unserved(&self, plan: &[Assigned]) -> Vec<Node> {
        let visits = self.visits(plan);
        (1..=self.size()).filter(|&node| visits[node] == 0).collect()
    }

    /// Those of them that only a fleet which serves as many as it can may leave out.
    pub fn short_of(&self, plan: &[Assigned]) -> Vec<Node> {
        let Some(routing) = self.routing().filter(|routing| routing.fleet.serves_most) else { return Vec::new() };
        self.unserved(plan).into_iter().filter(|&node| routing.stops[node].prize.is_none()).collect()
    }

    pub fn shortfall(&self, plan: &[Assigned]) -> usize {
        self.short_of(plan).len()
    }

    /// The prizes of the stops that are left out, or the penalties for missed quotas.
    pub(crate) fn forgone(&self, plan: &[Assigned]) -> Cost {
        let prizes: Cost = self.unserved(plan).into_iter().filter_map(|node| self.routing()?.stops[node].prize).sum();
        prizes + self.missed_quotas(plan).0
    }

    fn missed_quotas(&self, plan: &[Assigned]) -> (Cost, Vec<String>) {
        let types = plan.iter().filter(|duty| !duty.path.is_empty()).map(|duty| duty.vehicle);
        self.run_cut().map(|cut| cut.missed_quotas(types)).unwrap_or_default()
    }

    /// A message for each item that is served twice, or must be served and is not, and for each quota that must be kept and is not.
    pub(crate) fn miscounts(&self, plan: &[Assigned]) -> Vec<String> {
        let ([item, path_name, _], visits) = (self.nouns(), self.visits(plan));
        let miscounted = (1..=self.size()).filter_map(|node| match visits[node] {
            count @ (0 | 2..) if let Some(cut) = self.run_cut() => {
                let task = cut.describe(cut.task(node), cut.task(node));
                Some(match count {
                    0 => format!("{task} has no driver"),
                    _ => format!(
                        "{task} has {count} drivers; if it changes hands on the way, make that place a relief point"
                    ),
                })
            }
            0 if !self.is_optional(node) => Some(format!("{item} {} is in no {path_name}", self.id(node))),
            0 | 1 => None,
            count => Some(format!("{item} {} is served {count} times", self.id(node))),
        });
        let groups =
            self.routing().into_iter().flat_map(|it| it.miscounted_alternatives(&visits, |served| served == 0));
        miscounted.chain(groups).chain(self.missed_quotas(plan).1).collect()
    }

    /// Adds the times of a list that is not empty to `checked`. Returns its cost, and the rules that it breaks.
    pub fn walk(&self, list: &Assigned, checked: &mut CheckedPlan) -> (Cost, Vec<String>) {
        let mut faults = Vec::new();
        let cost = match &self.model {
            Model::Routing(routing) => keep(routing.drive(list.vehicle, &list.path, &mut faults), &mut checked.routes),
            Model::Duties(duties) => keep(duties.walk(&list.path, &mut faults), &mut checked.duties),
            Model::Runs(cut) => keep(cut.walk(list.vehicle, &list.path, &mut faults), &mut checked.duties),
        };
        (cost, faults)
    }

    /// A message for each limit on vehicles, drivers or alternatives that the plan goes beyond.
    pub fn excess(&self, plan: &[Assigned]) -> Vec<String> {
        let used = plan.iter().filter(|list| !list.path.is_empty());
        let (paths, types) = (used.clone().count(), self.routing().map_or(&[][..], |routing| &routing.fleet.types));
        let most = match &self.model {
            Model::Routing(routing) => routing.fleet.most,
            Model::Duties(duties) => duties.drivers,
            Model::Runs(cut) => cut.drivers,
        };
        let mut routes = vec![0; types.len()];
        used.filter(|_| !types.is_empty()).for_each(|list| routes[list.vehicle] += 1);
        let overused = types.iter().zip(routes).filter_map(|(vehicle, routes)| {
            let count = vehicle.count.filter(|&count| routes > count)?;
            Some(format!("the plan needs {routes} of vehicle {}, and the fleet has {count}", vehicle.name))
        });
        let in_all = most.filter(|&limit| paths > limit);
        let in_all =
            in_all.map(|limit| format!("the plan needs {paths} {}s, and the limit is {limit}", self.nouns()[2]));
        let with_groups = self.routing().filter(|it| !it.groups_of_alternatives().is_empty());
        let groups =
            with_groups.into_iter().flat_map(|it| it.miscounted_alternatives(&self.visits(plan), |served| served > 1));
        in_all.into_iter().chain(overused).chain(groups).collect()
    }

    /// The words for an item, for a list of them, and for who serves a list.
    pub fn nouns(&self) -> [&'static str; 3] {
        match self.model {
            Model::Routing(_) => ["customer", "route", "vehicle"],
            Model::Duties(_) => ["trip", "duty", "driver"],
            Model::Runs(_) => ["task", "duty", "driver"],
        }
    }
}

fn keep<T>((cost, sheet): (Cost, T), sheets: &mut Vec<T>) -> Cost {
    sheets.push(sheet);
    cost
}
