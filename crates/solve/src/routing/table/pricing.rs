//! Routes of the grids as columns, and the cheapest of them at given duals.

use std::sync::Arc;

use base::{Node, TERMINAL, WorkBudget};
use branch_and_price::Column;

use super::allowances::{Allowance, Measure, allowances};
use super::core::Core;
use super::filling::{Costs, Table};
use super::grid::{Fineness, Grid};
use super::layers::Layers;
use super::memories::Memories;
use super::tracing::{Traced, Tracing};
use crate::routing::calls::Calls;
use crate::routing::vehicle::Vehicle;

/// The ticks, levels and releases of a class's grids, in the order in which it gets them. Each takes two or three times as long as the last.
const GRIDS: [(i64, i64, usize); 6] = [(8, 5, 2), (14, 10, 4), (24, 16, 6), (34, 24, 8), (48, 32, 10), (68, 44, 12)];
/// By the finest grid in use, the most members of a memory. One more gains about as much as the next grid, at less cost.
const MEMBERS: [usize; GRIDS.len()] = [3, 3, 3, 4, 4, 5];
/// One table gives at most one route for this many customers, within these limits.
const CUSTOMERS_A_ROUTE: usize = 3;
const MOST_ROUTES: (usize, usize) = (30, 200);
/// The table's numbers are scaled so that the lowest entry of the last pricing would be this one.
const LOWEST_ENTRY: f64 = -20_000.0;
/// The scale of the first pricing, and the largest.
const SCALES: (f64, f64) = (100.0, 2_000.0);

#[derive(Clone)]
pub struct Route {
    pub class: usize,
    /// From the start to the end, as among the vehicle's calls.
    pub places: Vec<Node>,
    pub cost: f64,
    /// In the instance's ticks from the beginning of the day.
    begin: i64,
    /// By allowance of its class, what it leaves unused.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// On the [`Core`]. It proves nothing.
    Quick,
    Exact,
}

/// A class of vehicles, as the table sees it.
struct Class {
    vehicle: Arc<Vehicle>,
    /// Its grid's place among [`GRIDS`].
    stage: usize,
    grid: Grid,
    layers: Layers,
    core: Core,
    /// What 1 is in its table's numbers.
    scale: f64,
}

/// What one table may take.
#[derive(Clone, Copy)]
struct Room {
    bytes: usize,
    classes: usize,
}

pub struct Pricing {
    classes: Vec<Class>,
    memories: Memories,
    pub allowances: Vec<Allowance>,
    table: Table,
    room: Room,
    /// The cost that counts as 1.
    unit: f64,
}

async fn grid(vehicle: &Vehicle, stage: usize, unit: f64, budget: &WorkBudget) -> Option<Grid> {
    let &(ticks, levels, releases) = GRIDS.get(stage)?;
    budget.spend(30 * vehicle.calls.all.len().pow(2)).await;
    Grid::new(vehicle, Fineness { ticks, levels, releases }, unit)
}

async fn layers(grid: &Grid, memories: &Memories, room: Room, budget: &WorkBudget) -> Option<Layers> {
    let layers = Layers::new(grid, memories, (room.bytes, room.classes))?;
    budget.spend(60 * layers.streams()).await;
    Some(layers)
}

impl Pricing {
    /// `None` if some class has no grid, or its table would take more than these `bytes`.
    pub async fn new(vehicles: &[Arc<Vehicle>], unit: f64, bytes: usize, budget: &WorkBudget) -> Option<Self> {
        let (mut grids, mut classes, room) = (Vec::new(), Vec::new(), Room { bytes, classes: vehicles.len() });
        for vehicle in vehicles {
            grids.push(grid(vehicle, 0, unit, budget).await?);
        }
        let memories = Memories::new(&grids);
        for (vehicle, grid) in vehicles.iter().cloned().zip(grids) {
            let (layers, core) = (layers(&grid, &memories, room, budget).await?, Core::new(&grid));
            classes.push(Class { vehicle, stage: 0, grid, layers, core, scale: SCALES.0 });
        }
        let allowances = vehicles.iter().flat_map(|vehicle| allowances(vehicle, unit)).collect();
        Some(Self { classes, memories, allowances, table: Table::default(), room, unit })
    }

