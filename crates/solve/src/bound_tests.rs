//! Each source of a bound by itself, against brute force. In a whole run a wrong bound could hide behind a best plan.

use std::rc::Rc;

use base::{Cost, WorkBudget, finish};
use branch_and_price::{Ascent, Column, Controller, PricingPolicy, Techniques, branch_and_cut, quick_bound};
use brute_force::EXTRA_RULES;
use fastrand::Rng;
use model::Instance;
use model::routing::{Fleet, Matrix, RoutingParts, Stop, TICKS, UNLIMITED, VehicleType};

use crate::Problem;

/// A feasible instance with its optimum in the formulation's terms.
struct Case {
    seed: u64,
    problem: Rc<Problem>,
    optimum: Cost,
}

fn cases(count: u64, make: fn(u64) -> Instance) -> impl Iterator<Item = Case> {
    (0..count).chain((EXTRA_RULES..).take(count as usize)).filter_map(move |seed| {
        let instance = make(seed);
        let (shortfall, cost) = brute_force::best_plan(&instance)?;
        let penalty = instance.routing().map(|routing| routing.shortfall_penalty()).unwrap_or_default();
        Some(Case { seed, problem: Problem::new(&instance), optimum: cost + penalty * shortfall })
    })
}

fn routes() -> impl Iterator<Item = Case> {
    let plain = cases(150, |seed| brute_force::routing(seed, 8));
    plain
        .chain(cases(60, |seed| brute_force::routing_with_any_costs(seed, 8)))
        .chain(cases(100, |seed| brute_force::mixed_fleet(seed, 6)))
        .chain(cases(100, |seed| brute_force::rich_routing(seed, 5)))
}

fn duties() -> impl Iterator<Item = Case> {
    cases(200, |seed| brute_force::duties(seed, 11))
        .chain(cases(50, |seed| brute_force::duties_with_any_costs(seed, 10)))
}

impl Case {
    /// A plan that is feasible and seldom the best, as the search first finds it.
    fn first_plan(&self) -> Option<Vec<Column>> {
        let (incumbent, budget) = (self.problem.incumbent(Box::new(|| 0.0)), WorkBudget::default());
        let formulation = &self.problem.formulation;
        let alone = (1..=formulation.items()).map(|node| Column { subproblem: 0, path: vec![node] });
        if !incumbent.offer(alone.collect()) {
            finish(self.problem.local_search(&incumbent, &budget, self.seed).complete(&[], 0.0));
        }
        incumbent.best_columns()
    }

    /// The bound that `prove` leaves where no plan is known that could cap it.
    fn bound_by(&self, prove: impl AsyncFnOnce(&Controller, &[Column])) -> Option<f64> {
        let (incumbent, budget) = (&self.problem.incumbent(Box::new(|| 0.0)), &WorkBudget::default());
        finish(prove(
            &Controller { incumbent, budget, policy: PricingPolicy::Always(None), tactics_end: 0.0 },
            &self.first_plan()?,
        ));
        let bound = incumbent.read().bound();
        Some(self.share_of_optimum(bound.unwrap_or_default()))
    }

    fn share_of_optimum(&self, bound: Cost) -> f64 {
        assert!(bound <= self.optimum, "seed {}: a bound of {bound:?} above {:?}", self.seed, self.optimum);
        (bound.0 + 1) as f64 / (self.optimum.0 + 1) as f64
    }
}

fn assert_mean_above(least: f64, shares: impl Iterator<Item = f64>) {
    let shares: Vec<f64> = shares.collect();
    let mean = shares.iter().sum::<f64>() / shares.len() as f64;
    assert!(shares.len() > 200 && mean > least, "{mean} of the optimum on {}", shares.len());
}

#[test]
fn the_quick_bound_is_valid_and_more_than_half_of_the_optimum() {
    let bound = |case: &Case| finish(quick_bound(&case.problem.formulation, &WorkBudget::default()));
    assert_mean_above(0.6, routes().map(|case| case.share_of_optimum(bound(&case))));
}

