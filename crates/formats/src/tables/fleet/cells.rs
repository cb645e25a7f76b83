//! The values in one row of a table of vehicles.

use model::error::{Fault, quoted};
use model::notation::clock;
use model::routing::RouteLimit;

use super::super::columns::DEMANDS;
use super::super::profile::{LOAD_UNITS, TIME_UNITS};
use super::super::sheet::Row;
use super::super::spelling::{is_nothing, says_yes_or_no, split_unit, usual_clock, window_ends};
use super::super::time_units::{DAY, TimeUnit, minutes_in, stated_unit};
use super::super::title::Title;
use super::super::vocabulary::Concept;
use super::super::words::tokens;
use super::headers::{Field, is_in_use};
use super::sites::AT_LAST_STOP;
use super::sizes::MEASURES;
use super::{FleetTable, Vehicle, working_day};
use crate::number::{clock_time, count, is_clock_time, non_negative};
use crate::preview::FleetRow;

const NO_LIMIT: [&str; 7] = ["any", "unlimited", "∞", "no limit", "as needed", "beliebig", "unbegrenzt"];
/// Up to this, a plain number in a column of times is likelier to be hours than minutes.
const MOST_HOURS: f64 = 24.0;
const KILOGRAMS: [(&str, f64); 17] = [
    ("кг", 1.0),
    ("公斤", 1.0),
    ("千克", 1.0),
    ("т", 1000.0),
    ("吨", 1000.0),
    ("ton", 1000.0),
    ("tons", 1000.0),
    ("toneladas", 1000.0),
    ("kg", 1.0),
    ("kgs", 1.0),
    ("g", 0.001),
    ("t", 1000.0),
    ("tonne", 1000.0),
    ("tonnes", 1000.0),
    ("tonnen", 1000.0),
    ("lb", 0.453_592_37),
    ("lbs", 0.453_592_37),
];

/// What the stops say about how to read the fleet.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Whether times are those of a clock. Otherwise they are plain numbers.
    pub has_clock: bool,
    /// Whether the fleet is that of a project that an earlier release saved.
    pub is_stored: bool,
    /// What the user has said that plain numbers mean among times of day.
    pub time_unit: Option<TimeUnit>,
    /// Whether the stops lie on the globe, where an x is a longitude.
    pub is_on_globe: bool,
    /// By kind.
    pub loads: [LoadColumn; KINDS],
}

pub const KINDS: usize = DEMANDS.len();

/// One kind of the stops' loads.
#[derive(Clone, Debug, Default)]
pub struct LoadColumn {
    pub has_loads: bool,
    /// Whether the user has given a capacity for the rows that have none.
    pub has_capacity: bool,
    pub header: String,
    pub title: Title,
    pub unit: String,
}

impl LoadColumn {
    /// Whether a capacity under this title is of the kind of these loads.
    pub(super) fn suits(&self, title: &Title) -> bool {
        let own = self.title.unit_among(&LOAD_UNITS).or_else(|| Title::new(&self.unit).unit_among(&LOAD_UNITS));
        own.is_some() && title.unit_among(&LOAD_UNITS) == own
    }
}

pub fn kilograms_in(unit: &str) -> Option<f64> {
    KILOGRAMS.iter().find(|(name, _)| unit.eq_ignore_ascii_case(name)).map(|&(_, weight)| weight)
}

pub(super) fn kilometres_in(unit: &str) -> Option<f64> {
    let units = [("km", 1.0), ("kilomet", 1.0), ("mi", 1.609_344), ("mile", 1.609_344), ("m", 0.001), ("met", 0.001)];
    units
        .into_iter()
        .find(|&(name, _)| unit == name || (name.len() > 2 && unit.starts_with(name)))
        .map(|(_, length)| length)
}

/// A cell without the sign or the unit around its figure. One with further digits stays whole, as 1.5e3 must.
pub fn figure_in(cell: &str) -> &str {
    let rest = cell.trim_start_matches(|it: char| !it.is_ascii_digit() && !".,-".contains(it));
    let (figure, after) =
        rest.split_at(rest.find(|it: char| it.is_alphabetic() || "€$£/".contains(it)).unwrap_or(rest.len()));
    let has_more = after.replace("/100", "").replace("per 100", "").contains(|it: char| it.is_ascii_digit());
    if has_more { cell } else { figure.trim() }
}

pub(super) struct Cells<'a> {
    pub table: &'a FleetTable,
    pub row: &'a Row,
    pub context: &'a Context,
    pub faults: &'a mut Vec<Fault>,
}

