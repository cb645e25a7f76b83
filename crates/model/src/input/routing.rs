//! A routing instance as plain data.

use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::travel::GivenTravel;
use super::{ProfileInput, TrafficInput, UnderWayInput, expect_count, expect_distinct, table};
use crate::error::{Fault, InputError, quoted};
use crate::instance::Instance;
use crate::limits::{MOST_CUSTOMERS, MOST_DEPOTS, MOST_VEHICLE_CLASSES, MOST_VEHICLE_TYPES};
use crate::notation::Notation;
use crate::outline::{StopOutline, VehicleOutline};
use crate::roads::Streets;
use crate::routing::{
    Collections, Conditions, Fleet, MOST_LOADS, Metric, Routing, RoutingParts, Stop, TICKS, Travel, VehicleType,
};
use crate::rows;

/// Stops and the vehicles that serve them. Distances, times, loads and costs are in units of your choice.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RoutingInput {
    /// At least one. Their windows are their hours, and their service is the time for loading.
    pub depots: Vec<StopOutline>,
    /// The customers.
    pub stops: Vec<StopOutline>,
    /// At least one type of vehicle.
    pub fleet: Vec<VehicleOutline>,
    /// The most vehicles of all types together.
    #[serde(default)]
    pub most_vehicles: Option<usize>,
    /// Whether the plan may leave out as few stops as it must, where the fleet cannot serve all.
    #[serde(default)]
    pub serve_most: bool,
    /// Where on a trip goods may be collected for the depot.
    #[serde(default)]
    pub collections: Collections,
    /// The units, and what the coordinates are.
    #[serde(default)]
    pub notation: Notation,
    /// How distances and times follow from positions, where no matrix gives them. By default both are straight lines.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub estimate: Option<Metric>,
    /// From each place to each, over the depots and then the stops. Where there is no road it is null, or in Rust infinity.
    #[serde(default, deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub distances: Option<Vec<Vec<f64>>>,
    /// The same for travel times. Without them, those follow from the distances at the speed of the estimate.
    #[serde(default, deserialize_with = "table::optional_rows", skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Option<Vec<Vec<Option<f64>>>>")]
    pub times: Option<Vec<Vec<f64>>>,
    /// The roads of the vehicles that name a profile. The others travel as above.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub profiles: Vec<ProfileInput>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub traffic: Option<TrafficInput>,
    /// For compact routes: what a unit of distance costs, in a straight line from each stop to the centre of its route.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spread_cost: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub under_way: Option<UnderWayInput>,
}

impl Instance {
    /// Builds a routing instance without a file.
    pub fn from_stops(input: &RoutingInput) -> Result<Self, InputError> {
        Ok(input.parts(None)?.build()?.into())
    }
}

impl RoutingInput {
    /// With `streets`, travel is on those.
    pub fn parts(&self, streets: Option<&Streets>) -> Result<RoutingParts, Fault> {
        expect_count("depots", self.depots.len(), 1, MOST_DEPOTS)?;
        expect_count("stops", self.stops.len(), 0, MOST_CUSTOMERS)?;
        let (depots, notation) = (self.depots.len(), self.full_notation()?);
        let given: Vec<&StopOutline> = self.depots.iter().chain(&self.stops).collect();
        expect_distinct("depot and stop needs an id", given.iter().map(|row| &row.id[..]))?;
        let fleet = self.build_fleet(&notation)?;
        let vehicles: FxHashMap<&str, usize> = fleet.types.iter().map(|it| &it.name[..]).zip(0..).collect();
        // An instance has its first depot, then the customers, and then the other depots.
        let order: Vec<usize> = [0].into_iter().chain(depots..given.len()).chain(1..depots).collect();
        let stop = |&at: &usize| {
            let mut row = given[at].clone();
            if row.x.is_nan() || row.y.is_nan() {
                let cause = || Fault::general(format!("{} needs \"x\" and \"y\"", quoted(&row.id)));
                (row.x, row.y) =
                    self.distances.as_ref().or(self.times.as_ref()).map(|_| (0.0, 0.0)).ok_or_else(cause)?;
            }
            if at < depots && row.vehicles.is_some() {
                let cause = format!("the depot {} has \"vehicles\"; give each vehicle its \"start\"", quoted(&row.id));
                return Err(Fault::general(cause));
            }
            let stop = rows::stop(&row, at < depots, &notation)?;
            let place = |name: &str| {
                let unknown = || format!("there is no vehicle {}", quoted(name));
                vehicles.get(name).map(|&place| Some(place)).ok_or_else(unknown)
            };
            rows::with_vehicles(stop, &row, &notation, &place)
        };
        let stops: Vec<Stop> = order.iter().map(stop).collect::<Result<_, Fault>>()?;
        let travel = match streets {
            Some(streets) if (&self.estimate, &self.distances, &self.times) == (&None, &None, &None) => {
                Travel::Streets(streets.clone())
            }
            Some(_) => return Err(Fault::general("real streets do not go with an estimate or a matrix")),
            None => GivenTravel { estimate: self.estimate, distances: &self.distances, times: &self.times }
                .in_ticks(&stops, &order, &notation)?,
        };
        let conditions = self.conditions((&stops, &order), streets, &notation)?;
        Ok(RoutingParts { stops, further_depots: depots - 1, fleet, travel, conditions, notation })
    }

