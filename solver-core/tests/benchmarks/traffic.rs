//! The instances whose speeds change with the time of day.

use serde_json::Value;

use super::{folder, read};

/// They round no leg, and we round each up to a millionth.
const PRECISION: f64 = 0.01;

pub fn the_checker_gives_each_published_plan_its_cost() {
    let text = std::fs::read(folder().join("time-dependent/solutions.json")).unwrap();
    let solutions: Vec<Value> = serde_json::from_slice(&text).unwrap();
    assert!(solutions.len() >= 24);
    for solution in solutions {
        let name = solution["instance_name"].as_str().unwrap();
        let customers = |route: &Value| {
            let path = route["path"].as_array().unwrap();
            path[1..path.len() - 1].iter().map(Value::to_string).collect()
        };
        let plan: Vec<Vec<String>> = solution["routes"].as_array().unwrap().iter().map(customers).collect();
        let cost = read(&format!("time-dependent/{name}.json"), "")
            .check(&plan)
            .unwrap_or_else(|broken| panic!("{name}: {broken}"))
            .cost;
        assert!(
            (cost - solution["value"].as_f64().unwrap()).abs() < PRECISION,
            "{name}: {cost} for {}",
            solution["value"]
        );
    }
}
