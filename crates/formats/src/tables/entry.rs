//! One row of a table of stops, as it was understood.

use base::{Cost, Time};
use model::error::{Fault, quoted};
use model::notation::{MINUTE, Positions};
use model::routing::{self, Loads, Pin, Shipment, Stop, UNLIMITED, ticks, ticks_down, ticks_up};
use rustc_hash::FxHashMap;

use super::columns::{Column, DEMANDS, PICKUPS};
use super::findings::Findings;
use super::fleet::Needs;
use super::further_columns::{is_marked_as_pickup, pin_in, shipment_key};
use super::loads::{self, LoadStyle};
use super::positions::{Layout, Spot};
use super::sheet::Row;
use super::table::Table;
use super::time_units::DAY;
use super::times::Moment;
use super::values::Value;
use super::windows::{self, Window};
use super::wishes::Wishes;
use crate::ReadOptions;

/// Minutes by which a sum of decimals may miss what it stands for.
const NOISE: f64 = 1e-9;

/// By kind of load; `None` where the cell is blank.
pub type Amounts = [Option<f64>; DEMANDS.len()];

/// What could not be read has left a fault.
#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub spot: Option<Spot>,
    pub demands: Amounts,
    pub pickups: Amounts,
    /// Whether its loads are zero or blank, as a depot's are.
    pub is_idle: bool,
    /// Whether its loads are collected, whichever column has them.
    pub is_pickup: bool,
    pub shipment: Option<String>,
    pub window: Window,
    pub further_windows: Vec<Window>,
    /// From the table's first date.
    pub day: Option<usize>,
    pub release: Option<Moment>,
    pub service: f64,
    /// Whether its own cell, or one that it is merged with, says how long service takes.
    pub has_service: bool,
    pub prize: Option<f64>,
    pub vehicles: Option<Vec<usize>>,
    pub pin: Option<Pin>,
    pub wishes: Wishes,
}

/// How the rows of one table are read.
pub struct EntryReader<'a> {
    table: &'a Table,
    layout: Layout,
    pub demands: [LoadStyle; DEMANDS.len()],
    pickups: [LoadStyle; DEMANDS.len()],
    lacks_pm: bool,
    needs: Option<Needs>,
    is_stored: bool,
    /// By what the rows of a shipment have in common, the first spelling of its name.
    shipments: FxHashMap<String, &'a str>,
}

impl<'a> EntryReader<'a> {
    pub fn new(
        table: &'a Table,
        layout: Layout,
        needs: Option<Needs>,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Self {
        let [demands, pickups] =
            [DEMANDS, PICKUPS].map(|columns| columns.map(|it| LoadStyle::of(table, it, options, findings)));
        let shipments = table.rows.iter().rev().filter_map(|row| table.optional(row, Column::Shipment));
        Self {
            table,
            layout,
            demands,
            pickups,
            lacks_pm: windows::lacks_pm(table, findings),
            needs,
            is_stored: options.is_stored(),
            shipments: shipments.filter(|_| !options.is_stored()).map(|name| (shipment_key(name), name)).collect(),
        }
    }

    pub fn read(&self, row: &Row, faults: &mut Vec<Fault>) -> Entry {
        fn keep<T: Default>(outcome: Result<T, Fault>, faults: &mut Vec<Fault>) -> T {
            outcome.map_err(|fault| faults.push(fault)).unwrap_or_default()
        }
        let (table, layout) = (self.table, self.layout);
        if let Some(fault) = table.misshapen(row) {
            faults.push(fault);
            return Entry::default();
        }
        if !self.is_stored && table.is_out_of_place(row) {
            let cause =
                "this row is shorter than the others, and has no name; complete it, or skip it if it is no stop";
            faults.push(Fault::asking("skip_rows", cause).at(row.line, ""));
        }
        let spot = layout.read(table, row);
        let texts: Vec<&String> = row.cells.iter().filter(|cell| !cell.is_empty()).take(2).collect();
        if let (Err(_), [only]) = (&spot, &texts[..]) {
            let cause = format!("{} has no position; add one, or skip the row if it is a heading", quoted(only));
            faults.push(Fault::asking("skip_rows", cause).at(row.line, ""));
            return Entry::default();
        }
        let spot = spot.map_err(|more| faults.extend(more)).ok();
        let [demands, pickups] =
            [&self.demands, &self.pickups].map(|styles| styles.each_ref().map(|it| keep(it.read(table, row), faults)));
        let mut loads = DEMANDS.into_iter().zip(demands).chain(PICKUPS.into_iter().zip(pickups));
        let is_idle = loads.all(|(column, load)| load == Some(0.0) || table.optional(row, column).is_none());
        let moment = |column: Column, text: Option<&str>| text.map(|text| table.moment(row, column, text)).transpose();
        let service = keep(moment(Column::Service, table.share(row, Column::Service)), faults);
        let mut windows = windows::read(table, row, self.lacks_pm)
            .map_err(|more| faults.extend(more))
            .unwrap_or_default()
            .into_iter();
        let prize = table
            .optional(row, Column::Prize)
            .map(|text| table.value(Column::Prize, text).map_err(|fault| table.locate(fault, row, Column::Prize)));
        let pin = table.optional(row, Column::Pin).map(|text| {
            pin_in(text)
                .ok_or_else(|| table.fault(row, Column::Pin, format!("{} is neither first nor last", quoted(text))))
        });
        let day = table.optional(row, Column::Date).map(|text| match table.moment(row, Column::Date, text) {
            Ok(date) if date.is_dated() => Ok((date.minutes / DAY) as usize),
            Err(fault) if super::dates::split_date(text).is_some() => Err(fault),
            _ => Err(table.fault(row, Column::Date, format!("{} is no date such as 2031-03-23", quoted(text)))),
        });
        Entry {
            spot: spot.filter(|_| layout.positions != Positions::Sketch),
            demands,
            pickups,
            is_idle,
            is_pickup: is_marked_as_pickup(row, table.kind_column),
            shipment: table
                .optional(row, Column::Shipment)
                .map(|name| (*self.shipments.get(&shipment_key(name)).unwrap_or(&name)).to_owned()),
            window: windows.next().unwrap_or_default(),
            further_windows: windows.collect(),
            day: keep(day.transpose(), faults),
            release: keep(moment(Column::Release, table.optional(row, Column::Release)), faults),
            service: service.map_or(0.0, |moment| moment.minutes),
            has_service: table.optional(row, Column::Service).is_some(),
            prize: keep(prize.transpose(), faults).and_then(Value::figure).filter(|&prize| prize > 0.0),
            vehicles: self.needs.as_ref().and_then(|needs| keep(needs.of(table, row), faults)),
            pin: keep(pin.transpose(), faults),
            wishes: keep(Wishes::read(table, row, self.needs.as_ref()), faults),
        }
    }
}

fn in_ticks(amounts: Amounts) -> Loads {
    Loads(std::array::from_fn(|kind| loads::in_ticks(amounts.get(kind).copied().flatten().unwrap_or(0.0))))
}

impl Entry {
    pub fn windows(&self) -> impl Iterator<Item = &Window> {
        [&self.window].into_iter().chain(&self.further_windows)
    }

