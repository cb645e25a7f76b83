//! Limits on what adds up along a route, from the fleet's table to the driver's sheet.

use serde_json::json;
use solver_core::{Format, Instance, Status, export};

use crate::{assert_has, check, read, solve};

/// One route would be 120 km, and two are 60 and 80. At 30 km/h those take 4 hours, 2 hours, and 2 h 40 min.
fn town(header: &str, cell: &str) -> Instance {
    let stops = "name,x (km),y (km),demand,service\nDepot,0,0,0,0\nMill,30,0,1,60\nFarm,0,40,1,60\n";
    let fleet = format!("Name,Count,Capacity,{header}\nVan,2,9,{cell}\n");
    read(stops, json!({ "fleet": fleet.as_bytes(), "speed": 30 }))
}

fn sheets(instance: &Instance) -> String {
    String::from_utf8(export(instance, &solve(instance).whole_plan(), Format::Sheets).unwrap().bytes).unwrap()
}

#[test]
fn a_limit_on_distance_splits_a_route() {
    let short = [
        ("Max distance", "119.9"),
        ("Range (km)", "100"),
        ("Max km per day", "80"),
        ("Range", "74 mi"),
        ("Reichweite", "99"),
    ];
    for (header, cell) in short {
        let report = solve(&town(header, cell));
        assert_eq!((report.status, report.cost), (Status::Optimal, Some(140.0)), "{header}");
    }
    for (header, cell) in [("Max distance", "120"), ("Max distance", ""), ("Range (miles)", "75")] {
        assert_eq!(solve(&town(header, cell)).cost, Some(120.0), "{header}");
    }
    let instance = town("Range", "100");
    assert_has(&check(&instance, "Mill Farm").unwrap_err(), "it has a distance of 120 km, and the most is 100 km");
    assert_has(&sheets(&instance), "distance 80 km of at most 100 km");
    assert_has(&solve(&town("Range", "70")).obstacles[0].message, "a distance of 80 km");
}

#[test]
fn a_limit_on_driving_time_splits_a_route_and_leaves_out_service() {
    for (header, cell) in [("Max driving time", "3 h"), ("Max driving hours", "3.9"), ("Max. Lenkzeit", "3:59")] {
        assert_eq!(solve(&town(header, cell)).cost, Some(140.0), "{header}");
    }
    assert_eq!(solve(&town("Max driving time (min)", "240")).cost, Some(120.0));
    let instance = town("Max driving time", "3 h");
    assert_has(&check(&instance, "Mill Farm").unwrap_err(), "a driving time of 240 min, and the most is 180 min");
    assert_has(&sheets(&instance), "driving time 2 h 40 min of at most 3 h");
}
