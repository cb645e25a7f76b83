//! Trips and a garage as plain data.

use model::error::{Fault, InputError, listed, quoted};
use model::input::{expect_count, expect_distinct, optional_rows};
use model::limits::MOST_TRIPS;
use model::runs::{NO_WAY, Place, RunCut, Seconds, WorkRules};
use model::{Notes, rows};
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::timetable::{Call, Settings, Timetable, Trip, Way};

const MOST_PLACES: usize = 3_000;

/// Trips that buses run from a garage. They are chained into blocks, and duties are cut from those. Times are minutes
/// after midnight.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BusInput {
    /// With the garage.
    pub places: Vec<BusPlace>,
    pub trips: Vec<BusTrip>,
    /// The id of the place where blocks start and end.
    pub garage: String,
    /// The minutes between any two places, for an empty bus or a driver without one. Give this or `transfers`.
    #[serde(default)]
    pub transfer: Option<f64>,
    /// The same from each of the places to each. Where there is no way it is null, or in Rust infinity.
    #[serde(default, deserialize_with = "optional_rows")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub transfers: Option<Vec<Vec<f64>>>,
    /// The ids of the places where drivers are relieved, beside the garage. By default they are suggested.
    #[serde(default)]
    pub reliefs: Option<Vec<String>>,
    /// The least minutes between two trips that are chained; by default 3.
    #[serde(default)]
    pub layover: Option<f64>,
    /// The minutes past which a standing bus goes back to the garage; by default 60.
    #[serde(default)]
    pub longest_stand: Option<f64>,
    /// The work rules by their name: us, eu, eu-long or gb. Give this or `rules`.
    #[serde(default)]
    pub rule_set: Option<String>,
    #[serde(default)]
    pub rules: Option<WorkRules>,
    /// The most drivers.
    #[serde(default)]
    pub drivers: Option<usize>,
}

/// A place at which buses call.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BusPlace {
    pub id: String,
    /// What it is shown as; by default its id.
    #[serde(default)]
    pub name: String,
    /// Its longitude and latitude, for the map.
    #[serde(default)]
    pub position: Option<(f64, f64)>,
}

/// One trip of a line.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BusTrip {
    pub id: String,
    #[serde(default)]
    pub line: String,
    /// The trips of one block stay on one bus. Those without a block are chained.
    #[serde(default)]
    pub block: String,
    /// Its first and its last, and between those any at which a driver could be relieved.
    pub calls: Vec<BusCall>,
}

/// A bus at a place.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct BusCall {
    /// The place's id.
    pub place: String,
    pub time: f64,
}

impl BusInput {
    /// Schedules the buses.
    pub fn build(&self, notes: &mut Notes) -> Result<RunCut, InputError> {
        expect_count("trips", self.trips.len(), 1, MOST_TRIPS)?;
        expect_count("places", self.places.len(), 1, MOST_PLACES)?;
        expect_distinct("trip needs an id", self.trips.iter().map(|trip| &trip.id[..]))?;
        expect_distinct("place needs an id", self.places.iter().map(|place| &place.id[..]))?;
        let numbers: FxHashMap<&str, usize> = self.places.iter().map(|place| &place.id[..]).zip(0..).collect();
        let trip = |trip: &BusTrip| {
            trip.in_seconds(&numbers).map_err(|cause| Fault::general(format!("trip {}: {cause}", quoted(&trip.id))))
        };
        let timetable = Timetable {
            trips: self.trips.iter().map(trip).collect::<Result<_, _>>()?,
            places: self.places.iter().map(BusPlace::place).collect::<Result<_, _>>().map_err(Fault::general)?,
            aliases: Vec::new(),
            way: self.way().map_err(Fault::general)?,
            estimate: None,
            usual_rules: WorkRules::NAMES[0],
            other_blocks: Default::default(),
        };
        timetable.schedule(&self.settings()?, notes)
    }

    fn settings(&self) -> Result<Settings, InputError> {
        let rules = match (&self.rule_set, &self.rules) {
            (Some(name), None) => WorkRules::named(name),
            (None, rules) => rules.clone(),
            (Some(_), Some(_)) => None,
        };
        let names = listed(&WorkRules::NAMES);
        let rules =
            rules.ok_or_else(|| Fault::general(format!("give \"rules\", or else a \"rule_set\" of {names}")))?;
        rules.check()?;
        for (name, minutes) in [("the least layover", self.layover), ("the longest stand", self.longest_stand)] {
            rows::within(name, minutes.unwrap_or_default(), 0.0, 1440.0).map_err(Fault::general)?;
        }
        Ok(Settings {
            garage: self.garage.clone(),
            reliefs: self.reliefs.clone(),
            layover: self.layover,
            longest_stand: self.longest_stand,
            work_rules: Some(rules),
            drivers: self.drivers,
            ..Settings::default()
        })
    }

    fn way(&self) -> Result<Way, String> {
        let time = |&minutes: &f64| if minutes == f64::INFINITY { Ok(NO_WAY) } else { seconds("a transfer", minutes) };
        let size = self.places.len();
        match (self.transfer, &self.transfers) {
            (Some(minutes), None) => time(&minutes).map(|time| Box::new(move |_, _| time) as Way),
            (None, Some(rows)) if rows.len() == size && rows.iter().all(|row| row.len() == size) => {
                let times: Vec<Seconds> = rows.iter().flatten().map(time).collect::<Result<_, _>>()?;
                Ok(Box::new(move |from, to| times[from * size + to]))
            }
            (None, Some(_)) => Err(format!("the transfers must be {size} rows of {size}, one for each place in turn")),
            _ => Err("give the minutes between places as \"transfer\" or as \"transfers\"".to_owned()),
        }
    }
}

fn seconds(name: &str, minutes: f64) -> Result<Seconds, String> {
    rows::seconds(name, minutes).map(|time| time.0 as Seconds)
}

impl BusPlace {
    fn place(&self) -> Result<Place, String> {
        if let Some((east, north)) = self.position {
            let named = |axis: &str| format!("place {}: the {axis}", quoted(&self.id));
            rows::within(&named("longitude"), east, -180.0, 180.0)?;
            rows::within(&named("latitude"), north, -90.0, 90.0)?;
        }
        let name = if self.name.is_empty() { &self.id } else { &self.name };
        Ok(Place { id: self.id.clone(), name: name.clone(), position: self.position, ..Place::default() })
    }
}

impl BusTrip {
    fn in_seconds(&self, places: &FxHashMap<&str, usize>) -> Result<Trip, String> {
        let call = |call: &BusCall| {
            let place = *places.get(&call.place[..]).ok_or(format!("{} is none of the places", quoted(&call.place)))?;
            Ok::<_, String>(Call { place, stop: call.place.clone(), time: seconds("a time in minutes", call.time)? })
        };
        let calls: Vec<Call> = self.calls.iter().map(call).collect::<Result<_, _>>()?;
        if calls.len() < 2 || !calls.is_sorted_by(|earlier, later| earlier.time < later.time) {
            return Err("it needs two calls or more, each later than the one before".to_owned());
        }
        Ok(Trip { id: self.id.clone(), line: self.line.clone(), block: self.block.clone(), calls, ..Trip::default() })
    }
}
