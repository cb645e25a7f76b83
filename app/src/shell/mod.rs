//! The frame of the page, and its tabs.

mod course_bundle;
mod drop_zone;
mod toolbar;

use crate::browser::navigation::{self, Tab};
use crate::desk::screen;
use leptos::prelude::*;

use crate::compare::views::{Compare, Comparison};
use crate::import::Import;
use crate::plan::lab::Lab;
use crate::plan::views::pointer;
use crate::projects::Projects;
use crate::train::Training;
use crate::train::views::Train;
use crate::widgets::feedback;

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
    let (training, comparison) = (Training::new(lab, import.projects), Comparison::new(lab, import.projects));
    let batch = Signal::derive(move || match tab.get() {
        Tab::Solve | Tab::Learn => None,
        Tab::Compare => Some(comparison.batch),
        Tab::Train => Some(training.batch),
    });
    let content = move || match tab.get() {
        Tab::Solve => screen(lab, import, shows_settings),
        Tab::Learn => ().into_any(),
        Tab::Compare => view! { <Compare comparison /> }.into_any(),
        Tab::Train => view! { <Train lab training /> }.into_any(),
    };
    view! {
        <toolbar::Toolbar lab import shows_settings tab />
        <main><feedback::Error feedback=lab.feedback />{content}{course_bundle::place(lab, tab)}</main>
        <pointer::Tooltip lab />
        <drop_zone::DropZone lab import batch />
    }
}
