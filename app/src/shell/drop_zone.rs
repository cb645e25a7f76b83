//! Files that are dropped on the page.

use leptos::ev;
use leptos::prelude::*;
use web_sys::DragEvent;

use crate::compare::batch::Batch;
use crate::desk::opening::open;
use crate::import::Import;
use crate::plan::lab::Lab;
use crate::widgets::files::{TAKES_FILES, dropped, read_each};

/// Takes files dropped anywhere on the page: into the batch on show, or else as the open instance.
#[component]
pub fn DropZone(lab: Lab, import: Import, batch: Signal<Option<Batch>>) -> impl IntoView {
    let hovering = RwSignal::new(false);
    let carries_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    let is_ours = || document().document_element().is_none_or(|root| !root.class_list().contains(TAKES_FILES));
    window_event_listener(ev::dragover, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            hovering.set(is_ours());
        }
    });
    window_event_listener(ev::drop, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            hovering.set(false);
            let files = dropped(&event);
            match batch.get_untracked() {
                _ if !is_ours() => {}
                Some(batch) => read_each(lab.feedback, files, move |name, bytes| batch.add(name, bytes)),
                None => open(lab, import, files),
            }
        }
    });
    view! {
        <div class="drop-zone" hidden=move || !hovering.get() on:dragleave=move |_| hovering.set(false)>
            <p>"Drop a spreadsheet, a GTFS feed, a benchmark file, a street extract, a plan or a project"</p>
        </div>
    }
}
