//! A worker that stays, for questions whose answers are wanted at once.

use std::collections::VecDeque;

use futures_channel::oneshot;
use leptos::prelude::*;
use messages::{Reply, Request};

use super::job::Job;

pub const CRASHED: &str = "The solver stopped unexpectedly. What is on the page is kept. Try again, or reload the page if it could not be loaded.";

#[derive(Default)]
struct Line {
    job: Option<Job>,
    askers: VecDeque<oneshot::Sender<Reply>>,
}

#[derive(Clone, Copy)]
pub struct WorkerClient(StoredValue<Line, LocalStorage>);

impl WorkerClient {
    pub fn new() -> Self {
        Self(StoredValue::new_local(Line::default()))
    }

    /// Whether there is a worker, which then remembers what it was told.
    pub fn is_running(self) -> bool {
        self.0.read_value().job.is_some()
    }

    /// Ends the worker. Whoever still waits hears of a crash.
    pub fn dismiss(self) {
        self.0.set_value(Line::default());
    }

    /// The error is a message for the user. After a crash, the next question starts a new worker.
    pub async fn ask(self, request: Request) -> Result<Reply, String> {
        let (asker, reply) = oneshot::channel();
        self.0.update_value(|line| {
            match &line.job {
                Some(job) => job.send(&request),
                None => line.job = Job::start_full(request, move |reply| self.hear(reply)),
            }
            line.askers.extend(line.job.is_some().then_some(asker));
        });
        match reply.await {
            Ok(Reply::Refused(error)) => Err(error.to_string()),
            Ok(reply) => Ok(reply),
            Err(oneshot::Canceled) => Err(CRASHED.to_owned()),
        }
    }

    fn hear(self, reply: Reply) {
        if matches!(reply, Reply::Crashed) {
            return self.dismiss();
        }
        let asker = self.0.write_value().askers.pop_front();
        asker.map(|asker| asker.send(reply));
    }
}
