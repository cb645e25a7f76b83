//! The links that a quick pricing takes: each stop's nearest, those of the depots, and all that a route has used.

use base::Node;

use super::grid::Grid;

/// Each customer begins with this many links from others.
const NEAREST: usize = 10;

pub struct Core {
    /// By head and tail.
    holds: Vec<bool>,
    places: usize,
}

impl Core {
    pub fn new(grid: &Grid) -> Self {
        let places = grid.places.len();
        let mut holds = vec![false; places * places];
        for (to, links) in grid.links.iter().enumerate() {
            let is_between_stops = |from: Node| grid.is_customer(from) && grid.is_customer(to);
            let mut links: Vec<_> = links.iter().collect();
            // A link is the longer for the waiting that it cannot avoid.
            links.sort_by_key(|link| {
                let (from, to) = (&grid.places[link.from], &grid.places[to]);
                (is_between_stops(link.from), link.steps[0].max(to.first() - from.last()) - from.service)
            });
            let of_depots = links.partition_point(|link| !is_between_stops(link.from));
            links.iter().take(of_depots + NEAREST).for_each(|link| holds[to * places + link.from] = true);
        }
        Self { holds, places }
    }

    pub fn include(&mut self, route: &[Node]) {
        route.windows(2).for_each(|leg| self.holds[leg[1] * self.places + leg[0]] = true);
    }

    /// By tail.
    pub fn links_into(&self, head: Node) -> &[bool] {
        &self.holds[head * self.places..]
    }
}
