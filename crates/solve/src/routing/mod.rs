//! Routing as a formulation.
//!
//! An item is a customer, a subproblem is a class of vehicles, and a column is one route. A static column
//! leaves out a customer at its prize. The resources are time and load, and a duration where that is limited.
//! An instance with further rules has the subproblems of [`rich`].

mod insertion;
mod nodes;
mod rich;
mod roads;
mod segment;
mod vehicle;

use std::sync::Arc;

use base::{Cost, Load, Node};
use branch_and_price::{Capacities, Demand, Flow, Formulation, SideRow, StaticColumn, Subproblem};
use model::routing::{Routing, TICKS};
pub use nodes::Nodes;
pub use rich::Trips;
use roads::Roads;
use vehicle::Vehicle;
pub use vehicle::{has_narrow_windows, is_led_by_time};

use crate::search::{Neighbourhood, SearchModel, Searchable};

/// A thousandth of the unit of cost, which is shown to a hundredth.
const NEGLIGIBLE: Cost = Cost(TICKS / 1000);

pub fn formulate_rich(routing: &Arc<Routing>, shortfall_penalty: Cost) -> (Formulation, Box<dyn SearchModel>) {
    let roads = Arc::new(Roads::new(routing));
    let rules = rich::vehicles(routing, &roads, &[]);
    let subproblems = rules.iter().map(rich::Vehicle::subproblem).collect();
    let neighbourhood = neighbourhood(routing, &roads, &|class: usize, node: Node| rules[class].width(node));
    (master(routing, subproblems, shortfall_penalty), Box::new(Searchable { rules, neighbourhood }))
}

pub fn formulate_plain(routing: &Arc<Routing>, shortfall_penalty: Cost) -> (Formulation, Box<dyn SearchModel>) {
    let (roads, classes) = (Arc::new(Roads::new(routing)), 0..routing.classes().len());
    let rules: Vec<Arc<Vehicle>> = classes.map(|class| Arc::new(Vehicle::new(routing, &roads, class))).collect();
    let subproblems = rules.iter().map(Vehicle::subproblem).collect();
    let width = |class: usize, node: Node| {
        let window = rules[class].nodes[node].window;
        (window.latest - window.earliest).0
    };
    let neighbourhood = neighbourhood(routing, &roads, &width);
    (master(routing, subproblems, shortfall_penalty), Box::new(Searchable { rules, neighbourhood }))
}

fn master(routing: &Routing, subproblems: Vec<Subproblem>, shortfall_penalty: Cost) -> Formulation {
    let nodes = Nodes::of(routing);
    let items = nodes.all().map(|node| Some(nodes.customer(node))).collect();
    let mut formulation = Formulation::new(vec![Demand::Once; routing.customers], items, subproblems);
    let optional = (1..=routing.customers).filter(|&node| routing.is_optional(node));
    formulation.static_columns = optional
        .map(|node| StaticColumn::leaving_out(node, routing.stops[node].prize.unwrap_or(shortfall_penalty)))
        .collect();
    // It limits nothing, and is there for the tree to settle first how many stops can be served.
    let is_required = |&node: &Node| routing.stops[nodes.customer(node)].prize.is_none();
    let terms = nodes.all().filter(is_required).map(|head| (Flow { subproblem: None, tail: None, head }, 1)).collect();
    let served =
        SideRow { limits: (f64::NEG_INFINITY, (1..=routing.customers).filter(is_required).count() as f64), terms };
    formulation.side_rows.extend(routing.fleet.serves_most.then_some(served));
    formulation.most_paths = routing.fleet.most;
    formulation.least_paths = routing.least_vehicles().unwrap_or_default();
    formulation.negligible = NEGLIGIBLE;
    formulation.capacities = (!routing.fleet.has_reloads()).then(|| Capacities {
        by_subproblem: routing.classes().iter().map(|class| routing.fleet.types[class[0]].capacity).collect(),
        loads: [Load::ZERO].into_iter().chain(nodes.all().map(|node| routing.stops[node].demand)).collect(),
    });
    formulation
}

/// `width` is that of a customer's window for a class of vehicles.
fn neighbourhood(routing: &Routing, roads: &Arc<Roads>, width: &dyn Fn(usize, Node) -> i64) -> Neighbourhood {
    let priorities = |node: Node| {
        let (stop, classes) = (&routing.stops[node], 0..routing.classes().len());
        let from_depot = routing.windows().iter().map(|it| roads.distances.get(it.shift.start, node)).min();
        let load = stop.demand + stop.pickups.0[0] + stop.shipment.as_ref().map_or(Load::ZERO, |it| it.loads.0[0]);
        [load.0, from_depot.unwrap_or_default(), classes.map(|class| -width(class, node)).min().unwrap_or_default()]
    };
    let (priorities, roads) = ((0..=routing.customers).map(priorities).collect(), Arc::clone(roads));
    let separation = move |a: Node, b: Node| roads.distances.get(a, b).min(roads.distances_into.get(a, b));
    Neighbourhood {
        separation: Box::new(separation),
        priorities,
        is_local: true,
        is_timed: has_narrow_windows(routing, 0),
    }
}
