//! Judging an insertion into a duty, by extending its labels from there on.

use base::{Cost, Node, TERMINAL};

use super::DutyRules;
use crate::search::{BestInsertion, Evaluation, Insertion, Route, Violation};

/// This many seconds of idling beside a task count as one tick of cost. While a duty is below the guaranteed pay,
/// nothing else tells positions apart.
const IDLING_A_TICK: i64 = 4;

pub struct Inserter<R>(pub R);

/// The state after each task, and the cost of the arcs so far.
pub struct Prefixes<S>(Vec<(S, Cost)>);

impl<S> Default for Prefixes<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<R: DutyRules> Inserter<R> {
    #[inline]
    fn extend(&self, before: Option<&(R::State, Cost)>, tail: Node, head: Node) -> Option<(R::State, Cost)> {
        let cost = self.0.arc_cost(tail, head)?;
        match before {
            Some((state, so_far)) => {
                Some((self.0.extend(state, &self.0.connection(tail, head), head)?, *so_far + cost))
            }
            None => Some((self.0.begin(head)?, cost)),
        }
    }

    fn close(&self, (state, cost): &(R::State, Cost), last: Node) -> Option<Cost> {
        Some(*cost + self.0.arc_cost(last, TERMINAL)? + self.0.close(state, last)?)
    }
}

impl<R: DutyRules> Insertion for Inserter<R> {
    type Cache = Prefixes<R::State>;
    type Placement = usize;

    fn work_per_node(&self) -> usize {
        45
    }

    fn evaluate(&self, items: &[Node], Prefixes(prefixes): &mut Self::Cache) -> Option<Evaluation> {
        prefixes.clear();
        for (tail, head) in base::legs(items).take(items.len()) {
            prefixes.push(self.extend(prefixes.last(), tail, head)?);
        }
        Some(Evaluation {
            cost: self.close(prefixes.last()?, *items.last()?)?,
            violation: Violation::NONE,
            overhead: 0,
        })
    }

    fn cheapest_insertion(&self, duty: &Route<Self::Cache>, item: Node, best: &mut BestInsertion) -> Option<usize> {
        let (tasks, items) = (self.0.tasks(), &duty.items);
        let (span, position) =
            (tasks.span(item), items.partition_point(|&other| tasks.span(other).start < tasks.span(item).start));
        let before = position.checked_sub(1);
        let gaps = [
            before.map(|at| span.start - tasks.span(items[at]).end),
            items.get(position).map(|&it| tasks.span(it).start - span.end),
        ];
        best.work += 25;
        let idling = Cost(i64::from(gaps.into_iter().flatten().min().filter(|&gap| gap >= 0)?) / IDLING_A_TICK);
        best.work += 40;
        let mut last =
            (self.extend(before.map(|at| &duty.cache.0[at]), before.map_or(TERMINAL, |at| items[at]), item)?, item);
        for &next in &items[position..] {
            best.work += 40;
            last = (self.extend(Some(&last.0), last.1, next)?, next);
        }
        best.improve(self.close(&last.0, last.1)? - duty.evaluation.cost + idling).then_some(position)
    }

    fn insert(&self, items: &mut Vec<Node>, item: Node, position: usize) {
        items.insert(position, item);
    }

    fn fixed_cost(&self) -> Cost {
        Cost(self.0.least_costs().0.into())
    }
}
