//! The rules of a delivery firm's day, from tables and benchmark files. Stops lie on a line, and a vehicle goes one unit
//! a minute, so that each answer can be worked out by hand.

use formats::{FleetRow, Format, PlanFile};
use model::Plan;
use model::routing::generate_day;
use serde_json::json;
use solver_core::{BreakRule, CheckedPlan, Instance, Options, Preview, Status};

use crate::fleets::{STOPS, instance, refusal, with_fleet};
use crate::{assert_has, check, common, error, lists, read, solve};

pub const EVERYTHING: [&str; 2] = [
    "Name,x,y,Type,Weight (kg),Volume (m3),Pickup (kg),Window,Released,Shipment,First or last\n\
    Depot,0,0,depot,,,,6:00-20:00,,,\nA,10,0,delivery,4,1,,7:00-8:00; 9:00-10:00,,,first\nB,20,0,delivery,4,1,3,,9:00,,\n\
    C,-10,0,pickup,2,1,,,,S1,\nD,-20,0,delivery,2,1,,,,S1,last\n",
    "Name,Count,Capacity (kg),Capacity (m3),Cost per hour,Overtime after,Overtime per hour,Break,Break window,Reload,Most stops\n\
    Van,2,5,2,6,2 h,12,30 min,9:55-10:25,10 min,4\n",
];
pub const LI_LIM: &str = "2\t10\t1\n0 0 0 0 0 200 0 0 0\n1 10 0 -6 0 200 0 2 0\n2 20 0 6 0 200 0 0 1\n3 30 0 6 0 200 0 0 4\n4 5 0 -6 0 200 0 3 0\n";

pub const VRPLIB: &str = "TYPE: MTVRPTWR\nDIMENSION: 3\nVEHICLES: 1\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n\
    DEMAND_SECTION\n1 0\n2 4\n3 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 5\nTIME_WINDOW_SECTION\n1 0 200\n2 0 200\n3 0 30\n\
    RELEASE_TIME_SECTION\n1 0\n2 50\n3 0\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\nEOF\n";

#[track_caller]
fn best(instance: &Instance) -> CheckedPlan {
    let report = solve(instance);
    assert_eq!(report.status, Status::Optimal, "{:?}", report.obstacles);
    instance.check(report.whole_plan()).unwrap()
}

fn reason(instance: &Instance) -> String {
    solve(instance).obstacles[0].message.clone()
}

#[test]
fn a_numbered_load_without_a_capacity_is_asked_about() {
    let stops = "name,x,y,Demand,Demand 2\nDepot,0,0,,\nA,10,0,100,3\nB,20,0,100,3\n";
    assert_has(&error(stops, json!({ "capacity": 1000 })), "\"Demand 2\" (such as \"3\") may be a further load");
    let unbound = read(stops, json!({ "capacity": 1000, "ignore": ["Demand 2"] }));
    assert_eq!(
        [best(&unbound).cost, best(&read(stops, json!({ "capacity": 1000, "capacity2": 5 }))).cost],
        [40.0, 60.0]
    );
}

#[test]
fn a_second_load_binds_where_it_has_a_capacity_and_is_asked_about_where_it_has_none() {
    let stops = "name,x,y,Weight (kg),Volume (m3)\nDepot,0,0,,\nA,10,0,100,3\nB,20,0,100,3\n";
    let by_fleet = instance(stops, "Name,Count,Max volume (m3),Payload (t)\nVan,2,5,1\n", json!({}));
    let by_flags = read(stops, json!({ "capacity": 1000, "capacity2": 5 }));
    assert_eq!([best(&by_fleet).cost, best(&by_flags).cost], [60.0, 60.0]);
    assert_has(&error(stops, json!({ "capacity": 1000 })), "\"Volume (m3)\" (such as \"3\") may be a further load");
    assert_has(&check(&by_flags, "A B").unwrap_err(), "it carries 6 m3, and the capacity is 5 m3");
    let picked = json!({ "capacity": 1000, "columns": { "demand2": "#5" } });
    assert_has(&error(stops, picked), "\"Volume (m3)\" adds up to 6; say how much of that one vehicle carries");
    assert_has(
        &error(STOPS, json!({ "capacity": 9, "capacity2": 5 })),
        "there is a capacity for load 2; pick its column as demand2",
    );
}

