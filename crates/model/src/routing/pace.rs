//! Vehicles that travel differently: on other roads, or at another speed.

use std::sync::{Arc, OnceLock};

use base::{Cost, Time};

use super::fleet::VehicleType;
use super::instance::Routing;
use super::matrix::Matrix;
use super::stop::Stop;
use super::ticks::{UNLIMITED, ticks_up, units};
use super::traffic::{Drive, Traffic};
use super::travel::{Leg, Legs, Travel};
use super::under_way::UnderWay;
use crate::notation::Notation;
use crate::roads::Streets;

/// How one type of vehicle travels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// Its place among [`Conditions::profiles`], from 1. With 0 it takes the instance's own travel.
    pub profile: usize,
    /// How many times as fast as that it is.
    pub speed_factor: f64,
    /// The most distance in 60 units of time.
    pub top_speed: Option<f64>,
    /// Whether traffic does not slow it, as with a bicycle.
    pub avoids_traffic: bool,
}

impl Default for Pace {
    fn default() -> Self {
        Self { profile: 0, speed_factor: 1.0, top_speed: None, avoids_traffic: false }
    }
}

impl Pace {
    /// A leg of its profile, as this vehicle drives it without traffic. `margin` is the share that is added for safety.
    pub(super) fn on(self, leg: Leg, margin: f64, notation: &Notation) -> Leg {
        if !leg.exists() || (self.speed_factor, self.top_speed, margin) == (1.0, None, 0.0) {
            return leg;
        }
        let at_top_speed =
            self.top_speed.map_or(0.0, |speed| units(leg.distance) * 60.0 / speed * notation.time_ticks() as f64);
        let time = (leg.time as f64 / self.speed_factor).max(at_top_speed) * (1.0 + margin);
        Leg { time: ticks_up(time, 1).min(Matrix::MISSING - 1), ..leg }
    }
}

/// The roads of some vehicles, such as those of lorries.
#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    pub travel: Travel,
    /// What each leg costs on top of its distance and its time.
    pub tolls: Option<Arc<Matrix>>,
}

/// What holds for a whole instance beside its stops, its fleet and its usual travel.
#[derive(Clone, Debug, Default)]
pub struct Conditions {
    pub profiles: Vec<Profile>,
    pub traffic: Traffic,
    /// What a unit of distance costs, in a straight line from each stop to the centre of its route.
    pub spread_cost: f64,
    pub under_way: Option<UnderWay>,
}

impl Conditions {
    /// The same for some of the places, in this order.
    pub(super) fn keeping(&self, places: &[usize]) -> Self {
        let profile = |it: &Profile| Profile {
            name: it.name.clone(),
            travel: it.travel.keeping(places),
            tolls: it.tolls.as_ref().map(|tolls| Arc::new(tolls.keeping(places))),
        };
        Self { profiles: self.profiles.iter().map(profile).collect(), traffic: self.traffic.keeping(places), ..*self }
    }

    /// Whether they change nothing for a vehicle without a profile.
    pub fn are_plain(&self) -> bool {
        self.traffic.periods.is_empty()
            && self.traffic.margin == 0.0
            && self.spread_cost == 0.0
            && self.under_way.is_none()
    }
}

/// The legs of all profiles, and the matrices of each distinct pace once they have been asked for.
pub(super) struct Paces {
    profiles: Vec<Box<dyn Legs>>,
    pub(super) all: Vec<(Pace, OnceLock<[Arc<Matrix>; 2]>)>,
}

impl Paces {
    pub(super) fn new(types: &[VehicleType], profiles: &[Profile], stops: &[Stop], notation: &Notation) -> Self {
        let mut all = Vec::<(Pace, _)>::new();
        for vehicle in types {
            all.extend(all.iter().all(|it| it.0 != vehicle.pace).then(|| (vehicle.pace, OnceLock::new())));
        }
        Self { profiles: profiles.iter().map(|it| it.travel.between(stops, notation)).collect(), all }
    }

    pub(super) fn place_of(&self, pace: Pace) -> usize {
        self.all.iter().position(|it| it.0 == pace).unwrap_or_default()
    }
}

impl Routing {
    pub(super) fn legs_of(&self, pace: Pace) -> &dyn Legs {
        pace.profile.checked_sub(1).map_or(&*self.legs, |at| &*self.paces.profiles[at])
    }

