//! The cargo and the schedule of a vehicle, taken together along the arcs of its network.

use base::{Cost, Node, TERMINAL};
use labeling::{Direction, LabelOrder, Monotone, Resource};
use model::routing::Routing;

use super::cargo::{Aboard, Cargo, QuickestWays};
use super::schedule::{Schedule, Timing};
use crate::routing::calls::{Calls, NEVER, Way};
use crate::routing::vehicle::Vehicle;

pub struct Day {
    calls: Calls,
    cargo: Cargo,
    /// `None` where time limits nothing.
    schedule: Option<Schedule>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State {
    pub aboard: Aboard,
    pub timing: Timing,
}

impl State {
    /// The earliest start of service at its node, counted in its direction.
    #[inline]
    pub fn time(&self) -> i64 {
        self.timing.time
    }
}

/// The forward state first.
#[inline(always)]
fn in_order<'a>(one: &'a State, other: &'a State) -> (&'a State, &'a State) {
    if one.aboard.is_backward { (other, one) } else { (one, other) }
}

impl Day {
    /// As the search needs it.
    pub fn new(Vehicle { calls, own, .. }: &Vehicle) -> Self {
        Self { calls: calls.clone(), cargo: Cargo::new(calls), schedule: Schedule::new(calls, own) }
    }

    /// As labeling needs it.
    pub fn listing_shipments(mut self, routing: &Routing, quickest: &QuickestWays) -> Self {
        self.cargo.list_shipments(&mut self.calls, routing, quickest);
        self
    }

    pub fn has_shipments(&self) -> bool {
        self.cargo.has_shipments()
    }

    /// Whether a route may pass that the checker refuses.
    pub fn may_omit_a_rule(&self) -> bool {
        self.calls.omits_loads
            || self.calls.is_relaxed
            || self.schedule.as_ref().is_some_and(|schedule| schedule.is_loose)
    }

    /// Whether just the valid routes pass, each at its true cost.
    pub fn is_exact(&self) -> bool {
        !(self.may_omit_a_rule() || self.cargo.omits_shipments || self.schedule.as_ref().is_some_and(Schedule::is_paid))
    }

    /// The most travel and service that fit between a forward state and a backward one.
    #[inline]
    pub fn time_between(&self, first: &Timing, second: &Timing) -> i64 {
        self.schedule.as_ref().map_or(NEVER, |schedule| schedule.room(first, second))
    }

    /// [`Resource::extend`] in place. A state that fails is left spoilt.
    #[inline(always)]
    pub fn advance(&self, direction: Direction, state: &mut State, from: Node, to: Node) -> Option<()> {
        let is_forward = direction == Direction::Forward;
        let way = if is_forward { self.calls.way(from, to) } else { self.calls.way(to, from) }?;
        let there = &self.calls.all[if is_forward { way.head } else { way.tail } as usize];
        self.drive(direction, &mut state.timing, &way)?;
        self.carry(direction, &mut state.aboard, &way)?;
        match to {
            TERMINAL => self.can_end(direction, *state),
            _ => self.cargo.can_unload(direction, (&state.aboard, state.time()), there, &self.calls),
        }
        .then_some(())
    }

    #[inline(never)]
    fn can_end(&self, direction: Direction, state: State) -> bool {
        self.concatenates(&state, &self.origin(direction.opposite()))
    }

    /// The part of [`Day::advance`] that concerns the cargo.
    #[inline(always)]
    pub fn carry(&self, direction: Direction, aboard: &mut Aboard, way: &Way) -> Option<()> {
        self.calls.follow(
            direction,
            way,
            #[inline(always)]
            |leg, _| self.cargo.step(direction, aboard, leg),
        )
    }

    /// The part that concerns time.
    #[inline(always)]
    pub fn drive(&self, direction: Direction, timing: &mut Timing, way: &Way) -> Option<()> {
        let Some(schedule) = &self.schedule else { return Some(()) };
        let (from, terminal) =
            if direction == Direction::Forward { (way.tail, TERMINAL) } else { (way.head, self.calls.end) };
        if from as usize == terminal {
            schedule.set_out(direction, timing, &self.calls.all[terminal])?;
        }
        self.calls.follow(
            direction,
            way,
            #[inline(always)]
            |leg, step| schedule.drive(direction, timing, leg, step),
        )
    }

