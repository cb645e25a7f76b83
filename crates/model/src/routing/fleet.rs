//! The vehicles.

use base::{Cost, Load, Time};

use super::loads::{Collections, Loads};
use super::pace::Pace;
use super::route_limits::RouteLimits;
use super::stop::Stop;
use super::ticks::UNLIMITED;
use super::working_day::{Breaks, Wage};

/// A call at a depot on the way, which unloads what was collected and loads the next trip.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reload {
    /// If there are none, where the vehicle starts.
    pub depots: Vec<usize>,
    /// By default the depot's service time.
    pub time: Option<Time>,
    /// Whether it also calls at one of them after its last stop, as a refuse lorry does at a tip.
    pub ends_empty: bool,
}

/// One vehicle, or several that are alike.
#[derive(Clone, Debug, PartialEq)]
pub struct VehicleType {
    /// Empty for the one type of an instance that lists no vehicles.
    pub name: String,
    pub count: Option<usize>,
    pub capacities: Loads,
    /// What each vehicle that is used adds to the cost.
    pub fixed_cost: Cost,
    /// What a unit of distance costs.
    pub distance_cost: f64,
    /// Depots count from 0.
    pub start: usize,
    /// `None` if a route ends at its last stop.
    pub end: Option<usize>,
    /// Its own hours, which hold beside those of its depots.
    pub opens: Time,
    pub closes: Time,
    /// Its route begins no later.
    pub latest_start: Option<Time>,
    /// The most time from start to end, for a vehicle that leaves as late as is useful.
    pub max_duration: Option<Time>,
    /// The same without the waiting: travel and service alone.
    pub max_work: Option<Time>,
    pub limits: RouteLimits,
    pub reload: Option<Reload>,
    pub breaks: Breaks,
    pub wage: Wage,
    pub pace: Pace,
}

impl Default for VehicleType {
    fn default() -> Self {
        Self {
            name: String::new(),
            count: None,
            capacities: Loads::UNLIMITED,
            fixed_cost: Cost::ZERO,
            distance_cost: 1.0,
            start: 0,
            end: Some(0),
            opens: Time::ZERO,
            closes: Time(UNLIMITED),
            latest_start: None,
            max_duration: None,
            max_work: None,
            limits: RouteLimits::default(),
            reload: None,
            breaks: Breaks::None,
            wage: Wage::default(),
            pace: Pace::default(),
        }
    }
}

impl VehicleType {
    /// Each leg's cost is rounded to a tick, so that a route costs the sum of its legs.
    #[inline]
    pub fn leg_cost(&self, distance: i64) -> Cost {
        Cost(if self.distance_cost == 1.0 { distance } else { (distance as f64 * self.distance_cost + 0.5) as i64 })
    }

    pub fn tightest_limit(&self) -> Option<Time> {
        self.max_duration.into_iter().chain(self.max_work).min()
    }

    /// For the first kind of load.
    #[inline]
    pub fn capacity(&self) -> Load {
        self.capacities.first()
    }

    pub fn reload_depots(&self) -> &[usize] {
        match &self.reload {
            Some(reload) if reload.depots.is_empty() => std::slice::from_ref(&self.start),
            Some(reload) => &reload.depots,
            None => &[],
        }
    }

    pub fn ends_empty(&self) -> bool {
        self.reload.as_ref().is_some_and(|reload| reload.ends_empty)
    }

    pub fn reload_time(&self, depot: &Stop) -> Time {
        self.reload.as_ref().and_then(|reload| reload.time).unwrap_or(depot.service)
    }

    /// Whether it has no rule but capacities, costs, depots, hours and a longest duration. Any field that is not
    /// named here counts as a further rule once it is set.
    pub fn is_basic(&self) -> bool {
        let Self { count, capacities, fixed_cost, distance_cost, start, end, opens, closes, .. } = *self;
        let (name, max_duration, max_work) = (self.name.clone(), self.max_duration, self.max_work);
        let costs = Self { name, count, fixed_cost, distance_cost, ..Self::default() };
        *self == Self { capacities, start, end, opens, closes, max_duration, max_work, ..costs }
    }

    /// What is left of it without its name and its number. Vehicles that agree in this are interchangeable.
    pub(super) fn anonymous(&self) -> Self {
        Self { name: String::new(), count: None, ..self.clone() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    /// At least one.
    pub types: Vec<VehicleType>,
    /// The most vehicles of all types together.
    pub most: Option<usize>,
    /// Whether any stop may be left out, and the best plan is the cheapest of those that serve most.
    pub serves_most: bool,
    pub collections: Collections,
}

impl Fleet {
    pub fn of(types: Vec<VehicleType>) -> Self {
        Self { types, most: None, serves_most: false, collections: Collections::Anywhere }
    }

    /// At most `most` vehicles, which are alike and have no name.
    pub fn uniform(vehicle: VehicleType, most: Option<usize>) -> Self {
        Self { most, ..Self::of(vec![vehicle]) }
    }

    /// Whether plans say which vehicle drives each route.
    pub fn is_listed(&self) -> bool {
        !self.types[0].name.is_empty()
    }

    pub fn has_reloads(&self) -> bool {
        self.types.iter().any(|vehicle| vehicle.reload.is_some())
    }

    /// The number of vehicles of some types, if that is limited.
    pub fn count(&self, types: impl IntoIterator<Item = usize>) -> Option<usize> {
        types.into_iter().try_fold(0, |sum: usize, vehicle| Some(sum.saturating_add(self.types[vehicle].count?)))
    }

    /// The most routes in a plan.
    pub fn size(&self) -> Option<usize> {
        self.most.into_iter().chain(self.count(0..self.types.len())).min()
    }
}
