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

/// The first and smallest step, as a share of the way from the centre to the master's duals.
const MIN_STEP: f64 = 0.25;
/// Once the step exceeds this, the master's own duals are priced, however far they are from the centre.
const MAX_STEP: f64 = 4.0;
/// A step of 1 moves the items' duals by at most this share of their size.
const RADIUS: f64 = 0.5;
/// A gap counts as at most this share of the master's value, in case the incumbent is poor.
pub(crate) const ASSUMED_GAP: f64 = 0.05;
/// The master's value has settled when it falls by less than this share of the gap between two exact pricings.
const SETTLED: f64 = 0.01;
/// Pricing may stop when the bound is within this share of the gap of the master's value.
const NEAR: f64 = 0.04;
/// Exact labeling follows when the beam search finds fewer columns than this.
const FEW_COLUMNS: usize = 3;
/// The step halves when pricing finds more columns than this, which keeps the next duals nearer to the centre.
const MANY_COLUMNS: usize = 100;
/// Duals are nearly feasible if pricing finds fewer columns than this, and their bound is close to the best one. The
/// centre moves to such duals even if they do not improve the bound.
const NEARLY_FEASIBLE_COLUMNS: usize = 20;
/// How far the bound of nearly feasible duals may be below the best bound, in multiples of the gap.
const NEARLY_FEASIBLE_GAPS: f64 = 3.0;
/// The beam's width doubles while it finds fewer columns than this.
const MIN_BEAM_COLUMNS: usize = 10;
/// The beam's width halves when it finds more columns than this.
const MAX_BEAM_COLUMNS: usize = 200;
/// The beam's width doubles at most this many times.
const MAX_BEAM_DOUBLINGS: u32 = 6;
/// The beam stops widening once it takes more than this share of exact labeling's work, and narrows at twice this
/// share. It is only useful while it is far cheaper than exact labeling.
const MAX_BEAM_WORK_SHARE: f64 = 0.08;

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
        Self { step: MIN_STEP, value_when_priced: f64::INFINITY, proves_from }
    }

    /// `None` for the master's own duals, which are at `distance` from the centre.
    fn share(&self, distance: f64) -> Option<f64> {
        let is_own = self.step >= 1.0 && (distance < RADIUS || self.step > MAX_STEP);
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
            if columns.len() < FEW_COLUMNS {
                let Some((least, found)) = self.price_exactly(&tried, true, budget).await else {
                    self.in_out = None;
                    return None;
                };
                if share.is_none() {
                    if found.is_empty() {
                        return Some(Priced { status: self.conclude(own, &least, true), ..Priced::default() });
                    }
                    state.value_when_priced = if found.len() < MANY_COLUMNS { value } else { f64::INFINITY };
                }
                columns.extend(found.into_iter().filter(|column| share.is_none() || self.is_negative(column, own)));
                let proven = self.master.lagrangian_bound(&tried, &least, self.cutoff);
                self.note_bound(&tried, proven);
                let is_nearly_feasible =
                    columns.len() < NEARLY_FEASIBLE_COLUMNS && proven > bound - NEARLY_FEASIBLE_GAPS * gap;
                if proven > bound || columns.is_empty() || is_nearly_feasible {
                    self.smoothing = Smoothing::at(&by_row, &self.master);
                    state.step *= if share.is_some() { 2.0 } else { 1.0 };
                }
            }
            if columns.len() > MANY_COLUMNS {
                state.step = (state.step / 2.0).max(MIN_STEP);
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
            if share > 2.0 * MAX_BEAM_WORK_SHARE || columns.len() > MAX_BEAM_COLUMNS {
                self.stages.widening = widening.saturating_sub(1);
            }
            if columns.len() >= MIN_BEAM_COLUMNS || share > MAX_BEAM_WORK_SHARE || widening >= MAX_BEAM_DOUBLINGS {
                break;
            }
            self.stages.widening += 1;
        }
        columns
    }
}
