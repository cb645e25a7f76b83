//! Where the stops of a table are.

use super::columns::Column;
use super::coordinates::{Pair, pair, plain_degrees};
use super::findings::Findings;
use super::recognition::{rank, side_rank};
use super::sheet::Row;
use super::table::Table;
use super::vocabulary::Concept;
use crate::ReadOptions;
use crate::globe::{latitude, longitude};
use crate::number::number;
use model::Kind;
use model::error::{Fault, listed, quoted};
use model::notation::Positions;
use model::routing::Point;

/// From west to east, and from south to north.
pub type Spot = (f64, f64);

/// A stop is far off at this many times the usual distance from the middle, and on the globe this many kilometres.
const FAR: (f64, f64) = (20.0, 100.0);
/// Degrees. Stops that are given by latitude and longitude lie no further apart.
const WIDEST_REGION: f64 = 6.0;

/// How a table gives its positions.
#[derive(Clone, Copy)]
pub struct Layout {
    pub positions: Positions,
    /// For both coordinates in one cell, where that does not say.
    is_x_first: bool,
}

impl Layout {
    pub const GLOBE: Self = Self { positions: Positions::Globe, is_x_first: false };

    pub fn of(table: &Table, options: &ReadOptions, findings: &mut Findings) -> Result<Self, Fault> {
        let positions = match [Column::Latitude, Column::Longitude, Column::X, Column::Y]
            .map(|column| table.has(column))
        {
            _ if table.has(Column::Position) => return Ok(Self::of_pairs(table, findings)),
            [true, true, ..] => Positions::Globe,
            [_, _, true, true] => Positions::Plane,
            [false, false, false, false] if !table.looked_up.is_empty() => Positions::Globe,
            [false, false, false, false] if options.distances.is_some() || options.times.is_some() => Positions::Sketch,
            _ => {
                let extract = !findings.understood.addresses.is_empty();
                return Err(table.lacks(match extract {
                    true => "columns for latitude and longitude; add an OpenStreetMap extract to look up the addresses, or pick such columns, or add a distance matrix",
                    false => "columns for x and y, or latitude and longitude (for stops), or start and end (for trips); pick them, or add a distance matrix",
                }));
            }
        };
        Ok(Self { positions, is_x_first: true })
    }

    fn of_pairs(table: &Table, findings: &mut Findings) -> Self {
        let words = table.title(Column::Position).words;
        let pairs: Vec<Pair> = table.rows.iter().filter_map(|row| pair(table.cell(row, Column::Position))).collect();
        let mostly = |holds: &dyn Fn(&Pair) -> bool| 2 * pairs.iter().filter(|pair| holds(pair)).count() > pairs.len();
        let is_off_globe = |pair: &Pair| {
            pair.values.iter().all(|it| it.abs() > 90.0 || it.fract() == 0.0)
                || pair.values.iter().any(|it| it.abs() > 180.0)
        };
        let names_degrees = words.has_any(&[Concept::Latitude, Concept::Longitude, Concept::LongitudeFirst]);
        if !names_degrees && (words.has(Concept::X) || mostly(&is_off_globe)) {
            return Self { positions: Positions::Plane, is_x_first: true };
        }
        let by_size = [0, 1].into_iter().find(|&at| mostly(&|pair| pair.values[at].abs() > 90.0)).map(|at| at == 0);
        let by_header =
            words.position(Concept::Longitude).zip(words.position(Concept::Latitude)).map(|(east, north)| east < north);
        let stated = by_size.or(by_header).or(words.has(Concept::LongitudeFirst).then_some(true));
        if stated.is_none() && mostly(&|pair| pair.is_longitude_first.is_none()) {
            findings.note("Positions are read as latitude, then longitude.");
        }
        Self { positions: Positions::Globe, is_x_first: stated.unwrap_or(false) }
    }

    pub fn read(self, table: &Table, row: &Row) -> Result<Spot, Vec<Fault>> {
        if let Some(spot) = table.looked_up.get(&row.line) {
            return spot.clone().map_err(|fault| vec![fault]);
        }
        let figure = |column: Column, parse| {
            table.parse((row, column), &plain_degrees(table.cell(row, column), column == Column::Latitude), parse)
        };
        let spot = match self.positions {
            _ if table.has(Column::Position) => {
                let spot = self.in_one_text(table.cell(row, Column::Position), self.is_x_first);
                return spot.map_err(|cause| vec![table.fault(row, Column::Position, cause)]);
            }
            Positions::Globe => [figure(Column::Longitude, longitude), figure(Column::Latitude, latitude)],
            Positions::Plane => {
                [Column::X, Column::Y].map(|column| table.parse((row, column), table.cell(row, column), number))
            }
            _ => [Ok(0.0), Ok(0.0)],
        };
        match spot {
            [Ok(x), Ok(y)] => Ok((x, y)),
            results => Err(results.into_iter().filter_map(Result::err).collect()),
        }
    }

    /// A position that the user gives: latitude and longitude, or x and y.
    pub fn given(self, text: &str) -> Result<Spot, String> {
        self.in_one_text(text, self.positions != Positions::Globe)
    }

    fn in_one_text(self, text: &str, is_x_first: bool) -> Result<Spot, String> {
        let missing = || {
            if text.is_empty() {
                "the value is missing".to_owned()
            } else {
                format!("{} is no position such as 48.1, 11.5", quoted(text))
            }
        };
        let Pair { values: [first, second], is_longitude_first } = pair(text).ok_or_else(missing)?;
        let [x, y] = if is_longitude_first.unwrap_or(is_x_first) { [first, second] } else { [second, first] }
            .map(|it| it.to_string());
        Ok(if self.positions == Positions::Globe {
            (longitude(&x)?, latitude(&y)?)
        } else {
            (number(&x)?, number(&y)?)
        })
    }

