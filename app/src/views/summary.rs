//! The instance's name, the state of the run, and its figures.

use leptos::prelude::*;
use solver_core::{Kind, Report, Status};

use crate::figures::{amount, counted, number, percentage, seconds};
use crate::import::{Import, Panel};
use crate::lab::{Lab, Phase};

/// A class for the badge, and its words.
fn verdict(phase: Phase, status: Option<Status>) -> (&'static str, &'static str) {
    match (phase, status) {
        (Phase::Solving, _) => ("busy", "Solving"),
        (_, Some(Status::Optimal)) => ("proven", "Proven optimal"),
        (_, Some(Status::Infeasible)) => ("impossible", "Proven impossible"),
        (Phase::Idle, _) => ("", "Ready to solve"),
        (Phase::Stopped, Some(Status::Feasible)) => ("", "Stopped, best plan kept"),
        (Phase::Stopped, _) => ("", "Stopped without a plan"),
        (Phase::Ended, Some(Status::Feasible)) => ("", "Legal plan, not proven best"),
        (Phase::Ended, _) => ("", "No plan found in time"),
    }
}

#[component]
pub fn Summary(lab: Lab, import: Import) -> impl IntoView {
    let verdict = Memo::new(move |_| verdict(lab.phase.get(), lab.report.read().as_ref().map(|report| report.status)));
    let by_kind = move |routing: &'static str, duties: &'static str| {
        move || if lab.kind() == Kind::Duties { duties } else { routing }
    };
    let contents = move || {
        let outline = lab.outline.read();
        let mut parts = vec![match lab.kind() {
            Kind::Duties => counted(outline.trips.len(), "trip", "trips"),
            _ => counted(outline.stops.len().saturating_sub(1), "customer", "customers"),
        }];
        parts.extend(
            outline.capacity.map(|capacity| format!("capacity {}", amount(capacity, &outline.notation.load_unit))),
        );
        if let Some(report) = &*lab.report.read() {
            let notes = [
                (report.cost.is_some(), "plan checked"),
                (report.repaired, "made by diving or repair"),
                (report.memory_limit_reached, "proof cut short by memory"),
            ];
            parts.extend(notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()));
        }
        parts.join(" · ")
    };
    let cost_label = move || match &**lab.outline.read() {
        outline if outline.rules.is_some() => "Cost (min)".to_owned(),
        outline if outline.vehicle_cost > 0.0 => "Distance and vehicles".to_owned(),
        outline if outline.notation.distance_unit.is_empty() => "Distance".to_owned(),
        outline => format!("Distance ({})", outline.notation.distance_unit),
    };
    let notes = move || {
        (lab.has_choices.get() && import.panel.get() != Panel::Preview).then(|| view! {
            <p class="notes">{lab.outline.read().notes.join(" ")}" "<button class="link" on:click=move |_| import.review()>"Change how the file is read"</button></p>
        })
    };
    let figure = move |id: &'static str, value: fn(&Report) -> Option<String>| {
        view! { <dd id=id>{move || lab.report.read().as_ref().and_then(value).unwrap_or_else(|| "–".to_owned())}</dd> }
    };
    view! {
        <section class="summary" aria-label="Result">
            <div class="subject">
                <h2>{move || lab.source.read().as_ref().map_or_else(|| "Loading…".to_owned(), |source| source.name.clone())}</h2>
                <span role="status" class=move || format!("badge {}", verdict.get().0)>{move || verdict.get().1}</span>
                <p>{move || lab.source.read().is_some().then(contents)}</p>
            </div>
            <dl>
                <div class="lead"><dt>{cost_label}</dt>{figure("cost", |report| report.cost.map(number))}</div>
                <div title="No legal plan can cost less than this.">
                    <dt>"Proven bound"</dt>{figure("bound", |report| report.lower_bound.map(number))}
                </div>
                <div title="The most that a better plan could save."><dt>"Gap"</dt>{figure("gap", |report| report.gap().map(percentage))}</div>
                <div>
                    <dt>{by_kind("Routes", "Duties")}</dt>
                    {figure("paths", |report| report.cost.map(|_| number(report.plan.len() as f64)))}
                </div>
                <div><dt>"Iterations"</dt>{figure("iterations", |report| Some(number(report.iterations as f64)))}</div>
                <div><dt>"Time"</dt>{figure("time", |report| Some(seconds(report.seconds)))}</div>
            </dl>
            {notes}
        </section>
    }
}
