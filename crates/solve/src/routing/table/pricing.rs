//! Routes of the grids as columns, and the cheapest of them at given duals.

use std::sync::Arc;

use base::{Node, TERMINAL, Time, WorkBudget};
use branch_and_price::Column;

use super::filling::{Costs, Table};
use super::grid::{Fineness, Grid};
use super::layers::Layers;
use super::memories::Memories;
use super::tracing::{Traced, Tracing};
use crate::routing::vehicle::Vehicle;

/// The ticks, levels and releases of a class's grids, in the order in which it gets them. Each takes two or three times as long as the last.
const GRIDS: [(i64, i64, usize); 6] = [(8, 5, 2), (14, 10, 4), (24, 16, 6), (34, 24, 8), (48, 32, 10), (68, 44, 12)];
/// One table gives at most this many routes.
const MOST_ROUTES: usize = 60;
/// The table's numbers are scaled so that the lowest entry of the last pricing would be this one.
const LOWEST_ENTRY: f64 = -20_000.0;
/// The scale of the first pricing, and the largest.
const SCALES: (f64, f64) = (100.0, 2_000.0);

/// A duration that the routes of a class keep to on average, or else pay for. The grid knows no route's duration before its end,
/// so this stands in for overtime and for the longest duration.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub class: usize,
    duration: Time,
    /// What a whole day more costs.
    pub price: f64,
}

#[derive(Clone)]
pub struct Route {
    pub class: usize,
    /// From the start to the end, as among the vehicle's calls.
    pub places: Vec<Node>,
    pub cost: f64,
    /// In the instance's ticks from the beginning of the day.
    begin: i64,
    /// By allowance of its class, the share of a day that it leaves unused.
    pub unused: Vec<(usize, f64)>,
}

/// What one class of vehicles sees of the master's duals.
pub struct Duals<'a> {
    /// By customer, after the terminal.
    pub customers: &'a [f64],
    pub allowances: &'a [f64],
    /// What entering a set of customers earns.
    pub sets: Vec<(&'a [bool], f64)>,
}

pub struct Pricing {
    vehicles: Vec<Arc<Vehicle>>,
    /// By class, its grid, that one's place among [`GRIDS`], its table's shape, and what 1 is in its table's numbers.
    grids: Vec<Grid>,
    stages: Vec<usize>,
    layers: Vec<Layers>,
    scales: Vec<f64>,
    memories: Memories,
    pub allowances: Vec<Allowance>,
    table: Table,
    /// The bytes that the table may take.
    room: usize,
    /// The cost that counts as 1.
    unit: f64,
}

fn day(vehicle: &Vehicle) -> f64 {
    (vehicle.calls.day.latest - vehicle.calls.day.earliest).0.max(1) as f64
}

async fn grid(vehicle: &Vehicle, stage: usize, unit: f64, budget: &WorkBudget) -> Option<Grid> {
    let &(ticks, levels, releases) = GRIDS.get(stage)?;
    budget.spend(30 * vehicle.calls.all.len().pow(2)).await;
    Grid::new(vehicle, Fineness { ticks, levels, releases }, unit)
}

impl Pricing {
    /// `None` if some class has no grid, or its table would take more than `room` bytes.
    pub async fn new(vehicles: &[Arc<Vehicle>], unit: f64, room: usize, budget: &WorkBudget) -> Option<Self> {
        let (mut grids, classes) = (Vec::new(), vehicles.len());
        for vehicle in vehicles {
            grids.push(grid(vehicle, 0, unit, budget).await?);
        }
        let allowances = vehicles.iter().flat_map(|vehicle| {
            let overtime = vehicle.own.wage.overtime.map(|(after, rate)| (after, rate * day(vehicle) / unit));
            let limits = overtime.into_iter().chain(vehicle.own.max_duration.map(|most| (most, f64::INFINITY)));
            let binding = limits.filter(|(duration, _)| (duration.0 as f64) < day(vehicle));
            binding.map(|(duration, price)| Allowance { class: vehicle.class, duration, price })
        });
        let (memories, allowances) = (Memories::new(&grids), allowances.collect());
        let (stages, layers, scales) = (vec![0; classes], Vec::new(), vec![SCALES.0; classes]);
        let mut pricing = Self {
            vehicles: vehicles.to_vec(),
            grids,
            stages,
            layers,
            scales,
            memories,
            allowances,
            table: Table::default(),
            room,
            unit,
        };
        pricing.remember(pricing.memories.clone(), budget).await?;
        Some(pricing)
    }

    /// Gives a class its next grid. Returns whether there is one whose table fits.
    pub async fn refine(&mut self, class: usize, budget: &WorkBudget) -> bool {
        let Some(grid) = grid(&self.vehicles[class], self.stages[class] + 1, self.unit, budget).await else {
            return false;
        };
        let Some(layers) = self.layers_of(&grid, &self.memories, budget).await else { return false };
        (self.grids[class], self.stages[class], self.layers[class]) = (grid, self.stages[class] + 1, layers);
        true
    }

    async fn layers_of(&self, grid: &Grid, memories: &Memories, budget: &WorkBudget) -> Option<Layers> {
        let layers = Layers::new(grid, memories, (self.room, self.grids.len()))?;
        budget.spend(60 * layers.feeds()).await;
        Some(layers)
    }

    /// Takes these memories, if the tables of all classes fit with them.
    async fn remember(&mut self, memories: Memories, budget: &WorkBudget) -> Option<()> {
        let mut all = Vec::new();
        for grid in &self.grids {
            all.push(self.layers_of(grid, &memories, budget).await?);
        }
        (self.memories, self.layers) = (memories, all);
        Some(())
    }

