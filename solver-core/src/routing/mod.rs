//! Vehicle routing with time windows.
//!
//! Minimise the distance of routes that leave the depot and return to it, such that each customer
//! is on exactly one route, service starts within each window, no route carries more than the
//! capacity, and there are no more routes than vehicles. A column is one route.

mod checker;
mod generator;
mod insertion;
mod instance;
mod matrix;
mod obstacles;
mod resources;

pub use checker::{Route, Visit};
pub use generator::{Layout, generate_customers};
pub use instance::{Fleet, Routing, Stop, TICKS, ticks};
pub use matrix::{Matrix, Rounding};
