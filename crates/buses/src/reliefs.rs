//! Where drivers can take over a bus, and the tasks between those moments.
//!
//! A relief takes place as the bus arrives, so a layover belongs to the task after it.

use model::limits::MOST_TRIPS;
use model::runs::{MINUTE, Movement, NO_WAY, Seconds, Task};

use crate::stays::Stay;
use crate::timetable::{Call, Timetable, ends_of, moment};

/// Places are suggested in two rounds. Each has a length past which a task counts as long, the share of the squared
/// excess that a place must take away, and the most tasks. The first is for good duties, and the second for legal ones.
const ROUNDS: [(Seconds, f64, usize); 2] = [(60 * MINUTE, 0.003, 1_500), (150 * MINUTE, 0.0, MOST_TRIPS)];
const MOST_SUGGESTED: usize = 60;
/// A place is worth half at this time from the garage, and so is one at which no trip ends.
const FAR: Seconds = 15 * MINUTE;

/// The calls within a movement that is a trip.
fn within(timetable: &Timetable, trip: Option<usize>) -> &[Call] {
    trip.map_or(&[], |at| &timetable.trips[at].calls[1..timetable.trips[at].calls.len() - 1])
}

/// The moments between a stay's ends at which its bus arrives somewhere, each with the place.
fn arrivals<'a>(timetable: &'a Timetable, stay: &'a Stay) -> impl Iterator<Item = (Seconds, usize)> + 'a {
    let driving = stay.movements.iter().filter(|(movement, _)| movement.activity.is_driving());
    let all = driving.flat_map(|(movement, trip)| {
        within(timetable, *trip).iter().map(|call| (call.time, call.place)).chain([(movement.end, movement.to)])
    });
    all.filter(|&(time, _)| time < ends_of(stay).1)
}

/// Greedily, the places that cut the long tasks best.
pub fn suggest(timetable: &Timetable, stays: &[Stay], garage: usize) -> Vec<usize> {
    let mut visits: Vec<Vec<(usize, Seconds)>> = vec![Vec::new(); timetable.places.len()];
    for (at, stay) in stays.iter().enumerate() {
        arrivals(timetable, stay).for_each(|(time, place)| visits[place].push((at, time)));
    }
    let mut worth: Vec<f64> = vec![0.5; visits.len()];
    timetable.trips.iter().for_each(|trip| worth[trip.last().place] = 1.0);
    for (place, worth) in worth.iter_mut().enumerate() {
        let travel = timetable.rough_travel(garage, place).max(timetable.rough_travel(place, garage));
        *worth *= if travel < NO_WAY { f64::from(FAR) / f64::from(FAR + travel) } else { 0.0 };
    }
    let mut cuts: Vec<Vec<Seconds>> = stays.iter().map(|stay| <[Seconds; 2]>::from(ends_of(stay)).into()).collect();
    let add = |cuts: &mut Vec<Vec<Seconds>>, place: usize| {
        for &(stay, time) in &visits[place] {
            let at = cuts[stay].partition_point(|&cut| cut < time);
            cuts[stay].insert(at, time);
        }
    };
    add(&mut cuts, garage);
    let mut chosen = Vec::new();
    for (long, share, most_tasks) in ROUNDS {
        let excess = |from: Seconds, to: Seconds| f64::from((to - from - long).max(0)).powi(2);
        let least = share * stays.iter().map(ends_of).map(|(start, end)| excess(start, end)).sum::<f64>();
        while chosen.len() < MOST_SUGGESTED {
            let gain = |place: usize| {
                let mut last = (usize::MAX, 0);
                let gains = visits[place].iter().map(|&(stay, time)| {
                    let at = cuts[stay].partition_point(|&cut| cut < time).max(1);
                    let (from, to) =
                        (cuts[stay][at - 1].max(if last.0 == stay { last.1 } else { Seconds::MIN }), cuts[stay][at]);
                    last = (stay, time);
                    excess(from, to) - excess(from, time) - excess(time, to)
                });
                (worth[place] * gains.sum::<f64>(), place)
            };
            let tasks: usize = cuts.iter().map(|own| own.len() - 1).sum();
            let gains = (0..visits.len()).rev().filter(|&place| tasks + visits[place].len() <= most_tasks).map(gain);
            // Each task makes the solver's work harder.
            let merit = |&(gain, place): &(f64, usize)| gain / (visits[place].len() as f64).sqrt();
            let Some((_, place)) = gains.filter(|it| it.0 > least).max_by(|a, b| merit(a).total_cmp(&merit(b))) else {
                break;
            };
            add(&mut cuts, place);
            chosen.push(place);
        }
    }
    chosen
}

/// The tasks of a stay, which is block number `block`.
pub fn cut(timetable: &Timetable, block: usize, stay: &Stay) -> Vec<Task> {
    let is_relief_point = |place: usize| timetable.places[place].is_relief_point;
    let mut parts: Vec<Movement> = Vec::new();
    for (movement, trip) in &stay.movements {
        let mut rest = movement.clone();
        for call in within(timetable, *trip).iter().filter(|call| is_relief_point(call.place)) {
            let mut part = rest.clone();
            (part.end, part.to, part.stops[1], part.is_mid_trip[1]) = (call.time, call.place, call.stop.clone(), true);
            (rest.start, rest.from, rest.stops[0], rest.is_mid_trip[0]) =
                (call.time, call.place, call.stop.clone(), true);
            parts.push(part);
        }
        parts.push(rest);
    }
    let is_relief =
        |part: &Movement| part.activity.is_driving() && is_relief_point(part.to) && part.end < ends_of(stay).1;
    let tasks = parts.split_inclusive(is_relief).filter_map(|movements| {
        let task = Task::new(format!("{}@{}", stay.name, moment(movements[0].start)), block, movements.to_vec())?;
        let inside = arrivals(timetable, stay).filter(|&(time, _)| task.start < time && time < task.end);
        let midway = inside.min_by_key(|&(time, _)| (2 * time - task.start - task.end).abs()).map(|(_, place)| place);
        Some(Task { midway, ..task })
    });
    tasks.collect()
}
