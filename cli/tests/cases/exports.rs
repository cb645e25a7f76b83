//! The files that a solve writes.

use super::*;

/// A folder with a copy of one feed in it.
fn scratch_with(feed: &str) -> tempfile::TempDir {
    let scratch = tempfile::tempdir().unwrap();
    fs::create_dir(scratch.path().join("feed")).unwrap();
    for file in fs::read_dir(cases().join("more").join(feed)).unwrap().flatten() {
        fs::write(scratch.path().join("feed").join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
    }
    scratch
}

#[test]
fn the_runs_of_two_days_share_a_calendar() {
    let scratch = scratch_with("gtfs-two");
    for line in ["06 --export monday.txt", "07 --export tuesday.txt", "06 --export monday.txt"] {
        solve_in(scratch.path(), &format!("feed --date 2031-01-{line}"));
    }
    let calendar = fs::read_to_string(scratch.path().join("calendar_dates_supplement.txt")).unwrap();
    assert_eq!(calendar, "service_id,date,exception_type\r\nruns-20310106,20310106,1\r\nruns-20310107,20310107,1\r\n");
}

#[test]
fn no_output_takes_the_place_of_an_input_or_of_another_output() {
    let scratch = scratch_with("gtfs-two");
    let (folder, trips) = (scratch.path(), fs::read(scratch.path().join("feed/trips.txt")).unwrap());
    solve_in(folder, "feed --date 2031-01-06 --export plan.csv --export feed/run_events.txt");
    solve_in(folder, "feed --date 2031-01-06 --export feed/run_events.txt");
    fs::hard_link(folder.join("feed/stops.txt"), folder.join("linked.txt")).unwrap();
    for (flags, cause) in [
        ("--export feed/trips.txt", "is an input"),
        ("--export linked.txt", "is an input"),
        ("--trace feed/../feed/trips.txt", "is an input"),
        ("--start plan.csv --export plan.csv", "is an input"),
        ("--export a.csv --export ./a.csv", "another output"),
        ("--export a.csv --trace a.csv", "another output"),
        ("--export calendar_dates_supplement.txt", "another output"),
    ] {
        assert!(refusal_in(folder, &format!("feed --date 2031-01-06 {flags}")).contains(cause), "{flags}");
    }
    assert_eq!(fs::read(folder.join("feed/trips.txt")).unwrap(), trips);
}

#[test]
fn a_route_is_cut_at_the_antimeridian() {
    let scratch = tempfile::tempdir().unwrap();
    fs::copy(cases().join("more/dateline.csv"), scratch.path().join("stops.csv")).unwrap();
    solve_in(scratch.path(), "stops.csv --export x.geojson");
    let drawn: Value = serde_json::from_slice(&fs::read(scratch.path().join("x.geojson")).unwrap()).unwrap();
    let lines = json!([
        [[179.98, -16.8], [180.0, -16.8]],
        [[-180.0, -16.8], [-179.98, -16.8], [-180.0, -16.8]],
        [[180.0, -16.8], [179.98, -16.8]],
    ]);
    assert_eq!(drawn["features"][1]["geometry"], json!({ "type": "MultiLineString", "coordinates": lines }));
}

#[test]
fn a_cell_is_never_longer_than_excel_allows() {
    let scratch = tempfile::tempdir().unwrap();
    let write = |name: String| {
        fs::write(scratch.path().join("long.csv"), format!("name,x,y\nDepot,0,0\n{name},3,4\n")).unwrap()
    };
    for length in [40_000, 50_000_000] {
        write("A".repeat(length));
        assert!(
            refusal_in(scratch.path(), "long.csv").contains("line 3, name: the cell is longer than the limit of 32767")
        );
    }
    // Each of these is two of Excel's characters.
    write("🚚".repeat(20_000));
    solve_in(scratch.path(), "long.csv --export long.xlsx");
    let workbook = fs::read(scratch.path().join("long.xlsx")).unwrap();
    let cells = crate::text_of(workbook).split('>').map(|text| text.matches('🚚').count()).max();
    assert_eq!(cells, Some(16_383));
}

#[test]
fn the_drivers_sheets_carry_the_warnings() {
    let scratch = tempfile::tempdir().unwrap();
    fs::copy(cases().join("tables/failed-geocode.csv"), scratch.path().join("stops.csv")).unwrap();
    solve_in(scratch.path(), "stops.csv --capacity 10 --longest-day 30000 --export sheets.html");
    assert!(fs::read_to_string(scratch.path().join("sheets.html")).unwrap().contains("lies far from all other stops"));
}

#[test]
fn hidden_and_ignored_columns_are_in_no_export() {
    let hidden = "hidden-columns.xlsx";
    for line in [
        hidden.to_owned(),
        format!("{hidden} --ignore-rest"),
        format!("{hidden} --ignore 'Our margin' --ignore 'Credit remark'"),
    ] {
        for name in ["sheets.html", "routes.gpx", "routes.geojson", "schedule.csv", "schedule.xlsx"] {
            let text = exported_text("rules", &line, name);
            assert!(text.contains("Shop") && !text.contains("pays late") && !text.contains("41 %"), "{line}: {name}");
        }
    }
}

const ORDERS: &str = "Name,Lat,Lon,Weight (kg),Phone,Price (EUR)\n\
    Depot,50,8,0,,\nMill,50.01,8,5,+49 000 11,731.25\nQuarry,50.02,8,900,+49 000 12,88.75\n";

fn export_of_orders(flags: &str, name: &str) -> String {
    let scratch = folder_of(&[("orders.csv", ORDERS)]);
    solve_in(scratch.path(), &format!("orders.csv {flags} --export {name}"));
    crate::text_of(fs::read(scratch.path().join(name)).unwrap())
}

#[test]
fn drivers_see_contacts_and_no_prices_unless_the_user_picks_otherwise() {
    for name in ["sheets.html", "routes.gpx"] {
        let sees = |flags: &str| {
            let text = export_of_orders(&format!("--capacity 1000 {flags}"), name);
            ["+49 000 11", "731.25"].map(|cell| text.contains(cell))
        };
        assert_eq!([sees(""), sees("--show 'Price (EUR)'")], [[true, false], [false, true]], "{name}");
    }
    assert!(export_of_orders("--capacity 1000", "schedule.csv").contains("731.25"));
}

#[test]
fn drivers_see_only_the_remarks_that_are_plainly_for_them() {
    let headers = "Office notes,Notes (do not print),Hinweis Buchhaltung,Invoice address,Driver notes,Lieferhinweis,Delivery address";
    let scratch = folder_of(&[(
        "orders.csv",
        &format!("Name,Lat,Lon,{headers}\nDepot,50,8\nMill,50.01,8,{}\n", headers.replace(',', " text,") + " text"),
    )]);
    solve_in(scratch.path(), "orders.csv --export sheets.html");
    let sheets = fs::read_to_string(scratch.path().join("sheets.html")).unwrap();
    let seen: Vec<&str> = headers.split(',').filter(|header| sheets.contains(&format!("{header} text"))).collect();
    assert_eq!(seen, ["Driver notes", "Lieferhinweis", "Delivery address"]);
}

#[test]
fn an_order_that_was_left_out_is_named_in_each_export() {
    for name in ["sheets.html", "routes.gpx", "routes.geojson", "schedule.csv", "schedule.xlsx"] {
        assert!(export_of_orders("--capacity 100 --skip-impossible", name).contains("Quarry"), "{name}");
    }
}
