//! Branch, cut and price.
//!
//! Each open node owns its master, basis and network. The node of least bound goes first while
//! the open nodes fit the memory allowance, and the newest one when they do not.

use base::{Task, Work};
use fastrand::Rng;

use super::branching::{Pseudocosts, choose};
use super::decision::{Branch, Candidate, Decision};
use super::diving::dive;
use super::node::TreeNode;
use super::rounding::{Completion, Rounding};
use crate::controller::{Controller, NodeStatus, Scope};
use crate::formulation::Column;
use crate::generation::ColumnGeneration;

/// The share of all work that dives may take when the tree relies on them for plans. See [`is_urgent`].
const URGENT_DIVING_SHARE: f64 = 0.6;
/// The share of all work that dives may take otherwise.
const USUAL_DIVING_SHARE: f64 = 0.05;
/// Added at random to the columns' values after the first dive, so that the next ones go elsewhere.
const DIVING_NOISE: f64 = 0.3;

/// Explores the tree under a converged root. Closes the gap if it settles every node.
pub fn branch_and_price<'a>(
    root: ColumnGeneration,
    controller: &'a Controller,
    completion: Option<&'a mut dyn Completion>,
    seed: u64,
) -> Task<'a, ()> {
    Box::pin(explore(root, controller, Rounding::new(completion, seed), seed))
}

async fn explore(mut root: ColumnGeneration, controller: &Controller<'_>, mut rounding: Rounding<'_>, seed: u64) {
    root.refine_scale();
    let (incumbent, scale, memory) = (controller.incumbent, root.master.scale, root.techniques.memory);
    root.master.remove_box();
    root.master.require_paths(root.formulation().least_paths);
    let mut open = vec![TreeNode::root(root)];
    let (mut pseudocosts, mut diver) =
        (Pseudocosts::default(), Diver { random: Rng::with_seed(seed), work: 0, dives: 0 });
    // The least bound of the nodes that were given up.
    let mut unsettled = f64::INFINITY;
    while let Some(mut node) = take_next(&mut open, memory) {
        let others = open.iter().map(|other| other.generation.bound).fold(unsettled, f64::min);
        incumbent.raise_bound(scale.round_up(others.min(node.generation.bound)));
        if controller.is_pruned_by_bound(&mut node.generation) {
            continue;
        }
        incumbent.write(|progress| progress.nodes += 1);
        let scope = Scope::Node(others);
        let mut status = node.converge(controller, scope).await;
        if status == NodeStatus::Converged {
            if is_urgent(&node.generation, controller) {
                diver.consider(&node.generation, controller).await;
            }
            status = node.strengthen(controller, scope, &mut rounding).await;
        }
        if status == NodeStatus::Converged && node.generation.master.plan().is_none() {
            diver.consider(&node.generation, controller).await;
        }
        match status {
            NodeStatus::PrunedByBound | NodeStatus::Infeasible => {}
            NodeStatus::Stalled => unsettled = unsettled.min(node.generation.bound),
            NodeStatus::Converged => {
                let mut candidate = choose(&node.generation, node.depth(), &mut pseudocosts, controller).await;
                if candidate.is_none() {
                    let plan = distinct_columns(&node.generation);
                    if !incumbent.offer(plan.clone()) && !node.generation.formulation().is_relaxation() {
                        incumbent.write(|progress| progress.numerical_trouble = true);
                        unsettled = unsettled.min(node.generation.bound);
                    } else if !controller.is_pruned_by_bound(&mut node.generation) {
                        candidate = node.undecided(&plan);
                    }
                }
                if let Some(candidate) = candidate {
                    open.extend(children(node, candidate, controller));
                }
            }
        }
        // Going deep still leaves a node at each level.
        while open.len() > 2 && size(&open) > memory {
            incumbent.write(|progress| progress.out_of_memory = true);
            unsettled = unsettled.min(open.remove(0).generation.bound);
        }
    }
    if unsettled.is_infinite() || incumbent.best_cost().is_some_and(|best| unsettled > scale.cutoff(best)) {
        incumbent.close();
    }
}

fn size(open: &[TreeNode]) -> usize {
    open.iter().map(|node| node.generation.size()).sum()
}

/// The node with the least bound, or the deepest once the tree fills most of its memory.
fn take_next(open: &mut Vec<TreeNode>, memory: usize) -> Option<TreeNode> {
    if size(open) > memory / 4 * 3 {
        return open.pop();
    }
    let bound = |at: usize| open[at].generation.bound;
    let best = (0..open.len()).rev().min_by(|&a, &b| bound(a).total_cmp(&bound(b)))?;
    Some(open.remove(best))
}

fn children(mut node: TreeNode, candidate: Candidate, controller: &Controller) -> [TreeNode; 2] {
    node.generation.master.shed_columns(usize::MAX, f64::INFINITY);
    [(node.clone(), Branch::Down), (node, Branch::Up)].map(|(mut child, branch)| {
        child.decide(Decision { candidate, branch }, controller.budget);
        child
    })
}

/// Where every arc is whole the solution is a plan, though copies of a column may share its value.
fn distinct_columns(generation: &ColumnGeneration) -> Vec<Column> {
    let used = generation.master.solution().into_iter().filter(|&(_, value)| value > 1e-3);
    let mut columns: Vec<Column> = used.map(|(column, _)| column.clone()).collect();
    columns.sort();
    columns.dedup();
    columns
}

/// Whether dives come before cuts. Without bidirectional labeling no arcs are fixed, so the tree seldom
/// reaches a plan by itself.
fn is_urgent(generation: &ColumnGeneration, controller: &Controller) -> bool {
    !generation.formulation().is_bidirectional() || controller.incumbent.best_cost().is_none()
}

/// Keeps diving within a share of the work.
struct Diver {
    random: Rng,
    work: Work,
    dives: u32,
}

impl Diver {
    async fn consider(&mut self, generation: &ColumnGeneration, controller: &Controller<'_>) {
        let budget = controller.budget;
        let share = if is_urgent(generation, controller) { URGENT_DIVING_SHARE } else { USUAL_DIVING_SHARE };
        if generation.techniques.diving && self.work as f64 <= share * budget.spent() as f64 {
            let (before, noise) = (budget.spent(), if self.dives == 0 { 0.0 } else { DIVING_NOISE });
            dive(generation, controller, noise, &mut self.random).await;
            self.work += budget.spent() - before;
            self.dives += 1;
        }
    }
}
