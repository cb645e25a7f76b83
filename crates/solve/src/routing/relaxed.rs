//! The rules that labels know only in part. Each is relaxed so that no route is lost or overpriced, and bounds hold.
//!
//! | rule | in pricing |
//! |---|---|
//! | Traffic beside further rules | Each leg takes the least time that the windows at its ends allow. |
//! | Lateness | Windows end at the hard limit, and it is free. |
//! | A setup at a shared place | There is none. |
//! | A guarantee beside overtime | The premium is left out. |
//! | Even days, compact routes | They are free. |
//! | Ties, rides, the load in a break, a tip's hours, what is done | Only what one arc decides. |

use base::{Cost, Node, Time};
use model::routing::{Loads, Routing, VehicleType, Wage};

use crate::search;

/// Whether a type of vehicle meets any of them.
pub fn leaves_rules_to_checker(routing: &Routing, vehicle: usize) -> bool {
    routing.has_traffic(routing.fleet.types[vehicle].pace) || leaves_other_rules_to_checker(routing, vehicle)
}

/// The same without traffic.
pub fn leaves_other_rules_to_checker(routing: &Routing, vehicle: usize) -> bool {
    let (own, conditions) = (&routing.fleet.types[vehicle], &routing.conditions);
    let is_relaxed = |node: Node| {
        let stop = &routing.stops[node];
        stop.lateness.is_some()
            || !(stop.ties.together.is_empty() && stop.ties.apart.is_empty())
            || stop.progress.is_some()
            || stop.shipment.as_ref().is_some_and(|it| it.longest_ride.is_some())
            || routing.sure_service(vehicle, node).1
    };
    conditions.spread_cost > 0.0
        || conditions.under_way.is_some()
        || own.ends_empty()
        || own.wage.long_day_rate > 0.0
        || (own.wage.guaranteed > Time::ZERO && own.wage.overtime.is_some())
        || own.breaks.in_windows().iter().any(|pause| pause.most_load != Loads::UNLIMITED)
        || (1..=routing.customers).any(is_relaxed)
}

/// A guarantee is a fixed cost, with overtime from its end on.
pub fn as_labels_pay(vehicle: &VehicleType) -> VehicleType {
    let (mut own, wage) = (vehicle.clone(), Wage { long_day_rate: 0.0, ..vehicle.wage });
    own.wage = wage;
    if wage.guaranteed > Time::ZERO {
        own.fixed_cost += wage.of_duration(Time::ZERO);
        own.wage = Wage { rate: 0.0, guaranteed: Time::ZERO, overtime: Some((wage.guaranteed, wage.rate)), ..wage };
    }
    own
}

/// The costs of a class's legs, where they do not follow from its [roads](super::roads) alone.
pub struct Charges {
    /// By place: for not being the preferred vehicle, and the pay for service.
    on_arrival: Vec<Cost>,
}

impl Charges {
    pub fn of(routing: &Routing, vehicle: usize) -> Option<Self> {
        let own = &routing.fleet.types[vehicle];
        let at = |place: usize| match routing.is_customer(place) {
            true => {
                routing.stops[place].cost_with(vehicle) + own.wage.of_service(routing.sure_service(vehicle, place).0)
            }
            false => Cost::ZERO,
        };
        let on_arrival: Vec<Cost> = (0..routing.stops.len()).map(at).collect();
        let are_needed = on_arrival.iter().any(|&cost| cost > Cost::ZERO)
            || routing.tolls_of(own.pace).is_some()
            || routing.conditions.under_way.is_some()
            || own.ends_empty()
            || (routing.has_traffic(own.pace) && own.wage.driving_rate > 0.0);
        are_needed.then_some(Self { on_arrival })
    }

    /// Past the instance's places lies the end of a route that has none, or that must call at a tip first.
    #[inline(never)]
    pub fn of_leg(&self, routing: &Routing, own: &VehicleType, from: usize, to: usize) -> Cost {
        if let Some(&on_arrival) = self.on_arrival.get(to) {
            let leg = routing.leg_at(own.pace, from, to);
            return own.leg_cost(leg.distance)
                + own.wage.of_leg(Time(leg.time))
                + routing.toll(own.pace, from, to)
                + on_arrival;
        }
        let onward = |tip: usize| own.end.map_or(Cost::ZERO, |end| self.of_leg(routing, own, tip, routing.depot(end)));
        routing.last_tip(own, from).map_or(Cost::ZERO, |tip| self.of_leg(routing, own, from, tip) + onward(tip))
    }
}

/// A shipment's other end joins its group. Stops that are done come in their order, and then those whose goods are aboard.
pub fn ties_for_search(routing: &Routing) -> search::Ties {
    let with_partners =
        |group: &Vec<Node>| group.iter().flat_map(|&node| [node].into_iter().chain(routing.partner(node))).collect();
    let is_first = |&node: &Node| routing.done_at(node).is_some() && routing.links(node).previous == 0;
    let route_from = |first: Node| {
        std::iter::successors(Some(first), |&node| Some(routing.links(node).next_done).filter(|&next| next > 0))
    };
    let aboard = (1..=routing.customers).filter(|&node| routing.links(node).anchor > 0);
    let bound: Vec<Node> = (1..=routing.customers).filter(is_first).flat_map(route_from).chain(aboard).collect();
    search::Ties::new(routing.customers, routing.groups_of_companions().iter().map(with_partners), &bound)
}
