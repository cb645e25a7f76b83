//! When each stop can be served on any legal route.

use super::instance::{Routing, Stop, UNLIMITED};
use super::matrix::Matrix;
use crate::pricing::{Node, TERMINAL};
use crate::quantity::{Load, Time};

/// When service at a stop can start on any legal route, which may be less than its window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub earliest: Time,
    pub latest: Time,
    pub service: Time,
    pub demand: Load,
}

impl Routing {
    /// A moment by which every legal route can be back. Labeling needs it to be finite and tight.
    pub(super) fn closing(&self) -> Time {
        let depot = &self.stops[TERMINAL];
        let last_opening = self.stops.iter().map(|stop| stop.opens).max().unwrap_or_default();
        let by_limit = self.fleet.tightest_limit().map_or(depot.closes, |limit| last_opening + limit);
        if depot.closes.0 < UNLIMITED {
            return depot.closes.min(by_limit);
        }
        let (mut last_tied, mut untied) = (last_opening, Time::ZERO);
        for (node, stop) in self.stops.iter().enumerate() {
            let roads = self.times.row(node).iter().copied().filter(|&time| time < Matrix::MISSING);
            let longest_leg = stop.service + Time(roads.max().unwrap_or_default());
            match stop.closes.0 {
                UNLIMITED => untied = (untied + longest_leg).min(Time(UNLIMITED)),
                _ => last_tied = last_tied.max(stop.closes + longest_leg),
            }
        }
        (last_tied + untied).min(by_limit).min(depot.closes)
    }

    /// A detour may be quicker than the direct arc, so both ends come from shortest paths.
    pub(super) fn find_reach(&self, closing: Time) -> Vec<Reach> {
        let stops = &self.stops;
        let earliest = self.settle(stops[TERMINAL].opens, |from, start, to| {
            let in_time = start <= stops[from].closes;
            in_time.then(|| stops[to].opens.max(start + stops[from].service + self.travel(from, to)))
        });
        // Latest starts, negated so that smaller is better.
        let latest = self.settle(Time::ZERO - closing, |next, Time(negated), stop| {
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

    /// For each stop, the least travel and service on a route through it, windows aside.
    pub(super) fn quickest_round_trips(&self) -> Vec<Time> {
        let onward = |time: Time, from: Node, to: Node| {
            Some(time + self.stops[from].service + Time(self.times.get(from, to))).filter(|time| time.0 < UNLIMITED)
        };
        let out = self.settle(Time::ZERO, |from, time, to| onward(time, from, to));
        let back = self.settle(Time::ZERO, |to, time, from| onward(time, from, to));
        out.into_iter().zip(back).map(|(out, back)| out + back).collect()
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
