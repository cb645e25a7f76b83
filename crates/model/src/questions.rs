//! What a file leaves open, where only a plan shows that it matters.

use crate::check::CheckedPlan;
use crate::error::Fault;
use crate::figures::duration;
use crate::instance::Instance;

/// Minutes. A route that nothing limits may take this long before its owner is asked about hours.
const LONGEST_WORKING_DAY: f64 = 12.0 * 60.0;

impl Instance {
    /// Whether [`Instance::question_about`] can ask anything.
    pub fn may_ask_about_plans(&self) -> bool {
        self.remarks.lacks_hours
    }

    /// The question that must be answered before this plan can be used.
    pub fn question_about(&self, plan: &CheckedPlan) -> Option<Fault> {
        let longest =
            plan.longest_day().filter(|&longest| self.remarks.lacks_hours && longest > LONGEST_WORKING_DAY)?;
        let cause = format!(
            "a route would take {}, since nothing says how long a driver may work; give the longest day, or the depot's hours",
            duration(longest)
        );
        Some(Fault::asking("longest_day", cause).or(crate::error::Alternative::DepotHours))
    }
}
