//! Solving a problem of one's own with the same engine.

use std::rc::Rc;

use crate::generation::{Chooser, Driver, Generation, Scope, Techniques, Verdict};
use crate::integer::branch_and_price;
use crate::ledger::Ledger;
use crate::pace::{Pace, finish, until};
use crate::pricing::{Direction, Node, Path, Problem};
use crate::quantity::Cost;
use crate::report::Status;

/// Items that are each to lie on exactly one path, at the least total cost.
///
/// Items count from 0, and `None` is where every path starts and ends. Vehicle routes and driver
/// duties are such problems; `examples/bin_packing.rs` adds another.
pub trait PathProblem {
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
    let problem = Rc::new(Adapter(problem));
    let checked = Rc::clone(&problem);
    let (ledger, pace) = (&Ledger::new(Box::new(|| 0.0), Box::new(move |plan| checked.check(plan))), &Pace::default());
    let driver = Driver { ledger, pace, chooser: Chooser::Always(None), tactics_end: 0.0 };
    let solve = async {
        let techniques = Techniques { ng_routes: false, ..Techniques::ALL };
        let mut root = Generation::new(&*problem, techniques, &[], 1, pace).await;
        match driver.converge(&mut root, Scope::Root).await {
            Verdict::Converged => branch_and_price(root, &driver, 1).await,
            Verdict::Infeasible => ledger.close(),
            Verdict::Stalled | Verdict::Beaten => {}
        }
    };
    if !ledger.offer(Vec::new()) {
        finish(until(|| stop() || ledger.read().is_optimal(), solve));
    }
    let record = ledger.read();
    let paths = record.best.iter().flat_map(|best| &best.paths).map(|path| path.iter().map(|node| node - 1).collect());
    let whole = |cost: Cost| cost.0 as u64;
    PathPlan {
        status: record.status(),
        paths: paths.collect(),
        cost: ledger.best_cost().map(whole),
        lower_bound: record.bound().map(whole),
    }
}

struct Adapter<P>(P);

impl<P: PathProblem> Adapter<P> {
    fn check(&self, plan: &[Path]) -> Option<Cost> {
        let mut served = plan.concat();
        served.sort_unstable();
        let is_whole =
            served.into_iter().eq(1..=self.0.items()) && self.0.most_paths().is_none_or(|most| plan.len() <= most);
        is_whole.then(|| plan.iter().map(|path| self.path_cost(path)).sum()).flatten()
    }
}

/// With no main resource, all labels share one bucket.
impl<P: PathProblem> Problem for Adapter<P> {
    type State = P::State;
    type Outlook = ();

    const TWO_WAY: bool = false;
    const BEAMS: [usize; 2] = [16, 64];

    fn items(&self) -> usize {
        self.0.items()
    }

    fn most_paths(&self) -> Option<usize> {
        self.0.most_paths()
    }

    fn arc_cost(&self, tail: Node, head: Node) -> Option<Cost> {
        self.0.arc_cost(tail.checked_sub(1), head.checked_sub(1)).map(|cost| Cost(cost.into()))
    }

    fn origin(&self, _: Direction) -> P::State {
        self.0.start()
    }

    fn extend(&self, _: Direction, state: &P::State, from: Node, to: Node) -> Option<P::State> {
        self.0.extend(state, from.checked_sub(1), to.checked_sub(1))
    }

    fn dominates(&self, better: &P::State, worse: &P::State) -> bool {
        self.0.dominates(better, worse)
    }

    fn keys(&self, _: &P::State) -> [f32; 2] {
        [0.0; 2]
    }

    fn progress(&self, _: &P::State) -> i64 {
        0
    }

    fn span(&self) -> i64 {
        0
    }
}
