//! Every pruning at every value, on one priced network.

use fastrand::Rng;

use super::record::{Lecture, patiently};
use super::study::Pruned;
use crate::pace::Pace;
use crate::pricing::{PricedNetwork, Problem, Pruning};

/// `None` once the work is used up.
pub fn gallery<P: Problem>(lecture: &Lecture<P>, seed: u64, pace: &Pace) -> Option<Vec<Vec<Pruned>>> {
    let (generation, prices) = (&lecture.generation, lecture.generation.prices());
    let priced = PricedNetwork::new(&generation.network, &prices);
    let pruned = |pruning: Pruning, value: f64| {
        let kept = pruning.keep(value, &priced, &mut Rng::with_seed(seed));
        let found = patiently(pace, generation.pricer.clone().list(&priced, &kept, pace))?;
        Some(Pruned {
            value,
            kept: lecture.marks(&kept),
            labels: found.listing.map_or(0, |labels| labels.len() - 1),
            best: found.best.map(|(cost, path)| (lecture.shown(cost), path)),
        })
    };
    Pruning::ALL
        .into_iter()
        .map(|pruning| pruning.ladder().iter().map(|&value| pruned(pruning, value)).collect())
        .collect()
}