    /// The real streets that a vehicle of this pace drives on.
    pub fn streets_of(&self, pace: Pace) -> Option<&Streets> {
        pace.profile.checked_sub(1).map_or(&self.travel, |at| &self.conditions.profiles[at].travel).streets()
    }

    /// The real streets of all vehicles. There are none if some vehicle needs no roads to get to a stop.
    pub fn streets_in_use(&self) -> Vec<Streets> {
        self.paces.all.iter().map(|it| self.streets_of(it.0).cloned()).collect::<Option<_>>().unwrap_or_default()
    }

    /// Whether stops can be moved and added.
    pub fn follows_positions(&self) -> bool {
        let Conditions { profiles, traffic, .. } = &self.conditions;
        let is_measured = |profile: &Profile| profile.travel.follows_positions() && profile.tolls.is_none();
        self.travel.follows_positions() && profiles.iter().all(is_measured) && !traffic.has_matrices()
    }

    /// No leg of any vehicle is longer, or takes longer at any time.
    pub(super) fn longest_leg(&self) -> Leg {
        let (traffic, mut longest) = (&self.conditions.traffic, Leg::default());
        for &(pace, _) in &self.paces.all {
            let Leg { distance, time } = self.legs_of(pace).ceiling();
            let paced = |time: i64| pace.on(Leg { distance, time }, traffic.margin, &self.notation).time;
            longest = Leg {
                distance: longest.distance.max(distance),
                time: longest.time.max(traffic.longest_time(paced(time), paced)),
            };
        }
        longest
    }

    /// Whether every vehicle takes the instance's own distances and times.
    pub(super) fn has_one_pace(&self) -> bool {
        self.conditions.are_plain() && self.paces.all.iter().all(|it| it.0 == Pace::default())
    }

    pub fn tolls_of(&self, pace: Pace) -> Option<&Arc<Matrix>> {
        self.conditions.profiles[pace.profile.checked_sub(1)?].tolls.as_ref()
    }

    pub fn toll(&self, pace: Pace, from: usize, to: usize) -> Cost {
        Cost(self.tolls_of(pace).map_or(0, |tolls| tolls.get(from, to)))
    }

    /// Without traffic.
    #[inline]
    pub fn leg_at(&self, pace: Pace, from: usize, to: usize) -> Leg {
        let leg = if pace.profile == 0 { self.leg(from, to) } else { self.legs_of(pace).leg(from, to) };
        pace.on(leg, self.conditions.traffic.margin, &self.notation)
    }

    pub fn has_traffic(&self, pace: Pace) -> bool {
        !pace.avoids_traffic && !self.conditions.traffic.periods.is_empty()
    }

    /// A leg that exists, at any time of day.
    #[inline]
    pub(super) fn drive_at(&self, pace: Pace, from: usize, to: usize) -> Drive<'_> {
        let leg = self.leg_at(pace, from, to);
        match self.has_traffic(pace) {
            true => Drive::in_traffic(self, pace, (from, to), leg),
            false => Drive::steady(Time(leg.time)),
        }
    }

    /// The distances between all places, and the least time that each leg takes on any valid route.
    pub fn least_legs(&self, pace: Pace) -> &[Arc<Matrix>; 2] {
        self.paces.all[self.paces.place_of(pace)].1.get_or_init(|| {
            let size = self.stops.len();
            let own = if pace.profile == 0 { self.matrices().clone() } else { self.legs_of(pace).matrices(size) };
            let (margin, has_traffic) = (self.conditions.traffic.margin, self.has_traffic(pace));
            if (pace.speed_factor, pace.top_speed, margin, has_traffic) == (1.0, None, 0.0, false) {
                return own;
            }
            let time = |from: usize, to: usize| {
                let leg = pace.on(own.leg(from, to), margin, &self.notation);
                if !has_traffic || !leg.exists() {
                    return leg.time;
                }
                let (stop, is_customer) = (&self.stops[from], self.is_customer(from));
                let first = stop.opens + if is_customer { stop.least_service() } else { Time::ZERO };
                let last = if is_customer { stop.closes + stop.longest_call() } else { Time(UNLIMITED) };
                Drive::in_traffic(self, pace, (from, to), leg).least_time(first, last.min(self.stops[to].closes)).0
            };
            [Arc::clone(&own[0]), Arc::new(Matrix::from_fn(size, time))]
        })
    }
}
