//! Escape closes whatever is open, one thing at a time, from the most fleeting on.

use leptos::ev;
use leptos::prelude::*;
use solver_core::pictures::Focus;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};

use crate::import::{Import, Panel};
use crate::plan::lab::Lab;
use crate::widgets::events::{closest, listen, select_all};

/// The keyboard's focus goes back to the button that opened a panel.
fn focus(selector: &str) {
    select_all(selector).first().and_then(|button| button.dyn_ref::<HtmlElement>()?.focus().ok());
}

pub fn watch(lab: Lab, import: Import, shows_settings: RwSignal<bool>) {
    let selection = lab.selection;
    listen(ev::keydown, move |event| {
        let search = closest(&event, "[type=search]").and_then(|field| field.dyn_into::<HtmlInputElement>().ok());
        if event.key() != "Escape" || event.default_prevented() || search.is_some_and(|field| !field.value().is_empty())
        {
            return;
        }
        if selection.dragged.read().is_some() || selection.relocated.read().is_some() {
            selection.dragged.set(None);
            selection.relocated.set(None);
        } else if lab.feedback.notice.read().is_some() {
            lab.feedback.notice.set(None);
        } else if shows_settings.get() {
            focus("#settings-button");
            shows_settings.set(false);
        } else if import.panel.get() != Panel::Closed {
            focus(".toolbar .primary");
            import.finish();
        } else if selection.tool.read().is_some() {
            focus("[data-tool][aria-expanded=true]");
            selection.tool.set(None);
        } else if let Some(notes) = select_all(".notes [open]").first() {
            notes.remove_attribute("open").unwrap_or_default();
        } else {
            if closest(&event, "#list ol").is_some() {
                focus("#list [aria-expanded=true]");
            }
            selection.select(Focus::default());
        }
    });
}
