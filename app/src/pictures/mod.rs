//! The pictures, as SVG text made from plain data. Colours and strokes come from the style sheet.
//!
//! Each picture is drawn twice: whole, and on top of that only what is in focus. So pointing at
//! something redraws a few shapes, however large the plan is.

mod axis;
pub mod chart;
pub mod convergence;
pub mod gantt;
pub mod learning;
pub mod load;
pub mod map;
mod plot;
pub mod projection;
pub mod strip;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod timeline;

use std::sync::Arc;

use solver_core::{CheckedPlan, Outline};

pub use axis::{Axis, round_step};

/// The width and height of a picture, in pixels.
pub type Size = (f64, f64);

/// What is pointed at: a stop or trip by its place in the outline, or a route or duty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Focus {
    pub item: Option<usize>,
    pub path: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub outline: Arc<Outline>,
    /// Empty while there is no plan.
    pub plan: Arc<CheckedPlan>,
    /// The ids of the items that rule out any plan.
    pub faulty: Vec<String>,
}

impl Scene {
    /// The route or duty in focus, or that of the item in focus.
    pub fn path_of(&self, focus: Focus) -> Option<usize> {
        let Some(item) = focus.item else { return focus.path };
        let route = self.plan.routes.iter().position(|route| route.visits.iter().any(|visit| visit.stop == item));
        route.or_else(|| self.plan.duties.iter().position(|duty| duty.trips.contains(&item)))
    }

    /// Which routes or duties a layer shows: all, or the one in focus.
    fn shown(&self, focus: Option<Focus>) -> impl Fn(&usize) -> bool + use<> {
        let only = focus.map(|focus| self.path_of(focus));
        move |&path| only.is_none_or(|only| only == Some(path))
    }
}
