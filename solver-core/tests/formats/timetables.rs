//! Tables of trips with lines and places.

use serde_json::json;
use solver_core::Rules;

use crate::{assert_has, check, error, read, solve};

const TABLE: &str =
    "id,line,start,end,from,to\na,1,7:00,8:00,Mill,Farm\nb,2,8:20,9:00,Mill,Farm\nc,1,8:05,9:00,farm,Mill\n";

#[test]
fn places_bring_the_transit_rules_and_pay_a_short_duty_up_to_the_minimum() {
    let instance = read(TABLE, json!({}));
    assert_eq!(instance.outline().rules, Some(Rules::TRANSIT));
    assert_eq!(solve(&instance).cost, Some(2.0 * (1440.0 + 240.0)));
    assert_eq!(read(TABLE, json!({ "columns": { "from": "", "to": "" } })).outline().rules, Some(Rules::PAPER));
}

#[test]
fn the_next_trip_starts_where_the_last_ended_or_after_the_time_to_get_there() {
    assert!(check(&read(TABLE, json!({})), "a c|b").is_ok());
    assert_has(
        &check(&read(TABLE, json!({})), "a b|c").unwrap_err(),
        "trip a ends at Farm and trip b starts at Mill: no time is given",
    );
    assert_eq!(check(&read(TABLE, json!({ "transfer": 18 })), "a b|c").unwrap().duties[0].transfers, [(480.0, 498.0)]);
    assert_has(
        &check(&read(TABLE, json!({ "transfer": 19 })), "a b|c").unwrap_err(),
        "that takes 19 min, plus a gap of 2, and there are 20",
    );
    let one_way = |matrix: &str| check(&read(TABLE, json!({ "times": matrix.as_bytes() })), "a b|c").is_ok();
    assert_eq!(
        [one_way(",Farm,Mill\nFarm,0,18\nMill,60,0\n"), one_way(",Farm,Mill\nFarm,0,60\nMill,18,0\n")],
        [true, false]
    );
}

#[test]
fn getting_to_the_next_trip_is_no_break() {
    let table = "start,end,from,to\n6:00,9:00,A,B\n9:35,12:00,A,B\n";
    assert!(check(&read(table, json!({ "transfer": 5 })), "1 2").is_ok());
    assert_has(
        &check(&read(table, json!({ "transfer": 6 })), "1 2").unwrap_err(),
        "325 min of driving without a break",
    );
}

#[test]
fn lines_can_be_picked() {
    assert_eq!(read(TABLE, json!({ "lines": ["1"] })).size(), 2);
    assert_eq!(error(TABLE, json!({ "lines": ["9"] })), "no trip is on the line \"9\"");
}

#[test]
fn numbers_that_look_like_hours_are_not_taken_for_minutes() {
    assert_has(&error("start,end\n7.30,8.15\n", json!({})), "\"7.30\" may be minutes, hours or a clock time");
    assert_eq!(read("start (h),end (h)\n7.5,8.25\n", json!({})).outline().trips[0].end, 495.0);
}
