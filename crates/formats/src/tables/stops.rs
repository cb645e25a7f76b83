//! Tables of stops: one a row, with a position and perhaps a demand, a window and a service time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::{Column, DEMANDS, PICKUPS, WINDOWS};
use super::days::Days;
use super::depot::{Depot, Search};
use super::entry::{Entry, EntryReader, complete_shipments};
use super::findings::Findings;
use super::fleet::{
    Bases, FleetTable, Needs, Vehicle, find_depots, give_days_off, like_vehicles, set_speeds, tie_to_depots,
};
use super::positions::{Layout, Spot};
use super::sheet::Row;
use super::table::Table;
use super::windows::{self, Window};
use super::{defaults, loads, roads, several_stops};
use crate::ReadOptions;
use crate::assembly::{ROUTING_OPTIONS, finish};
use crate::street_maps::set_profiles;
use model::error::{Fault, InputError, listed, quoted};
use model::figures::{amount, counted, number};
use model::limits::MOST_CUSTOMERS;
use model::notation::{Notation, Positions};
use model::routing::{Conditions, Routing, RoutingParts, Stop, TICKS, ticks_up, units};

const OPTIONS: &[&str] = &[
    "depot",
    "depot_hours",
    "speed",
    "detour",
    "distances",
    "times",
    "matrix_unit",
    "service",
    "service_unit",
    "blank_load",
    "split_orders",
    "late_cost",
    "other_driver_cost",
    "service_per_unit",
    "latest_start",
    "capacity2",
    "capacity3",
    "streets",
];
/// What a depot is called that is no row.
const DEPOT: &str = "Depot";

