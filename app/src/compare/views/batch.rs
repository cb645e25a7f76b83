//! Picking the instances of a training or a race.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::Kind;
use solver_core::figures::counted;

use crate::compare::batch::{Batch, Origin};
use crate::plan::lab::Lab;
use crate::widgets::fields::{select, whole_number};
use crate::widgets::files;

const ORIGINS: &[(Origin, &str)] = &[
    (Origin::Generated(Kind::Routing), "Generated routes"),
    (Origin::Generated(Kind::Duties), "Generated timetables"),
    (Origin::Open, "The open instance"),
    (Origin::Files, "Your files"),
];

pub fn batch_fields(lab: Lab, batch: Batch) -> AnyView {
    let picker = NodeRef::<Input>::new();
    let tally = move || match (batch.files.read().len(), batch.unread.read().len()) {
        (files, 0) => counted(files, "file", "files"),
        (_, unread) => format!("Reading {}…", counted(unread, "file", "files")),
    };
    let details = move || {
        match batch.origin.get() {
        Origin::Generated(kind) => view! {
            {whole_number(if kind == Kind::Duties { "Trips" } else { "Customers" }, batch.size, (5, 400))}
            {whole_number("How many", batch.count, (1, 500))}
        }
        .into_any(),
        Origin::Open => ().into_any(),
        Origin::Files => view! {
            <div class="field files">
                <span id="batch-files">{tally}</span>
                <div class="group">
                    <button type="button" on:click=move |_| files::browse(picker)>"Add files…"</button>
                    <button type="button" on:click=move |_| batch.add_projects()>"Add my projects"</button>
                    <button type="button" disabled=move || batch.files.read().is_empty() on:click=move |_| batch.files.set(Vec::new())>"Clear"</button>
                </div>
                <input type="file" multiple hidden node_ref=picker on:change=move |_| files::read_picked(lab.feedback, picker, move |name, bytes| batch.add(name, bytes)) />
            </div>
        }
        .into_any(),
    }
    };
    (select("Instances", ORIGINS, move || batch.origin.get(), move |origin| batch.origin.set(origin)), details)
        .into_any()
}
