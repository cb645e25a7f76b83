//! What learned models are shown of an instance, and what the root makes of their answers: a box around the duals, and
//! thin networks for pricing. Neither can change the LP's value.

mod arcs;
mod items;

use std::sync::Arc;

pub use arcs::{ARC_FEATURES, Candidates};
use base::Node;
pub use items::{ITEM_FEATURES, ITEM_OUTPUTS, ItemFeatures, PredictedDuals, TRAITS, Traits};

use crate::generation::ColumnGeneration;

/// How far the box around a predicted dual reaches to either side, in expected errors: without conflicting items, and
/// with them. Where the paths' fixed cost may fall on any of a few items, a box that is too narrow costs far more than
/// one that is too wide.
const BOX: [f64; 2] = [1.0, 8.0];
/// For each of the two thin networks, the number of outgoing arcs that a node keeps, and of incoming ones.
pub const THIN_LEVELS: [usize; 2] = [3, 7];

impl ColumnGeneration {
    /// For a master without columns.
    pub fn start_at(&mut self, duals: &PredictedDuals) {
        let (conflicting, mut centre) = (self.formulation().conflicting_items, duals.values.clone());
        if conflicting > 0 {
            self.master.require_paths(conflicting);
        }
        // A box that lies wholly above the cost of leaving an item out makes the master unbounded.
        let scale = self.master.scale;
        for (dual, penalty) in centre.iter_mut().zip(self.formulation().penalties()) {
            *dual = dual.min(penalty.map_or(scale.penalty, |penalty| scale.units(penalty)));
        }
        centre.resize(self.formulation().rows(), 0.0);
        self.hold_duals(&centre, &|item| BOX[usize::from(conflicting > 0)] * duals.errors[item]);
    }

    /// Gives each subproblem its thin networks.
    pub fn keep_best_arcs(&mut self, candidates: &Candidates, scores: &[f32]) {
        let levels = THIN_LEVELS.map(|count| candidates.best(scores, count));
        for problem in &mut self.pricing {
            let thin = |kept: &Vec<(Node, Node)>| {
                let mut ahead = kept.iter().peekable();
                Arc::new(problem.network.edited(|_, arc| {
                    while ahead.next_if(|&&kept| kept < (arc.tail(), arc.head())).is_some() {}
                    (!arc.is_inner() || ahead.peek() == Some(&&(arc.tail(), arc.head()))).then_some(arc)
                }))
            };
            problem.thin = levels.iter().map(thin).collect();
        }
    }
}
