//! Each figure that a screen rests on, worked out again from a list of all columns.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use solver_core::teaching::{
    Branch, Case, Column, CutRow, Model, NodeOutcome, RoutingCase, Split, Study, StudyRequest, cost_of,
};

use super::enumeration::{Listing, Row, distance, route_length, value_of};
use crate::learn::seeds::exercise_seed;
use crate::learn::syllabus::Syllabus;

#[track_caller]
fn assert_near(shown: Option<f64>, recomputed: Option<f64>) {
    let is_near = shown.zip(recomputed).map_or(shown == recomputed, |(a, b)| (a - b).abs() < 1e-3);
    assert!(is_near, "the page has {shown:?}, and the list of all columns gives {recomputed:?}");
}

fn arcs_of(path: &[usize]) -> Vec<(usize, usize)> {
    [&[0], path, &[0]].concat().windows(2).map(|arc| (arc[0], arc[1])).collect()
}

fn keeps(path: &[usize], split: &Split, is_up: bool) -> bool {
    match (split, is_up) {
        (&Split::Arc(tail, head), true) => arcs_of(path).iter().all(|arc| (arc.0 == tail) == (arc.1 == head)),
        (&Split::Arc(tail, head), false) => !arcs_of(path).contains(&(tail, head)),
        (Split::Column(fixed), true) => path == fixed || path.iter().all(|node| !fixed.contains(node)),
        (Split::Column(banned), false) => path != banned,
        (Split::Pair(a, b), true) => path.contains(a) == path.contains(b),
        (Split::Pair(a, b), false) => !(path.contains(a) && path.contains(b)),
    }
}

fn check_iterations(study: &Study, listing: &Listing, all: &[Column]) {
    let rows = listing.rows();
    let reduced = |column: &Column, duals: &[f64]| {
        column.cost - rows.iter().zip(duals).map(|(row, dual)| row.0(column) * dual).sum::<f64>()
    };
    study.columns.iter().for_each(|column| assert_near(Some(column.cost), listing.cost(&column.path, column.vehicle)));
    for frame in study.frames.iter().filter(|frame| !frame.in_phase_one) {
        let columns = &study.columns[..frame.values.len()];
        if frame.artificials.is_empty() {
            assert_near(Some(frame.value), listing.solve(columns, &[], false));
        }
        assert_near(Some(frame.value), Some(rows.iter().zip(&frame.duals).map(|(row, dual)| row.2 * dual).sum()));
        assert!(columns.iter().all(|column| reduced(column, &frame.duals) > -1e-4));
        let Some(pricing) = frame.pricing.as_ref().filter(|pricing| pricing.bound.is_some()) else { continue };
        let least = all.iter().map(|column| reduced(column, &pricing.duals)).fold(0.0, f64::min);
        assert_near(
            Some(pricing.best.as_ref().map_or(0.0, |best| reduced(best, &pricing.duals).min(0.0))),
            Some(least),
        );
        let worth: f64 = rows.iter().zip(&pricing.duals).skip(1).map(|(row, dual)| row.2 * dual).sum();
        match study.case {
            Case::Rolls(_) => assert_near(pricing.bound, Some(worth / (1.0 - least))),
            _ if listing.trucks.is_some() || pricing.duals[0] != 0.0 => {
                assert!(pricing.bound <= study.lp_value.or(Some(f64::MAX)))
            }
            _ => assert_near(pricing.bound, Some(worth + listing.most_paths as f64 * least)),
        }
    }
    let bound_at = |duals: &[f64]| {
        duals.iter().sum::<f64>()
            + listing.most_paths as f64 * all.iter().map(|it| reduced(it, duals)).fold(0.0, f64::min)
    };
    for (at, frame) in study.frames.iter().enumerate().skip(1).filter(|it| !it.1.dual_function.is_empty()) {
        let earlier = study.frames[..at].iter().map(|frame| &frame.duals);
        let centre =
            earlier.reduce(|best, duals| if bound_at(duals) > bound_at(best) + 1e-6 { duals } else { best }).unwrap();
        for (step, &shown) in frame.dual_function.iter().enumerate() {
            let duals: Vec<f64> =
                centre.iter().zip(&frame.duals).map(|(from, to)| from + (to - from) * step as f64 / 10.0).collect();
            assert_near(Some(shown), Some(bound_at(&duals)));
        }
    }
}

fn check_tree(tree: &[Branch], listing: &Listing, all: &[Column]) {
    for branch in tree {
        let mut allowed = all.to_vec();
        for (parent, is_up) in std::iter::successors(branch.parent, |&(parent, _)| tree[parent].parent) {
            let NodeOutcome::Split(split) = &tree[parent].outcome else { panic!() };
            allowed.retain(|column| keeps(&column.path, split, is_up));
        }
        assert_near(branch.bound, listing.solve(&allowed, &[], false));
    }
}

