//! What the user is looking at.

use leptos::prelude::*;
use solver_core::pictures::Focus;

/// The panels of the workbench.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Plan,
    Instance,
    UnderWay,
    Runs,
    Download,
    Projects,
}

/// What a drop on a route or duty would do.
#[derive(Clone, Debug, PartialEq)]
pub struct Forecast {
    pub target: usize,
    pub added_cost: Option<f64>,
    pub faults: Vec<String>,
}

/// A stop that is being given a new position, and where it is on the map once it has left its own.
pub type Relocation = (usize, Option<(f64, f64)>);

#[derive(Clone, Copy, Default)]
pub struct Selection {
    pub tool: RwSignal<Option<Tool>>,
    /// What is pointed at.
    pub focus: RwSignal<Focus>,
    /// The stop or trip that is picked, and the one that is being dragged, by their places in the outline.
    pub picked: RwSignal<Option<usize>>,
    pub dragged: RwSignal<Option<usize>>,
    /// The route or duty that is picked as a whole.
    pub path: RwSignal<Option<usize>>,
    pub forecast: RwSignal<Option<Forecast>>,
    pub relocated: RwSignal<Option<Relocation>>,
}

impl Selection {
    pub fn selected(self) -> Focus {
        let item = self.picked.get();
        Focus { item, path: self.path.get().filter(|_| item.is_none()) }
    }

    pub fn select(self, focus: Focus) {
        self.picked.set(focus.item);
        self.path.set(focus.path);
    }
}
