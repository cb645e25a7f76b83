//! Local search: ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe's
//! string removals. It gives the first plan, repairs, and keeps improving beside the proof.

mod absences;
mod annealing;
mod candidates;
mod climate;
mod cover;
mod deadline;
mod fleets;
mod part;
mod pool;
mod quotas;
mod recreate;
mod retyping;
mod ruin;
mod savings;
mod solution;
#[cfg(test)]
mod tests;
mod ties;
mod violation;
mod walk;

use std::ops::Range;
use std::sync::Arc;

use annealing::Annealing;
use base::{Cost, Node, Task, WorkBudget};
use branch_and_price::{Column, Completion, Formulation, Incumbent};
pub use deadline::Deadline;
pub use part::PartTerms;
pub use ties::Ties;
pub use violation::{Penalties, Violation};

/// An insertion is overlooked one time in this many, which varies the greedy order.
const BLINK_ODDS: u8 = 100;

/// A search in progress.
pub trait LocalSearch: Completion {
    /// One round from the best plan known. The first builds a plan from nothing.
    fn next_round(&mut self, time_limit: f64) -> Task<'_, ()>;

    /// Searches until it is cancelled.
    fn run(&mut self, time_limit: f64) -> Task<'_, ()> {
        Box::pin(async move {
            loop {
                self.next_round(time_limit).await;
            }
        })
    }
}

/// What the search asks of one subproblem. By default each item is one node, and goes in and out by itself.
pub trait Insertion {
    /// What makes insertions into one route quick to judge.
    type Cache: Default;
    /// Where an item goes. The default is for an empty route.
    type Placement: Copy + Default;

    /// The work of evaluating a route, for each of its nodes.
    fn work_per_node(&self) -> usize {
        6
    }

    /// Judges a route that is not empty afresh. `None` if it breaks a rule that the search never lets go.
    fn evaluate(&self, items: &[Node], cache: &mut Self::Cache) -> Option<Evaluation>;

    /// Before a route is changed and judged again, copies what of its `old` cache may spare work.
    #[inline]
    fn inherit(_cache: &mut Self::Cache, _old: &Self::Cache) {}

    /// A quick test that passes wherever `cheapest_insertion` can find a placement.
    #[inline]
    fn may_have_room(&self, _route: &Route<Self::Cache>, _item: Node) -> bool {
        true
    }

    /// The best placement of `item` that adds less than `best.price`, which it then lowers.
    fn cheapest_insertion(
        &self,
        route: &Route<Self::Cache>,
        item: Node,
        best: &mut BestInsertion,
    ) -> Option<Self::Placement>;

    fn insert(&self, nodes: &mut Vec<Node>, item: Node, placement: Self::Placement);

    /// Whether [`Insertion::splice`] takes the place of judging a route afresh after an insertion.
    #[inline]
    fn can_splice(&self) -> bool {
        false
    }

    /// Inserts an item where `cheapest_insertion` has put it, and brings the route's cache and evaluation up to date. With a
    /// `source`, the route's cache is first to be copied from that. Returns the work.
    fn splice(
        &self,
        _route: &mut Route<Self::Cache>,
        _source: Option<&Self::Cache>,
        _insertion: (Node, Self::Placement),
    ) -> usize {
        unreachable!("only called where `can_splice` holds")
    }

    /// What a route costs for being there at all.
    fn fixed_cost(&self) -> Cost;

    fn may_reload(&self) -> bool {
        false
    }

    #[inline]
    fn item_of(&self, node: Node) -> Node {
        node
    }

    /// The two items that go in together, where `item` is one of them. The first brings the second along.
    #[inline]
    fn pair_of(&self, _item: Node) -> Option<[Node; 2]> {
        None
    }

    #[inline]
    fn remove(&self, nodes: &mut Vec<Node>, string: Range<usize>, removed: &mut Vec<Node>) {
        removed.extend(nodes.drain(string));
    }

    /// Takes out of a changed route what cannot stay without the nodes in `removed[from..]`, and makes items of those.
    #[inline]
    fn repair(&self, _nodes: &mut Vec<Node>, _removed: &mut Vec<Node>, _from: usize) {}

    /// A position at which another node of the same item is feasible and cheaper, with that node.
    #[inline]
    fn shortcut(&self, _route: &Route<Self::Cache>) -> Option<(usize, Node)> {
        None
    }
}

/// How the items relate to each other.
pub struct Neighbourhood {
    /// Small for items that are worth removing together.
    pub separation: Box<dyn Fn(Node, Node) -> i64>,
    /// By item, three measures by which they may be inserted, largest first.
    pub priorities: Vec<[i64; 3]>,
    /// Whether an item's best place is nearly always on a route that has one of its nearest items.
    pub is_local: bool,
    /// Whether the time of day limits the order of the items.
    pub is_timed: bool,
    pub ties: Ties,
}

/// A model whose first nodes are its items, with the rules of each subproblem.
pub struct Searchable<R> {
    pub rules: Vec<Arc<R>>,
    pub neighbourhood: Neighbourhood,
}

/// A [`Searchable`] of any rules.
pub trait SearchModel {
    fn start<'a>(
        &'a self,
        formulation: &Formulation,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Box<dyn LocalSearch + 'a>;

    /// Where this is a part of a large plan.
    fn as_part<'a>(
        &'a self,
        formulation: &'a Formulation,
        columns: Vec<Column>,
        terms: PartTerms,
        budget: &'a WorkBudget,
    ) -> Task<'a, Vec<Column>>;
}

impl<R: Insertion> SearchModel for Searchable<R> {
    fn start<'a>(
        &'a self,
        formulation: &Formulation,
        incumbent: &'a Incumbent,
        budget: &'a WorkBudget,
        seed: u64,
    ) -> Box<dyn LocalSearch + 'a> {
        Box::new(Annealing::new(self, formulation, incumbent, budget, seed))
    }

    fn as_part<'a>(
        &'a self,
        formulation: &'a Formulation,
        columns: Vec<Column>,
        terms: PartTerms,
        budget: &'a WorkBudget,
    ) -> Task<'a, Vec<Column>> {
        Box::pin(part::search(self, formulation, columns, terms, budget))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Evaluation {
    pub cost: Cost,
    pub violation: Violation,
    /// The time spent on travel and reloads, where the model tells it.
    pub overhead: i64,
}

impl Evaluation {
    #[inline]
    pub fn price(self, penalties: Penalties) -> Cost {
        self.cost + penalties.price(self.violation) + penalties.of_overhead(self.overhead)
    }
}

/// One route or duty of a solution. It may be empty.
#[derive(Debug, Default)]
pub struct Route<C> {
    pub subproblem: usize,
    /// Each as one of its nodes.
    pub items: Vec<Node>,
    pub cache: C,
    pub evaluation: Evaluation,
    /// What leaving out its optional items would cost.
    prizes: Cost,
}

/// The best insertion of one item so far.
pub struct BestInsertion<'a> {
    pub price: Cost,
    pub penalties: Penalties,
    pub work: usize,
    random: &'a mut fastrand::Rng,
}

impl BestInsertion<'_> {
    /// Takes a better price, except that now and then it blinks and misses one.
    #[inline]
    pub fn improve(&mut self, price: Cost) -> bool {
        let taken = price < self.price && self.random.u8(..BLINK_ODDS) != 0;
        if taken {
            self.price = price;
        }
        taken
    }
}
