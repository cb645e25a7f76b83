//! Dragging a stop or trip onto another route or duty, and selecting by a click.

use leptos::ev;
use leptos::prelude::*;
use solver_core::pictures::Focus;
use web_sys::PointerEvent;

use super::pointer::focus_under;
use crate::plan::lab::{Lab, Tool};
use crate::widgets::events::SLIP;
use crate::widgets::events::{attribute, closest, listen, place_of};

/// Whether dragging a stop on the map changes its position, and not its route.
pub fn relocates(lab: Lab) -> bool {
    lab.selection.tool.get() == Some(Tool::Instance) && lab.document.outline.read().is_measured
}

/// The stop or trip that a press takes hold of, to move it in the plan.
pub fn grabbed(lab: Lab, event: &PointerEvent) -> Option<usize> {
    let item = attribute(event, "data-item")?.parse().ok()?;
    let is_relocated = relocates(lab) && closest(event, ".map").is_some();
    (event.button() == 0 && !is_relocated && lab.document.review.read().is_some() && lab.item(item).is_some())
        .then_some(item)
}

/// A finger's events all go to the element where it came down, so the target has to be looked up.
fn path_under(event: &PointerEvent) -> Option<usize> {
    let element = document().element_from_point(event.client_x() as f32, event.client_y() as f32)?;
    element.closest("[data-path]").ok()??.get_attribute("data-path")?.parse().ok()
}

pub fn watch(lab: Lab) {
    let selection = lab.selection;
    let grip = StoredValue::new(None::<(usize, (f64, f64))>);
    let pressed = StoredValue::new(None::<(Focus, (f64, f64))>);
    let has_slipped = |from: (f64, f64), to: (f64, f64)| (to.0 - from.0).hypot(to.1 - from.1) > SLIP;
    let let_go = move || {
        grip.set_value(None);
        pressed.set_value(None);
        selection.dragged.maybe_update(|dragged| dragged.take().is_some());
    };
    listen(ev::pointerdown, move |event| {
        grip.set_value(grabbed(lab, &event).map(|item| (item, place_of(&event))));
        let Focus { item, path } = focus_under(&event);
        let focus = Focus { item: item.filter(|&item| lab.item(item).is_some()), path };
        pressed.set_value(closest(&event, "#map .frame > svg, .rows > svg").map(|_| (focus, place_of(&event))));
    });
    listen(ev::pointermove, move |event| {
        if let Some((item, _)) = grip.get_value().filter(|grip| has_slipped(grip.1, place_of(&event))) {
            let_go();
            selection.forecast.set(None);
            selection.dragged.set(Some(item));
        }
        if selection.dragged.read().is_some() {
            let focus = Focus { item: None, path: target(lab, &event) };
            selection.focus.maybe_update(|old| std::mem::replace(old, focus) != focus);
            lab.forecast_drop();
        }
    });
    listen(ev::pointerup, move |event| {
        if let Some(item) = selection.dragged.get() {
            target(lab, &event).into_iter().for_each(|target| lab.move_item(item, target));
            selection.select(Focus { item: Some(item), path: None });
        } else if let Some((focus, _)) = pressed.get_value().filter(|press| !has_slipped(press.1, place_of(&event))) {
            selection.select(focus);
        }
        let_go();
    });
    listen(ev::pointercancel, move |_| let_go());
}

/// The route or duty beneath what is being dragged, unless that is its own.
fn target(lab: Lab, event: &PointerEvent) -> Option<usize> {
    let home = lab.document.scene().path_of(Focus { item: lab.selection.dragged.get(), path: None });
    path_under(event).filter(|&path| Some(path) != home)
}
