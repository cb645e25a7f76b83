//! The components of the page.

mod files;
mod import;
mod layers;
mod map;
mod notices;
mod pointer;
mod progress;
mod schedule;
mod settings;
mod summary;
mod toolbar;

use leptos::prelude::*;
use solver_core::Kind;

use crate::import::Import;
use crate::lab::Lab;
use crate::samples::FIRST;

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
    import.open_sample(FIRST);
    let shows_settings = RwSignal::new(false);
    let kind = Memo::new(move |_| lab.kind());
    view! {
        <toolbar::Toolbar lab import shows_settings />
        <main>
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
        </main>
        <pointer::Tooltip lab />
        <files::DropZone lab import />
    }
}
