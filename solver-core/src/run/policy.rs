//! The eight policies.

use fastrand::Rng;

use super::options::{Options, Policy};
use crate::agent::{QNetwork, Weights};
use crate::generation::{Chooser, Features};
use crate::instance::Kind;
use crate::pricing::Pruning;

enum Picker {
    Always(Option<Pruning>),
    Random(Rng),
    Agent(Box<QNetwork>),
}

impl Chooser for Picker {
    fn choose(&mut self, observe: &dyn Fn() -> Features) -> Option<Pruning> {
        match self {
            Self::Always(pruning) => *pruning,
            Self::Random(random) => random.choice(Pruning::ALL),
            Self::Agent(network) => Some(Pruning::ALL[network.best_action(&observe())]),
        }
    }
}

pub fn chooser(options: &Options, kind: Kind) -> Box<dyn Chooser> {
    Box::new(match options.policy {
        Policy::Agent => {
            let weights = options.weights.clone().unwrap_or_else(|| Weights::shipped(kind));
            Picker::Agent(Box::new(QNetwork::for_inference(weights.layers())))
        }
        Policy::Be1 => Picker::Always(Some(Pruning::Be1)),
        Policy::Be2 => Picker::Always(Some(Pruning::Be2)),
        Policy::Be3 => Picker::Always(Some(Pruning::Be3)),
        Policy::Bn => Picker::Always(Some(Pruning::Bn)),
        Policy::Bp => Picker::Always(Some(Pruning::Bp)),
        Policy::Random => Picker::Random(Rng::with_seed(options.seed)),
        Policy::Exact => Picker::Always(None),
    })
}
