//! Where VROOM's tasks and vehicles are, and the travel between them.

use std::sync::Arc;

use model::error::{Fault, quoted};
use model::limits::{LARGEST, MOST_VEHICLE_CLASSES};
use model::routing::{Matrix, Point, Profile, TICKS, Travel, ticks};
use serde::Deserialize;
use serde_json::Value;
use streets::Size;

use super::SECOND;
use super::json::{Json, LARGEST_INTEGER};
use crate::{ReadOptions, globe};

/// The default has neither, and is no way from anywhere: it is where a vehicle without a start begins.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Location {
    pub index: Option<usize>,
    /// Longitude and latitude.
    pub position: Option<(f64, f64)>,
}

impl Location {
    /// The same for all locations that VROOM takes for one.
    pub fn site(self) -> String {
        match (self.index, self.position) {
            (Some(index), _) => index.to_string(),
            (None, Some((x, y))) => format!("{x} {y}"),
            (None, None) => super::ANYWHERE.to_owned(),
        }
    }
}

/// What the matrices of distances hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Kilometres,
    Seconds,
    Costs,
}

/// The profiles that the vehicles have, in the order of their first use.
pub struct Roads<'a> {
    pub profiles: Vec<Matrices<'a>>,
    pub measure: Measure,
    /// The rows of the smallest matrix; 0 if travel is estimated.
    size: usize,
}

/// Those of one profile. Without any, travel is estimated.
#[derive(Default)]
pub struct Matrices<'a> {
    name: &'a str,
    durations: Option<Json<'a>>,
    distances: Option<Json<'a>>,
    costs: Option<Json<'a>>,
    size: usize,
    /// The km/h of the profile, where travel is estimated.
    usual_speed: f64,
}

/// In km/h, by a part of a profile's name. Any other profile is a motor vehicle's.
const SLOW_PROFILES: [(&str, f64); 7] = [
    ("foot", 5.0),
    ("walk", 5.0),
    ("pedestrian", 5.0),
    ("hiking", 5.0),
    ("wheelchair", 4.0),
    ("bike", CYCLING),
    ("cycl", CYCLING),
];
const CYCLING: f64 = 15.0;

fn profile_of<'a>(vehicle: &Json<'a>) -> Result<&'a str, Fault> {
    vehicle.text("profile").map(|name| if name.is_empty() { "car" } else { name })
}

impl<'a> Matrices<'a> {
    fn of(input: &Json<'a>, name: &'a str, is_stored: bool) -> Result<Self, Fault> {
        let slow = SLOW_PROFILES.iter().find(|(part, _)| name.contains(part) && !name.contains("motor") && !is_stored);
        let mut roads = Self {
            name,
            durations: input.get("matrix"),
            usual_speed: slow.map_or(globe::SPEED, |it| it.1),
            ..Self::default()
        };
        if let Some(matrices) = input.get("matrices") {
            let own = matrices
                .get(name)
                .ok_or_else(|| matrices.fault(format!("there is none for the profile {}", quoted(name))))?;
            (roads.durations, roads.distances, roads.costs) =
                (Some(own.required("durations")?), own.get("distances"), own.get("costs"));
        }
        roads.size = roads.durations.as_ref().and_then(|it| it.value.as_array()).map_or(0, Vec::len);
        for matrix in [&roads.durations, &roads.distances, &roads.costs].into_iter().flatten() {
            let rows = matrix.items()?;
            let is_whole = |value: &Value| value.as_u64().is_some_and(|value| value <= LARGEST_INTEGER);
            let is_sound = |row: &&Json| {
                row.value.as_array().is_some_and(|row| row.len() == roads.size && row.iter().all(is_whole))
            };
            if let Some(faulty) =
                rows.iter().find(|row| !is_sound(row)).or((rows.len() != roads.size).then_some(matrix))
            {
                return Err(faulty
                    .fault(format!("a matrix must have {0} rows of {0} whole numbers, none negative", roads.size)));
            }
        }
        Ok(roads)
    }

    /// By the names that OSRM, openrouteservice and Valhalla give their profiles. `None` for someone on foot.
    pub fn size_on_streets(&self) -> Option<Size> {
        match self.usual_speed {
            CYCLING => Some(Size::BICYCLE),
            ..CYCLING => None,
            _ if ["hgv", "truck", "lorry", "bus"].iter().any(|part| self.name.contains(part)) => Some(Size::LORRY),
            _ => Some(Size::VAN),
        }
    }

    pub fn has_costs(&self) -> bool {
        self.costs.is_some()
    }

    pub fn has_distances(&self) -> bool {
        self.distances.is_some() || self.durations.is_none()
    }

    pub fn speed(&self, options: &ReadOptions) -> f64 {
        options.speed.unwrap_or(self.usual_speed)
    }

