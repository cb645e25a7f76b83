//! The form of the work rules.

use leptos::html::Input;
use leptos::prelude::*;
use solver_core::runs::WorkRules;
use web_sys::HtmlInputElement;

use crate::plan::lab::Lab;
use crate::plan::rule_fields::{GENERAL, OF_A_TYPE, Slot, USUAL, WORK_RULE_SETS, layovers_count};
use crate::plan::settings::Refusal;
use crate::widgets::fields::{after_a_pause, select};
use crate::widgets::files::{download, file_button, text_of};

const LAYOVERS: &[(bool, &str)] = &[(true, "Count as breaks"), (false, "Are no breaks")];

/// For a change that replaces or moves the fields, and so ends any refusal.
fn change(lab: Lab, change: impl FnOnce(&mut WorkRules)) {
    lab.document.settings.update(|settings| {
        change(&mut settings.work_rules);
        settings.refused.clear();
    });
    lab.apply_settings();
}

/// A text that is refused stays in its field and holds up the work, and the rule goes back to what it was before the typing.
fn input(
    lab: Lab,
    label: String,
    slot: impl Fn(&mut WorkRules) -> Option<Slot> + Copy + Send + Sync + 'static,
) -> AnyView {
    let (settings, name) = (lab.document.settings, StoredValue::new(label.clone()));
    let read = move |of: fn(Slot) -> String| slot(&mut settings.read().work_rules.clone()).map(of).unwrap_or_default();
    let refusal = Memo::new(move |_| settings.read().refused.get(&*name.read_value()).cloned());
    let set = move |text: &str| {
        let mut settings = settings.write();
        settings.refused.remove(&*name.read_value());
        slot(&mut settings.work_rules).map_or(Ok(()), |slot| slot.set(text))
    };
    // A text that the field would show in another way, such as 8:00, must stay as it is until it is finished.
    let typed = after_a_pause(move |input| {
        let (mut rules, text) = (settings.read_untracked().work_rules.clone(), input.value());
        let is_taken = slot(&mut rules).is_some_and(|slot| slot.set(&text).is_ok());
        if is_taken && slot(&mut rules).is_some_and(|slot| slot.text() == text) && set(&text).is_ok() {
            lab.apply_settings();
        }
    });
    let before_typing = StoredValue::new(String::new());
    let note_value = move |_| before_typing.set_value(untrack(|| read(|slot| slot.text())));
    let changed = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let cause = set(input.value().trim()).err();
        if let Some(cause) = cause {
            _ = set(&before_typing.get_value());
            settings.write().refused.insert(name.get_value(), Refusal { text: input.value(), cause: cause.to_owned() });
        } else {
            before_typing.set_value(untrack(|| read(|slot| slot.text())));
            input.set_value(&before_typing.get_value());
        }
        input.set_custom_validity(cause.unwrap_or_default());
        input.report_validity();
    };
    let field = NodeRef::<Input>::new();
    Effect::new(move || {
        field.get().iter().for_each(|it| it.set_custom_validity(&refusal.get().unwrap_or_default().cause))
    });
    let value = Memo::new(move |_| refusal.get().map_or_else(|| read(|slot| slot.text()), |refusal| refusal.text));
    view! {
        <input aria-label=label autocomplete="off" placeholder=untrack(|| read(|slot| slot.blank().to_owned())) prop:value=value
            node_ref=field on:focus=note_value on:input=typed on:change=changed />
    }
    .into_any()
}

fn types(lab: Lab, shows_all: RwSignal<bool>) -> AnyView {
    let count = Memo::new(move |_| lab.document.settings.read().work_rules.types.len());
    let rows = move || {
        let row = |&(label, slot): &crate::plan::rule_fields::Field<_>| {
            let cell = |at: usize| view! { <td>{input(lab, format!("{label} of type {}", at + 1), move |rules| rules.types.get_mut(at).map(slot))}</td> };
            view! { <tr><th scope="row">{label}</th>{(0..count.get()).map(cell).collect_view()}</tr> }
        };
        OF_A_TYPE.iter().take(if shows_all.get() { OF_A_TYPE.len() } else { USUAL }).map(row).collect_view()
    };
    let removers = move || {
        let remover = |at: usize| {
            let remove = move |_| change(lab, |rules| drop(rules.types.remove(at)));
            view! { <td><button type="button" class="link" aria-label=format!("Remove type {}", at + 1) on:click=remove>"Remove"</button></td> }
        };
        (count.get() > 1).then(|| view! { <tr><td></td>{(0..count.get()).map(remover).collect_view()}</tr> })
    };
    view! { <div class="duty-types" tabindex="0" role="group" aria-label="Types of duty"><table><tbody>{rows}{removers}</tbody></table></div> }.into_any()
}

pub fn form(lab: Lab) -> AnyView {
    let rules = Memo::new(move |_| lab.document.settings.read().work_rules.clone());
    let set = move || {
        WORK_RULE_SETS
            .iter()
            .find_map(|set| set.0.filter(|name| WorkRules::named(name).as_ref() == Some(&*rules.read())))
    };
    let pick = move |name: Option<&str>| {
        name.and_then(WorkRules::named).into_iter().for_each(|new| change(lab, |rules| *rules = new))
    };
    let count_layovers = move |counts: bool| {
        let rules = &mut lab.document.settings.write().work_rules;
        rules.driving_break.iter_mut().chain(&mut rules.work_break).for_each(|clock| clock.layovers_count = counts);
    };
    let fields = GENERAL.map(|(label, slot)| view! { <label><span>{label}</span>{input(lab, label.to_owned(), move |rules| Some(slot(rules)))}</label> });
    let add = move |_| {
        change(lab, |rules| {
            let name = (1..)
                .map(|number| format!("type {number}"))
                .find(|name| rules.types.iter().all(|own| own.name != *name));
            rules.types.extend(
                rules
                    .types
                    .first()
                    .cloned()
                    .zip(name)
                    .map(|(first, name)| solver_core::runs::DutyType { name, ..first }),
            );
        });
    };
    let load = move |name: String, bytes: Vec<u8>| {
        leptos::task::spawn_local(async move {
            match WorkRules::from_json(&text_of(&bytes).await) {
                Ok(new) => change(lab, |rules| *rules = new),
                Err(error) => lab.feedback.refuse(format!("{name} could not be read as work rules"), &error),
            }
        });
    };
    let save = move |_| {
        if lab.has_sound_fields() {
            download("work-rules.json", "application/json", &rules.read().to_json());
        }
    };
    let shows_all = RwSignal::new(false);
    view! {
        <fieldset>
            <legend>"Work rules"</legend>
            {select("Start from", WORK_RULE_SETS, set, pick)}
            {select("Layovers", LAYOVERS, move || layovers_count(&rules.read()), count_layovers)}
            {fields}
        </fieldset>
        <fieldset class="whole-width">
            <legend>"Types of duty"</legend>
            {types(lab, shows_all)}
            <div class="group">
                <button type="button" aria-expanded=move || shows_all.get().to_string() on:click=move |_| shows_all.update(|it| *it = !*it)>"Hours, premiums and numbers"</button>
                <button type="button" on:click=add>"Add a type"</button>
                <button type="button" on:click=save>"Save the rules"</button>
                {file_button(lab.feedback, "Load rules…", load)}
            </div>
            <p class="hint">{move || rules.read().source.clone()}</p>
        </fieldset>
    }
    .into_any()
}
