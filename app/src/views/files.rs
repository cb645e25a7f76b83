//! Files in and out.

use gloo_file::{Blob, File, ObjectUrl};
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::LARGEST_FILE;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, FileList, HtmlAnchorElement};

use crate::lab::Lab;

pub fn open(lab: Lab, files: Option<FileList>) {
    let Some(files) = files else { return };
    if files.length() > 1 {
        return lab.complain("One file at a time".to_owned(), vec!["Drop a single instance on the page.".to_owned()]);
    }
    let Some(file) = files.get(0).map(File::from) else { return };
    spawn_local(async move {
        // One byte past the limit is enough for the reader to refuse it.
        let start = file.slice(0, file.size().min(LARGEST_FILE as u64 + 1));
        match gloo_file::futures::read_as_bytes(&start).await {
            Ok(bytes) => lab.open_file(file.name(), bytes),
            Err(error) => lab.complain(format!("{} could not be opened", file.name()), vec![error.to_string()]),
        }
    });
}

pub fn download_result(lab: Lab) {
    let (Some(source), Some(report)) = (lab.source.get_untracked(), lab.report.get_untracked()) else { return };
    let (Ok(json), Ok(link)) = (serde_json::to_string_pretty(&report), document().create_element("a")) else { return };
    let stem = source.name.rsplit_once('.').map_or(&source.name[..], |(stem, _)| stem);
    let url = ObjectUrl::from(Blob::new_with_options(&*json, Some("application/json")));
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(&format!("{stem}-result.json"));
    link.click();
    set_timeout(move || drop(url), std::time::Duration::from_secs(60));
}

/// Takes files dropped anywhere on the page.
#[component]
pub fn DropZone(lab: Lab) -> impl IntoView {
    let hovering = RwSignal::new(false);
    let carries_files =
        |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragover, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            hovering.set(true);
        }
    });
    window_event_listener(ev::drop, move |event| {
        if carries_files(&event) {
            event.prevent_default();
            hovering.set(false);
            open(lab, event.data_transfer().and_then(|data| data.files()));
        }
    });
    view! {
        <div class="drop-zone" hidden=move || !hovering.get() on:dragleave=move |_| hovering.set(false)>
            <p>"Drop a Solomon file or a timetable"</p>
        </div>
    }
}
