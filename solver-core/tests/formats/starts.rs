//! Solving from a plan, around locked routes or duties, and the duals that come back.

use serde_json::json;
use solver_core::{Instance, Layout, Options, Run, Status, generate_customers, generate_trips};

use crate::common::solve_with;
use crate::layers::{moved, review};
use crate::{assert_has, lists, read, solve};

fn instances() -> [Instance; 2] {
    [
        read(generate_customers(20, Layout::Mixed, false, 3), json!({})),
        read(generate_trips(30, 2), json!({ "rules": { "pays_minimum": true } })),
    ]
}

fn options(start: &[Vec<String>], locked: &[Vec<String>]) -> Options {
    let mut options = Options::default();
    (options.start, options.locked) = (start.into(), locked.into());
    options
}

#[test]
fn a_legal_start_is_the_first_plan_and_a_broken_one_is_mended() {
    for instance in instances() {
        let best = solve(&instance);
        let spread = (0..instance.size()).map(|at| moved(&instance, &best.plan, &best.plan.concat()[at], usize::MAX));
        let (start, cost) = spread
            .filter_map(|plan| Some((plan.clone(), instance.check(&plan).ok()?.cost)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap();
        assert_eq!(Run::new(&instance, &options(&start, &[]), || 0.0).unwrap().report().cost, Some(cost));
        let improved = solve_with(&instance, options(&start, &[]));
        assert!(improved.start_cost == Some(cost) && improved.cost == best.cost && best.cost < Some(cost));

        let broken = [&best.plan[2..], &[best.plan[..3].concat()]].concat();
        let mended = solve_with(&instance, options(&broken, &[]));
        assert_eq!((mended.start_cost, mended.cost), (None, best.cost));
    }
}

#[test]
fn with_locks_the_rest_is_solved_as_an_instance_of_its_own() {
    for (instance, file) in
        instances().into_iter().zip([generate_customers(20, Layout::Mixed, false, 3), generate_trips(30, 2)])
    {
        let locked = lists("3|7");
        let report = solve_with(&instance, options(&[], &locked));
        let rest = solve(&read(file, json!({ "rules": instance.outline().rules, "edits": { "removed": ["3", "7"] } })));
        let expected = rest.cost.unwrap() + review(&instance, &locked).walked.cost;
        assert_eq!((report.status, &report.locked[..], &report.plan[..2]), (Status::Optimal, &locked[..], &locked[..]));
        assert!(
            (report.cost.unwrap() - expected).abs() < 1e-6
                && report.lower_bound == report.cost
                && report.cost > solve(&instance).cost
        );
        assert_eq!(solve_with(&instance, options(&[], &report.plan)).cost, report.cost);
    }
}

#[test]
fn locks_count_against_the_fleet_and_must_be_legal() {
    let instance = read(
        "name,x,y,demand\nDepot,0,0,0\nA,1,0,1\nB,2,0,1\nC,3,0,1\nD,4,0,1\n",
        json!({ "capacity": 2, "vehicles": 2 }),
    );
    for locked in ["A", "A|B"] {
        assert_eq!(solve_with(&instance, options(&[], &lists(locked))).status, Status::Infeasible);
    }
    for (locked, cause) in
        [("A B C", "carries 3"), ("A|A", "served twice"), ("X", "no customer X"), ("A|B|C", "needs 3 vehicles")]
    {
        assert_has(&Run::new(&instance, &options(&[], &lists(locked)), || 0.0).err().unwrap().to_string(), cause);
    }
}

#[test]
fn the_duals_share_out_the_root_bound_and_the_remote_stop_is_dearest() {
    let report =
        solve(&read("name,x,y,demand\nDepot,0,0,0\nA,1,0,1\nB,0,1,1\nFar,-50,0,2\n", json!({ "capacity": 2 })));
    assert!((report.duals.values().sum::<f64>() - report.root_bound.unwrap()).abs() < 1e-4);
    assert_eq!(report.duals["Far"], 100.0);
}
