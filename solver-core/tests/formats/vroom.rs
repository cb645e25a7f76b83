//! VROOM's input and output. `scripts/vroom_check.py` holds both against VROOM itself.

use formats::{Format, PlanFile};
use model::Plan;
use serde_json::{Value, json};

use crate::{assert_has, error, read, solve};

pub const INPUT: &str = r#"{
    "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [4], "time_window": [1800000000, 1800003600],
        "skills": [1], "costs": {"fixed": 50}, "breaks": [{"id": 2, "service": 60, "time_windows": [[1800000050, 1800000050]]}]}],
    "jobs": [{"id": 1, "description": "Mill", "location_index": 1, "service": 30, "delivery": [4], "time_windows": [[1800000000, 1800000200]]},
        {"id": 2, "location_index": 1, "skills": [9], "priority": 0}],
    "shipments": [{"amount": [3], "pickup": {"id": 1, "location_index": 2}, "delivery": {"id": 1, "location_index": 1}}],
    "matrices": {"car": {"durations": [[0, 100, 200], [100, 0, 120], [200, 120, 0]]}}
}"#;

#[test]
fn the_output_has_each_step_in_the_inputs_own_terms_and_reads_back() {
    let instance = read(INPUT, json!({}));
    let report = solve(&instance);
    let plan = Plan::new(&report.plan, &report.vehicles);
    let bytes = formats::export(&instance, &plan, Format::Vroom).unwrap().bytes;
    let output: Value = serde_json::from_slice(&bytes).unwrap();
    let step = |it: &Value| {
        json!([it["type"], it["id"], it["arrival"].as_i64().unwrap() - 1_800_000_000, it["duration"], it["load"][0]])
    };
    let steps: Value = output["routes"][0]["steps"].as_array().unwrap().iter().map(step).collect();
    let expected = json!([
        ["start", null, 0, 0, 4],
        ["break", 2, 50, 50, 4],
        ["job", 1, 160, 100, 0],
        ["pickup", 1, 310, 220, 3],
        ["delivery", 1, 430, 340, 0],
        ["end", null, 530, 440, 0],
    ]);
    assert_eq!(steps, expected);
    assert_eq!((&output["summary"]["cost"], &output["summary"]["service"]), (&json!(490), &json!(90)));
    assert_eq!(output["unassigned"], json!([{ "id": 2, "type": "job", "location_index": 1 }]));
    assert_eq!(PlanFile::read(&bytes).unwrap().plan_for(&instance), plan);
}

#[test]
fn speeds_limits_and_costs_of_service_are_kept() {
    let with = |from: &str, to: &str| solve(&read(INPUT.replace(from, to), json!({})));
    let cost = |from: &str, to: &str| with(from, to).cost.unwrap().round();
    assert_eq!(cost(r#""skills": [1]"#, r#""speed_factor": 2"#), 50.0 + 440.0 / 2.0);
    assert_eq!(cost(r#""fixed": 50"#, r#""per_task_hour": 7200"#), 440.0 + 2.0 * (30.0 + 60.0));
    assert_eq!(with(r#""skills": [1]"#, r#""max_travel_time": 419"#).plan, [["1"]]);
    // The break lies on the first leg, so the first job's goods cannot be aboard.
    assert_eq!(with(r#""service": 60"#, r#""max_load": [3]"#).unserved, ["1", "2"]);
}

#[test]
fn faults_are_named_by_their_place() {
    for (from, to, expected) in [
        (r#""skills": [1]"#, r#""max_distance": 9"#, "vehicles[0]: \"max_distance\" needs a matrix of \"distances\""),
        (r#""skills": [1]"#, r#""speed_factor": 0"#, "vehicles[0].speed_factor: expected a number from 0.01 to 5"),
        (r#""service": 60"#, r#""max_load": [1, 1]"#, "vehicles[0].breaks[0].max_load: it has 2 figures"),
        (r#""fixed": 50"#, r#""per_km": 50"#, "\"per_km\" needs a matrix of \"distances\""),
        (r#""service": 30"#, r#""service": -1"#, "jobs[0].service: \"-1\" is no whole number"),
        (r#""amount": [3]"#, r#""amount": [3, 1]"#, "shipments[0].amount: it has 2 figures, and other amounts have 1"),
        (
            r#""location_index": 2"#,
            r#""location_index": 3"#,
            "shipments[0].pickup.location_index: \"3\" is no whole number from 0 to 2",
        ),
        (r#"{"id": 2, "location"#, r#"{"id": 1, "location"#, "two tasks of one kind have the id \"1\""),
        ("[200, 120, 0]", "[200, 120]", "matrices.car.durations[2]: a matrix must have 3 rows of 3"),
    ] {
        assert_has(&error(INPUT.replace(from, to), json!({})), expected);
    }
}

#[test]
fn without_a_matrix_travel_is_estimated_and_a_vehicle_may_lack_a_start() {
    let input = r#"{"vehicles": [{"id": 1, "end": [0, 0]}], "jobs": [{"id": 1, "location": [0, 0.1]}]}"#;
    let report = solve(&read(input, json!({ "detour": 1, "speed": 36 })));
    // A tenth of a degree is 11.12 km, at ten metres a second.
    assert_eq!(report.cost, Some(1112.0));
    assert_has(&report.notes[0], "travel is estimated");
}
