//! What is kept of a route to judge insertions by. After a change, only the part that it touches is worked out anew.

use std::ops::Range;

use base::{Cost, Node, TERMINAL, legs};
use labeling::{Direction, Resource};

use super::ByLabels;
use crate::routing::calls::{Amounts, NEVER, Way};
use crate::routing::resources::{Aboard, State, Sums, Timing};

/// One arc of a route.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Leg {
    pub(super) way: Way,
    pub(super) cost: Cost,
    /// The service at its tail, and that with the rest of its time.
    pub(super) service: i64,
    pub(super) busy: i64,
}

/// What tells at a glance that a stop does not fit into an arc.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    /// Places.
    pub(super) from: u32,
    pub(super) to: u32,
    /// With the way through a reload.
    pub(super) distance: i64,
    /// The most time from the end of service at its tail to the start at its head.
    pub(super) room: i64,
    /// The earliest of the former, and the latest of the latter.
    pub(super) leaves: i64,
    pub(super) due: i64,
}

#[derive(Debug, Default)]
pub struct Labels {
    /// The class and the route that all this holds for, if it was valid.
    pub(super) class: usize,
    pub(super) path: Vec<Node>,
    pub(super) legs: Vec<Leg>,
    pub(super) gaps: Vec<Gap>,
    /// By arc and direction: of the route up to its tail, and of that from its head on.
    aboard: Vec<[Aboard; 2]>,
    timings: Vec<[Timing; 2]>,
    pub(super) surcharge: Cost,
    /// Toward the vehicle's limits.
    pub(super) sums: Sums,
    /// Scratch space for the shipments that are aboard.
    pub(super) shipments: Vec<Node>,
}

impl Labels {
    /// The route up to the tail of an arc.
    #[inline]
    pub(super) fn before(&self, arc: usize) -> State {
        State { aboard: self.aboard[arc][0], timing: self.timings[arc][0] }
    }

    /// The route from the head of an arc on.
    #[inline]
    pub(super) fn after(&self, arc: usize) -> State {
        State { aboard: self.aboard[arc][1], timing: self.timings[arc][1] }
    }

    /// The most aboard on the trip of an arc's tail up to there, and what the trip of its head delivers after that.
    #[inline]
    pub(super) fn loads_around(&self, arc: usize) -> [Amounts; 2] {
        [self.aboard[arc][0].peak, self.aboard[arc][1].carried]
    }

    pub(super) fn copy_from(&mut self, old: &Self) {
        self.class = old.class;
        self.path.clone_from(&old.path);
        self.legs.clone_from(&old.legs);
        self.gaps.clone_from(&old.gaps);
        self.aboard.clone_from(&old.aboard);
        self.timings.clone_from(&old.timings);
    }

    /// Makes room for the arcs of `path` that the last route did not have, and returns their places. The states at both ends of
    /// those still hold. Beyond them are the last route's, which may hold too.
    fn make_room(&mut self, class: usize, path: &[Node], origins: &[State; 2]) -> Range<usize> {
        if self.class != class || self.path.is_empty() {
            self.path.clear();
            reset(&mut self.legs, Leg::default());
            reset(&mut self.gaps, Gap::default());
            reset(&mut self.aboard, origins.map(|origin| origin.aboard));
            reset(&mut self.timings, origins.map(|origin| origin.timing));
        }
        let before = path.iter().zip(&self.path).take_while(|(new, old)| new == old).count();
        let ends = path[before..].iter().rev().zip(self.path[before..].iter().rev());
        let after = ends.take_while(|(new, old)| new == old).count();
        let (old, new) = (before..self.legs.len() - after, before..path.len() + 1 - after);
        let last = self.after(old.end - 1);
        resize_part(&mut self.legs, old.end, new.end);
        resize_part(&mut self.gaps, old.end, new.end);
        resize_part(&mut self.aboard, old.end, new.end);
        resize_part(&mut self.timings, old.end, new.end);
        (self.aboard[new.end - 1][1], self.timings[new.end - 1][1]) = (last.aboard, last.timing);
        self.path.clear();
        new
    }
}

fn reset<T>(list: &mut Vec<T>, only_item: T) {
    list.clear();
    list.push(only_item);
}

