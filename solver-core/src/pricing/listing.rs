//! Labeling as the textbooks print it: forward, without shortcuts, and with every label's fate kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::links::Links;
use super::pricer::{LeastReducedCost, Pricer};
use super::prices::PricedNetwork;
use super::problem::{Direction, Node, Path, Problem, TERMINAL};
use super::sweep::Effort;
use crate::pace::Pace;

/// With more labels than this, the fast pricer takes over.
const MOST_LABELS: usize = 8_000;
const TIE: f64 = 1e-9;

/// One bit for each node.
type Nodes = u64;

pub struct Entry<S> {
    pub path: Path,
    /// The reduced cost so far.
    pub cost: f64,
    pub state: S,
    /// The place of the label that dominates it.
    pub dropped_for: Option<usize>,
    /// The visited items that some arcs lead back to.
    barred: Nodes,
}

/// The labels in the order of their making. The first is the empty path.
pub type Listing<S> = Vec<Entry<S>>;

pub struct Found<S> {
    /// The path of least reduced cost. The fast pricer gives one only if that is negative.
    pub best: Option<(f64, Path)>,
    /// `None` if the labels were too many to keep.
    pub listing: Option<Listing<S>>,
}

impl<P: Problem> Pricer<'_, P> {
    /// The best path on the arcs `kept`.
    pub async fn list(&mut self, priced: &PricedNetwork<'_>, kept: &[u32], pace: &Pace) -> Found<P::State> {
        match label(self.problem, priced, kept, &[], pace).await {
            Some(found) => found,
            None => {
                let paths = self.search(priced, kept, Effort::Exact, pace).await;
                self.unlisted(priced, paths)
            }
        }
    }

    /// The best path of the complete network that is not `banned`; `None` if it does not fit the memory.
    pub async fn list_all(
        &mut self,
        priced: &PricedNetwork<'_>,
        banned: &[Path],
        pace: &Pace,
    ) -> Option<(LeastReducedCost, Found<P::State>)> {
        if let Some(found) = label(self.problem, priced, &priced.all_arcs(), banned, pace).await {
            return Some((LeastReducedCost(found.best.as_ref().map_or(0.0, |best| best.0)), found));
        }
        // The fast pricer knows nothing of bans.
        let (least, paths) = if banned.is_empty() { self.prove(priced, pace).await? } else { return None };
        Some((least, self.unlisted(priced, paths)))
    }

    fn unlisted(&self, priced: &PricedNetwork, paths: Vec<Path>) -> Found<P::State> {
        let costed = |path: Path| Some((priced.prices.reduced_cost(&path, self.problem.path_cost(&path)?), path));
        Found { best: paths.into_iter().find_map(costed), listing: None }
    }
}

/// For each node, the items that some chain of arcs leads to.
fn reachable(links: &Links, nodes: usize) -> Vec<Nodes> {
    let heads = |node: Node| links.from(node).iter().fold(0, |heads: Nodes, link| heads | 1 << link.to);
    let mut reach: Vec<Nodes> = (0..nodes).map(|node| heads(node) & !1).collect();
    for via in 1..nodes {
        let onward = reach[via];
        reach.iter_mut().filter(|reach| **reach >> via & 1 == 1).for_each(|reach| *reach |= onward);
    }
    reach
}

async fn label<P: Problem>(
    problem: &P,
    priced: &PricedNetwork<'_>,
    kept: &[u32],
    banned: &[Path],
    pace: &Pace,
) -> Option<Found<P::State>> {
    let nodes = Some(priced.network.nodes()).filter(|&nodes| nodes <= Nodes::BITS as usize)?;
    let links = Links::new(priced.network, &priced.costs, kept, Direction::Forward);
    let reach = if P::COVERS { vec![0; nodes] } else { reachable(&links, nodes) };
    // The start of a banned path cannot be completed in every way, and so stands in for no other.
    let dominates = |better: &Entry<P::State>, worse: &Entry<P::State>| {
        better.cost <= worse.cost + TIE
            && better.barred & !worse.barred == 0
            && problem.dominates(&better.state, &worse.state)
            && !banned.iter().any(|path| path.starts_with(&better.path))
    };
    let origin = problem.origin(Direction::Forward);
    let mut labels = vec![Entry { path: Vec::new(), cost: 0.0, state: origin, dropped_for: None, barred: 0 }];
    let (mut alive, mut best) = (vec![Vec::<usize>::new(); nodes], None::<(f64, Path)>);
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((_, at))) = queue.pop() {
        let from = labels[at].path.last().copied().unwrap_or(TERMINAL);
        let onward = if labels[at].dropped_for.is_some() { &[] } else { links.from(from) };
        for link in onward {
            let (parent, to) = (&labels[at], link.to as Node);
            let state = problem.extend(Direction::Forward, &parent.state, from, to);
            let Some(state) = state.filter(|_| parent.barred >> to & 1 == 0) else { continue };
            let cost = parent.cost + link.cost;
            if to == TERMINAL {
                let cost = cost + priced.prices.cost_weight * problem.shortfall(&state).0 as f64;
                if best.as_ref().is_none_or(|best| cost < best.0 - TIE) && !banned.contains(&parent.path) {
                    best = Some((cost, parent.path.clone()));
                }
                continue;
            }
            let (path, barred) = ([&parent.path[..], &[to]].concat(), (parent.barred | 1 << to) & reach[to]);
            let (mut child, place) = (Entry { path, cost, state, dropped_for: None, barred }, labels.len());
            child.dropped_for = alive[to].iter().copied().find(|&other| dominates(&labels[other], &child));
            if child.dropped_for.is_none() {
                alive[to].retain(|&other| {
                    labels[other].dropped_for = dominates(&child, &labels[other]).then_some(place);
                    labels[other].dropped_for.is_none()
                });
                alive[to].push(place);
                queue.push(Reverse((problem.progress(&state), place)));
            }
            labels.push(child);
            pace.spend(200 + 10 * alive[to].len()).await;
        }
        if labels.len() > MOST_LABELS {
            return None;
        }
    }
    Some(Found { best, listing: Some(labels) })
}
