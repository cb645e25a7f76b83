//! Moving one stop or trip by hand.

use base::{Cost, Node, Path};

use crate::check::CheckedPlan;
use crate::instance::{Instance, Model};
use crate::plan::{Assigned, Plan};
use crate::routing::Routing;

impl Instance {
    /// The plan with `id` moved into the list at `target`, into a new one past the last, or out of all. The other
    /// end of its shipment goes with it, and so does the rest of a task's piece.
    pub fn moved(&self, plan: &Plan, id: &str, target: Option<usize>) -> Plan {
        let (mut lists, _) = self.resolve(plan);
        let Some(&node) = self.nodes().get(id) else { return self.plan_of(&lists) };
        if let Some(cut) = self.run_cut() {
            cut.move_piece(&mut lists, node, target, false);
            return Plan::new(&self.plan_of(&lists).lists, &[]);
        }
        let moving = self.routing().map_or(vec![node], |routing| in_order(routing, node));
        for list in lists.iter_mut().filter(|list| list.path.iter().any(|other| moving.contains(other))) {
            list.path.retain(|other| !moving.contains(other));
            self.drop_needless_reloads(list);
        }
        if let Some(list) = target.and_then(|target| lists.get_mut(target)) {
            self.insert(list, &moving);
        }
        let mut plan = self.plan_of(&lists);
        let ids = || moving.iter().map(|&node| self.id(node).to_owned()).collect();
        plan.lists.extend(target.filter(|&target| target >= lists.len()).map(|_| ids()));
        plan
    }

    /// The plan with a relief before the task `id`. The rest of its piece becomes a duty of its own.
    pub fn relieved_before(&self, plan: &Plan, id: &str) -> Plan {
        let (mut lists, _) = self.resolve(plan);
        if let Some((cut, &node)) = self.run_cut().zip(self.nodes().get(id)) {
            cut.move_piece(&mut lists, node, Some(usize::MAX), true);
        }
        Plan::new(&self.plan_of(&lists).lists, &[])
    }

    /// The fewest broken rules, and then the least cost, are best.
    pub(crate) fn merit(&self, vehicle: usize, path: &Path) -> (usize, Cost) {
        let (cost, faults) = self.walk(&Assigned { vehicle, path: path.clone() }, &mut CheckedPlan::default());
        (faults.len(), cost)
    }

    pub(crate) fn drop_needless_reloads(&self, list: &mut Assigned) {
        list.path = self.without_idle_reloads(std::mem::take(&mut list.path));
        for at in (0..list.path.len()).rev() {
            let shorter = (!self.is_item(list.path[at])).then(|| [&list.path[..at], &list.path[at + 1..]].concat());
            if let Some(shorter) =
                shorter.filter(|it| self.merit(list.vehicle, it) < self.merit(list.vehicle, &list.path))
            {
                list.path = shorter;
            }
        }
    }

    /// Puts `nodes` into a list, in their order.
    pub(crate) fn insert(&self, list: &mut Assigned, nodes: &[Node]) {
        let mut from = 0;
        for &node in nodes {
            list.path = self.with_item(list, node, from);
            from = list.path.iter().position(|&other| other == node).map_or(0, |at| at + 1);
        }
    }

    /// A trip goes where its start puts it. A stop goes where it does best, at place `from` or later, perhaps with a reload.
    fn with_item(&self, list: &Assigned, node: Node, from: usize) -> Path {
        let path = &list.path;
        let with = |place: usize, added: &[Node]| [&path[..place], added, &path[place..]].concat();
        let routing = match &self.model {
            Model::Routing(routing) => routing,
            Model::Runs(cut) => {
                return with(
                    path.iter().take_while(|&&other| cut.task(other).start <= cut.task(node).start).count(),
                    &[node],
                );
            }
            Model::Duties(duties) => {
                let is_earlier = |other: &&Node| duties.trip(**other).start <= duties.trip(node).start;
                return with(path.iter().take_while(is_earlier).count(), &[node]);
            }
        };
        let depots = routing.fleet.types[list.vehicle].reload_depots().iter().map(|&depot| routing.depot(depot));
        let reloads = depots.flat_map(|depot| [vec![depot, node], vec![node, depot]]);
        let ways: Vec<Path> = [vec![node]].into_iter().chain(reloads).collect();
        let paths = ways.iter().flat_map(|added| (from..=path.len()).map(move |place| with(place, added)));
        paths
            .map(|path| self.without_idle_reloads(path))
            .min_by_key(|it| self.merit(list.vehicle, it))
            .unwrap_or_default()
    }
}

/// A stop, or both ends of its shipment.
pub(crate) fn in_order(routing: &Routing, node: Node) -> Vec<Node> {
    let mut ends: Vec<Node> = [node].into_iter().chain(routing.partner(node)).collect();
    if routing.stops[node].shipment.as_ref().is_some_and(|it| !it.is_pickup) {
        ends.reverse();
    }
    ends
}
