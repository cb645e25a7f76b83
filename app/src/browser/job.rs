//! A worker as the page sees it. Dropping the job ends the worker at once and frees its memory.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use js_sys::Uint8Array;
use messages::{Reply, Request, Role};
use serde::{Deserialize, Serialize};
use solver_core::Plan;
use wasm_bindgen::prelude::*;
use web_sys::{Event, Worker};

use super::release;

/// Where a worker runs its Q-network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Processor {
    Cpu,
    WebGpu,
}

impl Processor {
    pub fn name(self) -> &'static str {
        if self == Self::Cpu { "the CPU" } else { "WebGPU" }
    }
}

thread_local! {
    /// Once the full worker is loaded, the small one has nothing to save.
    static HAS_FULL_WORKER: Cell<bool> = const { Cell::new(false) };
}

pub struct Job {
    line: Rc<RefCell<Line>>,
    _listener: Closure<dyn FnMut(Event)>,
}

struct Line {
    worker: Worker,
    /// What waits for the worker to listen; `None` once it does.
    unsent: Option<Vec<Uint8Array>>,
    /// The job, for as long as the first worker may pass it on.
    request: Option<Uint8Array>,
}

/// Whether the small worker can probably do the job. It has the last word.
fn suits_first_worker(request: &Request) -> bool {
    let is_simple = match request {
        Request::Import(file) => {
            let first_line = file.bytes.iter().take_while(|&&byte| byte != b'\n');
            first_line.take(1000).all(|byte| byte.is_ascii() && !b",;\0".contains(byte))
        }
        Request::Open(_, Role::Solve(options) | Role::Help(options)) => !options.policy_in_effect().is_learned(),
        _ => false,
    };
    is_simple && !HAS_FULL_WORKER.get()
}

pub(super) fn spawn(bundle: &str) -> Option<Worker> {
    HAS_FULL_WORKER.set(HAS_FULL_WORKER.get() || bundle == "?full");
    Worker::new(&release::address(&format!("loader.js{bundle}"))).ok()
}

pub(super) fn listen(worker: &Worker, listener: Option<&js_sys::Function>) {
    worker.set_onmessage(listener);
    worker.set_onerror(listener);
}

impl Line {
    /// Deals with the replies that are about the worker itself, and returns the others.
    fn hear(&mut self, reply: Option<Reply>) -> Option<Reply> {
        match reply {
            Some(Reply::Ready) => self.unsent.take().iter().flatten().for_each(|message| self.post(message)),
            Some(Reply::NeedsFullWorker) => {
                let Some((request, full)) = self.request.take().zip(spawn("?full")) else {
                    return Some(Reply::Crashed);
                };
                listen(&full, self.worker.onmessage().as_ref());
                self.close();
                (self.worker, self.unsent) = (full, Some(vec![request]));
            }
            reply => {
                self.request = None;
                return reply.or(Some(Reply::Crashed));
            }
        }
        None
    }

    fn post(&self, message: &Uint8Array) {
        self.worker.post_message(message).unwrap_or_default();
    }

    fn close(&self) {
        listen(&self.worker, None);
        self.worker.terminate();
    }
}

impl Job {
    /// Starts a worker and sends it `request`. `None` if the browser has no workers.
    pub fn start(request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        Self::start_on(Processor::Cpu, request, on_reply)
    }

    /// For a worker that will be given further requests.
    pub fn start_full(request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        Self::start_bundle("?full", request, on_reply)
    }

    pub fn start_on(processor: Processor, request: Request, on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        let bundle = match processor {
            Processor::Cpu if suits_first_worker(&request) => "",
            Processor::Cpu => "?full",
            Processor::WebGpu => "?gpu",
        };
        Self::start_bundle(bundle, request, on_reply)
    }

    fn start_bundle(bundle: &str, request: Request, mut on_reply: impl FnMut(Reply) + 'static) -> Option<Self> {
        let (worker, request) = (spawn(bundle)?, request.encode());
        let unsent = Some(vec![request.clone()]);
        let line = Rc::new(RefCell::new(Line { worker, unsent, request: bundle.is_empty().then_some(request) }));
        let heard: Weak<RefCell<Line>> = Rc::downgrade(&line);
        let listener = Closure::new(move |event: Event| {
            let reply =
                heard.upgrade().and_then(|line| line.borrow_mut().hear(event.dyn_ref().and_then(Reply::decode)));
            reply.into_iter().for_each(&mut on_reply);
        });
        listen(&line.borrow().worker, Some(listener.as_ref().unchecked_ref()));
        Some(Self { line, _listener: listener })
    }

    pub fn send(&self, request: &Request) {
        let mut line = self.line.borrow_mut();
        match &mut line.unsent {
            Some(unsent) => unsent.push(request.encode()),
            None => line.post(&request.encode()),
        }
    }

    pub fn offer(&self, plan: &Plan) {
        self.send(&Request::Offer(plan.clone()));
    }

    pub fn pause(&self, paused: bool) {
        self.send(&Request::Pause(paused));
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.line.borrow().close();
    }
}
