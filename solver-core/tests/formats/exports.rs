//! Plans written to files, and read back.

use calamine::{Data, Reader, Xlsx};
use formats::Format;
use serde_json::{Value, json};
use solver_core::{Instance, Layout, PlanFile, generate_customers, generate_trips};

use crate::feeds::FEED;
use crate::files::{xlsx, zip};
use crate::layers::{export, review};
use crate::{assert_has, lists, read, solve};

const AWKWARD: &str = "name,lat,lon,demand (kg),opens,closes,service\nYard,52,5,,06:00,26:00,0\n\
    =1+1,52.01,5,1,08:00,09:00,10\n\"a, \"\"b\"\"; c\",52.02,5.01,1,,,0\n'@x,52,5.02,1,,,0\n007,52,5.03,1,,,0\n<é>&,52.01,5.04,1,24:30,25:00,0\n-3,52.03,5,1,,,0\n\"_x0041_\nB\",52.03,5.01,1,,,0\n";
const VRPLIB: &str = "TYPE: CVRP\nDIMENSION: 4\nCAPACITY: 2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 0 5\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n";

fn awkward() -> Instance {
    read(AWKWARD, json!({ "capacity": 3 }))
}

fn text(instance: &Instance, plan: &[Vec<String>], format: Format) -> String {
    let bytes = export(instance, plan, format).unwrap().bytes;
    let Ok(mut archive) = zip::ZipArchive::new(std::io::Cursor::new(&bytes)) else {
        return String::from_utf8(bytes).unwrap();
    };
    (0..archive.len()).map(|at| std::io::read_to_string(archive.by_index(at).unwrap()).unwrap()).collect()
}

fn read_back(instance: &Instance, file: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    PlanFile::read(file.as_ref()).unwrap().plan_for(instance).lists
}

#[test]
fn tables_and_solutions_read_back_unchanged_whether_legal_or_not() {
    let files = [generate_customers(15, Layout::Mixed, false, 1), generate_trips(30, 2), VRPLIB.to_owned()];
    let others = [awkward(), read(zip(&FEED), json!({ "date": "2031-03-05" }))];
    for instance in files.iter().map(|file| read(file, json!({}))).chain(others) {
        let legal = solve(&instance).plan;
        let jumbled = vec![legal.concat().into_iter().rev().skip(1).collect()];
        for (plan, format) in [legal, jumbled]
            .iter()
            .flat_map(|plan| [Format::Csv, Format::Xlsx, Format::Sol].map(|format| (plan, format)))
        {
            assert_eq!(&read_back(&instance, export(&instance, plan, format).unwrap().bytes), plan, "{format:?}");
        }
    }
}

#[test]
fn a_solution_is_numbered_as_cvrplib_does() {
    assert_eq!(text(&read(VRPLIB, json!({})), &lists("2 3|4"), Format::Sol), "Route #1: 1 2\nRoute #2: 3\nCost 30\n");
}

#[test]
fn a_schedule_has_the_users_names_and_clock_times_and_no_formula() {
    let (instance, plan) = (awkward(), lists("=1+1 -3|'@x 007 <é>&"));
    let csv = text(&instance, &plan, Format::Csv);
    assert_has(&csv, "route,order,id,name,arrives,starts,leaves,opens,closes,demand (kg),distance (km)");
    assert_has(&csv, "\n1,1,'=1+1,'=1+1,08:00,08:00,08:10,08:00,09:00,1,");
    assert!(csv.split([',', '\n']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])));

    let mut book = Xlsx::new(std::io::Cursor::new(export(&instance, &plan, Format::Xlsx).unwrap().bytes)).unwrap();
    assert!(book.worksheet_formula("Plan").unwrap().is_empty());
    let cells = book.worksheet_range("Plan").unwrap();
    assert_eq!([&cells[(2, 3)], &cells[(7, 2)]], [&Data::String("=1+1".to_owned()), &Data::String("007".to_owned())]);
    assert!(matches!(&cells[(8, 5)], Data::DateTime(time) if (time.as_f64() * 24.0 - 24.5).abs() < 1e-9));
}

