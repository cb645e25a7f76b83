//! A small instance as plain data that needs no file. Links carry it, so its JSON is a stored format.

use base::{Cost, Load, Time};
use model::cutting::Stock;
use model::duties::{Duties, Places, Rules, Transfers};
use model::routing::{Fleet, Loads, Matrix, Metric, Routing, RoutingParts, Travel, UNLIMITED, VehicleType, ticks};
use model::{Fault, InputError, Instance, Model, Notation, StopOutline, TripOutline, rows};
use serde::{Deserialize, Serialize};

/// The most customers or trips.
pub const MOST_ITEMS: usize = 25;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Case {
    Rolls(Stock),
    Routes(RoutingCase),
    Duties(Timetable),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RoutingCase {
    /// The depot, then the customers.
    pub stops: Vec<StopOutline>,
    pub capacity: Option<f64>,
    pub vehicles: Option<usize>,
    pub notation: Notation,
    pub(super) vehicle_cost: f64,
    /// With and without waiting.
    pub(super) longest: [Option<f64>; 2],
    pub(super) roads: Roads,
}

/// A second type of vehicle, beside the case's own vans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trucks {
    pub count: u32,
    pub capacity: u32,
    /// For each that is used.
    pub cost: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Roads {
    Measured(Metric),
    /// Distances and times.
    Given([Table; 2]),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timetable {
    pub trips: Vec<TripOutline>,
    pub rules: Rules,
    drivers: Option<usize>,
    /// From the end of each trip to the start of each; `None` without places.
    pub(super) transfers: Option<Table>,
}

/// Ticks, row by row, with `None` where there is no way.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Table(Vec<Option<i64>>);

impl Table {
    fn of(size: usize, ticks: impl Fn(usize, usize) -> i64) -> Self {
        Self(
            (0..size * size)
                .map(|at| Some(ticks(at / size, at % size)).filter(|&ticks| ticks < Matrix::MISSING))
                .collect(),
        )
    }

    fn matrix(&self, size: usize) -> Result<Matrix, Fault> {
        let is_sound =
            self.0.len() == size * size && self.0.iter().flatten().all(|ticks| (0..UNLIMITED).contains(ticks));
        let matrix = || Matrix::from_fn(size, |from, to| self.0[from * size + to].unwrap_or(Matrix::MISSING));
        is_sound.then(matrix).ok_or_else(|| Fault::general("a table of distances or times does not fit the instance"))
    }
}

impl Case {
    /// The first `most` customers or trips of an instance.
    pub(super) fn of(instance: &Instance, most: usize) -> Result<Self, Fault> {
        let (mut outline, size) = (instance.outline(), instance.size().min(most));
        Ok(match &instance.model {
            Model::Routing(routing) => {
                let vehicle = &routing.fleet.types[0];
                let is_plain = routing.is_basic()
                    && routing.classes().len() == 1
                    && (vehicle.start, vehicle.end, vehicle.distance_cost) == (0, Some(0), 1.0)
                    && (vehicle.opens.0, vehicle.closes.0) == (0, UNLIMITED)
                    && (1..=size).all(|node| !routing.is_optional(node) && routing.stops[node].vehicles.is_none());
                if !is_plain {
                    return Err(Fault::general(
                        "the lessons show like vehicles from one depot, which serve every stop; this instance has more",
                    ));
                }
                outline.stops.truncate(size + 1);
                let tables =
                    || [routing.distances(), routing.times()].map(|all| Table::of(size + 1, |a, b| all.get(a, b)));
                let limits = [vehicle.max_duration, vehicle.max_work];
                Self::Routes(RoutingCase {
                    stops: outline.stops,
                    capacity: outline.capacity,
                    vehicles: outline.vehicles,
                    vehicle_cost: outline.vehicle_cost,
                    longest: limits.map(|limit| limit.map(|limit| routing.notation.time(limit))),
                    notation: outline.notation,
                    roads: routing.travel.metric().map_or_else(|| Roads::Given(tables()), Roads::Measured),
                })
            }
            Model::Runs(_) => return Err(Fault::general("the lessons show timetables without blocks or a garage")),
            Model::Duties(duties) => {
                outline.trips.truncate(size);
                let transfer = |a: usize, b: usize| match (&duties.trips[a], &duties.trips[b]) {
                    (first, second) if first.operator != second.operator => Matrix::MISSING,
                    (first, second) => duties.places.transfer(first.to, second.from).0,
                };
                let transfers = (!duties.places.names.is_empty()).then(|| Table::of(size, transfer));
                Self::Duties(Timetable {
                    trips: outline.trips,
                    rules: duties.rules,
                    drivers: duties.drivers,
                    transfers,
                })
            }
        })
    }

    /// The number of orders, customers or trips.
    pub fn items(&self) -> usize {
        match self {
            Self::Rolls(stock) => stock.orders.len(),
            Self::Routes(case) => case.stops.len().saturating_sub(1),
            Self::Duties(timetable) => timetable.trips.len(),
        }
    }
}

fn expect_small(items: usize, name: &str) -> Result<(), Fault> {
    rows::within(name, items as f64, 1.0, MOST_ITEMS as f64).map(drop).map_err(Fault::general)
}

impl RoutingCase {
    /// Whether distances follow from positions.
    pub fn is_movable(&self) -> bool {
        matches!(self.roads, Roads::Measured(_))
    }

    /// From each stop to each, without service.
    pub(super) fn travel_times(&self) -> Option<Vec<Vec<f64>>> {
        let (routing, stops) = (self.build(None).ok()?, 0..self.stops.len());
        let time = |from: usize, to: usize| routing.notation.time(Time(routing.leg(from, to).time));
        Some(stops.clone().map(|from| stops.clone().map(|to| time(from, to)).collect()).collect())
    }

    pub(super) fn build(&self, trucks: Option<Trucks>) -> Result<Routing, InputError> {
        expect_small(self.stops.len().saturating_sub(1), "the number of customers")?;
        let notation = self.notation.clone();
        let stops = self.stops.iter().enumerate().map(|(at, row)| rows::stop(row, at == 0, &notation));
        let stops: Vec<_> = stops.collect::<Result<_, _>>()?;
        let travel = match &self.roads {
            Roads::Given([distances, times]) => {
                Travel::given(distances.matrix(stops.len())?, Some(times.matrix(stops.len())?))
            }
            Roads::Measured(metric) => Travel::Estimated(metric.check().map_err(Fault::general)?),
        };
        let fleet = self.fleet(trucks).map_err(Fault::general)?;
        Ok(RoutingParts { notation, ..RoutingParts::new(stops, fleet, travel) }.build()?)
    }

    fn fleet(&self, trucks: Option<Trucks>) -> Result<Fleet, String> {
        let [max_duration, max_work] = self
            .longest
            .map(|limit| limit.map(|limit| rows::time("the longest route", limit, &self.notation)).transpose());
        let capacity = self.capacity.map(|capacity| rows::amount("the capacity", capacity)).transpose()?;
        let vehicle = VehicleType {
            capacities: Loads::up_to(Load(capacity.map_or(UNLIMITED, ticks))),
            fixed_cost: Cost(ticks(rows::amount("the cost of a vehicle", self.vehicle_cost)?)),
            max_duration: max_duration?,
            max_work: max_work?,
            ..VehicleType::default()
        };
        let Some(Trucks { count, capacity, cost }) = trucks else { return Ok(Fleet::uniform(vehicle, self.vehicles)) };
        rows::within("the number of trucks", count.into(), 1.0, MOST_ITEMS as f64)?;
        let truck = VehicleType {
            name: "Truck".to_owned(),
            count: Some(count as usize),
            capacities: Loads::up_to(Load(ticks(rows::amount("a truck’s capacity", capacity.into())?))),
            fixed_cost: Cost(ticks(rows::amount("the cost of a truck", cost.into())?)),
            ..vehicle.clone()
        };
        if truck.capacity() <= vehicle.capacity() {
            return Err("a truck must carry more than a van".to_owned());
        }
        Ok(Fleet::of(vec![VehicleType { name: "Van".to_owned(), count: self.vehicles, ..vehicle }, truck]))
    }
}

impl Timetable {
    pub(super) fn build(&self) -> Result<Duties, InputError> {
        let size = self.trips.len();
        expect_small(size, "the number of trips")?;
        self.rules.check()?;
        // Each trip gets two places of its own: first all the ends, then all the starts.
        let trips = self.trips.iter().enumerate().map(|(at, row)| rows::trip(row, [size + at, at, 0]));
        let mut places = Places::default();
        if let Some(between) = self.transfers.as_ref().map(|table| table.matrix(size)).transpose()? {
            let (ends, starts) = (self.trips.iter().map(|trip| &trip.to), self.trips.iter().map(|trip| &trip.from));
            places.names = ends.chain(starts).cloned().collect();
            places.transfers = Transfers::Table(Matrix::from_fn(2 * size, |a, b| between.get(a % size, b % size)));
        }
        Ok(Duties::new(trips.collect::<Result<_, _>>()?, places, self.rules, self.drivers))
    }
}
