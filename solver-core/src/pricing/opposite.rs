//! The labels of the other direction, indexed so that partial paths can be completed from them.

use super::label::{Extender, Label, LabelId};
use super::problem::{Node, Problem};
use super::shelf::Probe;
use super::sweep::{BUCKETS, Guide, Labels};

pub struct Opposite<'a, P: Problem> {
    problem: &'a P,
    amounts: &'a [f64],
    pub labels: Labels<P::State>,
    /// Labels with more progress are missing.
    known_progress: i64,
    /// For each node and bucket, the least cost and the number of the labels up to that bucket.
    prefixes: Vec<(f64, usize)>,
    least: Vec<f64>,
}

impl<'a, P: Problem> Opposite<'a, P> {
    pub fn new(extender: &Extender<'a, P>, labels: Labels<P::State>, known_progress: i64) -> Self {
        let problem = extender.problem;
        let mut prefixes = vec![(f64::INFINITY, 0); labels.shelves.len() * BUCKETS];
        for (shelf, prefixes) in labels.shelves.iter().zip(prefixes.chunks_mut(BUCKETS)) {
            for (place, label) in shelf.labels.iter().enumerate() {
                let entry = &mut prefixes[labels.bucket(problem.progress(&label.state))];
                *entry = (entry.0.min(label.cost), place + 1);
            }
            for bucket in 1..BUCKETS {
                let (before, here) = (prefixes[bucket - 1], prefixes[bucket]);
                prefixes[bucket] = (before.0.min(here.0), before.1.max(here.1));
            }
        }
        let least = prefixes.chunks(BUCKETS).map(|node| node[BUCKETS - 1].0).collect();
        Self { problem, amounts: &extender.penalties.amounts, labels, known_progress, prefixes, least }
    }

    #[inline]
    fn progress_left(&self, state: &P::State) -> i64 {
        self.problem.span() - self.problem.progress(state)
    }

    #[inline]
    fn prefix(&self, node: Node, state: &P::State) -> (f64, usize) {
        self.prefixes[node * BUCKETS + self.labels.bucket(self.progress_left(state))]
    }

    /// No stored label at `node` costs less.
    #[inline]
    pub fn least(&self, node: Node) -> f64 {
        self.least[node]
    }

    /// No stored label completes `state` for less.
    #[inline]
    pub fn cheapest(&self, node: Node, state: &P::State) -> f64 {
        self.prefix(node, state).0
    }

    /// Shows `accept` each label that completes `label` below `ceiling`, with the total cost, until
    /// it returns true.
    #[inline]
    pub fn any_partner(
        &self,
        label: &Label<P::State>,
        ceiling: f64,
        work: &mut usize,
        mut accept: impl FnMut(LabelId, f64) -> bool,
    ) -> bool {
        let (node, most_cost) = (label.node as Node, ceiling - label.cost);
        let probe = Probe { most_cost, most_keys: self.problem.room(&label.state), unwanted: label.memory };
        self.labels.shelves[node].any(0..self.prefix(node, &label.state).1, &probe, work, |place, other| {
            let cost = other.cost + (other.cuts & label.cuts).sum_up_to(self.amounts, most_cost - other.cost);
            cost < most_cost
                && self.problem.fits(&label.state, &other.state)
                && accept(LabelId { node: label.node, place: place as u32 }, label.cost + cost)
        })
    }
}

impl<P: Problem> Guide<P::State> for Opposite<'_, P> {
    #[inline]
    fn completion(&self, node: Node, state: &P::State) -> Option<f64> {
        (self.progress_left(state) <= self.known_progress).then(|| self.cheapest(node, state))
    }

    fn confirms(&self, label: &Label<P::State>, ceiling: f64, work: &mut usize) -> bool {
        self.progress_left(&label.state) > self.known_progress || self.any_partner(label, ceiling, work, |_, _| true)
    }
}

/// The guide of a sweep that has no opposite labels: the problem's own completion bounds.
pub struct Outlook<'a, P: Problem> {
    problem: &'a P,
    tables: Option<P::Outlook>,
}

impl<'a, P: Problem> Outlook<'a, P> {
    pub fn new(extender: &Extender<'a, P>) -> Self {
        let (problem, forward) = (extender.problem, extender.direction == super::Direction::Forward);
        Self { problem, tables: forward.then(|| problem.outlook(&extender.links)) }
    }
}

impl<P: Problem> Guide<P::State> for Outlook<'_, P> {
    #[inline]
    fn completion(&self, node: Node, state: &P::State) -> Option<f64> {
        self.problem.least_completion(self.tables.as_ref()?, node, state)
    }
}
