//! Solomon's format, which Gehring and Homberger's files share.

use std::collections::BTreeMap;

use super::assembly::ROUTING_OPTIONS;
use super::number::{count, non_negative, number};
use super::tables::{Concept, Words};
use super::{Notes, ReadOptions};
use base::{Load, Time};
use model::error::{Fault, InputError, quoted};
use model::limits::MOST_CUSTOMERS;
use model::routing::{Fleet, Loads, Metric, Rounding, RoutingParts, Stop, Travel, VehicleType, ticks};

const COLUMNS: [&str; 7] = ["CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME"];
const HEADINGS: [&str; 4] = ["VEHICLE", "NUMBER", "CUSTOMER", "CUST"];
const HEADING_LINES: usize = 20;

struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

impl Line<'_> {
    fn opens_with(&self, heading: &str) -> bool {
        self.words[0].eq_ignore_ascii_case(heading)
    }

    fn is_stop(&self) -> bool {
        self.words.len() == COLUMNS.len() && self.words.iter().all(|word| number(word).is_ok())
    }

    /// The number that follows a word with one of these beginnings, as in `VEHICLE CAPACITY = 200`.
    fn figure_after(&self, names: &[&str]) -> Option<f64> {
        let text = self.words.join(" ").to_lowercase();
        let words: Vec<&str> = text.split([' ', '=', ':', ',']).filter(|word| !word.is_empty()).collect();
        words
            .windows(2)
            .find_map(|pair| non_negative(pair[1]).ok().filter(|_| names.iter().any(|name| pair[0].starts_with(name))))
    }

    fn is_heading(&self) -> bool {
        HEADINGS.iter().any(|heading| self.opens_with(heading)) && self.words.iter().all(|word| number(word).is_err())
    }

    fn expect_words(&self, names: &[&str]) -> Result<(), Fault> {
        let cause =
            || format!("expected {} values ({}), and found {}", names.len(), names.join(", "), self.words.len());
        if self.words.len() == names.len() { Ok(()) } else { Err(Fault::on_line(self.number, cause())) }
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = (1..)
        .zip(text.lines())
        .map(|(number, line)| Line { number, words: line.split_whitespace().take(100).collect() });
    lines.filter(|line| !line.words.is_empty())
}

pub fn is_solomon(text: &str) -> bool {
    // A table may have "Customer" as a title, or Solomon's columns as a header, but has no fleet above it.
    let is_fleet_word =
        |word: &&str| ["VEHICLE", "NUMBER", "CAPACITY"].iter().any(|known| word.eq_ignore_ascii_case(known));
    lines(text).take(HEADING_LINES).any(|line| line.is_heading() && line.words.iter().all(is_fleet_word))
}

/// Whether Solomon's rows follow other headings, or none.
pub fn has_solomon_rows(text: &str) -> bool {
    let mut rows = lines(text).take(HEADING_LINES + 2).skip_while(|line| !line.is_stop());
    let is_depot = |line: &Line| ["0", "1"].contains(&line.words[0]) && number(line.words[3]) == Ok(0.0);
    rows.next().is_some_and(|depot| is_depot(&depot)) && rows.next().is_some_and(|line| line.is_stop())
}

