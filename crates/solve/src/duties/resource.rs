//! The rules of a duty as one resource, since each allowance caps the others.

use base::{Cost, Node, TERMINAL, Time};
use labeling::{Direction, LabelOrder, Monotone, Reading, Resource};
use model::duties::SECONDS;

use super::DutyType;

/// What a partial duty has left. Each allowance is capped by what the others let it use, which
/// makes more states comparable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allowances {
    /// The end of its latest trip.
    now: Time,
    /// The step of its start, for the completion bounds.
    pub(super) start: u32,
    /// Its last trip must end by then.
    deadline: Time,
    /// Its last trip must not end before then, or is paid until then. So a later start is not always better.
    earliest_finish: Time,
    pub(super) driving: Time,
    stint: Time,
    trips: u32,
}

impl Resource for DutyType {
    type State = Allowances;

    fn origin(&self, _: Direction) -> Allowances {
        Allowances {
            now: self.day.0,
            driving: self.limits.driving,
            trips: self.limits.trips as u32,
            ..Allowances::default()
        }
    }

    #[inline(always)]
    fn extend(&self, _: Direction, left: &Allowances, from: Node, to: Node) -> Option<Allowances> {
        if to == TERMINAL {
            return (self.rules.pays_minimum || left.now >= left.earliest_finish).then_some(*left);
        }
        let (trip, mut left) = (self.trip(to), *left);
        if from == TERMINAL {
            left.start = self.starts.step_of(to);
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
        (stint >= Time::ZERO).then_some(Allowances { now, earliest_finish, driving, stint, trips, ..left })
    }

    #[inline]
    fn dominates(&self, better: &Allowances, worse: &Allowances) -> bool {
        better.deadline >= worse.deadline
            && better.earliest_finish <= worse.earliest_finish
            && better.driving >= worse.driving
            && better.stint >= worse.stint
            && better.trips >= worse.trips
    }

    fn readings(&self, left: &Allowances) -> Vec<Reading> {
        let shown = |time: Time| time.0 as f64 / SECONDS as f64;
        let readings = [
            (Reading::moment("Must end by", shown(left.deadline)), true),
            (Reading::moment("Works until", shown(left.earliest_finish)), self.limits.least_span > Time::ZERO),
            (Reading::amount("Driving left", shown(left.driving)), true),
            (Reading::amount("Until a break", shown(left.stint)), true),
            (Reading::amount("Trips left", f64::from(left.trips)), self.rules.max_trips.is_some()),
        ];
        readings.into_iter().filter_map(|(reading, binds)| binds.then_some(reading)).collect()
    }

    #[inline]
    fn relax(&self, left: Allowances) -> Allowances {
        let earliest_finish = if self.rules.pays_minimum { left.earliest_finish } else { left.now };
        Allowances { earliest_finish, trips: self.limits.trips as u32, ..left }
    }

    #[inline]
    fn shortfall(&self, left: &Allowances) -> Cost {
        Cost((left.earliest_finish - left.now).0)
    }
}

impl Monotone for DutyType {
    #[inline]
    fn consumed(&self, left: &Allowances) -> i64 {
        (left.now - self.day.0).0
    }

    #[inline]
    fn horizon(&self) -> i64 {
        (self.day.1 - self.day.0).0
    }
}

impl LabelOrder for DutyType {
    const BIDIRECTIONAL: bool = false;
    /// Five figures leave many labels incomparable.
    const BEAMS: [usize; 2] = [8, 32];
    const IS_ACYCLIC: bool = true;

    fn fixed_at(&self, node: Node) -> i64 {
        (self.trip(node).end - self.day.0).0
    }

    #[inline]
    fn keys(&self, left: &Allowances) -> [f32; 2] {
        [-left.deadline.0 as f32, -left.driving.0 as f32]
    }
}
