//! What the course may know of the open work. The two are different bundles, so it passes as bytes.

use js_sys::{Function, Uint8Array};
use leptos::prelude::*;
use messages::File;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::lab::Lab;

/// The instance that is open under Solve.
#[derive(Serialize, Deserialize)]
pub struct OpenWork {
    pub name: String,
    pub items: usize,
    /// With its settings. It is there if it was asked for, and those make sense.
    pub file: Option<File>,
}

impl OpenWork {
    pub fn of(lab: Lab, with_file: bool) -> Option<Self> {
        let (name, outline) = (lab.document.source.get()?.name, lab.document.outline.get());
        let file = with_file.then(|| lab.order()).flatten().map(|(source, order)| source.problem(&order.reading));
        Some(Self { name, items: outline.stops.len().saturating_sub(1) + outline.trips.len(), file })
    }

    /// For the course, through the function that it was started with.
    pub fn ask(open_work: &Function, with_file: bool) -> Option<Self> {
        let bytes = open_work.call1(&JsValue::NULL, &with_file.into()).ok()?;
        postcard::from_bytes(&Uint8Array::new(&bytes).to_vec()).ok()?
    }
}
