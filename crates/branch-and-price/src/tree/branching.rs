//! Choosing what to branch on, by strong branching in two phases.

use std::collections::BTreeMap;

use base::{Node, TERMINAL, legs};
use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;

use super::decision::{Branch, Candidate, Decision};
use crate::controller::{Controller, Scope};
use crate::formulation::{Flow, Row};
use crate::generation::ColumnGeneration;

/// Sums of many values are held to be fractional only beyond this.
const FRACTIONAL: f64 = 1e-4;
/// The number of candidates that strong branching tries at the root, on the master alone. The number falls with depth,
/// because early choices matter most.
const ROOT_CANDIDATES: usize = 40;
/// The number of candidates deep in the tree, and at any node whose columns are enumerated.
const MIN_CANDIDATES: usize = 12;
/// The limit on pivots for each branch of a candidate. These settle most of the branch's gain.
const PIVOTS: usize = 60;
/// The best candidates are tried with new columns too, for this many iterations.
const FINALISTS: usize = 3;
const ITERATIONS: usize = 6;
/// A branch's gain counts up to this many times the gap, so that one that is pruned anyway does not outweigh its twin.
const MOST_GAIN: f64 = 1.5;
/// Where the cheapest path costs more than this share of a mean one, the number of paths settles most of the gap.
const LARGE_FIXED_COST: f64 = 0.5;

/// What each candidate has gained when it was tried: the sum of its scores, and their number.
#[derive(Default)]
pub struct Pseudocosts(BTreeMap<Candidate, (f64, f64)>);

impl Pseudocosts {
    fn mean(&self, candidate: Candidate) -> Option<f64> {
        self.0.get(&candidate).map(|(sum, count)| sum / count)
    }

    fn record(&mut self, candidate: Candidate, score: f64) {
        let entry = self.0.entry(candidate).or_default();
        *entry = (entry.0 + score, entry.1 + 1.0);
    }
}

/// A candidate that is fractional in the master's solution; `None` if there is none.
pub async fn choose(
    generation: &ColumnGeneration,
    depth: usize,
    pseudocosts: &mut Pseudocosts,
    controller: &Controller<'_>,
) -> Option<Candidate> {
    let (counts, open) = (fractional_counts(generation), fractional_flows(generation));
    let paths: f64 = generation.master.solution().iter().map(|&(_, value)| value).sum();
    let count_matters = generation.master.scale.cheapest_column > LARGE_FIXED_COST * generation.master.value() / paths;
    if !generation.techniques.strong_branching
        || (count_matters && fraction(paths) > FRACTIONAL)
        || matches!(counts.first(), Some(Candidate::Count { .. }))
    {
        return counts.into_iter().chain(open).next();
    }

    let is_enumerated = generation.is_enumerated();
    let wanted = if is_enumerated { MIN_CANDIDATES } else { (ROOT_CANDIDATES / (1 + depth / 2)).max(MIN_CANDIDATES) };
    let mut tried: Vec<(f64, Candidate)> = open.iter().filter_map(|&it| Some((pseudocosts.mean(it)?, it))).collect();
    tried.sort_by_cached_key(|it| OrderedFloat(-it.0));
    let promising = tried.iter().take(wanted / 2).map(|&(_, candidate)| candidate);
    let untried = open.iter().copied().filter(|&candidate| pseudocosts.mean(candidate).is_none());
    let wanted = wanted + counts.len().saturating_sub(1);
    let candidates: Vec<Candidate> = counts.into_iter().chain(promising).chain(untried).take(wanted).collect();

    let mut scored = Vec::new();
    for candidate in candidates {
        let score = score(generation, candidate, false, controller).await;
        pseudocosts.record(candidate, score);
        scored.push((score, candidate));
    }
    scored.sort_by_cached_key(|it| OrderedFloat(-it.0));
    if !is_enumerated && generation.formulation().is_bidirectional() && scored.len() > 1 {
        scored.truncate(FINALISTS);
        for entry in &mut scored {
            entry.0 = score(generation, entry.1, true, controller).await;
        }
        scored.sort_by_cached_key(|it| OrderedFloat(-it.0));
    }
    scored.first().map(|&(_, candidate)| candidate)
}

fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// The side rows that only count first, then the number of all paths, then those of the subproblems.
pub(super) fn fractional_counts(generation: &ColumnGeneration) -> Vec<Candidate> {
    let (solution, formulation) = (generation.master.solution(), generation.formulation());
    let own = (0..formulation.subproblems.len()).filter(|_| formulation.has_several_subproblems());
    let candidate = |subproblem: Option<usize>| {
        let counted = solution.iter().filter(|(column, _)| subproblem.is_none_or(|it| it == column.subproblem));
        let count: f64 = counted.map(|(_, value)| value).sum();
        (fraction(count) > FRACTIONAL).then_some(Candidate::Paths { subproblem, split: count as usize })
    };
    let sides = formulation.side_rows.iter().enumerate().filter_map(|(side, row)| {
        let is_strict = formulation.static_columns.iter().all(|column| column.row != Row::Side(side));
        (is_strict && row.terms.iter().all(|&(_, factor)| factor >= 0)).then_some(())?;
        let count: f64 = solution.iter().map(|(column, value)| value * row.coefficient(column)).sum();
        // The solution leaves out tiny values, which long paths could add up to a fraction.
        let (least, most) = generation.master.side_limits(side);
        let count = count.max(least).min(most);
        (fraction(count) > FRACTIONAL).then_some(Candidate::Count { side, split: count as usize })
    });
    sides.chain([None].into_iter().chain(own.map(Some)).filter_map(candidate)).collect()
}

/// The fractional arcs, visits and assignments, and in pools the fractional pairs, nearest to one half first.
fn fractional_flows(generation: &ColumnGeneration) -> Vec<Candidate> {
    let (solution, formulation) = (generation.master.solution(), generation.formulation());
    let (sets, mut visits) = (formulation.packing_sets(), vec![0.0; formulation.nodes()]);
    solution.iter().for_each(|(column, value)| column.path.iter().for_each(|&node| visits[node] += value));
    // A pair that is sometimes left out together could satisfy both branches.
    let is_always_visited = |node: &&Node| sets.is_packed(**node) && visits[**node] > 1.0 - FRACTIONAL;
    let mut values: FxHashMap<Candidate, f64> = FxHashMap::default();
    for (column, value) in solution {
        let mut add = |candidate: Candidate| *values.entry(candidate).or_default() += value;
        for (tail, head) in legs(&column.path).filter(|&(tail, head)| sets.is_packed(tail) || sets.is_packed(head)) {
            add(Candidate::Flow(Flow::on_arc(tail, head)));
            if head != TERMINAL && sets.is_packed(head) {
                add(Candidate::Flow(Flow { subproblem: None, tail: None, head }));
                if formulation.has_several_subproblems() {
                    add(Candidate::Flow(Flow { subproblem: Some(column.subproblem), tail: None, head }));
                }
            }
        }
        if generation.is_enumerated() {
            let nodes = column.path.iter().filter(is_always_visited);
            let pairs = nodes.clone().flat_map(|&a| nodes.clone().map(move |&b| (a, b))).filter(|(a, b)| a < b);
            pairs.for_each(|(a, b)| add(Candidate::Together(a, b)));
        }
    }
    let mut open: Vec<_> = values.into_iter().filter(|&(_, value)| fraction(value) > FRACTIONAL).collect();
    open.sort_by(|a, b| fraction(b.1).total_cmp(&fraction(a.1)).then(a.0.cmp(&b.0)));
    // Nodes that always travel together give the same candidate many times over.
    open.dedup_by(|a, b| {
        a.1 == b.1
            && match (a.0, b.0) {
                (Candidate::Flow(a), Candidate::Flow(b)) => a.tail.or(b.tail).is_none() && a.subproblem == b.subproblem,
                pair => matches!(pair, (Candidate::Together(..), Candidate::Together(..))),
            }
    });
    open.into_iter().map(|(candidate, _)| candidate).collect()
}

/// The product of what the two branches add to the master's value, with or without new columns.
async fn score(generation: &ColumnGeneration, candidate: Candidate, priced: bool, controller: &Controller<'_>) -> f64 {
    let (value, budget) = (generation.master.value(), controller.budget);
    let mut product = 1.0;
    for branch in Branch::BOTH {
        let decision = Decision { candidate, branch };
        let mut trial = generation.clone();
        budget.spend(trial.master.size() / 4).await;
        let estimate = if priced {
            trial.is_heuristic = true;
            decision.restrict(&mut trial, budget);
            controller.converge(&mut trial, Scope::Trial(ITERATIONS)).await;
            trial.master.value()
        } else {
            decision.restrict_master(&mut trial.master, budget);
            trial.master.estimate(PIVOTS, budget).await
        };
        product *= (estimate - value).min(MOST_GAIN * (generation.cutoff - value)).clamp(1e-6, 1e9);
    }
    product
}
