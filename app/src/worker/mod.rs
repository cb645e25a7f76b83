//! A worker. It does one job, in slices, and reports after each. The solver worker and the GPU
//! worker differ only in the device that the Q-network runs on.

mod desk;
mod inbox;
mod race;
mod solve;
mod train;

use std::rc::Rc;

use solver_core::{Device, DeviceError, InputError, Instance, Trial};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};
use web_time::Instant;

use crate::messages::{File, Reply, Request, decode, encode};
use inbox::Inbox;

/// A job that fails ends with the reply that says why.
type Outcome = Result<(), Reply>;

impl From<InputError> for Reply {
    fn from(error: InputError) -> Self {
        Self::Refused(error)
    }
}

impl From<DeviceError> for Reply {
    fn from(error: DeviceError) -> Self {
        Self::DeviceFailed(error.to_string())
    }
}

pub fn start_worker() {
    serve(Device::cpu());
}

#[cfg(feature = "webgpu")]
pub fn start_gpu_worker() {
    spawn_local(async {
        match Device::webgpu(|| reply(&Reply::DeviceFailed("the device was lost".to_owned()))).await {
            Ok(device) => serve(device),
            Err(error) => reply(&error.into()),
        }
    });
}

fn serve(device: Device) {
    let inbox = Inbox::new();
    let on_request = move |event: MessageEvent| {
        let (inbox, device) = (Rc::clone(&inbox), device.clone());
        spawn_local(async move { handle(decode(&event), &device, &inbox).await.unwrap_or_else(|why| reply(&why)) });
    };
    scope().set_onmessage(Some(Closure::<dyn Fn(_)>::new(on_request).into_js_value().unchecked_ref()));
    reply(&Reply::Ready);
}

async fn handle(request: Option<Request>, device: &Device, inbox: &Inbox) -> Outcome {
    match request.ok_or(Reply::Crashed)? {
        Request::Open(file, role) => solve::open(file, role, device, inbox).await?,
        Request::Train(course) => train::train(*course, device, inbox).await?,
        Request::Race(files, entrants) => race::race(&files, &entrants)?,
        Request::Trial => reply(&Reply::Tried(Trial::run(device, &stopwatch()).await?)),
        Request::Study(inquiry) => reply(&Reply::Studied(Box::new(inquiry.answer()?))),
        Request::Do(file, chore) => reply(&desk::work(file, chore)?),
        Request::Offer(plan) => inbox.offers.borrow_mut().push(plan),
        Request::Pause(paused) => inbox.pause(paused),
    }
    Ok(())
}

fn read(file: &File) -> Result<Instance, InputError> {
    Instance::read(&file.bytes, &file.reading)
}

fn stopwatch() -> impl Fn() -> f64 + Copy {
    let began = Instant::now();
    move || began.elapsed().as_secs_f64()
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn reply(message: &Reply) {
    scope().post_message(&encode(message)).unwrap_or_default();
}
