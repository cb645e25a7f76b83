//! Instances as JSON, and mappings.

use std::path::Path;

use serde_json::{Value, json};
use solver_core::{Instance, InstanceData, Mapping, Preview, ReadOptions, Status};

use crate::round_trip::assert_all_survive_json;
use crate::{assert_has, check, error, options, read, solve};

pub const SAMPLES: [&str; 4] = [
    include_str!("../../../cli/tests/samples/instance-v1-routes.json"),
    include_str!("../../../cli/tests/samples/instance-v1-timetable.json"),
    include_str!("../../../cli/tests/samples/instance-v1-buses.json"),
    include_str!("../../../cli/tests/samples/instance-v1-run-cut.json"),
];

fn routes(change: impl FnOnce(&mut Value)) -> String {
    let mut instance = json!({ "instance_version": 1, "routes": {
        "depots": [{ "id": "Yard", "x": 0, "y": 0 }],
        "stops": [{ "id": "A", "x": 100, "y": 0 }, { "id": "B", "x": 200, "y": 0 }],
        "fleet": [{ "name": "Van" }],
    }});
    change(&mut instance["routes"]);
    instance.to_string()
}

#[test]
fn every_case_layout_and_template_survives_json() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let counts = ["tests/cases", "tests/layouts", "public/templates"].map(|it| assert_all_survive_json(&root.join(it)));
    assert!(counts[0] > 100 && counts[1] > 20 && counts[2] > 2, "{counts:?}");
}

#[test]
fn the_saved_instances_of_version_1_keep_their_costs() {
    let costs = SAMPLES.map(|sample| solve(&read(sample, json!({})))).map(|report| (report.status, report.cost));
    assert_eq!(costs, [400.0, 1680.0, 420.0, 420.0].map(|cost| (Status::Optimal, Some(cost))));
}

#[test]
fn a_day_can_have_two_breaks() {
    let pause = |at: f64| json!({ "length": 15, "windows": [{ "opens": at, "closes": at + 10.0 }] });
    let file = routes(|routes| {
        routes["fleet"][0]["breaks"] = json!({ "in_windows": { "breaks": [pause(50.0), pause(300.0)] } });
        routes["stops"][0]["closes"] = 120.into();
    });
    let route = check(&read(file, json!({})), "A B").unwrap().routes.remove(0);
    assert_eq!((route.breaks.len(), route.returns - route.leaves), (2, 430.0));
}

#[test]
fn a_fault_names_its_place() {
    let refusal = |change: fn(&mut Value)| error(routes(change), json!({}));
    assert_has(&refusal(|routes| routes["stops"][1]["demnd"] = 1.into()), "routes.stops[1]");
    assert_has(&refusal(|routes| routes["stops"][1]["x"] = "east".into()), "routes.stops[1].x");
    assert_has(&refusal(|routes| routes["stops"][1]["id"] = "A".into()), "\"A\"");
    assert_has(&refusal(|routes| routes["stops"][0]["vehicles"] = json!(["Bike"])), "\"Bike\"");
    assert_has(&refusal(|routes| routes["distances"] = json!([[0, 1], [1, 0]])), "3");
    assert_has(&refusal(|routes| routes["stops"][1] = json!({ "id": "B" })), "\"B\" needs \"x\" and \"y\"");
    assert_has(&refusal(|routes| routes["depots"][0]["vehicles"] = json!(["Van"])), "the depot \"Yard\"");
    assert_has(&error(r#"{"instance_version": 2, "boats": []}"#, json!({})), "needs a newer Colgen Lab");
    assert_has(&error(r#"{"instance_version": 1}"#, json!({})), "exactly one of");
}

#[test]
fn options_are_laid_over_an_instance_or_refused() {
    let file =
        routes(|routes| routes["stops"].as_array_mut().unwrap().iter_mut().for_each(|it| it["demand"] = 2.into()));
    assert_eq!([2, 4].map(|it| solve(&read(&file, json!({ "capacity": it }))).cost), [Some(600.0), Some(400.0)]);
    assert_has(&error(&file, json!({ "speed": 5 })), "does not apply");
}

#[test]
fn the_schema_in_the_docs_is_that_of_the_code() {
    assert!(include_str!("../../../docs/instance.schema.json") == InstanceData::schema(), "run `colgen schema` anew");
}

#[test]
fn a_saved_mapping_reads_the_next_list_whose_columns_have_moved() {
    let mapping = Mapping::from_json(include_str!("../../../cli/tests/samples/mapping-v1.json")).unwrap();
    let list = b"Zorbs,Wx,Wy,Who\n0,0,0,Yard\n7,3,4,Mill\n";
    let table = Preview::read(list, &mapping.for_finding_the_table(&ReadOptions::default())).0.table.unwrap();
    let outline = Instance::read(list, &mapping.answers_for(&table).unwrap()).unwrap().outline();
    let mill = &outline.stops[1];
    assert_eq!((&mill.id[..], mill.x, mill.y, mill.demand, outline.capacity), ("Mill", 3.0, 4.0, 7.0, Some(9.0)));
    let other = Preview::read(b"Who,Wx,Wy\nYard,0,0\n", &options(json!({}))).0.table.unwrap();
    assert_has(&mapping.answers_for(&other).unwrap_err().cause, "Zorbs");
}

#[test]
fn streets_of_version_3_open_with_the_roads_of_each_kind_of_vehicle() {
    let instance = read(include_str!("../../../cli/tests/samples/instance-v1-streets-v3.json"), json!({}));
    assert_eq!(instance.routing().unwrap().streets_in_use().len(), 3);
    assert_eq!(solve(&instance).cost.map(|cost| (100.0 * cost).round()), Some(427.0));
}
