//! Timetables: one trip a row, with a start and an end, and perhaps an id, a line and places.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::Column;
use super::findings::Findings;
use super::matrix::{Label, Matrices};
use super::sheet::Row;
use super::table::Table;
use super::words::tokens;
use crate::{ANY_GARAGE, MOST_PLACES, Notes, ReadOptions};
use base::Time;
use model::Instance;
use model::duties::{Duties, Places, Rules, SECONDS, Transfers, Trip};
use model::error::{Fault, InputError, listed, quoted};
use model::limits::LATEST_HOUR;
use model::limits::MOST_TRIPS;
use model::notation::clock;
use model::routing::Matrix;
use model::routing::ticks_up;
use model::runs::{NO_WAY, Place, Seconds};

const TIMES: [Column; 2] = [Column::Start, Column::End];
const PLACES: [Column; 2] = [Column::From, Column::To];
/// Seconds by which a decimal such as 425.3333 may miss the whole second that it stands for.
const NOISE: f64 = 0.05;
/// Shorter words that differ in one letter are mostly different words.
const SHORTEST_MISSPELT: usize = 4;
const MOST_TWINS: usize = 8;

pub fn read(table: &Table, options: &ReadOptions, findings: &mut Findings) -> Result<Instance, InputError> {
    let has_places = expect_columns(table)?;
    match has_places {
        true => options
            .expect_only(&[super::OPTIONS, &["lines", "times", "matrix_unit", "transfer", "garage"]], "a timetable")?,
        false => options.expect_only(&[super::OPTIONS, &["lines"]], "a timetable without places")?,
    }
    let rows = chosen_rows(table, options)?;
    if options.garage.is_some() && !options.reblock && !options.is_stored() {
        expect_whole_blocks(table, &rows, options)?;
    }
    let (mut trips, mut faults) = (Vec::new(), repeated_ids(table, &rows));
    let (mut names, mut numbers, mut is_rounded) = (Vec::new(), FxHashMap::default(), false);
    for &at in &rows {
        let row = &table.rows[at];
        let [from, to] = PLACES.map(|column| match table.cell(row, column) {
            _ if !has_places => 0,
            "" => {
                faults.push(table.fault(row, column, "the place is missing"));
                0
            }
            name => *numbers.entry(name.to_lowercase()).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() - 1
            }),
        });
        match read_seconds(table, row) {
            Ok([start, end]) => {
                if let Some(shown) = findings.understood.row_mut(row.line) {
                    let values = TIMES.into_iter().zip([start, end]);
                    shown.values =
                        values.filter_map(|(column, time)| Some((table.place(column)?, clock(time / 60.0)))).collect();
                }
                is_rounded |= [start, end].iter().any(|time| (time - time.round()).abs() > NOISE);
                let (start, end) = (Time((start + NOISE).floor() as i64), Time((end - NOISE).ceil() as i64));
                trips.push(Trip {
                    id: table.id(at),
                    start,
                    end,
                    line: table.cell(row, Column::Line).to_owned(),
                    from,
                    to,
                    operator: 0,
                });
            }
            Err(more) => faults.extend(more),
        }
    }
    // Until the unit is known, other faults may only follow from the wrong one.
    findings.expect_no_faults()?;
    InputError::unless_empty(faults)?;
    if is_rounded {
        findings.note("Starts are rounded down to whole seconds, and ends up.");
    }
    warn_of_near_twins(&names, findings);
    warn_of_the_night_before(&trips, findings);
    let is_new = |garage: &&String| *garage != ANY_GARAGE && !numbers.contains_key(&garage.to_lowercase());
    if let Some(garage) = options.garage.as_ref().filter(is_new) {
        findings.note(format!("No trip starts or ends at the garage {}.", quoted(garage)));
        names.push(garage.clone());
    }
    let places = match has_places {
        true => Places { transfers: transfers(&names, options, findings)?, names, ..Places::default() },
        false => Places::default(),
    };
    table.keep_details(trips.iter().map(|trip| &trip.id).zip(rows.iter().copied()), findings);
    if options.garage.is_some() {
        let cut = with_blocks(table, &rows, trips, places, options, findings)
            .schedule(&options.for_buses()?, findings.notes)?;
        let lacks_times = options.transfer.is_none() && options.times.is_none() && !options.is_stored();
        if lacks_times && cut.places.len() > 1 && !cut.obstacles().is_empty() {
            let cause =
                "drivers must be relieved away from the garage; say how many minutes they need between two places";
            return Err(Fault::asking("transfer", cause).into());
        }
        return Ok(cut.into());
    }
    let rules = options.rules.unwrap_or(if has_places { Rules::TRANSIT } else { Rules::PAPER });
    Ok(Duties::new(trips, places, rules, options.vehicles).into())
}

