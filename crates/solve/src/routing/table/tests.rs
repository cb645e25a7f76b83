//! The table's pricing against all valid routes, under random mixes of all rules.

use std::sync::Arc;

use base::{WorkBudget, finish};
use branch_and_price::Column;
use brute_force::EXTRA_RULES;
use fastrand::Rng;
use model::Model;
use model::routing::TICKS;

use super::pricing::{Duals, Effort, Pricing, Route};
use crate::routing::Nodes;
use crate::routing::vehicle::vehicles;

const STOPS: usize = 5;

fn reduced_cost(route: &Route, duals: &Duals) -> f64 {
    let visits: f64 = route.places.iter().filter_map(|&place| duals.customers.get(place)).sum();
    let entries = |inside: &[bool]| {
        let is_inside = |place: usize| inside.get(place) == Some(&true);
        route.places.windows(2).filter(|leg| !is_inside(leg[0]) && is_inside(leg[1])).count() as f64
    };
    let sets: f64 = duals.sets.iter().map(|(inside, dual)| dual * entries(inside)).sum();
    route.cost - visits - sets - route.unused.iter().map(|&(at, unused)| duals.allowances[at] * unused).sum::<f64>()
}

#[test]
fn each_valid_route_is_on_every_grid_and_none_beats_the_route_that_the_table_finds() {
    let (budget, mut routes, mut exact) = (&WorkBudget::default(), 0, 0);
    let rich =
        (0..250).chain((EXTRA_RULES..).take(150)).map(|seed| (seed, brute_force::rich_routing(seed, STOPS), 0.5));
    // The table's rounding grows with the costs, and these have more of them.
    for (seed, instance, rounding) in
        rich.chain((300..450).map(|seed| (seed, brute_force::lifelike_routing(seed, STOPS), 1.0)))
    {
        let random = &mut Rng::with_seed(seed);
        let Model::Routing(routing) = &instance.model else { unreachable!() };
        let (vehicles, unit) = (vehicles(&Arc::clone(routing), &[]), 20.0 * TICKS as f64);
        let Some(mut pricing) = finish(Pricing::new(&vehicles, unit, usize::MAX, budget)) else { continue };
        let class = random.usize(..vehicles.len());
        let member = routing.classes()[class][0];
        let valid = brute_force::all_paths(&instance, member);
        for _ in 0..4 {
            let customers: Vec<f64> =
                (0..=STOPS).map(|stop| if stop == 0 { 0.0 } else { 8.0 * random.f64() - 1.0 }).collect();
            let allowances: Vec<f64> = pricing.allowances.iter().map(|it| it.price.min(0.2) * random.f64()).collect();
            let inside: Vec<bool> = (0..=STOPS).map(|stop| stop > 0 && random.bool()).collect();
            let duals = Duals { customers: &customers, allowances: &allowances, sets: vec![(&inside, random.f64())] };
            let (least, found) = finish(pricing.cheapest(class, &duals, Effort::Exact, budget));
            for (places, cost) in &valid {
                let column = Column { subproblem: class, path: Nodes::of(routing).path(routing, member, places) };
                let route = pricing.adopt(&column).unwrap_or_else(|| panic!("seed {seed}: {places:?} is lost"));
                let mut at_true_cost = route.clone();
                (at_true_cost.cost, at_true_cost.unused) = (cost.0 as f64 / unit, Vec::new());
                assert!(
                    least <= reduced_cost(&at_true_cost, &duals),
                    "seed {seed}: {places:?} is cheaper than {least}"
                );
                assert!(least <= reduced_cost(&route, &duals), "seed {seed}: {places:?} beats {least}");
                routes += 1;
            }
            if let Some(best) = found.first().filter(|_| !valid.is_empty()) {
                let gap = reduced_cost(best, &duals) - least;
                assert!((0.0..rounding).contains(&gap), "seed {seed}: the best route is {gap} above the table's cost");
                exact += 1;
            }
            finish(pricing.forbid_cycles(found.iter().map(|route| (route, 1.0)).collect(), budget));
            finish(pricing.refine(class, budget));
        }
    }
    assert!(routes > 5_000 && exact > 300, "{routes} routes and {exact} pricings");
}
