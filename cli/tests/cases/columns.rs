//! Each column and sheet gets a meaning, is text, or is a question.

use super::*;

#[test]
fn real_layouts_give_the_plans_of_their_clean_twins() {
    assert_plans(
        "lists",
        &[
            ("05-bracket-loads.csv --capacity 500", 41.09, 3, ""),
            ("06-shipment-case.csv --capacity 60", 29.93, 1, ""),
            ("11-orders-and-sites.xlsx --capacity 800 --depot 50,8", 28.26, 2, "come from the sheet \"Sites\""),
            ("12-fleet-sheet-spanish.xlsx", 28.26, 2, "The fleet: \"V1\", \"V2\""),
            ("stops.csv --fleet 14-fleet-minutes.csv", 28.26, 2, ""),
            ("stops.csv --fleet 15-fleet-coordinates.csv", 22.62, 2, ""),
            ("16-not-before.csv --service 0", 31.00, 2, ""),
            ("17-zero-idle.csv --garage Yard --transfer 10", 445.0, 1, ""),
            ("18-grid-timetable.csv", 1875.0, 1, "4 trips"),
            ("21-plane-clock.csv --capacity 9 --service 0 --speed 600", 1505.19, 1, ""),
            ("22-garage-runs.csv --garage Yard --transfer 10", 1410.0, 2, ""),
            ("25-dutch-blocks.csv --garage Stal --transfer 10", 510.0, 1, ""),
        ],
    );
}

#[test]
fn a_layout_that_leaves_a_doubt_names_it() {
    assert_refusals(
        "lists",
        &[
            ("01-two-visits.csv --service 0", &["\"Abholung 2 von\", \"Abholung 2 bis\" may hold a second visit"]),
            ("02-minute-windows.csv --capacity 9", &["\"first_receive_tm\"", "\"last_receive_tm\"", "--ignore-rest"]),
            ("10-parameter-row.csv --capacity 8", &["line 2: this row is shorter"]),
            ("21-plane-clock.csv --capacity 9 --service 0", &["--speed"]),
            ("22-garage-runs.csv --garage Yard", &["--transfer"]),
            ("23-pooled-days.csv --capacity 9 --depot 50,8", &["\"ROUTE_ID\""]),
            ("24-legend-header.xlsx --capacity 50", &["row 1: the header has no columns for latitude", "extract"]),
        ],
    );
}

#[test]
fn a_rule_that_the_plan_would_not_keep_is_a_question() {
    let pair = |name: &str| format!("{name}-stops.csv --fleet {name}-fleet.csv --service 0");
    assert_refusals(
        "rules",
        &[
            ("demand-and-weight.csv --capacity 800", &["\"Weight (kg)\"", "a further load"]),
            ("weight-volume.csv --capacity 800", &["\"Volume (m3)\"", "a further load"]),
            (&pair("break-after-start"), &["the break can never fall due"]),
            (&pair("min-hours"), &["\"Min hours\""]),
            (&pair("priority-column"), &["\"Priority\""]),
        ],
    );
    assert_refusals("feeds", &[("bus-types.csv --garage Garage --transfer 12", &["\"Bus type\"", "\"Depot\""])]);
    // It is not taken for the longest route.
    assert_plans("rules", &[(&format!("{} --speed 60 --ignore-rest", pair("min-hours")), 400.0, 1, "")]);
    assert_plans(
        "rules",
        &[
            (&format!("{} --speed 60", pair("latest-start")), 122.0, 1, ""),
            (&format!("{} --speed 60", pair("days-column")), 110.0, 2, ""),
            (&pair("speed-column"), 78.91, 1, "Bike at 12"),
        ],
    );
}

