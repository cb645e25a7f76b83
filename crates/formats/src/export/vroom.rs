//! VROOM's JSON output, for an instance that came as its input. Times are seconds, and distances metres.

use model::routing::{Activity, Pace, Route, Routing, Stop, TICKS};
use model::{Positions, Review, VroomIds};
use serde_json::{Value, json};

use super::NOT_LEGAL;
use crate::vroom::{SECOND, TASKS};

/// VROOM's code for an error in the input.
const INPUT_ERROR: u8 = 2;
/// What the summary adds up over the routes.
const SUMS: [&str; 7] = ["cost", "setup", "service", "duration", "waiting_time", "priority", "distance"];

struct Writer<'a> {
    routing: &'a Routing,
    ids: &'a VroomIds,
}

/// A route up to some step.
#[derive(Default)]
struct Progress {
    steps: Vec<Value>,
    aboard: Vec<i64>,
    /// When the last step ended.
    free: i64,
    /// Travel so far, in seconds and metres.
    duration: i64,
    distance: i64,
}

pub fn write(routing: &Routing, ids: &VroomIds, review: &Review) -> String {
    let writer = Writer { routing, ids };
    let routes: Vec<Value> =
        review.walked.routes.iter().zip(&review.costs).map(|(route, &cost)| writer.route(route, cost)).collect();
    let unassigned: Vec<Value> = review.unserved.iter().map(|&stop| writer.task(&routing.stops[stop])).collect();
    let mut summary = json!({ "routes": routes.len(), "unassigned": unassigned.len(), "violations": [] });
    for key in SUMS.into_iter().filter(|&key| key != "distance" || writer.has_distances()) {
        summary[key] = routes.iter().filter_map(|route| route[key].as_i64()).sum::<i64>().into();
    }
    let visited = review.walked.routes.iter().flat_map(|route| &route.visits).map(|visit| &routing.stops[visit.stop]);
    writer.add_totals(&mut summary, visited);
    let mut output = json!({ "code": 0, "summary": summary, "unassigned": unassigned, "routes": routes });
    if !review.is_legal() {
        (output["code"], output["error"]) =
            (INPUT_ERROR.into(), format!("{NOT_LEGAL}: {}", review.broken_rules().join("; ")).into());
    }
    output.to_string() + "\n"
}

fn seconds(minutes: f64) -> i64 {
    (60.0 * minutes).round() as i64
}

fn describe(owner: &mut Value, description: &str) {
    if !description.is_empty() {
        owner["description"] = description.into();
    }
}

fn number(id: &str) -> Value {
    id.parse::<u64>().map_or_else(|_| id.into(), Value::from)
}

