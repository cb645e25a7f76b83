//! Branch and cut on arcs, for one subproblem whose paths are too long to label.
//!
//! The LP knows the degrees, the capacity and that paths are connected. Any other rule only rejects a whole
//! solution, so this suits instances where those seldom bind.

mod cuts;
mod edges;
mod relaxation;
mod separation;

use std::rc::Rc;

use base::{Cost, TERMINAL, Task, WorkBudget, legs};
use edges::{Edge, Edges};
use lp::Outcome;
use ordered_float::OrderedFloat;
use relaxation::Relaxation;
use separation::{Verdict, separate};

use crate::formulation::Formulation;
use crate::incumbent::Incumbent;

/// The first LP has this many of each node's cheapest edges. A round of pricing adds at most one more per node.
const FIRST_EDGES: usize = 6;
/// The tree has at most this many further edges per node. A plan that needs another edge is bounded by that edge's
/// reduced cost.
const TREE_EDGES: usize = 25;
/// The root branches after this many slow rounds of cuts.
const SLOW_ROUNDS_AT_ROOT: usize = 12;
/// Any other node branches after this many slow rounds of cuts.
const SLOW_ROUNDS_IN_TREE: usize = 2;
/// A round of cuts is slow if it closes less than this share of the node's gap.
const SLOW_SHARE: f64 = 0.01;
/// The number of edges that strong branching tries.
const CANDIDATES: usize = 8;
/// The limit on pivots for each branch that strong branching tries.
const PIVOTS: usize = 25;
/// Of the edges whose values are within this of each other, the most expensive are tried first.
const NEARLY_EQUAL: f64 = 0.125;
/// A reduced cost counts as negative below minus this.
const TOLERANCE: f64 = 1e-7;

#[derive(Clone)]
struct TreeNode {
    relaxation: Relaxation,
    /// In the LP's units.
    bound: f64,
}

struct BranchAndCut<'a> {
    formulation: &'a Formulation,
    edges: Rc<Edges>,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
}

/// Starts from the incumbent's plan, and closes the gap if it settles every node. The formulation must have one subproblem
/// with a capacity, nodes that are its items, and no other rows or columns.
pub fn branch_and_cut<'a>(
    formulation: &'a Formulation,
    memory: usize,
    incumbent: &'a Incumbent,
    budget: &'a WorkBudget,
) -> Task<'a, ()> {
    Box::pin(async move {
        let edges = Rc::new(Edges::of(&formulation.subproblems[0].graph, formulation.nodes(), budget).await);
        let search = BranchAndCut { formulation, edges, incumbent, budget };
        let Some(root) = search.solve_root().await else { return };
        // Each better plan makes the tree smaller, and may bring in the edges that it lacked.
        loop {
            let before = incumbent.best_cost();
            if search.explore(root.clone(), memory).await > search.cutoff() {
                return incumbent.close();
            }
            if before == incumbent.best_cost() {
                return;
            }
        }
    })
}

