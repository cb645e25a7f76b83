//! Tables of stops: one a row, with a position and perhaps a demand, a window and a service time.

use super::columns::Column;
use super::sheet::Row;
use super::table::Table;
use super::times::{DAY, Moment};
use super::{depot, roads};
use crate::formats::assembly::{Assembly, ROUTING_OPTIONS};
use crate::formats::error::{Fault, InputError, quoted};
use crate::formats::globe::{latitude, longitude};
use crate::formats::number::{non_negative, number, ticks_down, ticks_up};
use crate::formats::{MOST_CUSTOMERS, Notes, ReadOptions};
use crate::notation::{MINUTE, Notation, Positions};
use crate::quantity::{Load, Time};
use crate::routing::{Fleet, Routing, Stop, TICKS, UNLIMITED, units};

const OPTIONS: &[&str] = &["sheet", "columns", "depot", "speed", "detour", "distances", "times"];

/// Either end may be blank.
type Window = [Option<Moment>; 2];

pub fn read(table: &Table, options: &ReadOptions, notes: &mut Notes) -> Result<Routing, InputError> {
    let positions = find_positions(table, options)?;
    options.expect_only(&[OPTIONS, ROUTING_OPTIONS], "a table of stops")?;
    let customers =
        table.rows.len().checked_sub(1).ok_or_else(|| Fault::on_line(table.header.line, "the table has no rows"))?;
    let customers = customers.min(options.customers.unwrap_or(usize::MAX));
    if customers > MOST_CUSTOMERS {
        let cause = format!("there are {customers} stops beside the depot, and the limit is {MOST_CUSTOMERS}");
        return Err(Fault::on_line(table.rows[MOST_CUSTOMERS + 1].line, cause).into());
    }

    let mut faults = Vec::new();
    let depot = depot::find(table, options, notes).map_err(|fault| faults.push(fault)).ok();
    let first = depot.unwrap_or_default();
    let order: Vec<usize> =
        [first].into_iter().chain((0..table.rows.len()).filter(|&at| at != first).take(customers)).collect();
    faults.extend(table.repeated_ids((0..table.rows.len()).take(customers + 2)));
    if positions == Positions::Globe {
        faults.extend(table.refuse_hours(&[Column::Opens, Column::Closes], |minutes| minutes > 0.0).err());
    }
    let (mut stops, windows): (Vec<Stop>, Vec<Window>) =
        order.iter().map(|&at| read_stop(table, at, positions, &mut faults)).unzip();
    if depot.is_some() && stops[0].demand > Load::ZERO {
        faults.push(table.fault(&table.rows[first], Column::Demand, "this row is the depot, and must have no demand"));
    }
    let total: Load = stops.iter().map(|stop| stop.demand).sum();
    if total > Load::ZERO && options.capacity.is_none() {
        faults.push(Fault::asking(
            "capacity",
            format!("the demands add up to {}; say how much one vehicle carries", units(total.0)),
        ));
    }
    InputError::unless_empty(faults)?;
    follow_the_depot_past_midnight(&mut stops, &windows, notes);

    let mut notation = Notation {
        minutes: true,
        clock: positions == Positions::Globe || windows.iter().flatten().flatten().any(|moment| moment.is_clock),
        distance_unit: if positions == Positions::Globe { "km".to_owned() } else { table.title(Column::X).unit },
        load_unit: table.title(Column::Demand).unit,
        positions,
        latest_finish: false,
    };
    let (distances, times, metric) = roads::between(&mut stops, (table, &order), options, &mut notation, notes)?;
    let fleet = Fleet { capacity: Load(UNLIMITED), ..Fleet::default() };
    Ok(Assembly { stops, fleet, distances, times: Some(times), notation, metric }.finish(options)?)
}

fn find_positions(table: &Table, options: &ReadOptions) -> Result<Positions, Fault> {
    match [Column::Latitude, Column::Longitude, Column::X, Column::Y].map(|column| table.has(column)) {
        [true, true, false, false] => Ok(Positions::Globe),
        [false, false, true, true] => Ok(Positions::Plane),
        [false, false, false, false] if options.distances.is_some() || options.times.is_some() => Ok(Positions::Sketch),
        [true, true, true, true] => Err(Fault::asking("columns", "the table has both x and y, and latitude and longitude; leave out one pair")),
        _ => Err(table.lacks(
            "columns for x and y, or latitude and longitude (for stops), or start and end (for trips); pick them, or add a distance matrix",
        )),
    }
}

