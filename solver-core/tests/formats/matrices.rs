//! Distances and times from matrices.

use serde_json::json;
use solver_core::Positions;

use crate::files::xlsx;
use crate::{assert_has, check, error, read, solve};

pub const STOPS: &str = "id,name,demand\n1,Mill,1\n2,Depot,0\n3,Farm,1\n";
pub const LABELLED: &str = ",Mill,Depot,Farm\nMill,0,9,1.5\nDepot,2.25,0,50\nFarm,,3,0\n";
pub const OSRM: &str = r#"{"code":"Ok","sources":[],"distances":[[0,9000,1500],[2250,0,50000],[null,3000,0]],"durations":[[0,500,100],[100,0,900],[null,100,0]]}"#;

#[test]
fn every_layout_gives_the_same_roads() {
    let layouts: [Vec<u8>; 9] = [
        LABELLED.into(),
        "0,9,1.5\n2.25,0,50\n-,3,0\n".into(),
        ",9,1.5\n2.25,,50\ninf,3,\n".into(),
        "Road km\nfrom;3;7;1;2\n2;50;1;2,25;0\n7;1;0;1;1\n3;0;1;;3\n1;1,5;1;0;9\n".into(),
        ",1,2,3\n1,0,9,1.5\n2,2.25,0,50\n3,,3,0\n".into(),
        "Mill,Depot,Farm\n0,9,1.5\n2.25,0,50\n,3,0\n".into(),
        "Mill,0,9,1.5\nDepot,2.25,0,50\nFarm,,3,0\n".into(),
        xlsx(&[("km", LABELLED)]),
        OSRM.into(),
    ];
    for matrix in layouts {
        let instance = read(STOPS, json!({ "capacity": 2, "distances": matrix }));
        // By way of the mill is shorter than straight to the farm, and there is no road back that way.
        assert_eq!(solve(&instance).cost, Some(6.75), "{}", String::from_utf8_lossy(&matrix));
        assert_eq!(check(&instance, "1|3").unwrap().cost, 64.25);
        assert_eq!(check(&instance, "3 1").unwrap_err(), "route 1: there is no road from Farm to Mill");
        assert_eq!(instance.outline().notation.positions, Positions::Sketch);
    }
}

#[test]
fn seconds_add_up_exactly_to_a_windows_end() {
    let stops = |closes: &str| format!("id,demand,closes\n1,1,\n2,0,{closes}\n3,1,\n");
    let drive = |closes: &str| check(&read(stops(closes), json!({ "capacity": 2, "times": OSRM.as_bytes() })), "1 3");
    assert_eq!(drive("0:05").unwrap().routes[0].returns, 5.0);
    assert!(drive("0:04:59").is_err());
}

#[test]
fn a_road_that_either_matrix_lacks_is_missing() {
    let instance = read(
        STOPS,
        json!({ "capacity": 2, "distances": LABELLED.as_bytes(), "times": "0,1,x\n1,0,1\n1,1,0\n".as_bytes() }),
    );
    assert!(check(&instance, "1 3").is_err() && check(&instance, "3 1").is_err() && check(&instance, "1|3").is_ok());
}

#[test]
fn a_broken_matrix_says_where() {
    for (matrix, expected) in [
        (",Mill,Depot\nMill,0,9\nDepot,2,0\n", "the time matrix: it has no column for \"3\""),
        (",1,2\n1,0,9\n2,2,0\n", "the time matrix: it has no column for \"3\""),
        ("0,9,1\n2,0,5\n", "it has 2 rows, and needs 3"),
        ("0,9,1\n2,0\n1,1,0\n", "the time matrix, line 2: the row has 2 cells, and needs 3"),
        (
            "0,9,1\n2,0,-5\n1,NaN,0\n",
            "line 2, to \"3\": \"-5\" is negative\nthe time matrix, line 3, to \"2\": \"NaN\" is not a number",
        ),
        (r#"{"code":"TooBig"}"#, "OSRM answered with the error \"TooBig\""),
        (r#"{"durations":[[0,1],[1,0]]}"#, "\"durations\" must be 3 by 3"),
    ] {
        assert_has(&error(STOPS, json!({ "capacity": 2, "times": matrix.as_bytes() })), expected);
    }
}
