//! A worker as the page sees it. Dropping the job ends the worker at once and frees its memory.

use wasm_bindgen::prelude::*;
use web_sys::{Event, Worker};

use crate::devices::Processor;
use crate::messages::{Reply, Request, decode, encode};

pub struct Job {
    worker: Worker,
    _listener: Closure<dyn FnMut(Event)>,
}

impl Job {
    /// Starts a solver worker and sends it `request` once it listens. `None` if the browser has no workers.
    pub fn start(request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        Self::start_on(Processor::Cpu, request, on_reply)
    }

    pub fn start_on(processor: Processor, request: Request, mut on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        let worker = Worker::new(if processor == Processor::Cpu { "./loader.js" } else { "./loader.js?gpu" }).ok()?;
        let (sender, mut request) = (worker.clone(), Some(request));
        let listener = Closure::new(move |event: Event| match event.dyn_ref().and_then(decode) {
            Some(Reply::Ready) => request.take().into_iter().for_each(|request| send(&sender, &request)),
            reply => on_reply(reply.unwrap_or(Reply::Crashed)),
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Some(Self { worker, _listener: listener })
    }

    pub fn offer(&self, plan: &[Vec<String>]) {
        send(&self.worker, &Request::Offer(plan.to_vec()));
    }

    pub fn pause(&self, paused: bool) {
        send(&self.worker, &Request::Pause(paused));
    }
}

fn send(worker: &Worker, request: &Request) {
    worker.post_message(&encode(request)).unwrap_or_default();
}

impl Drop for Job {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
