//! Putting unserved items back, each where it costs least.

use std::cmp::Reverse;

use fastrand::Rng;

use super::draft::Draft;
use super::{Insertion, Offer};
use crate::quantity::Cost;

/// Greedy insertion hardly ever opens a tour, so one time in this many it is made to.
const NEW_TOUR_ODDS: u8 = 20;

/// Items that fit nowhere stay unserved.
pub fn recreate<P: Insertion>(draft: &mut Draft<P>, most_tours: usize, flaw_weight: usize, random: &mut Rng) {
    let problem = draft.problem;
    let mut waiting = std::mem::take(&mut draft.unserved);
    random.shuffle(&mut waiting);
    if let Some(measure) = [None, None, Some(0), Some(0), Some(1), Some(2)][random.usize(..6)] {
        waiting.sort_by_key(|&item| Reverse(problem.priorities(item)[measure]));
    }
    let mut opens = problem.path_charge() == Cost::ZERO && random.u8(..NEW_TOUR_ODDS) == 0;
    let (mut scratch, mut used) = (P::Cache::default(), draft.used().count());
    for item in waiting {
        let alone = if used < most_tours { problem.appraise(&[item], &mut scratch) } else { None };
        let price = alone.map_or(Cost(i64::MAX), |appraisal| appraisal.price(flaw_weight));
        let mut offer = Offer { price, flaw_weight, work: 60, random };
        let mut best = None;
        if !(std::mem::take(&mut opens) && alone.is_some()) {
            for (at, tour) in draft.tours.iter().enumerate().filter(|(_, tour)| !tour.items.is_empty()) {
                if let Some(position) = problem.cheapest_insertion(tour, item, &mut offer) {
                    best = Some((at, position));
                }
            }
        }
        draft.work += offer.work;
        if best.is_none() && alone.is_some() {
            best = Some((draft.empty_tour(), 0));
            used += 1;
        }
        match best {
            Some((tour, position)) => draft.edit(tour, |items, _| items.insert(position, item)),
            None => draft.unserved.push(item),
        }
    }
}
