//! The components of the page.

mod batch;
mod cells;
mod compare;
mod decision;
mod device;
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

use leptos::prelude::*;
use solver_core::Kind;

use crate::course::classroom::Classroom;
use crate::import::Import;
use crate::lab::Lab;
use crate::samples::FIRST;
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
    let import = Import::new(lab);
    let (shows_settings, tab) = (RwSignal::new(false), navigation::current_tab());
    // A class that opens a lesson's link has no use for a solve in the background.
    Effect::new(move |has_opened: Option<bool>| {
        let opens = has_opened != Some(true) && tab.get() != Tab::Learn;
        if opens && import.busy.read_untracked().is_none() {
            untrack(|| import.open_sample(FIRST));
        }
        opens || has_opened == Some(true)
    });
    let classroom = Classroom::new(lab);
    let (training, comparison) = (Training::new(lab), compare::Comparison::new(lab));
    let batch = Signal::derive(move || match tab.get() {
        Tab::Solve | Tab::Learn => None,
        Tab::Compare => Some(comparison.batch),
        Tab::Train => Some(training.batch),
    });
    let content = move || match tab.get() {
        Tab::Solve => view! { <Solve lab import shows_settings /> }.into_any(),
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

#[component]
fn Solve(lab: Lab, import: Import, shows_settings: RwSignal<bool>) -> impl IntoView {
    let kind = Memo::new(move |_| lab.kind());
    view! {
        <div class="screen">
            <Show when=move || shows_settings.get()>
                <settings::SettingsForm lab kind />
            </Show>
            <import::ImportPanel lab import />
            <notices::Notices lab />
            <summary::Summary lab import />
            <Show when=move || kind.get() == Kind::Routing fallback=move || view! { <schedule::Duties lab /> }>
                <div class="pictures">
                    <map::Map lab />
                    <schedule::Timeline lab />
                </div>
            </Show>
            <progress::Progress lab />
        </div>
        <decision::DecisionPanel lab />
    }
}
