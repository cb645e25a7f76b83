//! The map, with zoom and pan.

use leptos::ev;
use leptos::prelude::*;
use solver_core::StopOutline;
use solver_core::pictures::map::{Camera, MARGIN, draw, legend};
use solver_core::pictures::projection::Projection;
use solver_core::pictures::relief_map;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::dragging::{grabbed, relocates};
use super::layers::{Draw, Layers};
use super::street_map;
use crate::plan::lab::Lab;
use crate::widgets::events::SLIP;
use crate::widgets::events::{attribute, listen, place_of};
use crate::widgets::layers::{Heading, measured};

const ZOOM_STEP: f64 = 1.5;
const PAN_STEP: f64 = 40.0;

#[component]
pub fn Map(lab: Lab, #[prop(optional)] of_buses: bool) -> impl IntoView {
    let (draw, label, keys): (Draw, _, &[_]) = match of_buses {
        true => (
            relief_map::draw,
            "Map of the garage and the relief points. The arrow keys move it.",
            &[("depot", "Garage"), ("stop", "Relief point")],
        ),
        false => (
            draw,
            "Map of the stops and routes. The arrow keys move it.",
            &[("depot", "Depot"), ("stop", "Stop"), ("stem", "To and from the depot")],
        ),
    };
    let (frame, size) = measured();
    let camera = RwSignal::new(Camera::FITTED);
    let file = Memo::new(move |_| lab.document.source.read().as_ref().map(|source| source.bytes.as_ptr().addr()));
    Effect::new(move || {
        file.track();
        camera.set(Camera::FITTED);
    });
    let zoom = move |factor: f64| camera.set(camera.get().zoomed(factor, (size.get().0 / 2.0, size.get().1 / 2.0)));
    let pan = move |by: (f64, f64)| camera.set(camera.get().panned(by));

    let within = move |event: &MouseEvent| {
        let (corner, (x, y)) = (frame.get().map(|frame| frame.get_bounding_client_rect()), place_of(event));
        corner.map_or((x, y), |corner| (x - corner.x(), y - corner.y()))
    };
    let wheel = move |event: WheelEvent| {
        event.prevent_default();
        camera.set(camera.get().zoomed((-event.delta_y().clamp(-150.0, 150.0) / 400.0).exp(), within(&event)));
    };
    let grip = StoredValue::new(None::<(f64, f64)>);
    let held = lab.selection.relocated;
    let press = move |event: PointerEvent| {
        let stop = attribute(&event, "data-item").and_then(|stop| stop.parse().ok()).filter(|_| relocates(lab));
        held.set(stop.map(|stop| (stop, None)));
        grip.set_value(grabbed(lab, &event).is_none().then(|| place_of(&event)));
    };
    let drag = move |event: PointerEvent| {
        let now = (event.buttons() != 0 && event.is_primary()).then(|| place_of(&event));
        match (grip.get_value().zip(now), held.get()) {
            (Some((from, to)), Some((stop, spot))) if spot.is_some() || (to.0 - from.0).hypot(to.1 - from.1) > SLIP => {
                held.set(Some((stop, Some(within(&event)))));
            }
            (Some((from, to)), None) => {
                pan((to.0 - from.0, to.1 - from.1));
                grip.set_value(now);
            }
            _ => {}
        }
    };
    listen(ev::pointerup, move |_| {
        let released = held.write().take();
        grip.set_value(None);
        let Some((stop, Some(spot))) = released else { return };
        let (outline, camera) = (lab.document.outline.get(), camera.get());
        let (x, y) = Projection::fit(&outline, size.get(), MARGIN).locate(camera.fitted(spot), 2.0 / camera.zoom);
        let Some(StopOutline { id, name, .. }) = outline.stops.get(stop).cloned() else { return };
        lab.edit(format!("Moved {name} on the map"), move |edits, outline| {
            let mut row = outline.stops.iter().find(|stop| stop.id == id).ok_or("That stop is gone.")?.clone();
            (row.x, row.y) = (x, y);
            edits.set_stop(row);
            Ok(())
        });
    });
    listen(ev::pointercancel, move |_| {
        held.set(None);
        grip.set_value(None);
    });
    let doublings = Memo::new(move |_| camera.get().zoom.log2().max(0.0) as i32);
    let ghost = move || held.get().and_then(|held| held.1).map(|(x, y)| format!("M{x} {y}h0"));
    let key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowLeft" => pan((PAN_STEP, 0.0)),
            "ArrowRight" => pan((-PAN_STEP, 0.0)),
            "ArrowUp" => pan((0.0, PAN_STEP)),
            "ArrowDown" => pan((0.0, -PAN_STEP)),
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <section class="panel" id="map">
            <Heading title="Map" keys />
            <div class="frame" node_ref=frame>
                <svg
                    class="map"
                    role="img"
                    aria-label=label
                    tabindex="0"
                    on:wheel=wheel
                    on:pointerdown=press
                    on:pointermove=drag
                    on:keydown=key
                >
                    <g transform=move || camera.get().transform() style=move || format!("--zoom: {}", camera.get().zoom)>
                        {street_map::beneath(lab, size, camera)}
                        <Layers lab size draw doublings />
                    </g>
                    <path class="ghost" d=ghost></path>
                    <g class="scale" inner_html=move || legend(&lab.document.outline.read(), size.get(), camera.get())></g>
                </svg>
                <div class="zoom">
                    <button aria-label="Zoom in" on:click=move |_| zoom(ZOOM_STEP)>"+"</button>
                    <button aria-label="Zoom out" on:click=move |_| zoom(1.0 / ZOOM_STEP)>"−"</button>
                    <button on:click=move |_| camera.set(Camera::FITTED)>"Fit"</button>
                </div>
            </div>
            {street_map::controls(lab)}
        </section>
    }
}