/// With a variable for each arc and vehicle, as the lesson writes it.
fn compact_lp(town: &RoutingCase, vehicles: usize) -> Option<f64> {
    let (mut problem, stops, capacity) =
        (Problem::new(OptimizationDirection::Minimize), &town.stops, town.capacity.unwrap());
    let pairs = (0..stops.len()).flat_map(|i| (0..stops.len()).map(move |j| (i, j)));
    let is_arc = |&(i, j): &(usize, usize)| {
        i != j && route_length(town, capacity, &[i, j].into_iter().filter(|&it| it > 0).collect::<Vec<_>>()).is_some()
    };
    let (arcs, mut served): (Vec<_>, _) = (pairs.filter(is_arc).collect(), vec![Vec::new(); stops.len()]);
    for _ in 0..vehicles {
        let x: Vec<_> = arcs.iter().map(|&(i, j)| problem.add_var(distance(town, i, j), (0.0, 1.0))).collect();
        let times: Vec<_> =
            stops.iter().chain(&stops[..1]).map(|stop| problem.add_var(0.0, (stop.opens, stop.closes))).collect();
        let sum = |weight: &dyn Fn(usize, usize) -> f64| -> Vec<_> {
            x.iter().zip(&arcs).map(|(&x, &(i, j))| (x, weight(i, j))).filter(|term| term.1 != 0.0).collect()
        };
        problem.add_constraint(sum(&|i, _| f64::from(i == 0)), ComparisonOp::Le, 1.0);
        problem.add_constraint(sum(&|_, j| stops[j].demand), ComparisonOp::Le, capacity);
        for (stop, served) in served.iter_mut().enumerate().skip(1) {
            problem.add_constraint(sum(&|i, j| f64::from(i == stop) - f64::from(j == stop)), ComparisonOp::Eq, 0.0);
            served.extend(sum(&|i, _| f64::from(i == stop)));
        }
        for (&x, &(i, j)) in x.iter().zip(&arcs) {
            let big = (stops[i].closes + distance(town, i, j) - stops[j].opens).max(0.0);
            let terms = [(times[i], 1.0), (times[if j == 0 { stops.len() } else { j }], -1.0), (x, big)];
            problem.add_constraint(terms, ComparisonOp::Le, big - distance(town, i, j));
        }
    }
    served.into_iter().skip(1).for_each(|terms| problem.add_constraint(terms, ComparisonOp::Eq, 1.0));
    value_of(&problem)
}

fn cut_row<'a>(cut: &'a CutRow, town: &RoutingCase) -> Row<'a> {
    let has = |node: &usize| cut.members.contains(node);
    if cut.is_floor {
        let load: f64 = cut.members.iter().map(|&node| town.stops[node].demand).sum();
        let entries = move |column: &Column| {
            arcs_of(&column.path).iter().filter(|arc| !has(&arc.0) && has(&arc.1)).count() as f64
        };
        return (Box::new(entries), ComparisonOp::Ge, (load / town.capacity.unwrap()).ceil());
    }
    (Box::new(move |column| (column.path.iter().filter(|node| has(node)).count() / 2) as f64), ComparisonOp::Le, 1.0)
}

fn check_relaxations(study: &Study, listing: &Listing, all: &[Column]) {
    let (Case::Routes(town), mut cuts) = (&study.case, Vec::new()) else { return };
    for relaxation in &study.relaxations {
        let recomputed = match &relaxation.model {
            Model::Compact => compact_lp(town, listing.most_paths),
            Model::NgRoutes(neighbourhoods) => {
                let is_forgotten = |path: &[usize], node: usize| {
                    let visit = path.iter().rposition(|&visited| visited == node);
                    visit.is_none_or(|at| path[at..].iter().any(|&since| !neighbourhoods[since].contains(&node)))
                };
                listing.solve(&listing.columns(&is_forgotten), &[], false)
            }
            model => listing.solve(all, &cuts, *model == Model::BestPlan),
        };
        assert_near(Some(relaxation.value), recomputed);
        if let Some(cut) = &relaxation.violated {
            let row = cut_row(cut, town);
            assert_eq!(
                (cut.limit, cut.coefficients.clone()),
                (row.2, relaxation.solution.iter().map(|used| row.0(&used.0)).collect())
            );
            cuts.push(row);
        }
    }
}

fn check(request: &StudyRequest) {
    let study = request.run().unwrap();
    let listing = Listing { case: &study.case, trucks: request.recipe.trucks, most_paths: study.most_paths };
    let mut all = listing.columns(&|path, node| !path.contains(&node));
    all.retain(|column| {
        request.recipe.pairs.iter().all(|&(a, b, is_up)| keeps(&column.path, &Split::Pair(a, b), is_up))
    });
    check_iterations(&study, &listing, &all);
    if request.recipe.picker != solver_core::teaching::Picker::Student {
        assert_near(study.lp_value, listing.solve(&all, &[], false));
    }
    study.choices.last().iter().for_each(|choice| assert_near(Some(choice.value), study.lp_value));
    if let Some(trees) = &study.trees {
        assert_near(study.plan.as_deref().map(cost_of), listing.solve(&study.columns, &[], true));
        assert_near(study.optimum(), listing.solve(&all, &[], true));
        [&trees.on_arcs, &trees.on_columns, &trees.on_pairs]
            .into_iter()
            .for_each(|tree| check_tree(tree, &listing, &all));
    }
    check_relaxations(&study, &listing, &all);
}

#[test]
fn an_independent_solver_gives_the_figures_of_every_screen_and_of_some_sheets() {
    let syllabus = Syllabus::read(&super::files()).unwrap();
    let screens = syllabus.lessons.iter().flat_map(|lesson| &lesson.screens).map(|screen| (screen, None));
    let sheet = |sheet| {
        syllabus.exercises.screens.iter().enumerate().map(move |(at, screen)| (screen, Some(exercise_seed(sheet, at))))
    };
    let mut requests: Vec<_> =
        screens.chain((1..=5).flat_map(sheet)).map(|(screen, seed)| (&screen.title, screen.request(seed))).collect();
    requests.dedup_by(|a, b| a.1 == b.1);
    for (title, request) in requests {
        println!("{title}");
        check(&request);
    }
}
