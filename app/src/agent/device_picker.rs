//! Choosing the device of the Q-network, and what is known of each.

use leptos::prelude::*;
use solver_core::figures::number;

use crate::agent::devices::{Adapter, Choice, Devices, Processor, Timing};
use crate::widgets::fields::select;

const WISHES: &[(Option<Processor>, &str)] =
    &[(None, "Automatic"), (Some(Processor::Cpu), "CPU"), (Some(Processor::WebGpu), "WebGPU")];

fn describe(choice: &Choice) -> String {
    let (solving, training) = (choice.for_solving().name(), choice.for_training().name());
    let mut text = match choice.hindrance() {
        Some(hindrance) => format!("{hindrance}, so the CPU does the work."),
        None => format!("Solving uses {solving}, and training uses {training}."),
    };
    if choice.adapter == Adapter::Software {
        text += " WebGPU is emulated in software here, and slow.";
    }
    if let Some(Timing { decision, training, scoring, agreement }) = choice.timing {
        let [decision, training, scoring] =
            [decision, training, scoring].map(|pair| pair.map(|seconds| number(1000.0 * seconds)));
        text += &format!(" A decision took {} ms on the CPU and {} ms on WebGPU;", decision[0], decision[1]);
        text.extend(
            (scoring[0] != "0")
                .then(|| format!(" scoring the arcs of 100 stops, {} and {} ms;", scoring[0], scoring[1])),
        );
        text += &format!(" a training step, {} and {} ms.", training[0], training[1]);
        text.extend(agreement.map(|most| format!(" Their Q-values and trained weights agree to {most:.0e}.")));
    }
    text
}

pub fn device_picker(devices: Devices) -> AnyView {
    let wish = Memo::new(move |_| devices.choice.read().wish);
    let cannot_time = move || devices.is_timing.get() || devices.choice.read().adapter == Adapter::Absent;
    view! {
        <div class="device">
            {select("Device", WISHES, move || wish.get(), move |wish| devices.change(|choice| choice.wish = wish))}
            <button type="button" disabled=cannot_time on:click=move |_| devices.time() title="Downloads the GPU worker, and runs the same steps on both devices">
                {move || if devices.is_timing.get() { "Timing…" } else { "Time both" }}
            </button>
            <p class="hint" id="device-note" aria-live="polite">{move || describe(&devices.choice.read())}</p>
        </div>
    }
    .into_any()
}
