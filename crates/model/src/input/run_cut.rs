//! Blocks that are cut into tasks, as plain data.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{expect_count, expect_distinct};
use crate::error::{Fault, InputError, quoted};
use crate::limits::{LATEST_HOUR, MOST_TRIPS};
use crate::runs::{Agreement, Blocks, NO_WAY, RunCut, Seconds, Task};

/// No time of day, and no length of time, is above this.
const LATEST: Seconds = 2 * 3600 * LATEST_HOUR as Seconds;

/// The buses' day, cut into tasks, with the rules for drivers. Times are whole seconds after midnight, and places
/// and blocks are given by their positions in the lists, from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RunCutInput {
    pub buses: Blocks,
    /// A driver's time without a bus, from each relief point to each; null where there is no way.
    pub travel: Vec<Vec<Option<Seconds>>>,
    pub rules: Agreement,
    /// Whether a layover before a driver's first trip can be a break. Otherwise a break must follow some driving.
    #[serde(default)]
    pub allows_breaks_first: bool,
    /// The most drivers.
    #[serde(default)]
    pub drivers: Option<usize>,
}

impl RunCutInput {
    pub fn build(&self) -> Result<RunCut, InputError> {
        let Blocks { garage, blocks, tasks, .. } = &self.buses;
        expect_count("tasks", tasks.len(), 0, MOST_TRIPS)?;
        expect_distinct("task needs an id", tasks.iter().map(|task| &task.id[..]))?;
        self.check_relief_points().map_err(Fault::general)?;
        if blocks.iter().any(|block| block.bus >= blocks.len()) {
            return Err(Fault::general("buses count from 0, and there cannot be more of them than blocks").into());
        }
        let fault = |task: &Task| {
            self.check_task(task).err().map(|cause| Fault::general(format!("task {}: {cause}", quoted(&task.id))))
        };
        InputError::unless_empty(tasks.iter().filter_map(fault).collect())?;
        match &self.rules {
            Agreement::Work(rules) if garage.is_some() => rules.check()?,
            Agreement::Austrian(rules) if garage.is_none() => {
                let is_sound = |times: &Vec<Seconds>| times.len() == self.travel.len() && times.iter().all(is_length);
                if ![&rules.sign_on, &rules.sign_off, &rules.change].into_iter().all(is_sound) {
                    return Err(Fault::general("the Austrian rules need their times for each relief point").into());
                }
            }
            _ => return Err(Fault::general("work rules need a garage, and the Austrian rules have none").into()),
        }
        let ways = |row: &Vec<Option<Seconds>>| row.iter().map(|time| time.unwrap_or(NO_WAY)).collect();
        Ok(RunCut {
            buses: self.buses.clone(),
            travel: self.travel.iter().map(ways).collect(),
            agreement: self.rules.clone(),
            allows_breaks_first: self.allows_breaks_first,
            drivers: self.drivers,
            settled: Vec::new(),
        })
    }

    fn check_relief_points(&self) -> Result<(), &'static str> {
        let (places, count) = (&self.buses.places, self.travel.len());
        let is_on_globe = |(east, north): (f64, f64)| east.abs() <= 180.0 && north.abs() <= 90.0;
        if count > places.len() || places.iter().enumerate().any(|(at, place)| place.is_relief_point != (at < count)) {
            Err("the relief points must come first among the places, and \"travel\" must have a row for each")
        } else if self.travel.iter().any(|row| row.len() != count || !row.iter().flatten().all(is_length)) {
            Err("each row of \"travel\" must have a time from 0, or null, for each relief point")
        } else if self.buses.garage.is_some_and(|garage| garage >= count) {
            Err("the garage must be a relief point")
        } else if !places.iter().filter_map(|place| place.position).all(is_on_globe) {
            Err("a position must be a longitude and a latitude")
        } else {
            Ok(())
        }
    }

    fn check_task(&self, task: &Task) -> Result<(), &'static str> {
        let (places, movements) = (self.buses.places.len(), &task.movements);
        let whole = Task::new(task.id.clone(), task.block, movements.clone()).ok_or("it has no movement")?;
        let times = || movements.iter().flat_map(|it| [it.start, it.end]);
        if task.block >= self.buses.blocks.len() {
            Err("there is no such block")
        } else if movements.iter().flat_map(|it| [it.from, it.to]).chain(task.midway).any(|place| place >= places) {
            Err("there is no such place")
        } else if task.from.max(task.to) >= self.travel.len() {
            Err("it must begin and end at relief points")
        } else if times().any(|time| !(-LATEST..=LATEST).contains(&time)) {
            Err("a time is out of range")
        } else if !times().is_sorted() || movements.windows(2).any(|pair| pair[0].end != pair[1].start) {
            Err("each of its movements must begin when the one before ends")
        } else if task.start >= task.end {
            Err("it must end after it starts")
        } else if (Task { midway: task.midway, ..whole }) != *task {
            Err("it must begin and end when and where its movements do")
        } else {
            Ok(())
        }
    }

    /// The data that builds this run cut again.
    pub fn of(cut: &RunCut) -> Self {
        let ways = |row: &Vec<Seconds>| row.iter().map(|&time| Some(time).filter(is_length)).collect();
        Self {
            buses: cut.buses.clone(),
            travel: cut.travel.iter().map(ways).collect(),
            rules: cut.agreement.clone(),
            allows_breaks_first: cut.allows_breaks_first,
            drivers: cut.drivers,
        }
    }
}

fn is_length(time: &Seconds) -> bool {
    (0..=LATEST).contains(time)
}
