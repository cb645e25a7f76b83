//! What the columns of a table can mean, and the names that they go by.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::sheet::Row;
use crate::formats::ReadOptions;
use crate::instance::Kind;

/// Words that a header may end in without changing its meaning.
const UNITS: [&str; 22] = [
    "s", "sec", "secs", "second", "seconds", "min", "mins", "minute", "minutes", "h", "hr", "hrs", "hour", "hours",
    "kg", "t", "lb", "lbs", "m3", "km", "m", "deg",
];
/// No table has a header this wide, but a matrix does, and need not be searched.
const WIDEST_HEADER: usize = 256;

/// The meaning of a column in a table of stops or trips.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Column {
    /// What a plan calls the stop or trip.
    Id,
    /// What people call the stop. It is also the id, where there is none.
    Name,
    /// From west to east on a plane.
    X,
    /// From south to north on a plane.
    Y,
    /// Degrees north.
    Latitude,
    /// Degrees east.
    Longitude,
    /// What the stop takes of a vehicle's capacity.
    Demand,
    /// The start of the stop's window.
    Opens,
    /// The end of the stop's window.
    Closes,
    /// Both ends of the window in one cell, as in `8:00-12:00`.
    Window,
    /// How long service takes.
    Service,
    /// Marks the depot's row.
    Depot,
    /// The trip's line.
    Line,
    /// When the trip starts.
    Start,
    /// When the trip ends.
    End,
    /// Where the trip starts.
    From,
    /// Where the trip ends.
    To,
}

impl Column {
    /// The columns that a table of stops, or of trips, can have.
    pub fn of(problem: Kind) -> &'static [Self] {
        use Column::*;
        match problem {
            Kind::Routing => &[Id, Name, X, Y, Latitude, Longitude, Demand, Opens, Closes, Window, Service, Depot],
            Kind::Duties => &[Id, Line, Start, End, From, To],
        }
    }

    /// Its usual names, best first, without spaces or punctuation.
    fn names(self, problem: Kind) -> &'static str {
        match self {
            Self::Id if problem == Kind::Duties => "id tripid trip tripno tripnumber tripname journeyid journey",
            Self::Id => "id stopid customerid locationid orderid nodeid custno customerno stopno no nr",
            Self::Name => {
                "name stopname customername locationname stop customer client location site place node label order address"
            }
            Self::X => "x xcoord xcoordinate coordx easting",
            Self::Y => "y ycoord ycoordinate coordy northing",
            Self::Latitude => "latitude lat stoplat",
            Self::Longitude => "longitude lon lng long stoplon",
            Self::Demand => "demand quantity qty load weight volume pallets parcels units boxes amount size",
            Self::Opens => {
                "opens open opensat opentime openingtime openfrom readytime ready earliest earliesttime earlieststart \
                earliestarrival windowstart windowopen windowopens windowfrom timewindowstart timewindowfrom twstart twopen twearly twfrom \
                timefrom fromtime from after starttime start"
            }
            Self::Closes => {
                "closes close closing closesat closetime closingtime openuntil duedate duetime due latest latesttime lateststart \
                latestarrival deadline windowend windowclose windowcloses windowto timewindowend timewindowto twend twclose twlate twto \
                timeto totime to until before endtime end"
            }
            Self::Window => "window timewindow deliverywindow openinghours slot timeslot",
            Self::Service => {
                "service servicetime serviceduration duration stoptime stopduration dwell dwelltime unloading unloadingtime"
            }
            Self::Depot => "depot isdepot type kind role stoptype locationtype",
            Self::Line => "line route linename routename routeshortname lineid routeid lineno linenumber",
            // Minutes come first, because a clock time does not say which day it is on.
            Self::Start => {
                "startminute startminutes starttime start departuretime departure departs depart dep deptime begin"
            }
            Self::End => "endminute endminutes endtime end arrivaltime arrival arrives arrive arr arrtime finish",
            Self::From => {
                "from startplace fromplace origin startlocation fromlocation startstop fromstop startstation fromstation \
                startstopid fromstopid startpoint departureplace departurestop departurestation"
            }
            Self::To => {
                "to endplace toplace destination endlocation tolocation endstop tostop endstation tostation \
                endstopid tostopid endpoint arrivalplace arrivalstop arrivalstation"
            }
        }
    }
}