/// Reads such a file. Its fleet is whatever the headings say of one.
pub fn read_rows(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<RoutingParts, InputError> {
    let headings: Vec<Line> = lines(text).take_while(|line| !line.is_stop()).collect();
    if let Some(titles) = headings.last() {
        let words = Words::of(&titles.words.join(" "));
        let places =
            [Concept::Demand, Concept::Start, Concept::Until, Concept::Service].map(|concept| words.position(concept));
        if !places.iter().flatten().is_sorted() {
            return Err(Fault::on_line(
                titles.number,
                format!("the columns must be in Solomon's order: {}", COLUMNS.join(", ")),
            )
            .into());
        }
    }
    let stated = |names: &[&str]| headings.iter().find_map(|line| line.figure_after(names));
    let bare = headings.iter().find_map(|line| line.expect_words(&["", ""]).and_then(|()| read_fleet(line)).ok());
    let capacity = stated(&["capacit", "q"])
        .map(|capacity| Load(ticks(capacity)))
        .or(bare.as_ref().map(|fleet| fleet.types[0].capacity()));
    let vehicles = stated(&["number", "vehicles"]).map(|count| count as usize).or(bare.and_then(|fleet| fleet.most));
    if capacity.is_none() && options.capacity.is_none() && options.fleet.is_none() {
        return Err(Fault::asking(
            "capacity",
            "these are Solomon's rows without a fleet; say how much one vehicle carries",
        )
        .into());
    }
    notes.push(format!("The rows are read as Solomon's: {}.", COLUMNS.join(", ")));
    // Some copies end in a line of their own.
    let rows = lines(text).skip(headings.len()).filter(|line| !matches!(line.words[..], ["999" | "EOF"]));
    let fleet = Fleet::uniform(
        VehicleType { capacities: capacity.map_or(Loads::UNLIMITED, Loads::up_to), ..VehicleType::default() },
        vehicles,
    );
    assemble(rows, fleet, text.lines().count(), options)
}

fn missing(what: &str, last_line: usize) -> Fault {
    Fault::on_line(last_line, format!("the file ends before {what}"))
}

pub fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<RoutingParts, InputError> {
    let last_line = text.lines().count();
    let mut data = lines(text).skip_while(|line| !line.is_heading()).filter(|line| !line.is_heading());
    let first = data.next().ok_or_else(|| missing("the number of vehicles and their capacity", last_line))?;
    match read_fleet(&first) {
        Err(_) if has_solomon_rows(text) && (first.is_stop() || number(first.words[0]).is_err()) => {
            read_rows(text, options, notes)
        }
        fleet => assemble(data, fleet?, last_line, options),
    }
}

fn assemble<'a>(
    data: impl Iterator<Item = Line<'a>>,
    fleet: Fleet,
    last_line: usize,
    options: &ReadOptions,
) -> Result<RoutingParts, InputError> {
    options.expect_only(&[ROUTING_OPTIONS], "a Solomon file")?;
    let (mut stops, mut faults, mut seen) = (Vec::new(), Vec::new(), BTreeMap::new());
    for (customers, line) in data.take(options.customers.unwrap_or(usize::MAX).saturating_add(1)).enumerate() {
        if customers > MOST_CUSTOMERS {
            return Err(Fault::on_line(
                line.number,
                format!("there are more than the limit of {MOST_CUSTOMERS} customers"),
            )
            .into());
        }
        if let Some(first) = seen.insert(line.words[0], line.number) {
            faults.push(Fault::in_cell(
                line.number,
                COLUMNS[0],
                format!("{} is also on line {first}", quoted(line.words[0])),
            ));
        }
        match read_stop(&line) {
            Ok(depot) if customers == 0 && depot.demand() > Load::ZERO => {
                faults.push(Fault::in_cell(
                    line.number,
                    COLUMNS[3],
                    "the first row is the depot, and must have no demand",
                ));
            }
            Ok(stop) => stops.push(stop),
            Err(more) => faults.extend(more),
        }
    }
    InputError::unless_empty(faults)?;
    if stops.is_empty() {
        return Err(missing("the depot's row", last_line).into());
    }
    let rounding = options.rounding.unwrap_or(Rounding::Tenths);
    Ok(RoutingParts::new(stops, fleet, Travel::Estimated(Metric::straight(rounding))))
}

fn read_fleet(line: &Line) -> Result<Fleet, Fault> {
    line.expect_words(&["NUMBER", "CAPACITY"])?;
    let vehicles = count(line.words[0]).map_err(|cause| Fault::in_cell(line.number, "NUMBER", cause))?;
    let capacity = non_negative(line.words[1]).map_err(|cause| Fault::in_cell(line.number, "CAPACITY", cause))?;
    Ok(Fleet::uniform(
        VehicleType { capacities: Loads::up_to(Load(ticks(capacity))), ..VehicleType::default() },
        Some(vehicles),
    ))
}

fn read_stop(line: &Line) -> Result<Stop, Vec<Fault>> {
    line.expect_words(&COLUMNS).map_err(|fault| vec![fault])?;
    let mut faults = Vec::new();
    let [_, x, y, demand, opens, closes, service] = std::array::from_fn(|column| {
        let parse = if matches!(column, 1 | 2) { number } else { non_negative };
        parse(line.words[column]).unwrap_or_else(|cause| {
            faults.push(Fault::in_cell(line.number, COLUMNS[column], cause));
            f64::NAN
        })
    });
    if closes < opens {
        faults.push(Fault::in_cell(
            line.number,
            COLUMNS[5],
            format!("the window closes at {closes}, before it opens at {opens}"),
        ));
    }
    let [opens, closes, service] = [opens, closes, service].map(|value| Time(ticks(value)));
    let stop = Stop {
        id: line.words[0].to_owned(),
        name: String::new(),
        x,
        y,
        demands: Loads::only(Load(ticks(demand))),
        opens,
        closes,
        service,
        ..Stop::default()
    };
    if faults.is_empty() { Ok(stop) } else { Err(faults) }
}
