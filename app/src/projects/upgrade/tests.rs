use messages::Request;
use solver_core::{Instance, ReadOptions, import_stored};

use super::{parse, question};
use crate::plan::lab::Work;
use crate::plan::source::Source;
use crate::projects::format::{Project, Unpacked, files_in};

const VERSION_1: &str = include_str!("../../../samples/project-v1.json");
const VERSION_4: &str = include_str!("../../../samples/project-v4.json");

/// As the page opens it, with the worker's part done here.
fn open(text: &str) -> Result<Unpacked, String> {
    let files = files_in(text)?;
    let (mut project, versions) = parse(text, &files)?;
    let source = project.source(&files);
    for (work, version) in project.works_mut().zip(versions) {
        if let Some(Request::Upgrade { file, is_version_1, ids }) = question(&source, work, version) {
            work.reading = import_stored(&file.bytes, &file.reading, is_version_1, &ids).unwrap().0;
        }
    }
    Ok(project.unpack(files))
}

fn instance(source: &Source, work: &Work) -> Instance {
    let reading = work.settings.reading(source.is_timetable, &work.reading).unwrap();
    let file = work.source(source.clone()).unwrap().problem(&reading);
    file.edits.apply(Instance::read(&file.bytes, &*file.reading).unwrap()).unwrap()
}

fn cost(source: &Source, work: &Work) -> f64 {
    instance(source, work).check(work.by_hand.plan.as_ref().unwrap()).unwrap().cost
}

fn read_by_version_1(file: &[u8]) -> Instance {
    import_stored(
        file,
        &open(&VERSION_1.replacen("\"project_version\":1", "\"project_version\":2", 1)).unwrap().1.reading,
        true,
        &[],
    )
    .unwrap()
    .2
}

#[test]
fn every_version_opens_with_its_proven_plan_and_is_written_back_the_same() {
    let samples = [
        VERSION_1,
        include_str!("../../../samples/project-v2.json"),
        include_str!("../../../samples/project-v2-streets.json"),
        include_str!("../../../samples/project-v3.json"),
        VERSION_4,
    ];
    for sample in samples {
        let (source, work, runs) = open(sample).unwrap();
        assert_eq!(Some(cost(&source, &work)), work.proof.as_ref().unwrap().cost, "{}", source.name);
        let (project, files) = Project::pack(&source, work.clone(), runs.clone());
        assert_eq!(open(&project.to_file(&files)), Ok((source, work, runs)));
    }
}

#[test]
fn version_1_keeps_its_run_its_lock_its_edit_and_its_settings() {
    let (source, work, runs) = open(VERSION_1).unwrap();
    assert_eq!((runs.len(), work.by_hand.locks.count(), work.by_hand.edits.count()), (1, 1, 1));
    assert_eq!(instance(&source, &work).outline().vehicles, Some(5));
    assert_eq!(Some(cost(&source, &runs[0].work)), runs[0].cost);
}

#[test]
fn a_table_in_version_1_is_read_as_it_was_though_today_it_would_raise_questions() {
    let file = b"Name,Lat,Lon,Kilos,Visit\nMill,52,5,7,9:00\nFarm,52.1,5,8,10:00\n";
    let outline = read_by_version_1(file).outline();
    assert_eq!((&outline.stops[1].id[..], outline.stops[1].demand), ("Farm", 0.0));
    assert!(outline.notes.sentences().iter().any(|note| note.contains("Visit")), "{:?}", outline.notes);
    assert!(Instance::read(file, &ReadOptions::default()).is_err());
}

#[test]
fn ids_in_version_1_stay_as_its_one_code_page_spelled_them() {
    let file = b"name,x,y\nDepot,0,0\n\xcc\xe5\xeb\xfc\xed\xe8\xf6\xe0,1,1\n";
    let instances = [read_by_version_1(file), Instance::read(file, &ReadOptions::default()).unwrap()];
    assert_eq!(instances.map(|instance| instance.id(1).to_owned()), ["Ìåëüíèöà", "Мельница"]);
}

#[test]
fn version_2_keeps_a_fleet_and_the_vehicle_of_each_route() {
    let (source, work, _) = open(include_str!("../../../samples/project-v2-fleet.json")).unwrap();
    let vehicles = &work.by_hand.plan.as_ref().unwrap().vehicles;
    assert_eq!((vehicles.len(), &work.by_hand.locks.whole.vehicles[..]), (2, &vehicles[..1]));
    assert_eq!(cost(&source, &work), 20.0 + 2.0 * 20.0 + 9.0);
}

#[test]
fn versions_2_and_3_keep_their_streets_and_answers() {
    let (source, work, _) = open(include_str!("../../../samples/project-v2-streets.json")).unwrap();
    assert_eq!(instance(&source, &work).review(work.by_hand.plan.as_ref().unwrap()).tracks[0].len(), 2);
    let (source, work, _) = open(include_str!("../../../samples/project-v3.json")).unwrap();
    assert!(source.streets.as_ref().unwrap().1.starts_with(b"colgen streets \x02"));
    assert_eq!((cost(&source, &work), instance(&source, &work).outline().stops[1].service), (1.202, 20.0));
}

#[test]
fn version_4_needs_no_reader_but_that_of_instances() {
    let (source, work, runs) = open(VERSION_4).unwrap();
    let without_file = Source { bytes: Default::default(), ..source };
    assert_eq!((runs.len(), work.by_hand.locks.count(), work.by_hand.edits.count()), (1, 1, 1));
    assert_eq!(Some(cost(&without_file, &work)), work.proof.as_ref().unwrap().cost);
    assert_eq!(Some(cost(&without_file, &runs[0].work)), runs[0].cost);
}

#[test]
fn a_day_under_way_in_version_4_keeps_its_time_its_breakdown_and_its_cost() {
    let (source, work, _) = open(include_str!("../../../samples/project-v4-under-way.json")).unwrap();
    let situation = &work.by_hand.edits.under_way.as_ref().unwrap().situation;
    assert_eq!((situation.now, &situation.broken_down[..]), (510.0, &[0][..]));
    assert_eq!(Some(cost(&source, &work)), work.proof.as_ref().unwrap().cost);
}

#[test]
fn a_lock_on_a_piece_stays_one() {
    let sample = include_str!("../../../samples/project-v2-fleet.json");
    let mut stored: serde_json::Value = serde_json::from_str(sample).unwrap();
    (stored["work"]["locked_vehicles"][0], stored["work"]["reading"]["serve_most"]) = (" ".into(), true.into());
    let by_hand = open(&stored.to_string()).unwrap().1.by_hand;
    assert_eq!((by_hand.locks.whole.lists.len(), by_hand.locks.pieces.len(), by_hand.edits.serves_most), (0, 1, true));
}

#[test]
fn a_proof_in_version_1_under_a_huge_cost_of_a_vehicle_is_dropped_and_the_plan_kept() {
    let (_, work, runs) = open(&VERSION_1.replace(r#""texts":{"#, r#""texts":{"vehicle_cost":"1e9","#)).unwrap();
    assert!(work.by_hand.plan.is_some() && work.proof.is_none() && runs[0].bound.is_none());
}

#[test]
fn a_newer_or_cut_file_says_so() {
    let newer = VERSION_1.replacen(r#""project_version":1"#, r#""project_version":5"#, 1);
    assert!(open(&newer).unwrap_err().contains("needs a newer"));
    for sample in [VERSION_1, VERSION_4] {
        assert!((0..sample.len() - 2).step_by(97).all(|end| sample.get(..end).is_none_or(|cut| open(cut).is_err())));
    }
}
