//! The pricer against brute force, on the subproblems of real models.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, Node, Path, Pruning, TERMINAL, WorkBudget, finish};
use branch_and_price::{Goal, PricingJob};
use brute_force::{EXTRA_RULES, all_paths};
use fastrand::Rng;
use labeling::{
    Duals, Effort, Network, PricedNetwork, Pricer, PricerSettings, Prune, Reduction, Relaxation, SubsetRow, TOLERANCE,
};
use model::Instance;

use crate::Problem;

/// The last subproblem of an instance, and the type of vehicle that it stands for.
struct Case {
    problem: Rc<Problem>,
    network: Network,
    vehicle: usize,
}

impl Case {
    fn new(instance: &Instance) -> Self {
        let problem = Problem::new(instance);
        let network = Network::complete(
            &*problem.formulation.subproblems.last().unwrap().graph,
            problem.formulation.packing_sets(),
        );
        Self { problem, network, vehicle: instance.routing().map_or(0, |routing| routing.classes().last().unwrap()[0]) }
    }

    fn pricer(&self, elementary: bool, neighbours: usize, bidirectional: bool) -> Pricer {
        let own = self.problem.formulation.subproblems.last().unwrap().clone();
        Pricer::new(
            own.graph,
            own.labeling,
            &self.network,
            PricerSettings { elementary, neighbours, bidirectional, memory: 1 << 28 },
        )
    }

    fn all_paths(&self) -> Vec<(Path, Cost)> {
        let exists = self.problem.formulation.subproblems.last().unwrap().most_paths != Some(0);
        if exists { all_paths(&self.problem.instance, self.vehicle) } else { Vec::new() }
    }

    fn forbid_all_cycles(&self, pricer: &mut Pricer) {
        let items: Path = (1..self.network.nodes()).collect();
        Arc::make_mut(&mut pricer.neighbourhoods).forbid_cycles(&items.repeat(2), 64, false);
    }
}

/// Plain routes, those with extra rules, and mixed fleets.
fn routes() -> impl Iterator<Item = (u64, Case)> {
    let plain = (0..150).chain((EXTRA_RULES..).take(150)).map(|seed| (seed, brute_force::routing(seed, 7)));
    plain.chain((0..200).map(|seed| (seed, brute_force::mixed_fleet(seed, 6)))).map(|(seed, it)| (seed, Case::new(&it)))
}

/// Duals high enough for many paths to pay, and if `with_cuts`, cuts of each kind.
fn random_duals(network: &Network, with_cuts: bool, random: &mut Rng) -> Duals {
    let nodes = network.nodes();
    let mean = network.arcs().iter().map(|arc| arc.cost.0 as f64).sum::<f64>() / network.arcs().len() as f64;
    let mut duals = Duals { cost_weight: 10.0 / mean.max(1.0), ..Duals::default() };
    for _ in 0..if with_cuts { 5 } else { 0 } {
        let members = random.choose_multiple(1..nodes, 3);
        let arcs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head)));
        let memory = random.bool().then(|| arcs.filter(|_| random.bool()).collect());
        duals.subset_rows.push((Arc::new(SubsetRow { most: members.len() / 2, members, memory }), -8.0 * random.f64()));
        let inside = (0..nodes).map(|node| node != TERMINAL && random.bool()).collect();
        duals.sets.push((inside, 2.0 * random.f64()));
        duals.arcs.push(((random.usize(..nodes), random.usize(..nodes)), 6.0 * random.f64() - 3.0));
    }
    Duals { nodes: (0..nodes).map(|_| 30.0 * random.f64() - 5.0).collect(), ..duals }
}

/// The least that paths without a common node add up to.
fn cheapest_packing(costs: &BTreeMap<Path, f64>, nodes: usize) -> f64 {
    let mut least = vec![0.0_f64; 1 << (nodes - 1)];
    for (path, &cost) in costs.iter().filter(|(_, cost)| **cost < 0.0) {
        let set: usize = path.iter().map(|node| 1 << (node - 1)).sum();
        let (others, mut rest) = ((least.len() - 1) & !set, 0);
        loop {
            least[rest | set] = least[rest | set].min(least[rest] + cost);
            rest = rest.wrapping_sub(others) & others;
            if rest == 0 {
                break;
            }
        }
    }
    least[least.len() - 1]
}

