//! The pictures along a time axis.

use leptos::prelude::*;
use solver_core::Positions;
use solver_core::pictures::{Axis, Scene, Size, gantt, load, runs, timeline};

use super::layers::{Draw, Layers};
use super::map::Map;
use crate::plan::lab::Lab;
use crate::widgets::layers::{Heading, measured};

#[component]
pub fn Timeline(lab: Lab) -> impl IntoView {
    const KEYS: [(&str, &str); 6] = [
        ("rest", "Break"),
        ("travel", "Travel"),
        ("wait", "Wait"),
        ("service", "Service"),
        ("window", "Window"),
        ("reload", "Reload"),
    ];
    let keys = Memo::new(move |_| {
        let outline = lab.document.outline.read();
        let has_breaks = outline.fleet.iter().any(|vehicle| vehicle.breaks.is_some());
        &KEYS[usize::from(!has_breaks)..KEYS.len() - usize::from(!outline.has_reloads)]
    });
    view! {
        <section class="panel" id="timeline">
            {move || view! { <Heading title="Each vehicle’s day" keys=keys.get() /> }}
            <Show when=move || lab.document.review.read().is_some() fallback=|| view! { <p class="empty">"The routes appear here once there is a plan."</p> }>
                <Rows lab label="Timeline of each route" draw=timeline::draw height=timeline::height />
            </Show>
        </section>
    }
}

#[component]
pub fn Duties(lab: Lab) -> impl IntoView {
    let (frame, size) = measured();
    view! {
        <section class="panel duties">
            <Heading title="Each driver’s day" keys=&[("service", "Trip"), ("wait", "Break"), ("transfer", "To the next trip"), ("sign", "Sign-on and sign-off")] />
            <Rows lab label="Gantt chart of the duties" draw=gantt::draw height=gantt::height />
            <Heading title="By time of day" keys=&[("under-way", "Trips under way"), ("on-duty", "Drivers on duty")] />
            <div class="frame load" id="load" node_ref=frame>
                <svg role="img" aria-label="Trips under way and drivers on duty by time of day"><Layers lab size draw=load::draw /></svg>
            </div>
        </section>
    }
}

/// A run cut by driver and by bus, on one time axis.
pub fn run_cut(lab: Lab) -> AnyView {
    const KEYS: [(&str, &str); 6] = [
        ("service", "Trip"),
        ("empty-run", "Empty run"),
        ("layover", "Layover"),
        ("relief", "Relief"),
        ("rest", "Break"),
        ("transfer", "Travel"),
    ];
    const ZOOMS: [(&str, &str, f64, f64); 5] = [
        ("Earlier", "←", 1.0, -0.5),
        ("Later", "→", 1.0, 0.5),
        ("Fewer hours", "+", 2.0, 0.0),
        ("More hours", "−", 0.5, 0.0),
        ("Fit the whole day", "Fit", 1e-9, 0.0),
    ];
    let zooms = ZOOMS.map(|(label, sign, factor, widths)| {
        let zoom = move |_| lab.document.window.set(runs::zoomed(&lab.document.scene(), factor, widths));
        view! { <button aria-label=label title=label on:click=zoom>{sign}</button> }
    });
    let has_map = Memo::new(move |_| lab.document.outline.read().notation.positions == Positions::Globe);
    view! {
        <div class="run-cut" class:with-map=has_map>
            <section class="panel" id="by-driver">
                <Heading title="Each driver’s day" keys=&KEYS />
                <Rows lab label="The duties, by driver" draw=runs::by_driver height=runs::height_by_driver />
            </section>
            <section class="panel" id="by-bus">
                <div class="heading"><h2>"Each bus’s day"</h2><div class="group hours" role="group" aria-label="Hours on show">{zooms}</div></div>
                <Rows lab label="The blocks, by bus" draw=runs::by_bus height=runs::height_by_bus />
            </section>
            {move || has_map.get().then(|| view! { <Map lab of_buses=true /> }.into_any())}
        </div>
    }
    .into_any()
}

/// Rows that scroll under a fixed axis.
#[component]
fn Rows(lab: Lab, label: &'static str, draw: Draw, height: fn(&Scene, Size) -> f64) -> impl IntoView {
    let (frame, size) = measured();
    view! {
        <svg class="axis" aria-hidden="true" inner_html=move || Axis::new(&lab.document.scene(), size.get().0).labels()></svg>
        <div class="frame rows" tabindex="0" role="group" aria-label=label node_ref=frame>
            <svg role="img" aria-label=label style:height=move || format!("{}px", height(&lab.document.scene(), size.get()))>
                <Layers lab size draw turn=1 />
            </svg>
        </div>
    }
}
