//! A routing instance, and what follows from it before any solving.

use std::sync::Arc;

use super::matrix::Matrix;
use crate::pricing::{Node, TERMINAL};
use crate::quantity::{Cost, Load, Time};

/// Ticks in one unit of distance, time or load.
pub const TICKS: i64 = 1_000_000;

pub fn ticks(units: f64) -> i64 {
    (units * TICKS as f64).round() as i64
}

pub fn units(ticks: i64) -> f64 {
    ticks as f64 / TICKS as f64
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub id: String,
    pub x: f64,
    pub y: f64,
    pub demand: Load,
    pub opens: Time,
    /// The latest start of service.
    pub closes: Time,
    pub service: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fleet {
    pub vehicles: Option<usize>,
    pub capacity: Load,
}

/// When service at a stop can start on any legal route, which may be less than its window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub earliest: Time,
    pub latest: Time,
    pub service: Time,
    pub demand: Load,
}

#[derive(Debug)]
pub struct Routing {
    /// The depot, then the customers.
    pub stops: Vec<Stop>,
    pub fleet: Fleet,
    pub(super) distances: Arc<Matrix>,
    /// The distances by destination, for reading a column as a row.
    pub(super) distances_into: Arc<Matrix>,
    pub(super) times: Arc<Matrix>,
    pub(super) reach: Vec<Reach>,
    /// For each stop, the first one at the same spot.
    pub(super) spots: Vec<Node>,
    /// Whether time limits routes more than load does, and so leads the labeling.
    pub(super) led_by_time: bool,
}

impl Routing {
    /// `times` defaults to the distances. The readers have checked every value.
    pub fn new(stops: Vec<Stop>, fleet: Fleet, distances: Matrix, times: Option<Matrix>) -> Self {
        let (into, distances) = (distances.transposed(), Arc::new(distances));
        let distances_into = if into == *distances { Arc::clone(&distances) } else { Arc::new(into) };
        let times = times.map_or_else(|| Arc::clone(&distances), Arc::new);
        let (reach, spots) = Default::default();
        let mut this = Self { stops, fleet, distances, distances_into, times, reach, spots, led_by_time: true };
        this.reach = this.find_reach();
        this.spots = (0..this.stops.len())
            .map(|stop| (0..stop).find(|&other| this.coincide(stop, other)).unwrap_or(stop))
            .collect();
        let (depot, customers) = (&this.stops[TERMINAL], &this.stops[1..]);
        let day = depot.closes - depot.opens;
        let narrow = customers.iter().filter(|stop| (stop.closes - stop.opens) * 2 < day).count();
        this.led_by_time = 10 * narrow > customers.len() || this.total_demand() <= fleet.capacity;
        this
    }

    #[inline]
    pub(super) fn distance(&self, from: Node, to: Node) -> Cost {
        Cost(self.distances.get(from, to))
    }

    #[inline]
    pub(super) fn travel(&self, from: Node, to: Node) -> Time {
        Time(self.times.get(from, to))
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

    /// A detour may be quicker than the direct arc, so both ends come from shortest paths.
    fn find_reach(&self) -> Vec<Reach> {
        let (stops, depot) = (&self.stops, &self.stops[TERMINAL]);
        let earliest = self.settle(depot.opens, |from, start, to| {
            let in_time = start <= stops[from].closes;
            in_time.then(|| stops[to].opens.max(start + stops[from].service + self.travel(from, to)))
        });
        // Latest starts, negated so that smaller is better.
        let latest = self.settle(Time::ZERO - depot.closes, |next, Time(negated), stop| {
            let start = Time(-negated) - self.travel(stop, next) - stops[stop].service;
            (Time(-negated) >= stops[next].opens).then(|| Time::ZERO - start.min(stops[stop].closes))
        });
        let reach = |(node, stop): (Node, &Stop)| Reach {
            earliest: earliest[node],
            latest: Time::ZERO - latest[node],
            service: stop.service,
            demand: if node == TERMINAL { Load::ZERO } else { stop.demand },
        };
        stops.iter().enumerate().map(reach).collect()
    }

    /// Dijkstra's algorithm from the depot, where `step` gives the time at one stop after another.
    fn settle(&self, at_depot: Time, step: impl Fn(Node, Time, Node) -> Option<Time>) -> Vec<Time> {
        let mut times = vec![Time(Matrix::MISSING); self.stops.len()];
        times[TERMINAL] = at_depot;
        let mut open: Vec<Node> = (0..self.stops.len()).collect();
        while let Some(at) = (0..open.len()).min_by_key(|&at| times[open[at]]) {
            let from = open.swap_remove(at);
            for &to in &open {
                times[to] = step(from, times[from], to).map_or(times[to], |time| time.min(times[to]));
            }
        }
        times
    }
}
