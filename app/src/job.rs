//! A worker as the page sees it. Dropping the job ends the worker at once and frees its memory.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{Event, Worker};

use crate::devices::Processor;
use crate::messages::{Reply, Request, decode, encode};
use crate::release;

pub struct Job {
    worker: Worker,
    /// What waits for the worker to listen; `None` once it does.
    unsent: Rc<RefCell<Option<Vec<Uint8Array>>>>,
    _listener: Closure<dyn FnMut(Event)>,
}

impl Job {
    /// Starts a solver worker and sends it `request`. `None` if the browser has no workers.
    pub fn start(request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        Self::start_on(Processor::Cpu, request, on_reply)
    }

    pub fn start_on(processor: Processor, request: Request, mut on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        let loader = if processor == Processor::Cpu { "loader.js" } else { "loader.js?gpu" };
        let worker = Worker::new(&release::address(loader)).ok()?;
        let unsent = Rc::new(RefCell::new(Some(vec![encode(&request)])));
        let (sender, waiting) = (worker.clone(), Rc::clone(&unsent));
        let listener = Closure::new(move |event: Event| match event.dyn_ref().and_then(decode) {
            Some(Reply::Ready) => waiting.take().iter().flatten().for_each(|message| post(&sender, message)),
            reply => on_reply(reply.unwrap_or(Reply::Crashed)),
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Some(Self { worker, unsent, _listener: listener })
    }

    pub fn send(&self, request: &Request) {
        match &mut *self.unsent.borrow_mut() {
            Some(unsent) => unsent.push(encode(request)),
            None => post(&self.worker, &encode(request)),
        }
    }

    pub fn offer(&self, plan: &[Vec<String>]) {
        self.send(&Request::Offer(plan.to_vec()));
    }

    pub fn pause(&self, paused: bool) {
        self.send(&Request::Pause(paused));
    }
}

fn post(worker: &Worker, message: &Uint8Array) {
    worker.post_message(message).unwrap_or_default();
}

impl Drop for Job {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
