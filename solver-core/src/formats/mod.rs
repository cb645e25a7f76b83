//! From bytes to instances and plans. The kind of a file is recognised from its content.

mod archive;
mod assembly;
mod error;
mod globe;
mod gtfs;
mod metric;
mod number;
mod options;
mod plan;
mod plan_table;
mod preview;
pub mod rows;
mod solomon;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod vrplib;

use std::sync::Arc;

use crate::duties::Rules;
use crate::instance::{Instance, Remarks};
use archive::{Archive, Content};
pub use assembly::Assembly;
pub use error::{Fault, InputError, quoted};
pub use gtfs::FeedIds;
pub use number::{clock_time, is_clock_time};
pub use options::ReadOptions;
pub use plan::PlanFile;
pub use plan_table::as_text;
pub use preview::{FeedPreview, Line, Preview, TablePreview};
pub use tables::{Column, DecimalMark};

/// The most bytes in a file. Only a GTFS feed may be this large.
pub const LARGEST_FILE: usize = 256 << 20;
pub const MOST_CUSTOMERS: usize = 2_000;
pub const MOST_TRIPS: usize = 5_000;
const MOST_PLACES: usize = 3_000;

/// What a reader assumed, estimated, rounded or did not read, in whole sentences.
type Notes = Vec<String>;

/// Reads an instance, and leaves in `preview` what it understood before any fault.
pub fn read_instance(bytes: &[u8], options: &ReadOptions, preview: &mut Preview) -> Result<Instance, InputError> {
    options.check()?;
    let mut remarks = Remarks::default();
    let notes = &mut remarks.notes;
    let mut instance: Instance = match Archive::open(bytes)? {
        Some((archive, Content::Feed)) => {
            let (duties, feed) = gtfs::read(archive, options, notes, preview)?;
            remarks.feed = Some(feed);
            duties.into()
        }
        Some((archive, content)) => tables::read(tables::workbook(archive, content)?, options, notes, preview)?,
        None => {
            let text = text::decode(bytes)?;
            if vrplib::is_vrplib(&text) {
                remarks.solutions_count_from_zero = true;
                vrplib::read(&text, options)?.into()
            } else if solomon::is_solomon(&text) {
                solomon::read(&text, options)?.into()
            } else {
                refuse_relatives(&text)?;
                notes.extend(text::guess(bytes));
                tables::read(vec![tables::delimited(&text)?], options, notes, preview)?
            }
        }
    };
    instance.1 = Arc::new(remarks);
    let instance = options.edits.apply(instance)?;
    Ok(if options.skip_impossible { instance.without_the_impossible() } else { instance })
}

/// Names the files that people may expect us to read.
fn refuse_relatives(text: &str) -> Result<(), Fault> {
    let numbers =
        |line: &str| line.split_whitespace().map(|word| number::number(word).ok()).collect::<Option<Vec<_>>>();
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).map(|line| numbers(line).unwrap_or_default());
    let cause = match (&lines.next().unwrap_or_default()[..], lines.next().unwrap_or_default().len()) {
        ([_, _, _], 9) => "this is Li and Lim's format: pickups and deliveries are not supported",
        ([2.0 | 6.0, _, _, _], 2) => "this is Cordeau's format for several depots, which are not supported",
        _ if text.trim_start().starts_with('{') => {
            "a JSON file is no instance; if this is an OSRM table, open the table of stops and add this as its matrix"
        }
        _ => return Ok(()),
    };
    Err(Fault::on_line(1, cause))
}

impl Rules {
    /// Reads rules from a JSON object with the fields of this type.
    pub fn read(bytes: &[u8]) -> Result<Self, InputError> {
        let rules: Self = serde_json::from_str(&text::decode(bytes)?)?;
        rules.check()?;
        Ok(rules)
    }

    pub(crate) fn check(&self) -> Result<(), InputError> {
        InputError::unless_empty(self.faults().into_iter().map(Fault::general).collect())
    }
}
