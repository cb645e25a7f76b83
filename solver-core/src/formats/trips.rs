//! Timetables: one trip a row, with a start, an end and perhaps an id.

use std::collections::BTreeMap;

use super::error::{Fault, InputError, quoted};
use super::number::time_of_day;
use super::table::{Row, Table};
use super::{MOST_TRIPS, ReadOptions};
use crate::duties::{Duties, Trip};
use crate::quantity::Time;

/// Minutes come first, because a clock time does not say which day it is on.
const START: &[&str] = &["startminute", "startminutes", "starttime", "start", "departuretime", "departure"];
const END: &[&str] = &["endminute", "endminutes", "endtime", "end", "arrivaltime", "arrival"];
const ID: &[&str] = &["id", "tripid", "trip"];
const DAY: Time = Time(24 * 3600);

pub fn find_table(text: &str) -> Option<Table> {
    Table::find(text, |row| row.column(START).or(row.column(END)).is_some() && row.cells.len() > 1)
}

pub fn read(table: &Table, options: &ReadOptions) -> Result<Duties, InputError> {
    let header = &table.header;
    let column = |names: &[&str], what: &str| {
        let cause = format!("the header has no {what} column; name one {what}, {what}_time or {what}_minute");
        header.column(names).ok_or_else(|| Fault::on_line(header.line, cause))
    };
    let (times, id_column) = ([column(START, "start")?, column(END, "end")?], header.column(ID));
    let rows = &table.rows[..table.rows.len().min(options.customers.unwrap_or(usize::MAX))];
    if let Some(row) = rows.get(MOST_TRIPS) {
        return Err(
            Fault::on_line(row.line, format!("there are {} trips, and the limit is {MOST_TRIPS}", rows.len())).into()
        );
    }

    let rules = options.rules.unwrap_or_default();
    let mut faults: Vec<Fault> = rules.faults().into_iter().map(Fault::general).collect();
    let (mut trips, mut lines) = (Vec::new(), BTreeMap::new());
    for (number, row) in (1..).zip(rows) {
        let given = id_column.map(|column| row.cell(column)).filter(|id| !id.is_empty());
        let id = given.map_or_else(|| format!("{number}"), str::to_owned);
        if let Some(first) = lines.insert(id.clone(), row.line) {
            let cause = format!("the id {} is also on line {first}", quoted(&id));
            faults.push(table.fault(row, id_column.unwrap_or_default(), cause));
        }
        match read_times(table, row, times) {
            Ok((start, end)) => trips.push(Trip { id, start, end }),
            Err(more) => faults.extend(more),
        }
    }
    InputError::unless_empty(faults)?;
    Ok(Duties::new(trips, rules, options.vehicles))
}

fn read_times(table: &Table, row: &Row, columns: [usize; 2]) -> Result<(Time, Time), Vec<Fault>> {
    if let Some(fault) = table.misshapen(row, columns[0].max(columns[1]) + 1) {
        return Err(vec![fault]);
    }
    let (start, end) = match columns.map(|column| table.parse(row, column, time_of_day)) {
        [Ok(start), Ok(end)] => (start, end),
        results => return Err(results.into_iter().filter_map(Result::err).collect()),
    };
    // A clock time more than half a day before the start is on the next day.
    let past_midnight = row.cell(columns[1]).contains(':') && (start - end) * 2 > DAY;
    let end = if past_midnight { end + DAY } else { end };
    if end <= start {
        let [start, end] = columns.map(|column| quoted(row.cell(column)));
        return Err(vec![table.fault(
            row,
            columns[1],
            format!("the trip ends at {end}, which is not after its start at {start}"),
        )]);
    }
    Ok((start, end))
}