pub fn read(
    table: &Table,
    fleet: Option<(&FleetTable, Vec<Vehicle>)>,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Routing, InputError> {
    let (layout, fleet) =
        (Layout::of(table, options, findings)?, fleet.as_ref().map(|(table, rows)| (*table, &rows[..])));
    options.expect_only(&[OPTIONS, super::OPTIONS, ROUTING_OPTIONS], "a table of stops")?;
    expect_rows(table, options)?;
    if table.has(Column::Vehicles) && fleet.is_none() {
        return Err(Fault::asking(
            "fleet",
            "a column says which vehicles may serve each stop, and there is no table of vehicles",
        )
        .into());
    }
    let reader = EntryReader::new(table, layout, fleet.map(|(_, vehicles)| Needs::new(vehicles)), options, findings);
    let mut faults = Vec::<Vec<Fault>>::new();
    let entries: Vec<Entry> = table.rows.iter().map(|row| reader.read(row, faults.push_mut(Vec::new()))).collect();

    let other_position = layout.other_columns(table);
    let origin = other_position.as_ref().and_then(|places| layout.common_origin(table, places));
    let search = Search { table, layout, entries: &entries, origin };
    let found = match fleet {
        Some(fleet) => find_depots(&search, fleet, options, findings),
        None => search.all(options, findings).map(|depots| (depots, Vec::new())),
    };
    let (depots, bases) = findings.keep(found);
    let is_served = |at: &usize| depots.iter().all(|depot| !depot.rows.contains(at));
    let served: Vec<usize> =
        (0..entries.len()).filter(is_served).take(options.customers.unwrap_or(usize::MAX)).collect();
    let used = depots.iter().flat_map(|depot| depot.rows.first()).chain(&served);
    findings.faults.extend(used.flat_map(|&at| std::mem::take(&mut faults[at])));
    let mut homes: Vec<Entry> =
        depots.iter().map(|depot| depot_entry(table, depot, &entries, options, findings)).collect();

    let has_clock = entries.iter().chain(&homes).flat_map(|entry| entry.window).flatten().any(|moment| moment.is_clock);
    let lists_clock_times =
        entries.iter().flat_map(Entry::windows).flatten().flatten().any(|it| it.is_clock && !it.is_whole_day)
            || WINDOWS[0]
                .iter()
                .any(|column| table.time_styles.get(column).is_some_and(|style| style.scale == Some(60.0)));
    let is_globe = layout.positions == Positions::Globe;
    let mut notation = Notation::default();
    (notation.minutes, notation.positions, notation.load_unit) =
        (true, layout.positions, reader.demands[0].unit.clone());
    let kinds =
        (0..DEMANDS.len()).rfind(|&kind| table.has(DEMANDS[kind]) || table.has(PICKUPS[kind])).unwrap_or_default();
    let unit_or_name = |kind: usize| match &reader.demands[kind].unit[..] {
        "" => table.cell(&table.header, DEMANDS[kind]).to_lowercase(),
        unit => unit.to_owned(),
    };
    notation.further_load_units = (1..=kinds).map(unit_or_name).collect();
    notation.clock =
        is_globe || has_clock || table.has(Column::Date) || fleet.is_some_and(|(table, _)| table.has_clock_times());
    notation.distance_unit = if is_globe { "km".to_owned() } else { table.title(Column::X).unit };
    show(table, (&entries, &depots, &homes), &notation, findings);

    let mut customers: Vec<Entry> = served.iter().map(|&at| entries[at].clone()).collect();
    defaults::fill_in_service(table, &mut customers, lists_clock_times, options, findings);
    defaults::fill_in_loads(table, served.iter().copied().zip(&mut customers), options, findings);
    defaults::add_time_for_loads(&mut customers, options);
    let starts: Vec<usize> =
        if fleet.is_some() { bases.iter().map(|it| it.start).collect() } else { (0..depots.len()).collect() };
    tie_to_depots(table, (&depots, &starts), served.iter().copied().zip(&mut customers), findings);
    let spots: Vec<Spot> = entries.iter().filter_map(|entry| entry.spot).collect();
    layout.ask_about_degrees(table, &spots, options, findings);
    other_position.iter().for_each(|places| layout.ask_about_others(table, places, findings));
    table.ask_about_times(options, findings);
    table.ask_about_service(options, findings);
    loads::ask_about_others(table, options, findings);
    if fleet.is_none() {
        ask_for_capacity(table, &customers, &notation, options, findings);
    }
    let has_hours = fleet.is_some_and(|(_, vehicles)| vehicles.iter().all(|it| it.hours()[1].is_some()));
    let days = Days::of(table, (&homes, &customers), has_hours, findings);
    if !depots.is_empty() && served.len() > MOST_CUSTOMERS {
        findings.faults.push(too_many(table, served.len()));
    }
    findings.expect_no_faults()?;

    windows::follow_the_depot_past_midnight(
        homes[0].window,
        customers.iter_mut().flat_map(Entry::windows_mut),
        findings,
    );
    let hours: Vec<Window> =
        homes.iter().map(|home| [home.window[0], home.windows().last().and_then(|it| it[1])]).collect();
    if let Some(days) = &days {
        homes.iter_mut().chain(&mut customers).for_each(|entry| days.spread(entry));
        notation.dates.clone_from(&days.dates);
    }
    let vehicles = fleet.map(|(_, vehicles)| vehicles);
    let (served, customers) =
        several_stops::of_rows(table, served.into_iter().zip(customers), vehicles, options, findings)?;
    let mut places: Vec<Place> = depots
        .iter()
        .zip(&homes)
        .enumerate()
        .map(|(at, (depot, entry))| Place::of_depot(table, at, depot, entry))
        .collect();
    places.splice(1..1, served.iter().zip(&customers).map(|(&at, entry)| Place::of_row(table, at, entry)));
    let rows: Vec<Option<usize>> = places.iter().map(|place| place.row).collect();
    let mut stops: Vec<Stop> = names(table, &places, findings)
        .into_iter()
        .zip(&places)
        .map(|(names, place)| place.entry.stop(names, options))
        .collect();
    if layout.positions != Positions::Sketch {
        layout
            .warn_of_outliers(&stops.iter().map(|stop| ((stop.x, stop.y), stop.label())).collect::<Vec<_>>(), findings);
    }
    for (stop, row) in stops.iter().zip(&rows).rev() {
        let shown = row.and_then(|row| findings.understood.row_mut(table.rows[row].line));
        shown.into_iter().for_each(|shown| shown.id = Some(stop.id.clone()));
    }
    table.keep_details(stops.iter().zip(&rows).filter_map(|(stop, row)| Some((&stop.id, (*row)?))), findings);
    loads::note_collections(table, findings);
    super::further_columns::note(table, findings);
    super::wishes::note(table, options, findings);
    findings.faults.extend(super::wishes::idle_rules(&stops, (table, &rows)));
    findings.faults.extend(complete_shipments(&mut stops, (table, &rows), options.customers.is_some()));
    findings.expect_no_faults()?;

    let travel = roads::between((&mut stops, depots.len()), (table, &rows), options, &mut notation, findings)?;
    if let Some(optional) = Some(stops.iter().filter(|stop| stop.prize.is_some()).count()).filter(|&count| count > 0) {
        let column = quoted(table.cell(&table.header, Column::Prize));
        findings.note(format!("{} may be left out, at the cost under {column}.", counted(optional, "stop", "stops")));
    }
    let (listed_fleet, mut conditions) = (fleet, Conditions::default());
    let sizes = defaults::sizes(table, vehicles.unwrap_or_default(), options);
    let mut fleet = match fleet {
        Some((table, vehicles)) => {
            let at_depot = |(vehicle, &Bases { start, .. }): (&Vehicle, &Bases)| {
                let follows = notation.clock && !options.is_stored();
                vehicle.clone().following(hours[start].map(|end| end.filter(|_| follows).map(|moment| moment.minutes)))
            };
            let mut fleet =
                table.fleet(&Vec::from_iter(vehicles.iter().zip(&bases).map(at_depot)), &bases, &notation, options)?;
            set_speeds(&mut fleet, (vehicles, &sizes), (&travel, &notation), options, findings);
            conditions
                .profiles
                .extend(travel.streets().into_iter().flat_map(|it| set_profiles(&mut fleet.types, &sizes, it)));
            fleet
        }
        None => like_vehicles(&stops, depots.len(), options, findings),
    };
    fleet.serves_most |= stops.iter().any(|stop| stop.priority > 0);
    let is_limited_daily = days.is_some() && !fleet.is_listed();
    days.iter().for_each(|days| days.repeat(&mut fleet, &mut stops, &hours, options.vehicles));
    let dates = match &days {
        Some(days) => Some(days.working_dates()).filter(|_| table.dates.is_certain()).unwrap_or_default(),
        None => Vec::from_iter(table.planned_day(options)?),
    };
    give_days_off(&mut fleet, (vehicles.unwrap_or_default(), &dates), options, findings);
    let parts = RoutingParts { stops, further_depots: depots.len() - 1, fleet, travel, conditions, notation };
    let mut routing = finish(parts, options)?;
    routing.fleet.most.take_if(|_| is_limited_daily);
    // On several dates each vehicle has been given its day's end, which is no limit of the user's.
    let has_open_days = days.is_some()
        && !has_hours
        && hours.iter().any(|it| it[1].is_none())
        && routing.fleet.types.iter().any(|it| it.max_duration.is_none());
    *findings.lacks_hours =
        routing.notation.clock && (has_open_days || defaults::lacks_hours(&routing)) && !options.is_stored();
    listed_fleet
        .into_iter()
        .for_each(|(table, vehicles)| defaults::ask_about_idle_breaks(&routing, table, vehicles, findings));
    Ok(routing)
}

/// A stop to be, with the id and the name that it is given.
struct Place<'a> {
    row: Option<usize>,
    given: [String; 2],
    entry: &'a Entry,
}

