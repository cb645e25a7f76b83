//! Work by hand: changes to an instance, a plan with its locks, and carrying all that over to a newer list.

mod edits;
mod handwork;
mod matching;
mod merging;
mod moves;
mod repair;

pub use edits::Edits;
pub use handwork::{Change, Handwork, Reviewed};
pub use merging::{Differences, Succession};
pub(crate) use moves::in_order;
