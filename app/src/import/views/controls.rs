//! The controls of the import panel. Each change reads the file again.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::ReadOptions;
use web_sys::HtmlInputElement;

use crate::import::Import;
use crate::plan::lab::Lab;
use crate::widgets::fields::after_a_pause;
use crate::widgets::files;

/// Whether a fault asks for this option.
pub fn is_asked(import: Import, option: &str) -> bool {
    import.faults.read().iter().any(|fault| fault.option.as_deref() == Some(option))
}

/// Real streets take the place of estimates and matrices.
fn has_streets(import: Import) -> bool {
    import.draft.read().streets.is_some()
}

/// An option that is a number.
#[derive(Clone, Copy)]
pub struct Amount {
    pub option: &'static str,
    pub get: fn(&ReadOptions) -> Option<f64>,
    pub set: fn(&mut ReadOptions, Option<f64>),
}

pub const CAPACITY: Amount =
    Amount { option: "capacity", get: |options| options.capacity, set: |options, value| options.capacity = value };
pub const CAPACITY2: Amount =
    Amount { option: "capacity2", get: |options| options.capacity2, set: |options, value| options.capacity2 = value };
pub const CAPACITY3: Amount =
    Amount { option: "capacity3", get: |options| options.capacity3, set: |options, value| options.capacity3 = value };
pub const SERVICE: Amount =
    Amount { option: "service", get: |options| options.service, set: |options, value| options.service = value };
pub const BLANK_LOAD: Amount = Amount {
    option: "blank_load",
    get: |options| options.blank_load,
    set: |options, value| options.blank_load = value,
};
pub const MARGIN: Amount =
    Amount { option: "margin", get: |options| options.margin, set: |options, value| options.margin = value };
pub const EVEN_DAYS: Amount =
    Amount { option: "even_days", get: |options| options.even_days, set: |options, value| options.even_days = value };
pub const COMPACT: Amount =
    Amount { option: "compact", get: |options| options.compact, set: |options, value| options.compact = value };
pub const LATE_COST: Amount =
    Amount { option: "late_cost", get: |options| options.late_cost, set: |options, value| options.late_cost = value };
pub const OTHER_DRIVER_COST: Amount = Amount {
    option: "other_driver_cost",
    get: |options| options.other_driver_cost,
    set: |options, value| options.other_driver_cost = value,
};
pub const SERVICE_PER_UNIT: Amount = Amount {
    option: "service_per_unit",
    get: |options| options.service_per_unit,
    set: |options, value| options.service_per_unit = value,
};
pub const SPEED: Amount =
    Amount { option: "speed", get: |options| options.speed, set: |options, value| options.speed = value };
pub const DETOUR: Amount =
    Amount { option: "detour", get: |options| options.detour, set: |options, value| options.detour = value };
pub const TRANSFER: Amount =
    Amount { option: "transfer", get: |options| options.transfer, set: |options, value| options.transfer = value };
pub const VEHICLES: Amount = Amount {
    option: "vehicles",
    get: |options| options.vehicles.map(|count| count as f64),
    set: |options, value| options.vehicles = value.map(|count| count as usize),
};

/// The browser itself refuses what is no number, and says why.
pub fn amount(
    import: Import,
    label: &'static str,
    blank: &'static str,
    Amount { option, get, set }: Amount,
) -> AnyView {
    let input = NodeRef::<Input>::new();
    let value = Memo::new(move |_| get(&import.draft.read().reading));
    let take = move |input: HtmlInputElement| {
        if input.check_validity() && input.value().parse().ok() != value.get_untracked() {
            import.choose(|options| set(options, input.value().parse().ok()));
        }
    };
    // "1.0" on its way to "1.05" must stay as it is.
    Effect::new(move || {
        if let Some(input) = input.get().filter(|input| input.value().parse().ok() != value.get()) {
            input.set_value(&value.get().map(|value| value.to_string()).unwrap_or_default());
        }
    });
    let change = move |_| input.get().filter(|input| input.report_validity()).into_iter().for_each(take);
    let unit = move || {
        let unit = import.preview.read().table.as_ref().map(|table| table.understood.load_unit.clone());
        unit.filter(|_| option == "capacity").unwrap_or_default()
    };
    view! {
        <label class:asked=move || is_asked(import, option) data-unit=unit hidden=move || ["speed", "detour", "transfer"].contains(&option) && has_streets(import)>
            <span>{label}</span>
            <input type="number" min="0" step=if option == "vehicles" { "1" } else { "any" } placeholder=blank node_ref=input on:input=after_a_pause(take) on:change=change />
        </label>
    }
    .into_any()
}

/// An option that is a text, or blank. Only a pair or a range counts before it is finished, since half of one could name a row.
pub fn text(
    import: Import,
    (label, option): (&'static str, &'static str),
    blank: &'static str,
    get: impl Fn() -> Option<String> + Send + Sync + 'static,
    set: fn(&mut ReadOptions, Option<String>),
) -> AnyView {
    let value = Memo::new(move |_| get().unwrap_or_default());
    let take = move |input: HtmlInputElement| {
        let text = input.value().trim().to_owned();
        if text != value.get_untracked() {
            import.choose(|options| set(options, Some(text).filter(|text| !text.is_empty())));
        }
    };
    view! {
        <label class:asked=move || is_asked(import, option)>
            <span>{label}</span>
            <input autocomplete="off" placeholder=blank prop:value=value on:input=after_a_pause(move |input| if input.value().contains([',', '-']) { take(input) }) on:change=move |event| take(event_target(&event)) />
        </label>
    }
    .into_any()
}

/// A choice among labels, which `pick` gets by its place.
pub fn choice(
    import: Import,
    (label, option): (&'static str, &'static str),
    entries: impl Fn() -> (Vec<String>, usize) + Send + Sync + 'static,
    pick: impl Fn(usize) + 'static,
) -> AnyView {
    let entries = Memo::new(move |_| entries());
    let options = move || {
        let (labels, picked) = entries.get();
        labels
            .into_iter()
            .enumerate()
            .map(|(at, label)| view! { <option value=at prop:selected=at == picked>{label}</option> })
            .collect_view()
    };
    view! {
        <label class:asked=move || is_asked(import, option)>
            <span>{label}</span>
            <select on:change=move |event| event_target_value(&event).parse().into_iter().for_each(&pick)>{options}</select>
        </label>
    }
    .into_any()
}

/// Adds or removes the file with the distances (0) or the times (1).
pub fn matrix(lab: Lab, import: Import, label: &'static str, slot: usize) -> AnyView {
    let picker = NodeRef::<Input>::new();
    let set = move |file: Option<(String, Vec<u8>)>| {
        import.edit(|draft| {
            draft.matrices[slot] = file.map(|(name, bytes)| (name, bytes.into()));
            draft.reading_mut().transfer = None;
        });
    };
    let name = move || import.draft.read().matrices[slot].as_ref().map(|(name, _)| name.clone());
    let press = move |_| if name().is_some() { set(None) } else { files::browse(picker) };
    view! {
        <div class="field" role="group" aria-label=label hidden=move || has_streets(import)>
            <span>{label}</span>
            <button title="A matrix as CSV or in a workbook, or the JSON of an OSRM table" on:click=press>
                {move || name().map_or_else(|| "Add a matrix…".to_owned(), |name| format!("Remove {name}"))}
            </button>
            <input type="file" hidden node_ref=picker on:change=move |_| files::read_picked(lab.feedback, picker, move |name, bytes| set(Some((name, bytes)))) />
        </div>
    }
    .into_any()
}
