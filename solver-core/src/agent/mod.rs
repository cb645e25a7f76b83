//! The agent that picks prunings: a Q-network, and Double DQN to train it.

mod environment;
mod learner;
mod network;
mod replay;
mod trainer;
mod weights;

pub use network::QNetwork;
pub use trainer::{Episode, Trainer, TrainingOptions};
pub use weights::Weights;
