//! A routing instance, and what follows from it before any solving.

use std::sync::Arc;

use super::matrix::{Matrix, Metric};
use super::reach::Reach;
use crate::notation::Notation;
use crate::pricing::{Node, TERMINAL};
use crate::quantity::{Cost, Load, Time};

/// Ticks in one unit of distance, time or load.
pub const TICKS: i64 = 1_000_000;
/// The end of a window that never closes, and the capacity of a vehicle that is never full.
pub const UNLIMITED: i64 = 1 << 58;

pub fn ticks(units: f64) -> i64 {
    (units * TICKS as f64).round() as i64
}

pub fn units(ticks: i64) -> f64 {
    ticks as f64 / TICKS as f64
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stop {
    pub id: String,
    /// Empty unless the file has a name beside the id.
    pub name: String,
    pub x: f64,
    pub y: f64,
    pub demand: Load,
    pub opens: Time,
    /// The latest start of service.
    pub closes: Time,
    pub service: Time,
}

impl Stop {
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }

    pub fn straight_line(&self, other: &Self) -> f64 {
        let (across, up) = (self.x - other.x, self.y - other.y);
        (across * across + up * up).sqrt()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fleet {
    pub vehicles: Option<usize>,
    pub capacity: Load,
    /// What each vehicle that is used adds to the cost.
    pub charge: Cost,
    /// The most time from the depot and back, for a vehicle that leaves as late as is useful.
    pub max_duration: Option<Time>,
    /// The same without the waiting: travel and service alone.
    pub max_work: Option<Time>,
}

impl Fleet {
    pub(super) fn tightest_limit(&self) -> Option<Time> {
        self.max_duration.into_iter().chain(self.max_work).min()
    }
}

#[derive(Debug)]
pub struct Routing {
    /// The depot, then the customers.
    pub stops: Vec<Stop>,
    pub fleet: Fleet,
    pub notation: Notation,
    pub metric: Option<Metric>,
    pub distances: Arc<Matrix>,
    /// The distances by destination, for reading a column as a row.
    pub(super) distances_into: Arc<Matrix>,
    pub times: Arc<Matrix>,
    /// The times as the engine sees them. Where time limits nothing they are zero, so that it does
    /// not keep labels from dominating each other.
    binding_times: Arc<Matrix>,
    pub(super) reach: Vec<Reach>,
    /// For each stop, the first one at the same spot.
    pub(super) spots: Vec<Node>,
    /// Whether time limits routes more than load does, and so leads the labeling.
    pub(super) led_by_time: bool,
}

impl Routing {
    /// `times` defaults to the distances, and lacks the same arcs. The readers have checked every value.
    pub fn new(stops: Vec<Stop>, fleet: Fleet, distances: Matrix, times: Option<Matrix>) -> Self {
        let (into, distances) = (distances.transposed(), Arc::new(distances));
        let distances_into = if into == *distances { Arc::clone(&distances) } else { Arc::new(into) };
        let times = times.map_or_else(|| Arc::clone(&distances), Arc::new);
        let ((reach, spots, notation), binding_times) = (Default::default(), Arc::clone(&times));
        let mut this = Self {
            stops,
            fleet,
            notation,
            metric: None,
            distances,
            distances_into,
            times,
            binding_times,
            reach,
            spots,
            led_by_time: true,
        };
        let closing = this.closing();
        this.reach = this.find_reach(closing);
        this.spots = (0..this.stops.len())
            .map(|stop| (0..stop).find(|&other| this.coincide(stop, other)).unwrap_or(stop))
            .collect();
        let (day, customers) = (closing - this.stops[TERMINAL].opens, &this.stops[1..]);
        let narrow = customers.iter().filter(|stop| (stop.closes - stop.opens) * 2 < day).count();
        this.led_by_time = 10 * narrow > customers.len() || this.total_demand() <= fleet.capacity;
        if !this.led_by_time
            && fleet.tightest_limit().is_none()
            && this.stops.iter().all(|stop| stop.closes.0 == UNLIMITED)
        {
            this.binding_times = Arc::new(Matrix::from_fn(this.stops.len(), |_, _| 0));
            this.reach.iter_mut().for_each(|stop| (stop.earliest, stop.latest, stop.service) = Default::default());
        }
        this
    }

    /// The same instance with only some of its customers.
    pub fn keeping(&self, customers: &[Node]) -> Self {
        let nodes = [&[TERMINAL], customers].concat();
        let part = |matrix: &Matrix| Matrix::from_fn(nodes.len(), |from, to| matrix.get(nodes[from], nodes[to]));
        let stops = nodes.iter().map(|&node| self.stops[node].clone()).collect();
        let kept = Self::new(stops, self.fleet, part(&self.distances), Some(part(&self.times)));
        Self { notation: self.notation.clone(), metric: self.metric, ..kept }
    }

    #[inline]
    pub(super) fn distance(&self, from: Node, to: Node) -> Cost {
        Cost(self.distances.get(from, to))
    }

    #[inline]
    pub(super) fn travel(&self, from: Node, to: Node) -> Time {
        Time(self.binding_times.get(from, to))
    }

    pub(super) fn total_demand(&self) -> Load {
        self.stops[1..].iter().map(|stop| stop.demand).sum()
    }

    /// Whether two stops are no distance apart, and alike to all others.
    fn coincide(&self, a: Node, b: Node) -> bool {
        [&self.distances, &self.times].into_iter().all(|matrix| {
            let alike = |other: Node| {
                matrix.get(a, other) == matrix.get(b, other) && matrix.get(other, a) == matrix.get(other, b)
            };
            matrix.get(a, b) == 0 && (0..self.stops.len()).all(alike)
        })
    }
}
