//! A table of vehicles: a file of its own, or a sheet beside the stops.

mod capacities;
mod cells;
mod days_off;
mod depots;
mod finding;
mod headers;
mod headers_of_version_2;
mod needs;
mod questions;
mod sites;
mod sizes;
mod speeds;
mod stops;
mod terms;
mod vehicle;
mod working_day;

use std::collections::BTreeMap;

use capacities::{KINDS, LoadColumn};
use cells::Cells;
pub use days_off::give_days_off;
pub use depots::{Bases, find_depots};
use model::Notation;
use model::error::{Fault, InputError, listed, quoted};
use model::limits::MOST_VEHICLE_TYPES;
use model::routing::{Fleet, RoutingParts, Stop, VehicleType};
pub use needs::Needs;
pub use speeds::set_speeds;
pub use stops::{like_vehicles, read_fleet, tie_to_depots};
pub use vehicle::Vehicle;

use super::columns::{Column, FleetField};
use super::fields::{Field, Holds};
use super::profile::TIME_UNITS;
use super::table::Table;
use super::time_units::{Doubt, TimeStyle, TimeUnit, minutes_in, stated_unit};
use super::title::Title;
use super::vocabulary::Concept;
use super::weekdays::Weekdays;
use crate::assembly::with_options;
use crate::{FleetRow, Notes, ReadOptions};

/// The note on what was read names this many rows.
const MOST_NAMED: usize = 8;

/// The vehicles as they are written, with a meaning for each column.
pub struct FleetTable {
    /// Its skipped rows are those that hold sums.
    table: Table,
    /// Whether it was found in the workbook, and not given by the user.
    pub is_found: bool,
    note_on_struck_rows: Option<String>,
    /// Each with whether it holds figures.
    unread: Vec<(usize, bool)>,
    /// What some of those lack.
    advice: Vec<(usize, &'static str)>,
}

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

impl Context {
    /// What the plain numbers mean in a column that `holds` times.
    fn time_style(&self, holds: Holds, title: &Title) -> TimeStyle {
        let (stated, usual, doubt) = if holds.is_duration() {
            let stated = stated_unit(title).or_else(|| title.unit_among(&TIME_UNITS)).and_then(minutes_in);
            let is_pause = matches!(holds, Holds::Pause | Holds::Permission);
            (stated, TimeUnit::Minutes, if is_pause { Doubt::IfFewHours } else { Doubt::IfHours })
        } else {
            let own = stated_unit(title).filter(|unit| [Concept::Minute, Concept::Second].contains(unit));
            let chosen = self.time_unit.filter(|unit| [TimeUnit::Minutes, TimeUnit::Seconds].contains(unit));
            let stated = own.and_then(minutes_in).or(chosen.and_then(TimeUnit::minutes));
            (stated.filter(|_| !self.is_stored), TimeUnit::Hours, Doubt::UnlessHour)
        };
        match stated {
            None if self.has_clock => TimeStyle { doubt, ..TimeStyle::of(usual.minutes()) },
            _ => TimeStyle::of(stated.or(Some(1.0))),
        }
    }
}

impl FleetTable {
    pub fn fault(&self, line: usize, cause: impl Into<String>) -> Fault {
        self.table.locate_at(Fault::general(cause), line, None)
    }

