//! A depot or a customer.

use base::{Cost, Load, Time};
use serde::{Deserialize, Serialize};

use super::loads::{Loads, Shipment};
use super::stop_rules::{Lateness, OwnTimes, Preference, Progress, Ties};
use super::ticks::UNLIMITED;
use super::windows::Window;

/// A stop's place on its route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Pin {
    /// Before all other stops.
    First,
    /// After all other stops.
    Last,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stop {
    pub id: String,
    /// Empty unless the file has a name beside the id.
    pub name: String,
    pub x: f64,
    pub y: f64,
    /// What it gets from the depot.
    pub demands: Loads,
    /// What is collected there for the depot.
    pub pickups: Loads,
    pub shipment: Option<Shipment>,
    pub opens: Time,
    /// The latest start of service.
    pub closes: Time,
    /// Between its windows, in order: the end of one, and the start of the next.
    pub gaps: Vec<(Time, Time)>,
    /// Loading for its trip begins no earlier.
    pub release: Time,
    pub service: Time,
    /// What leaving it out costs; `None` if it must be served.
    pub prize: Option<Cost>,
    /// The types that may serve it, in order; `None` for all.
    pub vehicles: Option<Vec<usize>>,
    pub pin: Option<Pin>,
    /// It comes before the service, unless the vehicle's last call was at the same place.
    pub setup: Time,
    /// Stops with the same name here are at one place. Without one, those are that are no distance apart.
    pub site: String,
    /// In the order of their vehicles.
    pub own_times: Vec<OwnTimes>,
    pub lateness: Option<Lateness>,
    /// Where not all stops can be served, the highest sum of these comes before the number of stops.
    pub priority: u32,
    pub preference: Option<Preference>,
    pub ties: Ties,
    pub progress: Option<Progress>,
}

impl Stop {
    pub fn label(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }

    pub fn straight_line(&self, other: &Self) -> f64 {
        let (across, up) = (self.x - other.x, self.y - other.y);
        (across * across + up * up).sqrt()
    }

    pub fn admits(&self, vehicle: usize) -> bool {
        self.vehicles.as_ref().is_none_or(|allowed| allowed.binary_search(&vehicle).is_ok())
    }

    /// The setup and the service with a type of vehicle.
    #[inline]
    pub fn times_with(&self, vehicle: usize) -> (Time, Time) {
        let own = self.own_times.binary_search_by_key(&vehicle, |own| own.vehicle).map(|at| self.own_times[at]);
        own.map_or((self.setup, self.service), |own| (own.setup, own.service))
    }

    /// Where windows end with the latest finish, this much must lie within them.
    pub fn usual_call(&self) -> Time {
        self.setup + self.service
    }

    /// With any vehicle, and without a setup.
    pub fn least_service(&self) -> Time {
        self.own_times.iter().map(|own| own.service).fold(self.service, Time::min)
    }

    /// With any vehicle, and with its setup.
    pub fn longest_call(&self) -> Time {
        self.own_times.iter().map(|own| own.setup + own.service).fold(self.usual_call(), Time::max)
    }

    /// What a type of vehicle adds for not being the one that it prefers.
    #[inline]
    pub fn cost_with(&self, vehicle: usize) -> Cost {
        let missed = self.preference.as_ref().filter(|it| it.vehicles.binary_search(&vehicle).is_err());
        missed.map_or(Cost::ZERO, |it| it.cost)
    }

    /// Takes its windows as promises, which may be broken on these terms.
    pub fn allow_lateness(&mut self, lateness: Lateness) {
        let ends = self.gaps.iter_mut().map(|gap| &mut gap.0).chain([&mut self.closes]);
        ends.filter(|end| end.0 < UNLIMITED).for_each(|end| *end += lateness.allowed);
        self.lateness = Some(lateness);
    }

    /// The time that was promised for the `end` of one of its windows.
    pub fn promised(&self, end: Time) -> Time {
        self.lateness.filter(|_| end.0 < UNLIMITED).map_or(end, |lateness| end - lateness.allowed)
    }

    /// How long after the promised time a start of service is, or zero.
    pub fn late_by(&self, starts: Time) -> Time {
        let begun = self.windows().take_while(|window| window.earliest <= starts).last();
        begun.map_or(Time::ZERO, |window| (starts - self.promised(window.latest)).max(Time::ZERO))
    }

    /// What a vehicle carries as it leaves, if it came with `aboard`.
    pub fn aboard_after(&self, aboard: Loads) -> Loads {
        let aboard = aboard - self.demands + self.pickups;
        self.shipment.as_ref().map_or(aboard, |it| if it.is_pickup { aboard + it.loads } else { aboard - it.loads })
    }

    /// Of the first kind of load.
    #[inline]
    pub fn demand(&self) -> Load {
        self.demands.first()
    }

    pub fn has_load(&self) -> bool {
        self.demands != Loads::ZERO
            || self.collects()
            || self.shipment.as_ref().is_some_and(|it| it.loads != Loads::ZERO)
    }

    pub fn collects(&self) -> bool {
        self.pickups != Loads::ZERO
    }

    /// For the start of service, in order.
    pub fn windows(&self) -> impl Iterator<Item = Window> + Clone + '_ {
        (0..self.gaps.len() + 1).filter_map(|at| self.window(at))
    }

    /// The one before the gap at this place, or else the last. `None` if it is empty.
    #[inline]
    pub(super) fn window(&self, at: usize) -> Option<Window> {
        let earliest = self.gaps.get(at.wrapping_sub(1)).map_or(self.opens, |gap| gap.1.max(self.opens));
        let latest = self.gaps.get(at).map_or(self.closes, |gap| gap.0.min(self.closes));
        (earliest <= latest).then_some(Window { earliest, latest })
    }

    /// At least one, in any order. Those that touch become one.
    pub fn set_windows(&mut self, mut windows: Vec<Window>) {
        windows.sort_by_key(|window| window.earliest);
        (self.opens, self.closes, self.gaps) = (windows[0].earliest, windows[0].latest, Vec::new());
        for window in &windows[1..] {
            self.gaps.extend((window.earliest > self.closes).then_some((self.closes, window.earliest)));
            self.closes = self.closes.max(window.latest);
        }
    }

    /// Whether it has no rule but one demand, one window, a prize, a priority and a choice of vehicles. Any field that is not
    /// named here counts as a further rule once it is set.
    pub fn is_basic(&self) -> bool {
        let Self { x, y, opens, closes, service, prize, priority, .. } = *self;
        let (id, name, vehicles) = (self.id.clone(), self.name.clone(), self.vehicles.clone());
        let demands = Loads::only(self.demand());
        let place = Self { id, name, x, y, site: self.site.clone(), ..Self::default() };
        *self == Self { demands, opens, closes, service, prize, priority, vehicles, ..place }
    }
}
