//! The schedule of the search: rounds of annealing, each longer than the last.

use fastrand::Rng;

use super::Insertion;
use super::draft::Draft;
use super::recreate::recreate;
use super::ruin::Ruin;
use crate::ledger::Ledger;
use crate::pace::{Pace, Work};
use crate::pricing::legs;
use crate::quantity::Cost;

/// The first and last temperature of a round, in mean arc costs of the plan.
const TEMPERATURES: (f64, f64) = (4.0, 0.12);
/// The first round's work for each item.
const FIRST_ROUND: Work = 100_000;
/// The longest round's work for each pair of items.
const LONGEST_ROUND: Work = 50_000;
const SHEDDING_TEMPERATURE: f64 = 0.3;
/// The share of the moves that begin by swapping the ends of two tours.
const TAIL_SWAPS: f64 = 0.2;
/// Past this share of the time limit the clock, not the counted work, may drive the cooling.
const HURRY: f64 = 0.5;
const FLAW_WEIGHTS: std::ops::RangeInclusive<usize> = 2..=100_000;

pub struct Search<'a, P: Insertion> {
    ledger: &'a Ledger,
    pace: &'a Pace,
    draft: Draft<'a, P>,
    ruin: Ruin,
    random: Rng,
    /// How often each item has been left out. The hardest ones are the dearest to leave out.
    absences: Vec<u64>,
    flaw_weight: usize,
    most_tours: usize,
    round: Work,
}

/// Plans compare by what they leave out, and only then by price.
#[derive(Clone, Copy)]
struct Standing {
    unserved: usize,
    absences: u64,
    price: Cost,
}

impl<'a, P: Insertion> Search<'a, P> {
    pub fn new(problem: &'a P, ledger: &'a Ledger, pace: &'a Pace, seed: u64) -> Self {
        Self {
            ledger,
            pace,
            draft: Draft::new(problem, &[]),
            ruin: Ruin::new(problem),
            random: Rng::with_seed(seed),
            absences: vec![1; problem.items() + 1],
            flaw_weight: *FLAW_WEIGHTS.start(),
            most_tours: problem.most_paths().unwrap_or(usize::MAX),
            round: FIRST_ROUND * problem.items() as Work,
        }
    }

    /// Searches until it is cancelled.
    pub async fn run(&mut self, time_limit: f64) {
        loop {
            self.next_round(time_limit).await;
        }
    }

    /// One round from the best plan known. The first builds a plan from nothing.
    pub async fn next_round(&mut self, time_limit: f64) {
        let problem = self.draft.problem;
        if let Some(paths) = self.ledger.best_paths() {
            self.draft = Draft::new(problem, &paths);
        } else if self.draft.used().count() == 0 {
            self.draft = Draft::new(problem, &self.ledger.read().head_start);
            recreate(&mut self.draft, self.most_tours, self.flaw_weight, &mut self.random);
            self.commit();
        }
        if problem.path_charge() > Cost::ZERO {
            self.pace.within(self.round, self.shed_tours()).await;
            self.most_tours = problem.most_paths().unwrap_or(usize::MAX);
            self.draft = Draft::new(problem, &self.ledger.best_paths().unwrap_or_else(|| self.draft.paths()));
        }
        self.anneal(time_limit).await;
        self.ledger.trade_paths(self.draft.paths());
        // Past some length, more rounds find more than longer ones.
        let longest = LONGEST_ROUND * (problem.items() as Work).pow(2);
        self.round = (self.round * 4).min(longest.max(self.round));
    }

    async fn anneal(&mut self, time_limit: f64) {
        let (start, unit) = (self.pace.spent(), self.mean_arc_cost());
        let (hot, cold) = TEMPERATURES;
        let mut hurried_from = None;
        loop {
            let mut progress = (self.pace.spent() - start) as f64 / self.round as f64;
            let time_used = self.ledger.seconds() / time_limit;
            if time_used > HURRY {
                let (then, progress_then) = *hurried_from.get_or_insert((time_used, progress));
                progress = progress.max(1.0 - (1.0 - progress_then) * (0.99 - time_used) / (0.99 - then).max(1e-3));
            }
            self.walk(unit * hot * (cold / hot).powf(progress.min(1.0))).await;
            if progress >= 1.0 {
                return;
            }
        }
    }

    /// Where tours are dear: empties the shortest, and searches until its items are all placed.
    async fn shed_tours(&mut self) {
        let temperature = self.mean_arc_cost() * SHEDDING_TEMPERATURE;
        loop {
            if self.draft.unserved.is_empty() && self.draft.total().flaw == Cost::ZERO {
                let used = self.draft.used().count();
                if used <= self.draft.problem.least_paths().max(1) {
                    return;
                }
                let lengths = self.draft.tours.iter().map(|tour| tour.items.len()).enumerate();
                let Some((shortest, _)) = lengths.filter(|&(_, length)| length > 0).min_by_key(|&(_, length)| length)
                else {
                    return;
                };
                self.draft.edit(shortest, |items, unserved| unserved.append(items));
                self.draft.commit();
                self.most_tours = used - 1;
            }
            self.walk(temperature).await;
        }
    }

    /// A few moves at one temperature.
    async fn walk(&mut self, temperature: f64) {
        for _ in 0..20 {
            let before = self.standing();
            let (draft, random) = (&mut self.draft, &mut self.random);
            let seed = match random.choice(&draft.unserved) {
                Some(&item) if random.bool() => item,
                _ => random.usize(1..=draft.problem.items()),
            };
            if random.f64() < TAIL_SWAPS {
                self.ruin.swap_tails(draft, seed, random);
            }
            self.ruin.remove_strings(draft, seed, random);
            recreate(draft, self.most_tours, self.flaw_weight, random);

            let after = self.standing();
            let tolerance = Cost((-temperature * (1.0 - self.random.f64()).ln()) as i64);
            if after.unserved < before.unserved
                || after.absences < before.absences
                || (after.absences == before.absences && after.price <= before.price + tolerance)
            {
                self.commit();
            } else {
                self.draft.undo();
            }
            self.draft.unserved.iter().for_each(|&item| self.absences[item] += 1);
            self.draft.work += 300 + 6 * self.draft.tours.len();
        }
        let weight = if self.draft.total().flaw > Cost::ZERO {
            self.flaw_weight * 21 / 20 + 1
        } else {
            self.flaw_weight * 9 / 10
        };
        self.flaw_weight = weight.clamp(*FLAW_WEIGHTS.start(), *FLAW_WEIGHTS.end());
        self.pace.spend(std::mem::take(&mut self.draft.work)).await;
    }

    fn standing(&self) -> Standing {
        Standing {
            unserved: self.draft.unserved.len(),
            absences: self.draft.unserved.iter().map(|&item| self.absences[item]).sum(),
            price: self.draft.total().price(self.flaw_weight),
        }
    }

    fn commit(&mut self) {
        self.draft.commit();
        let total = self.draft.total();
        let is_legal = self.draft.unserved.is_empty() && total.flaw == Cost::ZERO;
        if is_legal && self.ledger.best_cost().is_none_or(|best| total.cost < best) {
            self.ledger.offer(self.draft.paths());
            self.draft.work += 40 * self.draft.problem.items();
        }
    }

    fn mean_arc_cost(&self) -> f64 {
        let (arcs, tours) = (self.draft.used().flat_map(|tour| legs(&tour.items)).count(), self.draft.used().count());
        (self.draft.total().cost - self.draft.problem.path_charge() * tours).0 as f64 / arcs.max(1) as f64
    }
}
