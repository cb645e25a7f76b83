//! Damaged files are read or refused, and never cause a panic. Each test mutates its samples, and
//! keeps as further samples the files that gave a new kind of outcome. With `COLGEN_FUZZ_SECONDS` set,
//! a test goes on for that long from a new seed.

use std::collections::HashSet;
use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;
use formats::Format;
use serde_json::json;
use solver_core::{
    InputError, Instance, Layout, Options, PlanFile, ReadOptions, Run, WorkRules, generate_customers, generate_trips,
};

use crate::files::{ods, xlsx, zip};
use crate::layers::export;
use crate::{days, feeds, fleets, matrices, options, run_cuts, spellings, vroom, vrplib};

const CASES: usize = 3_000;
const PIECES: &str = "\n|\r| |\t|,|;|\"|-|:|.|0|1|9|000|999999999|1e9|1e-300|4294967296|é|\u{feff}|\0|inf|NaN|#|(h)| PM|240:00|\
    9999-12-31 |00000101|99991231|Depot|null|[|]|{|_SECTION|EOF|DISTANCE:9\n|TYPE:|<|>|Route 1:";

/// The files that make up one input.
type Case = Vec<Vec<u8>>;

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    let at = random.usize(..=bytes.len());
    let end = |length: usize| (at + length).min(bytes.len());
    let word = bytes[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let line = bytes[at..].iter().position(|&byte| byte == b'\n').map_or(0, |length| length + 1);
    let removed = at..end([0, 1, word, word, line, random.usize(..30)][random.usize(..6)]);
    let inserted = match random.u8(..6) {
        0 => vec![random.u8(..)],
        1 => Vec::new(),
        2 => bytes[random.usize(..=bytes.len())..].iter().take(random.usize(..60)).copied().collect(),
        _ => random.choice(PIECES.split('|').collect::<Vec<_>>()).unwrap().into(),
    };
    bytes.splice(removed, inserted);
}

fn fuzz(name: &str, mut samples: Vec<Case>, parse: impl Fn(&Case, &mut Rng) -> Result<(), InputError>) {
    let limit = std::env::var("COLGEN_FUZZ_SECONDS").ok().map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let seed = limit.map_or(1, |_| u64::from(std::process::id()));
    let (began, originals, mut random) = (Instant::now(), samples.len(), Rng::with_seed(seed));
    let (mut kinds, mut outcomes, mut slowest) = (HashSet::new(), [0, 0], Duration::ZERO);
    while limit.map_or(outcomes[0] + outcomes[1] < CASES, |limit| began.elapsed() < limit) {
        let choices = if random.bool() { originals } else { samples.len() };
        let mut case = samples[random.usize(..choices)].clone();
        for _ in 0..random.usize(1..4) {
            let file = random.usize(..case.len());
            mutate(&mut case[file], &mut random);
        }
        let started = Instant::now();
        let outcome = catch_unwind(AssertUnwindSafe(|| parse(&case, &mut random)));
        let outcome = outcome.unwrap_or_else(|_| {
            panic!("{:?}", case.iter().map(|file| String::from_utf8_lossy(file)).collect::<Vec<_>>())
        });
        slowest = slowest.max(started.elapsed());
        outcomes[usize::from(outcome.is_ok())] += 1;
        let cause = outcome.err().map(|error| error.faults[0].cause.split('"').step_by(2).collect::<String>());
        if kinds.len() < 5_000 && kinds.insert(cause.map(|cause| cause.replace(|c: char| !c.is_alphabetic(), ""))) {
            samples.push(case);
        }
    }
    println!(
        "{name}: {} refused, {} read, {} kinds of outcome, slowest {slowest:?}",
        outcomes[0],
        outcomes[1],
        kinds.len()
    );
    assert!(outcomes.iter().all(|&count| count > CASES / 100), "{outcomes:?}");
}

/// What reads must also be fit to draw and to start solving.
fn open(bytes: &[u8], mut options: ReadOptions, random: &mut Rng) -> Result<(), InputError> {
    options.skip_impossible = random.bool();
    let instance = Instance::read(bytes, &options)?;
    let outline = instance.outline();
    assert!(outline.stops.iter().all(|stop| stop.x.is_finite() && stop.y.is_finite() && stop.demand >= 0.0));
    assert!(outline.trips.iter().all(|trip| trip.start < trip.end));
    if instance.size() > 0 {
        crate::round_trip::assert_survives_json(&instance);
    }
    if random.u8(..20) == 0 && instance.size() < 100 {
        Run::helper(&instance, &Options::default(), || 0.0).advance(0.0);
    }
    Ok(())
}

