//! The search on one part of a large plan. It is one step of an annealing whose schedule its caller keeps.

use base::{Cost, Work, WorkBudget};
use branch_and_price::{Column, Formulation, Incumbent};

use super::climate::Climate;
use super::walk::{Scale, Walk};
use super::{Insertion, Searchable, savings};

/// What is to be done on a part.
pub struct PartTerms {
    pub most_routes: usize,
    /// In mean costs of an arc between two items.
    pub temperature: f64,
    pub work: Work,
    pub seed: u64,
}

/// `columns` are its routes so far, and its other items are put in where they fit. Returns routes that break no rule. They may be worse than before, and may lack items that fit nowhere.
pub async fn search<R: Insertion>(
    model: &Searchable<R>,
    formulation: &Formulation,
    columns: Vec<Column>,
    terms: PartTerms,
    budget: &WorkBudget,
) -> Vec<Column> {
    // The whole plan goes to the checker, and not each step on a part of it.
    let incumbent = Incumbent::new(Box::new(|| 0.0), Box::new(|_| None));
    let mut walk = Walk::new(model, formulation, &incumbent, budget, terms.seed).on_a_part();
    let is_new = columns.is_empty();
    let first = if is_new { savings::routes(model, &walk, terms.most_routes) } else { columns };
    walk.load(&first);
    walk.solution.most_routes = walk.solution.most_routes.min(terms.most_routes);
    if is_new {
        walk.solution.unserved = walk.solution.left_out().collect();
    }
    walk.place_all().await;
    let (before, missing) = (walk.solution.columns(), walk.solution.missing());
    let usual = Climate::of(model);
    let mut scale = walk.scale();
    let ends = budget.spent() + terms.work;
    if !walk.is_feasible() {
        let seeking_ends = budget.spent() + terms.work / 2;
        while !walk.is_feasible() && budget.spent() < seeking_ends {
            walk.advance(&Climate::TIGHT, Climate::TIGHT.last_temperature, scale).await;
        }
        if walk.solution.missing() > missing {
            walk.load(&before);
        }
    }
    scale = Scale { arc_cost: scale.arc_cost * walk.inner_share(), ..scale };
    while budget.spent() < ends && walk.solution.total().cost > Cost::ZERO {
        walk.advance(&Climate { overhead: 0.0, ..usual }, terms.temperature, scale).await;
    }
    walk.solution.columns()
}
