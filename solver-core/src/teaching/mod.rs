//! What the lessons show: column generation on a small instance, with every detail recorded.
//!
//! A study is a function of its inquiry, so a link repeats it, and stepping back is reading an earlier frame.

mod case;
mod gallery;
mod inquiry;
mod random;
mod record;
mod study;
#[cfg(test)]
mod tests;
mod tree;

pub use case::{Case, MOST_ITEMS, Timetable, Town};
pub use inquiry::{Inquiry, Origin, Picker, Recipe, Wants};
pub use study::{
    Appraisal, Branch, Column, Ending, Fate, Frame, Label, Pricing, Pruned, Resource, Split, StandIn, Study, Trees,
};
