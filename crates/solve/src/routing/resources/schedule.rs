//! When a vehicle is where: several windows, releases, a break, and the duration with its pay. These bear on each other,
//! and so are one resource.

use base::Cost;
use labeling::Direction;
use model::routing::{Breaks, VehicleType};

use super::span::{Duration, Pause, Span};
use crate::routing::calls::{Call, Calls, NEVER};

#[derive(Clone)]
pub struct Schedule {
    /// The day's length.
    pub day: i64,
    pause: Option<Pause>,
    duration: Option<Duration>,
    last_release: i64,
    /// Whether a route may pass that has no valid timetable.
    pub is_loose: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    /// The earliest start of service here, and the same with the break behind it.
    pub time: i64,
    rested: i64,
    /// Travel and service so far, and the latest beginning that keeps every window.
    busy: i64,
    latest_begin: i64,
    /// Forward, the same since this trip's loading began, since later stops may delay that. Backward, the first is the
    /// last release among the trip's stops.
    trip_delay: i64,
    trip_latest_begin: i64,
}

impl Schedule {
    /// `None` where time limits nothing.
    pub fn new(calls: &Calls, own: &VehicleType) -> Option<Self> {
        let last_release = calls.all.iter().map(|call| call.release).max().unwrap_or_default();
        let is_entangled = last_release > 0 || own.max_duration.is_some();
        let places_breaks = match &own.breaks {
            Breaks::None => true,
            Breaks::InWindows { breaks, .. } => {
                !is_entangled && breaks.len() <= 1 && breaks.iter().all(|pause| pause.windows.len() <= 1)
            }
            Breaks::AfterWork { .. } => false,
        };
        calls.is_timed.then(|| Self {
            day: (calls.day.latest - calls.day.earliest).0,
            pause: Pause::of(&own.breaks, calls.day),
            duration: Duration::of(own, calls.day),
            last_release,
            is_loose: !places_breaks || (is_entangled && calls.all.iter().any(|call| call.openings[0].has_gaps())),
        })
    }

    #[inline]
    pub fn is_paid(&self) -> bool {
        self.duration.as_ref().is_some_and(Duration::is_paid)
    }

    /// At the `terminal` from which labeling sets out.
    pub fn origin(&self, direction: Direction, terminal: &Call) -> Timing {
        let latest = terminal.openings[direction as usize].latest;
        let off_duty = |pause: Pause| match pause.may_be_off_duty {
            true => (pause.starts[direction as usize].0 + pause.length).max(0),
            false => NEVER,
        };
        let has_releases = self.last_release > 0 && direction == Direction::Forward;
        Timing {
            rested: self.pause.map_or(0, off_duty),
            latest_begin: if self.duration.is_some() { latest } else { self.day },
            trip_latest_begin: if has_releases { latest } else { self.last_release },
            ..Timing::default()
        }
    }

    /// Waits until that terminal opens.
    #[inline(always)]
    pub fn set_out(&self, direction: Direction, state: &mut Timing, terminal: &Call) -> Option<()> {
        let opening = &terminal.openings[direction as usize];
        state.time = Some(opening.next(state.time)).filter(|&time| time <= opening.latest)?;
        if self.pause.is_some() {
            state.rested = Some(opening.next(state.rested)).filter(|&time| time <= opening.latest).unwrap_or(NEVER);
        }
        Some(())
    }

    /// Takes in one leg. `step` is the service at its tail, and the travel to its head.
    #[inline(always)]
    pub fn drive(&self, direction: Direction, state: &mut Timing, [tail, head]: [&Call; 2], step: i64) -> Option<()> {
        let is_forward = direction == Direction::Forward;
        let to = if is_forward { head } else { tail };
        let opening = &to.openings[direction as usize];
        let (mut released, mut latest) = (0, opening.latest);
        if self.last_release > 0 && is_forward {
            (head.release <= state.trip_latest_begin).then_some(())?;
            released = head.release + state.trip_delay + step;
            (state.trip_delay, state.trip_latest_begin) = match to.is_depot {
                true => (0, latest),
                false => (state.trip_delay + step, state.trip_latest_begin.min(latest - state.trip_delay - step)),
            };
        } else if self.last_release > 0 {
            let release = state.trip_delay.max(head.release);
            (latest, state.trip_delay) = (latest.min(self.day - release), if to.is_depot { 0 } else { release });
        }
        let before = state.time;
        state.time = opening.next((before + step).max(released));
        if let Some(pause) = &self.pause {
            let (earliest_start, latest_start) = pause.starts[direction as usize];
            // Service comes before the leg forward, and after it backward.
            let (first, next) = if is_forward { (tail.service, to.service) } else { (0, 0) };
            let after = if is_forward { 0 } else { tail.service };
            let resting_now = match before + first <= latest_start {
                true => (before + step).max(earliest_start + after) + pause.length,
                false => NEVER,
            };
            let rested = opening.next(resting_now.min(state.rested + step).max(released));
            state.rested = if rested <= latest { rested } else { NEVER };
            if state.time + next > latest_start {
                state.time = state.rested;
            }
        }
        (state.time <= latest).then_some(())?;
        let Some(duration) = &self.duration else { return Some(()) };
        state.busy += step;
        state.latest_begin = state.latest_begin.min(latest - state.busy);
        (state.busy <= duration.most_busy && state.busy.max(state.time - state.latest_begin) <= duration.most)
            .then_some(())
    }

