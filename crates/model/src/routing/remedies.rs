//! Which rule leaves an instance without a plan. The solver tries each remedy by itself, and the message names those that gave one.

use base::{Node, Time};

use super::fleet::VehicleType;
use super::instance::{Routing, RoutingParts};
use super::loads::{Collections, Loads};
use super::route_limits::RouteLimit;
use super::stop::Stop;
use super::stop_rules::Ties;
use super::ticks::UNLIMITED;
use super::working_day::Breaks;
use crate::error::quoted;

/// With more types of vehicle that are limited, they are not tried one by one.
const FEW_TYPES: usize = 8;

/// A kind of rule that may be dropped as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    LongestDuration,
    Breaks,
    Releases,
    Pins,
    Ties,
    Rides,
    Traffic,
    Limit(RouteLimit),
    Backhauls,
    Permissions,
    Hours,
    Windows,
    Capacities,
}

/// One change to an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// A vehicle of this type.
    OneMore(usize),
    AnyNumberOfVehicles,
    Without(Rule),
}

impl Rule {
    /// The more particular ones come first.
    fn all() -> impl Iterator<Item = Self> {
        let first =
            [Self::LongestDuration, Self::Breaks, Self::Releases, Self::Pins, Self::Ties, Self::Rides, Self::Traffic];
        let last = [Self::Backhauls, Self::Permissions, Self::Hours, Self::Windows, Self::Capacities];
        first.into_iter().chain(RouteLimit::ALL.map(Self::Limit)).chain(last)
    }

    /// With its figures, where all vehicles that have it agree in them; `None` if the instance does not have it.
    fn in_words(self, routing: &Routing) -> Option<String> {
        let (types, notation, customers) =
            (&routing.fleet.types, &routing.notation, &routing.stops[1..=routing.customers]);
        let words_if = |holds: bool, words: &str| holds.then(|| words.to_owned());
        match self {
            Self::LongestDuration => {
                let limits = types.iter().flat_map(|it| [it.max_duration, it.max_work]).flatten();
                let words = limits.map(|most| format!("routes of at most {}", notation.length(most, f64::floor)));
                shared(words, "the vehicles' longest durations")
            }
            Self::Breaks => {
                let of_vehicle = |vehicle: &VehicleType| match &vehicle.breaks {
                    &Breaks::AfterWork { work, length } => {
                        vec![(length, format!("after {}", notation.length(work, f64::floor)))]
                    }
                    others => Vec::from_iter(
                        others
                            .in_windows()
                            .iter()
                            .map(|it| (it.length, format!("that starts {}", notation.spans(&it.windows)))),
                    ),
                };
                let in_words = |(length, when): (Time, String)| {
                    format!("a break of {} {when}", notation.length(length, f64::ceil))
                };
                shared(types.iter().flat_map(of_vehicle).map(in_words), "the drivers' breaks")
            }
            Self::Releases => {
                let last = customers.iter().map(|stop| stop.release).max().filter(|&it| it > Time::ZERO)?;
                Some(format!("goods released as late as {}", notation.rounded(last, f64::ceil)))
            }
            Self::Pins => {
                let pinned = customers.iter().filter(|stop| stop.pin.is_some()).count();
                (pinned > 0).then(|| format!("{pinned} pinned to be first or last"))
            }
            Self::Ties => words_if(
                customers.iter().any(|stop| stop.ties != Ties::default()),
                "the stops that must go together, apart or in each other's place",
            ),
            Self::Rides => {
                let mut shipments = customers.iter().filter_map(|stop| stop.shipment.as_ref());
                words_if(shipments.any(|it| it.longest_ride.is_some()), "the longest rides")
            }
            Self::Traffic => {
                let traffic = &routing.conditions.traffic;
                words_if(
                    !traffic.periods.is_empty() || traffic.margin > 0.0,
                    "the time lost to traffic or kept as a margin",
                )
            }
            Self::Limit(limit) => {
                let can_bind = |&most: &i64| limit != RouteLimit::Stops || most < routing.customers as i64;
                let limits = types.iter().filter_map(|it| it.limits[limit]).filter(can_bind);
                let words =
                    limits.map(|most| format!("at most {} a route", limit.in_words(most, notation, f64::floor)));
                shared(words, &format!("the vehicles' limits on their {}", limit.noun()))
            }
            Self::Backhauls => {
                words_if(routing.fleet.collections != Collections::Anywhere, "collections only after all deliveries")
            }
            Self::Permissions => {
                words_if(customers.iter().any(|stop| stop.vehicles.is_some()), "which vehicles may serve a stop")
            }
            Self::Hours => {
                let depots = (0..=routing.further_depots()).map(|depot| routing.stops[routing.depot(depot)].closes);
                words_if(
                    depots.chain(types.iter().map(|it| it.closes)).any(|it| it.0 < UNLIMITED),
                    "the hours of the depots and vehicles",
                )
            }
            Self::Windows => words_if(
                customers.iter().any(|stop| stop.opens > Time::ZERO || stop.closes.0 < UNLIMITED),
                "the stops' windows",
            ),
            Self::Capacities => {
                let is_limited = types.iter().any(|it| it.capacities != Loads::UNLIMITED);
                words_if(is_limited && customers.iter().any(Stop::has_load), "the vehicles' capacities")
            }
        }
    }