fn with_blocks(
    table: &Table,
    rows: &[usize],
    trips: Vec<Trip>,
    places: Places,
    options: &ReadOptions,
    findings: &mut Findings,
) -> buses::Timetable {
    let is_empty_run = table.empty_runs(options);
    let lines: Vec<usize> = rows.iter().filter(|&&at| is_empty_run[at]).map(|&at| table.rows[at].line).collect();
    if !lines.is_empty() && !options.is_stored() {
        findings.note(format!("Read as empty runs: {}.", table.lines(&lines)));
    }
    let trips = rows.iter().zip(trips).map(|(&at, Trip { id, start, end, line, from, to, operator })| {
        let block = table.cell(&table.rows[at], Column::Block).to_owned();
        let calls = [(from, start), (to, end)].map(|(place, time)| buses::Call {
            place,
            stop: String::new(),
            time: time.0 as Seconds,
        });
        buses::Trip {
            is_empty_run: is_empty_run[at],
            id,
            line,
            block,
            operator,
            calls: calls.into(),
            ..buses::Trip::default()
        }
    });
    let others = (0..table.rows.len()).filter(|at| rows.binary_search(at).is_err());
    let other_blocks = others.map(|at| table.cell(&table.rows[at], Column::Block));
    buses::Timetable {
        trips: trips.collect(),
        places: places
            .names
            .iter()
            .map(|name| Place { id: name.clone(), name: name.clone(), ..Place::default() })
            .collect(),
        aliases: Vec::new(),
        estimate: None,
        usual_rules: "us",
        other_blocks: other_blocks.filter(|_| !options.is_stored()).map(str::to_owned).collect(),
        way: Box::new(move |from, to| places.transfer(from, to).0.min(NO_WAY.into()) as Seconds),
    }
}

/// A fault for each of these rows whose id was used before.
fn repeated_ids(table: &Table, rows: &[usize]) -> Vec<Fault> {
    let mut lines = FxHashMap::default();
    let repeated = rows.iter().filter_map(|&at| {
        let first = lines.insert(table.id(at), table.rows[at].line)?;
        let cause = format!("the id {} is also on {} {first}", quoted(&table.id(at)), table.row_word());
        Some(table.fault(&table.rows[at], Column::Id, cause))
    });
    repeated.collect()
}

/// In a timetable that runs past midnight, a trip at 0:50 probably follows the last of the evening.
fn warn_of_the_night_before(trips: &[Trip], findings: &mut Findings) {
    let hours = |time: Time| time.0 / (60 * SECONDS);
    let early: Vec<&str> = trips.iter().filter(|trip| hours(trip.start) < 3).map(|trip| &trip.id[..]).collect();
    let has_night = trips.iter().all(|trip| hours(trip.start) != 3);
    if !early.is_empty() && has_night && trips.iter().any(|trip| hours(trip.end) >= 23) {
        findings.warn(format!(
            "Planned before the morning's trips: {}. If they follow the evening's, add 24 hours, as in 24:50.",
            listed(&early)
        ));
    }
}

/// A slip in a place's name makes another place of it, which costs drivers.
fn warn_of_near_twins(names: &[String], findings: &mut Findings) {
    let words: Vec<Vec<String>> =
        names.iter().take(MOST_PLACES).map(|name| tokens(&name[..name.floor_char_boundary(100)])).collect();
    let letters: Vec<String> = words.iter().map(|words| words.concat()).collect();
    // Bay A and Bay B, or Gate 1 and Gate 2, are meant to differ.
    let is_slip = |(a, b): (&String, &String)| {
        a.len().min(b.len()) >= SHORTEST_MISSPELT && !a.starts_with(char::is_numeric) && strsim::osa_distance(a, b) == 1
    };
    let are_alike = |&(a, b): &(usize, usize)| {
        let mut differing = words[a].iter().zip(&words[b]).filter(|(a, b)| a != b);
        let is_close = words[a].len() == words[b].len() && letters[a].len().abs_diff(letters[b].len()) <= 1;
        letters[a] == letters[b] || (is_close && differing.clone().take(2).count() == 1 && differing.all(is_slip))
    };
    let pairs = (0..words.len()).flat_map(|b| (0..b).map(move |a| (a, b))).filter(are_alike).take(MOST_TWINS);
    let pairs: Vec<String> = pairs.map(|(a, b)| format!("{} and {}", quoted(&names[a]), quoted(&names[b]))).collect();
    if !pairs.is_empty() {
        findings.warn(format!("Spelled almost alike, and planned as two places: {}.", pairs.join("; ")));
    }
}

/// Returns whether the table has places.
fn expect_columns(table: &Table) -> Result<bool, Fault> {
    for (column, what) in TIMES.into_iter().zip(["start", "end"]) {
        let can_be_worked_out = column == Column::End && table.has(Column::RunningTime);
        if !table.has(column) && !can_be_worked_out {
            return Err(
                table.lacks(&format!("{what} column; name one {what}, {what}_time or {what}_minute, or pick it"))
            );
        }
    }
    match PLACES.map(|column| table.has(column)) {
        [true, false] => Err(table.lacks("end place to go with the start place; name a column to, or pick it")),
        [false, true] => Err(table.lacks("start place to go with the end place; name a column from, or pick it")),
        [both, _] => Ok(both),
    }
}

