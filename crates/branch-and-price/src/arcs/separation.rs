//! What is wrong with a solution of the arc formulation.

use std::collections::BTreeMap;

use base::{Node, Path, TERMINAL, WorkBudget, legs};

use super::cuts::{EdgeCut, blossoms};
use super::edges::{Edge, Edges};
use super::relaxation::Relaxation;
use crate::cuts::{Cut, capacity};
use crate::formulation::{Column, Formulation};

pub enum Verdict {
    Cuts(Vec<EdgeCut>),
    Plan(Vec<Column>),
}

pub async fn separate(
    relaxation: &Relaxation,
    edges: &Edges,
    formulation: &Formulation,
    budget: &WorkBudget,
) -> Verdict {
    let (solution, nodes) = (relaxation.solution(), edges.nodes);
    let mut both_ways: BTreeMap<Edge, f64> = BTreeMap::new();
    solution.iter().for_each(|&((a, b), value)| *both_ways.entry((a.min(b), a.max(b))).or_default() += value);
    let both_ways: Vec<(Edge, f64)> = both_ways.into_iter().collect();
    let arcs = both_ways.iter().flat_map(|&((a, b), value)| [(0, (a, b), value / 2.0), (0, (b, a), value / 2.0)]);
    let entered = capacity::separate(&arcs.collect::<Vec<_>>(), formulation, budget).await.into_iter().filter_map(
        |cut| match cut {
            Cut::Capacity { inside, least, .. } => {
                Some(EdgeCut { inside, marked: Vec::new(), least: 2.0 * least as f64 })
            }
            Cut::SubsetRow(_) => None,
        },
    );
    let mut cuts: Vec<EdgeCut> = entered.collect();
    if !relaxation.fractional_variables().is_empty() {
        cuts.extend(blossoms(&both_ways, nodes, relaxation.is_single_path));
        budget.spend(2 * nodes * both_ways.len()).await;
    } else if cuts.is_empty() {
        let (subproblem, mut plan) = (&formulation.subproblems[0], Vec::new());
        let is_feasible = |path: &Path| {
            legs(path).all(|(tail, head)| subproblem.graph.arc_cost(tail, head).is_some())
                && subproblem.labeling.surcharge(path).is_some()
        };
        for path in paths(&solution, edges) {
            let reverse = edges.is_symmetric.then(|| path.iter().rev().copied().collect());
            match [path.clone()].into_iter().chain(reverse).find(is_feasible) {
                Some(path) => plan.push(Column { subproblem: 0, path }),
                None => cuts.push(EdgeCut::against(&path, edges)),
            }
        }
        if cuts.is_empty() {
            return Verdict::Plan(plan);
        }
    }
    Verdict::Cuts(cuts)
}

/// Of a whole solution in which every node is joined to the terminal.
fn paths(solution: &[(Edge, f64)], edges: &Edges) -> Vec<Path> {
    let mut onward: Vec<Vec<Node>> = vec![Vec::new(); edges.nodes];
    for &((tail, head), _) in solution {
        onward[tail].push(head);
        onward[head].extend(edges.is_symmetric.then_some(tail));
    }
    let (mut is_visited, mut paths) = (vec![false; edges.nodes], Vec::new());
    is_visited[TERMINAL] = true;
    for &first in &onward[TERMINAL] {
        let mut visit = |node: &Node| !std::mem::replace(&mut is_visited[*node], true);
        let start = Some(first).filter(&mut visit);
        let path: Path = std::iter::successors(start, |&node| onward[node].iter().copied().find(&mut visit)).collect();
        paths.extend((!path.is_empty()).then_some(path));
    }
    paths
}
