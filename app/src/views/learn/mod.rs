//! The Learn view.

mod check;
mod contents;
mod exercises;
mod keys;
mod lesson;
mod panel;
mod stepper;
mod steps;
mod table;
mod tools;
mod training;

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::events::{attribute, listen, mark_page};
use super::layers::fresh;
use super::navigation::hash;
use crate::course::board::Board;
use crate::course::classroom::Classroom;
use crate::course::link::Page;
use crate::course::prose::render;
use crate::pictures::svg::escaped;

/// Browsers limit how often an address may be rewritten.
const ADDRESS_DELAY: Duration = Duration::from_millis(250);

/// A lesson's Markdown as HTML, or what is wrong with it.
fn prose(classroom: Classroom, markdown: &str, board: Option<&Board>) -> String {
    let syllabus = classroom.syllabus.read_untracked();
    render(markdown, board, syllabus.as_ref().map_or(&[], |syllabus| &syllabus.glossary))
        .unwrap_or_else(|cause| fault(&cause))
}

fn fault(cause: &str) -> String {
    format!(r#"<p class="fault" role="alert">The lesson’s file needs mending: {}</p>"#, escaped(cause))
}

fn write_address(classroom: Classroom) {
    if let Some((address, history)) = untrack(|| classroom.address()).zip(window().history().ok()) {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&address)).unwrap_or_default();
    }
}

/// Keeps the picture in the address, so that the address is always a link to it.
fn follow_address(classroom: Classroom) {
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let cancel = move || timer.try_get_value().flatten().iter().for_each(TimeoutHandle::clear);
    let visit = move || {
        cancel();
        if hash().starts_with("#learn") {
            classroom.visit(hash());
        }
    };
    classroom.page.set(None);
    visit();
    listen(ev::hashchange, move |_| visit());
    Effect::new(move |earlier: Option<Option<Page>>| {
        classroom.board.track();
        cancel();
        let page = classroom.page.get();
        // A screen that has just opened keeps its short address.
        if earlier.flatten().is_some_and(|earlier| Some(earlier) == page) {
            let before = hash();
            let write = move || {
                if hash() == before {
                    write_address(classroom);
                }
            };
            timer.set_value(set_timeout_with_handle(write, ADDRESS_DELAY).ok());
        }
        page
    });
    on_cleanup(cancel);
}

#[component]
pub fn Learn(classroom: Classroom) -> impl IntoView {
    follow_address(classroom);
    listen(ev::keydown, move |event| keys::press(classroom, &event));
    let point = move |event: &web_sys::Event| {
        let lights = attribute(event, "data-lights").unwrap_or_default();
        if *classroom.pointed.read_untracked() != lights {
            classroom.pointed.set(lights);
        }
    };
    listen(ev::pointerover, move |event| point(&event));
    listen(ev::focusin, move |event| point(&event));
    Effect::new(move || panel::light(&classroom.pointed.read()));
    Effect::new(move || mark_page("projector", classroom.is_projected.get()));
    on_cleanup(|| mark_page("projector", false));

    let content = move || {
        let (Some(syllabus), Some(page)) = (classroom.syllabus.get_untracked(), classroom.page.get()) else {
            let is_loading = move || classroom.lab.notice.read().is_none();
            return view! { <p class="empty" hidden=move || !is_loading()>"Loading the lessons…"</p> }.into_any();
        };
        let definition = |(at, (term, meaning)): (usize, &(String, String))| {
            view! { <div class="definition" id=format!("term-{at}") popover="auto"><b>{term.clone()}</b>": "{meaning.clone()}</div> }
        };
        let glossary = syllabus.glossary.iter().enumerate().map(definition).collect_view();
        let body = untrack(|| match page {
            Page::Contents => contents::contents(classroom, &syllabus),
            Page::Steps => steps::steps(classroom, &syllabus),
            Page::Exercises(seed) => exercises::exercises(classroom, &syllabus, seed),
            Page::Lesson(name, screen) => lesson::lesson(classroom, &syllabus, &name, screen),
        });
        (body, glossary).into_any()
    };
    view! { <div class="learn" aria-busy=move || classroom.is_busy.get().to_string()>{fresh(content)}</div> }
}
