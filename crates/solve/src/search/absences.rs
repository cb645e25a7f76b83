//! Required items that the search may leave out on its way, each at a price that it adjusts.

use base::{Cost, Node};

/// Each move that leaves an item out adds this share of its first price, so the items that are hard to place get placed first.
/// With a faster rise, such items push out several others each, and the plan never settles.
const RISE: f64 = 0.003;
/// With more items left out than this, they share that rise. A fleet that is far too small would otherwise only take turns among them.
const FEW_LEFT_OUT: usize = 10;
/// What has been added fades over this many moves for each item.
const FADING: f64 = 30.0;
/// An item's first price grows with its remoteness, from this many times the mean on.
const REMOTE: f64 = 2.0;
/// No price is higher, so that their sum stays finite.
const HIGHEST: f64 = 1e14;

pub struct Absences {
    /// By item, its first price and what has been added to that, in multiples of `unit`.
    first: Vec<f64>,
    added: Vec<f64>,
    pub unit: f64,
    moves: usize,
}

impl Absences {
    /// By item, `remoteness` says how far its neighbours are. A remote item is worth a longer detour, and so is an urgent one.
    pub fn new(remoteness: &[f64], urgencies: &[f64]) -> Self {
        let mean = (remoteness.iter().sum::<f64>() / remoteness.len() as f64).max(1.0);
        let mut first: Vec<f64> = remoteness.iter().map(|own| (own / (REMOTE * mean)).max(1.0)).collect();
        first.iter_mut().zip(urgencies).for_each(|(price, &urgency)| *price *= 1.0 + libm::log(urgency));
        Self { first, added: vec![0.0; remoteness.len()], unit: 0.0, moves: 0 }
    }

    #[inline]
    pub fn price(&self, item: Node) -> Cost {
        Cost((self.unit.max(1.0) * (self.first[item] + self.added[item])).min(HIGHEST) as i64)
    }

    pub fn price_of_all(&self, items: &[Node]) -> Cost {
        items.iter().map(|&item| self.price(item)).sum()
    }

    /// Goes back to the first prices.
    pub fn forget(&mut self) {
        self.added.fill(0.0);
    }

    /// After each move, with the items that are then left out.
    pub fn note(&mut self, unserved: &[Node]) {
        self.moves += 1;
        let rise = RISE * FEW_LEFT_OUT as f64 / unserved.len().max(FEW_LEFT_OUT) as f64;
        unserved.iter().for_each(|&item| self.added[item] += rise * self.first[item]);
        if self.moves.is_multiple_of(self.added.len()) {
            self.added.iter_mut().for_each(|added| *added *= 1.0 - 1.0 / FADING);
        }
    }
}
