//! The panels of the workbench's tools.

pub mod downloads;
pub mod instance;
pub mod plan;
pub mod runs;
pub mod under_way;
