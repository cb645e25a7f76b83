//! The options that say how an instance is read.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use solver_core::routing::Rounding;
use solver_core::{Column, DecimalMark, Instance, Kind, ReadOptions, Rules, TimeUnit};

use crate::output::Files;
use crate::reading::{bytes_of, parse, parse_text};
use crate::{mapping, names};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Instance")]
pub struct InstanceOptions {
    /// Keep the first N customers or trips
    #[arg(long, value_name = "N")]
    customers: Option<usize>,
    /// Leave out the stops or trips that no plan can hold, and plan the rest
    #[arg(long)]
    skip_impossible: bool,
    /// The most vehicles, in place of the file's; for a timetable, the most drivers
    #[arg(long, value_name = "N")]
    vehicles: Option<usize>,

    /// A table of vehicles, with their numbers, capacities, costs, depots, hours and skills; "none" reads no sheet as one
    #[arg(long, value_name = "FILE", help_heading = "Routes")]
    fleet: Option<PathBuf>,
    /// Where the fleet cannot serve every stop, serve as many as it can, and list the rest
    #[arg(long, help_heading = "Routes")]
    serve_most: bool,
    /// The capacity of a vehicle, in place of the file's
    #[arg(long, value_name = "Q", help_heading = "Routes")]
    capacity: Option<f64>,
    /// Its capacity for a table's second kind of load, such as volume beside weight
    #[arg(long, value_name = "Q", help_heading = "Routes")]
    capacity2: Option<f64>,
    /// The same for a third
    #[arg(long, value_name = "Q", help_heading = "Routes")]
    capacity3: Option<f64>,
    /// Let a vehicle reload where it starts, which takes this long; minutes for a table
    #[arg(long, value_name = "TIME", help_heading = "Routes")]
    reload: Option<f64>,
    /// On each trip, collect only after the last delivery
    #[arg(long, help_heading = "Routes")]
    backhauls: bool,
    /// The most stops on a route, even where the fleet allows more
    #[arg(long, value_name = "N", help_heading = "Routes")]
    max_stops: Option<usize>,
    /// What an hour of a route costs, waiting included
    #[arg(long, value_name = "DISTANCE", help_heading = "Routes")]
    hourly_cost: Option<f64>,
    /// The longest that any route may take, even where the fleet allows more; minutes for a table
    #[arg(long, value_name = "TIME", help_heading = "Routes")]
    longest_day: Option<f64>,
    /// What each vehicle used adds to the cost; a large value puts fewest vehicles first
    #[arg(long, value_name = "DISTANCE", help_heading = "Routes")]
    vehicle_cost: Option<f64>,
    /// The longest that a route may take; minutes for a table
    #[arg(long, value_name = "TIME", help_heading = "Routes")]
    max_duration: Option<f64>,
    /// Service must be finished, not just started, by the end of its window
    #[arg(long, help_heading = "Routes")]
    latest_finish: bool,
    /// Service need only start within its window, even under a header such as "Opening hours"
    #[arg(long, conflicts_with = "latest_finish", help_heading = "Routes")]
    latest_start: bool,
    /// The time at a stop that gives none
    #[arg(long, value_name = "MINUTES", help_heading = "Routes")]
    service: Option<f64>,
    /// The demand of a stop whose cell is blank
    #[arg(long, value_name = "Q", help_heading = "Routes")]
    blank_load: Option<f64>,
    /// The minutes that each unit of a stop's load adds to its service
    #[arg(long, value_name = "MINUTES", help_heading = "Routes")]
    service_per_unit: Option<f64>,
    /// Serve an order that no vehicle can carry as full loads and a rest
    #[arg(long, help_heading = "Routes")]
    split_orders: bool,
    /// Speeds by the time of day: town for an assumed working day, a list such as 7:00=70%,9:00=100%, or a file
    #[arg(long, value_name = "town|LIST|FILE", help_heading = "Routes")]
    traffic: Option<String>,
    /// Add this much to every travel time, for safety
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Routes")]
    margin: Option<f64>,
    /// What a minute of lateness costs, where the table allows some [default: 1]
    #[arg(long, value_name = "COST", help_heading = "Routes")]
    late_cost: Option<f64>,
    /// What it costs if a stop does not get its preferred driver [default: 5]
    #[arg(long, value_name = "COST", help_heading = "Routes")]
    other_driver_cost: Option<f64>,
    /// Make the drivers' days more even: each route costs this times the square of its hours
    #[arg(long, value_name = "COST", help_heading = "Routes")]
    even_days: Option<f64>,
    /// Make routes compact: each stop costs this for each unit of distance from the centre of its route
    #[arg(long, value_name = "COST", help_heading = "Routes")]
    compact: Option<f64>,
    /// How distances are rounded [default: tenths for Solomon, the file's for VRPLIB, exact for tables]
    #[arg(long, value_parser = names::parser::<Rounding>(names::ROUNDINGS), help_heading = "Routes")]
    rounding: Option<Rounding>,

