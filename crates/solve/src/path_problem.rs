//! Solving a problem of one's own with the same engine.

use std::rc::Rc;
use std::sync::Arc;

use base::{Cost, Node, WorkBudget, finish, legs, until};
use branch_and_price::{
    Column, ColumnGeneration, Controller, Formulation, Incumbent, NodeStatus, PricingPolicy, Scope, Subproblem,
    Techniques, branch_and_price,
};
use labeling::{Direction, Graph, LabelOrder, Labeler, Monotone, Resource};

use crate::report::Status;

/// Items that are each to lie on exactly one path, at the least total cost.
///
/// Items count from 0, and `None` is where every path starts and ends. Vehicle routes and driver
/// duties are such problems; `examples/bin_packing.rs` adds another. Pricing may ask it from several threads.
pub trait PathProblem: Send + Sync {
    /// What a partial path has used of its resources.
    type State: Copy;

    /// The number of items.
    fn items(&self) -> usize;

    /// The cost of going from one item to another; `None` if no path may.
    fn arc_cost(&self, from: Option<usize>, to: Option<usize>) -> Option<u32>;

    /// The state of the empty path.
    fn start(&self) -> Self::State;

    /// The state after one more arc; `None` if that breaks a rule. The engine sees to it that no item is on a path twice.
    fn extend(&self, state: &Self::State, from: Option<usize>, to: Option<usize>) -> Option<Self::State>;

    /// For two states at one item, whether every way of going on from `worse` is also open to `better`.
    fn dominates(&self, better: &Self::State, worse: &Self::State) -> bool;

    /// The most paths in a plan, if there is a limit.
    fn most_paths(&self) -> Option<usize> {
        None
    }
}

/// What [`solve_paths`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PathPlan {
    /// What is known.
    pub status: Status,
    /// The items on each path of the best plan, in order.
    pub paths: Vec<Vec<usize>>,
    /// Its cost, if there is a plan.
    pub cost: Option<u64>,
    /// No plan costs less.
    pub lower_bound: Option<u64>,
}

/// Solves by branch and price, until there is a proof or `stop` says so. That is asked about every millisecond.
pub fn solve_paths<P: PathProblem + 'static>(problem: P, stop: impl Fn() -> bool) -> PathPlan {
    let problem = Arc::new(problem);
    let paths = Subproblem::new(Adapter(Arc::clone(&problem)), Labeler::new(Adapter(Arc::clone(&problem))));
    let mut formulation = Formulation::partitioning(problem.items(), vec![paths]);
    formulation.most_paths = problem.most_paths();
    let checker = Adapter(problem);
    solve(&Rc::new(formulation), &Incumbent::new(Box::new(|| 0.0), Box::new(move |plan| checker.check(plan))), &stop)
}

fn solve(formulation: &Rc<Formulation>, incumbent: &Incumbent, stop: &dyn Fn() -> bool) -> PathPlan {
    let budget = &WorkBudget::default();
    let controller = Controller { incumbent, budget, policy: PricingPolicy::Always(None), tactics_end: 0.0 };
    let solve = async {
        let techniques = Techniques { ng_routes: false, ..Techniques::ALL };
        let mut root = ColumnGeneration::new(formulation, techniques, &[], 1, budget).await;
        match controller.converge(&mut root, Scope::Root).await {
            NodeStatus::Converged => branch_and_price(root, &controller, None, 1).await,
            NodeStatus::Infeasible => incumbent.close(),
            NodeStatus::Stalled | NodeStatus::PrunedByBound => {}
        }
    };
    if !incumbent.offer(Vec::new()) {
        finish(until(|| stop() || incumbent.read().is_optimal(), solve));
    }
    let progress = incumbent.read();
    let columns = progress.best.iter().flat_map(|best| &best.columns);
    let whole = |cost: Cost| cost.0 as u64;
    PathPlan {
        status: Status::of(&progress),
        paths: columns.map(|column| column.path.iter().map(|node| node - 1).collect()).collect(),
        cost: incumbent.best_cost().map(whole),
        lower_bound: progress.bound().map(whole),
    }
}

struct Adapter<P>(Arc<P>);

impl<P: PathProblem> Adapter<P> {
    fn check(&self, plan: &[Column]) -> Option<Cost> {
        let mut served: Vec<Node> = plan.iter().flat_map(|column| column.path.iter().copied()).collect();
        served.sort_unstable();
        let is_whole =
            served.into_iter().eq(1..=self.0.items()) && self.0.most_paths().is_none_or(|most| plan.len() <= most);
        let cost = |column: &Column| {
            let step = |(state, cost), (tail, head)| {
                let cost = cost + self.arc_cost(tail, head)?;
                Some((self.extend(Direction::Forward, &state, tail, head)?, cost))
            };
            Some(legs(&column.path).try_fold((self.0.start(), Cost::ZERO), step)?.1)
        };
        is_whole.then(|| plan.iter().map(cost).sum()).flatten()
    }
}

impl<P: PathProblem> Graph for Adapter<P> {
    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        self.0.arc_cost(tail.checked_sub(1), head.checked_sub(1)).map(|cost| Cost(cost.into()))
    }
}

impl<P: PathProblem> Resource for Adapter<P> {
    type State = P::State;

    fn origin(&self, _: Direction) -> P::State {
        self.0.start()
    }

    fn extend(&self, _: Direction, state: &P::State, from: Node, to: Node) -> Option<P::State> {
        self.0.extend(state, from.checked_sub(1), to.checked_sub(1))
    }

    fn dominates(&self, better: &P::State, worse: &P::State) -> bool {
        self.0.dominates(better, worse)
    }
}

/// With no main resource, all labels share one bucket.
impl<P: PathProblem> Monotone for Adapter<P> {
    fn consumed(&self, _: &P::State) -> i64 {
        0
    }

    fn horizon(&self) -> i64 {
        0
    }
}

impl<P: PathProblem> LabelOrder for Adapter<P> {
    const BIDIRECTIONAL: bool = false;
    /// That one bucket must hold what others spread over many.
    const BEAMS: [usize; 2] = [16, 64];
}
