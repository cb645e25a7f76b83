//! A table of vehicles: a file of its own, or a sheet beside the stops.

mod cells;
mod depots;
mod finding;
mod headers;
mod headers_of_version_2;
mod limits;
mod needs;
mod questions;
mod sites;
mod sizes;
mod stops;
mod terms;
mod working_day;

use std::collections::BTreeMap;

use base::{Cost, Time};
use cells::{Cells, Context, KINDS, LoadColumn};
pub use cells::{figure_in, kilograms_in};
pub use depots::{Bases, find_depots};
use headers::Field;
use model::error::{Fault, InputError, listed, quoted};
use model::limits::MOST_VEHICLE_TYPES;
use model::routing::{Fleet, RoutingParts, Stop, UNLIMITED, VehicleType, ticks, ticks_down, ticks_up};
use model::{Notation, rows};
pub use needs::Needs;
pub use stops::{like_vehicles, read_fleet, tie_to_depots};

use working_day::WorkingDay;

use super::decimals::Decimals;
use super::further_columns::{is_capacity_for, numbered_kind};
use super::loads::in_ticks_down;
use super::sheet::Row;
use super::title::Title;
use crate::assembly::with_options;
use crate::preview::FleetRow;
use crate::{Notes, ReadOptions};

/// The note on what was read names this many rows.
const MOST_NAMED: usize = 8;

/// The vehicles as they are written, with a meaning for each column.
pub struct FleetTable {
    /// What faults say that they are in.
    part: String,
    /// Whether it was found in the workbook, and not given by the user.
    pub is_found: bool,
    header: Row,
    rows: Vec<Row>,
    note_on_struck_rows: Option<String>,
    /// The lines that hold sums.
    totals: Vec<usize>,
    fields: BTreeMap<Field, Vec<usize>>,
    /// Each with whether it holds figures.
    unread: Vec<(usize, bool)>,
    /// What some of those lack.
    advice: Vec<(usize, &'static str)>,
    decimals: Decimals,
}

/// One row, in minutes and in the stops' unit of load. What is blank is `None`.
#[derive(Clone, Debug, Default)]
pub struct Vehicle {
    pub line: usize,
    pub name: String,
    /// Further words for it, such as its type.
    pub kinds: Vec<String>,
    pub skills: Vec<String>,
    pub count: Option<usize>,
    pub capacities: [Option<f64>; KINDS],
    pub fixed_cost: Option<f64>,
    /// With the kilometres in its unit of distance, where that is stated.
    pub distance_cost: Option<(f64, Option<f64>)>,
    pub start: String,
    /// Empty where it is the start; `None` at the last stop.
    pub end: Option<String>,
    pub hours: [Option<f64>; 2],
    pub max_duration: Option<f64>,
    speed: Option<f64>,
    /// In tonnes and metres, in the order of [`sizes::MEASURES`].
    measures: [Option<f64>; 4],
    working_day: WorkingDay,
    limits: limits::Limits,
}

impl FleetTable {
    pub fn fault(&self, line: usize, column: &str, cause: impl Into<String>) -> Fault {
        let mut fault = Fault::asking("fleet", cause).at(line, column);
        fault.part = Some(self.part[..].into());
        fault
    }

