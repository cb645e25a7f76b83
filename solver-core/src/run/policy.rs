//! From a policy's name to its chooser.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;

use super::options::{Method, Options, Policy};
use crate::agent::{Advisor, Repertoire, Weights};
use crate::formats::Fault;
use crate::generation::{Bandit, Chooser, Mailbox};
use crate::instance::Kind;
use crate::pricing::Pruning;

/// Weights for the paper's method serve the others too, but not the other way round.
pub fn check(options: &Options, kind: Kind) -> Result<(), Fault> {
    if options.policy == Policy::Staged && options.method == Method::Paper {
        return Err(Fault::general("the policy staged is for the methods root and full, and the method is paper"));
    }
    let Some(weights) = &options.weights else { return Ok(()) };
    weights.expect_kind(kind)?;
    if options.method == Method::Paper { weights.expect_method(options.method) } else { Ok(()) }
}

/// The chooser, and the network that it asks or that looks on.
pub fn chooser(options: &Options, kind: Kind) -> (Chooser, Option<Advisor>) {
    let method = options.method;
    let shipped = move || Weights::shipped(kind, method);
    let with_network = |weights: Box<dyn FnOnce() -> Weights>, chooser: fn(Rc<Mailbox>) -> Chooser| {
        let advisor = Advisor::new(weights);
        (chooser(Rc::clone(&advisor.mailbox)), Some(advisor))
    };
    let chooser = match options.policy_in_effect() {
        Policy::Agent => {
            let weights = options.weights.clone().unwrap_or_else(shipped);
            let asked = match weights.repertoire() {
                Repertoire::Prunings => Chooser::AskedPruning,
                Repertoire::Tactics => Chooser::AskedTactic,
            };
            return with_network(Box::new(|| weights), asked);
        }
        Policy::Staged | Policy::Auto => return with_network(Box::new(shipped), Chooser::TacticByRule),
        Policy::Be1 => Chooser::Always(Some(Pruning::Be1)),
        Policy::Be2 => Chooser::Always(Some(Pruning::Be2)),
        Policy::Be3 => Chooser::Always(Some(Pruning::Be3)),
        Policy::Bn => Chooser::Always(Some(Pruning::Bn)),
        Policy::Bp => Chooser::Always(Some(Pruning::Bp)),
        Policy::Random => Chooser::Random(RefCell::new(Rng::with_seed(options.seed))),
        Policy::Exact => Chooser::Always(None),
        Policy::Bandit => Chooser::Bandit(RefCell::new(Bandit::new(options.seed))),
    };
    (chooser, None)
}
