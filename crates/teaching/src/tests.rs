use super::*;
use base::Pruning;
use brute_force::{EXTRA_RULES, all_paths, duties, optimum, routing};
use formats::ReadOptions;
use model::Instance;
use model::routing::{Layout, generate_customers};

fn ask(origin: Origin, recipe: Recipe, extras: Extras) -> Result<Study, model::InputError> {
    StudyRequest { origin, recipe, extras }.run()
}

/// Awkward instances of both problems, each as it comes back from a link.
fn cases() -> impl Iterator<Item = (u64, Instance, Origin)> {
    (0..60).chain(EXTRA_RULES..EXTRA_RULES + 60).flat_map(|seed| {
        [routing(seed, 6), duties(seed, 8)].map(|instance| {
            let json = serde_json::to_string(&Case::of(&instance, MOST_ITEMS).unwrap()).unwrap();
            (seed, instance, Origin::Case(serde_json::from_str(&json).unwrap()))
        })
    })
}

fn reduced_cost(path: &[usize], cost: f64, prices: &[f64]) -> f64 {
    cost - prices[0] - path.iter().map(|&node| prices[node]).sum::<f64>()
}

#[test]
fn each_iteration_finds_the_best_of_all_paths_and_a_true_bound() {
    let mut converged = 0;
    for (seed, instance, origin) in cases() {
        let recipe = Recipe { smooths: seed % 2 == 0, ..Recipe::default() };
        let Ok(study) = ask(origin, recipe, Extras::default()) else {
            assert_eq!(optimum(&instance), None, "seed {seed}");
            continue;
        };
        let paths = all_paths(&instance, 0);
        for frame in study.frames.iter().filter(|frame| !frame.in_phase_one) {
            let pricing = frame.pricing.as_ref().unwrap();
            let all =
                paths.iter().map(|(path, cost)| reduced_cost(path, instance.units(cost.0 as f64), &pricing.duals));
            let found = pricing.best.as_ref().map(|best| reduced_cost(&best.path, best.cost, &pricing.duals));
            assert!((all.reduce(f64::min).unwrap_or_default() - found.unwrap_or_default()).abs() < 1e-4, "seed {seed}");
            assert!(pricing.bound.unwrap() <= study.lp_value.unwrap_or(f64::INFINITY) + 1e-9, "seed {seed}");
            let columns = frame.values.iter().zip(&study.columns).map(|(value, column)| value * column.cost);
            let artificials = frame.artificials.iter().map(|artificial| artificial.value * artificial.cost);
            assert!((columns.chain(artificials).sum::<f64>() - frame.value).abs() < 1e-3, "seed {seed}");
        }
        converged += usize::from(study.ending == Ending::Converged);
    }
    assert!(converged > 100);
}

#[test]
fn both_trees_end_at_the_optimum() {
    let mut split = 0;
    for (seed, instance, origin) in cases() {
        let Ok(Study { trees: Some(trees), plan, .. }) =
            ask(origin, Recipe::default(), Extras { trees: true, ..Extras::default() })
        else {
            continue;
        };
        split += usize::from(trees.on_arcs.len() > 1);
        for tree in [trees.on_arcs, trees.on_columns]
            .iter()
            .filter(|tree| tree.iter().all(|node| node.outcome != NodeOutcome::Open))
        {
            let plans = tree.iter().filter(|node| node.outcome == NodeOutcome::Whole).filter_map(|node| node.bound);
            let best =
                plans.chain(plan.iter().map(|plan| plan.iter().map(|(column, _)| column.cost).sum())).reduce(f64::min);
            let expected = optimum(&instance).map(|cost| instance.units(cost.0 as f64));
            assert_eq!(best.is_some(), expected.is_some(), "seed {seed}");
            assert!((best.unwrap_or_default() - expected.unwrap_or_default()).abs() < 1e-4, "seed {seed}");
        }
    }
    assert!(split > 10);
}

