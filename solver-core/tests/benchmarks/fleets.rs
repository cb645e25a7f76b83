//! The sets with mixed fleets, several depots, restricted stops, prizes, collections, reloads and shipments.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::Command;

use formats::{Format, PlanFile};
use model::Plan;
use serde_json::json;
use solver_core::{Instance, Options, ReadOptions, Report, Run, Status};

use crate::folder;

const SETS: [&str; 11] = [
    "MDVRP",
    "MDVRPTW",
    "MDVRPTW-small",
    "HFVRP",
    "HFVRP-classic",
    "SDVRPTW",
    "PCVRPTW",
    "VRPB",
    "VRPSPD",
    "MTVRPTWR",
    "PDPTW",
];
/// Published values have two or three decimals.
const PRECISION: f64 = 0.0051;

struct Case {
    file: PathBuf,
    rounding: String,
    best_known: f64,
}

impl Case {
    fn all_of(set: &str) -> Vec<Self> {
        let mut table = csv::Reader::from_path(folder().join("rich/best-known.csv")).unwrap();
        let titles = table.headers().unwrap().clone();
        let cell =
            |row: &csv::StringRecord, title: &str| row[titles.iter().position(|it| it == title).unwrap()].to_owned();
        let rows = table.records().map(Result::unwrap).filter(|row| cell(row, "set") == set);
        let case = |row| Self {
            file: folder().join(format!("rich/{set}/{}.vrp", cell(&row, "instance"))),
            rounding: cell(&row, "rounding"),
            best_known: cell(&row, "cost").parse().unwrap(),
        };
        let cases: Vec<Self> = rows.map(case).collect();
        assert!(cases.len() >= 6);
        cases
    }

    fn read(&self) -> Instance {
        let mut options = ReadOptions::default();
        options.rounding = Some(serde_json::from_value(json!(self.rounding)).unwrap());
        Instance::read(&std::fs::read(&self.file).unwrap(), &options).unwrap()
    }

    fn published_plan_has_its_cost(&self, instance: &Instance) {
        let Ok(file) = std::fs::read(self.file.with_extension("sol")) else { return };
        let plan = PlanFile::read(&file).unwrap().plan_for(instance);
        let cost = instance.check(&plan).unwrap().cost;
        assert!((cost - self.best_known).abs() < PRECISION, "{:?}: {cost}", self.file);
    }

    fn outside_checker_agrees(&self, instance: &Instance, report: &Report) {
        let solution = formats::export(instance, &Plan::new(&report.plan, &report.vehicles), Format::Sol);
        let name = format!("colgen-{}-{:?}.sol", std::process::id(), std::thread::current().id());
        let (path, script) =
            (std::env::temp_dir().join(name), Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts"));
        std::fs::write(&path, solution.unwrap().bytes).unwrap();
        let output =
            Command::new("python3").arg(script.join("rich_plans.py")).args([&self.file, &path]).output().unwrap();
        std::fs::remove_file(path).unwrap();
        let verdict = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let cost =
            verdict.split_whitespace().find_map(|word| word.parse::<f64>().ok()).filter(|_| output.status.success());
        assert!(cost.is_some_and(|cost| (cost - report.cost.unwrap()).abs() < PRECISION), "{:?}: {verdict}", self.file);
    }
}

/// The clock counts looks, not seconds.
fn solve_until(instance: &Instance, suffices: impl Fn(&Report) -> bool) -> Report {
    let (mut options, looks) = (Options::default(), Cell::new(0.0));
    options.time_limit = 1e6;
    let mut run = Run::new(instance, &options, move || looks.replace(looks.get() + 1.0)).unwrap();
    while !run.advance(20.0) && !suffices(&run.report()) {}
    run.report()
}

fn both_checkers_agree(set: &str) {
    for case in Case::all_of(set) {
        let instance = case.read();
        case.published_plan_has_its_cost(&instance);
        case.outside_checker_agrees(&instance, &solve_until(&instance, |report| report.cost.is_some()));
    }
}

fn full_proves_the_best_known_value(set: &str, name: &str) {
    let case = Case::all_of(set).into_iter().find(|case| case.file.file_stem().unwrap() == name).unwrap();
    let report = solve_until(&case.read(), |_| false);
    assert_eq!(report.status, Status::Optimal);
    assert!((report.cost.unwrap() - case.best_known).abs() < PRECISION, "{:?}", report.cost);
}

pub fn add_tests(add: &mut impl FnMut(String, Box<dyn FnOnce() + Send>)) {
    for set in SETS {
        add(format!("fleets::both_checkers_agree::{set}"), Box::new(|| both_checkers_agree(set)));
    }
    for (set, name) in [
        ("MDVRP", "p01"),
        ("MDVRPTW-small", "pr07"),
        ("HFVRP-classic", "c50_16fsmd"),
        ("SDVRPTW", "PR01"),
        ("PDPTW", "lr101"),
    ] {
        add(format!("fleets::full_proves::{set}/{name}"), Box::new(|| full_proves_the_best_known_value(set, name)));
    }
}
