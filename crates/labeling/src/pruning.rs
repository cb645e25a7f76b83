//! The five ways of thinning the pricing network, each with its ladder of parameter values.

use base::{Node, Pruning, TERMINAL};
use fastrand::Rng;

use crate::duals::PricedNetwork;
use crate::network::Arc;

/// The most arcs among which BP seeks its shortest paths.
const MOST_SEARCHED: usize = 50_000;

/// What a [`Pruning`] does.
pub trait Prune: Copy {
    /// The values that are tried in turn, from the strongest.
    fn ladder(self) -> &'static [f64];
    /// The work of one call of [`Prune::keep`] for each arc.
    fn work_per_arc(self) -> usize;
    /// The numbers of the arcs kept at one value, in order. BN with a negative value is mirrored: it
    /// drops the arcs into the least attractive nodes.
    fn keep(self, value: f64, priced: &PricedNetwork, random: &mut Rng) -> Vec<u32>;
}

impl Prune for Pruning {
    fn ladder(self) -> &'static [f64] {
        match self {
            Self::Be1 => &[0.1, 0.3, 0.5, 0.7],
            Self::Be2 => &[0.1, 0.2, 0.3],
            Self::Be3 => &[0.3, 0.5, 0.7],
            Self::Bn => &[0.9, 0.7, 0.3],
            Self::Bp => &[3.0, 5.0, 7.0, 9.0],
        }
    }

    fn work_per_arc(self) -> usize {
        match self {
            Self::Be1 | Self::Bn => 4,
            Self::Be2 => 8,
            Self::Be3 => 20,
            Self::Bp => 150,
        }
    }

    fn keep(self, value: f64, priced: &PricedNetwork, random: &mut Rng) -> Vec<u32> {
        let (arcs, costs) = (priced.network.arcs(), &priced.costs);
        let (least_dual, most_dual) = extremes(&priced.duals.nodes[1..]);
        let inner_if = |keep: &mut dyn FnMut(usize, &Arc) -> bool| {
            (0..arcs.len()).filter(|&k| !arcs[k].is_inner() || keep(k, &arcs[k])).map(|k| k as u32).collect()
        };
        match self {
            Self::Be1 => inner_if(&mut |_, arc| priced.duals.cost_weight * arc.cost.0 as f64 <= value * most_dual),
            Self::Be2 => {
                let mut inner: Vec<_> =
                    (0..arcs.len()).filter(|&k| arcs[k].is_inner()).map(|k| (costs[k], k)).collect();
                let count = (value * inner.len() as f64).ceil() as usize;
                let last = last_of_cheapest(&mut inner, count);
                inner_if(&mut |k, _| (costs[k], k) <= last)
            }
            Self::Be3 => {
                let nodes = priced.network.nodes();
                let mut sides = vec![[Vec::new(), Vec::new()]; nodes];
                for (k, arc) in arcs.iter().enumerate().filter(|(_, arc)| arc.is_inner()) {
                    sides[arc.tail()][0].push((costs[k], k));
                    sides[arc.head()][1].push((costs[k], k));
                }
                let count = (value * nodes as f64).ceil() as usize;
                let last: Vec<_> = sides.into_iter().map(|s| s.map(|mut s| last_of_cheapest(&mut s, count))).collect();
                inner_if(&mut |k, arc| (costs[k], k) <= last[arc.tail()][0] || (costs[k], k) <= last[arc.head()][1])
            }
            // With equal duals every head scales to zero, and nothing is dropped.
            Self::Bn => inner_if(&mut |_, arc| {
                let dual = scaled(priced.duals.nodes[arc.head()], (least_dual, most_dual));
                random.f64() >= if value < 0.0 { -value * (1.0 - dual) } else { value * dual }
            }),
            Self::Bp => shortest_paths(priced, value as usize),
        }
    }
}

fn extremes(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| (least.min(value), most.max(value)))
}

/// A value's place between the extremes, from 0 to 1; 0 where they are equal.
fn scaled(value: f64, (least, most): (f64, f64)) -> f64 {
    if most - least > 1e-9 { (value - least) / (most - least) } else { 0.0 }
}

/// The most expensive of the `count` cheapest entries. Ties go to the lower arc number.
fn last_of_cheapest(entries: &mut [(f64, usize)], count: usize) -> (f64, usize) {
    if count >= entries.len() {
        return (f64::INFINITY, 0);
    }
    *entries.select_nth_unstable_by(count.max(1) - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).1
}

/// The arcs of the `count` shortest paths, resources aside, with reduced costs scaled to −1..1 and
/// the negative ones set to zero. Equal costs make all arcs free.
fn shortest_paths(priced: &PricedNetwork, count: usize) -> Vec<u32> {
    let (network, range) = (priced.network, extremes(&priced.costs));
    let sink = network.nodes();
    // Yen's algorithm cannot pause, so on a large network it sees only each node's best arcs.
    let most_leaving = (MOST_SEARCHED / network.nodes()).max(1);
    let last_of = |node: Node| {
        last_of_cheapest(&mut network.leaving(node).map(|k| (priced.costs[k], k)).collect::<Vec<_>>(), most_leaving)
    };
    let searched = |node: Node| {
        let last = last_of(node);
        network
            .leaving(node)
            .filter(|&k| network.arcs()[k].head() == TERMINAL || (priced.costs[k], k) <= last)
            .collect()
    };
    let leaving: Vec<Vec<usize>> = (0..network.nodes()).map(searched).collect();
    let successors = |&node: &Node| {
        leaving[node].iter().map(move |&k| {
            let weight = (2.0 * scaled(priced.costs[k], range) - 1.0).max(0.0);
            let head = network.arcs()[k].head();
            (if head == TERMINAL { sink } else { head }, (weight * 1e9) as u64)
        })
    };
    let paths = pathfinding::prelude::yen(&TERMINAL, successors, |&node| node == sink, count);
    let legs = paths.iter().flat_map(|(nodes, _)| nodes.windows(2));
    let mut kept: Vec<u32> = legs.filter_map(|leg| network.find(leg[0], leg[1] % sink)).map(|k| k as u32).collect();
    kept.sort_unstable();
    kept.dedup();
    kept
}