    /// The distances by `measure`, and the times, which are whole seconds. Costs that are not the measure become tolls.
    fn between(&self, locations: &[Location], measure: Measure, options: &ReadOptions) -> Profile {
        let given = |matrix: Option<&Json>, ticks: i64| {
            Matrix::from_fn(locations.len(), |from, to| {
                let ends = locations[from].index.zip(locations[to].index).filter(|_| from != to);
                ticks * ends.and_then(|(from, to)| matrix?.value[from][to].as_i64()).unwrap_or_default()
            })
        };
        let distances = |durations| match measure {
            Measure::Kilometres => given(self.distances.as_ref(), TICKS / 1000),
            Measure::Seconds => given(Some(durations), TICKS),
            Measure::Costs => given(self.costs.as_ref(), TICKS),
        };
        let [distances, times] = match &self.durations {
            Some(durations) => [distances(durations), given(Some(durations), SECOND)],
            None => self.estimate(locations, options),
        };
        let tolls =
            self.costs.as_ref().filter(|_| measure != Measure::Costs).map(|costs| Arc::new(given(Some(costs), TICKS)));
        Profile { name: self.name.to_owned(), travel: Travel::given(distances, Some(times)), tolls }
    }

    fn estimate(&self, locations: &[Location], options: &ReadOptions) -> [Matrix; 2] {
        let points: Vec<_> = locations.iter().map(|it| it.position.map(|(x, y)| Point::new(y, x))).collect();
        let (detour, speed) = (options.detour.unwrap_or(globe::DETOUR), self.speed(options));
        let metres = |from: usize, to: usize| {
            points[from].zip(points[to]).map_or(0.0, |(from, to)| (1000.0 * detour * from.kilometres_to(to)).round())
        };
        let seconds = |from, to| (3.6 * metres(from, to) / speed).ceil().min(LARGEST) as i64;
        [
            Matrix::from_fn(locations.len(), |from, to| ticks(metres(from, to) / 1000.0)),
            Matrix::from_fn(locations.len(), |from, to| SECOND * seconds(from, to)),
        ]
    }
}

impl<'a> Roads<'a> {
    pub fn of(input: &Json<'a>, vehicles: &[Json<'a>], is_stored: bool) -> Result<Self, Fault> {
        let mut profiles: Vec<Matrices> = Vec::new();
        for vehicle in vehicles {
            let name = profile_of(vehicle)?;
            if profiles.iter().all(|known| known.name != name) {
                profiles.push(Matrices::of(input, name, is_stored)?);
            }
            if profiles.len() > MOST_VEHICLE_CLASSES {
                return Err(vehicle.fault(format!("there can be up to {MOST_VEHICLE_CLASSES} profiles")));
            }
        }
        let measure = match &profiles[..] {
            [only] if only.has_costs() && vehicles.iter().all(|it| it.get("max_distance").is_none()) => Measure::Costs,
            all if all.iter().any(Matrices::has_distances) => Measure::Kilometres,
            _ => Measure::Seconds,
        };
        Ok(Self { size: profiles.iter().map(|it| it.size).min().unwrap_or_default(), measure, profiles })
    }

    pub fn is_estimated(&self) -> bool {
        self.profiles[0].durations.is_none()
    }

    /// The file's metres, where its matrix of costs takes their place in the instance.
    pub fn spare_distances(&self) -> Vec<Vec<u32>> {
        let matrix = self.profiles[0].distances.as_ref().filter(|_| self.measure == Measure::Costs);
        matrix.and_then(|it| Vec::deserialize(it.value).ok()).unwrap_or_default()
    }

    /// Whether the first profile is just the instance's own travel, which has no tolls.
    fn is_first_plain(&self) -> bool {
        !self.profiles[0].has_costs() || self.measure == Measure::Costs
    }

    /// A vehicle's matrices, and the number of its profile in the instance.
    pub fn of_vehicle(&self, vehicle: &Json) -> Result<(&Matrices<'a>, usize), Fault> {
        let name = profile_of(vehicle)?;
        let at = self.profiles.iter().position(|it| it.name == name).unwrap_or_default();
        Ok((&self.profiles[at], at + usize::from(!self.is_first_plain())))
    }

    /// The one under `key` and its index; `None` if there is neither.
    pub fn location(&self, owner: &Json, key: &str) -> Result<Option<Location>, Fault> {
        let index_key = format!("{key}_index");
        let position = owner.get(key).map(|given| {
            let degrees = |at: usize, most: f64| given.value.get(at)?.as_f64().filter(|value| value.abs() <= most);
            degrees(0, 180.0)
                .zip(degrees(1, 90.0))
                .ok_or_else(|| given.fault("expected [longitude, latitude], in degrees"))
        });
        let position = position.transpose()?;
        if position.is_none() && owner.get(&index_key).is_none() {
            return Ok(None);
        }
        let index = match self.size.checked_sub(1) {
            Some(last) => Some(owner.required(&index_key)?.integer(last as u64)? as usize),
            None => owner.required(key).map(|_| None)?,
        };
        Ok(Some(Location { index, position }))
    }

    /// The instance's own travel, and its profiles.
    pub fn between(&self, locations: &[Location], options: &ReadOptions) -> (Travel, Vec<Profile>) {
        let mut profiles: Vec<Profile> =
            self.profiles.iter().map(|it| it.between(locations, self.measure, options)).collect();
        let own = if self.is_first_plain() { profiles.remove(0).travel } else { profiles[0].travel.clone() };
        (own, profiles)
    }
}
