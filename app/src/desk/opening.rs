//! Opening the files that the user picks or drops.

use leptos::html::Input;
use leptos::prelude::*;

use crate::browser::navigation::go_to;
use crate::import::Import;
use crate::import::extracts::is_extract;
use crate::plan::lab::Lab;
use crate::widgets::files::{browse, picked, read};

/// Opens an instance, a plan or a project, perhaps with an extract beside it.
pub fn open(lab: Lab, import: Import, files: Vec<web_sys::File>) {
    let (mut extracts, mut others): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| is_extract(&file.name()));
    if extracts.len().max(others.len()) > 1 {
        let advice = "Drop a single instance here. Matrices are added to a table once it is open.";
        return lab.feedback.complain("One file at a time".to_owned(), vec![advice.to_owned()]);
    }
    let mut add = move || {
        extracts.pop().into_iter().for_each(|file| import.add_extract(file));
        go_to("#solve");
    };
    match others.pop() {
        Some(file) => read(lab.feedback, file.into(), move |name, bytes| {
            import.open_file(name, bytes);
            add();
        }),
        None => add(),
    }
}

/// A button that opens what the user picks.
pub fn opener(lab: Lab, import: Import, (label, title): (&'static str, &'static str), class: &'static str) -> AnyView {
    let picker = NodeRef::<Input>::new();
    view! {
        <button class=class title=title on:click=move |_| browse(picker)>{label}</button>
        <input type="file" hidden node_ref=picker on:change=move |_| open(lab, import, picked(picker)) />
    }
    .into_any()
}
