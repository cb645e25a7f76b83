//! A bound that looks at each pair of stops once, and stores none.
//!
//! Let `r` be each stop's distance from the nearest depot, and split each leg's distance `d` into `θ·|Δr|` and the rest. The first parts add up
//! to at least what the vehicles must drive outward and back, since each circle around the depots is crossed by enough of them for the load beyond
//! it. Of the rests, each stop bears half of its two smallest. The best of a few shares `θ` gives the bound.

use std::cmp::Reverse;

use base::{Cost, Node, WorkBudget};
use branch_and_price::Incumbent;
use model::routing::{MOST_LOADS, Rounding, Routing, TICKS, VehicleType};

const SHARES: [f64; 4] = [0.0, 0.7, 0.9, 0.98];
/// The work of estimating one leg.
const WORK_A_LEG: usize = 8;

/// The instance's travel must be estimated, which makes it symmetric.
pub async fn raise_bound(routing: &Routing, incumbent: &Incumbent, budget: &WorkBudget) {
    let fleet: Vec<&VehicleType> = routing.fleet.types.iter().filter(|it| it.count != Some(0)).collect();
    let least = |of: &dyn Fn(&VehicleType) -> f64| fleet.iter().map(|&it| of(it)).reduce(f64::min).unwrap_or_default();
    let required: Vec<Node> = (1..=routing.customers).filter(|&stop| routing.stops[stop].prize.is_none()).collect();
    let service: i64 = required.iter().map(|&stop| routing.stops[stop].least_service().0).sum();
    let by_count = routing.least_vehicles().unwrap_or_default() as f64 * least(&|it| it.fixed_cost.0 as f64);
    let beside_distance = by_count.max(service as f64 * least_fixed_cost_of_a_tick(routing))
        + service as f64 * least(&|it| it.wage.rate + it.wage.service_rate);
    // This bounds the plans that serve all. Any other costs at least the penalty for one stop.
    let ceiling = if routing.fleet.serves_most { routing.shortfall_penalty() } else { Cost(i64::MAX) };
    // The checker rounds the cost of each leg and of each service.
    let raise = |distance: f64| {
        let cost = (beside_distance + distance * least(&|it| it.distance_cost)) * (1.0 - 1e-9);
        incumbent.raise_bound(Cost(cost as i64 - 4 * routing.customers as i64).min(ceiling));
    };
    raise(0.0);
    if fleet.iter().any(|it| it.pace.profile > 0) {
        return;
    }

    let has_open_routes = fleet.iter().any(|it| it.end.is_none());
    let depots = (0..=routing.further_depots()).map(|depot| routing.depot(depot));
    let radius = |stop: Node| depots.clone().map(|depot| routing.leg(depot, stop).distance).min().unwrap_or_default();
    let radii: Vec<i64> = (0..=routing.customers).map(radius).collect();
    let outward = outward_distance(routing, &fleet, &required, &radii);
    let radial = if has_open_routes { outward } else { 2.0 * outward };
    // Rounding can make a leg between two stops shorter than its `|Δr|`, by less than two of its units.
    let unit = if routing.travel.metric().is_some_and(|it| it.rounding == Rounding::Exact) { 1 } else { TICKS };
    raise(radial - (2 * unit * routing.customers as i64) as f64);

    // By stop and share, its two smallest rests. A route may go to a depot on both sides, or on one side to nowhere.
    let at_depot = |stop: Node| {
        SHARES
            .map(|share| (1.0 - share) * radii[stop] as f64)
            .map(|rest| [if has_open_routes { 0.0 } else { rest }, rest])
    };
    let mut smallest: Vec<[[f64; 2]; 4]> = (0..=routing.customers).map(at_depot).collect();
    for one in 1..=routing.customers {
        for other in 1..one {
            let (distance, climb) = (routing.leg(one, other).distance as f64, radii[one].abs_diff(radii[other]) as f64);
            for (at, share) in SHARES.into_iter().enumerate() {
                let rest = distance - share * climb;
                for stop in [one, other] {
                    let [first, second] = &mut smallest[stop][at];
                    if rest < *second {
                        (*first, *second) = (first.min(rest), first.max(rest));
                    }
                }
            }
        }
        budget.spend(2 * WORK_A_LEG * one).await;
    }
    for (at, share) in SHARES.into_iter().enumerate() {
        // An optional stop counts only where rounding has made its rests negative.
        let borne = |stop: Node| {
            let half = (smallest[stop][at][0] + smallest[stop][at][1]) / 2.0;
            if routing.stops[stop].prize.is_some() { half.min(0.0) } else { half }
        };
        raise(share * radial + (1..=routing.customers).map(borne).sum::<f64>());
    }
}

/// Over all vehicles, of the fixed cost when it is spread over the longest route that the vehicle can have.
fn least_fixed_cost_of_a_tick(routing: &Routing) -> f64 {
    let of_a_tick = |(vehicle, own): (usize, &VehicleType)| {
        let shift = routing.shift(vehicle);
        let hours = shift.finishes.latest - shift.begins.earliest;
        own.fixed_cost.0 as f64 / shift.limit.map_or(hours, |limit| limit.min(hours)).0.max(1) as f64
    };
    routing.fleet.types.iter().enumerate().map(of_a_tick).reduce(f64::min).unwrap_or_default()
}

/// The least that all vehicles together drive away from the depots.
fn outward_distance(routing: &Routing, fleet: &[&VehicleType], required: &[Node], radii: &[i64]) -> f64 {
    let capacities: [i128; MOST_LOADS] = std::array::from_fn(|kind| {
        fleet.iter().map(|it| it.capacities.0[kind].0).max().unwrap_or_default().max(1).into()
    });
    let mut stops = required.to_vec();
    stops.sort_by_key(|&stop| Reverse(radii[stop]));
    let (mut beyond, mut distance) = ([[0_i128; MOST_LOADS]; 2], 0.0);
    for (at, &stop) in stops.iter().enumerate() {
        let mut trips = 1;
        for (beyond, loads) in beyond.iter_mut().zip([routing.stops[stop].demands, routing.stops[stop].pickups]) {
            for kind in 0..MOST_LOADS {
                beyond[kind] += i128::from(loads.0[kind].0);
                trips = trips.max((beyond[kind] + capacities[kind] - 1) / capacities[kind]);
            }
        }
        distance += trips as f64 * (radii[stop] - stops.get(at + 1).map_or(0, |&next| radii[next])) as f64;
    }
    distance
}
