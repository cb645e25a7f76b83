//! Blocks: what each bus does from the garage and back.

use std::collections::BTreeMap;

use model::error::{Fault, listed};
use model::runs::{Activity, Block, MINUTE, Movement, NO_WAY, Seconds};

use crate::chaining::{self, Rules, Ways};
use crate::links;
use crate::timetable::{Call, Settings, Timetable, Trip, ends_of, moment};
use model::Notes;

/// Minutes, unless the user gives others.
const LAYOVER: f64 = 3.0;
const LONGEST_STAND: f64 = 60.0;
/// A file's own block is believed while our estimate of an empty run is at most twice its gap, and this much more.
const BENEFIT_OF_DOUBT: Seconds = 3 * MINUTE;
const MOST_EXPLAINED: usize = 3;

/// One stay of a bus away from the garage.
pub struct Stay {
    pub name: String,
    operator: usize,
    /// Each with its trip's place in the timetable, if it is one.
    pub movements: Vec<(Movement, Option<usize>)>,
}

/// The trips of one bus, by their places in the timetable.
type Chain = (String, Vec<usize>);

pub fn of(timetable: &Timetable, garage: usize, settings: &Settings, notes: &mut Notes) -> Result<Vec<Stay>, Fault> {
    let seconds = |minutes: f64| (minutes * f64::from(MINUTE)).ceil() as Seconds;
    let (layover, longest_stand) =
        (settings.layover.unwrap_or(LAYOVER), settings.longest_stand.unwrap_or(LONGEST_STAND));
    let rules = Rules { garage, layover: seconds(layover), longest_stand: seconds(longest_stand) };
    let (mut given, mut loose): (BTreeMap<&str, Vec<usize>>, Vec<Vec<usize>>) = Default::default();
    for sequence in links::sequences(timetable) {
        let mut blocks = sequence.iter().map(|&at| &timetable.trips[at].block[..]);
        match blocks.find(|block| !block.is_empty() && !settings.reblock) {
            Some(block) => given.entry(block).or_default().extend(sequence),
            None => loose.extend((!timetable.trips[sequence[0]].is_empty_run).then_some(sequence)),
        }
    }
    given.values_mut().for_each(|trips| trips.sort_unstable());
    let mut chains = believed(timetable, &given, notes);
    let own_chains = chains.len();
    if !loose.is_empty() {
        let found = chaining::chain(timetable, &loose, rules, settings.as_in_version_2);
        let which = if given.is_empty() {
            "The trips".to_owned()
        } else {
            format!("The {} trips without a block", loose.concat().len())
        };
        notes.push(format!(
            "{which} are chained into the fewest buses ({}), with the least empty running and layovers of {layover} min or more.",
            found.len()
        ));
        let names = (1_usize..)
            .map(|number| number.to_string())
            .filter(|name| !given.contains_key(&name[..]) && !timetable.other_blocks.contains(name));
        chains.extend(names.zip(found));
    }
    notes.push(format!(
        "A bus that would stand for more than {longest_stand} min goes back to the garage, if that is near enough."
    ));
    let mut stays = Vec::new();
    for (number, (name, trips)) in chains.into_iter().enumerate() {
        let takes_short_cuts = number >= own_chains && !settings.as_in_version_2;
        let mut bus = Bus { timetable, garage, name: &name, stays: &mut stays, here: None };
        for at in trips {
            let goes_home = |here: &Call| {
                let next = timetable.trips[at].first();
                let ways = Ways::between(timetable, [here.place, next.place], garage);
                rules.sends_home(ways, next.time - here.time)
                    || (takes_short_cuts && rules.is_shorter_by_garage(ways, next.time - here.time))
            };
            if bus.here.as_ref().is_some_and(goes_home) {
                bus.pull_in()?;
            }
            bus.take(at)?;
        }
        bus.pull_in()?;
    }
    stays.sort_by_key(|stay| ends_of(stay).0);
    Ok(stays)
}

