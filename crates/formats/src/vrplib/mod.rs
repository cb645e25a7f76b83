//! VRPLIB files: TSPLIB's format, with the keywords that CVRPLIB, LKH-3 and PyVRP add.

mod distances;
mod document;
mod fleet;

use base::{Cost, Load, Time};
use document::Document;
pub use document::is_vrplib;
use model::error::quoted;
use model::limits::{MOST_CUSTOMERS, MOST_DEPOTS};
use model::routing::{Collections, Loads, MOST_LOADS, RoutingParts, Stop, Travel, UNLIMITED, sketch, ticks};
use model::{Fault, InputError, Notation, Positions};

use crate::assembly::ROUTING_OPTIONS;
use crate::number::{count, non_negative, number};
use crate::shipments::{self, Link};
use crate::{Notes, ReadOptions};

const TYPES: &str = "VRP CVRP ACVRP DCVRP ADCVRP VRPTW CVRPTW ACVRPTW AVRPTW GTSP GVRP OVRP VRPB VRPBTW VRPSPD VRPSPDTW VRPMPD VRPMPDTW";
/// Their published values are for other distances than the whole numbers that the files ask for.
const RICH_TYPES: &str = "MDVRP MDVRPTW HFVRP HFVRPTW HVRP SDVRP SDVRPTW PCVRP PCVRPTW MTVRP MTVRPTW MTVRPTWR PDPTW";
const KEYWORDS: &str = "NAME COMMENT TYPE DIMENSION CAPACITY VEHICLES DISTANCE SERVICE_TIME SCALE VEHICLES_MAX_DURATION \
    VEHICLES_FIXED_COST EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT NODE_COORD_TYPE DISPLAY_DATA_TYPE BEST_KNOWN OPTIMUM NODE_COORD_SECTION \
    DISPLAY_DATA_SECTION EDGE_WEIGHT_SECTION DEMAND_SECTION TIME_WINDOW_SECTION SERVICE_TIME_SECTION DEPOT_SECTION \
    VEHICLES_MAX_DISTANCE VEHICLES_MAX_RELOADS LINEHAUL_SECTION PRIZE_SECTION BACKHAUL_SECTION RELEASE_TIME_SECTION PICKUP_AND_DELIVERY_SECTION \
    MUTUALLY_EXCLUSIVE_GROUP_SECTION RELEASE_TIME VEHICLES_UNIT_DISTANCE_COST";
const GROUPS: &str = "MUTUALLY_EXCLUSIVE_GROUP_SECTION";
const PICKUPS: &str = "PICKUP_AND_DELIVERY_SECTION";

pub fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<RoutingParts, InputError> {
    let document = Document::read(text)?;
    refuse_unmodelled(&document)?;
    options.expect_only(&[ROUTING_OPTIONS], "a VRPLIB file")?;
    let size = document.value("DIMENSION", count)?.ok_or_else(|| Fault::general("the file has no DIMENSION"))?;
    let depots = read_depots(&document, size)?;
    let most = MOST_CUSTOMERS + depots.len();
    if !(1..=most).contains(&size) {
        return Err(document
            .fault("DIMENSION", format!("there are {size} nodes, and there can be from 1 to {most}"))
            .into());
    }
    let kinds = kinds_of_load(&document)?;
    let mut nodes = read_nodes(&document, size, (&depots, kinds))?;
    let mut fleet = fleet::read(&document, &mut nodes, (&depots, kinds), options, notes)?;
    let problem = document.word("TYPE").unwrap_or_default();
    if problem == "OVRP" {
        fleet.types.iter_mut().for_each(|vehicle| vehicle.end = None);
    }
    if problem.starts_with("VRPB") {
        fleet.collections = Collections::BackhaulsAfterDelivery;
    }
    let customers = (0..size).filter(|node| !depots.contains(node)).take(options.customers.unwrap_or(usize::MAX));
    let order: Vec<usize> = depots[..1].iter().copied().chain(customers).chain(depots[1..].iter().copied()).collect();
    let mut stops: Vec<Stop> = order.iter().map(|&node| nodes[node].clone()).collect();
    let travel = distances::read(&document, &nodes, (&order, depots.len()), options.rounding)?;
    if is_among(&problem, RICH_TYPES)
        && options.rounding.is_none()
        && document.word("EDGE_WEIGHT_TYPE").is_some_and(|it| it == "EUC_2D")
    {
        notes.push(
            "Distances are whole numbers, as EUC_2D asks. Published values for this type often use another rounding."
                .to_owned(),
        );
    }
    let mut notation = Notation::default();
    notation.further_load_units = vec![String::new(); kinds - 1];
    let has_positions = document.has("NODE_COORD_SECTION") || document.has("DISPLAY_DATA_SECTION");
    if let (false, Travel::Given([distances, _])) = (has_positions, &travel) {
        notation.positions = Positions::Sketch;
        sketch(&mut stops, distances);
    }
    let is_given = options.capacity.is_some() || options.fleet.is_some();
    if !has_capacity(&document) && !is_given && stops.iter().any(Stop::has_load) {
        let cause = "the file has demands but no CAPACITY; say how much one vehicle carries";
        return Err(Fault::asking("capacity", cause).into());
    }
    Ok(RoutingParts {
        stops,
        further_depots: depots.len() - 1,
        fleet,
        travel,
        conditions: Default::default(),
        notation,
    })
}

