//! Finding the paths of negative reduced cost of one subproblem.

use std::sync::Arc;

use base::{Cost, Node, Path, WorkBudget, legs};

use crate::arc_fixing::Reduction;
use crate::duals::{PricedNetwork, TOLERANCE};
use crate::labeler::{Call, Labeling};
use crate::labeling::{Abort, Effort};
use crate::neighbourhoods::Neighbourhoods;
use crate::network::{Graph, Network};
use crate::resource::{Reading, Relaxation};
use crate::textbook::{Found, PathRules};

/// Paths looked at in one call; the caller picks among them.
pub(crate) const CANDIDATES: usize = 300;
/// Of the paths that cycle, this many make the neighbourhoods grow.
const CYCLES_FORBIDDEN: usize = 3;
/// When the pricer `spreads`, a relaxation is given up once its infeasible paths lower the bound this many times as
/// much as its feasible paths do.
const INFEASIBLE_WEIGHT: f64 = 4.0;
/// How far the midpoint follows an imbalance of the two directions. Larger steps overshoot, as duals change between calls.
const MIDPOINT_STEP: f64 = 0.08;
/// The share of the main resource that each direction keeps at the least.
const SHORTEST_HALF: f64 = 0.05;

/// Proof that no path of the complete network has a lower reduced cost. Only exact pricing of
/// that network, of a relaxation of it, or of an enumerated pool, makes one.
#[derive(Clone, Copy, Debug)]
pub struct LeastReducedCost {
    of_one: f64,
    of_disjoint: Option<f64>,
}

impl LeastReducedCost {
    pub(crate) fn new(of_one: f64) -> Self {
        Self { of_one, of_disjoint: None }
    }

    /// From costs of which each goes with one node, such that every path has a node whose cost is no more than its own.
    pub(crate) fn by_node(costs: impl Iterator<Item = f64>) -> Self {
        let (least, sum) = costs.fold((-TOLERANCE, 0.0), |(least, sum), cost| (cost.min(least), sum + cost.min(0.0)));
        Self { of_one: least, of_disjoint: Some(sum) }
    }

    pub fn get(self) -> f64 {
        self.of_one
    }

