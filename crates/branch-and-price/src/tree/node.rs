//! Strengthening one node of the tree: columns, reduction by the gap, longer memories and cuts.

use std::rc::Rc;
use std::sync::Arc;

use base::{MILLISECOND, Work, WorkBudget, legs};
use labeling::{CutSet, PricedNetwork, Reduction, SubsetRow, TOLERANCE};

use super::branching::fractional_counts;
use super::decision::{Candidate, Decision};
use super::rounding::Rounding;
use crate::controller::{Controller, NodeStatus, Scope};
use crate::cuts::{Cut, capacity, subset_rows};
use crate::formulation::{Column, Flow};
use crate::generation::{ASSUMED_GAP, ColumnGeneration, InOut};

/// Neighbourhoods grow to at most this size for the sake of a better bound. Dominance weakens with each member.
const LARGEST_NEIGHBOURHOOD: usize = 24;
/// In networks of up to this many nodes, a new member of a neighbourhood is remembered only on the arcs of its cycle.
const MAX_NODES_FOR_ARC_MEMORY: usize = 256;
/// With such arc memory, neighbourhoods grow to at most this many members.
const LARGEST_NEIGHBOURHOOD_WITH_ARC_MEMORY: usize = 40;
/// No more subset rows are added once exact labeling takes this long, since each makes it slower still.
const SLOW_PRICING: Work = 400 * MILLISECOND;
/// The limit on subset-row cuts in one round. More would mostly cut off the same solution.
const SUBSET_ROWS_A_ROUND: usize = 70;
/// Enumeration stops at a limit on partial paths, which is at least this. The limit grows with the cost of exact
/// pricing, because slow pricing makes a list of paths more valuable.
const MIN_PARTIAL_PATHS: Work = 400_000;
/// The cost of exact pricing raises the limit to at most this many partial paths.
const MAX_PARTIAL_PATHS: Work = 1_000_000;
/// The work of one exact labeling, divided by this, gives the limit on partial paths.
const WORK_PER_PARTIAL_PATH: Work = 200;
/// At the root, the limit is at least all the work so far divided by this, because enumeration there helps the whole
/// tree.
const WORK_PER_PARTIAL_PATH_AT_ROOT: Work = 2_000;
/// Arc fixing and enumeration share an allowance of work. Arc fixing adds the work of this many exact labelings to it.
const ARC_FIXING_LABELINGS: Work = 20;
/// Enumeration adds this much work to the allowance for each partial path within its limit.
const ENUMERATION_WORK_PER_PATH: Work = 3_000;
/// With a larger gap, as a share of the bound, hardly an arc can be fixed.
const WIDEST_GAP: f64 = 0.1;
/// Arc fixing saves little when the gap is above this share of a path's mean cost.
const FUTILE_GAP: f64 = 0.18;
/// With such a gap, arc fixing is skipped if one exact labeling takes more work than this.
const FUTILE_PRICING_WORK: Work = 40 * MILLISECOND;
/// Arc fixing runs again once the gap has shrunk to this share of the gap at its last run.
const ARC_FIXING_RETRY: f64 = 0.8;
/// Enumeration is tried again once the gap is below this share of the gap at which it last failed.
const ENUMERATION_RETRY: f64 = 0.7;
/// A node needs a converged bound once its value is near enough to the cutoff for arc fixing to run again. This is how
/// near, as a share of the gap that triggers arc fixing.
const NEAR_RETRY: f64 = 0.95;
/// Cutting at the root ends after this many slow rounds. Below the root it ends after one.
const TAILING_OFF_ROUNDS: usize = 3;
/// A round of cuts is slow if it closes less than this share of the gap.
const TAILING_OFF_SHARE: f64 = 0.02;
/// At the root, subset-row cuts wait while a round finds more capacity cuts than this. Capacity cuts are robust: they
/// keep pricing cheap.
const ROBUST_CUTS_A_ROUND: usize = 3;
/// Subset-row cuts stop waiting once a round closes no more than this share of the gap.
const ROBUST_PROGRESS_SHARE: f64 = 0.05;

#[derive(Clone)]
pub struct TreeNode {
    pub generation: ColumnGeneration,
    /// The branching decisions that lead here.
    decisions: Vec<Decision>,
    /// The gap when the networks were last reduced.
    reduced_at: f64,
}

impl TreeNode {
    pub fn root(generation: ColumnGeneration) -> Self {
        Self { generation, decisions: Vec::new(), reduced_at: f64::INFINITY }
    }

    pub fn depth(&self) -> usize {
        self.decisions.len()
    }

    pub fn decide(&mut self, decision: Decision, budget: &WorkBudget) {
        decision.restrict(&mut self.generation, budget);
        self.decisions.push(decision);
    }