    fn drop_from(self, parts: &mut RoutingParts, is_customer: impl Fn(Node) -> bool) {
        for vehicle in &mut parts.fleet.types {
            match self {
                Self::LongestDuration => (vehicle.max_duration, vehicle.max_work) = (None, None),
                Self::Breaks => vehicle.breaks = Breaks::None,
                Self::Limit(limit) => vehicle.limits[limit] = None,
                Self::Hours => {
                    (vehicle.opens, vehicle.closes, vehicle.latest_start) = (Time::ZERO, Time(UNLIMITED), None)
                }
                Self::Capacities => vehicle.capacities = Loads::UNLIMITED,
                _ => {}
            }
        }
        for (place, stop) in parts.stops.iter_mut().enumerate() {
            match self {
                Self::Releases => stop.release = Time::ZERO,
                Self::Pins => stop.pin = None,
                Self::Ties => stop.ties = Ties::default(),
                Self::Rides => stop.shipment.iter_mut().for_each(|it| it.longest_ride = None),
                Self::Permissions => stop.vehicles = None,
                Self::Hours | Self::Windows if is_customer(place) == (self == Self::Windows) => {
                    (stop.opens, stop.closes, stop.gaps) = (Time::ZERO, Time(UNLIMITED), Vec::new());
                }
                _ => {}
            }
        }
        if self == Self::Traffic {
            parts.conditions.traffic = Default::default();
        }
        if self == Self::Backhauls {
            parts.fleet.collections = Collections::Anywhere;
        }
    }
}

/// The one phrase that all are, or else the `general` one. `None` if there is none.
fn shared(mut phrases: impl Iterator<Item = String>, general: &str) -> Option<String> {
    let first = phrases.next()?;
    Some(if phrases.all(|phrase| phrase == first) { first } else { general.to_owned() })
}

impl Routing {
    /// Those that are worth trying.
    pub fn remedies(&self) -> Vec<Remedy> {
        let firsts = self.classes().iter().map(|class| class[0]);
        let limited: Vec<usize> =
            firsts.filter(|&it| self.fleet.most.is_some() || self.fleet.types[it].count.is_some()).collect();
        let one_more = limited.iter().filter(|_| limited.len() <= FEW_TYPES).map(|&it| Remedy::OneMore(it));
        let rules = Rule::all().filter(|rule| rule.in_words(self).is_some()).map(Remedy::Without);
        one_more.chain(limited.first().map(|_| Remedy::AnyNumberOfVehicles)).chain(rules).collect()
    }

    pub fn with_remedy(&self, remedy: Remedy) -> Option<Self> {
        let mut parts = self.parts(&(1..=self.customers).collect::<Vec<_>>());
        match remedy {
            Remedy::OneMore(vehicle) => {
                let counts = [&mut parts.fleet.most, &mut parts.fleet.types[vehicle].count];
                counts.into_iter().flatten().for_each(|count| *count += 1);
            }
            Remedy::AnyNumberOfVehicles => {
                parts.fleet.most = None;
                parts.fleet.types.iter_mut().for_each(|vehicle| vehicle.count = None);
            }
            Remedy::Without(rule) => rule.drop_from(&mut parts, |place| self.is_customer(place)),
        }
        parts.build().ok()
    }

    /// Why there is no plan, if some `remedies` gave one.
    pub(super) fn explain_by(&self, remedies: &[Remedy]) -> Option<String> {
        let one_more = |remedy: &Remedy| match *remedy {
            Remedy::OneMore(vehicle) if self.fleet.is_listed() => Some(quoted(&self.fleet.types[vehicle].name)),
            Remedy::OneMore(_) => Some("vehicle".to_owned()),
            _ => None,
        };
        let vehicles: Vec<String> = remedies.iter().filter_map(one_more).collect();
        let rules = remedies
            .iter()
            .filter_map(|remedy| if let Remedy::Without(rule) = remedy { rule.in_words(self) } else { None });
        let rules: Vec<String> = rules.collect();
        let of_rules = match &rules[..] {
            [] => None,
            [only] => Some(format!("without this rule: {only}.")),
            _ => Some(format!("without any one of these rules: {}.", rules.join("; "))),
        };
        let of_vehicles = match &vehicles[..] {
            [] if remedies.contains(&Remedy::AnyNumberOfVehicles) => "Add vehicles.".to_owned(),
            [] => return Some(format!("No plan keeps all the rules. There is one {}", of_rules?)),
            _ => format!("One more {} is enough.", vehicles.join(" or ")),
        };
        let fleet = self
            .fleet
            .size()
            .map_or_else(|| "those of the limited types".to_owned(), |size| format!("a fleet of {size}"));
        let of_rules = of_rules.map(|rules| format!(" There is also a plan {rules}")).unwrap_or_default();
        Some(format!("Too few vehicles: {fleet} cannot serve every customer within the rules. {of_vehicles}{of_rules}"))
    }
}