    /// No paths without a common node add up to less, but for the [`TOLERANCE`] of each.
    pub fn of_disjoint_paths(self) -> Option<f64> {
        self.of_disjoint
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PricerSettings {
    /// Whether columns must be elementary, or may be ng-routes.
    pub elementary: bool,
    pub neighbours: usize,
    pub bidirectional: bool,
    /// The memory for the labels of one call, in bytes.
    pub memory: usize,
}

#[derive(Clone)]
pub struct Pricer {
    graph: Arc<dyn Graph>,
    labeling: Arc<dyn Labeling>,
    pub(crate) settings: PricerSettings,
    pub neighbourhoods: Arc<Neighbourhoods>,
    /// Exact labeling leaves out the resources that seldom bind, and takes them in one by one while that gives mostly
    /// infeasible paths.
    pub relaxation: Relaxation,
    /// Whether all labeling leaves them out, and any path counts as feasible. That is good for a bound alone.
    pub(crate) admits_relaxed: bool,
    /// Whether the reverse of each path that a better plan may need is one too. A branch on an arc ends that.
    pub is_symmetric: bool,
    /// Whether pricing gives the best path that is joined at each node, in place of the best few of all. Those are mostly alike.
    pub spreads: bool,
    /// How often the wide beam is doubled.
    pub widening: u32,
    /// Whether the labels of the latest exact pricing did not fit.
    pub out_of_memory: bool,
    /// Where forward and backward labels meet, as a share of the main resource.
    pub(crate) midpoint: f64,
    pub(crate) most_visits: usize,
}

impl Pricer {
    pub fn new(
        graph: Arc<dyn Graph>,
        labeling: Arc<dyn Labeling>,
        network: &Network,
        settings: PricerSettings,
    ) -> Self {
        let size = if labeling.is_bidirectional() { settings.neighbours } else { 0 };
        let neighbourhoods = Arc::new(Neighbourhoods::nearest(network, size));
        let relaxation = graph.loosest_relaxation();
        let most_visits = graph.most_visits().unwrap_or(network.nodes() - 1);
        Self {
            is_symmetric: graph.is_symmetric() && !settings.elementary,
            graph,
            labeling,
            settings,
            neighbourhoods,
            relaxation,
            admits_relaxed: false,
            spreads: false,
            widening: 0,
            out_of_memory: false,
            midpoint: 0.5,
            most_visits,
        }
    }

    pub fn is_bidirectional(&self) -> bool {
        self.labeling.is_bidirectional()
    }

    /// The cost of a path; `None` if it is not feasible. Nodes may repeat.
    pub fn path_cost(&self, path: &[Node]) -> Option<Cost> {
        let cost = legs(path).map(|(tail, head)| self.graph.arc_cost(tail, head)).sum::<Option<Cost>>()?;
        Some(cost.max(self.graph.cost_floor()) + self.surcharge(path)?)
    }

    fn surcharge(&self, path: &[Node]) -> Option<Cost> {
        if self.admits_relaxed { Some(Cost::ZERO) } else { self.labeling.surcharge(path) }
    }

    /// Whether a path that labeling has found is feasible and negative, once all its resources are counted.
    fn holds(&self, path: &[Node], priced: &PricedNetwork, effort: Effort) -> bool {
        if self.labeling.is_approximate() {
            self.path_cost(path).is_some_and(|cost| priced.duals.reduced_cost(path, cost) < -TOLERANCE)
        } else {
            effort != Effort::Exact || self.surcharge(path).is_some()
        }
    }

    /// Takes the next resource into exact labeling. False if none was left out.
    fn tighten(&mut self) -> bool {
        let has_step = self.relaxation == Relaxation::Full && self.labeling.has_extra();
        let tighter = if has_step { Relaxation::Extra } else { Relaxation::None };
        std::mem::replace(&mut self.relaxation, tighter) != tighter
    }

    /// From now on it prices the relaxation that exact labeling last gave up.
    pub fn relax(&mut self) {
        let has_step = self.relaxation == Relaxation::None && self.labeling.has_extra();
        self.relaxation = if has_step { Relaxation::Extra } else { self.graph.loosest_relaxation() };
        self.admits_relaxed = true;
    }

    /// Whether [`Pricer::relax`] would make pricing much easier.
    pub fn can_relax(&self) -> bool {
        let loosest = self.graph.loosest_relaxation();
        self.relaxation != loosest || (loosest != Relaxation::Full && !self.admits_relaxed)
    }

    /// The resources at the end of a partial path.
    pub fn readings(&self, partial: &[Node]) -> Vec<Reading> {
        self.labeling.readings(partial)
    }

    /// Feasible paths of negative reduced cost on the arcs `kept`, best first.
    pub async fn search(
        &mut self,
        priced: &PricedNetwork<'_>,
        kept: &[u32],
        effort: Effort,
        budget: &WorkBudget,
    ) -> Vec<Path> {
        self.acceptable(priced, kept, effort, budget).await.map_or_else(Vec::new, |(_, paths)| paths)
    }

    /// Exact pricing of the complete network; `None` if it does not fit the memory.
    pub async fn prove(
        &mut self,
        priced: &PricedNetwork<'_>,
        budget: &WorkBudget,
    ) -> Option<(LeastReducedCost, Vec<Path>)> {
        let (least, paths) = self.search_all(priced, Effort::Exact, budget).await?;
        Some((least?, paths))
    }

    /// Like [`Pricer::prove`], at any effort. Where the pricer spreads, completion bounds may stand in for exact labeling.
    pub async fn search_all(
        &mut self,
        priced: &PricedNetwork<'_>,
        effort: Effort,
        budget: &WorkBudget,
    ) -> Option<(Option<LeastReducedCost>, Vec<Path>)> {
        self.acceptable(priced, &priced.all_arcs(), effort, budget).await
    }

    /// Keeps what paths of reduced cost below `gap` need, and enumerates them if that takes at most
    /// `most_partial_paths`. `None` if the labels do not fit the memory, or cannot be made backward.
    pub async fn reduce(
        &self,
        priced: &PricedNetwork<'_>,
        gap: f64,
        most_partial_paths: usize,
        budget: &WorkBudget,
    ) -> Option<Reduction> {
        self.labeling.reduce(Call { pricer: self, priced, budget }, gap, most_partial_paths).await
    }

    /// The best path on the arcs `kept`, by textbook labeling.
    pub async fn list(&mut self, priced: &PricedNetwork<'_>, kept: &[u32], budget: &WorkBudget) -> Found {
        match self.labeling.list(Call { pricer: self, priced, budget }, kept, &PathRules::default()).await {
            Some(found) => found,
            None => {
                let paths = self.search(priced, kept, Effort::Exact, budget).await;
                self.unlisted(priced, paths)
            }
        }
    }

    /// The best path of the complete network that keeps the `rules`; `None` if it does not fit the memory.
    pub async fn list_all(
        &mut self,
        priced: &PricedNetwork<'_>,
        rules: &PathRules,
        budget: &WorkBudget,
    ) -> Option<(LeastReducedCost, Found)> {
        if let Some(found) = self.labeling.list(Call { pricer: self, priced, budget }, &priced.all_arcs(), rules).await
        {
            return Some((LeastReducedCost::new(found.best.as_ref().map_or(0.0, |best| best.0)), found));
        }
        let (least, paths) =
            if *rules == PathRules::default() { self.prove(priced, budget).await? } else { return None };
        Some((least, self.unlisted(priced, paths)))
    }

    fn unlisted(&self, priced: &PricedNetwork, paths: Vec<Path>) -> Found {
        let costed = |path: Path| Some((priced.duals.reduced_cost(&path, self.path_cost(&path)?), path));
        Found { best: paths.into_iter().find_map(costed), labels: None }
    }

    /// Labels a relaxation, and tightens it for as long as all the paths found are unacceptable.
    async fn acceptable(
        &mut self,
        priced: &PricedNetwork<'_>,
        kept: &[u32],
        effort: Effort,
        budget: &WorkBudget,
    ) -> Option<(Option<LeastReducedCost>, Vec<Path>)> {
        loop {
            let labeled = self.labeling.price(Call { pricer: self, priced, budget }, kept, effort).await;
            if effort == Effort::Exact {
                self.out_of_memory = matches!(labeled, Err(Abort::OutOfMemory));
            }
            let found = match labeled {
                Ok(found) => found,
                Err(Abort::Cycling(path)) if self.forbid_cycles(std::slice::from_ref(&path)) => continue,
                Err(_) => return None,
            };
            if let Some(imbalance) = found.imbalance.filter(|_| effort != Effort::Narrow) {
                self.midpoint = (self.midpoint + MIDPOINT_STEP * imbalance).clamp(SHORTEST_HALF, 1.0 - SHORTEST_HALF);
            }
            let least = found.least;
            let is_feasible = |(_, path): &(f64, Path)| self.holds(path, priced, effort);
            let (feasible, infeasible): (Vec<_>, Vec<_>) = found.paths.into_iter().partition(is_feasible);
            let total = |paths: &[(f64, Path)]| -paths.iter().map(|(cost, _)| cost).sum::<f64>();
            let spoils_bound = self.spreads && total(&infeasible) > INFEASIBLE_WEIGHT * total(&feasible);
            let sets = priced.network.packing_sets();
            let (good, cycling): (Vec<_>, Vec<_>) = feasible
                .into_iter()
                .map(|(_, path)| path)
                .partition(|path| !self.settings.elementary || sets.is_elementary(path));
            if (good.len() < infeasible.len() || spoils_bound) && self.tighten() && good.is_empty() {
                continue;
            }
            // An approximate resource may judge a path by where its halves meet. Forward alone, it judges as the master does.
            let is_misled = good.is_empty() && cycling.is_empty() && !infeasible.is_empty() && effort == Effort::Exact;
            if is_misled && self.labeling.is_approximate() && self.settings.bidirectional && !self.spreads {
                let mut one_way =
                    Self { settings: PricerSettings { bidirectional: false, ..self.settings }, ..self.clone() };
                let labeled = Box::pin(one_way.acceptable(priced, kept, effort, budget)).await;
                self.neighbourhoods = one_way.neighbourhoods;
                return labeled.or(Some((least, good)));
            }
            if !good.is_empty() || cycling.is_empty() || effort != Effort::Exact {
                return Some((least, good));
            }
            if !self.forbid_cycles(&cycling[..cycling.len().min(CYCLES_FORBIDDEN)]) {
                return None;
            }
        }
    }

    fn forbid_cycles(&mut self, paths: &[Path]) -> bool {
        let neighbourhoods = Arc::make_mut(&mut self.neighbourhoods);
        paths.iter().filter(|path| neighbourhoods.forbid_cycles(path, usize::MAX, false)).count() > 0
    }
}
