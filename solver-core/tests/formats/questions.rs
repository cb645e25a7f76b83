//! What the reader asks or warns of, and what it takes without a word.

use serde_json::{Value, json};

use crate::files::ods;
use crate::{assert_has, error, open, options, read};

/// A depot and two customers, with more columns.
fn table(header: &str, [first, second]: [&str; 2]) -> String {
    let blanks = ";".repeat(header.matches(';').count() + 1);
    format!("Name;Lat;Lon;{header}\nDepot;48.1;11.5{blanks}\nMill;48.2;11.6;{first}\nFarm;48.15;11.7;{second}\n")
}

fn questions(file: &str, choices: Value) -> Vec<String> {
    let faults = open(file.as_bytes(), options(choices)).err().map(|error| error.faults).unwrap_or_default();
    faults.into_iter().map(|fault| fault.option.map_or(fault.cause, String::from)).collect()
}

#[test]
fn each_doubt_names_the_option_that_settles_it() {
    for (header, cells, option, answer) in [
        ("Termijn", ["9:00", "10:30"], "columns", json!({ "columns": { "closes": "Termijn" } })),
        ("Termijn", ["9:00", "10:30"], "columns", json!({ "ignore": ["termijn"] })),
        ("Delivery slot", ["Morning", "Evening"], "columns", json!({ "ignore": ["#4"] })),
        ("No delivery before", ["10:00", "9:00"], "columns", json!({ "columns": { "opens": "#4" } })),
        ("Do not deliver after", ["10:00", "9:00"], "columns", json!({ "columns": { "closes": "#4" } })),
        ("Closed from;Closed to", ["12:00;13:00", "12:00;14:00"], "columns", json!({ "ignore": ["#4", "#5"] })),
        ("Mittagspause", ["12:00-13:00", "12:00-14:00"], "columns", json!({ "ignore": ["#4"] })),
        ("Baking start;Baking end", ["5:00;5:10", "5:10;5:20"], "columns", json!({ "ignore": ["#4", "#5"] })),
        ("Delivery time", ["soon", "whenever"], "columns", json!({ "ignore": ["#4"] })),
        ("Gewicht", ["1.200", "950"], "decimal_mark", json!({ "decimal_mark": "comma" })),
        (
            "Pallets;Weight (kg)",
            ["2;900", "3;800"],
            "columns",
            json!({ "columns": { "demand": "Pallets" }, "ignore": ["#5"] }),
        ),
        ("Weight;Unit", ["6;kg", "0.4;t"], "ignore", json!({ "ignore": ["Unit"] })),
        (
            "Qty;Unit weight",
            ["2;3", "1;4"],
            "ignore",
            json!({ "columns": { "demand": "Qty" }, "text_columns": ["#5"] }),
        ),
        ("Duration", ["0.5", "1.5"], "service_unit", json!({ "service_unit": "hours" })),
        ("Sacks", ["6", "7"], "columns", json!({ "columns": { "demand": "Sacks" } })),
        ("Amount", ["6.99", "7.50"], "columns", json!({ "columns": { "demand": "" } })),
        ("Weight;Volume", ["6;8", "7;8"], "columns", json!({ "ignore": ["Volume"] })),
        ("Service (Takte)", ["6", "7"], "service_unit", json!({ "service_unit": "minutes" })),
        ("Service", ["300", "600"], "service_unit", json!({ "service_unit": "seconds" })),
        ("Service", ["180", "180"], "service_unit", json!({ "service_unit": "seconds" })),
        ("Duration of the call", ["0:05", "0:10"], "columns", json!({ "columns": { "service": "#4" } })),
        ("Service", ["5:00", "10:00"], "service_unit", json!({ "service_unit": "minutes" })),
        ("Opens;Closes", ["850;910", "800;1800"], "time_unit", json!({ "time_unit": "clock" })),
        ("Opens;Closes", ["800;1200", "900;1300"], "time_unit", json!({ "time_unit": "clock" })),
        ("Opens;Closes", ["0.375;0.5", "0.25;0.75"], "time_unit", json!({ "time_unit": "days" })),
    ] {
        let (file, mut answer) = (table(header, cells), answer);
        assert_eq!(questions(&file, json!({ "capacity": 10 })), [option], "{file}");
        answer["capacity"] = 10.into();
        assert_eq!(questions(&file, answer), [""; 0], "{file}");
    }
}

