//! The teacher's page: an assignment's link, and the marks of the files that come back.

use leptos::ev;
use leptos::html::Input;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::tools;
use crate::learn::course::Course;
use crate::learn::homework::{Assignment, HandIn, Marked, Marks};
use crate::learn::link::Page;
use crate::learn::syllabus::Syllabus;
use crate::widgets::events::{listen, mark_page};
use crate::widgets::feedback::list;
use crate::widgets::files::{TAKES_FILES, browse, download, dropped, picked};

const LARGEST_HAND_IN: f64 = 100_000.0;

fn link_to(assignment: &Assignment) -> String {
    let here = window().location().href().unwrap_or_default();
    format!("{}{}", here.split('#').next().unwrap_or_default(), Page::Assignment(assignment.clone()).address())
}

fn latest_link(assignment: Assignment) -> AnyView {
    let link = StoredValue::new(link_to(&assignment));
    view! {
        <label>"Link for the class"<input readonly value=link.get_value() /></label>
        <div class="group">{tools::copy_button("Copy this link", move || link.get_value())}<a href=link.get_value() target="_blank">"Try it as a student"</a></div>
        <p class="hint">{format!("Its code is {}. This browser keeps the link; a new one gives new figures.", assignment.code)}</p>
    }
    .into_any()
}

fn earlier_link(course: Course, assignment: Assignment) -> AnyView {
    let (link, name) = (link_to(&assignment), format!("{}, code {}", assignment.title, assignment.code));
    let question = format!("Forget the link of “{name}”? It goes on working for those who have it.");
    let forget = move |_| {
        if window().confirm_with_message(&question).unwrap_or_default() {
            course.keep_on_desk(&|desk| desk.assignments.retain(|other| *other != assignment));
        }
    };
    view! { <li><a href=link target="_blank">{name.clone()}</a>" "<button type="button" class="link" aria-label=format!("Forget {name}") on:click=forget>"Forget"</button></li> }
        .into_any()
}

fn setting(course: Course, syllabus: &Syllabus) -> AnyView {
    let titles: Vec<String> = syllabus.exercises.screens.iter().map(|screen| screen.title.clone()).collect();
    // The form begins as it was when its latest link was made.
    let latest = RwSignal::new(course.desk.read_untracked().assignments.first().cloned());
    let title = RwSignal::new(latest.get_untracked().map_or("Homework 1".to_owned(), |it| it.title));
    let was_set = |title: &String| latest.read_untracked().as_ref().is_none_or(|it| it.exercises.contains(title));
    let (is_set, all) = (RwSignal::new(titles.iter().map(was_set).collect::<Vec<_>>()), titles.clone());
    let make = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let exercises = all.iter().zip(is_set.get()).filter(|it| it.1).map(|it| it.0.clone()).collect();
        let code = (100_000.0 + 900_000.0 * js_sys::Math::random()) as u32;
        let assignment = Assignment { title: title.get().trim().to_owned(), code, exercises };
        course.keep_on_desk(&|desk| desk.assignments.insert(0, assignment.clone()));
        latest.set(Some(assignment));
    };
    let option = move |(at, title): (usize, String)| {
        view! { <label><input type="checkbox" checked=is_set.read_untracked()[at] on:change=move |event| is_set.write()[at] = event_target_checked(&event) />{title}</label> }
    };
    let earlier = move || {
        let mut all = course.desk.read().assignments.clone();
        all.retain(|assignment| Some(assignment) != latest.read().as_ref());
        (!all.is_empty()).then(|| view! { <h4>"Your earlier links"</h4><ul>{all.into_iter().map(|it| earlier_link(course, it)).collect_view()}</ul> })
    };
    view! {
        <form class="panel" aria-label="Set an assignment" on:submit=make on:input=move |_| latest.set(None)>
            <h3>"1. Set an assignment"</h3>
            <label>"Title"<input required maxlength="100" value=title.get_untracked() on:input=move |event| title.set(event_target_value(&event)) /></label>
            <fieldset><legend>"Exercises"</legend>{titles.into_iter().enumerate().map(option).collect_view()}</fieldset>
            <button class="primary" disabled=move || !is_set.read().contains(&true) || latest.read().is_some()>"Make the link"</button>
            {move || latest.get().map(latest_link)}
            {earlier}
        </form>
    }
    .into_any()
}

