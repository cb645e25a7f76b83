//! Routing as a formulation.
//!
//! An item is a customer, a subproblem is a class of vehicles, and a column is one route. A static column
//! leaves out a customer at its prize. The resources are time and load, and a duration where that is limited.

mod insertion;
mod roads;
mod segment;
mod vehicle;

use std::rc::Rc;

use base::{Cost, Node};
use branch_and_price::{Capacities, Flow, Formulation, SideRow, StaticColumn};
use model::routing::{Routing, TICKS};
use roads::Roads;
use vehicle::Vehicle;
pub use vehicle::{has_narrow_windows, is_led_by_time};

use crate::search::{Neighbourhood, SearchModel, Searchable};

/// A thousandth of the unit of cost, which is shown to a hundredth.
const NEGLIGIBLE: Cost = Cost(TICKS / 1000);

pub fn formulate(routing: &Routing, shortfall_penalty: Cost) -> (Formulation, Box<dyn SearchModel>) {
    let roads = Rc::new(Roads::new(routing));
    let vehicles: Vec<Rc<Vehicle>> =
        (0..routing.classes().len()).map(|class| Rc::new(Vehicle::new(routing, &roads, class))).collect();
    let mut formulation =
        Formulation::partitioning(routing.customers, vehicles.iter().map(Vehicle::subproblem).collect());
    let optional = (1..=routing.customers).filter(|&node| routing.is_optional(node));
    formulation.static_columns = optional
        .map(|node| StaticColumn::leaving_out(node, routing.stops[node].prize.unwrap_or(shortfall_penalty)))
        .collect();
    // It limits nothing, and is there for the tree to settle first how many stops can be served.
    let required = (1..=routing.customers).filter(|&node| routing.stops[node].prize.is_none());
    let terms: Vec<_> = required.map(|head| (Flow { subproblem: None, tail: None, head }, 1)).collect();
    let served = SideRow { limits: (f64::NEG_INFINITY, terms.len() as f64), terms };
    formulation.side_rows.extend(routing.fleet.serves_most.then_some(served));
    formulation.most_paths = routing.fleet.most;
    formulation.least_paths = routing.least_vehicles().unwrap_or_default();
    formulation.negligible = NEGLIGIBLE;
    formulation.capacities = Some(Capacities {
        by_subproblem: vehicles.iter().map(|vehicle| vehicle.own.capacity).collect(),
        loads: vehicles[0].demands.clone(),
    });

    let priorities = |node: Node| {
        let windows = vehicles.iter().map(|vehicle| vehicle.nodes[node].window);
        let from_depot = vehicles.iter().map(|vehicle| vehicle.distance(0, node)).min().unwrap_or_default();
        [
            routing.stops[node].demand.0,
            from_depot,
            windows.map(|it| (it.earliest - it.latest).0).min().unwrap_or_default(),
        ]
    };
    let priorities = (0..=routing.customers).map(priorities).collect();
    let separation = move |a: Node, b: Node| roads.distances.get(a, b).min(roads.distances_into.get(a, b));
    let neighbourhood = Neighbourhood {
        separation: Box::new(separation),
        priorities,
        is_local: true,
        is_timed: has_narrow_windows(routing, 0),
    };
    (formulation, Box::new(Searchable { rules: vehicles, neighbourhood }))
}
