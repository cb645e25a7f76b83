//! Small random instances, and their answers by brute force through the checker alone.

mod instances;
mod lifelike_instances;
mod planted;
mod rich_instances;
mod run_cuts;

use base::{Cost, Path};
pub use instances::*;
pub use lifelike_instances::{lifelike_routing, routing_in_traffic};
use model::routing::Routing;
use model::{Assigned, CheckedPlan, Instance};
pub use planted::planted;
pub use rich_instances::rich_routing;
pub use run_cuts::{all_sequences, best_run_cut, random_run_cut};

/// Every legal path of one type of vehicle, with its cost. A depot in one is a reload.
pub fn all_paths(instance: &Instance, vehicle: usize) -> Vec<(Path, Cost)> {
    // These are the faults that a longer path may be free of.
    let depots = instance
        .routing()
        .into_iter()
        .flat_map(|it| (0..=it.further_depots()).map(|depot| &it.stops[it.depot(depot)].id));
    let no_way_home: Vec<String> = depots.map(|id| format!(" to {id}")).collect();
    let may_heal = |fault: &String| {
        ["depot", "it is done", "working time, and the least", "it takes", "its travel"]
            .iter()
            .any(|part| fault.contains(part))
            || no_way_home.iter().any(|end| fault.ends_with(end))
    };
    let rich = instance.routing().filter(|routing| !routing.is_basic());
    let reloads = rich
        .into_iter()
        .flat_map(|it| it.fleet.types[vehicle].reload_depots().iter().map(|&depot| vec![it.depot(depot)]));
    let ways: Vec<Path> = [Vec::new()].into_iter().chain(reloads).collect();
    // Under further rules, only these are sure to stay.
    let is_final = |fault: &String| {
        ["may not serve", "stops, and the most", "must be its", "that it has not picked up", "it collects at"]
            .iter()
            .any(|part| fault.contains(part))
    };
    let (mut legal, mut open) = (Vec::new(), vec![Vec::new()]);
    while let Some(path) = open.pop() {
        let items = (1..=instance.size()).filter(|item| !path.contains(item));
        for (item, way) in items
            .flat_map(|item| ways.iter().take(if path.is_empty() { 1 } else { ways.len() }).map(move |way| (item, way)))
        {
            let list = Assigned { vehicle, path: [&path[..], way, &[item]].concat() };
            let (cost, faults) = instance.walk(&list, &mut CheckedPlan::default());
            if faults.is_empty() {
                legal.push((list.path.clone(), cost));
            }
            if faults.iter().all(|fault| if rich.is_some() { !is_final(fault) } else { may_heal(fault) }) {
                open.push(list.path);
            }
        }
    }
    legal
}

/// The cost of the best plan.
pub fn optimum(instance: &Instance) -> Option<Cost> {
    best_plan(instance).map(|(_, cost)| cost)
}

/// The fewest stops without a prize that must be left out, each by its weight, and the least cost with so few. It is a dynamic program
/// over the sets of items and the number of paths.
pub fn best_plan(instance: &Instance) -> Option<(usize, Cost)> {
    let (items, sets) = (instance.size(), 1_usize << instance.size());
    let least = |a: Option<Cost>, b: Option<Cost>| a.into_iter().chain(b).min();
    let counts =
        instance.routing().map_or(vec![None], |routing| routing.fleet.types.iter().map(|it| it.count).collect());
    let most = instance.outline().vehicles.unwrap_or(items).min(items);
    let mut best = vec![vec![None; sets]; most + 1];
    best[0][0] = Some(Cost::ZERO);
    for (vehicle, count) in counts.into_iter().enumerate() {
        let mut single: Vec<Option<Cost>> = vec![None; sets];
        for (path, cost) in all_paths(instance, vehicle) {
            let set: usize = path.iter().filter(|&&node| instance.is_item(node)).map(|item| 1 << (item - 1)).sum();
            single[set] = least(single[set], Some(cost));
        }
        let columns: Vec<(usize, Cost)> = (0..sets).filter_map(|set| Some((set, single[set]?))).collect();
        // Going down, a pass adds at most one path. Going up, it adds any number.
        let passes: Vec<usize> = match count {
            Some(count) => (0..count.min(most)).flat_map(|_| (0..most).rev()).collect(),
            None => (0..most).collect(),
        };
        for paths in passes {
            for set in 0..sets {
                let Some(rest) = best[paths][set] else { continue };
                for &(part, cost) in columns.iter().filter(|&&(part, _)| part & set == 0) {
                    best[paths + 1][set | part] = least(best[paths + 1][set | part], Some(rest + cost));
                }
            }
        }
    }
    let weights = instance.routing().map(Routing::shortfall_weights).unwrap_or_default();
    let whole = |set: usize| {
        let routes = best.iter().filter_map(|by_set| by_set[set]).min()?;
        let has_one = |group: &Vec<usize>| group.iter().filter(|&item| set >> (item - 1) & 1 == 1).count() == 1;
        instance.routing().is_none_or(|it| it.groups_of_alternatives().iter().all(has_one)).then_some(())?;
        (1..=items).filter(|item| set >> (item - 1) & 1 == 0).try_fold((0, routes), |(shortfall, cost), item| {
            let prize = instance.routing().filter(|routing| routing.is_optional(item))?.stops[item].prize;
            Some((shortfall + if prize.is_none() { weights[item] } else { 0 }, cost + prize.unwrap_or_default()))
        })
    };
    (0..sets).filter_map(whole).min()
}
