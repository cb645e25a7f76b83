mod enumeration;
mod homework;
mod recomputed;
mod recorded;

use std::path::Path;
use std::sync::Arc;

use solver_core::teaching::{Case, Origin, Recipe, StudyRequest};

use super::conditions::evaluate;
use super::facts::Value;
use super::lesson_state::{LINES, LessonState, Selection, Solution, Step};
use super::link;
use super::link::{Page, State};
use super::panels::Panel;
use super::prose::render;
use super::seeds::{exercise_seed, practice_sheet};
use super::setup::Screen;
use super::syllabus::{Files, Syllabus};

const DRAWN: &str = "solution master network labels sum bounds prices region patterns count tree column-tree prunings duel \
    pair-tree columns relaxations dual-function arc-costs extensions subproblems choices q-values";

pub fn files() -> Files {
    let (folder, mut files) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../public/lessons"), Files::default());
    while let Some(name) = files.missing().pop() {
        files.0.insert(name.clone(), std::fs::read_to_string(folder.join(name)).ok());
    }
    files
}

fn open(screen: &Screen, seed: Option<u64>) -> LessonState {
    let mut shown = LessonState::open(screen, screen.request(seed).run().unwrap()).unwrap();
    shown.study = Arc::new(StudyRequest { recipe: shown.recipe.clone(), ..screen.request(seed) }.run().unwrap());
    shown
}

fn state_of(lesson: &str, title: &str) -> LessonState {
    let syllabus = Syllabus::read(&files()).unwrap();
    let lesson = syllabus.lessons.iter().find(|it| it.name == lesson).unwrap();
    open(lesson.screens.iter().find(|screen| screen.title == title).unwrap(), None)
}

#[track_caller]
fn holds(shown: &LessonState, condition: &str) {
    assert_eq!(evaluate(condition, shown), Ok(Value::Text("yes".to_owned())), "{condition}");
}

/// A dash that joins two names is no fact.
fn has_absent_fact(html: &str) -> bool {
    html.match_indices('–').any(|(at, dash)| !html[at + dash.len()..].starts_with(char::is_uppercase))
}

fn all_panels(shown: &LessonState) -> String {
    DRAWN.split(' ').map(|name| Panel::named(name).unwrap().draw(shown, (420.0, 300.0))).collect()
}

#[test]
fn a_negative_column_need_not_improve_the_master() {
    holds(
        &state_of("pricer", "Does a negative column always help?"),
        "{{best reduced cost}} < 0 and {{next value}} = {{value}}",
    );
}

#[test]
fn the_duals_need_not_be_unique() {
    let shown = state_of("master", "Are the duals unique?");
    holds(&shown, "{{lowest dual: #1}} = 0.375 and {{highest dual: #1}} = 0.5 and {{value}} = 20 and {{used}} = 1");
}

#[test]
fn an_unconverged_master_is_no_lower_bound() {
    holds(
        &state_of("bounds", "Is the restricted master’s value a bound?"),
        "{{plan cost}} < {{value}} and {{lp value}} <= {{plan cost}}",
    );
}

#[test]
fn a_pruning_can_find_nothing_before_the_lp_is_solved() {
    holds(&state_of("prunings", "Nothing found: are we done?"), "{{reward}} = -1 and {{value}} > {{lp value}}");
}

#[test]
fn the_best_plan_needs_a_column_that_was_not_generated_and_has_a_positive_reduced_cost() {
    let shown = state_of("branching", "The missing route");
    holds(&shown, "{{optimum}} < {{plan cost}} and {{missed column}} = {{path}} and {{path reduced cost}} > 0");
}

#[test]
fn branching_on_a_column_takes_more_nodes_and_the_banned_column_would_come_back() {
    let shown = state_of("branching", "Branching on a column");
    holds(&shown, "{{arc nodes}} = 7 and {{column nodes}} = 9 and {{banned reduced cost}} < 0");
}

#[test]
fn the_master_is_stronger_than_the_compact_lp_unless_the_subproblem_is_a_shortest_path() {
    holds(
        &state_of("decomposition", "Two bounds, one instance"),
        "{{relaxation: 1}} < {{relaxation: 2}} and {{relaxation: 2}} < {{optimum}}",
    );
    let syllabus = Syllabus::read(&files()).unwrap();
    let mut screen = syllabus.lessons.iter().find(|it| it.name == "decomposition").unwrap().screens[3].clone();
    let Origin::Lesson(_, reading) = &mut screen.origin else { panic!() };
    reading.capacity = Some(21.0);
    assert_eq!(screen.check.as_ref().unwrap().is_done(&open(&screen, None)), Ok(true));
}

