//! Tables of stops.

use serde_json::json;
use solver_core::{Column, Preview};

use crate::files::{ods, xlsx, zip};
use crate::{assert_has, check, error, options, read, solve};

#[test]
fn all_faults_are_listed_together_with_row_and_column() {
    let table = "name,x,y,demand,opens,closes\nDepot,0,0,,,\nA,NaN,1,1,,\nB,1,1,-2,,\nA,1,1e12,1,,\nC,1,1,1,10:00,9:00\nD,1,,1,soon,\n";
    let expected = [
        "line 3, x: \"NaN\" is not a number",
        "line 4, demand: \"-2\" is negative",
        "line 5, y: \"1e12\" is too large; the limit is 1000000000",
        "line 6, closes: the window closes at \"9:00\", before it opens at \"10:00\"; for the next day, add 24 hours, as in 33:00",
        "line 7, y: the value is missing",
        "line 7, opens: \"soon\" is not a number",
    ];
    assert_eq!(error(table, json!({ "capacity": 9 })), expected.join("\n"));
    assert_has(
        &error(xlsx(&[("May", table)]), json!({ "capacity": 9 })),
        "sheet \"May\", row 5, demand: \"-2\" is negative",
    );
    assert_has(&error("name,lat,lon\nDepot,95,0\n", json!({})), "line 2, lat: \"95\" is no latitude");
    assert_has(&error("name,x,y\nDepot,1,1\nA,2,2\nTotal,3,3\n", json!({})), "line 4: this looks like a row of totals");
}

#[test]
fn a_guessed_code_page_is_stated_and_a_named_encoding_replaces_it() {
    assert_has(
        &read(b"name,x,y\nZo\xeb,1,1\nA,2,2\n", json!({})).outline().notes.sentences()[0],
        "taken to be Windows-1252",
    );
    let stray = ["name,x,y\nZoë Mâbä,1,1\nB".as_bytes(), b"\xff,2,2\n"].concat();
    assert_has(&read(&stray, json!({})).outline().notes.sentences()[0], "is not Unicode");
    assert_eq!(read(stray, json!({ "encoding": "utf-8" })).outline().stops[0].id, "Zoë Mâbä");
}

#[test]
fn the_depot_may_be_any_row() {
    for (table, depot) in [
        ("name,x,y,type\nA,1,1,shop\nB,2,2,Depot\n", "B"),
        ("name,x,y,is depot\nA,1,1,no\nB,2,2,yes\n", "B"),
        ("name,x,y,demand\nHome Depot,1,1,5\nB,2,2,0\nNorth depot,3,3,\n", "North depot"),
        ("name,x,y,demand,type\nA,1,1,5,1\nB,2,2,0,2\n", "B"),
        ("name,x,y\nA,1,1\nB,2,2\n", "A"),
    ] {
        assert_eq!(read(table, json!({ "capacity": 9 })).outline().stops[0].id, depot, "{table}");
    }
    assert_eq!(read("id,name,x,y\n1,A,1,1\n2,B,2,2\n", json!({ "depot": "b" })).outline().stops[0].id, "2");
    let two_depots = read("name,x,y,type\nA,0,0,depot\nB,10,0,depot\nc,1,0,\nd,9,0,\n", json!({}));
    assert_eq!(crate::solve(&two_depots).cost, Some(4.0));
}

#[test]
fn what_is_missing_or_ambiguous_is_asked_for() {
    for (table, option, answer) in [
        ("name,x,y,demand\nDepot,0,0,0\nA,1,1,5\n", "capacity", json!(5)),
        ("name,x,y\nDepot north,0,0\nDepot south,1,1\n", "depot", json!("Depot south")),
        ("name;x;y\nDepot;0;5\nA;1,200;1\n", "decimal_mark", json!("comma")),
        ("name,x (m),y (m)\nDepot,0,0\nA,1,1\n", "speed", json!(30_000)),
        ("Wo,Ost,Nord\nLager,0,0\nA,1,1\n", "columns", json!({ "name": "wo", "x": "Ost", "y": "#3" })),
        ("Lager\t0\t0\nA\t1\t1\n", "columns", json!({ "name": "#1", "x": "#2", "y": "#3" })),
    ] {
        let faults = Preview::read(table.as_bytes(), &options(json!({}))).1.unwrap_err().faults;
        assert_eq!(faults.iter().map(|fault| fault.option.as_deref()).collect::<Vec<_>>(), [Some(option)], "{table}");
        assert_eq!(read(table, json!({ option: answer })).size(), 1);
    }
    let x = |mark: &str| read("name;x;y\nDepot;0;5\nA;1,200;1\n", json!({ "decimal_mark": mark })).outline().stops[1].x;
    assert_eq!([x("comma"), x("point")], [1.2, 1200.0]);
    assert_has(
        &error("name,lat,lon,opens,closes\nDepot,52,5,8,17\n", json!({})),
        "\"8\" may be minutes, hours or a clock time",
    );
}