async fn mark(course: Course, file: web_sys::File) -> Result<Marked, String> {
    if file.size() > LARGEST_HAND_IN {
        return Err("it is far too large for a hand-in; unpack a ZIP file first".to_owned());
    }
    let text = gloo_file::futures::read_as_text(&file.clone().into()).await.map_err(|error| error.to_string())?;
    let (hand_in, syllabus) =
        (HandIn::read(text.as_bytes())?, course.syllabus.get_untracked().ok_or("the lessons are not loaded")?);
    let sheet = course
        .prepare_sheet(hand_in.assignment.screens(&syllabus)?, hand_in.assignment.sheet(&hand_in.student))
        .await?;
    Marked::new(file.name(), hand_in, &sheet)
}

fn table(marks: &Marks) -> AnyView {
    let mut rows = marks.table().into_iter().map(|row| row.into_iter().take(Marks::SUMMARY));
    let titles = rows.next().into_iter().flatten().map(|title| view! { <th scope="col">{title}</th> }).collect_view();
    let rows =
        rows.map(|row| view! { <tr>{row.map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> }).collect_view();
    view! { <div class="marks" tabindex="0" role="group" aria-label="Marks"><table><thead><tr>{titles}</tr></thead><tbody>{rows}</tbody></table></div> }
        .into_any()
}

fn marking(course: Course) -> AnyView {
    let (refused, waiting, picker) = (RwSignal::new(Vec::new()), RwSignal::new(0), NodeRef::<Input>::new());
    let marks = Signal::derive(move || course.desk.read().marks.clone());
    // It goes on after the teacher has left the view.
    let take = move |files: Vec<web_sys::File>| {
        *waiting.write() += files.len();
        spawn_local(async move {
            for file in files {
                match (file.name(), mark(course, file).await) {
                    (_, Ok(marked)) => course.keep_on_desk(&|desk| desk.marks.add(marked.clone())),
                    (name, Err(cause)) => _ = refused.try_update(|refused| refused.push(format!("{name}: {cause}"))),
                }
                waiting.try_update(|waiting| *waiting -= 1);
            }
        });
    };
    let clear = move |_| {
        if window()
            .confirm_with_message("Remove all marks from this browser? Download them first to keep them.")
            .unwrap_or_default()
        {
            course.keep_on_desk(&|desk| desk.marks = Marks::default());
        }
    };
    mark_page(TAKES_FILES, true);
    on_cleanup(|| mark_page(TAKES_FILES, false));
    listen(ev::drop, move |event| take(dropped(&event)));
    let save = move |_| marks.read().csv().iter().for_each(|csv| download("marks.csv", "text/csv", csv));
    let status = move || match (marks.read().rows.len(), waiting.get()) {
        (0, 0) => String::new(),
        (marked, 0) => format!("{marked} marked"),
        (marked, waiting) => format!("{marked} marked, {waiting} to go"),
    };
    let refused = move || {
        let causes = Some(refused.get()).filter(|causes| !causes.is_empty())?;
        Some(view! { <div class="notice" role="alert"><h4>"Not marked"</h4>{list(causes)}</div> })
    };
    view! {
        <section class="panel" aria-label="Mark the files">
            <h3>"2. Mark the files"</h3>
            <p>"Drop all the students’ files on this page. It works out each student’s answers again, and nothing leaves this computer. This browser keeps the marks until you remove them."</p>
            <div class="group">
                <button on:click=move |_| browse(picker)>"Choose files"</button>
                <input type="file" multiple hidden node_ref=picker on:change=move |_| take(picked(picker)) />
                <button class="primary" disabled=move || marks.read().rows.is_empty() || waiting.get() != 0 on:click=save>"Download marks (CSV)"</button>
                <button hidden=move || marks.read().rows.is_empty() on:click=clear>"Remove the marks"</button>
                <span role="status">{status}</span>
            </div>
            {refused}
            {move || (!marks.read().rows.is_empty()).then(|| table(&marks.read()))}
        </section>
    }
    .into_any()
}

pub fn homework(course: Course, syllabus: &Syllabus) -> AnyView {
    view! {
        // Without the usual Copy link, which a teacher would take for the class's.
        <div class="crumbs">{tools::trail("Homework".to_owned(), ().into_any())}</div>
        <p class="prose lead">
            "Everyone gets the same link, and their own figures from their student number. It has no answer sheet. "
            <b>"Without a server this is not proof against cheating:"</b>
            " a student can start afresh in another browser, or edit the file. Use it for practice and for small stakes."
        </p>
        <div class="homework">{setting(course, syllabus)}{marking(course)}</div>
    }
    .into_any()
}