#[test]
fn the_defaults_can_be_driven() {
    assert_refusals("lists", &[("16-not-before.csv", &["how long a stop takes", "--service"])]);
    assert_refusals("rules", &[("long-day.csv", &["25 h 06 min", "--longest-day"])]);
    assert_plans("rules", &[("cancelled.csv", 7.43, 1, "Cancelled, and so left out: line 4")]);
    let reload = "shipment-over-reload-stops.csv --fleet shipment-over-reload-fleet.csv --speed 60 --service 0";
    for (line, cause) in [("opening-hours.csv", "the earliest finish is 12:41"), (reload, "aboard over a reload")] {
        let result: Value = serde_json::from_slice(&run(&cases().join("rules"), line).stdout).unwrap();
        assert!(result["status"] == "infeasible" && result.to_string().contains(cause), "{line}: {result}");
    }
    assert_eq!(solve_in(&cases().join("rules"), "opening-hours.csv --latest-start")["status"], "optimal");
    let scratch = folder_of(&[("depot.csv", "Name,Lat,Lon\nDepot,50,8\n"), ("trips.csv", "Trip,Start,End\n")]);
    assert!(refusal_in(scratch.path(), "depot.csv").contains("no stop to serve"));
    assert!(refusal_in(scratch.path(), "trips.csv").contains("no trip"));
}

#[test]
fn only_a_row_that_plainly_says_so_is_cancelled() {
    let orders =
        |header: &str, cell: &str| format!("Name,Lat,Lon,{header}\nDepot,50,8,\nMill,50.01,8,{cell}\nFarm,50.02,8,\n");
    let served = |header: &str, cell: &str| {
        let result = solve_in(folder_of(&[("orders.csv", &orders(header, cell))]).path(), "orders.csv --ignore-rest");
        result["plan"][0].as_array().unwrap().len()
    };
    assert_eq!([served("Status", "cancelled by customer"), served("Notes", "Order cancelled")], [1, 1]);
    assert_eq!(
        [served("Type", "delivery"), served("Type", "order"), served("Notes", "Cancelled last time; ring first")],
        [2; 3]
    );
    for (header, cell) in [
        ("Notes", "Cancelled last time; ring first"),
        ("Remarks", "DO NOT DELIVER"),
        ("Status", "on hold"),
        ("Status", "Storno zurückgenommen"),
        ("Invoice status", "cancelled"),
    ] {
        let scratch = folder_of(&[("orders.csv", &orders(header, cell))]);
        let question = format!("(such as \"{cell}\") may say that a row is not to be planned; skip line 3");
        assert!(refusal_in(scratch.path(), "orders.csv").contains(&question), "{cell}");
        assert_eq!(solve_in(scratch.path(), "orders.csv --skip-rows 3")["plan"], json!([["Farm"]]), "{cell}");
    }
}

#[test]
fn trips_of_different_days_are_not_driven_together() {
    for table in [
        "Start,End,Days\n6:00,7:00,Mon-Fri\n8:00,9:00,Sat\n10:00,11:00,Mon-Fri\n",
        "Start,End,Notes\n6:00,7:00,Mon-Fri\n8:00,9:00,Saturdays only\n10:00,11:00,\n",
        "Stop,Mon-Fri,Sat,Mon-Fri\nT1,6:00,8:00,10:00\nT2,7:00,9:00,11:00\n",
        "Stop,1,2,3\nDays,Mon-Fri,Sat,Mon-Fri\nMill,6:00,8:00,10:00\nFarm,7:00,9:00,11:00\n",
    ] {
        let scratch = folder_of(&[("trips.csv", table)]);
        assert!(refusal_in(scratch.path(), "trips.csv --ignore-rest").contains("(--days)"), "{table}");
        assert_eq!(
            solve_in(scratch.path(), "trips.csv --days mon-fri --rules transit")["plan"],
            json!([["1", "3"]]),
            "{table}"
        );
    }
}

#[test]
fn a_first_row_at_the_depots_position_may_be_a_customer() {
    let scratch = folder_of(&[("stops.csv", "Name,Lat,Lon\nBakery,50,8\nMill,50.01,8\n")]);
    assert!(refusal_in(scratch.path(), "stops.csv --depot 50,8").contains("\"Bakery\" lies at the depot's position"));
    let served = |depot: &str| solve_in(scratch.path(), &format!("stops.csv --depot '{depot}'"))["plan"].to_string();
    assert_eq!([served("Bakery").contains("Bakery"), served("Depot @ 50,8").contains("Bakery")], [false, true]);
}

