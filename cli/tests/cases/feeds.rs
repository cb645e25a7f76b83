//! GTFS feeds, and files of rules.

use std::io::{Cursor, Read};

use solver_core::WorkRules;

use super::*;

const MONDAY: &str = "--date 2030-01-07 --garage A";

#[test]
fn a_rules_file_may_write_whole_numbers_with_a_point_and_says_what_it_left_out() {
    assert_plans("tables", &[("one-trip.csv --rules rules-point.json", 1680.0, 1, "")]);
    assert_plans(
        "feeds",
        &[("6-missing-parent --date 2030-01-01 --rules ../tables/rules-point.json", 1680.0, 1, "max_trips 10")],
    );
    let result =
        run(&cases().join("feeds"), "6-missing-parent --date 2030-01-01 --rules 10-rules-fall-back.json").stdout;
    let result = String::from_utf8(result).unwrap();
    assert!(
        result.contains("so they are the paper's: driver_cost 1440") && !result.contains("max_working"),
        "{result}"
    );
}

#[test]
fn feeds_with_harmless_faults_are_planned_and_drivers_keep_to_their_agency_and_mode() {
    assert_plans(
        "feeds",
        &[
            ("6-missing-parent --date 2030-01-01", 1680.0, 1, "stops.txt lacks these stations"),
            ("7-same-row-twice --date 2030-01-01", 1680.0, 1, "1 in calendar.txt"),
            ("5-ferry-tram-bus --date 2030-01-01", 3.0 * 1680.0, 3, "\"Boats ferry\", \"Buses bus\", \"Rail tram\""),
            ("5-ferry-tram-bus --date 2030-01-01 --mix-agencies", 3.0 * 1680.0, 3, "\"bus\", \"ferry\", \"tram\""),
            ("5-ferry-tram-bus --date 2030-01-01 --mix-agencies --mix-modes", 1680.0, 1, ""),
        ],
    );
    assert_refusals(
        "more",
        &[
            ("gtfs-holiday --date 2031-01-06", &["the most trips on 2031-01-20"]),
            ("gtfs-freq --date 2031-01-07", &["frequencies.txt, line 3, start_time: periods overlap"]),
        ],
    );
    assert_eq!(solve_in(&cases().join("more"), "gtfs-lines --date 2031-01-07 --lines 1")["plan"], json!([["t1"]]));
}

#[test]
fn with_a_garage_each_invented_feed_gives_what_a_scheduler_would_expect() {
    // A short duty costs 180 minutes, and is paid for 240.
    let feeds = [
        ("1-through-running --garage Hub", 420.0, 1, "relieved only at the garage"),
        ("2-across-the-street --garage Hub", 420.0, 1, ""),
        ("3-no-way-home --garage Town", 420.0, 1, "no more than the fastest trip"),
        // Its layovers are its breaks, and 95 minutes are overtime.
        ("4-no-break --garage Suburb", 180.0 + 575.0 + 47.5, 1, "the rules us"),
        // Three rounds are too much driving for two layovers, and one before the first trip is no break. So one duty is
        // split, with its guarantee and its penalty, and the other has two rounds.
        ("4-no-break --garage Suburb --rules eu --reliefs none", 2.0 * 180.0 + 420.0 + 30.0 + 15.0 + 245.0, 2, ""),
        ("5-ferry-tram-bus --garage Hub", 3.0 * 420.0, 3, "Warning: Several agencies or modes share one garage"),
        ("6-missing-parent --garage auto", 420.0, 1, "Warning: The garage is taken to be at"),
        ("7-same-row-twice --garage auto", 420.0, 1, "twice count once"),
        ("8-split-duty --garage Hub", 180.0 + 480.0 + 67.5 + 30.0 + 15.0, 1, ""),
        ("9-bus-hopping --garage Hub", 2.0 * 420.0, 2, ""),
        ("9-bus-hopping --garage Hub --rules ../../../cli/tests/samples/work-rules-v1.json", 2.0 * 420.0, 2, ""),
    ];
    let lines = feeds.map(|case| format!("{} --date 2030-01-01", case.0));
    assert_plans(
        "feeds",
        &feeds.iter().zip(&lines).map(|(it, line)| (&line[..], it.1, it.2, it.3)).collect::<Vec<_>>(),
    );
    let estimate = solve_in(&cases().join("feeds"), "8-split-duty --date 2030-01-01");
    assert!(estimate["notes"].to_string().contains("only estimates the number of drivers"));
}

#[test]
fn work_rules_of_version_1_open_whole() {
    let sample = include_str!("../samples/work-rules-v1.json");
    let written = |text: &str| serde_json::from_str::<Value>(text).unwrap();
    assert_eq!(written(&WorkRules::from_json(sample).unwrap().to_json()), written(sample));
    let newer = sample.replace("\"work_rules_version\": 1", "\"work_rules_version\": 2, \"more\": 1");
    assert!(WorkRules::from_json(&newer).unwrap_err().to_string().contains("need a newer"));
}

