//! The routes on which an item is tried.
//!
//! Whether a route is new, or has room, is about as likely as not. So the loops here count instead of branching, which makes
//! them several times as fast.

use base::Node;

use super::Insertion;
use super::solution::Solution;

/// The nearby routes are those of this many nearest served items.
const NEAR_ITEMS: usize = 20;

#[derive(Default)]
pub struct Candidates {
    /// Its length is one above the number of routes, and only its beginning counts.
    routes: Vec<usize>,
    /// By route, the last turn in which it was near. The last place stands for no route.
    near_in: Vec<u64>,
    turn: u64,
}

impl Candidates {
    /// Begins the turn of another item, on a plan with this many routes.
    #[inline]
    pub fn begin(&mut self, routes: usize) {
        self.turn += 1;
        self.routes.resize(routes + 1, 0);
        self.near_in.resize(routes + 1, 0);
        self.near_in[routes] = self.turn;
    }

    /// The routes of an item's nearest `neighbours` that may have room for it, with the nearest first.
    #[inline]
    pub fn near<R: Insertion>(&mut self, solution: &Solution<R>, item: Node, neighbours: &[Node]) -> &[usize] {
        let (no_route, mut count, mut served) = (solution.routes.len(), 0, 0);
        for &other in neighbours {
            let at = solution.route_of[other].unwrap_or(no_route);
            self.routes[count] = at;
            count += usize::from(std::mem::replace(&mut self.near_in[at], self.turn) != self.turn);
            served += usize::from(at != no_route);
            if served == NEAR_ITEMS {
                break;
            }
        }
        self.with_room(solution, item, count)
    }

    /// The routes that may have room for it, and have not been near in this turn.
    #[inline]
    pub fn others<R: Insertion>(&mut self, solution: &Solution<R>, item: Node) -> &[usize] {
        let mut count = 0;
        for (at, route) in solution.routes.iter().enumerate() {
            self.routes[count] = at;
            count += usize::from((self.near_in[at] != self.turn) & !route.items.is_empty());
        }
        self.with_room(solution, item, count)
    }

    #[inline]
    fn with_room<R: Insertion>(&mut self, solution: &Solution<R>, item: Node, count: usize) -> &[usize] {
        let mut kept = 0;
        for place in 0..count {
            let at = self.routes[place];
            let route = &solution.routes[at];
            self.routes[kept] = at;
            kept += usize::from(solution.rules[route.subproblem].may_have_room(route, item));
        }
        &self.routes[..kept]
    }
}
