//! What is kept of a route to judge insertions by. After a change, only the part that it touches is worked out anew.

use base::{Cost, Node, TERMINAL, legs};
use labeling::{Direction, Resource};

use super::ByLabels;
use crate::routing::calls::{Amounts, NEVER};
use crate::routing::resources::{State, Sums};

/// One arc of a route, between places.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Leg {
    pub(super) from: u32,
    pub(super) to: u32,
    /// The most time from the end of service at its tail to the start at its head.
    pub(super) room: i64,
    /// The earliest of the former, and the latest of the latter.
    pub(super) leaves: i64,
    pub(super) due: i64,
    /// What the trip of its tail delivers up to there, and that of its head from there on.
    pub(super) delivered: [Amounts; 2],
    /// With the way through a reload.
    pub(super) distance: i64,
    pub(super) cost: Cost,
    /// The service at its tail, and that with the rest of its time.
    pub(super) service: i64,
    pub(super) busy: i64,
}

#[derive(Debug, Default)]
pub struct Labels {
    /// The class and the route that all this holds for, if it was valid.
    pub(super) class: usize,
    pub(super) path: Vec<Node>,
    pub(super) legs: Vec<Leg>,
    /// For each arc, the route up to its tail, and for each from the last, the route from its head on.
    pub(super) forward: Vec<State>,
    pub(super) backward: Vec<State>,
    pub(super) surcharge: Cost,
    /// What is delivered and collected in all.
    pub(super) loads: [Amounts; 2],
    /// Toward the vehicle's limits.
    pub(super) sums: Sums,
    /// Scratch space for the shipments that are aboard.
    pub(super) aboard: Vec<Node>,
}

impl Labels {
    /// The route from the head of an arc on.
    #[inline]
    pub(super) fn after(&self, arc: usize) -> &State {
        &self.backward[self.legs.len() - 1 - arc]
    }

    /// The numbers of nodes at its beginning and at its end that a path shares with the route of these labels.
    pub(super) fn common_ends(&mut self, class: usize, path: &[Node]) -> (usize, usize) {
        if self.class != class || self.path.is_empty() {
            self.path.clear();
            self.legs.clear();
            self.forward.clear();
            self.backward.clear();
        }
        let before = path.iter().zip(&self.path).take_while(|(new, old)| new == old).count();
        (
            before,
            path[before..]
                .iter()
                .rev()
                .zip(self.path[before..].iter().rev())
                .take_while(|(new, old)| new == old)
                .count(),
        )
    }
}

impl ByLabels {
    /// Here and below, `before` and `after` are the numbers of nodes at the ends of `path` that the cache has already.
    pub(super) fn renew_legs(&self, path: &[Node], (before, after): (usize, usize), cache: &mut Labels) -> Option<()> {
        let (mut exists, changed) = (true, before..cache.legs.len() - after);
        let leg = |(tail, head): (Node, Node)| {
            let (from, to, arc) =
                (self.calls.at(tail, false)?.0, self.calls.at(head, true)?.0, self.network.arc(tail, head)?);
            let distance = self.distance(from.place, self.calls.nodes.split(head).1, to.place);
            let (cost, busy) = (self.network.with_wage(arc), arc.1);
            Some(Leg {
                from: from.place as u32,
                to: to.place as u32,
                distance,
                cost,
                busy,
                service: from.service,
                ..Leg::default()
            })
        };
        let node = |at: usize| path.get(at).copied().unwrap_or(TERMINAL);
        let new = (before..=path.len() - after).map(|at| leg((node(at.wrapping_sub(1)), node(at))));
        cache.legs.splice(
            changed,
            new.map(|leg| {
                exists &= leg.is_some();
                leg.unwrap_or_default()
            }),
        );
        exists.then_some(())
    }

    pub(super) fn renew_states(
        &self,
        path: &[Node],
        (before, after): (usize, usize),
        cache: &mut Labels,
    ) -> Option<()> {
        let (day, node) = (&self.day, |at: usize| path.get(at).copied().unwrap_or(TERMINAL));
        if cache.forward.is_empty() {
            cache.forward.push(day.origin(Direction::Forward));
            cache.backward.push(day.origin(Direction::Backward));
        }
        cache.forward.truncate(before + 1);
        let mut state = cache.forward[before];
        for at in before..=path.len() {
            day.advance(Direction::Forward, &mut state, node(at.wrapping_sub(1)), node(at))?;
            cache.forward.push(state);
        }
        cache.forward.pop();
        cache.surcharge = day.surcharge(&state, &cache.backward[0]);
        cache.backward.truncate(after + 1);
        let mut rest = cache.backward[after];
        for at in (0..path.len() - after).rev() {
            day.advance(Direction::Backward, &mut rest, node(at + 1), node(at))?;
            cache.backward.push(rest);
        }
        Some(())
    }

    /// Completes the legs with what the rest of the route asks of them. Returns the cost of the arcs and the vehicle, and the overhead.
    pub(super) fn sum_up(&self, path: &[Node], cache: &mut Labels) -> Option<(Cost, i64)> {
        let length = if self.calls.is_timed { (self.calls.day.latest - self.calls.day.earliest).0 } else { NEVER };
        let add = |sum: Amounts, load: Amounts| std::array::from_fn(|kind| sum[kind] + load[kind]);
        let (mut cost, mut overhead, mut delivered, mut trip) = (self.network.own.fixed_cost, 0, Amounts::default(), 0);
        cache.loads = Default::default();
        for at in 0..=path.len() {
            let (first, second, leg) = (&cache.forward[at], &cache.backward[path.len() - at], &mut cache.legs[at]);
            leg.room = self.day.time_between(first, second) - leg.service;
            (leg.leaves, leg.due) =
                (if self.calls.is_timed { first.time() + leg.service } else { 0 }, length - second.time());
            leg.delivered = [delivered; 2];
            (cost, overhead) = (cost + leg.cost, overhead + leg.busy - leg.service);
            let (head, reload) = self.calls.nodes.split(path.get(at).copied().unwrap_or(TERMINAL));
            if reload > 0 || head == TERMINAL {
                for (place, leg) in cache.legs[trip..at].iter_mut().enumerate() {
                    leg.delivered[1] = std::array::from_fn(|kind| {
                        delivered[kind] - if place == 0 { 0 } else { leg.delivered[0][kind] }
                    });
                }
                (cache.legs[at].delivered[1], delivered, trip) = (Amounts::default(), Amounts::default(), at);
            }
            let loads = self.calls.all[head].loads;
            (delivered, cache.loads) =
                (add(delivered, loads[0]), [add(cache.loads[0], loads[0]), add(cache.loads[1], loads[1])]);
        }
        if let Some(totals) = &self.totals {
            let extend = |sums: Sums, (tail, head)| totals.extend(Direction::Forward, &sums, tail, head);
            cache.sums = legs(path).try_fold(Sums::default(), extend)?;
        }
        Some((cost, overhead))
    }
}
