//! A timetable with its rules.

use super::places::Places;
use super::rules::Rules;
use base::Node;
use base::Time;

/// Times and costs are kept in seconds; this many make the user's unit.
pub const SECONDS: i64 = 60;

#[inline]
pub fn minutes(count: u32) -> Time {
    Time(i64::from(count) * SECONDS)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trip {
    pub id: String,
    pub start: Time,
    /// Later than `start`.
    pub end: Time,
    /// Empty if the file names none.
    pub line: String,
    /// Where it starts and ends, among the timetable's places.
    pub from: usize,
    pub to: usize,
    /// Among [`Places::operators`]. A driver keeps to one.
    pub operator: usize,
}

impl Trip {
    #[inline]
    pub fn duration(&self) -> Time {
        self.end - self.start
    }
}

/// The rules as pricing and the search use them. A span runs from first start to last end.
#[derive(Debug)]
pub struct Limits {
    pub driving: Time,
    pub stint: Time,
    pub rest: Time,
    pub gap: Time,
    pub least_span: Time,
    pub most_span: Time,
    pub trips: usize,
    /// What a duty costs on top of its span.
    pub charge: Time,
}

#[derive(Debug)]
pub struct Duties {
    /// Trip `i` is node `i + 1`.
    pub trips: Vec<Trip>,
    pub places: Places,
    pub rules: Rules,
    pub drivers: Option<usize>,
    pub limits: Limits,
    pub by_start: Vec<Node>,
    /// The first start and the last end.
    pub day: (Time, Time),
}

impl Duties {
    pub fn new(trips: Vec<Trip>, places: Places, rules: Rules, drivers: Option<usize>) -> Self {
        let signing = minutes(rules.sign_on + rules.sign_off);
        let limits = Limits {
            driving: minutes(rules.max_driving),
            stint: minutes(rules.max_continuous_driving),
            rest: minutes(rules.min_break),
            gap: minutes(rules.min_gap),
            least_span: minutes(rules.min_working) - signing,
            most_span: minutes(rules.max_working) - signing,
            trips: rules.max_trips.map_or(trips.len(), |most| most as usize),
            charge: minutes(rules.driver_cost) + signing,
        };
        let mut by_start: Vec<Node> = (1..=trips.len()).collect();
        by_start.sort_by_cached_key(|&node| trips[node - 1].start.0);
        let first = trips.iter().map(|trip| trip.start).min().unwrap_or_default();
        let last = trips.iter().map(|trip| trip.end).max().unwrap_or_default();
        Self { trips, places, rules, drivers, limits, by_start, day: (first, last) }
    }

    /// The same timetable with only some of its trips.
    pub fn keeping(&self, nodes: &[Node]) -> Self {
        let trips = nodes.iter().map(|&node| self.trip(node).clone()).collect();
        Self::new(trips, self.places.clone(), self.rules, self.drivers)
    }

    #[inline]
    pub fn trip(&self, node: Node) -> &Trip {
        &self.trips[node - 1]
    }

    /// What is left of the gap between two trips once the driver has got from one to the other.
    #[inline]
    fn idle_between(&self, first: &Trip, second: &Trip) -> Time {
        second.start - first.end - self.places.transfer(first.to, second.from)
    }

    /// Whether one driver can take `second` right after `first`.
    #[inline]
    pub fn connects(&self, first: &Trip, second: &Trip) -> bool {
        first.operator == second.operator && self.idle_between(first, second) >= self.limits.gap
    }

    #[inline]
    pub fn rests_between(&self, first: &Trip, second: &Trip) -> bool {
        self.idle_between(first, second) >= self.limits.rest
    }

    pub fn total_driving(&self) -> Time {
        self.trips.iter().map(Trip::duration).sum()
    }

    /// Whether a duty can have one trip right after another.
    pub fn can_follow(&self, first: Node, second: Node) -> bool {
        let (first, second) = (self.trip(first), self.trip(second));
        self.connects(first, second) && second.end - first.start <= self.limits.most_span
    }

    /// No plan has fewer duties.
    pub fn least_drivers(&self) -> usize {
        let by_driving = (self.total_driving().0 as u64).div_ceil(self.limits.driving.0 as u64) as usize;
        self.largest_conflict().max(by_driving).max(self.trips.len().div_ceil(self.limits.trips.max(1)))
    }

    /// The most trips of which no two can share a driver: those under way at a few moments that lie
    /// more than a working day apart.
    pub fn largest_conflict(&self) -> usize {
        let starts: Vec<Time> = self.by_start.iter().map(|&node| self.trip(node).start).collect();
        let mut free_again: Vec<Time> = self.trips.iter().map(|trip| trip.end + self.limits.gap).collect();
        free_again.sort_by_cached_key(|time| time.0);
        let mut best_from = vec![0; starts.len() + 1];
        for (k, &moment) in starts.iter().enumerate().rev() {
            let busy =
                starts.partition_point(|&start| start <= moment) - free_again.partition_point(|&free| free <= moment);
            let later = starts
                .partition_point(|&start| start <= moment || start - self.limits.gap < moment + self.limits.most_span);
            best_from[k] = best_from[k + 1].max(busy + best_from[later]);
        }
        best_from[0]
    }
}
