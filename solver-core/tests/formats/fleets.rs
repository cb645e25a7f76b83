//! Fleets from tables, from benchmark files and from code. Most stops lie on a line, so that costs can be worked out by hand.

use formats::{FleetRow, Format};
use model::Plan;
use serde_json::{Value, json};
use solver_core::{
    Instance, PlanFile, ReadOptions, Report, RouteEnd, RoutingInput, Rules, Status, StopOutline, VehicleOutline,
};

use crate::files::xlsx;
use crate::{assert_has, error, lists, open, options, read, solve};

pub const STOPS: &str = "name,x,y,demand,opens,closes\nDepot,0,0,,6:00,20:00\nA,10,0,4,,\nB,20,0,4,,\nC,-10,0,4,,\n";
pub const FLEET: &str = "Name,Type,Count,Capacity,Fixed cost,Cost per km,Start,End,Hours,Max duration,Skills\n\
    V1,Van,1,8,5,1,Depot,last stop,7:00-12:00,4 h,cold\nT1,Truck,any,12,\"€ 30\",2,\"Quay @ 30, 0\",Depot,,,\n";
pub const CORDEAU: &str = "6 1 3 2\n0 8\n50 4\n1 10 0 1 4 1 2 1 2 0 99\n2 20 0 1 4 1 2 1 2 0 99\n3 90 0 1 4 1 2 1 2 0 99\n\
    4 0 0 0 0 0 0 0 500\n5 100 0 0 0 0 0 0 500\n";
pub const VRPLIB: &str = "TYPE: HFVRP\nDIMENSION: 5\nVEHICLES: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n\
    NODE_COORD_SECTION\n1 0 0\n2 100 0\n3 10 0\n4 90 0\n5 50 0\nDEMAND_SECTION\n1 0\n2 0\n3 4\n4 4\n5 1\n\
    CAPACITY_SECTION\n1 3\n2 5\n3 5\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 2\n\
    VEHICLES_FIXED_COST_SECTION\n1 100\n2 700\n3 900\nVEHICLES_UNIT_DISTANCE_COST_SECTION\n1 100\n2 100\n3 150\n\
    PRIZE_SECTION\n1 0\n2 0\n3 0\n4 0\n5 30\nDEPOT_SECTION\n1\n2\n-1\nEOF\n";

pub fn with_fleet(fleet: &str, others: Value) -> ReadOptions {
    let mut options = options(others);
    options.fleet = Some(fleet.into());
    options
}

