//! Changes by hand to an instance and to a plan.

use serde_json::{Value, json};
use solver_core::{Instance, Layout, generate_customers, generate_trips};

use crate::layers::{moved, review};
use crate::{assert_has, check, error, lists, read, solve};

const STOPS: &str = "name,lat,lon,opens,closes,service\nYard,52,5,06:00,18:00,0\nA,52.01,5,08:00,09:00,10\nB,52.02,5.01,,,5\nC,52,5.02,,,0\n";

fn edited(instance: &Instance, place: usize, change: Value) -> Value {
    let mut row = json!(instance.outline().stops[place]);
    change.as_object().unwrap().iter().for_each(|(key, value)| row[key] = value.clone());
    row
}

#[test]
fn an_edit_gives_the_instance_of_a_file_with_that_change() {
    let original = read(STOPS, json!({}));
    let rows = [
        edited(&original, 1, json!({ "x": 5.05, "closes": 500.0 })),
        edited(&original, 3, json!({ "id": "D", "name": "D", "y": 51.9 })),
    ];
    let instance = read(STOPS, json!({ "edits": { "stops": rows, "added": ["D"], "removed": ["B"] } }));
    let file = read(
        "name,lat,lon,opens,closes,service\nYard,52,5,06:00,18:00,0\nA,52.01,5.05,08:00,08:20,10\nC,52,5.02,,,0\nD,51.9,5.02,,,0\n",
        json!({}),
    );
    assert_eq!(instance.outline().stops, file.outline().stops);
    assert_eq!(check(&instance, "C A D").unwrap(), check(&file, "C A D").unwrap());
}

#[test]
fn a_moved_customer_keeps_the_rounding_of_its_file() {
    let solomon = "VEHICLE\n2 10\nCUSTOMER\n0 0 0 0 0 500 0\n1 3 4 1 0 99 0\n";
    let vrplib = "TYPE: VRP\nDIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n";
    for (file, id, cost) in [(solomon, "1", 7.2), (vrplib, "2", 8.0)] {
        let row = edited(&read(file, json!({})), 1, json!({ "x": 2.0, "y": 3.0 }));
        assert_eq!(check(&read(file, json!({ "edits": { "stops": [row] } })), id).unwrap().cost, cost);
    }
}

#[test]
fn a_bad_edit_names_its_stop_and_cause() {
    let original = read(STOPS, json!({}));
    for (change, cause) in [
        (json!({ "closes": 400.0 }), "stop \"A\": the window closes at 06:40"),
        (json!({ "demand": -1.0 }), "stop \"A\": the demand is -1"),
        (json!({ "y": 91.0 }), "stop \"A\": the latitude is 91"),
    ] {
        assert_has(&error(STOPS, json!({ "edits": { "stops": [edited(&original, 1, change)] } })), cause);
    }
    let given = "TYPE: VRP\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 3 4 0\n";
    let row = edited(&read(given, json!({})), 1, json!({ "x": 9.0 }));
    assert_has(&error(given, json!({ "edits": { "stops": [row] } })), "cannot be moved or added");
}

#[test]
fn after_any_move_the_review_agrees_with_the_checker_and_its_parts_add_up() {
    let (mut random, mut legal) = (fastrand::Rng::with_seed(1), 0);
    let routes = read(generate_customers(15, Layout::Random, true, 1), json!({ "vehicle_cost": 7 }));
    for instance in [routes, read(generate_trips(30, 2), json!({ "rules": { "pays_minimum": true } }))] {
        let plan = solve(&instance).plan;
        for _ in 0..200 {
            let (id, target) = (random.choice(plan.concat()).unwrap(), random.usize(..=plan.len()));
            let moved = moved(&instance, &plan, &id, target);
            let (review, checked) = (review(&instance, &moved), instance.check(&moved));
            assert!(moved[target].contains(&id) && moved.concat().len() == instance.size());
            assert_eq!(
                review.broken_rules().len(),
                checked.as_ref().map_or_else(|broken| broken.messages.len(), |_| 0)
            );
            assert_eq!(solver_core::Report::of_review(&review, None).cost, checked.ok().map(|plan| plan.cost));
            assert!((review.parts.iter().map(|part| part.1).sum::<f64>() - review.walked.cost).abs() < 1e-6);
            assert!(review.parts.iter().all(|part| part.1 >= 0.0) || !review.is_legal());
            legal += usize::from(review.is_legal());
        }
    }
    assert!((40..360).contains(&legal));
}

#[test]
fn a_stop_goes_where_it_is_on_time_and_only_then_where_it_is_cheap() {
    let instance = read("name,x,y,closes\nDepot,0,0,\nA,10,0,\nB,20,0,\nC,15,1,\nD,21,1,21.2\n", json!({}));
    // A B D is shortest, but comes at 21.41. A D B comes at 21.05, and is far shorter than D A B.
    assert_eq!(moved(&instance, &lists("A B|C|D"), "D", 0), lists("A D B|C|"));
    assert_eq!(moved(&instance, &lists("A B|C|D"), "C", 0), lists("A B C||D"));
}

#[test]
fn a_stop_that_is_edited_when_it_is_done_keeps_its_prize() {
    let file = "name,lat,lon,service,prize\nYard,52,5,0,\nA,52.01,5,10,500\n";
    let routes = solve(&read(file, json!({}))).routes;
    let under_way = json!({ "routes": routes, "situation": { "now": 600.0 } });
    let row = edited(&read(file, json!({ "edits": { "under_way": under_way } })), 1, json!({ "name": "Mill" }));
    assert_eq!(row["progress"]["stage"].as_object().map(|stage| stage.contains_key("done")), Some(true));
    let freed = read(file, json!({ "edits": { "stops": [row] } })).outline().stops.remove(1);
    assert_eq!((&freed.name[..], freed.prize, freed.progress), ("Mill", Some(500.0), None));
}
