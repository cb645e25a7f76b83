//! From trips to a run cut: buses first, and then the tasks into which their blocks are cut.

use crate::reliefs;
use crate::stays::{self, Stay};
use model::error::{Alternative, Fault, InputError, listed, quoted};
use model::limits::MOST_TRIPS;
use model::runs::{Agreement, Blocks, MINUTE, Place, RunCut, Seconds, Task, WorkRules};
use rustc_hash::{FxHashMap, FxHashSet};

use model::Notes;

/// As the garage, it stands for the place where most trips start and end.
pub const ANY_GARAGE: &str = "auto";
const MOST_RELIEF_POINTS: usize = 500;
/// This many of the busiest places are kept for the user to pick from, even if no trip ends there.
const CANDIDATES: usize = 30;
const NAMED_CANDIDATES: usize = 5;
/// Kilometres. Regulation 561/2006 applies to longer lines.
const LONGEST_LOCAL_LINE: f64 = 50.0;

/// The user's choices.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// A place's id or name, or [`ANY_GARAGE`].
    pub garage: String,
    /// The ids or names of the relief points; by default they are suggested.
    pub reliefs: Option<Vec<String>>,
    /// Whether a relief point at which no bus calls is passed over, and not refused.
    pub reliefs_may_be_idle: bool,
    /// Whether to chain the trips anew, even where they have blocks.
    pub reblock: bool,
    /// The least minutes between two trips that are chained.
    pub layover: Option<f64>,
    /// The minutes past which a standing bus goes back to the garage.
    pub longest_stand: Option<f64>,
    pub work_rules: Option<WorkRules>,
    pub drivers: Option<usize>,
    /// Keeps only the first trips.
    pub most_trips: Option<usize>,
    /// Gives the blocks that the plan in a project of version 2 was made for.
    pub as_in_version_2: bool,
}

/// A bus at a stop.
#[derive(Clone, Debug)]
pub struct Call {
    pub place: usize,
    pub stop: String,
    pub time: Seconds,
}

#[derive(Clone, Debug, Default)]
pub struct Trip {
    pub id: String,
    pub line: String,
    /// Empty if the file names none.
    pub block: String,
    pub operator: usize,
    pub is_empty_run: bool,
    /// Whether it is known to be a bus, and no train or ferry.
    pub is_on_roads: bool,
    /// Zero where that is not known.
    pub kilometres: f64,
    /// The ids of the trips that its bus must go on to, one of them if there are several.
    pub goes_on_as: Vec<String>,
    /// Its first and its last, and between those any at which a driver could be relieved.
    pub calls: Vec<Call>,
}

impl Trip {
    pub(crate) fn first(&self) -> &Call {
        &self.calls[0]
    }

    pub(crate) fn last(&self) -> &Call {
        &self.calls[self.calls.len() - 1]
    }
}

pub struct Timetable {
    pub trips: Vec<Trip>,
    pub places: Vec<Place>,
    /// The further ids and names that a place goes by.
    pub aliases: Vec<(String, usize)>,
    /// The time between two different places, of an empty bus or of a driver without one.
    pub way: Way,
    /// Where that takes a search, a quick guess at it.
    pub estimate: Option<Way>,
    /// The name of the work rules that hold if the user gives none.
    pub usual_rules: &'static str,
    /// The names that the file uses for blocks that are not planned. A new block takes none of them.
    pub other_blocks: FxHashSet<String>,
}

/// The question about a block that also runs a trip on a line that is not chosen. `lines` are all such lines.
pub fn interlining([block, trip, line]: [&str; 3], when: &str, lines: &[&str]) -> Fault {
    let [block, trip, line] = [block, trip, line].map(quoted);
    let remedy = format!("plan the lines {} too, or build the blocks anew", listed(lines));
    Fault::asking("lines", format!("block {block} also runs trip {trip} on line {line}{when}; {remedy}"))
        .or(Alternative::Reblock)
}

pub type Way = Box<dyn Fn(usize, usize) -> Seconds>;

impl Timetable {
    pub(crate) fn travel(&self, from: usize, to: usize) -> Seconds {
        if from == to { 0 } else { (self.way)(from, to) }
    }

    pub(crate) fn rough_travel(&self, from: usize, to: usize) -> Seconds {
        self.estimate.as_ref().filter(|_| from != to).map_or_else(|| self.travel(from, to), |guess| guess(from, to))
    }

    /// By an id, or else by a name.
    pub fn find(&self, wanted: &str) -> Vec<usize> {
        let ids = self
            .places
            .iter()
            .map(|place| &place.id)
            .zip(0..)
            .chain(self.aliases.iter().map(|alias| (&alias.0, alias.1)));
        let by_id: Vec<usize> = ids.filter(|(id, _)| *id == wanted).map(|(_, place)| place).take(1).collect();
        let is_named = |&at: &usize| by_id.is_empty() && self.places[at].name.to_lowercase() == wanted.to_lowercase();
        (0..self.places.len()).filter(is_named).chain(by_id.clone()).collect()
    }

