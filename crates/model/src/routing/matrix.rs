//! Distances and travel times between stops.

use base::Node;

/// A square table of ticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    size: usize,
    values: Vec<i64>,
}

impl Matrix {
    /// Stands for an arc that cannot be driven. A few of them can be added without overflow.
    pub const MISSING: i64 = 1 << 60;

    pub fn from_fn(size: usize, value: impl Fn(Node, Node) -> i64) -> Self {
        let mut values = Vec::with_capacity(size * size);
        (0..size).for_each(|from| values.extend((0..size).map(|to| value(from, to))));
        Self { size, values }
    }

    /// `values` come row by row.
    pub(crate) fn of(size: usize, values: Vec<i64>) -> Self {
        Self { size, values }
    }

    /// The part between some places, in this order.
    pub fn keeping(&self, places: &[usize]) -> Self {
        Self::from_fn(places.len(), |from, to| self.get(places[from], places[to]))
    }

    /// The longest arc that can be driven.
    pub fn longest(&self) -> i64 {
        (0..self.size).map(|from| self.longest_from(from)).max().unwrap_or_default()
    }

    pub fn longest_from(&self, from: Node) -> i64 {
        self.row(from).iter().map(|&value| if value < Self::MISSING { value } else { 0 }).max().unwrap_or_default()
    }

    #[inline]
    pub fn get(&self, from: Node, to: Node) -> i64 {
        self.values[from * self.size + to]
    }

    #[inline]
    pub fn row(&self, from: Node) -> &[i64] {
        &self.values[from * self.size..][..self.size]
    }

    /// Row by row.
    #[inline]
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.size, |from, to| self.get(to, from))
    }
}
