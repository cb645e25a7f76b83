//! Stops of which exactly one is served. They are nodes of one item, which is that of one among them, their leader.

use std::ops::Range;
use std::sync::Arc;

use base::{Cost, Node, TERMINAL};
use labeling::Graph;
use model::routing::Routing;

use super::vehicle::Vehicle;
use crate::search::{BestInsertion, Evaluation, Insertion, Route};

/// By customer, after the terminal, its item. The search opens routes for leaders, so the one with the cheapest route leads.
pub fn leaders(routing: &Routing, vehicles: &[Arc<Vehicle>]) -> Vec<Node> {
    let mut leaders: Vec<Node> = (0..=routing.customers).collect();
    let alone =
        |vehicle: &Vehicle, stop: Node| Some(vehicle.arc_cost(TERMINAL, stop)? + vehicle.arc_cost(stop, TERMINAL)?);
    let cheapest = |stop: &Node| vehicles.iter().filter_map(|it| alone(it, *stop)).min().unwrap_or(Cost(i64::MAX));
    for group in routing.groups_of_alternatives() {
        let leader = group.iter().copied().min_by_key(cheapest).unwrap_or_default();
        group.iter().for_each(|&stop| leaders[stop] = leader);
    }
    leaders
}

/// The rules of a class of vehicles, with each alternative tried in turn.
pub struct OneOf<R> {
    pub rules: R,
    pub routing: Arc<Routing>,
    pub leaders: Arc<[Node]>,
}

impl<R: Insertion> Insertion for OneOf<R> {
    type Cache = R::Cache;
    /// With the stop, unless that is the item itself.
    type Placement = (Option<Node>, R::Placement);

    fn work_per_node(&self) -> usize {
        self.rules.work_per_node()
    }

    fn evaluate(&self, items: &[Node], cache: &mut R::Cache) -> Option<Evaluation> {
        self.rules.evaluate(items, cache)
    }

    fn inherit(cache: &mut R::Cache, old: &R::Cache) {
        R::inherit(cache, old);
    }

    fn cheapest_insertion(
        &self,
        route: &Route<R::Cache>,
        item: Node,
        best: &mut BestInsertion,
    ) -> Option<Self::Placement> {
        let others = self.routing.alternatives(item).iter().copied().filter(|&stop| stop != item);
        let stops = [item].into_iter().chain(others);
        stops.fold(None, |found, stop| {
            self.rules.cheapest_insertion(route, stop, best).map(|it| (Some(stop), it)).or(found)
        })
    }

    fn insert(&self, nodes: &mut Vec<Node>, item: Node, (stop, placement): Self::Placement) {
        self.rules.insert(nodes, stop.unwrap_or(item), placement);
    }

    fn fixed_cost(&self) -> Cost {
        self.rules.fixed_cost()
    }

    fn may_reload(&self) -> bool {
        self.rules.may_reload()
    }

    fn item_of(&self, node: Node) -> Node {
        self.leaders[self.rules.item_of(node)]
    }

    fn pair_of(&self, item: Node) -> Option<[Node; 2]> {
        self.rules.pair_of(item)
    }

    fn remove(&self, nodes: &mut Vec<Node>, string: Range<usize>, removed: &mut Vec<Node>) {
        self.rules.remove(nodes, string, removed);
    }

    fn repair(&self, nodes: &mut Vec<Node>, removed: &mut Vec<Node>, from: usize) {
        self.rules.repair(nodes, removed, from);
        removed[from..].iter_mut().for_each(|node| *node = self.item_of(*node));
    }

    fn shortcut(&self, route: &Route<R::Cache>) -> Option<(usize, Node)> {
        self.rules.shortcut(route)
    }
}
