//! More stops than fit into one piece.

use serde_json::json;
use solver_core::{Method, Options, Run, Status};

use crate::common::solve_within;
use crate::{assert_has, error, read};

/// Stops on a grid of 50 columns, one unit apart, with the depot at a corner.
fn grid(stops: usize, last_demand: usize) -> String {
    let row = |at: usize| format!("s{at},{},{},{}\n", at % 50, at / 50, if at == stops { last_demand } else { 1 });
    ["name,x,y,demand\nDepot,0,0,0\n".to_owned()].into_iter().chain((1..=stops).map(row)).collect()
}

#[test]
fn a_large_list_gets_a_checked_plan_and_a_bound_and_a_seed_repeats_them() {
    let instance = read(grid(2_400, 1), json!({ "capacity": 10 }));
    let [first, second] = [(); 2].map(|()| solve_within(&instance, Options::default(), 700.0));
    let (cost, bound) = (first.cost.unwrap(), first.lower_bound.unwrap());
    assert!(0.8 * cost < bound && bound < cost, "{bound} and {cost}");
    assert_eq!(first.plan, second.plan);
}

#[test]
#[cfg(not(target_family = "wasm"))]
fn parts_on_several_threads_keep_within_the_fleet() {
    let fleet = "Name,Count,Capacity,Cost per km\nCheap,30,40,1\nOther,90,30,3\n";
    let (instance, mut options) = (read(grid(2_400, 1), json!({ "fleet": fleet.as_bytes() })), Options::default());
    let (mut costs, began) = (Vec::new(), std::time::Instant::now());
    options.time_limit = 300.0;
    let watch = |report: &solver_core::Report, _| {
        costs.extend(report.cost.filter(|cost| costs.last() != Some(cost)));
        costs.len() < 3
    };
    let report = solver_core::solve_on_threads(&instance, &options, 3, began, watch).unwrap();
    assert_eq!((costs.len() >= 3, instance.check(report.whole_plan()).map(|plan| plan.cost).ok()), (true, report.cost));
}

#[test]
fn an_impossible_stop_among_many_is_named() {
    let report = solve_within(&read(grid(2_400, 11), json!({ "capacity": 10 })), Options::default(), 100.0);
    assert_eq!(report.status, Status::Infeasible);
    assert_has(&report.obstacles[0].message, "s2400 has a demand of 11");
}

#[test]
fn what_needs_a_figure_for_each_pair_is_refused_at_once() {
    let matrix = json!({ "capacity": 10, "distances": b"0,1\n1,0\n" });
    assert_has(&error(grid(2_001, 1), matrix), "2000");
    let (instance, mut options) = (read(grid(2_001, 1), json!({ "capacity": 10 })), Options::default());
    let one_van = read(grid(2_001, 1), json!({ "capacity": 9_999, "vehicles": 1 }));
    assert_has(&Run::new(&one_van, &options, || 0.0).err().unwrap().to_string(), "at least 2 vehicles");
    options.method = Method::Root;
    assert_has(&Run::new(&instance, &options, Box::new(|| 0.0)).err().unwrap().to_string(), "only the method full");
}
