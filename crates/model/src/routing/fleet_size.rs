//! How many vehicles the stops need at the least, and the words for it if the fleet has fewer.

use std::collections::BTreeSet;
use std::sync::Arc;

use base::Time;

use super::fleet::VehicleType;
use super::instance::Routing;
use super::loads::MOST_LOADS;
use super::route_limits::RouteLimit;
use super::stop::{Pin, Stop};
use super::ticks::{UNLIMITED, units};
use super::windows::Windows;
use crate::error::listed;

/// Of the parts of the fleet that stops are restricted to, no more are looked at. Each takes a pass over the stops.
const FEW_PARTS: usize = 32;

/// Something that stops ask for, and of which each vehicle has a limited supply.
#[derive(Clone, Copy)]
enum Need {
    Demand(usize),
    Pickup(usize),
    Stops,
    Pinned(Pin),
}

impl Need {
    fn all() -> impl Iterator<Item = Self> {
        let loads = (0..MOST_LOADS).flat_map(|kind| [Self::Demand(kind), Self::Pickup(kind)]);
        loads.chain([Self::Stops, Self::Pinned(Pin::First), Self::Pinned(Pin::Last)])
    }

    fn of(self, stop: &Stop) -> i64 {
        match self {
            Self::Demand(kind) => stop.demands.0[kind].0,
            Self::Pickup(kind) => stop.pickups.0[kind].0,
            Self::Stops => 1,
            Self::Pinned(pin) => (stop.pin == Some(pin)).into(),
        }
    }

    fn supply(self, vehicle: &VehicleType) -> i64 {
        match self {
            Self::Demand(_) | Self::Pickup(_) if vehicle.reload.is_some() => UNLIMITED,
            Self::Demand(kind) | Self::Pickup(kind) => vehicle.capacities.0[kind].0,
            Self::Stops => vehicle.limits[RouteLimit::Stops].unwrap_or(UNLIMITED),
            Self::Pinned(_) => 1,
        }
    }
}

impl Routing {
    /// Of the stops that every plan serves.
    fn required(&self, need: Need) -> i64 {
        (1..=self.customers).filter(|&node| !self.is_optional(node)).map(|node| need.of(&self.stops[node])).sum()
    }

    fn vehicles_for(&self, need: Need) -> Option<usize> {
        let mut types: Vec<&VehicleType> = self.fleet.types.iter().collect();
        types.sort_by_cached_key(|vehicle| -need.supply(vehicle));
        let (mut left, mut vehicles) = (i128::from(self.required(need)), 0);
        for vehicle in types {
            let supply = i128::from(need.supply(vehicle).max(1));
            let taken = ((left.max(0) + supply - 1) / supply).min(vehicle.count.map_or(i128::MAX, |it| it as i128));
            (left, vehicles) = (left - taken * supply, vehicles + taken);
        }
        (left <= 0).then(|| usize::try_from(vehicles).unwrap_or(usize::MAX))
    }

    /// `None` if all together are too few.
    pub fn least_vehicles(&self) -> Option<usize> {
        Need::all().try_fold(0, |least: usize, need| Some(least.max(self.vehicles_for(need)?)))
    }

    pub(super) fn lack_of_vehicles(&self) -> Option<String> {
        self.lack_of_room()
            .or_else(|| self.lack_of_suitable_vehicles())
            .or_else(|| if self.is_large() { None } else { self.lack_of_time() })
    }

    /// Where some stops admit only a part of the fleet, which cannot carry their goods.
    fn lack_of_suitable_vehicles(&self) -> Option<String> {
        let required = (1..=self.customers).filter(|&node| !self.is_optional(node)).map(|node| &self.stops[node]);
        let restricted: Vec<(&Stop, &Vec<usize>)> =
            required.filter_map(|stop| Some((stop, stop.vehicles.as_ref()?))).collect();
        let parts: BTreeSet<&Vec<usize>> = restricted.iter().map(|it| it.1).collect();
        parts.into_iter().take(FEW_PARTS).find_map(|part| {
            let is_within = |allowed: &[usize]| allowed.iter().all(|it| part.binary_search(it).is_ok());
            let stops: Vec<&Stop> = restricted.iter().filter(|it| is_within(it.1)).map(|it| it.0).collect();
            let types = || part.iter().map(|&it| &self.fleet.types[it]);
            let (kind, asked, supplied) = (0..MOST_LOADS).find_map(|kind| {
                let need = Need::Demand(kind);
                let supplied = types().try_fold(0_i64, |sum, it| Some(sum.saturating_add(need.supply(it).saturating_mul(it.count?.min(stops.len()) as i64))))?;
                Some((kind, stops.iter().map(|stop| need.of(stop)).sum::<i64>(), supplied)).filter(|it| it.1 > it.2)
            })?;
            let (names, unit) = (listed(&types().map(|it| &it.name).collect::<Vec<_>>()), self.notation.load_suffix(kind));
            Some(format!(
                "Too few suitable vehicles: {} stops may be served only by {names}. Their demands add up to {}{unit}, and those vehicles carry \
                 {}{unit}. Add such a vehicle, or allow reloads or other vehicles.",
                stops.len(), units(asked), units(supplied)
            ))
        })
    }