    fn find_all(&self, wanted: &[String], (option, what): (&str, &str)) -> Result<Vec<usize>, Fault> {
        let unknown: Vec<&String> = wanted.iter().filter(|it| self.find(it).is_empty()).collect();
        match unknown.is_empty() {
            true => Ok(wanted.iter().flat_map(|it| self.find(it)).collect()),
            false => Err(Fault::asking(option, format!("no bus calls at these {what}: {}", listed(&unknown)))),
        }
    }

    fn find_those_in_use(&self, reliefs: &[String], notes: &mut Notes) -> Vec<usize> {
        let idle: Vec<&String> = reliefs.iter().filter(|it| self.find(it).is_empty()).collect();
        if !idle.is_empty() {
            notes.push(format!("No bus of this day and these lines calls at the relief points {}.", listed(&idle)));
        }
        reliefs.iter().flat_map(|it| self.find(it)).collect()
    }

    pub(crate) fn label(&self, place: usize) -> String {
        let Place { id, name, .. } = &self.places[place];
        if id == name { quoted(name) } else { format!("{} ({id})", quoted(name)) }
    }

    fn garage(&self, wanted: &str, notes: &mut Notes) -> Result<usize, Fault> {
        let mut ends = vec![0; self.places.len()];
        self.trips.iter().flat_map(|trip| [trip.first(), trip.last()]).for_each(|call| ends[call.place] += 1);
        let busiest = (0..ends.len()).rev().max_by_key(|&place| ends[place]).unwrap_or_default();
        match self.find(wanted)[..] {
            [only] => Ok(only),
            [] if wanted == ANY_GARAGE && !ends.is_empty() => {
                let cause = format!(
                    "The garage is taken to be at {}, where most trips start and end. Give the real one.",
                    self.label(busiest)
                );
                notes.warn(cause);
                Ok(busiest)
            }
            [] => Err(Fault::asking(
                "garage",
                format!("no stop has the id or name {}, and that is no position such as 52.1,5.1", quoted(wanted)),
            )),
            ref several => {
                let ids: Vec<&String> = several.iter().map(|&place| &self.places[place].id).collect();
                Err(Fault::asking(
                    "garage",
                    format!("several places are named {}; give one of the ids {}", quoted(wanted), listed(&ids)),
                ))
            }
        }
    }

    pub fn schedule(mut self, settings: &Settings, notes: &mut Notes) -> Result<RunCut, InputError> {
        self.trips.sort_by_key(|trip| trip.first().time);
        self.trips.truncate(settings.most_trips.unwrap_or(usize::MAX));
        let garage = self.garage(&settings.garage, notes)?;
        self.trips.iter().flat_map(|trip| &trip.calls[1..]).for_each(|call| self.places[call.place].calls += 1);
        let rules = self.rules(settings, notes);
        let facilities = self.find_all(&rules.break_places, ("rules", "places for breaks"))?;
        let stays = stays::of(&self, garage, settings, notes)?;
        let mut chosen = match &settings.reliefs {
            Some(wanted) if settings.reliefs_may_be_idle => self.find_those_in_use(wanted, notes),
            Some(wanted) => self.find_all(wanted, ("reliefs", "relief points"))?,
            None => reliefs::suggest(&self, &stays, garage),
        };
        chosen.push(garage);
        for (at, place) in self.places.iter_mut().enumerate() {
            place.is_relief_point = chosen.contains(&at);
            place.has_facilities = facilities.is_empty() || at == garage || facilities.contains(&at);
        }
        let mut tasks: Vec<Task> =
            stays.iter().enumerate().flat_map(|(block, stay)| reliefs::cut(&self, block, stay)).collect();
        tasks.sort_by_key(|task| task.start);
        let relief_points = self.places.iter().filter(|place| place.is_relief_point).count();
        for (what, count, most) in
            [("tasks", tasks.len(), MOST_TRIPS), ("relief points", relief_points, MOST_RELIEF_POINTS)]
        {
            if count > most {
                let cause =
                    format!("there are {count} {what}, and the limit is {most}; pick fewer relief points or lines");
                return Err(Fault::asking("reliefs", cause).into());
            }
        }
        let kept = self.kept_places(&mut tasks);
        self.note_reliefs(&kept, garage, settings, notes);
        if settings.work_rules.is_none() {
            notes.push(format!(
                "The duties keep the rules {}, which are a starting point without legal force.",
                self.usual_rules
            ));
        }
        let ways_from = |&from: &usize| kept[..relief_points].iter().map(|&to| self.travel(from, to)).collect();
        let buses = Blocks {
            places: kept.iter().map(|&place| self.places[place].clone()).collect(),
            garage: kept.iter().position(|&place| place == garage),
            blocks: stays::with_buses(&stays),
            tasks,
        };
        let travel = kept[..relief_points].iter().map(ways_from).collect();
        let (agreement, allows_breaks_first) = (Agreement::Work(rules), settings.as_in_version_2);
        Ok(RunCut { buses, travel, agreement, allows_breaks_first, drivers: settings.drivers, settled: Vec::new() })
    }

