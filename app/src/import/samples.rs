//! The samples, most of which are generated when they are picked.

use solver_core::duties::generate_trips;
use solver_core::routing::{Layout, generate_customers, generate_day};
use solver_core::runs::{TOWN_GARAGE, TOWN_TRANSFER, generate_town};
use solver_core::{Kind, ReadOptions};

pub struct Sample {
    pub name: &'static str,
    pub kind: Kind,
    pub generate: fn() -> String,
    /// For a table, which states none.
    pub capacity: Option<f64>,
    pub fleet: Option<fn() -> String>,
    pub has_garage: bool,
}

impl Sample {
    pub fn reading(&self) -> ReadOptions {
        let mut reading = ReadOptions::default();
        (reading.capacity, reading.fleet) = (self.capacity, self.fleet.map(|generate| generate().into_bytes()));
        if self.has_garage {
            (reading.garage, reading.transfer) = (Some(TOWN_GARAGE.to_owned()), Some(TOWN_TRANSFER));
        }
        reading
    }
}

const fn routing(name: &'static str, generate: fn() -> String) -> Sample {
    Sample { name, kind: Kind::Routing, generate, capacity: None, fleet: None, has_garage: false }
}

const fn duties(name: &'static str, generate: fn() -> String) -> Sample {
    Sample { name, kind: Kind::Duties, generate, capacity: None, fleet: None, has_garage: false }
}

pub const SAMPLES: [Sample; 16] = [
    Sample {
        capacity: Some(600.0),
        ..routing("48 deliveries in a town", || include_str!("../../samples/town.csv").to_owned())
    },
    routing("25 customers, scattered", || generate_customers(25, Layout::Random, false, 1)),
    routing("50 customers, in towns", || generate_customers(50, Layout::Clustered, false, 2)),
    routing("100 customers, mixed", || generate_customers(100, Layout::Mixed, false, 4)),
    routing("100 customers, long routes", || generate_customers(100, Layout::Random, true, 4)),
    routing("400 customers, mixed", || generate_customers(400, Layout::Mixed, false, 5)),
    routing("1,000 customers, in towns", || generate_customers(1000, Layout::Clustered, false, 6)),
    duties("50 bus trips", || timetable(50, 1)),
    duties("100 bus trips", || timetable(100, 2)),
    duties("200 bus trips", || timetable(200, 3)),
    duties("1,000 bus trips", || timetable(1000, 4)),
    Sample { capacity: Some(400.0), ..routing("16 deliveries, from a spreadsheet", deliveries) },
    duties("66 bus trips between places", || include_str!("../../../public/templates/trips.csv").to_owned()),
    Sample {
        fleet: Some(|| include_str!("../../../public/templates/fleet.csv").to_owned()),
        ..routing("16 deliveries, by bike and van", deliveries)
    },
    Sample { fleet: Some(|| day(1)), ..routing("60 stops, with breaks and reloads", || day(0)) },
    Sample { has_garage: true, ..duties("4 bus lines, with a garage", || generate_town(4, 1)) },
];

/// The stops, or the fleet.
fn day(table: usize) -> String {
    generate_day(60, true, 2)[table].clone()
}

fn deliveries() -> String {
    include_str!("../../../public/templates/stops.csv").to_owned()
}

/// Without the columns that give each time again in minutes, which the page would report as not read.
fn timetable(trips: usize, seed: u64) -> String {
    generate_trips(trips, seed)
        .lines()
        .map(|line| line.split(',').take(3).collect::<Vec<_>>().join(",") + "\n")
        .collect()
}

/// The sample that the page opens on.
pub const FIRST: usize = 0;
/// What `colgen convert town.csv --capacity 600` makes of it.
pub const FIRST_INSTANCE: &str = include_str!("../../samples/town.json");

#[cfg(test)]
mod tests {
    use solver_core::{Engine, Instance, InstanceData, Options};

    use super::*;

    fn read(sample: &Sample) -> Instance {
        Instance::read((sample.generate)().as_bytes(), &sample.reading()).unwrap()
    }

    #[test]
    fn the_first_instance_is_that_of_its_table_and_suits_the_first_worker() {
        assert_eq!(InstanceData::of(&read(&SAMPLES[FIRST])).to_json(), FIRST_INSTANCE);
        assert!(solver_core::read_routes(FIRST_INSTANCE.as_bytes()).unwrap().routing().unwrap().is_basic());
    }

    #[test]
    fn every_sample_is_what_its_name_says_and_has_a_plan() {
        for sample in &SAMPLES {
            let json = InstanceData::of(&read(sample)).to_json();
            let instance = InstanceData::from_json(&json).unwrap().build().unwrap();
            assert_eq!(instance.outline(), read(sample).outline());
            assert_eq!(instance.kind(), sample.kind);
            let lines: std::collections::BTreeSet<String> =
                instance.outline().trips.into_iter().map(|it| it.line).collect();
            let size =
                if sample.has_garage { lines.iter().filter(|line| line.len() == 1).count() } else { instance.size() };
            assert!(sample.name.replace(',', "").starts_with(&format!("{size} ")));
            let mut run = Engine::helper(&instance, &Options::default(), Box::new(|| 0.0));
            let found = (0..5000).any(|_| !run.work_until(0.0) && run.report().cost.is_some());
            assert!(found, "{}", sample.name);
        }
    }
}