#[test]
fn more_memory_gives_a_better_bound_for_more_labels() {
    let shown = state_of("ng-routes", "Remember the neighbours");
    assert!(shown.study.relaxations.windows(2).all(|two| two[0].value < two[1].value && two[0].labels < two[1].labels));
    holds(&shown, "{{is ng-route: B C B}} = no and {{is ng-route: C B C}} = yes");
}

#[test]
fn each_cut_is_violated_and_raises_the_bound() {
    holds(&state_of("cuts", "A capacity cut"), "{{cut sum}} < {{cut limit}} and {{relaxation: 1}} < {{relaxation: 2}}");
    holds(
        &state_of("cuts", "A subset-row cut"),
        "{{cut sum}} > 1 and {{relaxation: 2}} < {{relaxation: 3}} and {{relaxation: 3}} = {{optimum}}",
    );
}

#[test]
fn both_children_begin_infeasible_and_only_one_is() {
    holds(&state_of("ryan-foster", "The two branches"), "{{first pair}} = A with B");
    for (title, is_feasible) in [("No solution among these columns", "yes"), ("Proving that there is none", "no")] {
        let shown = state_of("ryan-foster", title);
        assert!(!shown.frame().artificials.is_empty());
        holds(&shown, &format!("{{{{is feasible}}}} = {is_feasible}"));
    }
}

#[test]
fn one_subproblem_can_fail_while_another_has_a_column() {
    holds(
        &state_of("vehicle-types", "When may we stop?"),
        "{{best reduced cost of: truck}} >= 0 and {{best reduced cost of: van}} < 0",
    );
}

#[test]
fn a_point_between_two_dual_vectors_beats_both_and_smoothing_can_misprice() {
    holds(
        &state_of("lagrangian", "Any prices give a bound"),
        "{{best point bound}} > {{centre bound}} and {{best point bound}} > {{bound}}",
    );
    assert!(state_of("lagrangian", "Stabilisation").frame().pricing.as_ref().unwrap().mispriced);
}

#[test]
fn the_agents_choices_vary_and_end_with_exact_pricing_at_the_lp_value() {
    let mut shown = state_of("tactics", "Its choices vary");
    shown.leap(usize::MAX);
    holds(&shown, "{{tactics picked}} >= 5 and {{agent value}} = {{lp value}} and {{tactic}} = No pruning, exact");
    assert!(shown.study.choices[0].value < shown.study.lp_value.unwrap());
}

#[test]
fn a_student_may_discard_only_dominated_labels_and_is_told_why_an_extension_fails() {
    let mut shown = state_of("labeling", "Extend and discard");
    let [b, c, d] = [2, 3, 4];
    [d, c].into_iter().for_each(|node| shown.extend_label(node));
    shown.take_label(1);
    for (node, cause) in [(d, "on this path already"), (b, "window of B"), (c, "Label 3 costs −21 + (6) = −15")] {
        shown.extend_label(node);
        assert!(shown.hand.remark.contains(cause), "{}", shown.hand.remark);
    }
    [0, 1, 2, 3, 3, 99].into_iter().for_each(|label| shown.discard_label(label));
    assert_eq!(shown.hand.discarded, [3]);
    shown.extend_label(0);
    holds(&shown, "{{closed cost}} = {{reduced cost: D}}");
}

#[test]
fn a_link_with_wild_places_draws_or_is_refused() {
    let (syllabus, wild) = (Syllabus::read(&files()).unwrap(), usize::MAX);
    for screen in syllabus.lessons.iter().map(|lesson| &lesson.screens[1]) {
        let mut shown = open(screen, None);
        for solution in [Solution::PairBranch(wild), Solution::Relaxation(wild)] {
            shown.look(Selection { solution, point: wild, ..shown.selection });
            assert!(!all_panels(&shown).contains("NaN"));
        }
        let recipe = Recipe { pairs: vec![(1, wild, true)], ..Recipe::default() };
        assert!(StudyRequest { recipe, ..screen.request(None) }.run().is_err());
    }
}

#[test]
fn every_screen_has_its_facts_and_no_task_is_done_from_the_start() {
    let syllabus = Syllabus::read(&files()).unwrap();
    for lesson in &syllabus.lessons {
        assert!(lesson.screens.iter().any(|screen| screen.question().is_some()), "{}", lesson.name);
        for screen in &lesson.screens {
            let (shown, check) = (open(screen, None), screen.check.as_ref().unwrap());
            assert!(check.is_task || !check.hint.is_empty(), "{}", screen.title);
            assert!(!all_panels(&shown).contains("NaN"), "{}", screen.title);
            for text in [&screen.text, &check.prompt, &check.hint, &screen.explanation] {
                let html = render(text, Some(&shown), &syllabus.glossary).unwrap();
                assert!(check.is_task || !(has_absent_fact(&html) || html.contains("<mo>?")), "{html}");
            }
            match check.is_task {
                true => assert_eq!(check.is_done(&shown), Ok(false), "{}", screen.title),
                false => drop(check.answer(&shown).unwrap()),
            }
        }
    }
}

