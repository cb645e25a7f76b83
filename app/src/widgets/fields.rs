//! Form controls that are tied to a signal.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlInputElement};

use super::events::select_all;

const PAUSE: Duration = Duration::from_millis(600);

/// A listener for typing, which hands `take` the field once that pauses. A last space shows that more is to come.
pub fn after_a_pause(take: impl Fn(HtmlInputElement) + Copy + 'static) -> impl FnMut(Event) {
    let mut timer: Option<TimeoutHandle> = None;
    move |event| {
        let field: HtmlInputElement = event_target(&event);
        let is_current = |field: &HtmlInputElement| {
            document().active_element().as_ref() == Some(field) && !field.value().ends_with(' ')
        };
        timer.take().iter().for_each(TimeoutHandle::clear);
        timer = set_timeout_with_handle(move || Some(field).filter(is_current).into_iter().for_each(take), PAUSE).ok();
    }
}

pub fn select<T: Copy + PartialEq + Send + Sync>(
    label: &'static str,
    choices: &'static [(T, &'static str)],
    get: impl Fn() -> T + Copy + Send + Sync + 'static,
    set: impl Fn(T) + 'static,
) -> AnyView {
    let pick = move |event| {
        choices.iter().filter(|choice| choice.1 == event_target_value(&event)).for_each(|choice| set(choice.0));
    };
    let option = move |choice: &'static (T, &'static str)| {
        view! { <option prop:selected=move || get() == choice.0>{choice.1}</option> }
    };
    view! {
        <label class="wide">
            <span>{label}</span>
            <select on:change=pick>{choices.iter().map(option).collect_view()}</select>
        </label>
    }
    .into_any()
}

/// The browser refuses to submit a form whose number is missing or out of range, and says why.
pub fn whole_number(label: &'static str, value: RwSignal<usize>, (least, most): (usize, usize)) -> AnyView {
    let set = move |event| {
        event_target_value(&event)
            .parse()
            .into_iter()
            .for_each(|typed: f64| value.set((typed as usize).clamp(least, most)))
    };
    view! {
        <label>
            <span>{label}</span>
            <input type="number" required min=least max=most value=value.get_untracked() on:input=set />
        </label>
    }
    .into_any()
}

/// False if a field on show holds a text that was refused. The browser then goes to that field, and says why.
pub fn accepts_all_fields() -> bool {
    let fields = select_all("input:invalid:not(:required)").into_iter().filter_map(|it| it.dyn_into().ok());
    fields.filter(|field: &HtmlInputElement| field.offset_parent().is_some()).all(|field| field.report_validity())
}

/// A button that does nothing while its action is not possible.
pub fn action(label: &'static str, is_possible: Signal<bool>, act: Callback<()>) -> AnyView {
    let press = move |_| {
        if is_possible.get() {
            act.run(());
        }
    };
    // A button that became truly disabled would drop the keyboard's focus.
    view! { <button type="button" aria-disabled=move || (!is_possible.get()).to_string() on:click=press>{label}</button> }.into_any()
}
