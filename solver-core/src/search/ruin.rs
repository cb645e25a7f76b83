//! Taking a plan apart around one item.

use fastrand::Rng;

use super::Insertion;
use super::draft::Draft;
use crate::pricing::Node;

const NEIGHBOURS: usize = 100;
const MEAN_REMOVED: f64 = 10.0;
const LONGEST_STRING: f64 = 10.0;

pub struct Ruin {
    /// For each item, itself and then the items least separated from it.
    neighbours: Vec<Vec<Node>>,
}

impl Ruin {
    pub fn new(problem: &impl Insertion) -> Self {
        let nearest = |item: Node| {
            let rank = |other| (if other == item { i64::MIN } else { problem.separation(item, other) }, other);
            let mut others: Vec<_> = (1..=problem.items()).map(rank).collect();
            if others.len() > NEIGHBOURS {
                others.select_nth_unstable(NEIGHBOURS);
                others.truncate(NEIGHBOURS);
            }
            others.sort_unstable();
            others.iter().map(|&(_, other)| other).collect()
        };
        Self { neighbours: [Vec::new()].into_iter().chain((1..=problem.items()).map(nearest)).collect() }
    }

    /// Removes a string of items from each of a few tours that pass near `seed`.
    pub fn remove_strings<P: Insertion>(&self, draft: &mut Draft<P>, seed: Node, random: &mut Rng) {
        let mean_length = draft.problem.items() as f64 / draft.used().count().max(1) as f64;
        let longest = mean_length.min(LONGEST_STRING);
        let mut strings = 1 + (random.f64() * (4.0 * MEAN_REMOVED / (1.0 + longest) - 1.0)) as usize;
        let mut ruined = Vec::with_capacity(strings);
        for &item in &self.neighbours[seed] {
            let Some(tour) = draft.homes[item].filter(|tour| !ruined.contains(tour)) else { continue };
            ruined.push(tour);
            draft.edit(tour, |items, unserved| {
                let removed = 1 + (random.f64() * longest.min(items.len() as f64)) as usize;
                // Half of the strings have a part in the middle that stays.
                let spared = if removed > 1 && random.bool() { random.usize(0..=items.len() - removed) } else { 0 };
                let (at, length) = (position(items, item), removed + spared);
                let start = random.usize((at + 1).saturating_sub(length)..=at.min(items.len() - length));
                let first = random.usize(1..removed.max(2));
                unserved.extend(items.drain(start + first + spared..start + length));
                unserved.extend(items.drain(start..start + first));
            });
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
    }

    /// Swaps the ends of two tours that pass near `seed`, if some nearby cut leaves both legal.
    pub fn swap_tails<P: Insertion>(&self, draft: &mut Draft<P>, seed: Node, random: &mut Rng) {
        let near = &self.neighbours[seed];
        let mut scratch = P::Cache::default();
        for _ in 0..4 {
            let other = near[random.usize(..near.len().min(20))];
            let Some((a, b)) = draft.homes[seed].zip(draft.homes[other]).filter(|(a, b)| a != b) else { continue };
            let [first, second] = [(a, seed), (b, other)].map(|(tour, item)| {
                let items = &draft.tours[tour].items;
                items.split_at(position(items, item) + random.usize(0..2))
            });
            let swapped = [[first.0, second.1].concat(), [second.0, first.1].concat()];
            draft.work += 150 + 5 * (swapped[0].len() + swapped[1].len());
            if swapped.iter().all(|items| items.is_empty() || draft.problem.appraise(items, &mut scratch).is_some()) {
                for (tour, new) in [a, b].into_iter().zip(swapped) {
                    draft.edit(tour, |items, _| *items = new);
                }
                return;
            }
        }
    }
}

fn position(items: &[Node], item: Node) -> usize {
    items.iter().position(|&other| other == item).unwrap_or_default()
}
