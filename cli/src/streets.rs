//! `--streets`.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use indicatif::ProgressBar;
use solver_core::{EXTRACT, ReadOptions, add_streets};

use crate::reading::{bytes_of, explained};

/// The number of steps in the progress bar.
const STEPS: f64 = 100.0;

/// Gives `options` the streets for `file`.
pub fn prepare(extract: &Path, file: &Path, options: &mut ReadOptions) -> Result<()> {
    let (bytes, name) = (bytes_of(file)?, extract.display());
    let size = extract.metadata().with_context(|| format!("cannot read {name}"))?.len();
    let open = || File::open(extract).map(BufReader::new).map_err(|error| error.to_string());
    let bar = ProgressBar::new(STEPS as u64);
    let outcome = add_streets(&bytes, options, (open, size), &mut |done| bar.set_position((STEPS * done) as u64));
    bar.finish_and_clear();
    outcome.map_err(|error| match error.faults[0].part.as_deref() {
        Some(EXTRACT) => anyhow!("{name}: {}", error.faults[0].cause),
        _ => explained(file, error),
    })
}
