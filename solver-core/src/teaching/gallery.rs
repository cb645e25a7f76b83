//! Every pruning at every value, on one priced network.

use fastrand::Rng;

use super::record::Lecture;
use super::study::Pruned;
use crate::pace::{Pace, finish};
use crate::pricing::{PricedNetwork, Problem, Pruning};

pub fn gallery<P: Problem>(lecture: &Lecture<P>, seed: u64, pace: &Pace) -> Vec<Vec<Pruned>> {
    let (generation, prices) = (&lecture.generation, lecture.generation.prices());
    let priced = PricedNetwork::new(&generation.network, &prices);
    let pruned = |pruning: Pruning, value: f64| {
        let kept = pruning.keep(value, &priced, &mut Rng::with_seed(seed));
        let found = finish(generation.pricer.clone().list(&priced, &kept, pace));
        Pruned {
            value,
            kept: lecture.marks(&kept),
            labels: found.listing.map_or(0, |labels| labels.len() - 1),
            best: found.best.map(|(cost, path)| (lecture.shown(cost), path)),
        }
    };
    Pruning::ALL.map(|pruning| pruning.ladder().iter().map(|&value| pruned(pruning, value)).collect()).into()
}
