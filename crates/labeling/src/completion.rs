//! Lower bounds on the cost of completing a partial path.

use crate::label::{Extender, Label, LabelId};
use crate::label_store::Probe;
use crate::labeling::{BUCKETS, Labels};
use crate::links::Links;
use crate::resource::LabelOrder;
use base::{Cost, Node};

pub trait CompletionBounds<S> {
    /// A lower bound on the reduced cost from a state to the end of its path.
    fn least(&self, node: Node, state: &S) -> Option<f64>;

    /// A more expensive test of whether a label can end below `ceiling`.
    fn confirms(&self, _label: &Label<S>, _ceiling: f64, _work: &mut usize) -> bool {
        true
    }
}

/// What completion bounds are made from.
#[derive(Clone, Copy)]
pub struct PricedLinks<'a> {
    /// Forward.
    pub links: &'a Links,
    /// What a tick of cost adds to a reduced cost.
    pub cost_weight: f64,
    /// Whether labels keep only their relaxed states. The bounds must then not heed what those forget, or they
    /// would prune a label that has dominated one with a feasible completion.
    pub is_relaxed: bool,
}

pub struct NoBounds;

impl<S> CompletionBounds<S> for NoBounds {
    #[inline]
    fn least(&self, _: Node, _: &S) -> Option<f64> {
        None
    }
}

/// The labels of the other direction, indexed so that partial paths can be completed from them.
pub struct Opposite<'a, R: LabelOrder> {
    resources: &'a R,
    amounts: &'a [f64],
    cost_weight: f64,
    pub labels: Labels<R::State>,
    /// Labels with more of the main resource are missing.
    known_up_to: i64,
    /// For each node and bucket, the least cost and the number of the labels up to that bucket.
    prefixes: Vec<(f64, usize)>,
    least: Vec<f64>,
}

impl<'a, R: LabelOrder> Opposite<'a, R> {
    pub fn new(extender: &Extender<'a, R>, labels: Labels<R::State>, known_up_to: i64) -> Self {
        let resources = extender.resources;
        let mut prefixes = vec![(f64::INFINITY, 0); labels.stores.len() * BUCKETS];
        for (store, prefixes) in labels.stores.iter().zip(prefixes.chunks_mut(BUCKETS)) {
            for (place, label) in store.labels.iter().enumerate() {
                let entry = &mut prefixes[labels.bucket(resources.consumed(&label.state))];
                *entry = (entry.0.min(label.cost), place + 1);
            }
            for bucket in 1..BUCKETS {
                let (before, here) = (prefixes[bucket - 1], prefixes[bucket]);
                prefixes[bucket] = (before.0.min(here.0), before.1.max(here.1));
            }
        }
        let least = prefixes.chunks(BUCKETS).map(|node| node[BUCKETS - 1].0).collect();
        Self {
            resources,
            amounts: &extender.penalties.amounts,
            cost_weight: extender.cost_weight,
            labels,
            known_up_to,
            prefixes,
            least,
        }
    }

    #[inline]
    fn main_left(&self, state: &R::State) -> i64 {
        self.resources.horizon() - self.resources.consumed(state)
    }

    #[inline]
    fn prefix(&self, node: Node, state: &R::State) -> (f64, usize) {
        self.prefixes[node * BUCKETS + self.labels.bucket(self.main_left(state))]
    }

    /// No stored label at `node` costs less.
    #[inline]
    pub fn least_at(&self, node: Node) -> f64 {
        self.least[node]
    }

    /// No stored label completes `state` for less.
    #[inline]
    pub fn cheapest(&self, node: Node, state: &R::State) -> f64 {
        self.prefix(node, state).0
    }

    /// Shows `accept` each label that completes `label` below `ceiling`, with the total cost, until
    /// it returns true.
    #[inline]
    pub fn any_partner(
        &self,
        label: &Label<R::State>,
        ceiling: f64,
        work: &mut usize,
        mut accept: impl FnMut(LabelId, f64) -> bool,
    ) -> bool {
        let (node, most_cost) = (label.node as Node, ceiling - label.cost);
        let probe = Probe { most_cost, most_keys: self.resources.room(&label.state), unwanted: label.memory };
        self.labels.stores[node].any(0..self.prefix(node, &label.state).1, &probe, work, |place, other| {
            let cost = other.cost + (other.cuts & label.cuts).sum_up_to(self.amounts, most_cost - other.cost);
            if cost >= most_cost || !self.resources.concatenates(&label.state, &other.state) {
                return false;
            }
            let cost = match self.resources.surcharge(&label.state, &other.state) {
                Cost::ZERO => cost,
                surcharge => cost + self.cost_weight * surcharge.0 as f64,
            };
            cost < most_cost && accept(LabelId { node: label.node, place: place as u32 }, label.cost + cost)
        })
    }
}

impl<R: LabelOrder> CompletionBounds<R::State> for Opposite<'_, R> {
    #[inline]
    fn least(&self, node: Node, state: &R::State) -> Option<f64> {
        (self.main_left(state) <= self.known_up_to).then(|| self.cheapest(node, state))
    }

    fn confirms(&self, label: &Label<R::State>, ceiling: f64, work: &mut usize) -> bool {
        self.main_left(&label.state) > self.known_up_to || self.any_partner(label, ceiling, work, |_, _| true)
    }
}
