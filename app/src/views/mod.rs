//! The components of the page.

mod batch;
mod cells;
mod compare;
mod decision;
mod device;
mod dragging;
mod events;
mod fields;
mod files;
mod import;
mod layers;
mod learn;
mod map;
mod navigation;
mod notices;
mod pointer;
mod progress;
mod results;
mod schedule;
mod settings;
mod summary;
mod toolbar;
mod train;
mod weights;
mod workbench;

use leptos::prelude::*;
use solver_core::Kind;

use crate::course::classroom::Classroom;
use crate::import::Import;
use crate::lab::{Lab, Tool};
use crate::projects::Projects;
use crate::training::Training;
use navigation::Tab;

pub fn start_page() {
    if let Some(splash) = document().get_element_by_id("splash") {
        splash.remove();
    }
    leptos::mount::mount_to_body(Page);
}

#[component]
fn Page() -> impl IntoView {
    let lab = Lab::new();
    let import = Import::new(lab, Projects::new(lab));
    let (shows_settings, tab) = (RwSignal::new(false), navigation::current_tab());
    // A class that opens a lesson's link has no use for a solve in the background.
    let is_wanted = Memo::new(move |was_wanted| was_wanted == Some(&true) || tab.get() != Tab::Learn);
    Effect::new(move || {
        if is_wanted.get() {
            import.resume();
        }
    });
    let classroom = Classroom::new(lab);
    let (training, comparison) = (Training::new(lab), compare::Comparison::new(lab));
    let batch = Signal::derive(move || match tab.get() {
        Tab::Solve | Tab::Learn => None,
        Tab::Compare => Some(comparison.batch),
        Tab::Train => Some(training.batch),
    });
    let content = move || match tab.get() {
        Tab::Solve => solve(lab, import, shows_settings),
        Tab::Learn => view! { <learn::Learn classroom /> }.into_any(),
        Tab::Compare => view! { <compare::Compare comparison /> }.into_any(),
        Tab::Train => view! { <train::Train lab training /> }.into_any(),
    };
    view! {
        <toolbar::Toolbar lab import shows_settings tab />
        <main><notices::Error lab />{content}</main>
        <pointer::Tooltip lab />
        <files::DropZone lab import batch />
    }
}

fn solve(lab: Lab, import: Import, shows_settings: RwSignal<bool>) -> AnyView {
    let kind = Memo::new(move |_| lab.kind());
    dragging::watch(lab);
    let pictures = move || match kind.get() {
        Kind::Routing => view! { <div class="pictures"><map::Map lab /><schedule::Timeline lab /></div> }.into_any(),
        _ => view! { <schedule::Duties lab /> }.into_any(),
    };
    view! {
        <div class="screen">
            {move || shows_settings.get().then(|| view! { <settings::SettingsForm lab kind /> }.into_any())}
            {view! { <import::ImportPanel lab import /> }.into_any()}
            {view! { <summary::Summary lab import /> }.into_any()}
            {workbench::bar(lab, import.projects)}
            {view! { <notices::Notices lab /> }.into_any()}
            <div class="bench" class:wide-tool=move || lab.tool.get() == Some(Tool::Runs)>
                {workbench::tool(lab, import)}
                {pictures}
            </div>
            {view! { <progress::Progress lab /> }.into_any()}
        </div>
        {view! { <decision::DecisionPanel lab /> }.into_any()}
    }
    .into_any()
}
