//! The Solve tab, where the open work, the import of files and the projects come together.

mod escape;
pub mod opening;
mod projects;
mod summary;
pub mod tools;
mod welcome;

use leptos::prelude::*;
use solver_core::Kind;

use crate::import::views::ImportPanel;
use crate::import::{Import, Panel};
use crate::plan::lab::{Lab, Tool};
use crate::plan::views::{decision, dragging, list, map, notices, prediction, progress, schedule, settings};

pub fn screen(lab: Lab, import: Import, shows_settings: RwSignal<bool>) -> AnyView {
    let kind = Memo::new(move |_| lab.kind());
    dragging::watch(lab);
    escape::watch(lab, import, shows_settings);
    let (shows_solver, has_tool) =
        (lab.preferences.shows_solver, Memo::new(move |_| lab.selection.tool.read().is_some()));
    let offers_last_plan = Signal::derive(move || import.panel.get() == Panel::Closed);
    let has_blocks = Memo::new(move |_| lab.document.outline.read().blocks.is_some());
    let pictures = move || match kind.get() {
        _ if has_blocks.get() => schedule::run_cut(lab),
        Kind::Routing => view! { <div class="pictures"><map::Map lab /><schedule::Timeline lab /></div> }.into_any(),
        _ => view! { <schedule::Duties lab /> }.into_any(),
    };
    view! {
        <div class="screen">
            {welcome::welcome(lab, import)}
            {move || shows_settings.get().then(|| view! { <settings::SettingsForm lab kind /> }.into_any())}
            {view! { <ImportPanel lab import /> }.into_any()}
            {view! { <summary::Summary lab import /> }.into_any()}
            {tools::bar(lab, import)}
            {view! { <notices::Notices lab offers_last_plan /> }.into_any()}
            <div class="bench" class:wide-tool=move || lab.selection.tool.get() == Some(Tool::Runs)>
                {tools::tool(lab, import)}
                {move || (!has_tool.get()).then(|| list::list(lab))}
                {pictures}
            </div>
            {move || shows_solver.get().then(|| view! { <progress::Progress lab /> }.into_any())}
        </div>
        {move || shows_solver.get().then(|| view! { {prediction::prediction(lab)}<decision::DecisionPanel lab /> }.into_any())}
    }
    .into_any()
}
