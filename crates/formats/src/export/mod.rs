//! From a plan to files. Each is written from the checker's review, and says so if the plan breaks a rule.

mod drawing;
mod geojson;
mod gpx;
mod run_rows;
mod schedule;
mod sheets;
mod sol;
mod summary;
mod tods;
mod tods_package;
mod vroom;
mod xlsx;
mod zip;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use ::drawing::Scene;
use model::Fault;
use model::InputError;
use model::Outline;
use model::notation::Positions;
use model::{Instance, Plan};
use schedule::{Cell, Schedule};
pub use tods::EVE;

/// What a file says at its top if its plan breaks a rule.
const NOT_LEGAL: &str = "This plan is not legal";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Csv,
    Xlsx,
    Sheets,
    Map,
    Timeline,
    GeoJson,
    Tods,
    Sol,
    Vroom,
    #[serde(rename = "tods-zip")]
    TodsZip,
    Gpx,
}

impl Format {
    pub const ALL: [Self; 11] = [
        Self::Csv,
        Self::Xlsx,
        Self::Sheets,
        Self::Map,
        Self::Timeline,
        Self::GeoJson,
        Self::Gpx,
        Self::Tods,
        Self::TodsZip,
        Self::Sol,
        Self::Vroom,
    ];

    /// The format that a file's name asks for by its ending. A picture of routes is their map, and one of duties their timeline.
    pub fn of_ending(ending: &str, kind: model::Kind) -> Option<Self> {
        let mut formats = Self::ALL.into_iter().filter(|&format| format != Self::Map || kind == model::Kind::Routing);
        formats.find(|format| ending.eq_ignore_ascii_case(format.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
            Self::Sheets => "html",
            Self::Map | Self::Timeline => "svg",
            Self::GeoJson => "geojson",
            Self::Gpx => "gpx",
            Self::Tods => "txt",
            Self::TodsZip => "zip",
            Self::Sol => "sol",
            Self::Vroom => "json",
        }
    }

    /// The name of a file that may have to go beside one of this format.
    pub fn companion(self) -> Option<&'static str> {
        (self == Self::Tods).then_some(tods::CALENDAR)
    }

    /// Why an instance cannot be written in this format.
    pub fn objection(self, outline: &Outline) -> Option<&'static str> {
        match self {
            Self::Map if outline.spots().is_empty() => Some("a timetable has no map"),
            Self::GeoJson if outline.notation.positions != Positions::Globe || outline.stops.is_empty() => {
                Some("GeoJSON needs stops with latitude and longitude")
            }
            Self::Gpx if Self::GeoJson.objection(outline).is_some() => {
                Some("GPX needs stops with latitude and longitude")
            }
            Self::Tods | Self::TodsZip if !outline.is_from_feed => Some("TODS needs trips from a GTFS feed"),
            Self::Tods if outline.blocks.is_some() => {
                Some("with blocks, TODS is several files; give a name that ends in .zip")
            }
            Self::TodsZip if outline.blocks.is_none() => {
                Some("without a garage, TODS is one file; give a name that ends in .txt")
            }
            Self::Vroom if !outline.is_from_vroom => Some("VROOM's output needs its input, whose ids it repeats"),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Exported {
    pub bytes: Vec<u8>,
    /// The name and text of a file that must go beside it.
    pub companion: Option<(String, String)>,
}

pub fn export(instance: &Instance, plan: &Plan, format: Format) -> Result<Exported, InputError> {
    let (outline, review) = (Arc::new(instance.outline()), Arc::new(instance.review(plan)));
    if let Some(objection) = format.objection(&outline) {
        return Err(Fault::general(objection).into());
    }
    let scene = Scene {
        outline: Arc::clone(&outline),
        review: Some(Arc::clone(&review)),
        is_exported: true,
        ..Scene::default()
    };
    let schedule = || Schedule::new(&outline, &review);
    let bytes = match format {
        Format::Csv => schedule().csv().into(),
        Format::Xlsx => xlsx::write(&schedule(), &summary::rows(&outline, &review))?,
        Format::Sheets => sheets::write(&schedule(), &outline, &review).into(),
        Format::Map => drawing::map(&scene, &review).into(),
        Format::Timeline => drawing::timeline(&scene, &review).into(),
        Format::GeoJson => geojson::write(&outline, &review).into(),
        Format::Gpx => gpx::write(&outline, &review),
        Format::Sol => sol::write(instance, &review).into(),
        Format::Vroom => {
            let source = instance.routing().zip(instance.remarks.vroom.as_ref());
            source.map(|(routing, ids)| vroom::write(routing, ids, &review)).unwrap_or_default().into()
        }
        Format::TodsZip => {
            let feed = tods::if_legal(instance.remarks.feed.as_ref(), &review)?;
            outline.blocks.as_ref().map(|buses| tods_package::write(feed, buses, &review)).unwrap_or_default()
        }
        Format::Tods => return Ok(tods::write(instance.remarks.feed.as_ref(), &outline, &review)?),
    };
    Ok(Exported { bytes, companion: None })
}

/// The table of the CSV file, as its `titles` and `rows`. Times of day are minutes after midnight, and `clock_columns` has
/// the places of the columns that hold those.
pub fn schedule_as_json(instance: &Instance, plan: &Plan) -> serde_json::Value {
    let schedule = Schedule::new(&instance.outline(), &instance.review_without_tracks(plan));
    let value = |cell: &Cell| match cell {
        Cell::Blank => serde_json::Value::Null,
        Cell::Text(text) => text[..].into(),
        Cell::Number(figure) | Cell::Clock(figure) => (*figure).into(),
    };
    let rows: Vec<Vec<_>> = schedule.rows().map(|row| row.iter().map(value).collect()).collect();
    let holds_clock = |&at: &usize| schedule.rows().any(|row| matches!(row.get(at), Some(Cell::Clock(_))));
    let clock_columns: Vec<usize> = (0..schedule.titles.len()).filter(holds_clock).collect();
    serde_json::json!({ "titles": schedule.titles, "rows": rows, "clock_columns": clock_columns })
}

fn csv(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).flexible(true).from_writer(Vec::new());
    rows.into_iter().for_each(|row| table.write_record(row).expect("memory can always be written to"));
    String::from_utf8(table.into_inner().unwrap_or_default()).unwrap_or_default()
}