/// The file's blocks, each split where it contradicts itself.
fn believed(timetable: &Timetable, given: &BTreeMap<&str, Vec<usize>>, notes: &mut Notes) -> Vec<Chain> {
    let (mut chains, mut contradictions, mut hurried) = (Vec::new(), Vec::new(), Vec::new());
    for (&name, trips) in given {
        let (first, mut names) =
            (chains.len(), (2..).map(|part| format!("{name}-{part}")).filter(|it| !given.contains_key(&it[..])));
        for &at in trips {
            let fault = |chain: &Chain| {
                contradiction(timetable, &timetable.trips[chain.1[chain.1.len() - 1]], &timetable.trips[at])
            };
            match chains[first..].iter().position(|chain| fault(chain).is_none()) {
                Some(part) => chains[first + part].1.push(at),
                None => {
                    contradictions.extend(chains.get(first).and_then(fault).map(|fault| (name, fault)));
                    chains.push((
                        if chains.len() == first { name.to_owned() } else { names.next().unwrap_or_default() },
                        vec![at],
                    ));
                }
            }
        }
        let pairs = chains[first..].iter().flat_map(|chain| chain.1.windows(2));
        let mut ends = pairs.map(|pair| (timetable.trips[pair[0]].last(), timetable.trips[pair[1]].first()));
        hurried.extend(
            ends.any(|(end, start)| timetable.travel(end.place, start.place) > start.time - end.time).then_some(name),
        );
    }
    contradictions.dedup_by_key(|it| it.0);
    if !contradictions.is_empty() {
        let explained: Vec<String> =
            contradictions.iter().take(MOST_EXPLAINED).map(|(name, fault)| format!("In {name}, {fault}.")).collect();
        let names: Vec<&str> = contradictions.iter().map(|it| it.0).collect();
        let advice = "Correct the file, or have the blocks built anew.";
        notes.warn(format!(
            "One bus cannot run all trips of these blocks, so each was split between several buses: {}. {} {advice}",
            listed(&names),
            explained.join(" ")
        ));
    }
    if !hurried.is_empty() {
        notes.push(format!(
            "These blocks allow less for an empty run than our estimate, and are believed: {}.",
            listed(&hurried)
        ));
    }
    chains
}

fn contradiction(timetable: &Timetable, first: &Trip, second: &Trip) -> Option<String> {
    let (end, start) = (first.last(), second.first());
    let (gap, travel) = (start.time - end.time, timetable.travel(end.place, start.place));
    let cause = match gap {
        ..0 => "they overlap".to_owned(),
        _ if first.operator != second.operator => "they are of different agencies or modes".to_owned(),
        _ if travel >= NO_WAY => "no time is given between the two places".to_owned(),
        _ if travel > 2 * gap + BENEFIT_OF_DOUBT => format!("that takes about {} min", travel / MINUTE),
        _ => return None,
    };
    let [ends, starts] =
        [end, start].map(|call| format!("{} at {}", timetable.places[call.place].name, moment(call.time)));
    Some(format!("trip {} ends at {ends} and trip {} starts at {starts}: {cause}", first.id, second.id))
}

/// A bus that is being sent along its chain.
struct Bus<'a> {
    timetable: &'a Timetable,
    garage: usize,
    name: &'a str,
    stays: &'a mut Vec<Stay>,
    /// `None` in the garage.
    here: Option<Call>,
}