    /// Lengthens memories against the cycles of these routes, if the tables then still fit. Returns whether it has.
    pub async fn forbid_cycles(&mut self, routes: impl Iterator<Item = &Route>, budget: &WorkBudget) -> bool {
        let mut memories = self.memories.clone();
        let has_grown = routes.filter(|route| memories.forbid_cycles(&route.places)).count() > 0;
        has_grown && self.remember(memories, budget).await.is_some()
    }

    /// A valid route as one of the grid.
    pub fn route_of(&self, Column { subproblem: class, path }: &Column) -> Option<Route> {
        let calls = &self.vehicles[*class].calls;
        let stops = path.iter().map(|&node| calls.nodes.split(node));
        let stops =
            stops.flat_map(|(stop, reload)| (reload > 0).then_some(calls.end + reload).into_iter().chain([stop]));
        self.route(
            *class,
            Traced { places: [TERMINAL].into_iter().chain(stops).chain([calls.end]).collect(), begin: 0 },
        )
    }

    /// A route as the present grids and memories have it, if they do.
    pub fn renewed(&self, route: Route) -> Option<Route> {
        let begin = (route.begin / self.grids[route.class].tick) as i32;
        self.route(route.class, Traced { places: route.places, begin })
    }

    /// It begins as traced or as late as it can, whichever makes it shorter.
    fn route(&self, class: usize, Traced { places, begin }: Traced) -> Option<Route> {
        let grid = &self.grids[class];
        self.memories.allows(&places).then_some(())?;
        let latest = grid.latest_starts(&places, grid.places[grid.end].last())?[0];
        let durations = [begin, latest[0], latest[1]].into_iter().filter(|&begin| begin >= 0);
        let (ticks, begin) =
            durations.filter_map(|begin| Some((grid.earliest_end(&places, begin)? - begin, begin))).min()?;
        // Its beginning was rounded down too.
        let ticks = f64::from(ticks - 1);
        let links: f64 = places.windows(2).filter_map(|leg| grid.link(leg[0], leg[1])).map(|link| link.cost).sum();
        let unused = self
            .allowances_of(class)
            .map(|(at, it)| (at, (it.duration.0 as f64 - ticks * grid.tick as f64) / day(&self.vehicles[class])));
        let (cost, begin) = (grid.fixed_cost + links + grid.wage * ticks, i64::from(begin) * grid.tick);
        Some(Route { class, places, cost, begin, unused: unused.collect() })
    }

    fn allowances_of(&self, class: usize) -> impl Iterator<Item = (usize, &Allowance)> {
        self.allowances.iter().enumerate().filter(move |(_, allowance)| allowance.class == class)
    }

    /// No valid route of the class has a lower reduced cost than the first value.
    pub async fn cheapest(&mut self, class: usize, duals: &Duals<'_>, budget: &WorkBudget) -> (f64, Vec<Route>) {
        let (grid, day) = (&self.grids[class], day(&self.vehicles[class]));
        let (mut wage, mut fixed_cost) = (grid.wage, grid.fixed_cost);
        for (at, allowance) in self.allowances_of(class) {
            wage += duals.allowances[at] * grid.tick as f64 / day;
            fixed_cost -= duals.allowances[at] * allowance.duration.0 as f64 / day;
        }
        let layers = &self.layers[class];
        let reduced = reduced_costs(grid, duals, budget).await;
        let lowest_link = reduced.iter().copied().fold(0.0, f64::min);
        let mut scale = self.scales[class].min(LOWEST_ENTRY / (lowest_link - f64::EPSILON));
        let costs = loop {
            let costs =
                Costs { links: reduced.iter().map(|cost| (cost * scale).floor() as i16).collect(), wage: wage * scale };
            let lowest = self.table.fill((grid, layers, &self.memories), &costs, budget).await;
            if lowest > i16::MIN {
                self.scales[class] = (scale * LOWEST_ENTRY / (f64::from(lowest) - 1.0)).min(SCALES.1);
                break costs;
            }
            scale /= 4.0;
        };
        let tracing = Tracing { grid, layers, memories: &self.memories, table: &self.table, costs: &costs };
        let (least, traced) = tracing.routes(MOST_ROUTES, budget).await;
        budget.spend(200 * traced.iter().map(|it| it.places.len()).sum::<usize>()).await;
        // A route's beginning is rounded down by up to a tick, and its pay to the instance's tick.
        let least = least.map_or(f64::INFINITY, |least| f64::from(least) / scale) - wage - 2.0 / self.unit;
        (fixed_cost + least, traced.into_iter().filter_map(|it| self.route(class, it)).collect())
    }
}

/// By head and tail.
async fn reduced_costs(grid: &Grid, duals: &Duals<'_>, budget: &WorkBudget) -> Vec<f64> {
    let places = grid.places.len();
    let mut costs = vec![0.0; places * places];
    for (to, links) in grid.links.iter().enumerate() {
        let sets: Vec<_> = duals.sets.iter().filter(|(inside, _)| grid.is_customer(to) && inside[to]).collect();
        let own = if grid.is_customer(to) { duals.customers[to] } else { 0.0 };
        for link in links {
            let entered = sets.iter().filter(|(inside, _)| inside.get(link.from) != Some(&true));
            costs[to * places + link.from] = link.cost - own - entered.map(|(_, dual)| dual).sum::<f64>();
        }
        budget.spend(links.len() * (2 + sets.len())).await;
    }
    costs
}
