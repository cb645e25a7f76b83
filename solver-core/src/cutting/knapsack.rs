//! Cutting as a pricing problem: an unbounded knapsack.
//!
//! A path lists a pattern's pieces in the order of the orders, so each pattern is one path. A label
//! is a width used and a worth, and labeling is Nemhauser and Ullmann's dynamic program.

use super::stock::Stock;
use crate::pricing::{Direction, Node, Problem, Reading, TERMINAL};
use crate::quantity::Cost;

impl Problem for Stock {
    /// The width that is used.
    type State = u32;
    type Outlook = ();

    const TWO_WAY: bool = false;
    const BEAMS: [usize; 2] = [1, 2];
    const COVERS: bool = true;

    fn items(&self) -> usize {
        self.orders.len()
    }

    fn demand(&self, item: Node) -> usize {
        self.orders[item - 1].pieces as usize
    }

    fn longest_path(&self) -> usize {
        self.orders.iter().map(|order| self.roll / order.width).max().unwrap_or_default() as usize
    }

    fn most_paths(&self) -> Option<usize> {
        None
    }

    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        match (tail, head) {
            (TERMINAL, _) => Some(Cost(1)),
            (_, TERMINAL) => Some(Cost::ZERO),
            _ => (tail <= head && self.width(tail) + self.width(head) <= self.roll).then_some(Cost::ZERO),
        }
    }

    fn origin(&self, _: Direction) -> u32 {
        0
    }

    fn extend(&self, _: Direction, &used: &u32, _: Node, to: Node) -> Option<u32> {
        Some(if to == TERMINAL { used } else { used + self.width(to) }).filter(|&used| used <= self.roll)
    }

    fn dominates(&self, better: &u32, worse: &u32) -> bool {
        better <= worse
    }

    fn readings(&self, &used: &u32) -> Vec<Reading> {
        vec![Reading::amount("Width used", used.into())]
    }

    fn keys(&self, &used: &u32) -> [f32; 2] {
        [used as f32, 0.0]
    }

    fn progress(&self, &used: &u32) -> i64 {
        used.into()
    }

    fn span(&self) -> i64 {
        self.roll.into()
    }
}
