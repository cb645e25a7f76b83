//! A panel on the page: its markup, what it lights, and what a click or a drag in it does.

use leptos::html::Div;
use leptos::prelude::*;
use solver_core::pictures::Size;
use solver_core::teaching::Case;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent, PointerEvent};

use super::{table, training};
use crate::learn::course::Course;
use crate::learn::lesson_state::LessonState;
use crate::learn::panels::{Panel, projection};
use crate::widgets::events::SLIP;
use crate::widgets::events::{attribute, closest, place_of, select_all};
use crate::widgets::layers::measured;

/// How much larger pictures are on a projector.
const PROJECTED: f64 = 1.3;

/// Lights every mark that is one of `marks`.
pub fn light(marks: &str) {
    let selectors: Vec<String> = marks.split_whitespace().map(|mark| format!(r#"[data-is="{mark}"]"#)).collect();
    select_all(".lit").iter().for_each(|element| element.class_list().remove_1("lit").unwrap_or_default());
    if !selectors.is_empty() {
        select_all(&selectors.join(","))
            .iter()
            .for_each(|element| element.class_list().add_1("lit").unwrap_or_default());
    }
}

/// Replaces a frame's markup, and keeps the keyboard's focus on the same control.
fn redraw(frame: &Element, markup: &str) {
    let focused = document().active_element().filter(|focused| frame.contains(Some(focused)));
    let action = focused.and_then(|focused| focused.get_attribute("data-act"));
    frame.set_inner_html(markup);
    if let Some(again) = action.and_then(|action| frame.query_selector(&format!(r#"[data-act="{action}"]"#)).ok()?) {
        // SVG elements have the same method.
        again.unchecked_into::<HtmlElement>().focus().unwrap_or_default();
    }
}

fn drawing(course: Course, state: Signal<Option<LessonState>>, panel: Panel) -> AnyView {
    let (frame, pixels): (NodeRef<Div>, _) = measured();
    let zoom = move || if course.is_projected.get() { PROJECTED } else { 1.0 };
    let size = move || -> Size { (pixels.get().0 / zoom(), pixels.get().1 / zoom()) };
    let markup =
        Memo::new(move |_| state.read().as_ref().filter(|_| size().0 > 0.0).map(|state| panel.draw(state, size())));
    Effect::new(move || {
        if let Some((frame, markup)) = frame.get().zip(markup.read().as_ref()) {
            redraw(&frame, markup);
            light(&course.pointed.read_untracked());
        }
    });

    let act = move |event: &Event| attribute(event, "data-act").into_iter().for_each(|action| course.act(&action));
    let key = move |event: KeyboardEvent| {
        if matches!(&event.key()[..], "Enter" | " ") && closest(&event, "[role=button]").is_some() {
            event.prevent_default();
            act(&event);
        }
    };
    let grip = course.grip;
    let release = move |_| {
        let held = grip.write_value().take();
        if matches!(held, Some((_, None))) {
            course.change(LessonState::refit);
        }
    };
    let take = move |event: PointerEvent| {
        grip.set_value(
            attribute(&event, "data-drag").and_then(|stop| Some((stop.parse().ok()?, Some(place_of(&event))))),
        );
    };
    let drag = move |event: PointerEvent| {
        let (Some((stop, start)), Some(frame)) = (grip.get_value().filter(|_| event.buttons() != 0), frame.get())
        else {
            return;
        };
        let ((x, y), corner) = (place_of(&event), frame.get_bounding_client_rect());
        if start.is_some_and(|start| (x - start.0).hypot(y - start.1) < SLIP) {
            return;
        }
        grip.set_value(Some((stop, None)));
        frame.set_pointer_capture(event.pointer_id()).unwrap_or_default();
        let inside = |at: f64, extent: f64| (at / zoom()).min(extent - 14.0).max(14.0);
        let point = (inside(x - corner.x(), size().0), inside(y - corner.y(), size().1));
        let Some(to) = state.read().as_ref().map(|state| projection(state, size()).locate(point, 12.0)) else { return };
        course.revise(|case, _| {
            if let Case::Routes(town) = case
                && let Some(stop) = town.stops.get_mut(stop)
            {
                (stop.x, stop.y) = to;
            }
        });
    };
    view! {
        <div class="frame drawing" node_ref=frame on:click=move |event| act(&event) on:keydown=key on:pointerdown=take on:pointermove=drag on:pointerup=release on:pointercancel=release></div>
    }
    .into_any()
}

pub fn panel(course: Course, state: Signal<Option<LessonState>>, panel: Panel) -> AnyView {
    let heading = Memo::new(move |_| {
        state.read().as_ref().map(|state| (panel.title(state), panel.keys(state))).unwrap_or_default()
    });
    let key = |(class, meaning): (&str, &'static str)| view! { <li><i class=format!("key-{class}")></i>{meaning}</li> };
    let body = match panel {
        Panel::Table => table::table(course),
        Panel::Training => training::training(course),
        _ => drawing(course, state, panel),
    };
    view! {
        <section class="panel" class:short=panel.is_short() data-panel=panel.name()>
            <div class="heading"><h4>{move || heading.read().0}</h4><ul class="legend">{move || heading.get().1.into_iter().map(key).collect_view()}</ul></div>
            {body}
        </section>
    }
    .into_any()
}