    /// An arc of `plan`, or a node that it leaves out, that branching has not yet decided. Where costs are finer
    /// than the master can tell, or it is a relaxation, its whole solution need not be the node's best, and only these are left
    /// to branch on. Without one, the node holds no other plan.
    pub fn undecided(&self, plan: &[Column]) -> Option<Candidate> {
        let (formulation, sets) = (self.generation.formulation(), self.generation.formulation().packing_sets());
        let arcs = plan.iter().flat_map(|column| {
            let subproblem = formulation.has_several_subproblems().then_some(column.subproblem);
            let arcs = legs(&column.path).filter(|&(tail, head)| sets.is_packed(tail) || sets.is_packed(head));
            arcs.map(move |(tail, head)| Flow { subproblem, tail: Some(tail), head })
        });
        let served = plan.iter().flat_map(|column| &column.path);
        let is_left_out = |&node: &usize| sets.is_packed(node) && !served.clone().any(|&it| sets.share_a_set(it, node));
        let visits = (1..sets.nodes()).filter(is_left_out).map(|head| Flow { subproblem: None, tail: None, head });
        arcs.chain(visits)
            .map(Candidate::Flow)
            .find(|&it| self.decisions.iter().all(|decision| decision.candidate != it))
    }

    /// Generates columns until the master's value has settled, and until the bound has too if arcs can then be fixed.
    pub async fn converge(&mut self, controller: &Controller<'_>, scope: Scope) -> NodeStatus {
        let generation = &mut self.generation;
        let proves_from = (generation.cutoff - NEAR_RETRY * ARC_FIXING_RETRY * self.reduced_at).max(0.0);
        let is_slow = generation.stages.exact_work > generation.techniques.in_out_from;
        generation.in_out = is_slow.then(|| InOut::new(proves_from));
        controller.converge(generation, scope).await
    }

    /// Raises the bound until only branching is left, which is the status `Converged`.
    pub async fn strengthen(
        &mut self,
        controller: &Controller<'_>,
        scope: Scope,
        rounding: &mut Rounding<'_>,
    ) -> NodeStatus {
        let (mut slow_rounds, mut previous, mut robust_first) = (0, f64::NEG_INFINITY, self.depth() == 0);
        loop {
            let status = self.converge(controller, scope).await;
            if status != NodeStatus::Converged || self.generation.master.plan().is_some() {
                return status;
            }
            rounding.consider(&self.generation, controller).await;
            if controller.is_pruned_by_bound(&mut self.generation) {
                return NodeStatus::PrunedByBound;
            }
            let (value, cutoff) = (self.generation.master.value(), self.generation.cutoff);
            // A gap this wide comes from a fraction of an expensive vehicle, or of a stop that is left out.
            // Cuts do little for that.
            let is_wide = cutoff.is_finite() && cutoff - value > WIDEST_GAP * value;
            let counts = fractional_counts(&self.generation);
            if matches!(counts.first(), Some(Candidate::Count { .. }))
                || (is_wide && self.generation.formulation().has_several_subproblems() && !counts.is_empty())
            {
                return status;
            }
            let gap = (cutoff - value).min(ASSUMED_GAP * value);
            if robust_first {
                robust_first = value - previous > ROBUST_PROGRESS_SHARE * gap;
            } else {
                slow_rounds += usize::from(value - previous < TAILING_OFF_SHARE * gap);
            }
            previous = value;
            if self.reduce(controller.budget).await {
                slow_rounds = 0;
                continue;
            }
            if slow_rounds >= if self.depth() == 0 { TAILING_OFF_ROUNDS } else { 1 }
                || !self.tighten(robust_first, controller.budget).await
            {
                return NodeStatus::Converged;
            }
        }
    }