fn chosen_rows(table: &Table, options: &ReadOptions) -> Result<Vec<usize>, Fault> {
    let is_on = |at: usize, line: &String| table.cell(&table.rows[at], Column::Line).eq_ignore_ascii_case(line);
    if let Some(line) = options.lines.iter().find(|line| !(0..table.rows.len()).any(|at| is_on(at, line))) {
        return Err(Fault::asking("lines", format!("no trip is on the line {}", quoted(line))));
    }
    let is_chosen = |&at: &usize| options.lines.is_empty() || options.lines.iter().any(|line| is_on(at, line));
    let block = |at: usize| table.cell(&table.rows[at], Column::Block);
    let blocks: FxHashSet<&str> =
        (0..table.rows.len()).filter(is_chosen).map(block).filter(|it| !it.is_empty()).collect();
    // The empty runs of a chosen bus belong to no line.
    let goes_along = |at: usize| {
        !options.is_stored() && table.cell(&table.rows[at], Column::Line).is_empty() && blocks.contains(block(at))
    };
    let rows = (0..table.rows.len()).filter(|at| is_chosen(at) || goes_along(*at));
    let rows: Vec<usize> = rows.take(options.customers.unwrap_or(usize::MAX)).collect();
    match rows.get(MOST_TRIPS) {
        Some(&at) => Err(Fault::on_line(
            table.rows[at].line,
            format!("there are {} trips, and the limit is {MOST_TRIPS}", rows.len()),
        )),
        None => Ok(rows),
    }
}

/// A bus that also runs lines that are not chosen would seem to stand idle meanwhile.
fn expect_whole_blocks(table: &Table, chosen: &[usize], options: &ReadOptions) -> Result<(), Fault> {
    let cell = |at: usize, column: Column| table.cell(&table.rows[at], column);
    let blocks: FxHashSet<&str> =
        chosen.iter().map(|&at| cell(at, Column::Block)).filter(|it| !it.is_empty()).collect();
    let is_left_out = |&at: &usize| !cell(at, Column::Line).is_empty() && chosen.binary_search(&at).is_err();
    let others =
        (0..table.rows.len()).filter(|_| !options.lines.is_empty() && options.customers.is_none()).filter(is_left_out);
    let shared: Vec<usize> = others.filter(|&at| blocks.contains(cell(at, Column::Block))).collect();
    let lines = Vec::from_iter(shared.iter().map(|&at| cell(at, Column::Line)).collect::<BTreeSet<_>>());
    shared.first().map_or(Ok(()), |&at| {
        Err(buses::interlining([cell(at, Column::Block), &table.id(at), cell(at, Column::Line)], "", &lines))
    })
}

fn read_seconds(table: &Table, row: &Row) -> Result<[f64; 2], Vec<Fault>> {
    if let Some(fault) = table.misshapen(row) {
        return Err(vec![fault]);
    }
    let last = if table.has(Column::End) { Column::End } else { Column::RunningTime };
    let [start, end] = match [Column::Start, last].map(|column| table.moment(row, column, table.cell(row, column))) {
        [Ok(start), Ok(length)] if last == Column::RunningTime => {
            [start.minutes, start.minutes + length.minutes].map(|minutes| minutes * SECONDS as f64)
        }
        [Ok(start), Ok(end)] => [start.minutes, end.after(start.minutes)].map(|minutes| minutes * SECONDS as f64),
        results => return Err(results.into_iter().filter_map(Result::err).collect()),
    };
    let [from, to] = [Column::Start, last].map(|column| quoted(table.cell(row, column)));
    let cause = match end {
        _ if end <= start && last == Column::RunningTime => "the running time must be above 0".to_owned(),
        _ if end <= start + 2.0 * NOISE => format!("the trip ends at {to}, which is not after its start at {from}"),
        _ if end > 3600.0 * LATEST_HOUR as f64 => format!("{to} is more than {LATEST_HOUR} hours after midnight"),
        _ => return Ok([start, end]),
    };
    Err(vec![table.fault(row, last, cause)])
}

fn transfers(names: &[String], options: &ReadOptions, findings: &mut Findings) -> Result<Transfers, InputError> {
    if options.times.is_none() {
        return Ok(flat_transfers(options.transfer, findings.notes));
    }
    options.expect_only(
        &[super::OPTIONS, &["lines", "times", "matrix_unit", "garage"]],
        "a timetable with a time matrix",
    )?;
    let labels: Vec<Label> = names.iter().map(|name| [name.clone(), String::new()]).collect();
    let times = Matrices::read(options, &labels, findings.notes)?.times.unwrap_or_default();
    findings.note("Times between places come from the matrix, rounded up to whole seconds.");
    Ok(Transfers::Table(Matrix::from_fn(names.len(), |from, to| {
        times.get(from, to).map_or(Matrix::MISSING, |minutes| ticks_up(minutes, SECONDS))
    })))
}

pub fn flat_transfers(minutes: Option<f64>, notes: &mut Notes) -> Transfers {
    notes.push(match minutes {
        Some(minutes) => format!("A driver needs {minutes} min from one place to any other."),
        None => "No times between places are given, so a driver's next trip starts where the last ended.".to_owned(),
    });
    Transfers::Flat(Time(minutes.map_or(Matrix::MISSING, |minutes| ticks_up(minutes, SECONDS))))
}
