//! The panel that shows how a file was read, and asks for what it lacks.

mod controls;
mod feed;
mod paste;
mod table;

use leptos::prelude::*;
use solver_core::Fault;

use super::notices::list;
use crate::import::{Import, Panel};
use crate::lab::Lab;

#[component]
pub fn ImportPanel(lab: Lab, import: Import) -> impl IntoView {
    paste::listen(import);
    let panel = Memo::new(move |_| import.panel.get());
    view! {
        {move || import.busy.get().filter(|_| panel.get() != Panel::Preview && lab.source.read().is_some()).map(|name| view! { <p class="reading">"Reading "{name}"…"</p> })}
        {move || match panel.get() {
            Panel::Closed => None,
            Panel::Paste => Some(paste::panel(import).into_any()),
            Panel::Preview => Some(preview(lab, import).into_any()),
        }}
    }
}

fn preview(lab: Lab, import: Import) -> impl IntoView {
    let is_feed = Memo::new(move |_| import.preview.read().feed.is_some());
    let has_faults = Memo::new(move |_| !import.faults.read().is_empty());
    let outcome = move || {
        let (faults, name) = (import.faults.get(), import.draft.read().name.clone());
        if faults.is_empty() {
            return view! { <div class="notes">{list(lab.outline.read().notes.clone())}</div> }.into_any();
        }
        let is_question = faults.iter().all(|fault| fault.option.is_some());
        let title = if is_question { format!("{name} needs an answer") } else { format!("{name} could not be read") };
        view! {
            <div class="notice" class:question=is_question role="alert">
                <h2>{title}</h2>
                {list(faults.iter().map(Fault::to_string).collect())}
            </div>
        }
        .into_any()
    };
    view! {
        <section class="panel import" aria-label="How the file was read" aria-busy=move || import.busy.read().is_some().to_string()>
            <div class="heading">
                <h2>"How to read "{move || import.draft.read().name.clone()}</h2>
                <div class="group">
                    <button on:click=move |_| import.close()>{move || if has_faults.get() { "Cancel" } else { "Close" }}</button>
                    <button class="primary" disabled=move || has_faults.get() && import.busy.read().is_none() on:click=move |_| import.solve()>
                        "Make a plan"
                    </button>
                </div>
            </div>
            {move || if is_feed.get() { feed::choices(import).into_any() } else { table::choices(lab, import).into_any() }}
            {outcome}
        </section>
    }
}
