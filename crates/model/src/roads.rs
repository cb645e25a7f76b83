//! What an instance needs of real streets. The routing is elsewhere, so that a program without any is spared its code.

use std::fmt::Debug;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{listed, quoted};
use crate::notation::MINUTE;
use crate::routing::{self, Legs, Matrix, Rounding, Stop, ticks_up};

/// Longitude and latitude.
pub type Spot = (f64, f64);
pub type Polyline = Vec<Spot>;

/// Metres from a road, past which a place gets a warning.
const FAR: f64 = 150.0;
pub const CREDIT: &str = "© OpenStreetMap contributors";

/// The fastest way from one place to another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Leg {
    pub metres: u32,
    pub seconds: u32,
}

/// Streets to draw beneath a plan.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Backdrop {
    pub major: Vec<Polyline>,
    pub minor: Vec<Polyline>,
}

/// The kinds of vehicle that have roads of their own, from the largest. A bus counts as a lorry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RoadUser {
    Lorry,
    Van,
    Bicycle,
}

impl RoadUser {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lorry => "lorry",
            Self::Van => "van",
            Self::Bicycle => "bicycle",
        }
    }
}

/// The fastest way between any two of some spots, by their places in the list.
pub type LegTable = Box<dyn Fn(usize, usize) -> Leg + Send + Sync>;

pub trait Roads: Debug + Send + Sync {
    fn legs(self: Arc<Self>, spots: &[Spot]) -> LegTable;
    fn user(&self) -> RoadUser;
    /// The roads of a smaller kind of vehicle, if those were taken from the extract too.
    fn of_smaller(&self, user: RoadUser) -> Option<Arc<dyn Roads>>;

    /// As an instance's file holds them.
    fn to_bytes(&self) -> Vec<u8>;
    /// It begins and ends on the road.
    fn track(&self, from: Spot, to: Spot) -> Polyline;
    /// It is infinite if the spot's own road connects with none of the others.
    fn metres_from_road(&self, spot: Spot) -> f64;
    /// The metres from a road, past which a place cannot be served.
    fn longest_walk(&self) -> f64;
    /// Whether the streets around a spot were kept.
    fn covers(&self, spot: Spot) -> bool;
    fn backdrop(&self) -> Backdrop;
}

/// The roads of an instance, and how it rounds their distances.
#[derive(Clone, Debug)]
pub struct Streets {
    pub roads: Arc<dyn Roads>,
    pub rounding: Rounding,
}

impl Streets {
    /// `None` if its roads were not taken from the extract.
    pub fn of_user(&self, user: RoadUser) -> Option<Self> {
        let roads = if self.roads.user() == user { Arc::clone(&self.roads) } else { self.roads.of_smaller(user)? };
        Some(Self { roads, ..*self })
    }

    /// Whether a driver can walk to a spot from a road.
    pub fn reaches(&self, spot: Spot) -> bool {
        self.roads.metres_from_road(spot) <= self.roads.longest_walk()
    }

    /// The fault of a place that is off the map for `all` kinds of vehicle.
    pub fn missing_road(all: &[Self], name: &str, spot: Spot) -> Option<String> {
        let metres = Some(metres_from_any(all, spot)).filter(|_| all.iter().all(|it| !it.reaches(spot)))?;
        Some(match metres.is_finite() {
            true => format!(
                "{} lies {:.1} km from any road of the extract that the vehicles can reach",
                quoted(name),
                metres / 1000.0
            ),
            false => format!(
                "{} lies on a road that no road or car ferry of the extract connects with the others",
                quoted(name)
            ),
        })
    }

    /// The warning about those of `places` to which some driver who may serve them has a long walk.
    pub fn far_from_roads(all: &[Self], places: &[(&str, Spot)]) -> Option<String> {
        let longest_walk = |spot: Spot| {
            all.iter().filter(|it| it.reaches(spot)).map(|it| it.roads.metres_from_road(spot)).fold(0.0, f64::max)
        };
        let offsets = places.iter().map(|&(name, spot)| (name, longest_walk(spot)));
        let (far, metres): (Vec<&str>, Vec<f64>) = offsets.filter(|it| it.1 > FAR).unzip();
        let most = metres.into_iter().reduce(f64::max)?;
        Some(format!(
            "Up to {most:.0} m from the nearest road that connects, where the vehicle stops: {}.",
            listed(&far)
        ))
    }

    pub(crate) fn between(&self, stops: &[Stop]) -> StreetLegs {
        let spots: Vec<Spot> = stops.iter().map(|stop| (stop.x, stop.y)).collect();
        let is_reached = spots.iter().map(|&spot| self.reaches(spot)).collect();
        StreetLegs { table: Arc::clone(&self.roads).legs(&spots), is_reached, rounding: self.rounding }
    }
}

fn metres_from_any(all: &[Streets], spot: Spot) -> f64 {
    all.iter().map(|it| it.roads.metres_from_road(spot)).fold(f64::INFINITY, f64::min)
}

/// The kilometres and the minutes between the places of one instance.
pub(crate) struct StreetLegs {
    table: LegTable,
    /// By place. Another kind of vehicle may get to where this one does not.
    is_reached: Vec<bool>,
    rounding: Rounding,
}

impl StreetLegs {
    fn in_ticks(&self, Leg { metres, seconds }: Leg) -> routing::Leg {
        let distance = self.rounding.apply(f64::from(metres) / 1000.0);
        routing::Leg { distance, time: ticks_up(seconds.into(), MINUTE / 60) }
    }
}

impl Legs for StreetLegs {
    fn leg(&self, from: usize, to: usize) -> routing::Leg {
        match from == to || (self.is_reached[from] && self.is_reached[to]) {
            true => self.in_ticks((self.table)(from, to)),
            false => routing::Leg { distance: Matrix::MISSING, time: Matrix::MISSING },
        }
    }

    fn ceiling(&self) -> routing::Leg {
        let places = 0..self.is_reached.len();
        let legs = places.clone().flat_map(|from| places.clone().map(move |to| (self.table)(from, to)));
        let longer = |a: Leg, b: Leg| Leg { metres: a.metres.max(b.metres), seconds: a.seconds.max(b.seconds) };
        self.in_ticks(legs.fold(Leg::default(), longer))
    }
}
