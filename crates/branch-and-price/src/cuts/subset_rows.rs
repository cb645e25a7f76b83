//! Subset-row cuts with limited memory (Jepsen et al.; Pecin et al.).
//!
//! Of three items, at most one path can hold two; of five, at most two paths. Each cut remembers
//! only the arcs that the current solution needs for its violation, which keeps pricing cheap.

use std::rc::Rc;
use std::sync::Arc;

use base::{Node, WorkBudget, ones_of};
use labeling::{PackingSets, SubsetRow};
use ordered_float::OrderedFloat;

use super::Cut;
use crate::formulation::Column;
use crate::master::INTEGRALITY;

/// A weaker cut slows labeling more than it lifts the bound.
const LEAST_VIOLATION: f64 = 0.02;
/// An item's partners in a cut are sought among this many that share the most paths with it.
const PARTNERS: usize = 24;
/// In one round, so that the cuts spread over the solution.
const MOST_CUTS_AN_ITEM: usize = 5;
/// The triples that are tried as the core of a five-item cut.
const CORES: usize = 100;
/// A triple that misses violation by no more than this may be such a core.
const NEARLY_VIOLATED: f64 = 0.1;
/// Five-item cuts need longer memories, so their violation counts for less.
const FIVE_ITEM_DISCOUNT: f64 = 0.7;
/// Two additions make five items, and each further one replaces the oldest.
const ADDITIONS: usize = 7;

/// The fractional columns, and for each packing set those that visit it, as bits.
struct Support<'a> {
    columns: Vec<(&'a [Node], f64)>,
    words: usize,
    visits: Vec<u64>,
}

