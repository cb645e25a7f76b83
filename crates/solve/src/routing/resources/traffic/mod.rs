//! Time in traffic, with the pay for it and one load, for vehicles that have no further rule.

mod beginnings;
mod speeds;

use std::sync::Arc;

use base::{Cost, Node, TERMINAL, Time};
use beginnings::{Beginnings, NOISE};
use labeling::{Direction, LabelOrder, Monotone, Resource};
use model::routing::{Pace, Stop, VehicleType, Wage};
use speeds::Speeds;

use crate::routing::calls::{Call, Calls};
use crate::routing::relaxed::leaves_other_rules_to_checker;
use crate::routing::vehicle::Vehicle;

#[derive(Clone)]
pub struct InTraffic {
    calls: Calls,
    speeds: Arc<Speeds>,
    /// The day's length.
    day: f64,
    wage: Wage,
    longest: Option<Time>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    beginnings: Beginnings,
    load: i64,
    /// The travel and service that the arcs have charged for, at the least time of each leg.
    charged: i64,
}

impl Progress {
    /// In its direction, the earliest start of service at its node.
    #[inline]
    pub fn time(&self) -> i64 {
        self.beginnings.earliest() as i64
    }

    #[inline]
    pub fn load(&self) -> i64 {
        self.load
    }

    /// Whether its durations may be too short by more than rounding.
    pub fn is_rough(&self) -> bool {
        self.beginnings.is_rough
    }
}

impl InTraffic {
    /// One for each class of vehicles. `None` without traffic, or if some class has a rule that this does not know.
    pub fn of_all(vehicles: &[Arc<Vehicle>]) -> Option<Vec<Self>> {
        let routing = &vehicles[0].routing;
        let is_plain = |stop: &Stop| stop.is_basic() || Stop { preference: None, ..stop.clone() }.is_basic();
        (!routing.conditions.traffic.periods.is_empty() && routing.stops.iter().all(is_plain)).then_some(())?;
        let mut all: Vec<Self> = Vec::new();
        for Vehicle { own, calls, member, .. } in vehicles.iter().map(Arc::as_ref) {
            let others =
                VehicleType { wage: Wage::default(), pace: Pace::default(), latest_start: None, ..own.clone() };
            let is_known =
                others.is_basic() && own.max_work.is_none() && !leaves_other_rules_to_checker(routing, *member);
            (is_known && calls.is_timed).then_some(())?;
            let mut speeds = Speeds::of(routing, own.pace, calls.day)?;
            if let Some((known, _)) = all.iter().zip(vehicles).find(|(_, other)| other.own.pace == own.pace) {
                speeds = speeds.sharing_times_with(&known.speeds);
            }
            let day = (calls.day.latest - calls.day.earliest).0 as f64;
            all.push(Self {
                calls: calls.clone(),
                speeds: Arc::new(speeds),
                day,
                wage: own.wage,
                longest: own.max_duration,
            });
        }
        Some(all)
    }

    #[inline]
    fn heeds_duration(&self) -> bool {
        self.longest.is_some() || self.wage.depends_on_duration()
    }

    #[inline]
    fn calls_of(&self, tail: Node, head: Node) -> (&Call, &Call) {
        (&self.calls.all[tail], &self.calls.all[if head == TERMINAL { self.calls.end } else { head }])
    }

    /// The least of a route of two states that concatenate. It is never above the checker's, which rounds each leg up.
    #[inline]
    pub fn duration(&self, one: &Progress, other: &Progress) -> Time {
        let least =
            if self.heeds_duration() { one.beginnings.least_duration(&other.beginnings, self.day) } else { 0.0 };
        Time((least - 1.0).max(0.0) as i64)
    }

    /// What a route of this duration costs beyond its arcs.
    #[inline]
    pub fn pay_beyond_arcs(&self, duration: Time, one: &Progress, other: &Progress) -> Cost {
        let on_arcs = Cost((self.wage.rate * (one.charged + other.charged) as f64) as i64 + 2);
        (self.wage.of_duration(duration) - on_arcs).max(Cost::ZERO)
    }

    /// Whether two states meet in time, with ticks to spare, and the vehicle holds both loads.
    #[inline]
    pub fn meet(&self, one: &Progress, other: &Progress, spare: f64) -> bool {
        one.load + other.load <= self.calls.capacities[0]
            && one.beginnings.earliest() + other.beginnings.earliest() + spare <= self.day + NOISE
    }

    /// By how much a forward state is earlier than its node requires.
    pub fn slack(&self, state: &Progress, node: Node) -> i64 {
        self.calls_of(TERMINAL, node).1.openings[0].latest - state.time()
    }

