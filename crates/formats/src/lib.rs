//! From bytes to instances and plans, and from plans to files. The kind of a file is recognised from its content.

mod archive;
mod assembly;
mod bdsp;
mod cordeau;
mod export;
mod fleet_row;
mod globe;
mod gtfs;
mod instance_file;
mod json;
mod li_lim;
mod mapping;
mod number;
mod options;
mod plan;
mod plan_table;
mod preview;
mod upgrade;

mod shipments;
mod solomon;
mod street_maps;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod time_dependent;
mod traffic;
mod under_way;
mod vroom;
mod vrplib;

use archive::Archive;
use assembly::{under_options, with_fleet};
pub use buses::{ANY_GARAGE, BusCall, BusInput, BusPlace, BusTrip};
pub use export::{Exported, Format, export, schedule_as_json};
pub use fleet_row::FleetRow;
pub use instance_file::{InstanceData, StreetData, read_routes, write_routes};
pub use json::in_plain_words;
pub use mapping::{Mapping, is_position, numbered};
use model::routing::RoutingParts;
use model::{Fault, InputError, Instance, Kind, Notes, Reader, Remarks};
pub use number::{clock_time, is_clock_time, typed_number};
pub use options::{Meaning, ReadOptions};
pub use plan::PlanFile;
pub use plan_table::as_text;
pub use preview::{Doubt, FeedPreview, FleetColumn, Line, Preview, RowPreview, TablePreview, Understood};
pub use tables::{Column, DecimalMark, Field, Offer, TimeUnit};
pub use text::decode;
pub use traffic::TYPICAL_TRAFFIC;
pub use under_way::{rest_of_the_day, typed_moment};
pub use upgrade::import_stored;

/// The most bytes in a file. Only a GTFS feed may be this large.
pub const LARGEST_FILE: usize = 256 << 20;
const MOST_PLACES: usize = 3_000;
/// The characters that Excel allows in a cell.
const LONGEST_CELL: usize = 32_767;

impl Reader for ReadOptions {
    fn read(&self, bytes: &[u8]) -> Result<Instance, InputError> {
        read_instance(bytes, self, &mut Preview::default())
    }
}

/// Reads a sound benchmark file in ASCII, and gives `None` for any other. A program that calls only this is spared the
/// code of tables, feeds and code pages.
pub fn read_benchmark(bytes: &[u8], options: &ReadOptions) -> Option<Instance> {
    let is_plain =
        bytes.is_ascii() && options.fleet.is_none() && options.encoding.is_none() && options.traffic.is_none();
    let text = text::with_plain_lines(str::from_utf8(bytes).ok().filter(|_| is_plain)?).ok()?;
    let mut remarks = Remarks::default();
    options.check().and_then(|()| options.expect_garage()).ok()?;
    let routing = assembly::finish_without_traffic(benchmark(&text, options, &mut remarks)?.ok()?, options).ok()?;
    conclude(routing.into(), remarks, options).ok()
}

/// Reads an instance, and leaves in `preview` what it understood before any fault.
fn read_instance(bytes: &[u8], options: &ReadOptions, preview: &mut Preview) -> Result<Instance, InputError> {
    options.check()?;
    let map = street_maps::open(options)?;
    let mut remarks =
        Remarks { streets: map.as_ref().map(|map| street_maps::streets(map, options)), ..Remarks::default() };
    let instance: Instance = if let Some(sheets) = tables::workbook_as(bytes, options)? {
        options.expect_garage()?;
        tables::read(sheets, (options, map.as_ref()), &mut remarks, preview)?
    } else if let Some((archive, _)) = Archive::open(bytes)? {
        options.expect_garage()?;
        let (instance, feed) = gtfs::read(archive, (options, map.as_ref()), &mut remarks, preview)?;
        remarks.feed = Some(feed);
        instance
    } else {
        let (text, guess) = text::decode_as(bytes, options)?;
        if json::has_key(&text, instance_file::VERSION_KEY) {
            let instance = instance_file::read(&text, options)?;
            return Ok(if options.skip_impossible { instance.without_the_impossible() } else { instance });
        }
        options.expect_garage()?;
        match benchmark(&text, options, &mut remarks) {
            Some(parts) => with_fleet(parts?, options, &mut remarks.notes)?,
            None if bdsp::is_bdsp(&text) => bdsp::read(&text, options, &mut remarks.notes)?.into(),
            None if let Some(fault) = vroom::leading_comment(&text) => return Err(fault.into()),
            None if json::has_key(&text, mapping::VERSION_KEY) => {
                return Err(Fault::general("this is a mapping, which goes with a table, and no instance").into());
            }
            None if json::has_key(&text, time_dependent::KEY) => {
                with_fleet(under_options(time_dependent::read(&text, options)?, options), options, &mut remarks.notes)?
            }
            None if text.trim_start().starts_with('{') => {
                let parts = vroom::read(&text, (options, map.as_ref()), &mut remarks, preview)?;
                assembly::finish(under_options(parts, options), options)?.into()
            }
            None => {
                let sheet = tables::delimited(&text)?;
                let has_header =
                    !options.columns.is_empty() || sheet.header(options).is_some_and(|(_, score)| score > 2);
                if solomon::has_solomon_rows(&text) && !has_header {
                    let parts = solomon::read_rows(&text, options, &mut remarks.notes)?;
                    with_fleet(under_options(parts, options), options, &mut remarks.notes)?
                } else {
                    remarks.notes.extend(guess);
                    tables::read(vec![sheet], (options, map.as_ref()), &mut remarks, preview)?
                }
            }
        }
    };
    conclude(instance, remarks, options)
}

/// `None` if the text is no benchmark file.
fn benchmark(text: &str, options: &ReadOptions, remarks: &mut Remarks) -> Option<Result<RoutingParts, InputError>> {
    let parts = if vrplib::is_vrplib(text) {
        remarks.solutions_count_from_zero = true;
        vrplib::read(text, options, &mut remarks.notes)
    } else if li_lim::is_li_lim(text) {
        li_lim::read(text, options)
    } else if solomon::is_solomon(text) {
        solomon::read(text, options, &mut remarks.notes)
    } else if cordeau::is_cordeau(text) {
        cordeau::read(text, options)
    } else {
        return None;
    };
    Some(parts.map(|parts| under_options(parts, options)))
}

fn conclude(instance: Instance, mut remarks: Remarks, options: &ReadOptions) -> Result<Instance, InputError> {
    remarks.notes.extend(options.traffic.as_deref().map(traffic::note));
    if instance.size() == 0 && !options.is_stored() {
        let cause = match instance.kind() {
            Kind::Routing => "there is no stop to serve, beside the depot",
            _ => "there is no trip to plan",
        };
        return Err(Fault::general(cause).into());
    }
    let instance = instance.with_remarks(remarks);
    Ok(if options.skip_impossible { instance.without_the_impossible() } else { instance })
}
