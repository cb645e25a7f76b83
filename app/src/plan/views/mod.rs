//! The views of the open work.

pub mod decision;
pub mod dragging;
mod layers;
pub mod list;
pub mod map;
pub mod notices;
pub mod pointer;
pub mod prediction;
pub mod progress;
pub mod schedule;
pub mod settings;
mod street_map;
mod work_rules;
pub mod workbench;
