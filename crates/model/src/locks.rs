//! What every plan must keep.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::instance::Instance;
use crate::plan::Plan;

/// What every plan must keep. Projects store them, so their JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Locks {
    /// Routes or duties that stay as they are. Each must keep the rules.
    pub whole: Plan,
    /// The tasks of each piece of a run cut that one driver must take, who may be any.
    pub pieces: Vec<Vec<String>>,
}

impl<T: Into<Plan>> From<T> for Locks {
    fn from(whole: T) -> Self {
        Self { whole: whole.into(), pieces: Vec::new() }
    }
}

impl Locks {
    /// The ids of each route, duty and piece.
    pub fn lists(&self) -> impl Iterator<Item = &Vec<String>> {
        self.whole.lists.iter().chain(&self.pieces)
    }

    pub fn count(&self) -> usize {
        self.lists().count()
    }

    pub fn holds(&self, id: &String) -> bool {
        self.lists().any(|ids| ids.contains(id))
    }

    /// Locks or unlocks the route or duty of `plan` that has these ids.
    pub fn set_whole(&mut self, plan: &Plan, ids: &[String], is_locked: bool) {
        let is_wanted = |own: &Vec<String>| if own == ids { is_locked } else { self.whole.lists.contains(own) };
        self.whole = plan.filtered(|at| is_wanted(&plan.lists[at]));
    }

    /// The locks on `plan`, which has come from the one that these were on. A route or duty stays locked if it has
    /// lost stops to the instance, or with `may_shrink` to other lists. It holds the vehicle that it has now.
    pub(crate) fn following(&self, plan: &Plan, instance: &Instance, may_shrink: bool) -> Self {
        let nodes = instance.nodes();
        let items =
            |ids: &'_ Vec<String>| -> Vec<usize> { ids.iter().filter_map(|id| nodes.get(&id[..]).copied()).collect() };
        let lists: Vec<Vec<usize>> = plan.lists.iter().map(items).collect();
        let heir = |ids: &Vec<String>| {
            let locked = items(ids);
            let is_part = |list: &Vec<usize>| may_shrink && list.iter().all(|item| locked.contains(item));
            (0..lists.len()).filter(|&at| lists[at] == locked || is_part(&lists[at])).max_by_key(|&at| lists[at].len())
        };
        let heirs: FxHashSet<usize> = self.whole.lists.iter().filter_map(heir).collect();
        let is_in_plan = |piece: &&Vec<String>| {
            !piece.is_empty() && plan.lists.iter().any(|ids| ids.windows(piece.len()).any(|part| part == *piece))
        };
        Self {
            whole: plan.filtered(|at| heirs.contains(&at)),
            pieces: self.pieces.iter().filter(is_in_plan).cloned().collect(),
        }
    }
}