#[test]
fn what_can_be_read_in_one_way_alone_needs_no_answer() {
    for (header, cells) in [
        ("Zip;Phone;Order no;Price", ["80331;5550100;11;15", "80333;5550101;12;25"]),
        ("Created at;Order time", ["2031-03-01 9:00;9:00", "2031-03-02 9:10;9:30"]),
        ("Opens;Closes;Service", ["540;720;90", "600;900;120"]),
        ("Opens;Closes", ["600;900", "900;1200"]),
        ("Geocoded at;time", ["2031-03-01 9:00;2031-03-01T10:12:31Z", "2031-03-01 9:00;2031-03-01T10:13:07Z"]),
        ("Weight", ["1.250", "2"]),
        ("Opens;Closes;Opens 2;Closes 2", ["8:00;9:00;14:00;15:00", ";;;"]),
        ("Window", ["8:00-12:00, 14:00-18:00", ""]),
    ] {
        assert_eq!(questions(&table(header, cells), json!({ "capacity": 10 })), [""; 0], "{header}");
    }
    assert_eq!(questions(&table("Service", ["180", "240"]), json!({})), [""; 0]);
    let unit_square = "id,x,y\n0,0.5,0.5\n1,0.13,0.87\n2,0.91,0.22\n";
    assert_eq!(questions(unit_square, json!({})), [""; 0]);
}

#[test]
fn a_column_that_could_bear_on_the_plan_is_asked_about_and_then_misleads_nothing() {
    for (header, cells, asked, expected) in [
        ("Demand;Weight (kg)", ["6;8", "7;8"], "Weight (kg)", [6.0, 0.0, 0.0]),
        ("Weight;Items", ["6;1", "7;2"], "Items", [6.0, 0.0, 0.0]),
        ("Pallets;Kg", ["6;800", "7;900"], "Kg", [6.0, 0.0, 0.0]),
        ("Zip;Priority", ["80331;20", "80333;30"], "Priority", [0.0; 3]),
        ("Opens;Closes;Sunrise", ["8:00;9:00;6:10", "8:00;9:00;6:12"], "Sunrise", [0.0, 480.0, 0.0]),
        ("Opens;Drive time from depot (min)", ["8:00;12", "8:00;20"], "Drive time", [0.0, 480.0, 0.0]),
        (
            "Opens;Closes;Driver shift end",
            ["8:00;9:00;17:00", "8:00;9:00;17:00"],
            "Driver shift end",
            [0.0, 480.0, 0.0],
        ),
        ("Delivery duration", ["5", "9"], "Delivery duration", [0.0; 3]),
    ] {
        let file = table(header, cells);
        assert_has(&error(&file, json!({ "capacity": 10 })), &format!("\"{asked}"));
        let stop = read(&file, json!({ "capacity": 10, "ignore_rest": true })).outline().stops.remove(1);
        assert_eq!([stop.demand, stop.opens, stop.service], expected, "{header}");
    }
    assert_has(&error(table("Units sold", ["20", "14"]), json!({})), "\"Units sold\"");
    assert_has(&error(table("Day", ["Mon", "Tue"]), json!({})), "\"Day\" puts the rows on different days");
    assert_has(&error("start,end,days\n6:00,7:00,Mon-Fri\n8:00,9:00,Sat\n", json!({})), "\"days\"");
    assert_has(&error(table("Delivery date", ["3.3.2031", "24.3.2031"]), json!({})), "a plan is for at most 10 days");
}

#[test]
fn a_window_is_read_as_people_say_it() {
    let windows = |header: &str, cells| {
        let stops = read(table(header, cells), json!({ "ignore_rest": true })).outline().stops;
        [1, 2].map(|at| [stops[at].opens / 60.0, (stops[at].closes / 60.0).min(24.0)])
    };
    for (header, cells, expected) in [
        ("Lieferzeit", ["vormittags", "nachmittags"], [[0.0, 12.0], [12.0, 24.0]]),
        ("時間指定", ["午前中", "午後2時～4時"], [[0.0, 12.0], [14.0, 16.0]]),
        ("Window", ["1pm-3", "9am-5"], [[13.0, 15.0], [9.0, 17.0]]),
        ("Horario", ["antes de las 12:00", "entre 14h et 16h30"], [[0.0, 12.0], [14.0, 16.5]]),
        ("Open;Close", ["9:00;5:00", "1:00;3:00"], [[9.0, 17.0], [13.0, 15.0]]),
        ("Horario", ["24h", "8:00-11:00"], [[0.0, 24.0], [8.0, 11.0]]),
        ("Window", ["10-2", "8-11"], [[10.0, 14.0], [8.0, 11.0]]),
        ("Window", ["01:00-03:00", "8:00-11:00"], [[1.0, 3.0], [8.0, 11.0]]),
        ("Latest order;Packing start", ["2031-03-01 00:10;5:00", "2031-03-02 00:20;5:10"], [[0.0, 24.0]; 2]),
    ] {
        assert_eq!(windows(header, cells), expected, "{cells:?}");
    }
}

