//! The charts of a run, a race and a training. The pictures of a plan are the engine's, since `colgen` writes them too.

pub mod chart;
pub mod convergence;
pub mod learning;
mod plot;
pub mod strip;

pub use solver_core::internal::pictures::*;