    /// Duty rules: with a garage us, eu, eu-long or gb; without one paper, ortools or transit; or a JSON file
    /// [default: with a garage those of the feed's country, or us for a table; transit for trips with places, otherwise paper]
    #[arg(long, value_name = "NAME|FILE", help_heading = "Duties")]
    rules: Option<String>,
    /// The service day of a GTFS feed; for a table, the date on the drivers' sheets
    #[arg(long, value_name = "YYYY-MM-DD", help_heading = "Duties")]
    date: Option<String>,
    /// The lines to plan, by id or name [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Duties")]
    lines: Vec<String>,
    /// The minutes that a driver needs between any two places
    #[arg(long, value_name = "MINUTES", help_heading = "Duties")]
    transfer: Option<f64>,
    /// Let one driver take trips of several agencies of a feed
    #[arg(long, help_heading = "Duties")]
    mix_agencies: bool,
    /// Let one driver take trips of several modes, such as bus and tram
    #[arg(long, help_heading = "Duties")]
    mix_modes: bool,

    /// Cut duties from the buses' blocks, which start and end here: a stop's id or name, a position, or auto for the busiest terminus
    #[arg(long, value_name = "STOP|LAT,LON", allow_hyphen_values = true, help_heading = "Blocks")]
    garage: Option<String>,
    /// Where drivers are relieved, by id or name; none for the garage alone [default: suggested]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Blocks")]
    reliefs: Option<Vec<String>>,
    /// Chain the trips into the fewest buses, even where the file has blocks
    #[arg(long, help_heading = "Blocks")]
    reblock: bool,
    /// The least time between two trips that are chained [default: 3]
    #[arg(long, value_name = "MINUTES", help_heading = "Blocks")]
    layover: Option<f64>,
    /// A bus that would stand for longer goes back to the garage [default: 60]
    #[arg(long, value_name = "MINUTES", help_heading = "Blocks")]
    longest_stand: Option<f64>,

    /// The answers for tables with these headers, from --save-mapping. Other flags go before them
    #[arg(long, value_name = "FILE", help_heading = "Tables")]
    mapping: Option<PathBuf>,
    /// Write what each column means, and the other answers that hold for the next list too
    #[arg(long, value_name = "FILE", help_heading = "Tables")]
    save_mapping: Option<PathBuf>,
    /// Where a column is: its header, #3 for the third, or nothing to leave it out. May be repeated
    #[arg(long, value_name = "MEANING=HEADER", value_parser = column, help_heading = "Tables")]
    column: Vec<(Column, String)>,
    /// What a column of the fleet means, as a header such as Capacity or "Cost per km". May be repeated
    #[arg(long, value_name = "MEANING=HEADER", value_parser = fleet_column, help_heading = "Tables")]
    fleet_column: Vec<(String, String)>,
    /// A column or a sheet that is neither read, asked about nor exported: its name, or #3 for the third column. May be repeated
    #[arg(long, value_name = "HEADER", help_heading = "Tables")]
    ignore: Vec<String>,
    /// Where rows belong to different days: the cell of those to plan, such as Mon-Fri. May be repeated
    #[arg(long, value_name = "CELL", help_heading = "Tables")]
    days: Option<Vec<String>>,
    /// Columns that have no meaning yet are only text, and no sheet is asked about
    #[arg(long, help_heading = "Tables")]
    ignore_rest: bool,
    /// A column that drivers see on their sheets and in GPX, or none. May be repeated
    /// [default: addresses, contacts, order numbers, goods and remarks]
    #[arg(long, value_name = "HEADER", help_heading = "Tables")]
    show: Option<Vec<String>>,
    /// Rows to leave out, by their lines in the file
    #[arg(long, value_name = "7,9", value_delimiter = ',', help_heading = "Tables")]
    skip_rows: Vec<usize>,
    /// Whether the table lists stops (routing) or trips (duties) [default: by its columns]
    #[arg(long, value_parser = names::parser::<Kind>(names::PROBLEMS), help_heading = "Tables")]
    table: Option<Kind>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,
    /// The id or name of the depot's row, or else its position
    #[arg(long, value_name = "NAME|LAT,LON|X,Y", allow_hyphen_values = true, help_heading = "Tables")]
    depot: Option<String>,
    /// When the depot is open, in place of what its row says
    #[arg(long, value_name = "8:00-18:00", allow_hyphen_values = true, help_heading = "Tables")]
    depot_hours: Option<String>,
    /// What plain numbers mean in windows, starts and ends [default: the header's unit, or minutes]
    #[arg(long, value_name = "UNIT", value_parser = names::parser::<TimeUnit>(names::TIME_UNITS), help_heading = "Tables")]
    time_unit: Option<TimeUnit>,
    /// What they mean in service times
    #[arg(long, value_name = "UNIT", value_parser = names::parser::<TimeUnit>(names::TIME_UNITS), hide_possible_values = true, help_heading = "Tables")]
    service_unit: Option<TimeUnit>,
    /// The encoding of a text without a byte-order mark, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    encoding: Option<String>,
    /// What decimals follow, where a number such as 1,200 leaves that open
    #[arg(long, value_parser = names::parser::<DecimalMark>(names::DECIMAL_MARKS), help_heading = "Tables")]
    decimal_mark: Option<DecimalMark>,

