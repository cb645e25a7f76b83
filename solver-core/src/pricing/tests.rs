use std::collections::BTreeMap;
use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::instance::{Instance, with_problem};
use crate::pace::{Pace, finish};
use crate::quantity::Cost;
use crate::testing::{self, all_paths};

/// Duals high enough for many paths to pay, and if `with_cuts`, cuts of each kind.
fn random_prices(network: &Network, with_cuts: bool, random: &mut Rng) -> Prices {
    let nodes = network.nodes();
    let mean = network.arcs().iter().map(|arc| arc.cost.0 as f64).sum::<f64>() / network.arcs().len() as f64;
    let mut cuts = Vec::new();
    for _ in 0..if with_cuts { 5 } else { 0 } {
        let members = random.choose_multiple(1..nodes, 3);
        let arcs = (0..nodes).flat_map(|tail| (0..nodes).map(move |head| (tail, head)));
        let memory = random.bool().then(|| arcs.filter(|_| random.bool()).collect());
        cuts.push((Rc::new(Cut::SubsetRow { members, memory }), -8.0 * random.f64()));
        let inside = (0..nodes).map(|node| node != TERMINAL && random.bool()).collect();
        cuts.push((Rc::new(Cut::Capacity { inside, least: 1 }), 2.0 * random.f64()));
    }
    Prices { cost_weight: 10.0 / mean.max(1.0), nodes: (0..nodes).map(|_| 30.0 * random.f64() - 5.0).collect(), cuts }
}

fn settings(elementary: bool, neighbours: usize, bidirectional: bool) -> PricerSettings {
    PricerSettings { elementary, neighbours, bidirectional, memory: 1 << 28 }
}

fn forbid_all_cycles<P: Problem>(pricer: &mut Pricer<P>) {
    let items: Path = (1..=pricer.problem.items()).collect();
    Rc::make_mut(&mut pricer.neighbourhoods).forbid_cycles(&items.repeat(2), 64);
}

/// Returns whether there was a column to find.
fn assert_exact(problem: &impl Problem, instance: &Instance, seed: u64) -> bool {
    let (network, random) = (Network::complete(problem), &mut Rng::with_seed(seed));
    let prices = random_prices(&network, seed % 2 == 1, random);
    let priced = PricedNetwork::new(&network, &prices);
    // Cuts with memory tell apart the orders of a crowd, of which the network keeps one.
    let paths = all_paths(instance).into_iter().filter(|(path, _)| prices.cuts.is_empty() || network.holds(path));
    let reduced: BTreeMap<Path, f64> =
        paths.map(|(path, cost)| (path.clone(), prices.reduced_cost(&path, cost))).collect();
    let least = reduced.values().fold(-TOLERANCE, |least, &cost| least.min(cost));

    for (neighbours, bidirectional) in [(0, false), (2, true), (64, true), (64, false)] {
        let mut pricer = Pricer::new(problem, &network, settings(true, neighbours, bidirectional));
        let (proof, found) = finish(pricer.prove(&priced, &Pace::default())).unwrap();
        assert!(proof.get() <= least + 1e-7, "seed {seed}: {} above {least}", proof.get());
        assert_eq!(found.is_empty(), least == -TOLERANCE, "seed {seed}");
        assert!(found.iter().all(|path| reduced[path] < 0.0), "seed {seed}");
        for effort in [Effort::Narrow, Effort::Wide] {
            let found = finish(pricer.search(&priced, &priced.all_arcs(), effort, &Pace::default()));
            assert!(found.iter().all(|path| reduced[path] < 0.0), "seed {seed}");
        }

        // With nothing relaxed, it finds the very best.
        forbid_all_cycles(&mut pricer);
        pricer.loose = false;
        let (proof, found) = finish(pricer.prove(&priced, &Pace::default())).unwrap();
        assert!((proof.get() - least).abs() < 1e-7, "seed {seed}: {} against {least}", proof.get());
        assert!(found.first().is_none_or(|best| (reduced[best] - least).abs() < 1e-7), "seed {seed}");
    }
    least < -TOLERANCE
}

