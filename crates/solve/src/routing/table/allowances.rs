//! Rules that the grid cannot hold for each route, as rows of the master. The routes of a class then keep them on average.

use base::{Node, Time};
use model::routing::{Breaks, Leg, RouteLimit, UNLIMITED};

use super::grid::{main_load, usual_and_least_step};
use crate::routing::calls::{Calls, LOADS};
use crate::routing::vehicle::Vehicle;

/// A linear function of a route, whose times and distances are in the instance's ticks.
#[derive(Clone, Default)]
pub struct Measure {
    pub constant: f64,
    pub by_duration: f64,
    by_travel: f64,
    by_distance: f64,
    /// For leaving each of the vehicle's calls. It may be empty.
    by_call: Vec<f64>,
}

impl Measure {
    #[inline]
    pub fn of_leg(&self, calls: &Calls, from: Node, to: Node) -> f64 {
        let leg = calls.leg(&calls.all[from], &calls.all[to]);
        self.by_call.get(from).unwrap_or(&0.0)
            + self.by_travel * leg.time as f64
            + self.by_distance * leg.distance as f64
    }

    pub fn of_route(&self, calls: &Calls, places: &[Node], duration: f64) -> f64 {
        let legs: f64 = places.windows(2).map(|leg| self.of_leg(calls, leg[0], leg[1])).sum();
        self.constant + self.by_duration * duration + legs
    }

    /// Adds `factor` times another.
    pub fn plus(mut self, factor: f64, other: &Self) -> Self {
        self.by_call.resize(self.by_call.len().max(other.by_call.len()), 0.0);
        self.by_call.iter_mut().zip(&other.by_call).for_each(|(own, other)| *own += factor * other);
        Self {
            constant: self.constant + factor * other.constant,
            by_duration: self.by_duration + factor * other.by_duration,
            by_travel: self.by_travel + factor * other.by_travel,
            by_distance: self.by_distance + factor * other.by_distance,
            by_call: self.by_call,
        }
    }

    fn less(self, constant: f64) -> Self {
        Self { constant: self.constant - constant, ..self }
    }
}

/// A measure that no valid route has above zero, unless it pays for that.
pub struct Allowance {
    pub class: usize,
    /// A usual stop adds about 1 to it.
    pub excess: Measure,
    /// For each unit.
    pub price: f64,
}

/// A cost of `unit` counts as 1.
pub fn allowances(vehicle: &Vehicle, unit: f64) -> Vec<Allowance> {
    let (calls, own) = (&vehicle.calls, &vehicle.own);
    let (day, step) = (calls.day.latest - calls.day.earliest, usual_and_least_step(calls).0.max(1) as f64);
    let allowance = |excess: Measure, of_a_stop: f64, rate: f64| Allowance {
        class: vehicle.class,
        excess: Measure::default().plus(1.0 / of_a_stop, &excess),
        price: rate * of_a_stop / unit,
    };
    let duration = Measure { by_duration: 1.0, ..Measure::default() };
    let services = calls.all.iter().map(|call| call.service as f64).collect();
    let work = Measure { by_travel: 1.0, by_call: services, ..Measure::default() };
    let mut all = Vec::new();

    let limits = [
        own.wage.overtime.map(|(after, rate)| (&duration, after, rate)),
        own.max_duration.map(|most| (&duration, most, f64::INFINITY)),
        own.max_work.map(|most| (&work, most, f64::INFINITY)),
    ];
    for (measure, most, rate) in limits.into_iter().flatten().filter(|limit| limit.1 < day) {
        all.push(allowance(measure.clone().less(most.0 as f64), step, rate));
    }
    if own.wage.rate > 0.0 {
        // The grid's duration is rounded down, and lacks the breaks after work.
        let (unbroken, slope) = breaks_after_work(&own.breaks, day);
        let unpaid = Measure::default().plus(1.0 + slope, &work).less(slope * unbroken).plus(-1.0, &duration);
        all.push(allowance(unpaid, step, own.wage.rate));
    }
    for (limit, most) in own.limits.iter().filter(|limit| limit.1 < UNLIMITED) {
        let of_a_stop = (most as f64 * step / day.0.max(1) as f64).max(1.0);
        all.push(allowance(total(calls, limit).less(most as f64), of_a_stop, f64::INFINITY));
    }
    let loads = (0..LOADS).flat_map(|kind| [(0, kind), (1, kind)]);
    for (side, kind) in loads.filter(|&load| load != main_load(calls)) {
        let (sum, capacity) =
            (calls.all.iter().map(|call| call.loads[side][kind] as f64).sum::<f64>(), calls.capacities[kind]);
        if sum > capacity as f64 {
            let added =
                calls.all.iter().map(|call| if call.is_depot { -capacity } else { call.loads[side][kind] } as f64);
            all.push(allowance(
                Measure { by_call: added.collect(), ..Measure::default() },
                sum / calls.end as f64,
                f64::INFINITY,
            ));
        }
    }
    all
}

/// A line that lies below the time in breaks for any amount of work in a `day`: the work at which it is zero, and its slope.
fn breaks_after_work(breaks: &Breaks, day: Time) -> (f64, f64) {
    match *breaks {
        Breaks::AfterWork { work, length } if work + length < day => {
            (work.0 as f64, length.0 as f64 / work.min(day - length - work).0 as f64)
        }
        _ => (0.0, 0.0),
    }
}

fn total(calls: &Calls, limit: RouteLimit) -> Measure {
    let of = |distance: i64, time: i64, ends_at_stop: bool| limit.of_leg(Leg { distance, time }, ends_at_stop) as f64;
    let by_call = calls.all.iter().map(|call| of(0, 0, !call.is_depot)).collect();
    let [by_distance, by_travel] = [of(1, 0, false), of(0, 1, false)].map(|it| it - of(0, 0, false));
    Measure { by_distance, by_travel, by_call, ..Measure::default() }
}