fn in_package(line: &str, name: &str) -> String {
    let (package, mut text) = (exported("feeds", line, "tods.zip"), String::new());
    zip::ZipArchive::new(Cursor::new(package)).unwrap().by_name(name).unwrap().read_to_string(&mut text).unwrap();
    text
}

#[test]
fn a_bus_keeps_the_trips_that_its_feed_gives_it() {
    assert_refusals(
        "feeds",
        &[(&format!("g-interlined.zip {MONDAY} --lines 1"), &["\"t2\"", "09:05 to 09:50", "--lines"])],
    );
    assert_plans(
        "feeds",
        &[
            (&format!("g-linked.zip {MONDAY}"), 420.0, 1, "the fewest buses (1)"),
            ("frequency-block --date 2031-03-24 --garage G", 420.0, 1, ""),
            ("frequency-block-written-out --date 2031-03-24 --garage G", 420.0, 1, ""),
            // Two buses and the train.
            (&format!("g-train-caps-bus.zip {MONDAY}"), 1260.0, 3, "the fewest buses (3)"),
            ("relief-without-times --date 2031-03-24 --garage G --reliefs B", 1250.0, 2, "\"Stop B\" (B)"),
        ],
    );
    assert!(exported_text("feeds", &format!("g-flex.zip {MONDAY}"), "duties.csv").contains(",t2,"));
    assert!(in_package(&format!("g-frequency-block.zip {MONDAY}"), "run_events.txt").contains(",X,Operator,Trip,t1,"));
    assert!(in_package(&format!("g-block-names.zip {MONDAY} --lines 2"), "trips_supplement.txt").contains(",,t2,2,"));
}

#[test]
fn a_bus_goes_round_a_low_bridge() {
    let line = format!("g-bus-bridge.zip {MONDAY} --streets ../streets/w-maxheight.osm.pbf");
    assert!(exported_text("feeds", &line, "duties.csv").contains("Pull-out,07:51,08:00"));
}

#[test]
fn work_before_midnight_and_on_a_day_when_the_clocks_change_has_its_real_times() {
    let line = format!("g-midnight.zip {MONDAY}");
    let events = in_package(&line, "run_events.txt");
    assert!(events.contains("-eve,1,10,,,Operator,Sign-on,,A,23:32:00,,A,23:42:00"), "{events}");
    assert!(events.contains("A,23:42:00,2,B,24:05:00"), "{events}");
    assert!(in_package(&line, "calendar_dates_supplement.txt").contains("-eve,20300106,1"));
    assert!(exported_text("feeds", &line, "sheets.html").contains("2030-01-06 to 2030-01-07"));
    assert!(
        exported_text("feeds", "g-dst.zip --date 2030-03-31 --garage A", "duties.csv").contains("Trip,00:30,01:30")
    );
}

#[test]
fn a_run_of_another_service_is_another_run() {
    let line = format!("check g-two-services.zip two-services-run_events.txt {MONDAY}");
    let mut command = Command::new(env!("CARGO_BIN_EXE_colgen"));
    let output = command.current_dir(cases().join("feeds")).args(line.split(' ')).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap().trim(), "The plan is legal and costs 420.");
}

#[test]
fn the_rules_are_those_of_the_feeds_country_or_are_asked_for() {
    assert_plans(
        "feeds",
        &[
            (&format!("g-berlin-default.zip {MONDAY}"), 840.0, 2, "the rules eu"),
            (&format!("g-gb-no-break.zip {MONDAY} --rules gb"), 957.0, 2, ""),
        ],
    );
    let scratch = tempfile::tempdir().unwrap();
    for file in fs::read_dir(cases().join("feeds/frequency-block")).unwrap().flatten() {
        let text = fs::read_to_string(file.path()).unwrap();
        let zone = text.split([',', '\n', '\r']).find(|cell| cell.starts_with("Europe/")).unwrap_or("Asia/Tokyo");
        fs::write(scratch.path().join(file.file_name()), text.replace(zone, "Asia/Tokyo")).unwrap();
    }
    assert!(
        refusal_in(scratch.path(), ". --date 2031-03-24 --garage G")
            .contains("\"Asia/Tokyo\"; start from us, eu or gb")
    );
    assert_eq!(solve_in(scratch.path(), ". --date 2031-03-24 --garage G --rules eu")["cost"], 420.0);
}

#[test]
fn a_long_line_needs_the_longer_break_and_no_break_comes_before_the_first_trip() {
    for (line, cause) in
        [("g-long-line.zip", "45 min, or 15 and then 30"), ("g-break-first.zip --reliefs B", "Make Stop C")]
    {
        let output = run(&cases().join("feeds"), &format!("{line} {MONDAY} --rules eu"));
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert!(result["status"] == "infeasible" && result.to_string().contains(cause), "{line}: {result}");
    }
    assert_plans("feeds", &[(&format!("g-break-first.zip {MONDAY} --rules eu --reliefs B,C"), 1060.0, 2, "")]);
}
