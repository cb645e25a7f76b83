use std::cell::Cell;

use base::finish;
use branch_and_price::{ColumnGeneration, PricingPolicy, Scope, quick_bound};
use formats::ReadOptions;
use model::duties::generate_trips;
use model::routing::{Layout, generate_customers};

use super::*;
use crate::{ActionSet, Layer, Part, Report, Status, Weights};
use branch_and_price::View;

/// Runs to the end, with the network's sums done plainly.
fn advance(run: &mut Run) {
    while !run.work_until(f64::INFINITY) {
        run.answer(run.question().unwrap().outputs());
    }
}

fn reading(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

/// The clock ticks once a look, so a run that does not end by itself still ends.
fn solve(instance: &Instance, method: Method, policy: Policy, techniques: Techniques) -> Report {
    let (options, looks) = (Options { method, policy, time_limit: 15_000.0, ..Options::default() }, Cell::new(0.0));
    let mut run = Run::with_techniques::<true>(
        Remainder::all_of(instance),
        &options,
        techniques,
        Box::new(move || looks.replace(looks.get() + 1.0)),
    );
    advance(&mut run);
    let report = run.report();
    assert!(report.lower_bound.zip(report.root_bound).is_none_or(|(bound, root)| bound >= root), "{report:?}");
    report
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

const SWITCHES: [fn(&mut Techniques, bool); 17] = [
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
    |techniques, on| techniques.ascent_from = if on { 0 } else { usize::MAX },
    |techniques, on| techniques.branch_and_cut = on,
    |techniques, on| techniques.in_out_from = if on { 0 } else { base::Work::MAX },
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
        let best = brute_force::best_plan(&instance);
        let optimum = best.map(|(_, cost)| instance.units(cost.0 as f64));
        for techniques in mixes(seed) {
            let report = solve(&instance, Method::Full, POLICIES[seed as usize % POLICIES.len()], techniques);
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((report.status, report.cost), (status, optimum), "seed {seed}, {techniques:?}");
            assert_eq!(report.shortfall, best.map_or(0, |best| best.0), "seed {seed}");
            for vehicles in [&report.vehicles[..], &[]].into_iter().filter(|_| optimum.is_some()) {
                assert_eq!(
                    instance.check(Plan::new(&report.plan, vehicles)).map(|plan| plan.cost).ok(),
                    optimum,
                    "seed {seed}"
                );
            }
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
    assert_full_agrees_with_brute_force((0..400).map(|seed| (seed, brute_force::routing(seed, 7 + seed as usize % 3))));
}

#[test]
fn full_agrees_with_brute_force_on_duties_with_each_technique_on_and_off() {
    assert_full_agrees_with_brute_force((0..400).map(|seed| (seed, brute_force::duties(seed, 9 + seed as usize % 4))));
}

#[test]
fn full_agrees_with_brute_force_on_routes_with_open_windows_a_charge_and_a_longest_duration() {
    assert_full_agrees_with_brute_force(
        (brute_force::EXTRA_RULES..).take(400).map(|seed| (seed, brute_force::routing(seed, 7))),
    );
}

#[test]
fn full_agrees_with_brute_force_on_duties_with_places_and_a_paid_minimum() {
    assert_full_agrees_with_brute_force(
        (brute_force::EXTRA_RULES..).take(400).map(|seed| (seed, brute_force::duties(seed, 11))),
    );
}

#[test]
fn full_agrees_with_brute_force_on_mixed_fleets_with_depots_open_routes_restrictions_and_prizes() {
    assert_full_agrees_with_brute_force(
        (0..500).map(|seed| (seed, brute_force::mixed_fleet(seed, 6 + seed as usize % 2))),
    );
}

/// Pay by the hour makes costs so fine that a proof may overlook a thousandth. Where pricing is a relaxation, the tree
/// may have more plans to branch away than there is time for; the plan must be the best even then.
#[test]
fn full_agrees_with_brute_force_on_random_combinations_of_all_rules() {
    let (mut relaxations, mut reloads, mut branched, mut open) = (0, 0, 0, 0);
    for seed in 0..900 {
        let instance = brute_force::rich_routing(seed, 4 + seed as usize % 3);
        let best =
            brute_force::best_plan(&instance).map(|(shortfall, cost)| (shortfall, instance.units(cost.0 as f64)));
        let is_relaxation = Problem::new(&instance).formulation.is_relaxation();
        relaxations += usize::from(is_relaxation);
        for techniques in mixes(seed) {
            let report = solve(&instance, Method::Full, POLICIES[seed as usize % POLICIES.len()], techniques);
            let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
            let is_open = is_relaxation && report.status == Status::Feasible;
            assert!(report.status == status || is_open, "seed {seed}: {:?}, {techniques:?}", report.status);
            open += usize::from(is_open);
            let Some(((shortfall, optimum), cost)) = best.zip(report.cost) else { continue };
            let checked = instance.check(Plan::new(&report.plan, &report.vehicles)).unwrap();
            assert_eq!((checked.cost, report.shortfall), (cost, shortfall), "seed {seed}, {techniques:?}");
            assert!((optimum..=optimum + 0.001).contains(&cost), "seed {seed}: {cost} for {optimum}, {techniques:?}");
            assert!(report.root_bound.is_none_or(|root| root <= optimum + 1e-5), "seed {seed}, {techniques:?}");
            reloads += usize::from(checked.routes.iter().any(|route| !route.reloads.is_empty()));
            branched += usize::from(report.nodes > 1);
        }
    }
    assert!(open <= 4, "{open} runs without a proof");
    assert!(
        relaxations > 200 && reloads > 50 && branched > 50,
        "{relaxations} relaxations, {reloads} reloads, {branched} trees"
    );
}

/// Returns the report, if there is a plan.
fn assert_full_finds_the_best_plan(instance: &Instance, seed: u64, techniques: Techniques) -> Option<Report> {
    let (best, report) = (brute_force::best_plan(instance), solve(instance, Method::Full, Policy::Auto, techniques));
    assert_eq!(report.cost.is_some(), best.is_some(), "seed {seed}: {:?}", report.status);
    let ((shortfall, optimum), cost) = best.zip(report.cost)?;
    let (optimum, weights) = (instance.units(optimum.0 as f64), instance.routing()?.shortfall_weights());
    let (lists, _) = instance.resolve(&report.whole_plan());
    assert_eq!(instance.short_of(&lists).iter().map(|&node| weights[node]).sum::<usize>(), shortfall, "seed {seed}");
    assert_eq!(instance.check(report.whole_plan()).unwrap().cost, cost, "seed {seed}");
    assert!((optimum..=optimum + 0.001).contains(&cost), "seed {seed}: {cost} for {optimum}, {techniques:?}");
    assert!(report.root_bound.is_none_or(|root| root <= optimum + 1e-5), "seed {seed}, {techniques:?}");
    Some(report)
}

#[test]
fn full_agrees_with_brute_force_under_speeds_traffic_lateness_setups_and_ties() {
    let solved = |seed: u64| {
        let instance = brute_force::lifelike_routing(seed, 4 + seed as usize % 2);
        assert_full_finds_the_best_plan(&instance, seed, mixes(seed)[[0, 3][seed as usize / 2 % 2]])
    };
    let reports: Vec<Report> = (0..600).filter_map(solved).collect();
    let open = reports.iter().filter(|report| report.status != Status::Optimal).count();
    assert!(reports.len() > 330 && open <= 10, "{} plans, {open} without a proof", reports.len());
}

#[test]
fn full_agrees_with_brute_force_in_traffic_and_proves_it() {
    let solved = |seed: u64| {
        let instance = brute_force::routing_in_traffic(seed, 5);
        assert_full_finds_the_best_plan(&instance, seed, mixes(seed)[[0, 3][seed as usize % 2]])
    };
    let reports: Vec<Report> = (0..300).filter_map(solved).collect();
    assert!(reports.len() > 150 && reports.iter().all(|report| report.status == Status::Optimal), "{}", reports.len());
}

#[test]
fn the_rest_of_a_day_is_planned_as_brute_force_plans_it_and_what_is_done_stays() {
    let (mut done, mut breakdowns) = (0, 0);
    for seed in 0..300 {
        let (day, mut random) = (brute_force::lifelike_routing(seed, 5), fastrand::Rng::with_seed(seed));
        let plan = solve(&day, Method::Full, Policy::Auto, Techniques::ALL).whole_plan();

        let routes = day.review(&plan).planned_routes(&day.outline());
        let Some(last) = routes.iter().map(|route| route.returns).reduce(f64::max) else { continue };
        let broken_down = Vec::from_iter((random.u8(..4) == 0).then_some(0));
        let situation =
            model::routing::Situation { now: (random.f64() * last).round(), broken_down, ..Default::default() };
        let Ok(rest) = day.routing().unwrap().from_moment(&routes, &situation).map(Instance::from) else { continue };
        let report = assert_full_finds_the_best_plan(&rest, seed, Techniques::ALL);
        assert!(report.is_some() || !situation.broken_down.is_empty(), "seed {seed}");
        let Some(report) = report else { continue };
        let new = rest.review(&report.whole_plan()).planned_routes(&rest.outline());
        for (route, visit) in routes.iter().flat_map(|route| route.visits.iter().map(move |visit| (route, visit))) {
            let mut same_vehicle = new.iter().filter(|it| it.vehicle == route.vehicle).flat_map(|it| &it.visits);
            let is_done = !visit.is_reload && visit.starts <= situation.now;
            assert!(!is_done || same_vehicle.any(|it| (&it.id, it.starts) == (&visit.id, visit.starts)), "seed {seed}");
            done += usize::from(is_done);
        }
        breakdowns += situation.broken_down.len();
    }
    assert!(done > 200 && breakdowns > 15, "{done} stops done, {breakdowns} breakdowns");
}

#[test]
fn the_search_alone_mostly_finds_the_best_plan_under_all_rules() {
    let found = (0..300).filter_map(|seed| {
        let instance = brute_force::rich_routing(seed, 5);
        let (shortfall, cost) = brute_force::best_plan(&instance)?;
        let (problem, budget) = (Problem::new(&instance), WorkBudget::default());
        let incumbent = problem.incumbent(Box::new(|| 0.0));
        finish(problem.local_search(&incumbent, &budget, seed).next_round(1.0));
        Some(incumbent.best_cost() == Some(cost + instance.routing()?.shortfall_penalty() * shortfall))
    });
    let (hits, misses): (Vec<bool>, Vec<bool>) = found.partition(|&is_best| is_best);
    assert!(hits.len() > 150 && misses.len() * 10 < hits.len(), "{} and {}", hits.len(), misses.len());
}

#[test]
fn locking_part_of_a_best_plan_of_a_mixed_fleet_keeps_its_vehicles_and_the_cost() {
    let mut locked = 0;
    for instance in (0..200).flat_map(|seed| [brute_force::mixed_fleet(seed, 7), brute_force::rich_routing(seed, 5)]) {
        let best = solve(&instance, Method::Full, Policy::Auto, Techniques::ALL);
        let Some(last) = best.plan.len().checked_sub(1) else { continue };
        let (ids, vehicle) = (best.plan[last].clone(), best.vehicles[last].clone());
        let options = Options { locked: best.whole_plan().filtered(|at| at == last).into(), ..Options::default() };
        let mut run = Run::new(&instance, &options, Box::new(|| 0.0)).unwrap();
        advance(&mut run);
        let report = run.report();
        assert_eq!((&report.plan[0], &report.vehicles[0], report.cost), (&ids, &vehicle, best.cost));
        assert_eq!(instance.check(Plan::new(&report.plan, &report.vehicles)).map(|plan| plan.cost).ok(), best.cost);
        locked += 1;
    }
    assert!(locked > 80, "{locked}");
}

/// `forgiven` is what the docs allow a proof to overlook.
fn assert_proofs_hold(instances: impl Iterator<Item = Instance>, forgiven: f64) {
    let mut branched = 0;
    for (seed, instance) in (0..).zip(instances) {
        let optimum = instance.units(brute_force::optimum(&instance).unwrap().0 as f64);
        // Without the search, cuts and dives, only branching can find the optimum.
        let unaided = Techniques { local_search: false, subset_rows: false, diving: false, ..mixes(seed)[3] };
        for techniques in [Techniques::ALL, unaided] {
            let report = solve(&instance, Method::Full, Policy::Be2, techniques);
            let (cost, bound) = (report.cost.unwrap(), report.lower_bound.unwrap());
            assert!(bound <= optimum + forgiven, "seed {seed}: a bound of {bound}, and a plan of {optimum}");
            // Where the types' routes differ by a billion times what tells plans apart, the docs promise only a valid bound.
            let is_too_fine = !report.vehicles.is_empty() && cost - bound < 1e-9 * cost;
            assert!(
                report.status == Status::Optimal || is_too_fine,
                "seed {seed}: {cost} against {bound}, {techniques:?}"
            );
            branched += usize::from(report.nodes > 1);
        }
    }
    assert!(branched > 100, "{branched} trees");
}

#[test]
fn proofs_hold_for_routes_with_costs_of_every_size() {
    assert_proofs_hold((0..300).map(|seed| brute_force::routing_with_any_costs(seed, 9)), 0.001);
}

#[test]
fn proofs_hold_for_mixed_fleets_with_costs_of_every_size() {
    assert_proofs_hold(
        (brute_force::EXTRA_RULES..).take(200).map(|seed| brute_force::routing_with_any_costs(seed, 8)),
        0.001,
    );
}

#[test]
fn proofs_hold_for_duties_with_costs_of_every_size() {
    assert_proofs_hold((0..600).map(|seed| brute_force::duties_with_any_costs(seed, 11)), 0.0);
}

#[test]
fn every_charge_above_the_whole_distance_gives_the_same_distance() {
    for seed in 0..4 {
        let file = generate_customers(25, Layout::Random, false, seed);
        let [modest, huge] = [1e4, 1e9].map(|charge| {
            let options = reading(|it| it.vehicle_cost = Some(charge));
            let instance = model::Instance::read(file.as_bytes(), &options).unwrap();
            let report =
                solve(&instance, Method::Full, Policy::Auto, Techniques { local_search: false, ..Techniques::ALL });
            let distance: f64 =
                instance.check(Plan::new(&report.plan, &[])).unwrap().routes.iter().map(|route| route.distance).sum();
            (report.status, report.plan.len(), (10.0 * distance).round())
        });
        assert_eq!((huge, huge.0), (modest, Status::Optimal), "seed {seed}");
    }
}

#[test]
fn a_master_that_cannot_be_solved_is_not_blamed_on_the_memory() {
    let (instance, budget) = (brute_force::routing_with_any_costs(1, 5), &WorkBudget::default());
    let problem = Problem::new(&instance);
    let incumbent = &problem.incumbent(Box::new(|| 0.0));
    let mut generation = finish(ColumnGeneration::new(&problem.formulation, Techniques::ALL, &[], 1, budget));
    // A box that is inside out makes the master unbounded.
    generation.master.confine_duals(&[0.0; 6], &|_| -1.0);
    let controller = Controller { incumbent, budget, policy: PricingPolicy::Always(None), tactics_end: 0.0 };
    finish(controller.converge(&mut generation, Scope::Root));
    assert_eq!((incumbent.read().numerical_trouble, incumbent.read().out_of_memory), (true, false));
}

#[test]
fn a_network_beyond_the_memory_limit_is_not_built_and_every_method_still_gives_a_plan() {
    let instance = model::Instance::read(generate_trips(300, 1).as_bytes(), &formats::ReadOptions::default()).unwrap();
    for method in [Method::Full, Method::Root, Method::Paper] {
        let (options, looks) =
            (Options { method, time_limit: 300.0, memory_limit: 1, ..Options::default() }, Cell::new(0.0));
        let mut run = Run::new(&instance, &options, Box::new(move || looks.replace(looks.get() + 1.0))).unwrap();
        advance(&mut run);
        let report = run.report();
        assert_eq!((report.status, report.iterations, report.memory_limit_reached), (Status::Feasible, 0, true));
    }
}

#[test]
fn root_and_paper_find_a_plan_whenever_there_is_one() {
    let mut repaired = 0;
    for seed in (0..120).chain((brute_force::EXTRA_RULES..).take(60)) {
        for instance in
            [brute_force::routing(seed, 8), brute_force::duties(seed, 11), brute_force::mixed_fleet(seed, 6)]
        {
            let optimum = brute_force::optimum(&instance).map(|cost| instance.units(cost.0 as f64));
            for (method, techniques) in [(Method::Root, Techniques::ALL), (Method::Paper, Techniques::PAPER)] {
                let policies = POLICIES.len() - usize::from(method == Method::Paper);
                let report = solve(&instance, method, POLICIES[seed as usize % policies], techniques);
                assert_eq!(report.status == Status::Infeasible, optimum.is_none(), "seed {seed}");
                // A plan that serves fewer may cost less.
                let is_comparable = brute_force::best_plan(&instance).is_none_or(|best| best.0 == report.shortfall);
                assert!(!is_comparable || (report.lower_bound <= optimum && optimum <= report.cost), "seed {seed}");
                repaired += usize::from(report.repaired);
            }
        }
    }
    assert!(repaired > 0);
}

#[test]
fn serving_most_shows_a_bound_only_once_no_plan_can_serve_more() {
    let file = "id,x,y,demand\n0,0,0,0\n1,9,0,5\n2,0,9,5\n3,9,9,5\n4,5,5,4\n";
    let options = reading(|it| (it.capacity, it.vehicles, it.serve_most) = (Some(12.0), Some(1), true));
    let instance = model::Instance::read(file.as_bytes(), &options).unwrap();
    let mut run = Run::new(&instance, &Options::default(), Box::new(|| 0.0)).unwrap();
    run.incumbent.raise_bound(instance.routing().unwrap().shortfall_penalty());
    assert_eq!((run.report().lower_bound, run.report().shortfall), (None, 4));
    run.offer(&Plan::new(&[vec!["4".to_owned()]], &[])).unwrap();
    assert_eq!((run.report().lower_bound, run.report().shortfall), (None, 3));
    advance(&mut run);
    assert_eq!((run.report().lower_bound, run.report().shortfall), (run.report().cost, 2));
}

#[test]
fn a_mixed_fleet_that_takes_no_time_to_drive_far_gets_its_plan() {
    let mut input = model::RoutingInput::default();
    let stop = |at: usize| {
        let mut stop = model::StopOutline::new(&at.to_string(), 1e8 * at as f64, 0.0);
        (stop.opens, stop.closes) = (1e8 * at as f64, 1e8 * at as f64);
        stop
    };
    let mut truck = model::VehicleOutline::new("Truck");
    truck.fixed_cost = 1.0;
    (input.depots, input.stops) = (vec![model::StopOutline::new("0", 0.0, 0.0)], (1..6).map(stop).collect());
    (input.fleet, input.times) = (vec![model::VehicleOutline::new("Van"), truck], Some(vec![vec![0.0; 6]; 6]));
    let report = solve(&Instance::from_stops(&input).unwrap(), Method::Full, Policy::Auto, Techniques::ALL);
    assert_eq!(report.cost, Some(1e9));
}

/// A closing time that never binds makes the same instance one that is labeled from both ends.
#[test]
fn mirrored_labels_prove_what_two_directions_do() {
    let mut with_cuts = 0;
    for seed in 0..24 {
        let mut random = fastrand::Rng::with_seed(seed);
        let rows: Vec<_> =
            (0..18).map(|id| (id, (id + 9) % 18 * 5, random.u8(..100), id.min(1) * random.u8(5..30))).collect();
        let fleet =
            ["name,count,capacity\nVan,any,70\n", "name,count,capacity,fixed cost\nVan,any,61,10\nTruck,2,100,45\n"];
        let [mirrored, plain] = ["", "90000"].map(|closes| {
            let lines = rows.iter().map(|(id, x, y, demand)| format!("{id},{x},{y},{demand},{closes}\n"));
            let file = "id,x,y,demand,closes\n".to_owned() + &lines.collect::<String>();
            let options = reading(|it| it.fleet = Some(fleet[seed as usize % 2].into()));
            let instance = model::Instance::read(file.as_bytes(), &options).unwrap();
            assert_eq!(Problem::new(&instance).formulation.subproblems[0].graph.is_symmetric(), closes.is_empty());
            let techniques = Techniques { local_search: false, enumeration: seed % 3 == 0, ..Techniques::ALL };
            solve(&instance, Method::Full, Policy::Be2, techniques)
        });
        assert_eq!((mirrored.status, mirrored.cost), (Status::Optimal, plain.cost), "seed {seed}");
        assert!((mirrored.root_bound.unwrap() - plain.root_bound.unwrap()).abs() < 1e-4, "seed {seed}");
        with_cuts += usize::from(mirrored.root_bound.unwrap() < mirrored.cost.unwrap() - 1.0);
    }
    assert!(with_cuts > 12, "{with_cuts}");
}

/// Too large for brute force, but large enough for cuts and pools to do real work.
#[test]
fn techniques_agree_with_each_other_on_thirty_customers() {
    for seed in 0..14 {
        let file = generate_customers(30, Layout::Mixed, false, seed);
        let instance = model::Instance::read(file.as_bytes(), &reading(|it| it.capacity = Some(90.0))).unwrap();
        let [all, _, all_but_one, _] = mixes(seed);
        let unaided = Techniques { local_search: false, enumeration: seed % 2 == 0, ..all };
        let by_labeling = Techniques { enumeration: false, neighbours: 1, arc_fixing: seed % 2 == 0, ..all };
        let reports = [Techniques::ALL, all, all_but_one, unaided, by_labeling]
            .map(|techniques| solve(&instance, Method::Full, Policy::Be2, techniques));
        assert!(
            reports.iter().all(|report| (report.status, report.cost) == (Status::Optimal, reports[0].cost)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_run_whose_helper_finds_the_plans_gives_its_own_time_to_the_bound() {
    let file = generate_customers(300, Layout::Random, true, 1);
    let instance = model::Instance::read(file.as_bytes(), &formats::ReadOptions::default()).unwrap();
    let options = Options { time_limit: 1e9, ..Options::default() };
    let clock = || -> Clock {
        let looks = Cell::new(0.0);
        Box::new(move || looks.replace(looks.get() + 1.0))
    };
    let mut helper = Run::helper(&instance, &options, clock());
    helper.work_until(20_000.0);
    let [alone, helped] = [false, true].map(|is_helped| {
        let mut run = Run::new(&instance, &options, clock()).unwrap();
        while run.report().iterations == 0 {
            run.work_until(0.0);
        }
        if is_helped {
            run.offer(&Plan::new(&helper.report().plan, &[])).unwrap();
        }
        // Later iterations take longer, so the two runs are compared by their slices for the same number of them.
        let mut slices = 0;
        while run.report().iterations < 25 {
            run.work_until(0.0);
            slices += 1;
        }
        slices
    });
    assert!(4 * alone > 5 * helped, "{helped} slices against {alone}");
}

#[test]
fn without_memory_for_labels_there_is_a_plan_and_only_the_quick_bound() {
    let file = generate_customers(30, Layout::Random, true, 1);
    let instance = model::Instance::read(file.as_bytes(), &formats::ReadOptions::default()).unwrap();
    let (options, looks) = (Options { time_limit: 500.0, ..Options::default() }, Cell::new(0.0));
    let network = Problem::new(&instance).formulation.network_bytes();
    let techniques = Techniques { memory: network.div_ceil(2), branch_and_cut: false, ..Techniques::ALL };
    let clock = Box::new(move || looks.replace(looks.get() + 1.0));
    let mut run = Run::with_techniques::<true>(Remainder::all_of(&instance), &options, techniques, clock);
    advance(&mut run);
    let report = run.report();
    let quick = finish(quick_bound(&Problem::new(&instance).formulation, &WorkBudget::default()));
    assert_eq!((report.status, report.root_bound), (Status::Feasible, None));
    assert_eq!(report.lower_bound, Some(instance.units(quick.0 as f64)));
    assert!(report.iterations > 0 && report.memory_limit_reached && !report.numerical_trouble);
}

#[test]
fn an_agent_that_insists_on_any_one_tactic_reaches_the_same_root() {
    let views = [View::Free, View::Advised]
        .into_iter()
        .flat_map(|view| (0..view.tactics()).map(move |favourite| (view, favourite)));
    for (seed, (view, favourite)) in (0..36).flat_map(|seed| views.clone().map(move |it| (seed, it))) {
        let instance = match seed {
            12.. => brute_force::mixed_fleet(seed, 7),
            _ if seed % 2 == 0 => brute_force::routing(seed, 9),
            _ => brute_force::duties(seed, 14),
        };
        let (action_set, random) = (ActionSet::Tactics(view), &mut fastrand::Rng::with_seed(seed));
        let (inputs, actions) = action_set.shape();
        let biases: Vec<f32> = (0..actions).map(|action| f32::from(action == favourite)).collect();
        // Predictions at random, of any size, may cost time and nothing else.
        let [duals, arcs] = [Part::Duals, Part::Arcs].map(|part| {
            let ((inputs, outputs), size) = (part.shape(action_set), [0.1, 3.0, 1e30][seed as usize % 3]);
            let weights = (0..inputs * outputs).map(|_| size * (random.f32() - 0.5)).collect();
            Vec::from_iter((view == View::Free).then(|| Layer { weights, biases: vec![0.0; outputs] }))
        });
        let layers = [vec![Layer { weights: vec![0.0; inputs * actions], biases }], duals, arcs];
        let file = Weights::new(instance.kind(), action_set, String::new(), layers).to_json();
        let weights = Some(Weights::read(file.as_bytes()).unwrap());
        let options = Options { method: Method::Root, policy: Policy::Agent, weights, ..Options::default() };
        // Some of those fleets let a route cycle for ever. Neighbourhoods then grow, so only the elementary LP is unique.
        let techniques = Techniques { ng_routes: seed < 12, ..Techniques::ALL };
        let mut run =
            Run::with_techniques::<true>(Remainder::all_of(&instance), &options, techniques, Box::new(|| 0.0));
        advance(&mut run);
        let (report, unpruned) = (run.report(), solve(&instance, Method::Root, Policy::Exact, techniques));
        let [root, expected] = [&report, &unpruned].map(|report| report.root_bound.unwrap_or(-1.0));
        assert!((root - expected).abs() < 1e-4, "seed {seed}, tactic {favourite}: {root} against {expected}");
        assert_eq!(run.decision().map(|decision| decision.features.len()), (report.iterations > 0).then_some(inputs));
    }
}

#[test]
fn a_full_run_that_is_past_half_its_time_leaves_the_tactics_and_still_proves_its_plan() {
    let instance = model::Instance::read(generate_trips(30, 1).as_bytes(), &formats::ReadOptions::default()).unwrap();
    for (seconds, uses_tactics) in [(29.0, true), (31.0, false)] {
        let mut run = Run::new(&instance, &Options::default(), Box::new(move || seconds)).unwrap();
        advance(&mut run);
        assert_eq!((run.report().status, run.decision().is_some()), (Status::Optimal, uses_tactics));
    }
}

#[test]
fn full_agrees_with_brute_force_on_run_cuts_with_quotas() {
    let (mut infeasible, mut branched) = (0, 0);
    for seed in 0..160 {
        let instance = brute_force::random_run_cut(seed, 6 + seed as usize % 2 * 3, 2 + seed as usize % 3 / 2);
        let optimum = brute_force::best_run_cut(&instance).map(|cost| instance.units(cost.0 as f64));
        infeasible += usize::from(optimum.is_none());
        for techniques in mixes(seed) {
            let report = solve(&instance, Method::Full, POLICIES[seed as usize % POLICIES.len()], techniques);
            let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!((report.status, report.cost), (status, optimum), "seed {seed}, {techniques:?}");
            let checked = instance.check(Plan::new(&report.plan, &report.vehicles));
            assert_eq!(checked.ok().map(|plan| plan.cost), optimum, "seed {seed}");
            branched += usize::from(report.nodes > 1);
        }
    }
    assert!((5..80).contains(&infeasible) && branched > 5, "{infeasible} without a plan, {branched} trees");
}

fn generated_day(stops: usize, seed: u64) -> Instance {
    let [table, fleet] = model::routing::generate_day(stops, false, seed);
    Instance::read(table.as_bytes(), &reading(|options| options.fleet = Some(fleet.into_bytes()))).unwrap()
}

#[test]
fn a_day_with_reloads_gets_a_close_bound() {
    let looks = Cell::new(0.0);
    let options = Options { time_limit: 5_000.0, ..Options::default() };
    let mut run =
        Run::new(&generated_day(45, 7), &options, Box::new(move || looks.replace(looks.get() + 1.0))).unwrap();
    advance(&mut run);
    let Report { cost: Some(cost), lower_bound: Some(bound), .. } = run.report() else { panic!("no plan or no bound") };
    assert!(bound > 0.85 * cost && bound < cost, "{bound} under {cost}");
}

#[test]
fn several_windows_with_pay_by_the_hour_and_a_longest_duration_are_proven() {
    for (case, optimum) in [("unproven-1", 303.0), ("unproven-2", 339.0)] {
        let file = |name: &str| {
            std::fs::read(format!("{}/../../tests/cases/rules/{case}/{name}.csv", env!("CARGO_MANIFEST_DIR"))).unwrap()
        };
        let options = reading(|it| {
            (it.fleet, it.times, it.distances) = (Some(file("fleet")), Some(file("times")), Some(file("dist")))
        });
        let report =
            solve(&Instance::read(&file("stops"), &options).unwrap(), Method::Full, Policy::Staged, Techniques::ALL);
        assert_eq!((report.status, report.cost), (Status::Optimal, Some(optimum)), "{case}");
        assert!(report.root_bound <= report.lower_bound, "{case}");
    }
}
