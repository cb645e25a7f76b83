//! The outcome of every file in `vrplib`, `trips` and `gtfs`.

use std::cell::Cell;

use solver_core::{InputError, Instance, Options, PlanFile, ReadOptions, Rounding, Rules, Run};

use crate::folder;

enum Outcome {
    /// The published solution is legal at this cost.
    Checks(f64),
    /// So it is, and the solver finds a plan of that cost.
    Solves(f64),
    Refused(&'static str),
}
use Outcome::{Checks, Refused, Solves};

const VRPLIB: [(&str, Option<Rounding>, Outcome); 15] = [
    ("A-n32-k5.vrp", None, Solves(784.0)),
    ("C101.25.3.vrptw", None, Solves(191.3)),
    ("CMT6.vrp", Some(Rounding::Exact), Solves(555.43)),
    ("E-n13-k4.vrp", None, Solves(247.0)),
    ("F-n72-k4.vrp", None, Checks(237.0)),
    ("ORTEC-VRPTW-ASYM-cc05bba4-d1-n200-k15.txt", None, Checks(121_959.0)),
    ("ORTEC-n242-k12.vrp", None, Checks(123_750.0)),
    ("OkSmall.txt", None, Checks(9_725.0)),
    ("OkSmallMultipleDepots.txt", None, Checks(7_748.0)),
    ("PR11A.vrp", Some(Rounding::Exact), Checks(6_655.55)),
    ("RC208.vrp", Some(Rounding::Tenths), Checks(776.1)),
    ("SmallShipments.txt", None, Checks(65_128.0)),
    ("X-n101-k25.vrp", None, Checks(27_591.0)),
    ("lc101.lilim.txt", None, Solves(828.94)),
    ("lrc206.vrp", None, Refused("\"0\" is no node from 1 to 103")),
];
/// Each with a day, some lines or all, and its number of trips.
const FEEDS: [(&str, &str, &[&str], usize); 5] = [
    ("gtfs/alhambra.zip", "2023-03-07", &[], 101),
    ("gtfs/cairns.zip", "2014-06-03", &[], 622),
    ("feeds/brandenburg.zip", "2020-11-19", &[], 158),
    ("feeds/sao-paulo.zip", "2019-10-02", &["2002-10", "CPTM L13"], 262),
    ("feeds/seattle.zip", "2017-12-01", &[], 1_469),
];

fn read(file: &str, change: impl FnOnce(&mut ReadOptions)) -> Result<Instance, InputError> {
    let mut options = ReadOptions::default();
    change(&mut options);
    Instance::read(&std::fs::read(folder().join(file)).unwrap(), &options)
}

/// The cost, by the checker, of the first plan that `suffices`. The clock counts looks, not seconds.
fn solve_until(instance: &Instance, suffices: impl Fn(f64) -> bool) -> f64 {
    let (mut options, looks) = (Options::default(), Cell::new(0.0));
    options.time_limit = 100_000.0;
    let mut run = Run::new(instance, &options, move || looks.replace(looks.get() + 1.0)).unwrap();
    while !run.advance(20.0) && !run.report().cost.is_some_and(&suffices) {}
    instance.check(&run.report().plan).unwrap().cost
}

fn vrplib_file_has_its_outcome(file: &str, rounding: Option<Rounding>, outcome: &Outcome) {
    let instance = read(&format!("vrplib/{file}"), |options| options.rounding = rounding);
    let (&(Checks(cost) | Solves(cost)), Ok(instance)) = (outcome, &instance) else {
        let error = instance.map(drop).unwrap_err().to_string();
        return assert!(matches!(outcome, Refused(feature) if error.contains(feature)), "{error}");
    };
    let solution =
        PlanFile::read(&std::fs::read(folder().join("vrplib").join(file).with_extension("sol")).unwrap()).unwrap();
    let mut costs = vec![instance.check(&solution.plan_for(instance).lists).unwrap().cost];
    if matches!(outcome, Solves(_)) {
        costs.push(solve_until(instance, |found| found < cost + 0.005));
    }
    assert!(costs.iter().all(|found| (found - cost).abs() < 0.005), "{costs:?}");
}

fn gets_a_legal_plan(instance: &Instance, trips: usize) {
    assert_eq!(instance.size(), trips);
    assert!(solve_until(instance, |_| true) > 0.0);
}

pub fn add_tests(add: &mut impl FnMut(String, Box<dyn FnOnce() + Send>)) {
    for (file, rounding, outcome) in VRPLIB {
        add(format!("vrplib::{file}"), Box::new(move || vrplib_file_has_its_outcome(file, rounding, &outcome)));
    }
    for (file, date, lines, trips) in FEEDS {
        let choose = move |options: &mut ReadOptions| {
            (options.date, options.lines) =
                (Some(date.to_owned()), lines.iter().map(|&line| line.to_owned()).collect());
        };
        add(format!("gtfs::{file}"), Box::new(move || gets_a_legal_plan(&read(file, choose).unwrap(), trips)));
    }
    let peaks = [50, 75, 100, 150, 200]
        .into_iter()
        .flat_map(|trips| (1..=3).map(move |copy| (format!("peak-{trips}-{copy}"), trips, Rules::PAPER)));
    let samples = [("small", 50), ("medium", 200), ("large", 1_356)]
        .map(|(size, trips)| (format!("ortools-{size}"), trips, Rules::ORTOOLS));
    for (name, trips, rules) in peaks.chain(samples) {
        let file = format!("trips/{name}.csv");
        add(
            format!("trips::{name}"),
            Box::new(move || gets_a_legal_plan(&read(&file, |options| options.rules = Some(rules)).unwrap(), trips)),
        );
    }
}
