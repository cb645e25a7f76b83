//! VRPLIB files: TSPLIB's format, with the keywords that CVRPLIB, LKH-3 and PyVRP add.

mod distances;
mod document;

pub use document::is_vrplib;

use super::assembly::{Assembly, ROUTING_OPTIONS};
use super::error::{Fault, InputError, quoted};
use super::number::{count, non_negative, number};
use super::{MOST_CUSTOMERS, ReadOptions};
use crate::notation::{Notation, Positions};
use crate::quantity::{Cost, Load, Time};
use crate::routing::{Fleet, Routing, Stop, UNLIMITED, sketch, ticks};
use document::Document;

const TYPES: [&str; 9] = ["VRP", "CVRP", "ACVRP", "DCVRP", "ADCVRP", "VRPTW", "CVRPTW", "ACVRPTW", "AVRPTW"];
const KEYWORDS: &str = "NAME COMMENT TYPE DIMENSION CAPACITY VEHICLES DISTANCE SERVICE_TIME SCALE VEHICLES_MAX_DURATION \
    VEHICLES_FIXED_COST EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_TYPE DISPLAY_DATA_TYPE BEST_KNOWN OPTIMUM NODE_COORD_SECTION \
    DISPLAY_DATA_SECTION EDGE_WEIGHT_SECTION DEMAND_SECTION TIME_WINDOW_SECTION SERVICE_TIME_SECTION DEPOT_SECTION";
/// What a keyword or a type stands for, by a part of its name.
const FEATURES: [(&str, &str); 14] = [
    ("PICKUP", "pickups and deliveries"),
    ("PD", "pickups and deliveries"),
    ("MD", "several depots"),
    ("VEHICLES_DEPOT", "several depots"),
    ("BACKHAUL", "backhauls"),
    ("VRPB", "backhauls"),
    ("RELEASE", "release times"),
    ("PRIZE", "optional customers with prizes"),
    ("RELOAD", "several trips for a vehicle"),
    ("CAPACITY_SECTION", "vehicles of different sizes"),
    ("HF", "vehicles of different sizes"),
    ("ALLOWED", "limits on which vehicle serves whom"),
    ("OVRP", "open routes"),
    ("GROUP", "groups of customers"),
];

pub fn read(text: &str, options: &ReadOptions) -> Result<Routing, InputError> {
    let document = Document::read(text)?;
    refuse_unmodelled(&document)?;
    options.expect_only(&[ROUTING_OPTIONS], "a VRPLIB file")?;
    let size = document.value("DIMENSION", count)?.ok_or_else(|| Fault::general("the file has no DIMENSION"))?;
    if !(1..=MOST_CUSTOMERS + 1).contains(&size) {
        return Err(document
            .fault("DIMENSION", format!("there are {size} nodes, and there can be from 1 to {}", MOST_CUSTOMERS + 1))
            .into());
    }
    let depot = read_depot(&document, size)?;
    let nodes = read_nodes(&document, size, depot)?;
    let customers = (0..size).filter(|&node| node != depot).take(options.customers.unwrap_or(usize::MAX));
    let order: Vec<usize> = [depot].into_iter().chain(customers).collect();
    let mut stops: Vec<Stop> = order.iter().map(|&node| nodes[node].clone()).collect();
    let (distances, metric) = distances::read(&document, &nodes, &order, options.rounding)?;
    let mut notation = Notation::default();
    if !document.has("NODE_COORD_SECTION") && !document.has("DISPLAY_DATA_SECTION") {
        notation.positions = Positions::Sketch;
        sketch(&mut stops, &distances);
    }

    let amount = |keyword: &str| document.value(keyword, non_negative).map(|value| value.map(ticks));
    if !document.has("CAPACITY") && options.capacity.is_none() && stops.iter().any(|stop| stop.demand > Load::ZERO) {
        return Err(Fault::asking(
            "capacity",
            "the file has demands but no CAPACITY; say how much one vehicle carries",
        )
        .into());
    }
    let fleet = Fleet {
        vehicles: document.value("VEHICLES", count)?,
        capacity: Load(amount("CAPACITY")?.unwrap_or(UNLIMITED)),
        charge: Cost(amount("VEHICLES_FIXED_COST")?.unwrap_or_default()),
        max_duration: amount("VEHICLES_MAX_DURATION")?.map(Time),
        max_work: amount("DISTANCE")?.map(Time),
    };
    Ok(Assembly { stops, fleet, distances, times: None, notation, metric }.finish(options)?)
}

