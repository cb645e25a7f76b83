//! The commands, as a user runs them.
#![cfg(test)]

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples");

struct Folder(TempDir);

impl Folder {
    /// A folder that holds `customers.txt` and `trips.csv`.
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        assert_eq!(folder.run("generate routing --customers 20 --seed 3 -o customers.txt").0, 0);
        assert_eq!(folder.run("generate duties --trips 30 --seed 2 -o trips.csv").0, 0);
        for sample in std::fs::read_dir(SAMPLES).unwrap().map(Result::unwrap) {
            std::fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The exit status, standard output and standard error.
    fn run(&self, line: &str) -> (i32, String, String) {
        let output = Command::new(env!("CARGO_BIN_EXE_colgen"))
            .args(line.split(' '))
            .current_dir(self.0.path())
            .output()
            .unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn json(&self, line: &str) -> (i32, Value) {
        let (status, output, errors) = self.run(&format!("{line} --json"));
        (status, serde_json::from_str(&output).unwrap_or_else(|_| panic!("{output}{errors}")))
    }
}

#[test]
fn what_solve_prints_passes_check_under_every_method() {
    let folder = Folder::new();
    for file in ["customers.txt", "trips.csv"] {
        for method in ["full", "root", "paper", "full --threads 2"] {
            let (status, result) = folder.json(&format!("solve {file} --method {method}"));
            assert_eq!((status, &result["format_version"]), (0, &1.into()));
            for field in ["cost", "lower_bound", "root_bound", "root_seconds", "iterations", "seconds"] {
                assert!(result[field].is_number(), "{field}");
            }
            folder.write("plan.json", &result.to_string());
            let (status, checked) = folder.json(&format!("check {file} plan.json"));
            assert_eq!((status, &checked["cost"]), (0, &result["cost"]));
        }
    }
}

#[test]
fn bench_prints_a_row_for_each_file_and_no_formula() {
    let folder = Folder::new();
    folder.write("=1+1.csv", &folder.read("trips.csv"));
    let (status, output, _) = folder.run("bench customers.txt =1+1.csv");
    let rows: Vec<Vec<&str>> = output.lines().map(|row| row.split(',').take(3).collect()).collect();
    let cost = folder.json("solve trips.csv").1["cost"].to_string();
    assert_eq!((status, rows.len()), (0, 3));
    assert_eq!([&rows[0], &rows[2]], [&["instance", "status", "cost"], &["'=1+1", "optimal", &cost]]);
}

#[test]
fn bench_runs_each_policy_with_each_seed_and_names_them() {
    let folder = Folder::new();
    let (status, output, _) =
        folder.run("bench customers.txt --customers 8 --method paper --policy be2,random --seed 3,4");
    let ends: Vec<String> = output.lines().map(|line| line.split(',').skip(10).collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(ends, ["method policy seed", "paper be2 3", "paper be2 4", "paper random 3", "paper random 4"]);
    assert_eq!(status, 0);
    let (status, output, errors) = folder.run("bench customers.txt --method paper --policy be2,staged");
    assert_eq!((status, &output[..]), (2, ""), "{errors}");
}

#[test]
fn a_trace_has_each_iterations_action_and_reward() {
    let folder = Folder::new();
    let iterations = |options: &str| {
        folder.run(&format!("solve customers.txt --trace trace.csv {options}"));
        let text = folder.read("trace.csv");
        let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
        rows.filter(|row| !row[5].is_empty())
            .map(|row| (row[4].to_owned(), row[5].parse::<f64>().unwrap()))
            .collect::<Vec<_>>()
    };
    let paper = iterations("--method paper --policy be2");
    assert!(paper.iter().all(|(action, reward)| action == "BE2" && [-1.0, 0.0, 1.0].contains(reward)));
    assert_eq!([paper[0].1, paper[paper.len() - 1].1], [1.0, -1.0]);
    let fast = iterations("--method root");
    assert!(fast.iter().all(|(_, reward)| *reward <= 0.0));
    assert_eq!(fast[fast.len() - 1].0, "No pruning, exact");
}

#[test]
fn a_pipe_takes_the_instance_and_gives_progress_and_the_result_as_json() {
    let folder = Folder::new();
    let run = |words: &[&str]| {
        let input = std::fs::File::open(folder.0.path().join("customers.txt")).unwrap();
        Command::new(env!("CARGO_BIN_EXE_colgen")).args(words).stdin(input).output().unwrap()
    };
    let output = run(&["solve", "-", "--json", "--progress", "json"]);
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    let lines: Vec<Value> =
        serde_json::Deserializer::from_slice(&output.stderr).into_iter().map(Result::unwrap).collect();
    assert_eq!(result["cost"], folder.json("solve customers.txt").1["cost"]);
    assert_eq!([&lines[lines.len() - 1]["cost"], &lines[lines.len() - 1]["lower_bound"]], [&result["cost"]; 2]);
    assert!(String::from_utf8(run(&["check", "-", "-"]).stderr).unwrap().contains("only one file"));
    assert!(run(&["convert", "-", "-o", "-"]).stdout.starts_with(b"{"));
}

#[test]
fn with_json_an_error_and_a_question_are_json_too() {
    let folder = Folder::new();
    folder.write("loads.csv", "name,x,y,demand\nDepot,0,0,0\nA,1,1,5\n");
    folder.write("slip.csv", "name,x,y\nDepot,0,0\nA,one,1\n");
    let (status, question) = folder.json("solve loads.csv");
    assert_eq!(
        (status, &question["status"], &question["faults"][0]["flags"][0]),
        (2, &"question".into(), &"--capacity".into())
    );
    let (_, error) = folder.json("solve slip.csv");
    assert_eq!((&error["faults"][0]["line"], &error["faults"][0]["column"]), (&3.into(), &"x".into()));
    for line in ["solve missing.csv", "solve loads.csv --capacity many", "check loads.csv"] {
        let (status, error) = folder.json(line);
        assert_eq!((status, &error["status"]), (2, &"error".into()), "{line}");
    }
}

#[test]
fn short_help_fits_one_screen_and_a_shell_can_complete_every_option() {
    let folder = Folder::new();
    for command in ["", "solve ", "check ", "convert ", "train ", "bench "] {
        let (_, help, _) = folder.run(&format!("{command}-h"));
        assert!(help.lines().count() <= 24 && help.contains("Examples:"), "{help}");
    }
    assert!(folder.run("solve --help").1.contains("--decimal-mark"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(folder.run(&format!("completions {shell}")).1.contains("decimal-mark"), "{shell}");
    }
}

#[test]
fn no_plan_is_status_one() {
    let folder = Folder::new();
    let (status, result) = folder.json("solve customers.txt --vehicles 1");
    assert_eq!((status, result["status"].as_str(), &result["cost"]), (1, Some("infeasible"), &Value::Null));
    folder.write("plan.sol", "Route #1: 1 2\n");
    let (status, output, _) = folder.run("check customers.txt plan.sol");
    assert!(status == 1 && output.contains("customer 3 is in no route"));
}

#[test]
fn bad_input_is_status_two_and_names_the_place() {
    let folder = Folder::new();
    folder.write("bad.csv", "start,end\n1,2\n3,x\n");
    folder.write("newer.json", r#"{"format_version": 2, "weights_version": 4, "plan": []}"#);
    folder.write("damaged.json", &folder.read("weights-v1.json").replacen("0.5,", "", 1));
    for (line, message) in [
        ("solve bad.csv", "bad.csv: line 3, end: \"x\" is not a number"),
        ("solve missing.txt", "cannot read missing.txt"),
        ("solve trips.csv --rules nobody", "--rules takes paper, ortools, transit, us, eu, eu-long, gb or a file"),
        ("solve trips.csv --time-limit 0", "expected a number of seconds above 0"),
        ("solve customers.txt --capacity NaN", "the capacity is NaN"),
        ("solve trips.csv --weights weights-v1.json", "the weights are for routing"),
        ("solve customers.txt --weights damaged.json", "layer 1 does not take 22 inputs"),
        ("solve customers.txt --weights newer.json", "need a newer Colgen Lab"),
        ("solve customers.txt --weights result-v1.json", "this is not a file of weights"),
        (
            "solve customers.txt --weights weights-v2.json --method paper",
            "the weights are for the methods root and full",
        ),
        ("solve customers.txt --policy staged --method paper", "the policy staged is for the methods root and full"),
        ("train routing --start weights-v2.json -o weights.json", "the weights are for the methods root and full"),
        ("check trips.csv newer.json", "needs a newer Colgen Lab"),
        ("train routing trips.csv -o weights.json", "is not one of routing"),
    ] {
        let (status, output, errors) = folder.run(line);
        assert!(status == 2 && output.is_empty() && errors.contains(message), "{line}: {errors}");
    }
}

#[test]
fn training_repeats_by_seed_and_its_weights_drive_a_solve() {
    let folder = Folder::new();
    let layers = |name: &str| serde_json::from_str::<Value>(&folder.read(name)).unwrap()["layers"].take();
    for (method, episodes) in [("paper", 3), ("root", 12)] {
        let train = format!("train routing customers.txt --method {method} --episodes {episodes}");
        for flags in ["-o a.json --log log.csv", "-o b.json", "-o c.json --seed 2", "-o d.json --start a.json"] {
            assert_eq!(folder.run(&format!("{train} {flags}")).0, 0);
        }
        let [a, b, c, d] = ["a.json", "b.json", "c.json", "d.json"].map(layers);
        assert!(a == b && a != c && a != d, "{method}");
        assert_eq!(folder.read("log.csv").lines().count(), 1 + episodes);
        assert_eq!(folder.json("solve customers.txt --weights a.json").1["status"], "optimal");
    }
}

#[test]
fn the_rule_is_the_default_unless_the_method_or_given_weights_call_for_the_agent() {
    let folder = Folder::new();
    let policies = ["--method full", "--method root", "--method paper", "--weights weights-v1.json"]
        .map(|flags| folder.json(&format!("solve customers.txt {flags}")).1["policy"].take());
    assert_eq!(policies, ["staged", "staged", "agent", "agent"]);
}

#[test]
fn the_trace_of_the_papers_method_falls_to_the_root_bound() {
    let folder = Folder::new();
    let (_, result) = folder.json("solve customers.txt --method paper --trace trace.csv");
    let values: Vec<f64> =
        folder.read("trace.csv").lines().filter_map(|row| row.split(',').nth(1)?.parse().ok()).collect();
    assert_eq!(result["iterations"], values.len());
    assert!(values.is_sorted_by(|earlier, later| earlier + 1e-4 > *later));
    assert!((values[values.len() - 1] - result["root_bound"].as_f64().unwrap()).abs() < 1e-4);
}

#[test]
fn files_of_each_released_format_version_still_open() {
    let folder = Folder::new();
    let (status, checked) = folder.json("check stops.txt result-v1.json");
    assert_eq!((status, &checked["cost"]), (0, &checked["stated_cost"]));
    assert_eq!(folder.json("solve trips.csv --rules rules-v1.json").1["status"], "optimal");

    // These weights always prefer BE3, so the agent must take the very path of that policy.
    let [agent, fixed, other] = ["--weights weights-v1.json", "--policy be3", "--policy bp"]
        .map(|flags| folder.json(&format!("solve customers.txt --method paper {flags}")).1["iterations"].take());
    assert!(agent == fixed && agent != other);
    let [agent, fixed] = ["--weights weights-v1.json", "--policy be3"]
        .map(|flags| folder.json(&format!("solve customers.txt --method root {flags}")).1["iterations"].take());
    assert_eq!(agent, fixed);

    // These always price exactly, which is another way to the same bound.
    let [stored, shipped] = ["--weights weights-v2.json", "--policy agent"]
        .map(|flags| folder.json(&format!("solve customers.txt --method root {flags}")).1);
    assert!(stored["root_bound"].is_number() && stored["root_bound"] == shipped["root_bound"]);
    assert_ne!(stored["iterations"], shipped["iterations"]);

    let stored = folder.json("solve customers.txt --method root --weights weights-v3.json").1;
    assert_eq!(stored["root_bound"], shipped["root_bound"]);
    let [agent, fixed] = ["--weights weights-v3-work.json", "--policy be3"]
        .map(|flags| folder.json(&format!("solve customers.txt --method paper {flags}")).1["iterations"].take());
    assert_eq!(agent, fixed);
    for weights in ["weights-v2.json --method root", "weights-v3.json --method root", "weights-v3-work.json"] {
        assert_eq!(
            folder.run(&format!("train routing customers.txt --episodes 2 -o tuned.json --start {weights}")).0,
            0
        );
        assert_eq!(folder.json("solve customers.txt --weights tuned.json").1["status"], "optimal");
    }
}

#[test]
fn every_policy_ends_at_the_same_lp_value_and_one_for_another_method_is_refused() {
    let folder = Folder::new();
    for (method, policies, other) in
        [("root", ["agent", "guided", "staged"], "work"), ("paper", ["agent", "work", "be3"], "guided")]
    {
        for file in ["customers.txt", "trips.csv"] {
            let root = |policy| {
                folder.json(&format!("solve {file} --method {method} --policy {policy}")).1["root_bound"]
                    .as_f64()
                    .unwrap()
            };
            assert!(policies.iter().all(|&policy| (root(policy) - root("exact")).abs() < 1e-3), "{method}, {file}");
        }
        let (status, _, errors) = folder.run(&format!("solve trips.csv --method {method} --policy {other}"));
        assert!(status == 2 && errors.contains(&format!("the policy {other} is for the method")), "{errors}");
    }
}

#[test]
fn the_time_limit_ends_a_run_on_a_thousand_customers_with_a_plan() {
    let folder = Folder::new();
    folder.run("generate routing --customers 1000 -o large.txt");
    for method in ["full", "root", "paper"] {
        let (status, result) = folder.json(&format!("solve large.txt --vehicles 250 --time-limit 4 --method {method}"));
        assert_eq!((status, result["status"].as_str()), (0, Some("feasible")), "{method}");
    }
}

#[test]
fn a_table_of_stops_asks_for_its_capacity_and_comes_back_in_names_and_clock_times() {
    let folder = Folder::new();
    folder.write(
        "stops.csv",
        "Stop,x,y,Crates,Opens,Closes\nOld mill,0,30,2,9:00,9:30\nDepot,0,0,,8:00,\nLate,0,90,1,,9:00\n",
    );
    let (status, _, errors) = folder.run("solve stops.csv --column demand=Crates");
    assert!(status == 2 && errors.contains("say how much one vehicle carries (--capacity)"), "{errors}");
    let (status, output, _) = folder.run("solve stops.csv --column demand=Crates --capacity 5 --service 0");
    assert!(
        status == 1 && output.contains("the earliest arrival is 09:30") && output.contains("--skip-impossible"),
        "{output}"
    );
    let (status, output, _) =
        folder.run("solve stops.csv --column demand=Crates --capacity 5 --service 0 --skip-impossible");
    let schedule = "Route #1: Old mill\n    08:30  leaves Depot\n    09:00  Old mill\n    09:30  back at Depot (distance 60, load 2)\n";
    assert!(status == 0 && output.contains("Left out     Late") && output.ends_with(schedule), "{output}");
}

#[test]
fn check_names_the_rounding_that_a_stated_cost_fits() {
    let folder = Folder::new();
    folder.write("two.vrp", "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 2 2\n");
    folder.write("two.sol", "Route #1: 1\nCost 5.66\n");
    let expected = "The plan is legal and costs 6, but its file states 5.66.\nWith --rounding exact it is legal and has the stated cost.\n";
    assert_eq!(folder.run("check two.vrp two.sol").1, expected);
    assert_eq!(folder.json("check two.vrp two.sol").1["fitting_rounding"], "exact");
}

#[test]
fn an_unpacked_feed_is_read_from_its_folder() {
    let folder = Folder::new();
    folder.write("calendar_dates.txt", "service_id,date,exception_type\ns,20310303,1\n");
    folder.write("routes.txt", "route_id\nr\n");
    folder.write("trips.txt", "route_id,service_id,trip_id\nr,s,t\n");
    folder.write("stops.txt", "stop_id,stop_lat,stop_lon\na,0,0\n");
    folder.write("stop_times.txt", "trip_id,departure_time,stop_id,stop_sequence\nt,7:00:00,a,1\nt,8:00:00,a,2\n");
    assert!(folder.run("solve .").2.contains("with the most trips on 2031-03-03 (--date)"));
    assert_eq!(folder.json("solve . --date 2031-03-03").1["plan"], serde_json::json!([["t"]]));
}

#[test]
fn a_plan_is_exported_checked_and_improved_around_its_locks() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("solve customers.txt --export a.csv --export a.xlsx --export a.sol --export timeline=day.svg").0,
        0
    );
    let verdicts = ["a.csv", "a.xlsx", "a.sol"].map(|plan| folder.run(&format!("check customers.txt {plan}")));
    assert!(verdicts.iter().all(|verdict| verdict.0 == 0 && *verdict == verdicts[0]));
    assert!(folder.read("day.svg").contains(r#"class="service""#));

    folder.write("lone.csv", &(1..=20).fold("route,id\n".to_owned(), |table, id| table + &format!("{id},{id}\n")));
    let (status, output, _) = folder.run("solve customers.txt --vehicles 20 --start lone.csv --lock 4,2 --json");
    let result: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(
        (status, result["locked"].to_string(), &result["plan"][0]),
        (0, r#"[["4"],["2"]]"#.to_owned(), &result["locked"][0])
    );
    assert!(result["cost"].as_f64() < result["start_cost"].as_f64());
}

#[test]
fn an_export_that_cannot_be_made_is_refused_before_the_solve() {
    let folder = Folder::new();
    for (target, cause) in
        [("trips.csv", "would be lost"), ("a.pdf", "no format"), ("a.txt", "GTFS"), ("none/a.csv", "no such folder")]
    {
        let (status, output, error) = folder.run(&format!("solve trips.csv --export {target}"));
        assert!(status == 2 && output.is_empty() && error.contains(cause), "{error}");
    }
    folder.write("plan.csv", "route,id\n1,1\n");
    for line in ["check trips.csv plan.csv --export plan.csv", "solve trips.csv --trace ./trips.csv"] {
        assert!(folder.run(line).2.contains("would be lost"), "{line}");
    }
}

/// With a round by addresses, and the grid of streets that it is on.
fn in_town() -> Folder {
    let folder = Folder::new();
    for name in ["town.osm.pbf", "addresses.csv"] {
        std::fs::copy(format!("{SAMPLES}/../../../tests/cases/streets/{name}"), folder.0.path().join(name)).unwrap();
    }
    folder
}

#[test]
fn a_bicycle_has_its_own_roads_in_a_table_in_an_instance_and_in_vrooms_input() {
    let folder = in_town();
    folder.write(
        "two.csv",
        "name,lat,lon,vehicle\nDepot,50.0018,8.0049,\nShop,50.0018,8.0105,Van\nKiosk,50.0018,8.0105,Cargo bike\n",
    );
    folder.write("fleet.csv", "Name,Count\nVan,1\nCargo bike,1\n");
    let vehicle = |id: u8, profile: &str| {
        format!(
            r#"{{ "id": {id}, "profile": "{profile}", "skills": [{id}], "start": [8.0049, 50.0018], "end": [8.0049, 50.0018] }}"#
        )
    };
    let job = |id: u8| format!(r#"{{ "id": {id}, "skills": [{id}], "location": [8.0105, 50.0018] }}"#);
    let input = format!(
        r#"{{ "vehicles": [{}, {}], "jobs": [{}, {}] }}"#,
        vehicle(1, "bike"),
        vehicle(2, "car"),
        job(1),
        job(2)
    );
    folder.write("vroom.json", &input);
    for line in ["two.csv --fleet fleet.csv", "vroom.json"] {
        assert_eq!(folder.run(&format!("convert {line} --streets town.osm.pbf -o instance.json")).0, 0, "{line}");
        for source in [&format!("{line} --streets town.osm.pbf")[..], "instance.json"] {
            let (_, result) = folder.json(&format!("solve {source}"));
            let mut routes = result["routes"].as_array().unwrap().clone();
            routes.sort_by_key(|route| route["vehicle"].to_string());
            let speeds = routes
                .iter()
                .map(|it| (60.0 * it["distance"].as_f64().unwrap() / it["duration"].as_f64().unwrap()).round());
            assert_eq!(speeds.collect::<Vec<_>>(), [18.0, 22.0], "{source}");
        }
    }
}

#[test]
fn streets_give_the_distances_and_the_tracks() {
    let folder = in_town();
    // Four blocks along a one-way street. The way back is the next street, round both corners.
    folder.write("two.csv", "name,lat,lon\nDepot,50.0018,8.0049\nShop,50.0018,8.0105\n");
    let (status, result) = folder.json("solve two.csv --streets town.osm.pbf --export day.gpx --export day.svg");
    assert!(status == 0 && (result["cost"].as_f64().unwrap() - 1.2).abs() < 0.005, "{result}");
    assert!(folder.read("day.gpx").matches("<trkpt").count() > 10);
    assert!(
        ["OpenStreetMap contributors", "Route 1: 1 stop, 1.2 km", ">Shop<"]
            .iter()
            .all(|part| folder.read("day.svg").contains(part))
    );

    folder.write("far.csv", "name,lat,lon\nDepot,50.0018,8.0049\nFarm,49.996,8.0049\n");
    let (_, result) = folder.json("solve far.csv --streets town.osm.pbf");
    assert!(result["notes"].to_string().contains("Up to 445 m from the nearest road"), "{result}");
    for (line, cause) in [
        ("two.csv --streets trips.csv", "no OpenStreetMap extract"),
        ("customers.txt --streets town.osm.pbf", "needs stops with latitude"),
    ] {
        let (status, _, errors) = folder.run(&format!("solve {line}"));
        assert!(status == 2 && errors.contains(cause), "{errors}");
    }
}

#[test]
fn addresses_are_looked_up_and_the_doubtful_ones_asked_about() {
    let folder = in_town();
    let (status, _, errors) = folder.run("solve addresses.csv --streets town.osm.pbf");
    assert!(
        status == 2
            && errors.contains("may be \"Poplar Street 9\"")
            && errors.contains("\"5 Station Road\" is not in the extract"),
        "{errors}"
    );
    folder.write("round.csv", &folder.read("addresses.csv").replace("5 Station Road", "Station"));
    let (status, result) = folder
        .json("solve round.csv --streets town.osm.pbf --best-matches --position Station=50.0045,8.01 --export day.gpx");
    assert_eq!((status, result["plan"][0].as_array().map(Vec::len)), (0, Some(5)));
    assert!(folder.read("day.gpx").contains(r#"lat="50.0045" lon="8.01"><name>Kiosk"#));
}