    /// Every row as it was understood, and in the page's own columns. The second is whole even where the first fails.
    pub fn read(&self, context: &Context, notes: &mut Notes) -> (Result<Vec<Vehicle>, InputError>, Vec<FleetRow>) {
        let (mut vehicles, mut shown, mut faults) = (Vec::<Vehicle>::new(), Vec::new(), Vec::new());
        if !(1..=MOST_VEHICLE_TYPES).contains(&self.rows.len()) {
            let cause = format!("it has {} rows, and must have from 1 to {MOST_VEHICLE_TYPES}", self.rows.len());
            return (Err(self.fault(self.header.line, "", cause).into()), shown);
        }
        let capacities = self.capacity_columns(context).map_err(|fault| faults.push(fault)).unwrap_or_default();
        faults.extend(self.doubled_columns().chain(self.unclear_number()));
        let mut names = BTreeMap::<String, usize>::new();
        for (number, row) in (1..).zip(&self.rows) {
            let (mut vehicle, own) = Cells { table: self, row, context, faults: &mut faults }.read(capacities);
            if vehicle.name.is_empty() {
                vehicle.name = format!("Vehicle {number}");
            }
            // One type may stand on several rows, as at several depots.
            let written = vehicle.name.clone();
            while let Some(count) = names.get_mut(&vehicle.name) {
                *count += 1;
                vehicle.name = format!("{written} ({count})");
            }
            names.insert(vehicle.name.clone(), 1);
            vehicle.kinds.push(written);
            shown.push(own);
            vehicles.push(vehicle);
        }
        self.note(capacities, context.is_stored, notes);
        self.note_vehicles(&vehicles, notes);
        (InputError::unless_empty(faults).map(|()| vehicles), shown)
    }

    pub fn has_clock_times(&self) -> bool {
        let places = [Field::Hours, Field::Opens, Field::Closes].into_iter().flat_map(|field| self.places(field));
        places.flat_map(|&place| self.rows.iter().map(move |row| row.cell(place))).any(|cell| cell.contains(':'))
    }

    fn places(&self, field: Field) -> &[usize] {
        self.fields.get(&field).map_or(&[], Vec::as_slice)
    }

    fn doubled_columns(&self) -> impl Iterator<Item = Fault> {
        let may_repeat = [Field::Name, Field::Capacity, Field::Skills, Field::HasSkill];
        let doubled = self.fields.iter().filter(move |(field, places)| places.len() > 1 && !may_repeat.contains(field));
        doubled.map(|(_, places)| {
            self.fault(
                self.header.line,
                "",
                format!("{} seem to say the same; remove or rename one", self.titles(places)),
            )
        })
    }

    /// "Number" at the left edge may count the vehicles of a type, or name one.
    fn unclear_number(&self) -> Option<Fault> {
        let mut cells: Vec<&str> = self.rows.iter().map(|row| row.cell(0)).collect();
        cells.sort_unstable();
        cells.dedup();
        let is_unclear = self.places(Field::Count) == [0]
            && Title::new(self.header.cell(0)).is("number")
            && cells.len() == self.rows.len();
        let cause = "this may be how many there are, or what one is called; rename it \"Count\" or \"Name\"";
        is_unclear.then(|| self.fault(self.header.line, self.header.cell(0), cause))
    }

    pub fn has_column(&self, title: &str) -> bool {
        self.header.cells.iter().any(|cell| cell.to_lowercase() == title.trim().to_lowercase())
    }

    fn titles(&self, places: &[usize]) -> String {
        listed(&places.iter().map(|&place| self.header.cell(place)).collect::<Vec<_>>())
    }

    /// Those of the capacities that some row has.
    pub fn capacity_headers(&self) -> Vec<&str> {
        let is_filled = |&&place: &&usize| self.rows.iter().any(|row| !row.cell(place).is_empty());
        self.places(Field::Capacity).iter().filter(is_filled).map(|&place| self.header.cell(place)).collect()
    }

    /// The further kinds of load for which there is a column such as "Capacity 2".
    fn numbered_capacities(&self) -> impl Iterator<Item = usize> {
        self.capacity_headers().into_iter().filter_map(|header| numbered_kind(&Title::new(header), &["capacity"]))
    }

