//! Speeds, traffic, lateness, drivers and ties in tables, with figures that are worked out by hand.

use serde_json::{Value, json};
use solver_core::{Instance, Plan, Situation};

use super::{assert_has, check, error, read, solve};

/// On a plane, at one unit of distance a minute.
const LINE: &str = "id,x,y,opens,closes,service\nD,0,0,7:00,,0\nA,30,0,7:00,,10\n";

fn with_fleet(stops: &str, fleet: &str, mut options: Value) -> Instance {
    options["fleet"] = fleet.as_bytes().into();
    read(stops, options)
}

fn arrival(traffic: &str) -> f64 {
    let stops = "id,x,y,opens,closes,service\nD,0,0,7:00,7:00,0\nA,30,0,7:00,,10\n";
    let instance = with_fleet(stops, "Name,Returns\nVan,no\n", json!({ "traffic": traffic, "speed": 60 }));
    check(&instance, "A").unwrap().routes[0].visits[0].arrives
}

#[test]
fn the_speed_changes_on_the_way_however_the_traffic_is_written() {
    // 10 of the 30 units take 20 minutes at half the speed.
    for traffic in [
        "7:00=50%, 7:20=100%",
        "7:20=1,7:00=0.5",
        "From,Speed\n07:00,50%\n07:20,100%\n",
        "\u{feff}Ab;Tempo\r\n7:00;0,5\r\n7:20;1\r\n",
        r#"{ "periods": [{ "starts": 0, "speeds": [0.5] }, { "starts": 440 }] }"#,
    ] {
        assert_eq!(arrival(traffic), 7.0 * 60.0 + 40.0, "{traffic}");
    }
    assert!(arrival("town") > 7.0 * 60.0 + 40.0);
    for (traffic, cause) in [
        ("7:00=30, 9:00=50", "\"30\" is no share"),
        ("7:00=70%", "at least two"),
        ("rush", "neither town"),
        ("From,Delay\n7:00,30%\n9:00,10%\n", "\"Delay\" may not be speeds"),
    ] {
        assert_has(&error(LINE, json!({ "traffic": traffic })), cause);
    }
}

#[test]
fn a_route_that_is_paid_by_the_hour_sets_out_after_the_rush() {
    let instance =
        read(LINE, json!({ "traffic": "7:00=50%, 9:00=100%", "speed": 60, "hourly_cost": 60, "longest_day": 600 }));
    let route = &check(&instance, "A").unwrap().routes[0];
    assert_eq!((route.leaves, route.duration), (9.0 * 60.0, 70.0));
}

#[test]
fn a_margin_lengthens_every_leg_and_a_load_every_service() {
    let stops = "id,x,y,demand,service\nD,0,0,0,0\nA,30,0,4,10\n";
    let instance = read(stops, json!({ "margin": 10, "service_per_unit": 0.5, "capacity": 9, "speed": 60 }));
    assert!((check(&instance, "A").unwrap().routes[0].duration - 78.0).abs() < 1e-6);
}

#[test]
fn a_stop_is_late_at_a_cost_up_to_its_limit() {
    let stops = |allowed: u8| {
        format!("id,x,y,opens,closes,service,Verspätung ok (min)\nD,0,0,7:00,18:00,0,\nA,30,0,7:00,7:20,0,{allowed}\n")
    };
    let instance = read(stops(10), json!({ "late_cost": 2, "speed": 60 }));
    let plan = check(&instance, "A").unwrap();
    assert_eq!((plan.cost, plan.routes[0].visits[0].late, instance.outline().stops[1].closes), (80.0, 10.0, 440.0));
    assert!(instance.review(&Plan::from(&super::lists("A"))).parts.contains(&("Lateness".to_owned(), 20.0)));
    assert_has(&check(&read(stops(9), json!({ "speed": 60 })), "A").unwrap_err(), "reaches customer A at 07:30");
}

#[test]
fn a_regular_driver_is_kept_while_that_costs_less_than_another() {
    let (stops, fleet) =
        ("id,x,y,Regular driver\nD,0,0,\nA,10,0,mira\n", "Name,Driver,Fixed cost\nVan 1,Urs,0\nVan 2,Mira,4\n");
    for (cost, vehicle, total) in [(5, "Van 2", 24.0), (3, "Van 1", 23.0)] {
        let report = solve(&with_fleet(stops, fleet, json!({ "other_driver_cost": cost })));
        assert_eq!((&report.vehicles[0][..], report.cost), (vehicle, Some(total)));
    }
    assert_has(&error(stops.replace("mira", "Noah"), json!({ "fleet": fleet.as_bytes() })), "\"Noah\" is no driver");
}

