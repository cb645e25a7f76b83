//! Li and Lim's format for pickups and deliveries: a line for the fleet, and then one for each stop, from the depot.

use base::{Load, Time};
use model::error::{Fault, InputError, MOST_FAULTS};
use model::limits::MOST_CUSTOMERS;
use model::routing::{Fleet, Loads, Metric, Rounding, RoutingParts, Stop, Travel, VehicleType, ticks};

use crate::ReadOptions;
use crate::assembly::ROUTING_OPTIONS;
use crate::number::{count, non_negative, number};
use crate::shipments::{self, Link};

const COLUMNS: [&str; 9] = ["number", "x", "y", "load", "opens", "closes", "service", "pickup", "delivery"];

fn lines(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let lines =
        (1..).zip(text.lines()).map(|(line, text)| (line, text.split_whitespace().take(100).collect::<Vec<_>>()));
    lines.filter(|(_, words)| !words.is_empty())
}

pub fn is_li_lim(text: &str) -> bool {
    let widths =
        lines(text).take(2).map(|(_, words)| words.iter().all(|word| number(word).is_ok()).then_some(words.len()));
    widths.eq([Some(3), Some(COLUMNS.len())])
}

pub fn read(text: &str, options: &ReadOptions) -> Result<RoutingParts, InputError> {
    options.expect_only(&[ROUTING_OPTIONS], "a file of Li and Lim")?;
    let mut lines = lines(text);
    let (line, words) = lines.next().unwrap_or_default();
    let fleet = fleet(&words).map_err(|cause| Fault::on_line(line, cause))?;
    let (mut places, mut stops, mut links, mut faults) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (place, (line, words)) in lines.enumerate() {
        if place > MOST_CUSTOMERS {
            return Err(Fault::on_line(line, format!("there are more stops than the limit of {MOST_CUSTOMERS}")).into());
        }
        match row(place, line, &words) {
            Ok((stop, link)) => _ = (places.push(line), stops.push(stop), links.push(link)),
            Err(fault) => faults.extend((faults.len() < MOST_FAULTS).then_some(fault)),
        }
    }
    InputError::unless_empty(faults)?;
    shipments::join(&mut stops, &links).map_err(|(at, cause)| Fault::on_line(places[at], cause))?;
    stops.truncate(options.customers.unwrap_or(usize::MAX).saturating_add(1));
    let rounding = options.rounding.unwrap_or(Rounding::Exact);
    Ok(RoutingParts::new(stops, fleet, Travel::Estimated(Metric::straight(rounding))))
}

fn fleet(words: &[&str]) -> Result<Fleet, String> {
    let [vehicles, capacity, speed] = words else {
        return Err("expected the vehicles, their capacity and their speed".to_owned());
    };
    // Published files have a speed of 0 or 1, and both mean 1.
    if ![0.0, 1.0].contains(&number(speed)?) {
        return Err(format!("the speed is {speed}, and must be 1"));
    }
    let vehicle =
        VehicleType { capacities: Loads::up_to(Load(ticks(non_negative(capacity)?))), ..VehicleType::default() };
    Ok(Fleet::uniform(vehicle, Some(count(vehicles)?)))
}

fn row(place: usize, line: usize, words: &[&str]) -> Result<(Stop, Link), Fault> {
    if words.len() != COLUMNS.len() {
        return Err(Fault::on_line(
            line,
            format!("expected 9 values ({}), and found {}", COLUMNS.join(", "), words.len()),
        ));
    }
    let mut values = [0.0; COLUMNS.len()];
    for (column, word) in words.iter().enumerate() {
        let parse = if (1..=3).contains(&column) { number } else { non_negative };
        values[column] = parse(word).map_err(|cause| Fault::in_cell(line, COLUMNS[column], cause))?;
    }
    let [id, x, y, change, opens, closes, service, pickup, delivery] = values;
    let (column, cause) = match () {
        () if id != place as f64 => ("number", format!("expected {place}, as stops count from 0")),
        () if closes < opens => ("closes", format!("the window closes at {closes}, before it opens at {opens}")),
        () if place == 0 && [change, pickup, delivery] != [0.0; 3] => {
            ("load", "the depot must have no load".to_owned())
        }
        () => {
            let [opens, closes, service] = [opens, closes, service].map(|time| Time(ticks(time)));
            let stop = Stop { id: place.to_string(), x, y, opens, closes, service, ..Stop::default() };
            return Ok((stop, Link { change, pickup, delivery }));
        }
    };
    Err(Fault::in_cell(line, column, cause))
}
