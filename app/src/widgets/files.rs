//! Files in and out.

use gloo_file::{Blob, File, ObjectUrl};
use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::LARGEST_FILE;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, FileList, HtmlAnchorElement};

use super::feedback::Feedback;

fn listed(files: Option<FileList>) -> Vec<web_sys::File> {
    files.iter().flat_map(|files| (0..files.length()).filter_map(|at| files.get(at))).collect()
}

/// While the page has this class, the view on show takes dropped files itself.
pub const TAKES_FILES: &str = "takes-files";

pub fn dropped(event: &DragEvent) -> Vec<web_sys::File> {
    listed(event.data_transfer().and_then(|data| data.files()))
}

pub fn read_each(feedback: Feedback, files: Vec<web_sys::File>, take: impl Fn(String, Vec<u8>) + Copy + 'static) {
    files.into_iter().for_each(|file| read(feedback, file.into(), take));
}

pub fn read(feedback: Feedback, file: File, take: impl FnOnce(String, Vec<u8>) + 'static) {
    if file.size() > LARGEST_FILE as u64 {
        let cause = format!("the file is larger than the limit of {} MB", LARGEST_FILE >> 20);
        return feedback.complain(format!("{} could not be read", file.name()), vec![cause]);
    }
    spawn_local(async move {
        match gloo_file::futures::read_as_bytes(&file).await {
            Ok(bytes) => take(file.name(), bytes),
            Err(error) => feedback.complain(format!("{} could not be opened", file.name()), vec![error.to_string()]),
        }
    });
}

/// As the browser decodes a text file: UTF-8, unless a byte-order mark says otherwise.
pub async fn text_of(bytes: &[u8]) -> String {
    gloo_file::futures::read_as_text(&Blob::new(bytes)).await.unwrap_or_default()
}

/// Opens the dialog of a hidden file input.
pub fn browse(picker: NodeRef<Input>) {
    picker.get().into_iter().for_each(|input| input.click());
}

/// A button that asks for a file.
pub fn file_button(
    feedback: Feedback,
    label: &'static str,
    take: impl Fn(String, Vec<u8>) + Copy + Send + 'static,
) -> AnyView {
    let picker = NodeRef::<Input>::new();
    view! {
        <button type="button" on:click=move |_| browse(picker)>{label}</button>
        <input type="file" hidden node_ref=picker on:change=move |_| read_picked(feedback, picker, take) />
    }
    .into_any()
}

/// Hands `take` the name and content of each file that was picked in an input.
pub fn read_picked(feedback: Feedback, picker: NodeRef<Input>, take: impl Fn(String, Vec<u8>) + Copy + 'static) {
    read_each(feedback, picked(picker), take);
}

pub fn picked(picker: NodeRef<Input>) -> Vec<web_sys::File> {
    let files = listed(picker.get().and_then(|input| input.files()));
    // So that picking the same file again, once corrected, is a change.
    picker.get().into_iter().for_each(|input| input.set_value(""));
    files
}

pub fn download(name: &str, media_type: &str, content: &(impl AsRef<[u8]> + ?Sized)) {
    let Ok(link) = document().create_element("a") else { return };
    let url = ObjectUrl::from(Blob::new_with_options(content.as_ref(), Some(media_type)));
    let link: HtmlAnchorElement = link.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || drop(url), std::time::Duration::from_secs(60));
}
