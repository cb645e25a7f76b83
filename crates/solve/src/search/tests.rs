//! The search on fleets without slack, and the choice among known routes against brute force.

use std::rc::Rc;

use base::{MILLISECOND, Work, WorkBudget, finish, until};
use fastrand::Rng;
use model::Instance;

use super::cover::{Cover, Set};
use crate::Problem;

/// Whether the search serves every stop with at most this work.
fn serves_all(problem: &Rc<Problem>, work: Work) -> bool {
    let (incumbent, budget) = (problem.incumbent(Box::new(|| 0.0)), &WorkBudget::default());
    let served = || incumbent.best_columns().map_or(0, |plan| plan.iter().map(|column| column.path.len()).sum());
    let is_whole = || served() == problem.instance.size();
    finish(budget.within(work, until(is_whole, problem.local_search(&incumbent, budget, 1).run(1.0))));
    is_whole()
}

fn serving_most(instance: &Instance) -> Instance {
    let routing = instance.routing().unwrap();
    let mut parts = routing.parts(&Vec::from_iter(1..=routing.customers));
    parts.fleet.serves_most = true;
    parts.build().unwrap().into()
}

#[test]
fn small_fleets_without_slack_get_a_whole_plan_whether_or_not_they_may_fall_short() {
    for seed in 0..12 {
        let instance = brute_force::planted(seed, (3, 2), [5, 30][seed as usize % 2]);
        assert!(serves_all(&Problem::new(&instance), 1_000 * MILLISECOND), "seed {seed}");
        assert!(serves_all(&Problem::new(&serving_most(&instance)), 1_000 * MILLISECOND), "seed {seed}");
    }
}

#[test]
#[ignore = "a measurement, for docs/performance.md"]
fn count_the_fleets_without_slack_that_get_a_plan() {
    for (vans, leeway) in [4, 8].into_iter().flat_map(|vans| [5, 30].map(|leeway| (vans, leeway))) {
        let problems = (100..110).map(|seed| Problem::new(&brute_force::planted(seed, (vans, 3), leeway)));
        let count = problems.filter(|problem| serves_all(problem, 2_000 * MILLISECOND)).count();
        println!("{vans} vans, windows of {} minutes: {count} of 10", 2 * leeway);
    }
}

#[test]
fn the_cheapest_cover_within_a_limit_on_routes_is_found() {
    const ITEMS: usize = 8;
    let mut improved = 0;
    for seed in 0..150 {
        let (random, most) = (&mut Rng::with_seed(seed), 3);
        let thirds =
            (0..most).map(|part| Set { rows: (part..ITEMS).step_by(most).chain([ITEMS]).collect(), cost: 2.0 });
        let others = (0..11).map(|_| Set {
            rows: (0..ITEMS).filter(|_| random.u8(..5) < 2).chain([ITEMS]).collect(),
            cost: f64::from(random.u8(5..20)) / 10.0,
        });
        let sets: Vec<Set> = thirds.chain(others).collect();
        let cost = |choice: &[usize]| {
            let covers = (0..ITEMS).all(|item| choice.iter().any(|&set| sets[set].rows.contains(&item)));
            (covers && choice.len() <= most).then(|| choice.iter().map(|&set| sets[set].cost).sum::<f64>())
        };
        let choices =
            (0_u32..1 << sets.len()).map(|bits| Vec::from_iter((0..sets.len()).filter(|set| bits >> set & 1 == 1)));
        let least = choices
            .filter(|choice| choice.len() <= most)
            .filter_map(|choice| cost(&choice))
            .fold(f64::INFINITY, f64::min);
        let budget = WorkBudget::default();
        let mut cover = Cover::new(&sets, (ITEMS, &[most]), (0..most).collect(), &budget);
        finish(cover.improve());
        assert!((cost(&cover.best).unwrap() - least).abs() < 1e-9, "seed {seed}");
        improved += usize::from(least < 6.0);
    }
    assert!(improved > 100, "{improved}");
}