#[test]
fn a_stop_may_have_several_windows_in_one_cell_or_in_further_columns() {
    for stops in [
        "name,x,y,window\nDepot,0,0,8:00-18:00\nA,90,0,8:00-9:00; 14:00-16:00\n",
        "name,x,y,Zeitfenster\nDepot,0,0,8:00-18:00\nA,90,0,8:00-9:00 und 14:00-16:00\n",
        "name,x,y,window\nDepot,0,0,8:00-18:00\nA,90,0,2-4pm / 8-9am\n",
        "name,x,y,TW1 start,TW1 end,TW2 start,TW2 end\nDepot,0,0,8:00,18:00,,\nA,90,0,8:00,9:00,14:00,16:00\n",
    ] {
        let route = &best(&read(stops, json!({}))).routes[0];
        assert_eq!((route.leaves, route.visits[0].starts, route.returns), (750.0, 840.0, 930.0), "{stops}");
    }
}

#[test]
fn each_date_has_the_whole_fleet() {
    let stops = "name,x,y,demand,Delivery date,window\nDepot,0,0,,,8:00-18:00\nA,10,0,4,2031-03-24,9:00-10:00\nB,20,0,4,2031-03-26,\nC,21,0,4,,\n";
    let instance = instance(stops, "Name,Count,Capacity\nVan,1,8\n", json!({}));
    let (report, notation) = (solve(&instance), instance.outline().notation);
    assert_eq!(
        (report.cost, &report.vehicles[..]),
        (Some(62.0), &["Van, 2031-03-24", "Van, 2031-03-26"].map(str::to_owned)[..])
    );
    let leaves = best(&instance).routes.iter().map(|route| notation.moment(route.leaves)).collect::<Vec<_>>();
    assert_eq!(leaves, ["2031-03-24 08:50", "2031-03-26 08:00"]);
    assert_eq!(solve(&read(stops, json!({ "capacity": 8, "vehicles": 1 }))).cost, Some(62.0));
    assert_eq!(solve(&read(stops, json!({ "capacity": 12, "ignore": ["Delivery date"] }))).cost, Some(42.0));
}

#[test]
fn a_break_lies_within_its_window_or_comes_after_so_much_work() {
    let stops = "name,x,y,service,window\nDepot,0,0,,8:00-20:00\nA,100,0,20,-10:00\n";
    let day = |rule: &str| {
        let route = best(&instance(stops, &format!("Name,Break,Break window,Break after\nVan,{rule}\n"), json!({})))
            .routes
            .remove(0);
        (route.breaks, route.returns)
    };
    assert_eq!(day("30,10:30-11:00,"), (vec![(630.0, 660.0)], 730.0));
    assert_eq!(day("10:30-11:00,,"), day("30,10:30-11:00,"));
    assert_eq!(day("45 min,,3 h"), (vec![(660.0, 705.0)], 745.0));
    assert_eq!(day("30,13:00-14:00,"), (vec![], 700.0));
    for (rule, cause) in [
        ("30,,", "say within which window the break lies"),
        (",12:00-13:00,", "say how long the break is"),
        ("90,12:00-13:00,", "the break does not fit into its window"),
    ] {
        assert_has(&refusal(stops, &format!("Name,Break,Break window,Break after\nVan,{rule}\n")), cause);
    }
}

