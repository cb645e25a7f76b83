//! `--mapping` and `--save-mapping`.

use std::path::Path;

use anyhow::{Context, Result};
use solver_core::{Mapping, Preview, ReadOptions};

use crate::output;
use crate::reading::{parse, parse_text};

/// The `flags`, with the answers of the `mapping` for the table in `file` wherever they say nothing.
pub fn apply(mapping: &Path, file: &Path, flags: ReadOptions) -> Result<ReadOptions> {
    let mapping = parse_text(mapping, Mapping::from_json)?;
    parse(file, |bytes| mapping.under(flags, bytes))
}

/// `options` have read the table in `file` without a fault.
pub fn save(mapping: &Path, file: &Path, options: &ReadOptions) -> Result<()> {
    // The columns that --ignore-rest has passed over are named, so that a new one is still asked about.
    let mut answers = options.clone();
    answers.ignore_rest = false;
    let asked = parse(file, |bytes| Preview::of_table(bytes, &answers, "save_mapping"))?;
    answers.pass_over_unexplained(&asked);
    let text = Mapping::new(&asked.headers, &answers).naming_every_column(&asked).to_json();
    output::write(mapping, &text).with_context(|| format!("cannot write the mapping to {}", mapping.display()))
}
