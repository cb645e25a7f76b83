use std::cell::Cell;

use super::*;
use crate::testing;

/// The clock ticks once a look, so a run that does not end by itself still ends.
fn solve(instance: &Instance, method: Method, policy: Policy, techniques: Techniques) -> Report {
    let (options, looks) = (Options { method, policy, time_limit: 15_000.0, ..Options::default() }, Cell::new(0.0));
    let mut run = Run::with_techniques(
        Remainder::all_of(instance),
        &options,
        techniques,
        Box::new(move || looks.replace(looks.get() + 1.0)),
    );
    run.advance(f64::INFINITY);
    run.report()
}

const POLICIES: [Policy; 10] = [
    Policy::Agent,
    Policy::Be1,
    Policy::Be2,
    Policy::Be3,
    Policy::Bn,
    Policy::Bp,
    Policy::Random,
    Policy::Exact,
    Policy::Bandit,
    Policy::Staged,
];

const SWITCHES: [fn(&mut Techniques, bool); 14] = [
    |techniques, on| techniques.columns = if on { 100 } else { 1 },
    |techniques, on| techniques.neighbours = if on { 8 } else { 1 },
    |techniques, on| techniques.ng_routes = on,
    |techniques, on| techniques.bidirectional = on,
    |techniques, on| techniques.heuristic_rungs = on,
    |techniques, on| techniques.stabilisation = on,
    |techniques, on| techniques.clean_up = on,
    |techniques, on| techniques.local_search = on,
    |techniques, on| techniques.diving = on,
    |techniques, on| techniques.capacity_cuts = on,
    |techniques, on| techniques.subset_rows = on,
    |techniques, on| techniques.arc_fixing = on,
    |techniques, on| techniques.enumeration = on,
    |techniques, on| techniques.strong_branching = on,
];

/// All techniques, none, all but one, and a random half.
fn mixes(seed: u64) -> [Techniques; 4] {
    let mut random = fastrand::Rng::with_seed(seed);
    std::array::from_fn(|mix| {
        let mut techniques = Techniques::ALL;
        for (number, switch) in SWITCHES.iter().enumerate() {
            switch(&mut techniques, [true, false, number != seed as usize % SWITCHES.len(), random.bool()][mix]);
        }
        techniques
    })
}

fn assert_full_agrees_with_brute_force(instances: impl Iterator<Item = (u64, Instance)>) {
    let (mut infeasible, mut branched) = (0, 0);
    for (seed, instance) in instances {
        let optimum = testing::optimum(&instance).map(|cost| instance.units(cost.0 as f64));
        for techniques in mixes(seed) {
            let report = solve(&instance, Method::Full, POLICIES[seed as usize % POLICIES.len()], techniques);
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((report.status, report.cost), (status, optimum), "seed {seed}, {techniques:?}");
            assert!(report.root_bound.zip(optimum).is_none_or(|(root, optimum)| root <= optimum + 1e-5));
            assert_eq!(report.obstacles.is_empty(), optimum.is_some());
            infeasible += usize::from(optimum.is_none() && report.iterations > 0);
            branched += usize::from(report.nodes > 1);
        }
    }
    assert!(infeasible > 10 && branched > 10, "{infeasible} proofs of infeasibility, {branched} trees");
}

#[test]
fn full_agrees_with_brute_force_on_routes_with_each_technique_on_and_off() {
    assert_full_agrees_with_brute_force((0..400).map(|seed| (seed, testing::routing(seed, 7 + seed as usize % 3))));
}

#[test]
fn full_agrees_with_brute_force_on_duties_with_each_technique_on_and_off() {
    assert_full_agrees_with_brute_force((0..400).map(|seed| (seed, testing::duties(seed, 9 + seed as usize % 4))));
}

#[test]
fn full_agrees_with_brute_force_on_routes_with_open_windows_a_charge_and_a_longest_duration() {
    assert_full_agrees_with_brute_force(
        (testing::EXTRA_RULES..).take(400).map(|seed| (seed, testing::routing(seed, 7))),
    );
}

#[test]
fn full_agrees_with_brute_force_on_duties_with_places_and_a_paid_minimum() {
    assert_full_agrees_with_brute_force(
        (testing::EXTRA_RULES..).take(400).map(|seed| (seed, testing::duties(seed, 11))),
    );
}

