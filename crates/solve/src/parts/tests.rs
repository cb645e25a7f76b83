//! The bound and the search by parts, on instances that are small enough for brute force.

use base::{Cost, MILLISECOND, WorkBudget, finish};
use model::Instance;
use model::routing::{Metric, Rounding, Travel};

use super::{ByParts, raise_bound};
use crate::Problem;

/// With all rules, on positions that are near enough for rounding to break the triangle inequality.
fn on_estimates(seed: u64, customers: usize) -> Instance {
    let (any, mut random) = (brute_force::lifelike_routing(seed, customers), fastrand::Rng::with_seed(seed));
    let mut parts = any.routing().unwrap().parts(&Vec::from_iter(1..=customers));
    let width = [3.0, 20.0][seed as usize % 2];
    parts.stops.iter_mut().for_each(|stop| (stop.x, stop.y) = (width * random.f64(), width * random.f64()));
    parts.travel = Travel::Estimated(Metric::straight([Rounding::Integer, Rounding::Exact][seed as usize / 2 % 2]));
    parts.build().unwrap().into()
}

fn bound_of(instance: &Instance) -> Cost {
    let incumbent = Problem::new(instance).incumbent(Box::new(|| 0.0));
    finish(raise_bound(instance.routing().unwrap(), &incumbent, &WorkBudget::default()));
    incumbent.read().bound().unwrap_or_default()
}

fn read(table: &str, options: serde_json::Value) -> Instance {
    Instance::read(table.as_bytes(), &serde_json::from_value::<formats::ReadOptions>(options).unwrap()).unwrap()
}

#[test]
fn a_chain_of_optional_stops_that_rounding_makes_free_is_heeded() {
    let chain: String = (1..50).map(|at| format!("s{at},{},0,0.001\n", 0.2 * f64::from(at))).collect();
    let table = format!("name,x,y,prize\nDepot,0,0,\n{chain}Far,10,0,\n");
    let bound = bound_of(&read(&table, serde_json::json!({ "rounding": "integer", "service": 0 })));
    assert!(bound <= Cost::ZERO, "{bound:?}");
}

#[test]
fn a_stop_that_no_vehicle_can_carry_does_not_raise_the_bound_of_serving_most() {
    let table = "name,x,y,demand\nDepot,0,0,0\nMill,1,0,1\nDam,9,0,1000000\n";
    let instance = read(table, serde_json::json!({ "capacity": 1, "serve_most": true, "service": 0 }));
    assert_eq!(bound_of(&instance), instance.routing().unwrap().shortfall_penalty());
}

#[test]
fn the_bound_without_a_matrix_is_never_above_the_best_plan() {
    let mut close = 0;
    for seed in 0..400 {
        let instance = on_estimates(seed, 4);
        let Some((shortfall, cost)) = brute_force::best_plan(&instance) else { continue };
        let (best, bound) = (cost + instance.routing().unwrap().shortfall_penalty() * shortfall, bound_of(&instance));
        assert!(bound <= best, "seed {seed}: {bound:?} above {best:?}");
        close += usize::from(bound * 2 > best);
    }
    assert!(close > 20, "{close} bounds are above half of the best");
}

#[test]
fn parts_give_a_valid_plan_under_any_rules() {
    let (mut solvable, mut solved) = (0, 0);
    for seed in 0..120 {
        let instance = on_estimates(seed, 5);
        if brute_force::best_plan(&instance).is_none() {
            continue;
        }
        let (problem, budget) = (Problem::new(&instance), WorkBudget::default());
        let incumbent = problem.incumbent(Box::new(|| 0.0));
        let mut parts = ByParts::new((&problem, instance.routing().unwrap()), &incumbent, &budget, seed);
        finish(parts.construct());
        finish(budget.within(10 * MILLISECOND, parts.improve(0.01)));
        (solvable, solved) = (solvable + 1, solved + usize::from(incumbent.best_cost().is_some()));
    }
    assert!(solvable > 60 && 10 * solved >= 9 * solvable, "{solved} of {solvable}");
}