#[test]
fn a_fleet_may_give_a_break_by_its_ends_and_is_told_what_a_half_rule_lacks() {
    let outline = |fleet: &str| instance(STOPS, &format!("Name,Capacity,{fleet}\n"), json!({})).outline();
    let rule = |fleet: &str| outline(fleet).fleet[0].breaks.clone();
    assert_eq!(
        rule("Break (min),Break start,Break end\nVan,9,30,11:30,13:30"),
        rule("Break,Break window\nVan,9,30,11:30-13:30")
    );
    assert_eq!(
        rule("Break from,Break to\nVan,9,12:00,12:30"),
        serde_json::from_value::<Option<BreakRule>>(
            json!({ "in_windows": { "breaks": [{ "length": 30, "windows": [{ "opens": 720, "closes": 720 }] }], "may_be_off_duty": true } })
        )
        .unwrap()
    );
    assert_has(
        &refusal(STOPS, "Name,Capacity,Break\nVan,9,30\n"),
        "needs a column \"Break\" for its length, and \"Break window\"",
    );
    assert_has(&refusal(STOPS, "Name,Capacity,Break,Break after\nVan,9,30,12:00\n"), "may be a time of day");
    for header in ["Loading time (min)", "Ladezeit (min)", "Service time (min)"] {
        let fleet = format!("Name,Capacity,{header}\nVan,9,30\n");
        assert_has(&refusal(STOPS, &fleet), &format!("\"{header}\" (such as \"30\") has no meaning yet"));
        assert_eq!(instance(STOPS, &fleet, json!({ "ignore_rest": true })).outline().fleet[0].max_duration, None);
    }
}

#[test]
fn one_late_stop_on_a_route_with_a_break_is_one_broken_rule() {
    let stops = "name,x,y,service,window\nDepot,0,0,,8:00-18:00\nA,10,0,10,8:00-9:00\nB,20,0,10,8:00-8:10\nC,30,0,10,8:00-10:00\n\
        D,40,0,10,9:00-11:00\nE,50,0,10,13:00-15:00\n";
    let day = instance(stops, "Name,Break,Break window,Cost per hour\nVan,30,11:30-13:00,20\n", json!({}));
    assert_eq!(check(&day, "A B C D E").unwrap_err(), "route 1: it reaches customer B at 08:30, which closes at 08:10");
}

#[test]
fn one_van_does_two_rounds_and_waits_for_goods_that_are_released_late() {
    let (stops, one_van) = (STOPS.replace("C,-10,0,4,,\n", ""), json!({ "capacity": 4, "vehicles": 1 }));
    assert_has(&reason(&read(&stops, one_van)), "raise the capacity, or allow reloads");
    let late = "name,x,y,demand,window,Released\nDepot,0,0,,8:00-18:00,\nA,10,0,4,8:00-8:30,\nB,20,0,1,,11:00\n";
    let route = best(&instance(late, "Name,Count,Capacity,Reload\nVan,1,9,15\n", json!({}))).routes.remove(0);
    assert_eq!(
        (route.distance, route.reloads[0].0, route.reloads[0].1.starts, route.visits[1].starts),
        (60.0, 1, 660.0, 695.0)
    );
    assert_eq!(best(&read(&stops, json!({ "capacity": 4, "vehicles": 1, "reload": 0 }))).cost, 60.0);
    assert_has(
        &reason(&read(late.replace(",,11:00", ",-10:00,11:00"), json!({ "capacity": 9 }))),
        "released at 11:00, too late",
    );
}

#[test]
fn a_vrplib_file_has_its_reloads_as_the_depot_within_a_route() {
    let instance = read(VRPLIB, json!({}));
    let report = solve(&instance);
    let solution = formats::export(&instance, &Plan::new(&report.plan, &report.vehicles), Format::Sol).unwrap();
    assert_eq!(String::from_utf8(solution.bytes).unwrap(), "Route #1: 2 0 1\nCost 60\n");
}

