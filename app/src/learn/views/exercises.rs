//! A sheet of exercises from a seed, and its answers.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::check::{Asking, LastCalls};
use super::{check, panel, prose, tools};
use crate::browser::navigation::go_to;
use crate::learn::course::Course;
use crate::learn::lesson_state::LessonState;
use crate::learn::link::Page;
use crate::learn::seeds::practice_sheet;
use crate::learn::setup::Screen;
use crate::learn::syllabus::Syllabus;

type Exercise = (Screen, LessonState);

/// Under this name a sheet's answers are kept.
pub fn sheet_name(sheet: u64) -> String {
    format!("sheet {sheet}")
}

fn exercise(course: Course, (screen, state): &Exercise, sheet: u64, hand_in: Option<LastCalls>) -> AnyView {
    let is_closed = RwSignal::new(false);
    let closed = Callback::new(move |closed| is_closed.set(closed));
    let asking = Asking { sheet: sheet_name(sheet), title: screen.title.clone(), hand_in, closed };
    let question = screen.question().map(|it| check::question(course, it.clone(), state, asking));
    let explanation = hand_in.is_none().then(|| prose(course, &screen.explanation, Some(state)));
    let panels = screen.panels.iter().map(|&it| panel::panel(course, Signal::stored(Some(state.clone())), it));
    view! {
        <li class="exercise">
            <div>
                <h3>{screen.title.clone()}</h3>
                <div class="prose" inner_html=prose(course, &screen.text, Some(state))></div>
                {question}
                {explanation.map(|html| view! { <div class="prose explanation" hidden=move || !is_closed.get() inner_html=html></div> })}
            </div>
            <div class="panels">{panels.collect_view()}</div>
        </li>
    }
    .into_any()
}

fn answer(course: Course, (screen, state): &Exercise) -> AnyView {
    let words = screen.question().and_then(|question| question.answer(state).ok());
    view! {
        <li>
            <b>{screen.title.clone()}": "{words.map(|answer| answer.1)}</b>
            <div class="prose" inner_html=prose(course, &screen.explanation, Some(state))></div>
        </li>
    }
    .into_any()
}

/// It is empty until the engine has answered.
pub fn load(course: Course, screens: Vec<Screen>, sheet: u64) -> RwSignal<Vec<Exercise>> {
    let exercises = RwSignal::new(Vec::new());
    spawn_local(async move {
        match course.prepare_sheet(screens, sheet).await {
            Ok(all) => drop(exercises.try_set(all)),
            Err(cause) => course.complain("The exercises could not be made", &cause),
        }
    });
    exercises
}

pub fn questions(
    course: Course,
    exercises: RwSignal<Vec<Exercise>>,
    sheet: u64,
    hand_in: Option<LastCalls>,
) -> impl IntoView {
    move || exercises.read().iter().map(|it| exercise(course, it, sheet, hand_in)).collect_view()
}

pub fn exercises(course: Course, syllabus: &Syllabus, seed: String) -> AnyView {
    let (sheet, shows_answers) = (practice_sheet(&seed), RwSignal::new(false));
    let exercises = load(course, syllabus.exercises.screens.clone(), sheet);
    let reseed = |event| go_to(&Page::Exercises(event_target_value(&event).trim().to_owned()).address());
    let controls = view! {
        <label class="seed">"Seed"<input value=seed.clone() title="Any word or number, such as a student number" on:change=reseed /></label>
        <button aria-pressed=move || shows_answers.get().to_string() on:click=move |_| shows_answers.update(|shows| *shows = !*shows)>"Answer sheet"</button>
        <button on:click=|_| window().print().unwrap_or_default()>"Print"</button>
    };
    view! {
        {tools::bar(course, tools::trail(syllabus.exercises.title.clone(), controls.into_any()))}
        <h2 class="printed">{move || format!("Column generation: {}, seed {seed}", if shows_answers.get() { "answers" } else { "exercises" })}</h2>
        <ol class="exercises" hidden=shows_answers>{questions(course, exercises, sheet, None)}</ol>
        <ol class="answer-sheet" aria-label="Answers" hidden=move || !shows_answers.get()>
            {move || exercises.read().iter().map(|it| answer(course, it)).collect_view()}
        </ol>
    }
    .into_any()
}