#[test]
fn root_and_paper_find_a_plan_whenever_there_is_one() {
    let mut repaired = 0;
    for seed in (0..120).chain((testing::EXTRA_RULES..).take(60)) {
        for instance in [testing::routing(seed, 8), testing::duties(seed, 11)] {
            let optimum = testing::optimum(&instance).map(|cost| instance.units(cost.0 as f64));
            for (method, techniques) in [(Method::Root, Techniques::ALL), (Method::Paper, Techniques::PAPER)] {
                let policies = POLICIES.len() - usize::from(method == Method::Paper);
                let report = solve(&instance, method, POLICIES[seed as usize % policies], techniques);
                assert_eq!(report.status == Status::Infeasible, optimum.is_none(), "seed {seed}");
                assert!(report.lower_bound <= optimum && optimum <= report.cost, "seed {seed}");
                repaired += usize::from(report.repaired);
            }
        }
    }
    assert!(repaired > 0);
}

/// Too large for brute force, but large enough for cuts and pools to do real work.
#[test]
fn techniques_agree_with_each_other_on_thirty_customers() {
    for seed in 0..14 {
        let file = crate::generate_customers(30, crate::Layout::Mixed, false, seed);
        let instance =
            Instance::read(file.as_bytes(), &crate::ReadOptions { capacity: Some(90.0), ..Default::default() })
                .unwrap();
        let [all, _, all_but_one, _] = mixes(seed);
        let unaided = Techniques { local_search: false, enumeration: seed % 2 == 0, ..all };
        let reports =
            [all, all_but_one, unaided].map(|techniques| solve(&instance, Method::Full, Policy::Be2, techniques));
        assert!(
            reports.iter().all(|report| (report.status, report.cost) == (Status::Optimal, reports[0].cost)),
            "seed {seed}"
        );
    }
}

#[test]
fn without_memory_for_labels_there_is_a_plan_and_no_claim() {
    let file = crate::generate_customers(30, crate::Layout::Random, true, 1);
    let instance = Instance::read(file.as_bytes(), &Default::default()).unwrap();
    let options = Options { time_limit: 500.0, memory_limit: 0, ..Options::default() };
    let looks = Cell::new(0.0);
    let mut run = Run::new(&instance, &options, move || looks.replace(looks.get() + 1.0)).unwrap();
    run.advance(f64::INFINITY);
    let report = run.report();
    assert_eq!((report.status, report.lower_bound, report.root_bound), (Status::Feasible, None, None));
    assert!(report.memory_limit_reached);
}

#[test]
fn an_agent_that_insists_on_any_one_tactic_reaches_the_same_root() {
    let (inputs, actions) = crate::agent::Repertoire::Tactics.shape();
    for (seed, favourite) in (0..12).flat_map(|seed| (0..actions).map(move |favourite| (seed, favourite))) {
        let instance = if seed % 2 == 0 { testing::routing(seed, 9) } else { testing::duties(seed, 14) };
        let biases: Vec<f32> = (0..actions).map(|action| f32::from(action == favourite)).collect();
        let file = serde_json::json!({
            "weights_version": 2, "problem": instance.kind(), "method": "root", "origin": "",
            "layers": [{"weights": vec![0.0; inputs * actions], "biases": biases}],
        });
        let weights = Some(crate::Weights::read(file.to_string().as_bytes()).unwrap());
        let options = Options { method: Method::Root, policy: Policy::Agent, weights, ..Options::default() };
        let mut run = Run::new(&instance, &options, || 0.0).unwrap();
        run.advance(f64::INFINITY);
        let (report, unpruned) = (run.report(), solve(&instance, Method::Root, Policy::Exact, Techniques::ALL));
        let [root, expected] = [&report, &unpruned].map(|report| report.root_bound.unwrap_or(-1.0));
        assert!((root - expected).abs() < 1e-4, "seed {seed}, tactic {favourite}: {root} against {expected}");
        assert_eq!(run.decision().map(|decision| decision.features.len()), (report.iterations > 0).then_some(inputs));
    }
}

#[test]
fn a_full_run_that_is_past_half_its_time_leaves_the_tactics_and_still_proves_its_plan() {
    let instance = Instance::read(crate::generate_trips(30, 1).as_bytes(), &Default::default()).unwrap();
    for (seconds, uses_tactics) in [(29.0, true), (31.0, false)] {
        let mut run = Run::new(&instance, &Options::default(), move || seconds).unwrap();
        run.advance(f64::INFINITY);
        assert_eq!((run.report().status, run.decision().is_some()), (Status::Optimal, uses_tactics));
    }
}
