//! Service starts within each node's window.
//!
//! Forward, the state runs from the beginning of the day to the earliest start of service here; backward,
//! from the latest start of service here to the end of the day.

use std::sync::Arc;

use base::{Node, TERMINAL, Time};
use labeling::{Direction, Monotone, Reading, Resource};
use model::routing::{Matrix, Window};

/// Between places.
#[derive(Clone)]
pub struct TravelTimes {
    matrix: Arc<Matrix>,
    /// Zero where all times are, which spares a table of zeros and a branch.
    mask: usize,
}

impl TravelTimes {
    pub fn new(matrix: Arc<Matrix>) -> Self {
        Self { matrix, mask: usize::MAX }
    }

    pub fn none() -> Self {
        Self { matrix: Arc::new(Matrix::from_fn(1, |_, _| 0)), mask: 0 }
    }

    #[inline(always)]
    pub fn get(&self, from: usize, to: usize) -> Time {
        Time(self.matrix.values()[(from * self.matrix.size() + to) & self.mask])
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct TimedNode {
    /// The place that arcs leave, and the one that they enter. They differ only at the terminal.
    pub places: [u32; 2],
    pub window: Window,
    pub service: Time,
}

#[derive(Clone, Copy)]
struct Entry {
    places: [u32; 2],
    service: i64,
    /// By direction, the least and the most state at the node.
    limits: [(i64, i64); 2],
}

#[derive(Clone)]
pub struct TimeWindows {
    entries: Arc<[Entry]>,
    times: TravelTimes,
    day: Window,
    /// The ticks in the user's unit of time.
    unit: i64,
}

impl TimeWindows {
    /// The terminal's window is the day. Within it, a path must begin by `ends.latest` and lasts until `ends.earliest`.
    pub fn new(nodes: &[TimedNode], ends: Window, times: TravelTimes, unit: i64) -> Self {
        let day = nodes[TERMINAL].window;
        let entry = |node: &TimedNode| {
            let Window { earliest, latest } = node.window;
            let limits =
                [(earliest - day.earliest, latest - day.earliest), (day.latest - latest, day.latest - earliest)];
            Entry {
                places: node.places,
                service: node.service.0,
                limits: limits.map(|(least, most)| (least.0, most.0)),
            }
        };
        let mut entries: Vec<Entry> = nodes.iter().map(entry).collect();
        let [forward, backward] = &mut entries[TERMINAL].limits;
        (forward.0, backward.0) = ((ends.earliest - day.earliest).0.max(0), (day.latest - ends.latest).0.max(0));
        Self { entries: entries.into(), times, day, unit }
    }

    /// The service at the arc's tail, and the way to its head.
    #[inline(always)]
    pub(super) fn step(&self, direction: Direction, from: Node, to: Node) -> i64 {
        let (tail, head) = if direction == Direction::Forward { (from, to) } else { (to, from) };
        let (tail, head) = (&self.entries[tail], &self.entries[head]);
        tail.service + self.times.get(tail.places[0] as usize, head.places[1] as usize).0
    }

    #[inline(always)]
    pub(super) fn limits(&self, direction: Direction, node: Node) -> (i64, i64) {
        self.entries[node].limits[direction as usize]
    }

    pub(super) fn length(&self, ticks: i64) -> f64 {
        ticks as f64 / self.unit as f64
    }

    pub(super) fn moment(&self, state: i64) -> f64 {
        self.length(self.day.earliest.0 + state)
    }
}

impl Resource for TimeWindows {
    type State = i64;

    fn origin(&self, _: Direction) -> i64 {
        0
    }

    #[inline(always)]
    fn extend(&self, direction: Direction, time: &i64, from: Node, to: Node) -> Option<i64> {
        let (least, most) = self.limits(direction, to);
        Some((time + self.step(direction, from, to)).max(least)).filter(|&time| time <= most)
    }

    #[inline]
    fn dominates(&self, better: &i64, worse: &i64) -> bool {
        better <= worse
    }

    #[inline]
    fn concatenates(&self, one: &i64, other: &i64) -> bool {
        one + other <= self.horizon()
    }

    fn readings(&self, &time: &i64) -> Vec<Reading> {
        (self.horizon() > 0).then(|| Reading::moment("Time", self.moment(time))).into_iter().collect()
    }
}

impl Monotone for TimeWindows {
    #[inline]
    fn consumed(&self, &time: &i64) -> i64 {
        time
    }

    #[inline]
    fn horizon(&self) -> i64 {
        (self.day.latest - self.day.earliest).0
    }
}
