//! Many different routes from one table.
//!
//! A route is traced from its end, each time by the stream that gives the least cost. The other streams are side ways. The next route
//! takes the best side way to a stop that no route has yet.

use base::{Node, TERMINAL, WorkBudget};

use super::filling::{Costs, Table};
use super::grid::Grid;
use super::layers::{Layers, Stream};
use super::memories::{Memory, subsets};

/// The work of looking at a stream, whose row is seldom in the cache.
const STREAM_WORK: usize = 10;

/// A route of the grid.
pub struct Traced {
    /// From the start to the end.
    pub places: Vec<Node>,
    pub begin: i32,
}

/// What the tail of a route allows at the layer before it.
#[derive(Clone, Copy)]
struct Point {
    layer: usize,
    tick: i32,
    level: usize,
    memory: Memory,
    /// That of the tail.
    cost: i32,
}

/// A point, and the last `tail` places of an earlier route that can follow it.
#[derive(Clone, Copy)]
struct SideWay {
    cost: i32,
    point: Point,
    route: usize,
    tail: usize,
}

pub struct Tracing<'a> {
    pub grid: &'a Grid,
    pub layers: &'a Layers,

    pub table: &'a Table,
    pub costs: &'a Costs<'a>,
}

impl Tracing<'_> {
    /// The least cost of a route in the table's numbers, and at most `most` routes, of which the first has that cost.
    pub async fn routes(&self, most: usize, budget: &WorkBudget) -> (Option<i32>, Vec<Traced>) {
        let Some(best) = self.ends().min_by_key(|&point| self.cost_through(point)) else { return (None, Vec::new()) };
        let (mut side_ways, mut is_served) = (vec![None::<SideWay>; self.grid.end], vec![false; self.grid.end]);
        let (mut routes, mut next) = (Vec::<Traced>::new(), Some((best, Vec::new())));
        while let Some((point, tail)) = next.take().filter(|_| routes.len() < most) {
            // A way from an unreached entry leads nowhere. It keeps its number, for its side ways may be good.
            let route = self.trace(point, tail, (routes.len(), &mut side_ways), budget);
            route
                .places
                .iter()
                .filter(|&&place| self.grid.is_customer(place))
                .for_each(|&place| is_served[place] = true);
            budget.spend(3 * side_ways.len()).await;
            routes.push(route);
            let open = side_ways.iter().zip(&is_served).filter_map(|(way, &is_served)| way.filter(|_| !is_served));
            next = open
                .min_by_key(|way| way.cost)
                .map(|way| (way.point, routes[way.route].places.iter().rev().take(way.tail).copied().collect()));
        }
        routes.retain(|route| route.places[0] == TERMINAL);
        (Some(self.cost_through(best)), routes)
    }

    fn ends(&self) -> impl Iterator<Item = Point> {
        let layers = self.layers.all.iter().enumerate().filter(|(_, layer)| layer.place == self.grid.end);
        // Where time is free, the last tick leaves most room for side ways.
        let ticks = layers.flat_map(|(at, layer)| (layer.first..=layer.last).rev().map(move |tick| (at, tick)));
        ticks.map(|(layer, tick)| Point {
            layer,
            tick,
            level: 0,
            memory: 0,
            cost: (self.costs.wage * f64::from(tick)) as i32,
        })
    }

    #[inline]
    fn cost_through(&self, point: Point) -> i32 {
        point.cost
            + i32::from(self.table.entry(self.layers.all[point.layer].row(point.memory, point.tick), point.level))
    }

    /// Goes back from a point to the start. `places` are those of its tail, the last first. It notes the side ways of the route with this `number`.
    fn trace(
        &self,
        mut point: Point,
        mut places: Vec<Node>,
        (number, side_ways): (usize, &mut [Option<SideWay>]),
        budget: &WorkBudget,
    ) -> Traced {
        let (grid, mut entries) = (self.grid, Vec::new());
        loop {
            let layer = &self.layers.all[point.layer];
            let (to, place) = (layer.place, &grid.places[layer.place]);
            let tick = place.latest_by(point.tick.min(layer.last));
            places.push(to);
            if to == TERMINAL {
                break;
            }
            let level = if grid.is_customer(to) {
                point.level.checked_sub(place.level.into())
            } else {
                Some(grid.capacity.into())
            };
            let Some(level) = level else { break };
            let costs = &self.costs.links[to * grid.places.len()..];
            let earlier = |stream: &Stream| {
                let (layer, cost) = (stream.layer as usize, point.cost + i32::from(costs[stream.from as usize]));
                Point {
                    layer,
                    tick: tick - (stream.opens - self.layers.all[layer].first),
                    level,
                    memory: stream.memory,
                    cost,
                }
            };
            let streams = subsets(point.memory).map(|memory| &layer.streams[usize::from(memory)]);
            let mut best: Option<(i32, &Stream)> = None;
            for streams in streams.map(|streams| &streams[..streams.partition_point(|stream| stream.opens <= tick)]) {
                // A loop without branches has many rows on their way from memory at once.
                entries.clear();
                entries
                    .extend(streams.iter().map(|it| self.table.entry((it.row + tick.min(it.closes)) as usize, level)));
                for (stream, &entry) in streams.iter().zip(&entries).filter(|it| *it.1 < i16::MAX) {
                    let from = stream.from as usize;
                    let cost = point.cost + i32::from(costs[from]) + i32::from(entry);
                    best = best.filter(|best| best.0 <= cost).or(Some((cost, stream)));
                    if grid.is_customer(from) && side_ways[from].is_none_or(|way| cost < way.cost) {
                        side_ways[from] =
                            Some(SideWay { cost, point: earlier(stream), route: number, tail: places.len() });
                    }
                }
                budget.count(STREAM_WORK * (2 + streams.len()));
            }
            let Some((_, stream)) = best else { break };
            point = earlier(stream);
        }
        places.reverse();
        Traced { places, begin: grid.places[TERMINAL].latest_by(point.tick.min(self.layers.all[point.layer].last)) }
    }
}
