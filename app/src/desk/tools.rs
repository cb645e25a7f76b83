//! The workbench: a bar of tools, and the panel of the one in use.

use leptos::ev;
use leptos::html::H2;
use leptos::prelude::*;

use crate::import::Import;
use crate::plan::lab::{Lab, Phase, Tool};
use crate::plan::views::workbench::{downloads, instance, plan, runs, under_way};
use crate::widgets::events::{closest, listen};
use crate::widgets::fields::action;
use crate::widgets::layers::fresh;

pub fn tool_button(lab: Lab, tool: Tool, label: &'static str) -> AnyView {
    let is_open = move || lab.selection.tool.get() == Some(tool);
    let toggle = move |_| lab.selection.tool.set((!is_open()).then_some(tool));
    view! { <button data-tool aria-expanded=move || is_open().to_string() on:click=toggle>{label}</button> }.into_any()
}

pub fn bar(lab: Lab, import: Import) -> AnyView {
    let projects = import.projects;
    let has_fleet =
        Memo::new(move |_| lab.document.source.read().as_ref().is_some_and(|it| it.has_choices && !it.is_timetable));
    let fleet =
        move || has_fleet.get().then(|| view! { <button on:click=move |_| import.review()>"Edit the fleet"</button> });
    let has_clock = Memo::new(move |_| lab.document.outline.with(|it| it.notation.clock && !it.is_timetable()));
    let under_way = move || has_clock.get().then(|| tool_button(lab, Tool::UnderWay, "Plan from now"));
    listen(ev::keydown, move |event| {
        let key = event.key().to_lowercase();
        if (event.ctrl_key() || event.meta_key())
            && matches!(&key[..], "z" | "y")
            && closest(&event, "input:not([type=checkbox]), textarea").is_none()
        {
            event.prevent_default();
            lab.travel(key == "y" || event.shift_key());
        }
    });
    let travel = |label, forward: bool| {
        action(label, Signal::derive(move || lab.can_travel(forward)), Callback::new(move |()| lab.travel(forward)))
    };
    let can_improve =
        Signal::derive(move || lab.document.review.read().is_some() && lab.document.phase.get() != Phase::Solving);
    let saved = move || match lab.document.project.read().as_ref() {
        None => "",
        Some(_) if projects.is_shared.get() => "Also open in another tab",
        Some(key) if projects.is_saved(key) => "Saved",
        Some(_) if projects.is_saving.get() => "Saving",
        Some(_) => "Not saved",
    };
    let solver = view! {
        <button title="The bound, its charts and the Q-network" aria-pressed=move || lab.preferences.shows_solver.get().to_string()
            on:click=move |_| lab.preferences.toggle_solver()>"Inside the solver"</button>
    };
    let tools = [(Tool::Plan, "Edit the plan"), (Tool::Instance, "Edit the instance"), (Tool::Runs, "Costs and runs")];
    view! {
        <div class="tools" role="group" aria-label="Workbench">
            <div class="group">{tools.map(|(tool, label)| tool_button(lab, tool, label))}{fleet}{under_way}</div>
            <div class="group">{[action("Improve", can_improve, Callback::new(move |()| lab.improve())), travel("Undo", false), travel("Redo", true)]}</div>
            <p id="said" aria-live="polite">{lab.feedback.said}</p>
            <div class="group"><span id="saved">{saved}</span>{solver}{tool_button(lab, Tool::Projects, "Projects")}</div>
        </div>
    }
    .into_any()
}

pub fn tool(lab: Lab, import: Import) -> AnyView {
    let (open, kind) = (Memo::new(move |_| lab.selection.tool.get()), Memo::new(move |_| lab.nouns()));
    let panel = move || {
        let (Some(tool), _) = (open.get(), kind.get()) else { return ().into_any() };
        let (title, body) = untrack(|| match tool {
            Tool::Instance if lab.document.outline.read().blocks.is_some() => {
                ("The instance", instance::of_blocks(move || import.review()))
            }
            Tool::Plan => ("The plan", plan::plan(lab)),
            Tool::Instance => ("The instance", instance::instance(lab)),
            Tool::UnderWay => ("Plan from now", under_way::under_way(lab)),
            Tool::Runs => ("Costs and runs", runs::runs(lab)),
            Tool::Download => ("Download", downloads::downloads(lab)),
            Tool::Projects => ("Projects", super::projects::projects(lab, import)),
        });
        let heading = NodeRef::<H2>::new();
        heading.on_load(|heading| heading.focus().unwrap_or_default());
        view! {
            <section class="panel side tool" aria-label=title>
                <div class="heading"><h2 tabindex="-1" node_ref=heading>{title}</h2><button on:click=move |_| lab.selection.tool.set(None)>"Close"</button></div>
                {body}
            </section>
        }
        .into_any()
    };
    fresh(panel).into_any()
}
