//! Moving routes between subproblems: to another size of vehicle, or another depot.

use base::{Node, PortableRng};
use fastrand::Rng;

use super::solution::Solution;
use super::{Insertion, Penalties, Violation};

/// Gives the route of `seed` to another subproblem. If that has no vehicle left, one of its routes takes the
/// old vehicle, and an item of that route is returned.
pub fn change_vehicle<R: Insertion>(solution: &mut Solution<R>, seed: Node, random: &mut Rng) -> Option<Node> {
    let (at, subproblems) = (solution.route_of[seed]?, solution.rules.len());
    let old = solution.routes[at].subproblem;
    let new = (old + 1 + random.below(subproblems - 1)) % subproblems;
    let mut partner = None;
    if !solution.has_vehicle(new) {
        let holders: Vec<usize> = (0..solution.routes.len())
            .filter(|&other| solution.routes[other].subproblem == new && !solution.routes[other].items.is_empty())
            .collect();
        let other = *random.pick(&holders)?;
        partner = random.pick(&solution.routes[other].items).map(|&node| solution.rules[new].item_of(node));
        hand_over(solution, other, old, random);
    }
    hand_over(solution, at, new, random);
    partner
}

/// Takes out a string of items, for as long as the route does not suit its new subproblem.
fn hand_over<R: Insertion>(solution: &mut Solution<R>, at: usize, subproblem: usize, random: &mut Rng) {
    let (rules, mut scratch) = (&solution.rules[subproblem], R::Cache::default());
    let mut work = 0;
    solution.edit_as(at, subproblem, |items, unserved| {
        let mut place = random.below(items.len());
        while !items.is_empty() && rules.evaluate(items, &mut scratch).is_none_or(|it| it.violation != Violation::NONE)
        {
            place = place.min(items.len() - 1);
            let before = unserved.len();
            rules.remove(items, place..place + 1, unserved);
            rules.repair(items, unserved, before);
            // What is done cannot be taken off by itself.
            if unserved.len() == before {
                unserved.append(items);
            }
            work += 40 + (rules.work_per_node() - 2) * items.len();
        }
    });
    solution.work += work;
}

/// Gives each changed route the cheapest vehicle that is free.
pub fn cheapen_vehicles<R: Insertion>(solution: &mut Solution<R>, penalties: Penalties, scratch: &mut R::Cache) {
    for at in solution.changed().collect::<Vec<_>>() {
        let route = &solution.routes[at];
        let others = (0..solution.rules.len())
            .filter(|&it| it != route.subproblem && solution.has_vehicle(it) && !route.items.is_empty());
        let work = others.clone().count() * (20 + (solution.rules[0].work_per_node() - 2) * route.items.len());
        let priced =
            others.filter_map(|it| Some((solution.rules[it].evaluate(&route.items, scratch)?.price(penalties), it)));
        if let Some((_, subproblem)) = priced.min().filter(|&(price, _)| price < route.evaluation.price(penalties)) {
            solution.edit_as(at, subproblem, |_, _| ());
        }
        solution.work += work;
    }
}