#[test]
fn a_setup_is_spent_once_for_stops_in_a_row_at_one_place() {
    let instance =
        read("id,x,y,service,Setup time (min)\nD,0,0,0,\nA,10,0,1,5\nB,10,0,1,5\nC,20,0,1,5\n", json!({ "speed": 60 }));
    assert_eq!(["A B C", "A C B"].map(|plan| check(&instance, plan).unwrap().routes[0].duration), [53.0, 58.0]);
}

#[test]
fn one_urgent_stop_goes_before_two_others() {
    let stops = "id,x,y,demand,Priority (higher first)\nD,0,0,0,\nA,1,0,1,\nB,2,0,1,0\nC,50,0,2,1\n";
    assert_eq!(solve(&read(stops, json!({ "capacity": 2, "vehicles": 1 }))).unserved, ["A", "B"]);
}

#[test]
fn ties_keep_stops_together_in_order_or_apart() {
    let stops = "id,x,y,Same vehicle,Order in the group,Different vehicles\nD,0,0,,,\nA,1,0,north,2,x\nB,2,0,North,1,\nC,3,0,,,x\n";
    let instance = read(stops, json!({ "depot": "D" }));
    assert_eq!(solve(&instance).cost, Some(10.0));
    for (plan, cause) in
        [("A B | C", "before B, which must come first"), ("A | B C", "A without"), ("B A C", "different vehicles")]
    {
        assert_has(&check(&instance, plan).unwrap_err(), cause);
    }
}

#[test]
fn a_no_ties_nothing_and_a_rule_that_would_hold_for_nothing_is_refused() {
    let stops =
        |title: &str, cell: &str| format!("id,x,y,service,{title}\nD,0,0,0,\nA,1,0,1,{cell}\nB,2,0,1,no\nC,3,0,1,no\n");
    assert!(check(&read(stops("Different vehicles", "no"), json!({})), "A B C").is_ok());
    assert_has(&error(stops("Same vehicle", "B"), json!({})), "this names another stop");
    assert_has(&error(stops("Longest ride", "30 min"), json!({})), "this row is no end of one");
}

#[test]
fn a_vehicle_that_has_broken_down_stays_so_in_the_next_plan() {
    let stops = "id,x,y,service\nD,0,0,0\nA,10,0,10\nB,20,0,10\n";
    let day =
        with_fleet(stops, "Name,Shift,Fixed cost\nOld,7:00-18:00,0\nSpare,7:00-18:00,99\n", json!({ "speed": 60 }));
    let mut routes = day.review(&Plan::new(&super::lists("A B"), &["Old".to_owned()])).planned_routes(&day.outline());
    for (now, broken_down) in [(435.0, vec![0]), (436.0, Vec::new())] {
        let rest = day.from_moment(&routes, &Situation { now, broken_down, ..Situation::default() }).unwrap();
        let report = super::common::solve_within(&rest, Default::default(), 2_000.0);
        routes = rest.review(&report.whole_plan()).planned_routes(&rest.outline());
        let mut served: Vec<_> =
            routes.iter().map(|it| (&it.visits[0].id[..], it.vehicle.as_deref(), it.has_broken_down)).collect();
        served.sort_unstable();
        assert_eq!(served, [("A", Some("Old"), true), ("B", Some("Spare"), false)]);
    }
    let too_early = day.from_moment(&routes, &Situation { now: 150.0, ..Situation::default() });
    assert_has(&too_early.map(drop).unwrap_err().cause, "broke down later than 02:30");
    let without = with_fleet(
        &stops.replace("A,10,0,10\n", ""),
        "Name,Shift\nOld,7:00-18:00\nSpare,7:00-18:00\n",
        json!({ "speed": 60 }),
    );
    assert_has(
        &without.from_moment(&routes, &Situation { now: 440.0, ..Situation::default() }).map(drop).unwrap_err().cause,
        "\"A\" was served at 07:10",
    );
}