    /// Gives a class its next grid. Returns whether there is one whose table fits.
    pub async fn refine(&mut self, class: usize, budget: &WorkBudget) -> bool {
        let class = &mut self.classes[class];
        let Some(grid) = grid(&class.vehicle, class.stage + 1, self.unit, budget).await else { return false };
        let Some(layers) = layers(&grid, &self.memories, self.room, budget).await else { return false };
        (class.grid, class.stage, class.layers) = (grid, class.stage + 1, layers);
        true
    }

    /// Takes these memories, if the tables of all classes fit with them.
    async fn remember(&mut self, memories: Memories, budget: &WorkBudget) -> Option<()> {
        let mut all = Vec::new();
        for class in &self.classes {
            all.push(layers(&class.grid, &memories, self.room, budget).await?);
        }
        self.classes.iter_mut().zip(all).for_each(|(class, layers)| class.layers = layers);
        self.memories = memories;
        Some(())
    }

    /// Lengthens memories against the cycles of routes with these values, the fullest first, as far as the tables fit. Returns whether it has.
    pub async fn forbid_cycles(&mut self, mut routes: Vec<(&Route, f64)>, budget: &WorkBudget) -> bool {
        let most_members = MEMBERS[self.classes.iter().map(|class| class.stage).max().unwrap_or_default()];
        routes.sort_by(|a, b| b.1.total_cmp(&a.1));
        loop {
            let mut memories = self.memories.clone();
            if routes.iter().filter(|(route, _)| memories.forbid_cycles(&route.places, most_members)).count() == 0 {
                return false;
            }
            if self.remember(memories, budget).await.is_some() {
                return true;
            }
            routes.truncate(routes.len() / 4);
        }
    }

    /// A valid route as one of the grid.
    pub fn adopt(&mut self, Column { subproblem: class, path }: &Column) -> Option<Route> {
        let calls = &self.classes[*class].vehicle.calls;
        let stops = path.iter().map(|&node| calls.nodes.split(node));
        let stops =
            stops.flat_map(|(stop, reload)| (reload > 0).then_some(calls.end + reload).into_iter().chain([stop]));
        let places: Vec<Node> = [TERMINAL].into_iter().chain(stops).chain([calls.end]).collect();
        self.classes[*class].core.include(&places);
        self.route(*class, Traced { places, begin: 0 })
    }

    /// A route as the present grids and memories have it, if they do.
    pub fn renewed(&self, route: Route) -> Option<Route> {
        let begin = (route.begin / self.classes[route.class].grid.tick) as i32;
        self.route(route.class, Traced { places: route.places, begin })
    }

    /// It begins as traced or as late as it can, whichever makes it shorter.
    fn route(&self, class: usize, Traced { places, begin }: Traced) -> Option<Route> {
        let Class { grid, vehicle, .. } = &self.classes[class];
        self.memories.allows(&places).then_some(())?;
        let latest = grid.latest_starts(&places, grid.places[grid.end].last())?[0];
        let durations = [begin, latest[0], latest[1]].into_iter().filter(|&begin| begin >= 0);
        let (ticks, begin) =
            durations.filter_map(|begin| Some((grid.earliest_end(&places, begin)? - begin, begin))).min()?;
        // Its beginning was rounded down too.
        let ticks = f64::from(ticks - 1);
        let links: f64 = places.windows(2).filter_map(|leg| grid.link(leg[0], leg[1])).map(|link| link.cost).sum();
        let (calls, duration) = (&vehicle.calls, ticks * grid.tick as f64);
        let unused =
            self.allowances_of(class).map(|(at, it)| (at, -it.excess.of_route(calls, &places, duration))).collect();
        let (cost, begin) = (grid.fixed_cost + links + grid.wage * ticks, i64::from(begin) * grid.tick);
        Some(Route { class, places, cost, begin, unused })
    }

