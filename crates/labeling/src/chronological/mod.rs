//! Labeling where each node has its time, and a path pays at its end for the work in it, as a duty does.
//!
//! Such rules have many resources, and little dominance. So they come with a *state-space relaxation*, whose state is
//! a small number and the work so far. A table of its completions prunes the labels, and ranks them in a beam.

mod completions;
mod labels;
mod relaxed;

use base::{Cost, Node, Task};
use completions::Completions;
use labels::Labels;
pub use relaxed::Relaxed;

use crate::arc_fixing::Reduction;
use crate::duals::TOLERANCE;
use crate::labeler::{Call, Labeling, Priced};
use crate::labeling::{Abort, Effort};
use crate::links::Links;
use crate::pricer::{CANDIDATES, LeastReducedCost};
use crate::resource::{Direction, Reading};
use crate::textbook::{Found, PathRules};

/// What the relaxation knows of a partial path. Its work is the time now less `origin`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelaxedState {
    pub layer: usize,
    pub origin: i32,
}

/// The rules of a path. Times are seconds.
pub trait Chronological: Send + Sync {
    type State: Copy;
    /// What an arc means to the rules.
    type Connection: Copy;

    /// All nodes but the terminal, such that every arc leads to a later one.
    fn order(&self) -> &[Node];
    /// When a node is done.
    fn time(&self, node: Node) -> i32;
    fn connection(&self, tail: Node, head: Node) -> Self::Connection;

    fn begin(&self, node: Node) -> Option<Self::State>;
    fn extend(&self, state: &Self::State, connection: &Self::Connection, head: Node) -> Option<Self::State>;
    /// What a path that ends there costs beyond its arcs, if it is feasible. That is never negative.
    fn close(&self, state: &Self::State, node: Node) -> Option<Cost>;
    /// If every completion of `worse` also completes `better`, the least by which that then closes cheaper.
    fn advantage(&self, better: &Self::State, worse: &Self::State, node: Node) -> Option<Cost>;

    fn layers(&self) -> usize;
    /// No relaxed state of a feasible path has more.
    fn most_work(&self) -> i32;
    /// Each feasible completion of the state is one of its relaxed state, and costs no more to close there.
    fn relax(&self, state: &Self::State, node: Node) -> RelaxedState;
    /// The layer after an arc, and by how much that moves the origin, which is no more than the time between its nodes.
    fn follow(&self, layer: usize, connection: &Self::Connection) -> Option<(usize, i32)>;
    /// It never falls as the work grows.
    fn close_relaxed(&self, layer: usize, node: Node, work: i32) -> Option<Cost>;
}

pub struct ChronologicalLabeler<R>(pub R);

impl<R: Chronological> ChronologicalLabeler<R> {
    async fn label(
        &self,
        Call { pricer, priced, budget }: Call<'_>,
        kept: &[u32],
        effort: Effort,
    ) -> Result<Priced, Abort> {
        let links = Links::new(priced.network, &priced.costs, kept, Direction::Forward);
        budget.spend(6 * links.count()).await;
        let completions = Completions::new(&self.0, &links, priced.duals.cost_weight, effort, budget).await;
        let beam = match effort {
            Effort::Narrow => Some(1),
            Effort::Wide => Some(4 << pricer.widening.min(3)),
            Effort::Exact => None,
        };
        let mut labels = Labels::new(&self.0, (&links, &completions), priced, beam, pricer.settings.memory);
        labels.extend_all(budget).await?;
        let least = match effort {
            Effort::Exact if pricer.spreads => Some(LeastReducedCost::by_node(labels.least_by_last_node())),
            Effort::Exact => Some(LeastReducedCost::new(labels.least_by_last_node().fold(-TOLERANCE, f64::min))),
            _ => pricer.spreads.then(|| LeastReducedCost::by_node(completions.least_by_first_node(&self.0, &links))),
        };
        let paths =
            if pricer.spreads { labels.paths(1, usize::MAX, budget) } else { labels.paths(4, CANDIDATES, budget) };
        Ok(Priced { paths, least, imbalance: None })
    }

    fn state_after(&self, path: &[Node]) -> Option<R::State> {
        let extend = |state, arc: &[Node]| self.0.extend(&state, &self.0.connection(arc[0], arc[1]), arc[1]);
        path.windows(2).try_fold(self.0.begin(*path.first()?)?, extend)
    }
}

impl<R: Chronological> Labeling for ChronologicalLabeler<R> {
    fn is_bidirectional(&self) -> bool {
        false
    }

    fn has_extra(&self) -> bool {
        false
    }

    fn is_approximate(&self) -> bool {
        false
    }

    fn surcharge(&self, path: &[Node]) -> Option<Cost> {
        self.0.close(&self.state_after(path)?, *path.last()?)
    }

    fn readings(&self, _: &[Node]) -> Vec<Reading> {
        Vec::new()
    }

    fn consumed(&self, partial: &[Node]) -> Option<i64> {
        self.state_after(partial).and(partial.last()).map(|&node| self.0.time(node).into())
    }

    fn price<'a>(&'a self, call: Call<'a>, kept: &'a [u32], effort: Effort) -> Task<'a, Result<Priced, Abort>> {
        Box::pin(self.label(call, kept, effort))
    }

    fn reduce<'a>(&'a self, _: Call<'a>, _: f64, _: usize) -> Task<'a, Option<Reduction>> {
        Box::pin(async { None })
    }

    fn list<'a>(&'a self, _: Call<'a>, _: &'a [u32], _: &'a PathRules) -> Task<'a, Option<Found>> {
        Box::pin(async { None })
    }
}
