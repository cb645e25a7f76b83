//! The Compare view: a race between policies.

pub mod batch;
pub mod results;

use leptos::prelude::*;
use solver_core::{ActionSet, Method, Options, Policy, Weights};

use super::Race;
use super::batch::Batch;
use super::views::batch::batch_fields;
use super::views::results::Results;
use crate::plan::lab::Lab;
use crate::plan::views::settings::{METHODS, POLICIES};
use crate::projects::Projects;
use crate::widgets::fields::{select, whole_number};

/// Beyond any seed of the Train view, so that no agent races on what it was trained on.
const UNSEEN_SEEDS: u64 = 2_000_000;

#[derive(Clone, Copy)]
pub struct Comparison {
    lab: Lab,
    pub batch: Batch,
    method: RwSignal<Method>,
    policies: RwSignal<Vec<Policy>>,
    time_limit: RwSignal<usize>,
    seed: RwSignal<usize>,
    race: Race,
}

impl Comparison {
    pub fn new(lab: Lab, projects: Projects) -> Self {
        Self {
            lab,
            batch: Batch::new(lab, projects, 30, 6),
            method: RwSignal::new(Method::Paper),
            policies: RwSignal::new(vec![Policy::Agent, Policy::Be1, Policy::Be2, Policy::Be3, Policy::Bn, Policy::Bp]),
            time_limit: RwSignal::new(10),
            seed: RwSignal::new(1),
            race: Race::new(lab),
        }
    }

    fn suits(self, policy: Policy) -> bool {
        policy.suits(self.method.get())
    }

    fn start(self) -> Result<(), String> {
        let (method, seed) = (self.method.get(), self.seed.get() as u64);
        let (kind, sources) = self.batch.gather(seed + UNSEEN_SEEDS)?;
        let entrant = |&(policy, name): &(Policy, &str)| {
            let mut options = Options::default();
            (options.method, options.policy, options.seed) = (method, policy, seed);
            // Weights that were trained for less work race as `work`, and not as `agent` too.
            let suits = |weights: &Weights| policy == Policy::Work || weights.action_set() != ActionSet::HeldPrunings;
            options.weights = self.lab.solver.library.get(kind, method).filter(suits);
            options.time_limit = self.time_limit.get() as f64;
            (name.rsplit('(').next().unwrap_or(name).replace(')', ""), options)
        };
        let picked = POLICIES.iter().filter(|entry| self.policies.read().contains(&entry.0) && self.suits(entry.0));
        let entrants: Vec<_> = picked.map(entrant).collect();
        if entrants.is_empty() {
            return Err("Tick at least one policy.".to_owned());
        }
        self.lab.feedback.notice.set(None);
        self.race.start(&sources, entrants);
        Ok(())
    }
}

#[component]
pub fn Compare(comparison: Comparison) -> impl IntoView {
    let Comparison { lab, batch, method, policies, time_limit, seed, race } = comparison;
    let tick = move |&(policy, name): &(Policy, &'static str)| {
        let toggle = move |event| {
            policies.write().retain(|&other| other != policy);
            policies.write().extend(event_target_checked(&event).then_some(policy));
        };
        let is_ticked = move || policies.read().contains(&policy) && comparison.suits(policy);
        view! { <label><input type="checkbox" disabled=move || !comparison.suits(policy) prop:checked=is_ticked on:change=toggle />{name}</label> }
    };
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        untrack(|| comparison.start())
            .unwrap_or_else(|cause| lab.feedback.complain("The race cannot start".to_owned(), vec![cause]));
    };
    let status = move || {
        let standings = race.standings.read();
        let (done, all) = (
            standings.results.iter().filter(|result| result.ended).count(),
            standings.instances.len() * standings.entrants.len(),
        );
        match (race.is_running.get(), done == all) {
            (true, _) => format!("Racing: {done} of {all} runs"),
            (false, _) if all == 0 => String::new(),
            (false, true) => "Finished".to_owned(),
            (false, false) => format!("Stopped after {done} of {all} runs"),
        }
    };
    view! {
        <form class="panel settings" aria-label="Race" on:submit=submit>
            <div class="intro">
                <h2>"Compare the policies"</h2>
                <p>"Each policy solves the same instances, one run at a time on the CPU. All reach the same LP value; they differ in how soon, and in the columns that they leave for the plan."</p>
            </div>
            <fieldset>
                {batch_fields(lab, batch)}
                {select("Method", METHODS, move || method.get(), move |picked| method.set(picked))}
                {whole_number("Seconds a run", time_limit, (1, 3600))}
                {whole_number("Seed", seed, (0, 1_000_000))}
            </fieldset>
            <fieldset class="ticks"><legend>"Policies"</legend>{POLICIES.iter().filter(|entry| entry.0 != Policy::Auto).map(tick).collect_view()}</fieldset>
            <div class="controls">
                <button class="primary" disabled=move || !batch.unread.read().is_empty()>"Race"</button>
                <button type="button" disabled=move || !race.is_running.get() on:click=move |_| race.stop()>"Stop"</button>
                <span role="status">{status}</span>
            </div>
        </form>
        <Show when=move || !race.standings.read().entrants.is_empty()><Results race title="Results" /></Show>
    }
}
