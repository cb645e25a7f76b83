//! Solomon's format, which Gehring and Homberger's files share.

use std::collections::BTreeMap;

use super::assembly::{Assembly, ROUTING_OPTIONS};
use super::error::{Fault, InputError, quoted};
use super::number::{count, non_negative, number};
use super::{MOST_CUSTOMERS, ReadOptions};
use crate::notation::Notation;
use crate::quantity::{Load, Time};
use crate::routing::{Fleet, Matrix, Metric, Rounding, Routing, Stop, ticks};

const COLUMNS: [&str; 7] = ["CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME"];
const HEADINGS: [&str; 4] = ["VEHICLE", "NUMBER", "CUSTOMER", "CUST"];

struct Line<'a> {
    number: usize,
    words: Vec<&'a str>,
}

impl Line<'_> {
    fn opens_with(&self, heading: &str) -> bool {
        self.words[0].eq_ignore_ascii_case(heading)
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
    lines(text).take(20).any(|line| line.is_heading() && line.words.iter().all(is_fleet_word))
}

pub fn read(text: &str, options: &ReadOptions) -> Result<Routing, InputError> {
    options.expect_only(&[ROUTING_OPTIONS], "a Solomon file")?;
    let last_line = text.lines().count();
    let mut data = lines(text).skip_while(|line| !line.is_heading()).filter(|line| !line.is_heading());
    let missing = |what: &str| Fault::on_line(last_line, format!("the file ends before {what}"));
    let fleet = read_fleet(&data.next().ok_or_else(|| missing("the number of vehicles and their capacity"))?)?;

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
            Ok(depot) if customers == 0 && depot.demand > Load::ZERO => {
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
        return Err(missing("the depot's row").into());
    }
    let rounding = options.rounding.unwrap_or(Rounding::Tenths);
    let (distances, metric) = (Matrix::euclidean(&stops, rounding), Some(Metric::straight(rounding)));
    Ok(Assembly { stops, fleet, distances, times: None, notation: Notation::default(), metric }.finish(options)?)
}

fn read_fleet(line: &Line) -> Result<Fleet, Fault> {
    line.expect_words(&["NUMBER", "CAPACITY"])?;
    let vehicles = count(line.words[0]).map_err(|cause| Fault::in_cell(line.number, "NUMBER", cause))?;
    let capacity = non_negative(line.words[1]).map_err(|cause| Fault::in_cell(line.number, "CAPACITY", cause))?;
    Ok(Fleet { vehicles: Some(vehicles), capacity: Load(ticks(capacity)), ..Fleet::default() })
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
        demand: Load(ticks(demand)),
        opens,
        closes,
        service,
    };
    if faults.is_empty() { Ok(stop) } else { Err(faults) }
}