    #[inline]
    pub fn dominates(&self, better: &Timing, worse: &Timing) -> bool {
        // Where waiting is paid, a state that has been less busy may have more of it to come.
        let latest = |state: &Timing| state.latest_begin + if self.is_paid() { state.busy } else { 0 };
        better.time <= worse.time
            && better.rested <= worse.rested
            && better.busy <= worse.busy
            && latest(better) >= latest(worse)
            && better.trip_delay <= worse.trip_delay
            && better.trip_latest_begin >= worse.trip_latest_begin
    }

    /// Here and below, `first` is the forward state.
    #[inline(always)]
    fn span(&self, first: &Timing, second: &Timing) -> Span {
        let time = first.time.max(second.trip_delay + first.trip_delay);
        Span {
            busy: first.busy + second.busy,
            latest_begin: first.latest_begin.min(self.day - second.time - first.busy),
            earliest_end: (time + second.busy).max(self.day - second.latest_begin),
        }
    }

    #[inline]
    pub fn concatenates(&self, first: &Timing, second: &Timing) -> bool {
        let joined = |early: i64, late: i64| early.max(second.trip_delay + first.trip_delay) + late;
        let length = match self.pause {
            Some(_) => joined(first.time, second.rested).min(joined(first.rested, second.time)),
            None => joined(first.time, second.time),
        };
        length <= self.day
            && second.trip_delay <= first.trip_latest_begin
            && self.duration.as_ref().is_none_or(|duration| duration.allows(self.span(first, second)))
    }

    /// The most travel and service that fit between two states.
    #[inline]
    pub fn room(&self, first: &Timing, second: &Timing) -> i64 {
        let plain = first.time + second.time;
        let with_break =
            |pause: Pause| (plain + pause.length).min(first.rested + second.time).min(first.time + second.rested);
        self.day - self.pause.map_or(plain, with_break)
    }

    #[inline]
    pub fn surcharge(&self, first: &Timing, second: &Timing) -> Cost {
        let paid = self.duration.as_ref().filter(|duration| duration.is_paid());
        paid.map_or(Cost::ZERO, |duration| duration.surcharge(self.span(first, second)))
    }

    /// A beginning that is late enough for every release, or for the limit, is as good as a later one. Time that is spent
    /// is then as good as time that must be waited.
    #[inline]
    pub fn normalise(&self, mut state: Timing, is_backward: bool) -> Timing {
        if self.last_release > 0 && !is_backward {
            state.trip_latest_begin = state.trip_latest_begin.min(self.last_release);
            state.trip_delay = state.trip_delay.max(state.time - state.trip_latest_begin);
        }
        if let Some(duration) = self.duration.as_ref().filter(|it| it.is_plain()) {
            state.latest_begin = state.latest_begin.min(self.day - duration.most);
            if duration.most_busy >= duration.most {
                state.busy = state.busy.max(state.time - state.latest_begin);
            }
        }
        state
    }

    /// The loosest state at a time.
    #[inline]
    pub fn at(&self, time: i64) -> Timing {
        let rested = if self.pause.is_some() { time } else { 0 };
        Timing { time, rested, busy: 0, latest_begin: self.day, trip_delay: 0, trip_latest_begin: self.last_release }
    }

    /// Forgets all but the time, and a break that has been taken before it.
    #[inline]
    pub fn relax(&self, state: Timing) -> Timing {
        Timing { rested: state.rested.min(state.time), ..self.at(state.time) }
    }

    /// Whether a state holds nothing but its time.
    #[inline]
    pub fn is_bare(&self, state: &Timing) -> bool {
        self.relax(*state) == *state
    }
}
