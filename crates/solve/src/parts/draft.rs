//! A large plan in the making, and the parts that can be cut out of it.

use base::{Node, TERMINAL};
use model::Assigned;
use model::limits::MOST_IN_ONE_PIECE;
use model::routing::Routing;
use rustc_hash::{FxHashMap, FxHashSet};

/// A part is made from this many times its stops, of those nearest to its seed.
const REACH: usize = 8;

pub struct Draft<'a> {
    routing: &'a Routing,
    /// Each is valid. They may lack stops.
    pub routes: Vec<Assigned>,
    route_of: Vec<Option<usize>>,
}

/// Some whole routes, and some stops that are on none.
#[derive(Default)]
pub struct Part {
    /// In the order of their nodes in the part's own instance, which is about that of their distance from its seed.
    pub stops: Vec<Node>,
    node_of: FxHashMap<Node, Node>,
}

impl Part {
    pub fn overlaps(&self, other: &Self) -> bool {
        self.stops.iter().any(|stop| other.node_of.contains_key(stop))
    }
    /// Adds all of some stops, or none if they are too many.
    fn add(&mut self, stops: &[Node]) {
        for &stop in stops.iter().take(if self.stops.len() + stops.len() > MOST_IN_ONE_PIECE { 0 } else { usize::MAX })
        {
            self.node_of.entry(stop).or_insert_with(|| {
                self.stops.push(stop);
                self.stops.len()
            });
        }
    }
}

impl<'a> Draft<'a> {
    pub fn new(routing: &'a Routing, routes: Vec<Assigned>) -> Self {
        let mut this = Self { routing, routes: Vec::new(), route_of: Vec::new() };
        this.load(routes);
        this
    }

    pub fn load(&mut self, routes: Vec<Assigned>) {
        (self.routes, self.route_of) = (routes, vec![None; self.routing.stops.len()]);
        for (at, route) in self.routes.iter().enumerate() {
            route.path.iter().for_each(|&place| self.route_of[place] = Some(at));
        }
    }

    /// Whether a stop is on no route, and should be.
    pub fn is_missing(&self, stop: Node) -> bool {
        self.route_of[stop].is_none() && self.routing.stops[stop].prize.is_none()
    }

    /// `None` where the fleet has no limit.
    pub fn free_vehicles(&self) -> Option<usize> {
        Some(self.routing.fleet.size()?.saturating_sub(self.routes.len()))
    }

    /// The stops on no route, with the farthest from any depot first.
    pub fn loose_from_the_outside(&self) -> Vec<Node> {
        let routing = self.routing;
        let mut loose: Vec<Node> = (1..=routing.customers).filter(|&stop| self.route_of[stop].is_none()).collect();
        let depots = (0..=routing.further_depots()).map(|depot| routing.depot(depot));
        loose.sort_by_cached_key(|&stop| depots.clone().map(|depot| -routing.leg(depot, stop).distance).max());
        loose
    }

    /// At most `count` of the `stops`, with the nearest to `seed` first.
    fn nearest(&self, seed: Node, stops: impl Iterator<Item = Node>, count: usize) -> Vec<Node> {
        let mut ranks: Vec<_> = stops.map(|stop| (self.routing.leg(seed, stop).distance, stop != seed, stop)).collect();
        if ranks.len() > count {
            ranks.select_nth_unstable(count);
            ranks.truncate(count);
        }
        ranks.sort_unstable();
        ranks.into_iter().map(|rank| rank.2).collect()
    }

    /// A stop with all that must be planned with it: the rest of its route, and those that it is tied to.
    fn bundle(&self, stop: Node) -> Vec<Node> {
        let (routing, mut stops) = (self.routing, vec![stop]);
        let (mut known, mut known_routes, mut next) = (FxHashSet::from_iter([stop]), FxHashSet::default(), 0);
        while let Some(&stop) = stops.get(next) {
            let (links, route) = (routing.links(stop), self.route_of[stop].filter(|&at| known_routes.insert(at)));
            let done_before = if routing.done_at(stop).is_some() { links.previous } else { TERMINAL };
            let groups =
                [routing.companions(stop), routing.alternatives(stop), route.map_or(&[], |at| &self.routes[at].path)];
            let single = [routing.partner(stop).unwrap_or(TERMINAL), links.next_done, links.anchor, done_before];
            let tied = groups.into_iter().flatten().copied().chain(single);
            stops.extend(tied.filter(|&other| routing.is_customer(other) && known.insert(other)));
            next += 1;
        }
        stops
    }

    /// About `count` of some loose stops.
    pub fn cluster_around(&self, seed: Node, loose: &[Node], count: usize) -> Part {
        let mut part = Part::default();
        for stop in self.nearest(seed, loose.iter().copied(), count) {
            if !part.node_of.contains_key(&stop) {
                part.add(&self.bundle(stop));
            }
        }
        part
    }

    /// With at least these numbers of stops and routes, if there are that many nearby.
    pub fn part_around(&self, seed: Node, stops: usize, routes: usize) -> Part {
        let (mut part, mut seen) = (Part::default(), FxHashSet::default());
        for stop in self.nearest(seed, 1..=self.routing.customers, REACH * stops) {
            let is_large_enough = part.stops.len() >= stops && (seen.len() >= routes || part.stops.len() >= 4 * stops);
            if is_large_enough {
                break;
            }
            if self.route_of[stop].is_none_or(|route| seen.insert(route)) && !part.node_of.contains_key(&stop) {
                part.add(&self.bundle(stop));
            }
        }
        part
    }

    /// The part's routes in its own nodes, and all others.
    pub fn routes_in_and_beside(&self, part: &Part) -> (Vec<Assigned>, Vec<Assigned>) {
        let (mut own, others): (Vec<Assigned>, _) =
            self.routes.iter().cloned().partition(|route| part.node_of.contains_key(&route.path[0]));
        // The first depot comes before the stops, and the others after them.
        let depot =
            |place: usize| if place == TERMINAL { place } else { place - self.routing.customers + part.stops.len() };
        for place in own.iter_mut().flat_map(|route| &mut route.path) {
            *place = part.node_of.get(place).copied().unwrap_or_else(|| depot(*place));
        }
        (own, others)
    }

    /// All routes, with the part's `own` in place of those that it has now.
    pub fn with_routes_of(&self, part: &Part, mut own: Vec<Assigned>) -> Vec<Assigned> {
        for place in own.iter_mut().flat_map(|route| &mut route.path).filter(|place| **place != TERMINAL) {
            *place = part
                .stops
                .get(*place - 1)
                .copied()
                .unwrap_or_else(|| *place - part.stops.len() + self.routing.customers);
        }
        let others = self.routes.iter().filter(|route| !part.node_of.contains_key(&route.path[0]));
        others.cloned().chain(own).collect()
    }

    /// Of a cluster's routes, keeps those of its first stops, until about `count` stops are settled. Returns for each stop whether it
    /// is: one that fits on no route counts too.
    pub fn keep_nearest(&mut self, cluster: &Part, count: usize) -> Vec<bool> {
        let (mut is_settled, mut settled) = (vec![false; self.route_of.len()], 0);
        for &stop in &cluster.stops {
            if settled < count && !is_settled[stop] {
                let bundle = self.bundle(stop);
                settled += bundle.len();
                bundle.into_iter().for_each(|stop| is_settled[stop] = true);
            }
        }
        let mut routes = std::mem::take(&mut self.routes);
        routes.retain(|route| is_settled[route.path[0]] || !cluster.node_of.contains_key(&route.path[0]));
        self.load(routes);
        is_settled
    }
}