#[test]
fn collections_take_room_from_where_they_are_made_and_backhauls_come_last() {
    let stops = "name,x,y,Delivery (kg),Pickup (kg),closes\nDepot,0,0,,,\nA,10,0,,4,0:15\nB,20,0,6,,\n";
    let cost = |options| best(&read(stops, options)).cost;
    assert_eq!(
        [
            cost(json!({ "capacity": 10 })),
            cost(json!({ "capacity": 9 })),
            cost(json!({ "capacity": 10, "backhauls": true }))
        ],
        [40.0, 60.0, 60.0]
    );
}

#[test]
fn a_shipment_is_picked_up_before_it_is_delivered_by_the_same_vehicle() {
    let stops = "Order,Name,Type,x,y,Qty\n,Depot,depot,0,0,\n7,A,delivery,10,0,\n7,B,pickup,20,0,6\n8,C,pickup,30,0,6\n8,D,delivery,5,0,-6\n";
    let table = read(stops, json!({ "capacity": 10, "columns": { "id": "Name" } }));
    assert_eq!([best(&table).cost, best(&read(LI_LIM, json!({}))).cost], [80.0; 2]);
    assert_has(&check(&table, "A B|C D").unwrap_err(), "it delivers a shipment to A that it has not picked up at B");
    assert_has(
        &error(stops.replace("10,0,\n", "10,0,5\n"), json!({ "capacity": 10 })),
        "line 3, Order: \"7\" has different loads",
    );
    assert_has(
        &error(LI_LIM.replace("0 0 1\n", "0 0 4\n"), json!({})),
        "line 3: node 1 must name one pickup or one delivery",
    );
    let moved = table.moved(&Plan::new(&lists("B A|C D"), &[]), "A", Some(1));
    assert_eq!(table.check(&moved.lists).unwrap().routes.len(), 1);
}

#[test]
fn waiting_is_paid_and_overtime_more_so() {
    let stops = "name,x,y,window\nDepot,0,0,6:00-20:00\nA,10,0,8:00-8:00\nB,20,0,12:00-12:00\n";
    let cost = |pay: &str| {
        best(&instance(
            stops,
            &format!("Name,Count,Cost per hour,Overtime after,Overtime per hour\nVan,2,{pay}\n"),
            json!({}),
        ))
        .cost
    };
    // One route takes 270 minutes, and two take 60 together.
    assert_eq!([cost("0,,"), cost("2,,"), cost("2,4 h,12"), cost("12,,")], [40.0, 49.0, 54.0, 72.0]);
    assert_eq!(best(&read(stops, json!({ "hourly_cost": 12 }))).cost, 72.0);
}

#[test]
fn workloads_are_evened_by_a_limit_on_stops_or_on_the_longest_day() {
    let plan = |options| best(&read(STOPS, options));
    let (free, short) = (
        plan(json!({ "capacity": 12, "vehicle_cost": 5 })),
        plan(json!({ "capacity": 12, "vehicle_cost": 5, "longest_day": 54 })),
    );
    assert_eq!(
        [(free.cost, free.longest_day()), (short.cost, short.longest_day())],
        [(65.0, Some(60.0)), (70.0, Some(40.0))]
    );
    assert_eq!(plan(json!({ "capacity": 12, "max_stops": 1 })).cost, 80.0);
    assert_has(
        &reason(&read(STOPS, json!({ "capacity": 12, "max_stops": 1, "vehicles": 2 }))),
        "there are 3 stops, a route has at most 1, and the fleet has 2",
    );
}

#[test]
fn a_pinned_stop_is_first_or_last() {
    let stops = "name,x,y,First or last\nDepot,0,0,\nA,10,0,\nB,20,0,first\nC,30,0,\nD,25,0,last\n";
    assert_eq!(solve(&read(stops, json!({ "vehicles": 1 }))).plan, lists("B A C D"));
    assert_eq!(solve(&read(stops.replace("First or last", "Notes"), json!({}))).cost, Some(60.0));
    assert_has(
        &error(stops.replace("last\n", "third\n").replacen("third", "last", 1), json!({})),
        "line 6, First or last: \"third\" is neither first nor last",
    );
}