/// Returns whether there was a column to find.
fn assert_exact(case: &Case, seed: u64) -> bool {
    let (network, random) = (case.network.clone(), &mut Rng::with_seed(seed));
    let duals = random_duals(&network, seed % 2 == 1, random);
    let priced = PricedNetwork::new(&network, &duals);
    // Cuts with memory tell apart the orders of a crowd, of which the network keeps one.
    let paths = case.all_paths().into_iter().filter(|(path, _)| duals.sets.is_empty() || network.holds(path));
    let reduced: BTreeMap<Path, f64> =
        paths.map(|(path, cost)| (path.clone(), duals.reduced_cost(&path, cost))).collect();
    let least = reduced.values().fold(-TOLERANCE, |least, &cost| least.min(cost));
    let packing = cheapest_packing(&reduced, network.nodes());

    for (neighbours, bidirectional) in [(0, false), (2, true), (64, true), (64, false)] {
        let mut pricer = case.pricer(true, neighbours, bidirectional);
        let (proof, found) = finish(pricer.prove(&priced, &WorkBudget::default())).unwrap();
        assert!(proof.get() <= least + 1e-7, "seed {seed}: {} above {least}", proof.get());
        assert_eq!(found.is_empty(), least == -TOLERANCE, "seed {seed}");
        assert!(found.iter().all(|path| reduced[path] < 0.0), "seed {seed}");
        for effort in [Effort::Narrow, Effort::Wide] {
            let found = finish(pricer.search(&priced, &priced.all_arcs(), effort, &WorkBudget::default()));
            assert!(found.iter().all(|path| reduced[path] < 0.0), "seed {seed}");
        }

        for effort in [Effort::Narrow, Effort::Exact] {
            let mut pricer = case.pricer(false, neighbours, bidirectional);
            pricer.spreads = true;
            let (proof, _) = finish(pricer.search_all(&priced, effort, &WorkBudget::default())).unwrap();
            assert!(proof.is_some() || (effort == Effort::Narrow && pricer.is_bidirectional()), "seed {seed}");
            let Some(proof) = proof else { continue };
            let slack = TOLERANCE * network.nodes() as f64;
            assert!(
                proof.get() <= least + 1e-7 && proof.of_disjoint_paths().unwrap() <= packing + slack,
                "seed {seed}"
            );
        }

        // With nothing relaxed, it finds the very best.
        case.forbid_all_cycles(&mut pricer);
        pricer.relaxation = Relaxation::None;
        let (proof, found) = finish(pricer.prove(&priced, &WorkBudget::default())).unwrap();
        assert!((proof.get() - least).abs() < 1e-7, "seed {seed}: {} against {least}", proof.get());
        assert!(found.first().is_none_or(|best| (reduced[best] - least).abs() < 1e-7), "seed {seed}");
    }
    least < -TOLERANCE
}

#[test]
fn route_pricing_agrees_with_brute_force() {
    assert!(routes().filter(|(seed, case)| assert_exact(case, *seed)).count() > 200);
}

/// The checker rounds each leg up to a tick, so its costs are a little higher. A route whose function has too many corners is cheaper still.
#[test]
fn pricing_in_traffic_finds_the_best_route_at_the_checkers_cost() {
    let (mut negative, mut weak_proofs, mut paths_priced, mut too_cheap) = (0, 0, 0, 0);
    for seed in 0..250 {
        let case = Case::new(&brute_force::routing_in_traffic(seed, 6));
        let duals = random_duals(&case.network, seed % 2 == 1, &mut Rng::with_seed(seed));
        let (priced, mut least) = (PricedNetwork::new(&case.network, &duals), -TOLERANCE);
        let judge = case.pricer(false, 64, false);
        for (path, cost) in case.all_paths() {
            let own = judge.path_cost(&path).unwrap_or_else(|| panic!("seed {seed}: {path:?} is lost"));
            assert!(own <= cost, "seed {seed}: {path:?} costs {cost:?}, and not {own:?}");
            (paths_priced, too_cheap) = (paths_priced + 1, too_cheap + usize::from(cost.0 - own.0 > 1_000));
            least = least.min(duals.reduced_cost(&path, cost));
        }
        for bidirectional in [false, true] {
            let mut pricer = case.pricer(false, 64, bidirectional);
            case.forbid_all_cycles(&mut pricer);
            pricer.relaxation = Relaxation::None;
            let proof = finish(pricer.prove(&priced, &WorkBudget::default())).unwrap().0.get();
            assert!(proof <= least + 1e-7, "seed {seed}: {proof} above {least}");
            weak_proofs += usize::from(proof < least - 1e-3);
        }
        negative += usize::from(least < -TOLERANCE);
    }
    assert!(weak_proofs <= 10, "{weak_proofs} of 500 proofs are weak");
    assert!(
        negative > 100 && 50 * too_cheap < paths_priced,
        "{negative} negative, {too_cheap} of {paths_priced} too cheap"
    );
}

