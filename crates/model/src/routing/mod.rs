//! Vehicle routing with time windows and a mixed fleet.
//!
//! Minimise the fixed costs of the vehicles used, their distances at their rates, and the prizes of the
//! stops left out. Each other stop is on exactly one route of a vehicle that may serve it, service starts
//! within a window, and no route exceeds its vehicle's capacities, hours or longest duration. An instance may have
//! more: several loads or windows, collections, shipments, reloads, breaks, wages, or limits on the order of stops.

mod checker;
mod day_generator;
mod extent;
mod fleet;
mod fleet_size;
mod generator;
mod globe;
mod instance;
mod loads;
mod matrix;
mod metric;
mod obstacles;
mod outlines;
mod remedies;
mod route;
mod route_limits;
mod sketch;
mod stop;
mod stop_obstacles;
mod ticks;
mod timetable;
mod travel;
mod trips;
mod ways;
mod windows;
mod working_day;

pub use day_generator::generate_day;
pub use fleet::{Fleet, Reload, VehicleType};
pub use generator::{Layout, generate_customers, generate_varied};
pub use globe::Point;
pub use instance::{Routing, RoutingParts};
pub use loads::{Collections, Loads, MOST_LOADS, Shipment};
pub use matrix::Matrix;
pub use metric::{Metric, Rounding};
pub use remedies::Remedy;
pub use route::{Activity, Route, Total, Visit};
pub use route_limits::{LimitUnit, RouteLimit, RouteLimits};
pub use sketch::sketch;
pub use stop::{Pin, Stop};
pub use ticks::{TICKS, UNLIMITED, ticks, ticks_down, ticks_up, units};
pub use travel::{Leg, Legs, Travel};
pub use windows::{Shift, Window, Windows};
pub use working_day::{Break, Breaks, Wage};