    /// Drops what cannot be in a better plan. Returns whether some subproblem is newly enumerated.
    async fn reduce(&mut self, budget: &WorkBudget) -> bool {
        let generation = &mut self.generation;
        let (techniques, formulation) = (generation.techniques, Rc::clone(generation.formulation()));
        let Some(bound) = generation.best_bound.clone() else { return false };
        let (duals, gap) = (&bound.duals, generation.cutoff - bound.value + TOLERANCE);
        if !(formulation.is_bidirectional() && techniques.arc_fixing && gap < WIDEST_GAP * bound.value) {
            return false;
        }
        generation.master.shed_columns(usize::MAX, gap);
        let paths: f64 = generation.master.solution().iter().map(|&(_, value)| value).sum();
        let is_futile = gap * paths > FUTILE_GAP * bound.value && generation.stages.exact_work > FUTILE_PRICING_WORK;
        let is_due = gap <= ARC_FIXING_RETRY * self.reduced_at && !is_futile;
        if is_due {
            self.reduced_at = gap;
        }
        let at_root = if self.decisions.is_empty() { budget.spent() / WORK_PER_PARTIAL_PATH_AT_ROOT } else { 0 };
        let most = (generation.stages.exact_work / WORK_PER_PARTIAL_PATH)
            .clamp(MIN_PARTIAL_PATHS, MAX_PARTIAL_PATHS)
            .max(at_root);
        let allowance = ARC_FIXING_LABELINGS * generation.stages.exact_work + ENUMERATION_WORK_PER_PATH * most;
        let may_enumerate =
            techniques.enumeration && formulation.rows_depend_on_items_alone() && !formulation.is_relaxation();
        let mut enumerated = Vec::new();
        for (subproblem, (problem, duals)) in generation.pricing.iter_mut().zip(&duals.by_subproblem).enumerate() {
            let network = Arc::clone(&problem.network);
            let priced = PricedNetwork::new(&network, duals);
            if let Some(pool) = &mut problem.pool {
                pool.reduce(&priced, gap, budget).await;
            } else if is_due {
                let most = if may_enumerate && gap < ENUMERATION_RETRY * problem.enumeration_failed_at {
                    most as usize
                } else {
                    0
                };
                match budget.within(allowance, problem.pricer.reduce(&priced, gap, most, budget)).await.flatten() {
                    Some(Reduction::Enumerated(pool)) => {
                        problem.pool = Some(pool);
                        enumerated.push(subproblem);
                    }
                    Some(Reduction::Smaller { network, enumeration_failed }) => {
                        if enumeration_failed {
                            problem.enumeration_failed_at = gap;
                        }
                        problem.network = Arc::new(network);
                    }
                    None => {}
                }
            }
        }
        if enumerated.is_empty() {
            return false;
        }
        let sets = formulation.packing_sets();
        generation
            .master
            .ban_unless(|column| !enumerated.contains(&column.subproblem) || sets.is_elementary(&column.path));
        if generation.is_enumerated() {
            self.give_cuts_full_memory(budget);
        }
        true
    }

    /// Pools do not mind how much a cut remembers.
    fn give_cuts_full_memory(&mut self, budget: &WorkBudget) {
        let master = &mut self.generation.master;
        let full = |cut: &SubsetRow| Cut::SubsetRow(Arc::new(SubsetRow { memory: None, ..cut.clone() }));
        let mut cuts: Vec<Cut> = master.cuts().iter().filter_map(|cut| cut.as_subset_row()).map(full).collect();
        cuts.truncate(CutSet::CAPACITY - cuts.len());
        master.add_cuts(cuts, budget);
    }

    /// Cuts off the master's solution; if `robust_first`, by means that keep pricing cheap where there are
    /// any. Returns whether it could.
    async fn tighten(&mut self, robust_first: bool, budget: &WorkBudget) -> bool {
        let generation = &mut self.generation;
        let (techniques, is_enumerated) = (generation.techniques, generation.is_enumerated());
        let formulation = Rc::clone(generation.formulation());
        generation.master.drop_idle_cuts();
        let (solution, present) = (generation.master.solution(), generation.master.cuts());
        let room = CutSet::CAPACITY - present.len().min(CutSet::CAPACITY);

        let (mut grown, on_arcs) = (false, formulation.nodes() <= MAX_NODES_FOR_ARC_MEMORY);
        let largest = if on_arcs { LARGEST_NEIGHBOURHOOD_WITH_ARC_MEMORY } else { LARGEST_NEIGHBOURHOOD };
        for (column, _) in solution.iter().filter(|(column, _)| !formulation.packing_sets().is_elementary(&column.path))
        {
            // A cycle that pays in one subproblem would pay in the next.
            for problem in generation.pricing.iter_mut().filter(|problem| problem.pool.is_none()) {
                grown |=
                    Arc::make_mut(&mut problem.pricer.neighbourhoods).forbid_cycles(&column.path, largest, on_arcs);
            }
        }
        let mut cuts = Vec::new();
        if techniques.capacity_cuts {
            cuts = capacity::separate(&capacity::flows_of(&solution), &formulation, budget).await;
        }
        let waits = robust_first && cuts.len() > ROBUST_CUTS_A_ROUND;
        if techniques.subset_rows && !waits && (is_enumerated || generation.stages.exact_work < SLOW_PRICING) {
            let wanted = (SUBSET_ROWS_A_ROUND, !is_enumerated);
            cuts.extend(subset_rows::separate(&solution, formulation.packing_sets(), present, wanted, budget).await);
        }
        cuts.truncate(room);
        if grown {
            generation
                .master
                .ban_unless(|column| generation.pricing[column.subproblem].pricer.neighbourhoods.allows(&column.path));
        }
        let changed = grown || !cuts.is_empty();
        generation.master.add_cuts(cuts, budget);
        changed
    }
}