#[test]
fn each_relaxation_of_routes_gives_a_valid_bound_and_no_better_than_the_one_before() {
    let mut weaker = [0; 2];
    for (seed, case) in routes() {
        let duals = random_duals(&case.network, seed % 4 == 1, &mut Rng::with_seed(seed));
        let priced = PricedNetwork::new(&case.network, &duals);
        let paths = case.all_paths().into_iter().filter(|(path, _)| case.network.holds(path));
        let mut least = paths.map(|(path, cost)| duals.reduced_cost(&path, cost)).fold(-TOLERANCE, f64::min);
        let mut pricer = case.pricer(false, 64, false);
        case.forbid_all_cycles(&mut pricer);
        pricer.relaxation = Relaxation::None;
        while pricer.relaxation != Relaxation::Full {
            pricer.relax();
            let (proof, found) = finish(pricer.prove(&priced, &WorkBudget::default())).unwrap();
            assert!(proof.get() <= least + 1e-7, "seed {seed}: {} above {least}", proof.get());
            assert!(found.iter().all(|path| pricer.path_cost(path).is_some()), "seed {seed}");
            weaker[usize::from(pricer.relaxation == Relaxation::Full)] += usize::from(proof.get() < least - 1e-7);
            least = proof.get();
        }
    }
    assert!(weaker.iter().all(|&count| count > 5), "{weaker:?}");
}

#[test]
fn forbidding_cycles_on_their_own_arcs_ends_at_the_best_elementary_route() {
    let mut rounds = 0;
    for (seed, case) in routes() {
        let duals = random_duals(&case.network, seed % 4 == 1, &mut Rng::with_seed(seed));
        let priced = PricedNetwork::new(&case.network, &duals);
        let paths = case.all_paths().into_iter().filter(|(path, _)| case.network.holds(path));
        let least = paths.map(|(path, cost)| duals.reduced_cost(&path, cost)).fold(-TOLERANCE, f64::min);
        let mut pricer = case.pricer(false, seed as usize % 3, seed % 2 == 0);
        pricer.relaxation = Relaxation::None;
        loop {
            let (proof, found) = finish(pricer.prove(&priced, &WorkBudget::default())).unwrap();
            assert!(proof.get() <= least + 1e-7, "seed {seed}: {} above {least}", proof.get());
            let neighbourhoods = Arc::make_mut(&mut pricer.neighbourhoods);
            assert!(found.iter().all(|path| neighbourhoods.allows(path)), "seed {seed}");
            let Some(best) = found.first().filter(|best| neighbourhoods.forbid_cycles(best, 64, true)) else {
                assert!((proof.get() - least).abs() < 1e-7, "seed {seed}: {} against {least}", proof.get());
                break;
            };
            let reverse: Path = best.iter().rev().copied().collect();
            assert!(!neighbourhoods.allows(best) && !neighbourhoods.allows(&reverse), "seed {seed}");
            rounds += 1;
        }
    }
    assert!(rounds > 200, "{rounds}");
}

#[test]
fn duty_pricing_agrees_with_brute_force_with_a_least_working_time() {
    let seeds = (0..300).chain((EXTRA_RULES..).take(150));
    assert!(seeds.filter(|&seed| assert_exact(&Case::new(&brute_force::duties(seed, 14)), seed)).count() > 200);
}