    /// For each kind of load, the capacity that has its number, or is in its terms.
    fn capacity_columns(&self, context: &Context) -> Result<[Option<usize>; KINDS], Fault> {
        let (title, mut places) =
            (|place: usize| Title::new(self.header.cell(place)), self.places(Field::Capacity).to_vec());
        let mut found = [None; KINDS];
        for (kind, load) in context.loads.iter().enumerate().skip(1) {
            let numbered = places.iter().position(|&place| numbered_kind(&title(place), &["capacity"]) == Some(kind));
            let is_for = |load: &LoadColumn, place: usize| {
                is_capacity_for(self.header.cell(place), &load.header) || load.suits(&title(place))
            };
            let named = places.iter().rposition(|&place| is_for(load, place)).filter(|_| places.len() > 1);
            found[kind] = numbered.or(named).map(|at| places.remove(at));
        }
        let load = &context.loads[0];
        let fitting: Vec<usize> = places.iter().copied().filter(|&place| load.suits(&title(place))).collect();
        // As "Max trays" beside the stops' "Trays".
        let names_the_load = |&place: &usize| {
            !load.header.is_empty() && self.header.cell(place).to_lowercase().contains(&load.header.to_lowercase())
        };
        found[0] = match (&places[..], &fitting[..]) {
            ([], _) => self.unread.iter().filter(|it| it.1).map(|it| it.0).find(names_the_load),
            (&[place], _) | (_, &[place]) => Some(place),
            _ if !load.has_loads => None,
            _ => {
                let cause = "are all capacities; ignore those that are not for the stops' loads";
                return Err(self.fault(self.header.line, "", format!("{} {cause}", self.titles(&places))));
            }
        };
        Ok(found)
    }

    fn note(&self, capacities: [Option<usize>; KINDS], is_stored: bool, notes: &mut Notes) {
        if self.is_found {
            notes.push(format!("The vehicles come from the {}.", self.part));
        }
        let other_capacities = self
            .places(Field::Capacity)
            .iter()
            .filter(|&&place| !capacities.contains(&Some(place)))
            .map(|&place| (place, true));
        let (figures, texts): (Vec<_>, Vec<_>) = self
            .unread
            .iter()
            .copied()
            .filter(|it| !capacities.contains(&Some(it.0)))
            .chain(other_capacities)
            .partition(|&(_, is_figure)| is_figure && is_stored);
        let titles =
            |columns: &[(usize, bool)]| self.titles(&columns.iter().map(|&(place, _)| place).collect::<Vec<_>>());
        if !figures.is_empty() {
            notes.warn(format!("The plan does not heed these columns of the fleet: {}.", titles(&figures)));
        }
        if !texts.is_empty() {
            notes.push(format!("Columns of the fleet that are not read: {}.", titles(&texts)));
        }
    }

    /// What was made of the rows, where a misreading would show.
    fn note_vehicles(&self, vehicles: &[Vehicle], notes: &mut Notes) {
        let (absent, used): (Vec<&Vehicle>, Vec<_>) = vehicles.iter().partition(|it| it.count == Some(0));
        let described = used.iter().take(MOST_NAMED).map(|it| match it.count {
            Some(1) => quoted(&it.name),
            Some(count) => format!("{count} of {}", quoted(&it.name)),
            None => format!("any number of {}", quoted(&it.name)),
        });
        let more = (used.len() > MOST_NAMED).then(|| format!("{} more", used.len() - MOST_NAMED));
        if !used.is_empty() {
            notes.push(format!("The fleet: {}.", described.chain(more).collect::<Vec<_>>().join(", ")));
        }
        if !absent.is_empty() {
            notes.push(format!("Not in use: {}.", listed(&absent.iter().map(|it| &it.name).collect::<Vec<_>>())));
        }
        notes.extend(self.totals.iter().map(|line| format!("Row {line} of the fleet holds sums, and is skipped.")));
        notes.extend(self.note_on_struck_rows.clone());
        let hidden = vehicles.iter().zip(&self.rows).filter(|(it, row)| row.is_hidden && it.count != Some(0));
        let hidden: Vec<&String> = hidden.map(|(it, _)| &it.name).collect();
        if !hidden.is_empty() {
            notes.warn(format!("Hidden in the workbook, and used all the same: {}.", listed(&hidden)));
        }
    }