/// A value that cannot be read leaves a fault, and zero in its place.
fn read_stop(table: &Table, at: usize, positions: Positions, faults: &mut Vec<Fault>) -> (Stop, Window) {
    let row = &table.rows[at];
    if let Some(fault) = table.misshapen(row) {
        faults.push(fault);
        return Default::default();
    }
    let is_blank = |column: Column| table.cell(row, column).is_empty();
    let [x, y] = match positions {
        Positions::Globe => {
            [table.parse(row, Column::Longitude, longitude), table.parse(row, Column::Latitude, latitude)]
        }
        Positions::Plane => [Column::X, Column::Y].map(|column| table.parse(row, column, number)),
        Positions::Sketch => [Ok(0.0), Ok(0.0)],
    };
    let demand = if is_blank(Column::Demand) { Ok(0.0) } else { table.parse(row, Column::Demand, non_negative) };
    let service = match table.cell(row, Column::Service) {
        "" => Ok(0.0),
        text => table.moment(row, Column::Service, text).map(|moment| moment.minutes),
    };
    let [x, y, demand, service] =
        [x, y, demand, service].map(|value| value.map_err(|fault| faults.push(fault)).unwrap_or_default());
    let window = read_window(table, row).map_err(|more| faults.extend(more)).unwrap_or_default();
    let stop = Stop {
        id: table.id(at),
        name: if table.has(Column::Id) { table.cell(row, Column::Name).to_owned() } else { String::new() },
        x,
        y,
        // Every rounding goes against the plan, so that none makes a broken rule look kept.
        demand: Load(ticks_up(demand, TICKS)),
        opens: Time(window[0].map_or(0, |opens| ticks_up(opens.minutes, MINUTE))),
        closes: Time(window[1].map_or(UNLIMITED, |closes| ticks_down(closes.minutes, MINUTE))),
        service: Time(ticks_up(service, MINUTE)),
    };
    (stop, window)
}

fn read_window(table: &Table, row: &Row) -> Result<Window, Vec<Fault>> {
    let mut ends = [Column::Opens, Column::Closes].map(|column| (column, table.cell(row, column)));
    let both = table.cell(row, Column::Window);
    if !both.is_empty() {
        let fault = |cause: &str| vec![table.fault(row, Column::Window, format!("{} {cause}", quoted(both)))];
        if ends.iter().any(|(_, text)| !text.is_empty()) {
            return Err(fault("is a second window for this stop, and only one is supported"));
        }
        let (opens, closes) = both
            .split_once(['-', '–', '—'])
            .or(both.split_once(" to "))
            .ok_or_else(|| fault("is no window such as 8:00-12:00"))?;
        if closes.contains(['-', '–', '—']) {
            return Err(fault("holds several windows, and only one is supported"));
        }
        ends = [opens, closes].map(|text| (Column::Window, text.trim()));
    }
    let mut window =
        match ends.map(|(column, text)| (!text.is_empty()).then(|| table.moment(row, column, text)).transpose()) {
            [Ok(opens), Ok(closes)] => [opens, closes],
            results => return Err(results.into_iter().filter_map(Result::err).collect()),
        };
    if let [Some(opens), Some(closes)] = &mut window {
        closes.minutes = closes.after(opens.minutes);
        if closes.minutes < opens.minutes {
            let advice = if closes.may_be_tomorrow { "; for the next day, add 24 hours, as in 33:00" } else { "" };
            let cause =
                format!("the window closes at {}, before it opens at {}{advice}", quoted(ends[1].1), quoted(ends[0].1));
            return Err(vec![table.fault(row, ends[1].0, cause)]);
        }
    }
    Ok(window)
}

/// On a night shift, clock times that are over before the depot opens are those of the next morning.
fn follow_the_depot_past_midnight(stops: &mut [Stop], windows: &[Window], notes: &mut Notes) {
    let (day, depot) = (Time(DAY as i64 * MINUTE), stops[0].clone());
    let mut moved = 0;
    for (stop, window) in stops.iter_mut().zip(windows).skip(1) {
        let Some(last) = window[1].or(window[0]).filter(|last| last.may_be_tomorrow) else { continue };
        let is_over = Time(ticks_down(last.minutes, MINUTE)) < depot.opens;
        let is_night = if depot.closes.0 == UNLIMITED {
            window[1].is_some() && depot.opens - stop.closes >= Time(day.0 / 2)
        } else {
            stop.opens + day < depot.closes
        };
        if is_over && is_night {
            stop.opens += if window[0].is_some() { day } else { Time::ZERO };
            stop.closes += if window[1].is_some() { day } else { Time::ZERO };
            moved += 1;
        }
    }
    if moved > 0 {
        notes
            .push(format!("Windows that lie before the depot opens are taken to be after midnight ({moved} of them)."));
    }
}
