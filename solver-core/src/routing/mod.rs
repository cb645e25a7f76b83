//! Vehicle routing with time windows.
//!
//! Minimise the distance of routes that leave the depot and return to it, plus a charge for each,
//! such that each customer is on exactly one route, service starts within each window, no route
//! exceeds the capacity or its longest duration, and there are no more routes than vehicles.
//! A column is one route.

mod checker;
mod generator;
mod insertion;
mod instance;
mod matrix;
mod obstacles;
mod reach;
mod resources;
mod shifts;
mod sketch;

pub use checker::{Route, Visit};
pub use generator::{Layout, generate_customers, generate_varied};
pub use instance::{Fleet, Routing, Stop, TICKS, UNLIMITED, ticks, units};
pub use matrix::{Matrix, Metric, Rounding};
pub use shifts::Shifts;
pub use sketch::sketch;
