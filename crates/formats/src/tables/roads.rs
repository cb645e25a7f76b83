//! The distances and travel times between the stops of a table: from streets or matrices, or else estimated.

use rustc_hash::FxHashMap;

use super::columns::Column;
use super::findings::Findings;
use super::matrix::{Label, METRE, Matrices};
use super::positions::median;
use super::table::Table;
use crate::{ReadOptions, globe, street_maps};
use model::error::{Fault, InputError};
use model::notation::{MINUTE, Notation, Positions};
use model::routing::ticks_up;
use model::routing::{Matrix, Metric, Point, Rounding, Stop, Travel, UNLIMITED, expect_few_for_a_matrix, sketch};

/// One unit of distance a minute, as in the benchmarks.
const PLANE_SPEED: f64 = 60.0;
/// Kilometres an hour in a straight line, beyond which a matrix of times is hardly in minutes.
const LIKELY_SPEEDS: std::ops::Range<f64> = 1.5..300.0;
/// Minutes to a usual stop, beyond which a speed that was only assumed must be wrong.
const LONGEST_LIKELY_LEG: f64 = 600.0;
/// The same, where half of the stops cannot be reached in time at that speed.
const LONG_LEG: f64 = 120.0;

/// `rows` gives the table's row for each stop. Stops without positions get some for the map.
pub fn between(
    (stops, depots): (&mut [Stop], usize),
    (table, rows): (&Table, &[Option<usize>]),
    options: &ReadOptions,
    notation: &mut Notation,
    findings: &mut Findings,
) -> Result<Travel, InputError> {
    if findings.streets.is_some() || options.distances.is_some() || options.times.is_some() {
        expect_few_for_a_matrix(stops.len() - depots)?;
    }
    if let Some(map) = findings.streets {
        if notation.positions != Positions::Globe {
            return Err(Fault::general("real streets need latitude and longitude, or addresses").into());
        }
        let places: Vec<_> = stops.iter().map(|stop| (stop.label(), (stop.x, stop.y))).collect();
        let used = street_maps::for_sizes(map, &findings.understood.sizes, findings.notes)?;
        street_maps::check_places((&used, options), &places, "skip_rows", findings.notes)?;
        return Ok(Travel::Streets(street_maps::streets(map, options)));
    }
    let (given, order) = read_matrices(stops, (table, rows), options, findings)?;
    let (is_globe, is_sketch) = (notation.positions == Positions::Globe, notation.positions == Positions::Sketch);
    // On a plane the user's own unit stands, and with it the usual speed.
    let unit = given.distance_unit.filter(|_| is_globe || given.is_from_osrm);
    let is_in_metres = unit.is_none() && is_globe && counts_metres(stops, &given, &order);
    let unit = if is_in_metres { Some(METRE) } else { unit };
    if let Some(unit) = unit {
        notation.distance_unit = unit.name.to_owned();
    } else if is_sketch && given.distances.is_none() {
        notation.distance_unit = "min".to_owned();
    }
    let kilometres = unit.map(|unit| unit.kilometres).or((notation.distance_unit == "km").then_some(1.0));
    let is_per_kilometre = |speed: f64| is_globe && kilometres == Some(METRE.kilometres) && speed < LIKELY_SPEEDS.end;
    let speed = (options.speed.map(|speed| if is_per_kilometre(speed) { speed / METRE.kilometres } else { speed }))
        .unwrap_or(kilometres.map_or(PLANE_SPEED, |length| (100.0 * globe::SPEED / length).round() / 100.0));
    let detour = options.detour.unwrap_or(if is_globe { globe::DETOUR } else { 1.0 });
    let rounding = options.rounding.unwrap_or(Rounding::Exact);
    if options.speed.is_none() && given.times.is_none() && kilometres.is_none() && !notation.distance_unit.is_empty() {
        return Err(Fault::asking(
            "speed",
            format!("distances are in {}; say how many of those a vehicle goes in an hour", notation.distance_unit),
        )
        .into());
    }

    let metric = Metric { detour, rounding, speed: Some(speed) };
    let estimates = metric.between(stops, notation);
    let estimate = |from: usize, to: usize| estimates.length(from, to);
    let leg = |from: usize, to: usize| {
        let minutes = given.times.as_ref().map(|times| times.get(order[from], order[to]));
        let distance = match &given.distances {
            Some(distances) => distances.get(order[from], order[to])?,
            None if is_sketch => minutes??,
            None => estimate(from, to),
        };
        Some((distance, minutes.unwrap_or(Some(distance * (60.0 / speed)))?))
    };
    let matrix = |ticks: &dyn Fn((f64, f64)) -> i64| {
        Matrix::from_fn(stops.len(), |from, to| {
            leg(from, to).map_or(Matrix::MISSING, |leg| ticks(leg).min(Matrix::MISSING - 1))
        })
    };
    let travel = if given.distances.is_none() && given.times.is_none() {
        Travel::Estimated(metric)
    } else {
        let distances = matrix(&|(distance, _)| rounding.apply(distance));
        Travel::given(distances, Some(matrix(&|(_, minutes)| ticks_up(minutes, MINUTE))))
    };
    let legs = travel.between(stops, notation);
    let time_to = |stop: usize| legs.leg(0, stop).time;

    let from_depot: Vec<(f64, f64)> =
        (1..stops.len()).filter_map(|to| Some((estimate(0, to) / detour, leg(0, to)?.1))).collect();
    let is_assumed = given.times.is_none() && options.speed.is_none() && kilometres.is_none();
    let has_deadline = stops.iter().any(|stop| stop.closes.0 < UNLIMITED);
    let usual_minutes = median(from_depot.iter().map(|leg| leg.1));
    let usual_speed =
        median(from_depot.iter().filter(|leg| leg.0 > 0.0).map(|(length, minutes)| 60.0 * length / minutes));
    let is_in_minutes =
        (has_deadline && notation.clock) || options.max_duration.is_some_and(|most| most < usual_minutes);
    let is_out_of_reach = || {
        let is_late = |to: &usize| stops[0].opens.0.saturating_add(time_to(*to)) > stops[*to].closes.0;
        2 * (1..stops.len()).filter(is_late).count() >= stops.len().max(2) - 1 && usual_minutes > LONG_LEG
    };
    if is_assumed && is_in_minutes && usual_minutes > LONGEST_LIKELY_LEG {
        let cause = format!(
            "a usual stop is {usual_minutes:.0} units of distance from the depot; say how many of those a vehicle goes in an hour"
        );
        findings.ask(Fault::asking("speed", cause));
    } else if is_assumed && notation.clock && !options.is_stored() && is_out_of_reach() {
        let cause = format!(
            "at {speed} units of distance an hour, some stops are out of reach; say how many a vehicle goes in an hour"
        );
        findings.ask(Fault::asking("speed", cause));
    } else if is_globe && given.are_minutes_assumed && usual_speed > 0.0 && !LIKELY_SPEEDS.contains(&usual_speed) {
        let cause =
            format!("read as minutes, the time matrix means a speed of {usual_speed:.1} km/h; say what its unit is");
        findings.ask(Fault::asking("matrix_unit", cause));
    } else if !is_globe && (1..stops.len()).any(|to| time_to(to) < Matrix::MISSING && time_to(to) > stops[to].closes.0)
    {
        ask_about_hours(table, findings);
    }
    findings.expect_no_faults()?;

    let notes = &mut *findings.notes;
    notes.push(match given.distances {
        Some(_) if is_in_metres => "Distances come from the matrix, and by their size are in metres.".to_owned(),
        Some(_) if is_globe && unit.is_none() => "Distances come from the matrix, and are taken to be km.".to_owned(),
        Some(_) => "Distances come from the matrix.".to_owned(),
        None if is_sketch => "There are no distances, so a plan costs its minutes of travel.".to_owned(),
        None if is_globe => format!(
            "Distances are estimates: the great circle times {detour} for detours. For real roads, add an OpenStreetMap extract or a matrix."
        ),
        None if detour == 1.0 => "Distances are straight lines.".to_owned(),
        None => format!("Distances are straight lines times {detour} for detours."),
    });
    notes.push(match (&given.times, &notation.distance_unit[..]) {
        (Some(_), _) => "Travel times come from the matrix, rounded up by less than a millisecond.".to_owned(),
        (None, "") => format!(
            "Travel times assume {speed} units of distance an hour, and are rounded up by less than a millisecond."
        ),
        (None, unit) => {
            format!("Travel times are estimates at {speed} {unit}/h, rounded up by less than a millisecond.")
        }
    });
    match rounding {
        Rounding::Exact => {}
        Rounding::Tenths => {
            notes.push("Distances are cut to tenths in the cost, but not in the travel times.".to_owned())
        }
        Rounding::Thousandths => {
            notes.push("Distances are rounded to thousandths in the cost, but not in the travel times.".to_owned())
        }
        Rounding::Integer => {
            notes.push("Distances are rounded to whole numbers in the cost, but not in the travel times.".to_owned())
        }
    }
    if let (true, Travel::Given([distances, _])) = (is_sketch, &travel) {
        sketch(stops, distances);
    }
    Ok(travel)
}

