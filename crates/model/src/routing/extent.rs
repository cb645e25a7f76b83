//! How long and how expensive a plan can be at the most.

use base::{Cost, Node, Time};

use super::fleet::VehicleType;
use super::instance::Routing;
use super::ticks::{TICKS, UNLIMITED};
use super::travel::Leg;
use super::working_day::Breaks;

/// For all stops together, in ticks.
const MOST_PENALTIES: i64 = 16 * UNLIMITED;

/// An instance, with a ceiling on the legs from each of its places.
pub(super) struct Extent<'a> {
    routing: &'a Routing,
    longest_from: Vec<Leg>,
}

impl Routing {
    /// It takes the matrices.
    pub(super) fn extent(&self) -> Extent<'_> {
        if !self.has_one_pace() || self.is_large() {
            return self.rough_extent();
        }
        let [distances, times] = [self.distances(), self.times()];
        let longest = |place: usize| Leg { distance: distances.longest_from(place), time: times.longest_from(place) };
        Extent { routing: self, longest_from: (0..self.stops.len()).map(longest).collect() }
    }

    /// A larger extent, which is quick to find.
    pub(super) fn rough_extent(&self) -> Extent<'_> {
        Extent { routing: self, longest_from: vec![self.longest_leg(); self.stops.len()] }
    }

    /// A route that begins then waits nowhere and meets no new traffic, so none needs to begin later.
    pub(super) fn last_opening(&self) -> Time {
        let of_stops = self
            .stops
            .iter()
            .map(|stop| stop.gaps.last().map_or(stop.opens, |gap| gap.1.max(stop.opens)).max(stop.release));
        let of_vehicle = |it: &VehicleType| {
            let breaks = it.breaks.in_windows();
            let opening = breaks.iter().flat_map(|pause| &pause.windows).map(|window| window.earliest).max();
            it.opens.max(opening.unwrap_or_default() + breaks.iter().map(|pause| pause.length).sum())
        };
        let under_way = (1..=self.customers).map(|node| self.done_at(node).unwrap_or(self.not_before(node)));
        let last = of_stops.chain(self.fleet.types.iter().map(of_vehicle)).chain(under_way).max();
        self.conditions.traffic.repeats_from(last.unwrap_or_default())
    }

    /// Where the fleet serves as many stops as it can, what the solver charges for each one without a prize
    /// that is left out: more than any plan costs. Otherwise zero.
    pub fn shortfall_penalty(&self) -> Cost {
        if self.fleet.serves_most { self.extent().cost_of_any_plan() } else { Cost::ZERO }
    }

    /// By place, how many of those a stop counts for. A step of priority outweighs all stops, unless the sums would then overflow.
    pub fn shortfall_weights(&self) -> Vec<usize> {
        let priorities: i64 = self.stops.iter().map(|stop| i64::from(stop.priority)).sum();
        let room = || (MOST_PENALTIES / self.shortfall_penalty().0.max(1) - self.stops.len() as i64) / priorities;
        let step = if priorities > 0 { room().clamp(1, self.stops.len() as i64) } else { 0 };
        self.stops.iter().map(|stop| 1 + stop.priority as usize * step as usize).collect()
    }
}

