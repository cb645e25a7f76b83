//! The samples, which are generated when they are picked.

use solver_core::{Kind, Layout, generate_customers, generate_trips};

pub struct Sample {
    pub name: &'static str,
    pub kind: Kind,
    pub generate: fn() -> String,
}

const fn routing(name: &'static str, generate: fn() -> String) -> Sample {
    Sample { name, kind: Kind::Routing, generate }
}

const fn duties(name: &'static str, generate: fn() -> String) -> Sample {
    Sample { name, kind: Kind::Duties, generate }
}

pub const SAMPLES: [Sample; 10] = [
    routing("25 customers, scattered", || generate_customers(25, Layout::Random, false, 1)),
    routing("50 customers, in towns", || generate_customers(50, Layout::Clustered, false, 2)),
    routing("100 customers, mixed", || generate_customers(100, Layout::Mixed, false, 4)),
    routing("100 customers, long routes", || generate_customers(100, Layout::Random, true, 4)),
    routing("400 customers, mixed", || generate_customers(400, Layout::Mixed, false, 5)),
    routing("1,000 customers, in towns", || generate_customers(1000, Layout::Clustered, false, 6)),
    duties("50 bus trips", || generate_trips(50, 1)),
    duties("100 bus trips", || generate_trips(100, 2)),
    duties("200 bus trips", || generate_trips(200, 3)),
    duties("1,000 bus trips", || generate_trips(1000, 4)),
];

/// The sample that the page opens on.
pub const FIRST: usize = 2;

#[cfg(test)]
mod tests {
    use solver_core::{Instance, Options, ReadOptions, Run};

    use super::*;

    #[test]
    fn every_sample_is_what_its_name_says_and_has_a_plan() {
        for sample in &SAMPLES {
            let instance = Instance::read((sample.generate)().as_bytes(), &ReadOptions::default()).unwrap();
            assert_eq!(instance.kind(), sample.kind);
            assert!(sample.name.replace(',', "").starts_with(&format!("{} ", instance.size())));
            let mut run = Run::helper(&instance, &Options::default(), || 0.0);
            let found = (0..5000).any(|_| !run.advance(0.0) && run.report().cost.is_some());
            assert!(found, "{}", sample.name);
        }
    }
}