/// A header as it is compared: whole, and without its unit.
pub struct Title {
    whole: String,
    bare: String,
    /// What stands in brackets, or a last word that is a unit.
    pub unit: String,
}

impl Title {
    pub fn new(header: &str) -> Self {
        let plain = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let last_word = header.rsplit_once([' ', '_', '-']).filter(|(_, word)| UNITS.contains(&&plain(word)[..]));
        let (name, unit) = header.split_once(['(', '[', '（']).or(last_word).unwrap_or((header, ""));
        Self {
            whole: plain(header),
            bare: plain(name),
            unit: unit.trim_end_matches([')', ']', '）']).trim().to_owned(),
        }
    }

    pub fn is(&self, name: &str) -> bool {
        self.whole == name || self.bare == name
    }

    /// The minutes in one of its unit, if that is a unit of time.
    pub fn minutes(&self) -> Option<f64> {
        match &self.unit.to_lowercase()[..] {
            "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0 / 60.0),
            "min" | "mins" | "minute" | "minutes" => Some(1.0),
            "h" | "hr" | "hrs" | "hour" | "hours" => Some(60.0),
            _ => None,
        }
    }
}

/// How many columns a row would name, if it were the header.
pub fn known_headers(row: &Row, options: &ReadOptions) -> usize {
    let chosen = options.columns.values().filter(|choice| !choice.starts_with('#') && find(row, choice).is_some());
    let usual = [Kind::Routing, Kind::Duties].map(|problem| recognise(row, problem, &BTreeMap::new()).len());
    chosen.count() + usual[0].max(usual[1])
}

/// The place of the column that the user chose, by its header or as `#3`.
pub fn find(header: &Row, choice: &str) -> Option<usize> {
    let by_number = choice.strip_prefix('#').and_then(|number| number.parse::<usize>().ok()?.checked_sub(1));
    let by_name =
        || header.cells.iter().position(|cell| !cell.is_empty() && cell.to_lowercase() == choice.trim().to_lowercase());
    by_number.filter(|&at| at < header.cells.len()).or_else(by_name)
}

/// The place of each column: where the user put it, or else under its best name.
pub fn recognise(header: &Row, problem: Kind, choices: &BTreeMap<Column, String>) -> BTreeMap<Column, usize> {
    let titles: Vec<Title> = header.cells.iter().take(WIDEST_HEADER).map(|cell| Title::new(cell)).collect();
    let chosen = |&column: &Column| Some((column, find(header, choices.get(&column)?)?));
    let mut places: BTreeMap<Column, usize> = Column::of(problem).iter().filter_map(chosen).collect();
    for &column in Column::of(problem).iter().filter(|column| !choices.contains_key(column)) {
        let is_free = |at: usize| places.values().all(|&taken| taken != at);
        let under = |name: &str| (0..titles.len()).find(|&at| titles[at].is(name) && is_free(at));
        if let Some(at) = column.names(problem).split_ascii_whitespace().find_map(under) {
            places.insert(column, at);
        }
    }
    places
}

/// Both kinds of table may have a start and an end, so positions and demands tell them apart.
pub fn guess_problem(header: &Row, options: &ReadOptions) -> Kind {
    let [stops, trips] = [Kind::Routing, Kind::Duties].map(|problem| recognise(header, problem, &options.columns));
    let has = |column: Column| stops.contains_key(&column);
    let has_matrix = options.distances.is_some() || (options.times.is_some() && has(Column::Demand));
    let has_positions =
        has_matrix || (has(Column::X) && has(Column::Y)) || (has(Column::Latitude) && has(Column::Longitude));
    let has_times = trips.contains_key(&Column::Start) || trips.contains_key(&Column::End);
    if has_times && !has_positions { Kind::Duties } else { Kind::Routing }
}
