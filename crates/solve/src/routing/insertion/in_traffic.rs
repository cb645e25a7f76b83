//! Judging insertions in traffic, by the states of a route's two parts.

use std::sync::Arc;

use base::{Cost, Node, TERMINAL, Time, legs};
use labeling::{Direction, Resource};

use crate::routing::resources::{InTraffic, Progress};
use crate::routing::vehicle::Vehicle;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// The work of extending a state by an arc.
const EXTENSION: usize = 60;
/// The ticks for each leg by which the checker, which rounds each up, may be later than a state.
const ROUNDING: i64 = 8;

/// A class of vehicles that has traffic and pay, and otherwise basic rules.
pub struct ByTraffic {
    network: Arc<Vehicle>,
    traffic: InTraffic,
}

#[derive(Debug, Default)]
pub struct States {
    /// The class and the stops that the states are for.
    class: usize,
    items: Vec<Node>,
    /// By direction, the states from that terminal on, up to the last stop.
    states: [Vec<Progress>; 2],
    /// The cost of each arc.
    arcs: Vec<Cost>,
    /// What the route costs beyond those.
    surcharge: Cost,
}

impl ByTraffic {
    pub fn new(vehicle: &Arc<Vehicle>, traffic: InTraffic) -> Self {
        Self { network: Arc::clone(vehicle), traffic }
    }

    /// Keeps the states of the `old` stops for as long as the `new` ones are the same, and adds the rest.
    fn follow<'a>(
        &self,
        direction: Direction,
        states: &mut Vec<Progress>,
        old: impl Iterator<Item = &'a Node>,
        new: impl Iterator<Item = &'a Node> + Clone,
    ) -> Option<()> {
        states.truncate(1 + old.zip(new.clone()).take_while(|(old, new)| old == new).count());
        if states.is_empty() {
            states.push(self.traffic.origin(direction));
        }
        for (&from, &to) in [&TERMINAL].into_iter().chain(new.clone()).zip(new).skip(states.len() - 1) {
            states.push(self.traffic.extend(direction, &states[states.len() - 1], from, to)?);
        }
        Some(())
    }
}

impl Insertion for ByTraffic {
    type Cache = States;
    type Placement = usize;

    fn work_per_node(&self) -> usize {
        EXTENSION
    }

    fn evaluate(&self, items: &[Node], cache: &mut States) -> Option<Evaluation> {
        let (Vehicle { routing, own, class, member, .. }, traffic) = (&*self.network, &self.traffic);
        if std::mem::replace(&mut cache.class, *class) != *class {
            cache.states.iter_mut().for_each(Vec::clear);
        }
        let [forward, backward] = &mut cache.states;
        let followed = [
            self.follow(Direction::Forward, forward, cache.items.iter(), items.iter()),
            self.follow(Direction::Backward, backward, cache.items.iter().rev(), items.iter().rev()),
        ];
        cache.items.clear();
        cache.items.extend(items);
        followed[0].and(followed[1])?;
        cache.arcs.clear();
        legs(items).try_for_each(|(tail, head)| self.network.paid_arc(tail, head).map(|cost| cache.arcs.push(cost)))?;

        let (last, end) = (
            traffic.extend(Direction::Forward, &forward[items.len()], items[items.len() - 1], TERMINAL)?,
            &backward[0],
        );
        let (duration, rounding) = (traffic.duration(&last, end), ROUNDING * (items.len() as i64 + 2));
        cache.surcharge = traffic.pay_beyond_arcs(duration, &last, end);
        let mut reached = forward[1..].iter().chain([&last]).zip(items.iter().copied().chain([TERMINAL]));
        let is_close = reached.any(|(state, node)| traffic.slack(state, node) < rounding)
            || own.max_duration.is_some_and(|longest| duration + Time(rounding) > longest);
        let cost = match is_close || last.is_rough() {
            true => routing.cost_of_journey(*member, items.iter().copied())?,
            // It errs upward, or the plan would seem better than itself whenever the checker has priced it.
            false => {
                let pay = traffic.pay_beyond_arcs(duration + Time(rounding), &last, end);
                own.fixed_cost
                    + cache.arcs.iter().copied().sum()
                    + pay
                    + if pay > Cost::ZERO { Cost(rounding) } else { pay }
            }
        };
        Some(Evaluation { cost, violation: Violation::NONE, overhead: 0 })
    }

    fn inherit(cache: &mut States, old: &States) {
        cache.class = old.class;
        cache.items.clone_from(&old.items);
        cache.states.iter_mut().zip(&old.states).for_each(|(own, old)| own.clone_from(old));
    }

    fn cheapest_insertion(&self, route: &Route<States>, item: Node, best: &mut BestInsertion) -> Option<usize> {
        let (calls, traffic, States { states: [forward, backward], arcs, surcharge, .. }) =
            (&self.network.calls, &self.traffic, &route.cache);
        let (call, count) = (&calls.all[item], route.items.len());
        best.work += 6;
        (forward[count].load() + call.loads[0][0] <= calls.capacities[0]).then_some(())?;
        // The arcs that are reached before the window closes, and need not be left before it opens.
        let last = forward.partition_point(|state| state.time() <= call.openings[0].latest);
        let first =
            count + 1 - backward.partition_point(|state| state.time() + call.service <= call.openings[1].latest);
        let mut found = None;
        best.work += 30;
        for (at, (tail, head)) in legs(&route.items).enumerate().take(last).skip(first) {
            best.work += 20;
            let Some((there, onward)) = self.network.arc(tail, item).zip(self.network.arc(item, head)) else {
                continue;
            };
            let added = self.network.with_wage(there) + self.network.with_wage(onward) - arcs[at] - *surcharge;
            let (before, after) = (&forward[at], &backward[count - at]);
            if added >= best.price || !traffic.meet(before, after, (there.1 + onward.1) as f64) {
                continue;
            }
            best.work += 3 * EXTENSION;
            let price = || {
                let before = traffic.extend(Direction::Forward, before, tail, item)?;
                let after = traffic.extend(Direction::Backward, after, head, item)?;
                traffic.concatenates(&before, &after).then(|| added + traffic.surcharge(&before, &after))
            };
            if price().is_some_and(|price| best.improve(price)) {
                found = Some(at);
            }
        }
        found
    }

    fn insert(&self, items: &mut Vec<Node>, item: Node, position: usize) {
        items.insert(position, item);
    }

    fn fixed_cost(&self) -> Cost {
        self.network.own.fixed_cost
    }
}