#[test]
fn the_ascents_bound_is_valid_and_near_the_optimum() {
    let bound = |case: Case| {
        case.bound_by(async |controller, plan| {
            let mut ascent =
                Ascent::new(&case.problem.formulation, Techniques::ALL, plan, case.seed, controller.budget).await;
            ascent.converge(controller).await;
        })
    };
    assert_mean_above(0.9, routes().filter_map(bound));
    assert_mean_above(0.9, duties().filter_map(bound));
}

#[test]
fn the_ascents_bound_is_valid_without_the_resources_that_seldom_bind() {
    let bound = |case: Case| {
        case.bound_by(async |controller, plan| {
            let ascent =
                Ascent::new(&case.problem.formulation, Techniques::ALL, plan, case.seed, controller.budget).await;
            ascent.converge_relaxed(controller).await;
        })
    };
    assert_mean_above(0.75, routes().filter_map(bound));
}

#[test]
fn the_bound_of_single_trips_is_valid_for_routes_with_reloads() {
    let bound = |case: Case| {
        let trips = case.problem.trips()?;
        case.bound_by(async |controller, plan| {
            let plan = trips.split(plan);
            Ascent::new(&trips.formulation, Techniques::ALL, &plan, case.seed, controller.budget)
                .await
                .converge(controller)
                .await;
        })
    };
    assert_mean_above(0.7, cases(600, |seed| brute_force::rich_routing(seed, 4)).filter_map(bound));
    assert_mean_above(0.5, cases(400, |seed| brute_force::lifelike_routing(seed, 4)).filter_map(bound));
}

#[test]
fn the_tables_bound_is_valid_under_any_rules_and_near_the_optimum() {
    let bound = |case: Case| {
        let share = case.bound_by(async |controller, plan| {
            let (incumbent, budget) = (controller.incumbent, controller.budget);
            if let Some(table) = case.problem.bound_by_table(plan.to_vec(), 1 << 26, (incumbent, budget)) {
                budget.within(20 * base::MILLISECOND, table).await;
            }
        });
        // Where some step takes no time, there is no table.
        share.filter(|&share| share > 1e-3)
    };
    assert_mean_above(
        0.8,
        routes().chain(cases(250, |seed| brute_force::rich_routing(seed + 1_000, 5))).filter_map(bound),
    );
    assert_mean_above(0.6, cases(340, |seed| brute_force::lifelike_routing(seed, 4)).filter_map(bound));
}

#[test]
fn completion_bounds_alone_give_duties_a_valid_bound_and_a_dive_legal_duties() {
    let mut plans = 0;
    let bound = |case: Case| {
        case.bound_by(async |controller, plan| {
            let (relaxation, budget) = (case.problem.relaxation().unwrap(), controller.budget);
            let mut ascent = Ascent::new(&relaxation, Techniques::ALL, plan, case.seed, budget).await;
            ascent.converge_roughly(controller).await;
            let mut ascent = ascent.tightened(&case.problem.formulation, plan, budget).await;
            ascent.converge_roughly(controller).await;
            let columns = ascent.dive(controller, 0.5, &mut Rng::with_seed(case.seed), &|| 0.0).await;
            let mut served: Vec<_> = columns.iter().flat_map(|column| column.path.clone()).collect();
            served.sort_unstable();
            assert!(served.windows(2).all(|pair| pair[0] < pair[1]), "seed {}", case.seed);
            plans += usize::from(case.problem.incumbent(Box::new(|| 0.0)).offer(columns));
        })
    };
    assert_mean_above(0.85, duties().filter_map(bound));
    assert!(plans > 150, "{plans}");
}

