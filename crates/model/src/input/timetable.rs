//! A timetable without a garage as plain data.

use base::Time;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{expect_count, expect_distinct, free_name, table};
use crate::duties::{Duties, Places, Rules, SECONDS, Transfers};
use crate::error::{Fault, InputError, quoted};
use crate::instance::Instance;
use crate::limits::MOST_TRIPS;
use crate::outline::TripOutline;
use crate::rows;

/// Trips that drivers take whole, without buses or a garage. Times are minutes after midnight.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TimetableInput {
    /// Their `from` and `to` are the ids of places, or are all empty.
    pub trips: Vec<TripOutline>,
    #[serde(default)]
    pub rules: Rules,
    /// The most drivers.
    #[serde(default)]
    pub drivers: Option<usize>,
    #[serde(default)]
    pub places: Vec<PlaceName>,
    /// The minutes that a driver needs between any two places. Without this and `transfers`, a driver stays at one place.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transfer: Option<f64>,
    /// The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
    #[serde(default, deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub transfers: Option<Vec<Vec<f64>>>,
}

/// A place at which trips start or end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PlaceName {
    pub id: String,
    /// What it is shown as; by default its id.
    #[serde(default)]
    pub name: String,
}

impl Instance {
    /// Builds a timetable without a file. Its trips have no places; a [`TimetableInput`] has those.
    pub fn from_trips(trips: &[TripOutline], rules: Rules) -> Result<Self, InputError> {
        Ok(TimetableInput { trips: trips.to_vec(), rules, ..TimetableInput::default() }.build()?.into())
    }
}

impl TimetableInput {
    pub fn build(&self) -> Result<Duties, InputError> {
        expect_count("trips", self.trips.len(), 0, MOST_TRIPS)?;
        expect_count("places", self.places.len(), 0, 2 * MOST_TRIPS)?;
        expect_distinct("trip needs an id", self.trips.iter().map(|row| &row.id[..]))?;
        expect_distinct("place needs an id", self.places.iter().map(|place| &place.id[..]))?;
        self.rules.check()?;
        let places: FxHashMap<&str, usize> = self.places.iter().map(|place| &place.id[..]).zip(0..).collect();
        let mut operators: Vec<String> = self.trips.iter().map(|trip| trip.operator.clone()).collect();
        operators.sort_unstable();
        operators.dedup();
        let trip = |row: &TripOutline| {
            let place = |id: &str| match places.get(id) {
                Some(&place) => Ok(place),
                None if places.is_empty() && id.is_empty() => Ok(0),
                None => Err(Fault::general(format!("trip {}: {} is none of the places", quoted(&row.id), quoted(id)))),
            };
            rows::trip(row, [place(&row.from)?, place(&row.to)?, operators.partition_point(|it| *it < row.operator)])
        };
        let trips = self.trips.iter().map(trip).collect::<Result<_, _>>()?;
        let name = |place: &PlaceName| if place.name.is_empty() { &place.id } else { &place.name }.clone();
        let places = Places { names: self.places.iter().map(name).collect(), transfers: self.transfers()?, operators };
        Ok(Duties::new(trips, places, self.rules, self.drivers))
    }

    fn transfers(&self) -> Result<Transfers, Fault> {
        let all: Vec<usize> = (0..self.places.len()).collect();
        Ok(match (self.transfer, &self.transfers) {
            (Some(_), Some(_)) => return Err(Fault::general("give \"transfer\" or \"transfers\", and not both")),
            (_, Some(rows)) => Transfers::Table(table::matrix("transfers", rows, &all, SECONDS)?),
            (Some(minutes), _) => Transfers::Flat(rows::seconds("the transfer", minutes).map_err(Fault::general)?),
            (None, None) => Transfers::Flat(if all.is_empty() { Time::ZERO } else { Places::NO_WAY }),
        })
    }

    /// The data that builds this timetable again.
    pub fn of(duties: &Duties) -> Self {
        let mut taken = FxHashSet::default();
        let place = |name: &String| {
            let id = free_name(if name.is_empty() { "Place" } else { name }, &mut taken);
            PlaceName { name: if id == *name { String::new() } else { name.clone() }, id }
        };
        let places: Vec<PlaceName> = duties.places.names.iter().map(place).collect();
        let id = |place: usize| places.get(place).map(|place| place.id.clone()).unwrap_or_default();
        let trips = duties.trips.iter().map(|trip| TripOutline {
            from: id(trip.from),
            to: id(trip.to),
            ..TripOutline::of(trip, &duties.places)
        });
        let (transfer, transfers) = match &duties.places.transfers {
            Transfers::Flat(time) => {
                let is_stated = !places.is_empty() && *time != Places::NO_WAY;
                (is_stated.then(|| time.0 as f64 / SECONDS as f64), None)
            }
            Transfers::Table(times) => (None, Some(table::rows(times, &Vec::from_iter(0..places.len()), SECONDS))),
        };
        Self { trips: trips.collect(), rules: duties.rules, drivers: duties.drivers, places, transfer, transfers }
    }
}
