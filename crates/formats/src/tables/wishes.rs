//! What a row of stops asks for beside windows and loads: lateness, a setup, a priority, a driver, and ties to other rows.

use std::collections::BTreeMap;

use base::{Cost, Time};
use model::error::{Fault, quoted};
use model::figures::number;
use model::notation::MINUTE;
use model::routing::{Lateness, MOST_URGENT, Preference, Stop, TICKS, Ties, ticks, ticks_down, ticks_up};
use rustc_hash::FxHashSet;

use super::columns::Column;
use super::findings::Findings;
use super::fleet::Needs;
use super::further_columns::shipment_key;
use super::sheet::Row;
use super::spelling::{is_nothing, says_yes_or_no};
use super::table::Table;
use super::values::Value;
use crate::ReadOptions;

/// Unless the user says otherwise: what a minute of lateness costs, and what another driver than the preferred one does.
const LATE_COST: f64 = 1.0;
const OTHER_DRIVER_COST: f64 = 5.0;

pub const DURATIONS: [Column; 3] = [Column::Lateness, Column::Setup, Column::Ride];
const OTHERS: [Column; 6] =
    [Column::Visits, Column::Priority, Column::Preferred, Column::Together, Column::Sequence, Column::Apart];

pub fn is_wish(column: Column) -> bool {
    DURATIONS.contains(&column) || OTHERS.contains(&column)
}

/// Its times are minutes.
#[derive(Clone, Debug, Default)]
pub struct Wishes {
    /// 0 if the row does not say.
    pub visits: usize,
    lateness: f64,
    setup: f64,
    ride: Option<f64>,
    priority: u32,
    preferred: Option<Vec<usize>>,
    ties: Ties,
}

impl Wishes {
    pub fn read(table: &Table, row: &Row, needs: Option<&Needs>) -> Result<Self, Fault> {
        let text = |column: Column| {
            table.optional(row, column).filter(|text| !is_nothing(text) && says_yes_or_no(text) != Some(false))
        };
        let figure = |column: Column| {
            let value =
                text(column).map(|text| table.value(column, text).map_err(|fault| table.locate(fault, row, column)));
            Ok::<_, Fault>(value.transpose()?.and_then(Value::figure))
        };
        let priority = figure(Column::Priority)?.unwrap_or_default();
        if priority > f64::from(MOST_URGENT) {
            return Err(table.fault(
                row,
                Column::Priority,
                format!("a priority is from 0 to {MOST_URGENT}, and higher comes first"),
            ));
        }
        let ties = Ties {
            one_of: String::new(),
            together: text(Column::Together).map(shipment_key).unwrap_or_default(),
            sequence: figure(Column::Sequence)?.map(|place| place as u32),
            apart: text(Column::Apart)
                .into_iter()
                .flat_map(|text| text.split([',', ';']))
                .map(shipment_key)
                .filter(|it| !it.is_empty())
                .collect(),
        };
        if ties.sequence.is_some() && ties.together.is_empty() {
            return Err(table.fault(
                row,
                Column::Sequence,
                "a place in a sequence needs a group under \"Same vehicle\"",
            ));
        }
        let preferred = text(Column::Preferred).map(|text| {
            let found = needs.ok_or_else(|| "there is no table of vehicles that names the drivers".to_owned());
            found.and_then(|needs| needs.called(text)).map_err(|cause| table.fault(row, Column::Preferred, cause))
        });
        Ok(Self {
            visits: figure(Column::Visits)?.unwrap_or_default() as usize,
            lateness: figure(Column::Lateness)?.unwrap_or_default(),
            setup: figure(Column::Setup)?.unwrap_or_default(),
            ride: figure(Column::Ride)?.filter(|&minutes| minutes > 0.0),
            priority: priority as u32,
            preferred: preferred.transpose()?,
            ties,
        })
    }

    /// `stop` has its windows and its shipment.
    pub fn grant(&self, mut stop: Stop, options: &ReadOptions) -> Stop {
        if self.lateness > 0.0 {
            let rate = options.late_cost.unwrap_or(LATE_COST) * TICKS as f64 / MINUTE as f64;
            stop.allow_lateness(Lateness { allowed: Time(ticks_down(self.lateness, MINUTE)), rate });
        }
        if let Some(shipment) = &mut stop.shipment {
            shipment.longest_ride = self.ride.map(|minutes| Time(ticks_down(minutes, MINUTE)));
        }
        let cost = Cost(ticks(options.other_driver_cost.unwrap_or(OTHER_DRIVER_COST)));
        Stop {
            setup: Time(ticks_up(self.setup, MINUTE)),
            priority: self.priority,
            preference: self.preferred.clone().map(|vehicles| Preference { vehicles, cost }),
            ties: self.ties.clone(),
            ..stop
        }
    }
}

/// The faults of rules that would silently hold for nothing. `rows` gives each stop's place in the table.
pub fn idle_rules(stops: &[Stop], (table, rows): (&Table, &[Option<usize>])) -> Vec<Fault> {
    let names: FxHashSet<String> =
        stops.iter().flat_map(|stop| [&stop.id, &stop.name]).map(|name| shipment_key(name)).collect();
    let groups = |stop: &Stop| {
        let apart = stop.ties.apart.iter().map(|name| (Column::Apart, name.clone()));
        apart.chain([(Column::Together, stop.ties.together.clone())]).filter(|it| !it.1.is_empty()).collect::<Vec<_>>()
    };
    let mut sizes = BTreeMap::<(Column, String), usize>::new();
    stops.iter().flat_map(groups).for_each(|group| *sizes.entry(group).or_default() += 1);
    let fault = |(stop, row): (&Stop, &Option<usize>)| {
        let row = &table.rows[(*row)?];
        let is_another_stop = |name: &String| {
            names.contains(name) && ![&stop.id, &stop.name].iter().any(|own| shipment_key(own) == *name)
        };
        let lonely = groups(stop).into_iter().find(|group| sizes[group] == 1 && is_another_stop(&group.1));
        let has_idle_ride = stop.shipment.is_none()
            && table.optional(row, Column::Ride).is_some_and(|text| !is_nothing(text) && text != "0");
        match lonely {
            Some((column, _)) => {
                Some(table.fault(row, column, "this names another stop; give all rows of a group the same text"))
            }
            None => has_idle_ride.then(|| {
                table.fault(row, Column::Ride, "a longest ride is for a shipment, and this row is no end of one")
            }),
        }
    };
    stops.iter().zip(rows).filter_map(fault).collect()
}

/// Says what the costs are that no column gives.
pub fn note(table: &Table, options: &ReadOptions, findings: &mut Findings) {
    let title = |column: Column| quoted(table.cell(&table.header, column));
    if table.has(Column::Lateness) {
        let cost = number(options.late_cost.unwrap_or(LATE_COST));
        findings.note(format!(
            "A stop may be as late as {} allows, at a cost of {cost} a minute.",
            title(Column::Lateness)
        ));
    }
    if table.has(Column::Preferred) {
        let cost = number(options.other_driver_cost.unwrap_or(OTHER_DRIVER_COST));
        findings.note(format!("Another driver than the one under {} costs {cost} a stop.", title(Column::Preferred)));
    }
    if table.has(Column::Priority) {
        findings.note(format!(
            "If not all stops can be served, those with a higher {} come first.",
            title(Column::Priority)
        ));
    }
}