fn refuse_unmodelled(document: &Document) -> Result<(), InputError> {
    let problem =
        document.word("TYPE").filter(|problem| !TYPES.contains(&&problem[..])).map(|problem| ("TYPE", problem));
    let unknown =
        document.keywords().filter(|keyword| !KEYWORDS.split_ascii_whitespace().any(|known| known == *keyword));
    let faults =
        problem.into_iter().chain(unknown.map(|keyword| (keyword, keyword.to_owned()))).map(|(keyword, name)| {
            let cause =
                match FEATURES.iter().find(|(part, _)| name.contains(part) && (keyword == "TYPE" || part.len() > 4)) {
                    Some((_, feature)) => format!("{feature} are not supported ({})", quoted(&name)),
                    None => format!("{} is not supported, and to ignore it could give a wrong plan", quoted(&name)),
                };
            document.fault(keyword, cause)
        });
    InputError::unless_empty(faults.collect())
}

/// Counted from 0. Without a section, it is the first node.
fn read_depot(document: &Document, size: usize) -> Result<usize, Fault> {
    let depots: Vec<_> = document.words("DEPOT_SECTION").take_while(|&(_, word)| word != "-1").take(2).collect();
    match depots[..] {
        [] => Ok(0),
        [(line, word)] => document::node(word, size).map_err(|cause| Fault::in_cell(line, "DEPOT_SECTION", cause)),
        [_, (line, _), ..] => Err(Fault::in_cell(line, "DEPOT_SECTION", "several depots are not supported")),
    }
}

fn read_nodes(document: &Document, size: usize, depot: usize) -> Result<Vec<Stop>, InputError> {
    let service = Time(ticks(document.value("SERVICE_TIME", non_negative)?.unwrap_or_default()));
    let blank = |node: usize| Stop {
        id: (node + 1).to_string(),
        closes: Time(UNLIMITED),
        service: if node == depot { Time::ZERO } else { service },
        ..Stop::default()
    };
    let mut nodes: Vec<Stop> = (0..size).map(blank).collect();
    let mut faults = Vec::new();
    for section in ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"] {
        faults.extend(document.each_node(section, size, number, |node, [x, y]| {
            (nodes[node].x, nodes[node].y) = (x, y);
            Ok(())
        }));
    }
    faults.extend(document.each_node("DEMAND_SECTION", size, non_negative, |node, [demand]| {
        nodes[node].demand = Load(ticks(demand));
        if node == depot && demand > 0.0 {
            Err("this node is the depot, and must have no demand".to_owned())
        } else {
            Ok(())
        }
    }));
    faults.extend(document.each_node("SERVICE_TIME_SECTION", size, non_negative, |node, [service]| {
        nodes[node].service = Time(ticks(service));
        Ok(())
    }));
    faults.extend(document.each_node("TIME_WINDOW_SECTION", size, non_negative, |node, [opens, closes]| {
        (nodes[node].opens, nodes[node].closes) = (Time(ticks(opens)), Time(ticks(closes)));
        if closes < opens { Err(format!("the window closes at {closes}, before it opens at {opens}")) } else { Ok(()) }
    }));
    let problem = document.word("TYPE").unwrap_or_default();
    for (section, is_needed) in
        [("DEMAND_SECTION", document.has("CAPACITY")), ("TIME_WINDOW_SECTION", problem.ends_with("TW"))]
    {
        if is_needed && !document.has(section) {
            faults.push(Fault::general(format!("the file has no {section}")));
        }
    }
    InputError::unless_empty(faults).map(|()| nodes)
}
