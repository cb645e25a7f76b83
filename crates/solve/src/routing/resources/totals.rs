//! The limits on what adds up along a route. Pricing and the search share this resource.

use base::Node;
use labeling::{Direction, Resource};
use model::routing::{Leg, RouteLimit, UNLIMITED};

use crate::routing::calls::Calls;
use crate::routing::vehicle::Vehicle;

/// In ticks, in the order of [`RouteLimit::ALL`]. What the vehicle does not limit stays zero.
pub type Sums = [i64; RouteLimit::ALL.len()];

pub struct Totals {
    calls: Calls,
    most: Sums,
}

impl Totals {
    /// `None` if the vehicle has no limit that can bind.
    pub fn of(vehicle: &Vehicle) -> Option<Self> {
        let can_bind =
            |limit: RouteLimit, most: i64| limit != RouteLimit::Stops || most < vehicle.routing.customers as i64;
        let most =
            RouteLimit::ALL.map(|it| vehicle.own.limits[it].filter(|&most| can_bind(it, most)).unwrap_or(UNLIMITED));
        most.iter().any(|&most| most < UNLIMITED).then(|| Self { calls: vehicle.calls.clone(), most })
    }

    /// `sums` with `times` what an arc adds, with any reload on it.
    #[inline(always)]
    pub fn plus(&self, mut sums: Sums, (tail, head): (Node, Node), times: i64) -> Sums {
        for (leg, ends_at_stop) in self.calls.legs(tail, head) {
            for (at, limit) in RouteLimit::ALL.into_iter().enumerate().filter(|&(at, _)| self.most[at] < UNLIMITED) {
                sums[at] += times * limit.of_leg(leg, ends_at_stop);
            }
        }
        sums
    }

    /// Whether a route with these sums could take one more stop, if that cost no travel.
    #[inline]
    pub fn has_room_for_a_stop(&self, sums: &Sums) -> bool {
        self.allows(&std::array::from_fn(|at| sums[at] + RouteLimit::ALL[at].of_leg(Leg::default(), true)))
    }

    #[inline(always)]
    pub fn allows(&self, sums: &Sums) -> bool {
        sums.iter().zip(&self.most).all(|(sum, most)| sum <= most)
    }
}

impl Resource for Totals {
    type State = Sums;

    fn origin(&self, _: Direction) -> Sums {
        Sums::default()
    }

    #[inline(always)]
    fn extend(&self, direction: Direction, sums: &Sums, from: Node, to: Node) -> Option<Sums> {
        let arc = if direction == Direction::Forward { (from, to) } else { (to, from) };
        Some(self.plus(*sums, arc, 1)).filter(|sums| self.allows(sums))
    }

    #[inline]
    fn dominates(&self, better: &Sums, worse: &Sums) -> bool {
        better.iter().zip(worse).all(|(better, worse)| better <= worse)
    }

    #[inline]
    fn concatenates(&self, one: &Sums, other: &Sums) -> bool {
        self.allows(&std::array::from_fn(|at| one[at] + other[at]))
    }

    #[inline]
    fn relax(&self, _: Sums) -> Sums {
        Sums::default()
    }
}
