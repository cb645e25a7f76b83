//! The method `full` on routes that are too large for one piece.

use std::cell::Cell;

use base::{Task, WorkBudget};
use branch_and_price::Incumbent;
use model::limits::MOST_IN_ONE_PIECE;
use model::{Fault, Instance};

use super::options::Options;
use super::turns::Turns;
use crate::parts::{ByParts, raise_bound};
use crate::problem::Problem;

/// The search's work for each unit of the bound's, until that is found.
const SEARCH_RATIO: f64 = 3.0;

/// Refuses an instance that needs a route with more stops than a part can have.
pub fn expect_enough_routes(instance: &Instance) -> Result<(), Fault> {
    let Some(routing) = instance.routing().filter(|routing| routing.is_large()) else { return Ok(()) };
    let stops = (1..=routing.customers).filter(|&stop| !routing.is_optional(stop)).count();
    let least = stops.div_ceil(MOST_IN_ONE_PIECE);
    let cause =
        || format!("a route can have up to {MOST_IN_ONE_PIECE} stops, so {stops} need at least {least} vehicles");
    if routing.fleet.size().is_some_and(|size| size < least) { Err(Fault::general(cause())) } else { Ok(()) }
}

/// `None` for any other problem. It never ends.
pub fn solve<'a>(
    problem: &'a Problem,
    options: &'a Options,
    incumbent: &'a Incumbent,
    wants_bound: bool,
) -> Option<Task<'a, ()>> {
    let routing = problem.instance.routing().filter(|routing| routing.is_large())?;
    Some(Box::pin(async move {
        let (proof_budget, search_budget) = (&WorkBudget::default(), &WorkBudget::default());
        let mut parts = ByParts::new((problem, routing), incumbent, search_budget, options.seed);
        parts.further_threads = options.further_threads;
        parts.construct().await;
        let mut search: Task<()> = Box::pin(parts.improve(options.time_limit));
        if wants_bound {
            let turns = Turns {
                incumbent,
                items: routing.customers,
                proof_budget,
                search_budget,
                most_ratio: Cell::new(SEARCH_RATIO),
            };
            turns.with_search(Box::pin(&mut search), raise_bound(routing, incumbent, proof_budget)).await;
        }
        search.await;
    }))
}
