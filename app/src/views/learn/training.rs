//! The panel in which a Q-network learns from nothing.

use std::sync::Arc;

use leptos::prelude::*;
use solver_core::{Episode, Kind, Method};

use crate::batch::generate;
use crate::course::classroom::Classroom;
use crate::course::setup::pruning_name;
use crate::job::Job;
use crate::messages::{Course, Reply, Request, Start};
use crate::pictures::learning;
use crate::source::Source;
use crate::views::layers::measured;

const CUSTOMERS: usize = 15;
const INSTANCES: usize = 4;
const EPISODES: usize = 150;
const SEED: u64 = 1;

pub fn training(classroom: Classroom) -> AnyView {
    let job = RwSignal::new_local(None::<Job>);
    let episodes = move || classroom.board.read().as_ref().map(|board| Arc::clone(&board.episodes)).unwrap_or_default();
    let hear = move |reply| match reply {
        Reply::Trained(more, _) => classroom.change(|board| Arc::make_mut(&mut board.episodes).extend(more)),
        Reply::Finished => job.set(None),
        _ => {
            job.set(None);
            classroom.lab.report_crash();
        }
    };
    let start = move |_| {
        let files = generate(Kind::Routing, CUSTOMERS, INSTANCES, SEED).iter().map(Source::file).collect();
        let (kind, method, start) = (Kind::Routing, Method::Paper, Start::Nothing);
        let course = Course { kind, method, start, episodes: EPISODES, seed: SEED, files };
        classroom.change(|board| board.episodes = Arc::default());
        job.set(classroom.lab.start_job(Request::Train(Box::new(course)), hear));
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
