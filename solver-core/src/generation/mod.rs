//! Column generation: the restricted master and the stepwise loop around it.

mod artificials;
mod driver;
mod estimate;
mod features;
mod master;
mod scale;
mod smoothing;
mod stages;
mod stepper;
mod techniques;

pub use driver::{Chooser, Driver, Scope, Verdict};
pub use features::{FEATURES, Features};
pub use master::{INTEGRALITY, Master};
pub use stepper::{Generation, Status, Step};
pub use techniques::Techniques;
