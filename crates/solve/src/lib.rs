//! Each model as a formulation with its local search, and the methods that make a [`Run`] of them.

mod agent;
#[cfg(test)]
mod bound_tests;
mod cutting_stock;
mod duties;
mod parts;
mod path_problem;
#[cfg(test)]
mod pricing_tests;
mod problem;
mod report;
mod resources;
mod routing;
mod run;
mod runs;
mod search;

pub use agent::{ActionSet, Decision, Episode, Layer, Measurement, Part, Prediction, Weights};
pub use branch_and_price::{OwnPricing, PricingNetwork};
pub use cutting_stock::formulate as formulate_cutting_stock;
pub use path_problem::{PathPlan, PathProblem, solve_paths};
pub use problem::Problem;
pub use report::{Event, Iteration, Report, Status};
pub use run::{Method, Options, Policy, Question, Run};
pub use search::LocalSearch;