#[test]
fn a_shop_beyond_the_range_of_the_only_van_cannot_be_served() {
    let output = run(&cases().join("rules"), "far.csv --fleet fleet-range.csv --ignore-rest");
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((&result["status"], &result["obstacles"][0]["id"]), (&json!("infeasible"), &json!("Shop")));
}

#[test]
fn a_fleet_takes_no_meaning_that_it_cannot_keep() {
    let line = "far.csv --fleet fleet-range.csv --ignore-rest --fleet-column 'Battery=Range (km)'";
    assert_refusals("rules", &[(line, &["cannot be read as \"Battery\"", "Fixed cost"])]);
}

#[test]
fn phones_postcodes_prices_order_numbers_and_prose_need_no_answer() {
    let orders = "Name,Lat,Lon,Phone,Postcode,Price,Order no,Remarks\nDepot,50,8,,,,,\n\
        Mill,50.01,8,0170 000111,01067,12.50,A-1001,Ring twice at the side door\n";
    assert_eq!(solve_in(folder_of(&[("orders.csv", orders)]).path(), "orders.csv")["status"], "optimal");
}

#[test]
fn numbers_times_flags_and_codes_under_an_unknown_header_are_asked_about_at_once() {
    let orders =
        "Name,Lat,Lon,Blorp,Zing,Quux,Fnord\nDepot,50,8,,,,\nMill,50.01,8,4,09:30,yes,K2\nFarm,50.02,8,7,11:00,no,T1\n";
    let scratch = folder_of(&[("orders.csv", orders)]);
    let questions = refusal_in(scratch.path(), "orders.csv");
    assert!(["Blorp", "Zing", "Quux", "Fnord"].iter().all(|header| questions.contains(header)), "{questions}");
    assert_eq!(solve_in(scratch.path(), "orders.csv --ignore-rest")["status"], "optimal");
}

#[test]
fn a_fleet_is_read_in_each_language() {
    let stops = fs::read_to_string(cases().join("lists/stops.csv")).unwrap();
    for header in [
        "Fahrzeug,Nutzlast (kg),Fixkosten",
        "Véhicule,Capacité (kg),Coût fixe",
        "Vehículo,Capacidad (kg),Costo fijo",
        "Veículo,Capacidade (kg),Custo fixo",
        "Veicolo,Portata (kg),Costo fisso",
        "Voertuig,Capaciteit (kg),Vaste kosten",
        "車両,積載量 (kg),固定費",
        "Автомобиль,Грузоподъемность (кг),Постоянные затраты",
        "车辆,载重 (kg),固定成本",
    ] {
        let scratch = folder_of(&[("stops.csv", &stops), ("fleet.csv", &format!("{header}\nA,800,100\nB,800,100\n"))]);
        let cost = solve_in(scratch.path(), "stops.csv --fleet fleet.csv")["cost"].as_f64().unwrap();
        assert_eq!((100.0 * cost).round(), 22_826.0, "{header}");
    }
}

#[test]
fn departures_with_running_times_are_trips() {
    let scratch = folder_of(&[
        ("running.csv", "Trip,Departure,Running time (min)\na,06:00,50\nb,06:40,45\nc,07:30,60\n"),
        ("clean.csv", "Trip,Start,End\na,06:00,06:50\nb,06:40,07:25\nc,07:30,08:30\n"),
    ]);
    let [running, clean] =
        ["running.csv", "clean.csv"].map(|file| solve_in(scratch.path(), &format!("{file} --rules transit")));
    assert_eq!((&running["cost"], running["plan"].as_array().unwrap().len()), (&clean["cost"], 2));
}

#[test]
fn a_row_that_is_struck_through_is_left_out_in_each_kind_of_workbook() {
    for file in ["struck-through.xlsx", "struck-through.xls", "struck-through.ods"] {
        let schedule = exported_text("tables", file, "schedule.csv");
        let is_served = ["Mill", "Farm", "Inn", "Forge"].map(|name| schedule.contains(name));
        assert_eq!(is_served, [true, false, false, true], "{file}: {schedule}");
    }
}

#[test]
fn the_leading_zeros_that_a_workbook_shows_are_kept() {
    let schedule = exported_text("tables", "leading-zeros.xlsx", "schedule.csv");
    assert!(schedule.contains("00042") && schedule.contains("01067"), "{schedule}");
}
