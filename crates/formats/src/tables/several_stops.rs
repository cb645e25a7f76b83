//! Rows that make more than one stop: those with several visits, and orders that no vehicle can carry.

use model::error::{Fault, listed};
use model::limits::MOST_CUSTOMERS;

use super::columns::{Column, DEMANDS, FleetField};
use super::entry::{Amounts, Entry};
use super::findings::Findings;
use super::fleet::Vehicle;
use super::table::Table;
use crate::ReadOptions;

/// A rest below this share of an order is only the noise of decimals.
const NOISE: f64 = 1e-9;
/// A whole number up to this is taken to count pieces, such as pallets, which stay whole.
const MOST_PIECES: f64 = 100.0;

/// From the entries with the places of their rows, the same for each stop.
pub fn of_rows(
    table: &Table,
    rows: impl Iterator<Item = (usize, Entry)>,
    fleet: Option<&[Vehicle]>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(Vec<usize>, Vec<Entry>), Fault> {
    let (mut stops, mut split) = (Vec::new(), Vec::new());
    for (at, entry) in rows {
        let share = largest_share(&entry, fleet, options).filter(|_| entry.shipment.is_none());
        *findings.can_split_orders |= share.is_some() && !options.split_orders;
        let share = share.filter(|_| options.split_orders);
        split.extend(share.map(|_| table.label(at)));
        for visit in visits(entry).map_err(|cause| table.fault(&table.rows[at], Column::Visits, cause))? {
            stops.extend(parts(&visit, share.unwrap_or(1.0)).take(MOST_CUSTOMERS + 1).map(|part| (at, part)));
        }
        if stops.len() > MOST_CUSTOMERS {
            let cause =
                format!("with their visits and parts, the rows make more stops than the limit of {MOST_CUSTOMERS}");
            return Err(Fault::on_line(table.rows[at].line, cause));
        }
    }
    if !split.is_empty() {
        findings.note(format!("Too large for any vehicle, and split into full loads and a rest: {}.", listed(&split)));
    }
    Ok(stops.into_iter().unzip())
}

fn visits(entry: Entry) -> Result<Vec<Entry>, String> {
    match (entry.wishes.visits, entry.windows().count()) {
        (0 | 1, _) => Ok(vec![entry]),
        _ if entry.shipment.is_some() => Err("an end of a shipment has one visit".to_owned()),
        (visits, windows) if visits != windows => {
            Err(format!("{visits} visits need as many windows, one for each, and the row has {windows}"))
        }
        _ => {
            Ok(entry.windows().map(|&window| Entry { window, further_windows: Vec::new(), ..entry.clone() }).collect())
        }
    }
}

/// The most of an order that one vehicle can take; `None` if that is all, or nothing.
fn largest_share(entry: &Entry, fleet: Option<&[Vehicle]>, options: &ReadOptions) -> Option<f64> {
    let share = |vehicle: Option<&Vehicle>| {
        let of_kind = |kind: usize| {
            let capacity =
                vehicle.and_then(|it| it.figure(FleetField::CapacityFor(kind))).or(options.capacities()[kind])?;
            Some(
                capacity
                    / entry.demands[kind]
                        .into_iter()
                        .chain(entry.pickups[kind])
                        .reduce(f64::max)
                        .filter(|&it| it > 0.0)?,
            )
        };
        (0..DEMANDS.len()).filter_map(of_kind).fold(1.0, f64::min)
    };
    let may_come = |(at, vehicle): &(usize, &Vehicle)| {
        vehicle.count != Some(0) && entry.vehicles.as_ref().is_none_or(|it| it.contains(at))
    };
    let of_fleet =
        |fleet: &[Vehicle]| fleet.iter().enumerate().filter(may_come).map(|it| share(Some(it.1))).fold(0.0, f64::max);
    let share = fleet.map_or_else(|| share(None), of_fleet);
    let counts = entry.demands.into_iter().chain(entry.pickups).flatten();
    let pieces = counts.filter(|&load| load.fract() == 0.0 && (1.0..=MOST_PIECES).contains(&load)).reduce(f64::min);
    Some(pieces.map_or(share, |pieces| (share * pieces + NOISE).floor() / pieces)).filter(|&it| it > 0.0 && it < 1.0)
}

/// Each but the last has `share` of the order. Their loads are rounded down to millionths, so that a full load fits.
fn parts(entry: &Entry, share: f64) -> impl Iterator<Item = Entry> {
    let count = (1.0 / share - NOISE).ceil() as usize;
    (1..=count).map(move |part| {
        let of = |load: f64| {
            let full = (load * share * 1e6 + 1e-3).floor() / 1e6;
            if part < count { full } else { load - full * (count - 1) as f64 }
        };
        let [demands, pickups]: [Amounts; 2] =
            [entry.demands, entry.pickups].map(|loads| loads.map(|load| load.map(of)));
        Entry { demands, pickups, prize: entry.prize.map(of), ..entry.clone() }
    })
}
