//! The Learn view.

mod assignment;
mod check;
mod contents;
mod exercises;
mod homework;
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
use solver_core::pictures::svg::escaped;
use wasm_bindgen::JsValue;

use super::course::Course;
use super::homework::Desk;
use super::lesson_state::LessonState;
use super::link::Page;
use super::progress::Progress;
use super::prose::render;
use crate::browser::navigation::{Tab, current_tab, hash};
use crate::widgets::events::{attribute, listen, mark_page};
use crate::widgets::feedback::Error;
use crate::widgets::layers::fresh;

/// Browsers limit how often an address may be rewritten.
const ADDRESS_DELAY: Duration = Duration::from_millis(250);

/// A lesson's Markdown as HTML, or what is wrong with it.
fn prose(course: Course, markdown: &str, state: Option<&LessonState>) -> String {
    let syllabus = course.syllabus.read_untracked();
    render(markdown, state, syllabus.as_ref().map_or(&[], |syllabus| &syllabus.glossary))
        .unwrap_or_else(|cause| fault(&cause))
}

fn fault(cause: &str) -> String {
    format!(r#"<p class="fault" role="alert">The lesson’s file needs mending: {}</p>"#, escaped(cause))
}

fn write_address(course: Course) {
    if let Some((address, history)) = untrack(|| course.address()).zip(window().history().ok()) {
        history.replace_state_with_url(&JsValue::NULL, "", Some(&address)).unwrap_or_default();
    }
}

/// Keeps the picture in the address, so that the address is always a link to it.
fn follow_address(course: Course) {
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let cancel = move || timer.try_get_value().flatten().iter().for_each(TimeoutHandle::clear);
    let visit = move || {
        cancel();
        if hash().starts_with("#learn") {
            course.visit(hash());
        }
    };
    course.page.set(None);
    visit();
    listen(ev::hashchange, move |_| visit());
    Effect::new(move |earlier: Option<Option<Page>>| {
        course.state.track();
        cancel();
        let page = course.page.get();
        // A screen that has just opened keeps its short address.
        if earlier.flatten().is_some_and(|earlier| Some(earlier) == page) {
            let before = hash();
            let write = move || {
                if hash() == before {
                    write_address(course);
                }
            };
            timer.set_value(set_timeout_with_handle(write, ADDRESS_DELAY).ok());
        }
        page
    });
    on_cleanup(cancel);
}

pub fn start_course(parent: web_sys::HtmlElement, open_work: js_sys::Function) {
    let content = move || {
        let (course, tab) = (Course::new(open_work), current_tab());
        window_event_listener(ev::storage, move |_| {
            course.progress.set(Progress::load());
            course.desk.set(Desk::load());
        });
        view! { <Show when=move || tab.get() == Tab::Learn><Error feedback=course.feedback /><Learn course /></Show> }
    };
    leptos::mount::mount_to(parent, content).forget();
}

#[component]
fn Learn(course: Course) -> impl IntoView {
    follow_address(course);
    listen(ev::keydown, move |event| keys::press(course, &event));
    let point = move |event: &web_sys::Event| {
        let lights = attribute(event, "data-lights").unwrap_or_default();
        if *course.pointed.read_untracked() != lights {
            course.pointed.set(lights);
        }
    };
    listen(ev::pointerover, move |event| point(&event));
    listen(ev::focusin, move |event| point(&event));
    Effect::new(move || panel::light(&course.pointed.read()));
    Effect::new(move || mark_page("projector", course.is_projected.get()));
    on_cleanup(|| mark_page("projector", false));

    let content = move || {
        let (Some(syllabus), Some(page)) = (course.syllabus.get_untracked(), course.page.get()) else {
            let is_loading = move || course.feedback.notice.read().is_none();
            return view! { <p class="empty" hidden=move || !is_loading()>"Loading the lessons…"</p> }.into_any();
        };
        let definition = |(at, (term, meaning)): (usize, &(String, String))| {
            view! { <div class="definition" id=format!("term-{at}") popover="auto"><b>{term.clone()}</b>": "{meaning.clone()}</div> }
        };
        let glossary = syllabus.glossary.iter().enumerate().map(definition).collect_view();
        let body = untrack(|| match page {
            Page::Contents => contents::contents(course, &syllabus),
            Page::Steps => steps::steps(course, &syllabus),
            Page::Exercises(seed) => exercises::exercises(course, &syllabus, seed),
            Page::Homework => homework::homework(course, &syllabus),
            Page::Assignment(it) => assignment::assignment(course, &syllabus, it),
            Page::Lesson(name, screen) => lesson::lesson(course, &syllabus, &name, screen),
        });
        (body, glossary).into_any()
    };
    view! { <div class="learn" aria-busy=move || course.is_busy.get().to_string()>{fresh(content)}</div> }
}
