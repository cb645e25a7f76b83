//! The step-through view: every panel at once, on a sample or on the user's own instance.

use leptos::prelude::*;
use solver_core::teaching::{Case, MOST_ITEMS, Origin};

use super::{panel, stepper, tools};
use crate::learn::course::Course;
use crate::learn::panels::Panel;
use crate::learn::setup::Screen;
use crate::learn::syllabus::Syllabus;

const OWN: &str = "own";
const PANELS: [Panel; 7] =
    [Panel::Solution, Panel::Master, Panel::Sum, Panel::Network, Panel::Labels, Panel::Bounds, Panel::Table];

/// The instance that is open under Solve, with its settings.
fn open_own(course: Course, like: &Screen) {
    if let Some((title, file)) = course.open_work(true).and_then(|work| Some((work.name, work.file?))) {
        course.show(Screen { title, origin: Origin::File(file.bytes, file.reading, file.edits), ..like.clone() });
    }
}

pub fn steps(course: Course, syllabus: &Syllabus) -> AnyView {
    let Some(shown) = course.screen.get() else { return ().into_any() };
    let (screen, case) = (&shown.0, course.wanted.get().map(|wanted| wanted.0));
    let is_as_opened = case.as_ref() == Some(&shown.1.study.case);
    let (samples, is_own) = (syllabus.samples.screens.clone(), matches!(screen.origin, Origin::File(..)));
    let options = samples.iter().enumerate().map(|(at, sample)| {
        view! { <option value=at selected=is_as_opened && !is_own && sample.title == screen.title>{sample.title.clone()}</option> }
    });
    let options = options.collect_view();
    let pick = move |event| match event_target_value(&event).parse::<usize>() {
        Ok(at) => course.show(samples[at].clone()),
        Err(_) => open_own(course, &samples[0]),
    };
    // A project may still be opening, so it is asked for again when the list is about to be used.
    let work = RwSignal::new(course.open_work(false));
    let own =
        move || format!("Yours: {}", work.read().as_ref().map_or("open a file under Solve first", |work| &work.name));
    let is_part = is_own && work.read_untracked().as_ref().is_some_and(|work| work.items > MOST_ITEMS);
    let picker = view! {
        <select aria-label="Instance" on:change=pick on:focus=move |_| work.set(course.open_work(false))>
            {(!is_as_opened).then(|| view! { <option selected disabled>"From a link"</option> })}
            {options}
            <option value=OWN selected=is_own disabled=move || work.read().is_none()>{own}</option>
        </select>
        {is_part.then(|| view! { <span class="hint">{format!("The first {} only: the most is {MOST_ITEMS}.", shown.1.items())}</span> })}
    };
    let has_region = matches!(case, Some(Case::Rolls(_)));
    let panels = PANELS.into_iter().chain(has_region.then_some(Panel::Region));
    view! {
        {tools::bar(course, tools::trail(syllabus.samples.title.clone(), picker.into_any()))}
        {stepper::stepper(course)}
        {stepper::fault(course)}
        <div class="panels all" class:with-region=has_region>{panels.map(|it| panel::panel(course, course.state.into(), it)).collect_view()}</div>
    }
    .into_any()
}