impl<'a> Place<'a> {
    fn of_row(table: &Table, at: usize, entry: &'a Entry) -> Self {
        Self { row: Some(at), given: [table.id(at), table.label(at)], entry }
    }

    fn of_depot(table: &Table, place: usize, depot: &Depot, entry: &'a Entry) -> Self {
        let numbered = || if place == 0 { DEPOT.to_owned() } else { format!("{DEPOT} {}", place + 1) };
        let outside =
            || Self { row: None, given: [(); 2].map(|()| depot.name.clone().unwrap_or_else(numbered)), entry };
        depot.rows.first().map_or_else(outside, |&at| Self::of_row(table, at, entry))
    }
}

fn too_many(table: &Table, stops: usize) -> Fault {
    let cause = format!("there are {stops} stops beside the depot, and the limit is {MOST_CUSTOMERS}");
    Fault::on_line(table.rows[(MOST_CUSTOMERS + 1).min(table.rows.len() - 1)].line, cause)
}

fn expect_rows(table: &Table, options: &ReadOptions) -> Result<(), Fault> {
    let beside_depot =
        table.rows.len().checked_sub(1).ok_or_else(|| Fault::on_line(table.header.line, "the table has no rows"))?;
    let stops = beside_depot.min(options.customers.unwrap_or(usize::MAX));
    if stops > MOST_CUSTOMERS { Err(too_many(table, stops)) } else { Ok(()) }
}