#[test]
fn every_file_of_a_broken_plan_says_so_and_names_stay_text() {
    let instance = awkward();
    let (legal, broken) = (solve(&instance).plan, lists("<é>& =1+1"));
    for format in
        Format::ALL.into_iter().filter(|format| ![Format::Tods, Format::TodsZip, Format::Vroom].contains(format))
    {
        let mark = if format == Format::GeoJson { r#""plan_is_legal":false"# } else { "This plan is not legal" };
        assert!(
            text(&instance, &broken, format).contains(mark) && !text(&instance, &legal, format).contains(mark),
            "{format:?}"
        );
    }
    for format in [Format::Map, Format::Timeline, Format::Sheets] {
        assert!(!text(&instance, &broken, format).contains("<é>"));
    }
    assert_eq!(text(&instance, &legal, Format::Sheets).matches("<section>").count(), legal.len());
}

#[test]
fn geojson_has_longitude_first_and_closes_each_route() {
    let file: Value = serde_json::from_str(&text(&awkward(), &lists("=1+1"), Format::GeoJson)).unwrap();
    assert_eq!(
        file["features"][1]["geometry"],
        json!({ "type": "LineString", "coordinates": [[5.0, 52.0], [5.0, 52.01], [5.0, 52.0]] })
    );
    assert_eq!(file["features"].as_array().unwrap().len(), 9);
    assert_has(
        &export(&read(VRPLIB, json!({})), &[], Format::GeoJson).unwrap_err().to_string(),
        "latitude and longitude",
    );
}

#[test]
fn run_events_refer_to_the_feeds_own_trips_stops_and_service() {
    let instance = read(zip(&FEED), json!({ "date": "2031-03-04", "transfer": 1, "rules": { "pays_minimum": true } }));
    let events = text(&instance, &lists("out again|owl"), Format::Tods);
    let expected = "service_id,run_id,event_sequence,piece_id,job_type,event_type,trip_id,start_location,start_time,start_mid_trip,end_location,end_time,end_mid_trip\n\
        week,1,10,,Operator,Sign-on,,p1,06:50:00,,p1,07:00:00,\n\
        week,1,20,1-1,Operator,Trip,out,p1,07:00:00,2,farm,07:30:00,2\n\
        week,1,30,1-1,Operator,Transfer,,farm,07:30:00,,p2,07:31:00,\n\
        week,1,40,,Operator,Break,,p2,07:31:00,,p2,08:01:00,\n\
        week,1,50,1-2,Operator,Trip,again,p2,08:01:00,2,farm,08:30:00,2\n\
        week,1,60,,Operator,Sign-off,,farm,08:30:00,,farm,08:45:00,\n\
        week,2,10,,Operator,Sign-on,,farm,48:30:00,,farm,48:40:00,\n";
    assert!(events.replace('\r', "").starts_with(expected), "{events}");
    assert_has(&export(&instance, &lists("again out|owl"), Format::Tods).unwrap_err().to_string(), "repair the plan");
}

#[test]
fn runs_over_several_services_get_one_of_their_own() {
    let feed = FEED.map(|(name, text)| (name, text.replace("week,20310305,2\n", "")));
    let instance = read(zip(&feed), json!({ "date": "2031-03-05" }));
    let file = export(&instance, &solve(&instance).plan, Format::Tods).unwrap();
    assert_eq!(file.companion.unwrap().1, "service_id,date,exception_type\r\nruns-20310305,20310305,1\r\n");
    let events = String::from_utf8(file.bytes).unwrap();
    assert!(events.lines().skip(1).all(|line| line.starts_with("runs-20310305,")));
    assert_has(&events, ",Trip,loop,p1,10:30:00,2,p2,10:55:00,2");
}

#[test]
fn a_planners_own_table_is_read_by_names_and_order_without_the_depot() {
    let instance = read("id,name,x,y\nd,Depot,0,0\n1,Mill,1,0\n2,Inn,2,0\n3,Farm,3,0\n", json!({}));
    let table = "Monday\nVehicle,Sequence,Stop\nRed,0,Depot\nRed,2,Mill\nBlue,1,3\nRed,1,Inn\n";
    for file in [table.into(), table.replace(',', ";").into_bytes(), xlsx(&[("Notes", "a,b"), ("Plan", table)])] {
        assert_eq!(read_back(&instance, file), lists("2 1|3"));
    }
    let error = PlanFile::read(b"route,order,id\n1,first,2\n,1,3\n").unwrap_err().to_string();
    assert_eq!(
        error,
        "line 2, order: \"first\" is not a number\nline 3, route: \"3\" has none; leave its row out if it is not served"
    );
}

#[test]
fn a_table_is_split_by_route_for_stops_and_by_driver_for_trips_in_the_order_of_the_numbers() {
    let table = "driver,route,id\nRed,2,1\nRed,1,2\nBlue,1,3\n";
    assert_eq!(read_back(&read(generate_customers(3, Layout::Random, false, 1), json!({})), table), lists("2 3|1"));
    assert_eq!(read_back(&read(generate_trips(3, 1), json!({})), table), lists("1 2|3"));
}

#[test]
fn a_route_that_is_too_long_by_repeats_keeps_each_of_its_stops() {
    assert_eq!(review(&read(VRPLIB, json!({})), &lists("2 2 2 3 4")).plan.lists, lists("2 3 4"));
}

#[test]
fn other_columns_travel_with_their_stops_as_text() {
    let table =
        "Name,Lat,Lon,Phone,Notes,Run\nYard,52,5,,,\nMill,52.01,5,0049 30,=<b>ring</b>,x\nFarm,52.02,5,007,,y\n";
    let (instance, plan) = (read(table, json!({ "text_columns": ["Run"] })), lists("Farm Mill"));
    assert_has(&text(&instance, &plan, Format::Csv), ",0049 30,'=<b>ring</b>");
    assert_eq!(read_back(&instance, text(&instance, &plan, Format::Csv)), plan);
    for format in [Format::Sheets, Format::Gpx] {
        assert_has(&text(&instance, &plan, format), "Notes: =&lt;b&gt;ring&lt;/b&gt;");
    }
    assert_has(&text(&instance, &plan, Format::Sheets), r#"href="geo:52.010000,5.000000"#);
    assert_has(&text(&instance, &plan, Format::GeoJson), "0049 30");
    let file = export(&instance, &plan, Format::Xlsx).unwrap().bytes;
    let mut workbook = Xlsx::new(std::io::Cursor::new(file)).unwrap();
    let [schedule, summary] = [0, 1].map(|at| workbook.worksheet_range_at(at).unwrap().unwrap());
    assert!(schedule.cells().any(|cell| *cell.2 == Data::String("007".to_owned())));
    let total = summary.rows().find(|row| row[0] == Data::String("Total".to_owned())).unwrap();
    assert_eq!(total[3], Data::Float(2.0));
}
