//! Column generation: a master, a pricing problem for each subproblem, and the one loop between them.

pub(crate) mod dual_estimate;
mod in_out;
mod jobs;
mod own;
mod pricing;
mod smoothing;
mod stages;
mod step;
mod tactics;
mod textbook;

use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, Node, Task, WorkBudget};
use fastrand::Rng;
use in_out::BestBound;
pub(crate) use in_out::{ASSUMED_GAP, InOut};
pub use jobs::{Goal, PricingJob};
use labeling::{Network, Pricer, PricerSettings, TOLERANCE};
pub use own::{OwnPricing, OwnStage, PricingNetwork};
pub use pricing::PricingProblem;
use smoothing::Smoothing;
use stages::Stages;
pub use step::{Action, Status, Step};
pub use tactics::{PLAIN_TACTICS, TACTICS};
pub use textbook::{CutFamily, Textbook, Trace};

use crate::formulation::{Column, Formulation};
use crate::master::{Duals, Master, Scale, TYPICAL_COLUMN};
use crate::policy::{Observation, observe};
use crate::techniques::Techniques;

/// The box around the estimated duals reaches this share of their mean to either side. It is about the
/// estimate's usual error.
const BOX: f64 = 0.2;
/// The box of an instance whose costs are nearly all zero.
const NARROWEST_BOX: f64 = 1e-3 * TYPICAL_COLUMN;

#[derive(Clone)]
pub struct ColumnGeneration {
    pub master: Master,
    /// One for each subproblem.
    pub pricing: Vec<PricingProblem>,
    pub techniques: Techniques,
    /// No plan of this node of the tree that is better than `cutoff` costs less.
    pub bound: f64,
    /// The bound that the latest exact pricing gave.
    latest_bound: f64,
    pub(crate) best_bound: Option<Rc<BestBound>>,
    /// Only in the tree.
    pub(crate) in_out: Option<InOut>,
    pub(crate) cutoff: f64,
    /// Bars exact labeling.
    pub(crate) is_heuristic: bool,
    pub(crate) stages: Stages,
    smoothing: Smoothing,
    random: Rng,
    first_value: f64,
    value_at_clean_up: f64,
}