fn alone(files: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Vec<Case> {
    files.into_iter().map(|file| vec![file.into()]).collect()
}

#[test]
fn instances() {
    // Few changes to the text leave sound JSON, so half of the cases change one value instead.
    fuzz("instances", alone(crate::instances::SAMPLES), |case, random| {
        let mut instance = serde_json::from_str(random.choice(crate::instances::SAMPLES).unwrap()).unwrap();
        change_a_value(&mut instance, random);
        let changed = instance.to_string().into_bytes();
        open(if random.bool() { &case[0] } else { &changed }, ReadOptions::default(), random)
    });
}

fn change_a_value(value: &mut serde_json::Value, random: &mut Rng) {
    let parts: Vec<&mut serde_json::Value> = match value {
        serde_json::Value::Array(items) if !items.is_empty() && random.u8(..9) > 0 => items.iter_mut().collect(),
        serde_json::Value::Object(fields) if !fields.is_empty() => fields.values_mut().collect(),
        other => {
            let others = json!([0, 1, 2, 7, -1, 0.5, 1e9, 1e300, 2_147_483_647, null, [], "", "Mill", true]);
            return *other = random.choice(others.as_array().unwrap()).unwrap().clone();
        }
    };
    change_a_value(random.choice(parts).unwrap(), random);
}

#[test]
fn solomon() {
    fuzz("Solomon", alone([generate_customers(4, Layout::Mixed, false, 1)]), |case, random| {
        open(&case[0], ReadOptions::default(), random)
    });
}

#[test]
fn vrplib() {
    let timed = vrplib::PLANE
        .replace("EOF", "VEHICLES_MAX_DURATION: 50\nSERVICE_TIME: 2\nTIME_WINDOW_SECTION\n1 0 500\n2 0 9\n3 90 99\n");
    let samples = [
        vrplib::PLANE.replace("EUC_2D", "GEO"),
        timed,
        vrplib::explicit("LOWER_ROW", "1 2 8\n4 16 32"),
        fleets::VRPLIB.to_owned(),
    ];
    fuzz("VRPLIB", alone(samples), |case, random| open(&case[0], ReadOptions::default(), random));
}

#[test]
fn cordeau() {
    let restricted = "3 2 2 2\n0 8\n50 4\n0 0 0 0 0 0 0\n1 10 0 1 4 1 1 2\n2 20 0 1 4 1 2 1 2\n";
    fuzz("Cordeau", alone([fleets::CORDEAU, restricted]), |case, random| {
        open(&case[0], ReadOptions::default(), random)
    });
}

#[test]
fn fleets() {
    let stops = "name,x,y,demand,type,vehicles,prize\nDepot,0,0,,depot,,\nMill,5,5,,depot,,\nA,10,0,4,,cold,\nB,20,0,4,,Truck,9\n";
    let samples = [fleets::STOPS, stops].map(|stops| vec![stops.into(), fleets::FLEET.into()]);
    fuzz("fleets", samples.into(), |case, random| {
        let mut choices = options(json!({ "serve_most": random.bool() }));
        choices.fleet = Some(case[1].clone());
        open(&case[0], choices, random)
    });
}

#[test]
fn working_days() {
    let dated = "name,x,y,Weight (kg),Date,window\nDepot,0,0,,,8:00-18:00\nA,10,0,4,2031-03-24,9:00-10:00\nB,20,0,4,2031-03-26,\n";
    let samples = [days::EVERYTHING[0], dated].map(|stops| vec![stops.into(), days::EVERYTHING[1].into()]);
    fuzz("working days", samples.into(), |case, random| {
        let mut choices = options(json!({ "serve_most": random.bool(), "service": 5 }));
        choices.fleet = Some(case[1].clone());
        open(&case[0], choices, random)
    });
}

#[test]
fn shipments() {
    fuzz("shipments", alone([vroom::INPUT, days::LI_LIM, days::VRPLIB]), |case, random| {
        open(&case[0], ReadOptions::default(), random)
    });
}

#[test]
fn tables() {
    let plane = "id;x;y;type;window;service (s)\n1;0;0,5;depot;22:00-6:00;\n2;1.200;3;;1 AM - 2 AM;90\n";
    let local = "Auftrag;Lage;Gewicht;Zeitfenster;Standzeit (mm:ss);Lieferung\n;;;;;ab\nLager;48°6'N 11°30'E;-;3.3.2031 6:00 bis 18 Uhr;;\n\
        A;\"48,1; 11,6\";6 kg;2-4pm;4:30;\nA;POINT(11.6 48.2);1.5 kg;2031-03-03T08:00:00+01:00 - 12:00;5 min;\nSumme;;7;;;\n";
    fuzz("tables", alone([spellings::STOPS, spellings::TRIPS, plane, local, &generate_trips(3, 1)]), |case, random| {
        let extra = random.u8(..8) == 0;
        open(
            &case[0],
            options(json!({ "capacity": 2000, "latest_finish": extra, "max_duration": extra.then_some(200) })),
            random,
        )
    });
}

#[test]
fn matrices() {
    fuzz(
        "matrices",
        alone([matrices::LABELLED, matrices::OSRM, "0;9;1,5\n2;0;50\n-;3;0\n", "0\n2,0\n1,3,0\n", matrices::LEGS]),
        |case, random| {
            let mut choices = options(json!({ "capacity": 2 }));
            *(if random.bool() { &mut choices.distances } else { &mut choices.times }) = Some(case[0].clone());
            open(matrices::STOPS.as_bytes(), choices, random)
        },
    );
}

#[test]
fn feeds() {
    fuzz("GTFS", vec![feeds::FEED.map(|(_, text)| text.into()).into()], |case, random| {
        let mut file = zip(&feeds::FEED.iter().map(|entry| entry.0).zip(case).collect::<Vec<_>>());
        if random.u8(..10) == 0 {
            mutate(&mut file, random);
        }
        let (date, garage) = (
            ["2031-03-04", "2031-03-05"][random.usize(..2)],
            [None, None, Some("auto"), Some("50,8.1")][random.usize(..4)],
        );
        open(&file, options(json!({ "date": date, "garage": garage })), random)
    });
}

#[test]
fn legs() {
    fuzz("legs", alone([run_cuts::LEGS]), |case, random| open(&case[0], ReadOptions::default(), random));
}

#[test]
fn blocks_and_work_rules() {
    let rules = serde_json::to_vec(&WorkRules::named("eu")).unwrap();
    fuzz("blocks", vec![vec![run_cuts::BLOCKS.into(), rules]], |case, random| {
        let mut options = options(json!({ "garage": "Yard", "transfer": 10, "reblock": random.bool() }));
        options.work_rules = solver_core::decode(&case[1]).and_then(|text| WorkRules::from_json(&text)).ok();
        open(&case[0], options, random)
    });
}

#[test]
fn workbooks() {
    // The first file of a case is the list of paths.
    let unpack = |file: Vec<u8>| {
        let mut archive = ::zip::ZipArchive::new(Cursor::new(file)).unwrap();
        let paths: Vec<String> = archive
            .file_names()
            .map(|path| path.unwrap().into_owned())
            .filter(|path| !path.contains("theme") && !path.contains("docProps"))
            .collect();
        let mut case = vec![paths.join("\n").into_bytes()];
        for path in paths {
            case.push(Vec::new());
            archive.by_name(&path).unwrap().read_to_end(case.last_mut().unwrap()).unwrap();
        }
        case
    };
    fuzz(
        "workbooks",
        [xlsx(&[("Stops", spellings::STOPS)]), ods(spellings::TRIPS)].map(unpack).into(),
        |case, random| {
            let (paths, mut seen) = (String::from_utf8_lossy(&case[0]), HashSet::new());
            let entries: Vec<_> = paths.lines().zip(&case[1..]).filter(|(path, _)| seen.insert(*path)).collect();
            open(&zip(&entries), options(json!({ "capacity": 2000 })), random)
        },
    );
}

#[test]
fn old_workbooks() {
    let file = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/cases/tables/old-format.xls")).unwrap();
    fuzz("XLS", alone([file.clone()]), |case, random| {
        // The format is all offsets, so a change of length would only ever be refused at once.
        let mut bytes = file.clone();
        for _ in 0..1 + case[0].len() % 3 {
            bytes[random.usize(..file.len())] = [0, 1, 255, random.u8(..)][random.usize(..4)];
        }
        open(&bytes, options(json!({ "capacity": 20, "service": 5 })), random)
    });
}

#[test]
fn plans() {
    let instance = crate::read(vrplib::PLANE, json!({}));
    fuzz(
        "plans",
        alone([
            "Route #1: 1\nRoute #2: 2\nCost 16\n",
            r#"{"format_version": 1, "plan": [["2", 3]], "cost": 10}"#,
            "route,order,id,name\n1,,,1\n1,2,2,'=x\n1,1,3,3\n",
        ]),
        |case, _| {
            let plan = PlanFile::read(&case[0])?.plan_for(&instance).lists;
            let checked = instance.check(&plan);
            for format in [Format::Csv, Format::Sheets, Format::Map, Format::Timeline, Format::Sol] {
                export(&instance, &plan, format)?;
            }
            assert!(
                checked.map_or_else(|broken| !broken.messages.is_empty(), |plan| [10.0, 16.0].contains(&plan.cost))
            );
            Ok(())
        },
    );
}
