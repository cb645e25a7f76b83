//! Which earlier stops of its trip a route remembers, and so cannot visit again. These are ng-neighbourhoods of a few members.

use base::Node;

use super::grid::Grid;

/// The members that each stop begins with. Each doubles its table.
const FIRST_MEMBERS: usize = 2;

/// A set of a place's members.
pub type Memory = u8;

/// All memories that have no member but those of this one.
pub fn subsets(memory: Memory) -> impl Iterator<Item = Memory> {
    std::iter::successors(Some(memory), move |subset| Some(subset.checked_sub(1)? & memory))
}

/// By customer. Other places have no members, so a trip begins with an empty memory.
#[derive(Clone)]
pub struct Memories(Vec<Vec<Node>>);

impl Memories {
    /// Each customer's members are those with which it makes the quickest cycle.
    pub fn new(grids: &[Grid]) -> Self {
        let nearest = |customer: Node| {
            let cycle = |grid: &Grid, other: Node| {
                let steps = grid.link(customer, other)?.steps[0] + grid.link(other, customer)?.steps[0];
                (grid.places[other].first() + steps <= grid.places[other].last())
                    .then_some(i64::from(steps) * grid.tick)
            };
            let quickest = |other: Node| Some((grids.iter().filter_map(|grid| cycle(grid, other)).min()?, other));
            let mut others: Vec<_> = (1..grids[0].end).filter(|_| customer > 0).filter_map(quickest).collect();
            others.sort_unstable();
            others.into_iter().take(FIRST_MEMBERS).map(|(_, other)| other).collect()
        };
        Self((0..grids[0].end).map(nearest).collect())
    }

    pub fn members(&self, place: Node) -> &[Node] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }

    /// The most that may be remembered at one place, if the next is to remember no more than `memory`. `None` if it would anyway.
    #[inline]
    pub fn before(&self, memory: Memory, from: Node, to: Node) -> Option<Memory> {
        let is_allowed = |stop: Node| {
            stop != to && self.members(to).iter().enumerate().all(|(bit, &it)| it != stop || memory >> bit & 1 == 1)
        };
        is_allowed(from).then(|| {
            self.members(from).iter().enumerate().filter(|&(_, &stop)| is_allowed(stop)).map(|(bit, _)| 1 << bit).sum()
        })
    }

    /// The members of `to` on which [`Memories::before`] depends.
    pub fn shared(&self, from: Node, to: Node) -> Memory {
        let members = self.members(to).iter().enumerate();
        members.filter(|&(_, it)| *it == from || self.members(from).contains(it)).map(|(bit, _)| 1 << bit).sum()
    }

    pub fn allows(&self, places: &[Node]) -> bool {
        places.windows(2).try_rfold(0, |memory, leg| self.before(memory, leg[0], leg[1])).is_some()
    }

    /// Rules out each cycle within a trip whose stops have fewer than `most_members`. Returns whether there was one.
    pub fn forbid_cycles(&mut self, places: &[Node], most_members: usize) -> bool {
        let (customers, mut has_grown) = (1..self.0.len(), false);
        for trip in places.split(|place| !customers.contains(place)) {
            for (at, &stop) in trip.iter().enumerate() {
                let Some(length) = trip[at + 1..].iter().position(|&it| it == stop) else { continue };
                let forgetful: Vec<Node> =
                    trip[at + 1..][..length].iter().copied().filter(|&it| !self.0[it].contains(&stop)).collect();
                if forgetful.iter().all(|&it| self.0[it].len() < most_members) {
                    for other in forgetful {
                        if !self.0[other].contains(&stop) {
                            self.0[other].push(stop);
                            has_grown = true;
                        }
                    }
                }
            }
        }
        has_grown
    }
}
