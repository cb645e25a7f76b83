//! What the page tells its user.

use leptos::prelude::*;
use messages::{Reply, Request};
use solver_core::InputError;

use crate::browser::job::Job;
use crate::browser::worker_client::CRASHED;

/// Something that went wrong.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub title: String,
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Feedback {
    pub notice: RwSignal<Option<Notice>>,
    /// What the latest change did.
    pub said: RwSignal<String>,
}

impl Feedback {
    pub fn complain(self, title: String, lines: Vec<String>) {
        self.notice.set(Some(Notice { title, lines }));
    }

    pub fn refuse(self, title: String, error: &InputError) {
        self.complain(title, error.to_string().lines().map(str::to_owned).collect());
    }

    pub fn start_job(self, request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Job> {
        let job = Job::start(request, on_reply);
        if job.is_none() {
            self.report_crash();
        }
        job
    }

    pub fn report_crash(self) {
        let (title, advice) = CRASHED.split_once(". ").unwrap_or_default();
        self.complain(title.to_owned(), vec![advice.to_owned()]);
    }
}

pub fn list(lines: Vec<String>) -> impl IntoView {
    view! { <ul tabindex="0">{lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul> }
}

/// A button, by its label and what it does.
pub type Offer = (String, Box<dyn Fn() + Send>);

pub fn offer(label: impl Into<String>, accept: impl Fn() + Send + 'static) -> Option<Offer> {
    Some((label.into(), Box::new(accept)))
}

pub fn notice(
    class: &'static str,
    title: String,
    offers: impl IntoIterator<Item = Offer>,
    lines: Vec<String>,
) -> AnyView {
    view! {
        <section class=class role="alert">
            <h2>{title}</h2>
            <div class="group">{offers.into_iter().map(|(label, accept)| view! { <button on:click=move |_| accept()>{label}</button> }).collect_view()}</div>
            {list(lines)}
        </section>
    }
    .into_any()
}

#[component]
pub fn Error(feedback: Feedback) -> impl IntoView {
    move || {
        let error = feedback.notice.get()?;
        let dismiss = offer("Dismiss", move || feedback.notice.set(None));
        Some(notice("notice error", error.title, dismiss, error.lines))
    }
}
