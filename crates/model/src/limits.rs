//! The largest inputs.

/// Where travel is estimated. A browser has less memory, and must draw them all.
pub const MOST_CUSTOMERS: usize = if cfg!(target_family = "wasm") { 10_000 } else { 30_000 };
/// The most customers for anything that has a figure for each pair: a matrix, real streets, or a pricing network.
pub const MOST_IN_ONE_PIECE: usize = 2_000;
pub const MOST_DEPOTS: usize = 100;
/// Rows of a fleet, each of which is one vehicle or several alike.
pub const MOST_VEHICLE_TYPES: usize = 5_000;
/// Of those that differ, on each date. Each is a subproblem with a network of its own.
pub const MOST_VEHICLE_CLASSES: usize = 100;
/// Of one stop, on each date.
pub const MOST_WINDOWS: usize = 32;
/// Of one vehicle. Each adds a node for every stop to the pricing network.
pub const MOST_RELOAD_DEPOTS: usize = 8;
/// Pairs of places, counted once for each speed or profile in the fleet. Each takes up to 40 bytes.
pub const MOST_LEGS: usize = 45_000_000;
/// Of traffic. It is one for each five minutes of a day.
pub const MOST_PERIODS: usize = 288;
pub const MOST_TRIPS: usize = 5_000;
/// Beyond this, sums over a whole plan could overflow.
pub const LARGEST: f64 = 1e9;
pub const LATEST_HOUR: i64 = 240;
