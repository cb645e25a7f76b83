//! The instance's name, the state of the run, and its figures.

use leptos::prelude::*;
use solver_core::figures::{counted, number, percentage, seconds};
use solver_core::runs::Figures;
use solver_core::{Kind, Report, Status};

use crate::import::{Import, Panel};
use crate::plan::headline::{contents, cost_title, figures, guarantee, paths_title};
use crate::plan::lab::{Lab, Phase};
use crate::plan::views::notices::{notes_of, warnings};
use crate::widgets::feedback::list;

/// A class for the badge, and its words.
fn verdict(phase: Phase, report: Option<&Report>) -> (&'static str, &'static str) {
    let has_locks = report.is_some_and(|report| !report.locked.is_empty());
    match (phase, report.map(|report| report.status)) {
        (Phase::Solving, _) => ("busy", "Solving"),
        _ if report.is_some_and(|report| !report.broken_rules.is_empty()) => ("impossible", "Not legal"),
        (_, Some(Status::Optimal)) if has_locks => ("proven", "Proven best with the locks"),
        (_, Some(Status::Optimal)) => ("proven", "Proven optimal"),
        (_, Some(Status::Infeasible)) if has_locks => ("impossible", "Proven impossible with the locks"),
        (_, Some(Status::Infeasible)) => ("impossible", "Proven impossible"),
        (Phase::Idle, _) => ("", "Ready to solve"),
        (Phase::Stopped, Some(Status::Feasible)) => ("", "Stopped, best plan kept"),
        (Phase::Stopped, _) => ("", "Stopped without a plan"),
        (_, Some(Status::Feasible)) => ("", "Legal plan, not proven best"),
        _ => ("", "No plan found in time"),
    }
}

/// What the plan saves on the one that the run started from, and what the locks mean for the bound.
fn remarks(lab: Lab, report: &Report) -> String {
    let saved = report.start_cost.zip(report.cost).filter(|_| lab.document.phase.get() != Phase::Handmade).map(
        |(before, cost)| {
            let share = percentage((before - cost) / before.max(f64::MIN_POSITIVE));
            format!("Saved {} ({share}) on the starting plan, which cost {}. ", number(before - cost), number(before))
        },
    );
    let nouns = if report.problem == Kind::Duties { ["duty", "duties"] } else { ["route", "routes"] };
    let locked = (!report.locked.is_empty()).then(|| {
        let locked = counted(report.locked.len(), &format!("locked {}", nouns[0]), &format!("locked {}", nouns[1]));
        format!("The bound holds for the rest alone, with the cost of {locked} added. Without the locks a plan may cost less.")
    });
    let shortfall =
        (report.shortfall > 0).then(|| " The bound holds for plans that serve at least as many stops.".to_owned());
    saved.into_iter().chain(locked).chain(shortfall).collect()
}

fn subtitle(lab: Lab) -> String {
    let (outline, review) = (lab.document.outline.read(), lab.document.review.get());
    let mut parts = contents(&outline);
    let cut = review.and_then(|review| Figures::of(&outline, &review.walked));
    parts.extend(cut.iter().map(Figures::types_in_words).filter(|types| !types.is_empty()));
    if let Some(report) = lab.document.report.read().as_ref().filter(|_| lab.preferences.shows_solver.get()) {
        let notes = [
            (report.cost.is_some(), "plan checked"),
            (report.repaired, "made by diving or repair"),
            (report.memory_limit_reached, "proof cut short by memory"),
            (report.numerical_trouble, "proof cut short by numerical trouble"),
        ];
        parts.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()));
    }
    parts.join(" · ")
}

/// Warnings stand out, and the other notes are folded away behind the one that matters most.
fn notes(lab: Lab, import: Import) -> AnyView {
    let mut notes = notes_of(&lab.document.outline.read(), solver_core::NoteKind::Remark);
    let first = notes.iter().position(|note| note.contains("estimate")).map(|at| notes.remove(at));
    notes.splice(..0, first);
    let lead = notes.first().map(|first| format!("{}: {first}", counted(notes.len(), "note", "notes")));
    view! {
        {warnings(lab)}
        <div class="notes">
            <details hidden=notes.is_empty()><summary>{lead}</summary>{list(notes.clone())}</details>
            <button class="link" on:click=move |_| import.review()>"Change how the file is read"</button>
        </div>
    }
    .into_any()
}

#[component]
pub fn Summary(lab: Lab, import: Import) -> impl IntoView {
    let (document, shows_solver) = (lab.document, lab.preferences.shows_solver);
    let verdict = Memo::new(move |_| match lab.edits.is_checking.get() {
        true => ("busy", "Checking"),
        false => verdict(document.phase.get(), document.report.read().as_ref()),
    });
    let remarks =
        Memo::new(move |_| document.report.read().as_ref().map(|report| remarks(lab, report)).unwrap_or_default());
    let of_plan = move |value: fn(&solver_core::Review) -> f64| {
        move || document.review.read().as_ref().map_or("–".to_owned(), |it| number(value(it)))
    };
    let further = move || {
        let all = document.review.get().map(|review| figures(&document.outline.read(), &review)).unwrap_or_default();
        all.into_iter()
            .map(|(id, title, value)| view! { <div><dt>{title}</dt><dd id=id>{value}</dd></div> })
            .collect_view()
    };
    let of_run = move |(id, title): (&'static str, &'static str), value: fn(&Report) -> Option<String>| {
        let value = move || document.report.read().as_ref().and_then(value).unwrap_or_else(|| "–".to_owned());
        view! { <div class="of-solver" hidden=move || !shows_solver.get()><dt>{title}</dt><dd id=id>{value}</dd></div> }
            .into_any()
    };
    let has_notes = Memo::new(move |_| {
        document.source.read().as_ref().is_some_and(|it| it.has_choices) && import.panel.get() != Panel::Preview
    });
    let title = move || match (&*document.source.read(), &*lab.feedback.notice.read()) {
        (Some(source), _) => source.name.clone(),
        (None, Some(_)) => "No instance is open".to_owned(),
        (None, None) => "Loading…".to_owned(),
    };
    let is_read = move || document.outline.with(|it| !it.stops.is_empty() || it.is_timetable());
    view! {
        <section class="summary" aria-label="Result">
            <div class="subject">
                <h2>{title}</h2>
                <span role="status" class=move || format!("badge {}", verdict.get().0)>{move || verdict.get().1}</span>
                <span id="guarantee">{move || document.report.read().as_ref().and_then(guarantee)}</span>
                <p>{move || is_read().then(|| subtitle(lab))}</p>
            </div>
            <dl>
                <div><dt>{move || paths_title(&document.outline.read())}</dt><dd id="paths">{of_plan(|review| review.plan.lists.len() as f64)}</dd></div>
                {further}
                <div class="lead" class:fault=move || document.review.read().as_ref().is_some_and(|review| !review.is_legal())>
                    <dt>{move || cost_title(&document.outline.read())}</dt><dd id="cost">{of_plan(|review| review.walked.cost)}</dd>
                </div>
                {of_run(("bound", "Proven bound"), |report| report.lower_bound.map(number))}
                {of_run(("gap", "Gap"), |report| report.gap().map(percentage))}
                {of_run(("iterations", "Iterations"), |report| (report.seconds > 0.0).then(|| number(report.iterations as f64)))}
                {of_run(("time", "Time"), |report| (report.seconds > 0.0).then(|| seconds(report.seconds)))}
            </dl>
            <p id="remarks" hidden=move || remarks.read().is_empty()>{remarks}</p>
            {move || has_notes.get().then(|| notes(lab, import))}
        </section>
    }
}