    /// The user's, or else the usual ones. On a long line, Regulation 561/2006 takes the place of `eu` and of `gb`.
    fn rules(&self, settings: &Settings, notes: &mut Notes) -> WorkRules {
        let mut rules = settings.work_rules.clone().or_else(|| WorkRules::named(self.usual_rules)).unwrap_or_default();
        let longest = self.trips.iter().max_by(|a, b| a.kilometres.total_cmp(&b.kilometres));
        let long = longest.filter(|trip| trip.kilometres > LONGEST_LOCAL_LINE && !settings.as_in_version_2);
        let origin = ["eu", "gb"].into_iter().filter_map(WorkRules::named).find(|local| local.source == rules.source);
        let Some((trip, origin)) = long.zip(origin) else { return rules };
        if origin.driving_break != rules.driving_break {
            let line = quoted(&trip.line);
            notes.warn(format!(
                "Line {line} is over {LONGEST_LOCAL_LINE} km long, where the law may ask for a longer break than yours."
            ));
            return rules;
        }
        notes.push(format!(
            "Line {} is about {:.0} km long, so all duties keep the breaks for lines over {LONGEST_LOCAL_LINE} km: 45 min, or 15 and then 30.",
            quoted(&trip.line),
            trip.kilometres
        ));
        let long = WorkRules::named("eu-long").unwrap_or_default();
        (rules.source, rules.driving_break) = (long.source, long.driving_break);
        rules.max_driving = rules.max_driving.min(long.max_driving);
        rules
    }

    /// The relief points, and then the other places that are worth a name, busiest first. The tasks get their new numbers.
    fn kept_places(&self, tasks: &mut [Task]) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.places.len()).collect();
        order.sort_by_key(|&at| (!self.places[at].is_relief_point, std::cmp::Reverse(self.places[at].calls)));
        let mut is_used: Vec<bool> = self.places.iter().map(|place| place.is_relief_point).collect();
        order.iter().take(CANDIDATES).for_each(|&place| is_used[place] = true);
        let ends = tasks.iter().flat_map(|task| &task.movements).flat_map(|it| [it.from, it.to]);
        ends.chain(tasks.iter().filter_map(|task| task.midway)).for_each(|place| is_used[place] = true);
        order.retain(|&place| is_used[place]);
        let numbers: FxHashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        for Task { from, to, midway, movements, .. } in tasks {
            let places = movements.iter_mut().flat_map(|it| [&mut it.from, &mut it.to]).chain([from, to]).chain(midway);
            places.for_each(|place| *place = numbers[place]);
        }
        order
    }

    fn note_reliefs(&self, kept: &[usize], garage: usize, settings: &Settings, notes: &mut Notes) {
        let labels = |is_chosen: bool, most: usize| {
            let places = kept.iter().filter(|&&at| at != garage && self.places[at].is_relief_point == is_chosen);
            places.take(most).map(|&at| self.label(at)).collect::<Vec<_>>().join(", ")
        };
        notes.push(match labels(true, usize::MAX) {
            none if none.is_empty() => "Drivers are relieved only at the garage.".to_owned(),
            chosen => format!("Drivers are relieved at the garage, and at {chosen}."),
        });
        let others =
            Some(labels(false, NAMED_CANDIDATES)).filter(|others| settings.reliefs.is_none() && !others.is_empty());
        notes.extend(others.map(|others| format!("That is our suggestion. The busiest other places are {others}.")));
    }
}

/// Such as `07:05`, with seconds where there are any.
pub(crate) fn moment(time: Seconds) -> String {
    let (sign, time) = (if time < 0 { "-" } else { "" }, time.abs());
    let seconds = if time % MINUTE == 0 { String::new() } else { format!(":{:02}", time % MINUTE) };
    format!("{sign}{:02}:{:02}{seconds}", time / 3600, time / MINUTE % 60)
}

pub(crate) fn ends_of(stay: &Stay) -> (Seconds, Seconds) {
    (stay.movements.first().map_or(0, |it| it.0.start), stay.movements.last().map_or(0, |it| it.0.end))
}
