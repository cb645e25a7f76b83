//! What this is, and the three ways in. It shows until there is work of the user's own.

use leptos::prelude::*;

use super::opening::opener;
use crate::import::samples::SAMPLES;
use crate::import::{Import, Panel};
use crate::plan::lab::Lab;

pub fn welcome(lab: Lab, import: Import) -> AnyView {
    let is_past = move || !lab.document.is_sample() || import.panel.get() != Panel::Closed;
    let town =
        move |_| SAMPLES.iter().position(|sample| sample.has_garage).into_iter().for_each(|at| import.open_sample(at));
    view! {
        <section class="welcome" aria-label="Welcome" hidden=is_past>
            <p><strong>"Turn an order list or a bus timetable into a day’s plan, with proof of how good it is."</strong>" Drop a file anywhere: it stays on this computer."</p>
            <ul>
                <li>
                    {opener(lab, import, ("Plan deliveries", "Opens a file"), "way")}
                    <span>"From a list of orders in Excel or CSV. "<a href="templates/day.xlsx" download>"Template"</a></span>
                </li>
                <li>
                    {opener(lab, import, ("Plan drivers’ duties", "Opens a file"), "way")}
                    <span>"From a GTFS feed or a table of trips. "<button class="link" on:click=town>"See an example"</button></span>
                </li>
                <li>
                    <a class="button way" href="#learn">"Learn column generation"</a>
                    <span>"Short lessons. Benchmark files open here too."</span>
                </li>
            </ul>
        </section>
    }
    .into_any()
}
