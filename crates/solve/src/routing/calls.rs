//! What happens at each stop and depot, as tables for both directions.
//!
//! Forward, time runs from the beginning of the day, and backward from its end.

use std::num::NonZeroU32;
use std::sync::Arc;

use base::{Node, TERMINAL, Time};
use labeling::Direction;
use model::routing::{
    Breaks, Collections, Leg, Loads, MOST_LOADS, Matrix, Routing, Stop, UNLIMITED, VehicleType, Window,
};

use super::leading::{has_narrow_windows, is_led_by_time};
use super::nodes::Nodes;
use super::relaxed::leaves_rules_to_checker;
use super::roads::Roads;

/// The kinds of load that labels carry. Any others are left to the checker.
pub const LOADS: usize = 2;
/// A time that no window admits. A few of them can be added.
pub const NEVER: i64 = Matrix::MISSING;

pub type Amounts = [i64; LOADS];

/// When something can start, in one direction.
#[derive(Clone, Debug, Default)]
pub struct Opening {
    pub earliest: i64,
    pub latest: i64,
    /// Between its windows, in order.
    gaps: Vec<(i64, i64)>,
}

impl Opening {
    /// By direction, for the part of a stop's windows that lies within `hull`.
    pub fn of(stop: Option<&Stop>, hull: Window, day: Window) -> [Self; 2] {
        let gaps = stop.map_or(&[][..], |stop| &stop.gaps).iter();
        let (forward, backward) = (|time: Time| (time - day.earliest).0, |time: Time| (day.latest - time).0);
        let (earliest, latest) = (hull.earliest.max(day.earliest), hull.latest.min(day.latest));
        [
            Self {
                earliest: forward(earliest),
                latest: forward(latest),
                gaps: gaps.clone().map(|gap| (forward(gap.0), forward(gap.1))).collect(),
            },
            Self {
                earliest: backward(latest),
                latest: backward(earliest),
                gaps: gaps.rev().map(|gap| (backward(gap.1), backward(gap.0))).collect(),
            },
        ]
    }

    /// The first moment from `time` on, which may be past the latest.
    #[inline(always)]
    pub fn next(&self, time: i64) -> i64 {
        let time = time.max(self.earliest);
        self.gaps.iter().find(|gap| gap.0 < time && time < gap.1).map_or(time, |gap| gap.1)
    }

    /// Each with its first and its last moment.
    pub fn windows(&self) -> impl Iterator<Item = (i64, i64)> {
        let openings = [self.earliest].into_iter().chain(self.gaps.iter().map(|gap| gap.1.max(self.earliest)));
        let closings = self.gaps.iter().map(|gap| gap.0.min(self.latest)).chain([self.latest]);
        openings.zip(closings).filter(|(opens, closes)| opens <= closes)
    }

