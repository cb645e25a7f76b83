//! The agent that picks prunings: a Q-network, and Double DQN to train it.

mod advisor;
mod device;
mod fast_episode;
mod learner;
mod network;
mod paper_episode;
mod repertoire;
mod replay;
mod trainer;
mod trial;
mod weights;

pub use advisor::{Advisor, Decision, Opinion};
pub use device::{Device, DeviceError};
pub use repertoire::Repertoire;
pub use trainer::{Episode, Trainer, TrainingOptions};
pub use trial::Trial;
pub use weights::Weights;
