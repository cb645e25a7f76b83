//! A policy that learns within one run, from the paper's step reward, with no network and no state.

use base::{PortableRng, Pruning};
use fastrand::Rng;
use ordered_float::OrderedFloat;

/// The share of random picks, which keep every mean up to date.
const EXPLORATION: f64 = 0.1;
/// The weight of the newest reward. Old ones fade, since what works changes as the master converges.
const RECENCY: f32 = 0.2;

pub struct Bandit {
    means: [f32; Pruning::ALL.len()],
    random: Rng,
}

impl Bandit {
    /// Every pruning starts at the best reward, so each is tried once another disappoints.
    pub fn new(seed: u64) -> Self {
        Self { means: [1.0; Pruning::ALL.len()], random: Rng::with_seed(seed) }
    }

    pub fn pick(&mut self) -> Pruning {
        let mut order = Pruning::ALL;
        self.random.permute(&mut order);
        if self.random.f64() >= EXPLORATION {
            order.sort_by_cached_key(|&it| OrderedFloat(-f64::from(self.means[it as usize])));
        }
        order[0]
    }

    pub fn learn(&mut self, pruning: Pruning, reward: f32) {
        let mean = &mut self.means[pruning as usize];
        *mean += RECENCY * (reward - *mean);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bandit_follows_the_pruning_that_pays_when_that_changes() {
        let mut bandit = Bandit::new(1);
        for paying in [Pruning::Bn, Pruning::Be2] {
            let pull = |_| {
                let pruning = bandit.pick();
                bandit.learn(pruning, if pruning == paying { 1.0 } else { -1.0 });
                pruning
            };
            let picks: Vec<_> = (0..400).map(pull).collect();
            assert!(picks[200..].iter().filter(|&&pruning| pruning == paying).count() > 160);
        }
    }
}