impl BranchAndCut<'_> {
    /// A bound above this rules out every plan that is better than the incumbent by more than is negligible.
    fn cutoff(&self) -> f64 {
        let step = self.edges.resolution.max(self.formulation.negligible);
        self.incumbent.best_cost().map_or(f64::INFINITY, |best| self.edges.weight * (best - step).0 as f64)
    }

    fn raise_bound(&self, bound: f64) {
        let steps =
            (bound.min(self.cutoff()) / self.edges.weight / self.edges.resolution.0 as f64 * (1.0 - 1e-14)).ceil();
        self.incumbent.raise_bound(Cost(self.edges.resolution.0.saturating_mul(steps as i64)));
    }

    /// `None` if the simplex fails.
    async fn solve_root(&self) -> Option<TreeNode> {
        let (formulation, nodes) = (self.formulation, self.edges.nodes);
        let most =
            formulation.most_paths.into_iter().chain(formulation.subproblems[0].most_paths).fold(nodes - 1, usize::min);
        let mut relaxation = Relaxation::new(&self.edges, (formulation.least_paths.clamp(1, most.max(1)), most.max(1)));
        relaxation.add_edges(self.first_edges().await, self.budget);
        let mut root = TreeNode { relaxation, bound: 0.0 };
        let mut is_first = true;
        loop {
            // The first bound should not wait for the cuts.
            let slow_rounds = if std::mem::take(&mut is_first) { 0 } else { SLOW_ROUNDS_AT_ROOT };
            let (outcome, is_first) =
                (self.cut(&mut root.relaxation, slow_rounds, f64::INFINITY).await, slow_rounds == 0);
            (outcome == Outcome::Optimal).then_some(())?;
            let missing = root.relaxation.price(0.0, self.budget).await;
            root.bound = root.relaxation.lp.dual_bound() + 2.0 * missing.iter().map(|(cost, _)| cost).sum::<f64>();
            self.raise_bound(root.bound);
            if !is_first && missing.first().is_none_or(|&(cost, _)| cost > -TOLERANCE) {
                return Some(root);
            }
            root.relaxation.add_edges(missing.into_iter().take(nodes).map(|(_, edge)| edge), self.budget);
        }
    }

    async fn first_edges(&self) -> Vec<Edge> {
        let (edges, plan) = (&self.edges, self.incumbent.best_columns().unwrap_or_default());
        let mut arcs: Vec<Edge> = plan.iter().flat_map(|column| legs(&column.path)).collect();
        for tail in 1..edges.nodes {
            let mut leaving: Vec<_> =
                (1..edges.nodes).filter_map(|head| Some((edges.cost(edges.of_arc((tail, head)))?, head))).collect();
            leaving.sort_by_cached_key(|it| OrderedFloat(it.0));
            arcs.extend(
                leaving
                    .iter()
                    .take(FIRST_EDGES)
                    .map(|&(_, head)| (tail, head))
                    .chain([(TERMINAL, tail), (tail, TERMINAL)]),
            );
            self.budget.spend(60 * edges.nodes).await;
        }
        arcs.iter_mut().for_each(|arc| *arc = edges.of_arc(*arc));
        arcs.sort_unstable();
        arcs.dedup();
        arcs
    }

    /// Solves the LP, and adds cuts while they pay or the solution is whole.
    async fn cut(&self, relaxation: &mut Relaxation, most_slow_rounds: usize, cutoff: f64) -> Outcome {
        let (mut slow_rounds, mut previous) = (0, f64::NEG_INFINITY);
        loop {
            let outcome = relaxation.lp.solve(self.budget).await;
            let value = relaxation.lp.objective();
            if outcome != Outcome::Optimal || value > cutoff.min(self.cutoff()) + TOLERANCE {
                return outcome;
            }
            let is_slow = value - previous <= SLOW_SHARE * (self.cutoff() - value);
            slow_rounds = if is_slow { slow_rounds + 1 } else { 0 };
            previous = value;
            if slow_rounds >= most_slow_rounds && !relaxation.fractional_variables().is_empty() {
                return outcome;
            }
            match separate(relaxation, &self.edges, self.formulation, self.budget).await {
                Verdict::Cuts(cuts) if cuts.is_empty() => return outcome,
                Verdict::Cuts(cuts) => {
                    // On a plateau, cuts that are dropped would come back forever.
                    if !is_slow {
                        relaxation.shed(f64::INFINITY);
                    }
                    relaxation.add_cuts(cuts, self.budget);
                }
                Verdict::Plan(plan) => {
                    self.incumbent.offer(plan);
                    return outcome;
                }
            }
        }
    }

    /// Returns the least bound of what it could not settle.
    async fn explore(&self, mut root: TreeNode, memory: usize) -> f64 {
        let mut wanted = root.relaxation.price(self.cutoff() - root.bound + TOLERANCE, self.budget).await;
        let most = TREE_EDGES * self.edges.nodes;
        let mut unsettled = wanted.get(most).map_or(f64::INFINITY, |(cost, _)| root.bound + cost);
        wanted.truncate(most);
        root.relaxation.add_edges(wanted.into_iter().map(|(_, edge)| edge), self.budget);
        let mut open = vec![root];
        loop {
            // Going deep still leaves a node at each level.
            while open.len() > 2 && open.len() * open[0].relaxation.size() > memory {
                self.incumbent.write(|progress| progress.out_of_memory = true);
                unsettled = unsettled.min(open.remove(0).bound);
            }
            let least = (0..open.len()).rev().min_by(|&a, &b| open[a].bound.total_cmp(&open[b].bound));
            let Some(least) = least.filter(|&at| open[at].bound <= self.cutoff()) else { return unsettled };
            self.raise_bound(open[least].bound.min(unsettled));
            let is_crowded = open.len() * open[0].relaxation.size() > memory / 4 * 3;
            let mut node = open.remove(if is_crowded { open.len() - 1 } else { least });
            self.incumbent.write(|progress| progress.nodes += 1);
            self.budget.spend(5 * open.len()).await;
            match self.cut(&mut node.relaxation, SLOW_ROUNDS_IN_TREE, self.cutoff()).await {
                Outcome::Infeasible => continue,
                Outcome::Optimal => node.bound = node.bound.max(node.relaxation.lp.dual_bound()),
                _ => {
                    unsettled = unsettled.min(node.bound);
                    continue;
                }
            }
            if node.bound > self.cutoff() {
                continue;
            }
            node.relaxation.shed(self.cutoff() - node.relaxation.lp.dual_bound() + TOLERANCE);
            match self.choose(&node.relaxation).await {
                Some(variable) => open.extend(
                    [false, true]
                        .map(|is_up| TreeNode { relaxation: branch(&node.relaxation, variable, is_up), ..node }),
                ),
                None => unsettled = unsettled.min(node.bound),
            }
        }
    }

    /// Of the variables nearest to one half, the one whose branches raise the LP most.
    async fn choose(&self, relaxation: &Relaxation) -> Option<usize> {
        let (lp, mut candidates) = (&relaxation.lp, relaxation.fractional_variables());
        let distance = |variable: usize| (lp.value(variable).fract() - 0.5).abs();
        candidates.sort_by_cached_key(|&variable| OrderedFloat(-lp.cost(variable)));
        candidates.sort_by_cached_key(|&variable| (distance(variable) / NEARLY_EQUAL) as i64);
        let (value, mut best) = (lp.objective(), (0.0, candidates.first().copied()));
        for &variable in candidates.iter().take(if candidates.len() > 1 { CANDIDATES } else { 0 }) {
            let mut product = 1.0;
            for is_up in [false, true] {
                self.budget.count(relaxation.size() / 4);
                let estimate = branch(relaxation, variable, is_up).lp.estimate(PIVOTS, self.budget).await;
                product *= (estimate.min(2.0 * self.cutoff() - value) - value).max(1e-6);
            }
            if product > best.0 {
                best = (product, Some(variable));
            }
        }
        best.1
    }
}

fn branch(relaxation: &Relaxation, variable: usize, is_up: bool) -> Relaxation {
    let (mut child, (least, most), value) =
        (relaxation.clone(), relaxation.lp.bounds(variable), relaxation.lp.value(variable));
    child.lp.set_bounds(variable, if is_up { (value.ceil(), most) } else { (least, value.floor()) });
    child
}
