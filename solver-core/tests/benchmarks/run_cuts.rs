//! The public bus driver scheduling instances.

use std::process::Command;

use solver_core::{Method, PlanFile, Policy, Status};

use crate::{folder, read, solve};

/// Each instance with the cost of its published plan.
fn published() -> Vec<(String, f64)> {
    let rows = csv::Reader::from_path(folder().join("bdsp/best-known.csv")).unwrap().into_records();
    rows.map(Result::unwrap).map(|row| (row[0].to_owned(), row[6].parse().unwrap())).collect()
}

fn our_checker_gives_every_published_cost() {
    assert!(published().len() >= 52);
    for (name, cost) in published() {
        let instance = read(&format!("bdsp/instances/{name}.json"), "");
        let stated =
            PlanFile::read(&std::fs::read(folder().join(format!("bdsp/solutions/{name}.txt"))).unwrap()).unwrap();
        assert_eq!(instance.check(&stated.plan_for(&instance).lists).map(|plan| plan.cost), Ok(cost), "{name}");
    }
}

fn full_proves_the_published_optimum(at: usize) {
    let (name, cost) = published().remove(at);
    let file = format!("bdsp/instances/{name}.json");
    let report = solve(&read(&file, ""), Method::Full, Policy::Auto);
    assert_eq!((report.status, report.cost), (Status::Optimal, Some(cost)));
    let plan = std::env::temp_dir().join(format!("colgen-{}-{name}.txt", std::process::id()));
    std::fs::write(&plan, report.plan.iter().map(|ids| ids.join(" ") + "\n").collect::<String>()).unwrap();
    let output =
        Command::new("python3").args([folder().join("bdsp/check.py"), folder().join(file), plan.clone()]).output();
    std::fs::remove_file(plan).unwrap();
    assert_eq!(String::from_utf8(output.unwrap().stdout).unwrap().trim(), format!("{cost} []"));
}

pub fn add_tests(add: &mut impl FnMut(String, Box<dyn FnOnce() + Send>)) {
    add("bdsp::our_checker_gives_every_published_cost".to_owned(), Box::new(our_checker_gives_every_published_cost));
    for at in 0..5 {
        add(
            format!("bdsp::full_proves_the_published_optimum::{at}"),
            Box::new(move || full_proves_the_published_optimum(at)),
        );
    }
}
