//! Pricing against the checker, over every list of tasks.

use std::sync::Arc;

use base::{Cost, Path, WorkBudget, finish};
use branch_and_price::Subproblem;
use brute_force::{all_sequences, random_run_cut};
use fastrand::Rng;
use labeling::{Duals, Effort, Network, PricedNetwork, Pricer, PricerSettings, SubsetRow, TOLERANCE};
use model::runs::RunCut;

use super::formulate;

fn pricer(own: &Subproblem, network: &Network) -> Pricer {
    let settings = PricerSettings { elementary: false, neighbours: 0, bidirectional: true, memory: 1 << 28 };
    Pricer::new(Arc::clone(&own.graph), Arc::clone(&own.labeling), network, settings)
}

/// Duals under which duties of any length may be the best, and perhaps cuts.
fn random_duals(cut: &RunCut, random: &mut Rng) -> Duals {
    let (rate, nodes) = (1.0 + 5.0 * random.f64(), cut.tasks.len() + 1);
    let earnings =
        cut.tasks.iter().map(|task| 0.01 * rate * f64::from(task.end - task.start) * (0.6 + 0.8 * random.f64()));
    let mut duals =
        Duals { cost_weight: 0.01, nodes: [100.0].into_iter().chain(earnings).collect(), ..Duals::default() };
    for _ in 0..random.usize(..2) * 6 {
        let cut = SubsetRow { members: random.choose_multiple(1..nodes, 3), most: 1, memory: None };
        duals.subset_rows.push((Arc::new(cut), -60.0 * random.f64()));
    }
    duals
}

/// Returns the feasible duties, and the pricings that had a column to find.
fn assert_exact(seed: u64, cut: &RunCut) -> (usize, usize) {
    let ([formulation, state_space], _) = formulate(cut);
    let (sequences, random, budget) = (all_sequences(cut), &mut Rng::with_seed(seed), &WorkBudget::default());
    let (mut duties, mut found) = (0, 0);
    for (duty_type, (own, of_relaxation)) in formulation.subproblems.iter().zip(&state_space.subproblems).enumerate() {
        let network = Network::complete(&*own.graph, formulation.packing_sets());
        let (mut exact, mut relaxed) = (pricer(own, &network), pricer(of_relaxation, &network));
        let checked = |path: &Path| {
            let mut faults = Vec::new();
            let cost = Some(cut.walk(duty_type, path, &mut faults).0).filter(|_| faults.is_empty());
            assert_eq!(exact.path_cost(path), cost, "seed {seed}, type {duty_type}, {path:?}: {faults:?}");
            assert!(
                cost.is_none() || relaxed.path_cost(path).is_some_and(|it| Some(it) <= cost),
                "seed {seed}, {path:?}"
            );
            Some((path.clone(), cost?))
        };
        let legal: Vec<(Path, Cost)> = sequences.iter().filter_map(checked).collect();
        duties += legal.len();
        for _ in 0..8 {
            let duals = random_duals(cut, random);
            let priced = PricedNetwork::new(&network, &duals);
            let mut by_last_task = vec![0.0_f64; network.nodes()];
            for (path, cost) in &legal {
                by_last_task[path[path.len() - 1]] =
                    by_last_task[path[path.len() - 1]].min(duals.reduced_cost(path, *cost));
            }
            let least = by_last_task.iter().copied().fold(-TOLERANCE, f64::min);
            found += usize::from(least < -TOLERANCE);
            (exact.spreads, relaxed.spreads) = (true, true);
            let (proof, paths) = finish(exact.prove(&priced, budget)).unwrap();
            assert!((proof.get() - least).abs() < 1e-7, "seed {seed}: {} against {least}", proof.get());
            assert!(
                (proof.of_disjoint_paths().unwrap() - by_last_task.iter().sum::<f64>()).abs() < 1e-5,
                "seed {seed}"
            );
            assert_eq!(paths.is_empty(), least == -TOLERANCE, "seed {seed}");
            assert!(finish(relaxed.prove(&priced, budget)).unwrap().0.get() <= least + 1e-7, "seed {seed}");
            let (proof, paths) = finish(exact.search_all(&priced, Effort::Narrow, budget)).unwrap();
            assert!(proof.unwrap().get() <= least + 1e-7, "seed {seed}");
            assert!(
                paths.iter().all(|path| duals.reduced_cost(path, exact.path_cost(path).unwrap()) < 0.0),
                "seed {seed}"
            );
        }
    }
    (duties, found)
}

#[test]
fn pricing_knows_the_checkers_duties_and_finds_the_best_at_each_task() {
    let mut counts = [(0, 0); 2];
    for seed in 0..400 {
        let (duties, found) =
            assert_exact(seed, random_run_cut(seed, 16 + 4 * (seed as usize % 2), 3).run_cut().unwrap());
        let count = &mut counts[seed as usize % 2];
        *count = (count.0 + duties, count.1 + found);
    }
    assert!(counts.iter().all(|&(duties, found)| duties > 20_000 && found > 500), "{counts:?}");
}
