//! Errors, and the reasons why there is no plan.

use leptos::prelude::*;

use crate::lab::Lab;

fn list(lines: Vec<String>) -> impl IntoView {
    view! { <ul tabindex="0">{lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul> }
}

#[component]
pub fn Notices(lab: Lab) -> impl IntoView {
    let reasons = Memo::new(move |_| {
        lab.report
            .read()
            .iter()
            .flat_map(|report| &report.obstacles)
            .map(|obstacle| obstacle.message.clone())
            .collect::<Vec<_>>()
    });
    let notice = move || {
        lab.notice.get().map(|notice| {
            view! {
                <section class="notice" role="alert">
                    <h2>{notice.title}</h2>
                    <button on:click=move |_| lab.notice.set(None)>"Dismiss"</button>
                    {list(notice.lines)}
                </section>
            }
        })
    };
    view! {
        {notice}
        <Show when=move || !reasons.read().is_empty()>
            <section class="notice" role="alert">
                <h2>"There is no legal plan"</h2>
                {move || list(reasons.get())}
            </section>
        </Show>
    }
}
