//! Moving through a run, with the current line of the algorithm marked.

use std::time::Duration;

use leptos::prelude::*;
use solver_core::Pruning;
use solver_core::internal::{Case, Picker};

use crate::course::board::{Board, Feature, LINES, Step};
use crate::course::classroom::Classroom;
use crate::course::narration::{ALGORITHM, narrate};
use crate::views::fields::select;
use crate::views::notices::list;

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
pub fn step(board: &mut Board, forward: bool, leaps: bool) {
    let (by, Step { iteration, line }) = (if forward { 1 } else { -1 }, board.gaze.step);
    match (board.has(Feature::Steps), board.has(Feature::Iterations)) {
        (true, _) if !leaps => board.advance(by),
        (false, false) => {}
        _ => board.go_to(Step { iteration: iteration.saturating_add_signed(by), line }),
    }
}

fn can_step(board: &Board, forward: bool) -> bool {
    let mut moved = board.clone();
    step(&mut moved, forward, false);
    moved.gaze.step != board.gaze.step
}

/// At the end of the run, play starts over.
pub fn toggle_play(classroom: Classroom) {
    classroom.is_playing.update(|is_playing| *is_playing = !*is_playing);
    if classroom.is_playing.get_untracked() {
        classroom.change(|board| {
            if !can_step(board, true) {
                board.go_to(Step {
                    iteration: 0,
                    line: if board.has(Feature::Steps) { 0 } else { board.gaze.step.line },
                });
            }
        });
    }
}

fn keep_time(classroom: Classroom) {
    let beat = move || {
        classroom.change(|board| step(board, true, false));
        classroom.is_playing.set(classroom.board.read_untracked().as_ref().is_some_and(|board| can_step(board, true)));
    };
    let is_playing = Memo::new(move |_| classroom.is_playing.get());
    Effect::new(move || {
        let timer = is_playing.get().then(|| set_interval_with_handle(beat, BEAT).ok()).flatten();
        on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
    });
}

fn options(classroom: Classroom) -> AnyView {
    let recipe = move || classroom.wanted.read().as_ref().map(|wanted| wanted.1.clone()).unwrap_or_default();
    let prunes = classroom.has(Feature::Pruning) && !matches!(*classroom.wanted.read(), Some((Case::Rolls(_), _)));
    let pick = move |picker| classroom.revise(|_, recipe| recipe.picker = picker);
    let smooth = move |event| classroom.revise(|_, recipe| recipe.smooths = event_target_checked(&event));
    view! {
        {prunes.then(|| select("Pruning", PICKERS, move || recipe().picker, pick))}
        {classroom.has(Feature::Smoothing).then(|| view! {
            <label><input type="checkbox" prop:checked=move || recipe().smooths on:change=smooth />"Smooth the prices"</label>
        })}
    }
    .into_any()
}

fn transport(classroom: Classroom, place: Memo<(Step, usize)>) -> AnyView {
    keep_time(classroom);
    let button = move |forward: bool, label: &'static str, sign: &'static str| {
        let is_stuck =
            move || classroom.board.read().as_ref().is_none_or(|board| !can_step(board, forward)).to_string();
        let press = move |_| classroom.change(|board| step(board, forward, false));
        view! { <button aria-label=label title=label aria-disabled=is_stuck on:click=press>{sign}</button> }
    };
    let slide = move |event| {
        let iteration = event_target_value(&event).parse::<usize>().unwrap_or(1).saturating_sub(1);
        classroom.change(|board| board.go_to(Step { iteration, ..board.gaze.step }));
    };
    view! {
        <div class="group">
            {button(false, "Step back", "◀")}
            <button class="play" on:click=move |_| toggle_play(classroom)>{move || if classroom.is_playing.get() { "Pause" } else { "Play" }}</button>
            {button(true, "Step forward", "▶")}
        </div>
        <input type="range" aria-label="Iteration" min="1" max=move || place.get().1 prop:value=move || place.get().0.iteration + 1 on:input=slide />
        <span id="place">{move || format!("Iteration {} of {}", place.get().0.iteration + 1, place.get().1)}</span>
    }
    .into_any()
}

pub fn stepper(classroom: Classroom) -> AnyView {
    let read = move |board: &Board| (board.gaze.step, board.study.frames.len());
    let place = Memo::new(move |_| classroom.board.read().as_ref().map(read).unwrap_or_default());
    let line = move |line: usize| {
        let go = move |_| classroom.change(|board| board.go_to(Step { line, ..board.gaze.step }));
        let current = move || (place.get().0.line == line).then_some("step");
        view! { <li><button aria-current=current on:click=go><b>{line + 1}</b>" "<span>{ALGORITHM[line]}</span></button></li> }
    };
    let has_lines = classroom.has(Feature::Steps);
    let lines = has_lines.then(|| {
        view! {
            <ol class="algorithm" aria-label="The algorithm">{(0..LINES).map(line).collect_view()}</ol>
            <p id="narration" role="status">{move || classroom.board.read().as_ref().map(narrate)}</p>
        }
    });
    let moves = (has_lines || classroom.has(Feature::Iterations)).then(|| transport(classroom, place));
    view! { <section class="panel stepper" aria-label="Steps"><div class="transport">{moves}{options(classroom)}</div>{lines}</section> }.into_any()
}

/// Why the picture has not followed the latest change.
pub fn fault(classroom: Classroom) -> AnyView {
    let notice = |cause: String| {
        view! { <section class="notice" role="alert"><h2>"The run cannot follow this change"</h2>{list(cause.lines().map(str::to_owned).collect())}</section> }
    };
    (move || classroom.fault.get().map(notice)).into_any()
}
