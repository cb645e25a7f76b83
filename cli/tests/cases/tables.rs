//! Spellings, units and layouts of tables.
//!
//! Most share one map, on which one route is 40.30 km, two are 51.43 km, and Alder alone is 24.11 km.

use solver_core::Instance;

use super::*;

#[test]
fn times_are_read_in_their_own_units_and_spellings() {
    assert_plans(
        "tables",
        &[
            ("window-shared-pm.csv --service 0 --capacity 10", 40.30, 1, ""),
            ("window-plain-hours.csv --service 0 --capacity 10", 4.15, 1, "hours of the day"),
            ("window-dotted-clock.csv --service 0 --capacity 10", 40.30, 1, "clock times"),
            ("hhmm.csv --service 0 --capacity 10", 51.43, 2, ""),
            ("unit-in-hours.csv --capacity 10", 51.43, 2, ""),
            ("unit-in-seconds.csv --capacity 10", 40.30, 1, ""),
            ("unit-mm-ss.csv --capacity 10", 40.30, 1, "minutes and seconds"),
            (
                "matrix-seconds.csv --service 0 --capacity 10 --times matrix-seconds.times.csv",
                40.30,
                1,
                "in the unit that it names",
            ),
            ("due-date.xlsx --capacity 20", 40.30, 1, ""),
            ("dated-times.csv --service 0 --capacity 10", 40.30, 1, ""),
        ],
    );
}

fn read_table(file: &str, options: Value) -> Instance {
    Instance::read(
        &fs::read(cases().join("tables").join(file)).unwrap(),
        &serde_json::from_value::<solver_core::ReadOptions>(options).unwrap(),
    )
    .unwrap()
}

#[test]
fn the_durations_of_those_files_are_the_ones_that_were_meant() {
    for (file, minutes) in [("unit-in-hours.csv", 120.0), ("unit-in-seconds.csv", 2.0), ("unit-mm-ss.csv", 4.5)] {
        assert_eq!(read_table(file, json!({ "capacity": 10 })).outline().stops[1].service, minutes, "{file}");
    }
    let times = fs::read(cases().join("tables/matrix-seconds.times.csv")).unwrap();
    let instance = read_table("matrix-seconds.csv", json!({ "capacity": 10, "service": 0, "times": times }));
    let plan = instance.check(&[vec!["Alder".to_owned(), "Birch".to_owned()]]).unwrap();
    assert_eq!(plan.routes[0].visits[1].arrives - plan.routes[0].visits[0].leaves, 4.0);
}

#[test]
fn the_windows_of_those_files_are_the_ones_that_were_meant() {
    for (file, expected) in [
        ("window-shared-pm.csv", [[840.0, 960.0], [780.0, 900.0]]),
        ("window-plain-hours.csv", [[540.0, 1020.0], [480.0, 720.0]]),
        ("window-dotted-clock.csv", [[570.0, 1020.0], [510.0, 750.0]]),
        ("hhmm.csv", [[530.0, 550.0]; 2]),
        ("due-date.xlsx", [[0.0, 1440.0]; 2]),
        ("dated-times.csv", [[480.0, 720.0], [0.0, f64::INFINITY]]),
    ] {
        let instance = read_table(file, json!({ "capacity": 20, "service": 0 }));
        let windows: Vec<[f64; 2]> =
            instance.outline().stops[1..].iter().map(|stop| [stop.opens, stop.closes]).collect();
        assert_eq!(windows, expected, "{file}");
    }
}

#[test]
fn columns_are_found_by_their_words_and_their_cells() {
    assert_plans(
        "tables",
        &[
            ("unread-beyond-eight.csv --service 0 --capacity 10", 51.43, 2, ""),
            ("capacity-without-demand.csv --capacity 10", 51.43, 2, ""),
            ("windows-unread.csv --service 0 --capacity 10", 51.43, 2, ""),
            ("half-a-window.csv --service 0 --capacity 10", 51.43, 2, ""),
            ("spanish.csv --capacity 10", 51.43, 2, ""),
            ("prefixed-headers.csv --capacity 10", 51.43, 2, ""),
            ("lat-lon-one-cell.csv --capacity 10", 40.30, 1, "latitude, then longitude"),
            ("dms.csv --capacity 10", 40.30, 1, ""),
            ("units-in-cells.csv --capacity 10", 51.43, 2, ""),
            ("two-orders-one-name.csv --capacity 10", 24.11, 1, "a stop of its own"),
        ],
    );
    assert_plans("more", &[("multiline.csv", 5.78, 1, "")]);
    let plan = &solve_in(&cases().join("tables"), "gbk.csv --capacity 10")["plan"][0];
    assert!([json!(["青山店", "白云店"]), json!(["白云店", "青山店"])].contains(plan), "{plan}");
}

