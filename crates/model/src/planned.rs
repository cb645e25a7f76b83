//! A checked plan as data that stands by itself: everything goes by its id, and has its times.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::duties::Duty;
use crate::outline::Outline;
use crate::review::Review;
use crate::routing::{Route, Total};
use crate::runs::{Activity, Blocks, MINUTE, Seconds};

/// One vehicle's day, in the instance's units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PlannedRoute {
    /// Its vehicle's name, where the instance lists vehicles.
    pub vehicle: Option<String>,
    /// The id of the depot where it starts.
    pub start: String,
    /// The same for its end; `None` if it ends at its last stop.
    pub end: Option<String>,
    pub leaves: f64,
    pub returns: f64,
    /// From the start of loading to the end.
    pub duration: f64,
    pub distance: f64,
    pub cost: f64,
    /// Its stops and reloads, in order.
    pub visits: Vec<PlannedVisit>,
    /// When each break starts and ends.
    pub breaks: Vec<(f64, f64)>,
    /// One for each limit of its vehicle.
    pub totals: Vec<Total>,
    /// Whether its vehicle has broken down after its last stop. The way home is then only counted.
    #[serde(default)]
    pub has_broken_down: bool,
}

/// A stop on a route, or a reload at a depot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PlannedVisit {
    pub id: String,
    pub is_reload: bool,
    pub arrives: f64,
    /// When service starts.
    pub starts: f64,
    pub leaves: f64,
    /// How long after the end of its window service starts, or zero.
    #[serde(default)]
    pub late: f64,
    /// What is aboard as the vehicle leaves, of each kind of load.
    pub load: Vec<f64>,
}

/// One driver's day, in minutes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PlannedDuty {
    /// Its type, under work rules.
    pub duty_type: Option<String>,
    pub signs_on: f64,
    pub signs_off: f64,
    pub driving: f64,
    pub work: f64,
    pub paid: f64,
    pub cost: f64,
    pub pieces: Vec<Piece>,
    /// When each break starts and ends.
    pub breaks: Vec<(f64, f64)>,
    /// The same for each long gap that is no work.
    pub splits: Vec<(f64, f64)>,
}

/// What a driver takes in a row on one bus. Without a garage, each trip is a piece.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Piece {
    /// The name of its block, if there are blocks.
    pub block: Option<String>,
    pub tasks: Vec<PlannedTask>,
}

/// A task or a trip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PlannedTask {
    pub id: String,
    pub start: f64,
    pub end: f64,
    /// The name of the place where it starts; empty in a timetable without places.
    pub from: String,
    pub to: String,
}

/// One stay of a bus away from the garage, in minutes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PlannedBlock {
    pub name: String,
    /// Counted from 1. Blocks that do not overlap may share one.
    pub bus: usize,
    pub start: f64,
    pub end: f64,
    /// The ids of its trips, in order.
    pub trips: Vec<String>,
}

impl Review {
    /// `outline` is that of the plan's instance.
    pub fn planned_routes(&self, outline: &Outline) -> Vec<PlannedRoute> {
        let id = |place: usize| outline.place(place).id.clone();
        let planned = |(route, &cost): (&Route, &f64)| {
            let visits = route.calls().zip(route.loads_aboard(outline)).map(|(call, load)| PlannedVisit {
                id: id(call.stop),
                is_reload: !(1..outline.stops.len()).contains(&call.stop),
                arrives: call.arrives,
                starts: call.starts,
                leaves: call.leaves,
                late: call.late,
                // Sums of floats must not show as -0.0000000001.
                load: load.into_iter().map(|load| (load * 1e6).round() / 1e6 + 0.0).collect(),
            });
            PlannedRoute {
                vehicle: route.vehicle.map(|vehicle| outline.fleet[vehicle].name.clone()),
                start: id(route.start),
                end: route.end.map(id),
                leaves: route.leaves,
                returns: route.returns,
                duration: route.duration,
                distance: route.distance,
                cost,
                visits: visits.collect(),
                breaks: route.breaks.clone(),
                totals: route.totals.clone(),
                has_broken_down: route.has_broken_down,
            }
        };
        self.walked.routes.iter().zip(&self.costs).map(planned).collect()
    }

    pub fn planned_duties(&self, outline: &Outline) -> Vec<PlannedDuty> {
        let planned = |(at, duty): (usize, &Duty)| PlannedDuty {
            duty_type: self.plan.vehicles.get(at).cloned(),
            signs_on: duty.signs_on,
            signs_off: duty.signs_off,
            driving: duty.driving,
            work: duty.work,
            paid: duty.paid,
            cost: duty.cost,
            pieces: pieces(duty, outline),
            breaks: duty.breaks.clone(),
            splits: duty.splits.clone(),
        };
        self.walked.duties.iter().enumerate().map(planned).collect()
    }
}

fn pieces(duty: &Duty, outline: &Outline) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (at, &place) in duty.trips.iter().enumerate() {
        let (trip, buses) = (outline.trips[place].clone(), outline.blocks.as_ref());
        let task = PlannedTask { id: trip.id, start: trip.start, end: trip.end, from: trip.from, to: trip.to };
        match pieces.last_mut().filter(|_| buses.is_some() && !duty.pieces.contains(&at)) {
            Some(piece) => piece.tasks.push(task),
            None => {
                let block = buses.map(|buses| buses.blocks[buses.tasks[place].block].name.clone());
                pieces.push(Piece { block, tasks: vec![task] });
            }
        }
    }
    pieces
}

impl Blocks {
    pub fn planned(&self) -> Vec<PlannedBlock> {
        let minutes = |time: Seconds| f64::from(time) / f64::from(MINUTE);
        let empty = |name: &String, bus: usize| PlannedBlock {
            name: name.clone(),
            bus: bus + 1,
            start: f64::INFINITY,
            end: f64::NEG_INFINITY,
            trips: Vec::new(),
        };
        let mut blocks: Vec<PlannedBlock> = self.blocks.iter().map(|block| empty(&block.name, block.bus)).collect();
        let mut tasks: Vec<_> = self.tasks.iter().collect();
        tasks.sort_by_cached_key(|task| i64::from(task.start));
        for task in tasks {
            let block = &mut blocks[task.block];
            (block.start, block.end) = (block.start.min(minutes(task.start)), block.end.max(minutes(task.end)));
            let trips = task.movements.iter().filter(|it| it.activity == Activity::Trip && !it.is_mid_trip[0]);
            block.trips.extend(trips.map(|movement| movement.trip.clone()));
        }
        blocks.retain(|block| block.start.is_finite());
        blocks
    }
}
