//! The solver worker. It does one job, in slices, and reports after each.

use std::cell::RefCell;
use std::rc::Rc;

use solver_core::{InputError, Instance, Preview, ReadOptions, Run};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};
use web_time::Instant;

use crate::messages::{Progress, Reading, Reply, Request, Role, decode, encode};

struct Task {
    instance: Instance,
    run: Run,
    reported_cost: Option<f64>,
}

pub fn start_worker() {
    // A message to itself lets the worker hear the page between slices, without a timer's delay.
    let channel = MessageChannel::new().expect_throw("workers have message channels");
    let task: Rc<RefCell<Option<Task>>> = Rc::default();
    let (inbox, port) = (channel.port1(), channel.port2());
    let schedule = move || port.post_message(&JsValue::NULL).unwrap_or_default();

    let on_slice = {
        let (task, schedule) = (Rc::clone(&task), schedule.clone());
        move |_: MessageEvent| {
            if task.borrow_mut().as_mut().is_some_and(Task::work) {
                schedule();
            }
        }
    };
    let on_request = move |event: MessageEvent| match decode(&event) {
        Some(Request::Start { bytes, reading, role }) => match start(&bytes, &reading, role) {
            Ok(started) => {
                task.replace(started);
                schedule();
            }
            Err(error) => reply(&Reply::Refused(error)),
        },
        Some(Request::Offer(plan)) => {
            if task.borrow_mut().as_mut().is_some_and(|task| task.run.offer(&plan).is_err()) {
                reply(&Reply::Crashed);
            }
        }
        None => reply(&Reply::Crashed),
    };
    inbox.set_onmessage(Some(Closure::<dyn Fn(_)>::new(on_slice).into_js_value().unchecked_ref()));
    scope().set_onmessage(Some(Closure::<dyn Fn(_)>::new(on_request).into_js_value().unchecked_ref()));
    reply(&Reply::Ready);
}

fn start(bytes: &[u8], reading: &ReadOptions, role: Role) -> Result<Option<Task>, InputError> {
    let began = Instant::now();
    let clock = move || began.elapsed().as_secs_f64();
    let (preview, outcome) = Preview::read(bytes, reading);
    let (instance, options, is_helper) = match role {
        Role::Read => {
            reply(&Reply::Previewed(Box::new(Reading {
                preview,
                outcome: outcome.map(|instance| instance.outline()),
            })));
            return Ok(None);
        }
        Role::Solve(options) => (outcome?, options, false),
        Role::Help(options) => (outcome?, options, true),
    };
    reply(&Reply::Read(Box::new(instance.outline())));
    let run = if is_helper { Run::helper(&instance, &options, clock) } else { Run::new(&instance, &options, clock)? };
    Ok(Some(Task { instance, run, reported_cost: None }))
}

impl Task {
    /// One slice. Returns whether there is more to do.
    fn work(&mut self) -> bool {
        // Large plans take the page longer to draw, so they come less often.
        let seconds =
            if self.reported_cost.is_none() { 0.03 } else { (self.instance.size() as f64 / 1000.0).clamp(0.1, 1.0) };
        let ended = self.run.advance(seconds);
        let report = self.run.report();
        let is_new = std::mem::replace(&mut self.reported_cost, report.cost) != report.cost;
        let plan = if is_new { self.instance.check(&report.plan).ok() } else { None };
        reply(&Reply::Progress(Box::new(Progress { report, plan, events: self.run.take_events(), ended })));
        !ended
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn reply(message: &Reply) {
    scope().post_message(&encode(message)).unwrap_or_default();
}
