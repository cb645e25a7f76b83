//! Vehicle routing with time windows and a mixed fleet.
//!
//! Minimise the fixed costs of the vehicles used, their distances at their rates, and the prizes of the
//! stops left out. Each other stop is on exactly one route of a vehicle that may serve it, service starts
//! within a window, and no route exceeds its vehicle's capacities, hours or longest duration. An instance may have
//! more: several loads or windows, collections, shipments, reloads, breaks, wages, limits on the order of stops,
//! speeds by vehicle and by the hour, lateness at a cost, ties between stops, or a day that has begun.

mod checker;
mod day_generator;
mod departure;
mod extent;
mod fleet;
mod fleet_size;
mod generator;
mod globe;
mod instance;
mod journey;
mod loads;
mod matrix;
mod metric;
mod obstacles;
mod outlines;
mod pace;
mod remedies;
mod route;
mod route_limits;
mod sketch;
mod stop;
mod stop_obstacles;
mod stop_rules;
mod ticks;
mod ties;
mod timetable;
mod timing;
mod traffic;
mod travel;
mod trips;
mod under_way;
mod ways;
mod windows;
mod working_day;

pub use day_generator::generate_day;
pub use fleet::{Fleet, Reload, VehicleType};
pub use generator::{Layout, generate_customers, generate_varied};
pub use globe::Point;
pub use instance::{Routing, RoutingParts, expect_few_for_a_matrix};
pub use loads::{Collections, Loads, MOST_LOADS, Shipment};
pub use matrix::Matrix;
pub use metric::{Metric, Rounding};
pub use pace::{Conditions, Pace, Profile};
pub use remedies::Remedy;
pub use route::{Activity, Charge, Route, Total, Visit};
pub use route_limits::{LimitUnit, RouteLimit, RouteLimits};
pub use sketch::sketch;
pub use stop::{Pin, Stop};
pub use stop_rules::{Lateness, MOST_URGENT, Onward, OwnTimes, Preference, Progress, Stage, Ties};
pub use ticks::{TICKS, UNLIMITED, ticks, ticks_down, ticks_up, units};
pub use traffic::{Period, Traffic};
pub use travel::{Leg, Legs, Travel};
pub use under_way::{DayUnderWay, Links, Situation, UnderWay};
pub use windows::{Shift, Window, Windows};
pub use working_day::{Break, Breaks, Wage};
