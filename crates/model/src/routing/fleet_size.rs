//! How many vehicles the stops need at the least, and the words for it if the fleet has fewer.

use super::fleet::VehicleType;
use super::instance::Routing;
use super::loads::MOST_LOADS;
use super::route_limits::RouteLimit;
use super::stop::{Pin, Stop};
use super::ticks::{UNLIMITED, units};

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
        let (size, types) = (self.fleet.size()?, &self.fleet.types);
        let need = Need::all().find(|&need| self.vehicles_for(need).is_none_or(|least| least > size))?;
        let (total, least) = (self.required(need), self.vehicles_for(need));
        let supplied = types.iter().map(|it| need.supply(it) as f64 * it.count.unwrap_or_default() as f64).sum::<f64>();
        let (goods, kind) = match need {
            Need::Demand(kind) => ("demands", kind),
            Need::Pickup(kind) => ("collections", kind),
            Need::Stops if size == 0 => return Some("Too few vehicles: there is none. Add vehicles.".to_owned()),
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
