//! What every worker does. It has one job, works in slices, and reports after each.

mod inbox;
mod solving;

use std::rc::Rc;

pub use inbox::Inbox;
use messages::{Reply, Request};
pub use solving::{Solving, drive};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};
use web_time::Instant;

/// A job that fails ends with the reply that says why.
pub type Outcome = Result<(), Reply>;

/// Listens to the page, and gives `handle` each request for a job.
pub fn serve(handle: impl AsyncFn(Request, &Inbox) -> Outcome + 'static) {
    let (inbox, handle) = (Inbox::new(), Rc::new(handle));
    let on_request = move |event: MessageEvent| {
        let (inbox, handle) = (Rc::clone(&inbox), Rc::clone(&handle));
        spawn_local(async move {
            match Request::decode(&event) {
                Some(Request::Offer(plan)) => inbox.offers.borrow_mut().push(plan),
                Some(Request::Pause(paused)) => inbox.pause(paused),
                Some(request) => handle(request, &inbox).await.unwrap_or_else(|why| reply(&why)),
                None => reply(&Reply::Crashed),
            }
        });
    };
    scope().set_onmessage(Some(Closure::<dyn Fn(_)>::new(on_request).into_js_value().unchecked_ref()));
    reply(&Reply::Ready);
}

pub fn stopwatch() -> impl Fn() -> f64 + Copy {
    let began = Instant::now();
    move || began.elapsed().as_secs_f64()
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn reply(message: &Reply) {
    scope().post_message(&message.encode()).unwrap_or_default();
}
