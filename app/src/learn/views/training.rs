//! The panel in which a Q-network learns from nothing.

use std::sync::Arc;

use leptos::prelude::*;
use messages::{Reply, Request, Start, TrainingJob};
use solver_core::{Episode, Kind, Method};

use crate::browser::job::Job;
use crate::charts::learning;
use crate::compare::batch::generate;
use crate::learn::course::Course;
use crate::learn::setup::pruning_name;
use crate::plan::source::Source;
use crate::widgets::layers::measured;

const CUSTOMERS: usize = 15;
const INSTANCES: usize = 4;
const EPISODES: usize = 150;
const SEED: u64 = 1;

pub fn training(course: Course) -> AnyView {
    let job = RwSignal::new_local(None::<Job>);
    let episodes = move || course.state.read().as_ref().map(|state| Arc::clone(&state.episodes)).unwrap_or_default();
    let hear = move |reply| match reply {
        Reply::Trained(more, _) => course.change(|state| Arc::make_mut(&mut state.episodes).extend(more)),
        Reply::Finished => job.set(None),
        _ => {
            job.set(None);
            course.feedback.report_crash();
        }
    };
    let start = move |_| {
        let files = generate(Kind::Routing, CUSTOMERS, INSTANCES, SEED).iter().map(Source::own_problem).collect();
        let (kind, method, start) = (Kind::Routing, Method::Paper, Start::Nothing);
        let training = TrainingJob { kind, method, rewards_work: false, start, episodes: EPISODES, seed: SEED, files };
        course.change(|state| state.episodes = Arc::default());
        job.set(course.feedback.start_job(Request::Train(Box::new(training)), hear));
    };
    let ((rewards, rewards_size), (mix, mix_size)) = (measured(), measured());
    let reward: fn(&Episode) -> f64 = |episode| episode.reward.into();
    let key = |(at, pruning)| view! { <li><i class=format!("swatch c{at}")></i>{pruning_name(pruning)}</li> };
    view! {
        <div class="tabs">
            <button class="primary" disabled=move || job.read().is_some() on:click=start>"Start learning"</button>
            <span>{move || format!("{} of {EPISODES} episodes, on {INSTANCES} instances of {CUSTOMERS} customers", episodes().len())}</span>
        </div>
        <div class="heading"><span class="hint">"Reward of each episode, and its running mean"</span></div>
        <div class="frame chart" role="img" aria-label="Reward by episode" node_ref=rewards
            inner_html=move || learning::curve(&episodes(), reward, true, rewards_size.get()).unwrap_or_default()></div>
        <div class="heading">
            <span class="hint">"What it picks"</span>
            <ul class="legend">{solver_core::Pruning::ALL.into_iter().enumerate().map(key).collect_view()}</ul>
        </div>
        <div class="frame" node_ref=mix>
            <svg role="img" aria-label="The share of each pruning, by episode" inner_html=move || learning::mix(&episodes(), mix_size.get())></svg>
        </div>
    }
    .into_any()
}
