//! Routing as a formulation.
//!
//! An item is a customer, a subproblem is a class of vehicles, and a column is one route. A static column
//! leaves out a customer at its prize. Each class has one network, and the [`resources`] that its rules need.

mod alternatives;
mod calls;
mod insertion;
mod leading;
mod nodes;
mod relaxed;
mod resources;
mod roads;
mod table;
mod trips;
mod vehicle;

use std::sync::Arc;

use alternatives::{OneOf, leaders};
use base::{Cost, Load, Node};
use branch_and_price::{Capacities, Demand, Flow, Formulation, SideRow, StaticColumn, Subproblem};
use insertion::{ByLabels, ByTimes, ByTraffic};
use labeling::Labeler;
pub use leading::{has_narrow_windows, is_led_by_time};
use model::routing::{Routing, TICKS};
pub use nodes::Nodes;
use resources::{InTraffic, QuickestWays, Totals};
pub use table::{bound_by_table, has_table};
pub use trips::Trips;
use vehicle::{Vehicle, vehicles};

use crate::search::{Insertion, Neighbourhood, SearchModel, Searchable};

/// A thousandth of the unit of cost, which is shown to a hundredth.
const NEGLIGIBLE: Cost = Cost(TICKS / 1000);

/// Without `ANY_RULES` the instance must be basic, and the code of all further rules is left out of the program.
pub fn formulate<const ANY_RULES: bool>(routing: &Arc<Routing>) -> (Formulation, Box<dyn SearchModel>) {
    let vehicles = vehicles(routing, &[]);
    if ANY_RULES && let Some(traffic) = InTraffic::of_all(&vehicles) {
        let subproblem = |(vehicle, own): (&Arc<Vehicle>, &InTraffic)| Subproblem {
            graph: Arc::clone(vehicle) as _,
            labeling: Arc::new(Labeler::new(own.clone())),
            most_paths: vehicle.count,
        };
        let search = searchable(&vehicles, |vehicle| ByTraffic::new(vehicle, traffic[vehicle.class].clone()));
        let subproblems = vehicles.iter().zip(&traffic).map(subproblem).collect();
        return (master(&vehicles, subproblems, routing.shortfall_penalty()), search);
    }
    let is_basic = |vehicle: &Arc<Vehicle>| vehicle.has_basic_resources && Totals::of(vehicle).is_none();
    let search = if ANY_RULES && !routing.groups_of_alternatives().is_empty() {
        let leaders: Arc<[Node]> = leaders(routing, &vehicles).into();
        searchable(&vehicles, |it| OneOf {
            rules: ByLabels::new(it),
            routing: Arc::clone(routing),
            leaders: Arc::clone(&leaders),
        })
    } else if ANY_RULES && !vehicles.iter().all(is_basic) {
        searchable(&vehicles, ByLabels::new)
    } else {
        searchable(&vehicles, ByTimes::new)
    };
    (master(&vehicles, subproblems::<ANY_RULES>(&vehicles), routing.shortfall_penalty()), search)
}

fn subproblems<const ANY_RULES: bool>(vehicles: &[Arc<Vehicle>]) -> Vec<Subproblem> {
    let (shared, first) = (QuickestWays::default(), &vehicles[0].calls);
    let is_as_quick = |calls: &calls::Calls| {
        let mut customers = calls.all.iter().zip(&*first.all).take(calls.end).skip(1);
        Arc::ptr_eq(&calls.roads, &first.roads) && customers.all(|(one, other)| one.service == other.service)
    };
    let quickest =
        |vehicle: &Vehicle| if is_as_quick(&vehicle.calls) { Arc::clone(&shared) } else { QuickestWays::default() };
    let subproblem = |vehicle: &Arc<Vehicle>| Subproblem {
        graph: Arc::clone(vehicle) as _,
        labeling: resources::labeling::<ANY_RULES>(vehicle, &quickest(vehicle)),
        most_paths: vehicle.count,
    };
    vehicles.iter().map(subproblem).collect()
}

fn searchable<R: Insertion + 'static>(
    vehicles: &[Arc<Vehicle>],
    rules: impl Fn(&Arc<Vehicle>) -> R,
) -> Box<dyn SearchModel> {
    let rules = vehicles.iter().map(rules).map(Arc::new).collect();
    Box::new(Searchable { rules, neighbourhood: neighbourhood(vehicles) })
}

fn master(vehicles: &[Arc<Vehicle>], subproblems: Vec<Subproblem>, shortfall_penalty: Cost) -> Formulation {
    let routing = &*vehicles[0].routing;
    let (nodes, leaders) = (Nodes::of(routing), leaders(routing, vehicles));
    let items = nodes.all().map(|node| Some(leaders[nodes.customer(node)])).collect();
    let mut formulation = Formulation::new(vec![Demand::Once; routing.customers], items, subproblems);
    // The row of an alternative that is no leader has no node, and is only ever left out.
    let leads = |node: Node| !routing.alternatives(node).is_empty() && leaders[node] == node;
    let optional = (1..=routing.customers).filter(|&node| routing.is_optional(node) && !leads(node));
    let weights = routing.shortfall_weights();
    formulation.static_columns = optional
        .map(|node| {
            StaticColumn::leaving_out(node, routing.stops[node].prize.unwrap_or(shortfall_penalty * weights[node]))
        })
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
    formulation.shortfall_penalty = routing.fleet.serves_most.then_some(shortfall_penalty);
    formulation.capacities =
        (!routing.fleet.has_reloads() && routing.groups_of_alternatives().is_empty()).then(|| Capacities {
            by_subproblem: routing.classes().iter().map(|class| routing.fleet.types[class[0]].capacity()).collect(),
            loads: [Load::ZERO].into_iter().chain(nodes.all().map(|node| routing.stops[node].demand())).collect(),
        });
    formulation
}

fn neighbourhood(vehicles: &[Arc<Vehicle>]) -> Neighbourhood {
    let (routing, roads) = (&vehicles[0].routing, &vehicles[0].calls.roads);
    let priorities = |node: Node| {
        let stop = &routing.stops[node];
        let from_depot = routing.windows().iter().map(|it| roads.distances.get(it.shift.start, node)).min();
        let load = stop.demand() + stop.pickups.0[0] + stop.shipment.as_ref().map_or(Load::ZERO, |it| it.loads.0[0]);
        [
            load.0,
            from_depot.unwrap_or_default(),
            vehicles.iter().map(|vehicle| -vehicle.width(node)).min().unwrap_or_default(),
        ]
    };
    let (priorities, roads) = ((0..=routing.customers).map(priorities).collect(), Arc::clone(roads));
    let separation = move |a: Node, b: Node| roads.distances.get(a, b).min(roads.distances_into.get(a, b));
    Neighbourhood {
        separation: Box::new(separation),
        priorities,
        is_local: true,
        ties: relaxed::ties_for_search(routing),
        is_timed: has_narrow_windows(routing, 0),
    }
}
