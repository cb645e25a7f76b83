//! From the master's fractions to plans and proofs.

mod branching;
mod decision;
mod diving;
mod node;
mod rounding;
mod search;

pub use decision::{Branch, Candidate, Decision, fix_columns};
pub use diving::dive;
pub use rounding::Completion;
pub use search::branch_and_price;
