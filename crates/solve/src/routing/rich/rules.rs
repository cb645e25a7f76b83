//! The rules of one class of vehicles, as the tables that labels are extended by.

use std::sync::Arc;
use std::sync::OnceLock;

use base::{Node, TERMINAL, Time};
use labeling::Direction;
use model::routing::{Breaks, Collections, Loads, MOST_LOADS, Matrix, Routing, Stop, UNLIMITED, VehicleType, Window};

use super::calls::{Amounts, Call, LOADS, NEVER, Opening};
use super::duration::{Duration, Pause};
use crate::routing::roads::Roads;
use crate::routing::{Nodes, has_narrow_windows, is_led_by_time};

/// With more customers, the quickest ways between them take too long to find.
const FEW_CUSTOMERS: usize = 450;

/// How a state knows of the shipments that are aboard.
#[derive(Clone)]
pub enum Shipments {
    None,
    /// By their number alone. That is enough for the search, which keeps the ends of each in order.
    Counted,
    /// By a bit each, for as many as there are bits.
    Listed {
        /// By bit and direction, the customer at which it is unloaded.
        ends: Vec<[Node; 2]>,
        quickest: Arc<OnceLock<Option<Matrix>>>,
    },
}

#[derive(Clone)]
pub struct Rules {
    pub(super) nodes: Nodes,
    pub(super) roads: Arc<Roads>,
    /// The start, the customers, the end, and the depots for reloads.
    pub(super) calls: Vec<Call>,
    pub(super) end: usize,
    pub(super) capacities: Amounts,
    pub(super) most_stops: Option<u32>,
    pub(super) shipments: Shipments,
    /// The day's length; `None` where time limits nothing.
    pub(super) day: Option<i64>,
    pub(super) pause: Option<Pause>,
    pub(super) duration: Option<Duration>,
    pub(super) last_release: i64,
    /// Where the main resource is not time, it is the load that is handled, up to this.
    pub(super) most_handled: Option<i64>,
    /// Whether some kind of load is left out, and whether a route may pass that has no legal timetable.
    pub omits_loads: bool,
    pub omits_timing: bool,
    omits_shipments: bool,
}

impl Rules {
    /// As the search needs them.
    pub fn new(routing: &Routing, roads: &Arc<Roads>, class: usize) -> Self {
        let (vehicle, windows) = (routing.classes()[class][0], &routing.windows()[class]);
        let (own, shift, customers) =
            (&routing.fleet.types[vehicle], windows.shift, &routing.stops[1..=routing.customers]);
        let day =
            Window { latest: windows.nodes[TERMINAL].latest.max(shift.begins.earliest), ..windows.nodes[TERMINAL] };
        let kinds = binding_kinds(own, customers);
        let amounts =
            |loads: Loads| -> Amounts { std::array::from_fn(|at| kinds.get(at).map_or(0, |&it| loads.0[it].0)) };

        let depot = |place: Option<usize>, hull: Window, service: Time| Call {
            place: place.unwrap_or(roads.anywhere),
            is_depot: true,
            service: service.0,
            openings: Opening::of(place.map(|place| &routing.stops[place]), hull, day),
            ..Call::default()
        };
        let customer = |(place, stop): (usize, &Stop)| Call {
            place,
            service: stop.service.0,
            openings: Opening::of(Some(stop), windows.nodes[place], day),
            release: (stop.release - day.earliest).0.max(0),
            loads: [stop.demands(), stop.pickups].map(amounts),
            shipped: amounts(stop.shipment.as_ref().map_or(Loads::ZERO, |it| it.loads)),
            shipment: stop.shipment.is_some().into(),
            loads_shipment: stop
                .shipment
                .as_ref()
                .map(|it| if it.is_pickup { Direction::Forward } else { Direction::Backward }),
            ..Call::default()
        };
        let reload = |&number: &usize| {
            let stop = &routing.stops[routing.depot(number)];
            depot(
                Some(routing.depot(number)),
                Window { earliest: stop.opens, latest: stop.closes },
                own.reload_time(stop),
            )
        };
        let mut calls = vec![depot(Some(shift.start), shift.begins, routing.stops[shift.start].service)];
        calls.extend((1..).zip(customers).map(customer));
        calls.push(depot(shift.end, shift.finishes, Time::ZERO));
        calls.extend(own.reload_depots().iter().map(reload));

        let (end, capacities) = (routing.customers + 1, amounts(own.capacities()));
        let is_led_by_load =
            own.reload.is_none() && !(has_narrow_windows(routing, class) && is_led_by_time(routing, class));
        let most_handled = if is_led_by_load { lead_by_load(&mut calls, routing, capacities[0]) } else { None };
        let duration = Duration::of(own, day);
        let is_timed = most_handled.is_none()
            || duration.is_some()
            || own.breaks != Breaks::None
            || own.closes.0 < UNLIMITED
            || routing.stops.iter().any(|stop| stop.closes.0 < UNLIMITED);
        let last_release = calls.iter().map(|call| call.release).max().unwrap_or_default();
        let is_entangled = last_release > 0 || own.max_duration.is_some();
        let omits_timing = (is_entangled && calls.iter().any(|call| call.openings[0].has_gaps()))
            || match &own.breaks {
                Breaks::None => false,
                Breaks::InWindows { breaks, .. } => {
                    is_entangled || breaks.len() > 1 || breaks.iter().any(|it| it.windows.len() > 1)
                }
                Breaks::AfterWork { .. } => true,
            };
        Self {
            nodes: Nodes::of(routing),
            roads: Arc::clone(roads),
            shipments: if customers.iter().any(|it| it.shipment.is_some()) {
                Shipments::Counted
            } else {
                Shipments::None
            },
            most_stops: own.max_stops.filter(|&most| most < routing.customers).map(|most| most as u32),
            day: is_timed.then_some((day.latest - day.earliest).0),
            pause: Pause::of(&own.breaks, day),
            omits_loads: kinds.len() > LOADS,
            omits_shipments: false,
            calls,
            end,
            capacities,
            duration,
            last_release,
            most_handled,
            omits_timing,
        }
    }