    /// Distance an hour [default: 30 km, or 60 units on a plane]
    #[arg(long, help_heading = "Roads")]
    speed: Option<f64>,
    /// How much longer roads are than straight lines [default: 1.3, or 1 on a plane]
    #[arg(long, value_name = "FACTOR", help_heading = "Roads")]
    detour: Option<f64>,
    /// A matrix of distances, or an OSRM table
    #[arg(long, value_name = "FILE", help_heading = "Roads")]
    distances: Option<PathBuf>,
    /// A matrix of minutes, or an OSRM table
    #[arg(long, value_name = "FILE", help_heading = "Roads")]
    times: Option<PathBuf>,
    /// The unit of the matrix of times [default: the one that it names, or minutes]
    #[arg(long, value_name = "UNIT", value_parser = names::parser::<TimeUnit>(&names::TIME_UNITS[..4]), help_heading = "Roads")]
    matrix_unit: Option<TimeUnit>,
    /// An OpenStreetMap extract (.osm.pbf), for distances and times on real roads, and to look up addresses
    #[arg(long, value_name = "FILE", help_heading = "Roads")]
    streets: Option<PathBuf>,
    /// Where an address is that the extract does not place for sure. May be repeated
    #[arg(long, value_name = "ADDRESS=LAT,LON", value_parser = position, requires = "streets", help_heading = "Roads")]
    position: Vec<(String, String)>,
    /// Place any other such address at its best match
    #[arg(long, requires = "streets", help_heading = "Roads")]
    best_matches: bool,
}

fn percent(text: &str) -> Result<f64, std::num::ParseFloatError> {
    text.trim_end_matches('%').parse()
}

fn position(text: &str) -> Result<(String, String), String> {
    let (address, position) = text.rsplit_once('=').ok_or("expected something like \"3 Mill Lane=52.1,5.1\"")?;
    Ok((address.to_owned(), position.to_owned()))
}

fn fleet_column(text: &str) -> Result<(String, String), String> {
    let (meaning, header) = text.split_once('=').ok_or("expected something like Capacity=Trays")?;
    Ok((header.to_owned(), meaning.to_owned()))
}

fn column(text: &str) -> Result<(Column, String), String> {
    let (meaning, header) = text.split_once('=').ok_or("expected something like demand=Pallets")?;
    let meaning = serde_json::from_value(meaning.to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "column"))?;
    Ok((meaning, header.to_owned()))
}

