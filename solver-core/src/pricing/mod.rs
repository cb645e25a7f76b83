//! The pricing problem: a shortest path with resource constraints, solved by labeling.

mod ceilings;
mod cut;
mod enumeration;
mod join;
mod label;
mod links;
mod listing;
mod neighbourhoods;
mod network;
mod opposite;
mod pool;
mod pricer;
mod prices;
mod problem;
mod pruning;
mod reduction;
mod shelf;
mod sweep;
#[cfg(test)]
mod tests;

pub use cut::{Cut, CutSet};
pub use links::Links;
pub use listing::{Found, Listing};
pub use neighbourhoods::is_elementary;
pub use network::Network;
pub use pool::Pool;
pub use pricer::{LeastReducedCost, Pricer, PricerSettings};
pub use prices::{PricedNetwork, Prices, TOLERANCE};
pub use problem::{Direction, Node, Path, Problem, Reading, TERMINAL, legs};
pub use pruning::Pruning;
pub use reduction::Reduction;
pub use sweep::Effort;
