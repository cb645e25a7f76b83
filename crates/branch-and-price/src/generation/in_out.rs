//! Pricing in the tree, by in-out separation (Ben-Ameur and Neto).
//!
//! Cuts and branches leave the last duals feasible. Pricing looks between those and the master's own, nearer to the
//! master's the less it finds. A node need not converge before it is cut or split, so it stops once its value settles.

use std::rc::Rc;

use base::WorkBudget;
use labeling::Effort;

use super::ColumnGeneration;
use super::smoothing::Smoothing;
use super::step::{Priced, Status};
use crate::formulation::Column;
use crate::master::Duals;

/// The least step, and the one past which the master's own duals are priced however far they are.
const STEPS: (f64, f64) = (0.25, 4.0);
/// A step of 1 moves the items' duals by at most this share of their size.
const RADIUS: f64 = 0.5;
/// A gap counts as at most this share of the master's value, in case the incumbent is poor.
pub(crate) const ASSUMED_GAP: f64 = 0.05;
/// Shares of the gap: a value that falls by less between two exact pricings has settled, and a bound this near will do.
const SETTLED: f64 = 0.01;
const NEAR: f64 = 0.04;
/// With fewer columns than the first from the beam, exact labeling follows. With more than the second, the step halves.
const COLUMNS: (usize, usize) = (3, 100);
/// The centre also moves to duals with fewer columns than this, if their bound is within so many gaps of the best.
const NEARLY_FEASIBLE: (usize, f64) = (20, 3.0);
/// The beam doubles while it finds fewer columns than the first figure, and halves above the second.
const BEAM_COLUMNS: (usize, usize) = (10, 200);
/// It doubles at most so often, and while it takes less than this share of exact labeling's work.
const WIDEST_BEAM: (u32, f64) = (6, 0.08);

/// The best bound that exact pricing has given, and its duals.
pub struct BestBound {
    pub duals: Duals,
    pub value: f64,
}

/// The state between two changes of the master's rows.
#[derive(Clone, Copy)]
pub struct InOut {
    /// The share of the way from the centre to the master's duals, where those are within the radius.
    step: f64,
    /// The master's value when its own duals were last priced exactly.
    value_when_priced: f64,
    /// From this value on, the bound is wanted too.
    proves_from: f64,
}

impl InOut {
    pub fn new(proves_from: f64) -> Self {
        Self { step: STEPS.0, value_when_priced: f64::INFINITY, proves_from }
    }

    /// `None` for the master's own duals, which are at `distance` from the centre.
    fn share(&self, distance: f64) -> Option<f64> {
        let is_own = self.step >= 1.0 && (distance < RADIUS || self.step > STEPS.1);
        (!is_own).then(|| (self.step * (RADIUS / distance).min(1.0)).min(1.0))
    }
}

impl ColumnGeneration {
    pub(super) fn note_bound(&mut self, duals: &Duals, value: f64) {
        (self.bound, self.latest_bound) = (self.bound.max(value), value);
        if self.best_bound.as_ref().is_none_or(|best| value > best.value) {
            self.best_bound = Some(Rc::new(BestBound { duals: duals.clone(), value }));
        }
    }

    /// `None` where the usual stages must price.
    pub(super) async fn price_in_out(&mut self, own: &Duals, budget: &WorkBudget) -> Option<Priced> {
        if self.is_heuristic || self.is_enumerated() || self.master.is_in_phase_one() || !self.cutoff.is_finite() {
            return None;
        }
        let (mut state, value) = (self.in_out?, self.master.value());
        let may_stop = !self.master.uses_artificials() && self.master.plan().is_none() && value < self.cutoff;
        let mut columns = Vec::new();
        while columns.is_empty() {
            let bound = self.best_bound.as_ref()?.value;
            let gap = (self.cutoff - bound).min(ASSUMED_GAP * value);
            let has_settled = state.value_when_priced - value < SETTLED * gap && value < state.proves_from;
            if bound > self.cutoff || (may_stop && (has_settled || value - bound < NEAR * gap)) {
                return Some(Priced { status: Status::Converged, ..Priced::default() });
            }
            let share = state.share(self.smoothing.distance(&self.master));
            let by_row = self.smoothing.toward(&self.master, share.unwrap_or(1.0))?;
            let tried = self.master.duals_from(&by_row);
            columns = self.search_widening(&tried, own, budget).await;
            if columns.len() < COLUMNS.0 {
                let Some((least, found)) = self.price_exactly(&tried, true, budget).await else {
                    self.in_out = None;
                    return None;
                };
                if share.is_none() {
                    if found.is_empty() {
                        return Some(Priced { status: self.conclude(own, &least, true), ..Priced::default() });
                    }
                    state.value_when_priced = if found.len() < COLUMNS.1 { value } else { f64::INFINITY };
                }
                columns.extend(found.into_iter().filter(|column| share.is_none() || self.is_negative(column, own)));
                let proven = self.master.lagrangian_bound(&tried, &least, self.cutoff);
                self.note_bound(&tried, proven);
                let is_nearly_feasible = columns.len() < NEARLY_FEASIBLE.0 && proven > bound - NEARLY_FEASIBLE.1 * gap;
                if proven > bound || columns.is_empty() || is_nearly_feasible {
                    self.smoothing = Smoothing::at(&by_row, &self.master);
                    state.step *= if share.is_some() { 2.0 } else { 1.0 };
                }
            }
            if columns.len() > COLUMNS.1 {
                state.step = (state.step / 2.0).max(STEPS.0);
            }
        }
        self.in_out = Some(state);
        Some(Priced { columns, ..Priced::default() })
    }

    /// Columns from ever wider beams, for as long as those are far cheaper than exact labeling.
    async fn search_widening(&mut self, tried: &Duals, own: &Duals, budget: &WorkBudget) -> Vec<Column> {
        let mut columns = Vec::new();
        while 2 * self.stages.exact_work > self.techniques.in_out_from {
            let (before, widening) = (budget.spent(), self.stages.widening);
            self.pricing.iter_mut().for_each(|problem| problem.pricer.widening = widening);
            columns = self.search(tried, None, &[Effort::Wide], budget).await;
            self.pricing.iter_mut().for_each(|problem| problem.pricer.widening = 0);
            columns.retain(|column| self.is_negative(column, own));
            let share = (budget.spent() - before) as f64 / self.stages.exact_work as f64;
            if share > 2.0 * WIDEST_BEAM.1 || columns.len() > BEAM_COLUMNS.1 {
                self.stages.widening = widening.saturating_sub(1);
            }
            if columns.len() >= BEAM_COLUMNS.0 || share > WIDEST_BEAM.1 || widening >= WIDEST_BEAM.0 {
                break;
            }
            self.stages.widening += 1;
        }
        columns
    }
}
