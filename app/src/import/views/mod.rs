//! The panel that shows how a file was read, and asks for what it lacks.

mod blocks;
mod by_hand;
mod cells;
mod controls;
mod feed;
mod fleet;
mod headings;
mod map;
mod paste;
mod streets;
mod table;

use leptos::html::Div;
use leptos::prelude::*;
use solver_core::error::listed;
use solver_core::{Fault, TablePreview};

use super::questions::{held_lines, plan_held_lines, unexplained};
use super::{Import, Panel};
use crate::plan::lab::Lab;
use crate::plan::views::notices::{differences, notes_of, refit_button, warnings};
use crate::widgets::feedback::list;

#[component]
pub fn ImportPanel(lab: Lab, import: Import) -> impl IntoView {
    paste::listen(import);
    let panel = Memo::new(move |_| import.panel.get());
    view! {
        {move || import.busy.get().filter(|_| panel.get() != Panel::Preview && lab.document.source.read().is_some()).map(|name| view! { <p class="reading">"Reading "{name}"…"</p> })}
        {move || match panel.get() {
            Panel::Closed => None,
            Panel::Paste => Some(paste::panel(import).into_any()),
            Panel::Preview => Some(preview(lab, import).into_any()),
        }}
    }
}

fn preview(lab: Lab, import: Import) -> impl IntoView {
    let is_feed = Memo::new(move |_| import.preview.read().feed.is_some());
    let has_faults = Memo::new(move |_| !import.faults.read().is_empty());
    let table = Memo::new(move |_| {
        let (mut table, open) = (import.preview.read().table.clone()?, lab.document.source.read());
        if let Some(open) = open.as_ref().filter(|open| open.is_same_work(&import.draft.read())) {
            by_hand::show(&mut table, &open.edits, &lab.document.outline.read().notation);
        }
        Some(table)
    });
    let alarm = NodeRef::<Div>::new();
    Effect::watch(
        move || import.reminders.get(),
        move |_, _, _| _ = alarm.get_untracked().map(|alarm| alarm.focus()),
        false,
    );
    let outcome = move || {
        let (faults, name) = (import.faults.get(), import.draft.read().name.clone());
        if faults.is_empty() {
            return (warnings(lab), differences(lab)).into_any();
        }
        let is_question = faults.iter().all(|fault| fault.option.is_some());
        let title = if is_question { format!("{name} needs an answer") } else { format!("{name} could not be read") };
        view! {
            <div class="notice" class:question=is_question role="alert">
                <h2>{title}</h2>
                {list(faults.iter().map(sentence).collect())}
                <div class="group">{held_rows(import, table)}{confirmation(import, table)}</div>
            </div>
        }
        .into_any()
    };
    let recalled = move || {
        import.is_recalled.get().then(|| view! {
            <p class="hint">"Your answers for the last file with these headers are filled in. "<button class="link" on:click=move |_| import.forget_answers()>"Forget them"</button></p>
        })
    };
    let stored = move || {
        let read_anew = move |_| import.choose(|options| options.as_in_version_2 = false);
        import.draft.read().reading.is_stored().then(|| view! {
            <p class="hint">"An earlier release saved this project, and its file is read as it was then. "<button class="link" on:click=read_anew>"Read it as a new file"</button></p>
        })
    };
    let notes = move || {
        (!has_faults.get())
            .then(|| view! { <div class="notes">{list(notes_of(&lab.document.outline.read(), solver_core::NoteKind::Remark))}</div> })
    };
    let still_open = move || {
        let name = lab.document.source.read().as_ref().filter(|_| has_faults.get())?.name.clone();
        Some(view! { <p class="hint">"Until this can be read, "{name}" stays open below, as it was."</p> })
    };
    view! {
        <section class="panel import" aria-label="How the file was read" aria-busy=move || import.busy.read().is_some().to_string()>
            <div class="heading">
                <h2>"How to read "{move || import.draft.read().name.clone()}</h2>
                <div class="group">
                    <button on:click=move |_| import.finish()>{move || if has_faults.get() { "Cancel" } else { "Close" }}</button>
                    {move || (!has_faults.get() && import.busy.read().is_none() && import.extracts.progress.read().is_none()).then(|| refit_button(lab, move || import.close()))}
                    <button class="primary" on:click=move |_| import.solve()>
                        "Make a plan"
                    </button>
                </div>
            </div>
            <div class="outcome" tabindex="-1" node_ref=alarm>{outcome}</div>
            {streets::progress(import)}
            {streets::doubts(import)}
            {recalled}
            {stored}
            {move || match is_feed.get() {
                true => feed::choices(import).into_any(),
                false => (table::choices(lab, import, table), fleet::fleet(lab, import, table), table::table(import, table)).into_any(),
            }}
            {blocks::reliefs(lab, import)}
            {notes}
            {still_open}
        </section>
    }
}

/// The two answers about rows that are marked with such words as "on hold".
fn held_rows(import: Import, table: Memo<Option<TablePreview>>) -> Option<AnyView> {
    let table = table.get()?;
    let lines = held_lines(&table);
    let rows = match lines.len() {
        0 => return None,
        1 => "that row".to_owned(),
        count => format!("those {count} rows"),
    };
    let skip = move |_| import.choose(|options| options.skip_rows.extend(&lines));
    let keep = move |_| import.choose(|options| plan_held_lines(options, &table));
    let buttons = view! {
        <button class="confirm" on:click=skip>{format!("Skip {rows}")}</button>
        <button class="confirm" on:click=keep>{format!("Plan {rows} all the same")}</button>
    };
    Some(buttons.into_any())
}

/// One click answers all questions about columns and sheets that have no meaning.
fn confirmation(import: Import, table: Memo<Option<TablePreview>>) -> Option<AnyView> {
    let (table, is_rest_asked) = (table.get()?, controls::is_asked(import, "ignore_rest"));
    let label = match &unexplained(&table)[..] {
        [] if is_rest_asked => "Plan without the rest".to_owned(),
        [] => return None,
        names => format!("Plan without {}", listed(names)),
    };
    let confirm = move |_| {
        import.choose(|options| {
            options.pass_over_unexplained(&table);
            options.ignore_rest |= is_rest_asked;
        });
    };
    Some(view! { <button class="confirm" on:click=confirm>{label}</button> }.into_any())
}

/// A question about whole columns needs no line, since they are marked.
fn sentence(fault: &Fault) -> String {
    let is_about_columns = fault.column.is_none()
        && matches!(fault.option.as_deref(), Some("columns" | "fleet_columns" | "ignore" | "days"));
    let text = if is_about_columns { fault.cause.clone() } else { fault.to_string() };
    let mut letters = text.chars();
    let start = letters.next().filter(|_| fault.part.is_none()).map(|first| first.to_uppercase().to_string());
    start.map_or_else(|| text.clone(), |start| start + letters.as_str()) + "."
}
