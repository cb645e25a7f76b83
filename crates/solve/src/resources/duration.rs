//! A limit on a path's duration, where a vehicle may leave late to avoid waiting.
//!
//! A path that can be at a node at `time` at the earliest, has been `busy` for so long, and must
//! begin by `latest_start`, takes at least max(busy, time − latest_start).

use base::{Node, TERMINAL, Time};
use labeling::{Direction, Monotone, Reading, Resource};

use super::TimeWindows;

#[derive(Clone)]
pub struct Duration {
    windows: TimeWindows,
    /// With and without waiting.
    most: i64,
    most_busy: i64,
}

/// Backward, time runs from the end of the day, so `latest_start` mirrors the earliest finish.
#[derive(Clone, Copy, Debug)]
pub struct Elapsed {
    time: i64,
    busy: i64,
    latest_start: i64,
}

impl Duration {
    /// `None` where the length of the day already enforces the limits.
    pub fn new(windows: &TimeWindows, max_duration: Option<Time>, max_work: Option<Time>) -> Option<Self> {
        let [most, most_busy] = [max_duration, max_work].map(|limit| limit.map_or(windows.horizon(), |limit| limit.0));
        (most.min(most_busy) < windows.horizon()).then(|| Self { windows: windows.clone(), most, most_busy })
    }
}

impl Resource for Duration {
    type State = Elapsed;

    fn origin(&self, direction: Direction) -> Elapsed {
        let opposite = direction.opposite();
        Elapsed { time: 0, busy: 0, latest_start: self.windows.horizon() - self.windows.limits(opposite, TERMINAL).0 }
    }

    #[inline(always)]
    fn extend(&self, direction: Direction, elapsed: &Elapsed, from: Node, to: Node) -> Option<Elapsed> {
        let (step, (least, most)) = (self.windows.step(direction, from, to), self.windows.limits(direction, to));
        let (time, busy) = ((elapsed.time + step).max(least), elapsed.busy + step);
        let latest_start = elapsed.latest_start.min(most - busy);
        let within = busy <= self.most_busy && busy.max(time - latest_start) <= self.most;
        within.then_some(Elapsed { time, busy, latest_start })
    }

    #[inline]
    fn dominates(&self, better: &Elapsed, worse: &Elapsed) -> bool {
        better.time <= worse.time && better.busy <= worse.busy && better.latest_start >= worse.latest_start
    }

    #[inline]
    fn concatenates(&self, one: &Elapsed, other: &Elapsed) -> bool {
        let (day, busy) = (self.windows.horizon(), one.busy + other.busy);
        let latest_start = one.latest_start.min(day - other.time - one.busy);
        let earliest_end = (one.time + other.busy).max(day - other.latest_start);
        busy <= self.most_busy && busy.max(earliest_end - latest_start) <= self.most
    }

    /// Any start from which the day itself is short enough is as good as a later one. Unless work has a limit of its
    /// own, so is time that is spent as time that must be waited.
    #[inline]
    fn normalise(&self, Elapsed { time, busy, latest_start }: Elapsed) -> Elapsed {
        let latest_start = latest_start.min((self.windows.horizon() - self.most).max(0));
        let busy = if self.most_busy < self.most { busy } else { busy.max(time - latest_start) };
        Elapsed { time, busy, latest_start }
    }

    #[inline]
    fn relax(&self, _: Elapsed) -> Elapsed {
        Elapsed { time: 0, busy: 0, latest_start: self.windows.horizon() }
    }

    fn readings(&self, elapsed: &Elapsed) -> Vec<Reading> {
        vec![
            Reading::amount("Busy", self.windows.length(elapsed.busy)),
            Reading::moment("Must start by", self.windows.moment(elapsed.latest_start)),
        ]
    }
}
