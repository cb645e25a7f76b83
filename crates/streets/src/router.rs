//! Dijkstra's algorithm on arcs, so that turns can be banned.
//!
//! A state is an arc, or the beginning of a banned sequence of three or more arcs that has been driven so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use model::roads::Leg;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::network::{Access, Class, Network, Point};
use crate::snapping::Snap;

/// The tenths of a second that turning round takes.
const TURNING_ROUND: u32 = 300;
/// Weights are in tenths of a second too, but only choose the way. Turning at the end of a side street weighs five minutes,
/// so that a vehicle drives round the block where there is one.
const AT_DEAD_END: u32 = 3_000;
/// What a driver must not do weighs two hours, and so happens only where nothing else leads to a stop: turning round
/// anywhere else, or entering or leaving a street that is closed to through traffic.
pub(crate) const LAST_RESORT: u32 = 72_000;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    weight: u32,
    tenths: u32,
    decimetres: u32,
}

impl Cost {
    const ENDLESS: Self = Self { weight: NONE, tenths: NONE, decimetres: NONE };

    fn plus(self, other: Self) -> Self {
        Self {
            weight: self.weight.saturating_add(other.weight),
            tenths: self.tenths.saturating_add(other.tenths),
            decimetres: self.decimetres.saturating_add(other.decimetres),
        }
    }

    fn times(self, share: f64) -> Self {
        let part = |whole: u32| (share * f64::from(whole)).round() as u32;
        Self { weight: part(self.weight), tenths: part(self.tenths), decimetres: part(self.decimetres) }
    }
}

#[derive(Debug)]
pub struct Router {
    /// By arc; `None` where it is closed.
    costs: Vec<Option<Cost>>,
    /// By state, its last arc. The first states are the arcs themselves.
    arcs: Vec<u32>,
    /// By state, where its part of `successors` begins.
    starts: Vec<u32>,
    /// Each with what the turn into it weighs.
    successors: Vec<(u32, u32)>,
}

/// The labels of a search, each at the beginning of its state's arc.
struct Search {
    costs: Vec<Cost>,
    /// The state before; for the first, the arc on which the search began, with all bits flipped.
    parents: Vec<u32>,
    /// By target, its cost, and the state in which it is reached; [`NONE`] within the first segment.
    reached: Vec<(Cost, u32)>,
}

/// The share of an arc that lies before a point of its segment.
fn before(arc: u32, snap: Snap) -> f64 {
    if arc.is_multiple_of(2) { snap.share } else { 1.0 - snap.share }
}

/// What it weighs to go from a road of one kind on to one of another. Every way to a stop on a closed street pays this
/// once, and a way through that street twice.
fn change_of_access(from: Access, to: Access) -> u32 {
    match from.max(to) {
        _ if from == to => 0,
        Access::Open | Access::Local => LAST_RESORT,
        Access::Private | Access::Track => 3 * LAST_RESORT,
    }
}

impl Router {
    /// With `is_reversed`, it finds the ways to a place, and not those from it.
    pub fn new(network: &Network, is_reversed: bool) -> Self {
        let (flip, count) = (u32::from(is_reversed), 2 * network.segments.len() as u32);
        let cost = |arc: u32| {
            let segment = &network.segments[arc as usize / 2];
            let tenths = segment.tenths[((arc ^ flip) % 2) as usize]?;
            Some(Cost { weight: tenths, tenths, decimetres: segment.decimetres })
        };
        let costs: Vec<Option<Cost>> = (0..count).map(cost).collect();
        let tail = |arc: u32| network.segments[arc as usize / 2].ends[arc as usize % 2];
        let mut open: Vec<u32> = (0..count).filter(|&arc| costs[arc as usize].is_some()).collect();
        open.sort_by_key(|&arc| tail(arc));
        let leaving = |junction: u32| {
            open[open.partition_point(|&arc| tail(arc) < junction)..]
                .iter()
                .take_while(move |&&arc| tail(arc) == junction)
        };

        let mut degrees = vec![0_u32; count as usize];
        network
            .segments
            .iter()
            .filter(|it| it.is_open())
            .flat_map(|it| it.ends)
            .for_each(|end| degrees[end as usize] += 1);
        let weight = |arc: u32, next: u32| {
            let [from, to] = [arc, next].map(|it| &network.segments[it as usize / 2]);
            match next == arc ^ 1 {
                true if from.class == Class::Minor && degrees[tail(next) as usize] == 1 => AT_DEAD_END,
                true => LAST_RESORT,
                false => change_of_access(from.access, to.access),
            }
        };

        let turned =
            |ban: &Vec<u32>| if is_reversed { ban.iter().rev().map(|arc| arc ^ 1).collect() } else { ban.clone() };
        let bans: Vec<Vec<u32>> = network.banned.iter().map(turned).collect();
        let banned: FxHashSet<&[u32]> = bans.iter().map(Vec::as_slice).collect();
        let mut beginnings: Vec<&[u32]> = bans.iter().flat_map(|ban| (2..ban.len()).map(|end| &ban[..end])).collect();
        beginnings.sort_unstable();
        beginnings.dedup();
        let states: FxHashMap<&[u32], u32> = beginnings.iter().copied().zip(count..).collect();

        let arcs: Vec<u32> = (0..count).chain(beginnings.iter().map(|it| it[it.len() - 1])).collect();
        let (mut starts, mut successors, mut driven) = (vec![0], Vec::new(), Vec::new());
        for (state, &arc) in arcs.iter().enumerate() {
            for &next in leaving(tail(arc ^ 1)).filter(|_| costs[arc as usize].is_some()) {
                driven.clear();
                driven.extend(state.checked_sub(count as usize).map_or(&[arc][..], |at| beginnings[at]));
                driven.push(next);
                let mut endings = (0..driven.len() - 1).map(|start| &driven[start..]);
                if !endings.clone().any(|ending| banned.contains(ending)) {
                    successors.push((
                        endings.find_map(|ending| states.get(ending).copied()).unwrap_or(next),
                        weight(arc, next),
                    ));
                }
            }
            starts.push(successors.len() as u32);
        }
        Self { costs, arcs, starts, successors }
    }

