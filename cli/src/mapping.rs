//! `--mapping` and `--save-mapping`.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use solver_core::{Mapping, Preview, ReadOptions, TablePreview};

use crate::output;
use crate::reading::{bytes_of, explained, parse_text};

fn table_of(file: &Path, options: &ReadOptions, flag: &str) -> Result<TablePreview> {
    match Preview::read(&bytes_of(file)?, options) {
        (Preview { table: Some(table), .. }, _) => Ok(table),
        (Preview { feed: None, .. }, Err(error)) => Err(explained(file, error)),
        _ => Err(anyhow!("{}: {flag} is for tables of stops or trips", file.display())),
    }
}

/// The `flags`, with the answers of the `mapping` for the table in `file` wherever they say nothing.
pub fn apply(mapping: &Path, file: &Path, flags: ReadOptions) -> Result<ReadOptions> {
    let mapping = parse_text(mapping, Mapping::from_json)?;
    let table = table_of(file, &mapping.for_finding_the_table(&flags), "--mapping")?;
    Ok(flags.over(mapping.answers_for(&table).map_err(|fault| explained(file, fault.into()))?))
}

/// `options` have read the table in `file` without a fault.
pub fn save(mapping: &Path, file: &Path, options: &ReadOptions) -> Result<()> {
    // The columns that --ignore-rest has passed over are named, so that a new one is still asked about.
    let mut answers = options.clone();
    answers.ignore_rest = false;
    let asked = table_of(file, &answers, "--save-mapping")?;
    answers.pass_over_unexplained(&asked);
    let text = Mapping::new(&asked.headers, &answers).naming_every_column(&asked).to_json();
    output::write(mapping, &text).with_context(|| format!("cannot write the mapping to {}", mapping.display()))
}