/// Moves the items from the place `old` on to the place `new`.
#[inline]
fn resize_part<T: Copy>(list: &mut Vec<T>, old: usize, new: usize) {
    let (length, new_length) = (list.len(), list.len() + new - old);
    list.resize(length.max(new_length), list[0]);
    list.copy_within(old..length, new);
    list.truncate(new_length);
}

/// Works out the states from the `changed` arcs on in both directions, until they are what they were. `step` takes one along an arc.
#[inline(always)]
fn propagate<S: Copy + PartialEq>(
    states: &mut [[S; 2]],
    changed: &Range<usize>,
    step: impl Fn(Direction, &mut S, usize) -> Option<()>,
) -> Option<()> {
    let mut state = states[changed.start][0];
    for (arc, [known, _]) in states.iter_mut().enumerate().skip(changed.start + 1) {
        step(Direction::Forward, &mut state, arc - 1)?;
        if arc >= changed.end && *known == state {
            break;
        }
        *known = state;
    }
    state = states[changed.end - 1][1];
    for (arc, [_, known]) in states[..changed.end - 1].iter_mut().enumerate().rev() {
        step(Direction::Backward, &mut state, arc + 1)?;
        if arc < changed.start && *known == state {
            break;
        }
        *known = state;
    }
    Some(())
}

impl ByLabels {
    /// Brings the labels up to date for a path. Returns the cost of its arcs and its vehicle, and its overhead.
    pub(super) fn label(&self, path: &[Node], cache: &mut Labels) -> Option<(Cost, i64)> {
        let (day, changed) = (&self.day, cache.make_room(self.network.class, path, &self.origins));
        let node = |at: usize| path.get(at).copied().unwrap_or(TERMINAL);
        for arc in changed.clone() {
            (cache.legs[arc], cache.gaps[arc]) = self.leg(node(arc.wrapping_sub(1)), node(arc))?;
        }
        let ways = &cache.legs[..];
        propagate(
            &mut cache.timings,
            &changed,
            #[inline(always)]
            |direction, timing, arc| day.drive(direction, timing, &ways[arc].way),
        )?;
        propagate(
            &mut cache.aboard,
            &changed,
            #[inline(always)]
            |direction, aboard, arc| day.carry(direction, aboard, &ways[arc].way),
        )?;
        let mut whole = cache.before(path.len());
        self.advance(&mut whole, node(path.len() - 1), TERMINAL)?;
        cache.surcharge = day.surcharge(&whole, &self.origins[1]);
        if let Some(totals) = &self.totals {
            let extend = |sums: Sums, (tail, head)| totals.extend(Direction::Forward, &sums, tail, head);
            cache.sums = legs(path).try_fold(Sums::default(), extend)?;
        }
        cache.class = self.network.class;
        cache.path.extend(path);
        Some(self.sum_up(cache))
    }

    #[inline]
    fn leg(&self, tail: Node, head: Node) -> Option<(Leg, Gap)> {
        let (way, arc) = (self.calls.way(tail, head)?, self.network.arc(tail, head)?);
        let (from, to) = (&self.calls.all[way.tail as usize], &self.calls.all[way.head as usize]);
        let distance = self.distance(from.place, self.calls.nodes.split(head).1, to.place);
        Some((
            Leg { way, cost: self.network.with_wage(arc), service: from.service, busy: arc.1 },
            Gap { from: from.place as u32, to: to.place as u32, distance, ..Gap::default() },
        ))
    }

    #[inline]
    fn sum_up(&self, cache: &mut Labels) -> (Cost, i64) {
        let length = if self.calls.is_timed { (self.calls.day.latest - self.calls.day.earliest).0 } else { NEVER };
        let (mut cost, mut overhead) = (self.network.own.fixed_cost, 0);
        for ((leg, gap), [first, second]) in cache.legs.iter().zip(&mut cache.gaps).zip(&cache.timings) {
            gap.room = self.day.time_between(first, second) - leg.service;
            (gap.leaves, gap.due) =
                (if self.calls.is_timed { first.time + leg.service } else { 0 }, length - second.time);
            (cost, overhead) = (cost + leg.cost, overhead + leg.busy - leg.service);
        }
        (cost, overhead)
    }
}
