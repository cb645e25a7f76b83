//! Random formulations with everything that the engine allows, against trying every plan: items with two
//! nodes, a node with no item, subproblems with limits, a side row, and static columns.
#![cfg(test)]

use std::collections::BTreeMap;
use std::rc::Rc;

use base::{Cost, Node, TERMINAL, WorkBudget, finish, legs};
use colgen_branch_and_price::*;
use fastrand::Rng;
use labeling::{Direction, Graph, Labeler, Monotone, Pair, Resource};

const ITEMS: usize = 6;
/// By node from 1: the first two items have a second node, and the last node has no item.
const ITEM_OF: [Option<usize>; 9] = [Some(1), Some(2), Some(3), Some(4), Some(5), Some(6), Some(1), Some(2), None];
const NODES: usize = ITEM_OF.len() + 1;
const DETOUR: Node = NODES - 1;
const MOST_MISSED: usize = 30;

#[derive(Clone)]
struct Arcs(Vec<Vec<Option<Cost>>>);

impl Graph for Arcs {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        self.0[tail][head]
    }
}

#[derive(Clone)]
struct Weights(Vec<i64>, i64);

impl Resource for Weights {
    type State = i64;

    fn origin(&self, _: Direction) -> i64 {
        0
    }

    fn extend(&self, direction: Direction, used: &i64, from: Node, to: Node) -> Option<i64> {
        Some(used + self.0[if direction == Direction::Forward { to } else { from }]).filter(|&used| used <= self.1)
    }

    fn dominates(&self, better: &i64, worse: &i64) -> bool {
        better <= worse
    }

    fn concatenates(&self, one: &i64, other: &i64) -> bool {
        one + other <= self.1
    }
}

impl Monotone for Weights {
    fn consumed(&self, &used: &i64) -> i64 {
        used
    }

    fn horizon(&self) -> i64 {
        self.1
    }
}

#[derive(Clone)]
struct Case {
    subproblems: Vec<(Arcs, [Weights; 2], Option<usize>)>,
    prizes: Vec<Option<Cost>>,
    side: SideRow,
    /// The cost of each unit by which the side row is missed, if it may be.
    penalty: Option<Cost>,
}

impl Case {
    fn random(random: &mut Rng) -> Self {
        let subproblem = |random: &mut Rng| {
            let mut arc = |tail: Node, head: Node| {
                let is_detour = tail.max(head) == DETOUR;
                let exists = tail != head && !(is_detour && tail.min(head) == TERMINAL) && random.u8(..8) > 0;
                exists.then(|| Cost(random.i64(1..if is_detour { 12 } else { 40 }) + 20 * i64::from(tail == TERMINAL)))
            };
            let arcs = Arcs((0..NODES).map(|tail| (0..NODES).map(|head| arc(tail, head)).collect()).collect());
            let weights = [(); 2].map(|()| {
                Weights((0..NODES).map(|node| random.i64(2..6) * i64::from(node > 0)).collect(), random.i64(8..15))
            });
            (arcs, weights, random.bool().then(|| random.usize(1..3)))
        };
        let subproblems: Vec<_> = (0..random.usize(1..4)).map(|_| subproblem(random)).collect();
        let last = subproblems.len() - 1;
        let visits = |head: Node| Flow { subproblem: None, tail: None, head };
        let side = match random.u8(..4) {
            0 => SideRow { terms: vec![(Flow::paths_of(0), 5), (visits(TERMINAL), -3)], limits: (0.0, f64::INFINITY) },
            1 => SideRow { terms: vec![(visits(DETOUR), 1)], limits: (f64::NEG_INFINITY, 1.0) },
            2 => SideRow { terms: vec![(visits(7), 1), (Flow::on_arc(3, 4), 1)], limits: (1.0, f64::INFINITY) },
            _ => SideRow { terms: vec![(Flow::paths_of(last), 1)], limits: (2.0, 2.0) },
        };
        let prizes = (0..=ITEMS).map(|item| (item > 0 && random.u8(..4) == 0).then(|| Cost(random.i64(5..60))));
        Self { prizes: prizes.collect(), penalty: random.bool().then(|| Cost(random.i64(1..30))), subproblems, side }
    }

    fn formulation(&self) -> Formulation {
        let subproblems = self.subproblems.iter().cloned().map(|(arcs, [first, second], most_paths)| Subproblem {
            most_paths,
            ..Subproblem::new(arcs, Labeler::new(Pair { first, second, first_is_main: true }))
        });
        let mut formulation = Formulation::new(vec![Demand::Once; ITEMS], ITEM_OF.to_vec(), subproblems.collect());
        let left_out = (1..=ITEMS).filter_map(|item| Some(StaticColumn::leaving_out(item, self.prizes[item]?)));
        let missing = [false, true].into_iter().filter_map(|is_surplus| {
            Some(StaticColumn { row: Row::Side(0), is_surplus, cost: self.penalty?, most: MOST_MISSED })
        });
        (formulation.static_columns, formulation.side_rows) =
            (left_out.chain(missing).collect(), vec![self.side.clone()]);
        formulation
    }

    /// Whether the beginning of a path keeps its weights and repeats no item; if so, its items as bits.
    fn items(&self, column: &Column) -> Option<usize> {
        let fits = |weights: &Weights| column.path.iter().map(|&node| weights.0[node]).sum::<i64>() <= weights.1;
        self.subproblems[column.subproblem].1.iter().all(fits).then_some(())?;
        let mut bits = column.path.iter().filter_map(|&node| ITEM_OF[node - 1]).map(|item| 1 << item);
        bits.try_fold(0, |all, bit| (all & bit == 0).then_some(all | bit))
    }

