//! What a file leaves open, where only a plan shows that it matters.

use crate::check::CheckedPlan;
use crate::error::{Fault, quoted};
use crate::figures::duration;
use crate::instance::Instance;

/// Minutes. A route that nothing limits may take this long before its owner is asked about hours.
const LONGEST_WORKING_DAY: f64 = 12.0 * 60.0;

impl Instance {
    /// Whether [`Instance::question_about`] can ask anything.
    pub fn may_ask_about_plans(&self) -> bool {
        self.remarks.lacks_hours || self.remarks.vroom.is_some()
    }

    /// The question that must be answered before this plan, which leaves out `unserved`, can be used.
    pub fn question_about(&self, plan: &CheckedPlan, unserved: &[String]) -> Option<Fault> {
        if let Some(longest) =
            plan.longest_day().filter(|&longest| self.remarks.lacks_hours && longest > LONGEST_WORKING_DAY)
        {
            let cause = format!(
                "a route would take {}, since nothing says how long a driver may work; give the longest day, or the depot's hours",
                duration(longest)
            );
            return Some(Fault::asking("longest_day", cause).or(crate::error::Alternative::DepotHours));
        }
        // VROOM serves the highest sum of priorities first, and we the most tasks. That is the same while all are served.
        let tasks = &self.remarks.vroom.as_ref()?.tasks;
        let (least, routing) = (tasks.values().map(|task| task.priority).min()?, self.routing()?);
        let could_be_served = |id: &String| {
            routing.stops.iter().any(|stop| stop.id == *id && stop.vehicles.as_ref().is_none_or(|it| !it.is_empty()))
        };
        let urgent = unserved
            .iter()
            .find(|&id| tasks.get(id).is_some_and(|task| task.priority > least) && could_be_served(id))?;
        Some(Fault::general(format!(
            "not every task can be served, and task {} is left out although its \"priority\" is above that of others, which a \
             plan cannot heed yet; add vehicles, or remove the tasks or the priorities that matter least",
            quoted(urgent)
        )))
    }
}
