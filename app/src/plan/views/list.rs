//! The routes or duties as a list. The selected one is open, and a search finds any stop or trip.

use leptos::ev::SubmitEvent;
use leptos::prelude::*;
use solver_core::figures::counted;
use solver_core::pictures::Focus;
use solver_core::pictures::svg::style_of;
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::plan::itinerary::{Line, heading, lines, named, search};
use crate::plan::lab::Lab;
use crate::widgets::events::select_all;

const MOST_FOUND: usize = 50;

fn line(
    lab: Lab,
    Line { item, order, time, title, facts, details }: Line,
    picked: impl Fn() + Send + 'static,
) -> AnyView {
    let content = view! {
        <span class="ordinal">{order}</span><span class="when">{time}</span>
        <span class="what"><strong>{title}</strong><small>{details}</small><small>{facts}</small></span>
    };
    let pick = move |_| {
        lab.selection.select(Focus { item, path: None });
        picked();
    };
    match item {
        Some(_) => view! {
            <li><button data-item=item aria-current=move || (lab.selection.picked.get() == item).then_some("true") on:click=pick>{content}</button></li>
        }
        .into_any(),
        None => view! { <li><div>{content}</div></li> }.into_any(),
    }
}

fn path(lab: Lab, at: usize, open: Memo<Option<usize>>) -> AnyView {
    let facts = Memo::new(move |_| {
        let review = lab.document.review.get().filter(|review| at < review.plan.lists.len())?;
        let is_locked = lab.document.is_locked(&review.plan.lists[at]);
        Some((heading(&lab.document.outline.read(), &review, at), review.faults[at].join("; "), is_locked))
    });
    let text = move |part: usize| move || facts.get().map(|it| it.0[part].clone());
    let (faults, is_locked) =
        (move || facts.get().map(|it| it.1).unwrap_or_default(), move || facts.get().is_some_and(|it| it.2));
    let style = Memo::new(move |_| style_of(lab.document.number(at)));
    let is_open = Memo::new(move |_| open.get() == Some(at));
    let toggle = move |_| lab.selection.select(Focus { item: None, path: (!is_open.get()).then_some(at) });
    let stops = move || {
        let review = lab.document.review.get().filter(|_| is_open.get())?;
        let lines = lines(&lab.document.outline.read(), &review, at).into_iter().map(|it| line(lab, it, || ()));
        let (locks, can_lock) = (!is_locked(), is_locked() || faults().is_empty());
        Some(view! {
            <ol>{lines.collect_view()}</ol>
            <button class="link" hidden=!can_lock on:click=move |_| lab.lock(Some(at), locks)>{if locks { "Lock it as it is" } else { "Unlock it" }}</button>
        })
    };
    view! {
        <li data-path=at class=move || style.get()>
            <button class="path" aria-expanded=move || is_open.get().to_string() on:click=toggle>
                <svg class="map" aria-hidden="true"><path class="road" d="M2 10h26"></path></svg>
                <span class="what">
                    <strong>{text(0)}{move || is_locked().then_some(" · locked")}</strong><small>{text(1)}</small><small class="fault">{faults}</small>
                </span>
            </button>
            {stops}
        </li>
    }
    .into_any()
}

/// Brings what is selected into view, in the list and in the rows of the timeline, without moving the page.
fn follow(open: Option<usize>) {
    let options = ScrollIntoViewOptions::new();
    options.set_block(ScrollLogicalPosition::Nearest);
    let (x, y) = (window().scroll_x().unwrap_or_default(), window().scroll_y().unwrap_or_default());
    let Some(at) = open else { return };
    for selector in [
        format!(".rows .whole > [data-path='{at}'], #list [data-path='{at}'] .path"),
        "#list [aria-current]".to_owned(),
    ] {
        select_all(&selector)
            .iter()
            .for_each(|element| element.scroll_into_view_with_scroll_into_view_options(&options));
    }
    window().scroll_to_with_x_and_y(x, y);
}

pub fn list(lab: Lab) -> AnyView {
    let query = RwSignal::new(String::new());
    let count = Memo::new(move |_| lab.document.review.read().as_ref().map_or(0, |review| review.plan.lists.len()));
    let open = Memo::new(move |_| lab.document.scene().path_of(lab.selection.selected()));
    Effect::new(move || {
        let (open, _) = (open.get(), lab.selection.picked.get());
        request_animation_frame(move || follow(open));
    });
    let is_searching = Memo::new(move |_| !query.read().trim().is_empty());
    // What a search finds; without one, what is on no route.
    let loose = Memo::new(move |_| {
        let outline = lab.document.outline.read();
        if !is_searching.get() {
            let unserved =
                lab.document.review.read().as_ref().map(|review| review.unserved.clone()).unwrap_or_default();
            let known = unserved.into_iter().filter(|&item| item < outline.stops.len() + outline.trips.len());
            return known.map(|item| named(&outline, item)).collect();
        }
        let (mut found, scene, noun) = (search(&outline, &query.read()), lab.document.scene(), lab.nouns()[1]);
        for line in found.iter_mut().take(MOST_FOUND) {
            line.time = scene
                .path_of(Focus { item: line.item, path: None })
                .map(|at| format!("{noun} {}", scene.number(at)))
                .unwrap_or_default();
        }
        found
    });
    let remark = move || match loose.read().len() {
        found if is_searching.get() => counted(found, "match", "matches"),
        0 if count.get() == 0 => format!(
            "The {} appear here once there is a plan.",
            if lab.nouns()[1] == "Duty" { "duties" } else { "routes" }
        ),
        0 => String::new(),
        loose => format!("{loose} on no {}", lab.nouns()[1].to_lowercase()),
    };
    let clear = move || query.set(String::new());
    let pick_first = move |event: SubmitEvent| {
        event.prevent_default();
        let first = loose.read().first().filter(|_| is_searching.get()).and_then(|line| line.item);
        if first.is_some() {
            lab.selection.select(Focus { item: first, path: None });
            clear();
        }
    };
    let prompt = move || if lab.nouns()[1] == "Duty" { "Find a trip, line or place" } else { "Find a name or address" };
    view! {
        <section class="panel side" id="list" aria-label="The plan as a list">
            <form role="search" on:submit=pick_first>
                <input type="search" aria-label="Search the plan" placeholder=prompt prop:value=query on:input=move |event| query.set(event_target_value(&event)) />
            </form>
            <div class="sheet">
                <ul hidden=is_searching><For each=move || 0..count.get() key=|&at| at children=move |at| path(lab, at, open) /></ul>
                <p class="hint" aria-live="polite">{remark}</p>
                <ul class="loose">{move || loose.get().into_iter().take(MOST_FOUND).map(|it| line(lab, it, clear)).collect_view()}</ul>
            </div>
        </section>
    }
    .into_any()
}
