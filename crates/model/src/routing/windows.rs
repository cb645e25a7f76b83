//! When each stop can be served on any legal route of a vehicle, which may be less than its window.

use std::sync::Arc;

use base::{Node, TERMINAL, Time};

use super::instance::Routing;

use super::pace::Pace;
use super::ticks::UNLIMITED;
use super::travel::Legs;
use super::ways::{Heading, Ways};

/// Where and when a vehicle works, by its own hours and its depots'.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    /// Places among the stops.
    pub start: usize,
    pub end: Option<usize>,
    /// When it can begin at its start.
    pub begins: Window,
    /// When it can finish.
    pub finishes: Window,
    /// The tighter of its limits on a route's length in time.
    pub limit: Option<Time>,
    pub reloads: bool,
    pub pace: Pace,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub earliest: Time,
    pub latest: Time,
}

#[derive(Debug)]
pub struct Windows {
    pub shift: Shift,
    /// By node, for the start of service. That of the terminal is the whole day, which is finite and tight.
    pub nodes: Vec<Window>,
}

impl Routing {
    /// For each of [`Routing::classes`].
    pub fn windows(&self) -> &[Arc<Windows>] {
        self.windows.get_or_init(|| {
            let (mut all, ways) = (Vec::<Arc<Windows>>::new(), Ways::of(self));
            let extent = (!self.is_basic()).then(|| self.extent());
            let work_and_rest = extent.map(|extent| extent.most_work_and_rest());
            let tightened = |shift: Shift| self.tightened(&ways, shift, self.closing(shift, work_and_rest));
            for shift in self.classes().iter().map(|class| self.shift(class[0])) {
                let known = all.iter().find(|windows| windows.shift == shift).cloned();
                all.push(known.unwrap_or_else(|| Arc::new(Windows { shift, nodes: tightened(shift) })));
            }
            all
        })
    }

    pub fn shift(&self, vehicle: usize) -> Shift {
        let vehicle = &self.fleet.types[vehicle];
        let (start, end) = (self.depot(vehicle.start), vehicle.end.map(|end| self.depot(end)));
        let hours = Window { earliest: vehicle.opens, latest: vehicle.closes };
        let at = |place: usize| Window {
            earliest: self.stops[place].opens.max(hours.earliest),
            latest: self.stops[place].closes.min(hours.latest),
        };
        let (limit, reloads) = (vehicle.tightest_limit(), vehicle.reload.is_some());
        let begins = Window { latest: at(start).latest.min(vehicle.latest_start.unwrap_or(hours.latest)), ..at(start) };
        Shift { start, end, begins, finishes: end.map_or(hours, at), limit, reloads, pace: vehicle.pace }
    }

    /// A moment by which every legal route can be over. With basic rules, the stops' closing times give an earlier one
    /// than the most work and rest on a route do.
    fn closing(&self, shift: Shift, work_and_rest: Option<(Time, Time)>) -> Time {
        if let Some((work, rest)) = work_and_rest {
            return shift.finishes.latest.min(self.last_opening() + work.min(shift.limit.unwrap_or(work)) + rest);
        }
        let openings = self.stops[1..=self.customers].iter().map(|stop| stop.opens);
        let last_opening = openings.fold(shift.begins.earliest.max(shift.finishes.earliest), Time::max);
        let by_rules =
            shift.limit.map_or(shift.finishes.latest, |limit| shift.finishes.latest.min(last_opening + limit));
        if shift.finishes.latest.0 < UNLIMITED {
            return by_rules;
        }
        let (mut last_tied, mut untied) = (last_opening, Time::ZERO);
        for place in [shift.start].into_iter().chain(1..=self.customers) {
            let stop = &self.stops[place];
            let longest_leg = stop.service + Time(self.times().longest_from(place));
            match stop.closes.0 {
                UNLIMITED => untied = (untied + longest_leg).min(Time(UNLIMITED)),
                _ => last_tied = last_tied.max(stop.closes + longest_leg),
            }
        }
        (last_tied + untied).min(by_rules)
    }

    /// A detour may be quicker than the direct arc, so both ends come from shortest paths.
    fn tightened(&self, ways: &Ways, shift: Shift, closing: Time) -> Vec<Window> {
        let closes = |node: Node| if node == TERMINAL { shift.begins.latest } else { self.stops[node].closes };
        let opens = |node: Node| match node {
            TERMINAL => shift.begins.earliest.max(shift.finishes.earliest),
            _ => self.stops[node].opens,
        };
        let earliest =
            ways.settle((shift, Heading::FromStart), shift.begins.earliest, opens, |node, start| start <= closes(node));
        // Latest starts are negated, so that smaller is better.
        let negated = |time: Time| Time::ZERO - time;
        let latest = ways.settle(
            (shift, Heading::FromEnd),
            negated(closing),
            |node| negated(closes(node)),
            |node, start| negated(start) >= opens(node),
        );
        earliest
            .into_iter()
            .zip(latest)
            .map(|(earliest, latest)| Window { earliest, latest: negated(latest) })
            .collect()
    }

    /// For each customer, the least travel and service on a route through it, windows aside.
    pub(super) fn quickest_routes(&self, ways: &Ways, shift: Shift) -> Vec<Time> {
        let [out, back] = [Heading::FromStart, Heading::FromEnd]
            .map(|heading| ways.settle((shift, heading), Time::ZERO, |_| Time::ZERO, |_, time| time.0 < UNLIMITED));
        out.into_iter().zip(back).map(|(out, back)| out + back).collect()
    }

    /// The travel and service on a route through this customer alone.
    pub(super) fn direct_route(&self, shift: Shift, customer: Node) -> Time {
        let legs = self.least_legs(shift.pace);
        let travel = legs.leg(shift.start, customer).time + shift.end.map_or(0, |end| legs.leg(customer, end).time);
        self.stops[shift.start].service + self.stops[customer].least_service() + Time(travel)
    }
}
