//! The depots that a fleet names: rows of the table of stops, or positions beside them.

use model::error::{Fault, quoted};
use model::limits::MOST_DEPOTS;

use super::super::depot::{Depot, Search};
use super::super::findings::Findings;
use super::super::vocabulary::{Concept, Words};
use super::{FleetTable, Vehicle};
use crate::ReadOptions;

/// A vehicle's places among the depots.
#[derive(Clone, Copy)]
pub struct Bases {
    pub start: usize,
    /// `None` at its last stop.
    pub end: Option<usize>,
    pub tip: Option<usize>,
}

/// The depots, and the bases of each vehicle.
pub fn find_depots(
    search: &Search,
    (fleet, vehicles): (&FleetTable, &[Vehicle]),
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(Vec<Depot>, Vec<Bases>), Fault> {
    let mut depots: Vec<Depot> = Vec::new();
    let mut named: Vec<(&str, usize)> = Vec::new();
    let mut texts: Vec<(&Vehicle, &String)> =
        vehicles.iter().flat_map(|it| [&it.start].into_iter().chain(&it.end).map(move |text| (it, text))).collect();
    texts.extend(vehicles.iter().map(|it| (it, &it.tip)));
    // A position that is written once holds wherever its name stands.
    texts.sort_by_key(|(_, text)| !text.contains('@'));
    for (vehicle, text) in texts.into_iter().filter(|(_, text)| !text.is_empty()) {
        if named.iter().any(|&(known, _)| known == text) {
            continue;
        }
        let by_name =
            depots.iter().position(|depot| depot.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(text)));
        let place = match (by_name, search.given(text)) {
            (Some(place), _) => place,
            (None, Ok(depot)) => place_of(depot, &mut depots),
            (None, Err(_)) if !text.contains('@') && Words::of(text).are_only(&[Concept::Depot]) => continue,
            (None, Err(cause)) => return Err(fleet.fault(vehicle.line, cause)),
        };
        if depots.len() > MOST_DEPOTS {
            return Err(fleet.fault(vehicle.line, format!("there are more depots than the limit of {MOST_DEPOTS}")));
        }
        named.push((text, place));
    }

    let known = |text: &str| named.iter().find(|&&(known, _)| known == text).map(|&(_, place)| place);
    let is_homeless = |it: &&Vehicle| {
        known(&it.start).is_none() || it.end.as_ref().is_some_and(|end| !end.is_empty() && known(end).is_none())
    };
    let usual = match vehicles.iter().find(is_homeless) {
        None if options.depot.is_none() => 0,
        homeless => match (search.one(options, findings), homeless) {
            (Ok(depot), _) => place_of(depot, &mut depots),
            (Err(_), Some(vehicle))
                if named.iter().any(|(text, _)| vehicles.iter().all(|it| it.tip != *text))
                    || search.evident().len() > 1 =>
            {
                return Err(fleet.fault(vehicle.line, format!("say at which depot {} starts", quoted(&vehicle.name))));
            }
            (Err(fault), _) => return Err(fault),
        },
    };
    // A depot without vehicles is still no customer.
    search.evident().into_iter().for_each(|depot| _ = place_of(depot, &mut depots));
    let bases = vehicles.iter().map(|vehicle| {
        let start = known(&vehicle.start).unwrap_or(usual);
        let end = vehicle.end.as_ref().map(|end| if end.is_empty() { start } else { known(end).unwrap_or(usual) });
        Bases { start, end, tip: (!vehicle.tip.is_empty()).then(|| known(&vehicle.tip).unwrap_or(start)) }
    });
    let mut bases: Vec<Bases> = bases.collect();
    // The first depot is the one that plans are drawn around, and whose hours count, so it is no tip.
    if let Some(first) = bases.first().map(|it| it.start).filter(|_| bases.iter().any(|it| it.tip == Some(0))) {
        depots.swap(0, first);
        for place in bases.iter_mut().flat_map(|it| [&mut it.start].into_iter().chain(&mut it.end).chain(&mut it.tip)) {
            *place = if *place == 0 {
                first
            } else if *place == first {
                0
            } else {
                *place
            };
        }
    }
    Ok((depots, bases))
}

/// Adds a depot, unless it is there already.
fn place_of(depot: Depot, depots: &mut Vec<Depot>) -> usize {
    let is_same = |other: &Depot| match depot.rows.is_empty() {
        true => other.rows.is_empty() && (other.spot, &other.name) == (depot.spot, &depot.name),
        false => depot.rows.iter().any(|row| other.rows.contains(row)),
    };
    match depots.iter().position(is_same) {
        Some(place) => {
            let further: Vec<usize> =
                depot.rows.iter().copied().filter(|row| depots.iter().all(|it| !it.rows.contains(row))).collect();
            depots[place].rows.extend(further);
            place
        }
        None => {
            depots.push(depot);
            depots.len() - 1
        }
    }
}
