//! The Train view.

pub mod weights;

use leptos::prelude::*;
use solver_core::figures::{counted, number};
use solver_core::{Episode, Weights};

use super::views::weights::WeightsPanel;
use super::{Aim, Beginning, Stage, Training};
use crate::agent::device_picker::device_picker;
use crate::charts::learning;
use crate::compare::views::batch::batch_fields;
use crate::compare::views::results::Results;
use crate::plan::lab::Lab;
use crate::widgets::fields::{select, whole_number};
use crate::widgets::layers::measured;

const AIMS: &[(Aim, &str)] = &[
    (Aim::FastRoot, "A faster root LP (root, full)"),
    (Aim::PapersReward, "The paper’s reward (paper)"),
    (Aim::LessWork, "Less work (paper)"),
];
const BEGINNINGS: &[(Beginning, &str)] =
    &[(Beginning::Shipped, "The shipped weights"), (Beginning::Own, "Your weights"), (Beginning::Nothing, "Nothing")];

fn status(training: Training) -> String {
    let (played, device) = (training.episodes.read().len(), training.processor.get().name());
    let episodes = counted(played, "episode", "episodes");
    match training.stage.get() {
        Stage::Idle => String::new(),
        Stage::Running if played == 0 && training.aim.get() == Aim::FastRoot => {
            format!("Learning the duals and arcs on {device}…")
        }
        Stage::Running => format!("Training on {device}: {played} of {} episodes", training.length.get()),
        Stage::Paused => format!("Paused after {episodes}"),
        Stage::Trained if training.race.is_running.get() => format!("Testing the result of {episodes}…"),
        Stage::Trained if played == 0 => {
            let origin = training.latest.read().as_ref().map(|it| it.origin().to_owned()).unwrap_or_default();
            format!("An earlier training waits to be kept or dropped: {origin}")
        }
        Stage::Trained => format!("Trained for {episodes} on {device}. Keep the result, or drop it."),
        Stage::Kept => "Kept: the agent now uses these weights.".to_owned(),
        Stage::Dropped => "Dropped: the weights in use are as they were.".to_owned(),
    }
}

#[component]
pub fn Train(lab: Lab, training: Training) -> impl IntoView {
    let Training { batch, aim, beginning, stage, race, .. } = training;
    let is_busy = move || matches!(stage.get(), Stage::Running | Stage::Paused);
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        training.start();
    };
    let buttons = move || {
        if stage.get() == Stage::Trained {
            return view! {
                <button type="button" class="primary" on:click=move |_| training.decide(true)>"Keep"</button>
                <button type="button" on:click=move |_| training.decide(false)>"Drop"</button>
            }
            .into_any();
        }
        let is_paused = stage.get() == Stage::Paused;
        view! {
            <button class="primary" disabled=move || is_busy() || !batch.unread.read().is_empty()>"Train"</button>
            <button type="button" disabled=!is_busy() on:click=move |_| training.pause(stage.get_untracked() == Stage::Running)>
                {if is_paused { "Resume" } else { "Pause" }}
            </button>
            <button type="button" disabled=!is_busy() on:click=move |_| training.stop()>"Stop"</button>
        }
        .into_any()
    };
    view! {
        <form class="panel settings" aria-label="Training" on:submit=submit>
            <div class="intro">
                <h2>"Train the networks"</h2>
                <p>"They learn the duals and arcs of each instance, and then, in episodes, which search pays when. A quarter of the instances are held out, to test on afterwards. "
                    "If you plan much the same town every day: "<button type="button" class="link" disabled=is_busy on:click=move |_| batch.add_projects()>"Learn from my instances"</button></p>
            </div>
            <fieldset disabled=move || is_busy() || stage.get() == Stage::Trained>
                {batch_fields(lab, batch)}
                {select("Train for", AIMS, move || aim.get(), move |picked| aim.set(picked))}
                {select("Start from", BEGINNINGS, move || beginning.get(), move |picked| beginning.set(picked))}
                {whole_number("Episodes", training.length, (1, 20_000))}
                {whole_number("Seed", training.seed, (0, 1_000_000))}
            </fieldset>
            {device_picker(lab.solver.devices)}
            <div class="controls">{buttons}<span role="status">{move || status(training)}</span></div>
        </form>
        <Show when=move || !race.standings.read().entrants.is_empty()><Results race title="On the held-out instances" verdict=Signal::derive(move || training.verdict()) /></Show>
        <Show when=move || is_busy() || !training.episodes.read().is_empty()>
            <div class="learning">
                {curve(training, ("Reward", "Higher is better."), |episode| episode.reward.into(), true)}
                {curve(training, ("Loss", "The Q-values’ squared error."), |episode| episode.loss.into(), true)}
                {curve(training, ("Exploration", "The share of choices made at random."), |episode| episode.exploration, false)}
                <Mix training />
            </div>
        </Show>
        <WeightsPanel lab />
    }
}

fn curve(
    training: Training,
    (title, meaning): (&'static str, &'static str),
    figure: fn(&Episode) -> f64,
    smooths: bool,
) -> AnyView {
    let (frame, size) = measured();
    let trend = move || {
        let episodes = training.episodes.read();
        let fifth = Some(episodes.len() / 5).filter(|&fifth| smooths && fifth > 0)?;
        let mean = |part: &[Episode]| number(part.iter().map(figure).sum::<f64>() / fifth as f64);
        Some(format!(
            " From {} in the first fifth to {} in the last.",
            mean(&episodes[..fifth]),
            mean(&episodes[episodes.len() - fifth..])
        ))
    };
    let chart = move || learning::curve(&training.episodes.read(), figure, smooths, size.get()).unwrap_or_default();
    view! {
        <section class="panel" id=title.to_lowercase()>
            <div class="heading"><h2>{title}</h2><span class="hint">{meaning}{trend}</span></div>
            <div class="frame chart" role="img" aria-label=format!("{title} by episode") node_ref=frame inner_html=chart></div>
        </section>
    }
    .into_any()
}

#[component]
fn Mix(training: Training) -> impl IntoView {
    let (frame, size) = measured();
    let actions = Memo::new(move |_| training.latest.read().as_ref().map(Weights::actions).unwrap_or_default());
    let key = |(at, name): (usize, String)| view! { <li><i class=format!("swatch c{at}")></i>{name}</li> };
    view! {
        <section class="panel" id="mix">
            <div class="heading">
                <h2>"Mix of actions"</h2>
                <ul class="legend">{move || actions.get().into_iter().enumerate().map(key).collect_view()}</ul>
            </div>
            <div class="frame" node_ref=frame>
                <svg role="img" aria-label="The share of each action, by episode" inner_html=move || learning::mix(&training.episodes.read(), size.get())></svg>
            </div>
        </section>
    }
}
