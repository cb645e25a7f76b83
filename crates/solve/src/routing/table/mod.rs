//! A bound for long routes, on which exact labeling fails: those with reloads, or with wide windows.
//!
//! Columns are routes on a [grid], which a dense table prices. Most of a gap is a fraction of a vehicle, so it branches on the fleet, and always works
//! on the sizes whose bound is lowest. Each pricing bounds all sizes at once. Once the lowest are solved, it adds capacity cuts,
//! lengthens memories, and refines the grid.

mod allowances;
mod ascent;
mod core;
mod filling;
mod grid;
mod layers;
mod master;
mod memories;
mod parts;
mod pricing;
#[cfg(test)]
mod tests;
mod tracing;

use std::sync::Arc;

use ascent::{Start, TableAscent};
use base::{Load, TERMINAL, Task, WorkBudget, legs};
use branch_and_price::{Capacities, Column, FleetSizes, Formulation, Incumbent};
use master::Master;
use model::routing::Routing;
use pricing::Pricing;

use super::vehicle::{Vehicle, vehicles};

/// With more pairs of customers in all classes, one pricing takes seconds.
const MOST_PAIRS: usize = 1_500_000;
/// The first duals are this share of the plan's cost, since the bound lies well below it.
const FIRST_SHARE: f64 = 0.65;
/// A route that serves nobody keeps the master feasible, at this many times the plan's cost.
const IDLE_ROUTE: f64 = 10.0;

pub fn has_table(routing: &Routing) -> bool {
    routing.classes().len() * routing.customers.pow(2) <= MOST_PAIRS
        && routing.stops.iter().all(|stop| stop.shipment.is_none())
        && routing.groups_of_alternatives().is_empty()
}

/// Raises the incumbent's bound for as long as it can, from the duals that `plan` suggests. It takes up to `memory` bytes.
pub fn bound_by_table<'a>(
    (routing, formulation): (&'a Arc<Routing>, &'a Formulation),
    plan: Vec<Column>,
    memory: usize,
    (incumbent, budget): (&'a Incumbent, &'a WorkBudget),
) -> Task<'a, ()> {
    Box::pin(async move {
        let vehicles = vehicles(routing, &[]);
        let shares = shares(&vehicles, &plan);
        let plan_cost: f64 = shares.iter().sum();
        let served = shares.iter().filter(|&&share| share > 0.0).count();
        if served == 0 {
            return;
        }
        let unit = (plan_cost / served as f64).max(1.0);
        let Some(mut pricing) = Pricing::new(&vehicles, unit, memory, budget).await else { return };
        let prizes: Vec<f64> =
            formulation.penalties().iter().map(|it| it.map_or(f64::INFINITY, |it| it.0 as f64 / unit)).collect();
        let mut master =
            Master::new(&prizes, vehicles.len(), &pricing.allowances, IDLE_ROUTE * routing.customers as f64);
        master.add(plan.iter().filter_map(|column| pricing.adopt(column)));
        let dual =
            |(&share, &prize): (&f64, &f64)| if share > 0.0 { FIRST_SHARE * share / unit } else { 1.0 }.min(prize);
        let start = Start {
            duals: shares.iter().zip(&prizes).map(dual).collect(),
            sizes: FleetSizes::of(formulation),
            loads: loads(routing, formulation),
            fixed_costs: vehicles.iter().map(|vehicle| vehicle.own.fixed_cost.0 as f64 / unit).collect(),
            unit,
            plan_cost,
        };
        TableAscent::new(start, pricing, master, (incumbent, budget)).run().await;
    })
}

/// By customer, its share of a plan's cost: half of its arcs, and of the rest of its route as much as of the route's service.
fn shares(vehicles: &[Arc<Vehicle>], plan: &[Column]) -> Vec<f64> {
    let mut shares = vec![0.0; vehicles[0].calls.end];
    for Column { subproblem, path } in plan {
        let (vehicle, nodes) = (&vehicles[*subproblem], vehicles[*subproblem].calls.nodes);
        let mut rest = vehicle.own.fixed_cost.0 as f64;
        for (tail, head) in legs(path) {
            let cost = vehicle.paid_arc(tail, head).unwrap_or_default().0 as f64;
            if tail == TERMINAL || head == TERMINAL || nodes.customer(head) != head {
                rest += cost;
            } else {
                [nodes.customer(tail), head].into_iter().for_each(|stop| shares[stop] += cost / 2.0);
            }
        }
        let busy = path.iter().map(|&node| 1.0 + vehicle.calls.all[nodes.customer(node)].service as f64);
        let total: f64 = busy.clone().sum();
        path.iter().zip(busy).for_each(|(&node, busy)| shares[nodes.customer(node)] += rest * busy / total);
    }
    shares
}

/// For each kind of load that is delivered or collected, the customers with their amounts, from which capacity cuts on trips follow.
fn loads(routing: &Routing, whole: &Formulation) -> Vec<Formulation> {
    let sides = (0..routing.notation.kinds_of_load()).flat_map(|kind| [(kind, false), (kind, true)]);
    let formulation = |(kind, is_collected): (usize, bool)| {
        let stops = routing.stops[1..=routing.customers].iter();
        let amounts = stops.map(|stop| if is_collected { stop.pickups } else { stop.demands }.0[kind]);
        let loads: Vec<Load> = [Load::ZERO].into_iter().chain(amounts).collect();
        (loads.iter().any(|&load| load > Load::ZERO) || (kind, is_collected) == (0, false)).then(|| {
            let by_subproblem =
                routing.classes().iter().map(|class| routing.fleet.types[class[0]].capacities.0[kind]).collect();
            let mut formulation = Formulation::partitioning(routing.customers, Vec::new());
            formulation.capacities = Some(Capacities { by_subproblem, loads });
            formulation.static_columns.clone_from(&whole.static_columns);
            formulation
        })
    };
    sides.filter_map(formulation).collect()
}
