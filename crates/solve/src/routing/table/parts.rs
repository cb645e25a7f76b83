//! The plans whose fleet has some sizes, and what is known of their cost. Costs are in ticks.

use std::rc::Rc;

use branch_and_price::{FleetBound, FleetSizes};

/// The duals of one pricing, by row, and its bound. That of a quick pricing may be too high.
pub struct Priced {
    pub duals: Vec<f64>,
    pub bound: FleetBound,
}

pub struct Part {
    pub sizes: FleetSizes,
    /// The best bound of an exact pricing, and that of any.
    pub proven: f64,
    pub estimate: f64,
    /// The pricing that gave the latter, and half the width of the box around its duals.
    pub best: Rc<Priced>,
    pub width: f64,
}

impl Part {
    pub fn unpriced(sizes: FleetSizes, duals: Vec<f64>, width: f64) -> Self {
        let bound = FleetBound { constant: f64::NEG_INFINITY, by_path: vec![0.0; sizes.by_subproblem.len()] };
        Self { sizes, proven: bound.constant, estimate: bound.constant, best: Rc::new(Priced { duals, bound }), width }
    }

    /// Those of its plans that have these `sizes`. `proofs` are all exact pricings.
    pub fn within(&self, sizes: FleetSizes, proofs: &[Rc<Priced>]) -> Self {
        let mut part = Self { sizes, best: Rc::clone(&self.best), ..*self };
        part.take_estimate(&self.best);
        proofs.iter().for_each(|priced| part.take_proof(priced));
        part
    }

    pub fn take_estimate(&mut self, priced: &Rc<Priced>) {
        let bound = priced.bound.within(&self.sizes);
        if bound > self.estimate {
            (self.estimate, self.best) = (bound, Rc::clone(priced));
        }
    }

    pub fn take_proof(&mut self, priced: &Rc<Priced>) {
        self.proven = self.proven.max(priced.bound.within(&self.sizes));
        self.take_estimate(priced);
    }

    /// Goes back to the best of the exact pricings.
    pub fn forget_estimate(&mut self, proofs: &[Rc<Priced>]) {
        self.estimate = f64::NEG_INFINITY;
        proofs.iter().for_each(|priced| self.take_proof(priced));
    }
}