/// Relaxed, the duty that begins with the second trip dominates, though it is too short to end with the third.
#[test]
fn a_label_that_is_too_short_to_end_does_not_hide_a_longer_one() {
    let file = "id,start,end\nb,0:00,0:30\nv,3:00,3:30\nw,3:35,4:00\nx,3:35,7:10\n";
    let case = Case::new(&model::Instance::read(file.as_bytes(), &formats::ReadOptions::default()).unwrap());
    let duals = Duals { cost_weight: 1.0 / 60.0, nodes: vec![0.0, 0.0, 200.0, 1605.0, 1516.0], ..Duals::default() };
    let priced = PricedNetwork::new(&case.network, &duals);
    let (proof, found) = finish(case.pricer(false, 0, false).prove(&priced, &WorkBudget::default())).unwrap();
    assert!(proof.get() < -100.0 + 1e-6 && found.contains(&vec![1, 2, 3]), "{proof:?}, {found:?}");
}

fn assert_reduction_keeps_what_pays(case: &Case, seed: u64) -> usize {
    let (network, budget) = (case.network.clone(), WorkBudget::default());
    let duals = random_duals(&network, seed % 2 == 1, &mut Rng::with_seed(seed));
    let priced = PricedNetwork::new(&network, &duals);
    let mut paying = case.all_paths();
    paying.retain(|(path, cost)| network.holds(path) && duals.reduced_cost(path, *cost) < -5.0);
    let mut pricer = case.pricer(false, 64, true);
    case.forbid_all_cycles(&mut pricer);

    let Some(Reduction::Smaller { network: smaller, .. }) = finish(pricer.reduce(&priced, -5.0, 0, &budget)) else {
        panic!()
    };
    // What arc fixing leaves, with its limits on the main resource, still gives a path as good as the best.
    let best = paying.iter().map(|(path, cost)| duals.reduced_cost(path, *cost)).reduce(f64::min);
    assert!(paying.iter().all(|(path, _)| smaller.holds(path)), "seed {seed}");
    let (proof, _) = finish(pricer.clone().prove(&PricedNetwork::new(&smaller, &duals), &budget)).unwrap();
    assert!(best.is_none_or(|best| proof.get() <= best + 1e-7), "seed {seed}");
    for (path, _) in &paying {
        for (at, (tail, head)) in base::legs(path).enumerate().take(path.len()) {
            let limit = smaller.arcs()[smaller.find(tail, head).unwrap()].limits[0];
            assert!(
                case.problem.formulation.subproblems.last().unwrap().labeling.consumed(&path[..=at]).unwrap() <= limit,
                "seed {seed}"
            );
        }
    }

    let Some(Reduction::Enumerated(mut pool)) = finish(pricer.reduce(&priced, -5.0, 1 << 20, &budget)) else {
        panic!()
    };
    let items = |path: &[Node]| path.iter().map(|item| 1 << item).sum::<usize>();
    let listed = std::cell::RefCell::new(BTreeMap::<usize, Cost>::new());
    pool.retain(&network, |path| listed.borrow_mut().insert(items(path), pricer.path_cost(path).unwrap()).is_none());
    assert_eq!(pool.len(), listed.borrow().len());
    if duals.sets.is_empty() {
        assert!(paying.iter().all(|(path, cost)| listed.borrow()[&items(path)] <= *cost), "seed {seed}");
    }
    network.arcs().len() - smaller.arcs().len()
}

#[test]
fn arc_fixing_and_enumeration_keep_every_route_below_the_gap() {
    assert!(routes().map(|(seed, case)| assert_reduction_keeps_what_pays(&case, seed)).sum::<usize>() > 500);
}

/// Ten customers on a line, one unit apart, with the depot at one end.
fn line(dual: impl Fn(Node) -> f64) -> (Network, Duals) {
    let rows: String = (0..=10).map(|node| format!("{node} {node} 0 0 0 999 0\n")).collect();
    let instance =
        model::Instance::read(format!("VEHICLE\n9 9\n{rows}").as_bytes(), &formats::ReadOptions::default()).unwrap();
    let network = Case::new(&instance).network;
    (network, Duals { cost_weight: 1e-6, nodes: (0..=10).map(dual).collect(), ..Duals::default() })
}