    pub fn has_gaps(&self) -> bool {
        !self.gaps.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Call {
    /// Among the roads.
    pub place: usize,
    /// Whether a trip ends or begins here.
    pub is_depot: bool,
    pub service: i64,
    /// By direction.
    pub openings: [Opening; 2],
    pub release: i64,
    /// By direction, what is aboard from the trip's one end up to here: its demand, and what is collected.
    pub loads: [Amounts; 2],
    /// What the shipment that it loads or unloads weighs.
    pub shipped: Amounts,
    /// That shipment's bit; zero if there is none that labels know.
    pub shipment: u128,
    /// The direction in which the shipment comes aboard here.
    pub loads_shipment: Option<Direction>,
    /// Its part of the main resource, where that is not time.
    pub handled: i64,
    /// By direction, the least of that before its own part, and the most with it.
    pub handled_limits: [(i64, i64); 2],
}

/// An arc, by its places among [`Calls::all`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Way {
    pub tail: u32,
    pub head: u32,
    /// That of any reload on it.
    pub depot: Option<NonZeroU32>,
    /// For the leg from its tail and for any from that depot, the service before it and its travel.
    pub steps: [i64; 2],
}

/// The calls that one class of vehicles can make. Its network and its resources all work from these tables.
#[derive(Clone)]
pub struct Calls {
    pub nodes: Nodes,
    pub roads: Arc<Roads>,
    /// The start, the customers, the end, and the depots for reloads.
    pub all: Arc<[Call]>,
    /// The place of the end among those.
    pub end: usize,
    pub day: Window,
    /// Whether time limits or costs anything.
    pub is_timed: bool,
    pub capacities: Amounts,
    /// Where the main resource is not time, it is the load that is handled, up to this.
    pub most_handled: Option<i64>,
    /// Whether more kinds of load can bind than labels carry.
    pub omits_loads: bool,
    /// Whether there are rules or costs that only the checker knows in full.
    pub is_relaxed: bool,
}

impl Calls {
    pub fn new(routing: &Routing, roads: &Arc<Roads>, class: usize) -> Self {
        let member = routing.classes()[class][0];
        let (own, windows) = (&routing.fleet.types[member], &routing.windows()[class]);
        let (shift, customers) = (windows.shift, &routing.stops[1..=routing.customers]);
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
        let hull = |place: usize| {
            let Window { earliest, latest } = windows.nodes[place];
            match routing.done_at(place) {
                Some(done) => Window { earliest: earliest.max(done), latest: latest.min(done) },
                None => Window { earliest: earliest.max(routing.not_before(place)), latest },
            }
        };
        let customer = |(place, stop): (usize, &Stop)| Call {
            place,
            service: routing.sure_service(member, place).0.0,
            openings: Opening::of(Some(stop), hull(place), day),
            release: (routing.release_of(place) - day.earliest).0.max(0),
            loads: [stop.demands, stop.pickups].map(amounts),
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
        let mut all = vec![depot(Some(shift.start), shift.begins, routing.stops[shift.start].service)];
        all.extend((1..).zip(customers).map(customer));
        let last = depot(shift.end, shift.finishes, Time::ZERO);
        all.push(if own.ends_empty() { Call { place: roads.anywhere, ..last } } else { last });
        all.extend(own.reload_depots().iter().map(reload));
        let capacities = amounts(own.capacities);
        let is_led_by_load =
            own.reload.is_none() && !(has_narrow_windows(routing, class) && is_led_by_time(routing, class));
        let most_handled = if is_led_by_load { lead_by_load(&mut all, routing, capacities[0]) } else { None };
        let closings = customers.iter().map(|stop| stop.closes).chain([shift.begins.latest, shift.finishes.latest]);
        let is_timed = most_handled.is_none()
            || closings.min() < Some(Time(UNLIMITED))
            || shift.limit.is_some()
            || own.breaks != Breaks::None
            || own.wage.depends_on_duration()
            || routing.conditions.under_way.is_some();
        let (nodes, roads, end) = (Nodes::of(routing), Arc::clone(roads), routing.customers + 1);
        Self {
            nodes,
            roads,
            all: all.into(),
            end,
            day,
            is_timed,
            capacities,
            most_handled,
            omits_loads: kinds.len() > LOADS,
            is_relaxed: leaves_rules_to_checker(routing, member),
        }
    }

    /// The call at a node, which is the end if `is_head` and that is the terminal, and any reload before it.
    #[inline(always)]
    pub fn at(&self, node: Node, is_head: bool) -> Option<(&Call, Option<&Call>)> {
        match self.nodes.split(node) {
            (TERMINAL, _) if is_head => Some((&self.all[self.end], None)),
            (customer, 0) => Some((&self.all[customer], None)),
            (customer, reload) => Some((&self.all[customer], Some(self.all.get(self.end + reload)?))),
        }
    }

    /// `None` if the arc has a reload that this class may not make.
    #[inline(always)]
    pub fn way(&self, tail: Node, head: Node) -> Option<Way> {
        let (tail, (head, reload)) = (self.nodes.customer(tail), self.nodes.split(head));
        let head = if head == TERMINAL { self.end } else { head };
        let (from, to) = (&self.all[tail], &self.all[head]);
        let step = |from: &Call, to: &Call| from.service + self.roads.times.get(from.place, to.place);
        let (depot, steps) = match reload {
            0 => (0, [step(from, to), 0]),
            _ => self
                .all
                .get(self.end + reload)
                .map(|depot| (self.end + reload, [step(from, depot), step(depot, to)]))?,
        };
        Some(Way { tail: tail as u32, head: head as u32, depot: NonZeroU32::new(depot as u32), steps })
    }

    /// Gives `take` each leg of a way in the order of a direction, with its tail, its head and its step.
    #[inline(always)]
    pub fn follow(
        &self,
        direction: Direction,
        way: &Way,
        mut take: impl FnMut([&Call; 2], i64) -> Option<()>,
    ) -> Option<()> {
        let (tail, head) = (&self.all[way.tail as usize], &self.all[way.head as usize]);
        let Some(depot) = way.depot.map(|at| &self.all[at.get() as usize]) else {
            return take([tail, head], way.steps[0]);
        };
        let legs = [([tail, depot], way.steps[0]), ([depot, head], way.steps[1])];
        let (first, second) = (legs[direction as usize], legs[direction.opposite() as usize]);
        take(first.0, first.1)?;
        take(second.0, second.1)
    }

    pub fn reloads(&self) -> &[Call] {
        &self.all[self.end + 1..]
    }

    #[inline(always)]
    pub fn leg(&self, from: &Call, to: &Call) -> Leg {
        Leg {
            distance: self.roads.distances.get(from.place, to.place),
            time: self.roads.times.get(from.place, to.place),
        }
    }

    /// The leg of an arc, or with a reload its two, each with whether it ends at a customer.
    #[inline(always)]
    pub fn legs(&self, tail: Node, head: Node) -> impl Iterator<Item = (Leg, bool)> {
        let ends = self.at(tail, false).zip(self.at(head, true));
        let to_depot = ends.and_then(|((from, _), (_, reload))| Some((self.leg(from, reload?), false)));
        let last = ends.map(|((from, _), (to, reload))| (self.leg(reload.unwrap_or(from), to), !to.is_depot));
        to_depot.into_iter().chain(last)
    }
}

/// The kinds of load of which all stops together have more than the vehicle holds.
fn binding_kinds(vehicle: &VehicleType, customers: &[Stop]) -> Vec<usize> {
    let of = |stop: &Stop| stop.demands + stop.pickups + stop.shipment.as_ref().map_or(Loads::ZERO, |it| it.loads);
    let total = |kind: usize| customers.iter().map(|stop| of(stop).0[kind].0).fold(0, i64::saturating_add);
    (0..MOST_LOADS).filter(|&kind| total(kind) > vehicle.capacities.0[kind].0).collect()
}

/// Makes what is delivered and collected the main resource, and returns its limit; `None` if that limits nothing.
/// Where all collections follow all deliveries, it jumps to a full load between the two, and so is the whole rule.
fn lead_by_load(calls: &mut [Call], routing: &Routing, capacity: i64) -> Option<i64> {
    let totals = [0, 1].map(|side| calls.iter().map(|call| call.loads[side][0]).fold(0, i64::saturating_add));
    let most = totals.iter().map(|&total| total.min(capacity)).sum();
    totals.iter().any(|&total| total > capacity).then_some(())?;
    let customers = &routing.stops[1..=routing.customers];
    let has_phases = routing.fleet.collections != Collections::Anywhere
        && customers.iter().all(|stop| !stop.collects() || stop.demands == Loads::ZERO);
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
