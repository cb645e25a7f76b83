//! The settings form.

use leptos::prelude::*;
use solver_core::duties::Rules;
use solver_core::figures::number;
use solver_core::routing::Rounding;
use solver_core::{Kind, Method, Policy};

use crate::plan::lab::Lab;
use crate::plan::settings;
use crate::plan::settings::{Field, Settings};
use crate::widgets::fields::{after_a_pause, select};

pub const METHODS: &[(Method, &str)] = &[
    (Method::Full, "Best plan, with proof (full)"),
    (Method::Root, "Stop after the root LP (root)"),
    (Method::Paper, "As in the paper (paper)"),
];
pub const POLICIES: &[(Policy, &str)] = &[
    (Policy::Auto, "Automatic"),
    (Policy::Agent, "Q-network picks (agent)"),
    (Policy::Be1, "Cheap arcs (BE1)"),
    (Policy::Be2, "Best arcs overall (BE2)"),
    (Policy::Be3, "Best arcs of each node (BE3)"),
    (Policy::Bn, "Arcs drawn by dual (BN)"),
    (Policy::Bp, "Shortest paths (BP)"),
    (Policy::Random, "Any of the five (random)"),
    (Policy::Exact, "No pruning (exact)"),
    (Policy::Bandit, "Best of late (bandit)"),
    (Policy::Staged, "Quick to exact (staged)"),
    (Policy::Guided, "The same, from predictions (guided)"),
    (Policy::Work, "Q-network that saves work (work)"),
];
const ROUNDINGS: &[(Option<Rounding>, &str)] = &[
    (None, "As usual for the file"),
    (Some(Rounding::Tenths), "Cut to tenths"),
    (Some(Rounding::Exact), "Exact"),
    (Some(Rounding::Integer), "Whole numbers"),
    (Some(Rounding::Thousandths), "To thousandths"),
];
const RULE_SETS: &[(Option<Rules>, &str)] = &[
    (Some(Rules::PAPER), "RLHH paper"),
    (Some(Rules::ORTOOLS), "OR-Tools sample"),
    (Some(Rules::TRANSIT), "Transit"),
    (None, "Your own"),
];

const SHORT_DUTIES: &[(bool, &str)] = &[(false, "Is illegal"), (true, "Is paid up to the minimum")];

