//! The lines of a feed, and who runs each.

use std::collections::{BTreeMap, BTreeSet};

use super::files::Files;
use crate::{Line, ReadOptions};
use model::error::InputError;

#[derive(Clone, PartialEq)]
pub struct Route {
    pub line: Line,
    /// The agency and the mode, as far as a driver must keep to them.
    pub operator: String,
    pub is_on_roads: bool,
}

/// By their ids.
pub fn read(files: &mut Files, options: &ReadOptions) -> Result<BTreeMap<String, Route>, InputError> {
    let mut agencies = BTreeMap::new();
    // Only names are wanted of this file, so its faults need not stop a plan.
    drop(files.each_row("agency.txt", ["agency_id?", "agency_name?"], |[id, name]| {
        id.expect_room(agencies.len())?;
        agencies.extend((!name.text().is_empty()).then(|| (id.text().into_owned(), name.text().into_owned())));
        Ok(())
    }));
    let (mut routes, mut repeats) = (BTreeMap::new(), 0);
    let columns = ["route_id", "route_short_name?", "route_long_name?", "agency_id?", "route_type?"];
    files.each_row("routes.txt", columns, |[id, short, long, agency, kind]| {
        id.expect_room(routes.len())?;
        let mut names = [short.text(), long.text()].into_iter().filter(|name| !name.is_empty());
        let (name, description) =
            (names.next().unwrap_or(id.text()).into_owned(), names.next().unwrap_or_default().into_owned());
        let line = Line { id: id.text().into_owned(), name, description, trips: 0 };
        id.add_once(&mut routes, (line, agency.text().into_owned(), mode(&kind.text())), &mut repeats)
    })?;
    files.note_repeats("routes.txt", repeats);

    // A feed of one agency need not name it on every line.
    let named: BTreeSet<String> = routes.values().map(|route| route.1.clone()).filter(|id| !id.is_empty()).collect();
    let sole = named.first().filter(|_| named.len() == 1);
    let route = |(id, (line, agency, mode)): (String, (Line, String, &str))| {
        let agency = sole.unwrap_or(&agency);
        let agency = agencies.get(agency).unwrap_or(agency);

        let parts = [(&agency[..], options.mix_agencies), (mode, options.mix_modes)];
        let parts: Vec<&str> =
            parts.into_iter().filter(|&(name, mixes)| !(name.is_empty() || mixes)).map(|part| part.0).collect();
        (id, Route { line, operator: parts.join(" "), is_on_roads: ["bus", "trolleybus", "taxi"].contains(&mode) })
    };
    Ok(routes.into_iter().map(route).collect())
}

/// The basic and the extended route types, by the licence that their drivers need.
fn mode(route_type: &str) -> &'static str {
    match route_type.parse::<u16>() {
        Ok(0 | 5 | 900..=999) => "tram",
        Ok(1 | 12 | 400..=699) => "metro",
        Ok(2 | 100..=199 | 300..=399) => "rail",
        Ok(4 | 1000..=1099 | 1200..=1299) => "ferry",
        Ok(6 | 7 | 1300..=1499) => "cableway",
        Ok(11 | 800..=899) => "trolleybus",
        Ok(1100..=1199) => "air",
        Ok(1500..=1599) => "taxi",
        _ => "bus",
    }
}