    /// The timing of `state` after `change`, where there is a schedule.
    #[inline(always)]
    fn retimed(&self, state: &State, change: impl FnOnce(&Schedule) -> Timing) -> Timing {
        self.schedule.as_ref().map_or(state.timing, change)
    }
}

impl Resource for Day {
    type State = State;

    fn origin(&self, direction: Direction) -> State {
        let terminal = &self.calls.all[if direction == Direction::Backward { self.calls.end } else { TERMINAL }];
        let timing = self.schedule.as_ref().map(|schedule| schedule.origin(direction, terminal));
        State { aboard: Aboard::empty(direction), timing: timing.unwrap_or_default() }
    }

    #[inline(always)]
    fn extend(&self, direction: Direction, state: &State, from: Node, to: Node) -> Option<State> {
        let mut state = *state;
        self.advance(direction, &mut state, from, to).map(|()| state)
    }

    #[inline]
    fn dominates(&self, better: &State, worse: &State) -> bool {
        better.aboard.dominates(&worse.aboard)
            && self.schedule.as_ref().is_none_or(|schedule| schedule.dominates(&better.timing, &worse.timing))
    }

    #[inline]
    fn concatenates(&self, one: &State, other: &State) -> bool {
        let (first, second) = in_order(one, other);
        self.cargo.concatenates(&first.aboard, &second.aboard)
            && self.schedule.as_ref().is_none_or(|schedule| schedule.concatenates(&first.timing, &second.timing))
    }

    #[inline]
    fn normalise(&self, state: State) -> State {
        State { timing: self.retimed(&state, |it| it.normalise(state.timing, state.aboard.is_backward)), ..state }
    }

    #[inline]
    fn relax(&self, state: State) -> State {
        let State { aboard, timing } = self.overlook(state);
        State { aboard: aboard.without_shipments(), timing }
    }

    #[inline]
    fn surcharge(&self, one: &State, other: &State) -> Cost {
        let (first, second) = in_order(one, other);
        self.schedule.as_ref().map_or(Cost::ZERO, |schedule| schedule.surcharge(&first.timing, &second.timing))
    }

    fn is_approximate(&self) -> bool {
        !self.is_exact()
    }
}

impl Monotone for Day {
    #[inline]
    fn consumed(&self, state: &State) -> i64 {
        if self.cargo.most_handled.is_some() { state.aboard.handled } else { state.time() }
    }

    #[inline]
    fn horizon(&self) -> i64 {
        self.cargo.most_handled.or(self.schedule.as_ref().map(|schedule| schedule.day)).unwrap_or_default()
    }
}

impl LabelOrder for Day {
    const BIDIRECTIONAL: bool = true;
    const BEAMS: [usize; 2] = [2, 4];
    const HAS_EXTRA: bool = true;
    const COMPARES_WAITING: bool = true;
    const EXTENSION_WORK: usize = 40;

    /// All but the time, the first load and the shipments.
    #[inline]
    fn relax_extra(&self, state: State) -> State {
        State {
            aboard: state.aboard.with_first_load_alone(),
            timing: self.retimed(&state, |it| it.relax(state.timing)),
        }
    }

    /// Shipments stay, or labels that can never unload theirs would crowd out the rest.
    #[inline]
    fn overlook(&self, state: State) -> State {
        let time = if self.cargo.most_handled.is_some() { 0 } else { state.time() };
        State { aboard: state.aboard.without_loads(), timing: self.retimed(&state, |schedule| schedule.at(time)) }
    }

    fn is_guided_by_relaxation(&self) -> bool {
        self.has_shipments()
    }

    #[inline]
    fn keys(&self, state: &State) -> [f32; 2] {
        self.cargo.keys(&state.aboard, self.consumed(state))
    }

    #[inline]
    fn room(&self, state: &State) -> [f32; 2] {
        self.cargo.room(&state.aboard, self.horizon() - self.consumed(state))
    }

    /// A state that has nothing but the main resource dominates all that come later.
    #[inline]
    fn secondary_share(&self, state: &State) -> Option<f64> {
        let is_bare = self.cargo.is_bare(&state.aboard)
            && self.schedule.as_ref().is_none_or(|schedule| schedule.is_bare(&state.timing))
            && (self.cargo.most_handled.is_none() || state.time() == 0);
        is_bare.then_some(0.0)
    }
}