    /// Whether `better` dominates with a lead in cost of this many ticks.
    #[inline]
    fn leads(&self, better: &Progress, worse: &Progress, lead: f64) -> bool {
        let is_ahead = better.load <= worse.load && better.beginnings.earliest() <= worse.beginnings.earliest();
        if !is_ahead || !self.heeds_duration() || self.is_relaxed(better) {
            return is_ahead;
        }
        let lag = better.beginnings.lag_behind(&worse.beginnings);
        let overtime = self.wage.overtime.map_or(0.0, |(_, extra)| extra * lag.max(0.0));
        (self.longest.is_none() || lag <= 0.0)
            && self.wage.rate * (lag + (worse.charged - better.charged) as f64) + overtime <= lead
    }

    /// A relaxed state may begin as late as it likes, and so has no duration.
    #[inline]
    fn is_relaxed(&self, state: &Progress) -> bool {
        !self.heeds_duration() || state.beginnings.latest_beginning() >= 2.0 * self.day
    }
}

impl Resource for InTraffic {
    type State = Progress;

    fn origin(&self, direction: Direction) -> Progress {
        let (start, end) = self.calls_of(TERMINAL, TERMINAL);
        let opening = &[start, end][direction as usize].openings[direction as usize];
        let latest = if self.heeds_duration() { opening.latest } else { opening.earliest };
        Progress { beginnings: Beginnings::within(opening.earliest as f64, latest as f64), load: 0, charged: 0 }
    }

    #[inline]
    fn extend(&self, direction: Direction, state: &Progress, from: Node, to: Node) -> Option<Progress> {
        let is_forward = direction == Direction::Forward;
        let (tail, head) = if is_forward { self.calls_of(from, to) } else { self.calls_of(to, from) };
        let load = Some(state.load + head.loads[0][0]).filter(|&load| load <= self.calls.capacities[0])?;
        let [left, opening] = [tail, head].map(|call| &call.openings[direction as usize]);
        let (left, opening) = if is_forward { (left, opening) } else { (opening, left) };
        (left.earliest <= left.latest && opening.earliest <= opening.latest).then_some(())?;
        let (road, service) = (self.speeds.road(direction, tail.place, head.place)?, tail.service as f64);
        let services = if is_forward { [service, 0.0] } else { [0.0, service] };
        let beginnings = state.beginnings.beyond(&road, services, (opening.earliest as f64, opening.latest as f64))?;
        let charged = state.charged + tail.service + self.calls.leg(tail, head).time;
        let next = Progress { beginnings, load, charged };
        let is_short = |longest: Time| match to {
            TERMINAL => self.duration(&next, &self.origin(direction.opposite())) <= longest,
            _ => {
                charged <= longest.0 && beginnings.earliest() - beginnings.latest_beginning() <= longest.0 as f64 + 1.0
            }
        };
        self.longest.is_none_or(is_short).then_some(next)
    }

    #[inline]
    fn dominates(&self, better: &Progress, worse: &Progress) -> bool {
        self.leads(better, worse, 0.0)
    }

    #[inline]
    fn concatenates(&self, one: &Progress, other: &Progress) -> bool {
        self.meet(one, other, 0.0) && self.longest.is_none_or(|longest| self.duration(one, other) <= longest)
    }

    #[inline]
    fn relax(&self, state: Progress) -> Progress {
        Progress { load: 0, ..self.relax_extra(state) }
    }

    #[inline]
    fn surcharge(&self, one: &Progress, other: &Progress) -> Cost {
        if self.wage.depends_on_duration() {
            self.pay_beyond_arcs(self.duration(one, other), one, other)
        } else {
            Cost::ZERO
        }
    }

    /// The checker rounds each leg up to a tick, and this does not.
    fn is_approximate(&self) -> bool {
        true
    }
}

impl Monotone for InTraffic {
    #[inline]
    fn consumed(&self, state: &Progress) -> i64 {
        state.time()
    }

    #[inline]
    fn horizon(&self) -> i64 {
        self.day as i64
    }
}

impl LabelOrder for InTraffic {
    const BIDIRECTIONAL: bool = true;
    const BEAMS: [usize; 2] = [2, 4];
    const HAS_EXTRA: bool = true;
    const COMPARES_WAITING: bool = true;
    const EXTENSION_WORK: usize = 80;

    /// Forgets the duration.
    #[inline]
    fn relax_extra(&self, state: Progress) -> Progress {
        Progress { beginnings: Beginnings::single(state.beginnings.earliest(), 2.0 * self.day), charged: 0, ..state }
    }

    #[inline]
    fn dominates_with_lead(&self, better: &Progress, worse: &Progress, lead: f64) -> bool {
        self.leads(better, worse, lead)
    }

    #[inline]
    fn keys(&self, state: &Progress) -> [f32; 2] {
        [state.time() as f32, state.load as f32]
    }

    #[inline]
    fn room(&self, state: &Progress) -> [f32; 2] {
        [(self.horizon() - state.time()) as f32, (self.calls.capacities[0] - state.load) as f32]
    }

    #[inline]
    fn secondary_share(&self, state: &Progress) -> Option<f64> {
        self.is_relaxed(state).then(|| state.load as f64 / self.calls.capacities[0].max(1) as f64)
    }
}