impl Writer<'_> {
    /// The sum of what `stops` get (0), or of what is collected from them (1).
    fn total<'a>(&self, stops: impl Iterator<Item = &'a Stop>, side: usize) -> Vec<i64> {
        let amounts: Vec<&Vec<u64>> =
            stops.filter_map(|stop| Some(&self.ids.tasks.get(&stop.id)?.amounts[side])).collect();
        (0..self.ids.kinds_of_load)
            .map(|kind| amounts.iter().filter_map(|it| it.get(kind)).sum::<u64>() as i64)
            .collect()
    }

    fn add_totals<'a>(&self, owner: &mut Value, stops: impl Iterator<Item = &'a Stop> + Clone) {
        for (side, key) in ["delivery", "pickup"].into_iter().enumerate().filter(|_| self.ids.kinds_of_load > 0) {
            owner[key] = self.total(stops.clone(), side).into();
        }
    }

    fn has_distances(&self) -> bool {
        self.ids.has_distances || !self.ids.metres.is_empty()
    }

    fn metres(&self, pace: Pace, from: usize, to: usize) -> i64 {
        let index = |place: usize| self.ids.location_indices.get(&self.routing.stops[place].id).copied();
        match self.ids.has_distances {
            true => self.routing.leg_at(pace, from, to).distance / (TICKS / 1000),
            false => index(from)
                .zip(index(to))
                .and_then(|(from, to)| self.ids.metres.get(from)?.get(to))
                .map_or(0, |&it| it.into()),
        }
    }

    fn located(&self, mut step: Value, stop: &Stop) -> Value {
        if self.routing.notation.positions == Positions::Globe {
            step["location"] = json!([stop.x, stop.y]);
        }
        if let Some(&index) = self.ids.location_indices.get(&stop.id) {
            step["location_index"] = index.into();
        }
        step
    }

    fn task(&self, stop: &Stop) -> Value {
        let kind = stop.shipment.as_ref().map_or(TASKS[0], |it| TASKS[if it.is_pickup { 1 } else { 2 }]);
        let mut task = json!({ "type": kind, "id": number(stop.id.trim_start_matches(kind).trim_start()) });
        describe(&mut task, &stop.name);
        self.located(task, stop)
    }

    /// The times are the arrival, the start and the end.
    fn add(&self, progress: &mut Progress, mut step: Value, [arrives, starts, ends]: [i64; 3]) {
        // A break that is taken while waiting counts as taken before the arrival.
        let arrives = arrives.max(progress.free).min(starts);
        let setup = step["setup"].as_i64().unwrap_or_default();
        let figures = [
            ("arrival", arrives + self.ids.origin),
            ("waiting_time", starts - arrives),
            ("setup", setup),
            ("service", ends - starts - setup),
            ("duration", progress.duration),
        ];
        let distance = self.has_distances().then_some(("distance", progress.distance));
        figures.into_iter().chain(distance).for_each(|(key, value)| step[key] = value.into());
        step["violations"] = json!([]);
        if self.ids.kinds_of_load > 0 {
            step["load"] = progress.aboard.clone().into();
        }
        progress.steps.push(step);
        progress.free = ends;
    }

    fn route(&self, route: &Route, cost: f64) -> Value {
        let (routing, vehicle) = (self.routing, &self.routing.fleet.types[route.vehicle.unwrap_or_default()]);
        let stops = route.visits.iter().map(|visit| &routing.stops[visit.stop]);
        let aboard = self.total(stops.clone().filter(|stop| stop.shipment.is_none()), 0);
        let (mut progress, leaves) = (Progress { aboard, ..Progress::default() }, seconds(route.leaves));
        progress.free = leaves;
        if routing.stops[route.start].name != crate::vroom::ANYWHERE {
            self.add(&mut progress, self.located(json!({ "type": "start" }), &routing.stops[route.start]), [leaves; 3]);
        }
        let places: Vec<usize> =
            [route.start].into_iter().chain(route.visits.iter().map(|it| it.stop)).chain(route.end).collect();
        // The sums are rounded, so that fractions of a second do not add up.
        let legs = places.windows(2).scan(SECOND / 2, |sum, leg| {
            let before = std::mem::replace(sum, *sum + routing.leg_at(vehicle.pace, leg[0], leg[1]).time);
            Some((*sum / SECOND - before / SECOND, self.metres(vehicle.pace, leg[0], leg[1])))
        });
        let mut legs = legs.chain([(0, 0)]);
        let mut left = legs.next().unwrap_or_default();
        let drive = |progress: &mut Progress, left: &mut (i64, i64), until: i64| {
            let time = left.0.min(until.saturating_sub(progress.free));
            let length = if time == left.0 { left.1 } else { (left.1 as f64 * time as f64 / left.0 as f64) as i64 };
            (progress.duration, progress.distance, *left) =
                (progress.duration + time, progress.distance + length, (left.0 - time, left.1 - length));
            progress.free + time
        };
        let (description, breaks) = self.ids.vehicles.get(&vehicle.name).cloned().unwrap_or_default();
        let (mut breaks, mut previous) = (breaks.into_iter(), route.start);
        for activity in route.activities() {
            match activity {
                Activity::Break(from, to) => {
                    let arrives = drive(&mut progress, &mut left, seconds(from));
                    let (id, description) = breaks.next().unwrap_or_default();
                    let mut step = json!({ "type": "break", "id": id });
                    describe(&mut step, &description);
                    self.add(&mut progress, step, [arrives, seconds(from), seconds(to)]);
                }
                Activity::Visit(visit) | Activity::Reload(visit) => {
                    let (stop, arrives) = (&routing.stops[visit.stop], drive(&mut progress, &mut left, i64::MAX));
                    let ([delivered, collected], mut step) =
                        ([0, 1].map(|side| self.total([stop].into_iter(), side)), self.task(stop));
                    progress
                        .aboard
                        .iter_mut()
                        .enumerate()
                        .for_each(|(kind, load)| *load += collected[kind] - delivered[kind]);
                    let setup = routing.setup_after(route.vehicle.unwrap_or_default(), previous, visit.stop).0 / SECOND;
                    step["setup"] = (setup + self.ids.tasks.get(&stop.id).map_or(0, |task| task.setup)).into();
                    previous = visit.stop;
                    self.add(&mut progress, step, [arrives, seconds(visit.starts), seconds(visit.leaves)]);
                    left = legs.next().unwrap_or_default();
                }
            }
        }
        if let Some(end) = route.end {
            let arrives = drive(&mut progress, &mut left, i64::MAX);
            self.add(&mut progress, self.located(json!({ "type": "end" }), &routing.stops[end]), [arrives; 3]);
        }
        let sum = |key: &str| progress.steps.iter().filter_map(|step| step[key].as_i64()).sum::<i64>();
        let priority: u64 = stops.clone().filter_map(|stop| Some(self.ids.tasks.get(&stop.id)?.priority)).sum();
        let mut written = json!({
            "vehicle": number(&vehicle.name), "cost": cost.round() as i64, "setup": sum("setup"), "service": sum("service"),
            "duration": progress.duration, "waiting_time": sum("waiting_time"), "priority": priority, "violations": [],
            "steps": progress.steps,
        });
        describe(&mut written, &description);
        if self.has_distances() {
            written["distance"] = progress.distance.into();
        }
        self.add_totals(&mut written, stops);
        written
    }
}