    fn allowances_of(&self, class: usize) -> impl Iterator<Item = (usize, &Allowance)> {
        self.allowances.iter().enumerate().filter(move |(_, allowance)| allowance.class == class)
    }

    /// After an exact pricing, no valid route of the class has a lower reduced cost than the first value.
    pub async fn cheapest(
        &mut self,
        class: usize,
        duals: &Duals<'_>,
        effort: Effort,
        budget: &WorkBudget,
    ) -> (f64, Vec<Route>) {
        let add =
            |sum: Measure, (at, allowance): (usize, &Allowance)| sum.plus(duals.allowances[at], &allowance.excess);
        let charged = self.allowances_of(class).fold(Measure::default(), add);
        let Class { vehicle, grid, layers, core, scale: next_scale, .. } = &mut self.classes[class];
        let wage = (grid.wage + charged.by_duration * grid.tick as f64).max(0.0);
        let fixed_cost = grid.fixed_cost + charged.constant;
        let reduced = reduced_costs((grid, &vehicle.calls), duals, &charged, budget).await;
        let lowest_link = reduced.iter().copied().fold(0.0, f64::min);
        let mut scale = next_scale.min(LOWEST_ENTRY / (lowest_link - f64::EPSILON));
        let costs = loop {
            let links = reduced.iter().map(|cost| round_down(cost * scale)).collect();
            let costs = Costs { links, wage: wage * scale, core: (effort == Effort::Quick).then_some(core) };
            let lowest = self.table.fill((grid, layers), &costs, budget).await;
            if lowest > i16::MIN {
                *next_scale = (scale * LOWEST_ENTRY / (f64::from(lowest) - 1.0)).min(SCALES.1);
                break costs;
            }
            scale /= 4.0;
        };
        let tracing = Tracing { grid, layers, table: &self.table, costs: &costs };
        let (least, traced) =
            tracing.routes((grid.end / CUSTOMERS_A_ROUTE).clamp(MOST_ROUTES.0, MOST_ROUTES.1), budget).await;
        budget.spend(200 * traced.iter().map(|it| it.places.len()).sum::<usize>()).await;
        traced.iter().for_each(|route| core.include(&route.places));
        // A route's beginning is rounded down by up to a tick, and its pay to the instance's tick.
        let least = least.map_or(f64::INFINITY, |least| f64::from(least) / scale) - wage - 2.0 / self.unit;
        (fixed_cost + least, traced.into_iter().filter_map(|it| self.route(class, it)).collect())
    }
}

/// To one of the table's numbers, or to its end of their range. Many processors have no instruction for `floor`.
#[inline]
fn round_down(value: f64) -> i16 {
    let cut = value as i16;
    cut.saturating_sub((f64::from(cut) > value).into())
}

/// By head and tail, with what is `charged` for the allowances.
async fn reduced_costs(
    (grid, calls): (&Grid, &Calls),
    duals: &Duals<'_>,
    charged: &Measure,
    budget: &WorkBudget,
) -> Vec<f64> {
    let places = grid.places.len();
    let mut costs = vec![0.0; places * places];
    for (to, links) in grid.links.iter().enumerate() {
        let sets: Vec<_> = duals.sets.iter().filter(|(inside, _)| grid.is_customer(to) && inside[to]).collect();
        let own = if grid.is_customer(to) { duals.customers[to] } else { 0.0 };
        for link in links {
            let entered = sets.iter().filter(|(inside, _)| inside.get(link.from) != Some(&true));
            costs[to * places + link.from] =
                link.cost + charged.of_leg(calls, link.from, to) - own - entered.map(|(_, dual)| dual).sum::<f64>();
        }
        budget.spend(links.len() * (6 + sets.len())).await;
    }
    costs
}