/// The nodes of its tree, if it proves a plan.
fn by_branch_and_cut(case: &Case) -> Option<u64> {
    let incumbent = case.problem.incumbent(Box::new(|| 0.0));
    let Some(plan) = case.first_plan() else { return Some(0) };
    incumbent.offer(plan);
    finish(branch_and_cut(&case.problem.formulation, 1 << 26, &incumbent, &WorkBudget::default()));
    let (progress, forgiven) = (incumbent.read(), case.problem.formulation.negligible);
    let bound = progress.bound().unwrap_or_default();
    assert!(bound <= case.optimum + forgiven, "seed {}: {bound:?} above {:?}", case.seed, case.optimum);
    progress.is_optimal().then_some(progress.nodes)
}

#[test]
fn branch_and_cut_proves_the_optimum_under_any_rules_of_one_vehicle_type() {
    let trees =
        cases(200, |seed| brute_force::routing(seed, 7)).map(|case| by_branch_and_cut(&case).ok_or(case.seed).unwrap());
    assert!(trees.filter(|&nodes| nodes > 1).count() > 100);
}

/// Where a path costs a billion times what tells plans apart, it may leave the proof to the columns.
#[test]
fn branch_and_cut_gives_no_false_proof_with_costs_of_any_size() {
    let cases =
        cases(200, |seed| brute_force::routing_with_any_costs(seed % EXTRA_RULES + seed / EXTRA_RULES * 500, 8));
    let proofs = cases.filter_map(|case| by_branch_and_cut(&case)).count();
    assert!(proofs > 200, "{proofs}");
}

/// One van without windows, on a random matrix that every other seed makes symmetric.
fn one_van(seed: u64, stops: usize) -> (Instance, Vec<i64>) {
    let (random, size) = (&mut Rng::with_seed(seed), stops + 1);
    let values: Vec<i64> = (0..size * size).map(|_| random.i64(0..100) * TICKS).collect();
    let place = |from: usize, to: usize| {
        if seed.is_multiple_of(2) { from.min(to) * size + from.max(to) } else { from * size + to }
    };
    let matrix = Matrix::from_fn(size, |from, to| if from == to { 0 } else { values[place(from, to)] });
    let stop = |node: usize| Stop { id: node.to_string(), closes: base::Time(UNLIMITED), ..Stop::default() };
    let (fleet, values) = (Fleet::uniform(VehicleType::default(), Some(1)), matrix.values().to_vec());
    (
        RoutingParts::new((0..size).map(stop).collect(), fleet, model::routing::Travel::given(matrix, None))
            .build()
            .unwrap()
            .into(),
        values,
    )
}

/// By Held and Karp's dynamic program.
fn shortest_tour(distances: &[i64], stops: usize) -> Cost {
    let mut best = vec![vec![i64::MAX / 2; stops]; 1 << stops];
    let distance = |from: usize, to: usize| distances[from * (stops + 1) + to];
    for (set, last) in (1_usize..1 << stops).flat_map(|set| (0..stops).map(move |last| (set, last))) {
        let rest = set & !(1 << last);
        if rest != set {
            let through = (0..stops).map(|before| best[rest][before] + distance(before + 1, last + 1));
            best[set][last] = if rest == 0 { distance(0, last + 1) } else { through.min().unwrap() };
        }
    }
    Cost((0..stops).map(|last| best[(1 << stops) - 1][last] + distance(last + 1, 0)).min().unwrap())
}

#[test]
fn branch_and_cut_finds_the_shortest_tour_of_one_van_from_a_poor_one() {
    for seed in 0..60 {
        let (instance, distances) = one_van(seed, 13);
        let problem = Problem::new(&instance);
        let incumbent = problem.incumbent(Box::new(|| 0.0));
        assert!(problem.suits_arcs && incumbent.offer(vec![Column { subproblem: 0, path: (1..=13).collect() }]));
        finish(branch_and_cut(&problem.formulation, 1 << 26, &incumbent, &WorkBudget::default()));
        let shortest = Some(shortest_tour(&distances, 13));
        assert_eq!((incumbent.best_cost(), incumbent.read().bound()), (shortest, shortest), "seed {seed}");
    }
}
