//! The networks on a device, and their training. This is the only layer that uses burn.

mod agent;
mod device;
mod environment;
mod examples;
mod fast_episode;
mod held_episode;
mod instances;
mod learner;
mod meter;
mod network;
mod paper_episode;
mod regression;
mod replay;
mod trainer;
mod trial;

pub use agent::Agent;
pub use device::{Device, DeviceError};
pub use environment::{Environment, Outcome};
pub use trainer::{Trainer, TrainingOptions};
pub use trial::measure;
