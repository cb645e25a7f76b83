//! Cordeau's format, for several depots or for vehicles that only some customers admit.
//!
//! The first line has the type, the vehicles of each kind, the customers and the kinds. Then comes the longest
//! duration and the capacity of each kind, and a line for each place.

use base::{Load, Time};
use model::limits::{MOST_CUSTOMERS, MOST_DEPOTS, MOST_VEHICLE_TYPES};
use model::routing::{Fleet, Loads, Metric, Rounding, RoutingParts, Stop, Travel, UNLIMITED, VehicleType, ticks};
use model::{Fault, InputError};

use crate::ReadOptions;
use crate::assembly::ROUTING_OPTIONS;
use crate::number::{count, non_negative, number};

/// A customer's admitted kinds are bits of a number, and numbers end at a billion.
const MOST_RESTRICTED_KINDS: usize = 29;

type Line<'a> = (usize, Vec<&'a str>);

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..)
        .zip(text.lines())
        .map(|(at, line)| (at, line.split_whitespace().collect::<Vec<_>>()))
        .filter(|(_, words)| !words.is_empty())
}

pub fn is_cordeau(text: &str) -> bool {
    let mut numbers =
        lines(text).map(|(_, words)| words.into_iter().map(number).collect::<Result<Vec<_>, _>>().unwrap_or_default());
    matches!(
        (&numbers.next().unwrap_or_default()[..], numbers.next().unwrap_or_default().len()),
        ([0.0..=7.0, _, _, _] | [_, _, _], 2)
    )
}

struct Head {
    has_windows: bool,
    /// Whether each kind of vehicle has a depot of its own.
    has_depots: bool,
    vehicles: usize,
    customers: usize,
    kinds: usize,
}

fn cell<T>((line, words): &Line, at: usize, name: &str, parse: fn(&str) -> Result<T, String>) -> Result<T, Fault> {
    parse(words.get(at).copied().unwrap_or_default()).map_err(|cause| Fault::in_cell(*line, name, cause))
}

fn read_head(line: &Line) -> Result<Head, Fault> {
    let within = |at: usize, name: &str, least: usize, most: usize| {
        let value = cell(line, at, name, count)?;
        let fault = || Fault::in_cell(line.0, name, format!("it is {value}, and must be from {least} to {most}"));
        (least..=most).contains(&value).then_some(value).ok_or_else(fault)
    };
    let problem = within(0, "type", 0, 7)?;
    if problem % 4 == 1 {
        return Err(Fault::on_line(
            line.0,
            "this is Cordeau's format for visits over several days, which are not supported",
        ));
    }
    let kinds = within(3, "depots or kinds of vehicle", 1, [1, 1, MOST_DEPOTS, MOST_RESTRICTED_KINDS][problem % 4])?;
    let (vehicles, customers) =
        (within(1, "vehicles", 1, MOST_VEHICLE_TYPES / kinds)?, within(2, "customers", 0, MOST_CUSTOMERS)?);
    Ok(Head { has_windows: problem >= 4, has_depots: problem % 4 == 2, vehicles, customers, kinds })
}

fn read_place(line: &Line, head: &Head, is_depot: bool) -> Result<Stop, Fault> {
    let choices = cell(line, 6, "number of choices", count)
        .or_else(|fault| if line.1.len() == 5 { Ok(0) } else { Err(fault) })?;
    let (expected, found) = (7 + choices + if head.has_windows { 2 } else { 0 }, line.1.len());
    if found != expected && (found != 5 || head.has_windows) {
        return Err(Fault::on_line(line.0, format!("expected {expected} numbers, and found {found}")));
    }
    let amount = |at: usize, name: &str| cell(line, at, name, non_negative).map(ticks);
    let (opens, closes) =
        if head.has_windows { (amount(found - 2, "opens")?, amount(found - 1, "closes")?) } else { (0, UNLIMITED) };
    if closes < opens {
        return Err(Fault::in_cell(line.0, "closes", "the window closes before it opens"));
    }
    let demand = Load(amount(4, "demand")?);
    if is_depot && demand > Load::ZERO {
        return Err(Fault::in_cell(line.0, "demand", "this is a depot, and must have no demand"));
    }
    let patterns = (7..7 + choices).map(|at| cell(line, at, "choices", count)).collect::<Result<Vec<_>, _>>()?;
    // The first kind is the highest bit.
    let admits = |kind: &usize| {
        patterns.iter().any(|pattern| pattern.checked_shr((head.kinds - 1 - kind) as u32).unwrap_or(0) & 1 == 1)
    };
    let kinds: Vec<usize> = (0..head.kinds).filter(admits).collect();
    let is_restricted = !is_depot && choices > 0 && kinds.len() < head.kinds && head.kinds <= MOST_RESTRICTED_KINDS;
    Ok(Stop {
        id: cell(line, 0, "number", count)?.to_string(),
        x: cell(line, 1, "x", number)?,
        y: cell(line, 2, "y", number)?,
        service: Time(amount(3, "service time")?),
        vehicles: is_restricted
            .then(|| kinds.iter().flat_map(|kind| kind * head.vehicles..(kind + 1) * head.vehicles).collect()),
        demands: Loads::only(demand),
        opens: Time(opens),
        closes: Time(closes),
        ..Stop::default()
    })
}

