//! Reading files, and the options that say how.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use solver_core::{InputError, Instance, LARGEST_FILE, ReadOptions, Rounding, Rules};

use crate::names;

#[derive(clap::Args)]
#[command(next_help_heading = "Instance")]
pub struct InstanceOptions {
    /// Keep the first N customers or trips
    #[arg(long, value_name = "N")]
    customers: Option<usize>,
    /// How distances are rounded [default for Solomon files: tenths]
    #[arg(long, value_parser = names::parser::<Rounding>(names::ROUNDINGS))]
    rounding: Option<Rounding>,
    /// Duty rules: paper, ortools, or a JSON file of rules [default: paper]
    #[arg(long, value_name = "paper|ortools|FILE")]
    rules: Option<String>,
    /// The capacity of a vehicle, in place of the file's
    #[arg(long, value_name = "Q")]
    capacity: Option<f64>,
    /// The most vehicles, in place of the file's; for a timetable, the most drivers
    #[arg(long, value_name = "N")]
    vehicles: Option<usize>,
}

impl InstanceOptions {
    pub fn read_options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.customers, options.rounding) = (self.customers, self.rounding);
        (options.capacity, options.vehicles) = (self.capacity, self.vehicles);
        options.rules = match self.rules.as_deref() {
            None => None,
            Some("paper") => Some(Rules::PAPER),
            Some("ortools") => Some(Rules::ORTOOLS),
            Some(file) => Some(parse(Path::new(file), Rules::read).context("--rules takes paper, ortools or a file")?),
        };
        Ok(options)
    }

    pub fn read(&self, file: &Path) -> Result<Instance> {
        let options = self.read_options()?;
        parse(file, |bytes| Instance::read(bytes, &options))
    }
}

/// Reads a file and parses it. Each fault is reported with the file's name.
pub fn parse<T>(file: &Path, parser: impl FnOnce(&[u8]) -> Result<T, InputError>) -> Result<T> {
    let mut bytes = Vec::new();
    let read = File::open(file).and_then(|open| open.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
    read.with_context(|| format!("cannot read {}", file.display()))?;
    parser(&bytes).map_err(|error| {
        let lines: Vec<String> =
            error.to_string().lines().map(|fault| format!("{}: {fault}", file.display())).collect();
        anyhow!(lines.join("\n       "))
    })
}

pub fn write(file: &Path, text: &str) -> Result<()> {
    std::fs::write(file, text).with_context(|| format!("cannot write {}", file.display()))
}
