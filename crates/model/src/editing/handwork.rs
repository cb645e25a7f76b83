//! All that a user has done to an imported instance, and one more step of it.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Edits;
use crate::instance::Instance;
use crate::locks::Locks;
use crate::plan::Plan;
use crate::review::Review;

/// Projects store it, so its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Handwork {
    pub edits: Edits,
    pub plan: Option<Plan>,
    pub locks: Locks,
}

/// A step that takes the checker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Change {
    /// The plan stays, and is checked again.
    Check,
    /// Another plan takes its place.
    Replace(Plan),
    /// Moves a stop, a trip or a task's piece into the list at this place, past the last into a new one, or out of all.
    Move { id: String, target: Option<usize> },
    /// Gives a task and the rest of its piece to a new driver.
    Relieve { id: String },
    /// Makes the plan valid by few changes, if possible with the `held` ids served where they are.
    Repair { held: Vec<String> },
}

/// The work after a change.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reviewed {
    pub work: Handwork,
    pub review: Option<Review>,
    /// The ids that were left out of the plan, since the instance does not have them.
    pub unknown: Vec<String>,
}

/// A list that has `held` ids is cut down to those, so that its number stays with them, whatever else has to leave it.
fn known_by(plan: &Plan, held: &[String]) -> Plan {
    let mut plan = plan.clone();
    for ids in plan.lists.iter_mut().filter(|ids| ids.iter().any(|id| held.contains(id))) {
        ids.retain(|id| held.contains(id));
    }
    plan
}

impl Handwork {
    /// `instance` has the edits in it.
    pub fn after(&self, change: &Change, instance: &Instance) -> Reviewed {
        let changed = |plan: &Plan| match change {
            Change::Move { id, target } => instance.moved(plan, id, *target),
            Change::Relieve { id } => instance.relieved_before(plan, id),
            Change::Repair { held } => {
                let locked: Vec<String> = self.locks.lists().flatten().cloned().collect();
                let repaired = instance.repaired(plan, held, &locked);
                repaired.or_else(|| instance.repaired(plan, &[], &locked)).unwrap_or_else(|| plan.clone())
            }
            Change::Check | Change::Replace(_) => plan.clone(),
        };
        let (plan, earlier) = match change {
            Change::Replace(plan) => (Some(plan.clone()), None),
            Change::Repair { held } => {
                (self.plan.as_ref().map(changed), self.plan.as_ref().map(|it| known_by(it, held)))
            }
            _ => (self.plan.as_ref().map(changed), self.plan.clone()),
        };
        let Some(plan) = plan else {
            return Reviewed { work: self.clone(), review: None, unknown: Vec::new() };
        };
        // The first review drops unknown ids, so that the second does not count them as broken rules.
        let mut review = instance.review(&instance.review_without_tracks(&plan).plan);
        earlier.iter().for_each(|earlier| review.number_like(earlier));
        let kept: FxHashSet<&String> = review.plan.lists.iter().flatten().collect();
        let unknown = plan.lists.iter().flatten().filter(|id| !kept.contains(id)).cloned().collect();
        let locks = self.locks.following(&review.plan, instance, matches!(change, Change::Repair { .. }));
        let work = Self { edits: self.edits.clone(), plan: Some(review.plan.clone()), locks };
        Reviewed { work, review: Some(review), unknown }
    }
}