impl InstanceOptions {
    pub fn read_options(&self, file: &Path) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.customers, options.skip_impossible, options.vehicles) =
            (self.customers, self.skip_impossible, self.vehicles);
        (options.capacity, options.vehicle_cost, options.max_duration) =
            (self.capacity, self.vehicle_cost, self.max_duration);
        (options.latest_finish, options.serve_most) = (self.latest_finish, self.serve_most);
        (options.capacity2, options.capacity3, options.backhauls) = (self.capacity2, self.capacity3, self.backhauls);
        (options.reload, options.max_stops) = (self.reload, self.max_stops);
        (options.hourly_cost, options.longest_day) = (self.hourly_cost, self.longest_day);
        (options.margin, options.even_days, options.compact) = (self.margin, self.even_days, self.compact);
        (options.late_cost, options.other_driver_cost) = (self.late_cost, self.other_driver_cost);
        (options.service_per_unit, options.rounding) = (self.service_per_unit, self.rounding);
        options.split_orders = self.split_orders;
        options.traffic = match self.traffic_file() {
            Some(file) => Some(
                parse_text(file, |text| Ok(text.to_owned()))
                    .context("--traffic takes town, a list such as 7:00=70%,9:00=100%, or a file")?,
            ),
            None => self.traffic.clone(),
        };
        options.fleet = self.fleet.as_deref().map(fleet_file).transpose()?;
        (options.date, options.lines, options.transfer) = (self.date.clone(), self.lines.clone(), self.transfer);
        (options.columns, options.problem) = (self.column.iter().cloned().collect(), self.table);
        (options.sheet, options.depot, options.decimal_mark) =
            (self.sheet.clone(), self.depot.clone(), self.decimal_mark);
        (options.ignore, options.skip_rows) = (self.ignore.clone(), self.skip_rows.clone());
        (options.ignore_rest, options.fleet_columns) = (self.ignore_rest, self.fleet_column.iter().cloned().collect());
        options.for_drivers = self.show.clone().map(|columns| if columns == ["none"] { Vec::new() } else { columns });
        options.days.clone_from(&self.days);
        ensure!(
            options.columns.len() == self.column.len(),
            "--column gives one meaning to two columns; add them up in the file"
        );
        (options.service, options.blank_load, options.latest_start) =
            (self.service, self.blank_load, self.latest_start);
        (options.depot_hours, options.encoding) = (self.depot_hours.clone(), self.encoding.clone());
        (options.time_unit, options.service_unit, options.matrix_unit) =
            (self.time_unit, self.service_unit, self.matrix_unit);
        (options.mix_agencies, options.mix_modes) = (self.mix_agencies, self.mix_modes);
        (options.speed, options.detour) = (self.speed, self.detour);
        options.distances = self.distances.as_deref().map(bytes_of).transpose()?;
        options.times = self.times.as_deref().map(bytes_of).transpose()?;
        (options.garage, options.reblock) = (self.garage.clone(), self.reblock);
        (options.layover, options.longest_stand) = (self.layover, self.longest_stand);
        options.reliefs = self.reliefs.clone().map(|places| if places == ["none"] { Vec::new() } else { places });
        options.use_named_rules(self.rules.as_deref().unwrap_or_default());
        if let Some(file) = self.rules_file() {
            parse_text(file, |text| options.use_rules_in(text))
                .context("--rules takes paper, ortools, transit, us, eu, eu-long, gb or a file")?;
        }
        (options.positions, options.best_matches) = (self.position.iter().cloned().collect(), self.best_matches);
        if let Some(saved) = &self.mapping {
            options = mapping::apply(saved, file, options)?;
        }
        if let Some(extract) = &self.streets {
            crate::streets::prepare(extract, file, &mut options)?;
        }
        Ok(options)
    }

    fn traffic_file(&self) -> Option<&Path> {
        self.traffic
            .as_deref()
            .filter(|text| *text != solver_core::TYPICAL_TRAFFIC && !text.contains('='))
            .map(Path::new)
    }

    fn rules_file(&self) -> Option<&Path> {
        self.rules.as_deref().filter(|name| !ReadOptions::rule_sets().contains(name)).map(Path::new)
    }

    /// Guards `files`, the others that the instance is read from, and its mapping.
    pub fn files<'a>(&'a self, files: impl IntoIterator<Item = &'a Path>) -> Files {
        self.sources(files.into_iter().chain(self.mapping.as_deref()).chain(self.save_mapping.as_deref()))
    }

    fn sources<'a>(&'a self, files: impl IntoIterator<Item = &'a Path>) -> Files {
        let others = [
            self.fleet.as_deref(),
            self.distances.as_deref(),
            self.times.as_deref(),
            self.rules_file(),
            self.traffic_file(),
            self.streets.as_deref(),
        ];
        Files::reading(files.into_iter().chain(others.into_iter().flatten()))
    }

    pub fn read(&self, file: &Path) -> Result<Instance> {
        let options = self.read_options(file)?;
        let instance = parse(file, |bytes| Instance::read(bytes, &options))?;
        if let Some(saved) = &self.save_mapping {
            self.sources([file])
                .claim(saved)
                .with_context(|| format!("cannot write the mapping to {}", saved.display()))?;
            mapping::save(saved, file, &options)?;
        }
        let rules = self.rules_file().filter(|_| instance.kind() == Kind::Duties && options.rules.is_some());
        let note = rules.map(|file| parse_text(file, |text| Ok(Rules::fallbacks(text)))).transpose()?;
        Ok(note.flatten().into_iter().fold(instance, Instance::noting))
    }
}

fn fleet_file(file: &Path) -> Result<Vec<u8>> {
    if file == "none" {
        return Ok(Vec::new());
    }
    Some(bytes_of(file)?)
        .filter(|bytes| !bytes.is_empty())
        .ok_or_else(|| anyhow!("{}: the file is empty", file.display()))
}
