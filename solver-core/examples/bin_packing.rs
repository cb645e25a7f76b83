//! A problem of one's own: pack parcels into as few crates as possible.
//!
//! A column is one crate. Run it with `cargo run -p solver-core --example bin_packing`.

use std::time::Instant;

use solver_core::{PathProblem, solve_paths};

struct Parcels {
    weights: Vec<u32>,
    capacity: u32,
}

impl PathProblem for Parcels {
    /// The weight in the crate so far.
    type State = u32;

    fn items(&self) -> usize {
        self.weights.len()
    }

    fn arc_cost(&self, from: Option<usize>, to: Option<usize>) -> Option<u32> {
        match (from, to) {
            (None, _) => Some(1),
            (_, None) => Some(0),
            // Parcels go in by their numbers, so that each crate is only one path.
            (Some(from), Some(to)) => (from < to).then_some(0),
        }
    }

    fn start(&self) -> u32 {
        0
    }

    fn extend(&self, weight: &u32, _: Option<usize>, to: Option<usize>) -> Option<u32> {
        Some(weight + to.map_or(0, |parcel| self.weights[parcel])).filter(|&weight| weight <= self.capacity)
    }

    fn dominates(&self, better: &u32, worse: &u32) -> bool {
        better <= worse
    }
}

fn main() {
    let weights = vec![62, 55, 48, 45, 41, 38, 34, 30, 27, 24, 22, 19, 17, 15, 12, 9];
    let began = Instant::now();
    let plan = solve_paths(Parcels { weights: weights.clone(), capacity: 100 }, || began.elapsed().as_secs() >= 10);
    println!("{:?}: {} crates", plan.status, plan.paths.len());
    for parcels in plan.paths {
        println!("{:?}", parcels.iter().map(|&parcel| weights[parcel]).collect::<Vec<_>>());
    }
}
