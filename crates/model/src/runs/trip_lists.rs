//! An agency's own runs name trips, and not our tasks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instance::{Activity, RunCut, Seconds, Task};

/// A run takes a trip, perhaps only from some moment on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TripRow {
    pub trip: String,
    /// The days on which the run is worked, if the file says so.
    pub service: String,
    pub start: Option<Seconds>,
    /// Such a trip may be the agency's own, and is passed over if the instance lacks it.
    pub is_empty_run: bool,
}

impl RunCut {
    /// The ids of each run's tasks. A task whose trips have two drivers is in both runs, and one without a trip
    /// goes with its neighbour. Unknown trips stay as they are.
    pub fn tasks_of_trips(&self, runs: &[Vec<TripRow>]) -> Vec<Vec<String>> {
        let mut rows: FxHashMap<&str, Vec<(Option<Seconds>, usize)>> = FxHashMap::default();
        for (run, row) in runs.iter().enumerate().flat_map(|(run, rows)| rows.iter().map(move |row| (run, row))) {
            rows.entry(&row.trip).or_default().push((row.start, run));
        }
        let drivers_of = |task: &Task| {
            let mut drivers = Vec::new();
            for (movement, rows) in task.movements.iter().filter_map(|it| Some((it, rows.get(&it.trip[..])?))) {
                let taken_over = rows.iter().map(|row| row.0).filter(|&start| start <= Some(movement.start)).max();
                let from = taken_over.or(rows.iter().map(|row| row.0).min()).flatten();
                let during = rows.iter().filter(|row| row.0 == from || (row.0 > from && row.0 < Some(movement.end)));
                drivers.extend(during.map(|row| row.1));
            }
            drivers.sort_by_cached_key(|&run| run as i64);
            drivers.dedup();
            drivers
        };
        let mut order: Vec<usize> = (0..self.tasks.len()).collect();
        order.sort_by_cached_key(|&at| ((self.tasks[at].block as i64) << 32) + i64::from(self.tasks[at].start));
        let mut drivers: Vec<Vec<usize>> = self.tasks.iter().map(drivers_of).collect();
        let pairs = || order.windows(2).filter(|pair| self.tasks[pair[0]].block == self.tasks[pair[1]].block);
        for (from, to) in pairs().map(|pair| (pair[0], pair[1])).chain(pairs().rev().map(|pair| (pair[1], pair[0]))) {
            if drivers[to].is_empty() && self.tasks[to].movements.iter().all(|it| it.activity != Activity::Trip) {
                drivers[to] = drivers[from].last().copied().into_iter().collect();
            }
        }
        order.sort_by_cached_key(|&at| i64::from(self.tasks[at].start));
        let mut lists = vec![Vec::new(); runs.len()];
        order.into_iter().for_each(|at| drivers[at].iter().for_each(|&run| lists[run].push(self.tasks[at].id.clone())));
        let known: FxHashSet<&str> =
            self.tasks.iter().flat_map(|task| &task.movements).map(|it| &it.trip[..]).collect();
        for (list, rows) in lists.iter_mut().zip(runs) {
            let unknown = rows.iter().filter(|row| !row.is_empty_run && !known.contains(&row.trip[..]));
            list.extend(unknown.map(|row| row.trip.clone()));
        }
        lists
    }
}
