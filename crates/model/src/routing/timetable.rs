//! The checker's timetable for a route: when it begins, when it is at each call, and where the breaks go.
//!
//! Of the valid timetables it takes the cheapest, of those the one that ends first, and of those the one that begins last.
//! Where that leaves a choice, breaks are at stops.

use std::cmp::Reverse;

use base::Time;

use super::departure::Departures;
use super::fleet::VehicleType;
use super::timing::{Aim, Call, Way, Ways, first_chance};
use super::windows::Window;
use super::working_day::{Break, Breaks};

/// Each leg in traffic is rounded up to a tick, so the best beginning may be a little too late. These are the ticks for each call by
/// which it is brought forward until it works.
const ROUNDINGS: [usize; 3] = [0, 4, 64];

pub(super) struct Timetable<'a> {
    /// For each call, the arrival and the start of service.
    pub times: Vec<(Time, Time)>,
    pub breaks: Vec<(Time, Time)>,
    /// The first break that it has no time for.
    pub missed: Option<&'a Break>,
    /// Whether it keeps the windows, the breaks, the hours and the longest duration.
    pub is_valid: bool,
}

/// The first of the breaks that are still to come at the end of `way`, and cannot follow it.
fn missed<'a>(way: &Way, rule: &'a Breaks) -> Option<&'a Break> {
    let mut free = way.starts;
    rule.in_windows()[way.taken..].iter().find(|next| {
        let window = first_chance(next, free).filter(|_| rule.may_be_off_duty());
        window.inspect(|window| free = window.earliest + next.length).is_none()
    })
}

/// The best way to the last call, as one to each call in turn, and the number of rules that it breaks.
fn best_way(calls: &[Call], vehicle: &VehicleType, aim: Aim) -> Option<(Vec<Way>, usize)> {
    let Ways { all, frontier, .. } = Ways::find(calls, &vehicle.breaks, aim)?;
    let merit = |way: &Way| {
        let duration = way.starts - way.begins();
        let is_too_long = way.starts > vehicle.closes || vehicle.max_duration.is_some_and(|most| duration > most);
        let misses_break = missed(way, &vehicle.breaks).is_some();
        let faults = way.overdue.0 + usize::from(misses_break) + usize::from(is_too_long);
        let cost = vehicle.wage.of_duration(duration) + way.late_cost;
        (faults, misses_break, way.overdue.1, cost, way.starts, Reverse(way.begins()), way.on_the_road)
    };
    let best = all[frontier..].iter().min_by_key(|way| merit(way))?;
    let mut ways: Vec<Way> =
        std::iter::successors(Some(best), |way| all.get(way.previous)).take(calls.len()).copied().collect();
    ways.reverse();
    Some((ways, merit(best).0))
}

/// The beginning at which a route takes least time in traffic, with the windows and the breaks of `ways`.
fn best_beginning(calls: &[Call], ways: &[Way], vehicle: &VehicleType) -> Time {
    // Going by the day's end keeps the function's corners few.
    let last = ways[ways.len() - 1].starts + Time(crate::notation::DAY as i64 * crate::notation::MINUTE);
    let mut departures = Departures::within(Window {
        earliest: ways[0].starts,
        latest: ways[0].due.min(vehicle.closes).min(last).max(ways[0].starts),
    });
    for (leg, pair) in calls.windows(2).zip(ways.windows(2)) {
        departures.spend(leg[0].service.0);
        let breaks = &vehicle.breaks.in_windows()[pair[0].taken..pair[1].taken];
        if let Some(latest) = breaks.first().and_then(|pause| pause.windows.iter().map(|window| window.latest).max()) {
            departures.keep(Window { earliest: Time::ZERO, latest });
        }
        departures.drive(&leg[1].travel);
        departures.spend(pair[1].rest.0);
        departures.keep(Window { earliest: pair[1].starts, latest: pair[1].due.min(vehicle.closes) });
    }
    Time(departures.best()).max(ways[0].starts)
}

