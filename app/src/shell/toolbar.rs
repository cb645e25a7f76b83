//! The bar at the top: pick an instance, solve it, take the result.

use leptos::prelude::*;
use solver_core::Kind;

use crate::browser::navigation::{Navigation, Tab};
use crate::desk::opening::opener;
use crate::desk::tools::tool_button;
use crate::import::samples::SAMPLES;
use crate::import::{Import, Panel};
use crate::plan::lab::{Lab, Phase, Tool};

const FILES: &str = "A spreadsheet of stops or trips, a GTFS feed, a benchmark file, a street extract or a project. It stays on this computer.";

#[component]
pub fn Toolbar(lab: Lab, import: Import, shows_settings: RwSignal<bool>, tab: Memo<Tab>) -> impl IntoView {
    view! {
        <header class="toolbar">
            <h1><img src="icon.svg" alt="" width="26" height="26" />"Colgen Lab"</h1>
            <Navigation tab />
            <Show when=move || tab.get() == Tab::Solve><SolveControls lab import shows_settings /></Show>
        </header>
    }
}

#[component]
fn SolveControls(lab: Lab, import: Import, shows_settings: RwSignal<bool>) -> impl IntoView {
    let sample = move || lab.document.source.read().as_ref().and_then(|source| source.sample);
    let options = move |kind: Kind| {
        let samples = SAMPLES.iter().enumerate().filter(|(_, sample)| sample.kind == kind);
        samples.map(|(index, sample)| view! { <option value=index>{sample.name}</option> }).collect_view()
    };
    let pick_sample =
        move |event| event_target_value(&event).parse().into_iter().for_each(|index| import.open_sample(index));
    view! {
        <div class="group">
            <select aria-label="Sample" prop:value=move || sample().map(|index| index.to_string()).unwrap_or_default() on:change=pick_sample>
                <option value="" disabled>"Try a sample…"</option>
                <optgroup label="Vehicle routes">{options(Kind::Routing)}</optgroup>
                <optgroup label="Driver duties">{options(Kind::Duties)}</optgroup>
            </select>
            {opener(lab, import, ("Open file…", FILES), "")}
            <button on:click=move |_| import.panel.set(Panel::Paste) title="Cells from a spreadsheet, and templates">"Paste…"</button>
        </div>
        <div class="group actions">
            <button id="settings-button" aria-expanded=move || shows_settings.get().to_string() on:click=move |_| shows_settings.update(|shows| *shows = !*shows)>
                "Settings"
            </button>
            {tool_button(lab, Tool::Download, "Download")}
            <button disabled=move || lab.document.phase.get() != Phase::Solving on:click=move |_| lab.stop()>"Stop"</button>
            <button class="primary" disabled=move || lab.document.source.read().is_none() on:click=move |_| import.solve()>"Solve"</button>
        </div>
    }
}
