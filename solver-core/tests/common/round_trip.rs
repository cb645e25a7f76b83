use std::path::{Path, PathBuf};

use solver_core::{Instance, InstanceData, Model, Plan, ReadOptions};

/// The instance that its JSON gives has the same rows, rules, legs and notes, and the same verdict on a plan.
#[track_caller]
pub fn assert_survives_json(instance: &Instance) {
    let json = InstanceData::of(instance).to_json();
    let again = Instance::read(json.as_bytes(), &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{json:.3000}"));
    assert_eq!(again.outline(), instance.outline());
    assert!(InstanceData::of(&again).to_json() == json);
    if let (Model::Routing(one), Model::Routing(other)) = (&instance.model, &again.model) {
        assert_eq!((&one.stops, &one.fleet), (&other.stops, &other.fleet));
        assert!(one.stops.len() > 2100 || (one.distances(), one.times()) == (other.distances(), other.times()));
    }
    let ids: Vec<String> = (1..=instance.size()).map(|node| instance.id(node).to_owned()).collect();
    let plan = Plan::new(&ids.chunks(3).take(20).map(<[String]>::to_vec).collect::<Vec<_>>(), &[]);
    assert_eq!(again.review(&plan), instance.review(&plan));
}

pub fn files_under(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// Each file under `folder` that gives an instance, by itself or with the usual answers. Returns how many there were.
pub fn assert_all_survive_json(folder: &Path) -> usize {
    let mut count = 0;
    for file in files_under(folder) {
        let bytes = std::fs::read(&file).unwrap();
        let (preview, plain) = solver_core::Preview::read(&bytes, &ReadOptions::default());
        let mut answers = ReadOptions::default();
        answers.date = preview.feed.map(|feed| feed.busiest_day);
        if preview.table.is_some_and(|table| table.problem == solver_core::Kind::Routing) {
            (answers.ignore_rest, answers.capacity, answers.service) = (true, Some(1e6), Some(5.0));
        }
        let mut with_garage = answers.clone();
        (with_garage.garage, with_garage.work_rules) = (Some("auto".to_owned()), solver_core::WorkRules::named("us"));
        let estimate = plain.or_else(|_| Instance::read(&bytes, &answers)).ok();
        let has_trips = estimate.as_ref().is_some_and(|it| it.routing().is_none() && it.run_cut().is_none());
        for instance in
            estimate.into_iter().chain(has_trips.then(|| Instance::read(&bytes, &with_garage).ok()).flatten())
        {
            println!("{}", file.display());
            assert_survives_json(&instance);
            count += 1;
        }
    }
    count
}