#[test]
fn minutes_under_the_word_stop_are_the_service_and_no_name() {
    let stop = read(table("Stop (min)", ["10", "15"]).replace("Name", "Customer"), json!({})).outline().stops.remove(1);
    assert_eq!((&stop.id[..], stop.service), ("Mill", 10.0));
}

#[test]
fn sums_between_the_rows_are_skipped_and_a_heading_is_asked_about() {
    let file = table("kg", ["2", "3"]) + "Subtotal;;;5\nInn;48.2;11.7;1\n";
    assert_eq!(read(&file, json!({ "capacity": 9 })).size(), 3);
    assert_eq!(questions(&file.replace("Subtotal;;;5", "North;;;"), json!({ "capacity": 9 })), ["skip_rows"]);
}

#[test]
fn skipping_an_order_leaves_the_customers_next_one_its_id() {
    let file = table("kg", ["2", "3"]).replace("Farm", "Mill");
    assert_eq!(read(file, json!({ "capacity": 9, "skip_rows": [3] })).outline().stops[1].id, "Mill (2)");
}

#[test]
fn a_matrix_that_is_a_thousand_times_too_long_is_in_metres() {
    let matrix = "0,15000,18000\n15000,0,11000\n18000,11000,0\n";
    for speed in [json!(null), json!(30), json!(30_000)] {
        let file = table("Closes", ["0:31", "0:53"]);
        let report = crate::solve(&read(file, json!({ "distances": matrix.as_bytes(), "speed": speed })));
        assert_eq!(report.cost, Some(44_000.0), "{speed}");
    }
}

#[test]
fn a_depot_that_is_only_a_guess_is_asked_about() {
    for file in [
        "Kunde,Breitengrad,Längengrad\nMühle,48.1,11.5\nHof Nord Eins,48.2,11.6\n",
        "order id,lat,lon\nA7,48.1,11.5\nA8,48.2,11.6\n",
        "name,lat,lon,service\nMill,48.1,11.5,10\nFarm,48.2,11.6,10\n",
        "name,lat,lon\nMill,48.1,11.5\nThe Coffee Hub,48.2,11.6\n",
        "name,lat,lon,kg\nMill,48.1,11.5,2\nFarm,48.2,11.6,0\nInn,48.2,11.7,3\n",
        "name,lat,lon\nOur shop,48.1,11.5\nHome Depot,48.2,11.6\n",
        "name,lat,lon,kg\nMill,48.1,11.5,\nFarm,48.2,11.6,\nInn,48.2,11.7,3\n",
    ] {
        assert_eq!(questions(file, json!({ "capacity": 9 })), ["depot"], "{file}");
    }
}

#[test]
fn a_row_of_the_depots_name_goes_before_a_position_and_a_position_replaces_the_depots_row() {
    let named = read("name;x;y\nA;1;1\n3,4;7;7\n", json!({ "depot": "3,4" })).outline().stops;
    assert_eq!((named.len(), named[0].x), (2, 7.0));
    let moved =
        read("name,lat,lon,opens\nDepot,1,1,7:00\nA,-33.8,151,\n", json!({ "depot": "-33.9,151.2" })).outline().stops;
    assert_eq!((moved.len(), moved[0].y, moved[0].x, moved[0].opens), (2, -33.9, 151.2, 420.0));
    assert_has(&error("name,lat,lon\nA,1,1\n", json!({ "depot": "151.2,-33.9" })), "\"151.2\" is no latitude");
    assert_eq!(read("name,x,y\nDepot,0,0\nA,1,1\nDepot,0,0\n", json!({})).size(), 1);
}

#[test]
fn what_is_refused_names_its_cell() {
    for (header, cells, expected) in [
        ("Weight", ["6 kg", "2 t"], "line 4, Weight: \"2 t\" is not in kg"),
        ("Closes", ["3/4/2031 9:00", "5/9/2031 9:00"], "the day or the month first"),
    ] {
        assert_has(&error(table(header, cells), json!({ "capacity": 10 })), expected);
    }
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    let warning = |file: String| read(file, json!({})).outline().notes.sentences().remove(0);
    assert_has(
        &warning(table("Note", ["", ""]) + "Inn;11.6;48.2;\n"),
        "\"Inn\" lies far from all other stops (5286 km). Are the two coordinates swapped?",
    );
    assert_has(&warning(table("Window", ["8:00-12:00", "1:00-3:00"])), "Warning: Planned at night: line 4.");
    assert_has(&warning("start,end\n23:55,00:40\n00:50,01:40\n".into()), "Planned before the morning's trips: \"2\".");
    assert!(!warning(table("Note", ["", ""]) + "Inn;48.9;12.2;\n").starts_with("Warning"));
}

