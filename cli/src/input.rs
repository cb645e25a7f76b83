//! Reading files, and the options that say how.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use solver_core::{Column, DecimalMark, InputError, Instance, Kind, LARGEST_FILE, ReadOptions, Rounding, Rules};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::names;

#[derive(clap::Args)]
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

    /// The capacity of a vehicle, in place of the file's
    #[arg(long, value_name = "Q", help_heading = "Routes")]
    capacity: Option<f64>,
    /// What each vehicle used adds to the cost; a large value puts fewest vehicles first
    #[arg(long, value_name = "DISTANCE", help_heading = "Routes")]
    vehicle_cost: Option<f64>,
    /// The longest that a route may take; minutes for a table
    #[arg(long, value_name = "TIME", help_heading = "Routes")]
    max_duration: Option<f64>,
    /// Service must be finished, not just started, by the end of its window
    #[arg(long, help_heading = "Routes")]
    latest_finish: bool,
    /// How distances are rounded [default: tenths for Solomon, the file's for VRPLIB, exact for tables]
    #[arg(long, value_parser = names::parser::<Rounding>(names::ROUNDINGS), help_heading = "Routes")]
    rounding: Option<Rounding>,

    /// Duty rules: paper, ortools, transit, or a JSON file [default: transit for trips with places, otherwise paper]
    #[arg(long, value_name = "NAME|FILE", help_heading = "Duties")]
    rules: Option<String>,
    /// The service day of a GTFS feed
    #[arg(long, value_name = "YYYY-MM-DD", help_heading = "Duties")]
    date: Option<String>,
    /// The lines to plan, by id or name [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Duties")]
    lines: Vec<String>,
    /// The minutes that a driver needs between any two places
    #[arg(long, value_name = "MINUTES", help_heading = "Duties")]
    transfer: Option<f64>,

    /// Where a column is: its header, #3 for the third, or nothing to leave it out. May be repeated
    #[arg(long, value_name = "MEANING=HEADER", value_parser = column, help_heading = "Tables")]
    column: Vec<(Column, String)>,
    /// Whether the table lists stops (routing) or trips (duties) [default: by its columns]
    #[arg(long, value_parser = names::parser::<Kind>(names::PROBLEMS), help_heading = "Tables")]
    table: Option<Kind>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    sheet: Option<String>,
    /// The id or name of the depot's row
    #[arg(long, value_name = "NAME", help_heading = "Tables")]
    depot: Option<String>,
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
}

fn column(text: &str) -> Result<(Column, String), String> {
    let (meaning, header) = text.split_once('=').ok_or("expected something like demand=Pallets")?;
    let meaning = serde_json::from_value(meaning.to_lowercase().into())
        .map_err(|error| error.to_string().replace("variant", "column"))?;
    Ok((meaning, header.to_owned()))
}

impl InstanceOptions {
    pub fn read_options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.customers, options.skip_impossible, options.vehicles) =
            (self.customers, self.skip_impossible, self.vehicles);
        (options.capacity, options.vehicle_cost, options.max_duration) =
            (self.capacity, self.vehicle_cost, self.max_duration);
        (options.latest_finish, options.rounding) = (self.latest_finish, self.rounding);
        (options.date, options.lines, options.transfer) = (self.date.clone(), self.lines.clone(), self.transfer);
        (options.columns, options.problem) = (self.column.iter().cloned().collect(), self.table);
        (options.sheet, options.depot, options.decimal_mark) =
            (self.sheet.clone(), self.depot.clone(), self.decimal_mark);
        (options.speed, options.detour) = (self.speed, self.detour);
        options.distances = self.distances.as_deref().map(bytes_of).transpose()?;
        options.times = self.times.as_deref().map(bytes_of).transpose()?;
        options.rules = match self.rules.as_deref() {
            None => None,
            Some("paper") => Some(Rules::PAPER),
            Some("ortools") => Some(Rules::ORTOOLS),
            Some("transit") => Some(Rules::TRANSIT),
            Some(file) => {
                Some(parse(Path::new(file), Rules::read).context("--rules takes paper, ortools, transit or a file")?)
            }
        };
        Ok(options)
    }

    /// `files`, and the others that the instance is read from.
    pub fn inputs<'a>(&'a self, files: &[&'a Path]) -> Vec<&'a Path> {
        let others = [self.distances.as_deref(), self.times.as_deref(), self.rules.as_deref().map(Path::new)];
        files.iter().copied().chain(others.into_iter().flatten()).collect()
    }

    pub fn read(&self, file: &Path) -> Result<Instance> {
        let options = self.read_options()?;
        parse(file, |bytes| Instance::read(bytes, &options))
    }
}

/// One byte past the limit is enough for the readers to refuse a file.
fn bytes_of(file: &Path) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        if file.join("stop_times.txt").is_file() {
            return pack_feed(file);
        }
        let mut bytes = Vec::new();
        File::open(file)?.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", file.display()))
}

/// An unpacked GTFS feed as the zip file that it came in.
fn pack_feed(folder: &Path) -> Result<Vec<u8>> {
    let (mut zip, mut room) = (ZipWriter::new(Cursor::new(Vec::new())), LARGEST_FILE as u64 + 1);
    for name in ["calendar", "calendar_dates", "frequencies", "routes", "stops", "trips", "stop_times"]
        .map(|name| format!("{name}.txt"))
    {
        if folder.join(&name).is_file() {
            zip.start_file(&name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))?;
            room -= std::io::copy(&mut File::open(folder.join(&name))?.take(room), &mut zip)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// Reads a file and parses it. Each fault is reported with the file's name, and the flag that settles it.
pub fn parse<T>(file: &Path, parser: impl FnOnce(&[u8]) -> Result<T, InputError>) -> Result<T> {
    parser(&bytes_of(file)?).map_err(|mut error| {
        for fault in &mut error.faults {
            fault.cause.extend(fault.option.as_deref().map(|option| match option {
                "columns" => " (--column)".to_owned(),
                option => format!(" (--{})", option.replace('_', "-")),
            }));
        }
        let lines: Vec<String> =
            error.to_string().lines().map(|fault| format!("{}: {fault}", file.display())).collect();
        anyhow!(lines.join("\n       "))
    })
}

/// Refuses an output that has no folder to go to, or that would overwrite an input.
pub fn expect_harmless(output: &Path, inputs: &[&Path]) -> Result<()> {
    if output
        .canonicalize()
        .is_ok_and(|output| inputs.iter().flat_map(|input| input.canonicalize()).any(|it| it == output))
    {
        bail!("that file is an input, and would be lost");
    }
    if output.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        bail!("there is no such folder");
    }
    Ok(())
}

pub fn write(file: &Path, content: &(impl AsRef<[u8]> + ?Sized)) -> Result<()> {
    std::fs::write(file, content).with_context(|| format!("cannot write {}", file.display()))
}

pub fn write_table(file: &Path, header: &[&str], rows: impl Iterator<Item = impl serde::Serialize>) -> Result<()> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(header)?;
    for row in rows {
        table.serialize(row)?;
    }
    write(file, &String::from_utf8(table.into_inner()?)?)
}
