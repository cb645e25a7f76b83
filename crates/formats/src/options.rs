//! What the user adds to a file.

use std::collections::BTreeMap;
use std::mem::swap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::mapping::numbered;
use super::tables::{Column, DecimalMark, TimeUnit};
use super::{ANY_GARAGE, TablePreview};

use model::Kind;
use model::duties::Rules;
use model::error::{Fault, InputError};
use model::limits::LARGEST;
use model::routing::Rounding;
use model::runs::WorkRules;

const TIMETABLE_RULES: [(&str, Rules); 3] =
    [("paper", Rules::PAPER), ("ortools", Rules::ORTOOLS), ("transit", Rules::TRANSIT)];

/// What supplies or overrides the content of a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Keeps only the first customers or trips.
    pub customers: Option<usize>,
    /// How distances are rounded. By default: tenths for Solomon files, what a VRPLIB file says,
    /// and exact for tables.
    pub rounding: Option<Rounding>,
    /// The capacity of a vehicle.
    pub capacity: Option<f64>,
    /// The most vehicles, or the most drivers.
    pub vehicles: Option<usize>,
    /// The duty rules. They default to [`Rules::TRANSIT`] for trips with places, and otherwise to the paper's.
    #[schemars(skip)]
    pub rules: Option<Rules>,
    /// Leaves out the customers or trips that no plan can hold.
    pub skip_impossible: bool,
    /// What each vehicle that is used adds to the cost, in units of distance.
    pub vehicle_cost: Option<f64>,
    /// The longest that a route may take, from the depot and back.
    pub max_duration: Option<f64>,
    /// Whether service must be finished, not just started, by the end of its window.
    pub latest_finish: bool,
    /// Whether service need only start within a window, even where the table calls that opening hours.
    pub latest_start: bool,
    /// The minutes at a stop whose row gives none.
    pub service: Option<f64>,
    /// The demand of a stop whose row leaves it blank.
    pub blank_load: Option<f64>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Whether a table lists stops or trips.
    pub problem: Option<Kind>,
    /// Where a table has each column: its header, `#3` for the third, or an empty text for nowhere.
    pub columns: BTreeMap<Column, String>,
    /// Settles whether a table's `1,200` or `1.200` has decimals.
    pub decimal_mark: Option<DecimalMark>,
    /// The id or name of the depot's row, or else its position, as `LAT,LON` or `X,Y`.
    pub depot: Option<String>,
    /// Distance an hour, for travel times that no matrix gives.
    pub speed: Option<f64>,
    /// How much longer a road is than the straight line.
    pub detour: Option<f64>,
    /// A file with a matrix of distances, or an OSRM table.
    #[schemars(skip)]
    pub distances: Option<Vec<u8>>,
    /// A file with a matrix of minutes, or an OSRM table.
    #[schemars(skip)]
    pub times: Option<Vec<u8>>,
    /// The minutes that a driver needs between any two places.
    pub transfer: Option<f64>,
    /// The service day of a GTFS feed, or the date on the sheets of a table, as `YYYY-MM-DD`.
    pub date: Option<String>,
    /// Where a table's rows belong to different days, the cells of those to plan, such as `Mon-Fri` and `Daily`.
    pub days: Option<Vec<String>>,
    /// The lines to plan, by id or name; all if it is empty.
    pub lines: Vec<String>,
    /// When the depot is open, as in `8:00-18:00`, in place of what its row says.
    pub depot_hours: Option<String>,
    /// Columns of a table or its fleet that are neither read, asked about nor exported: their headers, or `#3` for the
    /// third. The name of a sheet does the same for that sheet.
    pub ignore: Vec<String>,
    /// Columns that say nothing to the plan, and travel with their rows as text.
    pub text_columns: Vec<String>,
    /// Whether all columns and sheets that have no meaning are only text, so that none is asked about.
    pub ignore_rest: bool,
    /// The text columns that drivers see, on their sheets and in GPX. By default those are addresses, contacts, order
    /// numbers, goods and remarks.
    pub for_drivers: Option<Vec<String>>,
    /// By the header of a fleet's column, a header that says what it means, such as `Capacity`. An empty one ignores it.
    pub fleet_columns: BTreeMap<String, String>,
    /// Rows of a table that are left out, by their lines in the file.
    pub skip_rows: Vec<usize>,
    /// What plain numbers mean in a table's windows, starts and ends.
    pub time_unit: Option<TimeUnit>,
    /// What they mean in its service times.
    pub service_unit: Option<TimeUnit>,
    /// What they mean in a matrix of times.
    pub matrix_unit: Option<TimeUnit>,
    /// The encoding of a text without a byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
    /// Whether one driver may take trips of several agencies of a feed.
    pub mix_agencies: bool,
    /// Whether one driver may take trips of several modes, such as bus and tram.
    pub mix_modes: bool,
    /// A file with a table of vehicles, in place of the instance's own. The capacity, cost and longest route
    /// above then hold for the rows that leave theirs blank. An empty file says that no sheet of a workbook is one.
    #[schemars(skip)]
    pub fleet: Option<Vec<u8>>,
    /// Where the fleet cannot serve every stop, plans as many as it can.
    pub serve_most: bool,

    /// The capacity of a vehicle for a table's second kind of load.
    pub capacity2: Option<f64>,
    /// The same for its third.
    pub capacity3: Option<f64>,
    /// Lets a vehicle reload where it starts, which takes this long.
    pub reload: Option<f64>,
    /// The most stops on a route.
    pub max_stops: Option<usize>,
    /// What 60 units of a route's time cost, waiting included.
    pub hourly_cost: Option<f64>,
    /// Whether each trip makes all its deliveries before it collects anything for the depot.
    pub backhauls: bool,
    /// The longest that any route may take, even where a table of vehicles allows more.
    pub longest_day: Option<f64>,
    /// Speeds by the time of day: `town` for an assumed working day, a list such as `7:00=70%, 9:00=100%`, the same as a table,
    /// or the JSON of an instance's `traffic`.
    pub traffic: Option<String>,
    /// The percentage that is added to every travel time, for safety.
    pub margin: Option<f64>,
    /// For even days: what the square of each route's hours costs.
    pub even_days: Option<f64>,
    /// For compact routes: what a unit of distance costs from each stop to the centre of its route.
    pub compact: Option<f64>,
    /// What a minute of lateness costs, where a table allows some. By default it is 1.
    pub late_cost: Option<f64>,
    /// What it costs if a stop does not get the driver that a table prefers. By default it is 5.
    pub other_driver_cost: Option<f64>,
    /// The minutes that each unit of a stop's first load adds to its service.
    pub service_per_unit: Option<f64>,
    /// Whether a table's order that no vehicle can carry becomes several stops.
    pub split_orders: bool,
    /// Cuts duties from the buses' blocks, which start and end here: a stop's id or name, `LAT,LON`, or `auto` for
    /// the place where most trips start and end.
    pub garage: Option<String>,
    /// The rules of such duties, in place of `rules`. They default to those of a feed's country, and otherwise to `us`.
    #[schemars(skip)]
    pub work_rules: Option<WorkRules>,
    /// The ids or names of the places where drivers are relieved, beside the garage. By default they are suggested.
    pub reliefs: Option<Vec<String>>,
    /// Chains the trips into blocks anew, even where the file has some.
    pub reblock: bool,
    /// The least minutes between two trips that are chained.
    pub layover: Option<f64>,
    /// The minutes past which a standing bus goes back to the garage.
    pub longest_stand: Option<f64>,
    /// The part of an OpenStreetMap extract that was prepared for this file.
    #[schemars(skip)]
    pub streets: Option<Vec<u8>>,
    /// By an address, where the user says that it is, as `LAT,LON`.
    pub positions: BTreeMap<String, String>,
    /// Whether an address whose match is doubtful takes the best one.
    pub best_matches: bool,

    /// The line, the place and the new text of each cell that the user has changed.
    #[schemars(skip)]
    pub mended_cells: Vec<(usize, usize, String)>,
    /// Whether the relief points were ticked in a list. None is then a slip, and one without a call is no fault.
    #[schemars(skip)]
    pub reliefs_may_be_idle: bool,
    /// What was said of a garage, while the duties are estimated without one.
    #[schemars(skip)]
    pub set_aside: Option<GarageChoices>,
    /// Set for a project of version 1 or 2. What later releases ask about is a warning for it, and their
    /// safer defaults do not apply, so that its plan still fits its file.
    #[schemars(skip)]
    pub as_in_version_2: bool,
}

