//! Cells pasted from a spreadsheet, and the templates to fill in.

use leptos::ev;
use leptos::prelude::*;
use solver_core::Kind;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, HtmlInputElement};

use crate::import::Import;
use crate::widgets::events;

const NAME: &str = "Pasted cells";

/// Takes several lines pasted anywhere but into a field.
pub fn listen(import: Import) {
    events::listen(ev::paste, move |event| {
        let is_field = event.target().is_some_and(|target| target.has_type::<HtmlInputElement>());
        let text =
            event.dyn_ref::<ClipboardEvent>().and_then(|event| event.clipboard_data()?.get_data("text/plain").ok());
        if let Some(text) = text.filter(|text| !is_field && text.trim().contains('\n')) {
            import.open_file(NAME.to_owned(), text.into_bytes());
        }
    });
}

pub fn template_link(problem: Kind) -> impl IntoView {
    let items = if problem == Kind::Duties { "trips" } else { "stops" };
    view! { <a href=format!("templates/{items}.csv") download="">{format!("template for {items}")}</a> }
}

fn workbook_link() -> impl IntoView {
    view! { <a href="templates/day.xlsx" download="">"template workbook"</a> }
}

pub fn panel(import: Import) -> impl IntoView {
    let text = RwSignal::new(String::new());
    view! {
        <section class="panel import" aria-label="Paste cells">
            <div class="heading">
                <h2>"Paste cells from a spreadsheet"</h2>
                <div class="group">
                    <button on:click=move |_| import.close()>"Cancel"</button>
                    <button class="primary" disabled=move || text.read().trim().is_empty() on:click=move |_| import.open_file(NAME.to_owned(), text.get().into_bytes())>
                        "Read"
                    </button>
                </div>
            </div>
            <textarea aria-label="Cells" rows="5" placeholder="Copy your stops or trips with their header row, and paste them here." on:input=move |event| text.set(event_target_value(&event))></textarea>
            <p class="hint">
                "Stops need a position, and trips a start and an end. Fill in the "{template_link(Kind::Routing)}" or the "
                {template_link(Kind::Duties)}". The "{workbook_link()}" has vehicles too, and every rule. You can also drop a CSV, XLSX, XLS or ODS file, a GTFS feed, VROOM’s JSON or a benchmark file on the page."
            </p>
        </section>
    }
}
