//! Speeds that change with the time of day. A vehicle changes its speed on the way as a period ends, so leaving later never
//! means arriving earlier (Ichoua, Gendreau and Potvin).

use std::sync::Arc;

use base::Time;

use super::instance::Routing;
use super::matrix::Matrix;
use super::pace::Pace;
use super::travel::Leg;
use super::windows::Window;
use crate::notation::MINUTE;

/// With more changes of speed than this between two moments, a leg's least time is bounded by its best period.
const FEW_CHANGES: usize = 4;
const DAY: i64 = 24 * 60 * MINUTE;
/// A town's working day, as hours with the share of the free speed. It is an assumption, and no measurement.
const TYPICAL_TOWN: [(f64, f64); 7] =
    [(6.5, 0.85), (7.0, 0.7), (9.0, 0.9), (15.0, 0.85), (16.0, 0.7), (18.5, 0.9), (20.0, 1.0)];

#[derive(Clone, Debug, Default)]
pub struct Traffic {
    /// In order. Without any, speeds never change. The first also holds before it starts, unless they are daily.
    pub periods: Vec<Period>,
    /// Whether they start anew every 24 hours. They then all start within the first 24.
    pub is_daily: bool,
    /// The class of each leg's roads, from 0. Without it, all are of class 0.
    pub road_classes: Option<Arc<Matrix>>,
    /// The share that is added to every travel time, for safety.
    pub margin: f64,
}

#[derive(Clone, Debug)]
pub struct Period {
    pub starts: Time,
    /// By class of road, a multiple of the usual speed, above 0. There is at least one, and the last holds for all further classes.
    pub speeds: Vec<f64>,
    /// The travel times in this period, for vehicles without a profile. The speeds apply on top of them.
    pub times: Option<Arc<Matrix>>,
}

impl Traffic {
    /// A starting point for an instance whose times are minutes: rush hours in the morning and the afternoon.
    pub fn typical_town() -> Self {
        let period = |(hour, speed): (f64, f64)| Period {
            starts: Time((60.0 * hour) as i64 * MINUTE),
            speeds: vec![speed],
            times: None,
        };
        Self { periods: TYPICAL_TOWN.map(period).into(), is_daily: true, ..Self::default() }
    }

    pub(super) fn keeping(&self, places: &[usize]) -> Self {
        let kept = |matrix: &Option<Arc<Matrix>>| matrix.as_ref().map(|it| Arc::new(it.keeping(places)));
        let periods = self.periods.iter().map(|it| Period {
            starts: it.starts,
            speeds: it.speeds.clone(),
            times: kept(&it.times),
        });
        Self { periods: periods.collect(), road_classes: kept(&self.road_classes), ..*self }
    }

    /// Those that hold at some moment of a window, in order, each with its start there. There must be periods.
    pub fn periods_within(&self, window: Window) -> impl Iterator<Item = (Time, &Period)> {
        let numbers = self.period_at(window.earliest.0 as f64)..=self.period_at(window.latest.0 as f64);
        numbers.map(move |number| (Time(self.start_of(number) as i64).max(window.earliest), self.period(number)))
    }

    pub(super) fn has_matrices(&self) -> bool {
        self.road_classes.is_some() || self.periods.iter().any(|period| period.times.is_some())
    }

    /// No leg takes longer in any period, if it takes no longer than `usual` without traffic, at a pace that turns a leg's time into `paced`.
    pub(super) fn longest_time(&self, usual: i64, paced: impl Fn(i64) -> i64) -> i64 {
        let of_period = |period: &Period| {
            let time = period.times.as_ref().map_or(0, |times| paced(times.longest())).max(usual);
            (time as f64 / period.speeds.iter().copied().fold(f64::INFINITY, f64::min)) as i64 + 2
        };
        self.periods.iter().map(of_period).fold(usual, i64::max)
    }

    /// From any later moment on, the speeds are as they are from some earlier one.
    pub(super) fn repeats_from(&self, time: Time) -> Time {
        self.periods.last().map_or(time, |last| if self.is_daily { time + Time(DAY) } else { time.max(last.starts) })
    }

    /// Periods are numbered on through the days, and may be negative.
    fn period_at(&self, time: f64) -> i64 {
        let day = if self.is_daily && !(0.0..DAY as f64).contains(&time) { (time / DAY as f64).floor() } else { 0.0 };
        let begun = self.periods.partition_point(|it| it.starts.0 as f64 <= time - day * DAY as f64) as i64;
        if self.is_daily { day as i64 * self.periods.len() as i64 + begun - 1 } else { (begun - 1).max(0) }
    }

    #[inline]
    fn period(&self, number: i64) -> &Period {
        let on_first_day = self.periods.get(number as usize);
        on_first_day.unwrap_or_else(|| &self.periods[number.rem_euclid(self.periods.len() as i64) as usize])
    }

