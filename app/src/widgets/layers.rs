//! What the pictures' components share.

use leptos::either::Either;
use leptos::html::Div;
use leptos::prelude::*;
use solver_core::pictures::Size;
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

/// A reference for a box, and that box's size for as long as it is on the page.
pub fn measured() -> (NodeRef<Div>, Signal<Size>) {
    let (node, size) = (NodeRef::<Div>::new(), RwSignal::new((0.0, 0.0)));
    let watcher = StoredValue::new_local(None::<(ResizeObserver, Closure<dyn Fn()>)>);
    node.on_load(move |element| {
        let watched = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            size.try_set((watched.client_width().into(), watched.client_height().into()));
        });
        if let Ok(observer) = ResizeObserver::new(measure.as_ref().unchecked_ref()) {
            observer.observe(&element);
            watcher.try_set_value(Some((observer, measure)));
        }
    });
    on_cleanup(move || {
        watcher.try_with_value(|watcher| watcher.iter().for_each(|(observer, _)| observer.disconnect()));
    });
    (node, size.into())
}

/// A panel's title, and the meaning of each kind of mark by its class.
#[component]
pub fn Heading(title: &'static str, #[prop(optional)] keys: &'static [(&'static str, &'static str)]) -> impl IntoView {
    let key = |&(class, meaning): &(&'static str, &'static str)| view! { <li><i class=format!("key-{class}")></i>{meaning}</li> };
    view! {
        <div class="heading">
            <h2>{title}</h2>
            <ul class="legend">{keys.iter().map(key).collect_view()}</ul>
        </div>
    }
}

/// Builds its content anew on each change. Leptos would reuse the old elements, with their focus and text.
pub fn fresh(content: impl Fn() -> AnyView + Send + 'static) -> impl IntoView {
    let mut is_even = false;
    move || {
        is_even = !is_even;
        if is_even { Either::Left(content()) } else { Either::Right(content()) }
    }
}
