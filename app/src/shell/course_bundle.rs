//! The course is a bundle of its own, so that a first plan need not load it.

use js_sys::Uint8Array;
use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;

use crate::browser::navigation::Tab;
use crate::plan::lab::Lab;
use crate::plan::open_work::OpenWork;

#[wasm_bindgen]
extern "C" {
    /// In `boot.js`.
    #[wasm_bindgen(js_name = loadCourse, catch)]
    async fn load_course(parent: JsValue, open_work: JsValue) -> Result<(), JsValue>;
}

/// Where the course shows itself, whenever the address names it.
pub fn place(lab: Lab, tab: Memo<Tab>) -> impl IntoView {
    let (parent, is_asked, is_loading) = (NodeRef::<Div>::new(), StoredValue::new(false), RwSignal::new(false));
    Effect::new(move || {
        let Some(parent) = parent.get().filter(|_| tab.get() == Tab::Learn) else { return };
        lab.feedback.notice.set(None);
        if std::mem::replace(&mut is_asked.write_value(), true) {
            return;
        }
        is_loading.set(true);
        let open_work = Closure::<dyn Fn(bool) -> Uint8Array>::new(move |with_file| {
            messages::encode(&OpenWork::of(lab, with_file))
        });
        spawn_local(async move {
            if load_course(parent.into(), open_work.into_js_value()).await.is_err() {
                is_asked.set_value(false);
                lab.feedback.complain(
                    "The course could not be loaded".to_owned(),
                    vec!["Reload the page once you are online.".to_owned()],
                );
            }
            is_loading.set(false);
        });
    });
    view! {
        <p class="empty" hidden=move || !is_loading.get() || tab.get() != Tab::Learn>"Loading the lessons…"</p>
        <div id="course" node_ref=parent></div>
    }
}