impl<'a> Cells<'a> {
    /// `capacities` are the columns for each kind of load.
    pub fn read(mut self, capacities: [Option<usize>; KINDS]) -> (Vehicle, FleetRow) {
        let names: Vec<String> = self.all(Field::Name).map(str::to_owned).collect();
        // A column in which the rows differ names them better than their type does.
        let is_distinct = |place: &&usize| {
            self.table.rows.iter().filter(|row| row.cell(**place) == self.row.cell(**place)).count() == 1
        };
        let name =
            self.table.places(Field::Name).iter().filter(|&&place| !self.row.cell(place).is_empty()).find(is_distinct);
        let name = name.map(|&place| self.row.cell(place).to_owned()).or(names.first().cloned()).unwrap_or_default();
        let (faults, first) = (self.faults.len(), |field: Field| self.table.places(field).first().copied());
        let ((start, end), is_in_use) = (self.sites(&name), self.is_in_use());
        let vehicle = Vehicle {
            line: self.row.line,
            skills: self.skills(),
            count: if is_in_use { first(Field::Count).map_or(Some(1), |place| self.count(place)) } else { Some(0) },
            capacities: std::array::from_fn(|kind| {
                self.value(capacities[kind], |this, cell, header| this.load(cell, header, kind))
            }),
            fixed_cost: self.value(first(Field::FixedCost), Self::money),
            distance_cost: self.value(first(Field::DistanceCost), Self::rate),
            start,
            end,
            hours: self.hours(),
            max_duration: self.value(first(Field::MaxDuration), Self::duration),
            speed: self.speed(),
            measures: self.measures(),
            working_day: self.working_day(),
            limits: self.limits(),
            kinds: names,
            name,
        };
        for (kind, (load, place)) in self.context.loads.iter().zip(capacities).enumerate() {
            let is_unlimited = place.is_some_and(|place| NO_LIMIT.contains(&&self.row.cell(place).to_lowercase()[..]));
            let is_open = vehicle.capacities[kind].is_none() && load.has_loads && !load.has_capacity && !is_unlimited;
            if is_open && is_in_use && self.faults.len() == faults {
                let what = if kind == 0 { String::new() } else { format!(" of {}", quoted(&load.header)) };
                let column = place.is_none().then(|| format!(", in a column {}", quoted(FleetRow::CAPACITIES[kind])));
                self.fail(
                    place,
                    format!(
                        "the stops have loads; say how much{what} this vehicle carries{}",
                        column.unwrap_or_default()
                    ),
                );
            }
        }
        let shown = self.shown(&vehicle, capacities);
        (vehicle, shown)
    }

    /// What could not be read stays as it is written, for the user to mend.
    fn shown(&self, vehicle: &Vehicle, capacities: [Option<usize>; KINDS]) -> FleetRow {
        let written = |field: Field| self.all(field).next().unwrap_or_default().to_owned();
        let or_written = |value: Option<String>, field: Field| value.unwrap_or_else(|| written(field));
        let figure = |value: Option<f64>| value.map(|value| value.to_string());
        let moment = |time: Option<f64>| {
            time.map(|it| if self.context.has_clock { clock(it) } else { it.to_string() }).unwrap_or_default()
        };
        let rate = vehicle.distance_cost.map(|(cost, unit)| match unit {
            Some(kilometres) if kilometres != 1.0 => format!("{cost}/{}", if kilometres > 1.0 { "mi" } else { "m" }),
            _ => cost.to_string(),
        });
        let kind = vehicle.kinds.iter().find(|&kind| *kind != vehicle.name);
        let capacity = |kind: usize| {
            figure(vehicle.capacities[kind])
                .or(capacities[kind].map(|place| self.row.cell(place).to_owned()))
                .unwrap_or_default()
        };
        let day = vehicle.working_day.shown(self.context.has_clock).into_iter().zip(working_day::FIELDS);
        let further = [capacity(1), capacity(2)].into_iter().chain(day.map(|(value, field)| or_written(value, field)));
        let usual = [
            vehicle.name.clone(),
            kind.cloned().unwrap_or_default(),
            vehicle.count.map_or_else(|| written(Field::Count), |count| count.to_string()),
            capacity(0),
            or_written(figure(vehicle.fixed_cost), Field::FixedCost),
            or_written(rate, Field::DistanceCost),
            vehicle.start.clone(),
            vehicle.end.clone().unwrap_or_else(|| AT_LAST_STOP[0].to_owned()),
            or_written((vehicle.hours != [None; 2]).then(|| vehicle.hours.map(moment).join("-")), Field::Hours),
            or_written(vehicle.max_duration.map(|minutes| format!("{minutes} min")), Field::MaxDuration),
            vehicle.skills.join(", "),
        ];
        let sizes = MEASURES.into_iter().zip(vehicle.measures).map(|(measure, value)| {
            or_written(
                value.map(|value| format!("{} {}", model::figures::number(value), measure.unit())),
                Field::Size(measure),
            )
        });
        let limits = RouteLimit::ALL
            .into_iter()
            .zip(vehicle.limits)
            .map(|(limit, stated)| or_written(stated.map(|stated| stated.shown(limit)), Field::Limit(limit)));
        let speed = or_written(figure(vehicle.speed), Field::Speed);
        FleetRow(usual.into_iter().chain(further).chain(limits).chain([speed]).chain(sizes).collect())
    }

