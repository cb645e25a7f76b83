//! Duties as a pricing problem. The network is acyclic, and is labeled forward in time.

use super::instance::{Duties, SECONDS, minutes};
use super::outlook::Completions;
use crate::pricing::{Direction, Links, Node, Problem, Reading, TERMINAL};
use crate::quantity::{Cost, Time};

/// What a partial duty has left. Each allowance is capped by what the others let it use, which
/// makes more states comparable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Left {
    /// The end of its latest trip.
    now: Time,
    /// Its last trip must end by then.
    pub(super) deadline: Time,
    /// Its last trip must not end before then, or is paid until then. So a later start is not always better.
    earliest_finish: Time,
    pub(super) driving: Time,
    stint: Time,
    trips: usize,
}

impl Problem for Duties {
    type State = Left;
    type Outlook = Completions;

    const TWO_WAY: bool = false;
    const BEAMS: [usize; 2] = [8, 32];

    fn items(&self) -> usize {
        self.trips.len()
    }

    fn most_paths(&self) -> Option<usize> {
        self.drivers
    }

    fn least_paths(&self) -> usize {
        let by_driving = (self.total_driving().0 as u64).div_ceil(self.limits.driving.0 as u64) as usize;
        self.largest_conflict().max(by_driving).max(self.items().div_ceil(self.limits.trips.max(1)))
    }

    fn conflicting_items(&self) -> usize {
        self.largest_conflict()
    }

    fn least_cost(&self) -> Option<Cost> {
        let drivers = self.least_paths();
        Some(Cost((self.limits.charge * drivers + self.total_driving().max(self.limits.least_span * drivers)).0))
    }

    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        let sign_off = minutes(self.rules.sign_off);
        let time = match (tail, head) {
            (_, TERMINAL) => sign_off,
            (TERMINAL, _) => self.limits.charge - sign_off + self.trip(head).duration(),
            _ => {
                let (first, second) = (self.trip(tail), self.trip(head));
                let usable = self.connects(first, second) && second.end - first.start <= self.limits.most_span;
                usable.then(|| second.end - first.end)?
            }
        };
        Some(Cost(time.0))
    }

    fn consumption(&self, tail: Node, head: Node) -> [f64; 3] {
        let (first, second) = (self.trip(tail), self.trip(head));
        let unrested = if self.rests_between(first, second) { Time::ZERO } else { second.duration() };
        [second.end - first.end, second.duration(), unrested].map(|time| time.0 as f64)
    }

    fn origin(&self, _: Direction) -> Left {
        Left { now: self.day.0, driving: self.limits.driving, trips: self.limits.trips, ..Left::default() }
    }

    #[inline(always)]
    fn extend(&self, _: Direction, left: &Left, from: Node, to: Node) -> Option<Left> {
        if to == TERMINAL {
            return (self.rules.pays_minimum || left.now >= left.earliest_finish).then_some(*left);
        }
        let (trip, mut left) = (self.trip(to), *left);
        if from == TERMINAL {
            left.deadline = (trip.start + self.limits.most_span).min(self.day.1);
            left.earliest_finish = trip.start + self.limits.least_span;
        }
        if from == TERMINAL || self.rests_between(self.trip(from), trip) {
            left.stint = self.limits.stint;
        }
        let driving = (left.driving - trip.duration()).min(left.deadline - trip.end);
        let stint = (left.stint - trip.duration()).min(driving);
        let (now, earliest_finish) = (trip.end, left.earliest_finish.max(trip.end));
        let trips = left.trips.checked_sub(1)?;
        // Without a limit the count would only keep labels from dominating each other.
        let trips = if self.rules.max_trips.is_some() { trips } else { left.trips };
        (stint >= Time::ZERO).then_some(Left { now, earliest_finish, driving, stint, trips, ..left })
    }

    #[inline]
    fn dominates(&self, better: &Left, worse: &Left) -> bool {
        better.deadline >= worse.deadline
            && better.earliest_finish <= worse.earliest_finish
            && better.driving >= worse.driving
            && better.stint >= worse.stint
            && better.trips >= worse.trips
    }

    fn readings(&self, left: &Left) -> Vec<Reading> {
        let shown = |time: Time| time.0 as f64 / SECONDS as f64;
        let readings = [
            (Reading::moment("Must end by", shown(left.deadline)), true),
            (Reading::moment("Works until", shown(left.earliest_finish)), self.limits.least_span > Time::ZERO),
            (Reading::amount("Driving left", shown(left.driving)), true),
            (Reading::amount("Until a break", shown(left.stint)), true),
            (Reading::amount("Trips left", left.trips as f64), self.rules.max_trips.is_some()),
        ];
        readings.into_iter().filter_map(|(reading, binds)| binds.then_some(reading)).collect()
    }

    #[inline]
    fn keys(&self, left: &Left) -> [f32; 2] {
        [-left.deadline.0 as f32, -left.driving.0 as f32]
    }

    #[inline]
    fn loosen(&self, left: Left) -> Left {
        let earliest_finish = if self.rules.pays_minimum { left.earliest_finish } else { left.now };
        Left { earliest_finish, trips: self.limits.trips, ..left }
    }

    #[inline]
    fn progress(&self, left: &Left) -> i64 {
        (left.now - self.day.0).0
    }

    #[inline]
    fn span(&self) -> i64 {
        (self.day.1 - self.day.0).0
    }

    fn cost_floor(&self) -> Cost {
        if self.rules.pays_minimum { Cost((self.limits.charge + self.limits.least_span).0) } else { Cost::ZERO }
    }

    #[inline]
    fn shortfall(&self, left: &Left) -> Cost {
        Cost((left.earliest_finish - left.now).0)
    }

    fn outlook(&self, forward: &Links) -> Completions {
        Completions::new(self, forward)
    }

    #[inline]
    fn least_completion(&self, outlook: &Completions, node: Node, left: &Left) -> Option<f64> {
        Some(outlook.least(node, left))
    }
}