#[test]
fn under_locks_the_reason_for_no_plan_says_what_they_hold() {
    let mut options = Options::default();
    options.locked = (&lists("A")).into();
    let report = common::solve_with(&read(STOPS, json!({ "capacity": 12, "max_stops": 1, "vehicles": 2 })), options);
    assert_has(
        &report.obstacles[0].message,
        "That is beside the locks, which hold 1 of the 2 vehicles and 1 of the 3 customers.",
    );
}

#[test]
fn a_plan_with_every_rule_reads_back_from_its_exports_and_its_fleet_from_the_pages_table() {
    let [stops, fleet] = EVERYTHING;
    let whole = instance(stops, fleet, json!({}));
    let (report, outline) = (solve(&whole), whole.outline());
    assert!(
        outline.notes.sentences().iter().all(|note| !note.contains("not read") && !note.contains("heed")),
        "{:?}",
        outline.notes
    );
    let plan = Plan::new(&lists("A Depot B|C D"), &["Van".to_owned(), "Van".to_owned()]);
    assert!(report.status == Status::Optimal && report.cost <= Some(whole.check(&plan).unwrap().cost));
    let written = |format| formats::export(&whole, &plan, format).unwrap().bytes;
    for format in [Format::Csv, Format::Xlsx, Format::Sol] {
        assert_eq!(whole.review(&PlanFile::read(&written(format)).unwrap().plan_for(&whole)).plan, plan, "{format:?}");
    }
    let sheets = String::from_utf8(written(Format::Sheets)).unwrap();
    ["Reload at Depot", ">Break</td>", "2 stops", "S1 to D", "most aboard 4 kg, 1 m3", "pickup (kg)"]
        .into_iter()
        .for_each(|part| assert_has(&sheets, part));

    let rows = Preview::read(stops.as_bytes(), &with_fleet(fleet, json!({}))).0.table.unwrap().understood.fleet;
    assert_eq!(
        instance(stops, &String::from_utf8(FleetRow::file(&rows)).unwrap(), json!({})).outline().fleet,
        outline.fleet
    );
}

#[test]
fn the_generated_day_and_the_template_are_read_whole() {
    let [stops, fleet] = generate_day(30, true, 1);
    for instance in
        [instance(&stops, &fleet, json!({})), read(include_bytes!("../../../public/templates/day.xlsx"), json!({}))]
    {
        let outline = instance.outline();
        assert!(
            outline.notes.sentences().iter().all(|note| !note.starts_with("Columns") && !note.starts_with("Warning")),
            "{:?}",
            outline.notes
        );
        assert!(outline.has_reloads && outline.has_wages && outline.fleet.iter().any(|it| it.breaks.is_some()));
        assert!(outline.stops.iter().any(|it| !it.gaps.is_empty() && !it.further_demands.is_empty()));
    }
}

#[test]
fn a_mixed_fleet_saves_a_dear_vehicle_where_two_can_do_the_day() {
    for seed in [3, 8] {
        let [stops, fleet] = generate_day(50, false, seed);
        let report = common::solve_within(&instance(&stops, &fleet, json!({})), Options::default(), 1_500.0);
        assert_eq!(report.plan.len(), 2, "seed {seed}");
    }
}

#[test]
fn a_project_of_version_1_is_read_without_the_new_columns() {
    let stops = "name,x,y,demand,type,First or last\nDepot,0,0,,depot,\nA,10,0,6,delivery,last\nB,20,0,6,pickup,\n";
    let stored = serde_json::from_value(json!({ "capacity": 12, "as_in_version_2": true })).unwrap();
    assert!(check(&solver_core::import_stored(stops.as_bytes(), &stored, true, &[]).unwrap().2, "A B").is_ok());
    assert_has(&check(&read(stops, json!({ "capacity": 12 })), "A B").unwrap_err(), "customer A must be its last stop");
}