    pub(super) fn all(&self, field: Field) -> impl Iterator<Item = &'a str> + use<'a> {
        let row = self.row;
        self.table.places(field).iter().map(move |&place| row.cell(place)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn fail(&mut self, place: Option<usize>, cause: String) {
        self.faults.push(self.table.fault(
            self.row.line,
            place.map_or("", |place| self.table.header.cell(place)),
            cause,
        ));
    }

    /// `None` for a cell that sets no limit, or has a fault.
    pub(super) fn value<T>(
        &mut self,
        place: Option<usize>,
        parse: impl Fn(&Self, &str, &str) -> Result<T, String>,
    ) -> Option<T> {
        let cell = self.row.cell(place?);
        let cell = Some(cell).filter(|cell| !is_nothing(cell) && !NO_LIMIT.contains(&&cell.to_lowercase()[..]))?;
        parse(self, cell, self.table.header.cell(place?)).map_err(|cause| self.fail(place, cause)).ok()
    }

    pub(super) fn number(&self, figure: &str) -> Result<f64, String> {
        let plain = self.table.decimals.plain(figure).map_err(|_| {
            format!(
                "{} may have decimals or thousands; write it without a mark, or with other than three decimals",
                quoted(figure)
            )
        })?;
        non_negative(&plain)
    }

    fn is_in_use(&mut self) -> bool {
        let status = self.table.places(Field::Status).first().copied();
        let known = self.value(status, |_, cell, _| {
            is_in_use(cell).ok_or_else(|| {
                format!("{} does not say whether it can be used; write available or unavailable", quoted(cell))
            })
        });
        known != Some(false) && self.all(Field::Absent).all(|cell| says_yes_or_no(cell) != Some(true))
    }

    fn count(&mut self, place: usize) -> Option<usize> {
        let cell = self.row.cell(place);
        if NO_LIMIT.contains(&&cell.to_lowercase()[..]) {
            return None;
        }
        let read = match says_yes_or_no(cell) {
            _ if cell.is_empty() => Err("say how many there are: a number, or \"any\"".to_owned()),
            Some(is_there) => Ok(usize::from(is_there)),
            None => self.number(cell).and_then(|number| count(&number.to_string())),
        };
        read.map_err(|cause| self.fail(Some(place), cause)).ok()
    }

    fn load(&self, cell: &str, header: &str, kind: usize) -> Result<f64, String> {
        let (title, load) = (Title::new(header), &self.context.loads[kind]);
        // A list of one, as programs write it.
        let cell =
            cell.strip_prefix('[').and_then(|it| it.strip_suffix(']')).filter(|it| !it.contains(',')).unwrap_or(cell);
        let (figure, unit) =
            split_unit(cell, &LOAD_UNITS).map_or((cell, &title.unit[..]), |(figure, unit, _)| (figure, unit));
        let kind = |title: &Title| title.unit_among(&LOAD_UNITS);
        let (stated, of_stops) =
            (kind(&Title::new(unit)).or(kind(&title)), kind(&Title::new(&load.unit)).or(kind(&load.title)));
        match kilograms_in(unit).zip(kilograms_in(&load.unit)) {
            Some((own, stops)) => Ok(self.number(figure)? * own / stops),
            None if load.has_loads && stated.zip(of_stops).is_some_and(|(own, stops)| own != stops) => {
                Err("this capacity is of another kind than the stops' loads; give it in their unit".to_owned())
            }
            None => self.number(figure),
        }
    }

    pub(super) fn money(&self, cell: &str, header: &str) -> Result<f64, String> {
        let words = [tokens(cell), tokens(header)].concat();
        if words.iter().any(|word| ["ct", "cent", "cents", "p", "pence", "k"].contains(&&word[..])) {
            return Err(format!(
                "{} may be in another unit of money than the other costs; write all in one",
                quoted(cell)
            ));
        }
        self.number(Some(figure_in(cell)).filter(|figure| !figure.is_empty()).unwrap_or(cell))
    }

    fn rate(&self, cell: &str, header: &str) -> Result<(f64, Option<f64>), String> {
        let per = format!("{} {header}", cell.split_once('/').unwrap_or_default().1).to_lowercase();
        let unit = per.split(|it: char| !it.is_alphabetic()).find_map(kilometres_in);
        let hundreds = if per.contains("100") { 100.0 } else { 1.0 };
        Ok((self.money(cell, header)? / hundreds, unit))
    }

    pub(super) fn duration(&self, cell: &str, header: &str) -> Result<f64, String> {
        if let Some((figure, _, unit)) = split_unit(cell, &TIME_UNITS) {
            return Ok(self.number(figure)? * minutes_in(unit).unwrap_or(1.0));
        }
        if is_clock_time(cell) {
            return Ok(clock_time(cell)? as f64 / 60.0);
        }
        let (value, title) = (self.number(cell)?, Title::new(header));
        match stated_unit(&title).or_else(|| title.unit_among(&TIME_UNITS)).and_then(minutes_in) {
            Some(minutes) => Ok(value * minutes),
            None if value <= MOST_HOURS && self.context.has_clock => {
                Err(format!("{} may be hours or minutes; write {value} h or {value} min", quoted(cell)))
            }
            None => Ok(value),
        }
    }

    pub(super) fn moment(&self, text: &str, header: &str) -> Result<f64, String> {
        let unit = stated_unit(&Title::new(header)).filter(|unit| [Concept::Minute, Concept::Second].contains(unit));
        let unit = unit.or(match self.context.time_unit {
            Some(TimeUnit::Seconds) => Some(Concept::Second),
            Some(TimeUnit::Minutes) => Some(Concept::Minute),
            _ => None,
        });
        match self.number(text) {
            Ok(time) if let Some(minutes) = unit.and_then(minutes_in).filter(|_| !self.context.is_stored) => {
                Ok(time * minutes)
            }
            Ok(time) if !self.context.has_clock => Ok(time),
            Ok(hours) if hours <= MOST_HOURS && hours.fract() == 0.0 => Ok(60.0 * hours),
            Ok(_) => Err(format!("{} may be read in several ways; write a time such as 7:30", quoted(text))),
            Err(_) => Ok(clock_time(&usual_clock(text))? as f64 / 60.0),
        }
    }

    pub(super) fn span(&self, cell: &str, header: &str) -> Result<[Option<f64>; 2], String> {
        let ends =
            window_ends(cell).ok_or_else(|| format!("{} is no span of hours such as 7:00-16:00", quoted(cell)))?;
        let [opens, closes] = ends.map(|end| (!end.is_empty()).then(|| self.moment(&end, header)).transpose());
        Ok([opens?, closes?])
    }

    fn hours(&mut self) -> [Option<f64>; 2] {
        let [both, first, second] =
            [Field::Hours, Field::Opens, Field::Closes].map(|field| self.table.places(field).first().copied());
        let [opens, closes] = self.value(both, Self::span).unwrap_or_default();
        let (opens, closes) = (self.value(first, Self::moment).or(opens), self.value(second, Self::moment).or(closes));
        match opens.zip(closes) {
            // A night shift begins in the evening. 8-5 is likelier to be a day.
            Some((opens, closes)) if closes < opens && self.context.has_clock && opens > DAY / 2.0 => {
                [Some(opens), Some(closes + DAY)]
            }
            Some((opens, closes)) if closes < opens => {
                self.fail(
                    both.or(second),
                    "the hours end before they begin; for the afternoon, write 17:00 or 5 pm".to_owned(),
                );
                [None; 2]
            }
            _ => [opens, closes],
        }
    }

    fn skills(&self) -> Vec<String> {
        let listed = self.all(Field::Skills).flat_map(super::needs::words);
        let flagged = self
            .table
            .places(Field::HasSkill)
            .iter()
            .filter(|&&place| self.row.cell(place) == "1" || says_yes_or_no(self.row.cell(place)) == Some(true));
        listed
            .chain(flagged.map(|&place| self.table.header.cell(place).trim_end_matches('?')))
            .map(str::to_owned)
            .collect()
    }
}
