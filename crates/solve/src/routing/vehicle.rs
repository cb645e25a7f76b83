//! One class of vehicles as a subproblem.

use std::sync::Arc;

use base::{Cost, Load, Node, TERMINAL, Time};
use branch_and_price::Subproblem;
use labeling::{Graph, Labeler, Labeling, Pair, With};
use model::routing::{Matrix, Routing, TICKS, UNLIMITED, VehicleType, Window, Windows};

use super::insertion::Leniency;
use super::roads::Roads;
use super::segment::Segment;
use crate::resources::{Capacity, Duration, TimeWindows, TimedNode, TravelTimes};

/// Time is the main resource once more than one customer in this many has a window below half the day.
const NARROW_WINDOWS: usize = 10;
/// But load is, if so few stops fill a vehicle, and the day and the mean window are longer than these multiples of the
/// time that they take. So many stops are looked at for that.
const EARLY: (f64, f64, f64) = (30.0, 2.0, 0.15);
const SAMPLE: usize = 100;
/// On so few stops labeling is quick either way, and the lessons show it in the order of time.
const FEW_STOPS: usize = 25;
/// The window of a customer that the vehicle may not serve.
const NEVER: Window = Window { earliest: Time(Matrix::MISSING), latest: Time(-Matrix::MISSING) };

pub struct Vehicle {
    pub own: VehicleType,
    count: Option<usize>,
    pub roads: Arc<Roads>,
    pub nodes: Vec<TimedNode>,
    pub demands: Vec<Load>,
    /// Where time limits nothing these are zero, so that it does not keep labels from dominating each other.
    pub times: TravelTimes,
    windows: TimeWindows,
    pub duration: Option<Duration>,
    is_led_by_time: bool,
    is_symmetric: bool,
    /// The beginning and the end of any route.
    pub ends: [Segment; 2],
    pub leniency: Leniency,
}

/// For the day of a class of vehicles.
pub fn has_narrow_windows(routing: &Routing, class: usize) -> bool {
    let day = routing.windows()[class].nodes[TERMINAL];
    let customers = &routing.stops[1..=routing.customers];
    let narrow =
        customers.iter().filter(|stop| (stop.closes - stop.opens) * 2 < (day.latest - day.earliest).max(Time::ZERO));
    NARROW_WINDOWS * narrow.count() > customers.len()
}

/// Whether time limits a class's routes more than load does.
pub fn is_led_by_time(routing: &Routing, class: usize) -> bool {
    let (own, day) = (&routing.fleet.types[routing.classes()[class][0]], routing.windows()[class].nodes[TERMINAL]);
    let load: Load = routing.stops[1..=routing.customers].iter().map(|stop| stop.demand).sum();
    load <= own.capacity || (has_narrow_windows(routing, class) && !is_full_early(routing, own, day))
}

/// Whether a vehicle is full long before its day is over, if it always drives to the nearest stop.
fn is_full_early(routing: &Routing, vehicle: &VehicleType, day: Window) -> bool {
    let customers = 1..routing.customers + 1;
    let sample = customers.clone().step_by(routing.customers.div_ceil(SAMPLE).max(1));
    let busy = |node: Node| {
        let nearest =
            customers.clone().filter(|&other| other != node).map(|other| routing.times.get(node, other)).min();
        (routing.stops[node].service.0 + nearest.unwrap_or_default()) as f64
    };
    let width = |node: Node| {
        (routing.stops[node].closes.min(day.latest) - routing.stops[node].opens.max(day.earliest)).0 as f64
    };
    let mean = |of: &dyn Fn(Node) -> f64| sample.clone().map(of).sum::<f64>() / sample.len() as f64;
    let stops = vehicle.capacity.0 as f64 / mean(&|node| routing.stops[node].demand.0 as f64);
    let (until_full, day) = (stops * mean(&busy), (day.latest - day.earliest).0 as f64);
    routing.customers > FEW_STOPS
        && stops < EARLY.0
        && EARLY.1 * until_full < day
        && EARLY.2 * until_full < mean(&width)
}

