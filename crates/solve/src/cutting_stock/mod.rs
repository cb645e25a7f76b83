//! Cutting stock as a formulation.
//!
//! An item is an order, with a minimum quantity, and a column is one pattern. Pricing is an unbounded
//! knapsack: a path lists a pattern's pieces in the order of the orders, so each pattern is one path, and
//! labeling is Nemhauser and Ullmann's dynamic program.

#[cfg(test)]
mod tests;

use base::{Cost, Node, TERMINAL};
use branch_and_price::{Demand, Formulation, Subproblem};
use labeling::{Graph, Labeler};
use model::cutting::Stock;

use crate::resources::Capacity;

pub fn formulate(stock: &Stock) -> Formulation {
    let widths = [0].into_iter().chain(stock.orders.iter().map(|order| order.width.into()));
    let width = Capacity { weights: widths.collect(), limit: stock.roll.into(), shown_as: Some(("Width used", 1)) };
    let demands = stock.orders.iter().map(|order| Demand::AtLeast(order.pieces as usize)).collect();
    let patterns = Subproblem::new(Patterns(stock.clone()), Labeler::new(width));
    Formulation::new(demands, (1..=stock.orders.len()).map(Some).collect(), vec![patterns])
}

struct Patterns(Stock);

impl Graph for Patterns {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        match (tail, head) {
            (TERMINAL, _) => Some(Cost(1)),
            (_, TERMINAL) => Some(Cost::ZERO),
            _ => (tail <= head && self.0.width(tail) + self.0.width(head) <= self.0.roll).then_some(Cost::ZERO),
        }
    }

    fn most_visits(&self) -> Option<usize> {
        self.0.orders.iter().map(|order| (self.0.roll / order.width) as usize).max()
    }
}