#[test]
fn route_pricing_agrees_with_brute_force() {
    let instances = (0..150).chain((testing::EXTRA_RULES..).take(150)).map(|seed| (seed, testing::routing(seed, 7)));
    let found =
        instances.filter(|(seed, instance)| with_problem!(instance, problem => assert_exact(problem, instance, *seed)));
    assert!(found.count() > 100);
}

#[test]
fn duty_pricing_agrees_with_brute_force_with_a_least_working_time() {
    let instances = (0..300).chain((testing::EXTRA_RULES..).take(150)).map(|seed| (seed, testing::duties(seed, 14)));
    let found =
        instances.filter(|(seed, instance)| with_problem!(instance, problem => assert_exact(problem, instance, *seed)));
    assert!(found.count() > 200);
}

fn assert_reduction_keeps_what_pays(problem: &impl Problem, instance: &Instance, seed: u64) -> usize {
    let (network, pace) = (Network::complete(problem), Pace::default());
    let prices = random_prices(&network, seed % 2 == 1, &mut Rng::with_seed(seed));
    let priced = PricedNetwork::new(&network, &prices);
    let mut paying = all_paths(instance);
    paying.retain(|(path, cost)| network.holds(path) && prices.reduced_cost(path, *cost) < -5.0);
    let mut pricer = Pricer::new(problem, &network, settings(false, 64, true));
    forbid_all_cycles(&mut pricer);

    let Some(Reduction::Smaller { network: smaller, .. }) = finish(pricer.reduce(&priced, -5.0, 0, &pace)) else {
        panic!()
    };
    for (path, _) in &paying {
        legs(path).fold(problem.origin(Direction::Forward), |state, (tail, head)| {
            let state = problem.extend(Direction::Forward, &state, tail, head).unwrap();
            assert!(problem.progress(&state) <= smaller.arcs()[smaller.find(tail, head).unwrap()].limits[0]);
            state
        });
    }

    let Some(Reduction::Listed(mut pool)) = finish(pricer.reduce(&priced, -5.0, 1 << 20, &pace)) else { panic!() };
    let items = |path: &[Node]| path.iter().map(|item| 1 << item).sum::<usize>();
    let listed = std::cell::RefCell::new(BTreeMap::<usize, Cost>::new());
    pool.retain(&network, |path| listed.borrow_mut().insert(items(path), problem.path_cost(path).unwrap()).is_none());
    assert_eq!(pool.len(), listed.borrow().len());
    if prices.cuts.is_empty() {
        assert!(paying.iter().all(|(path, cost)| listed.borrow()[&items(path)] <= *cost), "seed {seed}");
    }
    network.arcs().len() - smaller.arcs().len()
}

#[test]
fn arc_fixing_and_enumeration_keep_every_route_below_the_gap() {
    let dropped = (0..150).chain((testing::EXTRA_RULES..).take(150)).map(|seed| {
        let instance = testing::routing(seed, 7);
        with_problem!(instance, problem => assert_reduction_keeps_what_pays(problem, &instance, seed))
    });
    assert!(dropped.sum::<usize>() > 500);
}

/// Ten customers on a line, one unit apart, with the depot at one end.
fn line(duals: impl Fn(Node) -> f64) -> (Network, Prices) {
    let rows: String = (0..=10).map(|node| format!("{node} {node} 0 0 0 999 0\n")).collect();
    let instance = Instance::read(format!("VEHICLE\n9 9\n{rows}").as_bytes(), &Default::default()).unwrap();
    let network = with_problem!(instance, problem => Network::complete(problem));
    (network, Prices { cost_weight: 1e-6, nodes: (0..=10).map(duals).collect(), cuts: Vec::new() })
}

fn kept(pruning: Pruning, value: f64, (network, prices): &(Network, Prices), seed: u64) -> Vec<(Node, Node)> {
    let arcs = pruning.keep(value, &PricedNetwork::new(network, prices), &mut Rng::with_seed(seed));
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