/// What becomes of a table's column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Read(Column),
    /// It travels with its rows.
    Text,
    /// It is in no export.
    Ignored,
}

/// The options of the same names, while an estimate has no use for them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GarageChoices {
    garage: Option<String>,
    reliefs: Option<Vec<String>>,
    layover: Option<f64>,
    longest_stand: Option<f64>,
    work_rules: Option<WorkRules>,
}

impl ReadOptions {
    /// The names of the sets of rules: those for timetables, and then those for duties from blocks.
    pub fn rule_sets() -> Vec<&'static str> {
        TIMETABLE_RULES.iter().map(|(name, _)| *name).chain(WorkRules::NAMES).collect()
    }

    /// Takes one of the [`ReadOptions::rule_sets`]. False if there is none of this name.
    pub fn use_named_rules(&mut self, name: &str) -> bool {
        self.rules = TIMETABLE_RULES.into_iter().find(|(own, _)| *own == name).map(|(_, rules)| rules);
        self.work_rules = WorkRules::named(name);
        self.rules.is_some() || self.work_rules.is_some()
    }

    /// Takes the rules of either kind that a JSON text has.
    pub fn use_rules_in(&mut self, text: &str) -> Result<(), InputError> {
        match WorkRules::is_file(text) {
            true => WorkRules::from_json(text).map(|rules| self.work_rules = Some(rules)),
            false => Rules::from_json(text).map(|rules| self.rules = Some(rules)),
        }
    }

    /// Switches between duties from blocks and the estimate. What was said of the garage is kept for the way back.
    pub fn use_garage(&mut self, has_garage: bool) {
        if has_garage == self.garage.is_some() {
            return;
        }
        let mut other = self.set_aside.take().filter(|_| has_garage).unwrap_or_default();
        swap(&mut self.garage, &mut other.garage);
        swap(&mut self.reliefs, &mut other.reliefs);
        swap(&mut self.layover, &mut other.layover);
        swap(&mut self.longest_stand, &mut other.longest_stand);
        swap(&mut self.work_rules, &mut other.work_rules);
        if has_garage {
            self.garage.get_or_insert_with(|| ANY_GARAGE.to_owned());
        } else {
            (self.set_aside, self.reblock) = (Some(other), false);
        }
    }

    /// Whether the file belongs to a project that an earlier release saved.
    pub fn is_stored(&self) -> bool {
        self.as_in_version_2
    }

    /// Whether the user has ruled out the column or the sheet with this name.
    pub(crate) fn ignores(&self, name: &str) -> bool {
        self.ignore.iter().any(|choice| choice.trim().to_lowercase() == name.to_lowercase())
    }

    /// The fields that are not as usual, as JSON.
    pub(crate) fn given(&self) -> Map<String, Value> {
        let [own, usual] = [self, &Self::default()].map(|options| serde_json::to_value(options).unwrap_or_default());
        let Value::Object(mut fields) = own else { return Map::new() };
        fields.retain(|name, value| usual.get(name) != Some(value));
        fields
    }

    /// These options, with those of `base` wherever they say nothing. The columns that both name are joined.
    pub fn over(mut self, mut base: Self) -> Self {
        // Files are too large to pass through JSON.
        let files = |options: &mut Self| {
            [&mut options.fleet, &mut options.distances, &mut options.times, &mut options.streets].map(Option::take)
        };
        let (own_files, base_files) = (files(&mut self), files(&mut base));
        let mut fields = base.given();
        fields.extend(self.given());
        let mut joined: Self = serde_json::from_value(fields.into()).unwrap_or_default();
        joined.columns = base.columns.into_iter().chain(self.columns).collect();
        joined.fleet_columns = base.fleet_columns.into_iter().chain(self.fleet_columns).collect();
        (joined.ignore, joined.text_columns) =
            ([base.ignore, self.ignore].concat(), [base.text_columns, self.text_columns].concat());
        let mut chosen = own_files.into_iter().zip(base_files).map(|(own, base)| own.or(base));
        for file in [&mut joined.fleet, &mut joined.distances, &mut joined.times, &mut joined.streets] {
            *file = chosen.next().flatten();
        }
        joined
    }

    /// Says what becomes of the column at `place` of a table.
    pub fn set_meaning(&mut self, problem: Kind, place: usize, meaning: Meaning) {
        let choice = numbered(place);
        self.problem = Some(problem);
        self.columns.retain(|_, other| *other != choice);
        for choices in [&mut self.ignore, &mut self.text_columns].into_iter().chain(&mut self.for_drivers) {
            choices.retain(|other| *other != choice);
        }
        match meaning {
            Meaning::Read(column) => drop(self.columns.insert(column, choice)),
            Meaning::Text => self.text_columns.push(choice),
            Meaning::Ignored => self.ignore.push(choice),
        }
    }

    /// Says that no column or sheet bears on the plan that `table` asks about. Whatever turns up later is asked about again.
    pub fn pass_over_unexplained(&mut self, table: &TablePreview) {
        table.unexplained_places().for_each(|place| self.set_meaning(table.problem, place, Meaning::Text));
        let fleet = table.understood.fleet_columns.iter().filter(|it| it.is_doubtful);
        self.fleet_columns.extend(fleet.map(|it| (it.header.clone(), String::new())));
        self.ignore.extend_from_slice(&table.understood.doubtful_sheets);
    }

    pub(crate) fn for_buses(&self) -> Result<buses::Settings, Fault> {
        if self.rules.is_some() {
            let cause = "those rules are for timetables without a garage; take us, eu, gb or a file like theirs";
            return Err(Fault::asking("rules", cause));
        }
        Ok(buses::Settings {
            garage: self.garage.clone().unwrap_or_default(),
            reliefs: self.reliefs.clone(),
            reliefs_may_be_idle: self.reliefs_may_be_idle,
            reblock: self.reblock,
            layover: self.layover,
            longest_stand: self.longest_stand,
            work_rules: self.work_rules.clone(),
            drivers: self.vehicles,
            most_trips: self.customers,
            as_in_version_2: self.as_in_version_2,
        })
    }

    pub(crate) fn capacities(&self) -> [Option<f64>; 3] {
        [self.capacity, self.capacity2, self.capacity3]
    }

    pub(super) fn check(&self) -> Result<(), InputError> {
        let ranges = [
            ("capacity", "the capacity", self.capacity, 0.0..=LARGEST),
            ("vehicle_cost", "the cost of a vehicle", self.vehicle_cost, 0.0..=LARGEST),
            ("max_duration", "the longest route", self.max_duration, 0.0..=LARGEST),
            ("capacity2", "the second capacity", self.capacity2, 0.0..=LARGEST),
            ("capacity3", "the third capacity", self.capacity3, 0.0..=LARGEST),
            ("service", "the time at a stop", self.service, 0.0..=1440.0),
            ("blank_load", "the load of a blank cell", self.blank_load, 0.0..=LARGEST),
            ("reload", "the time of a reload", self.reload, 0.0..=LARGEST),
            ("hourly_cost", "the cost of an hour", self.hourly_cost, 0.0..=LARGEST),
            ("longest_day", "the longest day", self.longest_day, 0.0..=LARGEST),
            ("margin", "the safety margin in percent", self.margin, 0.0..=200.0),
            ("even_days", "the cost of uneven days", self.even_days, 0.0..=LARGEST),
            ("compact", "the cost of routes that spread", self.compact, 0.0..=LARGEST),
            ("late_cost", "the cost of a minute late", self.late_cost, 0.0..=LARGEST),
            ("other_driver_cost", "the cost of another driver", self.other_driver_cost, 0.0..=LARGEST),
            ("service_per_unit", "the minutes for a unit of load", self.service_per_unit, 0.0..=1440.0),
            ("speed", "the speed", self.speed, 0.001..=LARGEST),
            ("detour", "the detour factor", self.detour, 1.0..=10.0),
            ("transfer", "the time between places", self.transfer, 0.0..=1440.0),
            ("layover", "the least layover", self.layover, 0.0..=1440.0),
            ("longest_stand", "the longest stand", self.longest_stand, 0.0..=1440.0),
        ];
        let faults = ranges.into_iter().filter_map(|(option, name, value, range)| {
            let value = value.filter(|value| !range.contains(value))?;
            Some(Fault::asking(
                option,
                format!("{name} is {value}, and must be from {} to {}", range.start(), range.end()),
            ))
        });
        InputError::unless_empty(faults.collect())?;
        self.work_rules.as_ref().map_or(Ok(()), WorkRules::check)?;
        self.rules.map_or(Ok(()), |rules| rules.check())
    }

    pub(super) fn expect_garage(&self) -> Result<(), InputError> {
        let of_blocks = [
            self.work_rules.is_some(),
            self.reliefs.is_some(),
            self.reblock,
            self.layover.is_some(),
            self.longest_stand.is_some(),
        ];
        if self.garage.is_none() && of_blocks.contains(&true) {
            return Err(Fault::asking(
                "garage",
                "blocks, relief points and their rules need a garage: a stop, LAT,LON, or auto",
            )
            .into());
        }
        Ok(())
    }

    /// Refuses the options that would have no effect on `file`, which takes those named in `used`.
    pub(super) fn expect_only(&self, used: &[&[&str]], file: &str) -> Result<(), InputError> {
        let given = [
            ("vehicle_cost", "a cost for each vehicle", self.vehicle_cost.is_some()),
            ("max_duration", "a longest route", self.max_duration.is_some()),
            ("latest_finish", "a latest finish", self.latest_finish),
            ("latest_start", "a latest start", self.latest_start),
            ("service", "a time at each stop", self.service.is_some()),
            ("blank_load", "a load for blank cells", self.blank_load.is_some()),
            ("text_columns", "a column of text", !self.text_columns.is_empty()),
            ("for_drivers", "a choice of what drivers see", self.for_drivers.is_some()),
            ("sheet", "a sheet", self.sheet.is_some()),
            ("columns", "a choice of columns", !self.columns.is_empty()),
            ("depot", "a choice of depot", self.depot.is_some()),
            ("speed", "a speed", self.speed.is_some()),
            ("detour", "a detour factor", self.detour.is_some()),
            ("distances", "a distance matrix", self.distances.is_some()),
            ("times", "a time matrix", self.times.is_some()),
            ("transfer", "a time between places", self.transfer.is_some()),
            ("date", "a date", self.date.is_some()),
            ("days", "a choice of days", self.days.is_some()),
            ("lines", "a choice of lines", !self.lines.is_empty()),
            ("depot_hours", "the depot's opening time", self.depot_hours.is_some()),
            ("ignore", "a column to ignore", !self.ignore.is_empty()),
            ("skip_rows", "a row to skip", !self.skip_rows.is_empty()),
            ("time_unit", "a unit of time", self.time_unit.is_some()),
            ("service_unit", "a unit of service time", self.service_unit.is_some()),
            ("matrix_unit", "a unit of the time matrix", self.matrix_unit.is_some()),
            ("mix_agencies", "a change between agencies", self.mix_agencies),
            ("mix_modes", "a change between modes", self.mix_modes),
            ("capacity2", "a second capacity", self.capacity2.is_some()),
            ("capacity3", "a third capacity", self.capacity3.is_some()),
            ("reload", "a reload", self.reload.is_some()),
            ("max_stops", "a limit on a route's stops", self.max_stops.is_some()),
            ("hourly_cost", "a cost for each hour", self.hourly_cost.is_some()),
            ("backhauls", "a rule on backhauls", self.backhauls),
            ("longest_day", "a longest day", self.longest_day.is_some()),
            ("traffic", "traffic", self.traffic.is_some()),
            ("margin", "a safety margin", self.margin.is_some()),
            ("even_days", "a cost of uneven days", self.even_days.is_some()),
            ("compact", "a cost of routes that spread", self.compact.is_some()),
            ("late_cost", "a cost of lateness", self.late_cost.is_some()),
            ("other_driver_cost", "a cost of another driver", self.other_driver_cost.is_some()),
            ("service_per_unit", "a time for each unit of load", self.service_per_unit.is_some()),
            ("split_orders", "splitting orders", self.split_orders),
            ("garage", "a garage", self.garage.is_some()),
            ("streets", "an extract of streets", self.streets.is_some()),
            ("fleet", "a fleet", self.fleet.is_some()),
            ("serve_most", "serving as many stops as can be", self.serve_most),
        ];
        let idle = given.into_iter().filter(|&(option, _, is_given)| is_given && !used.concat().contains(&option));
        InputError::unless_empty(
            idle.map(|(option, name, _)| Fault::asking(option, format!("{name} does not apply to {file}"))).collect(),
        )
    }
}
