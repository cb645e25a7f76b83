//! The devices that the Q-network can run on: finding them, timing them, and giving one up.

mod choice;

pub use choice::{Adapter, Choice, Timing};
use js_sys::{Function, Promise, Reflect};
use leptos::prelude::*;
use leptos::task::spawn_local;
use messages::{Reply, Request};
use solver_core::Measurement;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use crate::browser::job::Job;
pub use crate::browser::job::Processor;
use crate::browser::storage;

const STORED_AS: &str = "devices";

#[derive(Clone, Copy)]
pub struct Devices {
    pub choice: RwSignal<Choice>,
    pub is_timing: RwSignal<bool>,
    trial: StoredValue<Option<Job>, LocalStorage>,
}

impl Devices {
    pub fn find() -> Self {
        let choice = RwSignal::new(Choice::read(storage::load(STORED_AS).as_deref()));
        let devices = Self { choice, is_timing: RwSignal::default(), trial: StoredValue::new_local(None) };
        devices.look_for_adapter();
        devices
    }

    fn look_for_adapter(self) {
        spawn_local(async move {
            let adapter = find_adapter().await.unwrap_or(Adapter::Absent);
            self.choice.write().adapter = adapter;
        });
    }

    pub fn change(self, change: impl FnOnce(&mut Choice)) {
        self.choice.update(change);
        // Where the store refuses, the choice still holds for this visit.
        let _ = storage::save(STORED_AS, serde_json::to_string(&*self.choice.read_untracked()).ok().as_deref());
    }

    /// Notes that the GPU worker gave `reply` in place of its work. The CPU does all until a trial succeeds.
    pub fn give_up(self, reply: &Reply) {
        let reason =
            if let Reply::DeviceFailed(reason) = reply { reason } else { "its worker stopped, or did not load" };
        self.choice.write().adapter = Adapter::Failed(reason.to_owned());
    }

    /// Times the devices if the page has to choose between them, and has not yet done so.
    pub fn time_once(self) {
        let Choice { wish, timing, adapter, .. } = self.choice.get_untracked();
        if (wish, timing, adapter) == (None, None, Adapter::Hardware) {
            self.time();
        }
    }

    pub fn time(self) {
        self.try_on(Processor::Cpu, None);
    }

    /// Other work would spoil the times.
    pub fn stop_timing(self) {
        self.trial.set_value(None);
        self.is_timing.set(false);
    }

    fn try_on(self, processor: Processor, on_cpu: Option<Measurement>) {
        let job = Job::start_on(processor, Request::Trial, move |reply| {
            self.stop_timing();
            match (reply, &on_cpu) {
                (Reply::Tried(cpu), None) => self.try_on(Processor::WebGpu, Some(cpu)),
                (Reply::Tried(gpu), Some(cpu)) => {
                    self.change(|choice| choice.timing = Some(Timing::of(cpu, &gpu)));
                    // It works, so an earlier failure no longer counts.
                    self.look_for_adapter();
                }
                (failure, Some(_)) => self.give_up(&failure),
                (_, None) => {}
            }
        });
        self.is_timing.set(job.is_some());
        self.trial.set_value(job);
    }
}

/// Asks the browser directly, which needs no download. It fails where there is no adapter.
async fn find_adapter() -> Result<Adapter, JsValue> {
    let field = |object: &JsValue, name: &str| Reflect::get(object, &name.into());
    let gpu = field(&window().navigator(), "gpu")?;
    let request = field(&gpu, "requestAdapter")?.dyn_into::<Function>()?.call0(&gpu)?;
    let adapter = JsFuture::from(request.dyn_into::<Promise>()?).await?;
    // The mark has moved from the adapter to its description.
    let is_software = [field(&adapter, "info")?, adapter]
        .iter()
        .any(|object| field(object, "isFallbackAdapter").is_ok_and(|mark| mark.is_truthy()));
    Ok(if is_software { Adapter::Software } else { Adapter::Hardware })
}