impl<'a> Support<'a> {
    fn new(solution: &[(&'a Column, f64)], sets: &PackingSets) -> Self {
        let fractional = solution.iter().filter(|&&(_, value)| value < 1.0 - INTEGRALITY);
        let columns: Vec<_> = fractional.map(|&(column, value)| (&column.path[..], value)).collect();
        let words = columns.len().div_ceil(64);
        let mut visits = vec![0; sets.nodes() * words];
        for (column, (path, _)) in columns.iter().enumerate() {
            path.iter()
                .filter(|&&node| sets.is_packed(node))
                .for_each(|&node| visits[sets.leader(node) * words + column / 64] |= 1 << (column % 64));
        }
        Self { columns, words, visits }
    }

    /// The left side of the cut on at most five `members`, with each item counted once in a path.
    fn pairs(&self, members: &[Node]) -> f64 {
        let mut total = 0.0;
        for word in 0..self.words {
            let (mut odd, mut twos, mut fours) = (0, 0, 0);
            for &item in members {
                let carry = odd & self.visits[item * self.words + word];
                odd ^= self.visits[item * self.words + word];
                fours |= twos & carry;
                twos ^= carry;
            }
            let sum = |bits: u64| ones_of(bits).map(|bit| self.columns[64 * word + bit].1).sum::<f64>();
            total += sum(twos) + 2.0 * sum(fours);
        }
        total
    }

    /// The arcs between the visits that pair up, in both directions, and those among the members.
    fn memory(&self, members: &[Node]) -> Vec<(Node, Node)> {
        let mut arcs: Vec<_> = members.iter().flat_map(|&a| members.iter().map(move |&b| (a, b))).collect();
        for (path, _) in &self.columns {
            let visits: Vec<usize> = (0..path.len()).filter(|&at| members.contains(&path[at])).collect();
            // With an odd number of visits, the one left out is chosen to keep the memory short.
            let pairs_without =
                |skip: usize| visits[..skip].chunks_exact(2).chain(visits[skip + visits.len() % 2..].chunks_exact(2));
            let length = |&skip: &usize| pairs_without(skip).map(|pair| pair[1] - pair[0]).sum::<usize>();
            let Some(skip) = (0..visits.len()).step_by(2).min_by_key(length) else { continue };
            for leg in pairs_without(skip).flat_map(|pair| path[pair[0]..=pair[1]].windows(2)) {
                arcs.extend([(leg[0], leg[1]), (leg[1], leg[0])]);
            }
        }
        arcs
    }
}

/// At most `wanted` violated cuts. One on the same items as a cut in `present` takes over its memory.
pub async fn separate(
    solution: &[(&Column, f64)],
    sets: &PackingSets,
    present: &[Rc<Cut>],
    (wanted, limited): (usize, bool),
    budget: &WorkBudget,
) -> Vec<Cut> {
    let (support, nodes) = (Support::new(solution, sets), sets.nodes());
    let mut found = violated(&support, nodes, budget).await;
    found.sort_by_cached_key(|it| OrderedFloat(-it.0));
    let mut uses = vec![0; nodes];
    found.retain(|(_, members)| {
        let fresh = members.iter().all(|&item| uses[item] < MOST_CUTS_AN_ITEM);
        members.iter().for_each(|&item| uses[item] += usize::from(fresh));
        fresh
    });
    let cuts = found.into_iter().take(wanted).map(|(_, items)| {
        let members = sorted(items.iter().flat_map(|&item| sets.members(item)).copied().collect());
        let memory = limited.then(|| {
            let mut arcs = support.memory(&members);
            for cut in present {
                if let Some(SubsetRow { members: same, memory: Some(memory), .. }) = cut.as_subset_row()
                    && *same == members
                {
                    arcs.extend(memory);
                }
            }
            arcs.sort_unstable();
            arcs.dedup();
            arcs
        });
        Cut::SubsetRow(Arc::new(SubsetRow { members, most: items.len() / 2, memory }))
    });
    cuts.collect()
}

/// Sorted member sets, each with a score that grows with its violation.
async fn violated(support: &Support<'_>, nodes: usize, budget: &WorkBudget) -> Vec<(f64, Vec<Node>)> {
    let mut partners: Vec<Vec<Node>> = vec![Vec::new()];
    let mut triples: Vec<(f64, Vec<Node>)> = Vec::new();
    for item in 1..nodes {
        let others = (1..nodes).filter(|&other| other != item).map(|other| (support.pairs(&[item, other]), other));
        let mut others: Vec<_> =
            others.filter(|&(shared, _)| shared > INTEGRALITY && shared < 1.0 - INTEGRALITY).collect();
        others.sort_by_cached_key(|it| OrderedFloat(-it.0));
        partners.push(others.into_iter().take(PARTNERS).map(|(_, other)| other).collect());
        for (k, &second) in partners[item].iter().enumerate() {
            for &third in &partners[item][..k] {
                let violation = support.pairs(&[item, second, third]) - 1.0;
                if violation > -NEARLY_VIOLATED {
                    triples.push((violation, sorted(vec![item, second, third])));
                }
            }
        }
        budget.spend((nodes + PARTNERS * PARTNERS) * 15 * support.words).await;
    }
    let best_first = |sets: &mut Vec<(f64, Vec<Node>)>| {
        sets.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
        sets.dedup_by(|a, b| a.1 == b.1);
    };
    best_first(&mut triples);
    let mut fives = Vec::new();
    for (_, core) in triples.iter().step_by(triples.len().div_ceil(CORES).max(1)) {
        fives.extend(
            widen(support, core, &partners).map(|(violation, members)| (FIVE_ITEM_DISCOUNT * violation, members)),
        );
        budget.spend(30_000 * support.words).await;
    }
    best_first(&mut fives);
    triples.into_iter().chain(fives).filter(|&(score, _)| score > LEAST_VIOLATION).collect()
}

/// Adds two items to a triple, then swaps members in turn, and keeps the most violated five.
fn widen(support: &Support, core: &[Node], partners: &[Vec<Node>]) -> Option<(f64, Vec<Node>)> {
    let best_addition = |members: &[Node]| {
        let mut trial = [members, &[0]].concat();
        let others = members.iter().flat_map(|&item| &partners[item]).filter(|other| !members.contains(other));
        let scored = others.map(|&other| {
            trial[members.len()] = other;
            (support.pairs(&trial), other)
        });
        scored.max_by(|a, b| a.0.total_cmp(&b.0))
    };
    let (mut members, mut best) = (core.to_vec(), None::<(f64, Vec<Node>)>);
    for _ in 0..ADDITIONS {
        if members.len() == 5 {
            members.remove(0);
        }
        let Some((pairs, item)) = best_addition(&members) else { break };
        members.push(item);
        if members.len() == 5 && best.as_ref().is_none_or(|best| pairs - 2.0 > best.0) {
            best = Some((pairs - 2.0, sorted(members.clone())));
        }
    }
    best
}

fn sorted(mut members: Vec<Node>) -> Vec<Node> {
    members.sort_unstable();
    members
}
