//! Finding out what an event is about.

use leptos::ev::EventDescriptor;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent};

/// A press that moves no farther than this many pixels is a click.
pub const SLIP: f64 = 4.0;

/// The event's target, or the nearest element around it, that fits `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn attribute(event: &Event, name: &str) -> Option<String> {
    closest(event, &format!("[{name}]"))?.get_attribute(name)
}

/// Where the pointer is in the window.
pub fn place_of(event: &MouseEvent) -> (f64, f64) {
    (f64::from(event.client_x()), f64::from(event.client_y()))
}

/// Listens on the window for as long as the current component lives.
pub fn listen<E: EventDescriptor<EventType: JsCast> + 'static>(event: E, hear: impl Fn(E::EventType) + 'static) {
    let listener = window_event_listener(event, hear);
    on_cleanup(move || listener.remove());
}

pub fn select_all(selector: &str) -> Vec<Element> {
    let Ok(nodes) = document().query_selector_all(selector) else { return Vec::new() };
    (0..nodes.length()).filter_map(|at| nodes.get(at)?.dyn_into().ok()).collect()
}

/// Sets or clears a class of the whole page.
pub fn mark_page(class: &str, is_on: bool) {
    document().document_element().map(|root| root.class_list().toggle_with_force(class, is_on));
}
