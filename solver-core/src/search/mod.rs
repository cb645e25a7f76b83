//! Local search: ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe's
//! string removals. It gives the first plan, repairs, and keeps improving beside the proof.

mod annealing;
mod draft;
mod recreate;
mod ruin;

pub use annealing::Search;

use crate::pricing::{Node, Problem};
use crate::quantity::Cost;

/// What the search asks of a problem.
pub trait Insertion: Problem {
    /// What makes insertions into one path quick to judge.
    type Cache: Default;

    /// Judges a path afresh. `None` if it breaks a rule that more items cannot mend.
    fn appraise(&self, items: &[Node], cache: &mut Self::Cache) -> Option<Appraisal>;

    /// The best position for `item` that adds less than `offer.price`, which it then lowers.
    fn cheapest_insertion(&self, tour: &Tour<Self::Cache>, item: Node, offer: &mut Offer) -> Option<usize>;

    /// Small for items that are worth removing together.
    fn separation(&self, a: Node, b: Node) -> i64;

    /// Three measures by which items may be inserted, largest first.
    fn priorities(&self, item: Node) -> [i64; 3];

    /// What a path costs for being there at all.
    fn path_charge(&self) -> Cost;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Appraisal {
    pub cost: Cost,
    /// By how much the path falls short of a rule that more items can mend.
    pub flaw: Cost,
}

impl Appraisal {
    pub fn price(self, flaw_weight: usize) -> Cost {
        self.cost + self.flaw * flaw_weight
    }
}

/// One path of a plan in the making. It may be empty.
#[derive(Debug, Default)]
pub struct Tour<C> {
    pub items: Vec<Node>,
    pub cache: C,
    pub appraisal: Appraisal,
}

/// The best insertion found so far.
pub struct Offer<'a> {
    pub price: Cost,
    pub flaw_weight: usize,
    pub work: usize,
    random: &'a mut fastrand::Rng,
}

impl Offer<'_> {
    /// Takes a better price, except that now and then it blinks and misses one.
    #[inline]
    pub fn improve(&mut self, price: Cost) -> bool {
        let taken = price < self.price && self.random.u8(..100) != 0;
        if taken {
            self.price = price;
        }
        taken
    }
}
