//! VROOM's vehicles.

use base::{Cost, Time};
use model::error::Fault;
use model::input::SPEED_FACTORS;
use model::limits::{LARGEST, MOST_CUSTOMERS, MOST_DEPOTS};
use model::notation::MINUTE;
use model::routing::{
    Break, Breaks, Loads, Matrix, Pace, RouteLimit, RouteLimits, RoutingParts, TICKS, Travel, UNLIMITED, VehicleType,
    Wage,
};

use super::json::{Json, LARGEST_INTEGER};
use super::roads::{Location, Measure};
use super::{Reader, SECOND, service};
use crate::assembly::hourly;

/// VROOM's limit.
const HIGHEST_SPEED_FACTOR: f64 = 5.0;

impl Reader<'_> {
    fn depot(&mut self, location: Location) -> usize {
        self.depots.iter().position(|&known| known == location).unwrap_or_else(|| {
            self.depots.push(location);
            self.depots.len() - 1
        })
    }

    pub(super) fn vehicle(&mut self, given: &Json) -> Result<VehicleType, Fault> {
        given.expect_object()?;
        let (name, start, end) =
            (given.id()?.to_string(), self.roads.location(given, "start")?, self.roads.location(given, "end")?);
        start.or(end).ok_or_else(|| given.fault("it has neither a start nor an end"))?;
        let (start, end) = (self.depot(start.unwrap_or_default()), end.map(|end| self.depot(end)));
        if self.depots.len() > MOST_DEPOTS {
            return Err(given.fault(format!("vehicles can start and end at up to {MOST_DEPOTS} places")));
        }
        let hours = given.get("time_window").map(|it| self.window(&it)).transpose()?;
        let capacities = self.amounts.capacities(&given.integers("capacity", u64::MAX)?);
        let mut breaks: Vec<_> =
            given.list("breaks")?.iter().map(|it| self.pause(it, capacities)).collect::<Result<_, _>>()?;
        // They are taken in the order of their first windows, however they are listed.
        breaks.sort_by_key(|(pause, _)| (pause.windows[0].earliest, pause.windows[0].latest));
        let (breaks, labels): (Vec<Break>, _) = breaks.into_iter().unzip();
        self.ids.vehicles.insert(name.clone(), (given.text("description")?.to_owned(), labels));
        self.kinds.push(given.text("type")?.to_owned());
        self.skills.push(given.integers("skills", u64::MAX)?);
        let most_tasks = given.optional("max_tasks", u64::MAX)?.map(|most| most.min(MOST_CUSTOMERS as u64) as i64);
        let own = self.pace_and_costs(given)?;
        Ok(VehicleType {
            name,
            // VROOM pays for breaks as for tasks, and each route takes all of its vehicle's.
            fixed_cost: own.fixed_cost + own.wage.of_service(breaks.iter().map(|pause| pause.length).sum()),
            count: Some(1),
            capacities,
            start,
            end,
            opens: hours.map_or(Time::ZERO, |hours| hours.earliest),
            closes: hours.map_or(Time(UNLIMITED), |hours| hours.latest),
            limits: RouteLimits::default().at_most(RouteLimit::Stops, most_tasks),
            breaks: if breaks.is_empty() { Breaks::None } else { Breaks::InWindows { breaks, may_be_off_duty: false } },
            ..own
        })
    }

    /// A break, with its id and its description.
    fn pause(&self, given: &Json, capacities: Loads) -> Result<(Break, (u64, String)), Fault> {
        given.expect_object()?;
        let windows = Some(self.windows(given)?).filter(|windows| !windows.is_empty());
        let windows = windows.ok_or_else(|| given.fault("it is over before the day of the other windows"))?;
        let most = self.amounts.capacities(&given.integers("max_load", u64::MAX)?);
        let most_load = if given.get("max_load").is_none() || capacities.fits(most) { Loads::UNLIMITED } else { most };
        Ok((
            Break { length: service(given)?, windows, most_load },
            (given.id()?, given.text("description")?.to_owned()),
        ))
    }

    /// A vehicle that has only those of the given one.
    fn pace_and_costs(&self, vehicle: &Json) -> Result<VehicleType, Fault> {
        let ((matrices, profile), costs) = (self.roads.of_vehicle(vehicle)?, vehicle.get("costs"));
        costs.iter().try_for_each(Json::expect_object)?;
        let speed_factor = vehicle.get("speed_factor").map_or(Ok(1.0), |given| {
            let factor =
                given.value.as_f64().filter(|factor| (SPEED_FACTORS.0..=HIGHEST_SPEED_FACTOR).contains(factor));
            factor.ok_or_else(|| {
                given.fault(format!("expected a number from {} to {HIGHEST_SPEED_FACTOR}", SPEED_FACTORS.0))
            })
        })?;
        let cost = |key: &str, usual: u64| {
            let given = costs.as_ref().map(|costs| costs.optional(key, LARGEST as u64)).transpose()?;
            Ok::<_, Fault>(given.flatten().unwrap_or(usual) as f64)
        };
        let (per_hour, per_km) = (cost("per_hour", 3600)?, cost("per_km", 0)?);
        let (distance_cost, per_hour) = match self.roads.measure {
            _ if matrices.has_costs() && per_hour != 3600.0 => {
                return Err(vehicle.fault("\"per_hour\" does not go with a matrix of \"costs\""));
            }
            // VROOM lets such a matrix take the place of the cost of a kilometre.
            Measure::Costs => (1.0, 0.0),
            _ if matrices.has_costs() => (0.0, 0.0),
            _ if per_km > 0.0 && !matrices.has_distances() => {
                return Err(vehicle.fault("\"per_km\" needs a matrix of \"distances\""));
            }
            Measure::Kilometres => (per_km, per_hour),
            Measure::Seconds => (per_hour / 3600.0 / speed_factor, 0.0),
        };
        let service_rate = hourly(cost("per_task_hour", 0)?, MINUTE);
        Ok(VehicleType {
            fixed_cost: Cost(cost("fixed", 0)? as i64 * TICKS),
            distance_cost,
            wage: Wage { driving_rate: hourly(per_hour, MINUTE), service_rate, ..Wage::default() },
            pace: Pace { profile, speed_factor, ..Pace::default() },
            ..VehicleType::default()
        })
    }

    /// Gives each vehicle those of its limits on travel that a route could reach. Any others would only slow the solver.
    pub(super) fn limit_travel(&self, vehicles: &[Json], parts: &mut RoutingParts) -> Result<(), Fault> {
        let longest_route =
            |matrix: &Matrix| (0..matrix.size()).map(|from| matrix.longest_from(from) as f64).sum::<f64>();
        let longest = |travel: &Travel| match travel {
            Travel::Given([distances, times]) => [longest_route(distances), longest_route(times)],
            _ => [f64::INFINITY; 2],
        };
        let travels = [&parts.travel].into_iter().chain(parts.conditions.profiles.iter().map(|it| &it.travel));
        let longest: Vec<[f64; 2]> = travels.map(longest).collect();
        for (given, own) in vehicles.iter().zip(&mut parts.fleet.types) {
            let [distance, time] = longest[own.pace.profile];
            let time = (time / own.pace.speed_factor).min((own.closes - own.opens).0 as f64);
            let most =
                |key: &str| Ok::<_, Fault>(given.optional(key, u64::MAX)?.filter(|&most| most < LARGEST_INTEGER));
            let (seconds, metres) = (most("max_travel_time")?, most("max_distance")?);
            if metres.is_some() && !self.roads.of_vehicle(given)?.0.has_distances() {
                return Err(given.fault("\"max_distance\" needs a matrix of \"distances\""));
            }
            let binding = |most: Option<u64>, unit: i64, longest: f64| {
                most.map(|it| it as i64 * unit).filter(|&it| (it as f64) < longest)
            };
            own.limits = own
                .limits
                .at_most(RouteLimit::Driving, binding(seconds, SECOND, time))
                .at_most(RouteLimit::Distance, binding(metres, TICKS / 1000, distance));
        }
        Ok(())
    }
}