    pub fn windows_mut(&mut self) -> impl Iterator<Item = &mut Window> {
        [&mut self.window].into_iter().chain(&mut self.further_windows)
    }

    /// What it gets, and what is collected.
    fn loads(&self) -> [Loads; 2] {
        let [demands, pickups] = [self.demands, self.pickups].map(in_ticks);
        if self.is_pickup && pickups == Loads::ZERO { [pickups, demands] } else { [demands, pickups] }
    }

    /// Every rounding goes against the plan, so that none makes a broken rule look kept.
    pub fn stop(&self, [id, name]: [String; 2], options: &ReadOptions) -> Stop {
        let ((x, y), within) = (self.spot.unwrap_or_default(), if options.latest_finish { self.service } else { 0.0 });
        let window = |window: &Window| {
            let [opens, closes] = window.map(|end| end.map(|moment| moment.minutes));
            let opening = ticks_up(opens.unwrap_or(0.0), MINUTE);
            // A window that is just wide enough must stay so.
            let closing = closes.map_or(UNLIMITED, |closes| {
                let fits = opens.unwrap_or(0.0) + within <= closes + NOISE;
                ticks_down(closes, MINUTE).max(if fits { opening + ticks_up(within, MINUTE) } else { 0 })
            });
            routing::Window { earliest: Time(opening), latest: Time(closing) }
        };
        let [mut demands, mut pickups] = self.loads();
        let shipment = self.shipment.clone().map(|name| {
            let is_pickup = self.is_pickup || pickups != Loads::ZERO;
            Shipment {
                name,
                loads: std::mem::take(if is_pickup { &mut pickups } else { &mut demands }),
                is_pickup,
                longest_ride: None,
            }
        });
        let mut stop = Stop {
            id,
            name,
            x,
            y,
            demands,
            pickups,
            shipment,
            release: Time(ticks_up(self.release.map_or(0.0, |release| release.minutes), MINUTE)),
            service: Time(ticks_up(self.service, MINUTE)),
            prize: self.prize.map(|prize| Cost(ticks(prize))),
            vehicles: self.vehicles.clone(),
            pin: self.pin,
            ..Stop::default()
        };
        stop.set_windows(self.windows().map(window).collect());
        self.wishes.grant(stop, options)
    }
}

/// A shipment's load and its longest ride need only stand on one of its rows. `rows` gives each stop's place in the table.
pub fn complete_shipments(
    stops: &mut [Stop],
    (table, rows): (&Table, &[Option<usize>]),
    is_cut_short: bool,
) -> Vec<Fault> {
    let ends: Vec<(usize, Shipment)> =
        stops.iter().enumerate().filter_map(|(at, it)| Some((at, it.shipment.clone()?))).collect();
    let mut faults = Vec::new();
    for (at, own) in &ends {
        let others: Vec<&Shipment> =
            ends.iter().filter(|it| it.0 != *at && it.1.name == own.name).map(|it| &it.1).collect();
        let cause = match others[..] {
            [] if is_cut_short => continue,
            [other] if other.is_pickup != own.is_pickup => {
                let is_clear = [own.loads, Loads::ZERO].contains(&other.loads) || own.loads == Loads::ZERO;
                stops[*at].shipment = Some(Shipment {
                    loads: own.loads.max(other.loads),
                    longest_ride: own
                        .longest_ride
                        .into_iter()
                        .chain(other.longest_ride)
                        .min()
                        .filter(|_| own.is_pickup),
                    ..own.clone()
                });
                if is_clear { continue } else { "has different loads on its two rows" }
            }
            _ => {
                "must be on two rows: one that is marked as a pickup or has a load under Pickup, and one for its delivery"
            }
        };
        faults.extend(
            rows[*at]
                .map(|row| table.fault(&table.rows[row], Column::Shipment, format!("{} {cause}", quoted(&own.name)))),
        );
    }
    faults
}
