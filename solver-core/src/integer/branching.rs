//! Choosing what to branch on.

use std::collections::BTreeMap;

use super::decision::{Decision, Question};
use crate::generation::{Driver, Generation, Scope};
use crate::pricing::{Problem, legs};

/// Sums of many values are held to be fractional only beyond this.
const FRACTIONAL: f64 = 1e-4;
/// Questions tried on the master alone, at the root and at the least, and the pivots for each answer.
const CANDIDATES: (usize, usize) = (40, 12);
const PIVOTS: usize = 60;
/// The best of those are tried with new columns too, for this many iterations.
const FINALISTS: usize = 3;
const ITERATIONS: usize = 6;

/// What each question has gained when it was tried: the sum of its scores, and their number.
#[derive(Default)]
pub struct History(BTreeMap<Question, (f64, f64)>);

impl History {
    fn mean(&self, question: Question) -> Option<f64> {
        self.0.get(&question).map(|(sum, count)| sum / count)
    }

    fn record(&mut self, question: Question, score: f64) {
        let entry = self.0.entry(question).or_default();
        *entry = (entry.0 + score, entry.1 + 1.0);
    }
}

/// A question that the master's solution answers with a fraction; `None` if there is none.
pub async fn choose<P: Problem>(
    generation: &Generation<'_, P>,
    depth: usize,
    history: &mut History,
    driver: &Driver<'_>,
) -> Option<Question> {
    let count: f64 = generation.master.solution().iter().map(|&(_, value)| value).sum();
    let by_count = (fraction(count) > FRACTIONAL).then_some(Question::MorePaths(count as usize));
    let open = open_questions(generation);
    // Where a path has a large fixed cost, their number settles most of the gap.
    let count_matters = generation.master.scale.cheapest_column > 0.5 * generation.master.value() / count;
    if !generation.techniques.strong_branching || (count_matters && by_count.is_some()) {
        return by_count.or(open.first().copied());
    }

    let listed = generation.pool.is_some();
    let wanted = if listed { CANDIDATES.1 } else { (CANDIDATES.0 / (1 + depth / 2)).max(CANDIDATES.1) };
    let mut tried: Vec<(f64, Question)> =
        open.iter().filter_map(|&question| Some((history.mean(question)?, question))).collect();
    tried.sort_by(|a, b| b.0.total_cmp(&a.0));
    let promising = tried.iter().take(wanted / 2).map(|&(_, question)| question);
    let untried = open.iter().copied().filter(|&question| history.mean(question).is_none());
    let candidates: Vec<Question> = by_count.into_iter().chain(promising).chain(untried).take(wanted).collect();

    let mut scored = Vec::new();
    for question in candidates {
        let score = score(generation, question, false, driver).await;
        history.record(question, score);
        scored.push((score, question));
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    if !listed && P::TWO_WAY && scored.len() > 1 {
        scored.truncate(FINALISTS);
        for entry in &mut scored {
            entry.0 = score(generation, entry.1, true, driver).await;
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
    scored.first().map(|&(_, question)| question)
}

fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// The fractional arcs, and in a pool the fractional pairs, nearest to one half first.
fn open_questions<P>(generation: &Generation<P>) -> Vec<Question> {
    let mut answers: rustc_hash::FxHashMap<Question, f64> = Default::default();
    for (path, value) in generation.master.solution() {
        for (tail, head) in legs(path) {
            *answers.entry(Question::Arc(tail, head)).or_default() += value;
        }
        if generation.pool.is_some() {
            let pairs = path.iter().flat_map(|&a| path.iter().map(move |&b| (a, b))).filter(|(a, b)| a < b);
            pairs.for_each(|(a, b)| *answers.entry(Question::Together(a, b)).or_default() += value);
        }
    }
    let mut open: Vec<_> = answers.into_iter().filter(|&(_, value)| fraction(value) > FRACTIONAL).collect();
    open.sort_by(|a, b| fraction(b.1).total_cmp(&fraction(a.1)).then(a.0.cmp(&b.0)));
    // Items that always travel together give the same question many times over.
    open.dedup_by(|a, b| a.1 == b.1 && matches!((a.0, b.0), (Question::Together(..), Question::Together(..))));
    open.into_iter().map(|(question, _)| question).collect()
}

/// The product of what the two answers add to the master's value, with or without new columns.
async fn score<P: Problem>(
    generation: &Generation<'_, P>,
    question: Question,
    priced: bool,
    driver: &Driver<'_>,
) -> f64 {
    let (value, pace) = (generation.master.value(), driver.pace);
    let mut product = 1.0;
    for answer in [false, true] {
        let decision = Decision { question, answer };
        let mut trial = generation.clone();
        pace.spend(trial.master.size() / 4).await;
        let estimate = if priced {
            trial.hurried = true;
            decision.restrict(&mut trial, pace);
            driver.converge(&mut trial, Scope::Trial(ITERATIONS)).await;
            trial.master.value()
        } else {
            decision.restrict_master(&mut trial.master, pace);
            trial.master.estimate(PIVOTS, pace).await
        };
        product *= (estimate - value).min(1.5 * (generation.cutoff - value)).clamp(1e-6, 1e9);
    }
    product
}