impl Vehicle {
    pub fn new(routing: &Routing, roads: &Arc<Roads>, class: usize) -> Self {
        let (members, Windows { shift, nodes: tightened }) = (&routing.classes()[class], &*routing.windows()[class]);
        let (own, customers) = (routing.fleet.types[members[0]].clone(), &routing.stops[1..=routing.customers]);
        let demands: Vec<Load> = [Load::ZERO].into_iter().chain(customers.iter().map(|stop| stop.demand)).collect();
        let day =
            Window { latest: tightened[TERMINAL].latest.max(tightened[TERMINAL].earliest), ..tightened[TERMINAL] };
        let is_led_by_time = is_led_by_time(routing, class);
        let closings = customers.iter().map(|stop| stop.closes).chain([shift.begins.latest, shift.finishes.latest]);
        let is_timed = is_led_by_time
            || has_narrow_windows(routing, class)
            || shift.limit.is_some()
            || closings.min() < Some(Time(UNLIMITED));

        let node = |node: Node| {
            let places = if node == TERMINAL { [shift.start, shift.end.unwrap_or(roads.anywhere)] } else { [node; 2] };
            let (window, service) = match node {
                1.. if !routing.stops[node].admits(members[0]) => (NEVER, Time::ZERO),
                _ if !is_timed => Default::default(),
                _ => (if node == TERMINAL { day } else { tightened[node] }, routing.stops[places[0]].service),
            };
            TimedNode { places: places.map(|place| place as u32), window, service }
        };
        let nodes: Vec<TimedNode> = (0..=customers.len()).map(node).collect();
        let (times, ends) = match is_timed {
            true => (
                TravelTimes::new(Arc::clone(&roads.times)),
                Window { earliest: shift.finishes.earliest, latest: shift.begins.latest },
            ),
            false => (TravelTimes::none(), Window::default()),
        };
        let windows = TimeWindows::new(&nodes, ends, times.clone(), routing.notation.time_ticks());
        Self {
            duration: Duration::new(&windows, own.max_duration, own.max_work),
            count: routing.fleet.count(members.iter().copied()),
            ends: [
                Segment::visit(Window { latest: ends.latest.min(day.latest), ..day }, nodes[TERMINAL].service),
                Segment::visit(Window { earliest: ends.earliest.max(day.earliest), ..day }, Time::ZERO),
            ],
            is_symmetric: !is_timed && shift.end == Some(shift.start) && roads.is_symmetric(),
            leniency: Leniency::of(routing, roads, is_timed),
            roads: Arc::clone(roads),
            own,
            nodes,
            demands,
            times,
            windows,
            is_led_by_time,
        }
    }

    pub fn subproblem(self: &Arc<Self>) -> Subproblem {
        let (weights, limit) = (self.demands.iter().map(|demand| demand.0).collect(), self.own.capacity.0);
        let load = Capacity { weights, limit, shown_as: (limit < UNLIMITED).then_some(("Load", TICKS)) };
        let ordered = Pair { first: self.windows.clone(), second: load, first_is_main: self.is_led_by_time };
        let labeling: Arc<dyn Labeling> = match self.duration.clone() {
            Some(extra) => Arc::new(Labeler::new(With { ordered, extra })),
            None => Arc::new(Labeler::new(ordered)),
        };
        Subproblem { graph: Arc::clone(self) as Arc<dyn Graph>, labeling, most_paths: self.count }
    }

    #[inline]
    pub fn places(&self, tail: Node, head: Node) -> (usize, usize) {
        (self.nodes[tail].places[0] as usize, self.nodes[head].places[1] as usize)
    }

    #[inline]
    pub fn distance(&self, tail: Node, head: Node) -> i64 {
        let (from, to) = self.places(tail, head);
        self.roads.distances.get(from, to)
    }

    /// From the start of service at one node to the arrival at the next.
    fn step(&self, tail: Node, head: Node) -> Time {
        let (from, to) = self.places(tail, head);
        self.nodes[tail].service + self.times.get(from, to)
    }
}

impl Graph for Vehicle {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let (from, to, distance) = (self.nodes[tail].window, self.nodes[head].window, self.distance(tail, head));
        let usable = distance < Matrix::MISSING
            && self.count != Some(0)
            && from.earliest + self.step(tail, head) <= to.latest
            && self.demands[tail] + self.demands[head] <= self.own.capacity;
        let fixed_cost = if tail == TERMINAL { self.own.fixed_cost } else { Cost::ZERO };
        (usable && !self.roads.is_out_of_turn(tail, head)).then(|| self.own.leg_cost(distance) + fixed_cost)
    }

    fn is_symmetric(&self) -> bool {
        self.is_symmetric
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let busy = self.step(tail, head);
        let waiting = self.nodes[head].window.earliest - self.nodes[tail].window.latest - busy;
        [busy.0, self.demands[head].0, waiting.0.max(0)].map(|ticks| ticks as f64)
    }
}
