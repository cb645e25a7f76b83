//! Scheduling buses, the step before drivers' duties can be cut: trips are chained into blocks, and those are cut into tasks.

mod chaining;
mod flow;
mod input;
mod links;
mod reliefs;
mod stays;
mod timetable;

pub use input::{BusCall, BusInput, BusPlace, BusTrip};
pub use timetable::{ANY_GARAGE, Call, Settings, Timetable, Trip, Way, interlining};
