//! From the master's fractions to plans and proofs.

mod branching;
mod capacity_cuts;
mod decision;
mod diving;
mod master;
mod node;
mod subset_rows;
mod tree;

pub use decision::{Decision, Question, fix_paths};
pub use diving::dive;
pub use master::solve_integer_master;
pub use tree::branch_and_price;