#[test]
fn every_picker_ends_at_the_same_lp_and_a_dropped_label_names_one_that_is_shown() {
    let origin = Origin::RandomRoutes { customers: 12, seed: 3 };
    let study = |picker| ask(origin.clone(), Recipe { picker, ..Recipe::default() }, Extras::default()).unwrap();
    let expected = study(Picker::Nobody).lp_value.unwrap();
    for study in Pruning::ALL.map(Picker::Always).into_iter().chain([Picker::Agent]).map(study) {
        assert!((study.frames.last().unwrap().value - expected).abs() < 1e-6);
        for labels in study.frames.iter().map(|frame| &frame.pricing.as_ref().unwrap().labels) {
            for (label, number) in labels.iter().filter_map(|label| Some((label, label.dropped_for?))) {
                let better = labels.iter().find(|other| other.number == number).unwrap();
                assert!(better.cost <= label.cost + 1e-6 && better.path.last() == label.path.last());
                assert!(better.readings.iter().zip(&label.readings).all(|(better, worse)| better <= worse));
            }
        }
    }
}

#[test]
fn a_student_who_copies_the_agent_gets_its_rewards() {
    let origin = Origin::RandomRoutes { customers: 8, seed: 1 };
    let play =
        |picks| ask(origin.clone(), Recipe { picker: Picker::Student, picks, ..Recipe::default() }, Extras::default());
    let first = play(Vec::new()).unwrap();
    assert_eq!((first.frames.len(), first.ending), (1, Ending::Waiting));
    let copied = play(first.rival.iter().map(|pick| pick.0).collect()).unwrap();
    let rewards: Vec<_> = copied.frames.iter().map(|frame| frame.pricing.as_ref().unwrap().reward).collect();
    assert_eq!((rewards, copied.ending), (first.rival.iter().map(|pick| pick.1).collect(), Ending::Converged));
}

#[test]
fn a_plan_for_rolls_is_whole_and_near_the_lp() {
    for seed in 0..20 {
        let study = ask(Origin::RandomRolls { widths: 4, seed }, Recipe::default(), Extras::default()).unwrap();
        let rolls: f64 = study.plan.unwrap().iter().map(|(_, copies)| copies).sum();
        assert!((-1e-6..4.0).contains(&(rolls - study.lp_value.unwrap())), "seed {seed}");
    }
}

#[test]
fn wide_windows_outgrow_the_listing_and_still_converge() {
    let file = generate_customers(25, Layout::Random, true, 1).into_bytes();
    let study =
        ask(Origin::File(file, Box::<ReadOptions>::default(), Box::default()), Recipe::default(), Extras::default())
            .unwrap();
    assert!(study.frames.iter().any(|frame| frame.pricing.as_ref().is_some_and(|pricing| pricing.labels.is_empty())));
    assert_eq!(study.ending, Ending::Converged);
}

#[test]
fn damaged_cases_are_refused_without_a_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let odd = ["-1", "0", "1e300", "99999999999", "null", "0.0000001", "288230376151711743"];
    let (mut refused, mut answered) = (0, 0);
    let rolls = Case::Rolls(model::cutting::Stock::random(3, 1));
    for case in cases().map(|(_, instance, _)| Case::of(&instance, 5).unwrap()).chain(vec![rolls; 40]) {
        let json = serde_json::to_string(&case).unwrap();
        for _ in 0..12 {
            let mut parts: Vec<&str> = json.split_inclusive([':', ',', '[']).collect();
            let at = random.usize(..parts.len());
            let replacement =
                format!("{}{}", odd[random.usize(..odd.len())], parts[at].trim_start_matches(|c| !",]}".contains(c)));
            parts[at] = &replacement;
            let Ok(case) = serde_json::from_str(&parts.concat()) else { continue };
            *if ask(Origin::Case(case), Recipe::default(), Extras::default()).is_ok() {
                &mut answered
            } else {
                &mut refused
            } += 1;
        }
    }
    assert!(refused > 100 && answered > 100, "{refused} and {answered}");
}