#[test]
fn workbooks_are_read_as_they_look() {
    assert_plans(
        "tables",
        &[
            ("merged-cells.xlsx --service 0 --capacity 20", 51.43, 2, ""),
            ("merged-header.xlsx --service 0 --capacity 20", 51.43, 2, ""),
            ("two-row-header.xlsx --service 0 --capacity 20", 51.43, 2, ""),
            ("hidden-sheet.xlsx --capacity 10", 24.11, 1, "Sheets not read: \"Old\""),
            (
                "old-format.xls --service 0 --capacity 20",
                51.43,
                2,
                "Hidden in the workbook, and planned all the same: row 4.",
            ),
        ],
    );
}

#[test]
fn a_collection_takes_the_room_of_a_delivery_and_a_second_window_counts() {
    assert_plans(
        "tables",
        &[
            ("type-pickup.csv --capacity 10", 40.3, 1, "Marked as pickups"),
            ("second-window.csv --service 0 --capacity 10", 180.0, 1, ""),
        ],
    );
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    assert_plans(
        "tables",
        &[
            (
                "filtered-row.xlsx --capacity 10",
                51.43,
                2,
                "Warning: Hidden in the workbook, and planned all the same: row 4",
            ),
            ("filtered-row.xlsx --capacity 10 --skip-rows 4", 24.11, 1, "Skipped: row 4"),
            (
                "failed-geocode.csv --capacity 10 --longest-day 30000",
                14223.65,
                1,
                "Warning: \"Birch\" lies far from all other stops",
            ),
            ("failed-geocode.csv --capacity 10 --skip-rows 4", 24.11, 1, ""),
            (
                "place-typo.csv",
                3360.0,
                2,
                "Warning: Spelled almost alike, and planned as two places: \"Mill.\" and \"Mill\"",
            ),
        ],
    );
}

#[test]
fn a_file_that_can_be_read_in_two_ways_names_the_flag_that_settles_it() {
    assert_refusals(
        "tables",
        &[
            ("xy-are-degrees.csv --capacity 10", &["look like degrees", "--column"]),
            ("service-day-fraction.xlsx --capacity 20", &["row 3, Service", "--service-unit"]),
            ("quantity-beats-weight.csv --capacity 10", &["\"Quantity\", \"Weight (kg)\"", "--column"]),
            ("customer-as-depot.csv", &["\"Alder\" may be the depot", "--depot"]),
            ("blank-demand-as-depot.csv --capacity 10", &["\"Birch\" may be the depot", "--depot"]),
            ("no-depot-row.csv --capacity 10", &["give its position", "--depot"]),
            ("hours-with-matrix.csv --capacity 10 --times hours-with-matrix.times.csv", &["hours", "--time-unit"]),
            ("failed-geocode.csv --capacity 10", &["\"Birch\" lies far from all other stops", "--longest-day"]),
            ("utm-metres.csv --service 0 --capacity 10", &["5000 units", "--speed"]),
            (
                "formula-no-value.xlsx --capacity 10",
                &["row 3, Demand: this formula has no stored value", "--skip-rows"],
            ),
        ],
    );
    assert_plans(
        "tables",
        &[
            ("xy-are-degrees.csv --capacity 10 --service 0 --column latitude=y --column longitude=x", 51.43, 2, ""),
            ("cordeau.txt", 20.0, 1, ""),
            ("xy-are-degrees.csv --capacity 10 --service 0 --column x=x --column y=y", 0.34, 1, ""),
            ("service-day-fraction.xlsx --capacity 20 --service-unit days", 51.43, 2, ""),
            ("quantity-beats-weight.csv --capacity 10 --column demand=#5 --ignore Quantity", 51.43, 2, ""),
            ("quantity-beats-weight.csv --capacity 10 --ignore Quantity", 51.43, 2, ""),
            ("customer-as-depot.csv --depot 48.10,11.50 --ignore Deadline", 40.30, 1, ""),
            ("hours-with-matrix.csv --capacity 10 --times hours-with-matrix.times.csv --time-unit hours", 50.0, 1, ""),
            ("utm-metres.csv --service 0 --capacity 10 --speed 30000", 10_000.0, 1, ""),
            (
                "second-window.csv --service 0 --capacity 10 --column opens=#7 --column closes=#8 --ignore-rest",
                180.0,
                1,
                "",
            ),
        ],
    );
}