    /// As labeling needs them. `quickest` is shared by all classes.
    pub fn listing_shipments(&self, routing: &Routing, quickest: &Arc<OnceLock<Option<Matrix>>>) -> Self {
        let (mut this, mut ends) = (self.clone(), Vec::new());
        for pickup in (1..self.end).filter(|&it| self.calls[it].loads_shipment == Some(Direction::Forward)) {
            let pair = [routing.partner(pickup).unwrap_or(pickup), pickup];
            let bit = 1_u128.checked_shl(ends.len() as u32);
            for end in pair {
                this.calls[end].shipment = bit.unwrap_or_default();
            }
            ends.extend(bit.map(|_| pair));
            this.omits_shipments |= bit.is_none();
        }
        if !ends.is_empty() {
            this.shipments = Shipments::Listed { ends, quickest: Arc::clone(quickest) };
        }
        this
    }

    pub fn is_paid(&self) -> bool {
        self.duration.as_ref().is_some_and(Duration::is_paid)
    }

    pub fn is_exact(&self) -> bool {
        !(self.omits_loads || self.omits_timing || self.omits_shipments || self.is_paid())
    }

    /// The call at a node, which is the end if `is_head` and that is the terminal, and any reload before it.
    #[inline(always)]
    pub(super) fn calls_at(&self, node: Node, is_head: bool) -> Option<(&Call, Option<&Call>)> {
        match self.nodes.split(node) {
            (TERMINAL, _) if is_head => Some((&self.calls[self.end], None)),
            (customer, 0) => Some((&self.calls[customer], None)),
            (customer, reload) => Some((&self.calls[customer], Some(self.calls.get(self.end + reload)?))),
        }
    }

    pub(super) fn reloads(&self) -> &[Call] {
        &self.calls[self.end + 1..]
    }

    /// From the start of service at one customer to that at another, by way of any others. By Floyd and Warshall.
    pub(super) fn quickest_ways(&self) -> Option<Matrix> {
        let size = Some(self.end).filter(|&size| size <= FEW_CUSTOMERS)?;
        let step = |from: Node, to: Node| (self.calls[from].service + self.roads.times.get(from, to)).min(NEVER);
        let mut rows: Vec<Vec<i64>> =
            (0..size).map(|from| (0..size).map(|to| if from == to { 0 } else { step(from, to) }).collect()).collect();
        for via in 1..size {
            let onward = rows[via].clone();
            for row in &mut rows {
                let there = row[via];
                row.iter_mut().zip(&onward).for_each(|(time, onward)| *time = (there + onward).min(*time));
            }
        }
        Some(Matrix::from_fn(size, |from, to| rows[from][to]))
    }
}

/// The kinds of load of which all stops together have more than the vehicle holds.
fn binding_kinds(vehicle: &VehicleType, customers: &[Stop]) -> Vec<usize> {
    let of = |stop: &Stop| stop.demands() + stop.pickups + stop.shipment.as_ref().map_or(Loads::ZERO, |it| it.loads);
    let total = |kind: usize| customers.iter().map(|stop| of(stop).0[kind].0).fold(0, i64::saturating_add);
    (0..MOST_LOADS).filter(|&kind| total(kind) > vehicle.capacities().0[kind].0).collect()
}

/// Makes what is delivered and collected the main resource, and returns its limit; `None` if that limits nothing.
/// Where all collections follow all deliveries, it jumps to a full load between the two, and so is the whole rule.
fn lead_by_load(calls: &mut [Call], routing: &Routing, capacity: i64) -> Option<i64> {
    let totals = [0, 1].map(|side| calls.iter().map(|call| call.loads[side][0]).fold(0, i64::saturating_add));
    let most = totals.iter().map(|&total| total.min(capacity)).sum();
    totals.iter().any(|&total| total > capacity).then_some(())?;
    let customers = &routing.stops[1..=routing.customers];
    let has_phases = routing.fleet.collections != Collections::Anywhere
        && customers.iter().all(|stop| !stop.collects() || stop.demands() == Loads::ZERO);
    let [delivered, collected] = totals.map(|total| total.min(capacity));
    for call in calls {
        call.handled = call.loads[0][0] + call.loads[1][0];
        call.handled_limits = match has_phases && !call.is_depot {
            true if routing.stops[call.place].collects() => [(delivered, most), (0, collected)],
            true => [(0, delivered), (collected, most)],
            false => [(0, most); 2],
        };
    }
    Some(most)
}
