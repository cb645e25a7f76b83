//! Column generation for vehicle routes and driver duties, with a Q-network that picks how to
//! prune the pricing network. The crate needs no files, threads or clock of its own.
//!
//! ```
//! use solver_core::{Instance, Layout, Options, ReadOptions, Run, Status, generate_customers};
//!
//! let file = generate_customers(20, Layout::Mixed, false, 7);
//! let instance = Instance::read(file.as_bytes(), &ReadOptions::default())?;
//! let began = std::time::Instant::now();
//! let mut run = Run::new(&instance, &Options::default(), move || began.elapsed().as_secs_f64())?;
//! while !run.advance(0.1) {
//!     println!("best so far: {:?}", run.report().cost);
//! }
//! let report = run.report();
//! assert_eq!(report.status, Status::Optimal);
//! assert_eq!(Some(instance.check(&report.plan)?.cost), report.cost);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! An instance can also be built in code. [`InstanceData`] holds any kind, and is its JSON file; routes alone take a [`RoutingInput`].
//!
//! ```
//! use solver_core::{Instance, Options, RoutingInput, Run, StopOutline, VehicleOutline};
//!
//! let mut input = RoutingInput::default();
//! input.depots.push(StopOutline::new("Yard", 0.0, 0.0));
//! for (id, x, demand) in [("Mill", 3.0, 8.0), ("Farm", -4.0, 2.0)] {
//!     let mut stop = StopOutline::new(id, x, 0.0);
//!     stop.demand = demand;
//!     input.stops.push(stop);
//! }
//! for (name, capacity, distance_cost) in [("Van", 3.0, 1.0), ("Truck", 9.0, 2.0)] {
//!     let mut vehicle = VehicleOutline::new(name);
//!     (vehicle.capacity, vehicle.distance_cost) = (Some(capacity), distance_cost);
//!     input.fleet.push(vehicle);
//! }
//! let mut run = Run::new(&Instance::from_stops(&input)?, &Options::default(), || 0.0)?;
//! run.advance(f64::INFINITY);
//! assert_eq!(run.report().plan, [["Farm"], ["Mill"]]);
//! assert_eq!(run.report().vehicles, ["Van", "Truck"]);
//! assert_eq!(run.report().cost, Some(20.0));
//! assert_eq!(run.report().routes[1].visits[0].arrives, 3.0);
//! # Ok::<(), solver_core::InputError>(())
//! ```
//!
//! To try a pruning or a pricer of your own, set [`Options::own_pricing`]. To solve a problem of your own with the same
//! engine, implement [`PathProblem`].

#[cfg(feature = "extracts")]
mod extract;
#[cfg(feature = "packages")]
pub mod packages;
mod progress;
#[cfg(feature = "learning")]
mod run;
#[cfg(all(feature = "learning", not(target_family = "wasm")))]
mod threads;

pub use base::{Cost, Pruning};
/// Plans as SVG.
pub use drawing as pictures;
#[cfg(feature = "extracts")]
pub use extract::{EXTRACT, add_streets};
pub use formats::*;
#[cfg(feature = "learning")]
pub use learning::{Device, DeviceError, Environment, Outcome, Trainer, TrainingOptions, measure};
pub use model::duties::{Duty, Rules, generate_trips};
pub use model::routing::{
    Collections, DayUnderWay, Layout, Metric, Pin, Rounding, Route, RouteLimit, Situation, Visit, generate_customers,
};
pub use model::runs::WorkRules;
pub use model::*;
/// Taking streets and addresses from an OpenStreetMap extract.
#[cfg(feature = "extracts")]
pub use osm as extracts;
pub use progress::{Progress, must_ask, question_about};
#[cfg(feature = "learning")]
pub use run::Run;
/// A run without its Q-network. It pauses where a learned policy has a question.
pub use solve::Run as Engine;
pub use solve::{
    ActionSet, Decision, Episode, Event, Iteration, Measurement, Method, Options, OwnPricing, Part, PathPlan,
    PathProblem, Policy, Prediction, PricingNetwork, Report, Status, Weights, solve_paths,
};
/// Fastest ways on real streets.
pub use streets;
/// Small runs, recorded whole for the lessons.
#[cfg(feature = "teaching")]
pub use teaching;
#[cfg(all(feature = "learning", not(target_family = "wasm")))]
pub use threads::solve_on_threads;