#[test]
fn a_shipment_is_not_aboard_for_longer_than_its_longest_ride() {
    let stops =
        "id,x,y,demand,pickup,shipment,Longest ride (min)\nD,0,0,0,,,\nP,10,0,0,1,s,\nQ,20,0,1,,s,15\nA,30,0,0,,,\n";
    let instance = read(stops, json!({ "capacity": 5, "speed": 60 }));
    assert!(check(&instance, "P Q A").is_ok());
    assert_has(&check(&instance, "P A Q").unwrap_err(), "aboard for 30 min, and the most is 15 min");
}

#[test]
fn a_vehicle_has_its_own_speed_guarantee_latest_start_and_number_of_trips() {
    let stops = "id,lat,lon,demand,opens,service\nD,50,8,0,7:00,0\nA,50.1,8,1,12:00,0\nB,50.1,8,1,12:00,0\n";
    let fleet = "Name,Capacity,Shift,Speed (km/h),Cost per km,Cost per hour,Guaranteed hours,Latest start,Reload,Max trips\n\
        Van,2,7:00-18:00,,0,10,4,,no,\nBike,1,7:00-18:00,15,0,0,,8:00,5,1\n";
    let instance = with_fleet(stops, fleet, json!({}));
    let by = |vehicle: &str, ids: &str| instance.review(&Plan::new(&super::lists(ids), &[vehicle.to_owned()]));
    let (van, bike) = (by("Van", "A").walked, by("Bike", "A").walked);
    let [by_van, by_bike] = [&van, &bike].map(|plan| plan.routes[0].visits[0].arrives - plan.routes[0].leaves);
    assert!((by_bike / by_van - 2.0).abs() < 1e-6 && (van.cost - 40.0).abs() < 1e-6 && bike.routes[0].leaves == 480.0);
    assert_has(&by("Bike", "A D B").faults[0].concat(), "it has 2 trips, and the most is 1");
}

#[test]
fn even_days_and_compact_routes_each_show_what_they_cost() {
    let stops = "id,x,y,service\nD,0,0,0\nA,30,0,60\nB,30,2,60\n";
    assert_eq!(solve(&read(stops, json!({ "speed": 60 }))).plan.len(), 1);
    for (option, weight, title) in [("even_days", 60, "Long days"), ("compact", 40, "Routes that spread")] {
        let instance = read(stops, json!({ option: weight, "speed": 60 }));
        assert_eq!(solve(&instance).plan.len(), 2, "{option}");
        let parts = instance.review(&Plan::from(&super::lists("A B"))).parts;
        assert!(parts.iter().any(|(name, cost)| name == title && *cost > 79.9), "{parts:?}");
    }
}

#[test]
fn an_order_that_comes_during_the_day_is_fetched_from_the_depot_and_the_morning_stays() {
    let (morning, fleet) = (
        "id,x,y,demand,service\nD,0,0,0,0\nA,10,0,1,10\nB,20,0,1,10\n",
        "Name,Capacity,Shift,Reload\nVan,9,7:00-18:00,5\n",
    );
    let day = with_fleet(morning, fleet, json!({ "speed": 60 }));
    let routes = day.review(&Plan::from(&super::lists("A B"))).planned_routes(&day.outline());
    let later = with_fleet(&format!("{morning}N,15,0,1,10\n"), fleet, json!({ "speed": 60 }));
    let rest = later.from_moment(&routes, &Situation { now: 435.0, ..Situation::default() }).unwrap();
    super::round_trip::assert_survives_json(&rest);
    assert_eq!(solve(&rest).plan, super::lists("A B D N"));
    assert_has(&check(&rest, "A N B").unwrap_err(), "the goods for N are not aboard");
    assert_has(&check(&rest, "B A D N").unwrap_err(), "A is done");
}