/// The depot's row, under what the user says of it.
fn depot_entry(
    table: &Table,
    depot: &Depot,
    entries: &[Entry],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Entry {
    let mut entry = depot.rows.first().map(|&at| entries[at].clone()).unwrap_or_default();
    if let Some(demand) = entry.demands[0].filter(|&demand| demand > 0.0) {
        findings.note(format!(
            "{} is the depot, so its demand of {} is left out.",
            quoted(&table.label(depot.rows[0])),
            number(demand)
        ));
    }
    if entry.window[1].is_some_and(|closes| closes.minutes == 0.0) {
        findings.note("The depot's closing time of 0 is taken to mean that it has none.");
        entry.window[1] = None;
    }
    if let Some(hours) = &options.depot_hours {
        entry.window = findings.keep(
            windows::given(table, hours)
                .map_err(|cause| Fault::asking("depot_hours", format!("the depot's hours: {cause}"))),
        );
        entry.further_windows.clear();
    }
    let Entry { spot, window, further_windows, service, .. } = entry;
    Entry { spot: depot.spot.or(spot), window, further_windows, service, ..Entry::default() }
}

fn ask_for_capacity(
    table: &Table,
    customers: &[Entry],
    notation: &Notation,
    options: &ReadOptions,
    findings: &mut Findings,
) {
    let of =
        |kind: usize| customers.iter().flat_map(|entry| [entry.demands[kind], entry.pickups[kind]]).flatten().sum();
    let totals: [f64; DEMANDS.len()] = std::array::from_fn(of);
    loads::ask_for_further_capacities(table, totals, options, findings);
    let total = totals[0];
    if total <= 0.0 || options.capacity.is_some() {
        return;
    }
    // "Units sold" may be no load at all.
    let is_guess =
        table.meanings.by_words.contains(&Column::Demand) && !table.title(Column::Demand).words.are_all_known();
    if is_guess && table.meanings.is_standard && options.is_stored() {
        let column = quoted(table.cell(&table.header, Column::Demand));
        findings.warn(format!("{column} may be a load. Without a capacity, one vehicle may take it all."));
    } else if is_guess {
        let column = quoted(table.cell(&table.header, Column::Demand));
        let cause = format!("{column} may be a load; say how much one vehicle carries, or ignore it");
        findings.faults.push(Fault::asking("capacity", cause));
    } else {
        let total = format!("{} {}", units(ticks_up(total, TICKS)), notation.load_unit);
        findings.faults.push(Fault::asking(
            "capacity",
            format!("the demands add up to {}; say how much one vehicle carries", total.trim_end()),
        ));
    }
}

/// The id and the name of each stop. A customer with several orders is a stop for each.
fn names(table: &Table, places: &[Place], findings: &mut Findings) -> Vec<[String; 2]> {
    let mut taken: FxHashSet<String> = places.iter().map(|place| place.given[0].clone()).collect();
    let (mut counts, mut repeated) = (FxHashMap::default(), Vec::new());
    let names = places.iter().map(|Place { given: [id, name], row, .. }| {
        let count: &mut usize = counts.entry(id).or_default();
        *count += 1;
        // Skipping an order must not hand its id, and with that its place in a plan, to the next.
        let is_before = |skipped: &&Row| row.is_some_and(|at| skipped.line < table.rows[at].line);
        let skipped = table.skipped.iter().take_while(is_before).filter(|row| table.given_id(row) == Some(id));
        let place = *count + skipped.count();
        repeated.extend((*count == 2).then_some(id));
        let free = (place..)
            .map(|number| format!("{id} ({number})"))
            .find(|numbered| place == 1 || taken.insert(numbered.clone()));
        [
            free.filter(|_| place > 1).unwrap_or_else(|| id.clone()),
            if name == id { String::new() } else { name.clone() },
        ]
    });
    let names = names.collect();
    if !repeated.is_empty() {
        findings.note(format!(
            "On several rows, each of which is a stop of its own, numbered from (2): {}.",
            listed(&repeated)
        ));
    }
    names
}

/// Puts what was understood into the preview.
fn show(
    table: &Table,
    (entries, depots, homes): (&[Entry], &[Depot], &[Entry]),
    notation: &Notation,
    findings: &mut Findings,
) {
    let understood = &mut *findings.understood;
    (understood.positions, understood.depot) = (notation.positions, homes.first().and_then(|home| home.spot));
    understood.further_depots = homes.iter().skip(1).filter_map(|home| home.spot).collect();
    understood.load_unit = notation.load_unit.clone();
    understood.has_collections = table.kind_column.is_some() || PICKUPS.iter().any(|&column| table.has(column));
    for (at, (row, entry)) in table.rows.iter().zip(entries).enumerate() {
        let Some(shown) = understood.row_mut(row.line) else { continue };
        let ends = |window: &Window| window.map(|end| end.map(|moment| notation.moment(moment.minutes)));
        let span = |window: &Window| ends(window).map(|end| end.unwrap_or_else(|| "…".to_owned())).join(" – ");
        let mut windows: Vec<&Window> = entry.windows().filter(|window| window.iter().any(Option::is_some)).collect();
        let has_second = WINDOWS[1].iter().any(|&column| table.optional(row, column).is_some());
        let second: Vec<&Window> = windows.pop_if(|_| has_second).into_iter().collect();
        let times = WINDOWS.into_iter().zip([windows, second]).flat_map(|(columns, windows)| {
            let [opens, closes] = windows.first().map(|it| ends(it)).unwrap_or_default();
            let all = windows.iter().map(|it| span(it)).reduce(|all, next| format!("{all}; {next}"));
            columns.into_iter().zip([opens, closes, all])
        });
        let loads = [(DEMANDS, entry.demands), (PICKUPS, entry.pickups)].into_iter().flat_map(|(columns, loads)| {
            (0..DEMANDS.len())
                .map(move |kind| (columns[kind], loads[kind].map(|load| amount(load, notation.load_unit_of(kind)))))
        });
        let degrees = |value: f64| ((value * 1e6).round() / 1e6).to_string();
        let [x, y] = [entry.spot.map(|spot| degrees(spot.0)), entry.spot.map(|spot| degrees(spot.1))];
        let both = entry
            .spot
            .map(|(x, y)| if notation.positions == Positions::Globe { [y, x] } else { [x, y] }.map(degrees).join(", "));
        let values = [
            (Column::Longitude, x.clone()),
            (Column::Latitude, y.clone()),
            (Column::X, x),
            (Column::Y, y),
            (Column::Position, both),
            (Column::Service, (entry.service > 0.0).then(|| amount(entry.service, "min"))),
            (Column::Prize, entry.prize.map(number)),
            (Column::Release, entry.release.map(|release| notation.moment(release.minutes))),
        ];
        shown.values = values
            .into_iter()
            .chain(times)
            .chain(loads)
            .filter_map(|(column, value)| Some((table.place(column)?, value?)))
            .collect();
        (shown.spot, shown.is_depot) = (entry.spot, depots.iter().any(|depot| depot.rows.contains(&at)));
    }
}
