//! Branch, cut and price for a [`Formulation`]: rows, static columns and any number of subproblems.
//!
//! [`ColumnGeneration`] is a state machine that its caller steps, and that never calls a policy. A
//! [`Controller`] steps it with one, and writes what is found and proved into the [`Incumbent`].

mod arcs;
mod ascent;
mod controller;
mod cuts;
mod fleets;
mod formulation;
mod generation;
mod guidance;
mod incumbent;
mod integer_master;
mod master;
mod policy;
mod quick_bound;
mod techniques;
mod tree;

pub use arcs::branch_and_cut;
pub use ascent::Ascent;
pub use controller::{Controller, NodeStatus, Scope};
pub use cuts::Cut;
pub use cuts::capacity::separate as capacity_cuts;
pub use fleets::{FleetBound, FleetSizes};
pub use formulation::{
    Capacities, Column, Demand, Flow, Formulation, Row, SideRow, StaticColumn, Subproblem, Surcharges,
};
pub use generation::{
    Action, ColumnGeneration, CutFamily, Goal, OwnPricing, OwnStage, PLAIN_TACTICS, PricingJob, PricingNetwork, Status,
    Step, TACTICS, Textbook, Trace,
};
pub use guidance::{
    ARC_FEATURES, Candidates, ITEM_FEATURES, ITEM_OUTPUTS, ItemFeatures, PredictedDuals, THIN_LEVELS, TRAITS, Traits,
};
pub use incumbent::{Clock, Incumbent, Plan, Progress};
pub use integer_master::solve_integer_master;
pub use master::{INTEGRALITY, Master};
pub use policy::{
    AgentChannel, Bandit, Choice, FEATURES, HeldPruning, Observation, PricingPolicy, PricingSchedule, View,
    feature_names,
};
pub use quick_bound::quick_bound;
pub use techniques::Techniques;
pub use tree::{Branch, Candidate, Completion, Decision, branch_and_price, dive, fix_columns};