#[test]
fn every_seed_gives_a_whole_sheet_and_the_first_never_changes() {
    let syllabus = Syllabus::read(&files()).unwrap();
    let sheet = |seed: u64| -> Vec<String> {
        let answer = |(at, screen): (usize, &Screen)| {
            let shown = open(screen, Some(exercise_seed(seed, at)));
            let text = render(&(screen.text.clone() + &screen.explanation), Some(&shown), &syllabus.glossary).unwrap();
            assert!(!has_absent_fact(&text), "seed {seed}: {text}");
            screen.question().unwrap().answer(&shown).unwrap().1
        };
        syllabus.exercises.screens.iter().enumerate().map(answer).collect()
    };
    let first = ["3", "−2", "38", "−30", "−50", "No", "3", "24.56", "2", "160"];
    assert_eq!(sheet(1), first);
    let students = (0..40).map(|student| practice_sheet(&format!("s2026{student}")));
    assert!((2..60).chain([u32::MAX.into()]).chain(students).all(|seed| sheet(seed)[..6] != first[..6]));
}

#[test]
fn every_panel_draws_every_step_and_stepping_back_undoes_a_step() {
    for sample in &Syllabus::read(&files()).unwrap().samples.screens {
        let mut shown = open(sample, None);
        shown.go_to(Step::default());
        for _ in 1..LINES * shown.study.frames.len() {
            let before = all_panels(&shown);
            shown.advance(1);
            assert!(!before.contains("NaN") && all_panels(&shown) != before);
            shown.advance(-1);
            assert_eq!(all_panels(&shown), before);
            shown.advance(1);
        }
        assert_eq!(shown.selection.step, shown.last_step());
    }
}

#[test]
fn a_name_from_a_link_stays_text() {
    let mut shown = state_of("pricer", "The prices move");
    let Case::Routes(town) = &mut Arc::make_mut(&mut shown.study).case else { panic!() };
    town.stops.iter_mut().for_each(|stop| stop.name = "<x\"".to_owned());
    shown.go_to(Step { iteration: 1, line: 4 });
    let html = all_panels(&shown) + &render("{{best}} $a {{best}}$ <x\">", Some(&shown), &[]).unwrap();
    assert!(html.contains("&lt;x") && !html.contains("<x"));
}

#[test]
fn a_link_gives_back_its_state_and_any_damage_is_noticed() {
    let shown = state_of("pricer", "The prices move");
    let (page, state) =
        (Page::Steps, State { case: shown.study.case.clone(), recipe: shown.recipe, selection: shown.selection });
    let address = page.address_with(&state);
    assert_eq!(link::read(&address), (page, Ok(Some(state.clone()))));
    for at in "#learn/steps/1".len()..address.len() {
        let changed =
            format!("{}{}{}", &address[..at], if &address[at..=at] == "A" { "B" } else { "A" }, &address[at + 1..]);
        assert!(link::read(&address[..at]).1.is_err());
        assert!(link::read(&changed).1.map_or(true, |read| read == Some(state.clone())));
    }
    assert!(link::read(&address.replace("/1.", "/2.")).1.unwrap_err().contains("newer"));
}

#[test]
fn links_of_version_1_show_the_same_step() {
    for line in include_str!("../../../samples/links-v1.txt").lines() {
        let (value, address) = line.split_once(' ').unwrap();
        let State { case, recipe, selection } = link::read(address).1.unwrap().unwrap();
        let study = StudyRequest { origin: Origin::Case(case), recipe, extras: Default::default() }.run().unwrap();
        assert_eq!(format!("{:.2}", study.frames[selection.step.iteration].value), value);
    }
}

#[test]
fn a_fault_in_a_lesson_names_its_file_and_line() {
    for (text, expected) in [
        ("# T\n## S\n```show\norders: 3 of 40\npanel: master\n```", "line 5, panel: there is no such key"),
        ("# T\n## S\n```show\norders: 3 of 40\nstep: 0.9\n```", "line 5, step: “0.9” is no step"),
        ("# T\n## S\n```show\ninstance: gone.csv\n```", "line 4, instance: lessons/instances/gone.csv could not"),
        ("# T\n## S\n```show\norders: 3 of 40", "line 3: this block has no"),
        ("# T\n## S\ntext", "line 2: this screen needs an instance"),
    ] {
        let mut files = files();
        files.0.insert("master.md".to_owned(), Some(text.to_owned()));
        let fault = Syllabus::read(&files).unwrap_err();
        assert!(fault.starts_with(&format!("lessons/master.md, {expected}")), "{fault}");
    }
}