    /// Each state with each that may follow it.
    pub fn turns(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        (0..self.arcs.len() as u32).flat_map(|state| self.after(state).iter().map(move |&(next, _)| (state, next)))
    }

    pub fn arc_of(&self, state: u32) -> u32 {
        self.arcs[state as usize]
    }

    fn after(&self, state: u32) -> &[(u32, u32)] {
        &self.successors[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }

    /// The open arcs of a segment, each with its cost.
    fn directions(&self, snap: Snap) -> impl Iterator<Item = (u32, Cost)> + '_ {
        [2 * snap.segment, 2 * snap.segment + 1].into_iter().filter_map(|arc| Some((arc, self.costs[arc as usize]?)))
    }

    fn search(&self, from: Snap, targets: &[Snap]) -> Search {
        let (costs, parents) = (vec![Cost::ENDLESS; self.arcs.len()], vec![NONE; self.arcs.len()]);
        let mut search = Search { costs, parents, reached: vec![(Cost::ENDLESS, NONE); targets.len()] };
        let (mut on_segment, mut queue) = (FxHashMap::<u32, Vec<usize>>::default(), BinaryHeap::new());
        targets.iter().enumerate().for_each(|(at, target)| on_segment.entry(target.segment).or_default().push(at));
        let leave = |search: &mut Search, queue: &mut BinaryHeap<_>, (state, parent): (u32, u32), cost: Cost| {
            for &(next, weight) in self.after(state) {
                let tenths = if self.arc_of(next) == self.arc_of(state) ^ 1 { TURNING_ROUND } else { 0 };
                let cost = cost.plus(Cost { weight, tenths, decimetres: 0 });
                if cost.weight < search.costs[next as usize].weight {
                    (search.costs[next as usize], search.parents[next as usize]) = (cost, parent);
                    queue.push(Reverse(u64::from(cost.weight) << 32 | u64::from(next)));
                }
            }
        };
        for (arc, cost) in self.directions(from) {
            leave(&mut search, &mut queue, (arc, !arc), cost.times(1.0 - before(arc, from)));
            for &at in on_segment.get(&from.segment).into_iter().flatten() {
                let ahead = before(arc, targets[at]) - before(arc, from);
                if ahead >= 0.0 {
                    search.reached[at].0 = search.reached[at].0.min(cost.times(ahead));
                }
            }
        }
        let highest_weight = |search: &Search| search.reached.iter().map(|it| it.0.weight).max().unwrap_or_default();
        let mut horizon = highest_weight(&search);
        while let Some(Reverse(entry)) = queue.pop().filter(|entry| entry.0 >> 32 < u64::from(horizon)) {
            let (state, cost) = (entry as u32, search.costs[entry as u32 as usize]);
            let arc = self.arc_of(state);
            let Some(own) = self.costs[arc as usize].filter(|_| u64::from(cost.weight) == entry >> 32) else {
                continue;
            };
            if let Some(here) = on_segment.get(&(arc / 2)) {
                for &at in here {
                    search.reached[at] =
                        search.reached[at].min((cost.plus(own.times(before(arc, targets[at]))), state));
                }
                horizon = highest_weight(&search);
            }
            leave(&mut search, &mut queue, (state, state), cost.plus(own));
        }
        search
    }

    pub(crate) fn legs(&self, from: Snap, targets: &[Snap]) -> Vec<Leg> {
        let leg =
            |&(cost, _): &(Cost, u32)| Leg { metres: cost.decimetres.div_ceil(10), seconds: cost.tenths.div_ceil(10) };
        self.search(from, targets).reached.iter().map(leg).collect()
    }

    pub(crate) fn track(&self, network: &Network, from: Snap, to: Snap) -> Vec<Point> {
        let (search, segment) = (self.search(from, &[to]), |arc: u32| &network.segments[arc as usize / 2]);
        let mut state = search.reached[0].1;
        if state == NONE {
            return segment(2 * from.segment)
                .part(from.share, if from.segment == to.segment { to.share } else { from.share });
        }
        // It is gathered from its end.
        let start_of = |arc: u32| f64::from(arc % 2);
        let mut points = segment(self.arc_of(state)).part(to.share, start_of(self.arc_of(state)));
        while let Some(&arc) = self.arcs.get(search.parents[state as usize] as usize) {
            let shape = &segment(arc).shape;
            if arc % 2 == 0 {
                points.extend(shape.iter().rev())
            } else {
                points.extend(shape)
            }
            state = search.parents[state as usize];
        }
        let first = !search.parents[state as usize];
        points.extend(segment(first).part(1.0 - start_of(first), from.share));
        points.reverse();
        points.dedup();
        points
    }
}