    /// The unread columns that hold another position of each row, such as where its goods come from.
    pub fn other_columns(self, table: &Table) -> Option<Vec<usize>> {
        let kinds = [&[Column::Longitude, Column::Latitude][..], &[Column::X, Column::Y], &[Column::Position]];
        let own = kinds.into_iter().find(|kind| table.has(kind[0]))?;
        let other = |&column: &Column| {
            table.unread().find(|&at| rank(column, Kind::Routing, &table.profiles[at], true).is_some())
        };
        own.iter().map(other).collect()
    }

    /// The position in those columns, if every row has the same there.
    pub fn common_origin(self, table: &Table, places: &[usize]) -> Option<Spot> {
        let first = table.rows.iter().find(|row| !row.cell(places[0]).is_empty())?;
        let text = places.iter().map(|&at| first.cell(at)).collect::<Vec<_>>().join("; ");
        let is_common = places.iter().all(|&at| !table.profiles[at].varies());
        self.in_one_text(&text, places.len() == 2 || self.is_x_first).ok().filter(|_| is_common)
    }

    /// Asks which of a row's two positions is the stop, where the headers do not tell.
    pub fn ask_about_others(self, table: &Table, places: &[usize], findings: &mut Findings) {
        let own = [Column::Longitude, Column::X, Column::Position].into_iter().find(|&column| table.has(column));
        let Some((own, at)) =
            own.and_then(|own| Some((own, table.place(own)?))).filter(|&(_, at)| at < table.profiles.len())
        else {
            return;
        };
        let names = table.column_names(places);
        if table.meanings.by_words.contains(&own)
            && side_rank(&table.profiles[at]) == side_rank(&table.profiles[places[0]])
        {
            let cause = format!("{names} hold a second position; pick the columns that say where the stop is");
            findings.ask_about(table, places, Fault::asking("columns", cause).at(table.header.line, ""));
        }
    }

    /// Points of a plane that lie close together, far from its origin and within the range of degrees, are probably those.
    pub fn ask_about_degrees(self, table: &Table, spots: &[Spot], options: &ReadOptions, findings: &mut Findings) {
        let is_settled = options.speed.is_some()
            || options.distances.is_some()
            || [Column::X, Column::Y, Column::Position].iter().any(|it| options.columns.contains_key(it));
        let [across, up] = [|spot: &Spot| spot.0, |spot: &Spot| spot.1].map(|axis| median(spots.iter().map(axis)));
        let is_near = |&&(x, y): &&Spot| {
            (x - across).abs().max((y - up).abs()) < WIDEST_REGION / 2.0 && x.fract() != 0.0 && y.fract() != 0.0
        };
        let (larger, smaller) = (across.abs().max(up.abs()), across.abs().min(up.abs()));
        let are_degrees = (2.0 * WIDEST_REGION..=180.0).contains(&larger)
            && smaller <= 90.0
            && 5 * spots.iter().filter(is_near).count() >= 4 * spots.len().max(2);
        let places: Vec<usize> =
            [Column::X, Column::Y, Column::Position].into_iter().filter_map(|column| table.place(column)).collect();
        if self.positions == Positions::Plane && are_degrees && !is_settled {
            let cause = format!(
                "{} look like degrees; pick them as longitude and latitude, or as x and y",
                table.column_names(&places)
            );
            findings.ask_about(table, &places, Fault::asking("columns", cause).at(table.header.line, ""));
        } else if self.positions == Positions::Plane && are_degrees && options.distances.is_none() {
            findings.warn(format!(
                "{} look like degrees, and are planned as x and y on a plane.",
                table.column_names(&places)
            ));
        }
    }

    /// A failed search for an address, or two swapped coordinates, puts a stop far from all others.
    pub fn warn_of_outliers(self, stops: &[(Spot, &str)], findings: &mut Findings) {
        let is_globe = self.positions == Positions::Globe;
        let distance = |a: Spot, b: Spot| {
            if is_globe {
                Point::new(a.1, a.0).kilometres_to(Point::new(b.1, b.0))
            } else {
                (a.0 - b.0).hypot(a.1 - b.1)
            }
        };
        let middle = (median(stops.iter().map(|stop| stop.0.0)), median(stops.iter().map(|stop| stop.0.1)));
        let usual = median(stops.iter().map(|stop| distance(stop.0, middle)));
        let limit = (FAR.0 * usual).max(if is_globe { FAR.1 } else { 0.0 });
        let is_far = |&&(spot, _): &&(Spot, &str)| {
            (distance(spot, middle) > limit && limit > 0.0)
                || (is_globe && spot == (0.0, 0.0) && distance(spot, middle) > 10.0 * FAR.1)
        };
        let far: Vec<&(Spot, &str)> = stops.iter().filter(is_far).collect();
        // Many of them are another town.
        let Some(&&((x, y), _)) = far.first().filter(|_| far.len() <= 2.max(stops.len() / 5)) else { return };
        let names = listed(&far.iter().map(|stop| stop.1).collect::<Vec<_>>());
        let hint = match () {
            () if is_globe && (x, y) == (0.0, 0.0) => {
                " A position of 0, 0 often stands for an address that was not found."
            }
            () if x.abs() <= 90.0 && distance((y, x), middle) < limit => " Are the two coordinates swapped?",
            () => "",
        };
        let (verb, unit) = (if far.len() == 1 { "lies" } else { "lie" }, if is_globe { " km" } else { "" });
        findings
            .warn(format!("{names} {verb} far from all other stops ({:.0}{unit}).{hint}", distance((x, y), middle)));
    }
}

/// Zero if there is no value.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or_default()
}
