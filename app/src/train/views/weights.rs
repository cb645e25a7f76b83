//! The weights in use, and their files.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::Weights;

use crate::agent::library::{SLOTS, Slot, file_stem, title};
use crate::plan::lab::Lab;
use crate::widgets::files::{browse, download, read_picked, text_of};

fn row(lab: Lab, slot: Slot) -> impl IntoView {
    let own = lab.solver.library.get(slot.0, slot.1);
    let damage = lab.solver.library.damage.read().iter().find(|damage| damage.0 == slot).map(|damage| damage.1.clone());
    let text = match (&own, damage) {
        (Some(weights), _) => format!("Yours: {}", weights.origin()),
        (None, Some(cause)) => format!("Shipped. Those saved in this browser cannot be read: {cause}"),
        (None, None) => "Shipped".to_owned(),
    };
    let buttons = own.map(|weights| {
        let save = move |_| download(&format!("{}.json", file_stem(slot)), "application/json", &weights.to_json());
        let remove = move |_| {
            if window().confirm_with_message("Delete these weights, and use the shipped ones?").unwrap_or_default() {
                lab.solver.library.set(slot, None);
            }
        };
        view! { <div class="group"><button on:click=save>"Download"</button><button on:click=remove>"Delete"</button></div> }
    });
    view! { <li><strong>{title(slot)}</strong><span>{text}</span>{buttons}</li> }
}

#[component]
pub fn WeightsPanel(lab: Lab) -> impl IntoView {
    let picker = NodeRef::<Input>::new();
    let load = move |name: String, bytes: Vec<u8>| {
        leptos::task::spawn_local(async move {
            match Weights::read(text_of(&bytes).await.as_bytes()) {
                Ok(weights) => _ = lab.solver.library.adopt(weights),
                Err(error) => lab.feedback.refuse(format!("{name} holds no usable weights"), &error),
            }
        });
    };
    view! {
        <section class="panel padded" id="weights">
            <div class="heading">
                <h2>"Weights in use"</h2>
                <button on:click=move |_| browse(picker) title="A file from this page, or from colgen train">"Load weights…"</button>
                <input type="file" hidden node_ref=picker on:change=move |_| read_picked(lab.feedback, picker, load) />
            </div>
            <ul>{move || SLOTS.map(|slot| row(lab, slot))}</ul>
        </section>
    }
}