    /// Each stop takes its service, and at least the quickest leg that leads to it.
    fn lack_of_time(&self) -> Option<String> {
        let hours = |(class, windows): (&Vec<usize>, &Arc<Windows>)| {
            let shift = windows.shift;
            let day = (shift.finishes.latest - shift.begins.earliest).min(shift.limit.unwrap_or(Time(UNLIMITED)));
            let count = self.fleet.count(class.iter().copied()).into_iter().chain(self.fleet.most).min()?;
            Some(day.0.max(0).saturating_mul(count.min(self.customers) as i64))
        };
        let all = self
            .classes()
            .iter()
            .zip(self.windows())
            .map(hours)
            .try_fold(0_i64, |sum, it| Some(sum.saturating_add(it?)));
        let available = Time(all.filter(|&all| all < UNLIMITED)?);
        let mut quickest = vec![UNLIMITED / self.stops.len() as i64; self.stops.len()];
        for (pace, _) in &self.paces.all {
            for from in 0..self.stops.len() {
                let legs = quickest.iter_mut().zip(self.least_legs(*pace)[1].row(from)).enumerate();
                legs.for_each(|(to, (least, &time))| *least = if to == from { *least } else { time.min(*least) });
            }
        }
        let required = (1..=self.customers).filter(|&node| !self.is_optional(node));
        let needed: Time = required.map(|node| self.stops[node].least_service() + Time(quickest[node])).sum();
        (needed > available).then(|| {
            let (needed, available) = (self.notation.length(needed, f64::ceil), self.notation.length(available, f64::floor));
            format!(
                "Too little time: service and the shortest way to each stop take {needed}, and all vehicles together work for {available}. \
                 Add vehicles, or lengthen their hours."
            )
        })
    }

    fn lack_of_room(&self) -> Option<String> {
        let (size, types) = (self.fleet.size()?, &self.fleet.types);
        let need = Need::all().find(|&need| self.vehicles_for(need).is_none_or(|least| least > size))?;
        let (total, least) = (self.required(need), self.vehicles_for(need));
        let supplied = types.iter().map(|it| need.supply(it) as f64 * it.count.unwrap_or_default() as f64).sum::<f64>();
        let (goods, kind) = match need {
            Need::Demand(kind) => ("demands", kind),
            Need::Pickup(kind) => ("collections", kind),
            Need::Stops if size == 0 => return Some("Too few vehicles: there is none. Add vehicles.".to_owned()),
            Need::Stops if types.iter().any(|it| need.supply(it) != need.supply(&types[0])) => {
                let most = least.map_or(format!("{supplied}"), |_| "fewer".to_owned());
                return Some(format!(
                    "Too few vehicles: there are {total} stops, and the limits on the routes add up to {most}. Add vehicles or allow more stops."
                ));
            }
            Need::Stops => {
                let most = types.iter().filter_map(|it| it.limits[RouteLimit::Stops]).max().unwrap_or_default();
                return Some(format!(
                    "Too few vehicles: there are {total} stops, a route has at most {most}, and the fleet has {size}. \
                     Add vehicles or allow more stops."
                ));
            }
            Need::Pinned(pin) => {
                let end = if pin == Pin::First { "first" } else { "last" };
                return Some(format!(
                    "Too few vehicles: {total} stops must each be the {end} of a route, and the fleet has {size}. \
                     Add vehicles or pin fewer stops."
                ));
            }
        };
        let unit = self.notation.load_suffix(kind);
        let shortage = match least {
            Some(least) if types.iter().all(|it| need.supply(it) == need.supply(&types[0])) => {
                let capacity = units(need.supply(&types[0]));
                format!("which takes at least {least} of capacity {capacity}{unit}, and the fleet has {size}")
            }
            Some(least) => format!("which takes at least {least}, and the limit is {size}"),
            None => format!("and the whole fleet carries {}{unit}", units(supplied as i64)),
        };
        let total = units(total);
        Some(format!(
            "Too few vehicles: the {goods} add up to {total}{unit}, {shortage}. Add vehicles, raise the capacity, or allow reloads."
        ))
    }
}