#[track_caller]
pub fn instance(stops: &str, fleet: &str, others: Value) -> Instance {
    open(stops.as_bytes(), with_fleet(fleet, others)).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn refusal(stops: &str, fleet: &str) -> String {
    open(stops.as_bytes(), with_fleet(fleet, json!({}))).map(drop).unwrap_err().to_string()
}

/// The proven cost, and each route as its vehicle and its stops by name.
#[track_caller]
fn best(instance: &Instance) -> (f64, Vec<String>) {
    let report = solve(instance);
    assert_eq!(report.status, Status::Optimal, "{:?}", report.obstacles);
    (report.cost.unwrap(), routes(&report))
}

fn routes(report: &Report) -> Vec<String> {
    let route = |(vehicle, ids): (&String, &Vec<String>)| {
        let mut ids = ids.clone();
        ids.sort();
        format!("{vehicle}: {}", ids.join(" "))
    };
    let mut routes: Vec<String> = report.vehicles.iter().zip(&report.plan).map(route).collect();
    routes.sort();
    routes
}

#[test]
fn each_column_of_a_fleet_changes_the_plan_as_it_should() {
    for (fleet, cost, expected) in [
        ("name,count,capacity\nVan,1,8\nCar,1,4\n", 60.0, "Car: C|Van: A B"),
        ("name,count,capacity,fixed cost\nVan,3,8,10\nTruck,1,12,15\n", 75.0, "Truck: A B C"),
        ("name,count,capacity,cost per km\nVan,1,8,0.5\nTruck,1,12,2\n", 60.0, "Truck: C|Van: A B"),
        ("name,capacity,fixed cost,cost per km\nVan,12,1.5e1,€50/100 km\n", 45.0, "Van: A B C"),
        ("name,capacity,end\nVan,12,last stop\n", 40.0, "Van: A B C"),
        ("name,capacity,returns\nVan,12,no\n", 40.0, "Van: A B C"),
        ("name,capacity,end\nVan,12,\"Home @ 25, 0\"\n", 45.0, "Van: A B C"),
        ("name,capacity,start\nEast,8,\"21, 0\"\nWest,8,Depot\n", 42.0, "East: A B|West: C"),
        ("name,capacity,fixed cost,hours\nEarly,12,0,6:00-6:30\nLate,8,9,\n", 69.0, "Early: C|Late: A B"),
        ("name,capacity,fixed cost,max duration\nShort,12,0,25 min\nLong,8,9,1 h\n", 69.0, "Long: A B|Short: C"),
        ("driver,capacity,start,home x,home y\nAnn,12,Depot,25,0\n", 45.0, "Ann: A B C"),
        ("driver,capacity,home x,home y\nAnn,12,25,0\n", 70.0, "Ann: A B C"),
        ("name,capacity,ends at home,home\nAnn,12,yes,\"25, 0\"\n", 45.0, "Ann: A B C"),
        ("name,capacity,ends at home,home\nAnn,12,no,\"25, 0\"\n", 60.0, "Ann: A B C"),
        ("name,capacity,end\nVan,12,B\n", 40.0, "Van: A B C"),
        ("name,capacity,fixed cost,status\nBig,12,0,In workshop\nVan,12,1,OK\n", 61.0, "Van: A B C"),
        ("name,capacity,fixed cost,out of service\nBig,12,0,x\nVan,12,1,\n", 61.0, "Van: A B C"),
        ("name,capacity,fixed cost\nVan,8,1\nCar,4,1\n,12,0\n", 62.0, "Car: C|Van: A B"),
        ("name,capacity,fixed cost\nVan,8,1\nCar,4,1\nFleet total (2),12,0\n", 62.0, "Car: C|Van: A B"),
        ("name,max demand,gvwr (kg),cost per month\nVan,12,3500,900\n", 60.0, "Van: A B C"),
        (
            "Véhicule;Charge utile;Coût fixe;Heure de départ;Heure de retour\nFrigo;12;3;7h30;13h00\n",
            63.0,
            "Frigo: A B C",
        ),
        ("Fahrzeug;Anzahl;Nutzlast;Fixkosten\nSprinter;2;8;2,5\nLkw;0;99;0\n", 65.0, "Sprinter: A B|Sprinter: C"),
    ] {
        let (found, routes) = best(&instance(STOPS, fleet, json!({})));
        assert_eq!((found, &routes.join("|")[..]), (cost, expected), "{fleet}");
    }
}

#[test]
fn a_stop_admits_vehicles_by_name_type_or_skill() {
    let fleet = "name,type,capacity,cost per km,skills\nV1,Van,12,1,\nT1,Truck,12,2,\"cold, lift\"\n";
    for need in ["T1", "truck", "cold", "\"cold, lift\"", "no van"] {
        let stops = format!("name,x,y,demand,vehicles\nDepot,0,0,,\nA,10,0,4,\nC,-10,0,4,{need}\n");
        assert_eq!(best(&instance(&stops, fleet, json!({}))), (60.0, vec!["T1: C".into(), "V1: A".into()]), "{need}");
    }
    for (title, cell) in [("Excluded vehicles", "Van"), ("Truck only", "yes"), ("Skills required", "Lift")] {
        let stops = format!("name,x,y,demand,{title}\nDepot,0,0,,\nA,10,0,4,\nC,-10,0,4,{cell}\n");
        assert_eq!(best(&instance(&stops, fleet, json!({}))).1, ["T1: C", "V1: A"], "{title}");
    }
    let stops = "name,x,y,demand,Access\nDepot,0,0,,\nA,10,0,4,Van only\n";
    assert_has(&refusal(stops, fleet), "\"Access\" may say which vehicles can serve a stop");
    let stops = "name,x,y,demand,vehicles\nDepot,0,0,,\nA,10,0,4,crane\n";
    assert_has(&refusal(stops, fleet), "line 3, vehicles: \"crane\" is no vehicle or skill of the fleet");
}

#[test]
fn a_stop_that_names_a_depot_is_served_from_there() {
    let stops = "name,x,y,demand,depot\nNorth,0,0,,\nSouth,30,0,,\nA,10,0,4,South\nB,20,0,4,North\n";
    let fleet = "name,depot,capacity\nN1,North,9\nS1,South,9\n";
    assert_eq!(best(&instance(stops, fleet, json!({}))), (80.0, vec!["N1: B".into(), "S1: A".into()]));
}

#[test]
fn an_optional_stop_is_served_only_where_its_prize_pays() {
    let stops = "name,x,y,prize\nDepot,0,0,\nA,10,0,\nB,20,0,£25\nC,-10,0,15\n";
    let report = solve(&read(stops, json!({})));
    assert_eq!((report.cost, report.unserved, report.shortfall), (Some(55.0), vec!["C".to_owned()], 0));
}

#[test]
fn a_fleet_that_is_too_small_has_no_plan_unless_it_may_serve_most() {
    let (stops, fleet) = ("name,x,y,demand\nDepot,0,0,\nA,1,0,8\nB,20,0,4\nC,-10,0,4\n", "name,capacity\nVan,8\n");
    assert_eq!(solve(&instance(stops, fleet, json!({}))).status, Status::Infeasible);
    let report = solve(&instance(stops, fleet, json!({ "serve_most": true })));
    assert_eq!((report.status, report.cost, report.lower_bound), (Status::Optimal, Some(60.0), Some(60.0)));
    assert_eq!((report.unserved, report.shortfall), (vec!["A".to_owned()], 1));
}

#[test]
fn a_fault_in_a_fleet_is_named_with_its_place() {
    for (fleet, expected) in [
        ("name,capacity\nVan,lots\nCar,4\n", "line 2, capacity"),
        ("name,capacity,fixed cost\nVan,12,80 or 95\n", "line 2, fixed cost"),
        ("name,count,capacity\nVan,1.5,8\n", "line 2, count"),
        ("name,capacity\nVan,8\nCar,\n", "line 3, capacity: the stops have loads"),
        ("name,capacity,start\nVan,8,Deopt\n", "no stop is called \"Deopt\"; name one such as \"Depot\""),
        ("name,capacity,start\nVan,8,\"Depot @ 5, 5\"\n", "\"Depot\" is at another position"),
        ("name,capacity,status\nVan,8,amber\n", "line 2, status: \"amber\" does not say whether it can be used"),
        ("number,type,capacity\n12,Van,8\n14,Car,4\n", "how many there are, or what one is called"),
        ("name,capacity,max duration\nVan,8,9\n", "write 9 h or 9 min"),
        ("name,capacity,hours\nVan,8,8:00-5:00\n", "the hours end before they begin"),
    ] {
        assert_has(&refusal(STOPS, fleet), expected);
    }
}

#[test]
fn the_checker_holds_each_route_to_its_vehicle() {
    let instance = instance(STOPS, "name,capacity\nVan,8\nCar,4\n", json!({}));
    let check = |vehicles: [&str; 2]| instance.check(model::Plan::new(&lists("A B|C"), &vehicles.map(str::to_owned)));
    assert_eq!(check(["Van", "Car"]).unwrap().cost, 60.0);
    assert_eq!(instance.check(&lists("C|A B")).unwrap().cost, 60.0);
    for (vehicles, expected) in [(["Car", "Van"], "capacity"), (["Van", "Van"], "Van"), (["Van", "Bus"], "Bus")] {
        assert_has(&check(vehicles).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_workbook_may_hold_the_fleet_as_a_sheet() {
    let workbook =
        xlsx(&[("Vehicles", "name,count,capacity,fixed cost\nVan,3,8,10\nTruck,1,12,15\n"), ("Orders", STOPS)]);
    assert_eq!(best(&read(workbook, json!({}))), (75.0, vec!["Truck: A B C".to_owned()]));
    let unnamed = xlsx(&[("Sheet1", STOPS), ("Sheet2", "vehicle,capacity\nVan,12\n")]);
    assert_eq!(best(&read(unnamed, json!({}))).1, ["Van: A B C"]);
}

#[test]
fn orders_are_joined_to_their_customers_and_not_to_the_row_of_the_same_number() {
    for (sheet, key, own) in [("Customers", "ID", "Customer ID"), ("Kunden", "Nr", "Kundennr")] {
        let (orders, customers) = (
            format!("{key},{own},Weight\n1,3,4\n2,3,4\n3,2,4\n"),
            format!("{key},Name,x,y\n1,A,10,0\n2,B,20,0\n3,C,30,0\n"),
        );
        let workbook = xlsx(&[("Orders", &orders), (sheet, &customers)]);
        let stops = read(workbook, json!({ "capacity": 99, "depot": "0,0" })).outline().stops;
        assert_eq!(stops.iter().map(|stop| stop.x).collect::<Vec<_>>(), [0.0, 30.0, 30.0, 20.0], "{own}");
    }
}

#[test]
fn a_stored_project_reads_no_column_of_its_fleet_that_it_did_not_read_then() {
    let opens =
        |options| instance(STOPS, "Vehicle,Capacity,Ora inizio\nVan,12,9:00\n", options).outline().fleet[0].opens;
    assert_eq!([opens(json!({ "as_in_version_2": true })), opens(json!({}))], [0.0, 540.0]);
}

#[test]
fn the_rows_that_the_page_edits_read_back_as_the_same_fleet() {
    let rows =
        formats::Preview::read(STOPS.as_bytes(), &with_fleet(FLEET, json!({}))).0.table.unwrap().understood.fleet;
    let fleets = [FLEET, &String::from_utf8(FleetRow::file(&rows)).unwrap()]
        .map(|fleet| instance(STOPS, fleet, json!({})).outline().fleet);
    assert_eq!((fleets[0].len(), &fleets[0]), (2, &fleets[1]));
}

#[test]
fn every_field_of_the_editor_is_read_by_its_title_and_reads_back_as_it_was_typed() {
    let stops = "name,lat,lon,demand,demand 2,demand 3,service\nDepot,50,8,,,,\nA,50.01,8,1,1,1,5\n";
    let typed = "V1,Van,2,8,5,1.5/mi,Depot,last stop,07:00-16:00,8.5 h,cold,6,7,20,5 h,08:30,8 h,30,45 min,11:00-14:00,,15 min,09:00-10:00,20 min,Depot,Mon,12,90 km,4 h,3,40,3.5 t,2.6 m,2 m,6 m";
    for typed in [typed.to_owned(), typed.replace("11:00-14:00,,15 min,09:00-10:00,20 min,Depot", ",4.5 h,,,no,")] {
        let row = FleetRow(typed.split(',').map(str::to_owned).collect());
        assert_eq!(row.0.len(), FleetRow::titles().len());
        let file = String::from_utf8(FleetRow::file(std::slice::from_ref(&row))).unwrap();
        let options = with_fleet(&file, json!({ "date": "2031-03-24" }));
        let (preview, outcome) = formats::Preview::read(stops.as_bytes(), &options);
        assert_eq!((outcome.err(), preview.table.unwrap().understood.fleet), (None, vec![row]));
    }
}

#[test]
fn the_header_of_a_fleet_may_take_two_rows_as_that_of_stops_may() {
    let fleet = instance(STOPS, "Vehicle,Capacity,Shift,\n,,Start,End\nVan,12,7:00,15:00\n", json!({})).outline().fleet;
    assert_eq!((fleet.len(), fleet[0].opens, fleet[0].closes), (1, 420.0, 900.0));
}

#[test]
fn a_stop_that_was_added_by_hand_never_gains_vehicles_when_the_fleet_changes() {
    let allowed = |vehicles: Value| {
        let added = json!({ "stops": [{ "id": "D", "x": 1, "y": 1, "vehicles": vehicles }], "added": ["D"] });
        let edits: model::editing::Edits = serde_json::from_value(added).unwrap();
        edits.apply(instance(STOPS, FLEET, json!({}))).unwrap().outline().stops[4].vehicles.clone()
    };
    assert_eq!(allowed(json!(["Sold", "T1"])), Some(vec!["T1".to_owned()]));
    assert_eq!(allowed(json!(["Sold"])), Some(Vec::new()));
    assert_eq!(allowed(Value::Null), None);
}

#[test]
fn a_schedule_has_the_further_fields_that_its_stops_use_but_no_price() {
    let instance =
        read("name,x,y,window,service,release,prize\nDepot,0,0,6:00-20:00,,,\nA,10,0,8:00-9:00,5,7:30,90\n", json!({}));
    let csv = formats::export(&instance, &solve(&instance).whole_plan(), Format::Csv).unwrap().bytes;
    let csv = String::from_utf8(csv).unwrap();
    assert_has(&csv, "distance,released at the depot\r\n");
    assert_has(&csv, ",07:30\r\n");
}

#[test]
fn a_capacity_is_converted_to_the_unit_of_its_loads() {
    for (load, capacity, expected) in
        [("Volume (m3)", "Capacity (l)\nN,8500", 8.5), ("Weight (kg)", "Portata (q)\nN,12", 1200.0)]
    {
        let stops = format!("name,x,y,{load}\nDepot,0,0,\nA,1,0,2\n");
        assert_eq!(
            instance(&stops, &format!("Vehicle,{capacity}\n"), json!({})).outline().fleet[0].capacity,
            Some(expected)
        );
    }
    let fleet = instance(STOPS, "Vehicle,Capacity,Max duration\n,kg,(h)\nVan,12,8\n", json!({})).outline().fleet;
    assert_eq!((fleet.len(), fleet[0].max_duration), (1, Some(480.0)));
}

#[test]
fn a_cell_whose_words_change_its_meaning_is_refused() {
    let cells = [
        ("Fixed cost", "1500/month"),
        ("Cost per hour", "200 per day"),
        ("Cost per km", "20 €/h"),
        ("Start time", "7.30 h"),
        ("Max driving time", "noon"),
    ];
    for (title, cell) in cells {
        let other = if title == "Start time" { "8:00" } else { "" };
        assert_has(&refusal(STOPS, &format!("Vehicle,Capacity,{title}\nVan,12,{cell}\nCar,12,{other}\n")), cell);
    }
    assert_has(&error("name,x,y,prize\nDepot,0,0,\nA,1,0,10 per pallet\n", json!({})), "not a number");
}

#[test]
fn the_decimals_of_a_typed_time_say_nothing_of_the_other_figures() {
    let fleet = "Name,Capacity,Break,Break after\nV,\"1,200\",30,\"4,5 h\"\n";
    assert_eq!(instance(STOPS, fleet, json!({})).outline().fleet[0].capacity, Some(1200.0));
    let stops =
        read("name,x,y,demand,service\nDepot,0,0,,\nA,1,2,1.250,\"1,5 h\"\n", json!({ "capacity": 9 })).outline().stops;
    assert_eq!((stops[1].demand, stops[1].service), (1.25, 90.0));
}

#[test]
fn a_night_shift_and_its_break_may_lie_after_midnight() {
    let stops = "name,x,y,window,service\nDepot,0,0,20:00-7:00,\nA,10,0,,5\n";
    let fleet =
        |cells: &str| instance(stops, &format!("Vehicle,Shift,Break\nVan,{cells}\n"), json!({})).outline().fleet;
    for (typed, meant) in [
        ("22:00-6:00,1:45-2:15", "22:00-30:00,25:45-26:15"),
        ("22:00-6:00,23:45-0:15", "22:00-30:00,23:45-24:15"),
        ("1:00-6:00,3:00-3:30", "25:00-30:00,27:00-27:30"),
    ] {
        assert_eq!(fleet(typed), fleet(meant), "{typed}");
    }
    let in_minutes = instance(STOPS, "Vehicle,Capacity,Break (min)\nVan,12,720-750\n", json!({}));
    assert_eq!(
        in_minutes.outline().fleet,
        instance(STOPS, "Vehicle,Capacity,Break\nVan,12,12:00-12:30\n", json!({})).outline().fleet
    );
}

#[test]
fn the_templates_go_together() {
    let [stops, fleet] =
        [include_str!("../../../public/templates/stops.csv"), include_str!("../../../public/templates/fleet.csv")];
    assert!(best(&instance(stops, fleet, json!({}))).1.len() > 1);
}

#[test]
fn cordeaus_format_gives_each_depot_its_vehicles() {
    assert_eq!(best(&read(CORDEAU, json!({}))), (60.0, vec!["1: 1 2".into(), "2: 3".into()]));
    assert_has(&error(CORDEAU.replacen('6', "5", 1), json!({})), "over several days");
    assert_has(&error(CORDEAU.replace("2 20 0 1 4", "2 20 0 1 -4"), json!({})), "line 5");
}

#[test]
fn vrplib_lists_vehicles_with_costs_in_hundredths() {
    // Vehicle 2 costs 7 + 20, vehicle 3 costs 9 + 1.5 × 20, and the prize of node 5 is forgone.
    let instance = read(VRPLIB, json!({}));
    assert_eq!(best(&instance), (96.0, vec!["2: 3".into(), "3: 4".into()]));
    let barred = VRPLIB.replace("PRIZE_SECTION", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 5\n2 4 5\n3 3\nPRIZE_SECTION");
    assert_eq!(best(&read(barred, json!({}))), (466.0, vec!["2: 4 5".into(), "3: 3".into()]));
    let plan = Plan::new(&lists("3|4"), &["2".to_owned(), "3".to_owned()]);
    let solution = formats::export(&instance, &plan, Format::Sol).unwrap().bytes;
    assert_eq!(String::from_utf8_lossy(&solution), "Route #1:\nRoute #2: 2\nRoute #3: 3\nCost 96\n");
}

#[test]
fn exports_read_back_with_their_vehicles() {
    let awkward = "name,capacity,cost per km\n=Van,8,1\n\"<Car>, 2\",4,1.5\n";
    for instance in [instance(STOPS, awkward, json!({})), read(VRPLIB, json!({})), read(CORDEAU, json!({}))] {
        let report = solve(&instance);
        let export = |format| formats::export(&instance, &Plan::new(&report.plan, &report.vehicles), format);
        for format in [Format::Csv, Format::Xlsx, Format::Sol] {
            let file = PlanFile::read(&export(format).unwrap().bytes).unwrap();
            let checked = instance.check(file.plan_for(&instance));
            assert_eq!(checked.map(|plan| plan.cost).ok(), report.cost, "{format:?}");
        }
        for format in [Format::Sheets, Format::Map, Format::Timeline] {
            assert!(!String::from_utf8_lossy(&export(format).unwrap().bytes).contains("<Car>"), "{format:?}");
        }
    }
}

#[test]
fn an_instance_is_built_in_code() {
    let mut input = RoutingInput::default();
    input.depots = vec![StopOutline::new("West", 0.0, 0.0), StopOutline::new("East", 30.0, 0.0)];
    input.stops = vec![StopOutline::new("A", 10.0, 0.0), StopOutline::new("B", 20.0, 0.0)];
    let mut van = VehicleOutline::new("Van");
    (van.start, van.end, van.fixed_cost) = ("West".to_owned(), RouteEnd::Depot("East".to_owned()), 5.0);
    input.fleet = vec![van];
    assert_eq!(best(&Instance::from_stops(&input).unwrap()), (35.0, vec!["Van: A B".to_owned()]));

    type Spoil = fn(&mut RoutingInput);
    let faults: [(Spoil, &str); 5] = [
        (|input| input.stops[1].id = "A".to_owned(), "\"A\""),
        (|input| input.stops[0].x = f64::NAN, "\"A\""),
        (|input| input.fleet[0].start = "North".to_owned(), "\"North\""),
        (|input| input.stops[0].vehicles = Some(vec!["Bus".to_owned()]), "\"Bus\""),
        (|input| input.distances = Some(vec![vec![0.0; 4]; 3]), "distance"),
    ];
    for (spoil, expected) in faults {
        let mut input = input.clone();
        spoil(&mut input);
        assert_has(&Instance::from_stops(&input).map(drop).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_timetable_is_built_in_code() {
    let from_file = read(solver_core::generate_trips(12, 1), json!({}));
    let built = Instance::from_trips(&from_file.outline().trips, Rules::PAPER).unwrap();
    assert_eq!(solve(&built).cost.unwrap(), solve(&from_file).cost.unwrap());
}