impl ColumnGeneration {
    /// Starts from one column for each node and subproblem, where that is feasible, and from those of `plan`.
    pub fn new<'a>(
        formulation: &'a Rc<Formulation>,
        techniques: Techniques,
        plan: &'a [Column],
        seed: u64,
        budget: &'a WorkBudget,
    ) -> Task<'a, Self> {
        Box::pin(async move {
            let mut this = Self::without_columns(formulation, techniques, seed, budget).await;
            if techniques.stabilisation {
                this.stabilise(plan);
            }
            this.start(plan, budget).await;
            this
        })
    }

    /// Gives a master without columns its first, and solves it.
    pub fn start<'a>(&'a mut self, columns: &'a [Column], budget: &'a WorkBudget) -> Task<'a, ()> {
        Box::pin(self.add_first(columns, budget))
    }

    async fn add_first(&mut self, columns: &[Column], budget: &WorkBudget) {
        let formulation = Rc::clone(self.formulation());
        let alone =
            |node: Node| (0..formulation.subproblems.len()).map(move |it| Column { subproblem: it, path: vec![node] });
        let items = (1..formulation.nodes()).filter(|&node| formulation.item_of(node).is_some());
        self.add(items.flat_map(alone).chain(columns.iter().filter(|column| column.path.len() > 1).cloned()), budget);
        self.master.solve(budget).await;
        self.first_value = self.master.value();
    }

    pub fn without_columns<'a>(
        formulation: &'a Rc<Formulation>,
        techniques: Techniques,
        seed: u64,
        budget: &'a WorkBudget,
    ) -> Task<'a, Self> {
        Box::pin(Self::with_networks(formulation, techniques, seed, budget))
    }

    async fn with_networks(
        formulation: &Rc<Formulation>,
        techniques: Techniques,
        seed: u64,
        budget: &WorkBudget,
    ) -> Self {
        let Techniques { ng_routes, neighbours, bidirectional, memory, .. } = techniques;
        let settings = PricerSettings { elementary: !ng_routes, neighbours, bidirectional, memory };
        let mut pricing = Vec::new();
        for subproblem in &formulation.subproblems {
            let network = Network::complete(&*subproblem.graph, formulation.packing_sets());
            budget.spend(15 * formulation.items() * formulation.items()).await;
            let pricer =
                Pricer::new(Arc::clone(&subproblem.graph), Arc::clone(&subproblem.labeling), &network, settings);
            budget.spend(30 * network.arcs().len()).await;
            pricing.push(PricingProblem::new(network, pricer));
        }
        let networks: Vec<&Network> = pricing.iter().map(|problem| &*problem.network).collect();
        Self {
            master: Master::new(formulation, Scale::of(formulation, &networks)),
            pricing,
            techniques,
            bound: 0.0,
            latest_bound: 0.0,
            best_bound: None,
            in_out: None,
            cutoff: f64::INFINITY,
            is_heuristic: false,
            stages: Stages::FRESH,
            smoothing: Smoothing::default(),
            random: Rng::with_seed(seed),
            first_value: 0.0,
            value_at_clean_up: f64::INFINITY,
        }
    }

    pub fn formulation(&self) -> &Rc<Formulation> {
        &self.master.formulation
    }

    /// Roughly the bytes that a copy takes once it has been branched on.
    pub(crate) fn size(&self) -> usize {
        self.master.size() + self.pricing.iter().map(PricingProblem::size).sum::<usize>()
    }

    pub(crate) fn has_learned_arcs(&self) -> bool {
        self.pricing.iter().all(|problem| !problem.thin.is_empty())
    }

    /// Whether every subproblem has a pool in place of labeling.
    pub(crate) fn is_enumerated(&self) -> bool {
        self.pricing.iter().all(|problem| problem.pool.is_some())
    }

    /// Neither device changes the LP's value; both keep the duals from swinging.
    pub fn stabilise(&mut self, plan: &[Column]) {
        let formulation = Rc::clone(self.formulation());
        if formulation.conflicting_items > 0 {
            // The fixed cost of the paths then falls on this row, and not on some few items.
            self.master.require_paths(formulation.conflicting_items);
        } else if !plan.is_empty() {
            let centre = dual_estimate::from_plan(&formulation, plan, self.master.scale);
            let mean = centre.iter().sum::<f64>() / formulation.items() as f64;
            self.hold_duals(&centre, &|_| BOX * mean);
        }
    }

    /// Smooths the duals of a master without columns toward `centre`, and keeps each within its `radius` of that.
    pub(crate) fn hold_duals(&mut self, centre: &[f64], radius: &dyn Fn(usize) -> f64) {
        self.smoothing = Smoothing::at(centre, &self.master);
        self.master.confine_duals(centre, &|item| radius(item).max(NARROWEST_BOX));
    }

    /// Before a proof, on the complete networks: moves to a unit of cost that tells more plans apart,
    /// where that is needed. The master must then be solved again.
    pub(crate) fn refine_scale(&mut self) {
        let networks: Vec<&Network> = self.pricing.iter().map(|problem| &*problem.network).collect();
        if let Some((scale, capped)) = self.master.scale.refined(self.formulation(), &networks) {
            self.master.rescale(scale);
            self.pricing.iter_mut().zip(capped).for_each(|(problem, network)| problem.network = Arc::new(network));
            self.smoothing = Smoothing::default();
            (self.bound, self.best_bound, self.cutoff) = (0.0, None, f64::INFINITY);
        }
    }

    /// The paper's state. Of several networks it describes the largest.
    pub fn observe(&self) -> Observation {
        let largest =
            (0..self.pricing.len()).max_by_key(|&it| self.pricing[it].network.arcs().len()).unwrap_or_default();
        observe(largest, &self.pricing[largest].network, &self.master, self.first_value)
    }

    /// Solves the master after a change. False if rounding errors defeated the simplex.
    pub async fn solve_master(&mut self, budget: &WorkBudget) -> bool {
        let mut solved = self.master.solve(budget).await;
        if solved && self.master.is_in_phase_one() && !self.master.uses_artificials() {
            self.master.leave_phase_one();
            self.smoothing = Smoothing::default();
            solved = self.master.solve(budget).await;
        }
        // Whatever pricing lacked before, it is not what stops this node.
        self.pricing.iter_mut().for_each(|problem| problem.pricer.out_of_memory &= solved);
        solved
    }

    /// Takes in those of `columns` that belong to this node of the tree and would enter the master.
    pub(crate) async fn adopt(&mut self, mut columns: Vec<Column>, budget: &WorkBudget) {
        if !columns.is_empty() && !self.is_enumerated() {
            let duals = self.master.duals();
            columns.retain(|column| {
                let PricingProblem { network, pool, .. } = &self.pricing[column.subproblem];
                pool.is_none() && network.holds(&column.path) && self.is_negative(column, &duals)
            });
            self.add(columns, budget);
            self.solve_master(budget).await;
        }
    }

    /// `None` if the column is not feasible.
    pub fn cost_of(&self, column: &Column) -> Option<Cost> {
        self.pricing[column.subproblem].pricer.path_cost(&column.path)
    }

    pub fn reduced_cost(&self, column: &Column, duals: &Duals) -> Option<f64> {
        let cost = self.master.scale.column_cost(self.cost_of(column)?);
        Some(duals.by_subproblem[column.subproblem].reduced_cost(&column.path, cost))
    }

    fn is_negative(&self, column: &Column, duals: &Duals) -> bool {
        self.reduced_cost(column, duals).is_some_and(|cost| cost < -TOLERANCE)
    }

    fn add(&mut self, columns: impl IntoIterator<Item = Column>, budget: &WorkBudget) {
        for column in columns {
            if let Some(cost) = self.cost_of(&column) {
                self.master.add_column(column, cost, budget);
            }
        }
    }
}
