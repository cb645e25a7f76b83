//! The projects in this browser.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use crate::import::Import;
use crate::plan::lab::{Lab, SAMPLE_PROJECT};
use crate::projects::Heading;
use crate::widgets::fields::action;
use crate::widgets::files::{download, file_button};

pub fn projects(lab: Lab, import: Import) -> AnyView {
    let projects = import.projects;
    spawn_local(projects.refresh());
    let entry = move |Heading { key, name, saved }: Heading| {
        let time = String::from(js_sys::Date::new(&saved.into()).to_locale_string("default", &JsValue::UNDEFINED));
        let state = if projects.is_saved(&key) || projects.is_saving.get() { time } else { "Not saved".to_owned() };
        let is_open = lab.document.project.read().as_ref() == Some(&key);
        let (opened, question) = (key.clone(), format!("Delete the project “{name}”? That cannot be undone."));
        let open = move |_| {
            let key = opened.clone();
            import.close();
            spawn_local(async move { _ = projects.open(key).await });
        };
        let delete = move |_| {
            if window().confirm_with_message(&question).unwrap_or_default() {
                spawn_local(projects.delete(key.clone()));
            }
        };
        view! {
            <li aria-current=is_open.then_some("true")>
                <div><b>{name.clone()}</b><span class="hint">{state}{is_open.then_some(", open")}</span></div>
                <button hidden=is_open aria-label=format!("Open {name}") on:click=open>"Open"</button>
                <button hidden=is_open aria-label=format!("Delete {name}") on:click=delete>"Delete"</button>
            </li>
        }
    };
    let list = move || {
        projects.headings().into_iter().filter(|heading| heading.key != SAMPLE_PROJECT).map(entry).collect_view()
    };
    let export = Callback::new(move |()| {
        if let Some((source, text)) =
            lab.document.source.get().zip(projects.export()).filter(|_| lab.has_sound_fields())
        {
            download(&format!("{}.colgen.json", source.stem()), "application/json", &text);
        }
    });
    let take = move |name: String, bytes: Vec<u8>| {
        import.close();
        projects.import(name, bytes);
    };
    let lifetime = move || match projects.is_persistent.get() {
        true => "The browser has promised to keep them until you clear its data.",
        false => {
            "The browser has not promised to keep them: it may clear them when the disk runs low, and Safari does after \
             seven days without a visit. Download what must last."
        }
    };
    view! {
        <div class="sheet">
            <p class="hint">"Each file that you open, and each sample that you change, is saved in this browser as you work. "{lifetime}</p>
            <ul class="projects">{list}</ul>
        </div>
        <div class="foot">
            {action("Download the project", Signal::derive(move || lab.document.source.read().is_some()), export)}
            {file_button(lab.feedback, "Open a project…", take)}
        </div>
    }
    .into_any()
}