#[component]
pub fn SettingsForm(lab: Lab, kind: Memo<Kind>) -> impl IntoView {
    let text = move |field: Field| text_field(lab, field, Signal::stored(String::new()));
    let optional = move |field: Field, blank: &'static str| text_field(lab, field, Signal::stored(blank.to_owned()));
    let from_file = move |field: Field, value: fn(&solver_core::Outline) -> Option<f64>| {
        text_field(
            lab,
            field,
            Signal::derive(move || value(&lab.document.outline.read()).map_or_else(|| "no limit".to_owned(), number)),
        )
    };
    let by_file = move |field: Field, is_given: fn(&solver_core::Outline) -> bool, blank: &'static str| {
        let blank = move || if is_given(&lab.document.outline.read()) { "as in the file" } else { blank }.to_owned();
        text_field(lab, field, Signal::derive(blank))
    };
    let rule_set =
        |settings: &Settings| settings.rules().ok().filter(|&rules| RULE_SETS.iter().any(|set| set.0 == Some(rules)));
    // With blocks: whether they have work rules, and not those of a benchmark.
    let blocks =
        Memo::new(move |_| lab.document.outline.with(|it| it.blocks.as_ref().map(|_| it.work_rules.is_some())));
    let timetable = move || {
        view! {
            <fieldset>
                <legend>"Duty rules"</legend>
                {choice(lab, "Rule set", RULE_SETS, rule_set, |settings, rules| rules.into_iter().for_each(|rules| settings.set_rules(rules)))}
                {settings::RULES.map(|(field, _)| text(field))}
                {choice(lab, "A shorter duty", SHORT_DUTIES, |settings| settings.pays_minimum, |settings, pays| settings.pays_minimum = pays)}
                {optional(settings::MOST_TRIPS, "no limit")}
                {optional(settings::DRIVERS, "no limit")}
            </fieldset>
        }
    };
    let duties = move || match blocks.get() {
        None => timetable().into_any(),
        Some(has_rules) => {
            let drivers =
                view! { <fieldset><legend>"Drivers"</legend>{optional(settings::DRIVERS, "no limit")}</fieldset> };
            (has_rules.then(|| super::work_rules::form(lab)), drivers).into_any()
        }
    };
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        lab.solve();
    };
    view! {
        <form class="panel settings" aria-label="Settings" on:submit=submit on:change=move |_| lab.apply_settings()>
            <Show when=move || kind.get() == Kind::Routing fallback=duties>
                <fieldset>
                    <legend>"Fleet and distances"</legend>
                    {choice(lab, "Distances", ROUNDINGS, |settings| settings.rounding, |settings, rounding| settings.rounding = rounding)}
                    {from_file(settings::VEHICLES, |outline| outline.vehicles.map(|count| count as f64))}
                    {from_file(settings::CAPACITY, |outline| outline.capacity)}
                    {from_file(settings::VEHICLE_COST, |outline| Some(outline.vehicle_cost))}
                    {from_file(settings::LONGEST_ROUTE, |outline| outline.max_duration)}
                    {optional(settings::CUSTOMERS, "all")}
                </fieldset>
                <fieldset>
                    <legend>"The working day"</legend>
                    {by_file(settings::RELOAD, |outline| outline.has_reloads, "no reloads")}
                    {by_file(settings::HOURLY_COST, |outline| outline.has_wages, "0")}
                    {by_file(settings::MOST_STOPS, |outline| outline.fleet.iter().any(|it| it.limits.contains_key(&solver_core::RouteLimit::Stops)), "no limit")}
                    {optional(settings::LONGEST_DAY, "no limit")}
                </fieldset>
            </Show>
            <fieldset>
                <legend>"Solver"</legend>
                {choice(lab, "Method", METHODS, |settings| settings.method, |settings, method| settings.method = method)}
                {choice(lab, "Pruning policy", POLICIES, |settings| settings.policy, |settings, policy| settings.policy = policy)}
                {[settings::TIME_LIMIT, settings::SEED, settings::CORES].map(text)}
            </fieldset>
            <p class="hint" hidden=move || lab.document.outline.read().fleet.iter().all(|it| it.name.is_empty())>
                "The fleet lists its own vehicles. Capacity, cost and duration here only fill the cells that it leaves blank."
            </p>
            <p class="hint">{move || (kind.get() == Kind::Routing).then_some("A high cost of a vehicle puts fewest vehicles first. ")}"The plan on show is checked against each change; press Solve for a new one. On one core, the same seed repeats a run."</p>
            <input type="submit" hidden />
        </form>
    }
}

fn text_field(lab: Lab, field: Field, blank: Signal<String>) -> impl IntoView {
    let unit = move || field.unit_in(&lab.document.outline.read().notation).to_owned();
    view! {
        <label data-unit=unit on:input=after_a_pause(move |_| lab.apply_settings())>
            <span>{field.label}{(!field.unit.is_empty()).then(|| format!(" ({})", field.unit))}</span>
            <input
                inputmode="decimal"
                autocomplete="off"
                placeholder=blank
                prop:value=move || lab.document.settings.read().text(field)
                on:input=move |event| lab.document.settings.write().set_text(field, event_target_value(&event))
            />
        </label>
    }
}

fn choice<T: Copy + PartialEq + Send + Sync>(
    lab: Lab,
    label: &'static str,
    choices: &'static [(T, &'static str)],
    get: fn(&Settings) -> T,
    set: fn(&mut Settings, T),
) -> AnyView {
    select(
        label,
        choices,
        move || get(&lab.document.settings.read()),
        move |value| set(&mut lab.document.settings.write(), value),
    )
}
