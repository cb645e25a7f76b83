//! Reading a file, and naming it in each of its faults.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use solver_core::error::Alternative;
use solver_core::{InputError, LARGEST_FILE, decode};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// One byte past the limit is enough for the readers to refuse a file.
pub fn bytes_of(file: &Path) -> Result<Vec<u8>> {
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

/// The flag for a field of `ReadOptions`.
fn flag(option: &str) -> String {
    match option {
        "columns" => "--column".to_owned(),
        "fleet_columns" => "--fleet-column".to_owned(),
        "for_drivers" => "--show".to_owned(),
        "best_matches" => "--best-matches, --position".to_owned(),
        option => format!("--{}", option.replace('_', "-")),
    }
}

/// Each fault is reported with the file's name, and the flag that settles it.
pub fn explained(file: &Path, mut error: InputError) -> anyhow::Error {
    let mut can_ignore_rest = false;
    for fault in &mut error.faults {
        let flags: Vec<String> =
            fault.option.as_deref().into_iter().chain(fault.alternative.map(Alternative::option)).map(flag).collect();
        match (fault.option.as_deref(), fault.part.as_deref()) {
            (Some("fleet"), Some(part)) if part.starts_with("sheet") => fault.cause += " (or --fleet none)",
            (Some("fleet"), Some(_)) | (None, _) => {}
            _ => fault.cause += &format!(" ({})", flags.join(", ")),
        }
        can_ignore_rest |= fault.alternative == Some(Alternative::Ignore);
    }
    let mut lines: Vec<String> =
        error.to_string().lines().map(|fault| format!("{}: {fault}", file.display())).collect();
    lines.extend(can_ignore_rest.then(|| "To plan without all that has no meaning yet, add --ignore-rest.".to_owned()));
    anyhow!(lines.join("\n       "))
}
