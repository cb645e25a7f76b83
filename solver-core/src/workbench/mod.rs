//! Work by hand: changing an instance, and reviewing and changing a plan that may break rules.

mod edits;
mod moves;
mod review;

pub use edits::Edits;
pub use review::Review;
