//! The ways of splitting a node of the tree.

use std::sync::Arc;

use base::{Node, TERMINAL, WorkBudget, legs};
use labeling::PackingSets;

use crate::formulation::{Column, Flow};
use crate::generation::ColumnGeneration;
use crate::master::Master;

/// What can be branched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Candidate {
    /// The number of paths, of one subproblem or of all: up to `split`, or more.
    Paths { subproblem: Option<usize>, split: usize },
    /// What a side row counts: up to `split`, or more.
    Count { side: usize, split: usize },
    /// A flow that has a node of a packing set at one end, and so is 0 or 1: whether an arc is used,
    /// whether a node is visited, or by which subproblem.
    Flow(Flow),
    /// Whether two nodes are on one path. Labeling cannot enforce that, so only pools are split this way.
    Together(Node, Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Down,
    Up,
}

impl Branch {
    pub const BOTH: [Self; 2] = [Self::Down, Self::Up];
}

#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub candidate: Candidate,
    pub branch: Branch,
}

impl Decision {
    fn allows_arc(self, sets: &PackingSets, subproblem: usize, (from, to): (Node, Node)) -> bool {
        match (self.candidate, self.branch) {
            (Candidate::Paths { subproblem: Some(own), split: 0 }, Branch::Down) => own != subproblem,
            (Candidate::Flow(flow), branch) if flow.has(subproblem, (from, to)) => branch == Branch::Up,
            (Candidate::Flow(Flow { tail, head, .. }), Branch::Up) => {
                !sets.share_a_set(head, to) && tail.is_none_or(|tail| !sets.share_a_set(tail, from))
            }
            _ => true,
        }
    }

    fn allows(self, sets: &PackingSets, subproblem: usize, path: &[Node]) -> bool {
        match (self.candidate, self.branch) {
            (Candidate::Together(a, b), Branch::Up) => path.contains(&a) == path.contains(&b),
            (Candidate::Together(a, b), Branch::Down) => !(path.contains(&a) && path.contains(&b)),
            _ => legs(path).all(|arc| self.allows_arc(sets, subproblem, arc)),
        }
    }

    pub(super) fn restrict_master(self, master: &mut Master, budget: &WorkBudget) {
        let sets = Arc::clone(master.formulation.packing_sets());
        match (self.candidate, self.branch) {
            (Candidate::Paths { subproblem, split }, branch) => {
                let (least, most) = master.path_limits(subproblem);
                master.limit_paths(subproblem, if branch == Branch::Up { (split + 1, most) } else { (least, split) });
            }
            (Candidate::Count { side, split }, Branch::Down) => {
                master.tighten_side_row(side, (f64::NEG_INFINITY, split as f64))
            }
            (Candidate::Count { side, split }, Branch::Up) => {
                master.tighten_side_row(side, (split as f64 + 1.0, f64::INFINITY))
            }
            (Candidate::Flow(flow), Branch::Up) => master.require_nodes(flow.tail.into_iter().chain([flow.head])),
            _ => {}
        }
        master.ban_unless(|column| self.allows(&sets, column.subproblem, &column.path));
        budget.count(master.size() / 4);
    }

    pub fn restrict(self, generation: &mut ColumnGeneration, budget: &WorkBudget) {
        self.restrict_master(&mut generation.master, budget);
        if !matches!(self.candidate, Candidate::Paths { .. } | Candidate::Count { .. }) {
            break_symmetry(generation);
        }
        let sets = Arc::clone(generation.formulation().packing_sets());
        restrict_pricing(
            generation,
            &|it, arc| self.allows_arc(&sets, it, arc),
            &|it, path| self.allows(&sets, it, path),
            budget,
        );
    }
}

/// Makes `columns` the only ones that serve their items.
pub fn fix_columns(generation: &mut ColumnGeneration, columns: &[&Column], budget: &WorkBudget) {
    let sets = Arc::clone(generation.formulation().packing_sets());
    // By packing set, the one arc out of it and the one into it.
    let mut fixed = vec![[None; 2]; sets.nodes()];
    for column in columns {
        for (tail, head) in legs(&column.path) {
            let arc = Some((column.subproblem, (tail, head)));
            (fixed[sets.leader(tail)][0], fixed[sets.leader(head)][1]) = (arc, arc);
        }
    }
    fixed[TERMINAL] = [None; 2];
    let allows_arc = |subproblem: usize, (from, to): (Node, Node)| {
        [fixed[sets.leader(from)][0], fixed[sets.leader(to)][1]]
            .iter()
            .flatten()
            .all(|&only| only == (subproblem, (from, to)))
    };
    let allows = |subproblem: usize, path: &[Node]| legs(path).all(|arc| allows_arc(subproblem, arc));
    generation.master.ban_unless(|column| allows(column.subproblem, &column.path));
    generation.master.require_nodes(columns.iter().flat_map(|column| column.path.iter().copied()));
    break_symmetry(generation);
    restrict_pricing(generation, &allows_arc, &allows, budget);
}

fn break_symmetry(generation: &mut ColumnGeneration) {
    generation.pricing.iter_mut().for_each(|problem| problem.pricer.is_symmetric = false);
}

fn restrict_pricing(
    generation: &mut ColumnGeneration,
    allows_arc: &impl Fn(usize, (Node, Node)) -> bool,
    allows: &impl Fn(usize, &[Node]) -> bool,
    budget: &WorkBudget,
) {
    for (subproblem, problem) in generation.pricing.iter_mut().enumerate() {
        if let Some(pool) = &mut problem.pool {
            budget.count(50 * pool.len());
            pool.retain(&problem.network, |path| allows(subproblem, path));
        } else {
            budget.count(5 * problem.network.arcs().len());
            let network =
                problem.network.edited(|_, arc| allows_arc(subproblem, (arc.tail(), arc.head())).then_some(arc));
            problem.network = Arc::new(network);
        }
    }
}
