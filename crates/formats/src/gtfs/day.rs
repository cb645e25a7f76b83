//! The chosen trips of the day, with their times.

use std::collections::{BTreeMap, BTreeSet};

use model::duties::SECONDS;
use model::error::{Fault, InputError, listed, quoted};
use model::notation::clock;
use rustc_hash::FxHashSet;

use super::files::{Files, STOP_TIMES};
use super::frequencies::Frequencies;
use super::selection::{Chosen, Selection, select};
use super::stop_times::{self, Ends};
use super::{links, zone};
use crate::{Notes, Preview, ReadOptions};

pub struct Scheduled {
    pub id: String,
    pub chosen: Chosen,
    pub operator: usize,
    /// Seconds.
    pub start: i64,
    pub duration: i64,
    /// Its first and last stop.
    pub stops: [String; 2],
    /// Its starts, if it runs at a headway.
    pub repeats: Option<Vec<i64>>,
    /// Whether it ends when it starts, and has been given a minute.
    pub is_instant: bool,
}

pub struct Day {
    pub trips: Vec<Scheduled>,
    pub operators: Vec<String>,
    /// By a trip, those that its bus may go on to. They are read only for blocks.
    pub links: BTreeMap<String, Vec<String>>,
    pub zone: String,
    /// The blocks of the day's trips on other lines.
    pub other_blocks: FxHashSet<String>,
}

/// Asks about a bus that also runs trips that are not planned, since it would seem to stand idle meanwhile. Those are
/// the `others`, and the ones in `selection` that are not among `trips`.
fn expect_whole_blocks(
    files: &mut Files,
    trips: &[Scheduled],
    [selection, others]: [&Selection; 2],
) -> Result<(), InputError> {
    let blocks: BTreeSet<&str> =
        trips.iter().map(|trip| &trip.chosen.block[..]).filter(|block| !block.is_empty()).collect();
    let shares_a_bus = |(_, trip): &(&String, &Chosen)| blocks.contains(&trip.block[..]);
    let is_unplanned = |(id, _): &(&String, &Chosen)| trips.binary_search_by_key(id, |trip| &trip.id).is_err();
    let shared: Selection = others
        .iter()
        .chain(selection.iter().filter(is_unplanned))
        .filter(shares_a_bus)
        .map(|(id, trip)| (id.clone(), trip.clone()))
        .collect();
    let ends = if shared.is_empty() { Default::default() } else { stop_times::read(files, &shared)? };
    // A trip without any call takes no time.
    let Some((id, trip)) = shared.iter().find(|(id, _)| ends[&id[..]].as_ref().is_some_and(Ends::takes_time)) else {
        return Ok(());
    };
    if selection.contains_key(id) {
        let (block, id) = (quoted(&trip.block), quoted(id));
        let cause = format!(
            "block {block} also runs trip {id}, which has no fixed times; build the blocks anew, for other buses than that one"
        );
        return Err(Fault::asking("reblock", cause).into());
    }
    let times = ends[&id[..]].as_ref().and_then(|ends| ends.times(id).ok());
    let when =
        times.map(|(start, end)| format!(" from {} to {}", clock(start as f64 / 60.0), clock(end as f64 / 60.0)));
    let lines: BTreeSet<&str> = shared.values().map(|trip| &trip.line[..]).collect();
    Err(buses::interlining([&trip.block, id, &trip.line], &when.unwrap_or_default(), &Vec::from_iter(lines)).into())
}

impl Day {
    pub fn read(
        files: &mut Files,
        options: &ReadOptions,
        notes: &mut Notes,
        preview: &mut Preview,
    ) -> Result<Self, InputError> {
        let frequencies = Frequencies::read(files)?;
        let [selection, others] = select(files, &frequencies, options, notes, preview)?;
        let overlaps = selection.keys().filter(|_| !options.is_stored()).filter_map(|id| frequencies.overlap(id));
        InputError::unless_empty(overlaps.collect()).map_err(|error| error.within("frequencies.txt"))?;
        let all_ends = stop_times::read(files, &selection)?;

        let (mut trips, mut unscheduled, mut faults) = (Vec::new(), Vec::new(), Vec::new());
        for (id, chosen) in &selection {
            match all_ends[&id[..]]
                .as_ref()
                .filter(|ends| ends.is_scheduled(options.is_stored()))
                .map(|ends| (ends, ends.times(id)))
            {
                Some((ends, Ok((start, end)))) => trips.push(Scheduled {
                    id: id.clone(),
                    chosen: chosen.clone(),
                    operator: 0,
                    start,
                    duration: if start == end { SECONDS } else { end - start },
                    stops: [&ends.first, &ends.last].map(|call| call.stop.clone()),
                    repeats: frequencies.starts(id).map(Iterator::collect),
                    is_instant: start == end,
                }),
                Some((_, Err(fault))) => faults.push(fault),
                None => unscheduled.push(id),
            }
        }
        InputError::unless_empty(faults).map_err(|error| error.within(STOP_TIMES))?;
        if trips.is_empty() {
            return Err(Fault::general(format!("{STOP_TIMES} has no times for any of the day's trips")).into());
        }
        if !unscheduled.is_empty() {
            notes.push(format!(
                "Not planned, as they run on demand or have fewer than two stops: {}.",
                listed(&unscheduled)
            ));
        }
        let operators: Vec<String> =
            trips.iter().map(|trip| trip.chosen.operator.clone()).collect::<BTreeSet<_>>().into_iter().collect();
        trips
            .iter_mut()
            .for_each(|trip| trip.operator = operators.binary_search(&trip.chosen.operator).unwrap_or_default());
        let mut links = BTreeMap::new();
        if options.garage.is_some() && !options.is_stored() {
            if !options.reblock {
                expect_whole_blocks(files, &trips, [&selection, &others])?;
            }
            links = links::read(files, |id| selection.contains_key(id) || others.contains_key(id))?;
            let mut pairs = links.iter().flat_map(|(from, all)| all.iter().map(move |to| [from, to]));
            if let Some(pair) = pairs.find(|pair| others.contains_key(pair[0]) != others.contains_key(pair[1])) {
                let line = pair.iter().find_map(|&id| others.get(id)).map_or("", |trip| &trip.line);
                let cause = format!("one bus runs the trips {}; plan the line {} too", listed(&pair), quoted(line));
                return Err(Fault::asking("lines", cause).into());
            }
        }
        let other_blocks = others.into_values().map(|trip| trip.block).filter(|_| !options.is_stored()).collect();
        Ok(Self { trips, operators, links, zone: zone::read(files), other_blocks })
    }

    /// On what has been read so far.
    pub fn add_notes(&self, files: &Files, notes: &mut Notes) {
        let repeats: Vec<String> = files.repeats.iter().map(|(file, count)| format!("{count} in {file}")).collect();
        if !repeats.is_empty() {
            notes.push(format!("Rows that are there twice count once: {}.", repeats.join(", ")));
        }
        if self.operators.len() > 1 {
            notes.push(format!(
                "Each driver keeps to one of these, unless agencies or modes may be mixed: {}.",
                listed(&self.operators)
            ));
        }
        let instant: Vec<&String> = self.trips.iter().filter(|trip| trip.is_instant).map(|trip| &trip.id).collect();
        if !instant.is_empty() {
            notes.push(format!("Taken to last a minute, as they end when they start: {}.", listed(&instant)));
        }
    }
}
