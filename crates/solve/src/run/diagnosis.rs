//! Once it is proven that there is no plan, finding out which changes would give one.

use base::{MILLISECOND, Work, WorkBudget, until};
use model::Instance;

use crate::problem::Problem;

/// The search for a plan with one remedy takes this much work for each item, up to a limit.
const WORK_AN_ITEM: Work = MILLISECOND;
const MOST_WORK: Work = 300 * MILLISECOND;

/// Notes in the `problem` each remedy with which the search finds a plan.
pub async fn find_remedies<const IS_WHOLE: bool>(problem: &Problem, seed: u64, budget: &WorkBudget) {
    let Some(routing) = problem.instance.routing() else { return };
    for remedy in routing.remedies() {
        budget.pause().await;
        let Some(changed) = routing.with_remedy(remedy).map(Instance::from).filter(|it| it.obstacles().is_empty())
        else {
            continue;
        };
        let changed = Problem::of_any::<IS_WHOLE>(&changed);
        let incumbent = changed.incumbent(Box::new(|| 0.0));
        let mut search = changed.local_search(&incumbent, budget, seed);
        let has_plan = || incumbent.best_cost().is_some();
        budget.within(MOST_WORK.min(WORK_AN_ITEM * routing.customers as Work), until(has_plan, search.run(1.0))).await;
        problem.remedies.borrow_mut().extend(has_plan().then_some(remedy));
    }
}
