//! The extract, how far it has been read, and the addresses that it leaves in doubt.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::Doubt;
use solver_core::figures::counted;

use super::controls::is_asked;
use crate::import::Import;
use crate::widgets::files;

/// More fields than this would make typing slow.
const MOST_DOUBTS: usize = 100;

pub fn field(import: Import) -> AnyView {
    let picker = NodeRef::<Input>::new();
    let name = move || {
        import.draft.read().streets.as_ref().filter(|_| !is_asked(import, "streets")).map(|(name, _)| name.clone())
    };
    let press = move |_| {
        if name().is_some() {
            import.extracts.forget();
            import.edit(|draft| draft.streets = None);
        } else {
            files::browse(picker)
        }
    };
    let lacks_positions = move || {
        let has_addresses = import.preview.read().table.as_ref().is_some_and(|it| !it.understood.addresses.is_empty());
        is_asked(import, "streets") || (has_addresses && name().is_none())
    };
    view! {
        <div class="field" class:asked=lacks_positions role="group" aria-label="Real streets">
            <span>"Real streets (.osm.pbf)"</span>
            <button title="An OpenStreetMap extract of your area, as Geofabrik and BBBike offer them. It stays on this computer." on:click=press>
                {move || name().map_or_else(|| "Add an extract…".to_owned(), |name| format!("Remove {name}"))}
            </button>
            <input type="file" hidden node_ref=picker on:change=move |_| files::picked(picker).into_iter().for_each(|file| import.add_extract(file)) />
        </div>
    }
    .into_any()
}

pub fn progress(import: Import) -> AnyView {
    let progress = import.extracts.progress;
    view! {
        <div class="extracting" role="group" aria-label="Reading the extract" hidden=move || progress.read().is_none()>
            <span>"Finding the streets in "{move || progress.get().map(|it| it.0)}</span>
            <progress aria-label="Share that is done" value=move || progress.get().map_or(0.0, |it| it.1)></progress>
            <button on:click=move |_| import.extracts.stop()>"Stop reading"</button>
        </div>
    }
    .into_any()
}

fn doubt(import: Import, Doubt { address, matches }: Doubt) -> AnyView {
    let address = StoredValue::new(address);
    let given = move || import.draft.read().reading.positions.get(&*address.read_value()).cloned().unwrap_or_default();
    let settle = move |event| {
        let position = event_target_value(&event).trim().to_owned();
        import.choose(|options| {
            options.positions.remove(&*address.read_value());
            options.positions.extend((!position.is_empty()).then(|| (address.get_value(), position)));
        });
    };
    let first = if matches.is_empty() { "Not in the extract" } else { "Pick a match…" };
    let options = matches.into_iter().map(|(label, position)| view! { <option value=position.clone() prop:selected=move || given() == position>{label}</option> });
    view! {
        <li>
            <span>{address.get_value()}</span>
            <select aria-label=format!("Match of {}", address.read_value()) on:change=settle><option value="">{first}</option>{options.collect_view()}</select>
            <input aria-label=format!("Position of {}", address.read_value()) placeholder="or latitude, longitude" prop:value=given on:change=settle />
        </li>
    }
    .into_any()
}

pub fn doubts(import: Import) -> AnyView {
    let all = Memo::new(move |_| {
        import.preview.read().table.as_ref().map(|it| it.understood.doubts.clone()).unwrap_or_default()
    });
    let shown = move || {
        let mut all = all.get();
        if all.len() > MOST_DOUBTS {
            all.retain(|doubt| !import.draft.read().reading.positions.contains_key(&doubt.address));
        }
        all.into_iter().take(MOST_DOUBTS).map(|it| doubt(import, it)).collect_view()
    };
    view! {
        <section class="doubts" aria-label="Doubtful addresses" hidden=move || all.read().is_empty()>
            <div class="group">
                <h3>{move || counted(all.read().len(), "address has no sure match", "addresses have no sure match")}</h3>
                <button hidden=move || !is_asked(import, "best_matches") on:click=move |_| import.choose(|options| options.best_matches = true)>
                    "Take the best match of each"
                </button>
            </div>
            <ul>{shown}</ul>
        </section>
    }
    .into_any()
}
