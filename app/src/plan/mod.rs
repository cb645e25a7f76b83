//! Planning: the open work, and its views.

mod changes;
pub mod comparison;
pub mod headline;
mod itinerary;
pub mod lab;
pub mod open_work;
mod preferences;
pub mod rule_fields;
pub mod settings;
pub mod source;
pub mod tooltip;
pub mod views;