    fn conditions(
        &self,
        (stops, order): (&[Stop], &[usize]),
        streets: Option<&Streets>,
        notation: &Notation,
    ) -> Result<Conditions, Fault> {
        expect_count("profiles", self.profiles.len(), 0, MOST_VEHICLE_CLASSES)?;
        expect_distinct("profile needs a name", self.profiles.iter().map(|it| &it.name[..]))?;
        let spread_cost = rows::amount("the cost of spread", self.spread_cost.unwrap_or_default());
        Ok(Conditions {
            profiles: self
                .profiles
                .iter()
                .map(|it| it.in_ticks((stops, order), streets, notation))
                .collect::<Result<_, _>>()?,
            traffic: self.traffic.as_ref().map(|it| it.in_ticks(order, notation)).transpose()?.unwrap_or_default(),
            spread_cost: spread_cost.map_err(Fault::general)?,
            under_way: self.under_way.map(|it| it.in_ticks(notation)).transpose().map_err(Fault::general)?,
        })
    }

    /// It has a unit, if only an empty one, for each kind of load that some stop has.
    fn full_notation(&self) -> Result<Notation, Fault> {
        let mut notation = self.notation.clone();
        expect_count("further kinds of load", notation.further_load_units.len(), 0, MOST_LOADS - 1)?;
        let kinds = |stop: &StopOutline| stop.unloaded().len().max(stop.loaded().len()).min(MOST_LOADS);
        let kinds = self.stops.iter().map(kinds).fold(notation.kinds_of_load(), usize::max);
        notation.further_load_units.resize(kinds - 1, String::new());
        Ok(notation)
    }

    fn build_fleet(&self, notation: &Notation) -> Result<Fleet, Fault> {
        expect_count("types of vehicle", self.fleet.len(), 1, MOST_VEHICLE_TYPES * notation.dates.len().max(1))?;
        if self.fleet.len() > 1 {
            expect_distinct("type of vehicle needs a name", self.fleet.iter().map(|row| &row.name[..]))?;
        }
        let types = self.fleet.iter().map(|row| row.vehicle_type(&self.depots, &self.profiles, notation));
        let mut types: Vec<VehicleType> = types.collect::<Result<_, _>>()?;
        // A single type without a name is not listed in plans, so its number is that of the whole fleet.
        let unlisted = types[0].name.is_empty().then(|| types[0].count.take()).flatten();
        let most = self.most_vehicles.into_iter().chain(unlisted).min();
        Ok(Fleet { types, most, serves_most: self.serve_most, collections: self.collections })
    }

    /// The depots and then the stops, as places in the instance.
    fn places(routing: &Routing) -> Vec<usize> {
        (0..=routing.further_depots()).map(|depot| routing.depot(depot)).chain(1..=routing.customers).collect()
    }

    /// The distances or the travel times of any instance, however it came by them, as they would be given here.
    pub fn travel_of(routing: &Routing, wants_times: bool) -> impl ExactSizeIterator<Item = Vec<f64>> {
        let (matrix, unit) =
            if wants_times { (routing.times(), routing.notation.time_ticks()) } else { (routing.distances(), TICKS) };
        let places = Self::places(routing);
        (0..places.len()).map(move |at| table::row(matrix, places[at], &places, unit))
    }

    /// The data that builds this instance again. Real streets are no part of it.
    pub fn of(routing: &Routing) -> Self {
        let places = Self::places(routing);
        let mut rows: Vec<StopOutline> = places.iter().map(|&at| routing.stop_outline(&routing.stops[at])).collect();
        let (stops, Routing { notation, conditions, .. }) = (rows.split_off(1 + routing.further_depots()), routing);
        let (distances, times) = GivenTravel::matrices_of(&routing.travel, &places, notation);
        Self {
            depots: rows,
            stops,
            fleet: routing.fleet.types.iter().map(|vehicle| VehicleOutline::of(vehicle, routing)).collect(),
            most_vehicles: routing.fleet.most,
            serve_most: routing.fleet.serves_most,
            collections: routing.fleet.collections,
            notation: routing.notation.clone(),
            estimate: routing.travel.metric(),
            distances,
            times,
            profiles: conditions.profiles.iter().map(|it| ProfileInput::of(it, &places, notation)).collect(),
            traffic: Some(TrafficInput::of(&conditions.traffic, &places, notation))
                .filter(|it| *it != TrafficInput::default()),
            spread_cost: Some(conditions.spread_cost).filter(|&cost| cost > 0.0),
            under_way: conditions.under_way.map(|it| UnderWayInput::of(it, notation)),
        }
    }
}