#[test]
fn a_stored_project_is_warned_of_what_a_new_file_would_be_asked() {
    for (header, cells, expected) in [
        ("Delivery date", ["3.3.2031", "24.3.2031"], "\"Delivery date\""),
        ("Delivery duration", ["5", "9"], "\"Delivery duration\" may say how long"),
        ("Day", ["Mon", "Tue"], "\"Day\""),
        ("Status", ["Open", "Cancelled"], "Marked as cancelled, and planned all the same: line 4."),
        ("Units sold", ["20", "14"], "\"Units sold\""),
    ] {
        let outline = read(table(header, cells), json!({ "as_in_version_2": true })).outline();
        let is_warned =
            outline.notes.sentences().iter().any(|note| note.starts_with("Warning") && note.contains(expected));
        assert!(is_warned && outline.stops.len() == 3, "{header}: {:?}", outline.notes);
    }
}

#[test]
fn places_that_are_spelled_almost_alike_get_a_warning_and_numbered_ones_do_not() {
    let warns = |[one, other]: [&str; 2]| {
        let notes = read(format!("start,end,from,to\n6:00,7:00,{one},{other}\n"), json!({})).outline().notes;
        notes.sentences()[0].starts_with("Warning")
    };
    assert_eq!(
        [["Harbour Road", "Harbuor Road"], ["St. Anne", "St Anne"], ["Bay A", "Bay B"], ["Gate 1001", "Gate 1002"]]
            .map(warns),
        [true, true, false, false]
    );
}

#[test]
fn an_open_document_has_hidden_rows_merged_cells_and_bare_formulas_too() {
    let edited = |from: &str, to: &str| {
        let file = ods("name,x,y,kg,closes\nDepot,0,0,,\nMill,1,1,5,9:00\nFarm,2,2,,\n");
        let mut content = String::new();
        std::io::Read::read_to_string(
            &mut zip::ZipArchive::new(std::io::Cursor::new(file)).unwrap().by_name("content.xml").unwrap(),
            &mut content,
        )
        .unwrap();
        let mimetype = ("mimetype", "application/vnd.oasis.opendocument.spreadsheet");
        crate::files::zip(&[
            mimetype,
            ("META-INF/manifest.xml", "<manifest:manifest/>"),
            ("content.xml", &content.replace(from, to)),
        ])
    };
    let farm = |file: Vec<u8>| read(file, json!({ "capacity": 9, "blank_load": 0 })).outline().stops.remove(2);
    let [time, load] = [r#"office:value-type="time""#, r#"office:value-type="float" office:value="5""#];
    let merged = |cell: &str| edited(cell, &format!(r#"table:number-rows-spanned="2" {cell}"#));
    // A window holds for both rows, and a load counts once.
    assert_eq!([farm(merged(time)).closes, farm(merged(load)).demand], [540.0, 0.0]);
    assert_has(
        &error(edited(load, r#"table:formula="of:=2+3""#), json!({})),
        "row 3, kg: this formula has no stored value",
    );
    let row = r#"><table:table-cell office:value-type="string"><text:p>Farm"#;
    let hidden = edited(row, &format!(r#" table:visibility="filter"{row}"#));
    assert_has(
        &read(hidden, json!({ "capacity": 9, "blank_load": 0 })).outline().notes.sentences()[0],
        "Hidden in the workbook, and planned all the same: row 4.",
    );
}

#[test]
fn a_formula_that_a_script_stored_as_zero_is_refused() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["name", "x", "y", "demand"]).unwrap().write_row(1, 0, ["Depot", "0", "0"]).unwrap();
    sheet.write_row(2, 0, ["Mill", "1", "1"]).unwrap().write_formula(2, 3, "=2*3").unwrap();
    assert_has(&error(book.save_to_buffer().unwrap(), json!({})), "row 3, demand: this formula has no stored value");
}

#[test]
fn a_blank_among_the_weights_is_asked_about() {
    let stops = "Name,X,Y,Weight (kg)\nDepot,0,0,\nA,0,1,60\nB,0,2,\nC,0,3,30\n";
    assert_has(&error(stops, json!({ "capacity": 100 })), "\"Weight (kg)\" is blank on line 4;");
    let routes = |blank: f64| crate::solve(&read(stops, json!({ "capacity": 100, "blank_load": blank }))).plan.len();
    assert_eq!([routes(0.0), routes(20.0)], [1, 2]);
}