fn kept(pruning: Pruning, value: f64, (network, duals): &(Network, Duals), seed: u64) -> Vec<(Node, Node)> {
    let arcs = pruning.keep(value, &PricedNetwork::new(network, duals), &mut Rng::with_seed(seed));
    let arcs: Vec<_> = arcs.iter().map(|&arc| network.arcs()[arc as usize]).collect();
    assert!(pruning == Pruning::Bp || arcs.iter().filter(|arc| !arc.is_inner()).count() == 20);
    arcs.iter().filter(|arc| arc.is_inner() || pruning == Pruning::Bp).map(|arc| (arc.tail(), arc.head())).collect()
}

#[test]
fn be1_keeps_the_arcs_up_to_a_share_of_the_largest_dual() {
    let arcs = kept(Pruning::Be1, 0.25, &line(|node| node as f64), 0);
    assert!(arcs.len() == 2 * (9 + 8) && arcs.iter().all(|(tail, head)| tail.abs_diff(*head) <= 2));
}

#[test]
fn be2_keeps_the_share_of_lowest_reduced_cost() {
    let arcs = kept(Pruning::Be2, 0.1, &line(|node| if node == 4 { 100.0 } else { 0.0 }), 0);
    assert!(arcs.len() == 9 && arcs.iter().all(|&(_, head)| head == 4));
}

#[test]
fn be3_keeps_the_best_arcs_in_and_out_of_every_node() {
    let arcs = kept(Pruning::Be3, 0.15, &line(|node| if node == 10 { 100.0 } else { 0.0 }), 0);
    let expected = |&(tail, head): &(Node, Node)| {
        head == 10 || tail.abs_diff(head) == 1 || [(3, 1), (10, 8)].contains(&(tail, head))
    };
    assert!(arcs.iter().all(expected) && arcs.len() == 18 + 8 + 2);
}

#[test]
fn bn_drops_arcs_into_the_highest_dual_and_none_into_the_lowest() {
    let case = line(|node| node as f64);
    let into =
        |node: Node| (0..100).flat_map(|seed| kept(Pruning::Bn, 0.9, &case, seed)).filter(|arc| arc.1 == node).count();
    assert!(into(1) == 900 && (60..120).contains(&into(10)));
}

#[test]
fn bp_keeps_whole_paths_and_more_of_them_up_the_ladder() {
    let case = line(|node| node as f64 / 2.0);
    let (few, many) = (kept(Pruning::Bp, 3.0, &case, 0), kept(Pruning::Bp, 9.0, &case, 0));
    assert!(few.len() < many.len() && few.iter().all(|arc| many.contains(arc)));
    assert!(many.iter().all(|arc| many.iter().any(|next| next.0 == arc.1)));
}

#[test]
fn equal_duals_leave_bn_every_arc() {
    assert_eq!(kept(Pruning::Bn, 0.9, &line(|_| 3.0), 0).len(), 90);
}

#[test]
fn pricing_jobs_give_the_same_paths_on_other_threads() {
    let cases: Vec<Case> = (0..12).map(|seed| Case::new(&brute_force::mixed_fleet(seed, 6))).collect();
    let duals: Vec<Duals> = cases.iter().map(|it| random_duals(&it.network, true, &mut Rng::with_seed(1))).collect();
    let price = |uses_threads: bool| -> Vec<Vec<Path>> {
        let mut pricers: Vec<Pricer> = cases.iter().map(|case| case.pricer(true, 2, true)).collect();
        let jobs = cases.iter().zip(&duals).zip(&mut pricers).map(|((case, duals), pricer)| PricingJob {
            pricer,
            pool: None,
            priced: PricedNetwork::new(&case.network, duals),
            goal: Goal::Proof,
        });
        let run = |job: PricingJob| finish(job.run(&WorkBudget::default())).paths;
        if !uses_threads {
            return jobs.map(run).collect();
        }
        std::thread::scope(|scope| {
            let threads: Vec<_> = jobs.map(|job| scope.spawn(move || run(job))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        })
    };
    let in_turn = price(false);
    assert!(in_turn.iter().any(|paths| !paths.is_empty()));
    assert_eq!(price(true), in_turn);
}
