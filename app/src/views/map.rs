//! The map, with zoom and pan.

use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent, WheelEvent};

use super::layers::{Heading, Layers, measured};
use crate::lab::Lab;
use crate::pictures::map::{Camera, draw, legend};

const ZOOM_STEP: f64 = 1.5;
const PAN_STEP: f64 = 40.0;

#[component]
pub fn Map(lab: Lab) -> impl IntoView {
    let (frame, size) = measured();
    let camera = RwSignal::new(Camera::FITTED);
    Effect::new(move || {
        lab.source.track();
        camera.set(Camera::FITTED);
    });
    let zoom = move |factor: f64| camera.set(camera.get().zoomed(factor, (size.get().0 / 2.0, size.get().1 / 2.0)));
    let pan = move |by: (f64, f64)| camera.set(camera.get().panned(by));

    let wheel = move |event: WheelEvent| {
        event.prevent_default();
        let Some(corner) = frame.get().map(|frame| frame.get_bounding_client_rect()) else { return };
        let around = (f64::from(event.client_x()) - corner.x(), f64::from(event.client_y()) - corner.y());
        camera.set(camera.get().zoomed((-event.delta_y().clamp(-150.0, 150.0) / 400.0).exp(), around));
    };
    let grip = StoredValue::new(None::<(f64, f64)>);
    let place = |event: &PointerEvent| (f64::from(event.client_x()), f64::from(event.client_y()));
    let drag = move |event: PointerEvent| {
        let now = (event.buttons() != 0).then(|| place(&event));
        if let Some((from, to)) = grip.get_value().zip(now).filter(|_| event.is_primary()) {
            pan((to.0 - from.0, to.1 - from.1));
        }
        grip.update_value(|grip| *grip = grip.and(now));
    };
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
            <Heading title="Map" keys=&[("depot", "Depot"), ("stop", "Customer"), ("stem", "To and from the depot")] />
            <div class="frame" node_ref=frame>
                <svg
                    class="map"
                    role="img"
                    aria-label="Map of the customers and routes. The arrow keys move it."
                    tabindex="0"
                    on:wheel=wheel
                    on:pointerdown=move |event| grip.set_value(Some(place(&event)))
                    on:pointermove=drag
                    on:keydown=key
                >
                    <g transform=move || camera.get().transform() style=move || format!("--zoom: {}", camera.get().zoom)><Layers lab size draw /></g>
                    <g class="scale" inner_html=move || legend(&lab.outline.read(), size.get(), camera.get())></g>
                </svg>
                <div class="zoom">
                    <button aria-label="Zoom in" on:click=move |_| zoom(ZOOM_STEP)>"+"</button>
                    <button aria-label="Zoom out" on:click=move |_| zoom(1.0 / ZOOM_STEP)>"−"</button>
                    <button on:click=move |_| camera.set(Camera::FITTED)>"Fit"</button>
                </div>
            </div>
        </section>
    }
}
