//! The times at which a duty can start, in numbered steps. The step decides when it may end.

use base::{Node, Time};
use model::duties::Duties;

/// With more distinct times, neighbours share a step. A table has a row of these for each trip.
const MOST_STEPS: usize = 2048;

pub struct Starts {
    /// The earliest time of each step.
    pub earliest: Vec<Time>,
    /// By trip, the first step from which a duty can reach its end, and the step of its own start.
    ranges: Vec<(u32, u32)>,
}

impl Starts {
    pub fn new(duties: &Duties) -> Self {
        let mut times: Vec<Time> = duties.by_start.iter().map(|&node| duties.trip(node).start).collect();
        times.dedup();
        let steps = times.chunks(times.len().div_ceil(MOST_STEPS).max(1));
        let (earliest, latest): (Vec<Time>, Vec<Time>) = steps.map(|step| (step[0], step[step.len() - 1])).unzip();
        let step = |time: Time| latest.partition_point(|&latest| latest < time) as u32;
        let ranges = duties
            .trips
            .iter()
            .map(|trip| (step((trip.end - duties.limits.most_span).min(trip.start)), step(trip.start)));
        Self { ranges: [(0, 0)].into_iter().chain(ranges).collect(), earliest }
    }

    #[inline]
    pub fn step_of(&self, node: Node) -> u32 {
        self.ranges[node].1
    }

    /// The steps in which a duty that has this trip may have started.
    #[inline]
    pub fn before(&self, node: Node) -> std::ops::Range<usize> {
        self.ranges[node].0 as usize..self.ranges[node].1 as usize + 1
    }
}
