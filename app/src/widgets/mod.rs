//! Components and helpers that several views share.

pub mod cell_table;
pub mod cells;
pub mod events;
pub mod feedback;
pub mod fields;
pub mod files;
pub mod layers;
