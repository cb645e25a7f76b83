//! The speeds of one class of vehicles through its day. Times are ticks, counted in the direction of labeling.

use std::sync::Arc;

use labeling::Direction;
use model::routing::{Matrix, Pace, Routing, Window};

/// A day with more periods than this is left to the relaxation. Only one without an end has that many.
const MOST_PERIODS: usize = 400;

/// A stretch of time with one speed.
#[derive(Clone, Copy)]
struct Stretch {
    /// Infinite for the last.
    ends: f64,
    speed: f64,
    /// The inverse of that.
    slowness: f64,
}

pub struct Speeds {
    day: f64,
    /// Without traffic.
    times: Arc<Matrix>,
    classes: Option<Arc<Matrix>>,
    /// By class of road, and by direction.
    stretches: Vec<[Vec<Stretch>; 2]>,
}

/// One leg, as it is driven in a direction.
pub struct Road<'a> {
    day: f64,
    usual: f64,
    onward: &'a [Stretch],
    back: &'a [Stretch],
}

impl Speeds {
    /// `None` where a period has times of its own, since a leg's time may then jump.
    pub fn of(routing: &Routing, pace: Pace, day: Window) -> Option<Self> {
        let traffic = &routing.conditions.traffic;
        let periods: Vec<_> = traffic.periods_within(day).take(MOST_PERIODS + 1).collect();
        (periods.len() <= MOST_PERIODS && periods.iter().all(|(_, period)| period.times.is_none())).then_some(())?;
        let of_class = |class: usize| {
            let stretch = |at: usize, ends: Option<i64>| {
                let speeds = &periods[at].1.speeds;
                let speed = if pace.avoids_traffic { 1.0 } else { speeds[class.min(speeds.len() - 1)] };
                Stretch { ends: ends.map_or(f64::INFINITY, |ends| ends as f64), speed, slowness: 1.0 / speed }
            };
            let forward =
                (0..periods.len()).map(|at| stretch(at, periods.get(at + 1).map(|it| (it.0 - day.earliest).0)));
            let backward =
                (0..periods.len()).rev().map(|at| stretch(at, (at > 0).then(|| (day.latest - periods[at].0).0)));
            [joined(forward), joined(backward)]
        };
        let classes = periods.iter().map(|(_, period)| period.speeds.len()).max()?;
        let size = routing.stops.len();
        Some(Self {
            day: (day.latest - day.earliest).0 as f64,
            times: Arc::new(Matrix::from_fn(size, |from, to| routing.leg_at(pace, from, to).time)),
            classes: traffic.road_classes.clone(),
            stretches: (0..classes).map(of_class).collect(),
        })
    }

    /// The same for another day.
    pub fn sharing_times_with(self, other: &Self) -> Self {
        Self { times: Arc::clone(&other.times), ..self }
    }

    /// `None` if there is no such road. Past the instance's places lies the end of a route that has none.
    #[inline]
    pub fn road(&self, direction: Direction, from: usize, to: usize) -> Option<Road<'_>> {
        let is_real = to < self.times.size();
        let usual = Some(if is_real { self.times.get(from, to) } else { 0 }).filter(|&time| time < Matrix::MISSING)?;
        let class = self.classes.as_ref().filter(|_| is_real).map_or(0, |classes| classes.get(from, to) as usize);
        let stretches = &self.stretches[class.min(self.stretches.len() - 1)];
        let [onward, back] = [direction, direction.opposite()].map(|it| &stretches[it as usize][..]);
        Some(Road { day: self.day, usual: usual as f64, onward, back })
    }
}

/// Neighbours of one speed become one stretch.
fn joined(stretches: impl Iterator<Item = Stretch>) -> Vec<Stretch> {
    let mut all: Vec<Stretch> = Vec::new();
    for stretch in stretches {
        all.pop_if(|last| last.speed == stretch.speed);
        all.push(stretch);
    }
    all
}

#[inline]
fn drive(stretches: &[Stretch], mut now: f64, mut left: f64) -> f64 {
    for stretch in stretches.iter().skip_while(move |stretch| stretch.ends <= now) {
        let arrives = now + left * stretch.slowness;
        if arrives <= stretch.ends {
            return arrives;
        }
        (left, now) = (left - (stretch.ends - now) * stretch.speed, stretch.ends);
    }
    now
}

impl Road<'_> {
    #[inline]
    pub fn arrival(&self, leaves: f64) -> f64 {
        drive(self.onward, leaves, self.usual)
    }

    #[inline]
    pub fn departure(&self, arrives: f64) -> f64 {
        self.day - drive(self.back, self.day - arrives, self.usual)
    }

    /// The moments after `from` at which the speed changes. The last is infinite.
    #[inline]
    pub fn changes(&self, from: f64) -> impl Iterator<Item = f64> {
        self.onward.iter().map(|stretch| stretch.ends).skip_while(move |&ends| ends <= from)
    }
}
