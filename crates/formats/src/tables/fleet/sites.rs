//! Where the vehicle of one row starts and ends.

use super::super::columns::{FleetField, Site};
use super::super::coordinates::pair;
use super::super::spelling::{is_nothing, says_yes_or_no};
use super::super::words::tokens;
use super::cells::Cells;

pub(super) const AT_LAST_STOP: [&str; 9] =
    ["last stop", "last", "last customer", "last drop", "open", "anywhere", "no return", "one way", "letzter stopp"];
const AT_START: [&str; 4] = ["start", "same", "return", "same depot"];

impl Cells<'_> {
    /// A name, a position, or both as `Name @ position`.
    pub(super) fn site(&self, site: Site) -> String {
        let coordinate = |is_first: bool| self.all(FleetField::Coordinate { site, is_first }).next();
        let name = self.all(FleetField::Place(site)).find(|cell| !is_nothing(cell)).unwrap_or_default();
        let apart =
            coordinate(true).zip(coordinate(false)).map(|it| [it.0, it.1].map(|figure| figure.replace(',', ".")));
        let mut firsts = self.table.places(FleetField::Coordinate { site, is_first: true });
        let has_x = firsts.any(|place| tokens(self.table.header.cell(place)).iter().any(|word| word == "x"));
        let is_turned = has_x && self.context.is_on_globe && !self.context.is_stored;
        let apart = apart.map(|[first, second]| if is_turned { [second, first] } else { [first, second] });
        let reversed = self.all(FleetField::ReversedPlace(site)).next();
        match apart
            .or_else(|| Some(pair(reversed?)?.values).map(|[east, north]| [north, east].map(|it| it.to_string())))
        {
            None if let Some(unreadable) = reversed.filter(|cell| !is_nothing(cell)) => unreadable.to_owned(),
            Some([first, second]) => {
                format!("{name}{}{first}, {second}", if name.is_empty() { "" } else { " @ " })
            }
            None => name.to_owned(),
        }
    }

    /// The start and the end, as in [`Vehicle`](super::Vehicle). A home is the start where the row has no other,
    /// and else the end, unless a column says who goes home.
    pub(super) fn sites(&self, vehicle: &str) -> (String, Option<String>) {
        let [start, end, home] = [Site::Start, Site::End, Site::Home].map(|site| self.site(site));
        let home =
            if pair(&home).is_some() { format!("{} @ {home}", format!("Home {vehicle}").trim_end()) } else { home };
        let is_home = |place: &str| place.eq_ignore_ascii_case("home") && !home.is_empty();
        let flag = self.place(FleetField::GoesHome).map(|at| says_yes_or_no(self.row.cell(at)) == Some(true));
        let goes_home = is_home(&end) || (end.is_empty() && flag.unwrap_or(!start.is_empty()));
        let start = if is_home(&start) || (start.is_empty() && flag.is_none()) { home.clone() } else { start };
        let written = self.all(FleetField::Place(Site::End)).next().unwrap_or_default().to_lowercase();
        let stays_out = self.all(FleetField::Returns).any(|cell| says_yes_or_no(cell) == Some(false));
        let end = match () {
            _ if goes_home && !home.is_empty() => Some(home),
            _ if stays_out || AT_LAST_STOP.contains(&&written[..]) || (goes_home && flag.is_some()) => None,
            _ if AT_START.contains(&&written[..]) => Some(String::new()),
            _ => Some(end),
        };
        (start, end)
    }
}