#[test]
fn the_preview_shows_what_was_understood_even_when_reading_fails() {
    let (preview, outcome) =
        Preview::read(b"Week 3\nShop,Lat,Lng,Crates\nDepot,52,5,\nA,oops,5,2\n", &options(json!({})));
    let table = preview.table.unwrap();
    assert!(outcome.is_err());
    assert_eq!(
        table.columns,
        [(Column::Name, 0), (Column::Latitude, 1), (Column::Longitude, 2), (Column::Demand, 3)].into()
    );
    assert_eq!(
        (table.headers.join(" "), table.rows[1].join(" "), table.row_count),
        ("Shop Lat Lng Crates".to_owned(), "A oops 5 2".to_owned(), 2)
    );
}

#[test]
fn the_sheets_date_is_the_users_or_the_tables_and_never_a_guess() {
    let table = |day: &str| format!("name,x,y,Delivery date\nDepot,0,0,\nA,1,1,{day}\nB,2,1,{day}\n");
    let date = |day: &str, options| read(table(day), options).remarks.details.date.clone();
    assert_eq!([date("23.3.2031", json!({})), date("3/4/2031", json!({}))], [Some("2031-03-23".into()), None]);
    assert_eq!(date("", json!({ "date": "2031-01-02" })), Some("2031-01-02".into()));
    assert_has(&error(table(""), json!({ "date": "1/2/2031" })), "is no date, or could be two");
    let timed = "name,x,y,opens,closes\nDepot,0,0,,\nA,1,1,2031-03-23 08:00,2031-03-23 09:00\n";
    assert_has(&error(timed, json!({ "date": "2031-01-02" })), "the table has its own dates, from 2031-03-23");
}

#[test]
fn columns_that_are_not_read_and_options_without_effect_are_named() {
    let table = "name,x,y,skills\nDepot,0,0,\nA,1,1,fridge\n";
    assert_has(
        &read(table, json!({ "ignore_rest": true })).outline().notes.sentences().join(" "),
        "Columns not read: \"skills\".",
    );
    assert_eq!(
        error(table, json!({ "lines": ["4"], "ignore_rest": true })),
        "a choice of lines does not apply to a table of stops"
    );
}

#[test]
fn a_headers_unit_and_a_window_in_one_cell_are_understood() {
    let table =
        "name,x,y,Weight (kg),Service (s),Opening hours\nDepot,0,0,,,\nA,1,1,2,90,8-12\nB,1,2,2,0:10,9 AM – 1:30 PM\n";
    let outline = read(table, json!({ "capacity": 9 })).outline();
    let times: Vec<_> = outline.stops[1..].iter().map(|stop| [stop.opens, stop.closes, stop.service]).collect();
    // Service ends within opening hours, so its latest start is that much before they do.
    assert_eq!((times, &outline.notation.load_unit[..]), (vec![[480.0, 718.5, 1.5], [540.0, 800.0, 10.0]], "kg"));
}

#[test]
fn on_a_night_shift_early_windows_are_those_of_the_next_morning() {
    let instance =
        read("name,x,y,opens,closes\nDepot,0,0,22:00,06:00\nA,0,10,01:00,02:00\nB,0,20,23:00,00:30\n", json!({}));
    let starts: Vec<f64> =
        check(&instance, "B A").unwrap().routes[0].visits.iter().map(|visit| visit.starts / 60.0).collect();
    assert_eq!(starts, [24.5, 25.0]);
}

