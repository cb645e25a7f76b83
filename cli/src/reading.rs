//! Reading a file, and naming it in each of its faults.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::LazyLock;

use anyhow::{Context, Result};
use solver_core::error::Alternative;
use solver_core::{Fault, InputError, LARGEST_FILE, decode};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// The name that stands for standard input, or for standard output.
pub const DASH: &str = "-";

/// Standard input can be read only once, and some files are wanted several times.
static STANDARD_INPUT: LazyLock<Result<Vec<u8>, String>> =
    LazyLock::new(|| up_to_the_limit(std::io::stdin()).map_err(|error| error.to_string()));

/// A file's faults, and the same in words.
#[derive(Debug)]
pub struct Refusal {
    message: String,
    pub faults: Vec<Fault>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// One byte past the limit is enough for the readers to refuse a file.
fn up_to_the_limit(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The bytes of a file, or of the GTFS feed in a folder.
pub fn content_of(file: &Path) -> io::Result<Vec<u8>> {
    if file.join("stop_times.txt").is_file() { pack_feed(file) } else { up_to_the_limit(File::open(file)?) }
}

pub fn bytes_of(file: &Path) -> Result<Vec<u8>> {
    let read = if file == DASH { STANDARD_INPUT.clone().map_err(io::Error::other) } else { content_of(file) };
    read.with_context(|| format!("cannot read {}", name_of(file)))
}

fn name_of(file: &Path) -> String {
    if file == DASH { "standard input".to_owned() } else { file.display().to_string() }
}

/// An unpacked GTFS feed as the zip file that it came in.
fn pack_feed(folder: &Path) -> io::Result<Vec<u8>> {
    let (mut zip, mut room) = (ZipWriter::new(Cursor::new(Vec::new())), LARGEST_FILE as u64 + 1);
    for name in
        ["agency", "calendar", "calendar_dates", "frequencies", "routes", "stops", "transfers", "trips", "stop_times"]
            .map(|name| format!("{name}.txt"))
    {
        if folder.join(&name).is_file() {
            zip.start_file(&name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))?;
            room -= std::io::copy(&mut File::open(folder.join(&name))?.take(room), &mut zip)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// Reads a file and parses it.
pub fn parse<T>(file: &Path, parser: impl FnOnce(&[u8]) -> Result<T, InputError>) -> Result<T> {
    parser(&bytes_of(file)?).map_err(|error| explained(file, error))
}

/// The same for a parser of text.
pub fn parse_text<T>(file: &Path, parser: impl FnOnce(&str) -> Result<T, InputError>) -> Result<T> {
    parse(file, |bytes| parser(&decode(bytes)?))
}

/// The flags that can settle a fault.
pub fn flags_for(fault: &Fault) -> Vec<String> {
    let options = fault.option.as_deref().into_iter().chain(fault.alternative.map(Alternative::option));
    let flags = options.flat_map(|option| match option {
        "columns" => vec!["column"],
        "fleet_columns" => vec!["fleet-column"],
        "for_drivers" => vec!["show"],
        "best_matches" => vec!["best-matches", "position"],
        option => vec![option],
    });
    flags.map(|flag| format!("--{}", flag.replace('_', "-"))).collect()
}

/// Each fault is reported with the file's name, and the flag that settles it.
pub fn explained(file: &Path, mut error: InputError) -> anyhow::Error {
    let (faults, mut can_ignore_rest) = (error.faults.clone(), false);
    for fault in &mut error.faults {
        let flags = flags_for(fault);
        match (fault.option.as_deref(), fault.part.as_deref()) {
            (Some("fleet"), Some(part)) if part.starts_with("sheet") => fault.cause += " (or --fleet none)",
            (Some("fleet"), Some(_)) | (None, _) => {}
            _ => fault.cause += &format!(" ({})", flags.join(", ")),
        }
        can_ignore_rest |= fault.alternative == Some(Alternative::Ignore);
    }
    let mut lines: Vec<String> = error.to_string().lines().map(|fault| format!("{}: {fault}", name_of(file))).collect();
    lines.extend(can_ignore_rest.then(|| "To plan without all that has no meaning yet, add --ignore-rest.".to_owned()));
    Refusal { message: lines.join("\n       "), faults }.into()
}