impl Extent<'_> {
    /// The most travel and service on one leg.
    pub fn longest_step(&self) -> i64 {
        let longest_service = self.routing.stops.iter().map(|stop| stop.longest_call().0).max().unwrap_or_default();
        self.longest_from.iter().map(|leg| leg.time).max().unwrap_or_default().saturating_add(longest_service)
    }

    /// Whether no sum over a plan can overflow.
    pub fn adds_up(&self) -> bool {
        let Routing { stops, fleet, .. } = self.routing;
        let longest = self.longest_from.iter().map(|leg| leg.distance).max().unwrap_or_default();
        let first_leg = |it: &VehicleType| it.leg_cost(longest).0.max(longest).saturating_add(it.fixed_cost.0);
        let prizes = stops.iter().filter_map(|stop| Some(stop.prize?.0));
        let costliest_leg = fleet.types.iter().map(first_leg).chain(prizes).max().unwrap_or_default();
        let charges = (1..stops.len()).map(self.most_charges()).max().unwrap_or_default();
        let largest_step =
            self.longest_step().max(costliest_leg.saturating_add(self.highest_wage().0).saturating_add(charges));
        let (work, rest) = self.most_work_and_rest();
        let penalty = if fleet.serves_most { self.cost_of_any_plan().0 } else { 0 };
        largest_step.saturating_mul(2 * stops.len() as i64).max((work + rest).0) < UNLIMITED
            && penalty.saturating_mul(stops.iter().map(|stop| 1 + i64::from(stop.priority)).sum()) < MOST_PENALTIES
    }

    /// By stop, the most that it adds to a route beside distance and pay. It bears the tolls of up to three legs.
    fn most_charges(&self) -> impl Fn(Node) -> i64 {
        let (routing, conditions) = (self.routing, &self.routing.conditions);
        let toll =
            conditions.profiles.iter().filter_map(|it| Some(it.tolls.as_ref()?.longest())).max().unwrap_or_default();
        let change = conditions.under_way.map_or(0, |it| it.change_cost.0);
        let common =
            3.0 * toll as f64 + change as f64 + conditions.spread_cost * routing.widest_spread() * TICKS as f64;
        move |node| {
            let stop = &routing.stops[node];
            let late = stop.lateness.map_or(0.0, |it| it.cost_of(it.allowed).0 as f64);
            ((common + late + stop.preference.as_ref().map_or(0.0, |it| it.cost.0 as f64)) * (1.0 + 1e-9)) as i64
        }
    }

    /// The most travel and service on one route, and the most time in breaks.
    pub fn most_work_and_rest(&self) -> (Time, Time) {
        let routing = self.routing;
        let leaving =
            |place: usize| routing.stops[place].longest_call().0 as f64 + self.longest_from[place].time as f64;
        let loading = (0..=routing.further_depots()).map(|depot| leaving(routing.depot(depot))).fold(0.0, f64::max);
        let reloads = routing.fleet.types.iter().filter_map(|it| Some(it.reload.as_ref()?.time.unwrap_or_default()));
        let reloading = reloads.max().map_or(0.0, |time| time.0 as f64 + loading);
        let work = loading + (1..=routing.customers).map(|node| leaving(node) + reloading).sum::<f64>();
        let rest = |vehicle: &VehicleType| match vehicle.breaks {
            Breaks::AfterWork { work: most, length } => length.0 as f64 * (2.0 * work / most.0 as f64 + 1.0),
            _ => vehicle.breaks.in_windows().iter().map(|pause| pause.length.0 as f64).sum(),
        };
        let time = |ticks: f64| Time(((ticks * (1.0 + 1e-12)) as i64).saturating_add(1).min(UNLIMITED));
        (time(work), time(routing.fleet.types.iter().map(rest).fold(0.0, f64::max)))
    }

    /// The most that the time of one route costs.
    fn highest_wage(&self) -> Cost {
        let paid =
            self.routing.fleet.types.iter().filter(|it| it.wage.highest_rate() > 0.0 || it.wage.long_day_rate > 0.0);
        if paid.clone().next().is_none() {
            return Cost::ZERO;
        }
        let (work, rest) = self.most_work_and_rest();
        let longest = self.routing.last_opening() + work + rest;
        let wage = |it: &VehicleType| {
            let duration = longest.min(it.closes - it.opens).min(it.max_duration.unwrap_or(longest));
            // Driving is paid as it would be without traffic, which may be longer.
            let paid = if self.routing.has_traffic(it.pace) { longest } else { duration }.max(it.wage.guaranteed);
            ((it.wage.highest_rate() * paid.0 as f64) as i64).saturating_add(it.wage.of_long_day(duration).0)
        };
        Cost(paid.map(wage).max().unwrap_or_default().saturating_add(2 * self.routing.stops.len() as i64 + 2))
    }

    fn cost_of_any_plan(&self) -> Cost {
        let (routing, types) = (self.routing, &self.routing.fleet.types);
        let highest = |cost: &dyn Fn(&VehicleType) -> i64| types.iter().map(cost).max().unwrap_or_default();
        let leaving = |vehicle: &VehicleType, place: usize| vehicle.leg_cost(self.longest_from[place].distance).0;
        let starting = highest(&|it| leaving(it, routing.depot(it.start)).saturating_add(it.fixed_cost.0));
        let reloading = highest(&|it| {
            it.reload_depots().iter().map(|&depot| leaving(it, routing.depot(depot))).max().unwrap_or_default()
        });
        let routes = routing.fleet.size().unwrap_or(usize::MAX).min(routing.customers);
        let steepest = types.iter().max_by(|a, b| a.distance_cost.total_cmp(&b.distance_cost));
        let charges = self.most_charges();
        let stops = (1..=routing.customers).map(|node| {
            let served =
                steepest.map_or(0, |it| leaving(it, node)).saturating_add(reloading).saturating_add(charges(node));
            served.max(routing.stops[node].prize.unwrap_or_default().0)
        });
        let of_routes = starting.saturating_add(self.highest_wage().0).saturating_mul(routes as i64);
        // A round figure keeps the costs' common divisor, by which bounds are rounded up.
        Cost((stops.fold(of_routes, i64::saturating_add) / TICKS + 1).saturating_mul(TICKS))
    }
}
