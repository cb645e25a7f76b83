//! Moving through a run, with the current line of the algorithm marked.

use std::time::Duration;

use leptos::prelude::*;
use solver_core::Pruning;
use solver_core::teaching::{Case, Picker};

use crate::learn::course::Course;
use crate::learn::lesson_state::{Feature, LINES, LessonState, Step};
use crate::learn::narration::{ALGORITHM, narrate};
use crate::widgets::feedback::list;
use crate::widgets::fields::select;

const BEAT: Duration = Duration::from_millis(800);
const PICKERS: &[(Picker, &str)] = &[
    (Picker::Nobody, "None"),
    (Picker::Always(Pruning::Be1), "BE1"),
    (Picker::Always(Pruning::Be2), "BE2"),
    (Picker::Always(Pruning::Be3), "BE3"),
    (Picker::Always(Pruning::Bn), "BN"),
    (Picker::Always(Pruning::Bp), "BP"),
    (Picker::Agent, "Q-network"),
];

/// Moves by lines where the screen has them, and otherwise, or if `leaps`, by iterations.
pub fn step(state: &mut LessonState, forward: bool, leaps: bool) {
    let (by, Step { iteration, line }) = (if forward { 1 } else { -1 }, state.selection.step);
    match (state.has(Feature::Steps), state.has(Feature::Iterations)) {
        _ if state.sequence().is_some() => state.leap(state.selection.point.saturating_add_signed(by)),
        (true, _) if !leaps => state.advance(by),
        (false, false) => {}
        _ => state.go_to(Step { iteration: iteration.saturating_add_signed(by), line }),
    }
}

fn can_step(state: &LessonState, forward: bool) -> bool {
    let mut moved = state.clone();
    step(&mut moved, forward, false);
    moved.selection != state.selection
}

/// At the end of the run, play starts over.
pub fn toggle_play(course: Course) {
    course.is_playing.update(|is_playing| *is_playing = !*is_playing);
    if course.is_playing.get_untracked() {
        course.change(|state| {
            if !can_step(state, true) {
                state.leap(0);
                if state.has(Feature::Steps) {
                    state.go_to(Step::default());
                }
            }
        });
    }
}

fn keep_time(course: Course) {
    let beat = move || {
        course.change(|state| step(state, true, false));
        course.is_playing.set(course.state.read_untracked().as_ref().is_some_and(|state| can_step(state, true)));
    };
    let is_playing = Memo::new(move |_| course.is_playing.get());
    Effect::new(move || {
        let timer = is_playing.get().then(|| set_interval_with_handle(beat, BEAT).ok()).flatten();
        on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
    });
}

fn options(course: Course) -> AnyView {
    let recipe = move || course.wanted.read().as_ref().map(|wanted| wanted.1.clone()).unwrap_or_default();
    let prunes = course.has(Feature::Pruning) && !matches!(*course.wanted.read(), Some((Case::Rolls(_), _)));
    let pick = move |picker| course.revise(|_, recipe| recipe.picker = picker);
    let smooth = move |event| course.revise(|_, recipe| recipe.smooths = event_target_checked(&event));
    view! {
        {prunes.then(|| select("Pruning", PICKERS, move || recipe().picker, pick))}
        {course.has(Feature::Smoothing).then(|| view! {
            <label><input type="checkbox" prop:checked=move || recipe().smooths on:change=smooth />"Smooth the duals"</label>
        })}
    }
    .into_any()
}

fn transport(course: Course) -> AnyView {
    keep_time(course);
    let read = |state: &LessonState| match state.sequence() {
        Some((points, noun)) => (noun, state.selection.point + 1, points),
        None => ("Iteration", state.selection.step.iteration + 1, state.study.frames.len()),
    };
    let place = Memo::new(move |_| course.state.read().as_ref().map(read).unwrap_or_default());
    let button = move |forward: bool, label: &'static str, sign: &'static str| {
        let is_stuck = move || course.state.read().as_ref().is_none_or(|state| !can_step(state, forward)).to_string();
        let press = move |_| course.change(|state| step(state, forward, false));
        view! { <button aria-label=label title=label aria-disabled=is_stuck on:click=press>{sign}</button> }
    };
    let slide = move |event| {
        course.change(|state| state.leap(event_target_value(&event).parse::<usize>().unwrap_or(1).saturating_sub(1)));
    };
    view! {
        <div class="group">
            {button(false, "Step back", "◀")}
            <button class="play" on:click=move |_| toggle_play(course)>{move || if course.is_playing.get() { "Pause" } else { "Play" }}</button>
            {button(true, "Step forward", "▶")}
        </div>
        <input type="range" aria-label=move || place.get().0 min="1" max=move || place.get().2 prop:value=move || place.get().1 on:input=slide />
        <span id="place">{move || format!("{} {} of {}", place.get().0, place.get().1, place.get().2)}</span>
    }
    .into_any()
}

pub fn stepper(course: Course) -> AnyView {
    let step = Memo::new(move |_| course.state.read().as_ref().map(|state| state.selection.step).unwrap_or_default());
    let line = move |line: usize| {
        let go = move |_| course.change(|state| state.go_to(Step { line, ..state.selection.step }));
        let current = move || (step.get().line == line).then_some("step");
        view! { <li><button aria-current=current on:click=go><b>{line + 1}</b>" "<span>{ALGORITHM[line]}</span></button></li> }
    };
    let has_lines = course.has(Feature::Steps);
    let lines = has_lines.then(|| {
        view! {
            <ol class="algorithm" aria-label="The algorithm">{(0..LINES).map(line).collect_view()}</ol>
            <p id="narration" role="status">{move || course.state.read().as_ref().map(narrate)}</p>
        }
    });
    let moves = course.can_move().then(|| transport(course));
    view! { <section class="panel stepper" aria-label="Steps"><div class="transport">{moves}{options(course)}</div>{lines}</section> }.into_any()
}

/// Why the picture has not followed the latest change.
pub fn fault(course: Course) -> AnyView {
    let notice = |cause: String| {
        view! { <section class="notice" role="alert"><h2>"The run cannot follow this change"</h2>{list(cause.lines().map(str::to_owned).collect())}</section> }
    };
    (move || course.fault.get().map(notice)).into_any()
}
