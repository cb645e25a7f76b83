//! Valid inequalities, as far as they bear on a column and on pricing.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::problem::{Node, legs};
use crate::bits::ones_of;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cut {
    /// Paths enter the set at least `least` times.
    Capacity { inside: Vec<bool>, least: usize },
    /// Each path counts once for every two visits to the members, and all count at most half the
    /// members, rounded down. An odd visit is forgotten on an arc outside the (sorted) memory;
    /// `None` forgets nothing.
    SubsetRow { members: Vec<Node>, memory: Option<Vec<(Node, Node)>> },
}

impl Cut {
    pub fn limits(&self) -> (f64, f64) {
        match self {
            Self::Capacity { least, .. } => (*least as f64, f64::INFINITY),
            Self::SubsetRow { members, .. } => (f64::NEG_INFINITY, (members.len() / 2) as f64),
        }
    }

    pub fn coefficient(&self, path: &[Node]) -> usize {
        match self {
            Self::Capacity { inside, .. } => legs(path).filter(|&(i, j)| !inside[i] && inside[j]).count(),
            Self::SubsetRow { members, memory } => {
                let (mut pairs, mut odd) = (0, false);
                for leg in legs(path) {
                    odd = odd && memory.as_ref().is_none_or(|arcs| arcs.binary_search(&leg).is_ok());
                    if members.contains(&leg.1) {
                        pairs += usize::from(odd);
                        odd = !odd;
                    }
                }
                pairs
            }
        }
    }
}

const WORDS: usize = 6;

/// One bit for each priced cut of one kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CutSet([u64; WORDS]);

impl CutSet {
    pub const CAPACITY: usize = 64 * WORDS;

    pub fn insert(&mut self, cut: usize) {
        self.0[cut / 64] |= 1 << (cut % 64);
    }

    #[inline]
    pub fn sum(&self, prices: &[f64]) -> f64 {
        self.sum_up_to(prices, f64::INFINITY)
    }

    /// The sum of the members' prices, or some partial sum above `ceiling`.
    #[inline]
    pub fn sum_up_to(&self, prices: &[f64], ceiling: f64) -> f64 {
        let mut sum = 0.0;
        for (&word, prices) in self.0.iter().zip(prices.chunks(64)) {
            for bit in ones_of(word) {
                sum += prices[bit];
                if sum > ceiling {
                    return sum;
                }
            }
        }
        sum
    }
}

macro_rules! wordwise {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for CutSet {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}
wordwise!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for CutSet {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}
