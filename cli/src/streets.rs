//! Taking from an OpenStreetMap extract what an instance needs.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use indicatif::ProgressBar;
use solver_core::{Preview, ReadOptions};

use crate::reading::{bytes_of, parse};

/// The number of steps in the progress bar.
const STEPS: f64 = 100.0;

/// Gives `options` the streets for `file`.
pub fn prepare(extract: &Path, file: &Path, options: &mut ReadOptions) -> Result<()> {
    let (bytes, name) = (bytes_of(file)?, extract.display());
    let size = extract.metadata().with_context(|| format!("cannot read {name}"))?.len();
    // Positions that the user gives for addresses only come to light in a second round, and may lie elsewhere.
    for is_first in [true, false] {
        let (preview, outcome) = Preview::read(&bytes, options);
        let asks_again =
            outcome.as_ref().is_err_and(|error| error.faults.iter().any(|it| it.option.as_deref() == Some("streets")));
        let wanted = preview.wanted(outcome.as_ref().ok().map(solver_core::Instance::outline).as_ref());
        if wanted.is_empty() {
            parse(file, |_| outcome)?;
        }
        ensure!(
            !wanted.is_empty(),
            "{}: --streets needs stops with latitude and longitude or addresses, or a feed with --garage",
            file.display()
        );
        if is_first || asks_again {
            let (bar, open) = (ProgressBar::new(STEPS as u64), || {
                File::open(extract).map(BufReader::new).map_err(|it| it.to_string())
            });
            let map = solver_core::extracts::extract((open, size), &wanted, &mut |done| {
                bar.set_position((STEPS * done) as u64)
            });
            bar.finish_and_clear();
            options.streets = Some(map.map_err(|cause| anyhow!("{name}: {cause}"))?.to_bytes());
        }
    }
    Ok(())
}
