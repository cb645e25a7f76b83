//! The bar above every page of the course: where one is, and the teacher's tools.

use leptos::prelude::*;
use leptos::task::spawn_local;
use solver_core::teaching::{Extras, Recipe};
use wasm_bindgen_futures::JsFuture;

use super::write_address;
use crate::learn::course::Course;
use crate::learn::notebook::notebook;
use crate::widgets::files::download;

pub fn copy_button(label: &'static str, link: impl Fn() -> String + 'static) -> AnyView {
    let said = RwSignal::new("");
    let copy = move |_| {
        let (link, clipboard) = (link(), window().navigator().clipboard());
        spawn_local(async move {
            // There is no clipboard on a page without HTTPS.
            let is_copied = !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&link)).await.is_ok();
            said.try_set(if is_copied { "Copied" } else { "Copy the address by hand" });
            set_timeout(move || _ = said.try_set(""), std::time::Duration::from_secs(4));
        });
    };
    view! { <span role="status">{said}</span><button type="button" on:click=copy>{label}</button> }.into_any()
}

async fn save_notebook(course: Course) {
    let Some(state) = course.state.get_untracked() else { return };
    let names = (0..=state.items()).map(|node| state.name(node)).collect();
    let study = course.restudy((state.study.case.clone(), Recipe::default()), Extras::default()).await;
    let cause = "It needs an instance whose LP is solved, with no rules beyond those of the lessons.";
    match study.and_then(|study| notebook(&study, names).ok_or(cause.to_owned())) {
        Ok(file) => download("write-the-pricer.ipynb", "application/x-ipynb+json", &file),
        Err(cause) => course.complain("There is no notebook for this instance", &cause),
    }
}

pub fn bar(course: Course, lead: AnyView) -> AnyView {
    let link = move || {
        write_address(course);
        window().location().href().unwrap_or_default()
    };
    let has_notebook = course.state.read_untracked().as_ref().is_some_and(|state| state.recipe.trucks.is_none());
    let save = move |_| spawn_local(save_notebook(course));
    let is_projected = course.is_projected;
    view! {
        <div class="crumbs">
            {lead}
            <div class="group actions">
                {copy_button("Copy link", link)}
                {has_notebook.then(|| view! { <button class="notebook" title="This instance in Python, for you to write its pricer" on:click=save>"Notebook"</button> })}
                <button title="Large type (P)" aria-pressed=move || is_projected.get().to_string() on:click=move |_| is_projected.update(|is| *is = !*is)>
                    "Projector"
                </button>
            </div>
        </div>
    }
    .into_any()
}

pub fn trail(title: String, more: AnyView) -> AnyView {
    view! { <a href="#learn">"All lessons"</a><h2>{title}</h2>{more} }.into_any()
}