/// As [`best_way`]. A first pass chooses the windows and the breaks, and a second follows the route from the best beginning for those.
fn best_way_in_traffic(calls: &mut [Call], vehicle: &VehicleType, aim: Aim) -> Option<(Vec<Way>, usize)> {
    let (ways, _) = best_way(calls, vehicle, if aim == Aim::Tidy { Aim::Cost } else { aim })?;
    let (limits, earliest, best) = (calls[0].limits, ways[0].starts, best_beginning(calls, &ways, vehicle));
    let mut beginnings = ROUNDINGS.map(|ticks| (best - Time(1) * (ticks * calls.len())).max(earliest)).to_vec();
    beginnings.push(earliest);
    beginnings.dedup();
    let mut found: Option<(Vec<Way>, usize)> = None;
    for begins in beginnings {
        calls[0].limits = Window { earliest: begins, latest: begins };
        let next = best_way(calls, vehicle, aim);
        found = found.into_iter().chain(next).min_by_key(|(ways, faults)| (*faults, ways[ways.len() - 1].overdue.1));
        if found.as_ref().is_some_and(|(_, faults)| *faults == 0) {
            break;
        }
    }
    calls[0].limits = limits;
    found
}

impl<'a> Timetable<'a> {
    /// `None` if it cannot keep the windows, and the aim does not allow that. Where none is valid, it breaks the fewest rules,
    /// and is late as little as can be.
    pub fn of(calls: &mut [Call], vehicle: &'a VehicleType, aim: Aim) -> Option<Self> {
        let (rule, is_steady) = (&vehicle.breaks, calls.iter().all(|call| call.travel.is_steady()));
        let (ways, faults) =
            if is_steady { best_way(calls, vehicle, aim) } else { best_way_in_traffic(calls, vehicle, aim) }?;
        let best = &ways[ways.len() - 1];
        let has_long_service =
            matches!(rule, &Breaks::AfterWork { work, .. } if calls.iter().any(|call| call.service > work));
        let mut times = Vec::with_capacity(calls.len());
        times.push((best.begins(), best.begins()));
        let mut timetable =
            Self { times, breaks: Vec::new(), missed: missed(best, rule), is_valid: faults == 0 && !has_long_service };
        for (at, leg) in calls.windows(2).enumerate() {
            let leaves = timetable.times[at].1 + leg[0].service;
            let (arrives, ready) = timetable.drive(leaves, leg, [&ways[at], &ways[at + 1]], rule);
            // It may be cheaper to wait for a later window than to be late for this one.
            let may_be_late = leg[1].stop.is_some_and(|stop| stop.lateness.is_some());
            let ready = if may_be_late { ready.max(ways[at + 1].starts) } else { ready };
            timetable.times.push((arrives, leg[1].next_chance(ready).earliest));
        }
        Some(timetable)
    }

    pub fn duration(&self) -> Time {
        self.times[self.times.len() - 1].1 - self.times[0].1
    }

    /// What each leg takes, without its breaks.
    pub fn travel(&self, calls: &[Call]) -> impl Iterator<Item = Time> {
        calls.windows(2).zip(&self.times).map(|(leg, times)| leg[1].travel.time(times.1 + leg[0].service))
    }

    /// Places the breaks of one leg. Returns the arrival, and the end of any break after it.
    fn drive(&mut self, leaves: Time, leg: &[Call], [from, to]: [&Way; 2], rule: &Breaks) -> (Time, Time) {
        let (mut now, mut left, mut arrives) = (leaves, leg[1].travel.time(leaves), None);
        let mut rest = |now: &mut Time, left: &mut Time, starts: Time, length: Time| {
            if *now + *left <= starts {
                arrives = arrives.or(Some(*now + *left));
            }
            *left = (*left - (starts - *now)).max(Time::ZERO);
            *now = starts + length;
            self.breaks.push((starts, *now));
        };
        if let &Breaks::AfterWork { work: most, length } = rule {
            let mut room = most - from.work - leg[0].service.min(most);
            while left > room {
                let starts = now + std::mem::replace(&mut room, most);
                rest(&mut now, &mut left, starts, length);
            }
            if to.chosen > 0 {
                let starts = now + left;
                rest(&mut now, &mut left, starts, length);
            }
        }
        for (at, next) in rule.in_windows().iter().enumerate().take(to.taken).skip(from.taken) {
            // A break is best taken at a stop: the next one, unless that would be too late.
            let window = first_chance(next, now).unwrap_or(Window { earliest: now, latest: now });
            let is_on_arrival = at + 1 == to.taken && now + left <= window.latest;
            let starts = if is_on_arrival { window.earliest.max(now + left) } else { window.earliest };
            rest(&mut now, &mut left, starts, next.length);
        }
        (arrives.unwrap_or(now + left), now + left)
    }
}
