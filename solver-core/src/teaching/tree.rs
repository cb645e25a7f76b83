//! Branch and price, bare enough to draw: no cuts, no dives, and the least bound first.

use std::collections::BTreeMap;

use super::record::Lecture;
use super::study::{Branch, Fate, Split};
use crate::generation::{INTEGRALITY, Status};
use crate::integer::{Decision, Question, fix_paths};
use crate::pace::Pace;
use crate::pricing::{Node, Path, Problem, TERMINAL, legs};

const MOST_NODES: usize = 63;
/// Bounds this close to a plan's cost cannot beat it.
const TIE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Arcs,
    Columns,
}

struct Open<'a, P> {
    place: usize,
    lecture: Lecture<'a, P>,
    banned: Vec<Path>,
}

/// The tree under a converged root. `known` is the cost of a plan.
pub fn grow<P: Problem>(root: &Lecture<P>, rule: Rule, known: Option<f64>) -> Vec<Branch> {
    let (mut tree, mut open, pace) = (Vec::<Branch>::new(), Vec::new(), &Pace::default());
    let (mut best, mut newest) = (known.unwrap_or(f64::INFINITY), vec![(None, root.clone(), Vec::new())]);
    loop {
        for (parent, mut lecture, banned) in std::mem::take(&mut newest) {
            let branch = solve(&mut lecture, parent, &banned, pace);
            match (&branch.fate, branch.bound) {
                (Fate::Whole, Some(cost)) => best = best.min(cost),
                (Fate::Open, Some(_)) => open.push(Open { place: tree.len(), lecture, banned }),
                _ => {}
            }
            tree.push(branch);
        }
        let bound = |node: &Open<P>| tree[node.place].bound.unwrap_or_default();
        let Some(next) = (0..open.len()).min_by(|&a, &b| bound(&open[a]).total_cmp(&bound(&open[b]))) else {
            return tree;
        };
        let node = open.remove(next);
        if bound(&node) > best - TIE {
            tree[node.place].fate = Fate::Beaten;
        } else if let Some(split) = choose(&tree[node.place], rule).filter(|_| tree.len() < MOST_NODES) {
            newest.extend([false, true].map(|answer| {
                let (mut lecture, mut banned) = (node.lecture.clone(), node.banned.clone());
                restrict(&mut lecture, &mut banned, &split, answer, pace);
                (Some((node.place, answer)), lecture, banned)
            }));
            tree[node.place].fate = Fate::Split(split);
        }
    }
}

fn solve<P: Problem>(lecture: &mut Lecture<P>, parent: Option<(usize, bool)>, banned: &[Path], pace: &Pace) -> Branch {
    let status = lecture.converge(banned, pace);
    let mut branch = Branch { parent, bound: None, solution: Vec::new(), fate: Fate::Open, banned_reduced_cost: None };
    let (master, problem) = (&lecture.generation.master, lecture.generation.pricer.problem);
    match status {
        Status::Converged => {
            branch.bound = Some(lecture.shown(master.value()));
            branch.solution =
                master.solution().into_iter().map(|(path, value)| (lecture.column(path), value)).collect();
            let prices = lecture.generation.prices();
            let reduced = |path: &Path| Some(lecture.shown(prices.reduced_cost(path, problem.path_cost(path)?)));
            branch.banned_reduced_cost = banned.iter().filter_map(reduced).reduce(f64::min);
            if master.plan().is_some() {
                branch.fate = Fate::Whole;
            }
        }
        Status::Infeasible => branch.fate = Fate::Infeasible,
        Status::Open | Status::Stalled => {}
    }
    branch
}

/// The arc or column whose value is nearest to one half.
fn choose(branch: &Branch, rule: Rule) -> Option<Split> {
    let mut flows: BTreeMap<(Node, Node), f64> = BTreeMap::new();
    for (column, value) in &branch.solution {
        let inner = legs(&column.path).filter(|&(tail, head)| tail != TERMINAL && head != TERMINAL);
        inner.for_each(|arc| *flows.entry(arc).or_default() += value);
    }
    let splits: Vec<(Split, f64)> = match rule {
        Rule::Arcs => flows.into_iter().map(|((tail, head), flow)| (Split::Arc(tail, head), flow)).collect(),
        Rule::Columns => {
            branch.solution.iter().map(|(column, value)| (Split::Column(column.path.clone()), *value)).collect()
        }
    };
    // Rounding keeps a last bit from breaking a tie.
    let distance = |value: f64| ((value - 0.5).abs() / INTEGRALITY).round() as u64;
    let fractional = splits.into_iter().filter(|&(_, value)| value < 1.0 - INTEGRALITY);
    fractional.min_by_key(|&(_, value)| distance(value)).map(|(split, _)| split)
}

fn restrict<P: Problem>(lecture: &mut Lecture<P>, banned: &mut Vec<Path>, split: &Split, answer: bool, pace: &Pace) {
    let generation = &mut lecture.generation;
    match split {
        &Split::Arc(tail, head) => Decision { question: Question::Arc(tail, head), answer }.restrict(generation, pace),
        Split::Column(path) if answer => fix_paths(generation, &[path], pace),
        Split::Column(path) => {
            generation.master.ban_unless(|other| other != path);
            banned.push(path.clone());
        }
    }
}