    fn path_cost(&self, column: &Column) -> Option<Cost> {
        legs(&column.path).map(|(tail, head)| self.subproblems[column.subproblem].0.arc_cost(tail, head)).sum()
    }

    fn side_value(&self, column: &Column) -> i64 {
        self.side.terms.iter().map(|&(flow, factor)| i64::from(factor) * flow.of(column) as i64).sum()
    }

    fn cost(&self, plan: &[Column]) -> Option<Cost> {
        let served =
            plan.iter().try_fold(0, |all, it| self.items(it).filter(|own| own & all == 0).map(|it| it | all))?;
        let within = |(at, it): (usize, &(_, _, Option<usize>))| {
            it.2.is_none_or(|most| plan.iter().filter(|column| column.subproblem == at).count() <= most)
        };
        self.subproblems.iter().enumerate().all(within).then_some(())?;
        let value = plan.iter().map(|column| self.side_value(column)).sum::<i64>() as f64;
        let missed = (self.side.limits.0 - value).max(value - self.side.limits.1).max(0.0) as usize;
        let penalty = if missed > 0 { self.penalty? * missed } else { Cost::ZERO };
        let forgone = (1..=ITEMS).filter(|item| served & 1 << item == 0).map(|item| self.prizes[item]);
        plan.iter().map(|column| self.path_cost(column)).chain(forgone).chain([Some(penalty)]).sum()
    }

    /// The cheapest path for each subproblem, set of items and value in the side row.
    fn cheapest_columns(&self) -> Vec<(usize, Column)> {
        let mut open: Vec<Column> =
            (0..self.subproblems.len()).map(|subproblem| Column { subproblem, path: Vec::new() }).collect();
        let mut best: BTreeMap<(usize, usize, i64), (Cost, Column)> = BTreeMap::new();
        while let Some(column) = open.pop() {
            let Some(items) = self.items(&column) else { continue };
            open.extend((1..NODES).map(|node| Column { path: [&column.path[..], &[node]].concat(), ..column }));
            if let Some(cost) = self.path_cost(&column) {
                let entry = best.entry((items, column.subproblem, self.side_value(&column)));
                let kept = entry.or_insert((cost, column.clone()));
                *kept = kept.clone().min((cost, column));
            }
        }
        best.into_iter().map(|((items, ..), (_, column))| (items, column)).collect()
    }

    /// The best way to complete `plan`, which has settled the items in `settled`.
    fn optimum(&self, columns: &[(usize, Column)], plan: &mut Vec<Column>, settled: usize) -> Option<Cost> {
        let Some(item) = (1..=ITEMS).find(|item| settled & 1 << item == 0) else { return self.cost(plan) };
        let mut costs = vec![self.prizes[item].and_then(|_| self.optimum(columns, plan, settled | 1 << item))];
        for (items, column) in columns.iter().filter(|(items, _)| items & 1 << item != 0 && items & settled == 0) {
            plan.push(column.clone());
            costs.push(self.optimum(columns, plan, settled | items));
            plan.pop();
        }
        costs.into_iter().flatten().min()
    }
}

fn solve(case: &Case, techniques: Techniques) -> Incumbent {
    let (checker, budget) = (case.clone(), &WorkBudget::default());
    let incumbent = Incumbent::new(Box::new(|| 0.0), Box::new(move |plan| checker.cost(plan)));
    let controller =
        Controller { incumbent: &incumbent, budget, policy: PricingPolicy::Always(None), tactics_end: 0.0 };
    finish(async {
        let mut root = ColumnGeneration::new(&Rc::new(case.formulation()), techniques, &[], 1, budget).await;
        match controller.converge(&mut root, Scope::Root).await {
            NodeStatus::Converged => branch_and_price(root, &controller, None, 1).await,
            NodeStatus::Infeasible | NodeStatus::PrunedByBound => incumbent.close(),
            NodeStatus::Stalled => {}
        }
    });
    incumbent
}

#[test]
fn the_tree_proves_what_trying_every_plan_finds() {
    let (mut branched, mut infeasible, mut detours, mut second_nodes) = (0, 0, 0, 0);
    for seed in 0..250 {
        let case = Case::random(&mut Rng::with_seed(seed));
        let optimum = case.optimum(&case.cheapest_columns(), &mut Vec::new(), 0);
        let plain =
            Techniques { diving: false, subset_rows: false, enumeration: false, neighbours: 2, ..Techniques::ALL };
        for techniques in [Techniques::ALL, plain, Techniques { in_out_from: 0, ..plain }] {
            let incumbent = solve(&case, techniques);
            let progress = incumbent.read();
            assert_eq!(
                (incumbent.best_cost(), progress.bound(), progress.infeasible),
                (optimum, optimum, optimum.is_none()),
                "seed {seed}, {techniques:?}"
            );
            let nodes: Vec<Node> = incumbent.best_columns().into_iter().flatten().flat_map(|it| it.path).collect();
            branched += usize::from(progress.nodes > 1);
            infeasible += usize::from(progress.infeasible);
            detours += usize::from(nodes.contains(&DETOUR));
            second_nodes += usize::from(nodes.contains(&7));
        }
    }
    let seen = [branched, infeasible, detours, second_nodes];
    assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
}
