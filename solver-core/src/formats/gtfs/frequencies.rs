//! Trips that repeat at a headway.

use std::collections::BTreeMap;

use super::files::Files;
use crate::formats::error::InputError;
use crate::formats::number::{clock_time, count};

struct Period {
    start: i64,
    end: i64,
    headway: usize,
}

/// The periods of each trip that has some.
pub struct Frequencies(BTreeMap<String, Vec<Period>>);

impl Frequencies {
    pub fn read(files: &mut Files) -> Result<Self, InputError> {
        let (mut trips, mut rows): (BTreeMap<String, Vec<Period>>, usize) = Default::default();
        if files.has("frequencies.txt") {
            files.each_row(
                "frequencies.txt",
                ["trip_id", "start_time", "end_time", "headway_secs"],
                |[id, start, end, headway]| {
                    id.expect_room(rows)?;
                    rows += 1;
                    let period = Period {
                        start: start.parse(clock_time)?,
                        end: end.parse(clock_time)?,
                        headway: headway.parse(count)?,
                    };
                    if period.headway == 0 {
                        return Err(headway.fault("the headway must be above 0"));
                    }
                    if period.end < period.start {
                        return Err(end.fault("the period ends before it starts"));
                    }
                    trips.entry(id.text().into_owned()).or_default().push(period);
                    Ok(())
                },
            )?;
        }
        Ok(Self(trips))
    }

    /// How often a trip runs in a day.
    pub fn runs(&self, trip: &str) -> usize {
        let runs = |period: &Period| ((period.end - period.start) as usize).div_ceil(period.headway);
        self.0.get(trip).map_or(1, |periods| periods.iter().map(runs).fold(0, usize::saturating_add))
    }

    /// The seconds at which a trip starts, if it repeats. A period's end is no start.
    pub fn starts(&self, trip: &str) -> Option<impl Iterator<Item = i64>> {
        Some(self.0.get(trip)?.iter().flat_map(|period| (period.start..period.end).step_by(period.headway)))
    }
}
