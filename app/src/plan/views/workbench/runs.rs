//! The cost in its parts, runs side by side, and what is dearest to serve.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::Kind;
use solver_core::figures::number;

use crate::plan::comparison;
use crate::plan::lab::Lab;

const MOST_LISTED: usize = 10;

fn table(lab: Lab) -> AnyView {
    let runs = Memo::new(move |_| {
        let (mut runs, now) = (lab.document.runs.get(), lab.as_run("On show").filter(|_| !lab.is_kept()));
        let kept = runs.len();
        runs.extend(now);
        (runs.iter().map(|run| run.name.clone()).collect::<Vec<_>>(), kept, comparison::rows(&runs, lab.kind()))
    });
    let table = move || {
        let (names, kept, rows) = runs.get();
        if names.is_empty() {
            return view! { <p class="empty">"Solve, keep the run, change a setting, and solve again."</p> }.into_any();
        }
        let buttons = names.iter().take(kept).enumerate().map(|(at, name)| {
            view! {
                <td>
                    <button class="link" aria-label=format!("Show {name}") on:click=move |_| lab.show_run(at)>"Show"</button>" "
                    <button class="link" aria-label=format!("Remove {name}") on:click=move |_| lab.drop_run(at)>"Remove"</button>
                </td>
            }
        });
        let buttons = buttons.collect_view();
        let cell = |text: String| view! { <td class:fault=text.starts_with("breaks")>{text.clone()}</td> };
        let line = |(name, texts): (String, Vec<String>)| {
            view! { <tr class:part=name.starts_with("of which") class:chosen=name == "Cost"><th scope="row">{name.clone()}</th>{texts.into_iter().map(cell).collect_view()}</tr> }
        };
        view! {
            <table class="figures" id="runs">
                <thead><tr><td></td>{names.into_iter().map(|name| view! { <th scope="col">{name}</th> }).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().map(line).collect_view()}<tr hidden=kept == 0><td></td>{buttons}</tr></tbody>
            </table>
        }
        .into_any()
    };
    let field = NodeRef::<Input>::new();
    let keep = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        if let Some(field) = field.get() {
            lab.keep_run(field.value().trim().to_owned());
            field.set_value("");
        }
    };
    view! {
        <div>
            <div class="scroller" tabindex="0" role="group" aria-label="Runs">{table}</div>
            <form class="foot" on:submit=keep>
                <input aria-label="Name of this run" placeholder="Such as “one vehicle fewer”" node_ref=field />
                <button disabled=move || lab.document.report.read().is_none()>"Keep this run"</button>
                <button type="button" title="Keeps this run, and solves with every route a tenth shorter than the longest"
                    hidden=move || lab.kind() != Kind::Routing disabled=move || lab.document.review.read().is_none()
                    on:click=move |_| lab.shorten_longest_day()>"Shorten the longest day"</button>
            </form>
        </div>
    }
    .into_any()
}

fn dearest(lab: Lab) -> AnyView {
    let listed = Memo::new(move |_| {
        let (report, outline) = (lab.document.report.read(), lab.document.outline.read());
        let dual = |place: usize| {
            lab.item(place).and_then(|(id, name)| Some((*report.as_ref()?.duals.get(&id)?, place, name)))
        };
        let mut all: Vec<_> = (0..outline.stops.len() + outline.trips.len()).filter_map(dual).collect();
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all.truncate(MOST_LISTED);
        all
    });
    let line = move |(dual, place, name): (f64, usize, String)| {
        let width = format!("{}%", 100.0 * (dual / listed.read()[0].0).clamp(0.0, 1.0));
        view! { <tr data-item=place><th scope="row">{name}</th><td class="meter"><i style:width=width></i></td><td>{number(dual)}</td></tr> }
    };
    let hint = move || match listed.read().is_empty() {
        true => "This is known once a run has solved its first LP, which on a large instance it may not.",
        false => {
            "The duals: what each adds to the cost of the LP. Other splits can be as right, so read them as a guide."
        }
    };
    view! {
        <div>
            <h3>"Dearest to serve"</h3>
            <table class="figures" id="dearest"><tbody>{move || listed.get().into_iter().map(line).collect_view()}</tbody></table>
            <p class="hint">{hint}</p>
        </div>
    }
    .into_any()
}

pub fn runs(lab: Lab) -> AnyView {
    view! { <div class="runs">{table(lab)}{dearest(lab)}</div> }.into_any()
}
