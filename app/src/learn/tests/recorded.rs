//! What a lesson's link or an exercise's seed has shown must stay. `samples/course-runs.txt` has a checksum of each run.
//! Only the lesson on tactics is left out, since it shows the solver's current weights.

use solver_core::Pruning;
use solver_core::teaching::{Origin, Picker, Recipe, Study, StudyRequest};

use crate::learn::seeds::exercise_seed;
use crate::learn::syllabus::Syllabus;

const RECORDED: &str = include_str!("../../../samples/course-runs.txt");

/// Every screen as it opens, sheets of exercises, and each sample under every recipe and a longest route.
fn requests() -> Vec<(String, StudyRequest)> {
    let syllabus = Syllabus::read(&super::files()).unwrap();
    let mut all = Vec::new();
    for lesson in &syllabus.lessons {
        let screens = lesson.screens.iter().enumerate();
        all.extend(screens.map(|(at, screen)| (format!("{}/{at}", lesson.name), screen.request(None))));
    }
    for (sheet, (at, screen)) in
        (1..=8).flat_map(|sheet| syllabus.exercises.screens.iter().enumerate().map(move |it| (sheet, it)))
    {
        all.push((format!("sheet-{sheet}/{at}"), screen.request(Some(exercise_seed(sheet, at)))));
    }
    let pickers = [Picker::Nobody, Picker::Agent].into_iter().chain(Pruning::ALL.map(Picker::Always));
    for (at, screen) in syllabus.samples.screens.iter().enumerate() {
        let mut request = screen.request(None);
        let is_pruned = matches!(request.origin, Origin::Lesson(..) | Origin::RandomRoutes { .. });
        for (number, picker) in pickers.clone().take(if is_pruned { usize::MAX } else { 1 }).enumerate() {
            for smooths in [false, true] {
                let recipe = Recipe { picker, smooths, ..Recipe::default() };
                all.push((format!("sample-{at}/{number}/{smooths}"), StudyRequest { recipe, ..request.clone() }));
            }
        }
        if let Origin::Lesson(_, reading) = &mut request.origin {
            reading.max_duration = Some(95.0);
            all.extend(request.run().is_ok().then(|| (format!("sample-{at}/longest"), request)));
        }
    }
    all
}

/// Over every number and truth value of the run, and so blind to the names of fields.
fn checksum(mut study: Study) -> u32 {
    study.frames.iter_mut().flat_map(|frame| &mut frame.q_values).for_each(|value| *value = (*value * 8.0).round());
    let json = serde_json::to_string(&study).unwrap();
    let words = json[json.find("\"arcs\"").unwrap()..].split([',', ':', '[', ']', '{', '}']);
    let values = words.filter_map(|word| word.parse().ok().or(word.parse::<bool>().ok().map(f64::from)));
    values.fold(0, |sum: u32, value: f64| sum.wrapping_mul(1_000_003) ^ (value * 1e4 + 0.123).floor() as i64 as u32)
}

#[test]
fn every_lesson_and_exercise_shows_what_it_was_released_with() {
    let line = |(name, request): (String, StudyRequest)| {
        let study = request.run().unwrap();
        format!("{name} {} {:08x}", study.frames.len(), checksum(study))
    };
    let lines: Vec<String> = requests().into_iter().map(line).collect();
    let changed: Vec<&str> = RECORDED.lines().filter(|old| !lines.iter().any(|line| line == old)).collect();
    assert_eq!(changed, [""; 0]);
    let is_missing = |line: &&String| !line.starts_with("tactics/") && RECORDED.lines().all(|old| old != *line);
    assert_eq!(lines.iter().filter(is_missing).collect::<Vec<_>>(), [""; 0], "these runs are not recorded");
}
