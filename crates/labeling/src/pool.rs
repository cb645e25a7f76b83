//! An explicit list of all the columns still needed, priced by inspection.

use std::sync::Arc;

use crate::duals::{PricedNetwork, TOLERANCE};
use crate::labeling::WORK_BETWEEN_LOOKS;
use crate::network::Network;
use crate::pricer::{CANDIDATES, LeastReducedCost};
use crate::resource::Direction;
use crate::subset_row::CutSet;
use base::WorkBudget;
use base::{Node, Path};
use ordered_float::OrderedFloat;

/// Paths as arc numbers of one network, which must stay as it is for as long as the pool is used.
#[derive(Clone, Debug)]
pub struct Pool {
    arcs: Arc<Vec<u32>>,
    paths: Arc<Vec<(u32, u32)>>,
}

impl Pool {
    pub fn new(paths: impl Iterator<Item = Vec<u32>>) -> Self {
        let mut arcs = Vec::new();
        let ranges = paths.map(|path| {
            arcs.extend(&path);
            ((arcs.len() - path.len()) as u32, arcs.len() as u32)
        });
        Self { paths: Arc::new(ranges.collect()), arcs: Arc::new(arcs) }
    }

    pub fn len(&self) -> usize {
        self.paths.len()
    }

    pub fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    fn arcs_of(&self, path: usize) -> &[u32] {
        &self.arcs[self.paths[path].0 as usize..self.paths[path].1 as usize]
    }

    fn nodes_of<'a>(&'a self, path: usize, network: &'a Network) -> impl Iterator<Item = Node> + 'a {
        self.arcs_of(path)[1..].iter().map(|&arc| network.arcs()[arc as usize].tail())
    }

    /// The reduced cost of a path, or some value of at least `ceiling` if that is.
    fn reduced_cost(&self, path: usize, priced: &PricedNetwork, ceiling: f64, work: &mut usize) -> f64 {
        let arcs = self.arcs_of(path).iter().map(|&arc| arc as usize);
        let (mut cost, mut pending) = (arcs.clone().map(|arc| priced.costs[arc]).sum::<f64>(), CutSet::default());
        *work += 5 + arcs.len();
        for arc in arcs {
            if cost >= ceiling {
                break;
            }
            let head = priced.network.arcs()[arc].head();
            let (next, charge) = priced.penalties.cross(Direction::Forward, pending, arc, head);
            (pending, cost) = (next, cost + charge);
            *work += 20;
        }
        cost
    }

    /// The paths whose reduced cost is below `ceiling`, with that cost.
    async fn below(&self, priced: &PricedNetwork<'_>, ceiling: f64, budget: &WorkBudget) -> Vec<(f64, usize)> {
        let (mut found, mut work) = (Vec::new(), 0);
        for path in 0..self.len() {
            let cost = self.reduced_cost(path, priced, ceiling, &mut work);
            if cost < ceiling {
                found.push((cost, path));
            }
            if work > WORK_BETWEEN_LOOKS {
                budget.spend(std::mem::take(&mut work)).await;
            }
        }
        budget.count(work);
        found
    }

    pub async fn prove(&self, priced: &PricedNetwork<'_>, budget: &WorkBudget) -> (LeastReducedCost, Vec<Path>) {
        let mut found = self.below(priced, -TOLERANCE, budget).await;
        found.sort_by_cached_key(|it| OrderedFloat(it.0));
        let paths = found.iter().take(CANDIDATES).map(|&(_, path)| self.nodes_of(path, priced.network).collect());
        (LeastReducedCost::new(found.first().map_or(-TOLERANCE, |best| best.0)), paths.collect())
    }

    /// Keeps the paths of reduced cost below `gap`.
    pub async fn reduce(&mut self, priced: &PricedNetwork<'_>, gap: f64, budget: &WorkBudget) {
        let kept = self.below(priced, gap, budget).await;
        self.paths = Arc::new(kept.into_iter().map(|(_, path)| self.paths[path]).collect());
    }

    pub fn retain(&mut self, network: &Network, keep: impl Fn(&[Node]) -> bool) {
        let mut nodes = Vec::new();
        let kept = (0..self.len()).filter(|&path| {
            nodes.clear();
            nodes.extend(self.nodes_of(path, network));
            keep(&nodes)
        });
        self.paths = Arc::new(kept.map(|path| self.paths[path]).collect());
    }
}
