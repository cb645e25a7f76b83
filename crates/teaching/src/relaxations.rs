//! Several relaxations of one instance, from the weakest bound to the best plan.

use base::{WorkBudget, finish};
use branch_and_price::{Cut, CutFamily, Status};
use ordered_float::OrderedFloat;
use serde::{Deserialize, Serialize};

use crate::case::{Case, RoutingCase};
use crate::compact::{self, Flow};
use crate::record::Recorder;
use crate::study::{Column, NodeOutcome, Study, cost_of};

/// The sizes of the ng-neighbourhoods, each customer's own place included.
const SIZES: [usize; 3] = [1, 2, 3];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Model {
    Compact,
    /// By customer, its neighbourhood.
    NgRoutes(Vec<Vec<usize>>),
    Elementary,
    CapacityCut,
    SubsetRowCut,
    BestPlan,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Relaxation {
    pub model: Model,
    pub value: f64,
    pub solution: Vec<(Column, f64)>,
    /// In place of a solution, for the compact model.
    pub flows: Vec<Flow>,
    /// The mean number of labels in a pricing.
    pub labels: Option<usize>,
    /// The cut that the next relaxation adds.
    pub violated: Option<CutRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CutRow {
    pub members: Vec<usize>,
    pub limit: f64,
    /// Whether the limit is a floor, as in a capacity cut.
    pub is_floor: bool,
    /// One for each column of the solution that violates it.
    pub coefficients: Vec<f64>,
    /// Its dual once the master is solved again.
    pub dual: f64,
}

impl Relaxation {
    fn new(model: Model, solution: Vec<(Column, f64)>) -> Self {
        Self { model, value: cost_of(&solution), solution, flows: Vec::new(), labels: None, violated: None }
    }

    fn of(model: Model, solved: &Recorder) -> Self {
        Self { labels: solved.effort.0.checked_div(solved.effort.1), ..Self::new(model, solved.solution()) }
    }
}

fn town(study: &Study) -> Option<&RoutingCase> {
    if let Case::Routes(town) = &study.case { Some(town) } else { None }
}

fn best_plan(study: &Study) -> Option<Relaxation> {
    let (optimum, tree) = (study.optimum()?, &study.trees.as_ref()?.on_arcs);
    let found = tree.iter().find(|branch| branch.outcome == NodeOutcome::Whole && branch.bound == Some(optimum));
    Some(Relaxation::new(Model::BestPlan, found.map(|branch| &branch.solution).or(study.plan.as_ref())?.clone()))
}

pub fn formulations(study: &Study, root: &Recorder) -> Vec<Relaxation> {
    let compact = town(study).and_then(|town| compact::solve(study, town));
    let compact =
        compact.map(|(value, flows)| Relaxation { value, flows, ..Relaxation::new(Model::Compact, Vec::new()) });
    compact.into_iter().chain([Relaxation::new(Model::Elementary, root.solution())]).chain(best_plan(study)).collect()
}

/// For each stop, itself and the customers that are nearest as the crow flies.
fn neighbourhoods(town: &RoutingCase, size: usize) -> Vec<Vec<usize>> {
    let nearest = |own: usize| {
        let (mut customers, stops): (Vec<usize>, _) = ((1..town.stops.len()).collect(), &town.stops);
        let square = |other: usize| (stops[own].x - stops[other].x).powi(2) + (stops[own].y - stops[other].y).powi(2);
        customers.sort_by_cached_key(|&other| OrderedFloat(if other == own { -1.0 } else { square(other) }));
        customers.truncate(size);
        customers
    };
    (0..town.stops.len()).map(nearest).collect()
}

pub fn ng_routes(study: &Study, start: &Recorder, root: &Recorder) -> Vec<Relaxation> {
    let with_memory = |size: usize| {
        let (mut recorder, neighbourhoods) = (start.clone(), neighbourhoods(town(study)?, size));
        recorder.rules.neighbourhoods.clone_from(&neighbourhoods);
        let is_solved = recorder.converge(&WorkBudget::default()) == Status::Converged;
        is_solved.then(|| Relaxation::of(Model::NgRoutes(neighbourhoods), &recorder))
    };
    SIZES.into_iter().filter_map(with_memory).chain([Relaxation::of(Model::Elementary, root)]).collect()
}

/// One cut of each family in turn, where the solution violates one.
pub fn with_cuts(study: &Study, mut recorder: Recorder) -> Vec<Relaxation> {
    let (mut all, budget) = (Vec::new(), &WorkBudget::default());
    let mut latest = Relaxation::new(Model::Elementary, recorder.solution());
    for (family, model) in [(CutFamily::Capacity, Model::CapacityCut), (CutFamily::SubsetRow, Model::SubsetRowCut)] {
        let used: Vec<_> = recorder.generation.master.solution().into_iter().map(|used| used.0.clone()).collect();
        let Some(cut) = finish(recorder.generation.add_one_cut(family, budget)) else { continue };
        if recorder.converge(budget) != Status::Converged {
            break;
        }
        let (members, limit) = match &cut {
            Cut::Capacity { inside, least, .. } => ((0..inside.len()).filter(|&node| inside[node]).collect(), *least),
            Cut::SubsetRow(row) => (row.members.clone(), row.most),
        };
        latest.violated = Some(CutRow {
            members,
            limit: limit as f64,
            is_floor: family == CutFamily::Capacity,
            coefficients: used.iter().map(|column| cut.coefficient(column)).collect(),
            dual: recorder.shown(recorder.generation.master.row_duals().last().copied().unwrap_or_default()),
        });
        all.push(std::mem::replace(&mut latest, Relaxation::new(model, recorder.solution())));
    }
    all.into_iter().chain([latest]).chain(best_plan(study)).collect()
}