    #[inline]
    fn start_of(&self, number: i64) -> f64 {
        let count = self.periods.len() as i64;
        match number {
            1.. if number < count => self.periods[number as usize].starts.0 as f64,
            _ if self.is_daily => (self.period(number).starts.0 + number.div_euclid(count) * DAY) as f64,
            ..=0 => f64::NEG_INFINITY,
            _ => f64::INFINITY,
        }
    }
}

/// One leg, whose time may depend on when it is driven.
#[derive(Clone, Copy)]
pub(super) struct Drive<'a> {
    /// Without traffic.
    pub usual: Time,
    road: Option<Road<'a>>,
}

#[derive(Clone, Copy)]
struct Road<'a> {
    routing: &'a Routing,
    pace: Pace,
    ends: (usize, usize),
    distance: i64,
    class: usize,
}

impl<'a> Drive<'a> {
    pub fn steady(usual: Time) -> Self {
        Self { usual, road: None }
    }

    pub fn in_traffic(routing: &'a Routing, pace: Pace, ends: (usize, usize), leg: Leg) -> Self {
        let class =
            routing.conditions.traffic.road_classes.as_ref().map_or(0, |classes| classes.get(ends.0, ends.1) as usize);
        Self { usual: Time(leg.time), road: Some(Road { routing, pace, ends, distance: leg.distance, class }) }
    }

    pub fn is_steady(&self) -> bool {
        self.road.is_none()
    }

    /// What the whole leg would take in one period.
    #[inline(always)]
    fn time_in(&self, road: &Road, number: i64) -> f64 {
        let traffic = &road.routing.conditions.traffic;
        let period = traffic.period(number);
        let given =
            period.times.as_ref().filter(|_| road.pace.profile == 0).map(|times| times.get(road.ends.0, road.ends.1));
        let paced = |time: i64| {
            road.pace.on(Leg { distance: road.distance, time }, traffic.margin, &road.routing.notation).time
        };
        let time = given.filter(|&time| time < Matrix::MISSING).map_or(self.usual.0, paced) as f64;
        time / period.speeds[road.class.min(period.speeds.len() - 1)]
    }

    /// The moment at the leg's other end: its arrival, or going backward its departure.
    #[inline]
    fn other_end(&self, mut now: f64, is_forward: bool) -> f64 {
        let sign = if is_forward { 1.0 } else { -1.0 };
        let Some(road) = &self.road else { return now + sign * self.usual.0 as f64 };
        let traffic = &road.routing.conditions.traffic;
        let (mut number, mut left) = (traffic.period_at(now), 1.0);
        loop {
            let (whole, change) = (self.time_in(road, number), traffic.start_of(number + i64::from(is_forward)));
            let until_change = sign * (change - now);
            if left * whole <= until_change {
                return now + sign * left * whole;
            }
            (left, now, number) = (left - until_change / whole, change, number + sign as i64);
        }
    }

    pub fn arrival(&self, leaves: f64) -> f64 {
        self.other_end(leaves, true)
    }

    pub fn departure(&self, arrives: f64) -> f64 {
        self.other_end(arrives, false)
    }

    #[inline]
    pub fn time(&self, leaves: Time) -> Time {
        if self.is_steady() {
            return self.usual;
        }
        // Without SSE4, `ceil` is a call.
        let time = self.arrival(leaves.0 as f64) - leaves.0 as f64;
        Time(time as i64 + i64::from((time as i64 as f64) < time))
    }

    /// The moments between two others at which the speed changes.
    pub fn changes(&self, from: f64, to: f64) -> impl Iterator<Item = f64> {
        let traffic = self.road.map(|road| &road.routing.conditions.traffic);
        let starts =
            traffic.into_iter().flat_map(move |it| (it.period_at(from) + 1..).map(|number| it.start_of(number)));
        starts.take_while(move |&start| start < to)
    }

    /// It takes no less if it leaves between these moments.
    pub fn least_time(&self, first: Time, last: Time) -> Time {
        let Some(road) = &self.road else { return self.usual };
        let traffic = &road.routing.conditions.traffic;
        let (first, last) = (first.0 as f64, last.min(traffic.repeats_from(first)).max(first).0 as f64);
        let periods = traffic.period_at(first)..traffic.period_at(self.arrival(last)) + 1;
        let least = if periods.end - periods.start > 1 + FEW_CHANGES as i64 {
            periods.map(|number| self.time_in(road, number)).fold(f64::INFINITY, f64::min)
        } else {
            let changes = periods.skip(1).map(|number| traffic.start_of(number));
            let moments = changes.flat_map(|change| [change, self.departure(change)]).chain([first, last]);
            moments
                .map(|it| it.clamp(first, last))
                .map(|leaves| self.arrival(leaves) - leaves)
                .fold(f64::INFINITY, f64::min)
        };
        Time(least as i64)
    }
}
