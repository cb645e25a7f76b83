//! What is said when there is no plan, and planning the rest.

use serde_json::json;
use solver_core::Status;

use crate::{assert_has, read, solve};

const STOPS: &str = "\
name,x,y,demand,opens,closes
Depot,0,0,,8:00,12:00
Late,0,79.5,1,8:00,9:00
Heavy,1,1,11,,
Far,0,130,1,,
Fine,3,4,1,,
";

#[test]
fn each_stop_at_fault_is_named_with_its_figures_and_a_remedy() {
    let report = solve(&read(STOPS, json!({ "capacity": 10 })));
    let found: Vec<_> =
        report.obstacles.iter().map(|obstacle| (obstacle.id.as_deref().unwrap(), &obstacle.message[..])).collect();
    assert_eq!(report.status, Status::Infeasible);
    assert_eq!(
        found[0],
        (
            "Late",
            "Late cannot be reached in its window: it closes at 09:00; the earliest arrival is 09:20. Widen the window."
        )
    );
    assert_eq!(
        found[1],
        ("Heavy", "Heavy has a demand of 11, above the capacity of 10. Split the order or raise the capacity.")
    );
    assert_has(found[2].1, "service starts at 10:10 at the earliest, and would have to start by 09:50");
    assert_eq!(found.len(), 3);
}

#[test]
fn a_longest_route_and_a_latest_finish_are_named_as_causes() {
    let table = "name,x,y,opens,closes,service\nDepot,0,0,,,\nA,0,30,8:00,8:10,15\n";
    let cause = |choices| solve(&read(table, choices)).obstacles.remove(0).message;
    assert_has(
        &cause(json!({ "max_duration": 70 })),
        "takes at least 75 min there and back, and the longest route is 70 min",
    );
    assert_has(&cause(json!({ "latest_finish": true })), "it closes at 08:10; the earliest finish is 08:15");
}

#[test]
fn a_day_that_is_too_short_is_told_without_a_time_before_midnight() {
    let report = solve(&read("name,x,y,closes\nDepot,0,0,0:20\nA,0,30,2:00\n", json!({})));
    assert_has(&report.obstacles[0].message, "takes at least 60 min there and back, and the depot is open for 20 min");
}

#[test]
fn the_rest_can_be_planned_and_the_result_says_what_was_left_out() {
    let report = solve(&read(STOPS, json!({ "capacity": 10, "skip_impossible": true })));
    assert_eq!((report.status, report.cost, report.plan), (Status::Optimal, Some(10.0), vec![vec!["Fine".to_owned()]]));
    assert_eq!(
        report.left_out.iter().map(|obstacle| obstacle.id.as_deref().unwrap()).collect::<Vec<_>>(),
        ["Late", "Heavy", "Far"]
    );

    let trips = "id,start,end,from,to\nlong,6:00,11:00,A,B\nshort,6:00,7:00,A,B\n";
    assert_has(
        &solve(&read(trips, json!({}))).obstacles[0].message,
        "trip long: it lasts 300 min, and the most driving without a break is 270 min",
    );
    assert_eq!(solve(&read(trips, json!({ "skip_impossible": true }))).plan, [["short"]]);
}

/// Both stops must be served at about the same time, in opposite directions.
const APART: &str = "name,x,y,opens,closes\nDepot,0,0,8:00,18:00\nEast,20,0,9:00,9:45\nWest,-20,0,9:00,9:45\n";

#[test]
fn a_proof_that_there_is_no_plan_names_the_changes_that_give_one_and_no_others() {
    let fleet = "Name,Count,Max duration,Break,Break window\nVan,1,9 h,30 min,9:05-9:35\n";
    let report = solve(&read(APART, json!({ "fleet": fleet.as_bytes() })));
    assert_eq!(
        report.obstacles[0].message,
        "Too few vehicles: a fleet of 1 cannot serve every customer within the rules. One more \"Van\" is enough. There is also a \
         plan without any one of these rules: a break of 30 min that starts at 09:05; the stops' windows."
    );
}

#[test]
fn more_vehicles_are_not_asked_for_where_they_would_not_help() {
    let stops = "name,x,y,First or last,Shipment,Pickup,Demand\nDepot,0,0,,,,\nA,0,10,,S,1,\nB,0,20,,S,,1\n";
    let fleet = "Name,Count,Capacity,Max distance\nVan,1,5,39\n";
    let message = solve(&read(stops, json!({ "fleet": fleet.as_bytes() }))).obstacles.remove(0).message;
    assert!(message.contains("distance") && !message.contains("vehicles"), "{message}");
}