#[test]
fn a_cancelled_stop_frees_its_time_and_a_plan_that_cannot_have_been_driven_is_refused() {
    let stops = |cancelled: &str| format!("id,x,y,service\nD,0,0,0\nA,10,0,10\n{cancelled}C,20,0,10\n");
    let (fleet, now) = ("Name,Shift\nVan,7:00-18:00\n", |now: f64| Situation { now, ..Situation::default() });
    let day = with_fleet(&stops("B,60,0,10\n"), fleet, json!({ "speed": 60 }));
    let routes = day.review(&Plan::from(&super::lists("A B C"))).planned_routes(&day.outline());
    let rest = with_fleet(&stops(""), fleet, json!({ "speed": 60 })).from_moment(&routes, &now(445.0)).unwrap();
    assert_eq!(check(&rest, "A C").unwrap().routes[0].visits[1].starts, 450.0);
    let slower = with_fleet(&stops("B,60,0,10\n"), fleet, json!({ "speed": 30 }));
    assert_has(&slower.from_moment(&routes, &now(500.0)).map(drop).unwrap_err().cause, "cannot have been driven");
    let unnamed =
        with_fleet("x,y,service\n0,0,0\n10,0,10\n", fleet, json!({ "speed": 60, "depot": "0,0", "skip_rows": [2] }));
    assert_has(&unnamed.from_moment(&[], &now(500.0)).map(drop).unwrap_err().cause, "ids that last");
}

#[test]
fn a_stop_that_must_be_finished_in_its_window_has_its_setup_within_it_too() {
    let stops = |closes: &str| {
        format!("id,x,y,opens,closes,service,Setup time\nD,0,0,7:00,18:00,0,\nA,30,0,7:00,{closes},10,15\n")
    };
    let is_valid =
        |closes: &str| check(&read(stops(closes), json!({ "speed": 60, "latest_finish": true })), "A").is_ok();
    assert_eq!(["7:54", "7:55"].map(is_valid), [false, true]);
}

#[test]
fn a_row_is_visited_in_each_of_its_windows_and_a_large_order_is_split() {
    let stops = "id,x,y,demand,window,service,Required visits\nD,0,0,0,7:00-18:00,0,\nA,5,0,1,8:00-9:00; 15:00-16:00,5,2\nB,9,0,25,,5,\n";
    let outline = read(stops, json!({ "speed": 60, "capacity": 10, "split_orders": true })).outline();
    let rows: Vec<_> = outline.stops[1..].iter().map(|stop| (&stop.id[..], stop.demand, stop.opens)).collect();
    assert_eq!(
        rows,
        [("A", 1.0, 480.0), ("A (2)", 1.0, 900.0), ("B", 10.0, 0.0), ("B (2)", 10.0, 0.0), ("B (3)", 5.0, 0.0)]
    );
    assert_has(&error(stops.replace(",5,2", ",5,3"), json!({ "capacity": 30 })), "3 visits need as many windows");
}

#[test]
fn a_mixed_fleet_that_is_a_little_too_small_serves_most() {
    let rows: String = (1..=30).map(|at| format!("S{at},{},{},100\n", at * 7 % 31, at * 11 % 29)).collect();
    let instance = with_fleet(
        &format!("id,x,y,demand\nD,15,15,0\n{rows}"),
        "Name,Count,Capacity\nVan,2,650\nLorry,1,1250\n",
        json!({ "serve_most": true }),
    );
    assert_eq!(super::common::solve_within(&instance, Default::default(), 200.0).shortfall, 6);
}

#[test]
fn too_few_hours_and_too_few_suitable_vehicles_are_named() {
    let stops = "id,x,y,demand,service,needs\nD,0,0,0,0,\nA,1,0,6,50,fridge\nB,2,0,6,50,fridge\nC,3,0,1,50,\n";
    for (fleet, cause) in [
        (
            "Name,Count,Capacity,Skills\nReefer,1,10,fridge\nVan,5,10,\n",
            "2 stops may be served only by \"Reefer\". Their demands add up to 12",
        ),
        ("Name,Count,Capacity,Skills,Shift\nReefer,2,10,fridge,8:00-9:10\n", "Too little time"),
    ] {
        assert_has(&solve(&with_fleet(stops, fleet, json!({ "speed": 60 }))).obstacles[0].message, cause);
    }
}

#[test]
fn pallets_stay_whole_when_an_order_is_split() {
    let stops = "id,x,y,Weight (kg),Pallets\nD,0,0,0,0\nA,5,0,1050,3\nB,9,0,900,1\n";
    let options = |splits: bool| json!({ "capacity": 800, "capacity2": 6, "split_orders": splits });
    assert!(read(stops, options(false)).remarks.can_split_orders);
    let outline = read(stops, options(true)).outline();
    let rows: Vec<_> = outline.stops[1..].iter().map(|stop| (&stop.id[..], stop.unloaded())).collect();
    assert_eq!(rows, [("A", vec![700.0, 2.0]), ("A (2)", vec![350.0, 1.0]), ("B", vec![900.0, 1.0])]);
}