    /// The options fill in what a row leaves blank.
    pub fn fleet(
        &self,
        vehicles: &[Vehicle],
        bases: &[Bases],
        notation: &Notation,
        options: &ReadOptions,
    ) -> Result<Fleet, Fault> {
        let unit = notation.time_ticks();
        let usual = with_options(VehicleType::default(), options, unit);
        let types = vehicles.iter().zip(bases).map(|(vehicle, &(start, end))| {
            let per_own_unit = |(cost, stated): (f64, Option<f64>)| {
                cost * stated
                    .zip(cells::kilometres_in(&notation.distance_unit))
                    .map_or(1.0, |(stated, own)| own / stated)
            };
            let distance_cost =
                rows::amount("the cost of a unit of distance", vehicle.distance_cost.map_or(1.0, per_own_unit));
            let mut capacities = usual.capacities;
            capacities
                .0
                .iter_mut()
                .zip(vehicle.capacities)
                .for_each(|(own, given)| *own = given.map_or(*own, in_ticks_down));
            Ok(VehicleType {
                name: vehicle.name.clone(),
                count: vehicle.count,
                capacities,
                limits: limits::within(usual.limits, &vehicle.limits, notation),
                fixed_cost: vehicle.fixed_cost.map_or(usual.fixed_cost, |cost| Cost(ticks(cost))),
                distance_cost: distance_cost.map_err(|cause| self.fault(vehicle.line, "", cause))?,
                start,
                end,
                opens: Time(vehicle.hours[0].map_or(0, |minutes| ticks_up(minutes, unit))),
                closes: Time(vehicle.hours[1].map_or(UNLIMITED, |minutes| ticks_down(minutes, unit))),
                max_duration: vehicle
                    .max_duration
                    .map(|minutes| Time(ticks_down(minutes, unit)))
                    .or(usual.max_duration),
                ..vehicle.working_day.over(usual.clone(), unit)
            })
        });
        Ok(Fleet::of(types.collect::<Result<_, Fault>>()?))
    }

    /// Puts this fleet in place of a benchmark file's own. Its depots are the file's, by their numbers.
    pub fn replace(
        &self,
        parts: &mut RoutingParts,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        if parts.stops.iter().any(|stop| stop.vehicles.is_some()) {
            return Err(Fault::asking(
                "fleet",
                "the file says which of its own vehicles may serve whom, so it takes no other fleet",
            )
            .into());
        }
        let mut context = Context { is_stored: options.is_stored(), ..Context::default() };
        context.loads[0].has_loads = parts.stops.iter().any(Stop::has_load);
        context.loads[0].has_capacity = options.capacity.is_some();
        let vehicles = self.read(&context, notes).0?;
        let depots: Vec<&str> = parts.stops[..1]
            .iter()
            .chain(&parts.stops[parts.stops.len() - parts.further_depots..])
            .map(|it| &it.id[..])
            .collect();
        let bases = vehicles.iter().map(|vehicle| {
            let depot = |name: &str| {
                let found = depots.iter().position(|&id| id == name || (name.is_empty() && depots.len() == 1));
                found.ok_or_else(|| {
                    self.fault(
                        vehicle.line,
                        "",
                        format!("{} is none of the file's depots, which are {}", quoted(name), listed(&depots)),
                    )
                })
            };
            let start = depot(&vehicle.start)?;
            Ok((
                start,
                vehicle.end.as_deref().map(|end| if end.is_empty() { Ok(start) } else { depot(end) }).transpose()?,
            ))
        });
        let fleet = self.fleet(&vehicles, &bases.collect::<Result<Vec<_>, Fault>>()?, &parts.notation, options)?;
        parts.fleet = Fleet { collections: parts.fleet.collections, ..fleet };
        Ok(())
    }
}