/// Whether the usual way from the depot is hundreds of times its kilometres in a straight line.
fn counts_metres(stops: &[Stop], given: &Matrices, order: &[usize]) -> bool {
    let point = |at: usize| Point::new(stops[at].y, stops[at].x);
    let ratio =
        |to: usize| Some(given.distances.as_ref()?.get(order[0], order[to])? / point(0).kilometres_to(point(to)));
    (900.0..2_500.0).contains(&median((1..stops.len()).filter_map(ratio).filter(|ratio| ratio.is_finite())))
}

/// Windows from 7 to 17 that cannot be met as minutes are probably hours.
fn ask_about_hours(table: &Table, findings: &mut Findings) {
    let figures = table.figures(&[Column::Opens, Column::Closes, Column::Window]);
    let is_assumed = |column: Column| table.time_styles.get(&column).is_some_and(|style| style.is_assumed);
    let are_hours =
        figures.iter().all(|it| it.value <= 24.0 && (4.0 * it.value).fract() == 0.0 && is_assumed(it.column));
    if let Some(figure) = figures.iter().find(|figure| are_hours && figure.value >= 8.0) {
        findings.ask(table.question(figure, "minutes, hours or a clock time"));
    }
}

/// The matrices, and the place in them of each stop. A matrix may list every row of the file, or only
/// those that are not skipped, or a customer with several orders once. Depots that are no rows come first.
fn read_matrices(
    stops: &[Stop],
    (table, rows): (&Table, &[Option<usize>]),
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<(Matrices, Vec<usize>), InputError> {
    if options.distances.is_none() && options.times.is_none() {
        return Ok((Matrices::default(), (0..stops.len()).collect()));
    }
    // Those depots get lines of their own, below zero.
    let line = |place: usize| rows[place].map_or(place as i64 - rows.len() as i64, |at| table.rows[at].line as i64);
    let outside = (0..rows.len())
        .filter(|&place| rows[place].is_none())
        .map(|place| (line(place), [stops[place].id.clone(), String::new()]));
    let label =
        |at: usize| (table.rows[at].line as i64, [table.id(at), table.cell(&table.rows[at], Column::Name).to_owned()]);
    let kept: Vec<(i64, Label)> = outside.chain((0..table.rows.len()).map(label)).collect();
    let skipped = table
        .skipped
        .iter()
        .map(|row| (row.line as i64, [Column::Id, Column::Name].map(|column| table.cell(row, column).to_owned())));
    let mut all: Vec<(i64, Label)> = kept.iter().cloned().chain(skipped).collect();
    all.sort_by_key(|&(line, _)| line);

    let mut attempt = |listed: &[(i64, Label)], key: fn(&(i64, Label)) -> String| {
        let (mut labels, mut places, mut by_line) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for entry in listed {
            let place = *places.entry(key(entry)).or_insert(labels.len());
            labels.extend((place == labels.len()).then(|| entry.1.clone()));
            by_line.insert(entry.0, place);
        }
        let matrices = Matrices::read(options, &labels, findings.notes)?;
        Ok((matrices, (0..rows.len()).map(|place| by_line[&line(place)]).collect()))
    };
    let by_row: fn(&(i64, Label)) -> String = |entry| entry.0.to_string();
    let by_customer: fn(&(i64, Label)) -> String = |(_, [id, name])| if name.is_empty() { id } else { name }.clone();
    attempt(&kept, by_row).or_else(|error: InputError| {
        let with_skipped = (all.len() > kept.len()).then(|| attempt(&all, by_row).ok()).flatten();
        with_skipped.or_else(|| attempt(&kept, by_customer).ok()).ok_or(error)
    })
}