fn read_vehicles(lines: &[Line], head: &Head) -> Result<Fleet, Fault> {
    let mut types = Vec::new();
    for (kind, line) in lines.iter().enumerate() {
        if line.1.len() != 2 {
            return Err(Fault::on_line(line.0, "expected the longest duration and the capacity of a kind of vehicle"));
        }
        let (longest, depot) =
            (cell(line, 0, "longest duration", non_negative)?, if head.has_depots { kind } else { 0 });
        let vehicle = VehicleType {
            capacities: Loads::up_to(Load(ticks(cell(line, 1, "capacity", non_negative)?))),
            max_duration: (longest > 0.0).then(|| Time(ticks(longest))),
            start: depot,
            end: Some(depot),
            ..VehicleType::default()
        };
        if head.kinds == 1 {
            return Ok(Fleet::uniform(vehicle, Some(head.vehicles)));
        }
        let numbers = kind * head.vehicles + 1..=(kind + 1) * head.vehicles;
        types.extend(numbers.map(|number| VehicleType { name: number.to_string(), count: Some(1), ..vehicle.clone() }));
    }
    Ok(Fleet::of(types))
}

pub fn read(text: &str, options: &ReadOptions) -> Result<RoutingParts, InputError> {
    options.expect_only(&[ROUTING_OPTIONS], "a file in Cordeau's format")?;
    let mut lines: Vec<Line> = lines(text).collect();
    // Copies of the files for several depots often lack the type, which is 2.
    if lines[0].1.len() == 3 {
        lines[0].1.insert(0, "2");
    }
    let head = read_head(&lines[0])?;
    let depots = if head.has_depots { head.kinds } else { 1 };
    let (expected, found) = (head.kinds + head.customers + depots, lines.len() - 1);
    if found != expected {
        let cause = format!("the first line calls for {expected} more lines, and there are {found}");
        return Err(Fault::on_line(lines[found.min(expected + 1)].0, cause).into());
    }
    let (fleet, places) = (read_vehicles(&lines[1..=head.kinds], &head)?, &lines[head.kinds + 1..]);
    // Several depots follow the customers, and a single one comes before them.
    let (depot_lines, customer_lines) =
        if head.has_depots { (&places[head.customers..], &places[..head.customers]) } else { places.split_at(1) };
    let customers = customer_lines.iter().take(options.customers.unwrap_or(usize::MAX)).map(|line| (line, false));
    let mut ordered: Vec<(&Line, bool)> = depot_lines.iter().map(|line| (line, true)).collect();
    ordered.splice(1..1, customers);
    let (mut stops, mut faults): (Vec<Stop>, _) = (Vec::new(), Vec::new());
    for (line, is_depot) in ordered {
        match read_place(line, &head, is_depot) {
            Ok(stop) if stops.iter().any(|other| other.id == stop.id) => {
                faults.push(Fault::in_cell(
                    line.0,
                    "number",
                    format!("{} is the number of another place too", stop.id),
                ));
            }
            Ok(stop) => stops.push(stop),
            Err(fault) => faults.push(fault),
        }
    }
    InputError::unless_empty(faults)?;
    let rounding = options.rounding.unwrap_or(Rounding::Exact);
    let travel = Travel::Estimated(Metric::straight(rounding));
    Ok(RoutingParts { further_depots: depots - 1, ..RoutingParts::new(stops, fleet, travel) })
}
