//! A depot or a customer.

use base::{Cost, Load, Time};
use serde::{Deserialize, Serialize};

use super::loads::{Loads, Shipment};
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
        let starts = [self.opens].into_iter().chain(self.gaps.iter().map(|gap| gap.1.max(self.opens)));
        let ends = self.gaps.iter().map(|gap| gap.0.min(self.closes)).chain([self.closes]);
        starts.zip(ends).filter(|(start, end)| start <= end).map(|(earliest, latest)| Window { earliest, latest })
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

    /// Whether it has no rule but one demand, one window, a prize and a choice of vehicles. Any field that is not
    /// named here counts as a further rule once it is set.
    pub fn is_basic(&self) -> bool {
        let Self { x, y, opens, closes, service, prize, .. } = *self;
        let (id, name, vehicles) = (self.id.clone(), self.name.clone(), self.vehicles.clone());
        let demands = Loads::only(self.demand());
        *self == Self { id, name, x, y, demands, opens, closes, service, prize, vehicles, ..Self::default() }
    }
}