fn is_among(word: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

fn has_capacity(document: &Document) -> bool {
    document.has("CAPACITY") || document.has("CAPACITY_SECTION")
}

fn refuse_unmodelled(document: &Document) -> Result<(), InputError> {
    let problem = document
        .word("TYPE")
        .filter(|problem| !is_among(problem, TYPES) && !is_among(problem, RICH_TYPES))
        .map(|problem| ("TYPE", problem));
    let unknown =
        document.keywords().filter(|keyword| !is_among(keyword, KEYWORDS) && !fleet::SECTIONS.contains(keyword));
    let faults =
        problem.into_iter().chain(unknown.map(|keyword| (keyword, keyword.to_owned()))).map(|(keyword, name)| {
            document
                .fault(keyword, format!("{} is not supported, and to ignore it could give a wrong plan", quoted(&name)))
        });
    InputError::unless_empty(faults.collect())
}

/// Counted from 0. Without a section, the first node is the depot.
fn read_depots(document: &Document, size: usize) -> Result<Vec<usize>, Fault> {
    let mut depots = Vec::new();
    for (line, word) in document.words("DEPOT_SECTION").take_while(|&(_, word)| word != "-1") {
        let fault = |cause: String| Fault::in_cell(line, "DEPOT_SECTION", cause);
        let depot = document::node(word, size).map_err(fault)?;
        if depots.contains(&depot) || depots.len() == MOST_DEPOTS {
            return Err(fault(format!("there can be up to {MOST_DEPOTS} depots, each listed once")));
        }
        depots.push(depot);
    }
    Ok(if depots.is_empty() { vec![0] } else { depots })
}

/// PyVRP also calls the deliveries linehauls.
fn demand_section(document: &Document) -> &'static str {
    if document.has("LINEHAUL_SECTION") && !document.has("DEMAND_SECTION") {
        "LINEHAUL_SECTION"
    } else {
        "DEMAND_SECTION"
    }
}

/// Several figures on each row are several kinds of load, if the vehicles' capacities have as many.
fn kinds_of_load(document: &Document) -> Result<usize, Fault> {
    let kinds = document.row_width("CAPACITY_SECTION").unwrap_or(1).max(1);
    let cause = || format!("there are {kinds} kinds of load, and there can be up to {MOST_LOADS}");
    (kinds <= MOST_LOADS).then_some(kinds).ok_or_else(|| document.fault("CAPACITY_SECTION", cause()))
}

/// The figures after the number of a node or a vehicle, in place of the first of `others`.
fn loads_in(words: &[&str], (noun, kinds): (&str, usize), mut others: Loads) -> Result<Loads, String> {
    if words.len() != kinds {
        return Err(format!("expected a {noun} and {kinds} more, and found {}", words.len()));
    }
    for (load, word) in others.0.iter_mut().zip(words) {
        *load = Load(ticks(non_negative(word)?));
    }
    Ok(others)
}

