//! Taking a plan apart around one item.

use std::rc::Rc;

use base::{Node, PortableRng};
use fastrand::Rng;

use super::climate::Climate;
use super::solution::Solution;
use super::{Insertion, Neighbourhood};

/// Enough to reach several routes from any item.
const NEIGHBOURS: usize = 100;
/// This many tell how remote an item is, but for those that are so far apart that there is no way between them.
const NEAREST: usize = 5;
const FAR_APART: i64 = 1 << 50;

/// The number of partners that a swap of route tails tries.
const TAIL_SWAP_ATTEMPTS: usize = 4;
/// Each partner is drawn from this many nearest items. Farther ones hardly ever give an improvement.
const TAIL_SWAP_NEIGHBOURS: usize = 20;

pub struct Ruin {
    /// For each item, itself and then the items least separated from it.
    pub neighbours: Rc<[Vec<Node>]>,
}

impl Ruin {
    pub fn new(neighbourhood: &Neighbourhood) -> Self {
        let items = neighbourhood.priorities.len() - 1;
        let nearest = |item: Node| {
            let rank = |other| (if other == item { i64::MIN } else { (neighbourhood.separation)(item, other) }, other);
            let mut others: Vec<_> = (1..=items).map(rank).collect();
            if others.len() > NEIGHBOURS {
                others.select_nth_unstable(NEIGHBOURS);
                others.truncate(NEIGHBOURS);
            }
            others.sort_unstable();
            others.iter().map(|&(_, other)| other).collect()
        };
        Self { neighbours: [Vec::new()].into_iter().chain((1..=items).map(nearest)).collect() }
    }

    /// By item, its separation from a few of its nearest.
    pub fn remoteness(&self, neighbourhood: &Neighbourhood) -> Vec<f64> {
        let of = |(item, near): (Node, &Vec<Node>)| {
            let separations = near.iter().skip(1).take(NEAREST).map(|&other| (neighbourhood.separation)(item, other));
            separations.filter(|&it| it < FAR_APART).map(|it| it as f64).sum()
        };
        self.neighbours.iter().enumerate().map(of).collect()
    }

    /// Removes a string of items from each of a few routes that pass near `seed`.
    pub fn remove_strings<R: Insertion>(
        &self,
        solution: &mut Solution<R>,
        seed: Node,
        climate: &Climate,
        random: &mut Rng,
    ) {
        let served = if solution.has_optional_items() {
            solution.used().map(|route| route.items.len()).sum()
        } else {
            solution.items()
        };
        let mean_length = served as f64 / solution.route_count().max(1) as f64;
        let longest = mean_length.min(climate.longest_string);
        let mut strings = 1 + (random.f64() * (4.0 * climate.mean_removed / (1.0 + longest) - 1.0)) as usize;
        let (mut ruined, rules) = (Vec::with_capacity(strings), &*solution.rules[0]);
        for &item in &self.neighbours[seed] {
            let Some(route) = solution.route_of[item].filter(|route| !ruined.contains(route)) else { continue };
            ruined.push(route);
            solution.edit(route, |items, unserved| {
                let removed = 1 + (random.f64() * longest.min(items.len() as f64)) as usize;
                // Half of the strings have a part in the middle that stays.
                let spared = if removed > 1 && random.bool() { random.between(0, items.len() - removed) } else { 0 };
                let (at, length) = (position(rules, items, item), removed + spared);
                let start = random.between((at + 1).saturating_sub(length), at.min(items.len() - length));
                let first = random.between(1, removed.max(2) - 1);
                rules.remove(items, start + first + spared..start + length, unserved);
                rules.remove(items, start..start + first, unserved);
            });
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
    }

    /// Takes all unserved items from the solution but the `count` that are nearest to `seed`, and returns them. The two of a pair stay together.
    pub fn set_aside<R: Insertion>(
        solution: &mut Solution<R>,
        neighbourhood: &Neighbourhood,
        seed: Node,
        count: usize,
    ) -> Vec<Node> {
        if solution.unserved.len() <= count {
            return Vec::new();
        }
        let rules = &*solution.rules[0];
        let first_of = |item: Node| rules.pair_of(item).map_or(item, |pair| pair[0]);
        let rank = |item: Node| {
            (first_of(item) != first_of(seed), (neighbourhood.separation)(seed, first_of(item)), first_of(item))
        };
        let mut ranks: Vec<_> = solution.unserved.iter().map(|&item| rank(item)).collect();
        let last = *ranks.select_nth_unstable(count - 1).1;
        solution.work += 30 * ranks.len();
        solution.unserved.extract_if(.., |item| rank(*item) > last).collect()
    }

    /// At most `count` optional items near `seed` that no route has.
    pub fn left_out_near<R: Insertion>(&self, solution: &Solution<R>, seed: Node, count: usize) -> Vec<Node> {
        let is_left_out = |&item: &Node| solution.route_of[item].is_none() && solution.prizes[item].is_some();
        self.neighbours[seed].iter().copied().filter(is_left_out).take(count).collect()
    }

    /// Swaps the ends of two routes that pass near `seed`, if some nearby cut leaves both feasible.
    pub fn swap_tails<R: Insertion>(&self, solution: &mut Solution<R>, seed: Node, random: &mut Rng) {
        let near = &self.neighbours[seed];
        let mut scratch = R::Cache::default();
        for _ in 0..TAIL_SWAP_ATTEMPTS {
            let other = near[random.below(near.len().min(TAIL_SWAP_NEIGHBOURS))];
            let Some((a, b)) = solution.route_of[seed].zip(solution.route_of[other]).filter(|(a, b)| a != b) else {
                continue;
            };
            let [first, second] = [(a, seed), (b, other)].map(|(route, item)| {
                let items = &solution.routes[route].items;
                items.split_at(position(&*solution.rules[0], items, item) + random.below(2))
            });
            let swapped = [[first.0, second.1].concat(), [second.0, first.1].concat()];
            solution.work += 150 + (solution.rules[0].work_per_node() - 1) * (swapped[0].len() + swapped[1].len());
            let mut is_feasible = |(at, items): (usize, &Vec<Node>)| {
                items.is_empty()
                    || solution.rules[solution.routes[at].subproblem].evaluate(items, &mut scratch).is_some_and(|it| {
                        let before = solution.routes[a].evaluation.violation + solution.routes[b].evaluation.violation;
                        it.violation.time <= before.time
                    })
            };
            if is_feasible((a, &swapped[0])) && is_feasible((b, &swapped[1])) {
                for (route, new) in [a, b].into_iter().zip(swapped) {
                    solution.edit(route, |items, _| *items = new);
                }
                return;
            }
        }
    }
}

fn position(rules: &impl Insertion, nodes: &[Node], item: Node) -> usize {
    nodes.iter().position(|&node| rules.item_of(node) == item).unwrap_or_default()
}