    /// Every row as it was understood, and in the page's own columns. The second is whole even where the first fails.
    pub fn read(&mut self, context: &Context, notes: &mut Notes) -> (Result<Vec<Vehicle>, InputError>, Vec<FleetRow>) {
        let style = |field: &Field| {
            // The two times in a cell under "Break" are read as a break's window is.
            let is_borrowed = field.column == FleetField::BreakWindow.into() && !self.table.has(field.column);
            let title = self.table.title(if is_borrowed { FleetField::Break.into() } else { field.column });
            (field.column, context.time_style(field.holds, &title))
        };
        self.table.time_styles = Field::of_vehicles().iter().map(style).collect();
        let (mut vehicles, mut shown, mut faults) = (Vec::<Vehicle>::new(), Vec::new(), Vec::new());
        if !(1..=MOST_VEHICLE_TYPES).contains(&self.table.rows.len()) {
            let cause = format!("it has {} rows, and must have from 1 to {MOST_VEHICLE_TYPES}", self.table.rows.len());
            return (Err(self.fault(self.table.header.line, cause).into()), shown);
        }
        let capacities = self.capacity_columns(context).map_err(|fault| faults.push(fault)).unwrap_or_default();
        faults.extend(self.doubled_columns().chain(self.unclear_number()));
        let mut names = BTreeMap::<String, usize>::new();
        for (number, row) in (1..).zip(&self.table.rows) {
            let (mut vehicle, own, more) =
                Cells { table: &self.table, row, context, capacities, faults: Vec::new() }.read();
            faults.extend(more);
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
        let fields = [FleetField::Hours, FleetField::Opens, FleetField::Closes];
        let mut places = fields.into_iter().flat_map(|field| self.table.places(field));
        places.any(|place| self.table.rows.iter().any(|row| row.cell(place).contains(':')))
    }

    fn doubled_columns(&self) -> impl Iterator<Item = Fault> {
        let may_repeat =
            [FleetField::Name, FleetField::Capacity, FleetField::Skills, FleetField::HasSkill].map(Column::from);
        let single = self.table.meanings.places.keys().filter(move |column| !may_repeat.contains(column));
        let doubled = single.map(|&column| Vec::from_iter(self.table.places(column))).filter(|places| places.len() > 1);
        doubled.map(|places| {
            let cause = format!("{} seem to say the same; remove or rename one", self.table.column_names(&places));
            self.fault(self.table.header.line, cause)
        })
    }

    /// "Number" at the left edge may count the vehicles of a type, or name one.
    fn unclear_number(&self) -> Option<Fault> {
        let mut cells: Vec<&str> = self.table.rows.iter().map(|row| row.cell(0)).collect();
        cells.sort_unstable();
        cells.dedup();
        let is_unclear = self.table.places(FleetField::Count).eq([0])
            && Title::new(self.table.header.cell(0)).is("number")
            && cells.len() == self.table.rows.len();
        let cause = "this may be how many there are, or what one is called; rename it \"Count\" or \"Name\"";
        is_unclear.then(|| self.table.locate_at(Fault::general(cause), self.table.header.line, Some(0)))
    }

    pub fn has_column(&self, title: &str) -> bool {
        self.table.header.cells.iter().any(|cell| cell.to_lowercase() == title.trim().to_lowercase())
    }

    fn note(&self, capacities: [Option<usize>; KINDS], is_stored: bool, notes: &mut Notes) {
        if self.is_found {
            notes.push(format!("The vehicles come from the {}.", self.table.part.as_deref().unwrap_or_default()));
        }
        let other_capacities = self
            .table
            .places(FleetField::Capacity)
            .filter(|&place| !capacities.contains(&Some(place)))
            .map(|place| (place, true));
        let (figures, texts): (Vec<_>, Vec<_>) = self
            .unread
            .iter()
            .copied()
            .filter(|it| !capacities.contains(&Some(it.0)))
            .chain(other_capacities)
            .partition(|&(_, is_figure)| is_figure && is_stored);
        let titles = |columns: &[(usize, bool)]| {
            self.table.column_names(&columns.iter().map(|&(place, _)| place).collect::<Vec<_>>())
        };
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
        notes.extend(
            self.table.skipped.iter().map(|row| format!("Row {} of the fleet holds sums, and is skipped.", row.line)),
        );
        notes.extend(self.note_on_struck_rows.clone());
        let hidden = vehicles.iter().zip(&self.table.rows).filter(|(it, row)| row.is_hidden && it.count != Some(0));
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
        let usual = with_options(VehicleType::default(), options, notation.time_ticks());
        let types = vehicles.iter().zip(bases).map(|(vehicle, &bases)| {
            vehicle.over(usual.clone(), bases, notation).map_err(|cause| self.fault(vehicle.line, cause))
        });
        Ok(Fleet::of(types.collect::<Result<_, Fault>>()?))
    }

    /// Puts this fleet in place of a benchmark file's own. Its depots are the file's, by their numbers.
    pub fn replace(
        &mut self,
        parts: &mut RoutingParts,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<(), InputError> {
        if parts
            .stops
            .iter()
            .any(|stop| stop.vehicles.is_some() || stop.preference.is_some() || !stop.own_times.is_empty())
        {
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
                        format!("{} is none of the file's depots, which are {}", quoted(name), listed(&depots)),
                    )
                })
            };
            if vehicle.weekdays() != Weekdays::ALL {
                return Err(self.fault(vehicle.line, "days of the week need a table of stops, which can have a date"));
            }
            let start = depot(&vehicle.start)?;
            let end = vehicle.end.as_deref().map(|end| if end.is_empty() { Ok(start) } else { depot(end) });
            let tip = (!vehicle.tip.is_empty()).then(|| depot(&vehicle.tip));
            Ok(Bases { start, end: end.transpose()?, tip: tip.transpose()? })
        });
        let fleet = self.fleet(&vehicles, &bases.collect::<Result<Vec<_>, Fault>>()?, &parts.notation, options)?;
        parts.fleet = Fleet { collections: parts.fleet.collections, ..fleet };
        Ok(())
    }
}