fn read_nodes(document: &Document, size: usize, (depots, kinds): (&[usize], usize)) -> Result<Vec<Stop>, InputError> {
    let service = Time(ticks(document.value("SERVICE_TIME", non_negative)?.unwrap_or_default()));
    let release = Time(ticks(document.value("RELEASE_TIME", non_negative)?.unwrap_or_default()));
    let blank = |node: usize| Stop {
        release: if depots.contains(&node) { Time::ZERO } else { release },
        id: (node + 1).to_string(),
        closes: Time(UNLIMITED),
        service: if depots.contains(&node) { Time::ZERO } else { service },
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
    faults.extend(document.each_row(demand_section(document), ("node", size), |node, words| {
        let demands = loads_in(words, ("node", kinds), Loads::ZERO)?;
        nodes[node].demands = demands;
        if depots.contains(&node) && demands != Loads::ZERO {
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
    faults.extend(document.each_node("PRIZE_SECTION", size, non_negative, |node, [prize]| {
        nodes[node].prize = (prize > 0.0 && !depots.contains(&node)).then(|| Cost(ticks(prize)));
        Ok(())
    }));
    faults.extend(document.each_row("BACKHAUL_SECTION", ("node", size), |node, words| {
        nodes[node].pickups = loads_in(words, ("node", kinds), Loads::ZERO)?;
        if depots.contains(&node) && nodes[node].pickups != Loads::ZERO {
            Err("this node is the depot, and must have no load".to_owned())
        } else {
            Ok(())
        }
    }));
    faults.extend(document.each_node("RELEASE_TIME_SECTION", size, non_negative, |node, [release]| {
        nodes[node].release = if depots.contains(&node) { Time::ZERO } else { Time(ticks(release)) };
        Ok(())
    }));
    let problem = document.word("TYPE").unwrap_or_default();
    faults.extend(read_pickups_and_deliveries(document, &mut nodes, depots));
    faults.extend(read_groups(document, &mut nodes, depots));
    let needs = [
        (demand_section(document), has_capacity(document) && !document.has(PICKUPS)),
        ("TIME_WINDOW_SECTION", problem.contains("TW") && !document.has(PICKUPS)),
        (
            "BACKHAUL_SECTION",
            ["VRPB", "VRPSPD", "VRPMPD"].iter().any(|it| problem.starts_with(it)) && !document.has(PICKUPS),
        ),
        (PICKUPS, problem == "PDPTW"),
    ];
    let lacking = needs.into_iter().filter(|&(section, is_needed)| is_needed && !document.has(section));
    faults.extend(lacking.map(|(section, _)| Fault::general(format!("the file has no {section}"))));
    InputError::unless_empty(faults).map(|()| nodes)
}

/// Each row has a group's number, and the nodes of which exactly one is served.
fn read_groups(document: &Document, nodes: &mut [Stop], depots: &[usize]) -> Vec<Fault> {
    let mut read = |group: usize, text: &str| {
        let words = text.split_whitespace().skip(1);
        let members: Vec<usize> = words.map(|word| document::node(word, nodes.len())).collect::<Result<_, _>>()?;
        // As in PyVRP, a group of one says nothing.
        for &node in members.iter().filter(|_| members.len() > 1) {
            let earlier = std::mem::replace(&mut nodes[node].ties.one_of, (group + 1).to_string());
            if depots.contains(&node) || !earlier.is_empty() {
                return Err(format!("node {} is a depot, or is in a group already", node + 1));
            }
        }
        Ok(())
    };
    let rows = document.lines(GROUPS).enumerate();
    rows.filter_map(|(group, (line, text))| Some(Fault::in_cell(line, GROUPS, read(group, text).err()?))).collect()
}

/// LKH-3's rows end in the nodes of a shipment, or for the other types in what is collected and delivered.
fn read_pickups_and_deliveries(document: &Document, nodes: &mut [Stop], depots: &[usize]) -> Vec<Fault> {
    let (problem, mut links) = (document.word("TYPE").unwrap_or_default(), vec![Link::default(); nodes.len()]);
    let has_amounts = ["VRPSPD", "VRPMPD"].iter().any(|it| problem.starts_with(it));
    if document.has(PICKUPS) && !has_amounts && problem != "PDPTW" {
        return vec![document.fault(PICKUPS, "its meaning depends on the TYPE, which must be PDPTW, VRPSPD or VRPMPD")];
    }
    let faults =
        document.each_node(PICKUPS, nodes.len(), number, |node, [change, opens, closes, service, pickup, delivery]| {
            let stop = &mut nodes[node];
            if [opens, service, pickup, delivery, closes - opens].iter().any(|&it| it < 0.0) {
                return Err("a value is negative, or the window closes before it opens".to_owned());
            }
            if depots.contains(&node) && [change, pickup, delivery] != [0.0; 3] {
                return Err("this node is the depot, and must have no load".to_owned());
            }
            (stop.opens, stop.service) = (Time(ticks(opens)), Time(ticks(service)));
            stop.closes = Time(if closes == 0.0 && !problem.ends_with("TW") { UNLIMITED } else { ticks(closes) });
            if has_amounts {
                [stop.pickups, stop.demands] = [pickup, delivery].map(|load| Loads::only(Load(ticks(load))));
            } else {
                (links[node], stop.demands) = (Link { change, pickup, delivery }, Loads::ZERO);
            }
            Ok(())
        });
    if !faults.is_empty() {
        return faults;
    }
    shipments::join(nodes, &links).err().map(|(_, cause)| document.fault(PICKUPS, cause)).into_iter().collect()
}
