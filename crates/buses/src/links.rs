//! Trips that one bus must run one after the other, whatever their blocks say.

use rustc_hash::FxHashMap;

use crate::timetable::Timetable;

/// Every trip in exactly one sequence, by its place in the timetable. Most sequences are one trip. Where a vehicle
/// splits or joins another, the first link holds.
pub fn sequences(timetable: &Timetable) -> Vec<Vec<usize>> {
    let trips = &timetable.trips;
    let mut runs: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    trips.iter().enumerate().for_each(|(at, trip)| runs.entry(&trip.id).or_default().push(at));
    let (mut next, mut is_first) = (vec![None; trips.len()], vec![true; trips.len()]);
    for (at, trip) in trips.iter().enumerate() {
        // A trip that starts earlier is that of the next service day.
        let follows = |&other: &usize| {
            is_first[other] && trips[other].first().time >= trip.last().time && trips[other].operator == trip.operator
        };
        next[at] = trip.goes_on_as.iter().filter_map(|id| runs.get(&id[..])).flatten().copied().filter(follows).min();
        next[at].into_iter().for_each(|other| is_first[other] = false);
    }
    (0..trips.len())
        .filter(|&at| is_first[at])
        .map(|first| std::iter::successors(Some(first), |&at| next[at]).collect())
        .collect()
}