#[test]
fn degrees_give_great_circles_times_the_detour_at_the_stated_speed() {
    // A degree of the equator is 111.195 km.
    let table = "name,lat,lon\nDepot,0,179.5\nA,0,-179.5\n";
    for (choices, kilometres, minutes) in
        [(json!({}), 289.107, 578.214), (json!({ "speed": 60, "detour": 1 }), 222.39, 222.39)]
    {
        let instance = read(table, choices);
        let route = &check(&instance, "A").unwrap().routes[0];
        assert!((route.distance - kilometres).abs() < 1e-3 && (route.returns - minutes).abs() < 1e-3, "{route:?}");
        assert_has(&instance.outline().notes.sentences().join(" "), "Distances are estimates");
    }
}

#[test]
fn no_rounding_makes_a_late_arrival_look_legal() {
    // The stop is 1.41421356 minutes away.
    let table = |closes: &str| format!("name,x,y,closes\nDepot,0,0,\nA,1,1,{closes}\n");
    for rounding in ["exact", "tenths", "integer"] {
        assert!(check(&read(table("1.4142135"), json!({ "rounding": rounding })), "A").is_err());
        assert!(check(&read(table("1.414214"), json!({ "rounding": rounding })), "A").is_ok());
    }
    assert!(check(&read("name,x,y,closes\nDepot,0,0,\nA,0.3,0.4,0.5\n", json!({})), "A").is_ok());
    assert!(check(&read("name,x,y,demand\nDepot,0,0,0\nA,1,1,1.0000001\n", json!({ "capacity": 1 })), "A").is_err());
}

#[test]
fn a_window_can_end_with_the_latest_finish() {
    let table = "name,x,y,opens,closes,service\nDepot,0,0,8:00,,\nA,0,55,8:00,9:00,10\n";
    assert!(check(&read(table, json!({})), "A").is_ok());
    let strict = read(table, json!({ "latest_finish": true }));
    assert_eq!(check(&strict, "A").unwrap_err(), "route 1: it finishes at customer A at 09:05, which closes at 09:00");
}

#[test]
fn a_cost_for_each_vehicle_puts_fewest_vehicles_first() {
    // One vehicle must go east, west and east again; two need not.
    let table = "name,x,y,opens,closes\nDepot,0,0,,\nA,10,0,0,10\nB,-10,0,30,30\nC,10,0,50,50\n";
    let outcome = |cost: f64| {
        let report = solve(&read(table, json!({ "vehicle_cost": cost })));
        (report.plan.len(), report.cost.unwrap())
    };
    assert_eq!([outcome(0.0), outcome(1000.0)], [(2, 40.0), (1, 1060.0)]);
}

#[test]
fn a_routes_duration_counts_the_waiting_that_leaving_later_cannot_avoid() {
    let table = "name,x,y,opens,closes\nDepot,0,0,,\nA,10,0,8:00,9:00\nB,20,0,10:00,11:00\n";
    let route = check(&read(table, json!({ "max_duration": 90 })), "A B").unwrap().routes.remove(0);
    assert_eq!([route.leaves, route.returns], [530.0, 620.0]);
    let tight = read(table, json!({ "max_duration": 89 }));
    assert_eq!(check(&tight, "A B").unwrap_err(), "route 1: it takes 90 min, and the most is 89 min");
    assert_eq!(solve(&tight).cost, Some(60.0));
}

#[test]
fn the_limits_are_met_and_past_them_a_file_is_refused() {
    let table = |rows: usize| {
        (0..rows).fold("name,x,y\n".to_owned(), |table, row| table + &format!("s{row},{},{}\n", row % 50, row / 50))
    };
    assert_eq!(read(table(30_001), json!({})).size(), 30_000);
    assert_has(&error(table(30_002), json!({})), "30001 stops beside the depot, and the limit is 30000");
    assert_has(&error(vec![b'a'; (100 << 20) + 1], json!({})), "larger than the limit of 100 MB");

    let repeated = r#"</text:p></table:table-cell></table:table-row><table:table-row table:number-rows-repeated="9000"><table:table-cell table:number-columns-repeated="9000" office:value-type="string"><text:p>"#;
    assert_has(&error(ods(repeated), json!({})), "larger than the limit of 200000 rows or 10000000 cells");

    let mut workbook = zip(&[("xl/workbook.xml", "x")]);
    let directory = workbook.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    workbook[directory + 24..][..4].copy_from_slice(&(300_u32 << 20).to_le_bytes());
    assert_eq!(error(workbook, json!({})), "unpacked, it is larger than the limit of 256 MB");
}
