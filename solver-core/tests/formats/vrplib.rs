//! VRPLIB files, and their solutions.

use serde_json::json;
use solver_core::PlanFile;

use crate::{assert_has, check, error, read, solve};

pub const PLANE: &str = "\
NAME : three
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 2 3
3 0 4
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
";

pub fn explicit(layout: &str, weights: &str) -> String {
    format!(
        "DEPOT_SECTION\n1\n-1\nEDGE_WEIGHT_SECTION\n{weights}\nEDGE_WEIGHT_FORMAT: {layout}\nedge_weight_type: explicit\nDIMENSION 4\n"
    )
}

#[test]
fn all_nine_layouts_give_the_same_matrix_with_sections_in_any_order() {
    for (layouts, weights) in [
        (&["FULL_MATRIX"][..], "0 1 2 4\n1 0 8 16\n2 8 0 32\n4 16 32 0"),
        (&["LOWER_ROW", "UPPER_COL"], "1 2 8 4 16 32"),
        (&["UPPER_ROW", "LOWER_COL"], "1 2 4\n8 16\n32"),
        (&["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0 1 0 2 8 0 4 16 32 0"),
        (&["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 1 2 4 0 8 16 0 32 0"),
    ] {
        for layout in layouts {
            let instance = read(explicit(layout, weights), json!({}));
            assert_eq!(["2 3 4", "3 2 4"].map(|plan| check(&instance, plan).unwrap().cost), [45.0, 30.0], "{layout}");
        }
    }
    assert_has(
        &error(explicit("LOWER_ROW", "1 2 8 4 16"), json!({})),
        "line 4, EDGE_WEIGHT_SECTION: LOWER_ROW for 4 nodes takes 6 numbers, and there are 5",
    );
}

#[test]
fn distances_are_rounded_as_the_file_says_unless_the_user_says_otherwise() {
    // The legs are √13, √5 and 4.
    for (kind, cost) in [
        ("EUC_2D", 10.0),
        ("CEIL_2D", 11.0),
        ("FLOOR_2D", 9.0),
        ("FLOOR_2D\nSCALE : 10", 9.8),
        ("EXACT_2D", 9.841619),
        ("MAN_2D", 12.0),
        ("MAX_2D", 9.0),
        ("ATT", 5.0),
    ] {
        assert_eq!(check(&read(PLANE.replace("EUC_2D", kind), json!({})), "2 3").unwrap().cost, cost, "{kind}");
    }
    assert_eq!(check(&read(PLANE, json!({ "rounding": "tenths" })), "2 3").unwrap().cost, 9.8);
    // Half a degree of the equator, written as 30 minutes, is 55.7 km.
    assert_eq!(
        check(&read("DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 0 0.30\n", json!({})), "2")
            .unwrap()
            .cost,
        112.0
    );
}

#[test]
fn a_length_limit_counts_service_but_not_waiting() {
    let limited = |limit: u32| PLANE.replace("CAPACITY", &format!("DISTANCE : {limit}\nSERVICE_TIME : 5\nCAPACITY"));
    let waiting = |limit: u32| limited(limit).replace("EOF", "TIME_WINDOW_SECTION\n1 0 500\n2 0 9\n3 90 99\n");
    let costs =
        [limited(20), limited(19), waiting(20), waiting(19)].map(|file| solve(&read(file, json!({}))).cost.unwrap());
    assert_eq!(costs, [10.0, 16.0, 10.0, 16.0]);
}

#[test]
fn a_solution_may_number_the_nodes_from_zero_or_as_the_file_does() {
    for solution in ["Route #1: 1 2\n", "Route #1: 2 3\n", r#"{"plan": [["2", "3"]]}"#] {
        assert_eq!(PlanFile::read(solution.as_bytes()).unwrap().plan_for(&read(PLANE, json!({}))).lists, [["2", "3"]]);
    }
}

#[test]
fn limits_on_reloads_and_on_the_distance_beside_service_are_kept() {
    let file =
        PLANE.replace("DIMENSION", "VEHICLES_MAX_RELOADS: 1\nVEHICLES_MAX_DISTANCE: 20\nSERVICE_TIME: 9\nDIMENSION");
    let limits = solver_core::RoutingInput::of(read(file, json!({})).routing().unwrap()).fleet.remove(0).limits;
    assert_eq!(limits, [(solver_core::RouteLimit::Distance, 20.0), (solver_core::RouteLimit::Trips, 2.0)].into());
}

#[test]
fn what_we_do_not_model_is_refused_by_name_and_other_faults_by_line() {
    for (from, to, expected) in [
        ("CVRP", "PDPTW", "the file has no PICKUP_AND_DELIVERY_SECTION"),
        ("1\n-1", "1\n2\n-1", "line 12, DEMAND_SECTION: this node is the depot, and must have no demand"),
        ("EOF", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 1 3", "node 1 is a depot"),
        ("CVRP", "PVRP", "line 2, TYPE: \"PVRP\" is not supported"),
        ("EOF", "NIGHT_BAN : 1", "\"NIGHT_BAN\" is not supported"),
        ("EUC_2D", "EUC_3D", "\"EUC_3D\" is not supported"),
        ("2 4\n", "2 4 1\n", "line 12, DEMAND_SECTION: expected a node and 1 more, and found 2"),
        ("3 5\n", "", "line 10, DEMAND_SECTION: it has no row for node 3"),
        ("3 0 4", "2 0 4", "line 9, NODE_COORD_SECTION: node 2 is also on line 8"),
        ("CVRP", "CVRPTW", "the file has no TIME_WINDOW_SECTION"),
        ("DIMENSION : 3", "DIMENSION : 900000", "there are 900000 nodes, and there can be from 1 to 30001"),
    ] {
        assert_has(&error(PLANE.replace(from, to), json!({})), expected);
    }
}

#[test]
fn a_release_time_and_a_cost_of_distance_may_be_given_once_for_all() {
    let file = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nRELEASE_TIME: 7\nVEHICLES_UNIT_DISTANCE_COST: 3\n\
        NODE_COORD_SECTION\n1 0 0\n2 0 10\nEOF\n";
    let report = super::solve(&super::read(file, serde_json::json!({})));
    assert_eq!((report.cost, report.routes[0].visits[0].starts), (Some(60.0), 17.0));
}

#[test]
fn exactly_one_node_of_a_group_is_served() {
    let file = "TYPE: GTSP\nDIMENSION: 6\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 10\n3 12 0\n4 20 0\n5 -30 0\n6 25 0\n\
        MUTUALLY_EXCLUSIVE_GROUP_SECTION\n0 1\n7 2 3\n3 4 5\n40 6\nEOF\n";
    let instance = super::read(file, serde_json::json!({}));
    let mut report = super::solve(&instance);
    report.plan[0].sort();
    assert_eq!((report.cost, report.lower_bound, report.plan), (Some(50.0), Some(50.0), super::lists("3 4 6")));
    for (plan, served) in [("4 6", 0), ("2 3 4 6", 2)] {
        let fault = instance.check(&super::lists(plan)).unwrap_err().to_string();
        super::assert_has(&fault, &format!("must be served, and the plan serves {served}"));
    }
}
