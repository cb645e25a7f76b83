//! Dual smoothing: heuristic pricing looks at a running mean of the master's duals, which swings
//! far less than they do.

use std::rc::Rc;

use crate::cuts::Cut;
use crate::master::{Duals, Master};

/// The weight of the earlier duals. Values near this are the literature's usual best.
const INERTIA: f64 = 0.8;

#[derive(Clone, Debug, Default)]
pub struct Smoothing {
    /// One dual for each row of the formulation and then each of `cuts`; empty before the first.
    centre: Vec<f64>,
    cuts: Vec<Rc<Cut>>,
}

impl Smoothing {
    /// Starts from these duals, one for each row of `master`.
    pub fn at(duals: &[f64], master: &Master) -> Self {
        Self { centre: duals.to_vec(), cuts: master.cuts().to_vec() }
    }

    /// Moves toward the master's duals. `None` if there were no earlier ones.
    pub fn next(&mut self, master: &Master) -> Option<Duals> {
        let duals = self.toward(master, 1.0 - INERTIA);
        *self = Self::at(duals.as_deref().unwrap_or(master.row_duals()), master);
        duals.map(|duals| master.duals_from(&duals))
    }

    /// How far the master's duals of the items are from the centre's, as a share of those.
    pub fn distance(&self, master: &Master) -> f64 {
        let items = self.centre.iter().zip(master.row_duals()).skip(1).take(master.formulation.items());
        items.clone().map(|(old, dual)| (dual - old).abs()).sum::<f64>() / items.map(|(old, _)| old.abs()).sum::<f64>()
    }

    /// For each row of `master`, the dual at a share of the way to its own.
    pub fn toward(&self, master: &Master, share: f64) -> Option<Vec<f64>> {
        let (rows, cuts) = self.centre.split_at_checked(master.formulation.rows())?;
        let earlier_dual = |cut| self.cuts.iter().position(|old| Rc::ptr_eq(old, cut)).map_or(0.0, |at| cuts[at]);
        let earlier = rows.iter().copied().chain(master.cuts().iter().map(earlier_dual));
        Some(master.row_duals().iter().zip(earlier).map(|(dual, old)| dual + (1.0 - share) * (old - dual)).collect())
    }
}
