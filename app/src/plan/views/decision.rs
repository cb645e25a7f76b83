//! What the Q-network sees, and what it expects of each action.

use leptos::prelude::*;
use solver_core::figures::number;
use solver_core::{Decision, Policy, Pruning};

use crate::agent::device_picker::device_picker;
use crate::plan::lab::Lab;

fn values(Decision { actions, picked, .. }: &Decision) -> impl IntoView + use<> {
    let open = || actions.iter().filter_map(|action| action.1);
    let (low, high) = (open().fold(f32::MAX, f32::min), open().fold(f32::MIN, f32::max));
    let row = |(at, (name, value)): (usize, &(String, Option<f32>))| {
        let width = value.map_or(0.0, |value| 100.0 - 94.0 * (high - value) / (high - low).max(1e-9));
        view! {
            <tr class:chosen=at == *picked>
                <th scope="row">{name.clone()}</th>
                <td class="meter"><i style:width=format!("{width}%")></i></td>
                <td>{value.map_or_else(|| "closed".to_owned(), |value| format!("{value:.3}").replace('-', "−"))}</td>
            </tr>
        }
    };
    view! { <table id="q-values"><tbody>{actions.iter().enumerate().map(row).collect_view()}</tbody></table> }
}

fn features(decision: &Decision) -> impl IntoView + use<> {
    let entry = |(name, value): &(String, f32)| view! { <div><dt>{name.clone()}</dt><dd>{number(f64::from(*value))}</dd></div> };
    view! { <dl id="features">{decision.features.iter().map(entry).collect_view()}</dl> }
}

#[component]
pub fn DecisionPanel(lab: Lab) -> impl IntoView {
    let policy = Memo::new(move |_| lab.document.report.read().as_ref().map(|report| report.policy));
    let at_work = move || {
        let (processor, has_own_weights) = lab.solver.agent.get();
        let weights = if has_own_weights { "Your weights" } else { "Shipped weights" };
        lab.solver.decision.read().is_some().then(|| format!("{weights}, on {}", processor.name()))
    };
    let ask = move |_| {
        lab.document.settings.write().policy = Policy::Agent;
        lab.solve();
    };
    let role = move || {
        let text = match policy.get()? {
            Policy::Agent | Policy::Work => return None,
            Policy::Staged | Policy::Guided => "A fixed rule makes the picks in this run; the network looks on. ",
            _ => "This run does not ask the network. ",
        };
        Some(view! { <p class="hint">{text}<button class="link" on:click=ask>"Let the Q-network pick"</button></p> })
    };
    let body = move || {
        let decision = lab.solver.decision.read();
        let decision = decision.as_ref()?;
        let meaning = if decision.actions.len() == Pruning::ALL.len() {
            "A Q-value is the reward that it expects from here to the end. The pick is in bold."
        } else {
            "A Q-value is minus the work that it expects until the root LP is solved, where a whole root is about 1. The pick is in bold."
        };
        Some(view! {
            <div class="decision">
                <div><h3>"What it expects of each action"</h3>{values(decision)}<p class="hint">{meaning}</p></div>
                <div><h3>"What it sees"</h3>{features(decision)}</div>
            </div>
        })
    };
    view! {
        <section class="panel padded" id="agent">
            <div class="heading"><h2>"The Q-network"</h2><span class="hint" id="at-work">{at_work}</span></div>
            {role}
            {body}
            {device_picker(lab.solver.devices)}
        </section>
    }
}