#[test]
fn the_depot_may_be_no_row_or_an_untidy_one() {
    assert_plans(
        "tables",
        &[
            ("no-depot-row.csv --capacity 10 --depot 48.10,11.50", 40.30, 1, ""),
            // An hour is enough for either stop, and not for both.
            ("no-depot-row.csv --capacity 10 --depot 48.10,11.50 --depot-hours 8:00-9:00", 51.43, 2, ""),
            ("depot-with-demand.csv --capacity 10 --depot Depot", 40.30, 1, "its demand of 3 is left out"),
            ("depot-dash.csv --capacity 10", 40.30, 1, ""),
            ("hub-in-a-name.csv", 40.30, 1, "\"Our yard\" is taken to be the depot"),
        ],
    );
    let [plain, without_depot, german] =
        ["monday.xlsx", "nodepot.xlsx --depot 51.372,12.41 --depot-hours 7-18", "german.xlsx"].map(|line| {
            let mut options = json!({ "capacity": 800 });
            if line.contains("--depot") {
                (options["depot"], options["depot_hours"]) = (json!("51.372,12.41"), json!("7-18"));
            }
            let bytes = fs::read(cases().join("page").join(line.split(' ').next().unwrap())).unwrap();
            let stops = Instance::read(&bytes, &serde_json::from_value::<solver_core::ReadOptions>(options).unwrap())
                .unwrap()
                .outline()
                .stops;
            stops
                .iter()
                .map(|stop| [stop.x, stop.y, stop.demand, stop.opens, stop.closes, stop.service])
                .collect::<Vec<_>>()
        });
    assert_eq!((plain.len(), plain[1]), (61, [12.33008, 51.33487, 16.0, 540.0, 780.0, 5.0]));
    assert!(plain == without_depot && plain == german);
}

#[test]
fn rounding_makes_no_legal_plan_impossible() {
    assert_plans(
        "tables",
        &[
            ("service-fills-window.csv --capacity 9 --latest-finish", 200.0, 1, ""),
            ("thirds.csv --capacity 1", 10.0, 1, ""),
        ],
    );
}

#[test]
fn other_layouts_of_matrices_and_of_solomons_rows_are_read() {
    assert_plans(
        "tables",
        &[
            (
                "triangle.csv --capacity 10 --distances triangle.dist.csv",
                12.0,
                1,
                "the way back is taken to be the same",
            ),
            ("edge-list.csv --capacity 10 --distances edge-list.dist.csv", 7.0, 1, ""),
            ("solomon-no-header.txt --capacity 10", 20.0, 1, "read as Solomon's"),
            ("solomon-capacity-line.txt", 20.0, 1, ""),
        ],
    );
    assert_plans(
        "more",
        &[
            ("three.csv --times osrm-negative.json", 2.40, 1, ""),
            ("three.csv --distances osrm-fallback.json", 2.41, 1, "no road for 2 legs"),
        ],
    );
    let cost = solve_in(&cases().join("more"), "three.csv --times osrm-negative.json")["cost"].as_f64().unwrap();
    assert!((cost - 2.405).abs() < 1e-6, "{cost}");
}

#[test]
fn one_van_without_windows_is_proven() {
    for file in ["one-van-25.csv", "one-van-50.csv"] {
        let result = solve_in(&cases().join("more"), file);
        assert_eq!((&result["status"], result["plan"].as_array().unwrap().len()), (&json!("optimal"), 1), "{file}");
    }
}