impl Bus<'_> {
    fn take(&mut self, at: usize) -> Result<(), Fault> {
        let (timetable, trip) = (self.timetable, &self.timetable.trips[at]);
        let start = trip.first();
        if let Some(here) = self.here.clone() {
            let (gap, direct) = (start.time - here.time, timetable.travel(here.place, start.place));
            let arrival = Call { time: here.time + direct.min(gap), ..start.clone() };
            if arrival.time > here.time {
                self.go(Activity::Deadhead, arrival, None);
            }
            if self.here.as_ref().is_some_and(|here| here.time < start.time || here.stop != start.stop) {
                self.go(Activity::Layover, start.clone(), None);
            }
        }
        if self.here.is_none() {
            self.stays.push(Stay { name: self.name.to_owned(), operator: trip.operator, movements: Vec::new() });
            let travel = self.way(self.garage, start.place)?;
            self.here = Some(if travel > 0 { self.garage_at(start.time - travel) } else { start.clone() });
            if travel > 0 {
                self.go(Activity::PullOut, start.clone(), None);
            } else if start.place != self.garage {
                self.here = Some(self.garage_at(start.time));
                self.go(Activity::Layover, start.clone(), None);
            }
        }
        let activity = match trip.is_empty_run {
            false => Activity::Trip,
            true if start.place == self.garage => Activity::PullOut,
            true if trip.last().place == self.garage => Activity::PullIn,
            true => Activity::Deadhead,
        };
        self.go(activity, trip.last().clone(), Some(at));
        self.here.take_if(|_| activity == Activity::PullIn);
        Ok(())
    }

    fn pull_in(&mut self) -> Result<(), Fault> {
        if let Some(here) = self.here.clone().filter(|here| here.place != self.garage) {
            let travel = self.way(here.place, self.garage)?;
            self.go(
                if travel > 0 { Activity::PullIn } else { Activity::Layover },
                self.garage_at(here.time + travel),
                None,
            );
        }
        self.here = None;
        Ok(())
    }

    fn garage_at(&self, time: Seconds) -> Call {
        Call { place: self.garage, stop: self.timetable.places[self.garage].id.clone(), time }
    }

    fn way(&self, from: usize, to: usize) -> Result<Seconds, Fault> {
        let [one, other] = [from, to].map(|place| self.timetable.label(place));
        let cause = format!("a bus must get from {one} to {other}, and no time is given for that");
        Some(self.timetable.travel(from, to))
            .filter(|&time| time < NO_WAY)
            .ok_or_else(|| Fault::asking("transfer", cause))
    }

    fn go(&mut self, activity: Activity, to: Call, trip: Option<usize>) {
        let (Some(from), Some(stay)) = (self.here.replace(to.clone()), self.stays.last_mut()) else { return };
        let (id, line) = match trip.map(|at| &self.timetable.trips[at]) {
            Some(trip) => (trip.id.clone(), trip.line.clone()),
            None if activity == Activity::Layover => Default::default(),
            None => (format!("empty-{}@{}", self.name, moment(from.time)), String::new()),
        };
        let (stops, is_mid_trip) = ([from.stop, to.stop], [false; 2]);
        let movement = Movement {
            activity,
            trip: id,
            line,
            start: from.time,
            end: to.time,
            from: from.place,
            to: to.place,
            stops,
            is_mid_trip,
        };
        stay.movements.push((movement, trip));
    }
}

/// The stays come in the order of their starts. Each takes a bus that is in the garage: the one that last ran its block, if it can.
pub fn with_buses(stays: &[Stay]) -> Vec<Block> {
    let last_starts: BTreeMap<&str, Seconds> = stays.iter().map(|stay| (&stay.name[..], ends_of(stay).0)).collect();
    let mut buses: Vec<&Stay> = Vec::new();
    let blocks = stays.iter().map(|stay| {
        let free = (0..buses.len())
            .filter(|&bus| buses[bus].operator == stay.operator && ends_of(buses[bus]).1 <= ends_of(stay).0);
        let comes_back = |bus: usize| last_starts[&buses[bus].name[..]] > ends_of(stay).0;
        let bus = free.min_by_key(|&bus| (buses[bus].name != stay.name, comes_back(bus))).unwrap_or(buses.len());
        buses.resize(buses.len().max(bus + 1), stay);
        buses[bus] = stay;
        Block { name: stay.name.clone(), bus, operator: stay.operator }
    });
    blocks.collect()
}