#[test]
fn a_vehicle_works_only_on_its_days_of_the_week() {
    let fleet = "Name,Days,Fixed cost,Shift\nCheap,\"Tue, Thu\",1,7:00-18:00\nDaily,,50,7:00-18:00\n";
    let used = |stops: &str, options: Value| {
        let mut vehicles = solve(&with_fleet(stops, fleet, options)).vehicles;
        vehicles.sort();
        vehicles
    };
    // The 24th is a Monday.
    assert_eq!(used(LINE, json!({ "speed": 60, "date": "2031-03-24" })), ["Daily"]);
    assert_eq!(used(LINE, json!({ "speed": 60, "date": "2031-03-25" })), ["Cheap"]);
    let two_days = "id,x,y,date,service\nD,0,0,,0\nA,30,0,2031-03-24,10\nB,30,0,2031-03-25,10\n";
    assert_eq!(used(two_days, json!({ "speed": 60 })), ["Cheap, 2031-03-25", "Daily, 2031-03-24"]);
    assert_has(
        &error(LINE, json!({ "speed": 60, "fleet": fleet.as_bytes() })),
        "\"Cheap\" works only on Tue, Thu; say which date",
    );
}

#[test]
fn a_second_break_is_taken_too() {
    let stops = "id,x,y,service\nD,0,0,0\nA,200,0,10\n";
    for fleet in [
        "Name,Shift,Latest start,Break,Break window,Break 2,Break 2 window\nVan,7:00-18:00,7:00,15,9:00-9:15,30,12:00-12:30\n",
        "Name,Shift,Latest start,Lunch break,Second break\nVan,7:00-18:00,7:00,12:00-12:30,9:00-9:15\n",
    ] {
        let instance = with_fleet(stops, fleet, json!({ "speed": 60 }));
        assert_eq!(check(&instance, "A").unwrap().routes[0].breaks, [(540.0, 555.0), (720.0, 750.0)], "{fleet}");
    }
}

#[test]
fn a_lorry_unloads_at_its_tip_when_it_is_full_and_before_it_goes_home() {
    let stops = "id,x,y,Pickup (kg)\nDepot,0,0,0\nA,10,0,6\nB,20,0,6\nLandfill,30,0,0\n";
    let report = solve(&with_fleet(stops, "Name,Capacity,Tip\nLorry,10,Landfill\n", json!({})));
    // Out past A to the tip, back to B, to the tip again, and home.
    assert_eq!((report.cost, &report.plan[0][..2]), (Some(80.0), &["A".to_owned(), "Landfill".to_owned()][..]));
}

#[test]
fn a_cargo_bike_without_a_speed_is_no_van_and_a_motorbike_is_no_bicycle() {
    let stops = "id,lat,lon\nDepot,52,5\nA,52.05,5\n";
    let minutes = |name: &str| {
        let instance = with_fleet(stops, &format!("Name,Count\n{name},1\n"), json!({}));
        let route = &check(&instance, "A").unwrap().routes[0];
        route.duration / route.distance
    };
    for name in ["Cargo bike", "E-Bike 2", "Lastenrad", "Vélo"] {
        assert!((minutes(name) - 4.0).abs() < 1e-3, "{name}");
    }
    ["Motorbike", "Motor bike", "Recycling"]
        .iter()
        .for_each(|name| assert_eq!(minutes(name), minutes("Van"), "{name}"));
}

#[test]
fn a_vehicle_that_breaks_down_in_the_yard_stays_out_of_later_plans() {
    let fleet = "Name,Shift,Fixed cost\nOld,7:00-18:00,0\nSpare,7:00-18:00,99\n";
    let day = with_fleet(&LINE.replace("A,30,0,7:00", "A,30,0,12:00"), fleet, json!({ "speed": 60 }));
    let mut result = solve(&day);
    for (now, broken_down) in [(425.0, vec![0]), (430.0, Vec::new())] {
        let situation = Situation { now, broken_down, ..Situation::default() };
        let typed = result.clone().with_typed_plan(&day.review(&result.whole_plan()), &day.outline());
        result = solve(&solver_core::rest_of_the_day(&day, &serde_json::to_vec(&typed).unwrap(), situation).unwrap());
        assert_eq!([&result.vehicles[..], &result.out_of_service].concat(), ["Spare", "Old"]);
    }
}
