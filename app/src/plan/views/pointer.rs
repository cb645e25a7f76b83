//! Pointing at things, and the tooltip that follows.

use leptos::ev;
use leptos::prelude::*;
use solver_core::figures::number;
use solver_core::pictures::Focus;
use web_sys::PointerEvent;

use crate::plan::lab::Lab;
use crate::plan::tooltip::{Card, cards};
use crate::widgets::events::{attribute, closest, place_of};

const OFFSET: f64 = 16.0;

pub fn focus_under(event: &PointerEvent) -> Focus {
    let index = |name: &str| attribute(event, name)?.parse().ok();
    Focus { item: index("data-item"), path: index("data-path") }
}

#[component]
pub fn Tooltip(lab: Lab) -> impl IntoView {
    let pointer = RwSignal::new((0.0, 0.0));
    let is_in_list = RwSignal::new(false);
    let set_focus = move |focus: Focus| {
        if lab.selection.focus.get_untracked() != focus {
            lab.selection.focus.set(focus);
        }
    };
    let point = move |event: PointerEvent| {
        let is_dragging = event.type_() == "pointermove" && event.buttons() != 0;
        if lab.selection.dragged.read_untracked().is_none() {
            set_focus(if is_dragging { Focus::default() } else { focus_under(&event) });
        }
        let is_there = closest(&event, "#list").is_some();
        is_in_list.maybe_update(|was| std::mem::replace(was, is_there) != is_there);
        pointer.set(place_of(&event));
    };
    window_event_listener(ev::pointermove, point);
    window_event_listener(ev::pointerdown, point);
    window_event_listener(ev::pointercancel, move |_| set_focus(Focus::default()));
    window_event_listener(ev::pointerout, move |event| {
        if event.related_target().is_none() && event.pointer_type() == "mouse" {
            set_focus(Focus::default());
        }
    });

    // It opens toward the middle of the window, so that it stays inside.
    let transform = move || {
        let along =
            |at: f64, extent: Result<wasm_bindgen::JsValue, _>| match extent.ok().and_then(|extent| extent.as_f64()) {
                Some(extent) if at > extent / 2.0 => format!("max(0px, {}px - 100%)", at - OFFSET),
                Some(extent) => format!("min({}px, {extent}px - 100%)", at + OFFSET),
                None => format!("{at}px"),
            };
        let (x, y) = pointer.get();
        format!("translate({}, {})", along(x, window().inner_width()), along(y, window().inner_height()))
    };
    let moving = move || {
        let (name, noun) = (lab.item(lab.selection.dragged.get()?)?.1, lab.nouns()[1].to_lowercase());
        let target = lab
            .selection
            .focus
            .get()
            .path
            .map_or(format!("another {noun}"), |path| format!("{noun} {}", lab.document.number(path)));
        let forecast = lab.selection.forecast.get().filter(|it| Some(it.target) == lab.selection.focus.get().path);
        let (added, faults) = forecast.map(|it| (it.added_cost, it.faults)).unwrap_or_default();
        let cost = added.map(|added| ("Cost", format!("{}{}", if added >= 0.005 { "+" } else { "" }, number(added))));
        Some(Card { title: format!("Move {name} to {target}"), rows: Vec::from_iter(cost), faults })
    };
    let cards = Memo::new(move |_| match moving() {
        Some(card) => vec![card],
        // The list says the same.
        None if is_in_list.get() => Vec::new(),
        None => cards(&lab.document.scene(), lab.selection.focus.get()),
    });
    let card = |card: Card| {
        let rows = card.rows.into_iter().map(|(name, value)| view! { <dt>{name}</dt><dd>{value}</dd> });
        let faults = card.faults.into_iter().map(|fault| view! { <p class="fault">"Not legal: "{fault}</p> });
        view! { <strong>{card.title}</strong><dl>{rows.collect_view()}</dl>{faults.collect_view()} }
    };
    view! {
        <Show when=move || !cards.read().is_empty()>
            <div class="tooltip" role="tooltip" style:transform=transform>{move || cards.get().into_iter().map(card).collect_view()}</div>
        </Show>
    }
}
