//! Tests against public instances and their reference values, which are not part of the project.
//! They are read from `$COLGEN_BENCHMARKS`, or from `shared/benchmarks` beside the checkout, and
//! are reported as ignored where that folder is absent.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
mod fleets;
mod real_files;
#[path = "../common/round_trip.rs"]
mod round_trip;
mod run_cuts;
mod traffic;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::solve;
use libtest_mimic::{Arguments, Trial};
use solver_core::{Instance, Method, PlanFile, Policy, ReadOptions, Rules, Status};

const POLICIES: [Policy; 8] =
    [Policy::Agent, Policy::Be1, Policy::Be2, Policy::Be3, Policy::Bn, Policy::Bp, Policy::Random, Policy::Exact];

fn folder() -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/benchmarks");
    std::env::var_os("COLGEN_BENCHMARKS").map_or_else(beside, PathBuf::from)
}

/// `variant` is a number of customers or the name of a rule set.
fn read(file: &str, variant: &str) -> Instance {
    let mut options = ReadOptions::default();
    options.customers = variant.parse().ok();
    options.rules = (variant == "ortools").then_some(Rules::ORTOOLS);
    Instance::read(&std::fs::read(folder().join(file)).unwrap(), &options).unwrap()
}

/// The third column of the row that starts with the two keys.
fn reference(table: &str, keys: [&str; 2]) -> f64 {
    let mut rows = csv::Reader::from_path(folder().join(table)).unwrap().into_records().map(Result::unwrap);
    rows.find(|row| row.iter().take(2).eq(keys)).unwrap()[2].parse().unwrap()
}

fn paper_reaches_the_lp_value(file: &str, variant: &str, policies: &[Policy]) {
    let (instance, expected) = (read(file, variant), reference("lp-bounds.csv", [file, variant]));
    for &policy in policies {
        let root = solve(&instance, Method::Paper, policy).root_bound.unwrap();
        assert!((root - expected).abs() < 0.01, "{policy:?}: {root} against {expected}");
    }
}

fn full_proves_the_published_optimum(name: &str, customers: &str) {
    let report = solve(&read(&format!("solomon/{name}.txt"), customers), Method::Full, Policy::Auto);
    assert_eq!((report.status, report.cost), (Status::Optimal, Some(reference("best-known.csv", [name, customers]))));
}

/// Beside a huge charge, a tolerance in proportion to the cost would pass a longer plan as optimal.
fn an_expensive_vehicle_leaves_the_proof_exact() {
    let mut options = ReadOptions::default();
    (options.customers, options.vehicle_cost) = (Some(50), Some(1e9));
    let instance = Instance::read(&std::fs::read(folder().join("solomon/R101.txt")).unwrap(), &options).unwrap();
    let report = solve(&instance, Method::Full, Policy::Auto);
    let distance = report.cost.unwrap() - 1e9 * report.plan.len() as f64;
    assert!(report.status == Status::Optimal && (distance - 1097.9).abs() < 0.01, "{distance}");
}

fn the_checker_accepts_the_published_plan(name: &str) {
    let family = if name.contains('_') { "homberger" } else { "solomon" };
    let stated = PlanFile::read(&std::fs::read(folder().join(format!("solutions/{name}.sol"))).unwrap()).unwrap();
    assert_eq!(Some(read(&format!("{family}/{name}.txt"), "").check(&stated.plan).unwrap().cost), stated.cost);
}

fn the_outside_checker_accepts_our_plan(file: &str, variant: &str) {
    let result = std::env::temp_dir().join(format!("colgen-{}-{}.json", std::process::id(), file.replace('/', "-")));
    let report = solve(&read(file, variant), Method::Root, Policy::Agent);
    std::fs::write(&result, serde_json::to_string(&report).unwrap()).unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts/plans.py");
    let flag = if file.starts_with("trips") { "--rules" } else { "--customers" };
    let output = Command::new("python3")
        .arg(script)
        .arg(folder().join(file))
        .arg(&result)
        .args([flag, variant])
        .output()
        .unwrap();
    std::fs::remove_file(result).unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

fn main() {
    let mut trials = Vec::new();
    let mut add = |name: String, test: Box<dyn FnOnce() + Send>| {
        let trial = Trial::test(name, || {
            test();
            Ok(())
        });
        trials.push(trial.with_ignored_flag(!folder().is_dir()));
    };
    for (file, variant, policies) in [
        ("solomon/C103.txt", "25", &POLICIES[..]),
        ("solomon/R108.txt", "25", &POLICIES),
        ("solomon/R210.txt", "25", &POLICIES),
        ("solomon/RC101.txt", "25", &POLICIES),
        ("trips/peak-50-2.csv", "paper", &POLICIES),
        ("trips/ortools-small.csv", "ortools", &POLICIES[..1]),
        ("solomon/R101.txt", "100", &POLICIES[..1]),
    ] {
        add(
            format!("paper_reaches_the_lp_value::{file}"),
            Box::new(|| paper_reaches_the_lp_value(file, variant, policies)),
        );
    }
    for (name, customers) in [
        ("RC101", "25"),
        ("R211", "25"),
        ("R112", "50"),
        ("RC107", "50"),
        ("R105", "100"),
        ("C203", "100"),
        ("R201", "100"),
    ] {
        add(
            format!("full_proves_the_optimum::{name}_{customers}"),
            Box::new(|| full_proves_the_published_optimum(name, customers)),
        );
    }
    add(
        "the_checker_accepts::time_dependent".to_owned(),
        Box::new(traffic::the_checker_gives_each_published_plan_its_cost),
    );
    for name in ["C101", "R101", "R201", "RC208", "C1_2_1"] {
        add(format!("the_checker_accepts::{name}"), Box::new(|| the_checker_accepts_the_published_plan(name)));
    }
    for (file, variant) in
        [("solomon/RC105.txt", "100"), ("trips/peak-75-1.csv", "paper"), ("trips/ortools-small.csv", "ortools")]
    {
        add(
            format!("the_outside_checker_accepts::{file}"),
            Box::new(|| the_outside_checker_accepts_our_plan(file, variant)),
        );
    }
    add("an_expensive_vehicle_leaves_the_proof_exact".into(), Box::new(an_expensive_vehicle_leaves_the_proof_exact));
    for set in ["solomon", "homberger", "vrplib", "rich", "trips", "gtfs", "feeds", "bdsp"] {
        let survive = move || assert!(round_trip::assert_all_survive_json(&folder().join(set)) > 0);
        add(format!("every_instance_survives_json::{set}"), Box::new(survive));
    }
    real_files::add_tests(&mut add);
    run_cuts::add_tests(&mut add);
    fleets::add_tests(&mut add);
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
