//! Column generation: the restricted master and the stepwise loop around it.

mod artificials;
mod bandit;
mod campaign;
mod chooser;
mod driver;
mod estimate;
mod features;
mod master;
mod scale;
mod smoothing;
mod stages;
mod stepper;
mod tactics;
mod techniques;

pub use bandit::Bandit;
pub use campaign::Campaign;
pub use chooser::{Chooser, Mailbox};
pub use driver::{Driver, Scope, Verdict};
pub use features::{FEATURES, Observation, feature_names};
pub use master::{INTEGRALITY, Master};
pub use stepper::{Generation, Status};
pub use tactics::TACTICS;
pub use techniques::Techniques;
